"""Legacy VTK files of polygons and lines, which meshio does not read.

Their cells are read here. meshio gets the rest, as a grid with a single point in the place of each cell.
"""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..model import Ints
from .assembly import Report

DATASET = re.compile(rb"(?im)^DATASET[ \t]+POLYDATA")
_CELLS = re.compile(
    rb"(?im)^(VERTICES|LINES|POLYGONS|TRIANGLE_STRIPS)[ \t]+(\d{1,15})[ \t]+(\d{1,15})[ \t\r]*\n"
)
_ARRAY = re.compile(rb"(?i)\s*(?:OFFSETS|CONNECTIVITY)[ \t]+(\w+)[ \t\r]*\n")
_DATA = re.compile(rb"(?im)^(?:CELL|POINT)_DATA[ \t]")
_WORD = re.compile(rb"[A-Za-z]")
_ORDER = (b"VERTICES", b"LINES", b"POLYGONS", b"TRIANGLE_STRIPS")  # as cell data count them
_SHAPES = {1: "vertex", 2: "line", 3: "triangle", 4: "quad"}


@dataclass
class _Cursor:
    text: bytes
    at: int
    binary: bool

    def integers(self, count: int, kind: bytes = b"int") -> Ints:
        if self.binary:
            values = np.frombuffer(self.text, ">i8" if kind.endswith(b"64") else ">i4", count, self.at)
            self.at += values.nbytes
            return values.astype(np.int64)
        word = _WORD.search(self.text, self.at)
        stop = word.start() if word else len(self.text)
        values, self.at = np.array(self.text[self.at : stop].split(), np.int64), stop
        if len(values) != count:
            raise ValueError
        return values

    def array(self, count: int) -> Ints | None:
        """OFFSETS or CONNECTIVITY, if one comes next, as it does from version 5 on."""
        heading = _ARRAY.match(self.text, self.at)
        if heading is None:
            return None
        self.at = heading.end()
        return self.integers(count, heading[1])

    def cells(self, count: int, size: int) -> list[list[int]]:
        if (offsets := self.array(count)) is not None:
            nodes = self.array(size)
            if nodes is None or (count and offsets[-1] != size):
                raise ValueError
            return [cell.tolist() for cell in np.split(nodes, offsets[1:-1])] if count > 1 else []
        values, at, cells = self.integers(size).tolist(), 0, []
        while at < size and values[at] >= 0:
            cells.append(values[at + 1 : at + 1 + values[at]])
            at += 1 + values[at]
        if (at, len(cells)) != (size, count):
            raise ValueError
        return cells


class PolyData:
    """`grid` is the file for meshio to read."""

    def __init__(self, text: bytes, report: Report) -> None:
        lines = text.split(b"\n", 3)
        first = _CELLS.search(text)
        if first is None or len(lines) < 4:
            raise report.error(0, "it holds no polygons and no lines. Export the whole mesh.")
        cursor, found = _Cursor(text, first.start(), lines[2].strip().upper() == b"BINARY"), {}
        while heading := _CELLS.search(text, cursor.at):
            cursor.at = heading.end()
            try:
                found[heading[1].upper()] = cursor.cells(int(heading[2]), int(heading[3]))
            except (ValueError, OverflowError) as error:
                words = f"{heading[1].decode()} does not hold what its counts say. Export it again."
                raise report.error(0, words) from error
        self._cells = [(kind, cell) for kind in _ORDER for cell in found.get(kind, ())]
        points, data = text[len(lines[0]) : first.start()], _DATA.search(text, cursor.at)
        self.grid = b"# vtk DataFile Version 4.2" + DATASET.sub(b"DATASET UNSTRUCTURED_GRID", points, count=1)
        self.grid += _stand_ins(len(self._cells), cursor.binary) + (text[data.start() :] if data else b"")

    def restore(self, mesh: Any) -> None:
        """Give meshio's mesh the true cells. The parts of a strip or a polyline keep its number and data."""
        from meshio import CellBlock

        blocks: dict[int, tuple[list[int], list[list[int]]]] = {}
        for number, (kind, cell) in enumerate(self._cells):
            size = {b"VERTICES": 1, b"LINES": 2, b"TRIANGLE_STRIPS": 3}.get(kind, len(cell)) or 1
            owners, parts = blocks.setdefault(size, ([], []))
            for start in range(len(cell) - size + 1):
                owners.append(number)
                parts.append(cell[start : start + size])
        blocks = {size: block for size, block in blocks.items() if block[0]}
        mesh.cells = [CellBlock(_SHAPES.get(size, "polygon"), parts) for size, (_, parts) in blocks.items()]
        fields = {name: parts[0] for name, parts in mesh.cell_data.items()}
        fields.setdefault("cell number", np.arange(1, len(self._cells) + 1))
        mesh.cell_data = {
            name: [each[owners] for owners, _ in blocks.values()] for name, each in fields.items()
        }


def _stand_ins(count: int, binary: bool) -> bytes:
    def written(*values: int) -> bytes:
        one = np.array(values, ">i4").tobytes() if binary else b"".join(b"%d " % value for value in values)
        return one * count + b"\n"

    return b"CELLS %d %d\n" % (count, 2 * count) + written(1, 0) + b"CELL_TYPES %d\n" % count + written(1)
