"""Transverse bulkheads with their stools, diaphragms, gussets and shedder plates."""

import math
from collections.abc import Iterator
from itertools import cycle, pairwise

import shapely
from shapely.geometry.base import BaseGeometry

from .design import Bulkhead, Plating
from .hull import hold_section
from .layout import Layout
from .parts import Plate, polygons, ring

UPPER_STOOL_FLARE = Bulkhead().upper_stool_flare
_TOP_M = 99.0
Point = tuple[float, float]


def bulkheads(layout: Layout, side: int) -> Iterator[Plate]:
    """One side of every bulkhead."""
    for index, (aft, fwd) in enumerate(pairwise(layout.spaces)):
        yield from _Builder(layout, layout.design.bulkhead(index), aft[-1], fwd[0], side).plates()


class _Builder:
    """One bulkhead. The flange at the centreline is an aft one.

    With `widths_m` it lies astride the centreline. Without, it runs from there to the first longitudinal, and
    so is twice as wide as the others.
    """

    def __init__(self, layout: Layout, bulkhead: Bulkhead, aft: float, fwd: float, side: int) -> None:
        design, stool = layout.design, bulkhead.stool
        self.layout, self.bulkhead, self.side, self.feet = layout, bulkhead, side, (aft, fwd)
        self.section = hold_section(layout, aft, side)
        self.flanges = (aft + stool.lean_m[0], fwd - stool.lean_m[1]) if stool else (aft, fwd)
        self.head = design.depth_m - bulkhead.upper_stool_m if bulkhead.upper_stool_m else _TOP_M
        aft_flange, self.run, fwd_flange = bulkhead.widths_m or (design.longitudinal_m,) * 3
        # y of the fold lines, from the centreline to beyond the side.
        self.folds = [0.0, aft_flange / 2 if bulkhead.widths_m else aft_flange]
        widths = cycle((self.run, fwd_flange, self.run, aft_flange))
        while self.folds[-2] < design.breadth_m / 2 + self.run:
            self.folds.append(round(self.folds[-1] + next(widths), 9))

    def _base(self, x: float) -> float:
        """z of what the corrugations stand on."""
        stool, level = self.bulkhead.stool, self.layout.design.double_bottom_m
        if not stool:
            return level
        return (
            level + stool.height_m + math.tan(math.radians(stool.top_slope_deg)) * (x - sum(self.flanges) / 2)
        )

    def plates(self) -> Iterator[Plate]:
        yield from self._corrugations()
        if self.bulkhead.stool:
            yield from self._lower_stool()
        if self.bulkhead.upper_stool_m:
            yield from self._upper_stool()
        if self.bulkhead.corrugation_m:
            yield from self._fittings()

    def _corrugations(self) -> Iterator[Plate]:
        bulkhead = self.bulkhead
        folds = [(self.side * y, self.flanges[i % 4 > 1]) for i, y in enumerate(self.folds)]
        seams = [0.0, *(z for z, *_ in bulkhead.strakes[1:]), _TOP_M]
        brackets = bulkhead.stool.web_brackets_m if bulkhead.stool else 0.0
        for start, end in pairwise(folds if bulkhead.corrugation_m else (folds[0], folds[-1])):
            (y0, x0), (y1, x1) = start, end
            foot = [(y0, self._base(x0)), (y1, self._base(x1))]
            whole = shapely.Polygon([*foot, (y1, self.head), (y0, self.head)])
            for (low, high), (_, flange, web) in zip(pairwise(seams), bulkhead.strakes, strict=True):
                strake = whole.intersection(shapely.box(y0, low, y1, high))
                yield from self._upright("bulkhead", start, end, strake, flange if x0 == x1 else web)
            if brackets and x0 != x1:
                bracket = shapely.Polygon([*foot, *((y, z - brackets) for y, z in foot[::-1])])
                yield from self._upright("web bracket", start, end, bracket, bulkhead.fittings)

    def _upright(
        self, role: str, start: Point, end: Point, shape: BaseGeometry, plating: Plating
    ) -> Iterator[Plate]:
        """A plate between two points (y, x), from a shape in (y, z) that is trimmed to the hold."""
        (y0, x0), (y1, x1) = start, end
        for piece in polygons(self.section.intersection(shape)):
            corners = tuple((x0 + (x1 - x0) * (y - y0) / (y1 - y0), y, z) for y, z in ring(piece))
            yield Plate(role, corners, plating, "yz")

    def _sloping(
        self, role: str, low: Point, high: Point, within: BaseGeometry, plating: Plating
    ) -> Iterator[Plate]:
        """A plate across the ship between two points (x, z), trimmed to a shape in (y, z)."""
        (x0, z0), (x1, z1) = low, high
        for piece in polygons(within.intersection(shapely.box(-_TOP_M, z0, _TOP_M, z1))):
            corners = tuple((x0 + (x1 - x0) * (z - z0) / (z1 - z0), y, z) for y, z in ring(piece))
            yield Plate(role, corners, plating, "yz")

    def _shelf(self, role: str, heights: Point, plating: Plating) -> Iterator[Plate]:
        """From the aft flanges' plane to the forward one's, with its height at each."""
        (aft, fwd), (z0, z1) = self.flanges, heights
        y0, y1 = (
            self.side * self.section.intersection(shapely.LineString([(-_TOP_M, z), (_TOP_M, z)])).length
            for z in heights
        )
        if fwd - aft > 1e-6:
            yield Plate(role, ((aft, 0, z0), (fwd, 0, z1), (fwd, y1, z1), (aft, y0, z0)), plating, "xy")

    def _lower_stool(self) -> Iterator[Plate]:
        layout, deck, stool = self.layout, self.layout.design.double_bottom_m, self.bulkhead.stool
        assert stool
        tops = [(x, self._base(x)) for x in self.flanges]
        for foot, top in zip(self.feet, tops, strict=True):
            yield from self._sloping("stool", (foot, deck), top, self.section, stool.side)
        yield from self._shelf("stool", (tops[0][1], tops[1][1]), stool.top)
        profile = [(x, deck) for x in self.feet] + tops[::-1]
        for y in layout.girders_at(self.feet[0]) if layout.design.outfitted else ():
            if y * self.side > 0:
                corners = tuple(dict.fromkeys((round(x, 6), y, z) for x, z in profile))
                yield Plate("diaphragm", corners, Plating(12.0, 235), "xz", free=True)

    def _upper_stool(self) -> Iterator[Plate]:
        bulkhead = self.bulkhead
        flare = bulkhead.upper_stool_flare * (_TOP_M - self.head)
        for x, lean in zip(self.flanges, (-flare, flare), strict=True):
            # It leans out over the hold, which in the fore body is wider there.
            aftmost = x - bulkhead.upper_stool_flare * (bulkhead.upper_stool_m + 1)
            widest = hold_section(self.layout, aftmost, self.side)
            yield from self._sloping("upper stool", (x, self.head), (x + lean, _TOP_M), widest, Plating(18.0))
        # The rule asks that the bottom plate is as the plating under it.
        under = max(bulkhead.strakes[-1][1:], key=lambda plating: plating.thickness_mm)
        bottom = Plating(max(under.thickness_mm, 20.0), max(under.yield_mpa, 315))
        yield from self._shelf("upper stool", (self.head, self.head), bottom)

    def _fittings(self) -> Iterator[Plate]:
        """In every trough, on both faces: a gusset across its mouth, and a shedder from there up to its back."""
        bulkhead = self.bulkhead
        for index, (start, end) in enumerate(zip(self.folds[::2], self.folds[1::2], strict=False)):
            back, mouth = self.flanges[index % 2], self.flanges[1 - index % 2]
            sill = self._base(mouth)
            low, high = sill + bulkhead.gusset_m, sill + bulkhead.gusset_m + bulkhead.shedder_m
            y0, y1, y2, y3 = (self.side * y for y in (start - self.run, start, end, end + self.run))
            if bulkhead.gusset_m:
                gusset = shapely.box(y0, sill, y3, low)
                yield from self._upright("gusset", (y0, mouth), (y3, mouth), gusset, bulkhead.fittings)
            if bulkhead.shedder_m:
                trough = self.section.intersection(
                    shapely.Polygon([(y0, low), (y3, low), (y2, high), (y1, high)])
                )
                yield from self._sloping("shedder", (mouth, low), (back, high), trough, bulkhead.fittings)
