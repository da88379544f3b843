"""holdcheck assess."""

from pathlib import Path
from typing import Annotated

import typer

from .options import DEFAULT_OUT, ModelPath, NoPlots, OutFolder, ShipPath


def assess(
    model: ModelPath,
    ship: ShipPath = None,
    conditions: Annotated[
        Path | None, typer.Option("--conditions", metavar="FILE", help="Loading conditions (CSV or xlsx).")
    ] = None,
    out: OutFolder = DEFAULT_OUT,
    no_plots: NoPlots = False,
    no_reports: Annotated[
        bool, typer.Option("--no-reports", help="Write result.json and the plots.")
    ] = False,
    export: Annotated[
        list[str] | None,
        typer.Option(metavar="FORMAT", help="Also write for gmsh, nastran, vtu or all. May be given again."),
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 on a doubt or a failing bulkhead too.")
    ] = False,
) -> None:
    """Work out the allowable loading of each flooded hold (UR S20, S22)."""
    from ...jobs import assess as api
    from ...jobs.export import export_files, format_names
    from ...outputs.hold import write_outputs
    from ..summaries.hold import print_summary
    from ..terminal import progress, say

    formats = format_names(export or ())
    with progress() as report:
        result = api.assess(model, ship, conditions=conditions, progress=report)
        inputs = [path for path in (model, ship, conditions) if path]
        write_outputs(
            result,
            out,
            plots=not no_plots,
            reports=not (no_plots or no_reports),
            inputs=inputs,
            progress=report,
            more=export_files(result, formats, report),
        )
    print_summary(result)
    say(f"\nWritten to {out}")
    if result.passed is False or (strict and result.verdict in ("fail", "in doubt")):
        raise typer.Exit(1)
