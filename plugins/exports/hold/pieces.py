"""The shells that are exported, and where those of a web lie in its drawing."""

from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ....extractor.geometry.segments import GRID
from ....extractor.hold.structure import HoldStructure, Member
from ....extractor.hold.webs.cuts import bay_panels
from ....extractor.hull.placing import Hull
from ....extractor.model import Floats, Ints


@dataclass(frozen=True)
class WebShells:
    """rows (k,) of the exported shells, and their centres (k, 2) in u and z."""

    rows: Ints
    centres: Floats

    def inside(self, shape: BaseGeometry) -> Ints:
        """The rows whose centre lies in a shape."""
        return self.rows[shapely.intersects_xy(shape, self.centres)]


class Shells:
    """The model's shells without the mirrored half. `source` (m,) is the model's row for each.

    The triangles of a CAD face run across many panels and holds, so in the webs they are cut along these.
    The first piece takes its triangle's place, and the others follow the model's shells.
    """

    def __init__(self, hull: Hull) -> None:
        self._hull, self.source = hull, np.arange(len(hull.model.shells))
        self.is_own = hull.plating.shells[0] < len(hull.model.nodes)
        self._pieces: dict[int, Floats] = {}  # (4, 3) corners on ship axes, by row

    def of(self, member: Member, hold: HoldStructure) -> WebShells:
        """A member's shells in one hold. Ask for every member before using `source` or `mesh`."""
        elements, field = member.web.elements, _field(member, hold)
        own = self.is_own[elements.index]
        rows, corners = self._hull.plating.rows[elements.index[own]], elements.corners[own]
        if self._hull.model.is_cad and len(rows):
            rows, corners = self._cut(member, field, dict(zip(rows.tolist(), corners, strict=True)))
        centres = corners.mean(axis=1)
        inside = shapely.intersects_xy(field, centres)
        return WebShells(rows[inside], centres[inside])

    def _cut(self, member: Member, field: BaseGeometry, drawn: dict[int, Floats]) -> tuple[Ints, Floats]:
        web, rows = member.web, np.flatnonzero(np.isin(self.source, list(drawn)))
        floor = web.member == "floor"
        drawn |= {row: self._pieces[row][:, [int(floor), 2]] for row in rows.tolist() if row in self._pieces}
        triangles = np.asarray(
            shapely.convex_hull(shapely.multipoints(np.array([drawn[row] for row in rows])))
        )
        panels = [panel.shape for bay in member.bays.values() for panel in bay_panels(web, bay)]
        outlines = shapely.boundary([*panels, field, shapely.box(-1e4, -1e4, 1e4, 1e4)])
        regions = shapely.get_parts(shapely.polygonize([shapely.union_all(outlines, grid_size=GRID)]))
        triangle, region = shapely.STRtree(regions).query(triangles, "intersects")
        parts, part = shapely.get_parts(
            shapely.intersection(triangles[triangle], regions[region]), return_index=True
        )
        solid = shapely.area(parts) > 1e-9
        pieces, piece = shapely.get_parts(
            shapely.constrained_delaunay_triangles(parts[solid]), return_index=True
        )
        corners = shapely.get_coordinates(pieces).reshape(-1, 4, 2)[:, [0, 1, 2, 2]]
        origin = rows[triangle[part[solid][piece]]]
        later = np.ones(len(origin), bool)
        later[np.unique(origin, return_index=True)[1]] = False
        rows = np.where(later, len(self.source) + later.cumsum() - 1, origin)
        self.source = np.r_[self.source, self.source[origin[later]]]
        u, z = corners.transpose(2, 0, 1)
        across = np.interp(u, *web.path.T)
        points = np.stack((across, u, z) if floor else (u, across, z), axis=-1)
        self._pieces.update(zip(rows.tolist(), points, strict=True))
        return rows, corners

    def mesh(self) -> tuple[Floats, Ints, Ints]:
        """Nodes, their ids, and the shells."""
        model = self._hull.model
        if not self._pieces:
            return model.nodes, model.node_ids, model.shells
        rows, points = list(self._pieces), np.array(list(self._pieces.values()))[:, :3]
        shells = model.shells[self.source]
        shells[rows] = len(model.nodes) + 3 * np.arange(len(rows))[:, None] + (0, 1, 2, 2)
        nodes = np.concatenate([model.nodes, self._hull.placement.to_model(points).reshape(-1, 3)])
        return nodes, np.arange(1, len(nodes) + 1), shells


def _field(member: Member, hold: HoldStructure) -> BaseGeometry:
    """A web runs on under the stools, or into the hopper tanks: this is its part between them."""
    x, port, starboard = hold.knuckles.T
    limits = [hold.hold.x_aft_m, hold.hold.x_fwd_m]
    if member.web.member == "floor":
        limits = [np.interp(member.position_m, x, side) for side in (port, starboard)]
    limits += [bay.support_m for bay in member.bays.values()]
    return shapely.box(min(limits), -1e3, max(limits), hold.hold.inner_bottom_height_m)
