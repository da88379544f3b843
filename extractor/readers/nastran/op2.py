"""The geometry tables of a Nastran OP2 file, through pyNastran."""

from ....calc.messages import HoldcheckError
from ...model import Model
from ..library import quietly
from ..source import Source
from .objects import from_bdf

_CURE = "Run Nastran with PARAM,POST,-1 and PARAM,OGEOM,YES, or give the deck itself."


def read(source: Source) -> Model:
    """Read the model and leave the results."""
    from pyNastran.op2.op2_geom import OP2Geom

    with source.real_file(".op2") as path, quietly(source, "pyNastran", _CURE):
        op2 = OP2Geom(debug=None)  # pyright: ignore[reportArgumentType]
        op2.clear_results()
        try:
            op2.read_op2(str(path), build_dataframe=False, skip_undefined_matrices=True)
        finally:
            if file := getattr(op2, "f", None):  # left open on failure, and Windows could not remove it
                file.close()
    if not (op2.nodes and op2.elements):
        raise HoldcheckError(f"{source.path}: this OP2 file holds no grids or no elements. {_CURE}")
    return from_bdf(op2, source.name, "Nastran OP2", (source.input,))
