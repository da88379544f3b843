"""holdcheck sample."""

from pathlib import Path

from .options import NoPlots, OutFolder

_SAMPLE = Path(__file__).resolve().parents[3] / "test_models" / "sample"


def sample(out: OutFolder = Path("holdcheck-sample"), no_plots: NoPlots = False) -> None:
    """Copy the sample hold and its ship file to a folder, and assess it there."""
    from ...outputs.replacing import write_bytes
    from .assess import assess

    for name in ("hold.bdf", "ship.toml"):
        # A copy that is already there may have been edited, to see what changes.
        if not (out / name).exists():
            write_bytes(out / name, (_SAMPLE / name).read_bytes())
    assess(out / "hold.bdf", ship=out / "ship.toml", out=out, no_plots=no_plots)
