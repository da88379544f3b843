"""Where a cover is held: from the model's constraints, or from the cover file."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import product

import numpy as np
from scipy.spatial import cKDTree  # pyright: ignore[reportAttributeAccessIssue]

from ...calc.fe import connections
from ...calc.hatch.members import Role, place
from ...calc.messages import HoldcheckError, Notice
from ..model import Floats, Ints, Mask, Model
from .cover_mesh import CoverMesh, components, listed, members
from .options import HingeOption, SupportOption
from .roles import Roles

SNAP_MM = 200.0  # a support moves to a node up to this far away in plan
SAME_LINE_MM = 5.0
LONGEST_PAD_MM = 1000.0  # neighbouring supported nodes that reach further are a line, not a pad
_EDGES = {"front": (0, 1), "aft": (0, -1), "port": (1, 1), "starboard": (1, -1)}


@dataclass(frozen=True)
class Link(connections.Link):
    """A rigid link of the model, or a hinge of the cover file."""

    is_hinge: bool = False


@dataclass(frozen=True)
class Supports:
    """fixed (n, 6) in the ship's axes. `spots` are the groups of neighbouring nodes held vertically.

    `mirrors` are the planes of symmetry at which the model is cut: the axis, and the coordinate on it.
    """

    fixed: Mask
    links: tuple[Link, ...]
    spots: tuple[Ints, ...]
    origin: str
    mirrors: tuple[tuple[int, float], ...] = ()

    def are_lines(self, nodes: Floats) -> list[bool]:
        return [bool(np.ptp(nodes[spot, :2], axis=0).max() > LONGEST_PAD_MM) for spot in self.spots]

    def on_mirrors(self, points: Floats) -> Mask:
        near = [np.abs(points[:, axis] - at) <= SAME_LINE_MM for axis, at in self.mirrors]
        return np.any([*near, np.zeros(len(points), dtype=bool)], axis=0)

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
    """The cover file's supports if any holds the cover up. Else the model's, with the file's stoppers."""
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
    replaced = any("z" in option.fix for option in given)
    if replaced:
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
    origin = "cover file" if replaced else "model"
    mirrors = tuple(_mirrors(mesh, roles, fixed))
    for axis, at in mirrors:
        text = (
            f"The constraints make {'xy'[axis]} = {at / 1000 + 0.0:g} m a plane of symmetry. Spans run on "
            "through it, and loads act on both sides; reactions and mass are those of the part modelled. "
            "Panels and stiffeners at the plane are checked as modelled, which can fail them needlessly."
        )
        notices.append(Notice("symmetry-plane", f"{text} Model the whole cover for a submission."))
    return Supports(fixed, tuple(links), _spots(mesh, fixed[:, 2]), origin, mirrors), notices


def _mirrors(mesh: CoverMesh, roles: Roles, fixed: Mask) -> Iterator[tuple[int, float]]:
    """Edges of the top plating that can neither move nor turn across themselves, and are free to sink."""
    top = np.flatnonzero(mesh.nodes_of(roles.shell == Role.TOP))
    for axis, sign in _EDGES.values():
        reach = sign * mesh.nodes[top, axis]
        edge = top[reach >= reach.max() - SAME_LINE_MM]
        if len(edge) > 2 and fixed[edge][:, [axis, 4 - axis]].all() and fixed[edge, 2].mean() < 0.5:
            yield axis, sign * float(reach.max())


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
