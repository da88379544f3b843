"""The upright shells of a double bottom, sorted into the sheets that may be floors and girders."""

from dataclasses import dataclass

import numpy as np

from ...geometry.arrays import clusters, merge_intervals
from ...geometry.plating import Plating, X, Y, Z
from ...geometry.tolerances import IN_PLANE, MERGED, NOISE, SHORTEST_WEB
from ...hull.inner_bottom import InnerBottom
from ...model import Floats, Ints, Mask
from .tracks import STEP_M, STRAIGHT_M, find_tracks

# The greatest z of an upright plate's unit normal: a lean of about 6 degrees.
UPRIGHT = 0.1
# The greatest slope in plan of a web that counts as parallel to an axis: rounding over one short shell.
_SQUARE = 0.003
# A web may start this far under the inner bottom, and over its own foot, where slots take out both edges.
_SLOTTED_EDGE_M = 0.35
# No floor or girder is shallower than this, even where the bottom rises.
_SHALLOWEST_WEB_M = 0.3


@dataclass(frozen=True)
class Sheet:
    """Columns of the plating, along a path (n, 2) of u and offset in plan."""

    shells: Ints
    path: Floats


def plane_axes(member: str) -> tuple[int, int]:
    """The ship axis along a floor or girder, and the one across it."""
    return (Y, X) if member == "floor" else (X, Y)


def find_sheets(plating: Plating, member: str, level: InnerBottom | float) -> list[Sheet]:
    """The sheets that may reach from bottom to inner bottom. A girder is one sheet through its kinks."""
    along, across = plane_axes(member)
    inner = level if isinstance(level, InnerBottom) else InnerBottom(level)
    normal, level = np.abs(plating.normal), inner.level_m
    upright = (
        (normal[Z] < UPRIGHT) & (normal[across] > normal[along]) & (plating.low[Z] < inner.top_m - NOISE)
    )
    shells = np.flatnonzero(upright)
    sheets, rest = _square_sheets(plating, shells, along, across)
    if len(rest) or any(_spread(plating, sheet.shells, across) > STRAIGHT_M for sheet in sheets):
        skewed, rest = _skewed_sheets(plating.take(shells), along, across, level)
        sheets = [Sheet(shells[sheet.shells], sheet.path) for sheet in skewed]
        sheets += _square_sheets(plating, shells[rest], along, across)[0]
    sheets = [sheet for sheet in sheets if _may_be_deep(plating, sheet.shells, along, level)]
    return _across_duct_keel(sheets) if member == "floor" else sheets


def _spread(plating: Plating, shells: Ints, axis: int) -> float:
    return plating.high[axis][shells].max() - plating.low[axis][shells].min()


def _across_duct_keel(sheets: list[Sheet]) -> list[Sheet]:
    """Join the two halves of a floor that are not quite in one plane."""
    joined: list[Sheet] = []
    for sheet in sorted(sheets, key=lambda sheet: sheet.path[0, 0]):
        for index, half in enumerate(joined):
            step = sheet.path[0] - half.path[-1]
            if step[0] > NOISE and abs(step[1]) < MERGED:
                joined[index] = Sheet(np.r_[half.shells, sheet.shells], np.r_[half.path, sheet.path])
                break
        else:
            joined.append(sheet)
    return joined


def _square_sheets(plating: Plating, shells: Ints, along: int, across: int) -> tuple[list[Sheet], Ints]:
    """The sheets parallel to an axis, which nearly all are, and the shells that are in none."""
    low, high = plating.low[across][shells], plating.high[across][shells]
    start, end = plating.low[along][shells], plating.high[along][shells]
    flat = np.flatnonzero(high - low <= NOISE + _SQUARE * (end - start))
    groups = [flat[group] for group in clusters(low[flat] + high[flat], 2 * IN_PLANE)]
    narrow = [group for group in groups if high[group].max() - low[group].min() <= 2 * IN_PLANE]
    offsets = np.array([np.average(low[g] + high[g], weights=plating.area[shells[g]]) / 2 for g in narrow])
    if not narrow:
        return [], shells
    plane = np.searchsorted((offsets[1:] + offsets[:-1]) / 2, (low + high) / 2)
    inside = (low >= offsets[plane] - IN_PLANE) & (high <= offsets[plane] + IN_PLANE)
    members, sheets = np.flatnonzero(inside), []
    for group in (members[group] for group in clusters(plane[members].astype(float), 0.5)):
        offset = offsets[plane[group[0]]]
        sheets.append(
            Sheet(shells[group], np.array([(start[group].min(), offset), (end[group].max(), offset)]))
        )
    return sheets, shells[~inside]


def _skewed_sheets(upright: Plating, along: int, across: int, level: float) -> tuple[list[Sheet], Mask]:
    """The other sheets, each shell on the track that it fits best, and the shells that are on none."""
    paths = find_tracks(upright, along, across, level)
    owner, best = np.full(len(upright), -1), np.full(len(upright), IN_PLANE)
    for index, path in enumerate(paths):
        near = upright.within(across, path[:, 1].min() - IN_PLANE, path[:, 1].max() + IN_PLANE)
        near = np.flatnonzero(
            near & upright.reaches(along, path[0, 0] + STEP_M, path[-1, 0] - STEP_M)
            | near & upright.within(along, path[0, 0], path[-1, 0])
        )
        corners = upright.corners(near)
        distance = np.abs(corners[:, :, across] - np.interp(corners[:, :, along], *path.T)).max(axis=1)
        closer = distance < best[near]
        owner[near[closer]], best[near[closer]] = index, distance[closer]
    sheets = []
    for index in np.unique(owner[owner >= 0]):
        shells, path = np.flatnonzero(owner == index), paths[index]
        start, end = upright.low[along][shells].min(), upright.high[along][shells].max()
        u = np.r_[start, path[(path[:, 0] > start + NOISE) & (path[:, 0] < end - NOISE), 0], end]
        sheets.append(Sheet(shells, np.column_stack([u, np.interp(u, *path.T)])))
    return sheets, owner < 0


def _may_be_deep(plating: Plating, shells: Ints, along: int, level: float) -> bool:
    """False for stiffeners and longitudinals, which spares them the full examination."""
    heights, lengths = (
        merge_intervals(plating.low[a][shells], plating.high[a][shells], 2 * IN_PLANE) for a in (Z, along)
    )
    foot, top = heights[:, 0], np.minimum(heights[:, 1], level)
    deep = (top > level - _SLOTTED_EDGE_M) & (foot < foot[0] + _SLOTTED_EDGE_M)
    deep &= top - foot > _SHALLOWEST_WEB_M
    return bool(deep.any() and np.ptp(lengths, axis=1).max() >= SHORTEST_WEB)
