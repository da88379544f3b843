"""Springs, bushes, gaps, RBAR and RBE3, in the basic system and the file's units."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ....calc.arrays import Floats, Mask
from ....calc.fe.connections import GROUND, Average, Springs
from ....calc.fe.mesh import rigid_arm, unit
from ..assembly import Index, Rows
from .bulk import Bulk
from .cards import Card
from .systems import Systems

SPRINGS = ("CELAS1", "CELAS2", "CBUSH", "CGAP")
CARDS = (*SPRINGS, "PELAS", "PBUSH", "PGAP", "RBAR", "RBAR1", "RBE3")
COINCIDENT = 1e-4  # in the file's units, as in Nastran: nearer grids give an element no axis
OPEN_GAP = 1e-3  # of the closed stiffness: less, when open, is only there to help a solver
RigidLink = tuple[int, str, tuple[int, ...]]


class NotHeld(Exception):
    """A card says something that the neutral model cannot hold. The text goes after the card's name."""


class _Spring(NamedTuple):
    id: int
    nodes: tuple[int, int]
    directions: Floats
    stiffness: float
    compression_only: bool = False


def marked(code: str) -> Mask:
    """(6,) from a list of components, such as 123."""
    return np.array([digit in code for digit in "123456"])


@dataclass
class Connections:
    """`flag` takes the name of what is not held, and the ids of the cards concerned."""

    bulk: Bulk
    nodes: Rows
    index: Index
    systems: Systems
    flag: Callable[[str, list[int]], None]

    def springs(self) -> Springs:
        """One row for each stiffness that is not zero."""
        self._properties = {(c.name, c.integer(0)): c for c in self.bulk.named("PBUSH", "PGAP")}
        self._rates = {
            card.integer(at): card.real(at + 1) or 0.0
            for card in self.bulk.named("PELAS")
            for at in (0, 4)
            if card.word(at)
        }
        readers = {"CELAS1": self._scalar, "CELAS2": self._scalar, "CBUSH": self._bush, "CGAP": self._gap}
        found: list[_Spring] = []
        for card in self.bulk.named(*SPRINGS):
            try:
                found += [spring for spring in readers[card.name](card) if spring.stiffness]
            except NotHeld as cause:
                self.flag(f"{card.name} {cause}", [card.integer(0)])
        self._note_friction()
        return Springs(*map(np.array, zip(*found, strict=True))) if found else Springs()

    def bars(self) -> Iterator[RigidLink]:
        """Each RBAR of which one end is independent in all its freedoms."""
        for card in self.bulk.named("RBAR", "RBAR1"):
            ends = self.index.rows([card.integer(1), card.integer(2)]).tolist()
            own, dofs = [marked(card.word(at)).all() for at in (3, 4)], card.word(6)
            if card.name == "RBAR1":
                own, dofs = [True, False], card.word(3)
            elif own[1]:
                ends, dofs = ends[::-1], card.word(5)
            dofs = dofs.strip("0") or "123456"
            if any(own) and min(ends) >= 0 and self.in_basic(marked(dofs), ends[1:]):
                yield ends[0], dofs, (ends[1],)
            else:
                self.flag(card.name, [card.integer(0)])

    def averages(self) -> Iterator[Average]:
        """Each RBE3 that averages the three translations of its grids, as is usual."""
        for card in self.bulk.named("RBE3"):
            words = [card.word(at) for at in range(len(card.fields))]
            given = [at for at in range(4, (*words, "ALPHA").index("ALPHA")) if words[at]]
            ids, weights, weight, is_plain = [], [], 0.0, "UM" not in words
            while given and is_plain:
                at = given.pop(0)
                if words[at].isdigit():
                    ids.append(card.integer(at))
                    weights.append(weight)
                else:
                    weight = card.real(at) or 0.0
                    is_plain = bool(given) and sorted(words[given.pop(0)]) == list("123")
            rows, dofs = self.index.rows([card.integer(2), *ids]), marked(card.word(3))
            is_plain &= min(weights, default=0) > 0 and rows.min() >= 0
            if is_plain and self.in_basic(dofs, rows[:1].tolist()):
                yield Average(int(rows[0]), dofs, rows[1:], np.array(weights))
            else:
                self.flag("RBE3", [card.integer(0)])

    def in_basic(self, dofs: Mask, rows: list[int]) -> bool:
        """Whether some freedoms of some grids mean the same in the basic system as in the grids' own."""
        whole = all(part.all() or not part.any() for part in dofs.reshape(2, 3))
        return whole or not self.nodes["cd"][rows].any()

    def _scalar(self, card: Card) -> Iterator[_Spring]:
        if card.name == "CELAS2":
            rate = card.real(1) or 0.0
        elif (rate := self._rates.get(card.integer(1, card.integer(0)))) is None:
            raise NotHeld("without its PELAS")
        directions, ends = np.zeros((2, 2, 3)), self._ends(card, 2, 4)
        for end, (node, component) in enumerate(
            zip(ends, (card.integer(3, 0), card.integer(5, 0)), strict=True)
        ):
            if node == GROUND:
                continue
            if not 1 <= component <= 6:
                raise NotHeld("on a scalar point")
            turning, axis = divmod(component - 1, 3)
            directions[end, turning] = self._axes(int(self.nodes["cd"][node]), node)[axis]
        yield _Spring(card.integer(0), ends, directions.reshape(2, 6), rate)

    def _bush(self, card: Card) -> Iterator[_Spring]:
        """Six springs at one point, on rigid arms from both grids."""
        values, ends = self._property(card, "PBUSH"), self._ends(card, 2, 3)
        at = next((at for at in range(1, len(values.fields), 8) if values.word(at) == "K"), None)
        rates = [0.0] * 6 if at is None else [values.real(at + step) or 0.0 for step in range(1, 7)]
        points, axes = self._points(ends), self._element_axes(card, ends)
        if not axes[1].any() and any(rates[1:3] + rates[4:]):
            raise NotHeld("without orientation")
        if (system := card.integer(9, -1)) >= 0:
            offset = np.array([card.real(at) or 0.0 for at in (10, 11, 12)]) @ self._axes(system, ends[0])
        else:
            share = card.real(8)
            offset = (0.5 if share is None else share) * (points[1] - points[0])
        directions = np.kron(np.eye(2), axes) @ rigid_arm(points[0] + offset - points)
        return (_Spring(card.integer(0), ends, directions[:, k], rate) for k, rate in enumerate(rates))

    def _gap(self, card: Card) -> Iterator[_Spring]:
        """It closes as its first grid moves along the element's x axis."""
        values, ends = self._property(card, "PGAP"), self._ends(card, 2, 3)
        opening, preload, closed, opened = (values.real(at) or 0.0 for at in (1, 2, 3, 4))
        if opening or preload:
            raise NotHeld("with an initial opening or a preload")
        directions = np.tile(np.append(self._element_axes(card, ends)[0], np.zeros(3)), (2, 1))
        always = opened if opened > OPEN_GAP * closed else 0.0
        yield _Spring(card.integer(0), ends, directions, closed - always, compression_only=True)
        yield _Spring(card.integer(0), ends, directions, always)

    def _note_friction(self) -> None:
        for card in self.bulk.named("PGAP"):
            if any(card.real(at) for at in (5, 6, 7)):
                text = (
                    f"PGAP {card.word(0)} has friction, which the built-in solver leaves out: its gaps slide."
                )
                self.bulk.report.notice("gap-friction", card.place, text)
                return

    def _property(self, card: Card, name: str) -> Card:
        if (found := self._properties.get((name, card.integer(1, card.integer(0))))) is None:
            raise NotHeld(f"without its {name}")
        return found

    def _ends(self, card: Card, *fields: int) -> tuple[int, int]:
        ids = np.array([card.integer(at, 0) for at in fields])
        rows = self.index.rows(ids)
        if not ids.any() or (rows[ids != 0] < 0).any():
            raise NotHeld("on a point that is no grid")
        first, second = np.where(ids == 0, GROUND, rows).tolist()
        return first, second

    def _points(self, ends: tuple[int, int]) -> Floats:
        """The ground is where the other end is."""
        return self.nodes.values[[max(ends) if end == GROUND else end for end in ends]]

    def _axes(self, system: int, node: int) -> Floats:
        return self.systems.axes(system, self.nodes.values[[node]])[0] if system > 0 else np.eye(3)

    def _element_axes(self, card: Card, ends: tuple[int, int]) -> Floats:
        """Of a CBUSH or CGAP, as rows. With no orientation given, y and z are zero."""
        if (system := card.integer(7, -1)) >= 0:
            return self._axes(system, ends[0])
        first, second = self._points(ends)
        if np.linalg.norm(second - first) < COINCIDENT:
            raise NotHeld("with neither a length nor a coordinate system")
        if card.word(4).isdigit() and not card.word(5) + card.word(6) and card.integer(4):
            vector = self._points(self._ends(card, 4, 4))[0] - first
        else:
            given = np.array([card.real(at) or 0.0 for at in (4, 5, 6)])
            vector = given @ self._axes(int(self.nodes["cd"][ends[0]]), ends[0])
        along = unit(second - first)
        across = unit(np.cross(along, vector))
        return np.array([along, np.cross(across, along), across])
