"""The stretches of a sheet that are a web: plated from bottom to inner bottom, but for openings."""

from dataclasses import dataclass

import numpy as np
import shapely

from ...geometry.arrays import merge_intervals
from ...geometry.scan import scan
from ...geometry.segments import lines_of
from ...geometry.tolerances import IN_PLANE, SHORTEST_WEB, WIDEST_OPENING
from ...model import Floats, Mask
from .web import NO_LINES, Plate

# Shares of the depth that are plated: in solid plating, and at least in the mean of a web with its openings.
_SOLID, _WEB = 0.8, 0.55
# The same share beside an opening up to twice as wide as a manhole, and beside a wider one. The ring frame of a
# duct keel has less.
_BESIDE_WIDE, _BESIDE_WIDER = 0.4, 0.6
# Less plating than this share of the depth is none: the web is broken there.
_EMPTY = 0.01
# Plating frames an opening if it spans this share of the depth, and fills this share.
_FRAME_SPAN, _FRAME_FILL = 0.9, 0.3
# A bilge well is up to three spaces wide.
_WIDEST_WELL_M = 2.8
# The slot of a longitudinal is wider than its flange, but no wider than this.
_WIDEST_SLOT_M = 0.25
# Where the bottom rises to the inner bottom, shares are taken of this depth and not of nothing.
_LEAST_DEPTH_M = 0.05


@dataclass(frozen=True)
class _Profile:
    """For each interval of u, the share of the depth that is plated, and whether both its edges are.

    `under_well` tells that the plating is cut down, and that the bottom of a well lies on it.
    """

    low: Floats
    high: Floats
    fill: Floats
    framed: Mask
    under_well: Mask

    def between(self, start: float, end: float) -> Mask:
        return (self.low >= start) & (self.high <= end)

    def mean_fill(self, start: float, end: float) -> float:
        inside = self.between(start, end)
        return (
            float(np.average(self.fill[inside], weights=(self.high - self.low)[inside]))
            if inside.any()
            else 1.0
        )

    def opening_between(self, before: list[float], after: list[float]) -> bool:
        """A wide gap between two stiffeners that stand on longitudinals is no opening."""
        width = after[0] - before[1]
        if width <= WIDEST_OPENING:
            return True
        plated = min(before[1] - before[0], after[1] - after[0]) >= SHORTEST_WEB
        needed = _BESIDE_WIDE if width <= 2 * WIDEST_OPENING else _BESIDE_WIDER
        return plated and self.mean_fill(before[1], after[0]) >= needed

    def opening_at_end(self, start: float, end: float) -> bool:
        inside = self.between(start, end)
        widths, under_well = (self.high - self.low)[inside], self.under_well[inside]
        if under_well.any():
            return end - start <= _WIDEST_WELL_M and widths[~under_well].sum() <= WIDEST_OPENING
        # Slots at both skins leave a narrow stretch with neither of its edges.
        unframed = ~self.framed[inside]
        slotted = widths[unframed].sum() < _WIDEST_SLOT_M and (self.fill[inside][unframed] >= _WEB).all()
        return end - start <= WIDEST_OPENING and bool(slotted)


def deep_runs(
    plates: list[Plate], bottom: Floats, level: Floats | float, gap: float, lying: Floats = NO_LINES
) -> Floats:
    """(r, 2) solid stretches, joined across openings but not across open frames, longitudinals or gaps.

    `bottom` (n, 2) and `level`, a line too or one z, are the skins. Plates lie on the web at `lying` (k, 2, 2).
    """
    top = level if isinstance(level, np.ndarray) else np.array([(0.0, level)])
    shapes = np.array([plate.shape for plate in plates])
    start, _, end, _ = shapely.total_bounds(shapes)
    profile, runs = _profile(shapes, start, end, bottom, top, lying), []
    low, high = profile.low, profile.high
    empty = (profile.fill < _EMPTY) & (high - low > gap)
    for first, last in zip(np.r_[start, high[empty]], np.r_[low[empty], end], strict=True):
        solid = profile.between(first, last) & (profile.fill >= _SOLID)
        solids = merge_intervals(low[solid], high[solid], gap).tolist()
        joined = solids[:1]
        for following in solids[1:]:
            if profile.opening_between(joined[-1], following):
                joined[-1][1] = following[1]
            else:
                joined.append(following)
        joined = [
            run for run in joined if run[1] - run[0] >= SHORTEST_WEB and profile.mean_fill(*run) >= _WEB
        ]
        if joined and profile.opening_at_end(first, joined[0][0]):
            joined[0][0] = first
        if joined and profile.opening_at_end(joined[-1][1], last):
            joined[-1][1] = last
        runs += joined
    return np.array(runs).reshape(-1, 2)


def _profile(
    shapes: np.ndarray, start: float, end: float, bottom: Floats, top: Floats, lying: Floats
) -> _Profile:
    cuts = scan(shapes, start, end)
    middle = cuts.intervals.mean(axis=1)
    depth = np.maximum(np.interp(middle, *top.T) - np.interp(middle, *bottom.T), _LEAST_DEPTH_M)
    head, foot = np.full(len(depth), -np.inf), np.full(len(depth), np.inf)
    np.maximum.at(head, cuts.interval, cuts.top.mean(axis=1))
    np.minimum.at(foot, cuts.interval, cuts.bottom.mean(axis=1))
    fill = cuts.heights() / depth
    framed = (head - foot >= _FRAME_SPAN * depth) & (fill >= _FRAME_FILL)
    under_well = ~framed & (fill >= _FRAME_FILL)
    if under_well.any():
        heads = shapely.points(middle[under_well], head[under_well])
        low, high = head[under_well].min() - IN_PLANE, head[under_well].max() + IN_PLANE
        level = lying[(lying[:, :, 1].max(axis=1) >= low) & (lying[:, :, 1].min(axis=1) <= high)]
        met = shapely.STRtree(lines_of(level)).query(heads, "dwithin", IN_PLANE)[0]
        under_well[under_well] = np.isin(np.arange(under_well.sum()), met)
    return _Profile(cuts.intervals[:, 0], cuts.intervals[:, 1], fill, framed, under_well)
