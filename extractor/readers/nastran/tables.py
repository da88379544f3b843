"""Grids and elements, read a column at a time."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from ...model import Floats, Ints
from .. import number_columns
from ..assembly import Report, Rows, four_corners
from .cards import Card
from .lines import Lines

BLANK = -(2**62)  # an integer field that was left blank


@dataclass(frozen=True)
class ShellLayout:
    """The number of corners, and the fields of the first corner thickness, its flag and the offset."""

    corners: int
    thickness: int | None = None
    flag: int = 0
    offset: int = 0


SHELLS = {
    "CQUAD4": ShellLayout(4, 10, 9, 7),
    "CTRIA3": ShellLayout(3, 10, 9, 6),
    "CQUADR": ShellLayout(4, 10, 9, 7),
    "CTRIAR": ShellLayout(3, 10, 9, 6),
    "CQUAD8": ShellLayout(4, 10, 16, 15),
    "CTRIA6": ShellLayout(3, 10, 13, 9),
    "CQUAD": ShellLayout(4),
    "CSHEAR": ShellLayout(4),
}
BARS = ("CBAR", "CBEAM")
RODS = ("CROD", "CTUBE", "CONROD")
ELEMENTS = (*SHELLS, *BARS, *RODS)  # the column "card" holds an index into this
IN_BULK = frozenset(("GRID", *ELEMENTS))


@dataclass(frozen=True)
class Table:
    """Cards of one name. `column` gives one field of them all."""

    name: str
    places: Ints
    column: Callable[[int], number_columns.Characters]
    report: Report

    @classmethod
    def of_lines(cls, name: str, lines: Lines, cards: Ints, report: Report) -> "Table":
        """Plain cards, where they lie in the text."""
        quarter = cache(lambda number: lines.quarter(cards, number))

        def column(index: int) -> number_columns.Characters:
            fields = quarter(index // 4)
            return (
                number_columns.gather(lines.text, *fields[index % 4])
                if fields
                else np.zeros((0, len(cards)), np.uint8)
            )

        return cls(name, lines.card_places(cards), column, report)

    @classmethod
    def of_cards(cls, cards: list[Card]) -> "Table":
        """Cards that were split one at a time."""

        def column(index: int) -> number_columns.Characters:
            return number_columns.column_of([b"".join(card.fields[index : index + 1]) for card in cards])

        return cls(cards[0].name, np.array([card.place for card in cards]), column, cards[0].report)

    def reals(self, index: int, blank: float = np.nan, words: float | None = None) -> Floats:
        """A field's values. `words` stands for any that is no number; without it they are refused."""
        column = self.column(index)
        if not (column != number_columns.SPACE).any():
            return np.broadcast_to(blank, len(self.places))
        values, bad = number_columns.parse(column)
        if words is None:
            self._refuse(bad, index, "a number")
        values[np.isnan(values)] = blank
        values[bad] = words or 0
        return values

    def integers(self, index: int, blank: int | None = None) -> Ints:
        """A field's whole numbers. Without `blank` they must be there."""
        column = self.column(index)
        if blank is not None and not (column != number_columns.SPACE).any():
            return np.broadcast_to(np.int64(blank), len(self.places))
        values, bad = number_columns.parse(column)
        empty = np.isnan(values)
        bad |= number_columns.not_whole(values) & (~empty | (blank is None))
        self._refuse(bad, index, "a whole number")
        values[empty] = blank or 0
        return values.astype(np.int64)

    def _refuse(self, bad: Any, index: int, wanted: str) -> None:
        if bad.any():
            row = bad.argmax()
            fields = [self.column(at)[:, row].tobytes().strip() for at in range(index + 1)]
            raise Card(self.name, fields, int(self.places[row]), self.report).bad_field(index, wanted)


