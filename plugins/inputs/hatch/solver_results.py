"""The user's own Nastran results for a cover, with the proof that they are of its net model."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import numpy as np

from ....calc.fe.mesh import Mesh
from ....calc.hatch.checks import Item
from ....calc.hatch.load_cases import LoadCase
from ....calc.hatch.response import Provenance
from ....extractor.hatch.loading import nodal_loads
from ....extractor.hatch.net_mesh import cover_frame, net_mesh
from ....extractor.hatch.recognition import Cover
from ....extractor.hatch.solving import Solution, recover, unsupported_features
from ....extractor.model import InputFile
from ...exports.hatch.load_deck import DECK_NAME
from ..nastran_results import STRESS_SHARE, THICKNESS_SHARE, NastranResults, read_op2

THICKNESS_PERCENT, STRESS_PERCENT = 100 * THICKNESS_SHARE, 100 * STRESS_SHARE


def read_results(
    path: Path, cover: Cover, cases: Sequence[LoadCase]
) -> tuple[Solution, InputFile, Provenance]:
    """Subcase n is load case n."""
    mesh, loads = net_mesh(cover), np.array([nodal_loads(cover, case) for case in cases])
    read = read_op2(path, mesh, cover_frame(cover), [case.name for case in cases], DECK_NAME)
    solution = recover(read.source.name, mesh, loads, read.displacements, read.reactions, drilling=False)
    evidence = () if np.isnan(read.thickness).any() else tuple(_evidence(read, mesh, cover, cases, solution))
    return solution, read.source, Provenance(evidence, unsupported_features(cover))


def _evidence(
    read: NastranResults, mesh: Mesh, cover: Cover, cases: Sequence[LoadCase], solution: Solution
) -> Iterator[Item]:
    scatters = read.stress_scatter(mesh, solution.stress).tolist()
    for case, thickness, scatter in zip(cases, read.thickness, scatters, strict=True):
        error = 100 * np.abs(thickness / cover.net.thickness - 1)
        shell = int(np.argmax(error))
        values = {"t_solved": float(thickness[shell]), "t_net": float(cover.net.thickness[shell])}
        where, ids = f"thickness of {cover.where(shell)}", cover.ids([shell])
        yield Item(float(error[shell]), THICKNESS_PERCENT, where, case.name, ids, values)
        where = "the file's stresses against those of its displacements, which must be in the basic system"
        yield Item(100 * scatter, STRESS_PERCENT, where, case.name)
