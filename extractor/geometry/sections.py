"""Plane sections of the plating, by trimesh."""

import numpy as np

from ..model import Floats, Ints
from .plating import Plating
from .segments import straighten

# A plane through a row of nodes is a special case to trimesh; one a hair's breadth away is not.
_OFF_THE_NODES_M = 1.37e-7


def section(plating: Plating, axis: int, value: float) -> Floats:
    """(k, 2, 2) lines in which a plane square to an axis cuts the shells, on the other two axes in order."""
    value += _OFF_THE_NODES_M
    near = np.flatnonzero((plating.low[axis] < value) & (plating.high[axis] >= value))
    length = plating.high[axis][near] - plating.low[axis][near]

    # Most shells of a fine mesh are rectangles square to the axes, whose cut is the diagonal of their box.
    others = [other for other in range(3) if other != axis]
    start, end = (
        np.column_stack([bound[other][near] for other in others]) for bound in (plating.low, plating.high)
    )
    du, dv = (end - start).T
    plain = (np.minimum(du, dv) < 1e-6) & (plating.area[near] > 0.99999 * length * np.maximum(du, dv))
    return np.concatenate(
        [np.stack([start[plain], end[plain]], axis=1), _cut(plating, near[~plain], axis, value)]
    )


def _cut(plating: Plating, shells: Ints, axis: int, value: float) -> Floats:
    from trimesh import Trimesh, intersections

    if not len(shells):
        return np.zeros((0, 2, 2))
    corners = plating.corners(shells)
    # trimesh's tolerances are absolute, so keep the numbers small.
    origin = corners[0, 0].copy()
    origin[axis] = value
    first = 4 * np.arange(len(shells))[:, None]
    quads = first[plating.shells[2][shells] != plating.shells[3][shells]]
    triangles = np.concatenate([first + [0, 1, 2], quads + [0, 2, 3]])
    mesh = Trimesh(corners.reshape(-1, 3) - origin, triangles, process=False)
    lines = np.asarray(intersections.mesh_plane(mesh, np.eye(3)[axis], np.zeros(3))) + origin
    return np.delete(lines, axis, axis=2)


def outline(plating: Plating, axis: int, value: float) -> Floats:
    """The same section, with each straight plate as one line."""
    return straighten(section(plating, axis, value))[0]
