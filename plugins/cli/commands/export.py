"""holdcheck export."""

from typing import Annotated

import typer

from .options import DEFAULT_OUT, Direct, Encoding, ModelPath, OutFolder, ShipPath


def export(
    model: ModelPath,
    ship: ShipPath = None,
    formats: Annotated[
        list[str] | None,
        typer.Option(
            "--format", metavar="NAME", help="gmsh, nastran or vtu; may be given again. [default: all]"
        ),
    ] = None,
    out: OutFolder = DEFAULT_OUT,
    encoding: Encoding = None,
    direct: Direct = False,
) -> None:
    """Write the roles and panel results back for gmsh, Nastran pre-processors and ParaView."""
    from ...jobs import export as writing
    from ...jobs.assess import assess
    from ..terminal import print_notices, progress, say

    names = writing.format_names(formats or "all")
    with progress() as report:
        result = assess(model, ship, progress=report, direct=direct, encoding=encoding)
        paths = writing.export(
            result, out, names, inputs=[path for path in (model, ship) if path], progress=report
        )
    print_notices(result.warnings)
    say(f"Written to {out}: {', '.join(path.name for path in paths)}")
