"""Names of version 1 for hatch covers that the product no longer uses. aliases.py leads their old paths here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from scipy.sparse import csr_array
from scipy.sparse.linalg import LinearOperator

from ..calc.fe import assembly, solver
from ..calc.fe.mesh import SOLID_SHEAR_FACTOR
from ..calc.hatch.checks import Item
from ..calc.hatch.load_cases import LoadCase
from ..calc.hatch.members import Panel
from ..calc.hatch.particulars import Gauging
from ..calc.hatch.profile import Profile
from ..calc.hatch.requirements.strength import results_evidence
from ..extractor.hatch.measuring import measure_cover
from ..extractor.hatch.net_mesh import net_mesh
from ..extractor.hatch.recognition import Cover
from ..extractor.hatch.solving import Solution
from ..extractor.model import Floats, InputFile
from .inputs.hatch import solver_results
from .inputs.hatch.gauging_table import read_gaugings
from .inputs.nastran_results import STRESS_SHARE, THICKNESS_SHARE
from .jobs.hatch import Prepared, Progress, solve_and_check
from .results.hatch import Analysis

BATCH = assembly.BATCH
SHEAR_FACTOR = SOLID_SHEAR_FACTOR
MAX_SOLVED_SHELLS = solver.MAX_SHELLS_WITHOUT_CHOLMOD  # what every installation can solve
THICKNESS_PERCENT, STRESS_PERCENT = 100 * THICKNESS_SHARE, 100 * STRESS_SHARE
# These keep their values, but nothing depends on them now.
SAME_SHAPE_DECIMALS = 6
MOST_STIFFENERS = 10
PROMINENT = ("supports-restrain", "supports-pull", "unjoined-nodes", "holes-in-top")


@dataclass(frozen=True)
class WebStiffener:
    """A net section, or None where a beam's shape is not known, with the elements that have it."""

    profile: Profile | None
    yield_mpa: float
    element_ids: tuple[int, ...]


def web_stiffeners(cover: Cover, panel: Panel) -> list[WebStiffener]:
    """Those that bound a web panel."""
    return [
        WebStiffener(each.profile, each.yield_mpa, cover.ids(each.shells, each.beams))
        for each in cover.plates.web_stiffeners
        if cover.panels.index(panel) in each.panels
    ]


def analyse(job: Prepared, results: Path | None, gaugings: Path | None, progress: Progress) -> Analysis:
    """Solve and check a prepared cover, for `summarise`."""
    if gaugings:
        rows, table = read_gaugings(gaugings)
        gauging = (*job.site.given.gauging, *(Gauging(**dict(row)) for row in rows))
        site = replace(job.site, given=replace(job.site.given, gauging=gauging))
        job = replace(
            job, site=site, inputs=(*job.inputs, *table.inputs), notices=(*job.notices, *table.notices)
        )
    return solve_and_check(job, results, progress)


@dataclass(frozen=True)
class Imported:
    """`evidence` is empty where the file holds no stresses of every shell."""

    solution: Solution
    source: InputFile
    evidence: tuple[Item, ...]


def read_results(path: Path, cover: Cover, cases: Sequence[LoadCase]) -> Imported:
    solution, source, provenance = solver_results.read_results(path, cover, cases)
    return Imported(solution, source, tuple(results_evidence(measure_cover(cover), cases, provenance)))


@dataclass(frozen=True)
class Elements:
    """Operators on the displacements (6 n,). Only the stiffness is stored as a matrix; apply the others with @.

    `stress` (3 m rows) gives σ_x, σ_y and τ of each shell's mid-plane, along `shell_axes` (m, 2, 3).
    `end_forces` (12 k rows) gives each beam's forces and moments at both ends, along `beam_axes` (k, 3, 3).
    """

    stiffness: csr_array
    stress: LinearOperator
    shell_axes: Floats
    end_forces: LinearOperator
    beam_axes: Floats


def assemble(cover: Cover, *, drilling: bool = True) -> Elements:
    """`drilling`: whether rotations about a shell's normal count in its stresses. Nastran's do not."""
    mesh = net_mesh(cover)

    def operator(rows: int, apply: Callable[[Floats], Floats]) -> LinearOperator:
        def product(moves: Floats) -> Floats:
            return apply(moves.reshape(1, -1, 6)).ravel()

        return LinearOperator(shape=(rows, 6 * len(mesh.nodes)), matvec=product, dtype=np.float64)  # pyright: ignore[reportCallIssue]

    return Elements(
        assembly.assemble(mesh),
        operator(3 * len(mesh.shells), lambda moves: assembly.shell_stresses(mesh, moves, drilling=drilling)),
        assembly.shell_axes(mesh),
        operator(12 * len(mesh.beams), lambda moves: assembly.beam_forces(mesh, moves)),
        assembly.beam_axes(mesh),
    )
