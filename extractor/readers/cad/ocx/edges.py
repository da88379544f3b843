"""The outline among the curves of a contour that also lists repeated edges, knuckles or a tube's seam."""

from collections import defaultdict

import numpy as np
from scipy.sparse import coo_array, csr_matrix
from scipy.sparse.csgraph import connected_components, maximum_flow
from scipy.spatial import KDTree

from ....model import Floats, Ints, Mask
from ..geometry import FLAT_M, GAP_M, off_chord, steps

_SAME_M = FLAT_M  # ends this near are one corner, and curves this near are one edge
_MOST_CURVES = 2000  # a longer contour is left as it is: the search grows with the square of their number


def outline(lines: list[Floats]) -> list[Floats]:
    """Without the curves that lie inside the plate or repeat another. An open contour stays open."""
    if not 1 < len(lines) <= _MOST_CURVES:
        return lines
    corners = _corners(lines)
    real = np.array([steps(line).sum() > 2 * _SAME_M for line in lines])
    if (_degrees(corners, real)[corners[real]] == 2).all():
        return lines
    copies = _copies(lines, corners)
    first = real & np.array([row == same[0] for row, same in enumerate(copies)])
    # Where the faces are listed one by one, an edge between two of them comes twice.
    kept = first & np.array([len(same) % 2 == 1 for same in copies])
    degrees = _degrees(corners, kept)
    if (degrees % 2).any() or not degrees[corners[first]].all():
        kept = _without_inner(lines, corners, first & ~_stubs(lines, corners, first))
    return [line for line, keep in zip(lines, kept | ~real, strict=True) if keep]


def _corners(lines: list[Floats]) -> Ints:
    """(n, 2): a number for the place of each curve's two ends."""
    ends = np.array([(line[0], line[-1]) for line in lines]).reshape(-1, 3)
    a, b = KDTree(ends).query_pairs(_SAME_M, output_type="ndarray").T
    links = coo_array((np.ones(len(a)), (a, b)), shape=(len(ends), len(ends)))
    return connected_components(links, directed=False)[1].reshape(-1, 2)


def _degrees(corners: Ints, kept: Mask) -> Ints:
    """How many of the kept curves meet at each corner."""
    return np.bincount(corners[kept].ravel(), minlength=corners.max() + 1)


def _copies(lines: list[Floats], corners: Ints) -> list[list[int]]:
    """For each curve, the rows of all that run the same way between the same corners."""
    between: dict[tuple[int, ...], list[list[int]]] = defaultdict(list)
    found = []
    for row, line in enumerate(lines):
        kinds = between[tuple(sorted(corners[row].tolist()))]
        middle = _middle(line)
        same = next((rows for rows in kinds if _distance(middle, lines[rows[0]]) <= _SAME_M), None)
        if same is None:
            kinds.append(same := [])
        same.append(row)
        found.append(same)
    return found


def _middle(line: Floats) -> Floats:
    return line[len(line) // 2] if len(line) > 2 else line.mean(axis=0)


def _distance(point: Floats, line: Floats) -> float:
    return float(off_chord(point, line[:-1], line[1:]).min())


def _stubs(lines: list[Floats], corners: Ints, kept: Mask) -> Mask:
    """The curves that end on another, away from its ends: no outline does."""
    stubs = np.zeros(len(lines), bool)
    for row, end in np.argwhere((_degrees(corners, kept)[corners] == 1) & kept[:, None]):
        tip = lines[row][-end]
        others = (lines[other] for other in np.flatnonzero(kept) if other != row)
        stubs[row] |= any(
            _distance(tip, line) <= _SAME_M and np.linalg.norm(line[[0, -1]] - tip, axis=1).min() > GAP_M
            for line in others
        )
    return stubs


def _without_inner(lines: list[Floats], corners: Ints, kept: Mask) -> Mask:
    """Take out straight curves between forks, the shortest first, as long as a closed outline remains."""
    straight = np.array([off_chord(line, line[0], line[-1]).max() <= _SAME_M for line in lines])
    forked = straight & kept & (_degrees(corners, kept)[corners] > 2).all(1)
    left = kept.copy()
    for row in sorted(np.flatnonzero(forked), key=lambda row: steps(lines[row]).sum()):
        degrees = _degrees(corners, left)
        if (degrees % 2).any() and (degrees[corners[row]] > 2).all():
            left[row] = False
            # Round a knuckle two ways remain, and between the ends of a tube none. One is left of an outer edge.
            left[row] = _ways(corners[left], corners[row], len(degrees)) == 1
    return kept & ~forked if (_degrees(corners, left) % 2).any() else left


def _ways(edges: Ints, ends: Ints, count: int) -> int:
    """How many paths that share no curve lead from one corner to another."""
    a, b = np.concatenate([edges, edges[:, ::-1]]).astype(np.int32).T
    links = csr_matrix((np.ones(len(a), np.int32), (a, b)), shape=(count, count))
    return int(maximum_flow(links, *ends.tolist()).flow_value)
