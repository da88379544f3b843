"""Securing devices, anti-lifting devices, supports and stoppers (UR S21 Rev.6, 6.1 and 6.2)."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....calc.hatch import closing, weather
from ....calc.hatch.checks import Item, worst_of
from ....calc.hatch.edition import LoadKind
from ....calc.hatch.scantlings import allowable_stress
from ....extractor.hatch.cover_mesh import place
from ....extractor.model import Floats
from ...inputs.hatch.cover_file import Fitting, Pads
from ..response import Response
from ..site import Site
from .ledger import Ledger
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
    cover, table = site.cover, site.file.cover
    mass = (table.mass_t or cover.mass_t) + max(case.cargo_t for case in response.cases)
    length, breadth, depth = np.ptp(cover.mesh.corners.reshape(-1, 3), axis=0).tolist()
    faces = {"lengthwise": (breadth, ("front", "aft")), "athwartships": (length, ("port", "starboard"))}
    for (direction, (width, sides)), F_h in zip(faces.items(), closing.mass_forces(mass), strict=True):
        yield StopperLoad(direction, f"mass force of {mass:.1f} t", F_h, "dynamic")
        area = width * depth / 1e6
        if table.above_load_line_m is not None and (exposed := [s for s in sides if s in table.exposed]):
            p = max(site.p_A(side, table.above_load_line_m + depth / 2000) for side in exposed)
            yield StopperLoad(direction, f"p_A = {p:.1f} kN/m² on {area:.2f} m²", p * area, "dynamic")
        if site.file.ship.edition.ship_type == 2:
            p = weather.type_2_stopper_pressure(
                exposed_front=direction == "lengthwise" and site.exposed_front
            )
            yield StopperLoad(direction, f"Type-2: {p:g} kN/m² on {area:.2f} m²", p * area, "weather")


def _securing(ledger: Ledger, site: Site) -> None:
    cover, table = site.cover, site.file.securing
    large = cover.roles.plan.area / 1e6 > closing.LEAST_ROD_HATCH_AREA_M2
    if table is None:
        for key in ("securing_area", *["securing_diameter"] * large, "edge_girder_inertia"):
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


def _spots(site: Site) -> tuple[list[str], list[bool]]:
    """Each support's place, and whether it is a line."""
    points = [site.cover.mesh.nodes[spot] for spot in site.cover.supports.spots]
    names = [f"support {number} at {place(each.mean(axis=0))}" for number, each in enumerate(points, 1)]
    return names, site.cover.supports.are_lines(site.cover.mesh.nodes)


def _root_stress(fitting: Fitting, axial: float, shear: float) -> float:
    return closing.block_stress(axial, shear, fitting.section_mm2 or 0, fitting.lever_mm, fitting.modulus_cm3)


def _root(fitting: Fitting) -> dict[str, float]:
    """The fitting's root, for the working."""
    bent = {"lever": fitting.lever_mm, "Z": fitting.modulus_cm3 or 0.0} if fitting.lever_mm else {}
    return {"A": fitting.section_mm2 or 0.0, **bent}


def _anti_lifting(ledger: Ledger, site: Site, response: Response) -> None:
    table, reactions = site.file.anti_lifting, response.solution.reactions
    lashed = [i for i, case in enumerate(response.cases) if case.source == "containers"]
    if not lashed:
        return
    if reactions is None or response.support_forces is None:
        ledger.skip("anti_lifting", _NO_REACTIONS)
        return
    names, lines = _spots(site)
    # Along a line, what presses at one end does not relieve what lifts at the other.
    pulls = (-reactions[lashed][:, spot, 2] / 1000 for spot in site.cover.supports.spots)
    uplift = np.stack(
        [(p.clip(0) if line else p).sum(axis=1) for p, line in zip(pulls, lines, strict=True)]
    ).clip(0)
    if table is None or table.section_mm2 is None:
        ledger.skip(
            "anti_lifting", f"Give section_mm2 under [anti_lifting]. The uplift is {uplift.max():.0f} kN."
        )
        return
    k_l, items = closing.material_factor(table.yield_mpa, table.tensile_mpa), []
    for name, by_case in zip(names, uplift, strict=True):
        F, case = float(by_case.max()), response.cases[lashed[int(by_case.argmax())]]
        stress = _root_stress(table, 0, F) if table.lever_mm else _root_stress(table, F, 0)
        items.append(
            Item(
                stress,
                closing.anti_lifting_stress(k_l),
                name,
                case.name,
                values={"F": F, **_root(table), "k_l": k_l},
            )
        )
    ledger.add("anti_lifting", items)


