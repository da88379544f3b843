"""The linear static solution of many load cases, from one factorisation."""

from dataclasses import dataclass

import numpy as np
from scipy.sparse import csr_array

from ..arrays import Floats, Ints, Mask
from ..messages import listed
from . import assembly, constraints, factorising, mechanisms
from .connections import GROUND
from .faults import Unsolvable
from .mesh import Mesh

NAME = "built-in"
# Each needs about 12 GB. Past them, a workstation would swap for hours rather than fail.
MAX_SHELLS, MAX_SHELLS_WITHOUT_CHOLMOD = 400_000, 150_000
# Of the stiffness at its nodes. A stiffer spring is as good as rigid, and would only spoil the arithmetic.
STIFFEST_SPRING = 1e4
NO_LOAD = 1e-4  # of the greatest load: what rounded coordinates can turn into a direction without stiffness
GAPS_AT_ONCE = 32  # columns solved together, which bounds the memory
_SIZE_CURE = "Coarsen the mesh, or use --deck-only and --results."


@dataclass(frozen=True)
class Solution:
    """Every array has one row for each load case.

    displacements and reactions (cases, n, 6). The reactions are those of the fixed freedoms, and the forces of
    grounded springs on their nodes. spring_forces (cases, s) are positive in tension. `lifted` (cases, pads)
    marks the pads that have let go, and `slack` (cases, s) the springs. In a case that `tips` (cases,)
    marks, those that press cannot hold the structure: it is solved as if all of them could pull.
    """

    displacements: Floats
    reactions: Floats
    spring_forces: Floats
    lifted: Mask
    slack: Mask
    tips: Mask


def solve(
    mesh: Mesh, loads: Floats, *, held_down: Mask | bool = False, support_cure: str = "Add supports."
) -> Solution:
    """`loads` (cases, n, 3) are forces, or (cases, n, 6) forces and moments. Raises Unsolvable.

    In the cases that `held_down` (cases,) marks, pads and springs of every kind carry tension too.
    """
    _refuse_too_large(mesh)
    assembly.refuse_bad_elements(mesh)
    if (bad := ~(mesh.springs.stiffness > 0)).any():
        ids = np.unique(mesh.springs.ids[bad])
        raise Unsolvable(f"{mesh.name}: springs {listed(ids)} have no positive stiffness. Correct them.")
    for part in mechanisms.loose_parts(mesh):
        raise mechanisms.loose_part_fault(mesh, part, support_cure)
    loads = np.pad(loads, ((0, 0), (0, 0), (0, 6 - loads.shape[2])))
    try:
        return _System(mesh, loads.reshape(len(loads), -1).T).solution(np.asarray(held_down))
    except factorising.Singular as error:
        raise mechanisms.mechanism_fault(mesh, error.row) from None
    except MemoryError:
        raise Unsolvable(f"{mesh.name}: is too large for this computer's memory. {_SIZE_CURE}") from None


def imbalance(nodes: Floats, loads: Floats, reactions: Floats) -> Floats:
    """By case: what the reactions leave of the forces (cases, n, 3), or of their moments, as a share of them."""
    loaded = nodes[np.abs(loads).any(axis=(0, 2))]
    if not len(loaded):
        return np.zeros(len(loads))
    arms, size = nodes - loaded.mean(axis=0), np.ptp(loaded, axis=0).max() or np.ptp(nodes, axis=0).max()
    forces = loads + reactions[:, :, :3]
    moments = (np.cross(arms, forces) + reactions[:, :, 3:]).sum(axis=1) / size
    left = np.abs(np.hstack([forces.sum(axis=1), moments])).max(axis=1)
    return left / np.maximum(np.linalg.norm(loads, axis=2).sum(axis=1), 1e-9)


