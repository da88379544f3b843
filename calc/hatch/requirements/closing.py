"""Securing devices, anti-lifting devices, supports and stoppers (UR S21 Rev.6, 6.1 and 6.2)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ...arrays import Floats
from .. import closing, weather
from ..checks import Item
from ..edition import LoadKind
from ..ledger import Ledger
from ..particulars import Fitting, Pads, Stoppers
from ..response import Response
from ..scantlings import allowable_stress
from ..site import Site
from .plating import NO_HEIGHT

_NO_REACTIONS = "The result file holds no reactions at the supports. Ask for SPCFORCES = ALL."


@dataclass(frozen=True)
class StopperLoad:
    """A force in kN on all the stoppers of one direction."""

    direction: str
    cause: str
    force: float
    kind: LoadKind


def check_closing(ledger: Ledger, site: Site, response: Response) -> None:
    _securing(ledger, site)
    _anti_lifting(ledger, site, response)
    _pads(ledger, site, response)
    _stoppers(ledger, site, response)


def stopper_loads(site: Site, response: Response) -> Iterator[StopperLoad]:
    """Mass forces, and the sea on the cover's projected front and side."""
    cover, table = site.cover, site.given.cover
    mass = (table.mass_t or cover.mass_t) + max(case.cargo_t for case in response.cases)
    length, breadth, depth = np.ptp(cover.extent, axis=0).tolist()
    faces = {"lengthwise": (breadth, ("front", "aft")), "athwartships": (length, ("port", "starboard"))}
    for (direction, (width, sides)), F_h in zip(faces.items(), closing.mass_forces(mass), strict=True):
        yield StopperLoad(direction, f"mass force of {mass:.1f} t", F_h, "dynamic")
        area = width * depth / 1e6
        if table.above_load_line_m is not None and (exposed := [s for s in sides if s in table.exposed]):
            p = max(site.p_A(side, table.above_load_line_m + depth / 2000) for side in exposed)
            yield StopperLoad(direction, f"p_A = {p:.1f} kN/m² on {area:.2f} m²", p * area, "dynamic")
        if site.given.ship.edition.ship_type == 2:
            p = weather.type_2_stopper_pressure(
                exposed_front=direction == "lengthwise" and site.exposed_front
            )
            yield StopperLoad(direction, f"Type-2: {p:g} kN/m² on {area:.2f} m²", p * area, "weather")


def _securing(ledger: Ledger, site: Site) -> None:
    cover, table = site.cover, site.given.securing
    large = cover.plan_area / 1e6 > closing.LEAST_ROD_HATCH_AREA_M2
    if table is None:
        for key in ("securing_area", "securing_diameter", "edge_girder_inertia"):
            if large or key != "securing_diameter":
                ledger.skip(key, "Give a [securing] table.")
        return
    q, S, d = table.line_pressure_N_mm, table.spacing_m, table.diameter_mm
    k_l = closing.material_factor(table.yield_mpa, table.tensile_mpa)
    if section := table.section_mm2 or (d and math.pi * d**2 / 4):
        needed = closing.securing_area(q, S, k_l)
        ledger.add("securing_area", [Item(needed, section / 100, values={"q": q, "S": S, "k_l": k_l})])
    else:
        ledger.skip("securing_area", "Give diameter_mm of a rod, or section_mm2, under [securing].")
    if large and d:
        ledger.add("securing_diameter", [Item(closing.LEAST_ROD_DIAMETER_MM, d)])
    needed, skirts = closing.edge_girder_inertia(q, S), [girder for girder in cover.girders if girder.side]
    items = [
        Item(needed, g.inertia / 1e4, g.where, None, cover.ids(g.shells), {"q": q, "S": S}) for g in skirts
    ]
    ledger.add("edge_girder_inertia", items)
    if not skirts:
        ledger.skip("edge_girder_inertia", "No edge girders were found.")


def _root_stress(fitting: Fitting, axial: float, shear: float) -> float:
    return closing.block_stress(axial, shear, fitting.section_mm2 or 0, fitting.lever_mm, fitting.modulus_cm3)


def _root(fitting: Fitting) -> dict[str, float]:
    """The fitting's root, for the working."""
    bent = {"lever": fitting.lever_mm, "Z": fitting.modulus_cm3 or 0.0} if fitting.lever_mm else {}
    return {"A": fitting.section_mm2 or 0.0, **bent}