def _pads(ledger: Ledger, site: Site, response: Response) -> None:
    table, forces, keys = site.file.pads, response.support_forces, ("support_pressure", "support_stress")
    if table is None or forces is None:
        for key in keys:
            ledger.skip(key, _NO_REACTIONS if table else "Give a [pads] table.")
        return
    names, lines = _spots(site)
    pads = [
        list(_pad_items(site, response, table, name, forces[:, i]))
        for i, name in enumerate(names)
        if not lines[i]
    ]
    for key in keys:
        if key == "support_stress" and table.section_mm2 is None:
            ledger.skip(key, "Give section_mm2 under [pads].")
            continue
        ledger.add(key, (worst_of(item for name, item in pad if name == key) for pad in pads))
        if any(lines):
            ledger.skip(
                key, f"The {names[lines.index(True)]} is a line. Support the cover at its pads alone."
            )


def _pad_items(
    site: Site, response: Response, pad: Pads, where: str, forces: Floats
) -> Iterator[tuple[str, Item]]:
    for case, P_v in zip(response.cases, forces.clip(0).tolist(), strict=True):
        d = closing.bearing_factor(site.file.ship.L, partial_loading=case.partial)
        limit, values = closing.bearing_limit(d, pad.material, sliding=pad.sliding), {"P_v": P_v, "d": d}
        yield (
            "support_pressure",
            Item(1000 * P_v / pad.area_mm2, limit, where, case.name, (), {**values, "A": pad.area_mm2}),
        )
        if pad.section_mm2:
            P_h, allowed = (
                closing.friction_force(P_v, d, pad.friction),
                allowable_stress(site.usable(pad.yield_mpa), case.kind),
            )
            yield (
                "support_stress",
                Item(
                    _root_stress(pad, P_v, P_h),
                    allowed,
                    where,
                    case.name,
                    (),
                    {**values, "P_h": P_h, **_root(pad)},
                ),
            )


def _stoppers(ledger: Ledger, site: Site, response: Response) -> None:
    file, table, keys = site.file, site.file.stoppers, ("stopper_pressure", "stopper_stress")
    if table is None or site.cover.supports.mirrors:
        if table or file.carries_cargo or not file.cargo_is_known or file.ship.edition.ship_type == 2:
            for key in keys:
                ledger.skip(key, "Model the whole cover." if table else "Give a [stoppers] table.")
        return
    d, pressures, stresses = closing.bearing_factor(file.ship.L), [], []
    for load in stopper_loads(site, response):
        F, where = load.force / getattr(table, load.direction), f"stoppers {load.direction}"
        limit, allowed = (
            closing.bearing_limit(d, table.material, stopper=True),
            allowable_stress(site.usable(table.yield_mpa), load.kind),
        )
        pressures.append(
            Item(
                1000 * F / table.area_mm2, limit, where, load.cause, (), {"F": F, "A": table.area_mm2, "d": d}
            )
        )
        root = {"F": F, **_root(table)}
        if table.section_mm2:
            stresses.append(Item(_root_stress(table, 0, F), allowed, where, load.cause, (), root))
        if table.weld_throat_mm2:
            throat = closing.block_stress(0, F, table.weld_throat_mm2, table.lever_mm, table.modulus_cm3)
            stresses.append(
                Item(
                    throat,
                    allowed,
                    f"welds of the {where}",
                    load.cause,
                    (),
                    root | {"A": table.weld_throat_mm2},
                )
            )
    lacking = [NO_HEIGHT] * (file.cover.above_load_line_m is None and bool(file.cover.exposed))
    needs_weld = file.ship.edition.ship_type == 2 and not table.weld_throat_mm2
    sizes = ["section_mm2"] * (not table.section_mm2) + ["weld_throat_mm2"] * needs_weld
    more = [f"Give {' and '.join(sizes)} under [stoppers]."] * bool(sizes)
    for key, items, reasons in zip(keys, (pressures, stresses), (lacking, lacking + more), strict=True):
        ledger.add(key, items)
        if reasons:
            ledger.skip(key, " ".join(reasons))
