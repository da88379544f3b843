"""holdcheck assess."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from ....calc.messages import HoldcheckError
from .options import DEFAULT_OUT, Direct, Encoding, ModelPath, NoPlots, OutFolder, ShipPath

if TYPE_CHECKING:
    from ...results.hold import Assessment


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
    direct: Direct = False,
    deck_only: Annotated[
        bool, typer.Option("--deck-only", help="Write that load case as a Nastran deck, and solve nothing.")
    ] = False,
    results: Annotated[
        Path | None, typer.Option("--results", metavar="FILE", help="Nastran's .op2 results of that deck.")
    ] = None,
    strict: Annotated[
        bool, typer.Option("--strict", help="Exit with 1 on a doubt or a failing bulkhead too.")
    ] = False,
    encoding: Encoding = None,
) -> None:
    """Work out the allowable loading of each flooded hold (UR S20, S22, CSR)."""
    from ...jobs.assess import assess as assess_holds
    from ...jobs.export import export_files, format_names
    from ...outputs.hold import drawing_workers, write_outputs
    from ..summaries.hold import print_summary
    from ..terminal import progress, say

    formats = format_names(export or ())
    with drawing_workers(not no_plots) as workers, progress() as report:
        result = assess_holds(
            model,
            ship,
            conditions=conditions,
            progress=report,
            direct=direct and not deck_only,
            results=results,
            encoding=encoding,
        )
        more = export_files(result, formats, report)
        if deck_only:
            more |= _deck(result)
        inputs = [path for path in (model, ship, conditions, results) if path]
        write_outputs(
            result,
            out,
            plots=not no_plots,
            reports=not (no_plots or no_reports),
            inputs=inputs,
            progress=report,
            more=more,
            workers=workers,
        )
    print_summary(result)
    say(f"\nWritten to {out}")
    if result.passed is False or (strict and result.verdict in ("fail", "in doubt")):
        raise typer.Exit(1)


def _deck(result: "Assessment") -> dict[str, bytes]:
    from ...jobs.direct import DECK_NAME, load_deck

    if result.structure is None:
        raise HoldcheckError("A measured-hold file has no mesh to write as a deck. Give the FE model.")
    return {DECK_NAME: load_deck(result.structure).encode()}
