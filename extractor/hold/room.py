"""The space of one hold, and its area at any level."""

import math
from dataclasses import dataclass, field

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..geometry.arrays import grid_patches, pitched
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import Hits, cast
from ..geometry.sections import section
from ..geometry.segments import faces, joined, lines_of, polygons, straighten
from ..geometry.tolerances import IN_PLANE
from ..hull.inner_bottom import InnerBottom
from ..hull.spaces import Space
from ..model import Floats, Ints, Mask
from .walls import JOINT_M, are_loose, holes_in, leaks_in, manhole_links, straight_gaps, well_inside

# Less than an element's size, so that a missing one is met.
STEP_M = 0.55
# Plating is kept this far behind a bulkhead, for its stools, and a given end's wall runs this far past the sides.
_BEHIND_BULKHEAD_M, _PAST_SIDE_M = 1.5, 1.0
# Points keep this far inboard of the knuckle, which is known at the floors only.
_INSIDE_KNUCKLE_M = 0.15
# Plating this close to the inner bottom is the inner bottom, a doubler or a manhole's cover.
_ON_BOTTOM_M = 0.08
# An unplated patch of inner bottom of this area is larger than any manhole.
_LARGEST_MANHOLE_M2 = 3.0
_SMALLEST_FACE_M2 = 0.2  # a smaller face lies between stiffeners
# A face is the hold's if this share of its points is free. The hold's faces together have the second share of all.
_LIT_SHARE, _ENCLOSED_SHARE = 0.5, 0.6
# Low in the hold, a walled face with less than this share of the points is a trunk, however high it goes.
_TRUNK_SHARE = 0.1
# Above this share of the depth, girders and beams under the deck rightly end in the open.
UNDER_DECK = 0.7
# No cargo passes anything narrower than this, and a space behind such a slot matters from this area on.
_SLOT_M, _SMALLEST_TANK_M2 = 0.25, 1.0
# z of the unit normal: hoppers, stools and topside tanks slope, and a plate outside this range is a wall or a flat.
_SLOPING = (0.1, 0.95)
_SAME_SECTION_DIGITS = 4  # sections that agree to 0.1 mm have one area
Point = tuple[float, float, float]


@dataclass(frozen=True)
class _Level:
    """A level section of the hold. The area is NaN, and there are no faces, where it is not closed."""

    area: float = np.nan
    faces: tuple[BaseGeometry, ...] = ()
    holes: tuple[Point, ...] = ()


