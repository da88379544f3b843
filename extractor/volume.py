"""The hold's volume curve, from level sections of its real boundaries."""

import math
from dataclasses import dataclass, field
from itertools import pairwise

import numpy as np
import shapely

from ..calc.measured import VolumeCurve
from ..calc.messages import HoldcheckError, Notice
from .arrays import stations
from .hull import Hull
from .model import Floats
from .plating import Plating, X, Y, Z
from .rays import cast
from .sections import section
from .segments import faces, lengths, lines_of, links, overshoots, straighten
from .spaces import Space
from .tolerances import IN_PLANE, NOISE

_STEP_M = 0.55  # less than an element's height, so that a missing one is met
_CLEAR_M = 2 * NOISE  # sections keep this far from the levels at which the shape changes
_JOINT_M = 0.03
_LONG_M = 2.0  # longer than a corrugation's flange or a frame
_CHORD_ERROR = 2e-4


def measure_volume(
    hull: Hull, space: Space, knuckles: Floats, depth: float
) -> tuple[VolumeCurve, list[Notice]]:
    """The curve from the inner bottom up to the last level at which the hold is closed."""
    level = space.level_m or 0.0
    room = _Room.of(hull.plating, space, knuckles, depth)
    areas = {z: room.area(z) for z in _levels(room.plating, level)}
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
    plan = float(
        np.sum(np.diff(knuckles[:, 0]) * np.convolve(knuckles[:, 1] - knuckles[:, 2], [0.5, 0.5], "valid"))
    )
    for index in np.flatnonzero(np.isnan(area)):
        above = int(np.searchsorted(closed, index))
        area[index] = min(area[closed[above]], area[closed[above - 1]] if above else plan)
    return _integrate(np.r_[0, z - level], np.r_[area[0], area]), notices


@dataclass(frozen=True)
class _Room:
    """The plating round a hold. `points` (n, 2) stand on its inner bottom, and are free up to `ceilings`."""

    plating: Plating
    walls: Floats
    points: Floats
    ceilings: Floats
    below_deck: float
    unfloored: Floats
    holes: list[tuple[float, float, float]] = field(default_factory=list)

    @classmethod
    def of(cls, plating: Plating, space: Space, knuckles: Floats, depth: float) -> "_Room":
        (aft, fwd), level, (low, high) = space.limits, space.level_m or 0.0, plating.extent(Y)
        start = aft if space.bulkheads[0] is None else min(space.bulkheads[0][0], aft) - 1.5
        end = fwd if space.bulkheads[1] is None else max(space.bulkheads[1][1], fwd) + 1.5
        plating = plating.take(plating.reaches(X, start, end) & (plating.high[Z] >= level - IN_PLANE))
        # An end that only the ship file gives is closed by an upright wall.
        ends = [x for x, wall in zip(space.limits, space.bulkheads, strict=True) if wall is None]
        walls = np.array([[(x, low - 1), (x, high + 1)] for x in ends]).reshape(-1, 2, 2)

        xs = stations(aft, fwd, math.ceil((fwd - aft) / _STEP_M))
        breadth = knuckles[:, 2].min(), knuckles[:, 1].max()
        ys = stations(*breadth, math.ceil((breadth[1] - breadth[0]) / _STEP_M))
        hits = cast(plating, Z, xs, ys)
        above = hits.take(hits.depth > level + 0.2).first()
        x, y = np.repeat(xs, len(ys)), np.tile(ys, len(xs))
        port, starboard = (np.interp(x, knuckles[:, 0], knuckles[:, side]) for side in (1, 2))
        inside, floored = (y < port - 0.15) & (y > starboard + 0.15), np.zeros(len(x), dtype=bool)
        floored[hits.ray[np.abs(hits.depth - level) < 0.2]] = True
        points, ceilings = np.column_stack([x, y]), above.per_ray(above.depth, np.inf)
        return cls(plating, walls, points[inside], ceilings[inside], 0.7 * depth, points[inside & ~floored])

    def area(self, z: float) -> float:
        """The hold's area at a level, or NaN where it is not closed."""
        free = self.ceilings > z
        lines, line = straighten(section(self.plating, Z, z))
        if len(lines) < 2 or not free.any():
            return np.nan
        long = lengths(lines) >= _LONG_M
        gaps = np.stack([lines[:-1, 1], lines[1:, 0]], axis=1)
        gaps = gaps[(line[1:] == line[:-1]) & long[1:] & long[:-1] & (lengths(gaps) < 2.6)]
        found = faces(
            np.concatenate([lines, gaps, self.walls, overshoots(lines, _JOINT_M), links(lines, _JOINT_M)])
        )
        found = found[shapely.area(found) > 0.2]
        shapely.prepare(found)
        # Beams under the deck split a section into several faces. The hold's are open to the inner bottom.
        hold, reached = [], 0
        for face, (x0, y0, x1, y1) in zip(found, shapely.bounds(found), strict=True):
            x, y = self.points.T
            near = np.flatnonzero((x > x0) & (x < x1) & (y > y0) & (y < y1))
            seen = free[near][shapely.contains_xy(face, x[near], y[near])] if len(near) else free[:0]
            if seen.sum() > 0.5 * min(len(seen), free.sum()):
                hold.append(face)
                reached += seen.sum()
        if reached < 0.6 * free.sum():
            return np.nan
        whole = shapely.multipolygons(hold)
        if z < self.below_deck:
            bridged = gaps[lengths(gaps) > _JOINT_M].mean(axis=1)
            bridged = bridged[shapely.dwithin(whole, shapely.points(bridged), NOISE)]
            self.holes.extend((x, y, z) for x, y in bridged.tolist())
            # A long wall that ends in the open has let the section out into a tank or stool.
            ends = lines[lengths(lines) >= 1.5 * _LONG_M].reshape(-1, 2)
            ends = ends[shapely.contains_xy(max(hold, key=shapely.area), *ends.T)]
            loose = ends[shapely.distance(shapely.boundary(whole), shapely.points(ends)) > 2 * _JOINT_M]
            if len(loose):
                self.holes.append((*loose[0].tolist(), z))
                return np.nan
        return float(whole.area)


