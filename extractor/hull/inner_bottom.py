"""One hold's inner bottom: flat, or with a ramp, a step, camber or a raised tunnel. Wells are no part of it."""

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import ArrayLike

from ..geometry.arrays import commonest, grid_patches, pitched
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import Hits, cast
from ..geometry.tolerances import DOUBLE_BOTTOM, IN_PLANE, NOISE
from ..model import Floats, Mask

# A stool's side is steeper than this; a ramp in the inner bottom is not.
_STEEPEST_RAMP_DEG = 30
# A hopper, and the bend at its foot, are steeper across the ship than this; camber is not.
_STEEPEST_CAMBER_DEG = 4
# No part of one hold's inner bottom is further than this from its commonest level.
_GREATEST_RISE_M = 2.5
# Seen from this height above it, hoppers and stools hide what lies inside them.
_VIEW_HEIGHT_M = 7.0
# In a small ship the view is from this share of the model's height, which is below the topside tanks.
_VIEW_SHARE = 0.6
_RAY_PITCH_M = 0.7  # less than the breadth of any tunnel
# The hold's side is further out than this. Nearer plating is a corrugation or a bracket.
_NEAREST_SIDE_M = 3.0
# A sunken patch with less than this share of the inner bottom is a well, or what is seen through a manhole.
_WELL_SHARE = 0.1
# A raised patch that is shorter than this is a stool's shelf, a step of a ladder or a seating.
_SHORTEST_RAISED_M = 2.0
# Rows of rays over which the open breadth is smoothed, so that a manhole in the side does not widen it.
_SMOOTHED_ROWS = 5


@dataclass(frozen=True)
class InnerBottom:
    """`level_m` is its lowest z. `shells` is its plating, or None if it is flat.

    `breadths` (n, 3) are x, and how far to port and to starboard it was seen to lie open to the hold.
    """

    level_m: float
    shells: Plating | None = None
    breadths: Floats = field(default_factory=lambda: np.zeros((1, 3)))

    @property
    def is_flat(self) -> bool:
        """Whether one level describes it."""
        return self.shells is None

    @cached_property
    def top_m(self) -> float:
        """Its highest z."""
        return self.level_m if self.shells is None else self.shells.extent(Z)[1]

    def open_to(self, x: float, sign: int) -> float:
        """The hopper or side stands further than this from the centreline, to port (1) or to starboard (-1)."""
        return float(np.interp(x, self.breadths[:, 0], self.breadths[:, 1 if sign > 0 else 2]))

    def z_at(self, x: ArrayLike, y: ArrayLike) -> Floats:
        """Its height. The nearest plate is carried on under hoppers and stools, and across wells and manholes."""
        points = np.stack(np.broadcast_arrays(x, y), axis=-1).astype(float)
        return self._heights(points.reshape(-1, 2), np.zeros(2)).reshape(points.shape[:-1])

    def along(self, axis: int, path: Floats) -> Floats:
        """(k, 2) u and z over a path (n, 2) of u and offset, where u runs along X or Y.

        A step across the path is two points at one u. Under a step along the path, the lower side counts.
        """
        start, end = path[0, 0], path[-1, 0]
        if self.shells is None:
            return np.array([(start, self.level_m), (end, self.level_m)])
        near = self.shells.reaches(1 - axis, path[:, 1].min() - IN_PLANE, path[:, 1].max() + IN_PLANE)
        u = np.unique(np.clip(np.r_[path[:, 0], self.shells.corners(near)[:, :, axis].ravel()], start, end))
        u = np.r_[start, u[1:-1][np.diff(u[:-1]) > 2 * NOISE], end]
        order = [axis, 1 - axis]
        points = np.column_stack([u, np.interp(u, *path.T)])[:, order]
        before, after = (
            np.minimum(
                *(self._heights(points, np.array([step, side])[order]) for side in (-IN_PLANE, IN_PLANE))
            )
            for step in (-2 * NOISE, 2 * NOISE)
        )
        after = np.where(np.abs(after - before) > IN_PLANE, after, before)
        line = np.column_stack([np.repeat(u, 2), np.column_stack([before, after]).ravel()])[1:-1]
        return shapely.get_coordinates(shapely.simplify(shapely.LineString(line), NOISE / 3))

    def between(self, start: float, end: float) -> "InnerBottom":
        """With the lowest level between a hold's ends: a ramp may go on falling under the stool."""
        if self.shells is None:
            return self
        corners = self.shells.corners().reshape(-1, 3)
        beyond = (corners[:, X] < start) | (corners[:, X] > end)
        at_ends = self.z_at(corners[beyond, X].clip(start, end), corners[beyond, Y])
        return replace(self, level_m=float(np.r_[corners[~beyond, Z], at_ends].min()))

    @cached_property
    def _plan(self) -> shapely.STRtree:
        assert self.shells is not None
        return _plan_of(self.shells)

    def _heights(self, points: Floats, aside: Floats) -> Floats:
        """z at points (n, 2) of the plane of the shell that is nearest to a place just aside of each."""
        if self.shells is None:
            return np.full(len(points), self.level_m)
        shell = np.asarray(self._plan.nearest(shapely.points(points + aside)))
        centre, normal = self.shells.corners(shell).mean(axis=1), self.shells.normal[:, shell].T
        z = centre[:, Z] - ((points - centre[:, :Z]) * normal[:, :Z]).sum(axis=1) / normal[:, Z]
        return z.clip(self.level_m, self.top_m)


