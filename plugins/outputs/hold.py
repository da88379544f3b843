"""Everything that an assessment writes."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial
from importlib.util import resolve_name
from pathlib import Path
from typing import TYPE_CHECKING

from ..results.hold import Assessment
from ..results.json_text import json_bytes
from ..workers import Task, Workers
from .folder import RESULT, publish

if TYPE_CHECKING:
    from ..plots.picture import Picture
    from ..reports.document import Document

_Finish = Callable[[Sequence["Picture"]], dict[str, bytes]]


def write_outputs(
    result: Assessment,
    folder: Path,
    *,
    plots: bool = True,
    reports: bool = True,
    inputs: Sequence[Path] = (),
    progress: Callable[[str], None] | None = None,
    more: Mapping[str, bytes] | None = None,
    workers: Workers | None = None,
    amend: Callable[["Document"], "Document"] = lambda document: document,
) -> None:
    """Write result.json; with `plots`, plots/*.png and *.svg; with `reports`, the page, the PDF and the workbook.

    All are made before any is replaced, and what an earlier run wrote beside them is removed.
    `more` gives other files of this result, by name. None of `inputs` is ever overwritten.
    `amend` changes what the reports say.
    """
    files, reporting = {}, partial(_without_pictures, result, amend) if reports else None
    if plots or reports:
        with workers or drawing_workers(plots) as running:
            files = _drawn_and_reported(result, plots, reporting, running, progress)
    files = {**(more or {}), RESULT: json_bytes(result.to_dict()), **files}
    publish(Path(folder), files, [Path(path) for path in inputs])


def drawing_workers(plots: bool = True) -> Workers:
    """Workers for `write_outputs`. They get ready while the model is read, if they are started before that."""
    return Workers(resolve_name("..plots.hold.drawing_set", __package__), None if plots else 0)


def _drawn_and_reported(
    result: Assessment,
    plots: bool,
    reporting: Callable[[], _Finish] | None,
    workers: Workers,
    progress: Callable[[str], None] | None,
) -> dict[str, bytes]:
    from ..plots.hold.drawing_set import picture_tasks
    from ..plots.picture import picture_files

    say, drawing = progress or (lambda _: None), picture_tasks(result) if plots else []
    if plots:
        say("Drawing the plots")
    # What needs no picture is done here while the workers draw.
    done = workers.run([*drawing, Task(reporting, stays=True)] if reporting else drawing)
    pictures = [picture for found in done[: len(drawing)] for picture in found]
    files = picture_files(pictures, "plots")
    if reporting:
        say("Writing the reports")
        files |= done[-1](pictures)
    return files


def _without_pictures(result: Assessment, amend: Callable[["Document"], "Document"]) -> _Finish:
    """Make the workbook and the 3-D view. Returns the function that finishes the reports."""
    from ..reports.hold.report import describe
    from ..reports.hold.scene.view import scene_of
    from ..reports.hold.workbook.book import to_xlsx
    from ..reports.html import to_html
    from ..reports.pdf.pages import to_pdf

    scene = scene_of(result)
    workbook = to_xlsx(result, amend(describe(result, (), scene)))

    def finish(pictures: Sequence["Picture"]) -> dict[str, bytes]:
        document = amend(describe(result, pictures, scene))
        return {
            "report.html": to_html(document),
            "report.pdf": to_pdf(document),
            "calculation.xlsx": workbook,
        }

    return finish
