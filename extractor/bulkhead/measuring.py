"""One transverse bulkhead measured, unit by unit."""

from collections.abc import Iterator, Sequence

import numpy as np

from ...calc.bulkhead.measured import Bulkhead, Unit
from ...calc.messages import HoldcheckError
from ..geometry.plating import Plating, X, Z
from ..geometry.rays import cast
from ..geometry.tolerances import MERGED
from ..hull.placing import Hull
from .plates import mm
from .profile import Profile, Web, find_profile, flat_kind
from .section import HoldSection, hold_section
from .stools import LOWEST_STOOL_M, lower_stool, upper_stool
from .units import UnitMeasurer
from .wing_tanks import without_wing_webs

Stretch = tuple[float, float]

# No stool reaches further than the first figure from the corrugations. No plate that a unit is measured on,
# such as the top of a stool's side, reaches further than the second.
_STOOL_REACH_M, _UNIT_REACH_M = 6.0, 1.5
# Shares of the height from inner bottom to deck that are clear of the stools and of the wing tanks.
_CLEAR_HEIGHTS = (0.38, 0.66)
# The level cut is tried at these. The first may meet a stringer, or a row of access holes.
_CUT_HEIGHTS = (0.5113, 0.4413, 0.6013)
# What is left at the ship's side is an odd strip up to this many half pitches; more is plating not measured.
_WIDEST_ODD_STRIP = 2.5


def measure_bulkhead(hull: Hull, span: Stretch, level: float, depth_m: float) -> Bulkhead:
    """The bulkhead that lies between two x, over an inner bottom at `level`, in a ship of depth D."""
    x = mm(sum(span) / 2)
    zone = hull.plating.take(hull.plating.reaches(X, span[0] - _STOOL_REACH_M, span[1] + _STOOL_REACH_M))
    near = zone.take(zone.reaches(X, span[0] - _UNIT_REACH_M, span[1] + _UNIT_REACH_M))
    low, high = (level + share * (depth_m - level) for share in _CLEAR_HEIGHTS)
    if near.extent(Z)[1] < high:
        return Bulkhead(x, kind="not modelled", reason="the model ends below its upper end")
    if kind := flat_kind(near, low, high):
        return Bulkhead(x, kind=kind)
    for share in _CUT_HEIGHTS:
        z = level + share * (depth_m - level)
        if profile := find_profile(near, z):
            return _corrugated(hull, zone, without_wing_webs(near, profile, z), profile, (level, z, depth_m))
    return Bulkhead(
        x, kind="unmeasured", reason="its level cut shows no flanges in two planes with webs between"
    )


def _corrugated(
    hull: Hull, zone: Plating, near: Plating, profile: Profile, heights: tuple[float, float, float]
) -> Bulkhead:
    (level, z, depth_m), x = heights, mm(profile.x_m)
    measured: list[tuple[UnitMeasurer, Unit]] = []
    reasons = []
    for web in profile.webs:
        try:
            measurer = UnitMeasurer(near, profile, web, z, depth_m - LOWEST_STOOL_M, not hull.model.is_cad)
            measured.append((measurer, measurer.unit()))
        except HoldcheckError as error:
            reasons.append(str(error).rstrip("."))
    reason = max(reasons, key=reasons.count, default="")
    if not measured:
        cut_off = near.extent(Z)[1] < depth_m - LOWEST_STOOL_M
        return Bulkhead(x, kind="not modelled" if cut_off else "unmeasured", reason=reason)
    centre = min((measurer for measurer, _ in measured), key=lambda measurer: abs(measurer.web.y_m))
    deck, hold = _deck(near, centre, depth_m), _section_beside(zone, profile, level, depth_m)
    odd, unmeasured = _left_over(profile, [measurer.web for measurer, _ in measured])
    return Bulkhead(
        x,
        tuple(unit for _, unit in measured),
        reason=reason if unmeasured else "",
        deck_m=deck,
        lower_stool=lower_stool(zone, centre, level, hold),
        upper_stool=upper_stool(zone, centre, deck or depth_m),
        odd_strips_m=odd,
        unmeasured_m=unmeasured,
        breadth_m=hold.breadth_m or mm(profile.sides[1] - profile.sides[0]),
        hopper_top_m=hold.hopper_top_m,
        hopper_breadth_m=hold.hopper_breadth_m,
        topside_foot_m=hold.topside_foot_m,
    )


def _deck(near: Plating, centre: UnitMeasurer, depth_m: float) -> float | None:
    """z of the deck at the centreline: the lowest plate there that is not well below the deck at side."""
    hits = cast(near, Z, np.array([centre.profile.x_m]), np.zeros(1))
    decks = hits.depth[hits.depth > depth_m - LOWEST_STOOL_M]
    return mm(decks[0]) if len(decks) else None


def _section_beside(zone: Plating, profile: Profile, level: float, depth_m: float) -> HoldSection:
    """The broader of the sections on its two sides, which is the nearer to the midship section."""
    start, end = zone.extent(X)
    reach = _STOOL_REACH_M - _UNIT_REACH_M + MERGED / 3  # an odd distance, to miss the frames
    xs = [x for x in (profile.x_m - reach, profile.x_m + reach) if start < x < end]
    sections = [hold_section(zone, x, level, depth_m) for x in xs]
    return max(sections, key=lambda section: section.breadth_m or 0, default=HoldSection())


def _left_over(profile: Profile, webs: Sequence[Web]) -> tuple[tuple[Stretch, ...], tuple[Stretch, ...]]:
    """The stretches of y in no unit: odd strips at the sides, and any others."""
    widest = _WIDEST_ODD_STRIP * float(np.median([np.ptp(web.share) for web in webs]))
    odd, unmeasured = [], []
    for start, end in _gaps(profile.sides, webs):
        at_side = start == profile.sides[0] or end == profile.sides[1]
        holds_a_unit = any(start < web.y_m < end for web in profile.webs)
        is_odd = at_side and end - start < widest and not holds_a_unit
        (odd if is_odd else unmeasured).append((mm(start), mm(end)))
    return tuple(odd), tuple(unmeasured)


def _gaps(sides: Stretch, webs: Sequence[Web]) -> Iterator[Stretch]:
    edges = [sides[0], *(y for web in webs for y in web.share), sides[1]]
    return ((start, end) for start, end in zip(edges[::2], edges[1::2], strict=True) if end - start > MERGED)
