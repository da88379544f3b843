"""Results written back for the FE tools."""

import tempfile
from collections.abc import Callable, Iterable, Sequence
from importlib import import_module
from os import PathLike
from pathlib import Path

from ...calc.messages import HoldcheckError
from ..exports.hold.fields import fields_of, has_own_ids, structure_of
from ..exports.hold.nastran_sets import GREATEST_ID
from ..outputs.replacing import write_together
from ..results.hold import Assessment

# Each format's module, which is imported when it is asked for.
FORMATS = {
    "gmsh": "..exports.hold.gmsh_file",
    "nastran": "..exports.hold.nastran_sets",
    "vtu": "..exports.hold.vtu",
}
_ALIASES = {"msh": "gmsh", "bdf": "nastran", "sets": "nastran", "paraview": "vtu"}


def format_names(formats: str | Iterable[str]) -> list[str]:
    """The formats that are meant, "all" among them. Each text may list several, with commas."""
    texts = [formats] if isinstance(formats, str) else formats
    names = [name for text in texts for name in text.casefold().replace(",", " ").split()]
    names = [_ALIASES.get(name, name) for name in names]
    if unknown := [name for name in names if name not in (*FORMATS, "all")]:
        raise HoldcheckError(
            f"There is no export called {unknown[0]!r}. Choose from {', '.join(FORMATS)} and all."
        )
    return names


def export_files(
    result: Assessment, formats: str | Iterable[str], progress: Callable[[str], None] | None = None
) -> dict[str, bytes]:
    """The files of some formats, by name. "all" leaves out Nastran sets where the model has no ids for them."""
    names = format_names(formats)
    if not names:
        return {}
    has_ids = has_own_ids(result) and structure_of(result).hull.model.shell_ids.max() <= GREATEST_ID
    if "nastran" in names and not has_ids:
        raise HoldcheckError(
            f"{structure_of(result).hull.model.name}: Nastran sets need an id of at most eight digits for each "
            "element, which a CAD model, or parts that repeat their ids, do not have. Export gmsh or vtu instead."
        )
    chosen = [
        name for name in FORMATS if name in names or ("all" in names and (has_ids or name != "nastran"))
    ]
    fields = fields_of(result)
    with tempfile.TemporaryDirectory(prefix="holdcheck-") as scratch:
        for name in chosen:
            if progress:
                progress(f"Exporting for {name}")
            import_module(FORMATS[name], __package__).write(fields, Path(scratch))
        return {path.name: path.read_bytes() for path in sorted(Path(scratch).iterdir())}


def export(
    result: Assessment,
    folder: str | PathLike[str],
    formats: str | Iterable[str] = "all",
    *,
    inputs: Sequence[Path] = (),
    progress: Callable[[str], None] | None = None,
) -> list[Path]:
    """Write roles and panel results for "gmsh", "nastran" or "vtu", on the model's own elements.

    Returns the paths. None of `inputs` is ever overwritten, and other files in the folder are left alone.
    """
    return write_together(Path(folder), export_files(result, formats, progress), inputs)