def is_lying(normal: Floats) -> Mask:
    """Which of the unit normals (3, k) could be an inner bottom's."""
    nx, ny, nz = np.abs(normal)
    ramp, camber = (math.tan(math.radians(angle)) for angle in (_STEEPEST_RAMP_DEG, _STEEPEST_CAMBER_DEG))
    return (nx < ramp * nz) & (ny < camber * nz)


def lower_part(plating: Plating, level: float, start: float, end: float) -> Plating:
    """The shells between two x among which an inner bottom near a level is looked for."""
    return plating.take((plating.low[Z] < level + _VIEW_HEIGHT_M) & plating.reaches(X, start, end))


def find_inner_bottom(part: Plating, level: float, start: float, end: float, top: float) -> InnerBottom:
    """The plating that is seen from inside a hold, looking down. `level` is its commonest z, `top` the model's."""
    xs, ys = pitched(start, end, _RAY_PITCH_M), pitched(*part.extent(Y), _RAY_PITCH_M)
    hits = cast(part, Z, xs, ys)
    view = max(min(level + _VIEW_HEIGHT_M, _VIEW_SHARE * top), level + _GREATEST_RISE_M)
    z, slopes = _seen_from_above(hits.take(hits.depth < view), level)
    z = np.where(_between_sides(part, xs, ys, level + _GREATEST_RISE_M), z.reshape(len(xs), -1), np.nan)
    slopes = slopes.reshape(2, len(xs), -1)
    if np.isnan(z).all():
        return InnerBottom(level)
    z[~_broad_patches(z, slopes, xs, ys)] = np.nan
    seen, lowest = ~np.isnan(z), float(np.nanmin(z))
    breadths = np.column_stack([xs, _open_breadth(seen * ys), _open_breadth(seen * -ys)])
    # A casing may stand on an inner bottom that runs on under it. The webs end at the plating below.
    plated = np.zeros(hits.rays, dtype=bool)
    plated[hits.ray[(np.abs(hits.depth - lowest) < IN_PLANE) & is_lying(hits.normal.T)]] = True
    covered = seen & plated.reshape(z.shape) & (z > lowest + IN_PLANE)
    if (covered | ~seen | (z < lowest + IN_PLANE)).all():
        found = level if abs(level - lowest) < IN_PLANE else commonest(z[seen & ~covered], IN_PLANE)[0]
        return InnerBottom(found, None, breadths)
    z[covered], slopes[:, covered] = lowest, 0.0
    row, column = np.nonzero(seen)
    shells = _in_planes(part, np.column_stack([xs[row], ys[column], z[seen]]), slopes[:, seen].T)
    return InnerBottom(shells.extent(Z)[0], shells, breadths)


