"""holdcheck reinforce."""

from typing import Annotated

import typer

from .options import DEFAULT_OUT, Encoding, ModelPath, OutFolder, ShipPath

_WITHOUT = (
    "Rule out a measure: insert, stiffener, closed-opening, smaller-opening or reinforced-opening. "
    "May be given again."
)
Sizes = tuple[float, float]


def reinforce(
    model: ModelPath,
    target_t: Annotated[float, typer.Option(metavar="TONNES", help="The mass that the hold is to carry.")],
    ship: ShipPath = None,
    hold: Annotated[int | None, typer.Option(metavar="NUMBER", help="Needed if there are several.")] = None,
    cargo: Annotated[str | None, typer.Option(metavar="NAME", help="Needed if there are several.")] = None,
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
    encoding: Encoding = None,
) -> None:
    """Find the least added steel with which a hold may carry a given mass. Exit 1 if it is out of reach."""
    from ...advice.output import PICTURES, print_advice, write_advice
    from ...jobs import reinforce as reinforcement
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
            progress=report,
            encoding=encoding,
        )
        paths = write_advice(advice, out, plots=not no_plots, inputs=[path for path in (model, ship) if path])
    print_advice(advice)
    say(f"\nWritten to {out}: {', '.join(path.name for path in paths)}")
    if no_plots and (stale := [name for name in PICTURES if (out / name).exists()]):
        say(f"Of an earlier run, and not drawn again: {', '.join(stale)}", "yellow")
    if advice.status == "out of reach":
        raise typer.Exit(1)
