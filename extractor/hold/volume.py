"""The hold's volume curve, from level sections of its real boundaries."""

import math
from itertools import pairwise

import numpy as np
import shapely

from ...calc.hold.measured import VolumeCurve
from ...calc.messages import HoldcheckError, Notice
from ..geometry.plating import Plating, Z
from ..geometry.sections import section
from ..geometry.segments import lengths, lines_of, straighten
from ..geometry.tolerances import IN_PLANE, NOISE
from ..hull.placing import Hull
from ..hull.spaces import Space
from ..model import Floats
from .room import JOINT_M, STEP_M, Room

_CLEAR_M = 2 * NOISE  # sections keep this far from the levels at which the shape changes
_RETRY_M = 0.007
_CHORD_ERROR = 2e-4


def measure_volume(
    hull: Hull, space: Space, knuckles: Floats, depth: float
) -> tuple[VolumeCurve, list[Notice]]:
    """The curve from the inner bottom up to the last level at which the hold is closed."""
    level = space.level_m or 0.0
    room = Room.of(hull.plating, space, knuckles, depth)
    areas = {z: room.area(z, retry) for z, retry in _levels(room.plating, level)}
    for low, high in pairwise(list(areas)):
        _refine(room, areas, low, high)
    z = np.array(sorted(areas))
    area = np.array([areas[height] for height in z])
    closed = np.flatnonzero(~np.isnan(area))
    if not len(closed):
        raise HoldcheckError(
            f"{space.name}: no enclosed space is modelled above the inner bottom, so the volume cannot be measured. "
            "Give it under [[hold]]: volume_m3 = [[height above the inner bottom in m, volume in m³], ...]."
        )
    z, area = z[: closed[-1] + 1], area[: closed[-1] + 1]
    notices = _closure_notices(hull, space, room, z[np.isnan(area)], float(z[-1]), depth)
    # An open level takes the lesser of the closed ones below and above it, and the lowest the plan area.
    breadth = knuckles[:, 1] - knuckles[:, 2]
    plan = float(np.diff(knuckles[:, 0]) @ (breadth[1:] + breadth[:-1]) / 2)
    for index in np.flatnonzero(np.isnan(area)):
        above = int(np.searchsorted(closed, index))
        area[index] = min(area[closed[above]], area[closed[above - 1]] if above else plan)
    return _integrate(np.r_[0, z - level], np.r_[area[0], area]), notices


def _levels(plating: Plating, level: float) -> list[tuple[float, float]]:
    """Evenly spaced levels, with one on each side of every height where much plating starts or stops.

    Each comes with another close by, on the same side of those heights.
    """
    top = plating.extent(Z)[1] if len(plating) else level
    if top < level + 0.3:
        return []
    leaning = np.flatnonzero(np.abs(plating.normal[Z]) > 0.02)
    low, high = plating.low[Z][leaning], plating.high[Z][leaning]
    plan = plating.area[leaning] * np.abs(plating.normal[Z][leaning])
    flat = high - low < NOISE
    # A flat is a step in the area; where a slope starts or stops, the area's rate of change has one.
    rate = np.where(flat, 0, plan / np.maximum(high - low, NOISE))
    heights, weights = np.r_[low, high], np.r_[rate * STEP_M / 8 + flat * plan, -rate * STEP_M / 8]
    bins = ((np.maximum(heights, level) - level) / IN_PLANE + 0.5).astype(int)
    change = np.abs(np.bincount(bins, weights, 1))
    chosen = [index for index in np.argsort(-change)[:12] if change[index] > 0.5]
    breaks = sorted({float(np.median(heights[bins == index])) for index in chosen})
    edges = [level, *(z for z in breaks if level + 0.05 < z < top - 0.05), top]
    return [
        (z, z + math.copysign(_RETRY_M, start + end - 2 * z))
        for start, end in pairwise(edges)
        if end - start > 4 * _CLEAR_M
        for z in np.linspace(start + _CLEAR_M, end - _CLEAR_M, math.ceil((end - start) / STEP_M) + 1).tolist()
    ]


