"""Where a model departs from its ship: reduced thickness, lumped or smeared longitudinals, and dummies."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import shapely

from .design import Design, Insert, Plating
from .fittings import holes_of
from .hull import hold_section
from .layout import Layout, Web
from .parts import Part, Plate, Trace, contour, transverse
from .practice import Practice

SOFT, STIFF = 5e-6, 1000.0  # shares of steel's modulus: about 1 N/mm², and as good as rigid
FOIL = Plating(0.1, 235)
LOAD_SURFACE_M = 2.5  # above the inner bottom: under the top of any cargo but steel
PROBE_M = 0.01  # square
PROBE_LEVELS = (0.2, 0.8)  # shares of the floor's depth: under and over the manhole
_LONGITUDINALS = ("inner bottom longitudinal", "bottom longitudinal")


class ModelledLayout(Layout):
    """The layout, with the webs at the thickness that the practice gives them."""

    def __init__(self, design: Design, practice: Practice) -> None:
        super().__init__(design)
        if practice.openings in ("thin panel", "thin bay"):
            by_panel = practice.openings == "thin panel"
            self.floors = {x: self._thinned(web, by_panel) for x, web in self.floors.items()}
            self.girders = {y: self._thinned(web, by_panel) for y, web in self.girders.items()}

    def _thinned(self, web: Web, by_panel: bool) -> Web:
        """t1 = t (h − h0) / h in each panel or bay, with h0 its tallest manhole."""
        if web.member == "floor":
            walls = {*web.crossings_m, 0} if not by_panel else {*web.crossings_m}
        else:
            walls = {*self.stations, *web.crossings_m} if by_panel else {*self.stations}
        walls |= {*(u for span in web.spans_m for u in span), *(web.verticals_m if by_panel else ())}
        inserts = []
        for a, b in pairwise(sorted(walls)):
            if heights := [hole.height_mm / 1000 for hole in web.manholes if a < hole.u_m < b]:
                share = 1 - max(heights) / self.design.double_bottom_m
                for plate in (Insert(web.plating), *web.inserts):
                    thin = replace(plate.plating, thickness_mm=round(plate.plating.thickness_mm * share, 2))
                    if (start := max(a, plate.u_m[0])) < (stop := min(b, plate.u_m[1])):
                        inserts.append(Insert(thin, (start, stop), plate.z_m))
        return replace(web, inserts=(*web.inserts, *inserts))


def modelled(layout: Layout, parts: list[Part], practice: Practice) -> list[Part]:
    """The ship's parts as the practice has them, and its dummies."""
    if practice.openings != "true":
        parts = [part for part in parts if part.role != "ring"]
    if practice.smeared:
        parts = [part for part in parts if part.role not in _LONGITUDINALS]
    elif practice.lumped > 1:
        parts = list(_lumped(layout, parts, practice.lumped))
    makers = {
        "end plates": _end_plates,
        "load surface": _load_surface,
        "soft in manholes": lambda *place: _in_manholes(*place, Plating(12.0, 235, SOFT)),
        "thin in manholes": lambda *place: _in_manholes(*place, FOIL),
        "probes": _probes,
    }
    return parts + [part for dummy in practice.dummies for part in makers[dummy](layout, practice.sides)]


def _lumped(layout: Layout, parts: list[Part], count: int) -> Iterator[Part]:
    """Counted from the knuckle, the middle one of each group stands for them all."""
    kept = sorted({abs(y) for y in layout.longitudinals}, reverse=True)[count // 2 :: count]
    for part in parts:
        if not isinstance(part, Trace) or part.role not in _LONGITUDINALS:
            yield part
        elif abs(part.start[1]) in kept or abs(part.start[1]) > layout.knuckle(part.start[0]):
            yield replace(part, plating=replace(part.plating, thickness_mm=count * part.plating.thickness_mm))


def _end_plates(layout: Layout, sides: tuple[int, ...]) -> Iterator[Plate]:
    """Across the two cut holds, to keep the ends of the model plane."""
    for x in (layout.stations[0], layout.stations[-1]) if layout.design.overhang_bays else ():
        for side in sides:
            yield from transverse("dummy", x, hold_section(layout, x, side), Plating(20.0, 235, STIFF))


def _load_surface(layout: Layout, sides: tuple[int, ...]) -> Iterator[Plate]:
    """A level sheet across every hold, to carry the cargo's pressure."""
    z, reach = layout.design.double_bottom_m + LOAD_SURFACE_M, layout.design.breadth_m
    level = shapely.LineString([(-reach, z), (reach, z)])
    for a, b in pairwise(layout.kinks(layout.stations[0], layout.stations[-1])):
        for side in sides:
            aft, fwd = (side * hold_section(layout, x, side).intersection(level).length for x in (a, b))
            yield Plate("dummy", ((a, 0, z), (b, 0, z), (b, fwd, z), (a, aft, z)), FOIL, "xy")


def _in_manholes(layout: Layout, sides: tuple[int, ...], plating: Plating) -> Iterator[Plate]:
    for web, hole in holes_of(layout, sides):
        if hole.kind == "manhole":
            shape = contour(hole)
            for edge in pairwise(shape.exterior.coords):
                corners = tuple(layout.point(web, u, z) for u, z in (*edge, *shape.centroid.coords))
                yield Plate("dummy", corners, plating, "yz", single=True)


def _probes(layout: Layout, sides: tuple[int, ...]) -> Iterator[Trace]:
    """Bars for reading strain, along the outer bay of every floor."""
    for x, floor in layout.floors.items():
        for side in sides:
            outer, low = side * layout.knuckle(x), layout.bottom(x)
            inner = side * max([0, *(side * y for y in floor.crossings_m if abs(y) < abs(outer) - PROBE_M)])
            for share in PROBE_LEVELS if floor.covers(outer) else ():
                z = low + share * (layout.design.double_bottom_m - low)
                yield Trace(
                    "dummy", (x, inner, z), (x, outer, z), (PROBE_M, 0, 0), Plating(1000 * PROBE_M, 235, SOFT)
                )
