"""Which longitudinal webs count at which stool, and what each measures."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase

import numpy as np
import shapely

from ...calc.hold.measured import Girder
from ..geometry.arrays import covered
from ..geometry.plating import X, Y, Z
from ..geometry.tolerances import MERGED, SAME_FRAME
from ..model import Floats, Mask
from .choices import describe
from .ends import as_built, counted_end
from .layout import MOST_IDS, PAST_M, SHORTEST_PIECE_M, Layout
from .structure import Member
from .webs.cuts import Bay
from .webs.planes import plane_axes
from .webs.stiffeners import RING_SETBACK_M
from .webs.web import Web

_HOPPER_GIRDER = "hopper side girder"
_IN_HOPPER = "in the hopper tank"
# A web that reaches less far into the hold belongs to the stool or to the next hold.
_INTO_HOLD_M = 0.3
# A girder this close to the centreline is on it, but for rounding.
_ON_CENTRELINE_M = 0.001
# A web that fills these shares of the outer bay and of the next was meant to reach the stool.
_NEARLY_A_BAY, _GOES_ON = 0.45, 0.9
# A leaning web has the z of its unit normal between these: from half a degree to 30 degrees off upright.
_LEANING = (0.01, 0.5)
# It passes through these shares of the depth, which the longitudinals do not reach.
_MID_DEPTH = (0.3, 0.7)
# It is looked for this far from the hold's ends and from the knuckles, clear of stools and hoppers.
_CLEAR_OF_ENDS_M, _CLEAR_OF_KNUCKLE_M = 1.0, 0.3
# Less leaning plating than this is a few brackets, and not one bay of a web.
_LEAST_LEANING_M2 = 3.0
# The ring round a manhole stands no further out from its web.
_WIDEST_RING_M = 0.3


@dataclass(frozen=True)
class _End:
    bay: Bay | None
    reason: str = ""


def find_girders(layout: Layout, floors: Sequence[float]) -> tuple[list[Member], list[Girder]]:
    """Every longitudinal web of the hold, and the measurements of those that count. `floors` are their x."""
    aft, fwd = layout.x_aft_m, layout.x_fwd_m
    bays = {
        "aft": Bay("", aft, floors[0], None, layout.gap_m),
        "fwd": Bay("", fwd, floors[-1], None, layout.gap_m),
    }
    webs = [web for web in layout.bottom.girders if covered(web.runs, aft, fwd) * (fwd - aft) > _INTO_HOLD_M]
    judged = [
        (web, {end: _judged(web, end, bay, floors, layout) for end, bay in bays.items()}) for web in webs
    ]
    judged.sort(key=lambda pair: _position(*pair, layout))
    for end, bay in bays.items():
        _drop_twins([pair for pair in judged if pair[1][end].bay], end, bay.support_m, layout)

    counted = [_position(web, ends, layout) for web, ends in judged if any(end.bay for end in ends.values())]
    members, girders, names = [], [], iter(_names(counted))
    for web, ends in judged:
        y, reasons = (
            _position(web, ends, layout),
            {name: end.reason for name, end in ends.items() if end.reason},
        )
        same = len(reasons) == 2 and reasons["aft"] == reasons["fwd"]
        reason = (
            reasons["aft"] if same else "; ".join(f"{name} end: {text}" for name, text in reasons.items())
        )
        if any(end.bay for end in ends.values()):
            name = next(names)
            used = {
                key: replace(end.bay, label=f"{name}-{key[0].upper()}")
                for key, end in ends.items()
                if end.bay
            }
            web = as_built(web, used, (aft, *floors, fwd), layout)
            measured = {key: counted_end(web, bay, name, key, layout) for key, bay in used.items()}
            members.append(Member(name, y, web, "counted", used, reason))
            girders.append(Girder(name, y, measured.get("aft"), measured.get("fwd")))
        elif set(reasons.values()) != {_IN_HOPPER} or _supports_a_floor(web, floors, layout):
            support = _HOPPER_GIRDER in reasons.values() or _supports_a_floor(web, floors, layout)
            status, reason = ("support", _HOPPER_GIRDER) if support else ("not counted", reason)
            web = as_built(web, {}, (aft, *floors, fwd), layout)
            members.append(Member(describe(web), y, web, status, reason=reason))
    _warn_of_leaning_webs(layout)
    if not girders:
        text = "no girder counts, so the floors carry all the load. If the ship has girders, check the model."
        layout.warn("direct-calculation", text, severity="low")
    return members, girders


def _warn_of_leaning_webs(layout: Layout) -> None:
    plating, level = layout.bottom.plating, layout.bottom.level_m
    tilt, middle = np.abs(plating.normal[Z]), (layout.x_aft_m + layout.x_fwd_m) / 2
    stations = layout.x_aft_m + _CLEAR_OF_ENDS_M, middle, layout.x_fwd_m - _CLEAR_OF_ENDS_M
    inboard = min(min(layout.knuckles.at(x).values()) for x in stations) - _CLEAR_OF_KNUCKLE_M
    leaning = (tilt > _LEANING[0]) & (tilt < _LEANING[1])
    leaning &= plating.reaches(Z, _MID_DEPTH[0] * level, _MID_DEPTH[1] * level)
    leaning &= plating.within(X, layout.x_aft_m, layout.x_fwd_m) & plating.within(Y, -inboard, inboard)
    for web in (*layout.bottom.floors, *layout.bottom.girders) if leaning.any() else ():
        leaning &= ~np.isin(plating.index, web.elements.index)
        leaning[leaning] = ~_in_a_ring(plating.corners(leaning), web)
    if plating.area[leaning].sum() > _LEAST_LEANING_M2:
        text = "webs that lean are not counted. They need the society's direct calculation."
        layout.warn(
            "direct-calculation",
            text,
            ids=tuple(np.unique(plating.ids[leaning])[:MOST_IDS].tolist()),
            severity="low",
        )


def _in_a_ring(corners: Floats, web: Web) -> Mask:
    """Which shells (k, 4, 3) are part of a ring or sleeve round one of a web's openings."""
    along, across = plane_axes(web.member)
    off_plane = corners[:, :, across] - np.interp(corners[:, :, along], *web.path.T)
    found = np.abs(off_plane).max(axis=1, initial=0) < _WIDEST_RING_M
    holes = shapely.MultiPolygon([opening.shape for opening in web.openings])
    centres = shapely.points(corners[found].mean(axis=1)[:, [along, Z]])
    found[found] = shapely.dwithin(holes, centres, RING_SETBACK_M)
    return found


