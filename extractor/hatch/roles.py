"""What each shell and beam of a cover is, told from geometry alone."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from ...calc.hatch.members import CROSSED_PRIMARY_MM, Role
from ...calc.messages import HoldcheckError
from ..model import Floats, Ints, Mask
from .cover_mesh import CoverMesh, members, totals
from .web_pieces import STUBBY, Pieces, find_pieces, in_rows, is_outermost, web_depths

COPLANAR = math.cos(math.radians(3))
SMOOTH = math.cos(math.radians(55))  # plating may knuckle this much and still be one skin
# A web is primary from this share of the deepest web, but never below the least depth, and always
# from the greatest. In between, it is also primary if shallower stiffeners cross it.
PRIMARY_SHARE = 0.6
LEAST_PRIMARY_MM, ALWAYS_PRIMARY_MM = 200.0, 500.0
FULL_DEPTH = 0.8  # where that leaves the cover without stiffeners, webs below this share are its stiffeners
NOTCH_MM = 1200.0  # a shallow stretch of a primary web up to this long is a cut-out, not a stiffener
SKIRT_REACH_MM = 350.0  # the top plating may overhang a skirt by this much
EDGE_MM = 100.0  # a web this near the edge is a skirt, however shallow a primary member it makes
FACING_SHARE = 1 / 3  # of its area: a web that faces the sea over more is at the edge

# Telling the top plating from other level plates, by shares of area.
FITTING_SHARE = 0.1  # of the largest level patch: a smaller one is a fitting or a flange
OPEN_SHARE = 0.55  # a patch of which more is open to the sky is not under another skin
STANDING_RATIO = 2.0  # a patch with this many times more webs above it than below is a lower skin
ABOVE_MM = 1.0  # plates whose levels differ less are at one level

CROSSING_DEPTH = 0.7  # of a web's depth: what is shallower is carried by it
LEAST_CROSSINGS = 3  # fewer are the ends of brackets
FEW_STIFFENERS = 0.1  # of the primary webs' length: with less, the cover has no stiffeners to speak of
FLANGE_FREE_SHARE = 0.3  # of its rim: a level field with more free edge is a flange
ENCLOSED_SHARE = 0.5  # of its rim: lower plating has more than this on webs
LEVEL_BEAM = 0.7  # the sine of the steepest beam that can be a flange


@dataclass(frozen=True)
class Roles:
    """Per shell: its role; for a web, the depth at its place and the number of its plane `facet`."""

    shell: Ints
    beam: Ints
    depth: Floats
    facet: Ints
    plan: BaseGeometry  # the top plating seen from above
    leaf_plans: dict[int, BaseGeometry]  # the same of each leaf, by the label of its part of the mesh

    def shells(self, *roles: Role) -> Mask:
        return np.isin(self.shell, roles)


def recognise_roles(mesh: CoverMesh, given: Ints, name: str) -> Roles:
    """`given` holds the user's role for each shell, or -1. It applies to webs."""
    role = np.full(len(mesh.shells), int(Role.BRACKET))
    top = _top_plating(mesh, name)
    role[top] = Role.TOP
    facet = mesh.patches(~mesh.is_level, mesh.joints.straight > COPLANAR)
    depth = web_depths(mesh, facet)
    pieces = find_pieces(mesh, facet, depth)
    hung = pieces.touching(mesh, mesh.shells_at_edges(top) > 0) & ~pieces.stubby
    hung &= ~_are_sockets(mesh, pieces, top)
    role[pieces.shells(hung)] = Role.STIFFENER
    role[pieces.shells(_primary(mesh, pieces, hung, facet, top))] = Role.WEB
    leaf = mesh.part[mesh.shells[:, 0]]
    plan, leaf_plans = (
        _plan(mesh, top),
        {k: _plan(mesh, top & (leaf == k)) for k in np.unique(leaf[top]).tolist()},
    )
    piece_leaf = np.array([leaf[shells[0]] for shells in members(pieces.label)], dtype=np.int64)
    for number, shells in enumerate(members(pieces.label)):
        if hung[number] and role[shells[0]] != Role.WEB and pieces.depth[number] >= LEAST_PRIMARY_MM:
            reach = SKIRT_REACH_MM if pieces.depth[number] >= CROSSED_PRIMARY_MM else EDGE_MM
            outward = outboard(mesh, shells, leaf_plans[leaf[shells[0]]], reach)
            if outward is not None and is_outermost(
                pieces, hung & (piece_leaf == leaf[shells[0]]), number, outward
            ):
                role[shells] = Role.WEB
    told = (given >= 0) & ~mesh.is_level
    role[told] = given[told]

    fields = mesh.patches(mesh.is_level & ~top, mesh.shells_at_edges(role == Role.WEB)[mesh.joints.edge] == 0)
    role[_lower_plating(mesh, fields, role)] = Role.LOWER
    standing = pieces.touching(mesh, mesh.shells_at_edges(role == Role.LOWER) > 0) & ~pieces.stubby
    role[pieces.shells(standing & (pieces.depth < ALWAYS_PRIMARY_MM)) & ~told & (role == Role.BRACKET)] = (
        Role.STIFFENER
    )
    _mark_flanges(mesh, fields, role)
    _mark_skirts(mesh, facet, role, plan)
    return Roles(role, _beam_roles(mesh, role), depth, facet, plan, leaf_plans)


