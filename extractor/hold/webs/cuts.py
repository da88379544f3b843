"""Measuring one end of a web: every vertical cut that can be its weakest."""

from dataclasses import dataclass, replace

import numpy as np
import shapely

from ....calc.hold.measured import Cut, MemberEnd, Opening, Strip
from ...geometry.scan import Scan, scan
from ...geometry.segments import polygons
from ...geometry.tolerances import IN_PLANE, MESH_GAP, NOISE
from ...model import Floats, Ints
from .web import HAIR_M, Panel, Plate, Web, WebOpening, band

# Cuts whose heights of steel differ by less than this are equal: a deck's coordinates are no finer.
_EQUAL_M = 5e-5
# Panels that start within this of each other are numbered as one column. No usual spacing is a multiple of it.
_COLUMN_M = 0.07
# A panel that starts this close to the support touches it, as the sliver between them is part of no panel.
_AT_SUPPORT_M = 3 * IN_PLANE


@dataclass(frozen=True)
class Bay:
    """The outer bay of a member end, from its support to the next girder or floor, as values of u.

    `label` starts the names of its panels; `s_mm` is the engineer's stiffener spacing for them.
    """

    label: str
    support_m: float
    inner_m: float
    s_mm: float | None = None
    gap_m: float = MESH_GAP

    @property
    def limits(self) -> tuple[float, float]:
        """Its least and greatest u."""
        return min(self.support_m, self.inner_m), max(self.support_m, self.inner_m)

    @property
    def region(self) -> shapely.Polygon:
        """The bay as a shape, without the joints at its ends."""
        return band(self.limits[0] + self.gap_m, self.limits[1] - self.gap_m)

    def inward(self, u: Floats) -> Floats:
        """The distance from the support towards the middle of the hold."""
        return (u - self.support_m) * np.sign(self.inner_m - self.support_m)


def bay_panels(web: Web, bay: Bay) -> tuple[Panel, ...]:
    """The bay's panels, numbered from the support inwards and from the bottom up."""
    low, high = bay.limits
    slack = min(IN_PLANE + bay.gap_m, (high - low) / 4)
    boxes = shapely.bounds(np.array([panel.shape for panel in web.panels], dtype=object))
    rows = np.flatnonzero((boxes[:, 0] < high - slack) & (boxes[:, 2] > low + slack))
    column = np.round(bay.inward(boxes[rows, ::2]).min(axis=1) / _COLUMN_M)
    inside = [web.panels[row] for row in rows[np.lexsort((boxes[rows, 1], column))]]
    return tuple(
        Panel(panel.shape, bay.s_mm or panel.spacing_mm, f"{bay.label}{number}")
        for number, panel in enumerate(inside, 1)
    )


def bay_openings(web: Web, bay: Bay) -> tuple[WebOpening, ...]:
    """The openings of the bay, each cut off at its ends."""
    limits = band(*bay.limits)
    touched = [opening for opening in web.openings if opening.shape.intersects(bay.region)]
    return tuple(replace(o, shape=part) for o in touched for part in polygons(o.shape.intersection(limits)))


def measure_end(web: Web, bay: Bay, panels: tuple[Panel, ...] = ()) -> MemberEnd:
    """The cuts at the support and through the openings. Where none at the support is clear, those stand in.

    `panels` are the bay's, where they are known already.
    """
    panels, openings = panels or bay_panels(web, bay), bay_openings(web, bay)
    cells = [
        (part, plate, panel)
        for panel in panels
        for plate in web.plates
        if plate.shape.intersects(panel.shape)
        for part in polygons(plate.shape.intersection(panel.shape))
    ]
    reach = bay.inward(np.array([panel.shape.bounds[::2] for panel in panels]))
    at_support = reach[reach.min(axis=1) < _AT_SUPPORT_M + bay.gap_m].max(initial=0)
    shapes = np.array([cell[0] for cell in cells] + [opening.shape for opening in openings])
    cuts = _Cuts(web, bay, scan(shapes, *bay.region.bounds[::2]), [cell[1:] for cell in cells], openings)

    middle = bay.inward(cuts.scan.intervals.mean(axis=1))
    # CAD plates that stop at the face of another leave a slit, which is no cut.
    plated = np.bincount(cuts.scan.interval, minlength=len(middle)) > 0
    order = np.argsort(middle)
    order = order[plated[order]]
    near, opening = order[middle[order] < at_support], cuts.opening_of_interval()
    if not len(near):
        near = order[:1]
    clear = near[opening[near] < 0]
    through = [
        cut
        for i in dict.fromkeys(opening[order])
        if i >= 0
        for cut in cuts.weakest(order[opening[order] == i], i)
    ]
    if len(clear):
        return MemberEnd(tuple(cuts.weakest(clear, -1)), tuple(through))
    pierced = [cut for i in dict.fromkeys(opening[near]) for cut in cuts.weakest(near[opening[near] == i], i)]
    return MemberEnd(tuple(pierced), tuple(through))


