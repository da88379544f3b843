"""Transverse bulkheads with their stools, diaphragms and shedder plates."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from .design import Bulkhead, Plating
from .hull import hold_section
from .layout import Layout
from .parts import Plate, polygons, ring

# An upper stool widens by this much on each side for every metre of its height.
UPPER_STOOL_FLARE = 0.2
_TOP_M = 99.0


def bulkheads(layout: Layout, side: int) -> Iterator[Plate]:
    """One side of every bulkhead."""
    for index, (aft, fwd) in enumerate(pairwise(layout.spaces)):
        yield from _Builder(layout, layout.design.bulkhead(index), aft[-1], fwd[0], side).plates()


class _Builder:
    """One bulkhead. Its corrugations have flanges and webs one longitudinal spacing wide, seen from ahead.

    The flange at the centreline is the aft one, and runs from there to the first longitudinal.
    """

    def __init__(self, layout: Layout, bulkhead: Bulkhead, aft: float, fwd: float, side: int) -> None:
        design, stool = layout.design, bulkhead.stool
        self.layout, self.bulkhead, self.side, self.feet = layout, bulkhead, side, (aft, fwd)
        self.section = hold_section(layout, aft, side)
        self.flanges = (aft + stool.lean_m[0], fwd - stool.lean_m[1]) if stool else (aft, fwd)
        self.base = design.double_bottom_m + (stool.height_m if stool else 0)
        self.head = design.depth_m - bulkhead.upper_stool_m if bulkhead.upper_stool_m else _TOP_M
        self.knuckles = np.arange(0, design.breadth_m / 2 + 4 * design.longitudinal_m, design.longitudinal_m)

    def plates(self) -> Iterator[Plate]:
        yield from self._corrugations()
        if self.bulkhead.stool:
            yield from self._lower_stool()
        if self.bulkhead.upper_stool_m:
            flare = UPPER_STOOL_FLARE * (_TOP_M - self.head)
            for x, lean in zip(self.flanges, (-flare, flare), strict=True):
                # It leans out over the hold, which in the fore body is wider there.
                widest = hold_section(
                    self.layout, x - UPPER_STOOL_FLARE * (self.bulkhead.upper_stool_m + 1), self.side
                )
                yield from self._sloping("upper stool", (x, self.head), (x + lean, _TOP_M), widest)
            yield from self._shelf("upper stool", self.head)
        if self.bulkhead.shedder_m and self.bulkhead.corrugation_m:
            yield from self._shedders()

    def _corrugations(self) -> Iterator[Plate]:
        places = [self.flanges[i % 4 > 1] for i in range(len(self.knuckles))]
        folds = list(zip(self.side * self.knuckles, places, strict=True))
        for (y0, x0), (y1, x1) in pairwise(folds if self.bulkhead.corrugation_m else (folds[0], folds[-1])):
            for piece in polygons(self.section.intersection(shapely.box(y0, self.base, y1, self.head))):
                corners = tuple((x0 + (x1 - x0) * (y - y0) / (y1 - y0), y, z) for y, z in ring(piece))
                yield Plate("bulkhead", corners, Plating(19.0), "yz")

    def _sloping(
        self, role: str, low: tuple[float, float], high: tuple[float, float], within: BaseGeometry
    ) -> Iterator[Plate]:
        """A plate across the ship between two points (x, z), trimmed to a shape in (y, z)."""
        (x0, z0), (x1, z1) = low, high
        for piece in polygons(within.intersection(shapely.box(-_TOP_M, z0, _TOP_M, z1))):
            corners = tuple((x0 + (x1 - x0) * (z - z0) / (z1 - z0), y, z) for y, z in ring(piece))
            yield Plate(role, corners, Plating(18.0), "yz")

    def _shelf(self, role: str, z: float) -> Iterator[Plate]:
        (aft, fwd), level = self.flanges, shapely.LineString([(-_TOP_M, z), (_TOP_M, z)])
        y = self.side * self.section.intersection(level).length
        if fwd - aft > 1e-6:
            yield Plate(role, ((aft, 0, z), (fwd, 0, z), (fwd, y, z), (aft, y, z)), Plating(20.0), "xy")

    def _lower_stool(self) -> Iterator[Plate]:
        layout, deck = self.layout, self.layout.design.double_bottom_m
        for foot, flange in zip(self.feet, self.flanges, strict=True):
            yield from self._sloping("stool", (foot, deck), (flange, self.base), self.section)
        yield from self._shelf("stool", self.base)
        profile = [(x, deck) for x in self.feet] + [(x, self.base) for x in self.flanges[::-1]]
        for y in layout.girders_at(self.feet[0]) if layout.design.outfitted else ():
            if y * self.side > 0:
                corners = tuple(dict.fromkeys((round(x, 6), y, z) for x, z in profile))
                yield Plate("diaphragm", corners, Plating(12.0, 235), "xz", free=True)

    def _shedders(self) -> Iterator[Plate]:
        """In every trough, on both faces: from its mouth at the foot up to the flange at its back."""
        low, high, step = self.base, self.base + self.bulkhead.shedder_m, self.knuckles[1]
        for index, y in enumerate(self.knuckles[::2]):
            corners = [(y - step, low), (y + 2 * step, low), (y + step, high), (y, high)]
            trough = shapely.Polygon([(self.side * u, z) for u, z in corners])
            back, mouth = self.flanges[index % 2], self.flanges[1 - index % 2]
            yield from self._sloping("shedder", (mouth, low), (back, high), self.section.intersection(trough))