def grids(table: Table) -> Rows:
    """Positions as written, with the system that they are written in."""
    return Rows.of(
        table.integers(0),
        _vectors(table, 2),
        table.places,
        cp=table.integers(1, BLANK),
        cd=table.integers(5, BLANK),
        ps=table.integers(6, BLANK),
    )


def shells(table: Table) -> Rows:
    """`least` is the least corner thickness given, and `partly` whether a corner has none."""
    layout = SHELLS[table.name]
    corners = np.stack([table.integers(2 + corner, 0) for corner in range(layout.corners)], axis=1)
    more: dict[str, Any] = {"least": np.nan, "partly": True, "relative": False, "offset": 0.0}
    if layout.thickness:
        # OptiStruct's TOP and BOTTOM are no offset that is held here.
        more["offset"] = table.reals(layout.offset, 0.0, words=np.inf)
        given = [table.reals(layout.thickness + corner, 0.0) for corner in range(layout.corners)]
        if any(column.any() for column in given):
            sizes = np.where(np.array(given) == 0, np.nan, given)
            more["least"], more["partly"] = np.fmin.reduce(sizes), np.isnan(sizes).any(0)
            more["relative"] = table.integers(layout.flag, 0) == 1
    return _elements(table, four_corners(corners), table.integers(1, BLANK), more)


def beams(table: Table) -> Rows:
    """Bars, beams and rods. A CONROD's "pid" is its material, and "vector" its area and torsion constant."""
    first = 1 if table.name == "CONROD" else 2
    ends = np.stack([table.integers(first, 0), table.integers(first + 1, 0)], axis=1)
    count = len(ends)
    more: dict[str, Any] = {"to_node": False, "frames": 0, "pinned": False}
    more |= {"vector": np.broadcast_to(np.nan, (count, 3)), "offsets": np.broadcast_to(0.0, (count, 6))}
    more["pins"] = np.broadcast_to(np.int64(0), (count, 2))
    if table.name == "CONROD":
        more["vector"] = np.stack([table.reals(4), table.reals(5), more["vector"][:, 2]], axis=1)
    elif table.name in BARS:
        vector = more["vector"] = np.stack([table.reals(4 + axis) for axis in range(3)], axis=1)
        more["to_node"] = (
            ~(table.column(4) == ord(".")).any(0) & np.isnan(vector[:, 1:]).all(1) & (vector[:, 0] > 0)
        )
        more["frames"] = offset_frames(table.column(7))
        pins = [table.integers(8 + end, 0) for end in range(2)]
        if any(column.any() for column in pins):
            more["pins"] = np.stack(pins, axis=1)
            more["pinned"] = more["pins"].any(1)
        offsets = [table.reals(10 + index, 0.0) for index in range(6)]
        if any(column.any() for column in offsets):
            more["offsets"] = np.stack(offsets, axis=1)
    return _elements(table, ends, table.integers(3 if table.name == "CONROD" else 1, BLANK), more)


def offset_frames(column: number_columns.Characters) -> Ints:
    """OFFT as bits: 1 the vector is basic, 2 and 4 an end's offset is in element axes, 8 it is given."""
    if not len(column):
        return np.broadcast_to(np.int64(0), column.shape[1])
    start = (column != number_columns.SPACE).argmax(0)
    vector, a, b = (
        np.take_along_axis(column, np.minimum(start + np.arange(3)[:, None], len(column) - 1), 0) | 32
    )
    return (
        (vector == ord("b"))
        + 2 * np.isin(a, list(b"oe"))
        + 4 * np.isin(b, list(b"oe"))
        + 8 * (vector >= ord("a"))
    )


def _vectors(table: Table, first: int) -> Floats:
    return np.stack([table.reals(first + axis, 0.0) for axis in range(3)], axis=1)


def _elements(table: Table, nodes: Ints, pids: Ints, more: dict[str, Any]) -> Rows:
    card = np.uint8(ELEMENTS.index(table.name))
    return Rows.of(table.integers(0), nodes, table.places, pid=pids, card=card, **more)