def _anti_lifting(ledger: Ledger, site: Site, response: Response) -> None:
    table, key = site.given.anti_lifting, "anti_lifting"
    lashed = [i for i, case in enumerate(response.cases) if case.source == "containers"]
    if not lashed:
        return
    if response.supports is None:
        ledger.skip(key, _NO_REACTIONS)
        return
    uplift = response.supports.uplift[lashed]
    if table is None or table.section_mm2 is None:
        ledger.skip(key, f"Give section_mm2 under [anti_lifting]. The uplift is {uplift.max():.0f} kN.")
        return
    k_l, found = closing.material_factor(table.yield_mpa, table.tensile_mpa), []
    for support, by_case in zip(site.cover.supports, uplift.T, strict=True):
        F, case = float(by_case.max()), response.cases[lashed[int(by_case.argmax())]]
        stress = _root_stress(table, 0, F) if table.lever_mm else _root_stress(table, F, 0)
        allowed, values = closing.anti_lifting_stress(k_l), {"F": F, **_root(table), "k_l": k_l}
        found.append((support, Item(stress, allowed, support.where, case.name, values=values)))
    ledger.members(key, found)


def _pads(ledger: Ledger, site: Site, response: Response) -> None:
    table, forces, keys = site.given.pads, response.supports, ("support_pressure", "support_stress")
    if table is None or forces is None:
        for key in keys:
            ledger.skip(key, _NO_REACTIONS if table else "Give a [pads] table.")
        return
    lines = [support for support in site.cover.supports if support.is_line]
    found = [
        (key, support, item)
        for support, upward in zip(site.cover.supports, forces.upward.T, strict=True)
        if not support.is_line
        for key, item in _pad_items(site, response, table, support.where, upward)
    ]
    for key in keys:
        if key == "support_stress" and table.section_mm2 is None:
            ledger.skip(key, "Give section_mm2 under [pads].")
            continue
        ledger.members(key, ((support, item) for name, support, item in found if name == key))
        if lines:
            ledger.skip(key, f"The {lines[0].where} is a line. Support the cover at its pads alone.")


def _pad_items(
    site: Site, response: Response, pad: Pads, where: str, forces: Floats
) -> Iterator[tuple[str, Item]]:
    for case, P_v in zip(response.cases, forces.clip(0).tolist(), strict=True):
        d = closing.bearing_factor(site.given.ship.L, partial_loading=case.partial)
        at, values = (where, case.name, ()), {"P_v": P_v, "d": d}
        limit = closing.bearing_limit(d, pad.material, sliding=pad.sliding)
        yield "support_pressure", Item(1000 * P_v / pad.area_mm2, limit, *at, values | {"A": pad.area_mm2})
        if pad.section_mm2:
            P_h = closing.friction_force(P_v, d, pad.friction)
            stress, allowed = (
                _root_stress(pad, P_v, P_h),
                allowable_stress(site.usable(pad.yield_mpa), case.kind),
            )
            yield "support_stress", Item(stress, allowed, *at, values | {"P_h": P_h} | _root(pad))


def _stoppers(ledger: Ledger, site: Site, response: Response) -> None:
    given, table, keys = site.given, site.given.stoppers, ("stopper_pressure", "stopper_stress")
    type_2 = given.ship.edition.ship_type == 2
    if table is None or site.cover.mirrors:
        if table or given.carries_cargo or not given.cargo_is_known or type_2:
            for key in keys:
                ledger.skip(key, "Model the whole cover." if table else "Give a [stoppers] table.")
        return
    found = [pair for load in stopper_loads(site, response) for pair in _stopper_items(site, table, load)]
    sizes = [] if table.section_mm2 else ["section_mm2"]
    if type_2 and not table.weld_throat_mm2:
        sizes.append("weld_throat_mm2")
    for key in keys:
        ledger.add(key, (item for name, item in found if name == key))
        reasons = [NO_HEIGHT] if given.cover.above_load_line_m is None and given.cover.exposed else []
        if sizes and key == "stopper_stress":
            reasons.append(f"Give {' and '.join(sizes)} under [stoppers].")
        if reasons:
            ledger.skip(key, " ".join(reasons))


def _stopper_items(site: Site, table: Stoppers, load: StopperLoad) -> Iterator[tuple[str, Item]]:
    F, where = load.force / getattr(table, load.direction), f"stoppers {load.direction}"
    d, A = closing.bearing_factor(site.given.ship.L), table.area_mm2
    limit = closing.bearing_limit(d, table.material, stopper=True)
    yield "stopper_pressure", Item(1000 * F / A, limit, where, load.cause, (), {"F": F, "A": A, "d": d})
    allowed = allowable_stress(site.usable(table.yield_mpa), load.kind)
    for area, what in ((table.section_mm2, where), (table.weld_throat_mm2, f"welds of the {where}")):
        if area:
            stress = closing.block_stress(0, F, area, table.lever_mm, table.modulus_cm3)
            values = {"F": F, **_root(table), "A": area}
            yield "stopper_stress", Item(stress, allowed, what, load.cause, (), values)
