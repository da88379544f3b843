"""The user's own Nastran results for a cover, with what shows whether they are of its net model."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from ....calc.hatch.load_cases import LoadCase
from ....calc.hatch.response import Provenance
from ....extractor.hatch.loading import nodal_loads
from ....extractor.hatch.net_mesh import net_mesh
from ....extractor.hatch.recognition import Cover
from ....extractor.hatch.solving import (
    Solution,
    recover,
    refuse_uneven_loads,
    unsupported_features,
    whole_reactions,
)
from ....extractor.model import InputFile
from ...exports.hatch.load_deck import DECK_NAME
from ..nastran_results import STRESS_SHARE, THICKNESS_SHARE, read_op2


def read_results(
    path: Path, cover: Cover, cases: Sequence[LoadCase]
) -> tuple[Solution, InputFile, Provenance]:
    """Subcase n is load case n. An image takes the results of its original, whose id it has."""
    refuse_uneven_loads(cover, cases)
    mesh, loads = net_mesh(cover), np.array([nodal_loads(cover, case) for case in cases])
    read = read_op2(path, mesh, cover.frame, [case.name for case in cases], DECK_NAME)
    moves = cover.symmetry.turned(read.displacements)
    reactions = None if read.reactions is None else whole_reactions(cover, mesh, read.reactions, moves)
    solution = recover(read.source.name, mesh, loads, moves, reactions, drilling=False)
    thickness = read.thickness * cover.symmetry.checked(cover.symmetry.shell_copies)
    scatter = read.stress_scatter(mesh, solution.stress)
    provenance = Provenance(thickness, THICKNESS_SHARE, scatter, STRESS_SHARE, unsupported_features(cover))
    return solution, read.source, provenance
