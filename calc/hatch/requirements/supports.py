"""Pads and anti-lifting devices (UR S21 Rev.6, 6.1.5 and 6.2.2)."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats
from ...messages import Notice
from .. import closing
from ..checks import Item, worst_of
from ..ledger import Ledger
from ..measured import MeasuredCover
from ..particulars import Fitting, Pads
from ..response import Response
from ..scantlings import allowable_stress
from ..site import Site

RESTRAINT_SHARE = 0.05  # of the weather load; horizontal reactions beyond it are arch or clamping action
PULL_SHARE = 0.01  # of a case's load; a pull below it changes no stress by more than the mesh does
_NO_REACTIONS = "The result file holds no reactions at the supports. Ask for SPCFORCES = ALL."


def check_supports(ledger: Ledger, site: Site, response: Response) -> None:
    if response.supports is None:
        ledger.leave("support_uplift", _NO_REACTIONS, site.cover.supports)
    else:
        found = [(site.cover.supports[i], item) for i, item in _pulls(site.cover, response)]
        ledger.members("support_uplift", found)
    _anti_lifting(ledger, site, response)
    _pads(ledger, site, response)


def support_notices(cover: MeasuredCover, response: Response) -> Iterator[Notice]:
    """Supports that do more than pads can, and so flatter the cover; and those that it lifts from."""
    if (forces := response.supports) is None:
        return
    if (share := forces.restraint / response.load_kN[0]) > RESTRAINT_SHARE:
        text = (
            f"Under the weather load the supports push sideways or clamp, with {share:.0%} of the load. That "
            "lowers stress and deflection, and pads cannot do it. Fix each pad vertically at one place, and "
            "hold the cover in plan at two stoppers."
        )
        yield Notice("supports-restrain", text, severity="high")
    if (pull := worst_of(item for _, item in _pulls(cover, response))).fails:
        cure = "The cover would tip if the pad let go. Move the load or add a pad."
        if response.provenance:
            cure = "Remove that support in this subcase and solve again, or let holdcheck solve the model."
        text = f"In the case {pull.case!r}, {pull.where} holds the cover down with {pull.demand:.0f} kN."
        yield Notice("supports-pull", f"{text} A pad cannot do that. {cure}", severity="high")
    if len(lifted := np.argwhere(forces.lifted)):
        case, first = response.cases[lifted[0, 0]], cover.supports[lifted[0, 1]]
        text = (
            f"The cover lifts, wholly or in part, from {len(set(lifted[:, 1]))} of its supports; first from "
            f"{first.where} in the case {case.name!r}. Pads carry no tension, so it is solved without them there."
        )
        yield Notice("pads-lift", text)


def _pulls(cover: MeasuredCover, response: Response) -> Iterator[tuple[int, Item]]:
    """By support, in each case in which nothing holds the cover down."""
    assert response.supports is not None
    for case, load, uplift in zip(
        response.cases, response.load_kN.tolist(), response.supports.uplift, strict=True
    ):
        if not case.is_lashed:
            for i, (support, pull) in enumerate(zip(cover.supports, uplift.tolist(), strict=True)):
                yield i, Item(pull, PULL_SHARE * load, support.where, case.name)


def _root_stress(fitting: Fitting, axial: float, shear: float) -> float:
    return closing.block_stress(axial, shear, fitting.section_mm2 or 0, fitting.lever_mm, fitting.modulus_cm3)


def root_values(fitting: Fitting) -> dict[str, float]:
    """The fitting's root, for the working."""
    bent = {"lever": fitting.lever_mm, "Z": fitting.modulus_cm3 or 0.0} if fitting.lever_mm else {}
    return {"A": fitting.section_mm2 or 0.0, **bent}


def _anti_lifting(ledger: Ledger, site: Site, response: Response) -> None:
    table, key = site.given.anti_lifting, "anti_lifting"
    lashed = [i for i, case in enumerate(response.cases) if case.is_lashed]
    if not lashed:
        return
    if response.supports is None:
        ledger.leave(key, _NO_REACTIONS, site.cover.supports)
        return
    uplift = response.supports.uplift[lashed]
    if table is None or table.section_mm2 is None:
        ledger.leave(
            key,
            f"Give section_mm2 under [anti_lifting]. The uplift is {uplift.max():.0f} kN.",
            site.cover.supports,
        )
        return
    k_l, found = closing.material_factor(table.yield_mpa, table.tensile_mpa), []
    for support, by_case in zip(site.cover.supports, uplift.T, strict=True):
        F, case = float(by_case.max()), response.cases[lashed[int(by_case.argmax())]]
        stress = _root_stress(table, 0, F) if table.lever_mm else _root_stress(table, F, 0)
        allowed, values = closing.anti_lifting_stress(k_l), {"F": F, **root_values(table), "k_l": k_l}
        found.append((support, Item(stress, allowed, support.where, case.name, values=values)))
    ledger.members(key, found)


def _pads(ledger: Ledger, site: Site, response: Response) -> None:
    table, forces, keys = site.given.pads, response.supports, ("support_pressure", "support_stress")
    if table is None or forces is None:
        for key in keys:
            ledger.leave(key, _NO_REACTIONS if table else "Give a [pads] table.", site.cover.supports)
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
            ledger.leave(key, "Give section_mm2 under [pads].", site.cover.supports)
            continue
        ledger.members(key, ((support, item) for name, support, item in found if name == key))
        if lines:
            ledger.leave(key, f"The {lines[0].where} is a line. Support the cover at its pads alone.", lines)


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
            yield "support_stress", Item(stress, allowed, *at, values | {"P_h": P_h} | root_values(pad))
