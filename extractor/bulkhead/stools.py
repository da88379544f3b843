"""A bulkhead's two stools, measured at one unit near the centreline."""

from typing import NamedTuple

import numpy as np

from ...calc.bulkhead.measured import LowerStool, Steel, UpperStool
from ..geometry.arrays import stations
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import cast
from ..model import Floats
from .ends import End
from .plates import IN_LINE_M, Plane, in_line, mm, overlapping, plane_of, steel_of
from .profile import AFT, FWD, Profile
from .section import HoldSection
from .units import UnitMeasurer

# A shelf that stands less than this off the inner bottom, or off the deck, is no stool.
LOWEST_STOOL_M = 0.6
# The inner bottom is looked for this far outside the flanges, and this far outside a stool's foot.
_BESIDE_FLANGE_M, _BESIDE_FOOT_M = 0.9, 0.05
_LYING = 0.87  # z of the unit normal of an inner bottom, with any ramp
_UPRIGHT = 0.01  # the most z in the unit normal of a rectangular stool's side
# "The lower part" of an upper stool's side, which the rule gives no size.
_LOWER_PART_M = 0.5


class _Foot(NamedTuple):
    """Where a stool's side stops being straight. `on_inner_bottom` is None if the model does not tell."""

    plane: Plane
    z_m: float
    on_inner_bottom: bool | None


def lower_stool(zone: Plating, centre: UnitMeasurer, level: float, hold: HoldSection) -> LowerStool | None:
    """None if the corrugations stand on the inner bottom, whose lowest level is given."""
    profile, top, ys = centre.profile, centre.lower, centre.web.share
    whole, zone, y = zone, zone.take(zone.reaches(Y, *ys)), centre.web.y_m
    beside = np.array(profile.planes) + (-_BESIDE_FLANGE_M, _BESIDE_FLANGE_M)
    if top.z_m - level < LOWEST_STOOL_M or (np.abs(_flats(zone, beside, y) - top.z_m) < LOWEST_STOOL_M).any():
        return None
    plate = _shelf(zone, profile, top)
    aft, fwd = (_foot(zone, profile.planes[face], top, ys, level, 2 * face - 1) for face in (AFT, FWD))
    if aft is None or fwd is None:
        under = cast(zone, X, np.array([y]), np.array([top.z_m - LOWEST_STOOL_M]))
        has_sides = (under.depth < profile.x_m).any() and (under.depth > profile.x_m).any()
        return LowerStool(mm(top.z_m - level), top_plate=plate, sides_in_line=False if has_sides else None)
    if not (aft.on_inner_bottom and fwd.on_inner_bottom):
        knuckled = False in (aft.on_inner_bottom, fwd.on_inner_bottom)
        return LowerStool(mm(top.z_m - level), top_plate=plate, straight_sides=False if knuckled else None)
    zs = stations(level, top.z_m, count=200)
    aft_m3, fwd_m3 = (
        float(np.mean([abs(foot.plane.x_at(z) - profile.x_m) for z in zs] * hold.breadths(level, zs)))
        * (top.z_m - level)
        for foot in (aft, fwd)
    )
    return LowerStool(
        height_m=mm(top.z_m - min(aft.z_m, fwd.z_m)),
        foot_width_m=mm(fwd.plane.x_at(fwd.z_m) - aft.plane.x_at(aft.z_m)),
        top_plate=plate,
        straight_sides=True,
        on_floors=all(_has_floor(whole, foot, profile) for foot in (aft, fwd)),
        volumes_m3=(round(aft_m3, 1), round(fwd_m3, 1)),
    )


def _flats(zone: Plating, xs: Floats, y: float) -> Floats:
    """The heights of the lying plates over some points."""
    hits = cast(zone, Z, xs, np.array([y]))
    return hits.depth[np.abs(hits.normal[:, Z]) > _LYING]


def _foot(
    zone: Plating, x: float, top: End, ys: tuple[float, float], level: float, outward: int
) -> _Foot | None:
    """Follow the side that is in line with a flange down. None if no side is."""
    y = sum(ys) / 2
    head = float(top.plane.z_at(x, y))
    if (upper_part := in_line(zone, x, head, ys, -LOWEST_STOOL_M)) is None:
        return None
    plane = plane_of(upper_part)
    lowest = float(zone.low[Z][plane.holds(zone, IN_LINE_M)].min())
    # An upright side goes on below the inner bottom, as a floor.
    flats = _flats(zone, np.array([plane.x_at(max(lowest, level)) + outward * _BESIDE_FOOT_M]), y)
    flats = flats[(flats > max(lowest, level) - 2 * IN_LINE_M) & (flats < head)]
    if len(flats):
        return _Foot(plane, float(flats.max()), True)
    goes_on = in_line(zone, plane.x_at(lowest), lowest, ys, -LOWEST_STOOL_M) is not None
    return _Foot(plane, lowest, False if goes_on and lowest > level + IN_LINE_M else None)


def _has_floor(zone: Plating, foot: _Foot, profile: Profile) -> bool:
    """Looked for over the middle half of the breadth, since a duct keel may have none."""
    ys = profile.sides[0] / 2, profile.sides[1] / 2
    return in_line(zone, foot.plane.x_at(foot.z_m), foot.z_m, ys, -LOWEST_STOOL_M) is not None


def _shelf(zone: Plating, profile: Profile, end: End) -> Steel | None:
    shells = zone.take(end.plane.holds(zone) & overlapping(zone, X, *profile.planes))
    return steel_of(shells) if len(shells) else None


def upper_stool(zone: Plating, centre: UnitMeasurer, deck_m: float) -> UpperStool | None:
    """None if the corrugations reach the deck. A stool counts as rectangular unless a side is seen to lean."""
    profile, bottom, ys = centre.profile, centre.upper, centre.web.share
    if bottom.on_wing_tank or deck_m - bottom.z_m < LOWEST_STOOL_M:
        return None
    zone = zone.take(zone.reaches(Y, *ys))
    found = [
        in_line(zone, x, float(bottom.plane.z_at(x, centre.web.y_m)), ys, _LOWER_PART_M)
        for x in profile.planes
    ]
    sides = [side for side in found if side is not None]
    planes = [plane_of(side) for side in sides]
    return UpperStool(
        bottom_m=mm(bottom.z_m),
        rectangular=all(abs(plane.normal[Z]) < _UPRIGHT for plane in planes),
        top_width_m=mm(planes[FWD].x_at(deck_m) - planes[AFT].x_at(deck_m)) if len(planes) == 2 else None,
        bottom_plate=_shelf(zone, profile, bottom),
        side=min(map(steel_of, sides), key=lambda steel: steel.thickness_mm * steel.yield_mpa, default=None),
    )