def _top_plating(mesh: CoverMesh, name: str) -> Mask:
    """Level patches that are open to the sky, other than flanges that stick out below a skirt."""
    patch = mesh.patches(mesh.is_level, mesh.joints.straight > SMOOTH)
    count, level = int(patch.max()) + 1, np.flatnonzero(mesh.is_level)
    if not count:
        raise HoldcheckError(f"{name}: has no level plating. Is it a hatch cover? Check up under [model].")
    tree = shapely.STRtree(np.asarray(shapely.polygons(mesh.corners[level, :, :2])))
    a, b = level[tree.query(shapely.points(mesh.centre[level, :2]), predicate="intersects")]
    a, b = a[patch[a] != patch[b]], b[patch[a] != patch[b]]
    lower = mesh.centre[a, 2] < mesh.centre[b, 2] - ABOVE_MM
    area = totals(patch, mesh.area, count)
    large = area >= FITTING_SHARE * area.max()
    # A fitting that stands on the plating hides nothing, and takes no load of its own.
    hidden = np.zeros(len(patch), dtype=bool)
    hidden[a[lower & large[patch[b]]]] = True
    is_open = totals(patch, mesh.area * ~hidden, count) > OPEN_SHARE * area
    fitting = totals(patch[b], lower & (is_open & large)[patch[a]], count) > 0

    joints = mesh.joints
    own, other = np.append(joints.first, joints.second), np.append(joints.second, joints.first)
    rises = mesh.centre[other, 2] > np.tile(mesh.edge_middle[joints.edge, 2], 2)
    above, below = (totals(patch[own], ~mesh.is_level[other] & side, count) for side in (rises, ~rises))
    top = is_open & np.where(large, (below > 0) | (area == area.max()), (above == 0) & ~fitting)
    # Where the skins overlap only in part, the lesser one is open but has webs standing on it.
    top &= (above <= STANDING_RATIO * below) | (area == area[top].max(initial=0))
    if not top.any():
        raise HoldcheckError(
            f"{name}: no top plating was found. Is it a hatch cover? Check up under [model]."
        )
    return np.append(top, False)[patch]


def _are_sockets(mesh: CoverMesh, pieces: Pieces, top: Mask) -> Mask:
    """Short webs that stand on the top plating, such as those of container foundations."""
    rooted = (mesh.shells_at_edges(top) > 0)[mesh.side_edge]
    rise = mesh.centre[mesh.side_shell, 2] - mesh.edge_middle[mesh.side_edge, 2]
    upward = totals(pieces.label[mesh.side_shell], rooted * rise, len(pieces.depth)) > 0
    return upward & (pieces.length <= NOTCH_MM)


def _primary(mesh: CoverMesh, pieces: Pieces, hung: Mask, facet: Ints, top: Mask) -> Mask:
    depth = pieces.depth
    deepest = depth[hung & (pieces.length > STUBBY * depth)].max(initial=0)
    primary = depth >= np.clip(PRIMARY_SHARE * deepest, LEAST_PRIMARY_MM, ALWAYS_PRIMARY_MM)

    shells = np.flatnonzero(pieces.shells(hung))
    piece, node = np.repeat(pieces.label[shells], 4), mesh.shells[shells].ravel()
    shallowest = np.full(len(mesh.nodes), np.inf)
    np.minimum.at(shallowest, node, depth[piece])
    shallowest[mesh.beams] = 0
    crossed = mesh.nodes_of(top)[node] & (shallowest[node] < CROSSING_DEPTH * depth[piece])
    crossings = np.bincount(np.unique(np.stack([piece, node])[:, crossed], axis=1)[0], minlength=len(depth))
    shallow = depth < min(FULL_DEPTH * deepest, ALWAYS_PRIMARY_MM)
    # Carlings cross deep stiffeners just as stiffeners cross a girder.
    stiffeners = in_rows(pieces, hung & shallow & (depth >= LEAST_PRIMARY_MM), crossings)
    carries = (depth >= CROSSED_PRIMARY_MM) & (crossings >= LEAST_CROSSINGS) & ~stiffeners
    primary = hung & (primary | carries) & ~stiffeners
    secondary = pieces.length[hung & ~primary].sum()
    if not len(mesh.beams) and secondary < FEW_STIFFENERS * pieces.length[primary].sum():
        primary &= ~shallow | carries

    beside_primary = np.isin(facet, facet[pieces.shells(primary)])
    return primary | ((totals(pieces.label, beside_primary, len(depth)) > 0) & (pieces.length <= NOTCH_MM))


