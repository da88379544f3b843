"""A cover's load cases through the solver."""

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...calc.fe import assembly, solver
from ...calc.fe.faults import listed
from ...calc.fe.mesh import Mesh
from ...calc.hatch.load_cases import LoadCase
from ...calc.messages import HoldcheckError
from ..model import Floats
from .loading import nodal_loads
from .net_mesh import net_mesh, refuse_unknown_sections
from .recognition import Cover

BUILT_IN = solver.NAME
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
    solved = solver.solve(mesh, loads, support_cure=_SUPPORT_CURE)
    return recover(BUILT_IN, mesh, loads, solved.displacements, solved.reactions)
