"""Copies what the analysis of a cover found into the records of its result."""

from collections.abc import Iterator
from typing import Any

import numpy as np

from ...calc.hatch import members as measured
from ...calc.hatch.checks import verdict, worst_of
from ...calc.hatch.coverage import NEVER_CHECKED
from ...calc.hatch.design_loads import design_loads
from ...calc.hatch.evaluation import Evaluation
from ...calc.hatch.measured import MeasuredCover
from ...calc.hatch.members import Role
from ...calc.hatch.particulars import Particulars
from ...calc.hatch.requirements.stiffeners import section_modulus
from ...extractor.hatch.cover_mesh import axis_name, members
from ...extractor.model import Floats
from ...version import VERSION
from .hatch import (
    SCHEMA_VERSION,
    Analysis,
    CaseResult,
    CoverResult,
    CoverSummary,
    GirderResult,
    Member,
    ModelSummary,
    PanelResult,
    PartResult,
    Point,
    ShipSummary,
    StiffenerResult,
    SupportResult,
)

RANKED = 10


def summarise(analysis: Analysis) -> CoverResult:
    evaluation = analysis.evaluation
    file, cover = evaluation.site.given, evaluation.site.cover
    checks, panels, cases = evaluation.ledger.finish(), tuple(_panels(evaluation)), tuple(_cases(analysis))
    return CoverResult(
        schema_version=SCHEMA_VERSION,
        program_version=VERSION,
        inputs=analysis.inputs,
        ship=file.ship.name,
        rule=file.ship.edition.rule,
        edition=file.ship.edition.title,
        ship_type=file.ship.edition.ship_type,
        verdict=verdict(checks),
        cover=_cover(evaluation, cases[0]),
        model=_model(analysis),
        warnings=(*analysis.notices, *evaluation.notices),
        checks=checks,
        critical_panels=tuple(sorted(panels, key=_severity, reverse=True)[:RANKED]),
        loads=tuple(design_loads(evaluation.site, evaluation.loading)),
        load_cases=cases,
        supports=tuple(_supports(evaluation)),
        renewal=evaluation.renewals,
        parts=tuple(_parts(evaluation)),
        girders=tuple(_girders(cover)),
        stiffeners=tuple(_stiffeners(evaluation)),
        panels=panels,
        other_members=tuple(_other_members(evaluation)),
        particulars=_particulars(file),
        title_block=analysis.title_block,
        coverage=evaluation.coverage,
        never_checked=NEVER_CHECKED,
        _analysis=analysis,
    )


def _severity(panel: PanelResult) -> list[float]:
    """Among panels that a least thickness makes equal, the next check decides."""
    return sorted((round(value, 6) for value in panel.utilisations.values()), reverse=True)


def _point(mm: Floats) -> Point:
    x, y, z = (np.round(mm / 1000, 4) + 0.0).tolist()
    return x, y, z


def _cover(evaluation: Evaluation, under_weather: CaseResult) -> CoverSummary:
    cover = evaluation.site.cover
    deflection = worst_of(item for item in evaluation.deflections if item.case == under_weather.name)
    length, breadth = (np.ptp(cover.bounds, axis=0) / 1000).tolist()
    return CoverSummary(
        name=evaluation.site.given.cover.name,
        skin="double" if cover.double_skin else "single",
        leaves=len(cover.leaves),
        length_m=length,
        breadth_m=breadth,
        depth_m=float(np.ptp(cover.extent[:, 2])) / 1000,
        area_m2=float(cover.shells.loaded_area.sum()) / 1e6,
        mass_t=evaluation.site.given.cover.mass_t or cover.mass_t,
        p_H_kN_m2=max(evaluation.loading.cases[0].pressures),
        primary_span_m=deflection.values["l_g"],
        reaction_kN=under_weather.reaction_kN,
        deflection_mm=deflection.demand,
        deflection_limit_mm=deflection.capacity,
    )


def _model(analysis: Analysis) -> ModelSummary:
    cover, model = analysis.cover, analysis.cover.symmetry.part
    planes = tuple(f"{'xy'[each.axis]} = {each.at / 1000 + 0.0:g} m" for each in cover.symmetry.mirrors)
    forward, _, up = map(axis_name, cover.mesh.axes)
    basis, counts = "gross" if cover.gross else "net", (len(model.shells), len(model.beams))
    origin, solver = cover.supports.origin, analysis.solution.solver
    return ModelSummary(
        model.name, model.format, cover.units.name, up, forward, basis, *counts, origin, solver, planes
    )


