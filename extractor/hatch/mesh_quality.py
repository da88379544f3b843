"""Measures of a cover's mesh that the rule limits (UR S21 Rev.6, 3.5.1)."""

import numpy as np
from scipy.spatial import cKDTree  # pyright: ignore[reportAttributeAccessIssue]

from ..model import Floats, Ints
from .cover_mesh import CoverMesh

COINCIDENT_MM = 0.5  # no gap in a steel structure is meant to be so narrow


def element_sizes(mesh: CoverMesh) -> tuple[Floats, Floats]:
    """Length and width of each shell. A triangle measures as the rectangle that it is half of."""
    sides = np.linalg.norm(np.roll(mesh.corners, -1, axis=1) - mesh.corners, axis=2)
    of_quads = np.maximum(sides[:, 0] + sides[:, 2], sides[:, 1] + sides[:, 3]) / 2
    length = np.where(mesh.is_triangle, np.sort(sides, axis=1)[:, 2], of_quads)
    width = mesh.area * (1 + mesh.is_triangle) / length
    return np.maximum(length, width), np.minimum(length, width)


def web_rows(mesh: CoverMesh, shells: Ints, depth: Floats) -> tuple[Floats, Floats]:
    """For the shells of one web: its depth over each one's height, and over the mean height in its column."""
    u = mesh.corners[shells] @ mesh.plane_of(shells)[0]
    low, high, middle = u.min(axis=1), u.max(axis=1), u.mean(axis=1)
    height = mesh.area[shells] * (1 + mesh.is_triangle[shells]) / (high - low)

    def in_column(values: Floats) -> Floats:
        started, ended = (
            np.append(0, np.cumsum(values[np.argsort(bound)]))[np.searchsorted(np.sort(bound), middle)]
            for bound in (low, high)
        )
        return started - ended

    return depth[shells] / height, depth[shells] * in_column(np.ones(len(shells))) / in_column(height)


def unjoined_nodes(mesh: CoverMesh, linked: Ints) -> Ints:
    """Nodes of shells that lie on another one, other than those that a link joins."""
    used = mesh.nodes_of(np.arange(len(mesh.shells)))
    used[linked] = False
    nodes = np.flatnonzero(used)
    return np.unique(nodes[cKDTree(mesh.nodes[nodes]).query_pairs(COINCIDENT_MM, output_type="ndarray")])


def doubled_shells(mesh: CoverMesh) -> Ints:
    """Shells on the same nodes as an earlier one."""
    nodes = np.sort(np.where(mesh.is_triangle[:, None] & (np.arange(4) == 3), -1, mesh.shells), axis=1)
    return np.setdiff1d(np.arange(len(nodes)), np.unique(nodes, axis=0, return_index=True)[1])
