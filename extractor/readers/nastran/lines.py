"""Where the cards and fields of a piece of bulk data lie, found for all its lines at once."""

import codecs
import re
from collections.abc import Iterator
from functools import cached_property

import numpy as np

from ...model import Ints, Mask
from .. import number_columns
from ..number_columns import BLANK_WORD

NAME = re.compile(rb"[A-Z][A-Z0-9_]{0,7}")
_MARKER_COLUMN = 72
_FIRST_LETTER = np.uint64(255)


class Lines:
    """The lines that hold data, without their comments, and the cards that they form.

    A card is odd if its lines do not simply follow each other in one of the three formats.
    """

    def __init__(self, piece: bytes, place: int) -> None:
        if codecs.BOM_UTF8[:1] in piece:  # files that were joined keep their marks
            piece = piece.replace(codecs.BOM_UTF8, b"")
        if b"\t" in piece:
            piece = piece.expandtabs(8)
        self.text = piece + b"\n" + number_columns.PADDING
        self._bytes = np.frombuffer(self.text, np.uint8)
        starts, stops = self._bounds(piece)
        heads = number_columns.words(self.text, starts, stops - starts)
        kept = stops > starts
        for line in self._maybe_blank(starts, stops, heads):
            kept[line] = not self.text[starts[line] : stops[line]].isspace()
        lines = np.flatnonzero(kept)
        self.starts, self.stops, self.places, heads = starts[lines], stops[lines], place + lines, heads[lines]
        self._odd = np.zeros(len(lines), bool)
        if b"=" in piece:
            self._odd |= self._first(np.flatnonzero(self._bytes == ord("=")), self.starts) < self.stops
        self._heads = self._find_commas(heads) if b"," in piece else self._no_commas(heads)
        self._large = _holds(self._heads, ord("*"))
        letters = self._heads & _FIRST_LETTER
        self._continues = (letters == ord("+")) | (letters == ord("*")) | (self._heads == BLANK_WORD)
        self._check_markers()

    def cards(self) -> tuple[dict[str, Ints], list[tuple[int, bytes]]]:
        """The numbers of the plain cards by name, and the place and text of the odd cards' lines."""
        heads, kinds = _kinds(self._heads[self._first_lines])
        names = [head.tobytes().strip().rstrip(b"*").rstrip().upper() for head in heads]
        odd = np.array([not NAME.fullmatch(name) for name in names], bool)[kinds]
        card_of_line = np.cumsum(self._is_first) - 1
        odd[card_of_line[self._odd]] = True
        odd[:-1] |= odd[1:].copy()  # an odd card may copy or continue the one before it
        plain: dict[str, list[Ints]] = {}
        rows = np.flatnonzero(~odd)
        rows = rows[np.argsort(kinds[rows], kind="stable")]
        for part in np.split(rows, np.flatnonzero(np.diff(kinds[rows])) + 1) if len(rows) else ():
            plain.setdefault(names[kinds[part[0]]].decode(), []).append(part)
        by_name = {name: np.sort(np.concatenate(parts), kind="stable") for name, parts in plain.items()}
        return by_name, list(self._texts(np.flatnonzero(odd[card_of_line])))

    def card_places(self, cards: Ints) -> Ints:
        """Where cards start."""
        return self.places[self._first_lines[cards]]

    def card_lines(self, cards: Ints) -> Iterator[tuple[int, bytes]]:
        """Place and text of all lines of some cards."""
        wanted = np.zeros(len(self._first_lines), bool)
        wanted[cards] = True
        return self._texts(np.flatnonzero(wanted[np.cumsum(self._is_first) - 1]))

    def quarter(self, cards: Ints, number: int) -> list[tuple[Ints, Ints]] | None:
        """Starts and lengths of four fields of each card, from field 4 * number; None if no card has them."""
        first, last, line_of, second_half = self._quarters
        at = first[cards] + number
        there = at < last[cards]
        if not there.any():
            return None
        lines, skip = line_of.take(at, mode="clip"), second_half.take(at, mode="clip") * 4
        stops, free, large = self.stops[lines] * there, self._free[lines], self._large[lines]
        edges = np.empty((5, len(cards)), np.int64)
        if not free.all():
            width = 8 + 8 * large
            edges[0] = self.starts[lines] + 8 + skip * 8
            for column in range(4):
                np.add(edges[column], width, out=edges[column + 1])
        if free.any():
            commas = self._commas.take(self._comma_index[lines] + skip + np.arange(5)[:, None], mode="clip")
            np.copyto(edges, commas, where=free)
        np.minimum(edges, stops, out=edges)
        starts = edges[:4] + free
        return list(zip(starts, edges[1:] - starts, strict=True))

    @cached_property
    def _is_first(self) -> Mask:
        first = ~self._continues
        first[:1] = True
        return first

    @cached_property
    def _first_lines(self) -> Ints:
        return np.flatnonzero(self._is_first)

    @cached_property
    def _quarters(self) -> tuple[Ints, Ints, Ints, Ints]:
        """A large-field line holds one run of four fields, and any other line two."""
        counts = 2 - self._large
        line_of = np.repeat(np.arange(len(counts)), counts)
        first = (np.cumsum(counts) - counts)[self._first_lines]
        return first, np.append(first[1:], len(line_of)), line_of, 1 - np.diff(line_of, prepend=-1)

    def _bounds(self, piece: bytes) -> tuple[Ints, Ints]:
        stops = np.flatnonzero(self._bytes == ord("\n"))
        starts = np.append(0, stops[:-1] + 1)
        if b"\r" in piece:
            stops -= self._bytes[stops - 1] == ord("\r")
        if b"$" in piece:
            stops = np.minimum(stops, self._first(np.flatnonzero(self._bytes == ord("$")), starts))
        for mark in (b"#", b"//"):  # OptiStruct's comments
            if mark[:1] in piece:
                is_comment = np.logical_and.reduce(
                    [self._bytes[starts + i] == mark[i] for i in range(len(mark))]
                )
                stops = np.where(is_comment, starts, stops)
        return starts, stops

    def _maybe_blank(self, starts: Ints, stops: Ints, heads: Ints) -> list[int]:
        lines = np.flatnonzero((heads == BLANK_WORD) & (stops > starts))
        for column in range(8, _MARKER_COLUMN, 8):
            at = np.minimum(starts[lines] + column, stops[lines])
            lines = lines[number_columns.words(self.text, at, stops[lines] - at) == BLANK_WORD]
        return lines.tolist()

    def _first(self, positions: Ints, starts: Ints) -> Ints:
        """The first of the positions at or after each start."""
        return np.append(positions, len(self.text))[np.searchsorted(positions, starts)]

    def _no_commas(self, heads: Ints) -> Ints:
        self._free = np.zeros(len(heads), bool)
        self._commas = self._comma_index = np.zeros(len(heads), np.int64)
        return heads

    def _find_commas(self, heads: Ints) -> Ints:
        self._commas = np.append(np.flatnonzero(self._bytes == ord(",")), len(self.text))
        self._comma_index = np.searchsorted(self._commas, self.starts)
        reach = np.minimum(self._commas[self._comma_index], self.stops) - self.starts
        self._free = reach < np.minimum(self.stops - self.starts, _MARKER_COLUMN)
        self._odd |= self._free & (reach > 8)
        wide = self._commas[:-1][np.diff(self._commas) > number_columns.WIDEST]
        self._odd |= self._free & (self._first(wide, self.starts) + number_columns.WIDEST < self.stops)
        return number_columns.words(self.text, self.starts, reach)

    def _check_markers(self) -> None:
        """Mark lines that run past their last field, or whose markers do not pair with their neighbours'."""
        at = self.starts + _MARKER_COLUMN
        if self._free.any():
            last = self._comma_index + np.where(self._large, 4, 8)
            at = np.where(self._free, self._commas.take(last, mode="clip") + 1, at)
            self._odd |= self._free & (self._commas.take(last + 1, mode="clip") < self.stops)
        at = np.minimum(at, self.stops)
        tails = number_columns.words(self.text, at, self.stops - at)
        letters = tails & _FIRST_LETTER
        self._odd |= self._free & (tails != BLANK_WORD) & (letters != ord("+")) & (letters != ord("*"))
        following = np.append(np.where(self._continues, self._heads, BLANK_WORD)[1:], BLANK_WORD)
        unpaired = (tails ^ following[: len(tails)]) > _FIRST_LETTER
        if unpaired.any():
            marks = tails.view(np.uint8)
            is_sequence_number = ((marks - np.uint8(ord("0")) > 9) & (marks != number_columns.SPACE)).view(
                np.uint64
            ) == 0
            self._odd |= unpaired & ~(is_sequence_number & ((following ^ BLANK_WORD) <= _FIRST_LETTER))
        self._odd[:1] |= self._continues[:1]
        # After a lone large-field line, a small-field one starts a new row of eight.
        if self._large.any():
            place_in_row = np.cumsum(self._large)
            place_in_row -= np.maximum.accumulate(np.where(self._continues, 0, place_in_row - self._large))
            self._odd |= self._continues & ~self._large & (place_in_row % 2 == 1)

    def _texts(self, lines: Ints) -> Iterator[tuple[int, bytes]]:
        columns = (self.places[lines].tolist(), self.starts[lines].tolist(), self.stops[lines].tolist())
        return ((place, self.text[start:stop]) for place, start, stop in zip(*columns, strict=True))


def _holds(words: Ints, letter: int) -> Mask:
    return (words.view(np.uint8) == letter).view(np.uint64) != 0


def _kinds(heads: Ints) -> tuple[Ints, Ints]:
    """The distinct heads, and which of them each is."""
    changes = np.ones(len(heads), bool)
    changes[1:] = heads[1:] != heads[:-1]
    found, kinds = np.unique(heads[changes], return_inverse=True)
    return found, kinds[np.cumsum(changes) - 1]
