"""Following skewed, kinked and curved webs through a double bottom, in plan."""

import math

import numpy as np
import shapely

from ...geometry.arrays import clusters, stations
from ...geometry.plating import Plating
from ...geometry.rays import cast
from ...geometry.tolerances import IN_PLANE, NOISE, WIDEST_OPENING
from ...model import Floats

# Rays are cast this far apart: several to the shortest web.
STEP_M = 0.1
# A web that strays no more than this from one plane is straight, and the rest is rounding.
STRAIGHT_M = 3 * NOISE
# A web that fewer rays meet is shorter than any floor or girder.
_FEWEST_STATIONS = 4
# Each metre for which a track was lost weighs like a miss of this many metres, so that a fresh track goes first.
_LOST_COST = 0.1
# A path runs a little more than a step past its last station, and so past the end of the web.
_OVERRUN_M = 1.1 * STEP_M
# A smaller kink is rounding. Just under NOISE, so that the path stays within that of its shells.
_LEAST_KINK_M = 0.8 * NOISE
# Shares of the double bottom's height: clear of the longitudinals, and not all in one manhole.
_HEIGHTS = np.array([0.3, 0.5, 0.62, 0.74])
_Point = tuple[float, float, float]  # u, offset and slope


def find_tracks(upright: Plating, along: int, across: int, level: float) -> list[Floats]:
    """(n, 2) paths of u and offset of the webs that are not parallel to the axis, each a step too long."""
    start, end = upright.extent(along)
    us = stations(start, end, math.ceil((end - start) / STEP_M))
    hits = cast(upright, across, us, level * _HEIGHTS)
    station, slope = hits.ray // len(_HEIGHTS), -hits.normal[:, along] / hits.normal[:, across]
    tracks: list[list[_Point]] = []
    for rows in clusters(station.astype(float), 0.5):
        u = float(us[station[rows[0]]])
        webs = [rows[group[0]] for group in clusters(hits.depth[rows], IN_PLANE)]
        _extend(tracks, u, hits.depth[webs], slope[webs])
    long = [np.array(track) for track in tracks if len(track) >= _FEWEST_STATIONS]
    return [_path(track) for track in long if np.ptp(track[:, 1]) > STRAIGHT_M]


def _extend(tracks: list[list[_Point]], u: float, offsets: Floats, slopes: Floats) -> None:
    """Give each web met at a station to the track that runs into it most smoothly, or start a new one."""
    live = [track for track in tracks if u - track[-1][0] <= WIDEST_OPENING]
    last_u, last_offset, last_slope = (
        np.array([track[-1] for track in live]).reshape(-1, 3, 1).transpose(1, 0, 2)
    )
    run = u - last_u
    miss = np.abs(offsets - last_offset - run * (slopes + last_slope) / 2)
    kink = np.abs(slopes - last_slope) * run / 2
    pairs = np.argwhere(miss <= kink + IN_PLANE)
    cost = (miss + kink + _LOST_COST * run)[pairs[:, 0], pairs[:, 1]]
    free = set(range(len(offsets)))
    for track, web in pairs[np.argsort(cost)].tolist():
        if web in free and live[track][-1][0] < u:
            live[track].append((u, float(offsets[web]), float(slopes[web])))
            free.remove(web)
    tracks += [[(u, float(offsets[web]), float(slopes[web]))] for web in sorted(free)]


def _path(track: Floats) -> Floats:
    """A kink lies between two stations, where the lines through them meet."""
    u, offset, slope = track.T
    kinked = np.flatnonzero(np.abs(np.diff(slope)) * np.diff(u) > NOISE)
    run = np.diff(u)[kinked]
    ahead = np.clip((np.diff(offset)[kinked] - slope[kinked + 1] * run) / -np.diff(slope)[kinked], 0, run)
    added = np.column_stack([u[kinked] + ahead, offset[kinked] + slope[kinked] * ahead])[
        (ahead > 0) & (ahead < run)
    ]
    ends = [(u[i] + step, offset[i] + slope[i] * step) for i, step in ((0, -_OVERRUN_M), (-1, _OVERRUN_M))]
    points = np.concatenate([track[:, :2], added, ends])
    return shapely.get_coordinates(
        shapely.LineString(points[np.argsort(points[:, 0])]).simplify(_LEAST_KINK_M)
    )
