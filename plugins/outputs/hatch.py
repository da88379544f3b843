"""Everything that a check of a cover writes."""

from collections.abc import Sequence
from pathlib import Path

from ...extractor.hatch.solving import uneven_case
from ..exports.hatch.load_deck import DECK_NAME, deck_text
from ..jobs.hatch import Progress
from ..results.hatch import CoverResult
from ..results.json_text import json_bytes
from .folder import RESULT, publish


def write_outputs(
    result: CoverResult, folder: Path, *, plots: bool, inputs: Sequence[Path], progress: Progress
) -> None:
    """result.json; with `plots` also the pictures, both reports and the Nastran deck."""
    files, analysis = {RESULT: json_bytes(result.to_dict())}, result._analysis
    if plots:
        files |= _presented(result, progress)
    if analysis.evaluation.response.provenance:
        # The deck gave the user's results and may have been edited, so it stays as it is.
        inputs = [*inputs, folder / DECK_NAME]
    elif plots and not uneven_case(analysis.cover, analysis.evaluation.loading.cases):
        progress("Writing the Nastran deck")
        files[DECK_NAME] = deck_text(analysis.cover, analysis.evaluation.loading.cases).encode("ascii")
    publish(folder, files, inputs)


def _presented(result: CoverResult, progress: Progress) -> dict[str, bytes]:
    from ..plots.hatch.drawing_set import draw
    from ..plots.picture import picture_files
    from ..reports.hatch.report import describe
    from ..reports.html import to_html
    from ..reports.pdf.pages import to_pdf

    pictures = draw(result, progress)
    progress("Writing the reports")
    document = describe(result, pictures)
    files = picture_files(pictures, "plots")
    return files | {"report.html": to_html(document), "report.pdf": to_pdf(document)}
