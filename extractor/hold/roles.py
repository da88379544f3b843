"""The part that each shell plays, by what recognition used: a wrong recognition shows as a wrong role."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from ..geometry.arrays import clusters, stations
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import Hits, cast
from ..geometry.tolerances import IN_PLANE, MERGED
from ..hull.inner_bottom import InnerBottom
from ..hull.placing import Hull
from ..model import Floats, Mask
from .structure import HoldStructure, Member, Structure

Roles = NDArray[np.uint8]
_RAY_PITCH_M = 0.6
# Less than the depth of any longitudinal, so that its face plate is not taken for the plating.
_OFF_SKIN_M = 0.08
_STOOL_REACH_M = 4.0
# The knuckle is known at the floors only, and a curved one strays from the chord between them.
_BENT_KNUCKLE_M = 0.3
# Components of unit normals. A plate faces along an axis from the first on, is a flat or a floor from the
# second on, and leans from the third on.
_FACING, _SQUARE, _LEANING = 0.3, 0.95, 0.2
_LENGTHWISE = 0.8  # x: a ship's side has less, even in the bow
_STEEPEST_SIDE = 0.35  # z: an inner side has less
_DECK = 0.9  # z: a deck has more, whatever its camber
_STOOL_LEAN = 0.03  # z: a sloping stool has more
_PARALLEL = 0.85  # the cosine between a shell and the skin that it is part of
# Shares of the depth: hoppers end below the first and topside tanks start above it. Decks are above the second.
_HOPPER_TOP, _DECK_FROM = 0.6, 0.9
# Shares of the half breadth: a hold's side is outboard of the first, and an inner side of the second.
_SIDE_FROM, _INNER_SIDE_FROM = 0.25, 0.75
_UNDER_INNER_BOTTOM_M = 0.1
# A model with no deck is taken to have this height above its inner bottom, so that nothing in it is a deck.
_LEAST_HOLD_M = 5.0
# A stool's shelf stops this share of the rays that pass within these distances of its bulkhead's middle.
_SHELF_SHARE, _SHELF_PROBES_M, _SHELF_BREADTH_M = 0.7, (-0.05, 0.05), (-4.0, 4.0)
# It lies this far above the inner bottom, or this far below the deck.
_LOWEST_STOOL_M, _LOWEST_UPPER_STOOL_M = 0.5, 0.3

# Behind a corrugation, a few rows of a hopper's shells are hidden from the rays. Their normals agree to 6°.
_SPREAD_ROWS, _SAME_PLANE = 6, 0.995


class Role(IntEnum):
    """The values index ROLE_NAMES."""

    OTHER = 0
    BOTTOM = 1
    INNER_BOTTOM = 2
    HOPPER = 3
    STOOL = 4
    BULKHEAD = 5
    SIDE = 6
    TOPSIDE = 7
    DECK = 8
    FLOOR = 9
    GIRDER = 10
    SUPPORT = 11
    NOT_COUNTED = 12
    STIFFENER = 13


ROLE_NAMES = (
    "other",
    "bottom",
    "inner bottom",
    "hopper",
    "stool",
    "bulkhead",
    "side",
    "topside",
    "deck and coaming",
    "floor",
    "girder",
    "hopper girder or floor under a stool",
    "web not counted",
    "stiffener",
)


def shell_roles(structure: Structure) -> Roles:
    """One Role for each column of `structure.hull.plating`. What lies in no assessed hold is OTHER."""
    plating = structure.hull.plating
    roles = np.zeros(len(plating), np.uint8)
    for hold in structure.holds:
        part = plating.take(plating.reaches(X, *hold_reach(hold)))
        found = _hold_roles(part, hold)
        roles[part.index] = np.where(found, found, roles[part.index])
    # Girders run on past their hold, and so may be listed by its neighbour too.
    for hold in structure.holds:
        for member in hold.members:
            _mark_member(roles, plating, member, hold)
    return roles


def survey_roles(hull: Hull, members: Sequence[Member]) -> Roles:
    """The roles in a model whose holds are not known: its skin, inner bottom, floors and girders."""
    plating, level = hull.plating, hull.inner_bottom_m
    roles = _skin_roles(plating, level, max(plating.extent(Z)[1], level + _LEAST_HOLD_M))
    roles[plating.within(Z, level - IN_PLANE, level + IN_PLANE)] = Role.INNER_BOTTOM
    for member in members:
        roles[member.web.elements.index] = _web_role(member)
    return roles


def hold_reach(hold: HoldStructure) -> tuple[float, float]:
    """The x between which a hold lies with its bulkheads and stools."""
    aft, fwd = hold.hold.x_aft_m, hold.hold.x_fwd_m
    behind, ahead = (wall or (end, end) for wall, end in zip(hold.bulkheads, (aft, fwd), strict=True))
    return _foot(behind, aft)[0], _foot(ahead, fwd)[1]


def _foot(wall: tuple[float, float], end: float) -> tuple[float, float]:
    """The x between which a bulkhead stands, with a stool as wide on its far side as on the hold's."""
    x = *wall, end, sum(wall) - end
    return min(x) - MERGED, max(x) + MERGED


