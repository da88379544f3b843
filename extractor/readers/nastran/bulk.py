"""One pass over the bulk data: grids and elements into arrays, the other wanted cards into lists."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

import numpy as np

from ....calc.threads import in_threads
from ...model import Ints
from ..assembly import Report, Rows, in_order
from . import tables
from .cards import Card, assemble
from .deck import Deck
from .lines import Lines
from .names import Names
from .tables import IN_BULK, Table


@dataclass(frozen=True)
class _Piece:
    """A piece of a deck: its grids and elements, the numbers of its other plain cards, and its odd lines."""

    lines: Lines
    tables: dict[str, Rows]
    others: dict[str, Ints]
    odd: list[tuple[int, bytes]]


@dataclass
class Bulk:
    """What a deck holds."""

    report: Report
    wanted: frozenset[str]
    names: Names = field(default_factory=Names)
    cards: dict[str, list[Card]] = field(default_factory=lambda: defaultdict(list))
    _parts: dict[str, list[Rows]] = field(default_factory=lambda: defaultdict(list))

    def read(self, deck: Deck) -> None:
        """Take in a deck. Odd lines wait until the end, as a continuation may stand anywhere."""
        odd = []
        for piece in in_threads(self._parsed, self._texts(deck)):
            odd += piece.odd
            for name, rows in piece.tables.items():
                self._parts[name].append(rows)
            for name, cards in piece.others.items():
                if name in self.wanted:
                    self.cards[name] += assemble(piece.lines.card_lines(cards), self.wanted, self.report)
                else:
                    self.report.skip(name, len(cards), piece.lines.card_places(cards[:1])[0])
        self.add(assemble(odd, self.wanted | IN_BULK, self.report))

    def _texts(self, deck: Deck) -> Iterator[tuple[bytes, int]]:
        for stretch in deck.bulk:
            for text, place in stretch.pieces(self.report):
                self.names.read(text, place)
                yield text, place

    def _parsed(self, text: tuple[bytes, int]) -> _Piece:
        lines = Lines(*text)
        plain, odd = lines.cards()
        found = {
            name: _rows(Table.of_lines(name, lines, cards, self.report))
            for name, cards in plain.items()
            if name in IN_BULK
        }
        return _Piece(lines, found, {name: plain[name] for name in plain if name not in IN_BULK}, odd)

    def add(self, cards: Iterable[Card]) -> None:
        """Take in cards that are already split."""
        for card in cards:
            self.cards[card.name].append(card)
        for name in sorted(IN_BULK & self.cards.keys()):
            self._add_table(Table.of_cards(self.cards.pop(name)))

    def named(self, *names: str) -> list[Card]:
        """The cards of some names, in the order of the files."""
        return sorted((card for name in names for card in self.cards[name]), key=lambda card: card.place)

    def take_grids(self) -> Rows:
        """The grids as they are written. Their parts are let go, to keep memory low."""
        return self._take("GRID")

    def take_shells(self) -> Rows:
        """The shells in order of id."""
        return in_order(self._take(*tables.SHELLS), "shell", self.report)

    def take_beams(self) -> Rows:
        """The bars, beams and rods in order of id. Cards of different names may share an id."""
        rows = Rows.join(
            [in_order(self._take(name), name, self.report) for name in tables.BARS + tables.RODS]
        )
        return rows if (np.diff(rows.ids) >= 0).all() else rows.take(np.argsort(rows.ids, kind="stable"))

    def _take(self, *names: str) -> Rows:
        parts = [part for name in names for part in self._parts.pop(name, ())]
        if parts:
            return Rows.join(parts)
        self._add_table(
            Table(names[0], np.zeros(0, np.int64), lambda _: np.zeros((0, 0), np.uint8), self.report)
        )
        return self._parts.pop(names[0])[0]

    def _add_table(self, table: Table) -> None:
        self._parts[table.name].append(_rows(table))


def _rows(table: Table) -> Rows:
    if table.name == "GRID":
        return tables.grids(table)
    return tables.shells(table) if table.name in tables.SHELLS else tables.beams(table)