def _seen_from_above(hits: Hits, level: float) -> tuple[Floats, Floats]:
    """For each ray, z and (2,) the slopes of its uppermost hit. z is NaN where that is no inner bottom."""
    bottom, top = hits.first(), hits.reversed().first()
    z = -top.depth
    fits = is_lying(top.normal.T) & (np.abs(z - level) < _GREATEST_RISE_M)
    fits &= z - bottom.depth >= DOUBLE_BOTTOM[0]
    top = top.take(fits)
    slopes = [top.per_ray(-top.normal[:, axis] / top.normal[:, Z], 0.0) for axis in (X, Y)]
    return top.per_ray(z[fits]), np.array(slopes)


def _between_sides(part: Plating, xs: Floats, ys: Floats, z: float) -> Mask:
    """(xs, ys) the places inboard of the first wall at a height: a double side has flats of its own."""
    hits = cast(part, Y, xs, np.array([z]))
    port = hits.take(hits.depth > _NEAREST_SIDE_M).first()
    starboard = hits.take(hits.depth < -_NEAREST_SIDE_M).reversed().first()
    return (ys < port.per_ray(port.depth, np.inf)[:, None]) & (
        -ys < starboard.per_ray(starboard.depth, np.inf)[:, None]
    )


def _broad_patches(z: Floats, slopes: Floats, xs: Floats, ys: Floats) -> Mask:
    """The rays on the largest smooth patch, and on the others that are neither wells nor fittings."""

    def smooth(axis: int, at: Floats) -> Mask:
        heights, slope = np.moveaxis(z, axis, 0), np.moveaxis(slopes[axis], axis, 0)
        rise = np.diff(heights, axis=0) / np.diff(at)[:, None]
        slack = IN_PLANE / _RAY_PITCH_M
        fits = (rise > np.minimum(slope[1:], slope[:-1]) - slack) & (
            rise < np.maximum(slope[1:], slope[:-1]) + slack
        )
        return np.moveaxis(fits, 0, axis)

    seen, patch = ~np.isnan(z), grid_patches(smooth(X, xs), smooth(Y, ys))
    labels, sizes = np.unique(patch[seen], return_counts=True)
    kept = seen & np.isin(patch, labels[sizes >= min(_WELL_SHARE * seen.sum(), sizes.max())])
    lowest = z[kept].min()
    for label in labels:
        rays = patch == label
        long = rays.any(axis=1).sum() * _RAY_PITCH_M > _SHORTEST_RAISED_M
        if long and z[rays].min() > lowest - IN_PLANE and not _is_sunken(rays, z):
            kept |= rays
    return kept


def _is_sunken(rays: Mask, z: Floats) -> bool:
    """Whether a patch lies below most of the plating beside it, as a well does in a ramp."""
    beside = np.zeros_like(rays)
    beside[:, 1:] |= rays[:, :-1]
    beside[:, :-1] |= rays[:, 1:]
    beside &= ~rays & ~np.isnan(z)
    return bool(beside.any() and np.median(z[beside]) > np.median(z[rays]) + IN_PLANE)


def _open_breadth(reach: Floats) -> Floats:
    """For each row of rays, a distance that is surely short of the side, from (rows, k) those of the open places."""
    outermost = np.pad(reach.max(axis=1), _SMOOTHED_ROWS // 2, mode="edge")
    return np.median(sliding_window_view(outermost, _SMOOTHED_ROWS), axis=1) - 2 * _RAY_PITCH_M


def _plan_of(shells: Plating) -> shapely.STRtree:
    return shapely.STRtree(np.asarray(shapely.polygons(shells.corners()[:, :, :Z])))


def _in_planes(part: Plating, points: Floats, slopes: Floats) -> Plating:
    """The shells that lie in the plane through one of the points (n, 3) near them, with slopes (n, 2)."""
    lying = part.take(is_lying(part.normal) & (part.high[Z] > points[:, Z].min() - IN_PLANE))
    point, shell = _plan_of(lying).query(shapely.points(points[:, :Z]), "dwithin", _RAY_PITCH_M)
    offset = lying.corners(shell) - points[point, None]
    off_plane = offset[:, :, Z] - (offset[:, :, :Z] * slopes[point, None]).sum(axis=2)
    return lying.take(np.unique(shell[np.abs(off_plane).max(axis=1) < IN_PLANE]))
