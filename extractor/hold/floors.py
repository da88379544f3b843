"""Which transverse webs are floors, and what each measures."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...calc.hold.measured import Floor
from ...calc.messages import HoldcheckError
from ..geometry.arrays import covered
from ..geometry.tolerances import MERGED, SAME_FRAME
from .choices import describe
from .ends import as_built, counted_end
from .knuckles import SIDES
from .layout import PAST_M, SHORTEST_PIECE_M, Layout
from .options import EndSettings
from .structure import Member
from .webs.cuts import Bay
from .webs.web import Web

# A web at the hopper girder that is shorter than this is a bracket, however narrow the outer bay.
_SHORTEST_FLOOR_M = 2.5
# The girders of a duct keel stand within this share of the half breadth, and within this of the centreline.
_DUCT_KEEL_SHARE, _DUCT_KEEL_M = 0.4, 2.5
# A web that fills these shares of the half breadth and of the outer bay was meant to be a floor.
_NEARLY_A_FLOOR, _NEARLY_A_BAY = 0.65, 0.3
# A floor plated over less of its breadth than this lacks more than a duct keel takes.
_WHOLE_FLOOR = 0.7


@dataclass(frozen=True)
class _End:
    """One side of a transverse web. Distances run from the centreline towards that side."""

    knuckle: float
    support: float
    on_girder: bool
    settings: EndSettings
    bay: Bay | None
    reason: str = ""


def find_floors(layout: Layout, frame_at: Callable[[float], str | None]) -> tuple[list[Member], list[Floor]]:
    """Every transverse web of the hold, and the measurements of those that count."""
    near = layout.x_aft_m - SAME_FRAME, layout.x_fwd_m + SAME_FRAME
    webs = [web for web in layout.bottom.floors if near[0] <= web.offset(0) <= near[1]]
    judged = [(web, _ends(web, layout)) for web in webs]
    counted = [pair for pair in judged if any(end.bay for end in pair[1].values())]
    for one, other in zip(list(counted), counted[1:], strict=False):
        if other[0].offset(0) - one[0].offset(0) < SAME_FRAME:
            kept = layout.thinner_twin(one[0], other[0], 0.0)
            counted = [pair for pair in counted if pair[0] is not (other[0] if kept is one[0] else one[0])]

    members, floors = [], []
    for web, ends in judged:
        x = web.offset(0)
        reasons = "; ".join(dict.fromkeys(end.reason for end in ends.values() if end.reason))
        if any(web is other for other, _ in counted):
            name = frame_at(x) or f"F{len(floors) + 1}"
            member, floor = _measure(name, web, ends, layout)
            members.append(replace(member, reason=reasons))
            floors.append(floor)
        elif layout.is_inside(x):
            members.append(
                Member(describe(web), x, web, "not counted", reason=reasons or "a copy of its neighbour")
            )
        else:
            members.append(Member(describe(web), x, web, "support", reason="under the stool or bulkhead"))
    _warn_of_arrangement(layout, members, [ends for _, ends in counted])
    return members, floors


def _ends(web: Web, layout: Layout) -> dict[str, _End]:
    x, ends = web.offset(0), {}
    settings = {side: layout.choices.for_end(web, side, layout.number) for side in SIDES}
    forced = any(given.count for given in settings.values()) and layout.x_aft_m < x < layout.x_fwd_m
    for side, knuckle in layout.knuckles.at(x).items() if layout.is_inside(x) or forced else ():
        if np.isnan(knuckle):
            raise HoldcheckError(
                f"{layout.name}: no hopper or side rises from the inner bottom to {side} at x = {x:.2f} m, so "
                "B_DB cannot be measured. Give the half breadth between the hoppers under [[hold]]: knuckle_y_m."
            )
        at = web.offset(SIDES[side] * knuckle)
        girder = layout.hopper_girder(at, side, knuckle)
        end = _End(knuckle, girder[0] if girder else knuckle, girder is not None, settings[side], None)
        ends[side] = _judged(web, side, end, layout.next_girder(at, side, end.support), layout)
    return ends


def _judged(web: Web, side: str, end: _End, inner: float, layout: Layout) -> _End:
    sign, support, count = SIDES[side], end.support, end.settings.count
    if count is not None and not count:
        return replace(end, reason="left out in the ship file")
    bay = Bay("", sign * support, sign * inner, end.settings.s_mm, layout.gap_m)
    runs = np.sort(sign * web.runs, axis=1)
    # It must pass the first girder, unless that is so far inboard that it is the duct keel's.
    past = inner - PAST_M if inner > _DUCT_KEEL_SHARE * support else inner
    needed = max(min(past, support - _SHORTEST_FLOOR_M), 0)
    spans = ((runs[:, 0] <= needed + layout.gap_m) & (runs[:, 1] >= support - layout.gap_m)).any()
    gap = layout.gap_along(web, bay) if spans else None
    if spans and (gap is None or count):
        return replace(end, bay=bay)
    plated = np.clip(runs, inner, support)
    plated = plated[plated[:, 1] - plated[:, 0] > SHORTEST_PIECE_M]
    if count and len(plated):
        start, stop = plated[plated[:, 1].argmax()]
        return replace(end, bay=replace(bay, support_m=sign * float(stop), inner_m=sign * float(start)))
    # A web that is nearly a floor is a slip in the model rather than a bracket.
    nearly = covered(runs, 0, support) > _NEARLY_A_FLOOR and covered(runs, inner, support) > _NEARLY_A_BAY
    if spans or (len(plated) and nearly):
        if layout.closes_gaps:
            return _judged(web, side, replace(end, settings=replace(end.settings, count=True)), inner, layout)
        if gap is None:
            outer = plated[plated[:, 1].argmax()]
            gap = sign * float(outer[1] if outer[1] < support - layout.gap_m else outer[0])
        layout.record_gap(web, f"the {describe(web)}", gap)
        return replace(end, reason=f"gap to {side}")
    reaches = len(plated) and plated.max() >= support - layout.gap_m
    return replace(
        end,
        reason="a bracket: it does not pass the first girder"
        if reaches
        else "does not reach the hopper girder",
    )


def _measure(name: str, web: Web, ends: dict[str, _End], layout: Layout) -> tuple[Member, Floor]:
    x = web.offset(0)
    bays = {
        side: replace(end.bay, label=f"{name}-{side[0].upper()}") for side, end in ends.items() if end.bay
    }
    web = as_built(web, bays, (), layout).with_openings_between(
        -ends["starboard"].support, ends["port"].support
    )
    measured = {
        side: replace(counted_end(web, bay, name, side, layout), s1_m=_s1(x, side, ends[side], layout))
        for side, bay in bays.items()
    }
    breadth = sum(end.knuckle for end in ends.values())
    floor = Floor(name, x, breadth, measured.get("port"), measured.get("starboard"))
    return Member(name, x, web, "counted", bays), floor


def _s1(x: float, side: str, end: _End, layout: Layout) -> float:
    if end.settings.s1_m is not None:
        return end.settings.s1_m
    ys = SIDES[side] * layout.longitudinals_at(x)
    ys = ys[(ys > -MERGED) & (ys < min(end.knuckle, end.support) - MERGED)]
    girders = np.array([y for y, _ in layout.girders_at(x, side)])
    if (np.abs(ys[:, None] - girders).min(axis=1, initial=np.inf) > MERGED).any():
        return end.knuckle - float(ys.max())
    # With no longitudinals, the distance to the next girder would take metres off the loaded breadth.
    return 0.0


def _warn_of_arrangement(layout: Layout, members: list[Member], ends: list[dict[str, _End]]) -> None:
    advice = "The rule does not foresee this: it needs the society's direct calculation."
    counted = [member for member in members if member.status == "counted"]
    partial, unsupported = [], []
    for member, sides in zip(counted, ends, strict=True):
        plated = covered(member.web.runs, -sides["starboard"].support, sides["port"].support)
        breaks = member.web.runs.ravel()[1:-1].reshape(-1, 2)
        inboard = (breaks[:, 1] < sides["port"].support) & (breaks[:, 0] > -sides["starboard"].support)
        # Only a duct keel, which is on or beside the centreline, may interrupt a floor.
        broken = (inboard & (breaks.prod(axis=1) > 0) & (np.abs(breaks).max(axis=1) > _DUCT_KEEL_M)).any()
        if (
            broken
            or plated < _WHOLE_FLOOR
            or any(not end.bay and end.settings.count is None for end in sides.values())
        ):
            partial.append(member.name)
        if any(end.bay and not end.on_girder for end in sides.values()):
            unsupported.append(member.name)
    if partial:
        text = (
            f"floor {', '.join(partial)} does not run from hopper to hopper, and counts at its attached ends."
        )
        layout.warn("direct-calculation", f"{text} {advice}", severity="high")
    if unsupported:
        text = f"no girder stands under the knuckle at floor {', '.join(unsupported)}, so it is cut at the knuckle."
        layout.warn("direct-calculation", f"{text} {advice}", severity="high")
    if any(layout.knuckles.upright(member.position_m) for member in counted):
        layout.warn(
            "no-hopper",
            f"there is no hopper, so B_DB is taken between the inner sides. {advice}",
            severity="high",
        )
