"""The knuckles: where the plane of the hopper, or else of the inner side, meets the inner bottom's."""

from dataclasses import dataclass, field

import numpy as np

from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import cast
from ..hull.inner_bottom import InnerBottom
from ..model import Floats

SIDES = {"port": 1, "starboard": -1}
# Plates are met at the first height above the inner bottom and followed down. The second is above any bend.
_HEIGHTS_M = np.array([0.15, 0.7])
# A bend of large radius starts at most this far inboard of the knuckle.
_WIDEST_BEND_M = 0.5
# Components of unit normals: a side faces the centreline by at least the first, and is upright below the second.
_FACING, _UPRIGHT = 0.2, 0.1
# Plating this close to the centreline is a centreline bulkhead.
_CENTRELINE_M = 0.5
# Rays also pass this far aft and forward of a floor, clear of the frame that stands on it.
_BESIDE_M = 0.2
# Those two agree if they are this close, and the one between them strays if it is this far outside both.
_AGREEING_M, _STRAYING_M = 0.5, 0.1
# A bulkhead's bracket is no longer than this, and stands inboard of this share of the half breadth.
_LONGEST_BRACKET_M, _BRACKET_BREADTH = 3.0, 0.7
# A tapering side moves inboard by less than this within a bracket's length.
_TAPER_M = 1.5
_MARGIN_M = 1.0  # knuckles are asked for this far beyond a hold's ends


@dataclass(frozen=True)
class _Foot:
    """Where a plate stands on the inner bottom, as a distance from the centreline. `lean` is z of its normal."""

    y: float = np.nan
    lean: float = 1.0

    @property
    def upright(self) -> bool:
        return self.lean < _UPRIGHT


@dataclass(frozen=True)
class Knuckles:
    """`given` is the ship file's (n, 2) table of x and half breadth, which takes the place of the plating."""

    slab: Plating
    bottom: InnerBottom
    middle: float
    given: Floats | None = None
    _known: dict[float, dict[str, _Foot]] = field(default_factory=dict)

    @classmethod
    def of(
        cls, plating: Plating, level: InnerBottom | float, start: float, end: float, given: Floats | None
    ) -> "Knuckles":
        """The knuckles between two x."""
        bottom = level if isinstance(level, InnerBottom) else InnerBottom(level)
        near = plating.reaches(Z, bottom.level_m + _HEIGHTS_M[0], bottom.top_m + _HEIGHTS_M[1])
        near &= plating.reaches(X, start - _MARGIN_M, end + _MARGIN_M)
        return cls(plating.take(near), bottom, (start + end) / 2, given)

    def at(self, x: float) -> dict[str, float]:
        """Each side's distance from the centreline; NaN where nothing rises from the inner bottom."""
        return {side: foot.y for side, foot in self._feet(x).items()}

    def upright(self, x: float) -> bool:
        """Whether a side rises straight from the inner bottom, with no hopper."""
        return any(foot.upright for foot in self._feet(x).values())

    def _feet(self, x: float) -> dict[str, _Foot]:
        if self.given is not None:
            return dict.fromkeys(SIDES, _Foot(float(np.interp(x, *self.given.T))))
        if x not in self._known:
            further = x + np.copysign(_LONGEST_BRACKET_M, self.middle - x)
            rays = [self._met(at) for at in (x - _BESIDE_M, x, x + _BESIDE_M, further)]
            self._known[x] = {side: _knuckle(*(ray[side] for ray in rays)) for side in SIDES}
        return self._known[x]

    def _met(self, x: float) -> dict[str, list[_Foot]]:
        """The plates that a ray from the centreline meets on each side, in order. A tunnel's side is left out."""
        open_to = {sign: self.bottom.open_to(x, sign) for sign in SIDES.values()}
        heights = self.bottom.z_at(x, [sign * y for sign, y in open_to.items()]).max() + _HEIGHTS_M
        hits = cast(self.slab, Y, np.array([x]), heights)
        hits = hits.take(np.abs(hits.normal[:, Y]) > _FACING)
        run = hits.normal[:, Z] / hits.normal[:, Y]
        feet = hits.depth + run * (heights[hits.ray] - self.bottom.z_at(x, hits.depth))
        found = list(zip(hits.ray.tolist(), feet.tolist(), np.abs(hits.normal[:, Z]).tolist(), strict=True))

        def on(sign: int, height: int) -> list[_Foot]:
            inboard = max(_CENTRELINE_M, open_to[sign])
            return [
                _Foot(sign * y, lean)
                for ray, y, lean in found[::sign]
                if ray == height and sign * y > inboard
            ]

        return {side: _unbent(on(sign, 0), on(sign, 1)) for side, sign in SIDES.items()}


def _unbent(low: list[_Foot], high: list[_Foot]) -> list[_Foot]:
    """If the lower ray met a facet of a bend, the steeper plate above it is the hopper."""
    if low and high and high[0].lean < low[0].lean and 0 < high[0].y - low[0].y < _WIDEST_BEND_M:
        return [high[0], *low[1:]]
    return low


def _knuckle(before: list[_Foot], here: list[_Foot], after: list[_Foot], further: list[_Foot]) -> _Foot:
    def first_wall(feet: list[_Foot]) -> _Foot:
        # The bracket of a bulkhead's stiffener stands upright, well inboard, and does not go on.
        for foot in feet:
            goes_on = any(abs(foot.y - other.y) < _TAPER_M for other in further)
            if not foot.upright or foot.y > _BRACKET_BREADTH * feet[-1].y or goes_on:
                return foot
        return _Foot()

    aft, found, fwd = map(first_wall, (before, here, after))
    # A side frame's face plate is met at the frame only, and a missing shell at one ray only.
    stray = not min(aft.y, fwd.y) - _STRAYING_M <= found.y <= max(aft.y, fwd.y) + _STRAYING_M
    return _Foot((aft.y + fwd.y) / 2, aft.lean) if stray and abs(aft.y - fwd.y) < _AGREEING_M else found
