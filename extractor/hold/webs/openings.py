"""Openings in a web: found as holes, suspected in thin patches, or given by the engineer."""

from dataclasses import replace

import numpy as np
import shapely
from shapely import Polygon, affinity

from ....calc.hold.measured import MANHOLE_MM, OpeningKind
from ...geometry.segments import polygons
from ...geometry.tolerances import IN_PLANE, NOISE, WIDEST_OPENING
from .web import Plate, Web, WebOpening

# Greatest ratio of a patch's thickness to the plating round it. A real plate is seldom let into the middle
# of a thicker one, but a panel next to the bottom or inner bottom may well be somewhat thinner.
_THIN_ISLAND, _THIN_PANEL = 0.9, 0.75


def find_openings(web: Web, is_cad: bool, gap: float) -> tuple[WebOpening, ...]:
    """Whatever of the web's field is not plated: holes, slots and notches, but not cracks."""
    voids = web.field.difference(shapely.union_all([plate.shape for plate in web.plates]))
    cores = polygons(shapely.buffer(polygons(voids), -gap, join_style="mitre"))
    shapes = polygons(shapely.intersection(shapely.buffer(cores, gap * 1.01, join_style="mitre"), voids))
    return tuple(WebOpening(shape, "true shape" if is_cad else _kind(shape)) for shape in shapes)


def _kind(shape: Polygon) -> OpeningKind:
    """A meshed manhole is rounded and convex. Deleted elements leave few corners, or steps."""
    corners = shapely.get_num_coordinates(Polygon(shape.exterior).simplify(NOISE)) - 1
    return "true shape" if corners >= 8 and shape.area > 0.98 * shape.convex_hull.area else "deleted elements"


def with_thin_patches(web: Web) -> Web:
    """Treat each small patch that is thinner than all round it as the manhole that it may stand for.

    Its true size is unknown but no greater than the patch, so the patch is cut out. One that takes the
    whole depth is kept as modelled, and counts as an opening for η2 and B_DB,h.
    """
    ratios = {id(plate): _thinness(plate, web.plates) for plate in web.plates}
    for limit in (_THIN_PANEL, _THIN_ISLAND):
        taken = [opening.shape for opening in web.openings if opening.kind == "suspected thin patch"]
        thin = [p for p in web.plates if ratios[id(p)] <= limit and not any(t.covers(p.shape) for t in taken)]
        # A seam across a patch splits it into plates of different mean thickness.
        for patch in polygons(shapely.union_all([plate.shape for plate in thin])):
            edges = _field_edges_touched(web, patch)
            if _could_be_manhole(web, patch, edges) and (limit == _THIN_PANEL or not edges):
                cut_out = [p for p in thin if edges < 2 and patch.contains(p.shape.point_on_surface())]
                plates = tuple(plate for plate in web.plates if not any(plate is other for other in cut_out))
                web = replace(
                    web, plates=plates, openings=(*web.openings, WebOpening(patch, "suspected thin patch"))
                )
    return web


def _field_edges_touched(web: Web, shape: Polygon) -> int:
    """How many of the bottom and the inner bottom a shape reaches."""
    u0, z0, u1, z1 = shape.bounds
    bottom, top = web.depth_at((u0 + u1) / 2)
    return (z0 < bottom + IN_PLANE) + (z1 > top - IN_PLANE)


def _could_be_manhole(web: Web, patch: Polygon, edges: int) -> bool:
    u0, z0, u1, z1 = patch.bounds
    # A plate with a hole of its own is the plating round a manhole, not a stand-in for one.
    pierced = any(opening.shape.intersection(patch.convex_hull).area > 0.03 for opening in web.openings)
    return (
        not pierced
        and min(u1 - u0, z1 - z0) >= MANHOLE_MM / 1000
        and (not edges or u1 - u0 <= WIDEST_OPENING)
    )


def _thinness(plate: Plate, plates: tuple[Plate, ...]) -> float:
    """A small plate's thickness over that on both its sides, or on three sides if that is less. Else infinite."""
    u0, z0, u1, z1 = plate.shape.bounds
    if u1 - u0 > 1.6 * WIDEST_OPENING or plate.shape.interiors:
        return np.inf
    others, sides = [other for other in plates if other is not plate], []
    shapes = np.array([other.shape for other in others])
    for du, dz in ((-1, 0), (1, 0), (0, -1), (0, 1)):
        beside = affinity.translate(plate.shape, du * IN_PLANE, dz * IN_PLANE)
        shared = shapely.area(shapely.intersection(beside, shapes)) > 0.1 * IN_PLANE * (
            z1 - z0 if du else u1 - u0
        )
        sides.append(min((others[i].thickness_mm for i in np.flatnonzero(shared)), default=0.0))
    around = max(min(sides[:2]), sorted(sides)[1])
    return plate.thickness_mm / around if around > 0 else np.inf


def opening_shape(u: float, z: float, width_m: float, height_m: float, oval: bool) -> Polygon:
    """A rectangle, or a rectangle with half-round ends."""
    if not oval:
        return shapely.box(u - width_m / 2, z - height_m / 2, u + width_m / 2, z + height_m / 2)
    radius = min(width_m, height_m) / 2
    du, dz = width_m / 2 - radius, height_m / 2 - radius
    return shapely.MultiPoint([(u - du, z - dz), (u + du, z + dz)]).convex_hull.buffer(radius)


def with_given_openings(web: Web, shapes: list[Polygon]) -> Web:
    """Cut the engineer's openings. Each replaces the manholes that the model has at its place."""
    for opening in web.openings:
        u0, _, u1, _ = opening.shape.bounds
        overlap = sum(opening.shape.intersection(shape).area for shape in shapes)
        # A slot that the new opening merely grazes stays, and so does a gap along the web.
        if overlap > 0.1 * min(opening.shape.area, *(shape.area for shape in shapes)) and u1 - u0 < 3:
            web = web.without_opening(opening)
    for shape in shapes:
        web = web.with_opening(shape, "ship file")
    return web
