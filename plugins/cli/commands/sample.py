"""holdcheck sample."""

from pathlib import Path
from typing import Annotated

import typer

from ....calc.messages import HoldcheckError
from .options import NoPlots, OutFolder

_SAMPLE = Path(__file__).resolve().parents[3] / "test_models" / "sample"
_DEFAULT_OUT = Path("holdcheck-sample")
_MODEL, _SHIP, _DRAWINGS = "hold.bdf", "ship.toml", "drawings.txt"

Folder = Annotated[Path | None, typer.Argument(metavar="DIR", help="The same as --out.", readable=False)]
Imperfect = Annotated[
    bool,
    typer.Option(
        "--imperfect",
        help="Write the same ship as a coarse model with common faults, and no ship file. It is not assessed.",
    ),
]


def sample(
    out: OutFolder = _DEFAULT_OUT,
    no_plots: NoPlots = False,
    folder: Folder = None,
    imperfect: Imperfect = False,
) -> None:
    """Copy the sample hold and its ship file to a folder, and assess it there."""
    from .assess import assess

    if folder and out not in (folder, _DEFAULT_OUT):
        raise HoldcheckError("Two folders are given. Name the folder once, with or without --out.")
    out = folder or out
    if imperfect:
        _write_imperfect(out)
        return
    if (out / _DRAWINGS).exists() and (out / _MODEL).exists():
        raise HoldcheckError(f"{out}: holds the imperfect sample. Name another folder.")
    _copy(out, _MODEL, _SHIP)
    assess(out / _MODEL, ship=out / _SHIP, out=out, no_plots=no_plots)


def _copy(out: Path, *names: str) -> None:
    from ...outputs.replacing import write_bytes

    for name in names:
        # A copy that is already there may have been edited, to see what changes.
        if not (out / name).exists():
            write_bytes(out / name, (_SAMPLE / name).read_bytes())


def _write_imperfect(out: Path) -> None:
    """The deck is generated, which keeps a second one out of the package."""
    from ....test_models.hold.sample_hold import write_imperfect
    from ...outputs.replacing import replacing

    if (out / _MODEL).exists() and not (out / _DRAWINGS).exists():
        raise HoldcheckError(f"{out}: already holds another {_MODEL}. Name another folder.")
    _copy(out, _DRAWINGS)
    if not (out / _MODEL).exists():
        with replacing(out / _MODEL) as scratch:
            write_imperfect(scratch)
    typer.echo(f"The imperfect sample is in {out}.")
    typer.echo(f"{_MODEL} is the model, and {_DRAWINGS} gives what the model does not show.")
    typer.echo(f"Go to that folder, and start with: holdcheck inspect {_MODEL}")
