"""The knuckles: where the hopper, or else the inner side, rises from the inner bottom."""

from dataclasses import dataclass, field

import numpy as np

from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import cast
from ..model import Floats

SIDES = {"port": 1, "starboard": -1}
# High enough to pass over the first facet of a bent knuckle; the plate is then followed down.
_HEIGHT_M = 0.15
_BESIDE_M = 0.2
_LONGEST_BRACKET_M = 3.0


@dataclass(frozen=True)
class _Foot:
    """Where a plate stands on the inner bottom, as a distance from the centreline."""

    y: float = np.nan
    upright: bool = False


@dataclass(frozen=True)
class Knuckles:
    """`given` is the ship file's (n, 2) table of x and half breadth, which takes the place of the plating."""

    slab: Plating
    level: float
    middle: float
    given: Floats | None = None
    _known: dict[float, dict[str, _Foot]] = field(default_factory=dict)

    @classmethod
    def of(cls, plating: Plating, level: float, start: float, end: float, given: Floats | None) -> "Knuckles":
        """The knuckles between two x."""
        z = level + _HEIGHT_M
        slab = plating.take(plating.reaches(Z, z, z) & plating.reaches(X, start - 1, end + 1))
        return cls(slab, level, (start + end) / 2, given)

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
        """The plates that a ray from the centreline meets on each side, in order."""
        hits = cast(self.slab, Y, np.array([x]), np.array([self.level + _HEIGHT_M]))
        hits = hits.take(np.abs(hits.normal[:, Y]) > 0.2)
        feet = hits.depth + _HEIGHT_M * hits.normal[:, Z] / hits.normal[:, Y]
        found = list(zip(feet.tolist(), (np.abs(hits.normal[:, Z]) < 0.1).tolist(), strict=True))
        return {
            side: [_Foot(sign * y, upright) for y, upright in found[::sign] if sign * y > 0.5]
            for side, sign in SIDES.items()
        }


def _knuckle(before: list[_Foot], here: list[_Foot], after: list[_Foot], further: list[_Foot]) -> _Foot:
    def first_wall(feet: list[_Foot]) -> _Foot:
        # The bracket of a bulkhead's stiffener stands upright, well inboard, and does not go on.
        for foot in feet:
            if not foot.upright or foot.y > 0.7 * feet[-1].y or any(abs(foot.y - f.y) < 1.5 for f in further):
                return foot
        return _Foot()

    aft, found, fwd = map(first_wall, (before, here, after))
    # A side frame's face plate is met at the frame only, and a missing shell at one ray only.
    stray = not min(aft.y, fwd.y) - 0.1 <= found.y <= max(aft.y, fwd.y) + 0.1
    return _Foot((aft.y + fwd.y) / 2, aft.upright) if stray and abs(aft.y - fwd.y) < 0.5 else found
