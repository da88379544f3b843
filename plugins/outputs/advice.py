"""Everything that advice writes."""

from collections.abc import Callable, Sequence
from pathlib import Path

from ..results.hold_advice import Advice, ReinforcedAssessment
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
    if advice.reinforced is None:
        return None
    result, subfolder = advice.reinforced, Path(folder) / REINFORCED_FOLDER
    files = _calculation(result, _sheet(advice), progress)
    write_outputs(result, subfolder, plots=False, reports=False, inputs=inputs, more=files)
    return subfolder


def _calculation(
    result: ReinforcedAssessment, sheet: tuple[bytes, bytes], progress: Callable[[str], None] | None
) -> dict[str, bytes]:
    """The plots and reports of any assessment, with the measures put into the reports."""
    from ..plots.hold.drawing_set import draw
    from ..plots.picture import picture_files
    from ..reports.hold.reinforced import with_measures
    from ..reports.hold.report import describe
    from ..reports.hold.workbook.book import to_xlsx
    from ..reports.html import to_html
    from ..reports.pdf.pages import to_pdf

    pictures = draw(result, progress)
    if progress:
        progress("Writing the reports")
    document = with_measures(describe(result, pictures), result, sheet)
    return picture_files(pictures, "plots") | {
        "report.html": to_html(document),
        "report.pdf": to_pdf(document),
        "calculation.xlsx": to_xlsx(result, document),
    }


def _sheet(advice: Advice) -> tuple[bytes, bytes]:
    from ..plots.hold.advice import advice_sheet
    from ..plots.style import house_style, render

    with house_style():
        return render(advice_sheet(advice))
