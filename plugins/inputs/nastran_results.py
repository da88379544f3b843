"""The user's own Nastran results, in the place of the built-in solution.

Callers work stresses from the displacements, so that they do not depend on the axes in which a solver prints
them. The file's own stresses then serve to prove that it was this mesh that was solved.
"""

import contextlib
import hashlib
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ...calc.arrays import Floats, Ints, Mask
from ...calc.fe.mesh import Mesh
from ...calc.fe.shells import flatten
from ...calc.messages import HoldcheckError, listed
from ...extractor.fe.building import Frame
from ...extractor.model import InputFile

MAX_BYTES = 4 * 2**30
THICKNESS_SHARE = 0.01  # by which a solved plate may differ from the mesh's: less than any corrosion addition
STRESS_SHARE = 0.1  # as a root mean square; elements of different makes differ by a few per cent
_AT_THE_FACES = 1e-3  # two fibres are the faces if their distances from the mid-plane agree as well as this
_STATICS = 1  # Nastran's code of the analysis
_SHELL_TABLES = tuple(
    f"{name}_stress" for name in ("cquad4", "ctria3", "cquadr", "ctriar", "cquad8", "ctria6")
)


@dataclass(frozen=True)
class NastranResults:
    """One row for each subcase, on the mesh's axes, in N and mm.

    displacements and reactions (cases, n, 6); reactions are None unless every subcase has them.
    thickness and von_mises (cases, m), of the mid-plane, are NaN unless the file gives both faces of a shell.
    """

    source: InputFile
    displacements: Floats
    reactions: Floats | None
    thickness: Floats
    von_mises: Floats

    def stress_scatter(self, mesh: Mesh, stresses: Floats) -> Floats:
        """By case: how far stresses (cases, m, 3) lie from those that the file has, as a share of these."""
        known = np.isfinite(self.von_mises)
        area, theirs = flatten(mesh.nodes, mesh.shells).area * known, np.nan_to_num(self.von_mises)
        errors = (area * (_von_mises(stresses) - theirs) ** 2).sum(axis=1)
        return np.sqrt(errors / np.maximum((area * theirs**2).sum(axis=1), np.finfo(float).tiny))


def read_op2(path: Path, mesh: Mesh, frame: Frame, cases: Sequence[str], deck_name: str) -> NastranResults:
    """Subcase n is the n-th of the named cases. Vectors must be in the basic system."""
    cure = f"Solve {deck_name}, which --deck-only writes, and pass its .op2 file."
    source, op2 = _open(path)
    moves, reactions, force = [], [], frame.newtons_per_unit
    for number, name in enumerate(cases, 1):
        if (table := _static(op2.displacements, number)) is None:
            raise HoldcheckError(f"{path}: has no static displacements of subcase {number} ({name}). {cure}")
        vectors, found = _by_node(mesh, frame, table, frame.mm_per_unit, 1.0)
        if (lost := mesh.element_nodes() & ~found).any():
            raise HoldcheckError(
                f"{path}: subcase {number} has no displacements of nodes {listed(mesh.node_ids[lost])}. "
                f"Ask for DISPLACEMENT = ALL. {cure}"
            )
        moves.append(vectors)
        if (table := _static(op2.spc_forces, number)) is not None:
            reactions.append(_by_node(mesh, frame, table, force, force * frame.mm_per_unit)[0])
    planes = np.array([_mid_plane(op2, mesh, frame, number + 1) for number in range(len(cases))])
    held = np.array(reactions) if len(reactions) == len(cases) else None
    return NastranResults(source, np.array(moves), held, planes[:, 0], planes[:, 1])


def _open(path: Path) -> tuple[InputFile, Any]:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise HoldcheckError(f"{path}: larger than {MAX_BYTES >> 30} GB. Ask for fewer results.")
        with path.open("rb") as file:
            source = InputFile(path.name, hashlib.file_digest(file, "sha256").hexdigest())
    except OSError as error:
        raise HoldcheckError(f"{path}: cannot be read ({error.strerror}). Check the name.") from error
    try:
        from pyNastran.op2.op2 import OP2
    except ImportError as error:
        raise HoldcheckError(
            f"{path}: OP2 files are read by the package pyNastran, which is not installed. It needs Python "
            "3.11 or 3.12: install holdcheck there."
        ) from error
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
    return next((t for t in tables.values() if t.isubcase == subcase and t.analysis_code == _STATICS), None)


def _rows(ids: Ints, wanted: Ints) -> tuple[Ints, Mask]:
    order = np.argsort(ids)
    rows = order[np.minimum(np.searchsorted(ids[order], wanted), len(ids) - 1)]
    return rows, ids[rows] == wanted


def _by_node(mesh: Mesh, frame: Frame, table: Any, linear: float, turning: float) -> tuple[Floats, Mask]:
    """(n, 6) on the mesh's axes, and which nodes have finite values. The others get zero."""
    rows, found = _rows(table.node_gridtype[:, 0], mesh.node_ids)
    values = table.data[0, rows].astype(float)
    found &= np.isfinite(values).all(axis=1)
    pairs = np.where(found[:, None], values, 0).reshape(-1, 2, 3) @ frame.axes.T
    return (pairs * [[linear], [turning]]).reshape(-1, 6), found


def _mid_plane(op2: Any, mesh: Mesh, frame: Frame, subcase: int) -> tuple[Floats, Floats]:
    thickness, stress = np.full((2, len(mesh.shells)), np.nan)
    for name in _SHELL_TABLES:
        if (table := _static(getattr(op2.op2_results.stress, name), subcase)) is None:
            continue
        centre = table.element_node[:, 1] == 0
        faces = table.data[0, centre].astype(float).reshape(-1, 2, table.data.shape[2])
        rows, found = _rows(table.element_node[centre, 0][::2], mesh.shells.ids)
        low, high = faces[rows, :, 0].T
        found &= np.isclose(-low, high, rtol=_AT_THE_FACES, atol=0)
        thickness[found] = np.abs(high - low)[found] * frame.mm_per_unit
        stress[found] = _von_mises(faces[rows[found], :, 1:4].mean(axis=1)) * frame.mpa_per_unit
    return thickness, stress


def _von_mises(stresses: Floats) -> Floats:
    x, y, shear = np.moveaxis(stresses, -1, 0)
    return np.sqrt(x * x + y * y - x * y + 3 * shear * shear)
