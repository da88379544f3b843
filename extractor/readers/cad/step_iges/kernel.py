"""OpenCASCADE, in a process of its own: it prints whatever it likes, and a damaged file can crash it."""

import os
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

import numpy as np

from .....calc.messages import HoldcheckError
from ....gmsh_session import gmsh_session
from ..geometry import CURVE_CHORD_M, thin

TIME_LIMIT_S = 120  # and a further TIME_PER_MB_S; real files take under a second per MB
TIME_PER_MB_S = 10
_ANGLE_STEP = 0.2  # radians, which the kernel halves: a circle keeps 99.8 % of its area
_MM = 1e-3  # OpenCASCADE converts every file to millimetres
_REFUSED = 3

Tessellation = dict[str, Any]


def tessellate(name: Path, suffix: str, faces: bytes, curves: bytes | None) -> Tessellation:
    """Arrays, in metres, from one file of faces and perhaps another of curves. `name` is for messages.

    Per face: area, loops and count, the number of its rows in `triangles` (n, 3, 3).
    Per curve: length, the number of its rows in `points` (n, 3). `solids` is how many were left out.
    """
    limit = TIME_LIMIT_S + TIME_PER_MB_S * len(faces) / 1e6
    with tempfile.TemporaryDirectory(prefix="holdcheck-") as folder:
        Path(folder, "faces" + suffix).write_bytes(faces)
        if curves is not None:
            Path(folder, "curves" + suffix).write_bytes(curves)
        try:
            status = subprocess.run(
                [sys.executable, "-P", "-m", __name__, suffix],
                cwd=folder,
                env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
                stdin=subprocess.DEVNULL,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                timeout=limit,
                check=False,
            ).returncode
        except subprocess.TimeoutExpired as error:
            raise HoldcheckError(
                f"{name}: OpenCASCADE could not read it in {limit:.0f} s. Export the cargo holds alone."
            ) from error
        if status == _REFUSED and Path(folder, "refusal").exists():
            raise HoldcheckError(Path(folder, "refusal").read_text(encoding="utf-8"))
        if status != 0:
            raise HoldcheckError(f"{name}: OpenCASCADE cannot read its geometry. Export the model again.")
        with np.load(Path(folder, "result.npz")) as arrays:
            return dict(arrays)


def _faces(gmsh: Any, path: str) -> Tessellation:
    model = gmsh.model
    model.occ.importShapes(path, highestDimOnly=False)
    model.occ.synchronize()
    tags = [tag for _, tag in model.getEntities(2) if not len(model.getAdjacencies(2, tag)[0])]
    if tags:
        model.mesh.importStl()
    numbers, coordinates, _ = model.mesh.getNodes()
    nodes = np.zeros((int(max(numbers, default=0)) + 1, 3))
    nodes[numbers] = np.reshape(coordinates, (-1, 3)) * _MM
    corners = [np.asarray(model.mesh.getElementsByType(2, tag)[1], dtype=np.int64) for tag in tags]
    return {
        "solids": len(model.getEntities(3)),
        "area": [abs(model.occ.getMass(2, tag)) * _MM**2 for tag in tags],
        "loops": [len(model.occ.getCurveLoops(tag)[0]) for tag in tags],
        "count": [len(each) // 3 for each in corners],
        "triangles": nodes[np.concatenate([np.zeros(0, dtype=np.int64), *corners])].reshape(-1, 3, 3),
    }


def _curves(gmsh: Any, path: str) -> Tessellation:
    model, lines = gmsh.model, []
    if Path(path).exists():
        gmsh.clear()
        model.occ.importShapes(path, highestDimOnly=False)
        model.occ.synchronize()
        for _, tag in model.getEntities(1):
            if not len(model.getAdjacencies(1, tag)[0]):
                (low,), (high,) = model.getParametrizationBounds(1, tag)
                at = np.linspace(low, high, 2 if model.getType(1, tag) == "Line" else 500)
                lines.append(thin(np.reshape(model.getValue(1, tag, at), (-1, 3)) * _MM))
    return {"length": [len(line) for line in lines], "points": np.concatenate([np.zeros((0, 3)), *lines])}


def _work(suffix: str) -> int:
    """The other process, in the scratch folder."""
    try:
        with gmsh_session(
            Geometry_OCCImportLabels=0,
            Mesh_StlLinearDeflection=CURVE_CHORD_M / _MM,
            Mesh_StlLinearDeflectionRelative=0,
            Mesh_StlAngularDeflection=_ANGLE_STEP,
        ) as gmsh:
            np.savez("result.npz", **_faces(gmsh, "faces" + suffix), **_curves(gmsh, "curves" + suffix))
    except HoldcheckError as error:
        Path("refusal").write_text(str(error), encoding="utf-8")
        return _REFUSED
    return 0


if __name__ == "__main__":
    raise SystemExit(_work(sys.argv[1]))
