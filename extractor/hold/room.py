"""The space of one hold, and its area at any level."""

import math
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..geometry.arrays import stations
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import cast
from ..geometry.sections import section
from ..geometry.segments import faces, joined, lengths, lines_of, polygons, straighten
from ..geometry.tolerances import IN_PLANE, NOISE
from ..hull.spaces import Space
from ..model import Floats, Ints, Mask

# Less than an element's size, so that a missing one is met.
STEP_M = 0.55
JOINT_M = 0.03
_LONG_M = 2.0  # longer than a corrugation's flange or a frame
_SLOT_M = 0.25  # no cargo passes anything narrower
Point = tuple[float, float, float]


@dataclass(frozen=True)
class Room:
    """The plating round a hold. `points` (n, 2) stand on its inner bottom, and are free up to `ceilings`.

    `unfloored` are the points with no inner bottom under them; `holes` collects those met in the walls.
    """

    plating: Plating
    walls: Floats
    points: Floats
    ceilings: Floats
    deck: float
    unfloored: Floats
    holes: list[Point] = field(default_factory=list)
    _known: dict[tuple[bytes, int], tuple[float, list[Point]]] = field(default_factory=dict)

    @classmethod
    def of(cls, plating: Plating, space: Space, knuckles: Floats, depth: float) -> "Room":
        """The room of a space whose knuckles (n, 3) are x, port y and starboard y."""
        (aft, fwd), level, (low, high) = space.limits, space.level_m or 0.0, plating.extent(Y)
        start = aft if space.bulkheads[0] is None else min(space.bulkheads[0][0], aft) - 1.5
        end = fwd if space.bulkheads[1] is None else max(space.bulkheads[1][1], fwd) + 1.5
        plating = plating.take(plating.reaches(X, start, end) & (plating.high[Z] >= level - IN_PLANE))
        # An end that only the ship file gives is closed by an upright wall.
        ends = [x for x, wall in zip(space.limits, space.bulkheads, strict=True) if wall is None]
        walls = np.array([[(x, low - 1), (x, high + 1)] for x in ends]).reshape(-1, 2, 2)

        xs = stations(aft, fwd, math.ceil((fwd - aft) / STEP_M))
        breadth = knuckles[:, 2].min(), knuckles[:, 1].max()
        ys = stations(*breadth, math.ceil((breadth[1] - breadth[0]) / STEP_M))
        hits = cast(plating, Z, xs, ys)
        above = hits.take(hits.depth > level + 0.2).first()
        x, y = np.repeat(xs, len(ys)), np.tile(ys, len(xs))
        port, starboard = (np.interp(x, knuckles[:, 0], knuckles[:, side]) for side in (1, 2))
        inside, floored = (y < port - 0.15) & (y > starboard + 0.15), np.zeros(len(x), dtype=bool)
        floored[hits.ray[np.abs(hits.depth - level) < 0.2]] = True
        points, ceilings = np.column_stack([x, y]), above.per_ray(above.depth, np.inf)
        return cls(plating, walls, points[inside], ceilings[inside], depth, points[inside & ~floored])

    def area(self, z: float, retry: float) -> float:
        """The hold's area at a level, or NaN where it is not closed.

        A section can slip between unmerged shells, so a hole is believed only if it shows at `retry` too.
        """
        area, holes = self._section(z)
        if (holes or math.isnan(area)) and z < self.deck:
            area, holes = self._section(retry)
        self.holes.extend(holes)
        return area

    def _section(self, z: float) -> tuple[float, list[Point]]:
        free = self.ceilings > z
        lines, line = straighten(section(self.plating, Z, z))
        if len(lines) < 2 or not free.any():
            return np.nan, []
        # Between the hopper and the topside tank every level has the same section.
        key = (np.sort(lines.round(4).reshape(-1, 4) + 0.0, axis=0).tobytes(), int(free.sum()))
        if key not in self._known:
            self._known[key] = self._enclosed(lines, line, free, z)
        return self._known[key]

    def _enclosed(self, lines: Floats, line: Ints, free: Mask, z: float) -> tuple[float, list[Point]]:
        long = lengths(lines) >= _LONG_M
        gaps = np.stack([lines[:-1, 1], lines[1:, 0]], axis=1)
        gaps = gaps[(line[1:] == line[:-1]) & long[1:] & long[:-1] & (lengths(gaps) < 2.6)]
        found = faces([*joined(np.concatenate([lines, gaps]), JOINT_M, JOINT_M), *lines_of(self.walls)])
        # Beams under the deck split a section into several faces. The hold's are open to the inner bottom.
        seen = [(face, self._free_in(face, free)) for face in found[shapely.area(found) > 0.2]]
        hold = [(face, lit.sum()) for face, lit in seen if lit.sum() > 0.5 * min(len(lit), free.sum())]
        if sum(count for _, count in hold) < 0.6 * free.sum():
            return np.nan, []
        main = max(hold, key=lambda pair: pair[1])[0]
        # Under the deck, girders and beams rightly end in the open.
        bridged, loose = _leaks(main, lines, gaps) if z < 0.7 * self.deck else ([], [])
        area = np.nan if loose else sum(face.area for face, _ in hold) - self._behind_slots(main, free)
        return area, [(x, y, z) for x, y in bridged + loose]

    def _free_in(self, face: BaseGeometry, free: Mask) -> Mask:
        """Of the points in a face, which ones are free."""
        (x0, y0, x1, y1), (x, y) = face.bounds, self.points.T
        near = np.flatnonzero((x > x0) & (x < x1) & (y > y0) & (y < y1))
        return free[near][shapely.contains_xy(face, x[near], y[near])] if len(near) else free[:0]

    def _behind_slots(self, face: BaseGeometry, free: Mask) -> float:
        """The area of stools and tanks that a slot in their plating has joined to the hold's face."""
        parts = polygons(face.simplify(JOINT_M).buffer(-_SLOT_M / 2, join_style="mitre"))
        if len(parts) < 2:
            return 0.0
        main = parts[shapely.area(parts).argmax()]
        dark = [part for part in parts if part is not main and not self._free_in(part, free).any()]
        return sum(part.buffer(_SLOT_M / 2, join_style="mitre").area for part in dark if part.area > 1)


def _leaks(face: BaseGeometry, lines: Floats, gaps: Floats) -> tuple[list[list[float]], list[list[float]]]:
    """The holes in a face's walls that were bridged, and the long walls that end inside it: leaks into a tank."""
    bridges = np.asarray(shapely.points(gaps.mean(axis=1)))
    bridges = bridges[shapely.dwithin(face, bridges, NOISE)]
    if len(bridges):
        walls = shapely.multilinestrings(lines_of(lines))
        bridges = bridges[~shapely.dwithin(walls, bridges, JOINT_M / 2)]
    ends = lines[lengths(lines) >= 1.5 * _LONG_M].reshape(-1, 2)
    ends = ends[shapely.contains_xy(face, *ends.T)]
    loose = ends[shapely.distance(face.boundary, shapely.points(ends)) > 2 * JOINT_M]
    return shapely.get_coordinates(bridges).tolist(), loose.tolist()
