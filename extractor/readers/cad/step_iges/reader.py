"""STEP and IGES surface models, in metres. They hold no thickness and no steel."""

from collections import Counter
from typing import NamedTuple

import numpy as np
from scipy.spatial import KDTree

from .....calc.messages import HoldcheckError
from ....model import Floats, Group, Model
from ...source import Source
from ..geometry import CURVE_CHORD_M, Plane, areas, rim_of, steps
from ..parts import MAX_COORDINATE_M, Parts
from . import iges, step
from .kernel import tessellate
from .labels import Face, Labelled
from .marks import marked_faces
from .traces import across_faces

MAX_BYTES = 2**29
_AREA_TOLERANCE = 0.02  # between a curved face and its triangles
_SPECK_M2 = 1e-4
_THICKNESS_RANGE_M = (0.002, 0.1)  # like faces this far apart are the two sides of one solid plate
_PARALLEL = 0.999  # the cosine between the two sides of one plate: within 2.5°
_LIKE_AREA = 0.1  # the share by which their areas may differ, as at bevelled edges
_SMALLEST_PLATE_M2 = 0.25
_SMALLEST_SHIP_M = 0.5  # a model below this was drawn in metres and labelled millimetres
_ASK_FOR_SURFACES = "Export the plates as mid-surfaces or moulded surfaces, one face to a plate."
_EXPORT_AGAIN = "Repair it in the CAD system and export again."


class _Built(NamedTuple):
    """A face as the kernel built it."""

    mark: int
    triangles: Floats
    area: float
    loops: int


def read(source: Source) -> Model:
    """Faces as triangles, each with its names, layers and colour; stiffener curves as beams."""
    if len(source.data) > MAX_BYTES:
        raise HoldcheckError(
            f"{source.path}: over the limit of {MAX_BYTES >> 20} MB for STEP and IGES. "
            "Export the cargo holds alone."
        )
    head = source.text(4096)
    is_step = b"ISO-10303-21" in head[:72] or (head[72:73] != b"S" and source.suffix in (".step", ".stp"))
    file = (step if is_step else iges).labelled(source)
    found = tessellate(source.path, file.suffix, file.marked, file.stiffeners)
    parts = Parts(source)
    for kind, count in Counter(file.unknown).items():
        parts.skipped[kind] = count
        advice = "If it is plating, the result is wrong: export it as trimmed surfaces."
        parts.note("unknown-input", advice, f"{kind} ({count} in all) is not read")
    shapes = np.split(found["triangles"], np.cumsum(found["count"], dtype=np.int64))[:-1]
    real = marked_faces(shapes)
    scale = _scale(parts, [shapes[row] for row, _ in real])
    built = [
        _Built(mark, scale * shapes[row], scale**2 * found["area"][row], found["loops"][row])
        for row, mark in real
    ]
    shapes = [face.triangles for face in built if len(face.triangles)]
    _refuse_solids(parts, int(found["solids"]), shapes)
    last_id = _add_faces(parts, file, built, whole=not found["solids"])
    lines = np.split(scale * found["points"], np.cumsum(found["length"], dtype=np.int64))[:-1]
    traces = _traces(parts, file, lines, shapes)
    for number, line in enumerate(traces, last_id + 1):
        parts.add_trace(Group(number, f"stiffener {number}"), [line])
    return parts.model(file.format)


def _traces(parts: Parts, file: Labelled, lines: list[Floats], shapes: list[Floats]) -> list[Floats]:
    """The free curves that are stiffeners. The rest are reported."""
    taken = lines
    if lines and not file.stiffeners_named:
        chosen = across_faces(lines, shapes)
        taken = [line for line, wanted in zip(lines, chosen, strict=True) if wanted]
        if taken:
            advice = (
                "If some are seams or construction lines, W is too high: put the stiffeners on a layer named "
                '"stiffeners", or give s_mm under [[member]].'
            )
            what = f"{len(taken)} straight free curves on its faces are taken as stiffeners"
            parts.note("cad-stiffeners-assumed", advice, what)
    if unused := max(file.curves, len(lines)) - len(taken):
        parts.skipped["free curve"] = unused
        advice = (
            'Put stiffeners on a layer named "stiffeners". An opening only drawn on a face is not seen: '
            "cut it, or give it under [[opening]]."
        )
        parts.note("cad-curves-unused", advice, f"{unused} free curves are left out")
    return taken


def _scale(parts: Parts, shapes: list[Floats]) -> float:
    """What lengths are multiplied by: 1, unless the file's unit cannot be right."""
    corners = np.concatenate([np.zeros((0, 3, 3)), *shapes]).reshape(-1, 3)
    if not (np.abs(corners) <= MAX_COORDINATE_M).all():
        raise HoldcheckError(
            f"{parts.source.path}: a face lies over {MAX_COORDINATE_M / 1e3:g} km from the origin. "
            "Check the export's unit of length, and leave out unbounded planes."
        )
    if len(corners) and (size := float(np.ptp(corners, axis=0).max())) < _SMALLEST_SHIP_M:
        what = f"in its stated unit the model is {size * 1e3:.3g} mm long, and is taken as {size * 1e3:.3g} m"
        parts.note("cad-units-assumed", "Export it with the right unit of length.", what)
        return 1e3
    return 1.0


