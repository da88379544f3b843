"""The whole job: read, recognise, load, solve and check."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ...calc.hatch.checks import Item
from ...calc.messages import Notice
from ...extractor.hatch.cover_mesh import place
from ...extractor.hatch.recognition import recognise_cover
from ...extractor.model import InputFile
from ...extractor.readers import as_model
from ..inputs.hatch.cover_file import CoverFile, load_cover_file
from ..inputs.hatch.gauging_table import read_gaugings
from .checks import buckling, closing, coamings, mesh, plating, renewal, stiffeners, strength
from .checks.ledger import Ledger
from .load_cases import Loading, make_load_cases
from .op2 import read_results
from .response import Response
from .site import Site
from .solver import solve, unsupported_features

Progress = Callable[[str], None]
CoverSource = str | Path | Mapping[str, Any] | CoverFile


@dataclass(frozen=True)
class Prepared:
    """A recognised cover with its load cases."""

    site: Site
    loading: Loading
    inputs: tuple[InputFile, ...]
    notices: tuple[Notice, ...]


@dataclass(frozen=True)
class Analysis(Prepared):
    """A solved and checked cover."""

    response: Response
    ledger: Ledger
    deflections: list[Item]
    renewals: tuple[renewal.Renewal, ...]


def prepare(model: Any, cover_file: CoverSource, progress: Progress) -> Prepared:
    loaded = load_cover_file(cover_file)
    file, neutral = loaded.content, as_model(model, progress)
    progress("Recognising the cover")
    cover = recognise_cover(
        neutral,
        file.model,
        ship=file.ship.edition.ship,
        supports=file.support,
        hinges=file.hinge,
        highest_yield_mpa=file.cover.highest_yield_mpa,
    )
    site = Site(file, cover)
    loading = make_load_cases(site)
    notices = (*loaded.notices, *cover.notices, *site.notices())
    return Prepared(site, loading, (*neutral.inputs, *loaded.inputs), notices)


def analyse(job: Prepared, results: Path | None, gaugings: Path | None, progress: Progress) -> Analysis:
    site, cases, inputs, notices = job.site, job.loading.cases, job.inputs, job.notices
    ledger, gauged = Ledger(site.file.ship.edition.rule, len(site.cover.mesh.shells)), site.file.gauging
    if gaugings:
        rows, table = read_gaugings(gaugings)
        gauged, inputs, notices = (
            (*gauged, *rows),
            (*inputs, *table.inputs),
            (*notices, *table.notices),
        )
    renewals = renewal.assess_gaugings(site, gauged)
    if results:
        progress(f"Reading {results.name}")
        imported = read_results(results, site.cover, cases)
        solution, inputs = imported.solution, (*inputs, imported.source)
        ledger.add("results_match", imported.evidence)
        if not imported.evidence:
            ledger.skip(
                "results_match", "It lacks the stresses of some shells at both faces. Ask for STRESS = ALL."
            )
        if features := unsupported_features(site.cover):
            text = f"The model has {features}. Only shells, by their corners, and plain beams are checked."
            ledger.skip("stress", f"{text} Check the rest in your post-processor.")
    else:
        progress(f"Solving {len(cases)} load case{'s' * (len(cases) > 1)}")
        solution = solve(site.cover, cases)
    progress("Checking")
    response = Response(site.cover, cases, solution)
    deflections = strength.deflections(response, site.file.cover.primary_span_m)
    ledger.add("deflection", deflections)
    renewal.check_renewal(ledger, site, renewals)
    _check(ledger, site, job.loading, response)
    notices = (*notices, *strength.support_notices(response), *coamings.coaming_notices(site))
    return Analysis(site, job.loading, inputs, notices, response, ledger, deflections, renewals)


def _check(ledger: Ledger, site: Site, loading: Loading, response: Response) -> None:
    if bare := loading.on_bare_plate:
        text = f"{len(bare)} feet or point loads stand on bare plating, the first at {place(bare[0])}."
        ledger.skip(
            "plating_point_load", f"{text} Model their backing, or use the society's wheel load rule."
        )
    if not site.file.cargo_is_known:
        cure = (
            "Give [cargo], [[point_load]] or [[stack]]. For no cargo, set pressure_kN_m2 = 0 under [cargo]."
        )
        ledger.skip("cargo_loads", cure)
    mesh.check_mesh(ledger, site.cover, site.file.ship.edition.rule)
    strength.check_strength(ledger, response)
    plating.check_plating(ledger, site, response)
    stiffeners.check_stiffeners(ledger, site, response)
    buckling.check_buckling(ledger, response)
    coamings.check_coamings(ledger, site)
    closing.check_closing(ledger, site, response)
