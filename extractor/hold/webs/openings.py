"""Openings in a web: found as holes, or given by the engineer."""

from collections.abc import Sequence

import shapely
from shapely import Polygon

from ....calc.hold.measured import MANHOLE_MM, PASSABLE_MM, OpeningKind
from ...geometry.segments import lines_of, polygons
from ...geometry.tolerances import IN_PLANE, NOISE
from ...model import Floats
from .web import NO_LINES, Web, WebOpening

# A meshed manhole has this many corners, and fills this share of its convex hull. Deleted elements leave fewer
# corners, or steps.
_ROUND_CORNERS, _CONVEX = 8, 0.98
# Shrunk by a crack's width and grown by a little more, a hole gets its whole outline back.
_REGROWN = 1.01
# Two openings that share more than this part of the smaller are the same one. A slot that is grazed shares less.
SAME_PLACE = 0.1
# A longer hole is a gap along the web, which no manhole replaces.
_LONGEST_HOLE_M = 3.0


def size_of(shape: Polygon) -> tuple[float, float]:
    """Width and height."""
    u0, z0, u1, z1 = shape.bounds
    return u1 - u0, z1 - z0


def is_passable(shape: Polygon) -> bool:
    """Whether a person can pass an opening of this size."""
    lesser, greater = sorted(size_of(shape))
    return 1000 * lesser >= PASSABLE_MM[0] and 1000 * greater >= PASSABLE_MM[1]


def is_small(shape: Polygon) -> bool:
    """Whether it is too small to stand for a manhole in any mesh."""
    return min(size_of(shape)) < MANHOLE_MM / 1000


def at_same_place(one: Polygon, other: Polygon) -> bool:
    """Whether two shapes stand for one opening."""
    return one.intersects(other) and one.intersection(other).area > SAME_PLACE * min(one.area, other.area)


def skins_touched(web: Web, shape: Polygon) -> int:
    """How many of the bottom and the inner bottom a shape reaches."""
    u0, z0, u1, z1 = shape.bounds
    bottom, top = web.depth_at((u0 + u1) / 2)
    return (z0 < bottom + IN_PLANE) + (z1 > top - IN_PLANE)


def find_openings(web: Web, is_cad: bool, gap: float, lying: Floats = NO_LINES) -> tuple[WebOpening, ...]:
    """Whatever of the web's field is not plated: holes, slots and notches, but not cracks.

    `lying` (k, 2, 2) are the lines in which level and sloping plates meet the web.
    """
    voids = web.field.difference(shapely.union_all([plate.shape for plate in web.plates]))
    cores = polygons(shapely.buffer(polygons(voids), -gap, join_style="mitre"))
    shapes = polygons(shapely.intersection(shapely.buffer(cores, gap * _REGROWN, join_style="mitre"), voids))
    return tuple(WebOpening(shape, "true shape" if is_cad else _kind(web, shape, lying)) for shape in shapes)


def _kind(web: Web, shape: Polygon, lying: Floats) -> OpeningKind:
    """Slots, scallops, drain holes and covered wells are meshed for their own sake, whatever their outline."""
    if is_rounded(shape) or is_small(shape):
        return "true shape"
    if skins_touched(web, shape) and (not is_passable(shape) or _stands_on_a_plate(web, shape, lying)):
        return "true shape"
    return "deleted elements"


def is_rounded(shape: Polygon) -> bool:
    """Whether an outline follows a real manhole's."""
    corners = shapely.get_num_coordinates(Polygon(shape.exterior).simplify(NOISE)) - 1
    return int(corners) >= _ROUND_CORNERS and shape.area > _CONVEX * shape.convex_hull.area


def _stands_on_a_plate(web: Web, shape: Polygon, lying: Floats) -> bool:
    u0, z0, u1, _ = shape.bounds
    middle = (u0 + u1) / 2
    if not len(lying) or z0 < web.depth_at(middle)[0] + IN_PLANE:
        return False
    return bool(shapely.dwithin(shapely.Point(middle, z0), lines_of(lying), IN_PLANE).any())


def opening_shape(u: float, z: float, width_m: float, height_m: float, oval: bool) -> Polygon:
    """A rectangle, or a rectangle with half-round ends."""
    if not oval:
        return shapely.box(u - width_m / 2, z - height_m / 2, u + width_m / 2, z + height_m / 2)
    radius = min(width_m, height_m) / 2
    du, dz = width_m / 2 - radius, height_m / 2 - radius
    return shapely.MultiPoint([(u - du, z - dz), (u + du, z + dz)]).convex_hull.buffer(radius)


def with_given_openings(web: Web, shapes: Sequence[Polygon], kind: OpeningKind = "ship file") -> Web:
    """Cut openings. Each replaces the manholes that the model has at its place."""
    for opening in web.openings if shapes else ():
        replaced = any(at_same_place(opening.shape, shape) for shape in shapes)
        if replaced and size_of(opening.shape)[0] < _LONGEST_HOLE_M:
            web = web.without_opening(opening)
    for shape in shapes:
        web = web.with_opening(shape, kind)
    return web
