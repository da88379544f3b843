"""From an analysis to the typed result."""

from collections.abc import Iterator, Mapping
from typing import Any

import numpy as np

from ...calc.hatch.checks import Item, verdict, worst_of
from ...calc.hatch.clauses import LOADS
from ...extractor.hatch.cover_mesh import axis_name, members
from ...extractor.hatch.net_scantlings import PARTS
from ...extractor.hatch.roles import Role
from ...extractor.model import Floats
from ...version import VERSION
from ..results.hatch import (
    SCHEMA_VERSION,
    CaseResult,
    CoverResult,
    CoverSummary,
    GirderResult,
    Load,
    ModelSummary,
    PanelResult,
    PartResult,
    Point,
    StiffenerResult,
    SupportResult,
)
from .analysis import Analysis
from .checks.stiffeners import section_modulus

RANKED = 10


def summarise(analysis: Analysis) -> CoverResult:
    file, cover = analysis.site.file, analysis.site.cover
    checks, panels, cases = analysis.ledger.finish(), tuple(_panels(analysis)), tuple(_cases(analysis))
    girders = (
        GirderResult(g.id, g.side, _point(g.ends.mean(axis=0)), g.depth, g.span / 1000, cover.ids(g.shells))
        for g in cover.girders
    )
    return CoverResult(
        schema_version=SCHEMA_VERSION,
        program_version=VERSION,
        inputs=analysis.inputs,
        ship=file.ship.name,
        rule=file.ship.edition.rule,
        edition=file.ship.edition.title,
        ship_type=file.ship.edition.ship_type,
        verdict=verdict(checks),
        cover=_cover(analysis, cases[0]),
        model=_model(analysis),
        warnings=analysis.notices,
        checks=checks,
        critical_panels=tuple(sorted(panels, key=_severity, reverse=True)[:RANKED]),
        loads=tuple(_loads(analysis)),
        load_cases=cases,
        supports=tuple(_supports(analysis)),
        renewal=analysis.renewals,
        parts=tuple(_parts(analysis)),
        girders=tuple(girders),
        stiffeners=tuple(_stiffeners(analysis)),
        panels=panels,
        _analysis=analysis,
    )


def _severity(panel: PanelResult) -> list[float]:
    """Among panels that a least thickness makes equal, the next check decides."""
    return sorted((round(value, 6) for value in panel.utilisations.values()), reverse=True)


def _point(mm: Floats) -> Point:
    x, y, z = (np.round(mm / 1000, 4) + 0.0).tolist()
    return x, y, z


def _cover(analysis: Analysis, under_weather: CaseResult) -> CoverSummary:
    cover = analysis.site.cover
    deflection = worst_of(item for item in analysis.deflections if item.case == under_weather.name)
    length, breadth = (np.ptp(cover.bounds, axis=0) / 1000).tolist()
    return CoverSummary(
        name=analysis.site.file.cover.name,
        skin="double" if cover.double_skin else "single",
        leaves=len(cover.leaves),
        length_m=length,
        breadth_m=breadth,
        depth_m=float(np.ptp(cover.mesh.corners[:, :, 2])) / 1000,
        area_m2=float(cover.loaded_area.sum()) / 1e6,
        mass_t=analysis.site.file.cover.mass_t or cover.mass_t,
        p_H_kN_m2=max(analysis.loading.cases[0].pressures),
        primary_span_m=deflection.values["l_g"],
        reaction_kN=under_weather.reaction_kN,
        deflection_mm=deflection.demand,
        deflection_limit_mm=deflection.capacity,
    )


def _model(analysis: Analysis) -> ModelSummary:
    cover, model = analysis.site.cover, analysis.site.cover.model
    forward, _, up = map(axis_name, cover.mesh.axes)
    basis, counts = "gross" if cover.gross else "net", (len(model.shells), len(model.beams))
    origin, solver = cover.supports.origin, analysis.response.solution.solver
    return ModelSummary(
        model.name, model.format, cover.units.name, up, forward, basis, *counts, origin, solver
    )


def _cases(analysis: Analysis) -> Iterator[CaseResult]:
    response, solution = analysis.response, analysis.response.solution
    for i, case in enumerate(response.cases):
        reaction = None if solution.reactions is None else float(solution.reactions[i, :, 2].sum()) / 1000
        load, stress = -float(solution.loads[i, :, 2].sum()) / 1000, float(response.von_mises[i].max())
        deflection = float(np.abs(solution.displacements[i, :, 2]).max())
        yield CaseResult(i + 1, case.name, case.kind, load, reaction, stress, deflection)


