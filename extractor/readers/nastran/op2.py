"""The geometry tables of a Nastran OP2 file, through pyNastran."""

from typing import Any

import numpy as np

from ....calc.messages import HoldcheckError
from ...model import Model
from ..library import quietly
from ..source import Source
from .objects import from_bdf
from .tables import SHELLS

_CURE = "Run Nastran with PARAM,POST,-1 and PARAM,OGEOM,YES, or give the deck itself."
_TABLES = (b"GEOM1", b"GEOM2", b"GEOM4", b"EPT", b"MPT", b"DIT")
_MESH_TABLES = (b"GEOM1", b"GEOM2")


def _geometry_reader(source: Source) -> Any:
    """pyNastran's reader, made to pass over loads and results, which are large and often beyond it."""
    try:
        from pyNastran.op2.op2_geom import OP2Geom
    except ImportError as error:
        raise HoldcheckError(
            f"{source.path}: an OP2 file needs the package pyNastran, which cannot be loaded ({error}). Give "
            "the deck (.bdf or .dat) instead, or run 'pip install pyNastran' under Python 3.11 or 3.12."
        ) from error

    class Geometry(OP2Geom):
        passed_over: tuple[str, ...] = ()

        def _read_tables(self, table_name: bytes, table_names: list[bytes]) -> Any:
            # pyNastran transposes the matrices of CSTM. GEOM1 holds the same systems as they were written.
            reader = self.op2_reader
            for name in (b"CSTM", b"CSTMS"):
                reader.mapped_tables[name] = (lambda name=name: reader._skip_table(name.decode()), "")
            return super()._read_tables(table_name, table_names)

        def _read_geom_4(self, mapper: dict[Any, Any], data: bytes, ndata: int) -> int:
            """One record, which starts with three numbers that tell its kind."""
            table = self.table_name or b""
            if self.read_mode == 2 and table.startswith(_MESH_TABLES) and ndata > 3 * self.size:
                order = self._uendian
                keys = tuple(np.frombuffer(data, f"{order}i{self.size}", 3).tolist())
                name, read = mapper.get(keys, (f"{table.decode()} record {keys[0]}", None))
                if read is None or read.__name__.startswith("_read_fake"):
                    self.passed_over += (name,)
                elif name in SHELLS:
                    data = _ones_kept(data, f"{order}f{self.size}")
            return super()._read_geom_4(mapper, data, ndata)

        # The public way of skipping tables changes lists that all of pyNastran's readers share.
        def _get_table_mapper(self) -> dict[bytes, Any]:
            passed = [self._table_passer, self._table_passer]
            return {
                name: read if name.startswith(_TABLES) else passed
                for name, read in super()._get_table_mapper().items()
            }

    return Geometry(debug=None)  # pyright: ignore[reportArgumentType]


def _ones_kept(record: bytes, kind: str) -> bytes:
    """pyNastran turns a blank corner thickness into 1.0. A true 1.0 becomes the next lower number, to stay apart.

    No id has the bits of 1.0, which would be an integer above a thousand million.
    """
    words = np.frombuffer(record, kind).copy()
    one = words.dtype.type(1)
    words[words == one] = np.nextafter(one, one - one)
    return words.tobytes()


def read(source: Source) -> Model:
    """Read the model and leave the results."""
    op2 = _geometry_reader(source)
    with source.real_file(".op2") as path, quietly(source, "pyNastran", _CURE):
        try:
            op2.read_op2(str(path), build_dataframe=False, skip_undefined_matrices=True)
        finally:
            if file := getattr(op2, "f", None):  # left open on failure, and Windows could not remove it
                file.close()
    if not (op2.nodes and op2.elements):
        raise HoldcheckError(f"{source.path}: this OP2 file holds no grids or no elements. {_CURE}")
    return from_bdf(op2, source.name, "Nastran OP2", (source.input,), op2.passed_over)
