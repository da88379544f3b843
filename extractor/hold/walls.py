"""The walls in a level section of a hold: the holes in them, and the leaks that those leave."""

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ..geometry.segments import lengths, lines_of
from ..geometry.tolerances import NOISE, WIDEST_OPENING
from ..model import Floats, Ints, Mask

JOINT_M = 0.03  # plates this close to each other are joined
# A line of this length is a wall: it is longer than a corrugation's flange or a frame.
_WALL_M = 2.0
# A wall that ends in the open is a leak if it has this length. A shorter one may be a bracket.
_LEAKING_WALL_M = 3.0
# A straight wall is taken to go on across a gap of up to one floor spacing.
_WIDEST_BRIDGE_M = 2.6
# The far edge of a hole lies ahead of the near one by this cosine at least. The next frame's tip lies beside it.
_AHEAD = 0.3
# A shorter line with two loose ends is the face plate of a frame.
_WIDEST_FACE_PLATE_M = 0.4


def straight_gaps(lines: Floats, line: Ints) -> tuple[Floats, Floats]:
    """The gaps (k, 2, 2) in straight walls that are bridged, and the wider ones that are not.

    `lines` and `line` are as `straighten` gives them.
    """
    gaps, long = np.stack([lines[:-1, 1], lines[1:, 0]], axis=1), lengths(lines) >= _WALL_M
    in_line, width = line[1:] == line[:-1], lengths(gaps)
    in_wall = in_line & long[1:] & long[:-1]
    bridged = in_wall & (width < _WIDEST_BRIDGE_M)
    # Near a corner or another manhole, one side is short. A loose edge tells it from a corrugation's trough.
    manhole = in_line & (long[1:] != long[:-1]) & (width <= WIDEST_OPENING)
    if manhole.any():
        bridged[manhole] = are_loose(gaps[manhole].reshape(-1, 2), lines).reshape(-1, 2).any(axis=1)
    return gaps[bridged], gaps[in_wall & ~bridged]


def manhole_links(lines: Floats) -> Floats:
    """(k, 2, 2) lines across the manholes in walls of any shape: from each loose end to the nearest end ahead."""
    ends, length = lines.reshape(-1, 2), lengths(lines)
    heading = (ends - lines[:, ::-1].reshape(-1, 2)) / np.repeat(length, 2)[:, None]
    loose = are_loose(ends, lines)
    face_plate = loose.reshape(-1, 2).all(axis=1) & (length < _WIDEST_FACE_PLATE_M)
    links = []
    for edge in np.flatnonzero(loose & ~np.repeat(face_plate, 2)):
        run = ends - ends[edge]
        distance = np.hypot(*run.T)
        ahead = np.flatnonzero((distance <= WIDEST_OPENING) & (run @ heading[edge] > _AHEAD * distance))
        if len(ahead):
            links.append((ends[edge], ends[ahead[distance[ahead].argmin()]]))
    return np.array(links).reshape(-1, 2, 2)


def are_loose(ends: Floats, lines: Floats) -> Mask:
    """Which of the lines' ends (n, 2) touch no other line."""
    touching = shapely.STRtree(lines_of(lines)).query(shapely.points(ends), "dwithin", JOINT_M)[0]
    return np.bincount(touching, minlength=len(ends)) == 1


def holes_in(face: BaseGeometry, lines: Floats, gaps: Floats) -> Floats:
    """(k, 2) middles of the bridged gaps in a face's walls that are too wide for manholes."""
    middles = gaps[lengths(gaps) > WIDEST_OPENING].mean(axis=1)
    if len(middles):
        middles = middles[shapely.dwithin(face, shapely.points(middles), NOISE)]
    if len(middles):
        walls = shapely.multilinestrings(lines_of(lines))
        middles = middles[~shapely.dwithin(walls, shapely.points(middles), JOINT_M / 2)]
    return middles


def well_inside(face: BaseGeometry, points: Floats) -> Mask:
    """Which points (n, 2) lie in a face and clear of its walls."""
    inside = np.asarray(shapely.contains_xy(face, *points.T))
    if inside.any():
        inside[inside] = shapely.distance(face.boundary, shapely.points(points[inside])) > 2 * JOINT_M
    return inside


def leaks_in(face: BaseGeometry, lines: Floats) -> Floats:
    """(k, 2) ends of the long walls that stop inside a face, which has then run on into a tank."""
    ends = lines[lengths(lines) >= _LEAKING_WALL_M].reshape(-1, 2)
    return ends[well_inside(face, ends)]