class _System:
    """The equations in the independent freedoms. Vectors have one column for each case.

    The contacts are the pads, and then the springs that carry only compression.
    """

    def __init__(self, mesh: Mesh, loads: Floats) -> None:
        self.mesh, (self.links, dependent) = mesh, constraints.link_matrix(mesh)
        self.loads, self.fixed = self.links.T @ loads, np.flatnonzero(mesh.fixed)
        stiffness = assembly.assemble(mesh)
        if dependent.any():
            stiffness = csr_array(self.links.T) @ (stiffness @ self.links)
        self.stretch = csr_array(constraints.stretch_matrix(mesh) @ self.links)
        around = (self.stretch * self.stretch) @ stiffness.diagonal()
        self.rates = np.minimum(
            mesh.springs.stiffness, np.where(around > 0, STIFFEST_SPRING * around, np.inf)
        )
        stiffness = _with_springs(stiffness, self.stretch, self.rates)

        # Nodes that nothing uses, and rotations that only rods meet, have no stiffness and move nothing.
        idle = ~(stiffness.diagonal() > 0) & ~mesh.fixed.ravel()
        free = ~idle & ~mesh.fixed.ravel()
        unsprung = ~np.isin(np.arange(len(free)) // 3, self.stretch.indices // 3)
        skew, rates = mechanisms.idle_directions(stiffness, free & unsprung)
        unresisted = np.abs(skew.T @ (skew @ self.loads) + idle[:, None] * self.loads)
        if (unresisted > NO_LOAD * np.abs(loads).max(axis=0)).any():
            raise factorising.Singular(int(np.argmax(unresisted.max(axis=1))))
        stiffness = _with_springs(stiffness, skew, rates)

        self.free, self.held = np.flatnonzero(free), stiffness[self.fixed]
        self.solve_free = factorising.factorise(stiffness, self.free) if free.any() else np.copy
        self.pads = _pad_matrix(mesh)
        self.buffers = np.flatnonzero(mesh.springs.compression_only)
        self.contact_stiffness = np.append(
            self.pads @ stiffness.diagonal()[self.fixed], self.rates[self.buffers]
        )

    def solution(self, held_down: Mask) -> Solution:
        cases, count = self.loads.shape[1], len(self.mesh.nodes)
        gaps, tips = np.zeros((len(self.contact_stiffness), cases)), np.zeros(cases, dtype=bool)
        state = self._state(self.loads, gaps)
        pressing = np.where(held_down, 0.0, self._pressing(state))
        if (pressing < 0).any():
            from . import lift_off  # which takes long to import, and is seldom needed

            stiffness = np.where(self.contact_stiffness > 0, self.contact_stiffness, 1.0)
            gaps, tips = lift_off.gaps(pressing, stiffness, self._influence)
            state = self._state(self.loads, gaps)
        moves, held, tension = state
        slack = np.zeros(tension.shape, dtype=bool)
        lifted, slack[self.buffers] = np.split(gaps > 0, [len(self.mesh.pads)])
        tension[slack] = 0
        reactions = np.zeros_like(moves)
        reactions[self.fixed] = held
        grounded = (self.mesh.springs.nodes == GROUND).any(axis=1)
        reactions -= constraints.stretch_matrix(self.mesh).T @ (tension * grounded[:, None])
        by_node = ((self.links @ moves).T.reshape(cases, count, 6), reactions.T.reshape(cases, count, 6))
        return Solution(*by_node, tension.T, lifted.T, slack.T, tips)

    def _state(self, loads: Floats, gaps: Floats) -> tuple[Floats, Floats, Floats]:
        """Displacements, the reactions of the fixed freedoms and the springs' tension, with some gaps open."""
        moves, play = np.zeros(loads.shape), np.zeros((len(self.rates), loads.shape[1]))
        lifts, play[self.buffers] = np.split(gaps, [len(self.mesh.pads)])
        moves[self.fixed] = self.pads.T @ lifts
        loads = loads + self.stretch.T @ (self.rates[:, None] * play)
        moves[self.free] = self.solve_free((loads - self.held.T @ moves[self.fixed])[self.free])
        return (
            moves,
            self.held @ moves - loads[self.fixed],
            self.rates[:, None] * (self.stretch @ moves - play),
        )

    def _pressing(self, state: tuple[Floats, Floats, Floats]) -> Floats:
        return np.vstack([self.pads @ state[1], -state[2][self.buffers]])

    def _influence(self, contacts: Ints) -> Floats:
        """What a unit gap at each of some contacts adds to the forces of all."""
        columns = []
        for some in np.split(contacts, range(GAPS_AT_ONCE, len(contacts), GAPS_AT_ONCE)):
            gaps = (np.arange(len(self.contact_stiffness))[:, None] == some).astype(float)
            columns.append(self._pressing(self._state(np.zeros((len(self.loads), len(some))), gaps)))
        return np.hstack(columns)


def _refuse_too_large(mesh: Mesh) -> None:
    if len(mesh.shells) > MAX_SHELLS:
        raise Unsolvable(f"{mesh.name}: the built-in solver takes up to {MAX_SHELLS} shells. {_SIZE_CURE}")
    if len(mesh.shells) > MAX_SHELLS_WITHOUT_CHOLMOD and not factorising.cholmod():
        raise Unsolvable(
            f"{mesh.name}: without the package cvxopt, the built-in solver takes up to "
            f"{MAX_SHELLS_WITHOUT_CHOLMOD} shells. Install it with `pip install cvxopt`."
        )


def _pad_matrix(mesh: Mesh) -> csr_array:
    """(pads, fixed freedoms): ones where a freedom rests on a pad."""
    numbers = np.concatenate([np.zeros(0, dtype=np.int64), *mesh.pads])
    if not mesh.fixed.ravel()[numbers].all():
        raise ValueError("The freedoms of a pad must be fixed.")
    columns = np.searchsorted(np.flatnonzero(mesh.fixed), numbers)
    starts = np.cumsum([0, *map(len, mesh.pads)])
    return csr_array((np.ones(len(columns)), columns, starts), shape=(len(mesh.pads), mesh.fixed.sum()))


def _with_springs(stiffness: csr_array, stretch: csr_array, rates: Floats) -> csr_array:
    if not len(rates):
        return stiffness
    return csr_array(stiffness + stretch.T @ csr_array(stretch * rates[:, None]))
