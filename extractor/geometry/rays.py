"""Grids of rays along an axis: the mesh-independent way to ask what lies where."""

from dataclasses import dataclass

import numpy as np

from ..model import Floats, Ints, Mask
from .arrays import spans
from .plating import Plating
from .tolerances import NOISE

# Rays that pass this close outside a shell hit it, so that none slips between unmerged neighbours.
_EDGE = NOISE / 2
# A shell whose unit normal has less than this along a ray runs beside the ray, within rounding noise.
GRAZING = 0.02


@dataclass(frozen=True)
class Hits:
    """Where rays meet plating, sorted by ray and then by depth. Ray (i, j) is number i × len(vs) + j.

    `depth` is the coordinate along the rays, and `normal` (k, 3) that of the triangle that was hit.
    """

    rays: int
    ray: Ints
    depth: Floats
    normal: Floats

    def take(self, chosen: Mask | Ints) -> "Hits":
        """Some of the hits."""
        return Hits(self.rays, self.ray[chosen], self.depth[chosen], self.normal[chosen])

    def reversed(self) -> "Hits":
        """The hits of the same rays cast the other way, with the depth's sign changed."""
        order = np.lexsort((-self.depth, self.ray))
        return Hits(self.rays, self.ray[order], -self.depth[order], self.normal[order])

    def first(self) -> "Hits":
        """Each ray's first hit."""
        return self.take(np.diff(self.ray, prepend=-1) != 0)

    def per_ray(self, values: Floats, missing: float = np.nan) -> Floats:
        """One value for each ray, from hits of which no ray has two."""
        result = np.full(self.rays, missing)
        result[self.ray] = values
        return result

    def share(self, chosen: Mask) -> float:
        """The share of all rays that have one of the chosen hits."""
        return len(np.unique(self.ray[chosen])) / self.rays


def cast(plating: Plating, axis: int, us: Floats, vs: Floats) -> Hits:
    """Rays along `axis` through every pair of rising coordinates on the other two axes, in their order."""
    u, v = (other for other in range(3) if other != axis)
    # Float32 normals and one comparison each rule out most shells before anything is gathered.
    facing = np.abs(plating.normal[axis]) > GRAZING
    if len(us):
        facing &= plating.reaches(u, us[0] - _EDGE, us[-1] + _EDGE)
    near = np.flatnonzero(facing & plating.reaches(v, vs[0] - _EDGE, vs[-1] + _EDGE))
    item, j = spans(plating.low[v][near] - _EDGE, plating.high[v][near] + _EDGE, vs)
    near = near[item]
    item, i = spans(plating.low[u][near] - _EDGE, plating.high[u][near] + _EDGE, us)
    corners, j = plating.corners(near[item]), j[item]
    triangles = np.concatenate([corners[:, :3], corners[:, [0, 2, 3]]])
    i, j = np.tile(i, 2), np.tile(j, 2)

    normal = np.cross(triangles[:, 1] - triangles[:, 0], triangles[:, 2] - triangles[:, 0])
    normal /= np.maximum(np.linalg.norm(normal, axis=1, keepdims=True), np.finfo(float).tiny)
    du, dv = triangles[:, :, u] - us[i, None], triangles[:, :, v] - vs[j, None]
    next_u, next_v = np.roll(du, -1, axis=1), np.roll(dv, -1, axis=1)
    sides, slack = du * next_v - dv * next_u, _EDGE * np.hypot(next_u - du, next_v - dv)
    inside = (sides * np.sign(sides.sum(axis=1, keepdims=True)) >= -slack).all(axis=1)
    hit = np.flatnonzero(inside & (np.abs(normal[:, axis]) > GRAZING))

    normal = normal[hit]
    depth = (
        triangles[hit, 0, axis] + (du[hit, 0] * normal[:, u] + dv[hit, 0] * normal[:, v]) / normal[:, axis]
    )
    ray = i[hit] * len(vs) + j[hit]
    order = np.lexsort((depth, ray))
    hits = Hits(len(us) * len(vs), ray[order], depth[order], normal[order])
    return hits.take(
        (np.diff(hits.ray, prepend=-1) != 0) | (np.diff(hits.depth, prepend=-np.inf) > 2 * NOISE)
    )
