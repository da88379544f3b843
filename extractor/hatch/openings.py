"""Holes in a cover's webs and skins, and the cells of a double skin that they leave closed."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.hatch.members import Role
from ..model import Floats, Ints, Mask
from .cover_mesh import CoverMesh, members, totals
from .roles import Roles

LEAST_OPENING_MM = 100.0  # smaller holes are scallops and drains
ON_RING_MM = 1.0  # a point this near to an outline lies on it
BESIDE_MM = 20.0  # a point this far from a plate is in the space beside it, however narrow the cell


@dataclass(frozen=True)
class Hole:
    """The `edges` round an opening, and its corners (k, 3)."""

    edges: Ints
    corners: Floats


def find_holes(mesh: CoverMesh, roles: Roles) -> list[Hole]:
    """Of whole webs and skins, so that a stiffener which touches a hole does not hide it."""
    first, second = mesh.joints.first, mesh.joints.second
    webs, skins = roles.shells(Role.WEB, Role.SKIRT), roles.shells(Role.TOP, Role.LOWER)
    alike = (roles.shell[first] == roles.shell[second]) & (roles.facet[first] == roles.facet[second])
    label = mesh.patches(webs | skins, alike)
    (rim, rim_label), on_webs, holes = mesh.rims(label), mesh.shells_at_edges(webs) > 0, []
    for shells, rows in zip(members(label), members(rim_label), strict=True):
        plane, edges = mesh.plane_of(shells), rim[rows]
        for ring in mesh.outline(edges, plane).interiors:
            own = edges[shapely.dwithin(ring, shapely.points(mesh.edge_middle[edges] @ plane.T), ON_RING_MM)]
            is_open_bay = skins[shells[0]] and on_webs[own].all()
            if np.ptp(shapely.get_coordinates(ring), axis=0).max() >= LEAST_OPENING_MM and not is_open_bay:
                holes.append(Hole(own, mesh.nodes[np.unique(mesh.edges[own])]))
    return sorted(holes, key=lambda hole: tuple(np.round(hole.corners.mean(axis=0), -1)))


def closed_plan(mesh: CoverMesh, roles: Roles, holes: list[Hole]) -> BaseGeometry:
    """Where the two skins enclose a cell that neither the hold's air nor the weather reaches."""
    on_webs = mesh.shells_at_edges(roles.shells(Role.WEB, Role.SKIRT)) > 0
    field = mesh.patches(roles.shell == Role.LOWER, ~on_webs[mesh.joints.edge])
    (rim, rim_field), count = mesh.rims(field), int(field.max()) + 1
    outlines = [mesh.outline(rim[rows], np.eye(3)[:2]) for rows in members(rim_field)]
    cells = np.array(
        [shapely.Polygon(outline.exterior).simplify(ON_RING_MM / 2) for outline in outlines], dtype=object
    )
    unwelded = totals(rim_field, mesh.edge_length[rim] * ~on_webs[rim] * mesh.is_free[rim], count)
    closed = unwelded < np.pi * LEAST_OPENING_MM

    # A hole in a web joins the spaces on its two sides. The last space is the open air.
    sides = [_spaces_beside(hole, cells) for hole in holes if on_webs[hole.edges].all()]
    closed = np.append(closed, False)
    while leaking := [pair for pair in sides if closed[pair].any() and not closed[pair].all()]:
        closed[np.concatenate(leaking)] = False
    # A skirt that leans outwards closes the cell beside it as far as the top plating.
    leaning = shapely.polygons(mesh.corners[roles.shell == Role.SKIRT][:, :, :2])
    leaning = np.asarray(leaning)[shapely.area(leaning) > ON_RING_MM]
    plan = shapely.union_all(shapely.buffer(np.append(cells[closed[:-1]], leaning), ON_RING_MM))
    shapely.prepare(plan)
    return plan


def _spaces_beside(hole: Hole, cells: np.ndarray) -> Ints:
    middle = hole.corners.mean(axis=0)
    normal = np.linalg.svd(hole.corners - middle, full_matrices=False)[2][2]
    points = (middle + sign * BESIDE_MM * normal for sign in (1, -1))
    return np.array([np.argmax(np.append(shapely.contains_xy(cells, x, y), True)) for x, y, _ in points])


def surroundings(region: BaseGeometry, points: Floats) -> Mask:
    """(k, 4): whether a region of the plan holds each of four places close round some points."""
    x, y = np.moveaxis(points[:, None, :2] + BESIDE_MM * np.array([[1, 1], [1, -1], [-1, 1], [-1, -1]]), 2, 0)
    return shapely.intersects_xy(region, x, y)
