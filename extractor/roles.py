"""The part that each shell plays, by what recognition used: a wrong recognition shows as a wrong role."""

from collections.abc import Sequence
from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

from .hull import Hull
from .plating import X, Y, Z
from .structure import HoldStructure, Member, Structure
from .tolerances import IN_PLANE

Roles = NDArray[np.uint8]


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
    """One Role for each column of `structure.hull.plating`."""
    plating = structure.hull.plating
    roles = np.zeros(len(plating), np.uint8)
    for hold in structure.holds:
        _mark_hold(roles, structure.hull, hold)
    _mark_webs(roles, [member for hold in structure.holds for member in hold.members])
    return roles


def _mark_hold(roles: Roles, hull: Hull, hold: HoldStructure) -> None:
    plating, level, depth = hull.plating, hold.hold.inner_bottom_height_m, hold.hold.depth_m
    x, y, z = (plating.centre(axis) for axis in (X, Y, Z))
    nx, ny, nz = np.abs(plating.normal)
    inside = (x > hold.hold.x_aft_m) & (x < hold.hold.x_fwd_m)
    knuckle = np.interp(x, *hold.knuckles[:, :2].T)
    sloping = inside & (nx < 0.5) & (ny > 0.2) & (nz > 0.2) & (z > level)
    roles[inside & (ny > 0.95) & (np.abs(y) > knuckle + 0.5)] = Role.SIDE
    roles[inside & (z < level - IN_PLANE) & (nz > 0.2)] = Role.BOTTOM
    roles[sloping] = np.where(z[sloping] < depth / 2, Role.HOPPER, Role.TOPSIDE)
    roles[inside & (z > depth - IN_PLANE)] = Role.DECK
    roles[inside & plating.within(Z, level - IN_PLANE, level + IN_PLANE)] = Role.INNER_BOTTOM
    for wall in filter(None, hold.bulkheads):
        roles[plating.within(X, wall[0] - IN_PLANE, wall[1] + IN_PLANE) & (z > level)] = Role.BULKHEAD


def _mark_webs(roles: Roles, members: Sequence[Member]) -> None:
    for member in members:
        counted = Role.FLOOR if member.web.member == "floor" else Role.GIRDER
        by_status = {"counted": counted, "support": Role.SUPPORT, "not counted": Role.NOT_COUNTED}
        roles[member.web.elements.index] = by_status[member.status]
