"""The user's own Nastran results for a cover, with the proof that they are of its net model."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ....calc.fe.connections import GROUND
from ....calc.fe.mesh import Mesh
from ....calc.hatch.checks import Item
from ....calc.hatch.load_cases import LoadCase
from ....calc.hatch.response import Provenance
from ....extractor.hatch.loading import nodal_loads
from ....extractor.hatch.net_mesh import net_mesh
from ....extractor.hatch.recognition import Cover
from ....extractor.hatch.solving import Solution, recover, refuse_uneven_loads, unsupported_features
from ....extractor.hatch.symmetry import held_by_symmetry
from ....extractor.model import Floats, InputFile
from ...exports.hatch.load_deck import DECK_NAME
from ..nastran_results import STRESS_SHARE, THICKNESS_SHARE, NastranResults, read_op2

THICKNESS_PERCENT, STRESS_PERCENT = 100 * THICKNESS_SHARE, 100 * STRESS_SHARE


def read_results(
    path: Path, cover: Cover, cases: Sequence[LoadCase]
) -> tuple[Solution, InputFile, Provenance]:
    """Subcase n is load case n. An image takes the results of its original, whose id it has."""
    refuse_uneven_loads(cover, cases)
    mesh, loads = net_mesh(cover), np.array([nodal_loads(cover, case) for case in cases])
    read = read_op2(path, mesh, cover.frame, [case.name for case in cases], DECK_NAME)
    moves = cover.symmetry.turned(read.displacements)
    reactions = None if read.reactions is None else _on_the_cover(cover, mesh, read.reactions, moves)
    solution = recover(read.source.name, mesh, loads, moves, reactions, drilling=False)
    evidence = () if np.isnan(read.thickness).any() else tuple(_evidence(read, mesh, cover, cases, solution))
    return solution, read.source, Provenance(evidence, unsupported_features(cover))


def _on_the_cover(cover: Cover, mesh: Mesh, reactions: Floats, moves: Floats) -> Floats:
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


def _evidence(
    read: NastranResults, mesh: Mesh, cover: Cover, cases: Sequence[LoadCase], solution: Solution
) -> Iterator[Item]:
    copies = cover.symmetry.checked(cover.symmetry.shell_copies)
    scatters = read.stress_scatter(mesh, solution.stress).tolist()
    for case, thickness, scatter in zip(cases, read.thickness * copies, scatters, strict=True):
        error = 100 * np.abs(thickness / cover.net.thickness - 1)
        shell = int(np.argmax(error))
        values = {"t_solved": float(thickness[shell]), "t_net": float(cover.net.thickness[shell])}
        where, ids = f"thickness of {cover.where(shell)}", cover.ids([shell])
        yield Item(float(error[shell]), THICKNESS_PERCENT, where, case.name, ids, values)
        where = "the file's stresses against those of its displacements, which must be in the basic system"
        yield Item(100 * scatter, STRESS_PERCENT, where, case.name)
