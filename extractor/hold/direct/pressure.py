"""The load: a uniform pressure on one hold's inner bottom, between the knuckles and the hold's ends."""

from dataclasses import dataclass

import numpy as np
import shapely
from scipy.spatial import KDTree

from ....calc.arrays import Floats, Ints
from ....calc.fe.faults import Unsolvable, place
from ....calc.fe.mesh import Mesh
from ....calc.fe.shells import corner_areas, flatten
from ...geometry.arrays import pitched
from ...geometry.plating import X, Y, Z
from ...geometry.segments import polygons
from ...geometry.tolerances import IN_PLANE
from ...hull.inner_bottom import find_inner_bottom, is_lying, lower_part
from ...hull.placing import Hull
from ..structure import HoldStructure
from .meshing import MM

# The forces are in proportion to it. It is fixed, so that a solved deck serves for any ship file.
PRESSURE_KN_M2 = 100.0
PRESSURE_MPA = PRESSURE_KN_M2 / 1000
# Of the plan area. Less is rounding at the knuckles; more is no well or manhole, but missing plating.
_LEAST_BARE_SHARE, _MOST_BARE_SHARE = 5e-4, 0.15
_SAMPLE_PITCH_M = 0.1  # of the points that stand for the pressure on a well or a manhole


@dataclass(frozen=True)
class Pressure:
    """`on_shells` (m,) acts downwards on each shell's plan area, in N/mm².

    `on_rims` (n, 3), in N, is that on wells and on the covers of manholes, at the nearest nodes.
    """

    on_shells: Floats
    on_rims: Floats

    def nodal(self, mesh: Mesh) -> Floats:
        """(n, 3): all of it as forces."""
        pressed, forces = np.flatnonzero(self.on_shells), self.on_rims.copy()
        corners = mesh.shells.nodes[pressed]
        plan = corner_areas(mesh.nodes * (1, 1, 0), corners)
        np.subtract.at(forces[:, Z], corners, plan * self.on_shells[pressed, None])
        return forces


def hold_pressure(mesh: Mesh, hull: Hull, hold: HoldStructure) -> Pressure:
    """A shell across the edge of the loaded area takes its share. Raises Unsolvable."""
    region = _plan(hold, hull.placement.extent)
    rows = _inner_bottom(mesh, hull, hold)
    shapes = np.asarray(shapely.make_valid(shapely.polygons(mesh.nodes[mesh.shells.nodes[rows], :Z] / MM)))
    shapely.prepare(region)
    inside, across = np.asarray(shapely.area(shapes)), ~shapely.contains(region, shapes)
    inside[across] = shapely.area(shapely.intersection(shapes[across], region))
    rows, shapes, inside = rows[inside > 0], shapes[inside > 0], inside[inside > 0]
    # A doubler, or plating that was meshed twice, must not take the pressure a second time.
    covered = shapely.STRtree(shapes).query(shapely.point_on_surface(shapes), "intersects")[0]
    inside /= np.maximum(np.bincount(covered, minlength=len(rows)), 1)

    pressure = Pressure(np.zeros(len(mesh.shells)), np.zeros_like(mesh.nodes))
    pressure.on_shells[rows] = PRESSURE_MPA * inside / shapely.area(shapes)
    if (bare_area := region.area - inside.sum()) > _LEAST_BARE_SHARE * region.area:
        bare = polygons(region.difference(shapely.union_all(shapes)))
        if bare_area > _MOST_BARE_SHARE * region.area:
            middle = shapely.get_coordinates(shapely.point_on_surface(bare[shapely.area(bare).argmax()]))[0]
            spot = np.append(middle, hold.hold.inner_bottom_height_m) * MM
            raise Unsolvable(
                f"{mesh.name}: {bare_area:.0f} m² of the inner bottom of {hold.hold.name} have no plating to "
                f"take the pressure, as at {place(spot)}. Model that plating, and join it to the webs.",
                spot,
            )
        nodes = np.unique(mesh.shells.nodes[rows])
        tree = KDTree(mesh.nodes[nodes, :Z] / MM)
        for patch in bare:
            nearest = nodes[tree.query(_points_in(patch))[1]]
            np.subtract.at(pressure.on_rims[:, Z], nearest, PRESSURE_MPA * patch.area * MM**2 / len(nearest))
    return pressure


def _plan(hold: HoldStructure, extent: str) -> shapely.Polygon:
    """The loaded area of the side or sides that are modelled, in m."""
    x, port, starboard = hold.knuckles.T
    port, starboard = (0 * x if extent == "starboard" else port), (0 * x if extent == "port" else starboard)
    return shapely.Polygon(np.vstack([np.column_stack([x, port]), np.column_stack([x, starboard])[::-1]]))


def _inner_bottom(mesh: Mesh, hull: Hull, structure: HoldStructure) -> Ints:
    """The shells that lie in the inner bottom, somewhere between the hold's ends."""
    hold, plating = structure.hold, hull.plating
    level, ends = hold.inner_bottom_height_m, (hold.x_aft_m, hold.x_fwd_m)
    bottom = find_inner_bottom(lower_part(plating, level, *ends), level, *ends, plating.extent(Z)[1])
    corners = mesh.nodes[mesh.shells.nodes] / MM
    centre = corners.mean(axis=1)
    near = (corners[:, :, X].max(axis=1) > ends[0]) & (corners[:, :, X].min(axis=1) < ends[1])
    near &= (centre[:, Z] > bottom.level_m - IN_PLANE) & (centre[:, Z] < bottom.top_m + IN_PLANE)
    rows = np.flatnonzero(near)
    rows = rows[is_lying(flatten(mesh.nodes, mesh.shells.take(rows)).axes[:, 2].T)]
    return rows[np.abs(centre[rows, Z] - bottom.z_at(centre[rows, X], centre[rows, Y])) < IN_PLANE]


def _points_in(patch: shapely.Polygon) -> Floats:
    x0, y0, x1, y1 = patch.bounds
    x, y = np.meshgrid(pitched(x0, x1, _SAMPLE_PITCH_M), pitched(y0, y1, _SAMPLE_PITCH_M))
    inside = shapely.contains_xy(patch, x, y)
    if inside.any():
        return np.column_stack([x[inside], y[inside]])
    return shapely.get_coordinates(patch.point_on_surface())
