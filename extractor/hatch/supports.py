"""Where a cover is held: from the model's constraints, or from the cover file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import product

import numpy as np
from scipy.spatial import cKDTree  # pyright: ignore[reportAttributeAccessIssue]

from ...calc.fe import connections
from ...calc.fe.connections import GROUND, Springs
from ...calc.hatch.members import Role, place
from ...calc.messages import HoldcheckError, Notice
from ..fe.building import Frame, solver_springs
from ..model import Floats, Ints, Mask, Model
from .cover_mesh import CoverMesh, components, listed, members
from .options import HingeOption, SupportOption
from .pad_springs import are_pads, grounded, taken
from .roles import Roles
from .symmetry import Symmetry

SNAP_MM = 200.0  # a support moves to a node up to this far away in plan
SAME_LINE_MM = 5.0  # nodes nearer than this in plan lie one above the other
STEEPEST_LINE = 0.25  # the slope of a line of supports, as under a tapered girder
LONGEST_PAD_MM = 1000.0  # neighbouring supported nodes that reach further are a line, not a pad
_EDGES = {"front": (0, 1), "aft": (0, -1), "port": (1, 1), "starboard": (1, -1)}


@dataclass(frozen=True)
class Link(connections.Link):
    """A rigid link of the model, or a hinge of the cover file."""

    is_hinge: bool = False


@dataclass(frozen=True)
class Supports:
    """fixed (n, 6) and the springs are in the ship's axes. `bearing` marks the nodes that rest on a support.

    `spots` are the groups of neighbouring nodes at which vertical reactions act.
    """

    fixed: Mask
    links: tuple[Link, ...]
    springs: Springs
    spots: tuple[Ints, ...]
    bearing: Mask
    origin: str

    def are_lines(self, nodes: Floats) -> list[bool]:
        return [bool(np.ptp(nodes[spot, :2], axis=0).max() > LONGEST_PAD_MM) for spot in self.spots]


def used_nodes(mesh: CoverMesh, links: Sequence[Link]) -> Mask:
    """The nodes of shells, beams and links."""
    used = mesh.nodes_of(np.arange(len(mesh.shells)))
    used[mesh.beams] = True
    for link in links:
        used[[link.master, *link.slaves]] = True
    return used


def find_supports(
    model: Model,
    mesh: CoverMesh,
    roles: Roles,
    frame: Frame,
    symmetry: Symmetry,
    given: Sequence[SupportOption],
    hinges: Sequence[HingeOption],
) -> tuple[Supports, list[Notice]]:
    """The cover file's supports if any holds the cover up. Else the model's, with the file's stoppers."""
    fixed, springs, averages, notices = np.zeros((len(mesh.nodes), 6), dtype=bool), Springs(), (), []
    links = [*_rigid_links(model, frame), *_hinges(model, symmetry, hinges)]
    used = used_nodes(mesh, links)
    if model.mechanics is not None:
        fixed, averages = model.mechanics.fixed[:, frame.freedom_order], model.mechanics.averages
        used[[average.node for average in averages]] = True
        springs = grounded(solver_springs(model.mechanics.springs, frame), fixed, used)
    if replaced := any("z" in option.fix for option in given):
        to_ground = springs.nodes[:, 0] == GROUND
        if fixed.any() or to_ground.any():
            text = "The cover file has [[support]] tables, so the model's own supports are not used."
            notices.append(Notice("constraints-replaced", text))
        # A plane of symmetry goes on holding the cover across itself, unless the file has stoppers for that.
        across = [m.axis for m in symmetry.mirrors if all("xy"[m.axis] not in option.fix for option in given)]
        kept = np.isin(np.arange(6), across) & (symmetry.node_copies > 1)[:, None]
        fixed, springs = fixed & kept, taken(springs, ~to_ground)
    for number, option in enumerate(given, 1):
        nodes = _chosen(model, mesh, roles, option, f"[[support]] no. {number}")
        fixed[nodes[:, None], ["xyz".index(axis) for axis in option.fix]] = True
    fixed[:, 2] = symmetry.with_images(fixed[:, 2])
    # Pre-processors fix the grid points that nothing uses.
    used[springs.nodes[springs.nodes != GROUND]] = True
    fixed = fixed & used[:, None]
    held = fixed[:, 2].copy()
    held[springs.nodes[are_pads(springs), 1]] = True
    if not held.any():
        unread = ", ".join(model.mechanics.unsupported) if model.mechanics else ""
        cause = f" These are not read: {unread}." if unread else ""
        raise HoldcheckError(
            f"{model.name}: nothing holds the cover up.{cause} Model the pads as SPC, CELAS, CBUSH or closed "
            'CGAP, or add [[support]] tables to the cover file, such as edge = "port" or x_m and y_m.'
        )
    bearing = held.copy()
    for link in links:
        bearing[link.slaves] |= held[link.master] & link.dofs[2]
    for average in averages:
        bearing[average.others] |= held[average.node]
    origin = "cover file" if replaced else "model"
    return Supports(fixed, tuple(links), springs, _spots(mesh, held), bearing, origin), notices


def _rigid_links(model: Model, frame: Frame) -> Iterator[Link]:
    for master, dofs, slaves in model.mechanics.rigid_links if model.mechanics else ():
        marked = np.array([str(dof + 1) in dofs for dof in frame.freedom_order])
        yield Link(master, marked, np.array(slaves, dtype=np.int64))


def _hinges(model: Model, symmetry: Symmetry, hinges: Sequence[HingeOption]) -> Iterator[Link]:
    """Each with its images."""
    pairs = [tuple(_rows(model, hinge.nodes, "[[hinge]]").tolist()) for hinge in hinges]
    for twin in symmetry.twins:
        pairs += [(int(twin[first]), int(twin[second])) for first, second in pairs]
    for first, second in dict.fromkeys(pairs):
        yield Link(first, np.arange(6) == 2, np.array([second]), is_hinge=True)


def _rows(model: Model, ids: Sequence[int], table: str) -> Ints:
    """An id names the node that was modelled, which comes before its images."""
    row_of = {number: row for row, number in reversed(list(enumerate(model.node_ids.tolist())))}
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
    return reach | ~(rank[:, None] - rank > SAME_LINE_MM + STEEPEST_LINE * apart).any(axis=1)


def _spots(mesh: CoverMesh, held: Mask) -> tuple[Ints, ...]:
    nodes = np.flatnonzero(held)
    edges = mesh.edges[held[mesh.edges].all(axis=1)]
    stacked = nodes[cKDTree(mesh.nodes[nodes, :2]).query_pairs(SAME_LINE_MM, output_type="ndarray")]
    first, second = np.vstack([edges, stacked]).T
    labels = np.unique(components(len(held), first, second)[nodes], return_inverse=True)[1]
    spots = [nodes[group] for group in members(labels)]
    return tuple(sorted(spots, key=lambda spot: tuple(np.round(mesh.nodes[spot, :2].mean(axis=0)))))
