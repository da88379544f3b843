"""A curved plate from its contour alone, for files that lack its surface."""

import numpy as np
import shapely
from scipy.interpolate import RBFInterpolator

from ....model import Floats
from ..geometry import FLAT_M, Plane, area_vectors, densify, even_odd, steps, triangulate, unit
from .document import Unreadable

_SQUEEZE = 1e-4  # shortens the rulings, so that the Delaunay triangles follow them
_STRAIGHT = 0.003  # the mean slope along the rulings up to which a plate counts as bent one way only
_ACROSS = 0.7  # the ends of a tube are cut within 45° of square; two pieces of a plate lie side by side
_TRIED_EDGES = 12  # the longest edges are tried as the direction of the rulings
_FAIRING_CELLS = 150  # into which a faired plate is divided
_FAIRING_POINTS = 400  # along the contours; the spline's cost grows with their cube
_RIB_POINTS = 1000  # the same along the ribs
_RIB_REACH_M = 0.2  # how far a rib may stand out of the contour's own depth


def ruled(contours: list[Floats]) -> Floats | None:
    """Triangles (n, 3, 3) of a plate bent or knuckled about one direction; None if it is no such plate.

    Bilge strakes, corrugations, cambered decks and knuckled girders are, and come out exact.
    """
    outer = _longest(contours)
    edges = np.diff(outer, axis=0)[np.argsort(-steps(outer))[:_TRIED_EDGES]]
    facing, best, least = _facing(outer), None, _STRAIGHT
    for along in np.unique(np.array([*np.eye(3), *map(unit, edges)]).round(6), axis=0):
        triangles = _between(contours, np.array([_SQUEEZE * along, unit(np.cross(facing, along))]))
        if triangles is not None:
            normals = area_vectors(triangles)
            slope = np.abs(normals @ along).sum() / np.linalg.norm(normals, axis=1).sum()
            if slope < least:
                best, least = triangles, slope
    return best


def tube(contours: list[Floats]) -> Floats | None:
    """Triangles (n, 3, 3) of a closed tube between two flat rings; None if the contours are no such pair."""
    if len(contours) != 2:
        return None
    planes = [Plane.through(ring[:-1]) for ring in contours]
    if not all(plane.holds(ring) for plane, ring in zip(planes, contours, strict=True)):
        return None
    centres = [np.average((ring[:-1] + ring[1:]) / 2, axis=0, weights=steps(ring)) for ring in contours]
    along = centres[1] - centres[0]
    if any(abs(along @ plane.normal) <= max(FLAT_M, _ACROSS * np.linalg.norm(along)) for plane in planes):
        return None
    across, rings = Plane.normal_to(centres[0], along), []
    for ring in contours:
        u, v = across.flatten(ring).T
        turns = np.diff(np.unwrap(np.arctan2(v, u)))
        if not ((turns > 0).all() or (turns < 0).all()):  # the axis must see all of each ring
            return None
        rings.append(ring[:-1][np.argsort(np.arctan2(v, u)[:-1])])
    # Going round the axis, each point makes a triangle with the last one met on either ring.
    angles = np.concatenate([np.arctan2(*across.flatten(ring).T[::-1]) for ring in rings])
    order = np.argsort(angles, kind="stable")
    on_second = order >= len(rings[0])
    last = [ring[np.cumsum(met) - met - 1] for ring, met in zip(rings, (~on_second, on_second), strict=True)]
    return np.stack([*last, np.concatenate(rings)[order]], axis=1)


def faired(contours: list[Floats], ribs: list[Floats]) -> Floats:
    """Triangles (n, 3, 3) of a thin-plate spline through the contours, and the `ribs` that cross the plate."""
    outer = _longest(contours)
    facing = _facing(outer)
    plane = Plane.normal_to(outer.mean(axis=0), facing)
    region = even_odd([plane.flatten(contour) for contour in contours])
    if not facing.any() or region.is_empty or not shapely.Polygon(plane.flatten(outer)).is_valid:
        raise Unreadable("its contour is not flat and encloses no part of its surface")
    step = sum(float(steps(contour).sum()) for contour in contours) / _FAIRING_POINTS
    points = np.concatenate([densify(contour, step) for contour in contours])
    if ribs:
        more = np.concatenate([densify(rib, step) for rib in ribs])
        # The height keeps out the ribs of other plates that lie behind this one.
        near = np.abs(plane.height(more)) <= np.ptp(plane.height(points)) + _RIB_REACH_M
        near &= shapely.contains_xy(region.buffer(-step), plane.flatten(more))
        points = np.concatenate([points, more[near][:: 1 + near.sum() // _RIB_POINTS]])
    points = points[np.unique((plane.flatten(points) * 4 / step).round(), axis=0, return_index=True)[1]]
    height = RBFInterpolator(plane.flatten(points), plane.height(points))
    west, south, east, north = region.bounds
    size = np.sqrt((east - west) * (north - south) / _FAIRING_CELLS)
    u, v = np.meshgrid(np.arange(west, east, size), np.arange(south, north, size))
    flat = triangulate(shapely.intersection(shapely.box(u, v, u + size, v + size).ravel(), region))[0]
    return plane.lift(flat) + height(flat.reshape(-1, 2)).reshape(-1, 3, 1) * plane.normal


def _longest(contours: list[Floats]) -> Floats:
    return max(contours, key=lambda contour: steps(contour).sum())


def _facing(contour: Floats) -> Floats:
    """The direction from which a contour looks largest."""
    return unit(np.cross(contour[:-1] - contour[0], contour[1:] - contour[0]).sum(axis=0))


def _between(contours: list[Floats], view: Floats) -> Floats | None:
    """Triangles between the contours' own points, made in the projection `view` (2, 3), if that is simple."""
    rings = sorted(((each @ view.T, each) for each in contours), key=lambda pair: -steps(pair[1]).sum())
    region = shapely.Polygon(rings[0][0], [ring for ring, _ in rings[1:]])
    if not region.is_valid:
        return None
    place = {tuple(at): point for ring, contour in rings for at, point in zip(ring, contour, strict=True)}
    corners = triangulate([region])[0].reshape(-1, 2)
    return np.array([place[tuple(at)] for at in corners]).reshape(-1, 3, 3) if len(corners) else None
