"""Buckling of plate panels to UR S35, with the models of UR S21 Rev.6, 3.6.3."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats, Ints
from ..checks import Item
from ..ledger import Ledger
from ..measured import MeasuredCover
from ..members import Opening, Outstand, Panel, Role, Stiffener
from ..plate_buckling import Plate, edge_stiffener_factor, plate_buckling, u_profile_factors
from ..reference_stress import ReferenceStresses, reference_stresses, web_shear
from ..response import Response
from ..scantlings import allowable_buckling

WHOLE_EDGE = 0.9  # a stiffener restrains a panel if it lies along this share of its long edge
_WEBS = (Role.WEB, Role.SKIRT)


@dataclass(frozen=True)
class LoadedPlate:
    """A panel as UR S35 takes it."""

    plate: Plate
    stresses: ReferenceStresses


def loaded_plates(cover: MeasuredCover, response: Response) -> list[LoadedPlate]:
    pairs = zip(cover.panels, plate_models(cover), strict=True)
    return [LoadedPlate(plate, _reference(cover, response, panel)) for panel, plate in pairs]


def check_buckling(
    ledger: Ledger, cover: MeasuredCover, response: Response, plates: list[LoadedPlate]
) -> None:
    found = [
        (panel, plate_item(response, each.plate, _loads(each.stresses), panel.where, cover.ids_of(panel)))
        for panel, each in zip(cover.panels, plates, strict=True)
        if not isinstance(panel, Outstand)
    ]
    ledger.members("plate_buckling", found)
    beside = []
    for opening in cover.openings:
        panels = {index: cover.panels[index] for index in opening.boxes}
        items = [
            (panel, item)
            for index, panel in panels.items()
            for item in _beside_opening(cover, response, opening, panel, opening.boxes[index])
        ]
        # Where stiffeners frame it, or leave only panels that end at it, those are checked as they are.
        if not items and all(panel.free_edge for panel in panels.values()):
            ledger.waive("opening_buckling", opening)
        for panel, item in items:
            ledger.note("opening_buckling", panel, item)
            beside.append((opening, item))
    ledger.members("opening_buckling", beside)


def plate_models(cover: MeasuredCover) -> list[Plate]:
    """Regular stiffened plating is SP-A. All else is UP-B, which has the lesser capacity."""
    edging: dict[int, list[Stiffener]] = {}
    for stiffener in cover.stiffeners:
        for index in stiffener.panels:
            if cover.panels[index].runs_along(stiffener.direction):
                edging.setdefault(index, []).append(stiffener)
    holes = np.zeros((len(cover.panels), 2))
    for opening in cover.openings:
        if len(opening.boxes) == 1:  # the panel is then taken as plated over
            ((index, box),) = opening.boxes.items()
            holes[index] = np.maximum(holes[index], np.ptp(box, axis=0))
    plates = []
    for index, (panel, (d_a, d_b)) in enumerate(zip(cover.panels, holes.tolist(), strict=True)):
        plate = Plate(
            panel.a, panel.b, panel.thickness, panel.yield_mpa, "B", 1, 1, panel.free_edge, (d_a, d_b)
        )
        if panel.regular and not panel.free_edge and index in edging:
            factors = [_restraint(cover, index, each) for each in edging[index]]
            F_long, F_tran = np.min(factors, axis=0).tolist()
            plate = replace(plate, method="A", F_long=F_long, F_tran=F_tran)
        plates.append(plate)
    return plates


def _restraint(cover: MeasuredCover, index: int, stiffener: Stiffener) -> tuple[float, float]:
    """F_long and F_tran that a stiffener gives the panel beside it. Only F_long needs fixed ends."""
    panel, profile = cover.panels[index], stiffener.profile
    if profile is None or stiffener.panels[index] < WHOLE_EDGE * panel.a:
        return 1.0, 1.0
    if stiffener.inside is None:
        F_long, F_tran = edge_stiffener_factor(profile, panel.thickness), 1.0
    else:
        widths = {i: cover.panels[i].side_across(stiffener.direction) for i in stiffener.panels}
        b_1 = widths[stiffener.inside[0]]
        b_2 = max((width for i, width in widths.items() if i not in stiffener.inside), default=b_1)
        F_long, F_tran = u_profile_factors(
            b_1, b_2, profile, panel.thickness, inside=index in stiffener.inside
        )
    return F_long if stiffener.fixed_ends == 2 else 1.0, F_tran


def _reference(cover: MeasuredCover, response: Response, panel: Panel) -> ReferenceStresses:
    stress, area = -response.in_axes(panel.shells, panel.axes), cover.shells.area[panel.shells]
    x = (cover.shells.centre[panel.shells] - panel.centre) @ panel.axes[0] + panel.a / 2
    found = reference_stresses(panel.a, panel.b, x, area, stress, regular=panel.regular)
    if panel.role in _WEBS:
        return replace(found, tau=web_shear(panel.a, panel.b, x, area, stress[:, :, 2]))
    return found


def _loads(stresses: ReferenceStresses) -> Floats:
    return np.column_stack([stresses.sigma_x, stresses.sigma_y, stresses.tau, stresses.psi_y])


def plate_item(response: Response, plate: Plate, loads: Floats, where: str, ids: tuple[int, ...]) -> Item:
    """The worst load case. `loads` holds σ_x, σ_y, τ and ψ_y of each."""
    results = [plate_buckling(plate, *load) for load in loads.tolist()]
    allowed = [allowable_buckling(case.kind) for case in response.cases]
    worst = int(np.argmax([result.eta / limit for result, limit in zip(results, allowed, strict=True)]))
    result = results[worst]
    values = {
        **{"a": plate.a, "b": plate.b, "t": plate.t, "σ_F": plate.sigma_F},
        **{"F_long": plate.F_long, "F_tran": plate.F_tran},
        **dict(zip(("σ_x", "σ_y", "τ", "ψ_y"), loads[worst].tolist(), strict=True)),
        **{"C_x": result.C_x, "C_y": result.C_y, "C_τ": result.C_tau, "e": result.e, "B": result.B},
    }
    where = f"{where}, method {plate.method}"
    return Item(result.eta, allowed[worst], where, response.cases[worst].name, ids, values)


def mean_stress(cover: MeasuredCover, response: Response, shells: Ints, axes: Floats) -> Floats:
    """(cases, 3), by area, with compression positive."""
    return -np.average(response.in_axes(shells, axes), axis=1, weights=cover.shells.area[shells])


def _beside_opening(
    cover: MeasuredCover, response: Response, opening: Opening, panel: Panel, box: Floats
) -> Iterator[Item]:
    """The strips on either side of an opening, as plates with a free edge (Sec 5, 2.4, Table 6 a)."""
    # The strips of a web run along the girder, even where the panel is higher than it is long.
    k = int(panel.role in _WEBS and abs(panel.axes[0, 2]) > abs(panel.axes[1, 2]))
    axes, half = panel.axes[[k, 1 - k]], (panel.b, panel.a)[k] / 2
    u, v = axes @ (cover.shells.centre[panel.shells] - panel.centre).T
    (u_0, v_0), (u_1, v_1) = box[:, [k, 1 - k]].tolist()
    outside = np.maximum(np.abs(u - (u_0 + u_1) / 2) - (u_1 - u_0) / 2, 0)
    for low, high in ((-half, min(v_0, half)), (max(v_1, -half), half)):
        if not (level := (v > low) & (v < high)).any():
            continue
        shells = panel.shells[level & (outside <= outside[level].min())]
        sigma, _, tau = mean_stress(cover, response, shells, axes).T
        length, height, none = u_1 - u_0, high - low, np.zeros(len(sigma))
        steel = (panel.thickness, panel.yield_mpa)
        if length >= height:
            plate, loads = Plate(length, height, *steel, "B", free_edge="long"), [sigma, none]
        else:
            plate, loads = Plate(height, length, *steel, "B", free_edge="short"), [none, sigma]
        stresses = np.column_stack([*loads, np.abs(tau), none + 1])
        yield plate_item(
            response, plate, stresses, f"{opening.where}, in panel {panel.id}", cover.ids(shells)
        )
