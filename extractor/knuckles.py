"""The knuckles: where the hopper, or else the inner side, rises from the inner bottom."""

from dataclasses import dataclass

import numpy as np

from .model import Floats
from .plating import Plating, X, Y, Z
from .rays import cast

# High enough to pass over the first facet of a bent knuckle; the plate is then followed down.
_HEIGHT_M = 0.15
_BESIDE_M = 0.2
SIDES = {"port": 1, "starboard": -1}


@dataclass(frozen=True)
class Knuckles:
    """`given` is the ship file's (n, 2) table of x and half breadth, which takes the place of the plating."""

    slab: Plating
    level: float
    given: Floats | None = None

    @classmethod
    def of(cls, plating: Plating, level: float, start: float, end: float, given: Floats | None) -> "Knuckles":
        """The knuckles between two x."""
        z = level + _HEIGHT_M
        return cls(
            plating.take(plating.reaches(Z, z, z) & plating.reaches(X, start - 1, end + 1)), level, given
        )

    def at(self, x: float) -> dict[str, float]:
        """Each side's distance from the centreline; NaN where nothing rises from the inner bottom."""
        return {side: breadth for side, (breadth, _) in self._found(x).items()}

    def upright(self, x: float) -> bool:
        """Whether a side rises straight from the inner bottom, with no hopper."""
        return any(upright for _, upright in self._found(x).values())

    def _found(self, x: float) -> dict[str, tuple[float, bool]]:
        if self.given is not None:
            return dict.fromkeys(SIDES, (float(np.interp(x, *self.given.T)), False))
        hits = cast(
            self.slab, Y, x + np.array([-_BESIDE_M, 0, _BESIDE_M]), np.array([self.level + _HEIGHT_M])
        )
        foot = hits.depth + _HEIGHT_M * hits.normal[:, Z] / hits.normal[:, Y]
        upright, found = np.abs(hits.normal[:, Z]) < 0.1, {}
        for side, sign in SIDES.items():
            y = sign * foot
            # Brackets of the bulkhead's stiffeners stand upright, and well inboard.
            wall = (sign * hits.depth > 0) & (np.abs(hits.normal[:, Y]) > 0.2)
            wall &= ~upright | (y > 0.5 * y[wall].max(initial=0))
            first = [np.flatnonzero(wall & (hits.ray == ray)) for ray in range(3)]
            before, here, after = (
                (float(y[i].min()), bool(upright[i[y[i].argmin()]])) if len(i) else (np.nan, False)
                for i in first
            )
            # A side frame's face plate is met at the frame only.
            if not here[0] >= min(before[0], after[0]) - 0.1 and not np.isnan(before[0] + after[0]):
                here = ((before[0] + after[0]) / 2, before[1])
            found[side] = here
        return found
