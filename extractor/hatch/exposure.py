"""The row of the corrosion table that each element of a cover belongs to (UR S21 Rev.6, Table 8)."""

import numpy as np
import shapely
from scipy.spatial import cKDTree  # pyright: ignore[reportAttributeAccessIssue]

from ...calc.hatch.measured import PARTS
from ...calc.hatch.members import Role
from ..model import Floats, Ints, Mask
from .cover_mesh import CoverMesh, dot
from .openings import Hole, closed_plan, surroundings
from .roles import Roles

DOUBLE_SKIN_SHARE = 0.5  # of the plan; a cover with less lower plating is a single skin throughout
CLEAR_MM = 1.0  # further than this outside a skin is outside the cover
_GENERAL, _PLATING, _INTERNAL = range(len(PARTS))


def is_double_skin(mesh: CoverMesh, roles: Roles) -> bool:
    plan = mesh.area * np.abs(mesh.normal[:, 2])
    return bool(plan[roles.shell == Role.LOWER].sum() >= DOUBLE_SKIN_SHARE * roles.plan.area)


def parts_of(mesh: CoverMesh, roles: Roles, holes: list[Hole]) -> tuple[Ints, Ints]:
    """For each shell and each beam, an index into PARTS.

    Only a closed cell protects steel. What borders a bay that is open to the hold counts as a single skin.
    """
    role, points = (
        np.append(roles.shell, roles.beam),
        np.vstack([mesh.centre, mesh.nodes[mesh.beams].mean(axis=1)]),
    )
    part = np.full(len(role), _GENERAL)
    if is_double_skin(mesh, roles):
        plan = closed_plan(mesh, roles, holes)
        closed, covered = surroundings(plan, points), surroundings(roles.plan, points)
        sheltered = closed.any(axis=1) & (closed | ~covered).all(axis=1)
        part[sheltered] = _INTERNAL
        part[sheltered & ((role == Role.SKIRT) | _at_cross_joints(mesh, roles))] = _PLATING
        skins = np.isin(role, (Role.TOP, Role.LOWER))
        part[skins] = np.where(shapely.intersects_xy(plan, *points[skins, :2].T), _PLATING, _GENERAL)
        others = np.flatnonzero(~skins & ~np.isin(role, (Role.WEB, Role.SKIRT)))
        part[others[_outside_the_skins(mesh, roles, points[others])]] = _GENERAL
        part[role == Role.FLANGE] = _GENERAL
    return part[: len(mesh.shells)], part[len(mesh.shells) :]


def _at_cross_joints(mesh: CoverMesh, roles: Roles) -> Mask:
    """Of shells and then beams: the webs at the edge of a leaf, however narrow the gap to the next."""
    found = np.zeros(len(mesh.shells) + len(mesh.beams), dtype=bool)
    leaf = mesh.part[mesh.shells[:, 0]]
    for label, plan in roles.leaf_plans.items():
        webs = np.flatnonzero(roles.shells(Role.WEB, Role.SKIRT) & (leaf == label))
        found[webs] = ~surroundings(plan, mesh.centre[webs]).all(axis=1)
    return found


def _outside_the_skins(mesh: CoverMesh, roles: Roles, points: Floats) -> Mask:
    """Above the top plating or below the lower, as container sockets and pads are."""
    outside = np.zeros(len(points), dtype=bool)
    for role, outward in ((Role.TOP, 1), (Role.LOWER, -1)):
        skin = np.flatnonzero(roles.shell == role)
        nearest = skin[cKDTree(mesh.centre[skin, :2]).query(points[:, :2])[1]]
        normal = mesh.normal[nearest] * np.sign(mesh.normal[nearest, 2:]) * outward
        outside |= dot(points - mesh.centre[nearest], normal) > CLEAR_MM
    return outside
