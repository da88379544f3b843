"""Line work in a plane: joining the pieces that a mesh leaves, and finding the faces between them."""

from collections.abc import Sequence

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..model import Floats, Ints, Mask
from .tolerances import NOISE

# Ends that agree to this, in m, are the same point.
GRID = 1e-6
# Further apart than any two points of one model, so that lines laid end to end never overlap.
_LINE_PITCH = 1e4
_ANGLE_STEP = np.pi / 2000  # directions this close are one: 1.6 mm in a metre
_SHORTEST_M = 1e-5  # a shorter piece is where a plane grazed a corner
# A piece is parallel to an axis if it strays from it by less than rounding noise does, and by under 2°.
_STRAY_M, _STRAY_SLOPE = 0.8 * NOISE, 0.03
_SPECK_M2 = 1e-9  # what overlays leave of edges that coincide


def straighten(segments: Floats) -> tuple[Floats, Ints]:
    """Join (n, 2, 2) segments that continue each other. Also returns each result's line, in order along it."""
    run = segments[:, 1] - segments[:, 0]
    length = np.hypot(run[:, 0], run[:, 1])
    kept = length > _SHORTEST_M
    segments, run, length = segments[kept], run[kept], length[kept]
    if not len(segments):
        return segments, np.zeros(0, dtype=int)
    # Noise must not scatter the pieces of a line that is parallel to an axis, as most are.
    run = np.where(np.abs(run) <= np.minimum(_STRAY_M, _STRAY_SLOPE * length)[:, None], 0.0, run)
    backwards = (run[:, 0] < 0) | ((run[:, 0] == 0) & (run[:, 1] < 0))
    segments = np.where(backwards[:, None, None], segments[:, ::-1], segments)
    run = np.where(backwards[:, None], -run, run)
    # Pieces are compared along one direction for each angle: their own differ, by mm at the far end of a ship.
    angle = np.round(np.arctan2(run[:, 1], run[:, 0]) / _ANGLE_STEP) * _ANGLE_STEP
    direction = np.column_stack([np.cos(angle), np.sin(angle)])
    local = segments - segments[0, 0]
    middle = (local[:, 0] + local[:, 1]) / 2
    offset = middle[:, 1] * direction[:, 0] - middle[:, 0] * direction[:, 1]

    order = np.lexsort((offset, angle))
    new = np.r_[True, (np.diff(angle[order]) != 0) | (np.diff(offset[order]) > NOISE)]
    # A gentle curve would chain into one line; cut it every few mm of offset.
    band = (offset[order] - offset[order][new][new.cumsum() - 1]) // (2 * NOISE)
    line = np.empty(len(order), dtype=int)
    line[order] = (new | (np.diff(band, prepend=0) != 0)).cumsum()

    start = (local[:, 0] * direction).sum(axis=1) + line * _LINE_PITCH
    order = np.argsort(start)
    start, end = start[order], (start + length)[order]
    reach = np.maximum.accumulate(end)
    furthest = np.maximum.accumulate(np.where(end == reach, np.arange(len(end)), 0))
    breaks = start[1:] > reach[:-1] + 2 * NOISE
    first, last = order[np.r_[True, breaks]], order[furthest[np.r_[breaks, True]]]
    return np.stack([segments[first, 0], segments[last, 1]], axis=1), line[first]


def lines_of(segments: Floats) -> np.ndarray:
    """The segments as shapely lines."""
    return np.asarray(shapely.linestrings(segments))


def segments_of(lines: np.ndarray) -> tuple[Floats, Ints]:
    """(k, 2, 2) straight pieces of lines or rings, and the line of each."""
    points, line = shapely.get_coordinates(lines, return_index=True)
    first = np.flatnonzero(line[1:] == line[:-1])
    return np.stack([points[first], points[first + 1]], axis=1), line[first]


def lengths(segments: Floats) -> Floats:
    """The length of each segment."""
    return np.linalg.norm(segments[:, 1] - segments[:, 0], axis=1)


def close_pairs(points: Floats, distance: float) -> Ints:
    """(2, k) indices of the pairs of points within a distance, each pair once."""
    tree = shapely.STRtree(np.asarray(shapely.points(points)))
    pairs = tree.query(shapely.box(*(points - distance).T, *(points + distance).T))
    return pairs[:, pairs[0] < pairs[1]]


def joined(segments: Floats, overshoot: float, reach: float) -> list[BaseGeometry]:
    """Line work without the gaps of a mesh: each segment is carried on, and ends within `reach` are linked."""
    segments = np.round(segments / GRID) * GRID
    segments = segments[lengths(segments) > 0]
    if not len(segments):
        return []
    # The pieces of a skewed or curved plate still share their ends.
    merged = shapely.simplify(
        shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines_of(segments)))),
        NOISE / 3,
        preserve_topology=False,
    )
    segments = segments_of(merged)[0]
    segments = segments[lengths(segments) > 0]
    step = (segments[:, 1] - segments[:, 0]) * (overshoot / lengths(segments))[:, None]
    carried = np.stack([segments[:, 0] - step, segments[:, 0], segments[:, 1], segments[:, 1] + step], axis=1)
    ends = np.unique(segments.reshape(-1, 2).view(np.complex128)).view(np.float64).reshape(-1, 2)
    return [*lines_of(carried), *lines_of(ends[close_pairs(ends, reach).T])]


def faces(lines: Sequence[BaseGeometry] | np.ndarray) -> np.ndarray:
    """The polygons that lines enclose. Loose ends enclose nothing."""
    return shapely.get_parts(shapely.polygonize([shapely.union_all(lines)]))


def polygons(shape: BaseGeometry | np.ndarray) -> np.ndarray:
    """The polygons in a shape, without the lines and points that overlays leave."""
    if isinstance(shape, shapely.Polygon):  # the commonest case, for which get_parts is slow
        parts = np.array([shape], dtype=object)
    else:
        parts = shapely.get_parts(shapely.get_parts(shape))
    return parts[shapely.area(parts) > _SPECK_M2]


def slivers(shapes: np.ndarray, width: float) -> Mask:
    """The shapes whose mean width is below `width`."""
    return 2 * shapely.area(shapes) < width * shapely.length(shapes)


def nearest(shapes: np.ndarray, targets: np.ndarray) -> Ints:
    """For each shape, the index of the target nearest to a point inside it."""
    return shapely.STRtree(targets).nearest(shapely.point_on_surface(shapes))
