"""Securing devices, edge girders and stoppers (UR S21 Rev.6, 6.1 and 6.2)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .. import closing, weather
from ..checks import Item
from ..edition import LoadKind
from ..ledger import Ledger
from ..members import place
from ..particulars import Stoppers
from ..response import Response
from ..scantlings import allowable_stress
from ..site import Site
from .plating import NO_HEIGHT
from .supports import root_values


@dataclass(frozen=True)
class StopperLoad:
    """A force in kN on all the stoppers of one direction."""

    direction: str
    cause: str
    force: float
    kind: LoadKind


def check_closing(ledger: Ledger, site: Site, response: Response) -> None:
    _securing(ledger, site)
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
        if table.above_load_line_m is not None and (exposed := [s for s in sides if s in site.exposed]):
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
    edges = [girder for girder in cover.girders if girder.at_edge]
    if cover.bare_edges:
        text = f"The edge of the top plating has no girder at {place(cover.bare_edges[0])}."
        ledger.skip("edge_girder_inertia", f'{text} Model it, or mark it as "primary" under [[model.part]].')
    if table is None:
        text = "Give a [securing] table."
        ledger.skip("securing_area", text)
        if large:
            ledger.skip("securing_diameter", text)
        ledger.leave("edge_girder_inertia", text, edges)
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
    needed, values = closing.edge_girder_inertia(q, S), {"q": q, "S": S}
    found = ((g, Item(needed, g.inertia / 1e4, g.where, None, cover.ids_of(g), values)) for g in edges)
    ledger.members("edge_girder_inertia", found)


def _stoppers(ledger: Ledger, site: Site, response: Response) -> None:
    given, table, keys = site.given, site.given.stoppers, ("stopper_pressure", "stopper_stress")
    type_2 = given.ship.edition.ship_type == 2
    if table is None:
        if given.carries_cargo or not given.cargo_is_known or type_2:
            for key in keys:
                ledger.skip(key, "Give a [stoppers] table.")
        return
    found = [pair for load in stopper_loads(site, response) for pair in _stopper_items(site, table, load)]
    sizes = [] if table.section_mm2 else ["section_mm2"]
    if type_2 and not table.weld_throat_mm2:
        sizes.append("weld_throat_mm2")
    for key in keys:
        ledger.add(key, (item for name, item in found if name == key))
        reasons = [NO_HEIGHT] if given.cover.above_load_line_m is None and site.exposed else []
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
            values = {"F": F, **root_values(table), "A": area}
            yield "stopper_stress", Item(stress, allowed, what, load.cause, (), values)
