"""Joining plates that meet without sharing nodes: an element is split at every node that lies on it."""

from collections import defaultdict
from itertools import pairwise

import numpy as np
import shapely
from scipy.spatial import Delaunay, KDTree

from ...extractor.model import Floats, Ints

ON_M = 5e-4  # a node this near an element lies on it


def stitched(nodes: Floats, shells: Ints, beams: Ints) -> tuple[tuple[Ints, Ints], tuple[Ints, Ints]]:
    """The shells and the beams, each with the row of the element that it came from. No node is moved."""
    tree = KDTree(nodes)
    hanging = _on_shells(tree, nodes, shells)
    pieces = {row: _triangles(nodes, shells[row], on) for row, on in hanging.items()}
    return _replaced(shells, pieces), _replaced(beams, _split_beams(tree, nodes, beams))


def _near(tree: KDTree, nodes: Floats, elements: Ints) -> tuple[Ints, Ints]:
    """Pairs of an element and a node within its reach that is not its own."""
    middles = nodes[elements].mean(axis=1)
    reach = np.linalg.norm(nodes[elements] - middles[:, None], axis=2).max(axis=1)
    found = tree.query_ball_point(middles, reach + ON_M)
    rows, near = np.repeat(np.arange(len(elements)), [len(one) for one in found]), np.concatenate(found)
    foreign = (elements[rows] != near[:, None]).all(axis=1)
    return rows[foreign], near[foreign]


def _axes(corners: Floats) -> Floats:
    """For shells (m, 4, 3), two axes in the plane of each and then its normal (m, 3, 3)."""
    along = corners[:, 2] - corners[:, 0]
    normal = np.cross(along, corners[:, 3] - corners[:, 1])
    axes = np.stack([along, np.cross(normal, along), normal], axis=1)
    return axes / np.linalg.norm(axes, axis=2, keepdims=True)


def _on_shells(tree: KDTree, nodes: Floats, shells: Ints) -> dict[int, list[int]]:
    rows, near = _near(tree, nodes, shells)
    corners = nodes[shells]
    axes = _axes(corners)
    local = np.einsum("nij,nj->ni", axes[rows], nodes[near] - corners[rows, 0])
    outlines = shapely.polygons(np.einsum("nij,nkj->nki", axes[:, :2], corners - corners[:, :1]))
    level = np.flatnonzero(np.abs(local[:, 2]) < ON_M)
    hanging = defaultdict(list)
    for pair in level[shapely.dwithin(outlines[rows[level]], shapely.points(local[level, :2]), ON_M)]:
        hanging[int(rows[pair])].append(int(near[pair]))
    return hanging


def _triangles(nodes: Floats, shell: Ints, hanging: list[int]) -> Ints:
    """A shell in triangles that face as it does."""
    corners = list(dict.fromkeys(shell.tolist()))
    members = np.array(corners + hanging)
    flat = (nodes[members] - nodes[shell[0]]) @ _axes(nodes[shell][None])[0, :2].T
    rows = Delaunay(flat).simplices  # anticlockwise
    triangles, outline = shapely.polygons(flat[rows]), shapely.Polygon(flat[: len(corners)])
    # Three nodes along one edge make a triangle of no height.
    sound = shapely.area(triangles) > ON_M * shapely.length(triangles) / 4
    return members[rows[sound & shapely.contains(outline, shapely.centroid(triangles))]][:, [0, 1, 2, 2]]


def _split_beams(tree: KDTree, nodes: Floats, beams: Ints) -> dict[int, Ints]:
    if not len(beams):
        return {}
    rows, near = _near(tree, nodes, beams)
    start, run = nodes[beams[rows, 0]], nodes[beams[rows, 1]] - nodes[beams[rows, 0]]
    share = np.sum((nodes[near] - start) * run, axis=1) / np.sum(run**2, axis=1)
    on = np.linalg.norm(start + share[:, None] * run - nodes[near], axis=1) < ON_M
    pieces = {}
    for row in np.unique(rows[on]).tolist():
        mine = on & (rows == row)
        pieces[row] = np.array(
            list(pairwise([beams[row, 0], *near[mine][share[mine].argsort()], beams[row, 1]]))
        )
    return pieces


def _replaced(elements: Ints, pieces: dict[int, Ints]) -> tuple[Ints, Ints]:
    parts = [pieces.get(row, elements[row : row + 1]) for row in range(len(elements))]
    return np.vstack([elements[:0], *parts]), np.repeat(np.arange(len(parts)), [len(part) for part in parts])
