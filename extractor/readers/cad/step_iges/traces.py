"""Which of a surface model's free curves are stiffeners, where no name tells."""

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from ....model import Floats, Mask
from ..geometry import CURVE_CHORD_M, nearest_on, off_chord, rim_of

_SHORTEST_M = 0.2  # a shorter curve stiffens no panel
_ON_FACE_M = 0.02  # a trace may be drawn on the plate's surface, beside its moulded plane
_SHARES = np.array([0.21, 0.47, 0.83])[:, None]  # uneven, so that not all fall on crossing plates


def across_faces(lines: list[Floats], faces: list[Floats]) -> Mask:
    """The straight curves that run over the inside of a face. One along an edge is that edge, or a seam."""
    straight = np.array([off_chord(line, line[0], line[-1]).max() <= 2 * CURVE_CHORD_M for line in lines])
    ends = np.array([line[[0, -1]] for line in lines])
    straight &= np.linalg.norm(ends[:, 1] - ends[:, 0], axis=1) >= _SHORTEST_M
    probes = ends[:, :1] + _SHARES * (ends[:, 1:] - ends[:, :1])
    on_face, on_edge = np.zeros((2, *probes.shape[:2]), dtype=bool)
    for triangles in faces:
        low, high = triangles.min(axis=(0, 1)) - _ON_FACE_M, triangles.max(axis=(0, 1)) + _ON_FACE_M
        near = ((low <= probes) & (probes <= high)).all(axis=2)
        if near.any():
            near[near] = nearest_on(triangles, probes[near], _ON_FACE_M)[0] >= 0
            rim, rows = rim_of(triangles), np.flatnonzero(near.all(axis=1))
            on_face |= near
            for row, probe in np.argwhere(near):
                on_edge[row, probe] |= off_chord(probes[row, probe], rim[:, 0], rim[:, 1]).min() <= _ON_FACE_M
            straight[rows] &= ~_in_loops(ends[rows])
    return straight & (on_face & ~on_edge).any(axis=1)


def _in_loops(ends: Floats) -> Mask:
    """Which curves (n, 2, 3), joined end to end, make closed outlines: of openings, say, or inserts."""
    a, b = KDTree(ends.reshape(-1, 3)).query_pairs(CURVE_CHORD_M, output_type="ndarray").T
    joined = np.isin(np.arange(2 * len(ends)), [a, b]).reshape(-1, 2).all(axis=1)
    links = coo_array((np.ones(len(a)), (a // 2, b // 2)), shape=(len(ends), len(ends)))
    _, chain = connected_components(links, directed=False)
    return ~np.isin(chain, chain[~joined])
