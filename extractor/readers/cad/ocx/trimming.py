"""The part of a curved surface that lies inside a contour given in space.

The contour cuts each patch's chart into cells. Cells that meet away from the contour belong together,
and a group of cells that reaches a free edge of the surface is outside.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from ....model import Floats, Ints, Mask
from ..geometry import NOISE_M, carry, densify, polygons_of, triangulate, unit
from .curves import JOIN_M
from .document import Unreadable
from .surfaces import ON_SURFACE_M, TRACE_STEP_M, Patch, Surface

_RIM_STEP_M = 0.02  # spacing of the points by which the edges of cells are compared
_MEET_M = 0.03  # edge points this near each other meet
_ON_CONTOUR_M = 0.04  # above _MEET_M, so that no two points meet across the contour
_SLIVER_M = 0.002  # half the width of a cell that is only rounding between contour and patch edge
_STRAY_SHARE = 0.02  # of the contour's length: what may stay unmatched, for gaps between patches
_OVER_SEAM_M = 10 * _MEET_M  # points that meet, and lie this far apart in the chart, do so over a seam
_MAX_RIM_POINTS = 2_000_000  # 40 km of edges
_MAX_MEETINGS = 30_000_000  # pairs of points, which take half a gigabyte


@dataclass(frozen=True)
class _Cell:
    patch: Patch
    shape: Any  # a polygon in the patch's chart

    def rim(self) -> Floats:
        return shapely.get_coordinates(shapely.segmentize(self.shape, _RIM_STEP_M))

    def triangles(self) -> Floats:
        flat, placed = self.patch.facets
        west, south, east, north = self.shape.bounds
        near = (flat.max(axis=1) > (west, south)).all(axis=1) & (flat.min(axis=1) < (east, north)).all(axis=1)
        pieces, rows = triangulate(shapely.intersection(shapely.polygons(flat[near]), self.shape))
        return carry(pieces, flat[near][rows], placed[near][rows])


def trim(surface: Surface, contours: list[Floats]) -> Floats | None:
    """Triangles (n, 3, 3), or None if the contours enclose no part of the surface."""
    points = np.concatenate(contours)
    dense = [densify(contour, TRACE_STEP_M) for contour in contours]
    bulge = float(np.sort(np.ptp(points, axis=0))[1])  # how far a plate may stand out of its contour's box
    cells = [cell for patch in surface.near(points, bulge + ON_SURFACE_M) for cell in _cells(patch, dense)]
    if not cells or sum(cell.shape.length for cell in cells) > _MAX_RIM_POINTS * _RIM_STEP_M:
        return None
    chosen = _inside(cells, np.concatenate([densify(contour, _RIM_STEP_M) for contour in contours]))
    return np.concatenate([cells[row].triangles() for row in chosen]) if len(chosen) else None


def _cells(patch: Patch, contours: list[Floats]) -> list[_Cell]:
    runs = [run for contour in contours for run in patch.trace(contour)]
    cuts = [shapely.LineString(_overshoot(run)).simplify(5e-4) for run in runs]
    lines = shapely.union_all([patch.domain.boundary, *cuts], grid_size=NOISE_M)
    shapes, _ = polygons_of(shapely.polygonize(shapely.get_parts(lines)))
    keep = shapely.contains(patch.domain, shapely.point_on_surface(shapes))
    keep &= ~shapely.is_empty(shapely.buffer(shapes, -_SLIVER_M))
    return [_Cell(patch, shape) for shape in shapes[keep]]


def _overshoot(run: Floats) -> Floats:
    """Lengthen an open run, so that it crosses the patch's edge, which lies within a step of its end."""
    if np.linalg.norm(run[0] - run[-1]) < NOISE_M:
        return run

    def beyond(line: Floats) -> Floats:
        behind = line[np.argmax(np.linalg.norm(line - line[0], axis=1) > JOIN_M)]
        return line[0] + 2 * TRACE_STEP_M * unit(line[0] - behind)

    return np.vstack([beyond(run), run, beyond(run[::-1])])


def _inside(cells: list[_Cell], contour: Floats) -> Ints:
    """Rows of the cells that the contour encloses."""
    rims = [cell.rim() for cell in cells]
    owner = np.repeat(np.arange(len(cells)), [len(rim) for rim in rims])
    placed = np.concatenate([cell.patch.place(rim) for cell, rim in zip(cells, rims, strict=True)])
    loose = np.isinf(KDTree(contour).query(placed, distance_upper_bound=_ON_CONTOUR_M)[0])
    group, leaks = _join(owner, np.concatenate(rims), placed, loose)
    allowed = _STRAY_SHARE * len(contour)
    candidates = []
    for number in np.flatnonzero(leaks <= allowed):
        members = np.flatnonzero(group == number)
        reach = KDTree(placed[np.isin(owner, members)]).query(contour, distance_upper_bound=_ON_CONTOUR_M)[0]
        candidates.append((sum(cells[row].shape.area for row in members), members, np.isfinite(reach)))
    # On a closed surface both sides follow the whole contour, and the smaller is the plate.
    candidates.sort(key=lambda each: (-round(10 * each[2].mean()), each[0]))
    chosen, bare = [], np.ones(len(contour), dtype=bool)
    for _, members, follows in candidates:
        if (follows & bare).sum() > follows.sum() / 2:
            chosen += list(members)
            bare &= ~follows
    return np.array(chosen if bare.sum() <= allowed else [], dtype=np.int64)


def _join(owner: Ints, charted: Floats, placed: Floats, loose: Mask) -> tuple[Ints, Ints]:
    """The group of each cell, and for each group how many of its edge points meet nothing."""
    owner_count = int(owner.max()) + 1
    owner, charted = owner[loose], charted[loose]
    tree = KDTree(placed[loose])
    if tree.count_neighbors(tree, _MEET_M) > _MAX_MEETINGS:
        raise Unreadable("its surface folds up on itself")
    a, b = tree.query_pairs(_MEET_M, output_type="ndarray").T
    # A cell meets itself only over the seam of a closed patch, far away in the chart.
    meet = (owner[a] != owner[b]) | (np.linalg.norm(charted[a] - charted[b], axis=1) > _OVER_SEAM_M)
    a, b = a[meet], b[meet]
    links = coo_array((np.ones(len(a)), (owner[a], owner[b])), shape=(owner_count, owner_count))
    count, group = connected_components(links, directed=False)
    free = np.ones(len(owner), dtype=bool)
    free[a] = free[b] = False
    return group, np.bincount(group[owner[free]], minlength=count)