@dataclass(frozen=True)
class _Cuts:
    """A scan whose first shapes are cells, each one plate in one panel, and whose last are openings."""

    web: Web
    bay: Bay
    scan: Scan
    cells: list[tuple[Plate, Panel]]
    openings: tuple[WebOpening, ...]

    def opening_of_interval(self) -> Ints:
        """The largest opening that each interval meets, or -1."""
        found = np.full(len(self.scan.intervals), -1)
        for index in sorted(range(len(self.openings)), key=lambda i: self.openings[i].shape.area):
            found[self.scan.interval[self.scan.shape == len(self.cells) + index]] = index
        return found

    def weakest(self, intervals: Ints, opening: int) -> list[Cut]:
        """The cuts in these intervals than which no other has less of every plate and panel."""
        scan = self.scan
        keys = [(plate.thickness_mm, plate.yield_mpa, panel.name) for plate, panel in self.cells]
        kinds = np.array([keys.index(key) for key in keys], dtype=int)
        strips = np.flatnonzero(scan.shape < len(self.cells))
        ends = np.zeros((len(scan.intervals), len(keys), 2))
        np.add.at(ends, (scan.interval[strips], kinds[scan.shape[strips]]), (scan.top - scan.bottom)[strips])
        # The middle comes first, so that a stretch of equal cuts is drawn and traced inside its shells.
        shares = np.array([0.5, 0.0, 1.0])
        heights = (
            ends[intervals, None, :, 0] * (1 - shares[:, None])
            + ends[intervals, None, :, 1] * shares[:, None]
        )
        heights, kept = heights.reshape(-1, len(keys)), []
        left = np.arange(len(heights))
        while len(left):
            totals = heights[left].sum(axis=1)
            best = left[np.argmax(totals <= totals.min() + _EQUAL_M)]
            kept.append(best)
            left = left[(heights[left] < heights[best] - _EQUAL_M).any(axis=1)]
        described = self.describe(self.openings[opening]) if opening >= 0 else None
        return [self.cut(int(intervals[row // 3]), float(shares[row % 3]), described) for row in sorted(kept)]

    def cut(self, interval: int, share: float, opening: Opening | None) -> Cut:
        scan, blend = self.scan, np.array([1 - share, share])
        start, end = scan.intervals[interval]
        u = float(scan.intervals[interval] @ blend)
        rows = np.flatnonzero((scan.interval == interval) & (scan.shape < len(self.cells)))
        traced = float(np.clip(u, start + NOISE / 2, end - NOISE / 2))
        pieces: list[list] = []
        for row in sorted(rows, key=lambda row: scan.bottom[row].sum()):
            plate, panel = self.cells[scan.shape[row]]
            low, high = float(scan.bottom[row] @ blend), float(scan.top[row] @ blend)
            key = (plate.thickness_mm, plate.yield_mpa, panel.spacing_mm, panel.name)
            if pieces and pieces[-1][0] == key and low - pieces[-1][2] < HAIR_M:
                pieces[-1][2] = high
            elif high - low > HAIR_M:
                pieces.append([key, low, high])
        strips = tuple(
            Strip(
                1000 * (high - low), t, steel, s, name, self.web.elements.ids_on_cut(traced, low, high), low
            )
            for (t, steel, s, name), low, high in pieces
        )
        bottom, top = self.web.depth_at(traced)
        return Cut(strips, u, opening, 1000 * (top - bottom))

    def describe(self, opening: WebOpening) -> Opening:
        u0, z0, u1, z1 = opening.shape.bounds
        ids = self.web.elements.ids_at(opening.shape, NOISE)
        return Opening((u0 + u1) / 2, 1000 * (u1 - u0), 1000 * (z1 - z0), (z0 + z1) / 2, opening.kind, ids)
