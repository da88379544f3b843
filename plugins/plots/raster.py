"""A depth buffer in numpy. Sorting whole shells cannot order plates that cross, and is slow for a million."""

import numpy as np

from ...extractor.geometry.arrays import spans
from ...extractor.model import Floats, Ints

_BATCH = 2_000_000  # pixels worked at once, which bounds the memory
_EMPTY = np.iinfo(np.int64).max
_STEPS = 2**30


def clip(triangles: Floats, tags: Ints, axis: int, sign: int, limit: float) -> tuple[Floats, Ints]:
    """The parts of (n, 3, 3) triangles where sign × (coordinate − limit) ≥ 0, each with its triangle's tag."""
    height = sign * (triangles[:, :, axis] - np.float32(limit))
    kept = height >= 0
    count = kept[:, 0].astype(np.int8) + kept[:, 1] + kept[:, 2]
    crossed = np.flatnonzero((count == 1) | (count == 2))
    tip = count[crossed] == 1
    # Turn each so that the corner that is alone on its side comes first.
    order = crossed[:, None], ((kept[crossed] == tip[:, None]).argmax(axis=1)[:, None] + np.arange(3)) % 3
    (a, b, c), (ha, hb, hc) = triangles[order].transpose(1, 0, 2), height[order].T[:, :, None]
    ab, ac = a + (b - a) * ha / (ha - hb), a + (c - a) * ha / (ha - hc)
    pieces = [(tip, (a, ab, ac)), (~tip, (ab, b, c)), (~tip, (ab, c, ac))]
    return (
        np.concatenate(
            [triangles[count == 3], *(np.stack(corners, axis=1)[mask] for mask, corners in pieces)]
        ),
        np.concatenate([tags[count == 3], *(tags[crossed[mask]] for mask, _ in pieces)]),
    )


def nearest_triangles(triangles: Floats, width: int, height: int) -> tuple[Ints, Floats]:
    """For each pixel, the nearest of (n, 3, 3) triangles of column, row and depth, or -1; and its depth."""
    x, y, z = np.ascontiguousarray(triangles.transpose(2, 1, 0))
    area = (x[1] - x[0]) * (y[2] - y[0]) - (x[2] - x[0]) * (y[1] - y[0])
    seen = np.abs(area) > 1e-4
    area = np.where(seen, area, 1)
    slope_x = ((z[1] - z[0]) * (y[2] - y[0]) - (z[2] - z[0]) * (y[1] - y[0])) / area
    slope_y = ((z[2] - z[0]) * (x[1] - x[0]) - (z[1] - z[0]) * (x[2] - x[0])) / area
    triangle, row = spans(y.min(axis=0), np.where(seen, y.max(axis=0), -1), np.arange(height) + 0.5)
    first, count = _columns(x[:, triangle], y[:, triangle], (row + 0.5).astype(x.dtype), width)
    triangle, row, first, count = (array[count > 0] for array in (triangle, row, first, count))
    start = z[0, triangle] + slope_x[triangle] * (first + 0.5 - x[0, triangle])
    start += slope_y[triangle] * (row + 0.5 - y[0, triangle])

    # Depth in the high bits and the triangle in the low ones: the least key is the nearest triangle.
    scale = _STEPS / (float(np.abs(z).max(initial=0)) + 1) / 2
    keys = ((start * scale).astype(np.int64) << 32) + triangle
    steps = (np.clip(slope_x[triangle] * scale, -_STEPS, _STEPS)).astype(np.int64) << 32
    buffer = np.full(width * height, _EMPTY)
    for runs in np.array_split(np.arange(len(count)), count.sum() // _BATCH + 1):
        length = count[runs]
        along = np.arange(length.sum()) - np.repeat(length.cumsum() - length, length)
        pixel = np.repeat(row[runs] * width + first[runs], length) + along
        np.minimum.at(buffer, pixel, np.repeat(keys[runs], length) + np.repeat(steps[runs], length) * along)
    buffer = buffer.reshape(height, width)
    return buffer.astype(np.int32), (buffer >> 32).astype(np.float32) / np.float32(scale)


def without_pinholes(nearest: Ints, depth: Floats, jump: float) -> tuple[Ints, Floats]:
    """Close each pixel that lies `jump` deeper than the two beside it, or than those above and below it."""
    nearest, depth = nearest.copy(), depth.copy()
    for triangle, distance in ((nearest, depth), (nearest.T, depth.T)):
        rows, columns = np.nonzero(distance[1:-1] > np.maximum(distance[:-2], distance[2:]) + jump)
        triangle[rows + 1, columns] = triangle[rows, columns]
        distance[rows + 1, columns] = (distance[rows, columns] + distance[rows + 2, columns]) / 2
    return nearest, depth


def _columns(x: Floats, y: Floats, line: Floats, width: int) -> tuple[Ints, Ints]:
    """The first pixel, and the number of pixels, that each triangle covers on its line."""
    left, right = np.full(len(line), np.inf, x.dtype), np.full(len(line), -np.inf, x.dtype)
    for a, b in ((0, 1), (1, 2), (2, 0)):
        crosses = (y[a] <= line) != (y[b] <= line)
        at = x[a] + (line - y[a]) / np.where(crosses, y[b] - y[a], 1) * (x[b] - x[a])
        np.minimum(left, at, out=left, where=crosses)
        np.maximum(right, at, out=right, where=crosses)
    # A little overlap leaves no pinholes between neighbours.
    first, end = (
        np.ceil(np.clip(side - 0.5, 0, width)).astype(np.int64) for side in (left - 0.002, right + 0.002)
    )
    return first, end - first
