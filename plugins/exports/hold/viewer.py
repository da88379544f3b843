"""Opening an export in gmsh's own window."""

import os
import re
import shutil
import sys
from collections.abc import Sequence
from pathlib import Path

from ....calc.messages import HoldcheckError
from ....extractor.gmsh_session import gmsh_session
from ...inputs.text_file import read_small
from ...outputs.replacing import refuse_overwriting, replacing
from .gmsh_file import NAME, OPTIONS

_SETTING = re.compile(rb'(?m)^(?:General|Geometry|Mesh|View\[\d+\])\.\w+ = (?:[-+.\de{}, ]+|"%\.0f");')
_NO_WINDOW = (
    "Run this at a desktop, or over ssh -X; or write the file with `holdcheck export --format gmsh` and open it "
    "on another machine. For a picture alone: xvfb-run holdcheck view ... --picture FILE.png"
)


def require_window(picture: Path | None, inputs: Sequence[Path]) -> None:
    """Refuse at once what cannot be shown or saved, rather than after the slow work."""
    if picture and picture.suffix.lower() != ".png":
        raise HoldcheckError(f"{picture}: the picture is a PNG file. Give a name that ends in .png.")
    refuse_overwriting([picture] if picture else [], inputs)
    if sys.platform not in ("win32", "darwin") and not os.environ.get("DISPLAY"):
        raise HoldcheckError(f"There is no display for gmsh's window (DISPLAY is not set). {_NO_WINDOW}")


def copied_export(path: Path, scratch: Path) -> Path | None:
    """A copy of the export that a path means, if it is one or its folder. Anything else is a model.

    gmsh runs the options beside a mesh as a script, and the folder may have come from anyone. So the copy
    keeps only the lines that set an option to plain values.
    """
    file = path / NAME if path.is_dir() else path
    if file.name != NAME:
        return None
    try:
        with file.open("rb") as stream:
            is_mesh = stream.read(11) == b"$MeshFormat"
        shutil.copyfile(file, scratch / NAME)
        if (options := file.with_name(OPTIONS)).is_file():
            (scratch / OPTIONS).write_bytes(
                b"".join(line + b"\n" for line in _SETTING.findall(read_small(options)[0]))
            )
    except OSError as error:
        raise HoldcheckError(
            f"{file}: cannot be read ({error.strerror}). Give the model, or first run `holdcheck export`."
        ) from error
    # gmsh would run anything else as a script.
    if not is_mesh:
        raise HoldcheckError(f"{file}: is not a gmsh mesh. Write it again with `holdcheck export`.")
    return scratch / NAME


def show(mesh: Path, picture: Path | None = None) -> None:
    """Open the window until the user closes it, or only for as long as it takes to save a picture."""
    with gmsh_session(General_GraphicsWidth=1200, General_GraphicsHeight=800, General_SaveSession=0) as gmsh:
        try:
            gmsh.fltk.initialize()
        except Exception as error:  # gmsh raises nothing finer
            raise HoldcheckError(f"gmsh cannot open its window ({error}). {_NO_WINDOW}") from error
        gmsh.merge(str(mesh))
        if picture:
            with replacing(picture) as scratch:
                gmsh.write(str(scratch))
        else:
            gmsh.graphics.draw()
            # Unlike gmsh.fltk.run, this comes back to Python, so that Ctrl-C works.
            while gmsh.fltk.isAvailable():
                gmsh.fltk.wait(0.2)
