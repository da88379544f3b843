"""What a real ship has beside its main structure: wells, access holes, a pipe tunnel, rings, lugs, collars."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import shapely

from .design import Opening, Plating, Slots
from .layout import SAME_M, Layout, Web
from .parts import Part, Plate, Point, Trace, contour, polygons, ring, transverse

WELL, RING, TUNNEL = Plating(15.0, 235), Plating(12.0, 235), Plating(21.0)
ACCESS_MM = (600, 450)  # along and across the longitudinals; in a stool, up and across
LAP_M = 0.05  # of a lug on its floor
LUG_SHARE = 0.6  # of the slot's depth


def fitted(layout: Layout, parts: list[Part], sides: tuple[int, ...]) -> list[Part]:
    """The parts, with the design's fittings cut into them and added."""
    design = layout.design
    if design.wells or design.inner_bottom.tunnel_m:
        parts = [piece for part in parts for piece in _cut_away(layout, part)]
    if design.access_holes:
        parts = [_with_access(layout, part) if isinstance(part, Plate) else part for part in parts]
    if design.tank_manholes:
        parts = [_with_tank_manholes(layout, part) if isinstance(part, Plate) else part for part in parts]
    added = [plate for side in sides for make in (_wells, _tunnel) for plate in make(layout, side)]
    for web, hole in holes_of(layout, sides):
        if hole.kind == "manhole":
            added += _ring(layout, web, hole, sides)
        elif hole.kind == "slot" and design.floors.slots:
            added += _closure(web, hole, design.floors.slots)
    return parts + added


def holes_of(layout: Layout, sides: tuple[int, ...]) -> Iterator[tuple[Web, Opening]]:
    """Every hole in the floors and girders of these sides, and of the centreline."""
    for web in (*layout.floors.values(), *layout.girders.values()):
        for hole in web.openings:
            if np.sign(hole.u_m if web.member == "floor" else web.at_m) in (0, *sides):
                yield web, hole


def _cut_away(layout: Layout, part: Part) -> Iterator[Part]:
    """The inner bottom and its longitudinals stop at the wells, and rise with the pipe tunnel."""
    tunnel, duct, beyond = layout.design.inner_bottom.tunnel_m, layout.duct_y_m, layout.design.breadth_m
    if isinstance(part, Plate) and part.role == "inner bottom":
        gone = [shapely.box(a, k * wall, b, k * beyond) for a, b, wall in layout.wells for k in (1, -1)]
        gone += [shapely.box(layout.stations[0], -duct, layout.stations[-1], duct)] if tunnel else []
        for piece in polygons(shapely.Polygon(part.flat).difference(shapely.union_all(gone))):
            yield replace(part, outline=tuple((x, y, part.outline[0][2]) for x, y in ring(piece)))
    elif isinstance(part, Trace) and part.role == "inner bottom longitudinal":
        (start, y, z), stop = part.start, part.end[0]
        z += tunnel if abs(y) < duct else 0
        gaps = [x for a, b, wall in layout.wells if abs(y) > wall and start <= a < stop for x in (a, b)]
        ends = [start, *gaps, stop]
        for a, b in zip(ends[::2], ends[1::2], strict=True):
            if a < b - SAME_M:
                yield replace(part, start=(a, y, z), end=(b, y, z))
    else:
        yield part


def _wells(layout: Layout, side: int) -> Iterator[Plate]:
    """The hopper girder and the floors are a well's other walls."""
    design = layout.design
    top, out = design.double_bottom_m, side * design.knuckle_y_m
    low = top - design.wells.depth_m if design.wells else top
    for a, b, wall in layout.wells:
        y = side * wall
        yield Plate("well", ((a, y, low), (b, y, low), (b, out, low), (a, out, low)), WELL, "xy")
        yield Plate("well", ((a, y, low), (b, y, low), (b, y, top), (a, y, top)), WELL, "xz")
        if b not in layout.floors:
            yield from transverse("well", b, shapely.box(y, low, out, top), WELL)


