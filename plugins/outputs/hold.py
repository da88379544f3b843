"""Everything that an assessment writes."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

from ..results.hold import Assessment
from ..results.json_text import json_bytes
from .folder import RESULT, publish

if TYPE_CHECKING:
    from ..plots.picture import Picture


def write_outputs(
    result: Assessment,
    folder: Path,
    *,
    plots: bool = True,
    reports: bool = True,
    inputs: Sequence[Path] = (),
    progress: Callable[[str], None] | None = None,
    more: Mapping[str, bytes] | None = None,
) -> None:
    """Write result.json; with `plots`, plots/*.png and *.svg; with `reports`, the page, the PDF and the workbook.

    All are made before any is replaced, and what an earlier run wrote beside them is removed.
    `more` gives other files of this result, by name. None of `inputs` is ever overwritten.
    """
    files, pictures = {RESULT: json_bytes(result.to_dict())}, []
    if plots:
        from ..plots.hold.drawing_set import draw
        from ..plots.picture import picture_files

        pictures = draw(result, progress)
        files |= picture_files(pictures, "plots")
    if reports:
        if progress:
            progress("Writing the reports")
        files |= _reports(result, pictures)
    publish(Path(folder), {**(more or {}), **files}, [Path(path) for path in inputs])


def _reports(result: Assessment, pictures: Sequence["Picture"]) -> dict[str, bytes]:
    from ..reports.hold.report import describe
    from ..reports.hold.workbook.book import to_xlsx
    from ..reports.html import to_html
    from ..reports.pdf.pages import to_pdf

    document = describe(result, pictures)
    return {
        "report.html": to_html(document),
        "report.pdf": to_pdf(document),
        "calculation.xlsx": to_xlsx(result, document),
    }
