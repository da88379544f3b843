"""Vertical cuts through polygons. Between two vertices every height is linear, so minima lie at vertices."""

from dataclasses import dataclass

import numpy as np
import shapely

from ..model import Floats, Ints
from .arrays import spans
from .segments import segments_of
from .tolerances import NOISE


@dataclass(frozen=True)
class Scan:
    """`intervals` (n, 2) have no vertex inside. Each strip is one shape's part of one interval.

    interval, shape (k,); bottom, top (k, 2): the strip's edges at both ends of its interval.
    """

    intervals: Floats
    interval: Ints
    shape: Ints
    bottom: Floats
    top: Floats

    def heights(self) -> Floats:
        """(n,) the summed height of the strips, in the middle of each interval."""
        heights = (self.top - self.bottom).mean(axis=1)
        return np.bincount(self.interval, heights, len(self.intervals)).astype(float)


def edges_of(shapes: np.ndarray) -> tuple[Floats, Ints]:
    """(k, 2, 2) edges of polygons, and the polygon of each."""
    rings, owner = shapely.get_rings(shapes, return_index=True)
    edges, ring = segments_of(rings)
    return edges, owner[ring]


def heights_at(edges: Floats, u: Floats) -> Floats:
    """z of each edge's line at u, which is (k,) or (k, n)."""
    (u0, z0), (u1, z1) = edges.transpose(1, 2, 0)
    return (z0 + (u.T - u0) * (z1 - z0) / (u1 - u0)).T


def scan(shapes: np.ndarray, start: float, end: float) -> Scan:
    """Cut polygons between two positions. Intervals no wider than rounding noise are passed over."""
    edges, owner = edges_of(shapes)
    breaks = np.unique(np.clip(np.r_[edges[:, 0, 0], start, end], start, end))
    intervals = np.column_stack([breaks[:-1], breaks[1:]])[np.diff(breaks) > NOISE]
    edge, interval = spans(edges[:, :, 0].min(axis=1), edges[:, :, 0].max(axis=1), intervals.mean(axis=1))
    z, shape = heights_at(edges[edge], intervals[interval]), owner[edge]
    order = np.lexsort((z.sum(axis=1), shape, interval))
    lower, upper = order[::2], order[1::2]
    return Scan(intervals, interval[lower], shape[lower], z[lower], z[upper])
