"""gmsh .msh files, versions 2 and 4.1, in text or binary.

meshio drops the element ids, and gmsh itself runs a file that is no mesh as a script; so neither reads it.
"""

import re

import numpy as np

from ...model import Ints, Model
from ..assembly import Report, Rows, distinct, note_unknown
from ..includes import Files
from ..limits import MAX_ID_DIGITS
from ..number_blocks import columns, whole
from ..source import HEAD_BYTES, Source, label
from .cells import Cells, is_wanted_field
from .sections import Section, sections

_FORMAT = re.compile(rb"\$MeshFormat\s+(\d(?:\.\d)?)[ \t]+([01])[ \t]+([48])[ \t\r]*\n")
_NAME = re.compile(rb'(\d)\s+(\d{1,15})\s+"?([^"]*)')
_VIEWS = ("ElementData", "NodeData", "ElementNodeData")
_HARMLESS = (
    "Comments",
    "Comment",
    "Entities",
    "Periodic",
    "GhostElements",
    "Parametrizations",
    "InterpolationScheme",
)
_BLOCKS_AT_ONCE = 4096  # bounds the work that is wasted when the type of element changes


def read(source: Source) -> Model:
    """Read a mesh with its physical groups, and thickness and yield stress from its views."""
    files = Files(source)
    files.enter(source)
    report = Report(files.where)
    header = _FORMAT.search(source.data, 0, HEAD_BYTES)
    binary = header is not None and header[2] == b"1"
    text = source.data if binary else source.text()
    header = _FORMAT.search(text, 0, HEAD_BYTES)
    if header is None or header[1] not in (b"2", b"2.0", b"2.1", b"2.2", b"4.1"):
        raise report.error(0, "not a gmsh mesh of version 2.2 or 4.1. Open it in gmsh and save it again.")
    order = "<" if text[header.end() : header.end() + 1] == b"\x01" else ">"
    kinds = {"int": f"{order}i4", "size": f"{order}u{header[3].decode()}", "real": f"{order}f8"}
    old, cells, labels, seen = header[1] < b"3", Cells(report), {}, set()
    for section in sections(text, binary, report):
        section.kinds = {name: np.dtype(kind) for name, kind in kinds.items()} if binary else None
        seen.add(section.name)
        if section.name == "PhysicalNames":
            named = filter(None, (_NAME.match(section.line()) for _ in range(section.count_line())))
            cells.names |= {(int(found[1]), int(found[2])): label(found[3]) for found in named}
        elif section.name in ("Entities", "PartitionedEntities") and not old:
            labels |= _entities(section, cells)
        elif section.name == "Nodes":
            (_old_nodes if old else _nodes)(section, cells)
            section.finish()
        elif section.name == "ParametricNodes":
            _parametric_nodes(section, cells)
            seen.add("Nodes")
        elif section.name == "Elements" and old:
            (_old_binary_elements if binary else _old_elements)(section, cells)
        elif section.name == "Elements":
            _elements(section, cells, labels)
        elif section.name in _VIEWS:
            _view(section, cells)
        elif section.name != "MeshFormat":
            report.skip(f"${section.name}", place=max(section.place - 1, 0))
    unknown = [name for name in report.skipped if name[0] == "$" and name[1:] not in _HARMLESS]
    note_unknown(unknown, "sections", report)
    if not {"Nodes", "Elements"} <= seen:
        raise report.error(
            0, "the file lacks $Nodes or $Elements, so it may be cut short. Save the mesh again."
        )
    return cells.model(source.name, (source.input,), repeats=old)


def _entities(section: Section, cells: Cells) -> dict[tuple[int, int], int]:
    """The label of each entity's physical groups, by dimension and tag."""

    def counted() -> list[int]:
        return section.integers("int", section.integers("size", 1)[0])

    partitioned, labels = section.name != "Entities", {}
    if partitioned:
        section.table(section.integers("size", 2)[1], ("int", 2))
    for dimension, count in enumerate(section.integers("size", 4)):
        for _ in range(count):
            tag, *parent = section.integers("int", 3 if partitioned else 1)
            if partitioned:
                counted()
            section.table(1, ("real", 6 if dimension else 3))
            tags = tuple(counted())
            # The cut between two partitions carries the groups of the face that it crosses.
            labels[dimension, tag] = cells.label(() if parent and parent[0] != dimension else tags)
            if dimension:
                counted()
    return labels


def _nodes(section: Section, cells: Cells) -> None:
    for _ in range(section.integers("size", 4)[0]):
        dimension, _, parametric = section.integers("int", 3)
        count = section.integers("size", 1)[0]
        (ids,) = section.table(count, ("size", 1))
        (points,) = section.table(count, ("real", 3 + (abs(dimension) if parametric else 0)))
        cells.nodes.append(Rows.of(ids[:, 0], points[:, :3], section.places(count)))


