"""All the numbers in a block of text that is parted by spaces or by commas."""

from collections.abc import Iterator

import numpy as np

from ..model import Floats, Ints
from . import limits, number_columns
from .assembly import Report
from .includes import count_lines
from .source import label

_PIECE = 2**19


def scan(
    text: bytes, start: int, stop: int, place: int, report: Report, commas: bool = False
) -> tuple[Floats, Ints]:
    """The numbers, and how many stand on each line. A blank before a comma is NaN."""
    values, counts = [np.zeros(0)], [np.zeros(0, np.int32)]
    for piece, first in pieces(text, start, stop, place, report):
        found, per_line = _piece(piece, first, report, commas)
        values.append(found)
        counts.append(per_line.astype(np.int32))
    return np.concatenate(values), np.concatenate(counts)


def pieces(text: bytes, start: int, stop: int, place: int, report: Report) -> Iterator[tuple[bytes, int]]:
    """Runs of whole lines that fit the processor's cache, each with its place. All end in a line feed."""
    while start < stop:
        end = text.find(b"\n", min(start + _PIECE, stop - 1), stop) + 1 or stop
        if end - start > _PIECE + limits.MAX_LINE_BYTES:
            raise report.error(place, "a line from here on is over 1 MB long. Export the model again.")
        yield text[start:end] if text[end - 1] == ord("\n") else text[start:end] + b"\n", place
        start, place = end, place + count_lines(text, start, end)


def _piece(piece: bytes, place: int, report: Report, commas: bool) -> tuple[Floats, Ints]:
    text = piece.replace(b"\r", b" ").replace(b"\t", b" ") + number_columns.PADDING
    letters = np.frombuffer(text, np.uint8)
    is_end = letters == ord("\n")
    if commas:
        stops = np.flatnonzero(is_end | (letters == ord(",")))
        starts = np.append(0, stops[:-1] + 1)
        starts += (
            letters[starts] == number_columns.SPACE
        )  # the usual one space, so that most fields fit 8 letters
    else:
        edges = np.flatnonzero(np.diff(is_end | (letters == number_columns.SPACE), prepend=True))
        starts, stops = edges[::2], edges[1::2]
    values, bad = number_columns.parse(number_columns.gather(text, starts, stops - starts))
    for field in np.flatnonzero(bad):
        word = text[starts[field] : stops[field]].strip()
        value = number_columns.number(word.upper())
        if word and value is None:
            line = place + text.count(b"\n", 0, starts[field])
            raise report.error(line, f"{label(word, 30)!r} stands where a number belongs. Correct it.")
        values[field] = np.nan if value is None else value
    if commas:
        kept = ~(np.isnan(values) & is_end[stops])
        values, stops = values[kept], stops[kept]
    return values, np.diff(np.searchsorted(stops, np.flatnonzero(is_end), "right"), prepend=0)


def columns(values: Floats, counts: Ints, width: int) -> Floats:
    """The first numbers of each line that has any, filled up with NaN."""
    counts = counts[counts > 0]
    if len(counts) and counts.min() == counts.max() >= width:
        return values.reshape(len(counts), -1)[:, :width]
    at = (np.cumsum(counts) - counts)[:, None] + np.arange(width)
    return np.where(np.arange(width) < counts[:, None], values.take(at, mode="clip"), np.nan)


def whole(values: Floats, places: Ints | int, report: Report) -> Ints:
    """Values as ids. There is one place for each row, or one for all."""
    bad = number_columns.not_whole(values) if values.dtype.kind == "f" else values >= limits.MAX_ID
    if bad.any():
        first = tuple(np.argwhere(bad)[0])
        found = "nothing" if np.isnan(values[first]) else f"{values[first]:g}"
        place = places if isinstance(places, int) else int(places[first[0]])
        raise report.error(place, f"{found} stands where a whole number belongs. Correct it.")
    return values.astype(np.int64)
