"""holdcheck hatch."""

from pathlib import Path
from typing import Annotated

import typer

from .options import DEFAULT_OUT, Encoding, ModelPath, NoPlots, OutFolder


def _file(flag: str, text: str) -> typer.models.OptionInfo:
    return typer.Option(flag, metavar="FILE", help=text, readable=False)


def hatch(
    model: ModelPath,
    cover: Annotated[Path, _file("--cover", "Cover file (TOML).")],
    out: OutFolder = DEFAULT_OUT,
    no_plots: NoPlots = False,
    deck_only: Annotated[
        bool, typer.Option("--deck-only", help="Write the load cases as a Nastran deck, and solve nothing.")
    ] = False,
    results: Annotated[Path | None, _file("--results", "Your .op2 of that deck, instead of solving.")] = None,
    gaugings: Annotated[Path | None, _file("--gaugings", "Gauged thicknesses (CSV or xlsx).")] = None,
    encoding: Encoding = None,
) -> None:
    """Check a hatch cover and its coamings (UR S21A, S21)."""
    from ....calc.messages import HoldcheckError
    from ....extractor.encoding import reading
    from ...exports.hatch.load_deck import DECK_NAME
    from ...jobs.hatch import check_cover, write_load_deck
    from ...outputs.hatch import write_outputs
    from ..summaries.hatch import print_summary
    from ..terminal import print_notices, progress, say

    if deck_only:
        if results or gaugings:
            raise HoldcheckError("--deck-only checks nothing, so it takes no --results or --gaugings.")
        with progress() as report, reading(encoding, [model, cover]):
            notices = write_load_deck(model, cover, out / DECK_NAME, progress=report)
        print_notices(notices)
        say(f"Written to {out / DECK_NAME}. Nothing was checked: solve it, and run again with --results.")
        return
    with progress() as report, reading(encoding, [model, cover, gaugings]):
        result = check_cover(model, cover, results=results, gaugings=gaugings, progress=report)
        inputs = [path for path in (model, cover, results, gaugings) if path]
        write_outputs(result, out, plots=not no_plots, inputs=inputs, progress=report)
    print_summary(result)
    say(f"\nWritten to {out}")
    if result.verdict == "fail":
        raise typer.Exit(1)
