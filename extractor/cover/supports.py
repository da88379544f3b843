"""Where a cover is held: from the model's constraints, or from the cover file."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.spatial import cKDTree  # pyright: ignore[reportAttributeAccessIssue]

from ...calc.messages import HoldcheckError, Notice
from ..model import Floats, Ints, Mask, Model
from .mesh import CoverMesh, components, listed, members, place
from .options import HingeOption, SupportOption
from .roles import Role, Roles

SNAP_MM = 200.0  # a support moves to a node up to this far away in plan
SAME_LINE_MM = 5.0
_EDGES = {"front": (0, 1), "aft": (0, -1), "port": (1, 1), "starboard": (1, -1)}


@dataclass(frozen=True)
class Link:
    """Nodes that follow a master as a rigid body in the marked degrees of freedom (6,)."""

    master: int
    dofs: Mask
    slaves: Ints
    is_hinge: bool = False


@dataclass(frozen=True)
class Supports:
    """fixed (n, 6) in the ship's axes. `spots` are the groups of neighbouring nodes held vertically."""

    fixed: Mask
    links: tuple[Link, ...]
    spots: tuple[Ints, ...]
    origin: str

    @cached_property
    def bearing(self) -> Mask:
        """Nodes that cannot sink: held themselves, or linked rigidly to one that is."""
        held = self.fixed[:, 2].copy()
        for link in self.links:
            held[link.slaves] |= held[link.master] & link.dofs[2]
        return held


def used_nodes(mesh: CoverMesh, links: Sequence[Link]) -> Mask:
    """The nodes of shells, beams and links."""
    used = mesh.nodes_of(np.arange(len(mesh.shells)))
    used[mesh.beams] = True
    for link in links:
        used[[link.master, *link.slaves]] = True
    return used


def find_supports(
    model: Model, mesh: CoverMesh, roles: Roles, given: Sequence[SupportOption], hinges: Sequence[HingeOption]
) -> tuple[Supports, list[Notice]]:
    """The cover file's supports if it has any, else the model's."""
    order = np.abs(mesh.axes).argmax(axis=1)
    order = np.append(order, order + 3)
    fixed, links, notices = np.zeros((len(mesh.nodes), 6), dtype=bool), [], []
    if model.mechanics is not None:
        fixed = model.mechanics.fixed[:, order]
        for master, dofs, slaves in model.mechanics.rigid_links:
            marked = np.array([str(dof + 1) in dofs for dof in order])
            links.append(Link(master, marked, np.array(slaves, dtype=np.int64)))
    for hinge in hinges:
        first, second = _rows(model, hinge.nodes, "[[hinge]]")
        links.append(Link(int(first), np.arange(6) == 2, np.array([second]), is_hinge=True))
    if given:
        if fixed.any():
            text = "The cover file has [[support]] tables, so the model's own constraints are not used."
            notices.append(Notice("constraints-replaced", text))
        fixed = np.zeros_like(fixed)
        for number, option in enumerate(given, 1):
            nodes = _chosen(model, mesh, roles, option, f"[[support]] no. {number}")
            fixed[nodes[:, None], ["xyz".index(axis) for axis in option.fix]] = True
    # Pre-processors fix the grid points that nothing uses.
    fixed = fixed & used_nodes(mesh, links)[:, None]
    if not fixed[:, 2].any():
        raise HoldcheckError(
            f"{model.name}: nothing holds the cover up. Constrain the pads in the model (SPC or SPC1), or "
            'add [[support]] tables to the cover file, such as edge = "port" or x_m and y_m.'
        )
    origin = "cover file" if given else "model"
    return Supports(fixed, tuple(links), _spots(mesh, fixed[:, 2]), origin), notices


def _rows(model: Model, ids: Sequence[int], table: str) -> Ints:
    row_of = dict(zip(model.node_ids.tolist(), range(len(model.node_ids)), strict=True))
    if missing := [number for number in ids if number not in row_of]:
        raise HoldcheckError(f"{table}: {model.name} has no node {listed(np.array(missing))}. Check the ids.")
    return np.array([row_of[number] for number in ids])


def _chosen(model: Model, mesh: CoverMesh, roles: Roles, option: SupportOption, table: str) -> Ints:
    if option.nodes:
        return _rows(model, option.nodes, table)
    webs = roles.shells(Role.WEB, Role.SKIRT)
    # Pads stand under webs, so these come first; anything else serves where no web is near.
    pools = [np.flatnonzero(mesh.nodes_of(shells)) for shells in (webs, np.ones_like(webs)) if shells.any()]
    if option.edge:
        axis, sign = _EDGES[option.edge]
        top = mesh.nodes[mesh.nodes_of(roles.shell == Role.TOP), axis] * sign
        outermost = (mesh.nodes[pools[0], axis] * sign).max()
        targets = [{axis: sign * (outermost if outermost > top.max() - 2 * SNAP_MM else top.max())}]
    else:
        lists = [
            [(k, 1000 * value) for value in values]
            for k, values in enumerate((option.x_m, option.y_m))
            if values
        ]
        targets = [dict(pairs) for pairs in product(*lists)]
    return np.concatenate([_nearest(mesh, pools, target, option.z_m, table) for target in targets])


def _nearest(
    mesh: CoverMesh, pools: Sequence[Ints], target: dict[int, float], z_m: float | None, table: str
) -> Ints:
    """At the nearest plan position or line, the lowest nodes, or those nearest to z_m."""
    for pool in pools:
        distance = np.linalg.norm(mesh.nodes[pool][:, list(target)] - list(target.values()), axis=1)
        if distance.min() > SNAP_MM:
            continue
        near = pool[distance <= distance.min() + SAME_LINE_MM]
        if len(target) == 1 and len(np.unique(np.round(mesh.nodes[near, 1 - next(iter(target))]))) < 2:
            continue
        z = mesh.nodes[near, 2]
        rank = z if z_m is None else np.abs(z - 1000 * z_m)
        if len(target) == 2:
            return near[[np.argmin(rank)]]
        return near[_on_lowest_line(mesh, near, rank)]
    wanted = ", ".join(f"{'xy'[axis]} = {value / 1000:g}" for axis, value in target.items())
    used = mesh.nodes[pools[-1]]
    raise HoldcheckError(
        f"{table}: no node within {SNAP_MM:g} mm of {wanted} m. The cover reaches from "
        f"{place(used.min(axis=0))} to {place(used.max(axis=0))}, in the model's own coordinates."
    )


def _on_lowest_line(mesh: CoverMesh, near: Ints, rank: Floats) -> Mask:
    """The nodes of least rank, which need not be level: none has a lower one close by in plan."""
    reach = rank - rank.min() <= SAME_LINE_MM
    plan = mesh.nodes[near, :2]
    apart = np.linalg.norm(plan[:, None] - plan, axis=2)
    # Allow a slope of one in four, as under a tapered girder.
    return reach | ~(rank[:, None] - rank > SAME_LINE_MM + apart / 4).any(axis=1)


def _spots(mesh: CoverMesh, held: Mask) -> tuple[Ints, ...]:
    nodes = np.flatnonzero(held)
    edges = mesh.edges[held[mesh.edges].all(axis=1)]
    stacked = nodes[cKDTree(mesh.nodes[nodes, :2]).query_pairs(SAME_LINE_MM, output_type="ndarray")]
    first, second = np.vstack([edges, stacked]).T
    labels = np.unique(components(len(held), first, second)[nodes], return_inverse=True)[1]
    spots = [nodes[group] for group in members(labels)]
    return tuple(sorted(spots, key=lambda spot: tuple(np.round(mesh.nodes[spot, :2].mean(axis=0)))))
