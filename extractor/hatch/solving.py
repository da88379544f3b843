"""A cover's load cases through the solver."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...calc.fe import assembly, solver
from ...calc.fe.connections import GROUND
from ...calc.fe.mesh import Mesh
from ...calc.hatch.load_cases import LoadCase
from ...calc.messages import HoldcheckError, listed
from ..model import Floats, Mask
from .loading import nodal_loads
from .net_mesh import net_mesh, refuse_unknown_sections
from .pad_springs import are_pads
from .recognition import Cover
from .symmetry import held_by_symmetry

BUILT_IN = solver.NAME
UNEVEN = 1e-3  # of the load: a smaller difference between the two sides is round-off
_SUPPORT_CURE = (
    "Hold it up at three points or more, and add stoppers: for example [[support]] tables with "
    'fix = "xy" at one corner, and fix = "y" at another that lies fore or aft of it.'
)


@dataclass(frozen=True)
class Solution:
    """Results by load case, in the ship's axes, N and mm.

    displacements and reactions (cases, n, 6); reactions are None where a result file holds none.
    stress (cases, m, 3) along shell_axes (m, 2, 3); end_forces (cases, k, 12) along beam_axes (k, 3, 3).
    """

    solver: str
    loads: Floats
    displacements: Floats
    reactions: Floats | None
    stress: Floats
    shell_axes: Floats
    end_forces: Floats
    beam_axes: Floats
    lifted: Mask | None = None  # (cases, n): the nodes that have left their pads

    def imbalance(self, nodes: Floats) -> Floats:
        """By case: what is left of the forces, or of their moments, as a share of the load."""
        if self.reactions is None:
            return np.full(len(self.loads), np.nan)
        return solver.imbalance(nodes, self.loads, self.reactions)


def recover(
    name: str, mesh: Mesh, loads: Floats, moves: Floats, reactions: Floats | None, *, drilling: bool = True
) -> Solution:
    """Stresses and beam forces from displacements (cases, n, 6). Nastran's have no `drilling`."""
    refuse_unknown_sections(mesh)
    assembly.refuse_bad_elements(mesh)
    shells = assembly.shell_stresses(mesh, moves, drilling=drilling), assembly.shell_axes(mesh)
    beams = assembly.beam_forces(mesh, moves), assembly.beam_axes(mesh)
    return Solution(name, loads, moves, reactions, *shells, *beams)


def whole_reactions(cover: Cover, mesh: Mesh, reactions: Floats, moves: Floats) -> Floats:
    """The reactions of the whole cover. Those of springs are worked from their stretch."""
    symmetry, springs = cover.symmetry, mesh.springs
    whole = symmetry.turned(reactions) * symmetry.node_copies[:, None] * mesh.used_nodes()[:, None]
    for mirror, twin in zip(symmetry.mirrors, symmetry.twins, strict=True):
        # What holds a plane of symmetry is the other half, and no support.
        whole[:, np.outer(twin == np.arange(len(twin)), held_by_symmetry(mirror.axis))] = 0
    for spring in np.flatnonzero(springs.nodes[:, 0] == GROUND):
        node, direction = springs.nodes[spring, 1], springs.directions[spring, 1]
        whole[:, node] -= np.outer(springs.stiffness[spring] * moves[:, node] @ direction, direction)
    return whole


def unsupported_features(cover: Cover) -> str:
    """What carries stiffness or restraint in the model but is not read, for a message; else empty."""
    found = cover.model.mechanics.unsupported if cover.model.mechanics else {}
    if cover.supports.origin != "model":
        found = {name: ids for name, ids in found.items() if not re.search("SPC|restraint", name)}
    return "; ".join(f"{name} {listed(np.array(ids), 5)}".strip() for name, ids in found.items())


def solve(cover: Cover, cases: Sequence[LoadCase]) -> Solution:
    """Anything that cannot be represented is refused."""
    if features := unsupported_features(cover):
        raise HoldcheckError(
            f"{cover.model.name}: the built-in solver cannot represent {features}. Remodel these with "
            "shells, beams, springs, RBE2 and SPC; or write the loads with --deck-only, solve them yourself "
            "and pass the .op2 file with --results."
        )
    mesh, loads = net_mesh(cover), np.array([nodal_loads(cover, case) for case in cases])
    refuse_unknown_sections(mesh)
    lashed = np.array([case.is_lashed for case in cases])
    solved = solver.solve(mesh, loads, held_down=lashed, support_cure=_SUPPORT_CURE)
    lifted, pads = np.zeros(loads.shape[:2], dtype=bool), are_pads(mesh.springs)
    for freedoms, cases_lifted in zip(mesh.pads, solved.lifted.T, strict=True):
        lifted[:, freedoms // 6] = cases_lifted[:, None]
    lifted[:, mesh.springs.nodes[pads, 1]] = solved.slack[:, pads]
    return replace(recover(BUILT_IN, mesh, loads, solved.displacements, solved.reactions), lifted=lifted)


def refuse_uneven_loads(cover: Cover, cases: Sequence[LoadCase]) -> None:
    """Another solver gets only the part that was modelled."""
    if case := uneven_case(cover, cases):
        raise HoldcheckError(
            f"{cover.model.name}: is cut at a plane of symmetry, but the load case {case.name!r} is not "
            "symmetric about it. Let holdcheck solve the model, or model the whole cover."
        )


def uneven_case(cover: Cover, cases: Sequence[LoadCase]) -> LoadCase | None:
    """The first case that the part of a mirrored cover cannot stand for."""
    for case in cases if cover.symmetry.twins else ():
        loads = nodal_loads(cover, case)[:, 2]
        if any(
            np.abs(loads - loads[twin]).sum() > UNEVEN * np.abs(loads).sum() for twin in cover.symmetry.twins
        ):
            return case
    return None
