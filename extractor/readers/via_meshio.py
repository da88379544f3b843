"""VTU and the other formats of meshio. Thickness, yield stress, groups and ids come from data fields."""

import re
from collections import Counter
from collections.abc import Iterator
from contextlib import nullcontext
from dataclasses import replace
from importlib import import_module
from typing import Any

import numpy as np

from ..model import Floats, Group, InputFile, Ints, Model
from . import assembly, number_columns
from .assembly import Index, Report, Rows
from .library import ending_file, quietly
from .registry import MESHIO_FORMATS
from .sets import FIELDS, field_key, plain_model, split_by_sets
from .source import Source, label
from .vtk_polydata import DATASET, PolyData

_GROUP_FIELDS = ("group", "groupid", "property", "propertyid", "pid", "nastranref", "gmshphysical")
_GROUP_FIELDS += ("cellentityids", "celltags", "meditref", "netgenindex")
_ELEMENT_IDS = ("elementid", "elementids", "eid", "globalelementid", "cellnumber")
_NODE_IDS = ("nodeid", "nodeids", "nid", "globalnodeid")
_VALUE_FIELDS = tuple(key for keys in FIELDS.values() for key in keys)
_KNOWN_FIELDS = (*_VALUE_FIELDS, *_GROUP_FIELDS, *_ELEMENT_IDS, *_NODE_IDS)
_PIXEL = 8  # VTK's number for the cell type
_CORNERS = re.compile(r"(?i)(?:VTK_LAGRANGE_)?(line|curve|triangle|quad)(?:rilateral)?\d*")
_SIDE_FILE = re.compile(rb'Format="HDF"[^>]{0,400}>\s*([^<:]{1,4096}):')
# These readers wait for ever at the end of a file that is cut short. True: it wants bytes.
_ENDLESS = {"ply": True, "off": False, "netgen": False}
_COUNTS = {"line": 2, "curve": 2, "triangle": 3, "quad": 4}


def read(source: Source) -> Model:
    """Read a mesh. Without an id field, elements are numbered from 1 in the order of the file."""
    report = Report(lambda _: str(source.path))
    form = _form(source, report)
    if form == "vtk" and DATASET.search(source.head()):
        polygons = PolyData(source.data, report)
        found = _load(replace(source, data=polygons.grid), form, report)
        polygons.restore(found)
    else:
        found = _load(source, form, report)
    points = np.asarray(found.points, float)
    if points.ndim != 2 or points.shape[1] not in (2, 3):
        raise report.error(0, "no nodes were found in it. Export the whole mesh.")
    fields, point_fields = _cell_fields(found), _scalars(found.point_data, len(points))
    for name in (*found.cell_data, *found.point_data):
        key = field_key(str(name))
        if key not in _KNOWN_FIELDS or key not in fields | point_fields:
            report.skip(f"field {label(str(name).encode())}")
    total = sum(len(block.data) for block in found.cells)
    ids = _ids(fields, _ELEMENT_IDS, total)
    shells, beams = (
        assembly.connect(rows, Index(np.arange(len(points))), report)
        for rows in _elements(found, ids, report)
    )
    nodes = Rows.of(
        _ids(point_fields, _NODE_IDS, len(points)), np.pad(points, ((0, 0), (0, 3 - points.shape[1])))
    )

    tags = _first(fields, _GROUP_FIELDS)
    if "gmshphysical" in fields:
        beams = assembly.only_stiffeners(beams, fields["gmshphysical"][beams["cell"]] != 0, report)
    beams = assembly.without_outlines(shells, beams, report)
    (shells, plates), (beams, bars) = (_grouped(rows, tags, found) for rows in (shells, beams))
    data = {key: values[shells.values].min(1) for key, values in point_fields.items() if key in _VALUE_FIELDS}
    data |= {key: values[shells["cell"]] for key, values in fields.items()}
    return plain_model(
        nodes,
        (shells, beams),
        (plates, bars),
        data,
        report,
        name=source.name,
        format=form.upper(),
        inputs=(source.input, *_side_files(source, form)),
    )


def _form(source: Source, report: Report) -> str:
    if source.data.startswith(b"# vtk DataFile"):
        return "vtk"
    if b"<VTKFile" not in source.head():
        return MESHIO_FORMATS.get(source.suffix, source.suffix[1:])
    if source.data.partition(b"<AppendedData")[0].count(b"<Piece") > 1:  # meshio would keep the last alone
        raise report.error(0, "this VTU file has several pieces. Save it as one (ParaView: Clean to Grid).")
    return "vtu"


