"""Shells and bars that a model has for the analysis' sake, and that the ship has not."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from itertools import pairwise

import shapely

from .design import Plating
from .double_bottom import double_bottom
from .fittings import holes_of
from .hull import hold_section
from .layout import SAME_M, Layout
from .parts import Part, Plate, Trace, contour, transverse
from .practice import Dummy

Sides = tuple[int, ...]
SOFT, STIFF = 5e-6, 1000.0  # shares of steel's modulus: about 1 N/mm², and as good as rigid
FOIL, SOFT_PLATE, STIFF_PLATE = Plating(0.1, 235), Plating(12.0, 235, SOFT), Plating(20.0, 235, STIFF)
SOFT_BAR, WIRE = Plating(10.0, 235, SOFT), Plating(1.0, 235)  # both are square
LOW_SURFACE_M, HIGH_SURFACE_M = 2.5, 7.1  # above the inner bottom: under the top of ore, and of cement
PROBE_LEVELS = (0.2, 0.8)  # shares of the floor's depth: under and over the manhole


def _end_plates(plating: Plating, layout: Layout, sides: Sides) -> Iterator[Plate]:
    """Across the two cut holds, to keep the ends of the model plane."""
    for x in (layout.stations[0], layout.stations[-1]) if layout.design.overhang_bays else ():
        for side in sides:
            yield from transverse("dummy", x, hold_section(layout, x, side), plating)


def _load_surface(plating: Plating, height_m: float, layout: Layout, sides: Sides) -> Iterator[Plate]:
    """A level sheet across every hold, to carry the cargo's pressure."""
    z, reach = layout.design.double_bottom_m + height_m, layout.design.breadth_m
    level = shapely.LineString([(-reach, z), (reach, z)])
    for a, b in pairwise(layout.kinks(layout.stations[0], layout.stations[-1])):
        for side in sides:
            aft, fwd = (side * hold_section(layout, x, side).intersection(level).length for x in (a, b))
            yield Plate("dummy", ((a, 0, z), (b, 0, z), (b, fwd, z), (a, aft, z)), plating, "xy")


def _pressure_skin(layout: Layout, sides: Sides) -> Iterator[Plate]:
    """Over the whole inner bottom, its wells and access holes too."""
    for side in sides:
        for part in double_bottom(layout, side):
            if isinstance(part, Plate) and part.role == "inner bottom":
                yield replace(part, role="dummy", plating=FOIL)


def _in_manholes(plating: Plating, layout: Layout, sides: Sides) -> Iterator[Plate]:
    for web, hole in holes_of(layout, sides):
        if hole.kind == "manhole":
            shape = contour(hole)
            for edge in pairwise(shape.exterior.coords):
                corners = tuple(layout.point(web, u, z) for u, z in (*edge, *shape.centroid.coords))
                yield Plate("dummy", corners, plating, "yz", single=True)


def _probes(bar: Plating, layout: Layout, sides: Sides, upright: bool = False) -> Iterator[Trace]:
    """Bars for reading strain, in the outer bay of every floor."""
    top, web = layout.design.double_bottom_m, (bar.thickness_mm / 1000, 0, 0)
    for x, floor in layout.floors.items():
        low, half = layout.bottom(x), layout.knuckle(x)
        for side in (side for side in sides if floor.covers(side * half)):
            walls = (*floor.crossings_m, *(floor.verticals_m if upright else ()))
            inner = max([0, *(side * y for y in walls if abs(y) < half - SAME_M)])
            if upright:
                y = side * (inner + half) / 2
                yield Trace("dummy", (x, y, low), (x, y, top), web, bar)
            else:
                for z in (low + share * (top - low) for share in PROBE_LEVELS):
                    yield Trace("dummy", (x, side * inner, z), (x, side * half, z), web, bar)


MAKERS: dict[Dummy, Callable[[Layout, Sides], Iterator[Part]]] = {
    "end plates": partial(_end_plates, STIFF_PLATE),
    "foil end plates": partial(_end_plates, FOIL),
    "load surface": partial(_load_surface, FOIL, LOW_SURFACE_M),
    "soft load surface": partial(_load_surface, SOFT_PLATE, HIGH_SURFACE_M),
    "pressure skin": _pressure_skin,
    "soft in manholes": partial(_in_manholes, SOFT_PLATE),
    "thin in manholes": partial(_in_manholes, FOIL),
    "probes": partial(_probes, SOFT_BAR),
    "wire probes": partial(_probes, WIRE),
    "upright probes": partial(_probes, WIRE, upright=True),
}
