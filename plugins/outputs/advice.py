"""Everything that advice writes."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path

from ..results.hold_advice import Advice
from ..results.json_text import json_bytes
from .hold import write_outputs
from .replacing import write_together

PICTURES = ("advice.png", "advice.svg")
REINFORCED_FOLDER = "as-reinforced"


def write_advice(
    advice: Advice, folder: Path, *, plots: bool = True, inputs: Sequence[Path] = ()
) -> list[Path]:
    """Write advice.json, and the sheet as advice.png and advice.svg. Other files in the folder are left alone."""
    files = {"advice.json": json_bytes(advice.to_dict())}
    if plots:
        files.update(zip(PICTURES, _sheet(advice), strict=True))
    return write_together(Path(folder), files, inputs)


def write_reinforced(
    advice: Advice,
    folder: Path,
    *,
    inputs: Sequence[Path] = (),
    progress: Callable[[str], None] | None = None,
) -> Path | None:
    """Write the calculation of the ship as reinforced to a subfolder, and return that. None if nothing changes."""
    from ..reports.hold.reinforced import with_measures

    if advice.reinforced is None:
        return None
    subfolder = Path(folder) / REINFORCED_FOLDER
    amend = partial(with_measures, result=advice.reinforced, drawing=_sheet(advice))
    write_outputs(advice.reinforced, subfolder, inputs=inputs, progress=progress, amend=amend)
    return subfolder


def _sheet(advice: Advice) -> tuple[bytes, bytes]:
    from ..plots.hold.advice import advice_sheet
    from ..plots.style import house_style, render

    with house_style():
        return render(advice_sheet(advice))
