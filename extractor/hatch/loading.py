"""Puts the rule's loads on a cover's mesh."""

from functools import cached_property

import numpy as np
import shapely

from ...calc.hatch.load_cases import OVER_EDGE_MM, Foot, LoadCase
from ...calc.hatch.members import Role
from ..model import Floats
from .recognition import Cover

BARE_SHARE = 0.25  # a foot with more of its force than this on unbacked nodes stands on bare plating
NO_SHARE = 1e-9  # the round-off of a foot that stands on an edge


def shell_pressure(cover: Cover, case: LoadCase) -> Floats:
    """Per shell, in kN/m²."""
    return case.pressure(cover.leaves, cover.roles.shell)


def point_forces(cover: Cover, case: LoadCase) -> Floats:
    """(n, 3), in N."""
    forces = np.zeros_like(cover.mesh.nodes)
    for node, force in case.forces.items():
        forces[node] = 1000 * force
    return forces


def nodal_loads(cover: Cover, case: LoadCase) -> Floats:
    """(n, 3), in N: the forces, and the pressure."""
    mesh, loads = cover.mesh, point_forces(cover, case)
    shares = mesh.corner_share * (cover.loaded_area * shell_pressure(cover, case) / 1000)[:, None]
    loads[:, 2] -= np.bincount(mesh.shells.ravel(), shares.ravel(), len(loads))
    return loads


class LoadPoints:
    """Finds the nodes that take a force, without changing its resultant."""

    def __init__(self, cover: Cover) -> None:
        self._mesh, lines = cover.mesh, cover.lines
        shells = cover.mesh.shells[cover.roles.shell == Role.TOP]
        self._triangles = np.vstack([shells[:, :3], shells[shells[:, 2] != shells[:, 3]][:, [0, 2, 3]]])
        self._backed = np.isin(
            np.arange(len(cover.mesh.nodes)), cover.mesh.edges[lines.rigid | lines.secondary]
        )

    @cached_property
    def _tree(self) -> shapely.STRtree:
        return shapely.STRtree(np.asarray(shapely.polygons(self._mesh.nodes[self._triangles, :2])))

    def foot(self, x_mm: float, y_mm: float) -> Foot | None:
        nodes, point = self._mesh.nodes, shapely.Point(x_mm, y_mm)
        found = self._tree.query_nearest(point, max_distance=OVER_EDGE_MM)
        if not len(found):
            return None
        corners = self._triangles[found[0]]
        on_plate = shapely.get_coordinates(shapely.shortest_line(self._tree.geometries[found[0]], point))[0]
        shares = np.linalg.solve(np.vstack([nodes[corners, :2].T, np.ones(3)]), [*on_plate, 1])
        bare = shares @ nodes[corners] if shares[~self._backed[corners]].sum() > BARE_SHARE else None
        return Foot(x_mm, y_mm, corners[shares > NO_SHARE], shares[shares > NO_SHARE], bare)

    def nearest_node(self, point: Floats) -> tuple[int, Floats]:
        used = np.unique(self._mesh.shells)
        node = int(used[np.argmin(np.linalg.norm(self._mesh.nodes[used] - point, axis=1))])
        return node, self._mesh.nodes[node]
