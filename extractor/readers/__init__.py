"""Files in, one neutral model out. Each format's module is imported only when a file needs it."""

import os
import sys
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from ...calc.messages import HoldcheckError
from ..encoding import reading
from ..model import Model
from . import labels
from .registry import Reader, choose
from .source import Source

__all__ = ["Reader", "Source", "as_model", "read_model"]


def read_model(
    path: str | os.PathLike[str],
    progress: Callable[[str], None] | None = None,
    *,
    encoding: str | None = None,
) -> Model:
    """Read a model file of any known format, gzipped or not. `progress` is told what is being read.

    `encoding` is that of the names in files that are not Unicode. Without it, it is found, and a notice says how.
    """
    with reading(encoding, [path]), labels.one_model(Path(path).name) as legacy:
        source = Source.open(Path(path))
        reader = choose(source)
        if progress:
            progress(f"Reading {source.name} ({reader.name}, {len(source.data) / 1e6:.1f} MB)")
        model = reader.read(source)
    return replace(model, notices=(*model.notices, *legacy.notices()))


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
