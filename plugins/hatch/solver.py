"""The linear static solution of all load cases, from one factorisation."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy.sparse import coo_array, csc_array, csr_array, diags_array, eye_array
from scipy.sparse.linalg import splu

from ...calc.messages import HoldcheckError
from ...extractor.hatch.cover_mesh import components, listed, place
from ...extractor.hatch.recognition import Cover
from ...extractor.model import Floats, Ints, Mask
from .elements import Elements, assemble, rigid_arm
from .load_cases import LoadCase

# Of the stiffness matrix scaled to a unit diagonal. Round-off leaves a mechanism near 1e-16; the finest
# meshes of sound covers stay above 1e-10.
LEAST_EIGENVALUE = 1e-13
BUILT_IN = "pyfe3d"
MAX_LINK_DEPTH = 50
MAX_SOLVED_SHELLS = 150_000  # about 9 GB
_MOTIONS = ("move lengthwise", "move athwartships", "move vertically", "roll", "pitch", "turn in plan")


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
        loaded = nodes[np.abs(self.loads).any(axis=(0, 2))]
        arms, size = nodes - loaded.mean(axis=0), np.ptp(loaded, axis=0).max()
        forces = self.loads + self.reactions[:, :, :3]
        moments = (np.cross(arms, forces) + self.reactions[:, :, 3:]).sum(axis=1) / size
        left = np.abs(np.hstack([forces.sum(axis=1), moments])).max(axis=1)
        return left / np.maximum(np.linalg.norm(self.loads, axis=2).sum(axis=1), 1e-9)


def recover(solver: str, elements: Elements, loads: Floats, u: Floats, reactions: Floats | None) -> Solution:
    """Stresses and beam forces from displacements u (6 n, cases)."""
    cases = u.shape[1]
    return Solution(
        solver,
        loads,
        u.T.reshape(cases, -1, 6),
        None if reactions is None else reactions.T.reshape(cases, -1, 6),
        (elements.stress @ u).T.reshape(cases, -1, 3),
        elements.shell_axes,
        (elements.end_forces @ u).T.reshape(cases, len(elements.beam_axes), 12),
        elements.beam_axes,
    )


def unsupported_features(cover: Cover) -> str:
    """What carries stiffness or restraint in the model but is not read, for a message; else empty."""
    found = cover.model.mechanics.unsupported if cover.model.mechanics else {}
    if cover.supports.origin != "model":
        found = {name: ids for name, ids in found.items() if not re.search("SPC|restraint", name)}
    return "; ".join(f"{name} {listed(np.array(ids), 5)}".strip() for name, ids in found.items())


def solve(cover: Cover, cases: Sequence[LoadCase]) -> Solution:
    """Solve with pyfe3d's elements and SuperLU. Anything that cannot be represented is refused."""
    if features := unsupported_features(cover):
        raise HoldcheckError(
            f"{cover.model.name}: the built-in solver cannot represent {features}. Remodel these with "
            "shells, beams, RBE2 and SPC; or write the loads with --deck-only, solve them yourself and "
            "pass the .op2 file with --results."
        )
    if len(cover.mesh.shells) > MAX_SOLVED_SHELLS:
        raise HoldcheckError(
            f"{cover.model.name}: the built-in solver takes up to {MAX_SOLVED_SHELLS} shells. Coarsen the "
            "mesh, or use --deck-only and --results."
        )
    elements = assemble(cover)
    links, dependent = _links(cover)
    K = csr_array(links.T @ elements.stiffness @ links) if dependent.any() else elements.stiffness
    loads = np.array([case.nodal(cover) for case in cases])
    f = links.T @ np.pad(loads, ((0, 0), (0, 0), (0, 3))).reshape(len(cases), -1).T
    fixed = cover.supports.fixed.ravel()
    _refuse_loose_parts(cover)
    # Grid points that nothing uses, and rotations that only rods meet, have no stiffness and move nothing.
    idle = ~(K.diagonal() > 0) & ~fixed
    if (loose := idle & f.any(axis=1)).any():
        raise _mechanism(cover, int(np.argmax(loose)))
    free = np.flatnonzero(~fixed & ~idle)
    q = np.zeros_like(f)
    if len(free):
        q[free] = _solve_free(cover, K, free, f[free])
    return recover(BUILT_IN, elements, loads, links @ q, (K @ q - f) * fixed[:, None])


def _solve_free(cover: Cover, K: csr_array, free: Ints, f: Floats) -> Floats:
    scale = 1 / np.sqrt(K.diagonal()[free])
    A = csc_array(diags_array(scale) @ K[free][:, free] @ diags_array(scale))
    try:
        factors = _factorise(A)
    except RuntimeError:  # exactly singular: factorise a neighbour, only to find where
        factors = _factorise(csc_array(A + LEAST_EIGENVALUE / 10 * eye_array(len(free))))
    # Inverse iteration finds the softest mode, which a mechanism is even where no load sets it off.
    mode = np.random.default_rng(0).standard_normal(len(free))
    for _ in range(3):
        mode = factors.solve(mode / np.linalg.norm(mode))
    if not 1 / np.linalg.norm(mode) > LEAST_EIGENVALUE:
        raise _mechanism(cover, int(free[np.argmax(np.nan_to_num(np.abs(mode * scale)))]))
    return scale[:, None] * factors.solve(scale[:, None] * f)