def _add_faces(parts: Parts, file: Labelled, built: list[_Built], whole: bool) -> int:
    """Add the faces, and give the highest id used. In a `whole` model none may be missing."""
    spare = max((face.id for face in file.faces), default=0)
    seen, unmarked = set(), 0
    for mark, triangles, area, loops in built:
        face = file.faces[mark - 1] if 0 < mark <= len(file.faces) else None
        if face is None or face.id in seen:  # a second placing of the same part needs an id of its own
            spare += 1
        number = spare if face is None or face.id in seen else face.id
        unmarked += face is None
        face = face or Face(number, (), (), "", 0, False)
        seen.add(face.id)
        if face.hidden:
            parts.skipped["hidden face"] += 1
            parts.note(
                "cad-face-hidden",
                "Show it before the export if it is a plate.",
                f"{_called(face)} is hidden and left out",
            )
        elif not _fills(triangles, area):
            parts.lose("plate", _EXPORT_AGAIN, f"{_called(face)} cannot be divided into triangles", None)
        elif len(triangles):
            # On a curved face, two boundaries and a seam may rightly become one loop.
            if loops < face.loops and _is_flat(triangles):
                parts.lose("opening", _EXPORT_AGAIN, f"an inner boundary of {_called(face)} is broken", None)
            name, *others = face.names or (f"face {face.id}",)
            aliases = tuple(dict.fromkeys([*others, *face.layers]))
            parts.add_plate(Group(number, name, aliases=aliases, colour=face.colour), triangles)
    if unmarked:
        what = f"the names, layers and colours of {unmarked} faces cannot be followed into the assembly"
        parts.note(
            "cad-names-lost", "Choose them by role and position, or export the model as one part.", what
        )
    missing = [face for face in file.faces if face.id not in seen and not face.hidden]
    for face in missing[unmarked:] if whole else ():
        parts.lose("plate", _EXPORT_AGAIN, f"{_called(face)} cannot be built", None)
    return spare


def _fills(triangles: Floats, area: float) -> bool:
    """Whether triangles have their face's area. On a flat face only the chords of its edges may differ."""
    error = abs(areas(triangles).sum() - area)
    if error > _SPECK_M2 and len(triangles) and _is_flat(triangles):
        return error <= CURVE_CHORD_M * steps(rim_of(triangles).swapaxes(0, 1)).sum()
    return error <= _AREA_TOLERANCE * area + _SPECK_M2


def _is_flat(triangles: Floats) -> bool:
    corners = triangles.reshape(-1, 3)
    return Plane.through(corners).holds(corners, within=1e-4)


def _called(face: Face) -> str:
    return f"face {face.id}" + (f" ({face.names[0]})" if face.names else "")


def _refuse_solids(parts: Parts, solids: int, shapes: list[Floats]) -> None:
    """Refuse a model of solids, and fault one with some. Read as faces, each would count as two plates."""
    sizes = np.array([areas(triangles).sum() for triangles in shapes])
    pairs = _twins(shapes, sizes)
    if (solids and not shapes) or sizes[np.unique(pairs)].sum() > sizes.sum() / 2:
        raise HoldcheckError(f"{parts.source.path}: its plates are solids. {_ASK_FOR_SURFACES}")
    if solids:
        parts.lose("solid", _ASK_FOR_SURFACES, f"{solids} solids are left out", None, count=solids)
    for row, _ in pairs:
        x, y, z = shapes[row].mean(axis=(0, 1))
        what = f"two like faces near ({x:.2f}, {y:.2f}, {z:.2f}) m are the sides of a solid plate"
        parts.lose("solid", _ASK_FOR_SURFACES, what, None)


def _twins(shapes: list[Floats], sizes: Floats) -> np.ndarray:
    """Pairs (n, 2) of faces that are alike and a plate's thickness apart, as IGES writes a solid."""
    rows = np.flatnonzero(sizes > _SMALLEST_PLATE_M2)
    centres = np.array([np.average(shapes[row].mean(axis=1), 0, areas(shapes[row])) for row in rows])
    pairs = []
    for a, b in KDTree(centres.reshape(-1, 3)).query_pairs(2 * _THICKNESS_RANGE_M[1]):
        first, second = (Plane.through(shapes[rows[n]].reshape(-1, 3)) for n in (a, b))
        apart = abs((centres[a] - centres[b]) @ first.normal)
        alike = (
            abs(first.normal @ second.normal) > _PARALLEL
            and abs(sizes[rows[a]] / sizes[rows[b]] - 1) < _LIKE_AREA
        )
        if alike and _THICKNESS_RANGE_M[0] < apart < _THICKNESS_RANGE_M[1]:
            pairs.append((rows[a], rows[b]))
    return np.array(sorted(pairs), dtype=np.int64).reshape(-1, 2)
