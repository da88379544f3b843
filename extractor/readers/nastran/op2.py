"""The geometry tables of a Nastran OP2 file, through pyNastran."""

from typing import Any

from ....calc.messages import HoldcheckError
from ...model import Model
from ..library import quietly
from ..source import Source
from .objects import from_bdf

_CURE = "Run Nastran with PARAM,POST,-1 and PARAM,OGEOM,YES, or give the deck itself."
_TABLES = (b"GEOM1", b"GEOM2", b"GEOM4", b"EPT", b"MPT", b"DIT")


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
        # The public way of skipping tables changes lists that all of pyNastran's readers share.
        def _get_table_mapper(self) -> dict[bytes, Any]:
            passed = [self._table_passer, self._table_passer]
            return {
                name: read if name.startswith(_TABLES) else passed
                for name, read in super()._get_table_mapper().items()
            }

    return Geometry(debug=None)  # pyright: ignore[reportArgumentType]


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
    return from_bdf(op2, source.name, "Nastran OP2", (source.input,))