def _factorise(A: csc_array) -> Any:
    try:
        return splu(A, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0.0, options={"SymmetricMode": True})
    except MemoryError as error:
        raise HoldcheckError(
            "The model is too large for this computer's memory. Coarsen it, or use --deck-only and --results."
        ) from error


def _mechanism(cover: Cover, freedom: int) -> HoldcheckError:
    node, motion = divmod(freedom, 6)
    return HoldcheckError(
        f"{cover.model.name}: is a mechanism. Node {cover.model.node_ids[node]} at "
        f"{place(cover.mesh.nodes[node])} can {_MOTIONS[motion]} without resistance. Look there for unmerged "
        "nodes, a part joined at a single point or line, or a missing support."
    )


def _refuse_loose_parts(cover: Cover) -> None:
    """Each connected part needs supports against all six rigid movements. This names what is missing."""
    mesh, fixed = cover.mesh, cover.supports.fixed
    linked = [(link.master, slave) for link in cover.supports.links for slave in link.slaves]
    pairs = np.vstack([mesh.edges, mesh.beams, np.array(linked, dtype=int).reshape(-1, 2)])
    part = components(len(mesh.nodes), pairs[:, 0], pairs[:, 1])
    labels = np.unique(part[np.append(mesh.edges, mesh.beams)])
    for label in labels:
        nodes = np.flatnonzero(part == label)
        arms = mesh.nodes[nodes] - mesh.nodes[nodes].mean(axis=0)
        held = rigid_arm(arms / max(np.abs(arms).max(), 1))[fixed[nodes]]
        values, modes = np.linalg.eigh(held.T @ held)
        if not (loose := values < 1e-9).any():
            continue
        motions = " and to ".join(
            _MOTIONS[i] for i in np.sort(np.argsort(-(modes[:, loose] ** 2).sum(axis=1))[: loose.sum()])
        )
        if len(labels) > 1 and not len(held):
            ids = cover.ids(
                np.flatnonzero(part[mesh.shells[:, 0]] == label),
                np.flatnonzero(part[mesh.beams[:, 0]] == label),
            )
            raise HoldcheckError(
                f"{cover.model.name}: is a mechanism. Elements {listed(np.array(ids))} at "
                f"{place(mesh.nodes[nodes].mean(axis=0))} are joined to nothing. Merge their nodes, "
                "support them, or delete them."
            )
        raise HoldcheckError(
            f"{cover.model.name}: is a mechanism. The supports from the {cover.supports.origin} leave the "
            f"part with node {cover.model.node_ids[nodes[0]]} free to {motions}. Hold it up at three points "
            'or more, and add stoppers: for example [[support]] tables with fix = "xy" at one corner, and '
            'fix = "y" at another that lies fore or aft of it.'
        )


def _links(cover: Cover) -> tuple[csr_array, Mask]:
    """The matrix that gives all displacements from the independent ones, and which ones are dependent."""
    nodes, ids = cover.mesh.nodes, cover.model.node_ids
    size, rows, columns, values = 6 * len(nodes), [], [], []
    uses = np.zeros(size, dtype=int)
    for link in cover.supports.links:
        freedoms = 6 * link.slaves[:, None] + np.flatnonzero(link.dofs)
        np.add.at(uses, freedoms, 1)
        rows.append(np.repeat(freedoms.ravel(), 6))
        columns.append(np.tile(6 * link.master + np.arange(6), freedoms.size))
        values.append(rigid_arm(nodes[link.slaves] - nodes[link.master])[:, link.dofs].ravel())
    dependent = uses > 0
    for bad, cause in (
        (uses > 1, "follow two rigid links or hinges at once. Join those links into one"),
        (
            dependent & cover.supports.fixed.ravel(),
            "follow a rigid link and are also supported. Support its master",
        ),
    ):
        if bad.any():
            raise HoldcheckError(
                f"{cover.model.name}: nodes {listed(ids[np.unique(np.flatnonzero(bad) // 6)])} {cause}."
            )
    own = np.flatnonzero(~dependent)
    entries = (
        np.concatenate([np.ones(len(own)), *values]),
        (np.concatenate([own, *rows]), np.concatenate([own, *columns])),
    )
    matrix = step = csr_array(coo_array(entries, shape=(size, size)))
    for _ in range(MAX_LINK_DEPTH):
        matrix.eliminate_zeros()
        if not dependent[matrix.indices].any():
            return matrix, dependent
        matrix = csr_array(matrix @ step)
    circle = np.unique(matrix.indices[dependent[matrix.indices]] // 6)
    raise HoldcheckError(
        f"{cover.model.name}: the rigid links at nodes {listed(ids[circle])} form a loop. Break it."
    )
