"""The hold's volume curve, from level sections of its real boundaries."""

import math
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np

from ...calc.hold.measured import Doubt, Hold, VolumeCurve
from ...calc.messages import HoldcheckError, Notice
from ..geometry.plating import Plating, Z
from ..geometry.rays import GRAZING
from ..geometry.tolerances import IN_PLANE, NOISE
from ..hull.placing import Hull
from ..hull.spaces import Space
from ..model import Floats
from .closure import WHOLE_HOLD, gap_notice
from .room import STEP_M, UNDER_DECK, Room

_CLEAR_M = 2 * NOISE  # sections keep this far from the levels at which the shape changes
_THINNEST_BAND_M = 4 * _CLEAR_M  # a thinner band has no room for two sections
_RETRY_M = 0.007  # wider than any gap between unmerged shells
_LOWEST_HOLD_M = 0.3  # plating that ends lower above the inner bottom encloses nothing
# A change of shape gets sections of its own if it is worth this area. Only the greatest few do.
_LEAST_CHANGE_M2, _MOST_CHANGES = 0.5, 12
_NEAR_END_M = 0.05  # a change this close to the inner bottom or the top needs none
_FINEST_STEP_M = 0.02
# The area may jump within a step if the change could be worth this volume.
_SUSPECT_M3 = 25.0
# It may also if it changes faster than any hopper makes it, in m² for each m, over a step that is not yet fine.
_FASTEST_CHANGE, _FINE_STEP_M = 250.0, 0.04
_NEGLIGIBLE_M3 = 1.0
# The table has rows at multiples of this height, and ends with no step shorter than the second.
_ROW_M, _SHORTEST_ROW_M = 0.05, 0.002
# Its straight lines follow the volume to this share, or to this share of the second figure near the bottom.
_CHORD_ERROR, _SMALL_VOLUME_M3 = 2e-4, 300.0


@dataclass(frozen=True)
class Volume:
    """A hold's curve. Where its boundary has a gap: the warning, and the least and the most that fit."""

    curve: VolumeCurve
    gap: Notice | None = None
    least: VolumeCurve | None = None
    most: VolumeCurve | None = None

    def doubts(self, hold: Hold) -> tuple[Doubt, ...]:
        """The gap as a doubt of the hold that has this curve."""
        if self.gap is None:
            return ()
        plain = replace(hold, doubts=(), worst_members=None)
        worst, best = (replace(plain, volume=curve or self.curve) for curve in (self.least, self.most))
        return (Doubt(self.gap, worst, best),)


def measure_volume(
    hull: Hull, space: Space, knuckles: Floats, depth: float
) -> tuple[VolumeCurve, list[Notice]]:
    """The curve of `read_volume`, with its warning but no price."""
    volume = read_volume(hull, space, knuckles, depth)
    return volume.curve, [volume.gap] if volume.gap else []


def read_volume(hull: Hull, space: Space, knuckles: Floats, depth: float) -> Volume:
    """The curve from the inner bottom's lowest level up to the last level at which the hold is closed."""
    level = space.level_m or 0.0
    room = Room.of(hull.plating, space, knuckles, depth)
    areas = {z: room.area(z, retry) for z, retry in _levels(room.plating, level, room.highest_floor)}
    for low, high in _unsteady_steps(areas):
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
    opened, most, lesser = np.flatnonzero(np.isnan(area)), area.copy(), {}
    # An open level takes the lesser of the closed ones below and above it. Under the lowest is the plan area.
    for index in opened:
        above = int(np.searchsorted(closed, index))
        beside = closed[max(above - 1, 0) : above + 1]
        lesser[index] = beside[area[beside].argmin()]
        area[index] = min(area[lesser[index]], math.inf if above else room.plan_m2)
        most[index] = area[beside].max()
    curve = _integrate(z - level, area)
    gap = gap_notice(space, room, z[opened], curve, hull.model.is_cad)
    if gap is None:
        return Volume(curve)
    least = area.copy()
    for index, closed_beside in lesser.items():
        least[index] = min(area[index], room.least_area(float(z[index]), float(z[closed_beside])))
    if z[-1] < WHOLE_HOLD * depth:
        return Volume(curve, gap, _integrate(z - level, least), _carried_up(z - level, most, depth - level))
    return Volume(curve, gap, _integrate(z - level, least), _integrate(z - level, most))


def _carried_up(heights: Floats, areas: Floats, top: float) -> VolumeCurve:
    """Walls that stop low may go on up to the deck."""
    return _integrate(np.r_[heights, top], np.r_[areas, areas[-1]])


