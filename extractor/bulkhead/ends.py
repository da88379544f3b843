"""What a unit's web stands on, and what it ends under: a stool, the inner bottom, a wing tank or the deck."""

import math
from dataclasses import dataclass

import numpy as np

from ...calc.messages import HoldcheckError
from ..geometry.plating import Plating, X, Z
from ..geometry.rays import cast
from ..geometry.sections import section
from ..geometry.tolerances import IN_PLANE
from .plates import Plane
from .wing_tanks import is_wing_slope

DOWN, UP = -1, 1
# Rays pass this far to each side of the web, in the two troughs that it parts.
_BESIDE_M = 0.013
# A web that stops this near a plate ends on it. One that goes on further than the second figure is bracketed.
_MEETS_M, _BRACKET_M = 0.08, 0.15
_SAME_DIRECTION = 0.999


@dataclass(frozen=True)
class End:
    """The plate at one end, through the web's middle. `web_goes_on` beyond it, as a bracket does."""

    plane: Plane
    web_goes_on: bool = False

    @property
    def z_m(self) -> float:
        """Its height at mid-depth."""
        return float(self.plane.point[Z])

    @property
    def slope_deg(self) -> float:
        """Fore and aft."""
        return math.degrees(math.atan(abs(self.plane.normal[X] / self.plane.normal[Z])))

    @property
    def on_wing_tank(self) -> bool:
        """Whether it is the slope of a hopper or of a topside tank."""
        return bool(is_wing_slope(self.plane.normal))


def find_ends(
    near: Plating, web: Plating, middle: tuple[float, float, float], deck_m: float
) -> tuple[End, End]:
    """The lower and the upper end, looked for from a point in the web's middle. `deck_m` is the lowest deck."""
    x, y, z = middle
    heights = section(web, X, x)[:, :, 1]
    hits = cast(near, Z, np.array([x]), y + np.array([-_BESIDE_M, _BESIDE_M]))
    sides: tuple[list[Plane], list[Plane]] = [], []
    for ray, depth, normal in zip(hits.ray.tolist(), hits.depth, hits.normal, strict=True):
        beside = Plane(np.array([x, y + (2 * ray - 1) * _BESIDE_M, depth]), normal)
        sides[ray].append(Plane(np.array([x, y, beside.z_at(x, y)]), normal))
    lower, upper = (
        _end(near, sides, z, float(last), way) for last, way in ((heights.min(), DOWN), (heights.max(), UP))
    )
    if upper is None and heights.max() >= deck_m:  # the deck strip between the hatches is not modelled
        upper = End(Plane(np.array([x, y, heights.max()]), np.array([0.0, 0.0, 1.0])))
    if lower is None or upper is None:
        end, last = ("lower", heights.min()) if lower is None else ("upper", heights.max())
        raise HoldcheckError(f"no plating is modelled at the corrugations' {end} end, z = {last:.2f} m")
    return lower, upper


def _end(
    near: Plating, sides: tuple[list[Plane], list[Plane]], z: float, last: float, way: int
) -> End | None:
    """`last` is where the web's own plating stops."""
    # A shedder closes one trough. What the web ends on runs through both.
    through = [
        End(one, way * (last - float(one.point[Z])) > _BRACKET_M)
        for one in sides[0]
        if way * z < way * one.point[Z] < way * last + _MEETS_M
        and any(_same(one, other) for other in sides[1])
    ]
    for end in through[::way]:
        if not end.web_goes_on or end.on_wing_tank or _is_boxed_in(near, end, way):
            return end
    met = [plane for side in sides for plane in side if abs(plane.point[Z] - last) < _MEETS_M]
    return End(min(met, key=lambda plane: abs(plane.point[Z] - last))) if met else None


def _same(one: Plane, other: Plane) -> bool:
    level = abs(float(one.point[Z] - other.point[Z])) < IN_PLANE
    return level and abs(float(one.normal @ other.normal)) > _SAME_DIRECTION


def _is_boxed_in(near: Plating, end: End, way: int) -> bool:
    """Beyond a stool's shelf or the inner bottom there are sides or floors; beyond a stringer, the web alone."""
    x, y, z = end.plane.point
    hits = cast(near, X, np.array([y]), np.array([z + way * _BRACKET_M]))
    return bool((np.abs(hits.depth - x) > IN_PLANE).any())
