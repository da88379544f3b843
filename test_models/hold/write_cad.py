"""Generated plates as a STEP or IGES surface model: one loose face to a plate, and no thickness."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from ...extractor.gmsh_session import gmsh_session
from ...extractor.model import Floats
from .design import Plating
from .edges import opening_edges, outline_edges
from .parts import Plate, Trace

_MM = 1000  # OpenCASCADE writes millimetres
_STIFFENERS = "stiffeners"


def write_cad(path: Path, plates: Sequence[Plate], traces: Sequence[Trace] = (), labels: bool = True) -> Path:
    """STEP or IGES, by the suffix. With `labels`, a face is named for its role and layered by its plating."""
    with gmsh_session() as gmsh:
        occ = gmsh.model.occ
        owners = {tag: plate for plate in plates for tag in _add_plate(occ, plate)}
        for trace in traces:
            occ.addLine(*(occ.addPoint(*np.multiply(end, _MM)) for end in (trace.start, trace.end)))
        occ.synchronize()
        gmsh.write(str(path))
    if labels:
        label = _label_iges if path.suffix.lower() in (".igs", ".iges") else _label_step
        path.write_text(label(path.read_text(), [owners[tag] for tag in sorted(owners)]))
    return path


def plate_tables(plates: Sequence[Plate]) -> list[dict[str, Any]]:
    """The [[model.plate]] tables that give each layer its thickness and steel."""
    return [
        {"layer": _layer(plating), "thickness_mm": plating.thickness_mm, "yield_mpa": plating.yield_mpa}
        for plating in dict.fromkeys(plate.plating for plate in plates)
    ]


def _layer(plating: Plating) -> str:
    """A number, since IGES has no other levels: 13.5 mm of 315 N/mm² is 135315."""
    return f"{round(plating.thickness_mm * 10)}{plating.yield_mpa:.0f}"


def _add_plate(occ: Any, plate: Plate) -> list[int]:
    faces = [(2, _add_face(occ, outline_edges(plate)))]
    if plate.openings:
        faces, _ = occ.cut(
            faces, [(2, _add_face(occ, opening_edges(plate, each))) for each in plate.openings]
        )
    return [tag for _, tag in faces]


def _add_face(occ: Any, edges: list[Floats]) -> int:
    corners = [occ.addPoint(*edge[0] * _MM) for edge in edges]
    curves = []
    for edge, start, end in zip(edges, corners, corners[1:] + corners[:1], strict=True):
        if len(edge) == 2:
            curves.append(occ.addLine(start, end))
        else:
            middle = occ.addPoint(*edge[1] * _MM)
            curves.append(occ.addCircleArc(start, middle, end, center=False))
            occ.remove([(0, middle)])
    return occ.addPlaneSurface([occ.addCurveLoop(curves)])


def _label_step(text: str, plates: list[Plate]) -> str:
    """gmsh writes no names, but it writes the faces in order."""
    faces = re.findall(r"(#\d+) = ADVANCED_FACE\(", text)
    roles = iter(plate.role for plate in plates)
    text = re.sub(r"ADVANCED_FACE\(''", lambda _: f"ADVANCED_FACE('{next(roles)}'", text)
    layers = {_STIFFENERS: re.findall(r"(#\d+) = GEOMETRIC_CURVE_SET\(", text)}
    for face, plate in zip(faces, plates, strict=True):
        layers.setdefault(_layer(plate.plating), []).append(face)
    last = max(map(int, re.findall(r"#(\d+) =", text)))
    added = "".join(
        f"#{number} = PRESENTATION_LAYER_ASSIGNMENT('{name}','',({','.join(items)}));\n"
        for number, (name, items) in enumerate(layers.items(), last + 1)
        if items
    )
    head, end, tail = text.rpartition("ENDSEC;")
    return head + added + end + tail


def _label_iges(text: str, plates: list[Plate]) -> str:
    """The level and the label stand in an entity's two directory lines."""
    lines, owners = text.splitlines(), iter(plates)
    for row in [row for row, line in enumerate(lines) if line[72] == "D"][::2]:
        first, second = lines[row : row + 2]
        if int(first[:8]) == 144:
            plate = next(owners)
            lines[row] = first[:32] + _layer(plate.plating).rjust(8) + first[40:]
            lines[row + 1] = second[:56] + plate.role[:8].rjust(8) + second[64:]
        elif int(first[:8]) == 110 and first[66:68] in ("00", "02"):  # a line that is no face's edge
            lines[row + 1] = second[:56] + "STIFF".rjust(8) + second[64:]
    return "\n".join(lines) + "\n"