@dataclass(frozen=True)
class Room:
    """The plating round a hold. `points` (n, 2) stand on its inner bottom, and are free up to `ceilings`.

    `floors` (n,) is the inner bottom's z at each, and `plan_m2` the area between the knuckles and the ends.
    `unfloored` are the points with no inner bottom under them; `holes` collects those met in the walls.
    """

    plating: Plating
    walls: Floats
    points: Floats
    ceilings: Floats
    deck: float
    unfloored: Floats
    holes: list[Point] = field(default_factory=list)
    floors: Floats | float = 0.0
    highest_floor: float = 0.0
    plan_m2: float = 0.0
    _known: dict[tuple[bytes, int], _Level] = field(default_factory=dict)
    _taken: dict[float, _Level] = field(default_factory=dict)

    @classmethod
    def of(cls, plating: Plating, space: Space, knuckles: Floats, depth: float) -> "Room":
        """The room of a space whose knuckles (n, 3) are x, port y and starboard y."""
        (aft, fwd), level, (low, high) = space.limits, space.level_m or 0.0, plating.extent(Y)
        start = aft if space.bulkheads[0] is None else min(space.bulkheads[0][0], aft) - _BEHIND_BULKHEAD_M
        end = fwd if space.bulkheads[1] is None else max(space.bulkheads[1][1], fwd) + _BEHIND_BULKHEAD_M
        near = plating.reaches(X, start, end)
        # An end that only the ship file gives is closed by an upright wall.
        ends = [x for x, wall in zip(space.limits, space.bulkheads, strict=True) if wall is None]
        walls = np.array([[(x, low - _PAST_SIDE_M), (x, high + _PAST_SIDE_M)] for x in ends])

        xs, ys = pitched(aft, fwd, STEP_M), pitched(knuckles[:, 2].min(), knuckles[:, 1].max(), STEP_M)
        x, y = np.repeat(xs, len(ys)), np.tile(ys, len(xs))
        port, starboard = (np.interp(x, knuckles[:, 0], knuckles[:, side]) for side in (1, 2))
        inside = (y < port - _INSIDE_KNUCKLE_M) & (y > starboard + _INSIDE_KNUCKLE_M)
        bottom = InnerBottom(level) if space.inner_bottom.is_flat else space.inner_bottom
        hits, floors = cast(plating, Z, xs, ys), bottom.z_at(x, y)
        above = hits.take(hits.depth > floors[hits.ray] + _ON_BOTTOM_M).first()
        points, breadth = np.column_stack([x, y]), knuckles[:, 1] - knuckles[:, 2]
        return cls(
            plating.take(near & (plating.high[Z] >= level - IN_PLANE)),
            walls.reshape(-1, 2, 2),
            points[inside],
            above.per_ray(above.depth, np.inf)[inside],
            depth,
            points[_unplated(hits, floors, inside.reshape(len(xs), -1))],
            floors=floors[inside],
            highest_floor=bottom.top_m,
            plan_m2=float(np.diff(knuckles[:, 0]) @ (breadth[1:] + breadth[:-1]) / 2),
        )

    def area(self, z: float, retry: float) -> float:
        """The hold's area at a level, or NaN where it is not closed.

        A section can slip between unmerged shells, so a hole is believed only if it shows at `retry` too.
        """
        found = self._section(z)
        if z < self.highest_floor:
            # Rounding noise tears the section of a gentle ramp or camber. The points above it tell the area too.
            self._taken[z] = found
            return found.area if found.faces else self.plan_m2 * float(np.mean(self._free(z)))
        if (found.holes or not found.faces) and z < self.deck:
            found = self._section(retry)
        self.holes.extend(found.holes)
        self._taken[z] = found
        return found.area

    def least_area(self, z: float, closed: float) -> float:
        """At an open level: the area at a closed one that was measured, less all that stands in it at this level."""
        bounds, lines = self._taken[closed].faces, straighten(section(self.plating, Z, z))[0]
        if not bounds:
            return math.inf
        found = faces([*joined(lines, JOINT_M, JOINT_M), *(bound.boundary for bound in bounds)])
        within = shapely.union_all(bounds)
        lit = self._lit(found, self._free(z), z)
        return sum(face.intersection(within).area for face, _ in lit) or math.inf

    def _free(self, z: float) -> Mask:
        return (self.floors < z) & (z < self.ceilings)

    def _section(self, z: float) -> _Level:
        free = self._free(z)
        lines, line = straighten(section(self.plating, Z, z))
        if len(lines) < 2 or not free.any():
            return _Level()
        # Between the hopper and the topside tank every level has the same section.
        rounded = lines.round(_SAME_SECTION_DIGITS).reshape(-1, 4) + 0.0
        key = (np.sort(rounded, axis=0).tobytes(), int(free.sum()))
        if key not in self._known:
            self._known[key] = self._bridged(lines, line, free, z)
        return self._known[key]

    def _bridged(self, lines: Floats, line: Ints, free: Mask, z: float) -> _Level:
        """Manholes in corrugations and curved walls are looked for only if the section is open without them."""
        gaps, wide = straight_gaps(lines, line)
        found = self._enclosed(lines, gaps, wide, free, z)
        if found.faces or z > self.deck:
            return found
        links = manhole_links(np.concatenate([lines, gaps]))
        linked = self._enclosed(lines, np.concatenate([gaps, links]), wide, free, z) if len(links) else found
        return linked if linked.faces else found

    def _enclosed(self, lines: Floats, gaps: Floats, wide: Floats, free: Mask, z: float) -> _Level:
        found = faces([*joined(np.concatenate([lines, gaps]), JOINT_M, JOINT_M), *lines_of(self.walls)])
        # Beams under the deck split a section into several faces. The hold's are open to the inner bottom.
        hold = self._lit(found, free, z)
        if sum(count for _, count in hold) < _ENCLOSED_SHARE * free.sum():
            return _Level()
        main, holes = max(hold, key=lambda pair: pair[1])[0], ()
        if z < UNDER_DECK * self.deck:
            leaks = [*leaks_in(main, lines), *self._recesses(main, wide, lines, z)]
            holes = tuple((float(x), float(y), z) for x, y in (*holes_in(main, lines, gaps), *leaks))
            if leaks:
                return _Level(holes=holes)
        area = sum(face.area for face, _ in hold) - self._behind_slots(main, free)
        return _Level(area, tuple(face for face, _ in hold), holes)

    def _lit(self, found: np.ndarray, free: Mask, z: float) -> list[tuple[BaseGeometry, int]]:
        """The faces that are open to the inner bottom, each with the number of its free points."""
        seen = [(face, self._free_in(face, free)) for face in found[shapely.area(found) > _SMALLEST_FACE_M2]]
        lit = [(face, own.sum()) for face, own in seen if own.sum() > _LIT_SHARE * min(len(own), free.sum())]
        if len(lit) < 2 or z > UNDER_DECK * self.deck:
            return lit
        # A casing, a tank or a trunk may stand on the inner bottom. No cargo gets into it.
        most, lofty = max(count for _, count in lit), free & (self.ceilings > UNDER_DECK * self.deck)
        return [
            (face, count)
            for face, count in lit
            if count == most or self._free_in(face, lofty).sum() > _TRUNK_SHARE * free.sum()
        ]

    def _recesses(self, face: BaseGeometry, wide: Floats, lines: Floats, z: float) -> list[Floats]:
        """The middles of wide gaps in walls that slope or have a loose edge there.

        A tank's frames may close the section behind such a gap.
        """
        gaps = wide[well_inside(face, wide.mean(axis=1))]
        if not len(gaps):
            return []
        lean = np.abs(self.plating.normal[Z])
        slopes = self.plating.take(
            (lean > _SLOPING[0]) & (lean < _SLOPING[1]) & self.plating.reaches(Z, z, z)
        )
        offsets = (slopes.nodes[slopes.shells[0]].T * slopes.normal).sum(axis=0)

        def in_slope(gap: Floats) -> bool:
            """Whether a sloping shell at each end of the gap has the whole gap in its plane."""
            ends = np.column_stack([gap, (z, z)])
            in_plane = (np.abs(ends @ slopes.normal - offsets) < JOINT_M).all(axis=0)
            return bool(in_plane.any()) and all((in_plane & slopes.near(end, JOINT_M)).any() for end in ends)

        return [gap.mean(axis=0) for gap in gaps if are_loose(gap, lines).any() or in_slope(gap)]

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
        tanks = [part for part in dark if part.area > _SMALLEST_TANK_M2]
        return sum(part.buffer(_SLOT_M / 2, join_style="mitre").area for part in tanks)


def _unplated(hits: Hits, floors: Floats, inside: Mask) -> Mask:
    """The rays through gaps in the inner bottom. A manhole is too small for one, and a well has a bottom of its own.

    `inside` is the grid of the rays that are between the knuckles.
    """
    skins = np.bincount(hits.ray[hits.depth < floors[hits.ray] + _ON_BOTTOM_M], minlength=hits.rays)
    plated = np.isin(np.arange(hits.rays), hits.ray[np.abs(hits.depth - floors[hits.ray]) < _ON_BOTTOM_M])
    bare = inside & (~plated & (skins < 2)).reshape(inside.shape)
    patch = grid_patches(bare[1:] & bare[:-1], bare[:, 1:] & bare[:, :-1]).ravel()
    return bare.ravel() & (np.bincount(patch)[patch] * STEP_M**2 > _LARGEST_MANHOLE_M2)
