"""What floors and girders ask of the hold round them: its supports, its longitudinals, and its joints."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ...calc.messages import Notice, Severity
from ..geometry.plating import X, Y, Z
from ..geometry.tolerances import AT_KNUCKLE, IN_PLANE, MERGED, SAME_FRAME, SNIPE, WIDEST_OPENING
from ..model import Floats
from .choices import Choices
from .knuckles import SIDES, Knuckles
from .webs.cuts import Bay, bay_openings
from .webs.planes import UPRIGHT
from .webs.search import DoubleBottom
from .webs.web import Web

# A girder that ends this little beyond a floor has not run on past it.
PAST_M = 0.1
# A shorter piece of plating in an outer bay is the end of a web from the next bay.
SHORTEST_PIECE_M = 0.2
# A gap along the plating is wider than any manhole, or takes this share of the bay; and it is lower than this.
_GAP_SHARE, _HIGHEST_GAP_M = 0.95, 0.3
# A warning names no more shells than an engineer would look at.
MOST_IDS = 200


@dataclass(frozen=True)
class Gap:
    """Where a web is not joined: in words, by the shells beside it, and as a point."""

    text: str
    ids: tuple[int, ...]
    place: tuple[float, float, float]


@dataclass(frozen=True)
class Layout:
    """One hold's double bottom. `notices` collects what is found amiss in it.

    `gaps` collects the ends that are left out for a gap. With `closes_gaps` they count instead.
    """

    name: str
    number: int | None
    x_aft_m: float
    x_fwd_m: float
    bottom: DoubleBottom
    knuckles: Knuckles
    choices: Choices
    gap_m: float
    notices: list[Notice] = field(default_factory=list)
    is_cad: bool = False
    is_csr_model: bool = False
    gaps: list[Gap] = field(default_factory=list)
    closes_gaps: bool = False

    def warn(
        self,
        code: str,
        text: str,
        web: Web | None = None,
        u: float = 0.0,
        ids: tuple[int, ...] = (),
        severity: Severity = "note",
    ) -> None:
        """Record a notice, at mid-depth of a web if one is given."""
        place = web and web.point(u, self.bottom.level_m / 2)
        self.notices.append(Notice(code, f"{self.name}: {text}", ids, place, severity))

    def is_inside(self, x: float) -> bool:
        """Whether a floor at x is clear of the stools and bulkheads."""
        return self.x_aft_m + SAME_FRAME < x < self.x_fwd_m - SAME_FRAME

    def girders_at(self, x: float, side: str) -> list[tuple[float, Web]]:
        """The girders that reach x, by their distance from the centreline towards one side."""
        reached = (web for web in self.bottom.girders if web.run_at(x, self.gap_m))
        return sorted(((SIDES[side] * web.offset(x), web) for web in reached), key=lambda pair: pair[0])

    def hopper_girder(self, x: float, side: str, knuckle: float) -> tuple[float, Web] | None:
        """The girder under a knuckle, and its distance from the centreline."""
        near = [pair for pair in self.girders_at(x, side) if abs(pair[0] - knuckle) <= AT_KNUCKLE]
        return min(near, key=lambda pair: abs(pair[0] - knuckle), default=None)

    def next_girder(self, x: float, side: str, support: float) -> float:
        """Where a floor's outer bay ends. A stub that passes no floor takes no shear from it."""
        inboard = [(y, web) for y, web in self.girders_at(x, side) if 0 < y < support - MERGED]
        return max((y for y, web in inboard if self._passes_a_floor(web, x)), default=0.0)

    def _passes_a_floor(self, girder: Web, x: float) -> bool:
        start, end = girder.run_at(x, self.gap_m) or (x, x)
        floors = (float(web.path[0, 1]) for web in self.bottom.floors)
        return any(start + PAST_M < floor < end - PAST_M and self.is_inside(floor) for floor in floors)

    def longitudinals_at(self, x: float) -> Floats:
        """y of every longitudinal and girder that meets the inner bottom at x."""
        (x0, y0), (x1, y1) = self._longitudinals.transpose(1, 2, 0)
        there = (np.minimum(x0, x1) <= x + SNIPE) & (np.maximum(x0, x1) >= x - SNIPE)
        return (y0 + np.clip((x - x0) / (x1 - x0), 0, 1) * (y1 - y0))[there]

    @cached_property
    def _longitudinals(self) -> Floats:
        """(k, 2, 2) lines in plan, of bars and of upright shells."""
        plating, bars, inner = self.bottom.plating, self.bottom.bars, self.bottom.inner_bottom
        reach = max(IN_PLANE, self.gap_m)
        bars = bars[bars[:, :, Z].min(axis=1) >= inner.level_m - reach]
        middles = bars.mean(axis=1)
        level = np.abs(middles[:, Z] - inner.z_at(middles[:, X], middles[:, Y])) <= reach
        bars = bars[level][:, :, :Z]
        normal = np.abs(plating.normal)
        lengthwise = (normal[Z] < UPRIGHT) & (normal[Y] > normal[X])
        strips = plating.take(lengthwise & plating.reaches(Z, inner.level_m - reach, inner.top_m + reach))
        z = inner.z_at(strips.centre(X), strips.centre(Y))
        corners = strips.corners((strips.high[Z] >= z - reach) & (strips.low[Z] <= z + reach))[:, :, :Z]
        ends = np.column_stack([corners[:, :, X].argmin(axis=1), corners[:, :, X].argmax(axis=1)])
        lines = np.concatenate([bars, corners[np.arange(len(corners))[:, None], ends]])
        run = np.abs(lines[:, 1] - lines[:, 0])
        return lines[(run[:, X] > run[:, Y]) & (run[:, X] > IN_PLANE)]

    def gap_along(self, web: Web, bay: Bay) -> float | None:
        """Where, if anywhere, a web has come away from the bottom or the inner bottom in its outer bay."""
        for opening in bay_openings(web, bay):
            u0, z0, u1, z1 = opening.shape.bounds
            bottom, top = web.depth_at((u0 + u1) / 2)
            long = u1 - u0 > min(WIDEST_OPENING, _GAP_SHARE * abs(bay.inner_m - bay.support_m))
            # A faceted bottom and a faceted web differ by slivers, but not along the flat inner bottom.
            flat = z1 > top - IN_PLANE or (z0 < bottom + IN_PLANE and opening.kind != "true shape")
            if long and flat and opening.shape.area < _HIGHEST_GAP_M * (u1 - u0):
                return (u0 + u1) / 2
        return None

    def record_gap(self, web: Web, what: str, u: float) -> None:
        """An end that is not joined to its support or to the plating."""
        low, _, high, _ = web.elements.boxes
        distance = np.maximum(np.maximum(low - u, u - high), 0)
        ids = tuple(np.unique(web.elements.ids[distance <= distance.min() + MERGED])[:MOST_IDS].tolist())
        text = f"{what} has a gap near {'y' if web.member == 'floor' else 'x'} = {u:.2f} m"
        self.gaps.append(Gap(text, ids, web.point(u, self.bottom.level_m / 2)))

    def thinner_twin(self, one: Web, other: Web, u: float) -> Web:
        """Of two webs in nearly one place, the one to keep."""
        kept, dropped = sorted((one, other), key=lambda web: min(plate.thickness_mm for plate in web.plates))
        text = (
            f"two {one.member}s lie only {1000 * abs(one.offset(u) - other.offset(u)):.0f} mm apart, at "
            f"{one.offset(u):.2f} m. Only the thinner is counted. Delete the other if it is a copy."
        )
        self.warn(
            "duplicate-plates",
            text,
            dropped,
            u,
            tuple(np.unique(dropped.elements.ids)[:MOST_IDS].tolist()),
        )
        return kept
