"""holdcheck view."""

from pathlib import Path
from typing import Annotated

import typer

from .options import DEFAULT_OUT, Direct, Encoding, ShipPath

_SOURCE = "A model, or the folder (or holdcheck.msh) of an earlier export."


def view(
    source: Annotated[Path, typer.Argument(metavar="MODEL", help=_SOURCE, readable=False)] = DEFAULT_OUT,
    ship: ShipPath = None,
    picture: Annotated[
        Path | None, typer.Option(metavar="FILE.png", help="Save what gmsh shows, and close it again.")
    ] = None,
    encoding: Encoding = None,
    direct: Direct = False,
) -> None:
    """Open the roles and panel results in gmsh."""
    import tempfile

    from ...exports.hold import viewer
    from ...jobs import export as writing
    from ...jobs.assess import assess
    from ..terminal import print_notices, progress, say

    viewer.require_window(picture, [path for path in (source, ship) if path])
    with tempfile.TemporaryDirectory(prefix="holdcheck-") as scratch:
        mesh = viewer.copied_export(source, Path(scratch))
        if mesh is None:
            with progress() as report:
                result = assess(source, ship, progress=report, direct=direct, encoding=encoding)
                mesh = writing.export(result, scratch, "gmsh", progress=report)[0]
            print_notices(result.warnings)
        elif ship:
            say(
                "The ship file is not used: an export holds results already. Give the model to assess it again."
            )
        viewer.show(mesh, picture)
    if picture:
        say(f"Written to {picture}")
