"""The plates and stiffeners outboard of the hopper girders and above them: wing tanks, side and deck."""

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
import shapely
from shapely.affinity import scale

from .design import Design, Opening, Plating
from .layout import Layout
from .parts import Part, Plate, Trace, polygons, transverse

Line = list[tuple[float, float]]
BILGE_FACETS = 4
HATCH_GIRDER_M = 0.8
SIDE_FRAME_M = 0.45


def lateral_axis(dy: float, dz: float) -> str:
    """The axis whose mesh lines divide an edge in a frame's plane."""
    return "y" if 1.3 * abs(dy) > abs(dz) else "z"


def _inner_side(design: Design) -> float:
    return design.breadth_m / 2 - design.double_side_m


def _deck_height(design: Design, y: float) -> float:
    return design.depth_m + float(
        np.interp(y, [design.hatch_y_m, design.breadth_m / 2], [design.camber_m, 0])
    )


def _hold_wall(design: Design) -> Line:
    """The port boundary of the hold amidships, from the knuckle to the hatch side."""
    side, hatch, top = _inner_side(design), design.hatch_y_m, design.depth_m + design.camber_m
    wall = [(design.knuckle_y_m, design.double_bottom_m)]
    wall += [(side, design.hopper_top_m)] if design.hopper_top_m else []
    if design.topside_m:
        return [*wall, (side, design.topside_m), (hatch, top - HATCH_GIRDER_M), (hatch, top)]
    return [*wall, (side, _deck_height(design, side)), (hatch, top)]


def _shell(design: Design, low: float) -> Line:
    """The shell from the hopper girder's foot to the deck edge, with the bottom at a height."""
    half, radius = design.breadth_m / 2, design.bilge_radius_m
    turn = np.linspace(0, np.pi / 2, BILGE_FACETS + 1 if radius else 1)
    bilge = [(half - radius * (1 - np.sin(a)), low + radius * (1 - np.cos(a))) for a in turn]
    return [(design.knuckle_y_m, low), *bilge, (half, design.depth_m)]


def _placed(layout: Layout, line: Line, x: float, side: int) -> Line:
    inboard = layout.narrowing(x)
    return [(side * (y - inboard), z) for y, z in line]


def hold_section(layout: Layout, x: float, side: int) -> shapely.Polygon:
    """One side of the hold at x, in (y, z), up to the deck."""
    wall = _placed(layout, _hold_wall(layout.design), x, side)
    return shapely.Polygon([(0, wall[0][1]), *wall, (0, wall[-1][1])])


def wing_tanks(layout: Layout, x: float, side: int) -> list[shapely.Polygon]:
    """The sections of the hopper, side and topside tanks at x."""
    design, low = layout.design, layout.bottom(x)
    top = design.depth_m + design.camber_m
    outside = _placed(layout, [*_shell(design, low), (design.hatch_y_m, top)], x, side)
    hull = shapely.Polygon([(0, low), *outside, (0, top)])
    between = shapely.box(0, -1, side * layout.knuckle(x), design.double_bottom_m)
    inside = shapely.union(hold_section(layout, x, side), between, grid_size=1e-6)
    tanks = polygons(shapely.difference(hull, inside, grid_size=1e-6))
    return polygons([tank.simplify(1e-5) for tank in tanks if tank.area > 0.01])


def _strakes(design: Design, low: float) -> list[tuple[str, Line, Plating]]:
    """Every run of wing plating amidships."""
    half, side, wall = design.breadth_m / 2, _inner_side(design), _hold_wall(design)
    shell, knuckle = _shell(design, low), wall[0]
    strakes = [
        ("bottom", shell[:2], Plating(17.0)),
        ("bilge", shell[1:-1], Plating(17.0)),
        ("side", shell[-2:], Plating(16.0)),
        ("deck", [shell[-1], wall[-1]], Plating(22.0, 355)),
    ]
    if design.knuckle_y_m < half:
        strakes.append(("hopper girder", [shell[0], knuckle], Plating(15.0)))
    if design.hopper_top_m:
        strakes.append(("hopper", wall[:2], Plating(18.0)))
    if design.topside_m:
        strakes.append(("topside", wall[-3:], Plating(14.0)))
    if design.double_side_m:
        foot, head = design.hopper_top_m or knuckle[1], design.topside_m or _deck_height(design, side)
        strakes.append(("inner side", [(side, foot), (side, head)], Plating(13.0)))
        levels = [foot, (foot + head) / 2, *([head] if design.topside_m else [])]
        strakes += [("stringer", [(side, z), (half, z)], Plating(11.0, 235)) for z in levels]
    return strakes


def wing_longitudinals(design: Design) -> list[float]:
    """y amidships of the longitudinals under the deck and in the hopper tank."""
    half = design.breadth_m / 2
    knuckles = (design.hatch_y_m, design.knuckle_y_m, _inner_side(design), half - design.bilge_radius_m, half)
    places = np.arange(1, half / design.longitudinal_m) * design.longitudinal_m
    return [round(float(y), 6) for y in places if all(abs(y - other) > 0.25 for other in knuckles)]


