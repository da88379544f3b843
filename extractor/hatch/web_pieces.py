"""The upright plates of a cover, cut into stretches of one depth. Their roles are told from these."""

from dataclasses import dataclass

import numpy as np
import shapely

from ...calc.hatch.members import IN_LINE, WIDEST_SPACING_MM
from ..model import Floats, Ints, Mask
from .cover_mesh import CoverMesh, members, totals

DEPTH_JUMP = 1.6  # where a web's depth jumps by this ratio, a stiffener meets a bracket or a girder
STUBBY = 1.5  # a web shorter than this many depths, with a free edge, is a bracket
FULL_RECTANGLE = 0.995  # a web that fills this share of its bounds has one depth throughout
FRAME_SHARE = 0.55  # of its outline: what has less steel is a frame of bars, and no web with openings
STRAIGHT_MM = 0.1  # an outline that strays less from a line is straight
LOOSE_RISE = 0.25  # of its depth: a web with more free edge than this up its ends stands alone
LIKE_DEPTH = 0.1  # webs whose depths differ by less than this share are alike
SHIELDING_DEPTH = 0.5  # of a web's depth: one that is deeper, and further out, keeps the sea from it
TOUCHING_MM = 2.0  # plates nearer than this are one


@dataclass(frozen=True)
class Pieces:
    """Stretches of web of about one depth: the label per shell, and measures per piece."""

    label: Ints
    length: Floats
    depth: Floats
    stubby: Mask
    middle: Floats  # (pieces, 2), in plan
    along: Floats  # (pieces, 2)

    def touching(self, mesh: CoverMesh, edges: Mask) -> Mask:
        return totals(self.label[mesh.side_shell], edges[mesh.side_edge], len(self.depth)) > 0

    def shells(self, chosen: Mask) -> Mask:
        return np.append(chosen, False)[self.label]


def web_depths(mesh: CoverMesh, facet: Ints) -> Floats:
    """The unbroken height of the web through each shell's centre, openings counted in."""
    depth = np.zeros(len(facet))
    rim, rim_facet = mesh.rims(facet)
    for shells, edges in zip(members(facet), members(rim_facet), strict=False):
        plane = mesh.plane_of(shells)
        size = np.ptp(mesh.corners[shells].reshape(-1, 3) @ plane.T, axis=0)
        depth[shells] = size[1]
        if mesh.area[shells].sum() > FULL_RECTANGLE * size.prod():
            continue
        polygon = mesh.outline(rim[edges], plane)
        filled = shapely.Polygon(polygon.exterior)
        # Upper and lower stiffeners joined by struts form a frame, which is no web with openings.
        polygon = (filled if polygon.area > FRAME_SHARE * filled.area else polygon).simplify(STRAIGHT_MM)
        u, v = (mesh.centre[shells] @ plane.T).T
        stations, station = np.unique(np.round(u, 1), return_inverse=True)
        reach = np.array([v.min() - size[1], v.max() + size[1]])
        lines = shapely.linestrings(np.stack(np.broadcast_arrays(stations[:, None], reach), axis=2))
        parts, owner = shapely.get_parts(shapely.intersection(lines, polygon), return_index=True)
        low, high = shapely.bounds(parts)[:, [1, 3]].T
        rank = np.arange(len(owner)) - np.searchsorted(owner, owner)
        for k in range(rank.max(initial=-1) + 1):
            bounds = np.full((2, len(stations)), np.nan)
            bounds[:, owner[rank == k]] = low[rank == k], high[rank == k]
            start, stop = bounds[:, station]
            inside = (start < v) & (v < stop)
            depth[shells[inside]] = (stop - start)[inside]
    return depth


def find_pieces(mesh: CoverMesh, facet: Ints, depth: Floats) -> Pieces:
    joints = mesh.joints
    a, b = depth[joints.first], depth[joints.second]
    even = (facet[joints.first] == facet[joints.second]) & (np.maximum(a, b) <= DEPTH_JUMP * np.minimum(a, b))
    label = mesh.patches(facet >= 0, even)
    count = int(label.max()) + 1
    (length, typical, greatest), (middle, along) = np.zeros((3, count)), np.zeros((2, count, 2))
    for number, shells in enumerate(members(label)):
        along[number] = mesh.plane_of(shells)[0, :2]
        middle[number] = np.average(mesh.centre[shells, :2], axis=0, weights=mesh.area[shells])
        length[number] = np.ptp(mesh.corners[shells, :, :2] @ along[number])
        ordered = shells[np.argsort(depth[shells])]
        run = np.cumsum(mesh.area[ordered] / depth[ordered])
        typical[number] = depth[ordered[np.searchsorted(run, run[-1] / 2)]]
        greatest[number] = depth[ordered[-1]]
    free_rise = (mesh.is_free * np.abs(mesh.edge_vector[:, 2]))[mesh.side_edge]
    loose = totals(label[mesh.side_shell], free_rise, count) > LOOSE_RISE * greatest
    return Pieces(label, length, typical, loose & (length < STUBBY * greatest), middle, along)


def in_rows(pieces: Pieces, chosen: Mask, crossings: Ints) -> Mask:
    """Those of the chosen pieces that stand close beside two others of their depth.

    One other is enough, as in a lone U, unless the `crossings` are as close as those of stiffeners on a girder.
    """
    carries = pieces.length <= WIDEST_SPACING_MM * (crossings + 1)
    found, rows = np.zeros(len(chosen), dtype=bool), np.flatnonzero(chosen)
    for row in rows:
        (x, y), offsets = pieces.along[row], pieces.middle[rows] - pieces.middle[row]
        alike = np.abs(pieces.along[rows] @ (x, y)) > IN_LINE
        alike &= np.abs(pieces.depth[rows] / pieces.depth[row] - 1) < LIKE_DEPTH
        alike &= np.abs(offsets @ (x, y)) < (pieces.length[rows] + pieces.length[row]) / 2
        across = offsets @ (-y, x)
        near = [
            rows[alike & (side * across > TOUCHING_MM) & (side * across <= WIDEST_SPACING_MM)]
            for side in (1, -1)
        ]
        if all(map(len, near)):
            found[[row, *near[0], *near[1]]] = True
        elif any(map(len, near)) and not carries[row]:
            found[row] = True
    return found


def is_outermost(pieces: Pieces, chosen: Mask, row: int, outward: Floats) -> bool:
    """Whether none of the chosen pieces runs beside one of them, further out and deep enough to shield it."""
    offsets = pieces.middle - pieces.middle[row]
    beside = chosen & (np.abs(pieces.along @ pieces.along[row]) > IN_LINE)
    beside &= pieces.depth > SHIELDING_DEPTH * pieces.depth[row]
    beside &= np.abs(offsets @ pieces.along[row]) < pieces.length / 2
    return not (beside & (offsets @ outward > TOUCHING_MM)).any()