def _levels(plating: Plating, level: float) -> list[float]:
    """Evenly spaced levels, with one on each side of every height where much plating starts or stops."""
    top = plating.extent(Z)[1] if len(plating) else level
    if top < level + 0.3:
        return []
    leaning = np.flatnonzero(np.abs(plating.normal[Z]) > 0.02)
    low, high = plating.low[Z][leaning], plating.high[Z][leaning]
    plan = plating.area[leaning] * np.abs(plating.normal[Z][leaning])
    flat = high - low < NOISE
    # A flat is a step in the area; where a slope starts or stops, the area's rate of change has one.
    rate = np.where(flat, 0, plan / np.maximum(high - low, NOISE))
    heights, weights = np.r_[low, high], np.r_[rate * _STEP_M / 8 + flat * plan, -rate * _STEP_M / 8]
    bins = ((np.maximum(heights, level) - level) / IN_PLANE + 0.5).astype(int)
    change = np.abs(np.bincount(bins, weights, 1))
    chosen = [index for index in np.argsort(-change)[:12] if change[index] > 0.5]
    breaks = sorted({float(np.median(heights[bins == index])) for index in chosen})
    edges = [level, *(z for z in breaks if level + 0.05 < z < top - 0.05), top]
    return [
        z
        for start, end in pairwise(edges)
        if end - start > 4 * _CLEAR_M
        for z in np.linspace(
            start + _CLEAR_M, end - _CLEAR_M, math.ceil((end - start) / _STEP_M) + 1
        ).tolist()
    ]


def _refine(room: _Room, areas: dict[float, float], low: float, high: float) -> None:
    """Halve a step while the area may jump within it, or the hold ends in it."""
    step, first, last = high - low, areas[low], areas[high]
    opens = math.isnan(last) and not math.isnan(first) and high > room.below_deck
    if step < 0.02 or not (opens or abs(last - first) * step > 25 or abs(last - first) > 250 * step > 10):
        return
    middle = (low + high) / 2
    areas[middle] = room.area(middle)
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
    hull: Hull, space: Space, room: _Room, opened: Floats, top: float, depth: float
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
    touching = shapely.STRtree(lines_of(lines)).query(shapely.points(ends), "dwithin", _JOINT_M)[0]
    loose = np.bincount(touching, minlength=len(ends)) == 1
    broken = np.repeat(np.r_[line[1:] == line[:-1], False], 2) & (np.arange(len(ends)) % 2 == 1)
    inside = (ends[:, 0] > space.start - 2.5) & (ends[:, 0] < space.end + 2.5)
    x, y = ends[np.argmax(np.repeat(lengths(lines), 2) * inside * (loose + 1.0 * broken))].tolist()
    return x, y, z