def _levels(plating: Plating, level: float, highest_floor: float) -> list[tuple[float, float]]:
    """Evenly spaced levels, with one on each side of every height where much plating starts or stops.

    Each comes with another close by, on the same side of those heights.
    """
    top = plating.extent(Z)[1] if len(plating) else level
    if top < level + _LOWEST_HOLD_M:
        return []
    leaning = np.flatnonzero(np.abs(plating.normal[Z]) > GRAZING)
    low, high = plating.low[Z][leaning], plating.high[Z][leaning]
    plan = plating.area[leaning] * np.abs(plating.normal[Z][leaning])
    flat = high - low < NOISE
    # A flat is a step in the area. Where a slope starts or stops, a chord misses the area by an eighth of a step's.
    kink = np.where(flat, 0, plan / np.maximum(high - low, NOISE)) * STEP_M / 8
    heights, weights = np.r_[low, high], np.r_[np.where(flat, plan, kink), -kink]
    bins = np.round((np.maximum(heights, level) - level) / IN_PLANE).astype(int)
    change = np.abs(np.bincount(bins, weights, 1))
    # The plates of a ramp or of camber start and stop at many heights, and would take every place.
    change[: round((highest_floor - level) / IN_PLANE) + 1] = 0
    chosen = [index for index in np.argsort(-change)[:_MOST_CHANGES] if change[index] > _LEAST_CHANGE_M2]
    breaks = {float(np.median(heights[bins == index])) for index in chosen}
    breaks = {z for z in breaks if level + _NEAR_END_M < z < top - _NEAR_END_M}
    edges = sorted({level, highest_floor, *breaks, top})
    return [
        (z, z + math.copysign(_RETRY_M, start + end - 2 * z))
        for start, end in pairwise(edges)
        if end - start > _THINNEST_BAND_M
        for z in np.linspace(start + _CLEAR_M, end - _CLEAR_M, math.ceil((end - start) / STEP_M) + 1).tolist()
    ]


def _unsteady_steps(areas: dict[float, float]) -> list[tuple[float, float]]:
    """The steps between levels, but for those in which the area changes as in the step below or above."""
    z, area = np.array(list(areas)), np.array(list(areas.values()))
    step = np.diff(z)
    rate = np.r_[np.nan, np.diff(area) / step, np.nan]
    unforeseen = np.fmin(np.abs(rate[1:-1] - rate[:-2]), np.abs(rate[1:-1] - rate[2:])) * step**2
    return [
        pair for pair, steady in zip(pairwise(areas), unforeseen < _NEGLIGIBLE_M3, strict=True) if not steady
    ]


def _refine(room: Room, areas: dict[float, float], low: float, high: float) -> None:
    """Halve a step while the area may jump within it, or the hold ends in it."""
    step, first, last = high - low, areas[low], areas[high]
    opens = math.isnan(last) and not math.isnan(first) and high > UNDER_DECK * room.deck
    change = abs(last - first)
    jumps = change * step > _SUSPECT_M3 or (change > _FASTEST_CHANGE * step and step > _FINE_STEP_M)
    if step < _FINEST_STEP_M or not (opens or jumps):
        return
    middle = (low + high) / 2
    areas[middle] = room.area(middle, middle + _RETRY_M)
    if opens or abs(areas[middle] - (first + last) / 2) * step > _NEGLIGIBLE_M3:
        _refine(room, areas, low, middle)
        _refine(room, areas, middle, high)


def _integrate(heights: Floats, areas: Floats) -> VolumeCurve:
    """A table whose straight lines follow the integral of the areas. The lowest area reaches down to zero."""
    rows = np.r_[np.arange(0, heights[-1] - _SHORTEST_ROW_M, _ROW_M), heights[-1]]
    fine = np.unique(np.r_[heights, rows])
    area = np.interp(fine, heights, areas)
    volume = np.interp(rows, fine, np.r_[0, np.cumsum(np.diff(fine) * (area[1:] + area[:-1]) / 2)])
    allowed, kept = _CHORD_ERROR * np.maximum(volume, _SMALL_VOLUME_M3), [0]
    for end in range(2, len(rows)):
        between = slice(kept[-1], end + 1)
        chord = np.interp(rows[between], rows[[kept[-1], end]], volume[[kept[-1], end]])
        if (np.abs(chord - volume[between]) > allowed[between]).any():
            kept.append(end - 1)
    kept.append(len(rows) - 1)
    return VolumeCurve(tuple(rows[kept].round(3).tolist()), tuple(volume[kept].round(2).tolist()))
