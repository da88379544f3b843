"""holdcheck reinforce."""

from pathlib import Path
from typing import Annotated

import typer

from .options import DEFAULT_OUT, Encoding, ModelPath, OutFolder, ShipPath

_WITHOUT = (
    "Rule out a measure: insert, stiffener, closed-opening, smaller-opening or reinforced-opening. "
    "May be given again."
)
_AIM = "least-steel, or least-work: few ends, stock plates, and every manhole left as it is."
_DIRECT = "Also solve the hold. With --aim least-work, the most utilised ends are reinforced first."
Sizes = tuple[float, float]


def reinforce(
    model: ModelPath,
    target_t: Annotated[float, typer.Option(metavar="TONNES", help="The mass that the hold is to carry.")],
    ship: ShipPath = None,
    hold: Annotated[int | None, typer.Option(metavar="NUMBER", help="Needed if there are several.")] = None,
    cargo: Annotated[str | None, typer.Option(metavar="NAME", help="Needed if there are several.")] = None,
    aim: Annotated[str, typer.Option("--aim", metavar="AIM", help=_AIM)] = "least-steel",
    direct: Annotated[bool, typer.Option("--direct", help=_DIRECT)] = False,
    conditions: Annotated[
        Path | None, typer.Option("--conditions", metavar="FILE", help="Loading conditions (CSV or xlsx).")
    ] = None,
    without: Annotated[list[str] | None, typer.Option(metavar="MEASURE", help=_WITHOUT)] = None,
    max_added_mm: Annotated[float, typer.Option(metavar="MM", help="The most that an insert adds.")] = 10.0,
    flat_bar_mm: Annotated[Sizes, typer.Option(metavar="H T", help="Bar of stiffeners and rings.")] = (
        150,
        12,
    ),
    least_opening_mm: Annotated[Sizes, typer.Option(metavar="A B", help="Least manhole, either way up.")] = (
        600,
        400,
    ),
    eta2: Annotated[float, typer.Option(metavar="VALUE", help="eta2 of a reinforced opening.")] = 1.1,
    out: OutFolder = DEFAULT_OUT,
    no_plots: Annotated[bool, typer.Option("--no-plots", help="Write advice.json alone.")] = False,
    no_reports: Annotated[
        bool, typer.Option("--no-reports", help="Do not write the calculation of the ship as reinforced.")
    ] = False,
    encoding: Encoding = None,
) -> None:
    """Find what to add so that a hold may carry a given mass. Exit 1 if it is out of reach."""
    from ...jobs import reinforce as reinforcement
    from ...outputs.advice import PICTURES, REINFORCED_FOLDER, write_advice, write_reinforced
    from ..summaries.advice import print_advice
    from ..terminal import progress, say

    with progress() as report:
        advice = reinforcement.reinforce(
            model,
            ship,
            target_t=target_t,
            hold=hold,
            cargo=cargo,
            without=without or (),
            max_added_mm=max_added_mm,
            flat_bar_mm=flat_bar_mm,
            least_opening_mm=least_opening_mm,
            eta2=eta2,
            aim=aim,
            direct=direct,
            conditions=conditions,
            progress=report,
            encoding=encoding,
        )
        inputs, calculation = [path for path in (model, ship, conditions) if path], None
        if not (no_plots or no_reports):
            calculation = write_reinforced(advice, out, inputs=inputs, progress=report)
        paths = write_advice(advice, out, plots=not no_plots, inputs=inputs)
    print_advice(advice)
    say(f"\nWritten to {out}: {', '.join(path.name for path in paths)}")
    if calculation:
        say(f"The calculation of the ship as reinforced is in {calculation}")
        paths.append(calculation)
    earlier = (out / name for name in (*PICTURES, REINFORCED_FOLDER))
    if stale := [path.name for path in earlier if path.exists() and path not in paths]:
        say(f"Of an earlier run, and not made again: {', '.join(stale)}", "yellow")
    if advice.status == "out of reach":
        raise typer.Exit(1)