def _refine(room: Room, areas: dict[float, float], low: float, high: float) -> None:
    """Halve a step while the area may jump within it, or the hold ends in it."""
    step, first, last = high - low, areas[low], areas[high]
    opens = math.isnan(last) and not math.isnan(first) and high > 0.7 * room.deck
    if step < 0.02 or not (opens or abs(last - first) * step > 25 or abs(last - first) > 250 * step > 10):
        return
    middle = (low + high) / 2
    areas[middle] = room.area(middle, middle + _RETRY_M)
    if opens or abs(areas[middle] - (first + last) / 2) * step > 1:
        _refine(room, areas, low, middle)
        _refine(room, areas, middle, high)


def _integrate(heights: Floats, areas: Floats) -> VolumeCurve:
    """A table whose straight lines follow the integral of the areas to 0.02 %."""
    fine = np.unique(np.r_[heights, np.arange(0, heights[-1], 0.05)])
    area = np.interp(fine, heights, areas)
    volume = np.r_[0, np.cumsum(np.diff(fine) * (area[1:] + area[:-1]) / 2)]
    round_heights = np.flatnonzero((np.abs(fine * 20 - np.round(fine * 20)) < 1e-9) | (fine == fine[-1]))
    fine, volume, kept = fine[round_heights], volume[round_heights], [0]
    for end in range(2, len(fine)):
        between = slice(kept[-1], end + 1)
        chord = np.interp(fine[between], fine[[kept[-1], end]], volume[[kept[-1], end]])
        if (np.abs(chord - volume[between]) > _CHORD_ERROR * np.maximum(volume[between], 300)).any():
            kept.append(end - 1)
    kept = [index for index in kept if fine[index] < fine[-1] - 0.002] + [len(fine) - 1]
    return VolumeCurve(tuple(fine[kept].round(3).tolist()), tuple(volume[kept].round(2).tolist()))


def _closure_notices(
    hull: Hull, space: Space, room: Room, opened: Floats, top: float, depth: float
) -> list[Notice]:
    opened, places, faults = opened[opened < 0.95 * depth], list(room.holes), []
    if places:
        faults.append("a wall has a hole, first at x = {:.2f}, y = {:.2f}, z = {:.2f} m".format(*places[0]))
    if len(opened):
        faults.append(f"sections are open from z = {opened.min():.2f} to {opened.max():.2f} m")
    if top < 0.9 * depth:
        faults.append(f"nothing encloses it above z = {top:.2f} m, where the volume is ended")
    if len(room.unfloored) and not hull.model.is_cad:
        places.append((*room.unfloored[0].tolist(), space.level_m or 0.0))
        faults.append("the inner bottom is missing at x = {:.2f}, y = {:.2f} m".format(*places[-1]))
    if not faults:
        return []
    place = places[0] if places else _free_edge(room.plating, space, float(opened.min(initial=top)))
    near = np.logical_and.reduce(
        [room.plating.reaches(axis, at - 0.9, at + 0.9) for axis, at in enumerate(place)]
    )
    text = (
        f"{space.name} is not closed: {'; '.join(faults)}. The volume is taken on the small side there. "
        "Close the model, or give volume_m3 under [[hold]]."
    )
    return [Notice("hold-not-closed", text, tuple(np.unique(room.plating.ids[near])[:50].tolist()), place)]


def _free_edge(plating: Plating, space: Space, z: float) -> tuple[float, float, float]:
    """The likeliest leak at a level: the narrowest break in a straight wall, or else a loose end."""
    lines, line = straighten(section(plating, Z, z))
    if len(lines) < 2:
        return sum(space.limits) / 2, 0.0, z
    ends = lines.reshape(-1, 2)
    touching = shapely.STRtree(lines_of(lines)).query(shapely.points(ends), "dwithin", JOINT_M)[0]
    loose = np.bincount(touching, minlength=len(ends)) == 1
    broken = np.repeat(np.r_[line[1:] == line[:-1], False], 2) & (np.arange(len(ends)) % 2 == 1)
    inside = (ends[:, 0] > space.start - 2.5) & (ends[:, 0] < space.end + 2.5)
    x, y = ends[np.argmax(np.repeat(lengths(lines), 2) * inside * (loose + 1.0 * broken))].tolist()
    return x, y, z