def _position(web: Web, ends: dict[str, _End], layout: Layout) -> float:
    """y at its aft counted end, or else in the middle of the hold."""
    middle = (layout.x_aft_m + layout.x_fwd_m) / 2
    y = web.offset(next((end.bay.support_m for end in ends.values() if end.bay), middle))
    return 0.0 if abs(y) < _ON_CENTRELINE_M else y


def _is_hopper_girder(web: Web, x: float, layout: Layout) -> bool:
    side = "port" if web.offset(x) > 0 else "starboard"
    girder = layout.hopper_girder(x, side, layout.knuckles.at(x)[side])
    return girder is not None and girder[1] is web


def _supports_a_floor(web: Web, floors: Sequence[float], layout: Layout) -> bool:
    return sum(_is_hopper_girder(web, x, layout) for x in floors) > len(floors) / 2


def _judged(web: Web, end: str, bay: Bay, floors: Sequence[float], layout: Layout) -> _End:
    settings = layout.choices.for_end(web, end, layout.number)
    count, bay = settings.count, replace(bay, s_mm=settings.s_mm)
    inward, length = np.sign(bay.inner_m - bay.support_m), abs(bay.inner_m - bay.support_m)
    runs = np.sort(bay.inward(web.runs), axis=1)
    plated = np.clip(runs, 0, length)
    plated = plated[plated[:, 1] - plated[:, 0] > SHORTEST_PIECE_M]
    if count and len(plated):
        return _first_piece(bay, plated)

    at_end = bay.support_m + inward * 2 * layout.gap_m
    side = "port" if web.offset(at_end) > 0 else "starboard"
    middle = (bay.support_m + bay.inner_m) / 2
    under_knuckle = layout.hopper_girder(middle, side, layout.knuckles.at(middle)[side])
    # Where the knuckle leaves its girder and finds no other, that girder is still the floors' support.
    if under_knuckle[1] is web if under_knuckle else any(_is_hopper_girder(web, x, layout) for x in floors):
        return _End(None, _HOPPER_GIRDER)
    if count is not None and not count:
        return _End(None, "left out in the ship file")
    if abs(web.offset(at_end)) > layout.knuckles.at(at_end)[side] - MERGED:
        inboard = (
            abs(web.offset(bay.inner_m)) < layout.knuckles.at((layout.x_aft_m + layout.x_fwd_m) / 2)[side]
        )
        return _End(None, "runs out at the hopper" if inboard else _IN_HOPPER)
    attached = runs[(runs[:, 0] <= layout.gap_m) & (runs[:, 1] > layout.gap_m)]
    past = len(attached) and attached[0, 1] > length + PAST_M
    gap = layout.gap_along(web, bay) if past else None
    if past and gap is None:
        return _End(bay)
    # A web that fills much of the bay and goes on beyond it was meant to be joined.
    if past or (covered(runs, 0, length) > _NEARLY_A_BAY and covered(runs, length, 2 * length) > _GOES_ON):
        if layout.closes_gaps and len(plated):
            return _first_piece(bay, plated)
        if gap is None:
            gap = bay.support_m + inward * float(
                attached[0, 1] if len(attached) else plated[:, 0].min(initial=0.0)
            )
        layout.record_gap(web, f"the {describe(web)}", gap)
        return _End(None, "gap")
    return _End(
        None, "a stub: it does not pass the first floor" if len(attached) else "does not reach the stool"
    )


