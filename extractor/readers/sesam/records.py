"""Sesam's records: a name in 8 columns, then four numbers of 16 columns a line."""

from dataclasses import dataclass, field
from itertools import compress

import numpy as np

from ...model import Floats, Ints, Mask
from .. import number_columns
from ..assembly import UNREADABLE, Index, Report, distinct, note_unreadable
from ..number_blocks import pieces, whole
from ..source import label


@dataclass(frozen=True)
class Records:
    """The records of one name. `values` holds four numbers a line, and `starts` where each record begins."""

    values: Floats
    starts: Ints
    places: Ints
    texts: list[str]  # of records that name something: each one's second line
    report: Report

    def __len__(self) -> int:
        return len(self.starts)

    def reals(self, index: int | Ints) -> Floats:
        """A field of each record, counted from 0; NaN where there is none."""
        at = self.starts + index
        return np.where(
            at < np.append(self.starts[1:], len(self.values)), self.values.take(at, mode="clip"), np.nan
        )

    def integers(self, index: int | Ints) -> Ints:
        """A field of each record; 0 where there is none."""
        return whole(np.nan_to_num(self.reals(index)), self.places, self.report)

    def vectors(self, first: int = 1) -> Floats:
        """Three fields of each record."""
        return np.stack([self.reals(first + axis) for axis in range(3)], axis=1)

    def each(self) -> list[Floats]:
        """Each record's numbers."""
        return np.split(self.values, self.starts[1:]) if len(self) else []


File = dict[str, Records]


def look_up(records: Records, wanted: Ints, values: np.ndarray, missing: float, key: int = 0) -> np.ndarray:
    """For each wanted number, the value of the first record that has it in field `key`."""
    keys, first = np.unique(records.integers(key), return_index=True)
    table = np.concatenate([values[first], np.full((1, *values.shape[1:]), missing, values.dtype)])
    return table[Index(keys).rows(wanted)]


@dataclass
class _Collected:
    """The records of one name, piece by piece: numbers, and for each line its place and if it is a first."""

    parts: list[tuple[Floats, Mask, Ints]] = field(default_factory=list)
    texts: list[str] = field(default_factory=list)

    def note_texts(self, piece: bytes, starts: Ints, stops: Ints, is_first: Mask) -> None:
        for start, stop, first in zip(starts.tolist(), stops.tolist(), is_first.tolist(), strict=True):
            if first:
                self.texts.append("")
            elif not self.texts[-1]:
                self.texts[-1] = label(piece[start:stop].strip())

    def records(self, report: Report) -> Records:
        nothing = (np.zeros(0), np.zeros(0, bool), np.zeros(0, np.int64))
        values, is_first, places = map(np.concatenate, zip(nothing, *self.parts, strict=True))
        # In a results file, a record that starts with a negative number only announces those that follow.
        real = ~(values[::4][is_first] < 0)
        kept = np.append(False, real)[np.cumsum(is_first)]
        values, is_first, places = values.reshape(-1, 4)[kept].ravel(), is_first[kept], places[kept]
        texts = list(compress(self.texts, real))
        return Records(values, 4 * np.flatnonzero(is_first), places[is_first], texts, report)


def read_records(text: bytes, wanted: tuple[str, ...], report: Report) -> File:
    """The wanted records by name. The others are counted."""
    collected = {name: _Collected() for name in wanted}
    name = ""
    for piece, place in pieces(text, 0, len(text), 1, report):
        name = _read_piece(
            piece.replace(b"\r", b"") + number_columns.PADDING * 2, place, name, collected, report
        )
    if UNREADABLE in report.skipped:
        note_unreadable(report.skipped.pop(UNREADABLE), report.first_places[UNREADABLE], report)
    return {name: collected.pop(name).records(report) for name in wanted}


def _read_piece(
    piece: bytes, place: int, going_on: str, collected: dict[str, _Collected], report: Report
) -> str:
    """`going_on` names the record that the piece starts in. Returns the one that it ends in."""
    stops = np.flatnonzero(np.frombuffer(piece, np.uint8) == ord("\n"))
    starts = np.append(0, stops[:-1] + 1)
    heads = number_columns.words(piece, starts, stops - starts)
    is_first = heads != number_columns.BLANK_WORD
    found, which = distinct(heads[is_first].view(np.int64))
    names = [going_on, *(label(head.tobytes()).upper() for head in found)]
    kinds = np.append(0, which + 1)[np.cumsum(is_first)]
    first_lines = np.flatnonzero(is_first)[np.unique(which, return_index=True)[1]].tolist()
    for name, count, line in zip(names[1:], np.bincount(which), first_lines, strict=True):
        if name not in collected:
            report.skip(name if name.isalnum() else UNREADABLE, count, place + line)
    for name in sorted(collected.keys() & names):
        lines = np.flatnonzero(np.array([other == name for other in names])[kinds] & (stops > starts))
        if name.startswith("TD"):
            collected[name].note_texts(piece, starts[lines], stops[lines], is_first[lines])
            lines = lines[is_first[lines]]
        values = _numbers(piece, starts[lines], stops[lines], place + lines, report)
        collected[name].parts.append((values, is_first[lines], place + lines))
    return names[kinds[-1]]


def _numbers(piece: bytes, starts: Ints, stops: Ints, places: Ints, report: Report) -> Floats:
    at = (starts[:, None] + np.arange(8, 72, 16)).ravel()
    column = number_columns.gather(piece, at, np.minimum(np.repeat(stops, 4) - at, 16))
    values, bad = number_columns.parse(column)
    if bad.any():
        word = label(column[:, bad.argmax()].tobytes())
        text = f"{word!r} stands where a number belongs. Keep the fields to their 16 columns."
        raise report.error(places[bad.argmax() // 4], text)
    return values
