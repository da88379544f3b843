"""Overall buckling of stiffened panels, and buckling of their stiffeners (UR S35 Sec 4, 2.6; Sec 5, 2.1, 2.3)."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...arrays import Floats
from ..checks import Item
from ..ledger import Ledger
from ..measured import MeasuredCover
from ..members import ALONG, Stiffener, WebStiffener
from ..plate_buckling import Plate
from ..response import Response
from ..scantlings import allowable_buckling
from ..stiffener_buckling import StiffenedPanel, stiffener_buckling
from .buckling import LoadedPlate
from .stiffeners import unknown_profiles

_KEYS = ("panel_buckling", "stiffener_buckling")


@dataclass(frozen=True)
class _Beside:
    """The plating on one side of a stiffener. `loads` holds σ_x along it, σ_y, τ and ψ_y of each case."""

    plate: Plate
    loads: Floats
    pressures: Floats


def check_stiffened_panels(
    ledger: Ledger, cover: MeasuredCover, response: Response, plates: list[LoadedPlate]
) -> None:
    found, unknown = [], []
    for stiffener in (*cover.stiffeners, *cover.web_stiffeners):
        sides = dict(_sides(cover, response, plates, stiffener))
        if not sides:  # it lies on short edges only (Sec 4, 2.2)
            for key in _KEYS:
                ledger.waive(key, stiffener)
        elif stiffener.profile is None:
            unknown.append(stiffener)
        else:
            found += [
                (stiffener, pair) for i in sides for pair in _items(cover, response, stiffener, sides, i)
            ]
    for k, key in enumerate(_KEYS):
        ledger.members(key, ((stiffener, pair[k]) for stiffener, pair in found))
        ledger.leave(key, unknown_profiles(cover, unknown), unknown)


def _sides(
    cover: MeasuredCover, response: Response, plates: list[LoadedPlate], stiffener: Stiffener | WebStiffener
) -> Iterator[tuple[int, _Beside]]:
    """By panel index. Carlings may cut the field beside a long stiffener into panels that lie across it."""
    for index in stiffener.panels:
        panel, plate, found = cover.panels[index], plates[index].plate, plates[index].stresses
        if not panel.runs_along(stiffener.direction):
            if stiffener.length <= panel.a:
                continue
            plate = replace(plate, a=stiffener.span, b=panel.a, F_long=1.0, F_tran=1.0, free_edge=None)
        if abs(panel.axes[0] @ stiffener.direction) > ALONG:
            loads = [found.sigma_x_mean, found.sigma_y, found.tau, found.psi_y]
        else:
            loads = [found.sigma_y, found.sigma_x, found.tau, np.ones_like(found.tau)]
        area = cover.shells.area[panel.shells]
        pressures = np.average(response.pressure[:, panel.shells], axis=1, weights=area)
        yield index, _Beside(plate, np.column_stack(loads), pressures)


def _model(stiffener: Stiffener | WebStiffener, sides: dict[int, _Beside], index: int) -> StiffenedPanel:
    assert stiffener.profile is not None
    plate, profile = sides[index].plate, stiffener.profile.effective(stiffener.yield_mpa)
    if isinstance(stiffener, WebStiffener):  # a model does not show how its ends are welded
        return StiffenedPanel(plate, profile, stiffener.span, stiffener.yield_mpa, 0, sniped=True)
    model = StiffenedPanel(
        plate, profile, stiffener.span, stiffener.yield_mpa, stiffener.fixed_ends, stiffener.sniped
    )
    if stiffener.inside is None:
        return model
    inner = next((sides[i].plate for i in (index, *sides) if i in stiffener.inside), plate)
    outer = next((sides[i].plate for i in (index, *sides) if i not in stiffener.inside), plate)
    return replace(model, plate=inner, u_neighbour=outer)


def _items(
    cover: MeasuredCover,
    response: Response,
    stiffener: Stiffener | WebStiffener,
    sides: dict[int, _Beside],
    index: int,
) -> Iterator[tuple[Item, Item]]:
    """The overall and the stiffener's own utilisation in each case, with the panel on one side."""
    model, side = _model(stiffener, sides, index), sides[index]
    where, ids = f"{stiffener.where}, {model.profile}", cover.ids_of(stiffener)
    for case, (x, y, tau, psi), p in zip(
        response.cases, side.loads.tolist(), side.pressures.tolist(), strict=True
    ):
        result = stiffener_buckling(model, x, y, tau, p, psi)
        values = {"l": model.span, "s": model.s, "t_p": model.plate.t, "σ_x": x, "σ_y": y, "τ": tau, "p": p}
        whole = {name: value for name, value in result.working.items() if name in ("b_eff", "I", "γ_GEB")}
        modes = {"σ_F": model.sigma_F, "η_SI": result.stiffener_induced, "η_PI": result.plate_induced}
        rest = (allowable_buckling(case.kind), where, case.name, ids)
        yield (
            Item(result.overall, *rest, values | whole),
            Item(result.stiffener, *rest, values | result.working | modes),
        )
