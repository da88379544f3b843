"""Files in, one neutral model out. Each format's module is imported only when a file needs it."""

import os
import sys
from collections.abc import Callable
from pathlib import Path

from ...calc.messages import HoldcheckError
from ..model import Model
from .registry import Reader, choose
from .source import Source

__all__ = ["Reader", "Source", "as_model", "read_model"]


def read_model(path: str | os.PathLike[str], progress: Callable[[str], None] | None = None) -> Model:
    """Read a model file of any known format, gzipped or not. `progress` is told what is being read."""
    source = Source.open(Path(path))
    reader = choose(source)
    if progress:
        progress(f"Reading {source.name} ({reader.name}, {len(source.data) / 1e6:.1f} MB)")
    return reader.read(source)


def as_model(source: object, progress: Callable[[str], None] | None = None) -> Model:
    """The model of a path, a Model, a pyNastran BDF object, or the live `gmsh` or `gmsh.model`."""
    if isinstance(source, Model):
        return source
    if isinstance(source, str | os.PathLike):
        return read_model(source, progress)
    if any(
        kind.__name__.startswith("BDF") and kind.__module__.startswith("pyNastran.")
        for kind in type(source).__mro__
    ):
        from .nastran.objects import from_bdf

        path = getattr(source, "bdf_filename", None)
        return from_bdf(source, Path(path).name if isinstance(path, str | os.PathLike) else "pyNastran model")
    gmsh = sys.modules.get("gmsh")  # whoever holds its model has imported it
    if gmsh and (source is gmsh or source is gmsh.model or isinstance(source, gmsh.model)):
        from .msh import live

        return live.read()
    raise HoldcheckError(
        f"A {type(source).__name__} is no model. Give a file's path, a Model, a pyNastran BDF or gmsh.model."
    )