def _elements(section: Section, cells: Cells, labels: dict[tuple[int, int], int]) -> None:
    for _ in range(section.integers("size", 4)[0]):
        dimension, entity, kind = section.integers("int", 3)
        count = section.integers("size", 1)[0]
        (table,) = section.table(count, ("size", 1 + cells.node_count(kind, section.place)))
        groups = labels.get((dimension, entity), cells.label(()))
        cells.add(kind, table[:, 0].copy(), table[:, 1:], groups, section.places(count))
    section.finish()


def _old_nodes(section: Section, cells: Cells) -> None:
    count = section.count_line()
    ids, points = section.table(count, ("int", 1), ("real", 3))
    cells.nodes.append(Rows.of(ids[:, 0], points, section.places(count)))


def _parametric_nodes(section: Section, cells: Cells) -> None:
    """After its position, each node has the dimension and tag of its entity, and its place on a curve or face."""
    count = section.count_line()
    if section.kinds:
        for _ in range(count):
            ids, point, entity = section.table(1, ("int", 1), ("real", 3), ("int", 2))
            if entity[0, 0] in (1, 2):
                section.table(1, ("real", int(entity[0, 0])))
            cells.nodes.append(Rows.of(ids[:, 0], point))
        section.finish()
        return
    values, counts = section.rest()
    places, table = section.place + np.flatnonzero(counts), columns(values, counts, 4)
    if len(table) != count:
        raise section.damaged()
    cells.nodes.append(Rows.of(whole(table[:, 0], places, section.report), table[:, 1:], places))


def _labels(physical_tags: Ints, cells: Cells) -> Ints:
    tags, which = distinct(physical_tags)
    return np.array([cells.label((tag,)) for tag in tags.tolist()], np.int64)[which]


def _old_elements(section: Section, cells: Cells) -> None:
    """Each line holds the id, the type, the number of tags, the tags and the nodes."""
    count = section.count_line()
    values, counts = section.rest()
    places, counts = section.place + np.flatnonzero(counts), counts[counts > 0]
    if len(counts) != count or (counts < 4).any():
        raise section.damaged()
    values, ends = whole(values, section.place, section.report), np.cumsum(counts)
    kinds, which = distinct(values[ends - counts + 1])
    for at, kind in enumerate(kinds.tolist()):
        rows = np.flatnonzero(which == at)
        nodes, starts = cells.node_count(kind, int(places[rows[0]])), ends[rows] - counts[rows]
        tags = values[starts + 2]
        for row in rows[(counts[rows] != 3 + tags + nodes) | (tags < 0)][:1]:
            raise section.report.error(
                int(places[row]), f"an element of type {kind} has {nodes} nodes. Correct it."
            )
        corners = values[(ends[rows] - nodes)[:, None] + np.arange(min(nodes, 4))]
        cells.add(
            kind, values[starts], corners, _labels(np.where(tags, values[starts + 3], 0), cells), places[rows]
        )


def _old_binary_elements(section: Section, cells: Cells) -> None:
    """Blocks of a type, a count and a number of tags. gmsh gives every element a block of its own."""
    left = section.count_line()
    while left > 0:
        start = section.start
        kind, count, tags = header = section.integers("int", 3)
        width = 1 + tags + cells.node_count(kind, 0)
        if count <= 0 or tags < 0:
            raise section.damaged()
        if count == 1:
            section.start = start
            table = _equal_blocks(section, header, width, left)
        else:
            (table,) = section.table(count, ("int", width))
        physical = table[:, 1] if tags else np.zeros(len(table), np.int64)
        cells.add(kind, table[:, 0].copy(), table[:, 1 + tags :], _labels(physical, cells), 0)
        left -= len(table)
    section.finish()


def _equal_blocks(section: Section, header: list[int], width: int, most: int) -> Ints:
    """The elements of the next blocks that have the same header, up to a few thousand at a time."""
    start, size = section.start, 4 * (3 + width)
    headers, table = section.table(
        max(min(most, _BLOCKS_AT_ONCE, (section.stop - start) // size), 1), ("int", 3), ("int", width)
    )
    count = int(np.append((headers == header).all(1), False).argmin())
    section.start = start + count * size
    return table[:count]


def _view(section: Section, cells: Cells) -> None:
    """Read a view if it is a thickness or a yield stress."""
    names, _, integers = ([section.line() for _ in range(section.count_line())] for _ in range(3))
    name = label(names[0]).strip('"') if names else ""
    if not (is_wanted_field(name) and len(integers) > 2 and integers[1] == b"1" and integers[2].isdigit()):
        cells.report.skip(f"view {name}")
        return
    count = int(integers[2][:MAX_ID_DIGITS])
    if section.name == "ElementNodeData":
        ids, values = [], []
        for _ in range(count):
            element, nodes = section.integers("int", 2)
            ids.append(element)
            values.append(section.table(1, ("real", nodes))[0].min())
    else:
        ids, values = (column[:, 0] for column in section.table(count, ("int", 1), ("real", 1)))
    cells.add_view(name, ids, values, on_nodes=section.name == "NodeData")
