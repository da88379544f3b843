"""The sections of a .msh file, and their numbers in order, whether written as text or in binary."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from ...model import Ints
from ..assembly import Report
from ..includes import count_lines
from ..limits import MAX_ID_DIGITS
from ..number_blocks import scan, whole

_START = re.compile(rb"\$([A-Za-z]{1,40})[ \t\r]*\n")


@dataclass
class Section:
    """`place` is the line of `start`, or 0 in a binary file. `kinds` gives the binary types, if any."""

    name: str
    text: bytes
    start: int
    stop: int
    place: int
    report: Report
    kinds: dict[str, np.dtype] | None = None
    _values: Any = None
    _line_ends: Any = None
    _at: int = 0

    def damaged(self) -> Exception:
        """The refusal of a section that does not hold what it announces."""
        return self.report.error(
            self.place, f"${self.name} does not hold what its counts say. Save the mesh again."
        )

    def line(self) -> bytes:
        """The next line, which is text in a binary file too."""
        end = self.text.find(b"\n", self.start, self.stop) + 1
        if not end:
            raise self.damaged()
        line, self.start = self.text[self.start : end].strip(), end
        self.place += self.place > 0
        return line

    def count_line(self) -> int:
        """The next line, which holds one count."""
        line = self.line()
        if not line.isdigit() or len(line) > MAX_ID_DIGITS:
            raise self.damaged()
        return int(line)

    def rest(self) -> tuple[Any, Ints]:
        """All remaining numbers of a text section, and how many stand on each line."""
        return scan(self.text, self.start, self.stop, self.place, self.report)

    def table(self, rows: int, *columns: tuple[str, int]) -> list[Any]:
        """The next rows. Each column is a kind ("int", "size" or "real") and a width."""
        width = sum(count for _, count in columns)
        if rows < 0 or not 0 < width < 2**20:
            raise self.damaged()
        parts = self._binary(rows, columns, self.kinds) if self.kinds else self._written(rows, columns, width)
        return [
            part.astype(float) if kind == "real" else whole(part, self.place, self.report)
            for part, (kind, _) in zip(parts, columns, strict=True)
        ]

    def integers(self, kind: str, count: int) -> list[int]:
        """The next few whole numbers."""
        return self.table(count, (kind, 1))[0].ravel().tolist()

    def places(self, rows: int) -> Ints | int:
        """The lines of the last rows that were taken, if each has one."""
        if self.kinds:
            return 0
        return self.place + int(np.searchsorted(self._line_ends, self._at)) + np.arange(1 - rows, 1)

    def finish(self) -> None:
        """Refuse numbers that are left over: they may be elements."""
        if (
            self.text[self.start : self.stop].strip()
            if self._values is None
            else self._at < len(self._values)
        ):
            raise self.damaged()

    def _binary(
        self, rows: int, columns: tuple[tuple[str, int], ...], kinds: dict[str, np.dtype]
    ) -> list[Any]:
        record = np.dtype([(f"f{at}", kinds[kind], (count,)) for at, (kind, count) in enumerate(columns)])
        if self.start + rows * record.itemsize > self.stop:
            raise self.damaged()
        found = np.frombuffer(self.text, record, rows, self.start)
        self.start += rows * record.itemsize
        return [found[f"f{at}"] for at in range(len(columns))]

    def _written(self, rows: int, columns: tuple[tuple[str, int], ...], width: int) -> list[Any]:
        if self._values is None:
            self._values, counts = self.rest()
            self._line_ends = np.cumsum(counts)
        if self._at + rows * width > len(self._values):
            raise self.damaged()
        found = self._values[self._at : self._at + rows * width].reshape(rows, width)
        self._at += rows * width
        return np.split(found, np.cumsum([count for _, count in columns[:-1]], dtype=int), axis=1)


def sections(text: bytes, binary: bool, report: Report) -> Iterator[Section]:
    """Each section in turn."""
    at, place = 0, 1
    while found := _START.search(text, at):
        name = found[1].decode()
        place += 0 if binary else count_lines(text, at, found.end())
        stop = text.find(b"$End" + found[1], found.end())
        if stop < 0:
            words = f"${name} has no $End{name}: the file is cut short. Copy or save it again."
            raise report.error(0 if binary else place - 1, words)
        yield Section(name, text, found.end(), stop, 0 if binary else place, report)
        place += 0 if binary else count_lines(text, found.end(), stop)
        at = stop + 4