def _loads(analysis: Analysis) -> Iterator[Load]:
    site, ship, cover = analysis.site, analysis.site.file.ship, analysis.site.cover

    def load(symbol: str, value: float, of: str, **values: float) -> Load:
        clause, rule = LOADS[symbol], ship.edition.rule
        source = (clause.unit, clause.cite(rule), clause.unverified(rule), clause.formula)
        return Load(symbol, f"{clause.title}, {of}" if of else clause.title, value, *source, values)

    for number, x in enumerate(cover.leaf_middles, 1):
        of, at = f"leaf {number}" if len(cover.leaves) > 1 else "", site.ship_x(x)
        deck = ", ".join(filter(None, (of, site.deck)))
        yield load("p_H", site.p_H(x), deck, L_LL=ship.L_LL, x=at, position=site.file.cover.position)
        if site.file.carries_cargo:
            v_0, m = max(ship.speed_kn or 0, ship.L**0.5), site.a_v(x) / site.a_v_amidships
            yield load("a_v", site.a_v(x), of, L=ship.L, x=at, v_0=v_0, m=m)
        if p_C := site.file.cargo.pressure_kN_m2:
            yield load("p_L", site.p_L(x), of, p_C=p_C, a_v=site.a_v(x))
    if (z := site.file.cover.above_load_line_m) is not None:
        for side in site.file.cover.exposed:
            terms = site.horizontal_load(side, z)
            yield load("p_A", terms.pop("p_A"), f"foot of the {side} skirt", **terms)
    for stack in {(s.stowage, s.x_mm, s.forces): s for s in analysis.loading.stacks}.values():
        of, values = f"{stack.stowage} at x = {stack.x_mm / 1000:g} m", {"M": stack.mass_t, "a_v": stack.a_v}
        for symbol, force in vars(stack.forces).items():
            heeled = {"h_m": stack.h_m, "b": stack.b} if symbol in ("A_z", "B_z") else {}
            yield load(symbol, force, of, **values, **heeled)
    for part, shell in zip(*np.unique(cover.net.part, return_index=True), strict=True):
        yield load("t_c", float(cover.net.t_c[shell]), PARTS[part])


def _parts(analysis: Analysis) -> Iterator[PartResult]:
    cover, net = analysis.site.cover, analysis.site.cover.net
    table = np.column_stack([cover.roles.shell, net.thickness.round(2), net.t_c, net.yield_mpa])
    kinds, kind = np.unique(table, axis=0, return_inverse=True)
    for (role, t, t_c, sigma_F), shells in zip(kinds.tolist(), members(kind.ravel()), strict=True):
        yield PartResult(Role(int(role)).label, t, t_c, sigma_F, cover.ids(shells))


def _outcome(items: Mapping[str, Item]) -> dict[str, Any]:
    governs = max(items, key=lambda key: items[key].utilisation, default=None)
    return {
        "utilisation": governs and items[governs].utilisation,
        "governs": governs,
        "case": governs and items[governs].case,
        "utilisations": {key: item.utilisation for key, item in items.items()},
    }


def _panels(analysis: Analysis) -> Iterator[PanelResult]:
    cover = analysis.site.cover
    for index, panel in enumerate(cover.panels):
        yield PanelResult(
            id=panel.id,
            role=panel.role.label,
            position_m=_point(panel.centre),
            **_outcome(analysis.ledger.of_panel[index]),
            element_ids=cover.ids(panel.shells),
            a_mm=panel.a,
            b_mm=panel.b,
            net_thickness_mm=panel.thickness,
            yield_mpa=panel.yield_mpa,
        )


def _stiffeners(analysis: Analysis) -> Iterator[StiffenerResult]:
    cover = analysis.site.cover
    for index, stiffener in enumerate(cover.stiffeners):
        profile = stiffener.profile
        yield StiffenerResult(
            id=stiffener.id,
            role=f"stiffener of the {stiffener.plating.label}",
            position_m=_point(stiffener.ends.mean(axis=0)),
            **_outcome(analysis.ledger.of_stiffener.get(index, {})),
            element_ids=cover.ids(stiffener.shells, stiffener.beams),
            span_m=stiffener.span / 1000,
            spacing_m=stiffener.spacing / 1000,
            net_profile=str(profile) if profile else None,
            modulus_cm3=section_modulus(cover, stiffener, profile) if profile else None,
            fixed_ends=stiffener.fixed_ends,
        )


def _supports(analysis: Analysis) -> Iterator[SupportResult]:
    cover, forces = analysis.site.cover, analysis.response.support_forces
    for i, spot in enumerate(cover.supports.spots):
        place, ids = _point(cover.mesh.nodes[spot].mean(axis=0)), tuple(cover.model.node_ids[spot].tolist())
        yield SupportResult(i + 1, place, ids, None if forces is None else tuple(forces[:, i].tolist()))