def _between_knuckles(part: Plating, hold: HoldStructure, inset: float = IN_PLANE) -> Mask:
    """The shells with some part inboard of the knuckles."""
    port, starboard = (
        np.interp(part.centre(X), hold.knuckles[:, 0], hold.knuckles[:, side]) for side in (1, 2)
    )
    return (part.high[Y] > starboard + inset) & (part.low[Y] < port - inset)


def _hold_roles(part: Plating, hold: HoldStructure) -> Roles:
    level, depth = hold.hold.inner_bottom_height_m, hold.hold.depth_m
    between = _between_knuckles(part, hold)
    inside = (part.high[X] > hold.hold.x_aft_m + IN_PLANE) & (part.low[X] < hold.hold.x_fwd_m - IN_PLANE)
    roles = _skin_roles(part, level, depth)
    roles[(roles == Role.HOPPER) & _between_knuckles(part, hold, _BENT_KNUCKLE_M)] = Role.OTHER
    flat = _in_inner_bottom(part, hold.inner_bottom or InnerBottom(level))
    roles[flat & between & inside] = Role.INNER_BOTTOM
    for wall, end in zip(hold.bulkheads, (hold.hold.x_aft_m, hold.hold.x_fwd_m), strict=True):
        if wall:
            _mark_bulkhead(roles, part, wall, end, level, depth)
    roles[(roles == Role.SUPPORT) & ~between] = Role.OTHER
    for wall_role in (Role.HOPPER, Role.TOPSIDE):
        _spread(roles, part, wall_role, ~between | (part.centre(Z) > depth / 2))
    # What is left across the ship in the wing tanks and the hold is web frames and brackets.
    strip = (np.abs(part.normal[X]) < _FACING) | ((part.centre(Z) < level) & between)
    roles[(roles == Role.OTHER) & strip & inside & ~flat] = Role.STIFFENER
    return roles


def _in_inner_bottom(part: Plating, bottom: InnerBottom) -> Mask:
    if bottom.shells is None:
        return part.within(Z, bottom.level_m - IN_PLANE, bottom.level_m + IN_PLANE)
    return np.isin(part.rows, bottom.shells.rows)


def _spread(roles: Roles, part: Plating, role: Role, allowed: Mask) -> None:
    """Give a plate's role to the shells that carry it on in its plane, where no ray reached them."""
    normal_at, newest = np.zeros((3, len(part.nodes)), np.float32), np.flatnonzero(roles == role)
    free = np.flatnonzero((roles == Role.OTHER) & allowed & (np.abs(part.normal[X]) < _FACING))
    for _ in range(_SPREAD_ROWS):
        normal_at[:, part.shells[:, newest]] = part.normal[:, None, newest]
        cosines = np.abs((normal_at[:, part.shells[:, free]] * part.normal[:, None, free]).sum(axis=0))
        in_plane = (cosines > _SAME_PLANE).any(axis=0)
        newest, free = free[in_plane], free[~in_plane]
        if not len(newest):
            return
        roles[newest] = role


