"""gmsh, imported only when needed and left as it was found."""

from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from ..calc.messages import HoldcheckError


class GmshMissing(HoldcheckError):
    """gmsh is installed, but the system lacks a library that it needs."""


def import_gmsh() -> Any:
    """The gmsh module, or a refusal that names the system libraries it lacks."""
    try:
        import gmsh
    except (OSError, ImportError) as error:
        raise GmshMissing(
            f"gmsh cannot start ({error}). On Debian or Ubuntu install its libraries: "
            "apt-get install libglu1-mesa libgl1 libxcursor1 libxft2 libxinerama1 libgomp1"
        ) from error
    return gmsh


@contextmanager
def gmsh_session(**options: float | str) -> Iterator[Any]:
    """A silent gmsh with an empty model. A caller's own session gets its model and options back.

    Options are spelt with an underscore for the dot: Mesh_Algorithm=6.
    """
    gmsh = import_gmsh()
    borrowed = bool(gmsh.isInitialized())
    if not borrowed:
        gmsh.initialize(readConfigFiles=False, interruptible=False)
    current = gmsh.model.getCurrent()
    saved = []
    for key, value in {"General_Terminal": 0, **options}.items():
        name, kind = key.replace("_", "."), "String" if isinstance(value, str) else "Number"
        setter = getattr(gmsh.option, f"set{kind}")
        saved.append((setter, name, getattr(gmsh.option, f"get{kind}")(name)))
        setter(name, value)
    gmsh.model.add("holdcheck")
    try:
        yield gmsh
    finally:
        if borrowed:
            gmsh.model.remove()
            gmsh.model.setCurrent(current)
            for setter, name, value in saved:
                setter(name, value)
        else:
            gmsh.finalize()