def _load(source: Source, form: str, report: Report) -> Any:
    """meshio.read would print and exit on a bad file, so the format's own reader is called."""
    # XDMF keeps its arrays in a file beside it.
    in_place = form == "xdmf" and not source.packed
    suffix = source.suffix if source.suffix in MESHIO_FORMATS else f".{form}"
    with (
        nullcontext(source.path) if in_place else source.real_file(suffix) as path,
        quietly(source, "meshio", "Export it again, best as VTU.") as printed,
    ):
        _teach_pixels()
        read_mesh = import_module(f"meshio.{form}").read
        if form in _ENDLESS:
            with ending_file(path, _ENDLESS[form]) as file:
                found = read_mesh(file)
        else:
            found = read_mesh(str(path))
    if warning := label(" ".join(printed.getvalue().split()).encode(errors="replace"), 300):
        report.notice(
            "skipped-elements", 0, f"meshio may have left part of it out, and says: {warning}", severity="low"
        )
    return found


def _teach_pixels() -> None:
    """meshio has a name for VTK's pixel cell, but lacks its size, and so fails on any file that has one."""
    import_module("meshio._common").num_nodes_per_cell.setdefault("pixel", 4)
    import_module("meshio._mesh").topological_dimension.setdefault("pixel", 2)
    import_module("meshio.vtk._vtk_42").vtk_type_to_numnodes[_PIXEL] = 4


def _side_files(source: Source, form: str) -> list[InputFile]:
    """The checksums of the HDF5 files that an XDMF file names."""
    names = dict.fromkeys(_SIDE_FILE.findall(source.data)) if form == "xdmf" else ()
    return [Source.open(source.path.parent / label(name, 4096)).input for name in names]


def _scalars(data: dict[str, Any], count: int) -> dict[str, Floats]:
    arrays = {field_key(str(name)): np.asarray(values) for name, values in data.items()}
    return {
        key: values.ravel().astype(float)
        for key, values in arrays.items()
        if values.size == count and values.dtype.kind in "iuf"
    }


def _cell_fields(found: Any) -> dict[str, Floats]:
    """The fields that have one number for each cell."""
    joined = {
        name: np.concatenate([np.ravel(part) for part in parts])
        for name, parts in found.cell_data.items()
        if len(parts)
    }
    return _scalars(joined, sum(len(block.data) for block in found.cells))


def _first(fields: dict[str, Floats], keys: tuple[str, ...]) -> Ints | None:
    """The first of some fields that holds whole numbers."""
    usable = (
        fields[key] for key in keys if key in fields and not number_columns.not_whole(fields[key]).any()
    )
    return next((values.astype(np.int64) for values in usable), None)


def _ids(fields: dict[str, Floats], keys: tuple[str, ...], count: int) -> Ints:
    ids = _first(fields, keys)
    return np.arange(1, count + 1) if ids is None else ids


def _elements(found: Any, ids: Ints, report: Report) -> list[Rows]:
    """Shells and beams. The column "cell" counts through all blocks."""
    parts = {count: [assembly.no_elements(count, cell=np.zeros(0, np.int64))] for count in (4, 2)}
    start, others = 0, Counter[str]()
    for block in found.cells:
        cells, start = np.arange(start, start + len(block.data)), start + len(block.data)
        nodes = (
            block.data if isinstance(block.data, np.ndarray) and block.data.ndim == 2 else np.zeros((0, 0))
        )
        shape = _CORNERS.fullmatch(block.type)
        count = _COUNTS[shape[1].lower()] if shape else nodes.shape[1] if block.type == "polygon" else 0
        if block.type == "pixel":
            nodes, count = nodes[:, [0, 1, 3, 2]], 4
        if 2 <= count <= min(nodes.shape[1], 4):
            corners = assembly.four_corners(nodes[:, :count].astype(np.int64))
            parts[corners.shape[1]].append(Rows.of(ids[cells], corners, cell=cells))
        elif block.type != "vertex" and len(cells):
            others[block.type] += len(cells)
    assembly.note_skipped_elements(others, report)
    return [Rows.join(rows) for rows in parts.values()]


def _grouped(rows: Rows, tags: Ints | None, found: Any) -> tuple[Rows, list[Group]]:
    if tags is None:
        labels, bases = np.zeros(len(rows), np.int64), [Group()]
    else:
        used, labels = assembly.distinct(tags[rows["cell"]])
        families = getattr(found, "cell_tags", {})  # MED's groups
        names = [
            [label(str(name).encode()) for name in families.get(tag, ())] or [""] for tag in used.tolist()
        ]
        bases = [
            Group(tag, name[0], aliases=tuple(name[1:]))
            for tag, name in zip(used.tolist(), names, strict=True)
        ]
    labels, groups = split_by_sets(labels, bases, _sets(found, Index(rows["cell"])))
    return rows.with_columns(group=labels), groups


def _sets(found: Any, index: Index) -> Iterator[tuple[Group, Ints]]:
    starts = np.cumsum([0, *(len(block.data) for block in found.cells)])
    for name, parts in found.cell_sets.items():
        cells = [
            start + np.ravel(part) for start, part in zip(starts, parts, strict=False) if part is not None
        ]
        rows = index.rows(np.concatenate([[], *cells]))
        yield Group(name=label(str(name).encode())), rows[rows >= 0]
