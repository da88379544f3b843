"""Polylines, planes and triangles, as the CAD readers use them. Lengths are in metres."""

from dataclasses import dataclass
from functools import reduce
from typing import Any, Self

import numpy as np
import shapely

from ...model import Floats, Ints

CURVE_CHORD_M = 0.001  # how far a polyline may lie from its curve
CURVE_CHORD_SHARE = 0.001  # the same as a share of the curve's size: a circle keeps 99.7 % of its area
SURFACE_CHORD_M = 0.003  # how far a triangle may lie from its surface
FLAT_M = 0.002  # points within this of a plane lie in it; some exporters round to the millimetre
GAP_M = 0.02  # a gap in a contour up to this is bridged
NOISE_M = 1e-6  # points this near differ by rounding alone
SPECK_M2 = 1e-10  # triangles below this are rounding noise


@dataclass(frozen=True)
class Plane:
    """An origin (3,) and axes (3, 3), whose rows are u, v and the normal."""

    origin: Floats
    axes: Floats

    @classmethod
    def normal_to(cls, origin: Floats, normal: Floats) -> Self:
        """The plane through a point; u and v follow the ship's axes as far as they can."""
        normal = unit(normal)
        v = unit(np.cross(normal, np.eye(3)[np.argmin(np.abs(normal).round(6))]))
        return cls(origin, np.array([np.cross(v, normal), v, normal]))

    @classmethod
    def through(cls, points: Floats) -> Self:
        """The plane that fits points (n, 3) best."""
        centre = points.mean(axis=0)
        return cls.normal_to(centre, np.linalg.eigh((points - centre).T @ (points - centre))[1][:, 0])

    @property
    def normal(self) -> Floats:
        return self.axes[2]

    def height(self, points: Floats) -> Floats:
        """Signed distance of points (..., 3)."""
        return (points - self.origin) @ self.normal

    def holds(self, points: Floats, within: float = FLAT_M) -> bool:
        return bool(np.abs(self.height(points)).max() <= within)

    def flatten(self, points: Floats) -> Floats:
        """(..., 3) to (..., 2)."""
        return (points - self.origin) @ self.axes[:2].T

    def lift(self, points: Floats) -> Floats:
        """(..., 2) to (..., 3)."""
        return self.origin + points @ self.axes[:2]


def unit(vector: Floats) -> Floats:
    """The vector at length 1; a null vector stays null."""
    return vector / (np.linalg.norm(vector) or 1.0)


def steps(line: Floats) -> Floats:
    """The lengths of a polyline's segments."""
    return np.linalg.norm(np.diff(line, axis=0), axis=-1)


def densify(line: Floats, step: float) -> Floats:
    """The same polyline with no segment longer than `step`."""
    parts = np.maximum(np.ceil(steps(line) / step), 1).astype(int)
    segment = np.repeat(np.arange(len(parts)), parts)
    share = (np.arange(len(segment)) - (np.cumsum(parts) - parts)[segment]) / parts[segment]
    return np.vstack([line[segment] + share[:, None] * np.diff(line, axis=0)[segment], line[-1:]])


def off_chord(points: Floats, start: Floats, end: Floats) -> Floats:
    """Distance of points from the segments start-end; all are (..., 3) and broadcast."""
    chord, reach = end - start, points - start
    share = (reach * chord).sum(axis=-1) / np.maximum((chord * chord).sum(axis=-1), 1e-30)
    return np.linalg.norm(reach - np.clip(share, 0, 1)[..., None] * chord, axis=-1)


def thin(line: Floats) -> Floats:
    """Douglas-Peucker in space (shapely's is plane), keeping the extreme points along each axis."""
    size = np.ptp(line, axis=0)
    tolerance = min(CURVE_CHORD_M, CURVE_CHORD_SHARE * float(size.max()))
    spread = line[:, size > tolerance]
    kept = sorted({0, len(line) - 1, *spread.argmin(axis=0), *spread.argmax(axis=0)})
    pending = list(zip(kept, kept[1:], strict=False))
    while pending:
        first, last = pending.pop()
        if last - first > 1:
            distance = off_chord(line[first:last], line[first], line[last])
            if distance.max() > tolerance:
                middle = first + int(distance.argmax())
                kept.append(middle)
                pending += [(first, middle), (middle, last)]
    return line[sorted(kept)]