def _lower_plating(mesh: CoverMesh, fields: Ints, role: Ints) -> Mask:
    """Level fields that primary webs enclose. A flange has about as much free edge as welded."""
    edge, field = mesh.rims(fields)
    count, length = int(fields.max()) + 1, mesh.edge_length[edge]
    on_webs = mesh.shells_at_edges(role == Role.WEB)[edge] > 0
    rim, webbed, free = (totals(field, length * share, count) for share in (1, on_webs, mesh.is_free[edge]))
    return np.append((free < FLANGE_FREE_SHARE * rim) & (webbed > ENCLOSED_SHARE * rim), False)[fields]


def _mark_flanges(mesh: CoverMesh, fields: Ints, role: Ints) -> None:
    """A flange lies on the edge of a web. A level strip on the face of a web is a web stiffener."""
    fields = np.where(role == Role.LOWER, -1, fields)
    count, side_field = int(fields.max()) + 1, fields[mesh.side_shell]
    primary, secondary = (
        totals(
            side_field, (mesh.edge_length * (mesh.shells_at_edges(role == web) == 1))[mesh.side_edge], count
        )
        for web in (Role.WEB, Role.STIFFENER)
    )
    role[np.append(primary > 0, False)[fields]] = Role.FLANGE
    role[np.append(secondary > primary, False)[fields]] = Role.STIFFENER_FLANGE


def _plan(mesh: CoverMesh, top: Mask) -> BaseGeometry:
    edge, patch = mesh.rims(mesh.patches(top))
    outlines = [mesh.outline(edge[rim], np.eye(3)[:2]) for rim in members(patch)]
    plan = shapely.union_all([shapely.Polygon(outline.exterior).buffer(0) for outline in outlines])
    shapely.prepare(plan)
    return plan


def outboard(
    mesh: CoverMesh, shells: Ints, plan: BaseGeometry, reach: float = SKIRT_REACH_MM
) -> Floats | None:
    """The level direction in which a web faces the sea, if it does over a third of its area."""
    along = mesh.plane_of(shells)[0]
    for sign in (1.0, -1.0):
        outward = sign * np.array([-along[1], along[0]])
        beyond = mesh.centre[shells, :2] + reach * outward
        outside = ~shapely.intersects_xy(plan, beyond[:, 0], beyond[:, 1])
        if np.average(outside, weights=mesh.area[shells]) > FACING_SHARE:
            return outward
    return None


def _mark_skirts(mesh: CoverMesh, facet: Ints, role: Ints, plan: BaseGeometry) -> None:
    for shells in members(np.where(role == Role.WEB, facet, -1)):
        if len(shells) and outboard(mesh, shells, plan) is not None:
            role[shells] = Role.SKIRT


def _beam_roles(mesh: CoverMesh, role: Ints) -> Ints:
    def at(*roles: Role) -> Ints:
        return np.append(mesh.shells_at_edges(np.isin(role, roles)), 0)[mesh.beam_edge]

    plating, webs, stiffeners = at(Role.TOP, Role.LOWER), at(Role.WEB, Role.SKIRT), at(Role.STIFFENER)
    level = np.append(np.abs(mesh.edge_direction[:, 2]) < LEVEL_BEAM, False)[mesh.beam_edge]
    cases = [
        (plating > 0) & (webs == 0),
        (plating == 0) & (webs == 1) & level,
        (plating == 0) & (stiffeners == 1),
    ]
    return np.select(cases, [Role.STIFFENER, Role.FLANGE, Role.STIFFENER_FLANGE], Role.BRACKET)
