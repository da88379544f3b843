"""The plates and stiffeners between the hopper girders."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely

from .design import Plating
from .layout import LONGITUDINAL_M, SAME_M, Layout, Web
from .parts import Part, Plate, Point, Trace, contour, polygons, ring, transverse
from .relief import Relief

FAR_M = 1e4
WEB_STIFFENER_M = 0.15


def double_bottom(layout: Layout, side: int) -> Iterator[Part]:
    """One side of the double bottom (1 port, -1 starboard), without the centreline."""
    yield from _skins(layout, side)
    yield from _brackets(layout, side)
    for floor in layout.floors.values():
        yield from _web(layout, floor, (0, FAR_M) if side > 0 else (-FAR_M, 0))
    for y, girder in layout.girders.items():
        if y * side > 0:
            yield from _web(layout, girder)
    for y in layout.longitudinals:
        if y * side > 0:
            yield from _longitudinals(layout, y)


def centreline(layout: Layout) -> Iterator[Part]:
    """What lies in the centreline plane."""
    if 0 in layout.girders:
        yield from _web(layout, layout.girders[0])
    if 0 in layout.longitudinals:
        yield from _longitudinals(layout, 0)
    for x, floor in layout.floors.items():
        if 0 in floor.verticals_m:
            yield _vertical(layout, floor, 0, x)


def _skins(layout: Layout, side: int) -> Iterator[Plate]:
    """Bottom and inner bottom, with a seam along each skewed girder."""
    skewed = sorted(abs(y) for y in layout.girders if y * side > 0 and layout.is_skewed(y))

    def seams(x: float) -> list[float]:
        return [0, *(min(layout.girder_y(y, x), layout.knuckle(x)) for y in skewed), layout.knuckle(x)]

    for a, b in pairwise(layout.kinks(layout.stations[0], layout.stations[-1])):
        for aft, fwd in zip(pairwise(seams(a)), pairwise(seams(b)), strict=True):
            plan = dict.fromkeys([(a, aft[0]), (b, fwd[0]), (b, fwd[1]), (a, aft[1])])
            if len(plan) > 2:
                top = layout.design.double_bottom_m
                yield Plate("inner bottom", tuple((x, side * y, top) for x, y in plan), Plating(21.0), "xy")
                shell = tuple((x, side * y, layout.bottom(x)) for x, y in plan)
                yield Plate("bottom", shell, Plating(17.0), "xy")


def _longitudinals(layout: Layout, y: float) -> Iterator[Trace]:
    top = layout.design.double_bottom_m
    for a, b in pairwise(layout.kinks(layout.stations[0], layout.longitudinals[y])):
        yield Trace("inner bottom longitudinal", (a, y, top), (b, y, top), (0, 0, -LONGITUDINAL_M))
        ends = (a, y, layout.bottom(a)), (b, y, layout.bottom(b))
        yield Trace("bottom longitudinal", *ends, (0, 0, LONGITUDINAL_M))


def _brackets(layout: Layout, side: int) -> Iterator[Plate]:
    """Brackets and duct keel frames: full depth, in the plane of a floor, and yet no floors."""
    design = layout.design
    for x in layout.frames:
        low, top, reach = layout.bottom(x), design.double_bottom_m, design.longitudinal_m
        spans = [(layout.knuckle(x) - reach, layout.knuckle(x))] if design.brackets else []
        spans += [(0, reach)] if design.brackets and 0 in layout.girders else []
        for a, b in spans:
            yield from transverse("bracket", x, shapely.box(side * a, low, side * b, top), Plating(11.0, 235))
    for x in layout.frames + layout.stations if design.duct_keel else ():
        low, top, half = layout.bottom(x), design.double_bottom_m, layout.duct_y_m
        passage = shapely.box(0.3 - half, low + 0.4, half - 0.3, top - 0.4)
        frame = shapely.box(0, low, side * half, top).difference(passage)
        lines = ((side * (half - 0.3),), (low + 0.4, top - 0.4))
        yield from transverse("duct keel frame", x, frame, Plating(12.0, 235), panel_lines=lines)


def _standing_off(web: Web) -> Point:
    return (
        (WEB_STIFFENER_M, 0, 0) if web.member == "floor" else (0, np.copysign(WEB_STIFFENER_M, web.at_m), 0)
    )


def _vertical(layout: Layout, web: Web, u: float, x: float) -> Trace:
    design = layout.design
    common = design.floors if web.member == "floor" else design.girders
    short = LONGITUDINAL_M if common.flange_to_flange else common.snipe_mm / 1000
    ends = (layout.point(web, u, z) for z in (layout.bottom(x) + short, design.double_bottom_m - short))
    return Trace(f"{web.member} stiffener", next(ends), next(ends), _standing_off(web))


def _web(layout: Layout, web: Web, window: tuple[float, float] = (-FAR_M, FAR_M)) -> Iterator[Part]:
    floor = web.member == "floor"
    for u in web.verticals_m:
        if window[0] < u < window[1]:
            yield _vertical(layout, web, u, web.at_m if floor else u)
    for low, high in web.spans_m:
        low, high = max(low, window[0]), min(high, window[1])
        if low < high - SAME_M:
            for a, b in [(low, high)] if floor else pairwise(layout.kinks(low, high)):
                yield from _web_plates(layout, web, a, b)
                yield from _horizontals(layout, web, a, b)


def _horizontals(layout: Layout, web: Web, a: float, b: float) -> Iterator[Trace]:
    for bar in web.horizontals:
        start, stop = max(a, bar.u_m[0]), min(b, bar.u_m[1])
        if start < stop - SAME_M:
            ends = layout.point(web, start, bar.z_m), layout.point(web, stop, bar.z_m)
            yield Trace(f"{web.member} stiffener", *ends, _standing_off(web))


def _web_plates(layout: Layout, web: Web, a: float, b: float) -> Iterator[Plate]:
    """A straight run of a web, in one plate for each piece between the seams of its inserts."""
    floor, top = web.member == "floor", layout.design.double_bottom_m
    low_a, low_b = (layout.bottom(web.at_m if floor else u) for u in (a, b))
    whole = shapely.Polygon([(a, low_a), (b, low_b), (b, top), (a, top)])
    along = sorted({a, b, *(u for insert in web.inserts for u in insert.u_m if a + SAME_M < u < b - SAME_M)})
    seams = [*(z for insert in web.inserts for z in insert.z_m if 0 < z < top), *Relief(layout).seams]
    up = sorted({0, top, *seams})
    lines = (web.verticals_m + web.crossings_m, tuple(bar.z_m for bar in web.horizontals))
    holes = [contour(opening) for opening in web.openings]
    for u0, u1 in pairwise(along):
        for z0, z1 in pairwise(up):
            u, z = (u0 + u1) / 2, (z0 + z1) / 2
            over = [i.plating for i in web.inserts if i.u_m[0] < u < i.u_m[1] and i.z_m[0] < z < i.z_m[1]]
            for piece in polygons(whole.intersection(shapely.box(u0, z0, u1, z1))):
                yield Plate(
                    role=web.member,
                    outline=tuple(layout.point(web, *corner) for corner in ring(piece)),
                    plating=[web.plating, *over][-1],
                    axes="yz" if floor else "xz",
                    openings=tuple(
                        o for o, h in zip(web.openings, holes, strict=True) if piece.intersects(h)
                    ),
                    panel_lines=lines,
                )