def _first_piece(bay: Bay, plated: Floats) -> _End:
    """An end that counts on the plating nearest its support. `plated` (n, 2) are distances from there."""
    inward = np.sign(bay.inner_m - bay.support_m)
    start, stop = (bay.support_m + inward * plated[plated[:, 0].argmin()]).tolist()
    return _End(replace(bay, support_m=start, inner_m=stop))


def _drop_twins(counted: list[tuple[Web, dict[str, _End]]], end: str, x: float, layout: Layout) -> None:
    """A girder meshed twice, or two that meet at the stool, give one section there."""
    counted.sort(key=lambda pair: pair[0].offset(x))
    for one, other in zip(counted, counted[1:], strict=False):
        if other[0].offset(x) - one[0].offset(x) < SAME_FRAME:
            dropped = other if layout.thinner_twin(one[0], other[0], x) is one[0] else one
            dropped[1][end] = _End(None, "a copy of its neighbour")


def _names(positions: list[float]) -> list[str]:
    """G0 on the centreline; G1P, G2P and G1S, G2S going outboard. Like girders share their number."""
    ranks: list[float] = []
    for y in sorted(abs(y) for y in positions if abs(y) >= MERGED):
        if not ranks or y - ranks[-1] > MERGED:
            ranks.append(y)
    names = [
        "G0" if abs(y) < MERGED else f"G{sum(rank <= abs(y) for rank in ranks)}{'P' if y > 0 else 'S'}"
        for y in positions
    ]
    # A girder that stops and starts again in another plane nearby is two members.
    return [
        name + ascii_lowercase[names[:i].count(name) % 26] if names.count(name) > 1 else name
        for i, name in enumerate(names)
    ]
