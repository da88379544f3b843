"""Meshes of plane shapes: nodes (n, 2) and quads (m, 4), where a triangle repeats its third node."""

from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager
from functools import cache
from typing import Any

import numpy as np
import shapely

from ...calc.messages import HoldcheckError
from ...extractor.gmsh_session import gmsh_session, import_gmsh
from ...extractor.model import Floats, Ints
from .parts import polygons

Patch = tuple[Floats, Ints]
_FILLS: dict[tuple[float, bytes], Patch] = {}


def grid(shape: Any, us: Floats, vs: Floats) -> Iterator[Patch]:
    """The cells of a grid that lie in a shape. Those on its edge are trimmed."""
    nodes = np.column_stack([np.repeat(us, len(vs)), np.tile(vs, len(us))])
    first = (np.arange(len(us) - 1)[:, None] * len(vs) + np.arange(len(vs) - 1)).ravel()
    quads = first[:, None] + np.array([0, len(vs), len(vs) + 1, 1])
    if abs(shape.area - np.ptp(us) * np.ptp(vs)) < 1e-7:
        yield nodes, quads
        return
    # A little smaller than the cells, so that those which only touch the edge are told from those it cuts.
    cells = shapely.box(*(nodes[quads[:, 0]] + 1e-5).T, *(nodes[quads[:, 2]] - 1e-5).T)
    shapely.prepare(shape)
    inside = shapely.contains(shape, cells)
    yield nodes, quads[inside]
    cut = quads[~inside & shapely.intersects(shape, cells)]
    pieces = polygons(shapely.intersection(shapely.polygons(nodes[cut]), shape))
    pieces = shapely.simplify(np.array(pieces, dtype=object), 1e-6)
    simple = (shapely.get_num_coordinates(pieces) <= 5) & (
        shapely.area(shapely.convex_hull(pieces)) < shapely.area(pieces) + 1e-9
    )
    for piece in [*pieces[simple], *polygons(shapely.constrained_delaunay_triangles(pieces[~simple]))]:
        corners = shapely.get_coordinates(piece)[:-1]
        yield corners, np.minimum(np.arange(4), len(corners) - 1)[None]


@cache
def _gmsh_starts() -> bool:
    try:
        import_gmsh()
    except HoldcheckError:
        return False
    return True


def _triangles(rings: Sequence[Floats]) -> Patch:
    """The same shape with no inner nodes, for a machine that lacks gmsh's system libraries."""
    triangles = shapely.constrained_delaunay_triangles(shapely.Polygon(rings[0], rings[1:]))
    corners = shapely.get_coordinates(triangles)
    return corners, np.arange(len(corners)).reshape(-1, 4)[:, [0, 1, 2, 2]]


class Filler:
    """Fills outlines with gmsh. Each distinct one is meshed once, and gmsh starts only if one is new."""

    def __init__(self, stack: ExitStack) -> None:
        self._stack, self._gmsh = stack, None

    def fill(self, rings: Sequence[Floats], size: float) -> Patch:
        """Mesh within the first ring and outside the others. Their corners are the only nodes on them."""
        origin = rings[0].min(axis=0)
        local = [(ring - origin).round(6) + 0.0 for ring in rings]
        key = (size, b"|".join(ring.tobytes() for ring in local))
        if key not in _FILLS:
            _FILLS[key] = self._mesh(local, size) if _gmsh_starts() else _triangles(local)
        nodes, quads = _FILLS[key]
        return nodes + origin, quads

    def _mesh(self, rings: Sequence[Floats], size: float) -> Patch:
        if self._gmsh is None:
            self._gmsh = self._stack.enter_context(
                gmsh_session(Mesh_RecombineAll=1, Mesh_RecombinationAlgorithm=0)
            )
        gmsh, loops = self._gmsh, []
        gmsh.clear()
        gmsh.option.setNumber("Mesh.MeshSizeMax", size)
        geo = gmsh.model.geo
        for ring in rings:
            points = [geo.addPoint(u, v, 0) for u, v in ring]
            lines = [geo.addLine(a, b) for a, b in zip(points, points[1:] + points[:1], strict=True)]
            for line in lines:
                geo.mesh.setTransfiniteCurve(line, 2)
            loops.append(geo.addCurveLoop(lines))
        geo.addPlaneSurface(loops)
        geo.synchronize()
        # Joining triangles into quads now and then folds one over.
        for recombine in (1, 0):
            gmsh.option.setNumber("Mesh.RecombineAll", recombine)
            nodes, shells = self._generate(gmsh.model.mesh)
            cells = shapely.polygons(nodes[shells])
            if abs(shapely.area(cells).sum() - shapely.Polygon(rings[0], rings[1:]).area) < 1e-6:
                return nodes, shells
        raise ValueError("gmsh could not fill a plate. Does an opening just touch a seam or a stiffener?")

    @staticmethod
    def _generate(mesh: Any) -> Patch:
        mesh.clear()
        mesh.generate(2)
        tags, coordinates, _ = mesh.getNodes()
        row = np.zeros(int(tags.max()) + 1, dtype=np.int64)
        row[tags] = np.arange(len(tags))
        triangles, quads = (mesh.getElementsByType(kind)[1].astype(int) for kind in (2, 3))
        shells = np.vstack([triangles.reshape(-1, 3)[:, [0, 1, 2, 2]], quads.reshape(-1, 4)])
        return coordinates.reshape(-1, 3)[:, :2], row[shells]


@contextmanager
def filler() -> Iterator[Filler]:
    """A Filler whose gmsh is closed afterwards."""
    with ExitStack() as stack:
        yield Filler(stack)
