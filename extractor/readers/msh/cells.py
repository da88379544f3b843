"""gmsh's elements and physical groups as a model, whether they come from a file or a session."""

from collections import Counter
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike

from ...model import Floats, Group, InputFile, Ints, Model
from .. import assembly
from ..assembly import Index, Report, Rows
from ..sets import FIELDS, field_key, plain_model

# Nodes of each element type, by the number of corners. Corners come first in every type.
_NODES = {
    1: {15: 1},
    2: {1: 2, 8: 3, 26: 4, 27: 5, 28: 6},
    3: {2: 3, 9: 6, 20: 9, 21: 10, 22: 12, 23: 15, 24: 15, 25: 21},
    4: {3: 4, 10: 9, 16: 8, 36: 16, 37: 25, 38: 36, 39: 12, 40: 16, 41: 20},
    0: {
        4: 4,
        5: 8,
        6: 6,
        7: 5,
        11: 10,
        12: 27,
        13: 18,
        14: 14,
        17: 20,
        18: 15,
        19: 13,
        29: 20,
        30: 35,
        31: 56,
        92: 64,
    },
}
_TYPES = {kind: (corners, count) for corners, kinds in _NODES.items() for kind, count in kinds.items()}
_SPREAD = np.array([2**48 + 1, 2**32 + 3, 2**16 + 5, 7], np.uint64)  # makes one key of four nodes
_MOST_GROUPS = 50  # that one element is remembered to be in


def is_wanted_field(name: str) -> bool:
    """Whether a view holds a thickness or a yield stress."""
    return any(field_key(name) in keys for keys in FIELDS.values())


@dataclass
class Cells:
    """`names` is keyed by dimension and physical tag. `data` holds element ids and values, by field."""

    report: Report
    nodes: list[Rows] = field(default_factory=lambda: [assembly.no_nodes()])
    names: dict[tuple[int, int], str] = field(default_factory=dict)
    data: dict[str, list[tuple[Ints, Floats]]] = field(default_factory=dict)
    _at_nodes: dict[str, list[tuple[Ints, Floats]]] = field(default_factory=dict)
    _elements: dict[int, list[Rows]] = field(default_factory=lambda: {1: [], 2: []})
    _tags: dict[tuple[int, ...], int] = field(default_factory=dict)
    _solids: Counter[str] = field(default_factory=Counter)

    def node_count(self, kind: int, place: int) -> int:
        """The nodes of an element type."""
        if kind not in _TYPES:
            raise self.report.error(place, f"element type {kind} is not read. Mesh to first or second order.")
        return _TYPES[kind][1]

    def label(self, physical_tags: tuple[int, ...]) -> int:
        """A number that stands for some physical groups. A sign only turns the elements over."""
        return self._tags.setdefault(
            tuple(sorted({abs(tag) for tag in physical_tags} - {0})), len(self._tags)
        )

    def add(self, kind: int, ids: Ints, nodes: Ints, labels: Ints | int, places: Ints | int) -> None:
        """Take in elements of one type."""
        corners = _TYPES[kind][0]
        if corners == 0 and len(ids):
            self._solids["solid"] += len(ids)
        elif corners > 1:
            rows = Rows.of(
                ids, assembly.four_corners(nodes[:, :corners].astype(np.int64)), places, group=labels
            )
            self._elements[min(corners - 1, 2)].append(rows)

    def add_view(self, name: str, ids: ArrayLike, values: ArrayLike, on_nodes: bool) -> None:
        """Take in a value for each of some elements or nodes."""
        parts = (self._at_nodes if on_nodes else self.data).setdefault(field_key(name), [])
        parts.append((np.asarray(ids, np.int64), np.asarray(values, float)))

    def model(self, name: str, inputs: tuple[InputFile, ...], repeats: bool = False) -> Model:
        """`repeats`: an element is written once for each of its groups, as in version 2."""
        nodes = assembly.in_order(Rows.join(self.nodes), "node", self.report)
        index, found = Index(nodes.ids), []
        for dimension in (2, 1):
            rows = Rows.join([assembly.no_elements(2 * dimension, group=0), *self._elements.pop(dimension)])
            rows = assembly.in_order(self._once(rows) if repeats else rows, "element", self.report)
            found.append(assembly.connect(rows, index, self.report))
        shells, beams = found
        beams = self._stiffeners(shells, beams)
        assembly.note_skipped_elements(self._solids, self.report)
        data = {key: _spread(parts, nodes.ids)[shells.values].min(1) for key, parts in self._at_nodes.items()}
        data |= {key: _spread(parts, shells.ids) for key, parts in self.data.items()}
        groups = self._groups(2), self._groups(1)
        return plain_model(
            nodes, (shells, beams), groups, data, self.report, name=name, format="gmsh", inputs=inputs
        )

    def _stiffeners(self, shells: Rows, beams: Rows) -> Rows:
        """The line elements in physical groups. If none is in one, all count unless they trace the faces."""
        grouped = np.array([bool(tags) for tags in self._tags], bool)[beams["group"]]
        if grouped.any():
            return assembly.only_stiffeners(beams, grouped, self.report)
        beams = assembly.without_outlines(shells, beams, self.report)
        if len(beams):
            text = (
                f"{len(beams)} line elements are in no physical group. They do not trace the edges of the faces, "
                "and are taken as stiffeners. If some are none, put the true stiffeners in a physical group."
            )
            self.report.notice("lines-as-stiffeners", beams.places[0], text, beams.ids, "high")
        return beams

    def _groups(self, dimension: int) -> list[Group]:
        groups = []
        for tags in self._tags:
            first, *others = [Group(tag, self.names.get((dimension, tag), "")) for tag in tags] or [Group()]
            groups.append(Group(first.id, first.name, aliases=tuple(other.label for other in others)))
        return groups

    def _once(self, rows: Rows) -> Rows:
        """Merge the copies of an element into the first, which takes all their groups and data."""
        keys = rows.values.astype(np.uint64) @ _SPREAD[: rows.values.shape[1]]
        order = np.argsort(keys, kind="stable")
        at = np.flatnonzero(keys[order[1:]] == keys[order[:-1]])
        earlier, later = order[at], order[at + 1]
        same = (rows.values[earlier] == rows.values[later]).all(1)
        same &= rows["group"][earlier] != rows["group"][later]
        if not same.any():
            return rows
        labels, tags, first = rows["group"].tolist(), list(self._tags), np.arange(len(rows))
        for before, copy in zip(earlier[same].tolist(), later[same].tolist(), strict=True):
            kept = first[copy] = first[before]
            merged = (tags[labels[kept]] + tags[labels[copy]])[:_MOST_GROUPS]
            labels[kept] = self.label(merged)
            tags += [merged] * (len(self._tags) - len(tags))
        by_id = np.argsort(rows.ids)
        for parts in self.data.values():
            for number, (ids, values) in enumerate(parts):
                found = Index(rows.ids[by_id]).rows(ids)
                parts[number] = np.where(found < 0, ids, rows.ids[first[by_id[found]]]), values
        return rows.with_columns(group=labels).take(first == np.arange(len(rows)))


def _spread(parts: list[tuple[Ints, Floats]], all_ids: Ints) -> Floats:
    """A value for each id. Where several views or steps give one, the least counts."""
    values, index = np.full(len(all_ids) + 1, np.nan), Index(all_ids)  # the last takes other ids
    for ids, given in parts:
        np.fmin.at(values, index.rows(ids), given)
    return values[:-1]