def wing(layout: Layout, side: int) -> Iterator[Part]:
    """One side's wing structure and its half of the deck."""
    design = layout.design
    for a, b in pairwise(layout.kinks(layout.stations[0], layout.stations[-1])):
        both = zip(_strakes(design, layout.bottom(a)), _strakes(design, layout.bottom(b)), strict=True)
        for (role, aft, plating), (_, fwd, _) in both:
            for edges in zip(pairwise(aft), pairwise(fwd), strict=True):
                if edges[0][0] != edges[0][1]:
                    yield from _wing_plate(layout, role, (a, b), edges, side, plating)
    yield from _deck(layout, side)
    if design.outfitted:
        yield from _web_frames(layout, side)
        yield from _side_frames(layout, side)


def _wing_plate(
    layout: Layout, role: str, xs: tuple[float, float], edges: tuple, side: int, plating: Plating
) -> Iterator[Part]:
    aft, fwd = (
        np.array([(x, *point) for point in _placed(layout, list(edge), x, side)])
        for x, edge in zip(xs, edges, strict=True)
    )
    (y0, z0), (y1, z1) = edges[0]
    outline = tuple(map(tuple, (aft[0], fwd[0], fwd[1], aft[1])))
    yield Plate(role, outline, plating, "x" + lateral_axis(y1 - y0, z1 - z0), wing=True)
    if role in ("bottom", "hopper", "deck") and lateral_axis(y1 - y0, z1 - z0) == "y":
        for y in wing_longitudinals(layout.design):
            if 0 < (share := (y - y0) / (y1 - y0)) < 1:
                start, end = (tuple(edge[0] + share * (edge[1] - edge[0])) for edge in (aft, fwd))
                yield Trace(f"{role} longitudinal", start, end, (0, 0, 0.28 if role == "bottom" else -0.28))


def _deck(layout: Layout, side: int) -> Iterator[Plate]:
    """The cross decks between the hatches, and the coamings."""
    design, steel = layout.design, Plating(13.0, 235)
    top = design.depth_m + design.camber_m
    rim = top + design.coaming_m

    def edge(x: float) -> float:
        return side * (design.hatch_y_m - layout.narrowing(x))

    hatches = [hatch for hatch in map(layout.hatch, layout.spaces) if hatch[0] < hatch[1]]
    bounds = [layout.stations[0], *(x for hatch in hatches for x in hatch), layout.stations[-1]]
    for start, stop in zip(bounds[::2], bounds[1::2], strict=True):
        for a, b in pairwise(layout.kinks(start, stop)) if start < stop else ():
            yield Plate("deck", ((a, 0, top), (b, 0, top), (b, edge(b), top), (a, edge(a), top)), steel, "xy")
    for hatch in hatches if design.coaming_m else ():
        for a, b in pairwise(layout.kinks(*hatch)):
            corners = (a, edge(a), top), (b, edge(b), top), (b, edge(b), rim), (a, edge(a), rim)
            yield Plate("coaming", corners, steel, "xz")
        for x in hatch:
            if bounds[0] < x < bounds[-1]:
                yield from transverse("coaming", x, shapely.box(0, top, edge(x), rim), steel)


def _web_frames(layout: Layout, side: int) -> Iterator[Plate]:
    """A web in each wing tank at every floor, with a lightening hole unless the floor is watertight."""
    for x, floor in layout.floors.items():
        for tank in wing_tanks(layout, x, side):
            circle = shapely.maximum_inscribed_circle(scale(tank, side, origin=(0, 0)), 0.05)
            (y, z), size_mm = circle.coords[0], round(circle.length, 1) * 1100
            holes = (Opening(side * round(y, 2), size_mm, size_mm, round(z, 2)),) if floor.openings else ()
            yield from transverse(
                "web frame", x, tank, Plating(12.0, 235), openings=holes, wing=True, free=True
            )


def _side_frames(layout: Layout, side: int) -> Iterator[Part]:
    """The frames of a single side, which run on to the sloping plates, with their face flats."""
    design = layout.design
    if design.double_side_m:
        return
    inside = [x for space in layout.spaces for x in space[1:-1]]
    for x in layout.frames + inside:
        shell = design.breadth_m / 2 - layout.narrowing(x)
        face = side * (shell - SIDE_FRAME_M)
        web = hold_section(layout, x, side).intersection(shapely.box(face, 0, side * (shell + 1), 99))
        yield from transverse("side frame", x, web, Plating(12.5), wing=True)
        heights = [z for y, z in shapely.get_coordinates(web) if abs(y - face) < 1e-6]
        yield Trace("face flat", (x, face, min(heights)), (x, face, max(heights)), (0.15, 0, 0))
