"""The supports: the side shell is held vertically, and a half model is symmetric about the centreline."""

from dataclasses import replace

import numpy as np
import shapely

from ....calc.arrays import Floats, Ints, Mask
from ....calc.fe.connections import Link
from ....calc.fe.constraints import dependent_freedoms
from ....calc.fe.faults import Unsolvable
from ....calc.fe.mesh import Mesh
from ....calc.fe.shells import flatten
from ....calc.hold.measured import Hold
from ...geometry.plating import X, Y, Z
from ...geometry.tolerances import IN_PLANE, SAME_FRAME
from .meshing import MM

SYMMETRY = [1, 3, 5]  # no movement athwartships, no roll and no turn in plan
# The side shell lies within this of the model's greatest breadth in a hold. A hopper or an inner side does not.
_INSIDE_BREADTH_M = 0.1


def supported(mesh: Mesh, holds: list[Hold], is_half: bool) -> Mesh:
    """Besides these supports, only the rigid movements are held, at nodes that take no load."""
    fixed, corners = np.zeros_like(mesh.fixed), mesh.nodes[mesh.shells.nodes]
    side = _side_shell(mesh, corners, holds)
    for hold in holds:
        _require_side(mesh, corners, side, hold)
    held = np.unique(mesh.shells.nodes[side])
    fixed[held, Z] = True
    unled = held[~dependent_freedoms(mesh)[held].any(axis=1)]
    anchors = unled if len(unled) else held
    aft, fwd = anchors[mesh.nodes[anchors, X].argmin()], anchors[mesh.nodes[anchors, X].argmax()]
    fixed[aft, X] = True
    if is_half:
        fixed[np.ix_(mesh.used_nodes() & (np.abs(mesh.nodes[:, Y]) <= IN_PLANE * MM), np.array(SYMMETRY))] = (
            True
        )
    else:
        fixed[[aft, fwd], Y] = True
    return _with_fixed(mesh, fixed)


def _side_shell(mesh: Mesh, corners: Floats, holds: list[Hold]) -> Mask:
    """The plating between the inner bottom's level and the deck's that is seen from abeam."""
    normal, centre = np.abs(flatten(mesh.nodes, mesh.shells).axes[:, 2]), corners.mean(axis=1)
    low, high = min(hold.inner_bottom_height_m for hold in holds), max(hold.depth_m for hold in holds)
    facing = (normal.argmax(axis=1) == Y) & (centre[:, Z] > low * MM) & (centre[:, Z] < high * MM)
    side = np.zeros(len(corners), dtype=bool)
    for sign in (1, -1):
        rows = np.flatnonzero(facing & (sign * centre[:, Y] > IN_PLANE * MM))
        side[rows[~_hidden(corners[rows] * (1, sign, 1))]] = True
    return side


def _hidden(corners: Floats) -> Mask:
    """Which of the shells (k, 4, 3) have another wholly outboard of their centre, and in line with it."""
    centre = corners.mean(axis=1)
    tree = shapely.STRtree(np.asarray(shapely.polygons(corners[:, :, [X, Z]])))
    shell, other = tree.query(shapely.points(centre[:, [X, Z]]))
    outboard = corners[:, :, Y].min(axis=1)[other] > centre[shell, Y] + IN_PLANE * MM
    return np.isin(np.arange(len(corners)), shell[outboard])


def _require_side(mesh: Mesh, corners: Floats, side: Mask, hold: Hold) -> None:
    centre = corners.mean(axis=1)
    inside = (centre[:, X] > (hold.x_aft_m + SAME_FRAME) * MM) & (
        centre[:, X] < (hold.x_fwd_m - SAME_FRAME) * MM
    )
    below = inside & (centre[:, Z] < hold.inner_bottom_height_m * MM)
    for name, sign in (("port", 1), ("starboard", -1)):
        out = (sign * corners[:, :, Y]).max(axis=1)
        breadth = out[below].max(initial=0)
        if (
            breadth > hold.floors[0].B_DB_m / 4 * MM
            and not (out[inside & side] > breadth - _INSIDE_BREADTH_M * MM).any()
        ):
            raise Unsolvable(
                f"{mesh.name}: {hold.name} has no side shell to {name} above the inner bottom, so nothing "
                "supports it. Extend the model to the side shell."
            )


def _with_fixed(mesh: Mesh, fixed: Mask) -> Mesh:
    """A node cannot both be held and follow a link, as at the model's cut ends: it follows in its other freedoms."""
    links: list[Link] = []
    for link in mesh.links:
        kinds, kind = np.unique(link.dofs & ~fixed[link.slaves], axis=0, return_inverse=True)
        slaves: list[Ints] = [link.slaves[kind.ravel() == index] for index in range(len(kinds))]
        links += [Link(link.master, dofs, own) for dofs, own in zip(kinds, slaves, strict=True) if dofs.any()]
    averages = (replace(average, dofs=average.dofs & ~fixed[average.node]) for average in mesh.averages)
    return replace(
        mesh,
        fixed=fixed,
        links=tuple(links),
        averages=tuple(average for average in averages if average.dofs.any()),
        ties=replace(mesh.ties, dofs=mesh.ties.dofs & ~fixed[mesh.ties.nodes]),
    )