def _tunnel(layout: Layout, side: int) -> Iterator[Plate]:
    design, a, b, y = layout.design, layout.stations[0], layout.stations[-1], side * layout.duct_y_m
    if design.inner_bottom.tunnel_m:
        if not design.duct_keel:
            raise ValueError("A raised pipe tunnel needs a duct keel.")
        low, top = design.double_bottom_m, design.double_bottom_m + design.inner_bottom.tunnel_m
        yield Plate("tunnel", ((a, 0, top), (b, 0, top), (b, y, top), (a, y, top)), TUNNEL, "xy")
        yield Plate("tunnel", ((a, y, low), (b, y, low), (b, y, top), (a, y, top)), TUNNEL, "xz")


def _with_access(layout: Layout, plate: Plate) -> Plate:
    """On each side, a hole in the last bay of every hold's inner bottom, and one in each face of a stool."""
    design, (length, width) = layout.design, ACCESS_MM
    across = tuple(sorted({*layout.longitudinals, *layout.girder_places}))
    inboard, outboard = [y for y in across if y >= layout.duct_y_m][1:3]
    ys = [side * (inboard + outboard) / 2 for side in (1, -1)]
    if plate.role == "inner bottom":
        along = tuple(sorted({*layout.stations, *layout.frames}))
        xs = [(hold[-2] + along[along.index(hold[-2]) + 1]) / 2 for hold in layout.holds]
        holes, lines = [Opening(x, length, width, y, kind="access") for x in xs for y in ys], (along, across)
    elif plate.role == "stool" and plate.axes == "yz":
        z = design.double_bottom_m + length / 1000 + design.inner_bottom.tunnel_m
        holes, lines = [Opening(y, width, length, z, kind="access") for y in ys], (across, ())
    else:
        return plate
    inside = [hole for hole in holes if shapely.Polygon(plate.flat).contains_properly(contour(hole))]
    return replace(plate, openings=(*plate.openings, *inside), panel_lines=lines) if inside else plate


def _with_tank_manholes(layout: Layout, plate: Plate) -> Plate:
    """In the first frame space of each hold's second bay, halfway up the plate and between its longitudinals."""
    if plate.role not in ("hopper", "topside"):
        return plate
    design, shape = layout.design, shapely.Polygon(plate.flat)
    step, across = design.longitudinal_m, shape.centroid.y
    if plate.axes == "xy":
        across = (across // step + 0.5) * step
    holds = layout.holds[:-1] if design.taper else layout.holds
    xs = [hold[1] + (hold[2] - hold[1]) / design.frames_per_bay / 2 for hold in holds]
    holes = [Opening(x, *ACCESS_MM, across, kind="access") for x in xs]
    inside = tuple(hole for hole in holes if shape.contains_properly(contour(hole)))
    lines = (tuple(sorted({*layout.stations, *layout.frames})), ())
    return replace(plate, openings=inside, panel_lines=lines) if inside else plate


def _ring(layout: Layout, web: Web, hole: Opening, sides: tuple[int, ...]) -> Iterator[Plate]:
    """A flat bar round the edge, standing out from both faces of the web."""
    floor = web.member == "floor"
    half = (layout.design.floors if floor else layout.design.girders).ring_mm / 2000
    if not half:
        return
    edge = [np.array(layout.point(web, u, z)) for u, z in contour(hole).exterior.coords]
    for face in sides if not floor and web.at_m == 0 else (1, -1):
        out = face * half * np.eye(3)[0 if floor else 1]
        for a, b in pairwise(edge):
            yield Plate("ring", tuple(map(tuple, (a, b, b + out, a + out))), RING, "xy", single=True)


def _closure(floor: Web, slot: Opening, slots: Slots) -> Iterator[Plate]:
    def plate(role: str, *corners: Point) -> Plate:
        return Plate(role, corners, slots.plating, "yz", single=True)

    x, (y0, z0, y1, z1) = floor.at_m, contour(slot).bounds
    if slots.closure == "collars":
        yield plate("collar", (x, y0, z0), (x, y1, z0), (x, y1, z1), (x, y0, z1))
    elif slots.closure == "lugs":
        off = x + (floor.plating.thickness_mm + slots.plating.thickness_mm) / 2000
        root, lap = (y1, y0 - LAP_M) if slot.u_m > 0 else (y0, y1 + LAP_M)
        margin = (1 - LUG_SHARE) * (z1 - z0) / 2
        low, high = z0 + margin, z1 - margin
        yield plate("lug", (off, root, low), (off, lap, low), (off, lap, high), (off, root, high))
        for y in (root, lap):
            yield plate("weld", (x, y, low), (off, y, low), (off, y, high), (x, y, high))
