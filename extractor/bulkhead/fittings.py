"""What closes the foot of one trough: a shedder, and perhaps a gusset under it."""

import math
from dataclasses import dataclass

import numpy as np

from ...calc.bulkhead.measured import Gusset, Shedder
from ..geometry.arrays import merge_intervals, stations
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import cast
from ..geometry.tolerances import CAD_GAP, IN_PLANE
from .ends import End
from .plates import IN_LINE_M, Plane, across, in_line, mm, overlapping, steel_of

_SIGHTS = 5  # rays between the trough's mouth and its back
# A shedder rises at least this much over the trough's depth. A level plate is a stringer.
_LEAST_RISE_M = 0.1
_INCLINED = 0.02  # x times z of the unit normal of a plate that is neither level nor upright
# A gusset fills this share of the rectangle round it. A bracket in the flanges' plane does not.
_FILLED_SHARE = 0.8


@dataclass(frozen=True)
class Trough:
    """`back` is the stretch of y of the flange at its back, and `mouth` that between the folds at its mouth.

    `y_m` is a place in it near the unit that is measured. Nothing above `highest_m` belongs to its foot.
    """

    mouth_x: float
    back_x: float
    mouth: tuple[float, float]
    back: tuple[float, float]
    y_m: float
    lower: End
    highest_m: float

    @property
    def sill_m(self) -> float:
        """z of the stool's top at the mouth."""
        return float(self.lower.plane.z_at(self.mouth_x, self.y_m))


def find_fittings(near: Plating, trough: Trough) -> tuple[Shedder | None, Gusset | None]:
    """The shedder and the gusset of a trough, where it has them."""
    near = near.take(
        overlapping(near, Y, *trough.mouth)
        & near.reaches(Z, trough.lower.z_m - abs(trough.back_x - trough.mouth_x), trough.highest_m)
    )
    supported = in_line(near, trough.mouth_x, trough.sill_m, trough.back, -2 * IN_LINE_M) is not None
    gusset = _gusset(near, trough, supported)
    return _shedder(near, trough, gusset.top_m if gusset else trough.sill_m, supported), gusset


def _gusset(near: Plating, trough: Trough, supported: bool) -> Gusset | None:
    sill, (start, end) = trough.sill_m, trough.mouth
    shells = near.take(across(trough.mouth_x).holds(near) & (near.centre(Z) > sill))
    shells = shells.take((shells.centre(Y) > start) & (shells.centre(Y) < end))
    if not len(shells):
        return None
    foot, top = merge_intervals(shells.low[Z], shells.high[Z], CAD_GAP)[0].tolist()
    shells = shells.take(shells.low[Z] < top)
    low, high = shells.extent(Y)
    width = min(high, end) - max(low, start)
    closes = low < trough.y_m < high and shells.area.sum() > _FILLED_SHARE * width * (top - foot)
    if not closes or foot > sill + IN_LINE_M or top > trough.highest_m:
        return None
    return Gusset(mm(top), mm(width), steel_of(shells), supported)


def _shedder(near: Plating, trough: Trough, sill: float, supported: bool) -> Shedder | None:
    """`sill` is where its lower edge belongs."""
    mouth, back, y = trough.mouth_x, trough.back_x, trough.y_m
    near = near.take(np.abs(near.normal[X] * near.normal[Z]) > _INCLINED)
    if not len(near):
        return None
    xs = stations(*sorted((mouth, back)), count=_SIGHTS)
    hits = cast(near, Z, xs, np.array([y]))
    rise = -hits.normal[:, X] / hits.normal[:, Z] * (back - mouth)
    above = hits.depth > trough.lower.plane.z_at(xs[hits.ray], y) + IN_PLANE
    hits = hits.take(above & (rise > _LEAST_RISE_M) & (hits.depth < trough.highest_m)).first()
    if len(hits.ray) < _SIGHTS:
        return None
    planes = [
        Plane(np.array([x, y, z]), normal) for x, z, normal in zip(xs, hits.depth, hits.normal, strict=True)
    ]
    if back < mouth:
        planes.reverse()
    foot, top = float(planes[0].z_at(mouth, y)), float(planes[-1].z_at(back, y))
    straight = foot + (top - foot) * (xs - mouth) / (back - mouth)
    shells = near.take(np.any([plane.holds(near) for plane in planes], axis=0))
    # A stool's side may go on in the same plane, outside the trough.
    shells = shells.take(overlapping(shells, X, *sorted((mouth, back))))
    if not len(shells):
        return None
    return Shedder(
        top_m=mm(top),
        slope_deg=round(math.degrees(math.atan((top - foot) / abs(back - mouth))), 1),
        steel=steel_of(shells),
        flat=bool(np.abs(hits.depth - straight).max() < IN_LINE_M),
        in_line=supported and abs(foot - sill) < 2 * IN_LINE_M,
    )
