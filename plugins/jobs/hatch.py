"""Hatch covers and coamings to UR S21A and UR S21, from an FE model and a cover file."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...calc.hatch.evaluation import evaluate
from ...calc.hatch.half_models import half_model_notices
from ...calc.hatch.load_cases import Loading, make_load_cases
from ...calc.hatch.site import Site
from ...calc.messages import Notice
from ...extractor.encoding import reading
from ...extractor.hatch.loading import LoadPoints
from ...extractor.hatch.measuring import gauged_shells, measure_cover
from ...extractor.hatch.recognition import Cover, recognise_cover
from ...extractor.hatch.response import measure_response, response_at_full_size
from ...extractor.hatch.solving import solve
from ...extractor.model import InputFile
from ...extractor.readers import as_model
from ..exports.hatch.load_deck import deck_notices, deck_text
from ..inputs.hatch.cover_file import CoverFile, load_cover_file
from ..inputs.hatch.gauging_table import read_gaugings
from ..inputs.hatch.solver_results import read_results
from ..outputs.replacing import write_together
from ..results.hatch import Analysis, CoverResult
from ..results.hatch_from_analysis import summarise
from ..results.title_block import TitleBlock

__all__ = ["CoverResult", "check_cover", "write_load_deck"]

Progress = Callable[[str], None]
CoverSource = str | Path | Mapping[str, Any] | CoverFile


@dataclass(frozen=True)
class Prepared:
    """A recognised and measured cover with its load cases."""

    cover: Cover
    site: Site
    loading: Loading
    inputs: tuple[InputFile, ...]
    notices: tuple[Notice, ...]
    title_block: TitleBlock


def check_cover(
    model: Any,
    cover: CoverSource,
    *,
    results: str | Path | None = None,
    gaugings: str | Path | None = None,
    progress: Progress | None = None,
    encoding: str | None = None,
) -> CoverResult:
    """Check a hatch cover. Nothing is printed or written; input that cannot be checked raises HoldcheckError.

    `model` is a file, or a model in memory as `assess` takes it. `cover` is the cover file, or its tables as
    a dictionary. `results` is a Nastran .op2 file to use instead of solving, and `gaugings` a CSV or xlsx
    table of gauged thicknesses. `encoding` is that of text files that are not Unicode.
    """
    tell = progress or (lambda _: None)
    with reading(encoding, [model, cover, gaugings]):
        job = prepare(model, cover, tell, gaugings)
    return summarise(solve_and_check(job, results, tell))


def write_load_deck(
    model: Any,
    cover: CoverSource,
    path: str | Path,
    *,
    progress: Progress | None = None,
    encoding: str | None = None,
) -> tuple[Notice, ...]:
    """Write the net model and the rule's load cases as a Nastran deck, without solving. Returns warnings."""
    with reading(encoding, [model, cover]):
        job = prepare(model, cover, progress or (lambda _: None))
    inputs = [Path(given) for given in (model, cover) if isinstance(given, str | Path)]
    deck = deck_text(job.cover, job.loading.cases).encode("ascii")
    write_together(Path(path).parent, {Path(path).name: deck}, inputs)
    return (*job.notices, *deck_notices(job.cover))


def prepare(
    model: Any, cover_file: CoverSource, progress: Progress, gaugings: str | Path | None = None
) -> Prepared:
    """Read, recognise, measure and load a cover."""
    loaded = load_cover_file(cover_file)
    file, inputs, notices = loaded.content, loaded.inputs, loaded.notices
    if gaugings:
        rows, table = read_gaugings(Path(gaugings))
        file = file.model_copy(update={"gauging": (*file.gauging, *rows)})
        inputs, notices = (*inputs, *table.inputs), (*notices, *table.notices)
    neutral = as_model(model, progress)
    progress("Recognising the cover")
    cover = recognise_cover(
        neutral,
        file.model,
        ship=file.ship.edition.ship,
        supports=file.support,
        hinges=file.hinge,
        highest_yield_mpa=file.cover.highest_yield_mpa,
    )
    site = Site(file.particulars, measure_cover(cover))
    loading = make_load_cases(site, LoadPoints(cover))
    notices = (*notices, *cover.notices, *site.notices(), *half_model_notices(site))
    return Prepared(cover, site, loading, (*neutral.inputs, *inputs), notices, file.report.title_block())


def solve_and_check(job: Prepared, results: str | Path | None, progress: Progress) -> Analysis:
    """With the built-in solver, or from the user's own `results`."""
    cover, cases, inputs, provenance = job.cover, job.loading.cases, job.inputs, None
    gauged = gauged_shells(cover, job.site.given.gauging)
    if results:
        progress(f"Reading {Path(results).name}")
        solution, source, provenance = read_results(Path(results), cover, cases)
        inputs = (*inputs, source)
    else:
        progress("Solving the load cases")
        solution = solve(cover, cases)
    progress("Checking")
    response = measure_response(cover, cases, solution, provenance)
    evaluation = evaluate(job.site, job.loading, response, gauged, response_at_full_size(cover, cases))
    return Analysis(cover, solution, evaluation, inputs, job.notices, job.title_block)
