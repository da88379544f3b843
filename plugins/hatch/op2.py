"""The user's own Nastran results in place of the built-in solution.

Stresses are worked from the displacements, so they do not depend on the axes in which a solver prints
them. The file's stresses then serve to prove that it was the net model that was solved.
"""

import contextlib
import hashlib
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...calc.hatch.checks import Item
from ...calc.hatch.scantlings import von_mises
from ...calc.messages import HoldcheckError
from ...extractor.hatch.cover_mesh import listed
from ...extractor.hatch.recognition import Cover
from ...extractor.hatch.supports import used_nodes
from ...extractor.model import Floats, InputFile, Ints, Mask
from ..exports.hatch.load_deck import DECK_NAME
from .elements import net_mesh
from .load_cases import LoadCase
from .solver import Solution, recover

MAX_BYTES = 4 * 2**30
THICKNESS_PERCENT = 1.0
STRESS_PERCENT = 10.0  # root mean square; elements of different makes differ by a few per cent
_SHELL_TABLES = tuple(
    f"{name}_stress" for name in ("cquad4", "ctria3", "cquadr", "ctriar", "cquad8", "ctria6")
)
_CURE = f"Solve {DECK_NAME}, which --deck-only writes, and pass its .op2 file."


@dataclass(frozen=True)
class Imported:
    """`evidence` is empty where the file holds no stresses of every shell."""

    solution: Solution
    source: InputFile
    evidence: tuple[Item, ...]


def read_results(path: Path, cover: Cover, cases: Sequence[LoadCase]) -> Imported:
    """Subcase n is load case n; vectors are in the basic system."""
    source, op2 = _open(path)
    mesh, force_N = cover.mesh, cover.elasticity.stress_mpa * cover.mesh.mm_per_unit**2
    moves, reactions = [], []
    for number, case in enumerate(cases, 1):
        if (table := _static(op2.displacements, number)) is None:
            raise HoldcheckError(
                f"{path}: has no static displacements of subcase {number} ({case.name}). {_CURE}"
            )
        vectors, found = _by_node(cover, table, mesh.mm_per_unit, 1.0)
        if (lost := used_nodes(mesh, ()) & ~found).any():
            raise HoldcheckError(
                f"{path}: subcase {number} has no displacements of nodes "
                f"{listed(cover.model.node_ids[lost])}. "
                f"Ask for DISPLACEMENT = ALL. {_CURE}"
            )
        moves.append(vectors)
        if (table := _static(op2.spc_forces, number)) is not None:
            reactions.append(_by_node(cover, table, force_N, force_N * mesh.mm_per_unit)[0])
    solution = recover(
        source.name,
        net_mesh(cover),
        np.array([case.nodal(cover) for case in cases]),
        np.reshape(moves, (len(cases), -1, 6)),
        np.reshape(reactions, (len(cases), -1, 6)) if len(reactions) == len(cases) else None,
        drilling=False,
    )
    return Imported(solution, source, _evidence(op2, cover, cases, solution))


def _open(path: Path) -> tuple[InputFile, Any]:
    from pyNastran.op2.op2 import OP2

    try:
        if path.stat().st_size > MAX_BYTES:
            raise HoldcheckError(f"{path}: larger than {MAX_BYTES >> 30} GB. Ask for fewer results.")
        with path.open("rb") as file:
            source = InputFile(path.name, hashlib.file_digest(file, "sha256").hexdigest())
    except OSError as error:
        raise HoldcheckError(f"{path}: cannot be read ({error.strerror}). Check the name.") from error
    op2 = OP2(debug=None)
    op2.set_results(["displacements", "spc_forces", *(f"stress.{name}" for name in _SHELL_TABLES)])
    try:
        with contextlib.redirect_stdout(io.StringIO()):  # pyNastran prints what it does not understand
            op2.read_op2(str(path))
    except Exception as error:  # it raises a dozen kinds on a damaged file
        raise HoldcheckError(
            f"{path}: is not a whole Nastran .op2 file ({type(error).__name__}). Look for fatal messages "
            "in the .f06 file, and solve with PARAM,POST,-1."
        ) from error
    return source, op2


def _static(tables: dict[Any, Any], subcase: int) -> Any:
    return next((t for t in tables.values() if t.isubcase == subcase and t.analysis_code == 1), None)


def _rows(ids: Ints, wanted: Ints) -> tuple[Ints, Mask]:
    order = np.argsort(ids)
    rows = order[np.minimum(np.searchsorted(ids[order], wanted), len(ids) - 1)]
    return rows, ids[rows] == wanted


def _by_node(cover: Cover, table: Any, linear: float, turning: float) -> tuple[Floats, Mask]:
    """(6 n,) in the ship's axes, and which nodes have finite values. The others get zero."""
    rows, found = _rows(table.node_gridtype[:, 0], cover.model.node_ids)
    values = table.data[0, rows].astype(float)
    found &= np.isfinite(values).all(axis=1)
    pairs = np.where(found[:, None], values, 0).reshape(-1, 2, 3) @ cover.mesh.axes.T
    return (pairs * [[linear], [turning]]).ravel(), found


def _mid_plane(op2: Any, cover: Cover, subcase: int) -> tuple[Floats, Floats]:
    """Per shell: thickness and von Mises stress. NaN unless the file gives both faces at its centre."""
    thickness, stress = np.full((2, len(cover.mesh.shells)), np.nan)
    for name in _SHELL_TABLES:
        if (table := _static(getattr(op2.op2_results.stress, name), subcase)) is None:
            continue
        centre = table.element_node[:, 1] == 0
        faces = table.data[0, centre].astype(float).reshape(-1, 2, table.data.shape[2])
        rows, found = _rows(table.element_node[centre, 0][::2], cover.model.shell_ids)
        low, high = faces[rows, :, 0].T
        found &= np.isclose(-low, high, rtol=1e-3, atol=0)
        thickness[found] = np.abs(high - low)[found] * cover.mesh.mm_per_unit
        stress[found] = von_mises(*faces[rows[found], :, 1:4].mean(axis=1).T) * cover.elasticity.stress_mpa
    return thickness, stress


def _evidence(op2: Any, cover: Cover, cases: Sequence[LoadCase], solution: Solution) -> tuple[Item, ...]:
    items = []
    for number, case in enumerate(cases):
        thickness, stress = _mid_plane(op2, cover, number + 1)
        if np.isnan(thickness).any():
            return ()
        error = 100 * np.abs(thickness / cover.net.thickness - 1)
        shell = int(np.argmax(error))
        values = {"t_solved": float(thickness[shell]), "t_net": float(cover.net.thickness[shell])}
        where, ids = f"thickness of {cover.where(shell)}", cover.ids([shell])
        items.append(Item(float(error[shell]), THICKNESS_PERCENT, where, case.name, ids, values))
        own = von_mises(*solution.stress[number].T)
        scatter = np.sqrt(cover.mesh.area @ (own - stress) ** 2 / max(cover.mesh.area @ stress**2, 1e-30))
        where = "the file's stresses against those of its displacements, which must be in the basic system"
        items.append(Item(100 * float(scatter), STRESS_PERCENT, where, case.name))
    return tuple(items)
