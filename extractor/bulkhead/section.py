"""The hold's section beside a bulkhead, of which UR S19 and the CSR need a few sizes."""

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import pitched
from ..geometry.plating import Plating, Y, Z
from ..geometry.rays import Hits, cast
from ..model import Floats

_RAY_PITCH_M = 0.1
# The hold's side is further out than this. Nearer plating is a ladder or a trunk.
_NEAREST_SIDE_M = 3.0
# A wing tank's slope has at least this much z in its unit normal, and the side has less.
_SLOPING = 0.3
# A slope that is seen over less height than this is a bracket or a bend.
_LEAST_RISE_M = 0.5


@dataclass(frozen=True)
class HoldSection:
    """What is not there is None. The hopper's breadth runs from its knuckle to the side shell."""

    breadth_m: float | None = None
    hopper_top_m: float | None = None
    hopper_breadth_m: float | None = None
    topside_foot_m: float | None = None

    def breadths(self, level: float, heights: Floats) -> Floats:
        """Between the hoppers, over an inner bottom at `level`."""
        hopper = np.interp(heights, [level, self.hopper_top_m or level + 1], [self.hopper_breadth_m or 0, 0])
        return (self.breadth_m or 0.0) - 2 * hopper


def hold_section(plating: Plating, x: float, level: float, depth_m: float) -> HoldSection:
    """The port side of the section at x, which must be clear of the stools."""
    zs = pitched(level, depth_m, _RAY_PITCH_M)
    hits = cast(plating, Y, np.array([x]), zs)
    hits = hits.take(hits.depth > _NEAREST_SIDE_M)
    wall = hits.first()
    upright = np.abs(wall.normal[:, Z]) < _SLOPING
    if not upright.any():
        return HoldSection()
    shell, side = float(hits.depth.max()), float(np.median(wall.depth[upright]))
    z, widening = zs[wall.ray], wall.normal[:, Y] * wall.normal[:, Z] < 0
    hopper = _slope(wall, z, ~upright & widening & (z < np.median(z[upright])))
    topside = _slope(wall, z, ~upright & ~widening & (z > np.median(z[upright])))
    return HoldSection(
        breadth_m=round(2 * shell, 3),
        hopper_top_m=hopper and round(hopper[0] + hopper[1] * side, 3),
        hopper_breadth_m=hopper and round(max(shell - (level - hopper[0]) / hopper[1], 0.0), 3),
        topside_foot_m=topside and round(topside[0] + topside[1] * side, 3),
    )


def _slope(wall: Hits, z: Floats, chosen: np.ndarray) -> tuple[float, float] | None:
    """z at y = 0, and dz/dy, of the plate that most of the chosen hits lie on."""
    if chosen.sum() * _RAY_PITCH_M < _LEAST_RISE_M:
        return None
    slope = float(np.median(-wall.normal[chosen, Y] / wall.normal[chosen, Z]))
    return float(np.median(z[chosen] - slope * wall.depth[chosen])), slope
