"""Buckling of plate panels and stiffeners to UR S35, with the models of UR S21 Rev.6, 3.6.3."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...arrays import Floats
from ..checks import Item, worst_of
from ..ledger import Ledger
from ..measured import MeasuredCover
from ..members import Panel, Role, Stiffener
from ..plate_buckling import Plate, edge_stiffener_factor, plate_buckling, u_profile_factors
from ..profile import Profile
from ..reference_stress import ReferenceStresses, reference_stresses, web_shear
from ..response import Response
from ..scantlings import allowable_buckling
from ..stiffener_buckling import StiffenedPanel, stiffener_buckling
from .stiffeners import unknown_profiles

_WEBS = (Role.WEB, Role.SKIRT)


def check_buckling(ledger: Ledger, cover: MeasuredCover, response: Response) -> None:
    plates = plate_models(cover)
    stresses = [_reference(cover, response, panel) for panel in cover.panels]
    ledger.members(
        "plate_buckling",
        [
            (panel, _plate_item(cover, response, panel, plates[i], stresses[i]))
            for i, panel in enumerate(cover.panels)
        ],
    )
    beside = [(panel, item) for panel in cover.panels for item in _beside_openings(cover, response, panel)]
    ledger.members("opening_buckling", beside)

    overall, own = {}, {}
    for stiffener in cover.stiffeners:
        if stiffener.profile and (
            pairs := list(_stiffener_items(cover, response, stiffener, plates, stresses))
        ):
            overall[stiffener], own[stiffener] = (worst_of(items) for items in zip(*pairs, strict=True))
    unknown = [stiffener for stiffener in cover.stiffeners if stiffener.profile is None]
    reasons = [unknown_profiles(cover, unknown)] if unknown else []
    on_webs, more = _on_webs(cover, response, plates, stresses)
    for k, (key, items) in enumerate((("panel_buckling", overall), ("stiffener_buckling", own))):
        ledger.members(key, items.items(), others=[pair[k] for pair in on_webs])
        if reasons or more:
            ledger.skip(key, " ".join(reasons + more[:1]))


def _on_webs(
    cover: MeasuredCover, response: Response, plates: list[Plate], stresses: list[ReferenceStresses]
) -> tuple[list[tuple[Item, Item]], list[str]]:
    """The webs of a double skin are SP-B, with sniped stiffeners. Also says what is lacking."""
    pairs, lacking = [], []
    for index, bars in cover.web_stiffeners.items():
        panel, plate, found = cover.panels[index], plates[index], stresses[index]
        for bar in bars if cover.double_skin else ():
            if bar.profile is None:
                text = f"The shape of web stiffener {bar.element_ids[0]} is not known."
                lacking.append(f"{text} Give its group under [[model.stiffener]].")
                continue
            model = StiffenedPanel(plate, bar.profile, panel.a, bar.yield_mpa, fixed_ends=0, sniped=True)
            place = (f"stiffener of {panel.where}, {bar.profile}", bar.element_ids)
            overall, own = zip(
                *_stiffened_items(response, model, panel, _along_a(found), *place), strict=True
            )
            pairs.append((worst_of(overall), worst_of(own)))
    return pairs, lacking


def plate_models(cover: MeasuredCover) -> list[Plate]:
    """Regular stiffened plating is SP-A. All else is UP-B, which has the lesser capacity."""
    edging: dict[int, list[Stiffener]] = {}
    for stiffener in cover.stiffeners:
        for index in stiffener.panels:
            if cover.panels[index].runs_along(stiffener.direction):
                edging.setdefault(index, []).append(stiffener)
    plates = []
    for index, panel in enumerate(cover.panels):
        sizes = panel.openings[:, 2:] - panel.openings[:, :2]
        d_a, d_b = sizes.max(axis=0, initial=0).tolist()
        plate = Plate(
            panel.a, panel.b, panel.thickness, panel.yield_mpa, "B", 1, 1, panel.free_edge, (d_a, d_b)
        )
        if panel.regular and not panel.free_edge and index in edging:
            F_long, F_tran = np.min(
                [_restraint(cover, index, each) for each in edging[index]], axis=0
            ).tolist()
            plate = replace(plate, method="A", F_long=F_long, F_tran=F_tran)
        plates.append(plate)
    return plates


def _restraint(cover: MeasuredCover, index: int, stiffener: Stiffener) -> tuple[float, float]:
    """F_long and F_tran that a stiffener gives the panel beside it."""
    panel, profile = cover.panels[index], stiffener.profile
    if profile is None or stiffener.fixed_ends < 2 or stiffener.panels[index] < 0.9 * panel.a:
        return 1.0, 1.0
    if stiffener.inside is None:
        return edge_stiffener_factor(profile, panel.thickness), 1.0
    b_1 = cover.panels[stiffener.inside].b
    b_2 = max((cover.panels[i].b for i in stiffener.panels if i != stiffener.inside), default=b_1)
    return u_profile_factors(b_1, b_2, profile, panel.thickness, inside=index == stiffener.inside)


def _reference(cover: MeasuredCover, response: Response, panel: Panel) -> ReferenceStresses:
    elements, stress = cover.shells, -response.in_axes(panel.shells, panel.axes)
    x, area = (
        (elements.centre[panel.shells] - panel.centre) @ panel.axes[0] + panel.a / 2,
        elements.area[panel.shells],
    )
    found = reference_stresses(panel.a, panel.b, x, area, stress, regular=panel.regular)
    if panel.role in _WEBS:
        return replace(found, tau=web_shear(panel.a, panel.b, x, area, stress[:, :, 2]))
    return found


def _plate_item(
    cover: MeasuredCover, response: Response, panel: Panel, plate: Plate, stresses: ReferenceStresses
) -> Item:
    loads = np.column_stack([stresses.sigma_x, stresses.sigma_y, stresses.tau, stresses.psi_y]).tolist()
    results = [plate_buckling(plate, *load) for load in loads]
    allowed = [allowable_buckling(case.kind) for case in response.cases]
    worst = int(np.argmax([result.eta / limit for result, limit in zip(results, allowed, strict=True)]))
    result = results[worst]
    values = {
        **{"a": plate.a, "b": plate.b, "t": plate.t, "σ_F": plate.sigma_F, "F_long": plate.F_long},
        **dict(zip(("σ_x", "σ_y", "τ", "ψ_y"), loads[worst], strict=True)),
        **{"C_x": result.C_x, "C_y": result.C_y, "C_τ": result.C_tau, "e": result.e, "B": result.B},
    }
    where, ids = f"{panel.where}, method {plate.method}", cover.ids(panel.shells)
    return Item(result.eta, allowed[worst], where, response.cases[worst].name, ids, values)


def _beside_openings(cover: MeasuredCover, response: Response, panel: Panel) -> Iterator[Item]:
    """The strips on either side of each opening, as plates with a free edge (Sec 5, 2.4, Table 6 a)."""
    if not len(panel.openings):
        return
    elements = cover.shells
    # The strips of a web run along the girder, even where the panel is higher than it is long.
    k = int(panel.role in _WEBS and abs(panel.axes[0, 2]) > abs(panel.axes[1, 2]))
    axes, half = panel.axes[[k, 1 - k]], (panel.b, panel.a)[k] / 2
    u, v = axes @ (elements.centre[panel.shells] - panel.centre).T
    for u_0, v_0, u_1, v_1 in panel.openings[:, [k, 1 - k, 2 + k, 3 - k]].tolist():
        for low, high in ((-half, v_0), (v_1, half)):
            level = (v > low) & (v < high)
            if not level.any():
                continue
            outside = np.maximum(np.abs(u - (u_0 + u_1) / 2) - (u_1 - u_0) / 2, 0)
            strip = replace(panel, shells=panel.shells[level & (outside <= outside[level].min())])
            mean = -np.average(
                response.in_axes(strip.shells, axes), axis=1, weights=elements.area[strip.shells]
            )
            yield _strip_item(cover, response, strip, u_1 - u_0, high - low, mean)


def _strip_item(
    cover: MeasuredCover, response: Response, strip: Panel, length: float, height: float, mean: Floats
) -> Item:
    sigma, tau, none = mean[:, 0], np.abs(mean[:, 2]), np.zeros(len(mean))
    if length >= height:
        plate = Plate(length, height, strip.thickness, strip.yield_mpa, "B", free_edge="long")
        return _plate_item(
            cover, response, strip, plate, ReferenceStresses(sigma, sigma, none, none + 1, tau)
        )
    plate = Plate(height, length, strip.thickness, strip.yield_mpa, "B", free_edge="short")
    return _plate_item(cover, response, strip, plate, ReferenceStresses(none, none, sigma, none + 1, tau))


def _stiffener_items(
    cover: MeasuredCover,
    response: Response,
    stiffener: Stiffener,
    plates: list[Plate],
    stresses: list[ReferenceStresses],
) -> Iterator[tuple[Item, Item]]:
    """Overall and stiffener buckling, with each panel whose long edge it lies on (Sec 4, 2.6.3)."""
    profile = stiffener.profile
    assert profile is not None
    where, ids = f"{stiffener.where}, {profile}", cover.ids(stiffener.shells, stiffener.beams)
    for index in stiffener.panels:
        panel, found = cover.panels[index], stresses[index]
        if not panel.runs_along(stiffener.direction):
            continue
        loads = _along_a(found)
        if abs(panel.axes[0] @ stiffener.direction) < 0.7:  # a square panel, whose a runs across
            loads = np.column_stack([found.sigma_y, found.sigma_x, found.tau, np.ones(len(loads))])
        model = _stiffened_panel(stiffener, profile, index, plates)
        yield from _stiffened_items(response, model, panel, loads, where, ids)


def _along_a(found: ReferenceStresses) -> Floats:
    return np.column_stack([found.sigma_x_mean, found.sigma_y, found.tau, found.psi_y])


def _stiffened_items(
    response: Response, model: StiffenedPanel, panel: Panel, loads: Floats, where: str, ids: tuple[int, ...]
) -> Iterator[tuple[Item, Item]]:
    """`loads` holds σ_x, σ_y, τ and ψ_y for each case."""
    pressures = response.pressure[:, panel.shells[0]].tolist()
    for case, (x, y, tau, psi), p in zip(response.cases, loads.tolist(), pressures, strict=True):
        result = stiffener_buckling(model, x, y, tau, p, psi)
        values = {"l": model.span, "s": model.s, "t_p": model.plate.t, "σ_x": x, "σ_y": y, "τ": tau, "p": p}
        modes = {"σ_F": model.sigma_F, "η_SI": result.stiffener_induced, "η_PI": result.plate_induced}
        rest = (allowable_buckling(case.kind), where, case.name, ids)
        yield Item(result.overall, *rest, values), Item(result.stiffener, *rest, values | modes)


def _stiffened_panel(
    stiffener: Stiffener, profile: Profile, index: int, plates: list[Plate]
) -> StiffenedPanel:
    plate, neighbour = plates[index], None
    if stiffener.inside is not None:
        plate = plates[stiffener.inside]
        neighbour = next((plates[i] for i in stiffener.panels if i != stiffener.inside), plate)
    return StiffenedPanel(
        plate, profile, stiffener.span, stiffener.yield_mpa, stiffener.fixed_ends, stiffener.sniped, neighbour
    )
