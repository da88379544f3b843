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

_Amend = Callable[["Document"], "Document"]
_NO_SCENE = {"holds": ()}  # only the page shows the 3-D view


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
    amend: _Amend = lambda document: document,
) -> None:
    """Write result.json; with `plots`, plots/*.png and *.svg; with `reports`, the page, the PDF and the workbook.

    All are made before any is replaced, and what an earlier run wrote beside them is removed.
    `more` gives other files of this result, by name. None of `inputs` is ever overwritten.
    `amend` changes what the reports say.
    """
    if plots or reports:
        with workers or drawing_workers(plots) as running:
            say = progress or (lambda _: None)
            files = _drawn_and_reported(result, plots, amend if reports else None, running, say)
    else:
        files = _result_file(result)
    publish(Path(folder), {**(more or {}), **files}, [Path(path) for path in inputs])


def drawing_workers(plots: bool = True) -> Workers:
    """Workers for `write_outputs`. They get ready while the model is read, if they are started before that."""
    return Workers(resolve_name("..plots.hold.drawing_set", __package__), None if plots else 0)


def _drawn_and_reported(
    result: Assessment, plots: bool, amend: _Amend | None, workers: Workers, say: Callable[[str], None]
) -> dict[str, bytes]:
    """Without `amend` there are no reports."""
    from ..plots.hold.drawing_set import picture_tasks
    from ..plots.picture import picture_files

    drawing = picture_tasks(result) if plots else []
    if plots:
        say("Drawing the plots")
    # What needs no picture is done here while the workers draw.
    meanwhile = [partial(_result_file, result), *([partial(_workbook, result, amend)] if amend else [])]
    done = workers.run([*drawing, *(Task(work, stays=True) for work in meanwhile)])
    pictures = [picture for found in done[: len(drawing)] for picture in found]
    files = {name: data for found in done[len(drawing) :] for name, data in found.items()}
    files |= picture_files(pictures, "plots")
    if amend:
        say("Writing the reports")
        files |= _page_and_pdf(result, pictures, amend, workers)
    return files


def _result_file(result: Assessment) -> dict[str, bytes]:
    return {RESULT: json_bytes(result.to_dict())}


def _workbook(result: Assessment, amend: _Amend) -> dict[str, bytes]:
    from ..reports.hold.report import describe
    from ..reports.hold.workbook.book import to_xlsx

    return {"calculation.xlsx": to_xlsx(result, amend(describe(result, (), _NO_SCENE)))}


def _page_and_pdf(
    result: Assessment, pictures: Sequence["Picture"], amend: _Amend, workers: Workers
) -> dict[str, bytes]:
    """The workers make the page's 3-D view while the PDF is set here."""
    from ..reports.hold.report import describe
    from ..reports.hold.scene.view import hold_scenes
    from ..reports.html import to_html

    def paper() -> bytes:
        from ..reports.pdf.pages import to_pdf

        return to_pdf(amend(describe(result, pictures, _NO_SCENE)))

    pdf, *holds = workers.run([Task(paper, stays=True), *map(Task, hold_scenes(result))])
    return {"report.html": to_html(amend(describe(result, pictures, {"holds": holds}))), "report.pdf": pdf}
