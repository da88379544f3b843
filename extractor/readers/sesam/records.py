"""Sesam's records: a name in 8 columns, then four numbers of 16 columns a line."""

from collections import defaultdict
from dataclasses import dataclass

import numpy as np

from ...model import Floats, Ints
from .. import limits, numbers
from ..mesh import Report, distinct
from ..scan import whole
from ..source import label

_PIECE = 2**20
_BLANK = np.frombuffer(b" " * 8, "<u8")[0]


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

    def reals(self, field: int | Ints) -> Floats:
        """A field of each record, counted from 0; NaN where there is none."""
        at = self.starts + field
        return np.where(
            at < np.append(self.starts[1:], len(self.values)), self.values.take(at, mode="clip"), np.nan
        )

    def integers(self, field: int | Ints) -> Ints:
        """A field of each record; 0 where there is none."""
        return whole(np.nan_to_num(self.reals(field)), self.places, self.report)

    def each(self) -> list[Floats]:
        """Each record's numbers."""
        return np.split(self.values, self.starts[1:]) if len(self) else []


def read_records(text: bytes, wanted: tuple[str, ...], report: Report) -> dict[str, Records]:
    """The wanted records by name. The others are counted."""
    parts: dict[str, list[tuple[Floats, Ints, Ints]]] = defaultdict(list)
    texts: dict[str, list[str]] = defaultdict(list)
    start, place, name = 0, 1, ""
    while start < len(text):
        stop = text.find(b"\n", start + _PIECE) + 1 or len(text)
        if stop - start > _PIECE + limits.MAX_LINE_BYTES:
            raise report.error(place, "a line from here on is over 1 MB long. This is no Sesam file.")
        piece = text[start:stop].replace(b"\r", b"").removesuffix(b"\n") + b"\n" + numbers.PADDING * 2
        stops = np.flatnonzero(np.frombuffer(piece, np.uint8) == ord("\n"))
        starts = np.append(0, stops[:-1] + 1)
        heads = numbers.words(piece, starts, stops - starts).view(np.int64)
        is_first = heads != _BLANK
        found, kinds = distinct(heads[is_first])
        names = [name, *(label(head.tobytes()).upper() for head in found)]
        kinds = np.append(0, kinds + 1)[np.cumsum(is_first)]
        for kind, kind_name in enumerate(names):
            if kind_name not in wanted:
                if kind:
                    report.skip(
                        kind_name if kind_name.isalnum() else "unreadable lines",
                        (is_first & (kinds == kind)).sum(),
                    )
                continue
            lines = np.flatnonzero((kinds == kind) & (stops > starts))
            if kind_name.startswith("TD"):
                for line in lines.tolist():
                    if is_first[line]:
                        texts[kind_name].append("")
                    elif not texts[kind_name][-1]:
                        texts[kind_name][-1] = label(piece[starts[line] : stops[line]].strip())
                lines = lines[is_first[lines]]
            values = _numbers(piece, starts[lines], stops[lines], place + lines, report)
            parts[kind_name].append((values, is_first[lines], place + lines))
        start, place, name = stop, place + len(starts), names[kinds[-1]]
    return {name: _joined(parts.pop(name, []), texts[name], report) for name in wanted}


def _numbers(piece: bytes, starts: Ints, stops: Ints, places: Ints, report: Report) -> Floats:
    at = (starts[:, None] + np.arange(8, 72, 16)).ravel()
    column = numbers.gather(piece, at, np.minimum(np.repeat(stops, 4) - at, 16))
    values, bad = numbers.parse(column)
    if bad.any():
        word = label(column[:, bad.argmax()].tobytes())
        text = f"{word!r} stands where a number belongs. Keep the fields to their 16 columns."
        raise report.error(places[bad.argmax() // 4], text)
    return values


def _joined(parts: list[tuple[Floats, Ints, Ints]], texts: list[str], report: Report) -> Records:
    nothing = (np.full(0, np.nan), np.zeros(0, bool), np.zeros(0, np.int64))
    values, is_first, places = map(np.concatenate, zip(nothing, *parts, strict=True))
    return Records(values, 4 * np.flatnonzero(is_first), places[is_first], texts, report)