@dataclass(frozen=True)
class _Rays:
    """A grid of rays along y or z over a set of shells, and all that they hit."""

    part: Plating
    axis: int
    xs: Floats
    vs: Floats
    hits: Hits

    @classmethod
    def through(cls, part: Plating, axis: int) -> "_Rays":
        xs, vs = (
            stations(low, high, math.ceil((high - low) / _RAY_PITCH_M) + 2)
            for low, high in (part.extent(X), part.extent(Y + Z - axis))
        )
        return cls(part, axis, xs, vs, cast(part, axis, xs, vs))

    def skin(self, chosen: Mask, last: bool, among: Mask) -> Mask:
        """The shells that lie in the plane of a neighbouring ray's first, or last, of the chosen hits."""
        part, hits, across = self.part, self.hits.take(chosen), Y + Z - self.axis
        hits = (hits.reversed() if last else hits).first()
        depth = hits.per_ray(-hits.depth if last else hits.depth)
        normal = np.stack([hits.per_ray(hits.normal[:, axis]) for axis in (X, across, self.axis)])
        grid = np.stack([np.repeat(self.xs, len(self.vs)), np.tile(self.vs, len(self.xs)), depth])
        offset, axes = (grid * normal).sum(axis=0), [X, across, self.axis]

        found, left = np.zeros(len(part), bool), np.flatnonzero(among)
        centre = np.stack([part.nodes[:, axis].take(part.shells[:, left]).mean(axis=0) for axis in axes])
        i = np.searchsorted(self.xs, centre[0]).clip(1, len(self.xs) - 1)
        j = np.searchsorted(self.vs, centre[1]).clip(1, len(self.vs) - 1)
        own = part.normal[axes][:, left]
        for step in (0, len(self.vs) + 1, 1, len(self.vs)):
            ray = i * len(self.vs) + j - step
            plane = normal.take(ray, axis=1)
            near = np.abs((centre * plane).sum(axis=0) - offset[ray]) < _OFF_SKIN_M
            found[left[near & (np.abs((own * plane).sum(axis=0)) > _PARALLEL)]] = True
        return found


def _skin_roles(part: Plating, level: float, depth: float) -> Roles:
    """The plating that is seen from outside the ship, or from the centreline of its holds."""
    roles, z = np.zeros(len(part), np.uint8), part.centre(Z)
    nx, ny, nz = np.abs(part.normal)
    down, across = _Rays.through(part, Z), _Rays.through(part, Y)
    sideways, lengthwise = (
        (ny > _LEANING) & (nx < _LENGTHWISE),
        np.abs(across.hits.normal[:, X]) < _LENGTHWISE,
    )
    for sign in (1, -1):
        beside = sideways & (sign * part.centre(Y) > 0)
        hits = lengthwise & (sign * across.hits.depth > _SIDE_FROM * np.abs(part.extent(Y)).max())
        inner = across.skin(hits, sign < 0, beside & (z > level))
        outer = across.skin(hits, sign > 0, beside)
        leans_out = sign * part.normal[Y] * part.normal[Z] < 0
        roles[outer | (inner & (nz < _STEEPEST_SIDE))] = Role.SIDE
        roles[inner & ~outer & (z > _HOPPER_TOP * depth) & ((nz > _LEANING) | _inboard(part))] = Role.TOPSIDE
        roles[inner & ~outer & (nz > _LEANING) & leans_out & (z < _HOPPER_TOP * depth)] = Role.HOPPER
        roles[outer & (z < level)] = Role.BOTTOM
    roles[
        down.skin(down.hits.depth < level - _UNDER_INNER_BOTTOM_M, False, (nz > _LEANING) & (z < level))
    ] = Role.BOTTOM
    roles[down.skin(down.hits.depth > _DECK_FROM * depth, True, (nz > _DECK) & (z > _DECK_FROM * depth))] = (
        Role.DECK
    )
    roles[(part.low[Z] > depth - IN_PLANE) & (roles != Role.TOPSIDE)] = Role.DECK
    return roles