def area_vectors(triangles: Floats) -> Floats:
    """Normals (n, 3) of triangles (n, 3, 3), each as long as its triangle's area."""
    return np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0]) / 2


def areas(triangles: Floats) -> Floats:
    return np.linalg.norm(area_vectors(triangles), axis=1)


def rim_of(triangles: Floats) -> Floats:
    """The edges (n, 2, 3) that belong to one triangle only."""
    points, index = np.unique(triangles.reshape(-1, 3), axis=0, return_inverse=True)
    edges = np.sort(index.reshape(-1, 3)[:, [0, 1, 1, 2, 2, 0]].reshape(-1, 2), axis=1)
    edges, uses = np.unique(edges, axis=0, return_counts=True)
    return points[edges[uses == 1]]


def polygons_of(shapes: Any) -> tuple[Any, Ints]:
    """The polygons in an array of shapes, and the row that each came from."""
    parts, rows = shapely.get_parts(shapes, return_index=True)
    parts, inner = shapely.get_parts(parts, return_index=True)
    keep = shapely.area(parts) > SPECK_M2
    return parts[keep], rows[inner][keep]


def enclosed(ring: Floats) -> Any:
    """The area inside a closed polyline (n, 2), even if it touches or retraces itself."""
    if len(ring) < 4:
        return shapely.Polygon()
    return shapely.make_valid(shapely.Polygon(ring), method="structure", keep_collapsed=False)


def even_odd(rings: list[Floats]) -> Any:
    """The area inside an odd number of the rings."""
    return reduce(shapely.symmetric_difference, map(enclosed, rings))


def triangulate(shapes: Any) -> tuple[Floats, Ints]:
    """Triangles (n, 3, 2) that fill an array of shapes, and the row of each one's shape."""
    polygons, rows = polygons_of(shapes)
    triangles, inner = shapely.get_parts(shapely.constrained_delaunay_triangles(polygons), return_index=True)
    return shapely.get_coordinates(triangles).reshape(-1, 4, 2)[:, :3], rows[inner]


def carry(points: Floats, source: Floats, target: Floats) -> Floats:
    """Map points (n, k, 2) from the triangles `source` (n, 3, 2) to the triangles `target` (n, 3, d)."""
    shares = (points - source[:, :1]) @ np.linalg.inv(source[:, 1:] - source[:, :1])
    return target[:, :1] + shares @ (target[:, 1:] - target[:, :1])


def nearest_on(triangles: Floats, points: Floats, within: float) -> tuple[Ints, Floats]:
    """For each point, the row of the nearest triangle (-1: none is that near) and the nearest point on it."""
    from trimesh.triangles import closest_point

    rows, feet = np.full(len(points), -1), points.copy()
    low, high = triangles.min(axis=1) - within, triangles.max(axis=1) + within
    for start in range(0, len(points), 128):
        batch = points[start : start + 128]
        near = np.flatnonzero(((low <= batch.max(axis=0)) & (high >= batch.min(axis=0))).all(axis=1))
        which, pair = np.nonzero(((low[near] <= batch[:, None]) & (high[near] >= batch[:, None])).all(axis=2))
        if len(which):
            # trimesh's tolerances are absolute, and too coarse for small triangles in metres.
            foot = closest_point(triangles[near[pair]] * 1e3, batch[which] * 1e3) / 1e3
            distance = np.linalg.norm(foot - batch[which], axis=1)
            order = np.argsort(distance)
            best = order[np.unique(which[order], return_index=True)[1]]
            best = best[distance[best] <= within]
            rows[start + which[best]], feet[start + which[best]] = near[pair[best]], foot[best]
    return rows, feet
