"""From the shells of one web to its plates.

Edges that two like shells share cancel, so only outlines reach shapely, however fine the mesh.
"""

import numpy as np
import shapely
from shapely import Polygon

from ...geometry.arrays import spans
from ...geometry.scan import heights_at
from ...geometry.segments import close_pairs, faces, lines_of, nearest, polygons, slivers
from ...geometry.tolerances import IN_PLANE, NOISE
from ...model import Floats, Ints, Mask
from .web import HAIR_M, Plate


def merge_shells(
    corners: Floats, nodes: Ints, thickness_mm: Floats, yield_mpa: Floats
) -> tuple[list[Plate], list[Polygon]]:
    """The plates, and the places that are covered twice. corners (k, 4, 2) belong to nodes (k, 4)."""
    # Sorted by thickness and then by steel, so that the first of several on one spot is the weakest.
    steels, steel = np.unique(
        np.nan_to_num(thickness_mm.round(6), nan=-1) + 1j * yield_mpa, return_inverse=True
    )
    edges, edge_steel, turns = _outline(corners, nodes, steel)
    shapes = faces(lines_of(edges))
    if not len(shapes):
        return [], []
    layers = _layers(shapes, edges, edge_steel, turns, len(steels))
    owner = np.where(layers.any(axis=1), (layers > 0).argmax(axis=1), -1)
    cracks = slivers(shapes, NOISE)
    _keep_the_web(owner, shapes, (layers > 0) & ~cracks[:, None])
    solid = (owner >= 0) & ~cracks
    if cracks.any() and solid.any():
        owner[cracks] = owner[solid][nearest(shapes[cracks], shapes[solid])]
    plates = [
        Plate(
            part, float(steels[index].real) if steels[index].real >= 0 else np.nan, float(steels[index].imag)
        )
        for index in np.unique(owner[owner >= 0])
        for part in polygons(shapely.simplify(shapely.coverage_union_all(shapes[owner == index]), HAIR_M))
    ]
    twice = shapes[(layers.sum(axis=1) > 1) & ~slivers(shapes, IN_PLANE)]
    return plates, list(polygons(shapely.union_all(twice)))


def _keep_the_web(owner: Ints, shapes: np.ndarray, present: Mask) -> None:
    """Under a doubler, the web is the layer that goes on beside it. `present` is (faces, steels)."""
    count = present.sum(axis=1)
    layered, single = np.flatnonzero(count > 1), np.flatnonzero(count == 1)
    if len(layered):
        face, beside = shapely.STRtree(shapes[single]).query(shapes[layered], "intersects")
        goes_on = np.zeros_like(present)
        goes_on[layered[face], owner[single[beside]]] = True
        goes_on &= present
        found = goes_on.any(axis=1)
        owner[found] = goes_on[found].argmax(axis=1)


def _outline(corners: Floats, nodes: Ints, steel: Ints) -> tuple[Floats, Ints, Floats]:
    """The edges left when shared ones cancel: (e, 2, 2) ends, steel, and how often each runs anticlockwise."""
    first, second = corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]
    turns = np.repeat(np.sign(first[:, 0] * second[:, 1] - first[:, 1] * second[:, 0]), 4)
    start = np.arange(nodes.size)
    ends = np.stack([start, start + np.tile([1, 1, 1, -3], len(nodes))], axis=1)
    steel, points = np.repeat(steel, 4), corners.reshape(-1, 2)
    kept, turns = _cancel(nodes.ravel()[ends], steel, turns)

    # Only what is left can hold unmerged nodes.
    points, steel = points[ends[kept]].reshape(-1, 2), steel[kept]
    label, pairs = np.arange(len(points)), close_pairs(points, NOISE)
    while (label[pairs[0]] != label[pairs[1]]).any():
        np.minimum.at(label, pairs.ravel(), label[pairs[::-1].ravel()])
    label = label.reshape(-1, 2)
    kept, turns = _cancel(label, steel, turns)
    return points[label[kept]], steel[kept], turns


def _cancel(ends: Ints, steel: Ints, turns: Floats) -> tuple[Ints, Floats]:
    """One row of each distinct edge whose turns do not sum to zero, and that sum in the row's direction."""
    start, end = ends.T.astype(np.int64)
    size, sense = int(ends.max(initial=0)) + 1, np.sign(end - start)
    key = (steel * size + np.minimum(start, end)) * size + np.maximum(start, end)
    order = np.argsort(key)
    first = np.flatnonzero(np.diff(key[order], prepend=-1))
    net = np.add.reduceat((turns * sense)[order], first) if len(first) else np.zeros(0)
    kept = order[first[net != 0]]
    return kept, net[net != 0] * sense[kept]


def _layers(shapes: np.ndarray, edges: Floats, steel: Ints, turns: Floats, steels: int) -> Floats:
    """(faces, steels) how many shells cover each face: the winding number of the outlines round it."""
    inside = shapely.get_coordinates(shapely.point_on_surface(shapes))
    order = np.argsort(inside[:, 0])
    edge, face = spans(edges[:, :, 0].min(axis=1), edges[:, :, 0].max(axis=1), inside[order, 0])
    face = order[face]
    below = heights_at(edges[edge], inside[face, 0]) < inside[face, 1]
    layers = np.zeros((len(shapes), steels))
    crossing = turns[edge] * np.sign(edges[edge, 1, 0] - edges[edge, 0, 0]) * below
    np.add.at(layers, (face, steel[edge]), crossing)
    return np.abs(layers)
