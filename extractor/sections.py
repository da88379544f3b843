"""Plane sections of the plating, by trimesh."""

import numpy as np

from .model import Floats
from .plating import Plating
from .segments import straighten

# A plane through a row of nodes is a special case to trimesh; one a hair's breadth away is not.
_OFF_THE_NODES_M = 1.37e-7


def section(plating: Plating, axis: int, value: float) -> Floats:
    """(k, 2, 2) lines in which a plane square to an axis cuts the shells, on the other two axes in order."""
    from trimesh import Trimesh, intersections

    value += _OFF_THE_NODES_M
    corners = plating.corners(np.flatnonzero((plating.low[axis] < value) & (plating.high[axis] >= value)))
    if not len(corners):
        return np.zeros((0, 2, 2))
    # trimesh's tolerances are absolute, so keep the numbers small.
    origin = corners[0, 0].copy()
    origin[axis] = value
    first = 4 * np.arange(len(corners))[:, None]
    quads = first[(corners[:, 2] != corners[:, 3]).any(axis=1)]
    triangles = np.concatenate([first + [0, 1, 2], quads + [0, 2, 3]])
    mesh = Trimesh(corners.reshape(-1, 3) - origin, triangles, process=False)
    lines = np.asarray(intersections.mesh_plane(mesh, np.eye(3)[axis], np.zeros(3))) + origin
    return np.delete(lines, axis, axis=2)


def outline(plating: Plating, axis: int, value: float) -> Floats:
    """The same section, with each straight plate as one line."""
    return straighten(section(plating, axis, value))[0]