def _cases(analysis: Analysis) -> Iterator[CaseResult]:
    response, solution = analysis.evaluation.response, analysis.solution
    for i, case in enumerate(response.cases):
        reaction = None if solution.reactions is None else float(solution.reactions[i, :, 2].sum()) / 1000
        load, stress = float(response.load_kN[i]), float(response.von_mises[i].max())
        deflection = float(np.abs(solution.displacements[i, :, 2]).max())
        yield CaseResult(i + 1, case.name, case.kind, load, reaction, stress, deflection)


def _parts(evaluation: Evaluation) -> Iterator[PartResult]:
    cover, net = evaluation.site.cover, evaluation.site.cover.shells
    table = np.column_stack([cover.shells.role, net.thickness.round(2), net.t_c, net.yield_mpa])
    kinds, kind = np.unique(table, axis=0, return_inverse=True)
    for (role, t, t_c, sigma_F), shells in zip(kinds.tolist(), members(kind.ravel()), strict=True):
        yield PartResult(Role(int(role)).label, t, t_c, sigma_F, cover.ids(shells))


def _outcome(evaluation: Evaluation, member: measured.Member) -> dict[str, Any]:
    items = evaluation.ledger.outcomes.get(member, {})
    governs = max(items, key=lambda key: items[key].utilisation, default=None)
    return {
        "utilisation": governs and items[governs].utilisation,
        "governs": governs,
        "case": governs and items[governs].case,
        "utilisations": {key: item.utilisation for key, item in items.items()},
        "not_checked": tuple(evaluation.ledger.left.get(member, ())),
        "element_ids": evaluation.site.cover.ids_of(member),
    }


def _panels(evaluation: Evaluation) -> Iterator[PanelResult]:
    cover = evaluation.site.cover
    for panel in cover.panels:
        yield PanelResult(
            id=panel.id,
            role=panel.role.label,
            position_m=_point(panel.centre),
            **_outcome(evaluation, panel),
            a_mm=panel.a,
            b_mm=panel.b,
            net_thickness_mm=panel.thickness,
            yield_mpa=panel.yield_mpa,
        )


def _stiffeners(evaluation: Evaluation) -> Iterator[StiffenerResult]:
    cover = evaluation.site.cover
    for stiffener in cover.stiffeners:
        profile = stiffener.profile
        yield StiffenerResult(
            id=stiffener.id,
            role=f"stiffener of the {stiffener.plating.label}",
            position_m=_point(stiffener.ends.mean(axis=0)),
            **_outcome(evaluation, stiffener),
            span_m=stiffener.span / 1000,
            spacing_m=stiffener.spacing / 1000,
            net_profile=str(profile) if profile else None,
            modulus_cm3=section_modulus(cover, stiffener, profile) if profile else None,
            fixed_ends=stiffener.fixed_ends,
        )


def _other_members(evaluation: Evaluation) -> Iterator[Member]:
    """Each kind is numbered from 1."""
    cover = evaluation.site.cover
    for kind in (cover.web_stiffeners, cover.face_bars, cover.openings, cover.struts):
        for number, each in enumerate(kind, 1):
            yield Member(
                id=number, role=each.kind, position_m=_point(each.middle), **_outcome(evaluation, each)
            )


def _girders(cover: MeasuredCover) -> Iterator[GirderResult]:
    for girder in cover.girders:
        webs = tuple(np.unique(cover.shells.thickness[girder.shells].round(2)).tolist())
        sizes = (girder.depth, girder.span / 1000, cover.ids_of(girder), webs, girder.flanges)
        yield GirderResult(girder.id, girder.side, _point(girder.middle), *sizes)


def _particulars(given: Particulars) -> ShipSummary:
    ship, hatch = given.ship, given.cover
    return ShipSummary(
        imo_number=ship.imo_number,
        hull_number=ship.hull_number,
        type=ship.type,
        length_m=ship.L,
        load_line_length_m=ship.L_LL,
        freeboard_type=ship.freeboard_type,
        speed_kn=ship.speed_kn,
        block_coefficient=ship.block_coefficient,
        hatch_number=hatch.hatch_number,
        position=hatch.position,
        x_m=hatch.x_m,
        above_load_line_m=hatch.above_load_line_m,
    )


def _supports(evaluation: Evaluation) -> Iterator[SupportResult]:
    forces = evaluation.response.supports
    for i, support in enumerate(evaluation.site.cover.supports):
        upward = None if forces is None else tuple(forces.upward[:, i].tolist())
        yield SupportResult(support.id, _point(support.middle), support.node_ids, upward)
