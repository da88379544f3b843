"""The shear force at a member end: the mean over the panel at its support, ∫∫ τ t dA over the panel's width."""

from dataclasses import dataclass

import numpy as np
import shapely

from ....calc.arrays import Floats, Ints
from ....calc.fe.faults import Unsolvable, place
from ....calc.fe.mesh import Mesh, unit
from ....calc.fe.shells import flatten
from ....calc.messages import listed
from ...geometry.plating import X, Y, Z
from ...geometry.tolerances import IN_PLANE
from ...hull.placing import Hull
from ..structure import HoldStructure, Member
from ..webs.cuts import Bay, bay_panels
from ..webs.web import band
from .meshing import MM, HullMesh

# A panel that starts this close to the support touches it, as in the rule's cuts.
_AT_SUPPORT_M = 3 * IN_PLANE
# A shell with less of its area than this in a panel only touches it.
_TOUCHING_SHARE = 0.01
# Of a panel's plating. A collar or a lug that hangs loose is less; the web itself is more.
_LOOSE_SHARE = 0.25


@dataclass(frozen=True)
class EndCut:
    """The force is the sum of τ in the mesh's `shells`, each times its `area_mm2` of section.

    `size_mm` is the usual side of these shells.
    """

    shells: Ints
    area_mm2: Floats
    size_mm: float


@dataclass(frozen=True)
class HoldCuts:
    """`ends` is by the member's name and the end's. `floors` and `girders` are the mesh's shells in the webs."""

    ends: dict[tuple[str, str], EndCut]
    floors: Ints
    girders: Ints

    def shear(self, mesh: Mesh, stresses: Floats) -> Floats:
        """(m,): τ on upright sections of the webs, from the stresses (m, 3) along the shells' own axes."""
        found = np.zeros(len(stresses))
        for shells, along in ((self.floors, Y), (self.girders, X)):
            axes = flatten(mesh.nodes, mesh.shells.take(shells)).axes
            level = unit(np.cross(axes[:, 2], np.eye(3)[Z]))
            level *= np.sign(level[:, along, None])
            (a, b), (c, d) = np.einsum("mij,mj->im", axes[:, :2], level), axes[:, :2, Z].T
            x, y, shear = stresses[shells].T
            found[shells] = a * c * x + b * d * y + (a * d + b * c) * shear
        return found


def hold_cuts(solid: HullMesh, hull: Hull, hold: HoldStructure) -> HoldCuts:
    """Raises Unsolvable if a panel at a support is not in the mesh."""
    ends, webs = {}, {"floor": [np.zeros(0, dtype=int)], "girder": [np.zeros(0, dtype=int)]}
    for member in hold.members:
        shells = solid.shells_of(hull.plating.rows[member.web.elements.index])
        webs[member.web.member].append(shells[_in_hold(member, hold) & (shells >= 0)])
        for side, bay in member.bays.items():
            ends[member.name, side] = _cut(solid, hull, member, bay)
    return HoldCuts(ends, *(np.unique(np.concatenate(webs[kind])) for kind in ("floor", "girder")))


def _in_hold(member: Member, hold: HoldStructure) -> np.ndarray:
    """A web runs on into the hopper tank, or into the next hold."""
    u = member.web.elements.corners[:, :, 0].mean(axis=1)
    if member.web.member == "girder":
        return (u > hold.hold.x_aft_m) & (u < hold.hold.x_fwd_m)
    x, port, starboard = hold.knuckles.T
    limits = [np.interp(member.position_m, x, y) for y in (port, starboard)]
    limits += [bay.support_m for bay in member.bays.values()]
    return (u > min(limits)) & (u < max(limits))


def _cut(solid: HullMesh, hull: Hull, member: Member, bay: Bay) -> EndCut:
    web, elements = member.web, member.web.elements
    reach = bay.inward(np.reshape([panel.shape.bounds[::2] for panel in bay_panels(web, bay)], (-1, 2)))
    length = abs(bay.inner_m - bay.support_m)
    width = min(reach[reach.min(axis=1) < _AT_SUPPORT_M + bay.gap_m].max(initial=0) or length, length)
    inner = bay.support_m + np.copysign(width, bay.inner_m - bay.support_m)
    panel = web.field.intersection(band(*sorted((bay.support_m, inner))))
    near = elements.touching(panel)
    shapes = shapely.make_valid(shapely.polygons(elements.corners[near]))
    area, whole = (np.asarray(shapely.area(parts)) for parts in (shapely.intersection(shapes, panel), shapes))
    inside = area > _TOUCHING_SHARE * whole
    near, area, whole = near[inside], area[inside], whole[inside]

    shells = solid.shells_of(hull.plating.rows[elements.index[near]])
    kept = shells >= 0
    if not area[~kept].sum() < _LOOSE_SHARE * area.sum():
        spot, ids = (
            np.array(web.point(bay.support_m, panel.centroid.y), float) * MM,
            elements.ids[near[~kept]],
        )
        raise Unsolvable(
            f"{solid.mesh.name}: shells {listed(ids)} of {web.member} {member.name} at {place(spot)} are not "
            "joined to the hull. Join them to the plating.",
            spot,
            ids,
        )
    shells, area, whole = shells[kept], area[kept], whole[kept]
    mesh = solid.mesh
    section = area / width * MM * mesh.shells.thickness[shells]
    if solid.is_half:  # the other half of a centreline girder
        section[(np.abs(mesh.nodes[mesh.shells.nodes[shells], Y]) <= IN_PLANE * MM).all(axis=1)] *= 2
    sides = np.sqrt(whole * np.where(mesh.shells.is_triangle[shells], 2, 1))
    return EndCut(shells, section, float(np.average(sides, weights=area)) * MM)