def _mark_bulkhead(
    roles: Roles, part: Plating, wall: tuple[float, float], end: float, level: float, depth: float
) -> None:
    middle, z, (nx, _, nz) = sum(wall) / 2, part.centre(Z), np.abs(part.normal)
    hits = cast(part, Z, middle + np.array(_SHELF_PROBES_M), stations(*_SHELF_BREADTH_M, count=11))
    flats = hits.depth[np.abs(hits.normal[:, Z]) > _SQUARE]
    shelves = [
        float(flats[group].mean())
        for group in clusters(flats, MERGED)
        if len(group) > _SHELF_SHARE * hits.rays
    ]
    lower = min((at for at in shelves if level + _LOWEST_STOOL_M < at < depth / 2), default=level) + IN_PLANE
    upper = (
        min((at for at in shelves if depth / 2 < at < depth - _LOWEST_UPPER_STOOL_M), default=np.inf)
        - IN_PLANE
    )

    in_wall = part.within(X, wall[0] - MERGED, wall[1] + MERGED)
    in_foot = part.within(X, *_foot(wall, end))
    near = part.reaches(X, wall[0] - _STOOL_REACH_M, wall[1] + _STOOL_REACH_M)
    slope = (nx > _FACING) & (nz > _STOOL_LEAN) & near
    free = (roles == Role.OTHER) & (z > level + IN_PLANE)
    corrugation = np.isin(roles, (Role.SIDE, Role.TOPSIDE)) & (nz < _LEANING) & _inboard(part)
    roles[in_wall & (free | corrugation)] = Role.BULKHEAD
    stool = slope | (in_foot & ~_in_wing_tanks(roles, part, near))
    roles[stool & free & ((z < lower) | (z > upper))] = Role.STOOL
    standing = (
        near & np.isin(roles, (Role.STOOL, Role.BULKHEAD)) & (part.low[Z] < level + MERGED) & (nx > _FACING)
    )
    if standing.any():
        under = part.within(X, part.low[X][standing].min() - MERGED, part.high[X][standing].max() + MERGED)
        roles[under & (z < level) & (nx > _SQUARE) & (roles == Role.OTHER)] = Role.SUPPORT


def _inboard(part: Plating) -> Mask:
    """The shells that are too far from the ship's side to be an inner side."""
    return np.abs(part.centre(Y)) < _INNER_SIDE_FROM * np.abs(part.extent(Y)).max()


def _in_wing_tanks(roles: Roles, part: Plating, near: Mask) -> Mask:
    """The shells outboard of the hopper or the topside, whose web frames may stand in line with a stool."""
    y, z, found = np.abs(part.centre(Y)), part.centre(Z), np.zeros(len(part), bool)
    for role in (Role.HOPPER, Role.TOPSIDE):
        wall = np.flatnonzero(near & (roles == role))
        if len(wall):
            slope, start = np.linalg.lstsq(
                np.column_stack([z[wall], np.ones(len(wall))]), y[wall], rcond=None
            )[0]
            beside = z < part.high[Z][wall].max() if role == Role.HOPPER else z > part.low[Z][wall].min()
            found |= beside & (y > np.maximum(start + slope * z, y[wall].min()))
    return found


def _web_role(member: Member) -> Role:
    return Role.FLOOR if member.web.member == "floor" else Role.GIRDER


def _mark_member(roles: Roles, plating: Plating, member: Member, hold: HoldStructure) -> None:
    """The half of a counted member whose end does not count is marked as not counted."""
    elements, aft, fwd = member.web.elements, hold.hold.x_aft_m, hold.hold.x_fwd_m
    index, u = elements.index, elements.boxes[::2].mean(axis=0)
    found = np.full(len(index), Role.SUPPORT if member.status == "support" else Role.NOT_COUNTED, np.uint8)
    middle = 0 if member.web.member == "floor" else (aft + fwd) / 2
    for bay in member.bays.values():
        found[(u - middle) * (bay.support_m - middle) >= 0] = _web_role(member)
    shells = plating.take(index)
    # A floor's plane runs on into the hopper tank, as a web frame that the rule does not use.
    near = (
        _between_knuckles(shells, hold)
        if member.web.member == "floor"
        else shells.reaches(X, *hold_reach(hold))
    )
    roles[index[near]] = found[near]
