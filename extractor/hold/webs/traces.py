"""The lines in which plates and stiffeners meet a web's plane."""

from itertools import pairwise

import numpy as np

from ...geometry.plating import Plating, Z
from ...model import Floats, Ints
from .planes import Sheet, plane_axes
from .web import HAIR_M


def plate_traces(plating: Plating, sheet: Sheet, member: str, reach: float) -> tuple[Floats, Ints]:
    """(k, 2, 2) lines in u and z where other shells end on the sheet or pass through it, and those shells."""
    along, across = plane_axes(member)
    found = []
    for start, end in pairwise(sheet.path):
        near = plating.reaches(across, min(start[1], end[1]) - reach, max(start[1], end[1]) + reach)
        near[sheet.shells] = False
        shells = np.flatnonzero(near)
        shells = shells[
            (plating.high[along][shells] >= start[0] - reach) & (plating.low[along][shells] <= end[0] + reach)
        ]
        corners = plating.corners(shells)
        distance = corners[:, :, across] - _offset(corners[:, :, along], start, end)
        lines, cut = _zero_lines(corners[:, :, [along, Z]], distance, reach)
        found.append((_clipped(lines, start[0] - reach, end[0] + reach), shells[cut]))
    return np.concatenate([lines for lines, _ in found]), np.concatenate([shells for _, shells in found])


def bar_traces(bars: Floats, sheet: Sheet, member: str, reach: float) -> Floats:
    """(k, 2, 2) lines in u and z of the bars (n, 2, 3) that lie on the sheet."""
    return bars[bars_on(bars, sheet, member, reach)][:, :, [plane_axes(member)[0], Z]]


def bars_on(bars: Floats, sheet: Sheet, member: str, reach: float) -> Ints:
    """The rows of those bars."""
    (along, across), offsets = plane_axes(member), sheet.path[:, 1]
    rows = np.flatnonzero(np.abs(bars[:, 0, across] - offsets.mean()) <= np.ptp(offsets) + reach)
    distance = bars[rows, :, across] - np.interp(bars[rows, :, along], *sheet.path.T)
    return rows[(np.abs(distance) <= reach).all(axis=1)]


def _offset(u: Floats, start: Floats, end: Floats) -> Floats:
    return start[1] + (u - start[0]) * (end[1] - start[1]) / (end[0] - start[0])


def _zero_lines(points: Floats, distance: Floats, reach: float) -> tuple[Floats, Ints]:
    """Where each quadrangle (k, 4, 2) has distance zero, and which ones have such a line."""
    distance = np.where(np.abs(distance) <= reach, 0.0, distance)
    following = np.roll(distance, -1, axis=1)
    on = (distance == 0) | (distance * following < 0)
    cut = np.flatnonzero((on.sum(axis=1) >= 2) & distance.any(axis=1))
    points, distance, following, on = points[cut], distance[cut], following[cut], on[cut]
    share = np.divide(distance, distance - following, out=np.zeros_like(distance), where=on & (distance != 0))
    points = points + share[:, :, None] * (np.roll(points, -1, axis=1) - points)
    rows = np.arange(len(cut))
    first = points[rows, on.argmax(axis=1)]
    apart = np.where(on, np.abs(points - first[:, None]).sum(axis=2), 0)
    long = apart.max(axis=1, initial=0) > HAIR_M
    return np.stack([first, points[rows, apart.argmax(axis=1)]], axis=1)[long], cut[long]


def _clipped(lines: Floats, start: float, end: float) -> Floats:
    """The lines cut off at two values of u."""
    u, run = lines[:, :, 0], lines[:, 1] - lines[:, 0]
    slope = np.divide(run[:, 1], run[:, 0], out=np.zeros(len(run)), where=np.abs(run[:, 0]) > HAIR_M)
    kept = np.clip(u, start, end)
    return np.stack([kept, lines[:, :, 1] + (kept - u) * slope[:, None]], axis=2)
