"""One pass over the bulk data: grids and elements into arrays, the other wanted cards into lists."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, field

import numpy as np

from ..assembly import Report, Rows, in_order
from . import tables
from .cards import Card, assemble
from .deck import Deck
from .lines import Lines
from .names import Names
from .tables import IN_BULK, Table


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
        for stretch in deck.bulk:
            for piece, place in stretch.pieces(self.report):
                self.names.read(piece, place)
                lines = Lines(piece, place)
                plain, odd_lines = lines.cards()
                odd += odd_lines
                for name, cards in plain.items():
                    if name in IN_BULK:
                        self._add_table(Table.of_lines(name, lines, cards, self.report))
                    elif name in self.wanted:
                        self.cards[name] += assemble(lines.card_lines(cards), self.wanted, self.report)
                    else:
                        self.report.skip(name, len(cards), lines.card_places(cards[:1])[0])
        self.add(assemble(odd, self.wanted | IN_BULK, self.report))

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
        read = (
            tables.grids
            if table.name == "GRID"
            else tables.shells
            if table.name in tables.SHELLS
            else tables.beams
        )
        self._parts[table.name].append(read(table))
