"""Coordinate systems, chained to any depth, and grid positions in the basic system."""

from dataclasses import dataclass

import numpy as np

from ...model import Floats, Ints
from ..assembly import Index, Rows
from .bulk import Bulk
from .cards import Card
from .tables import BLANK

_IN_LINE = 1e-9  # the sine of the angle below which three points give no axes
_LARGEST = 1e50  # products of larger coordinates would overflow
CARDS = ("CORD1R", "CORD1C", "CORD1S", "CORD2R", "CORD2C", "CORD2S", "GRDSET")


def with_defaults(grids: Rows, bulk: Bulk) -> Rows:
    """Fill the grids' blank fields from GRDSET."""
    cards = bulk.named("GRDSET")
    if any(card.fields != cards[0].fields for card in cards):
        raise cards[-1].error("is the second in the deck, and differs from the first. Keep one.")
    filled = {}
    for name, index in (("cp", 1), ("cd", 5), ("ps", 6)):
        default, blank = cards[0].integer(index, 0) if cards else 0, grids[name] == BLANK
        filled[name] = default if blank.all() else np.where(blank, default, grids[name])
    return grids.with_columns(**filled)


def by_system(ids: Ints) -> list[tuple[int, Ints]]:
    """Each system other than the basic one, with the rows that name it."""
    rows = np.flatnonzero(ids > 0)
    rows = rows[np.argsort(ids[rows], kind="stable")]
    parts = np.split(rows, np.flatnonzero(np.diff(ids[rows])) + 1)
    return [(int(ids[part[0]]), part) for part in parts if len(part)]


@dataclass(frozen=True)
class System:
    """`kind` is R, C or S. The rows of `axes` are its x, y and z in the basic system."""

    kind: str
    origin: Floats
    axes: Floats

    def to_basic(self, points: Floats) -> Floats:
        """Points are (x, y, z), (r, θ, z) or (r, θ, φ), in degrees. A sphere's θ runs down from z."""
        if self.kind != "R":
            radius, around, height = points[:, 0], np.radians(points[:, 1]), points[:, 2]
            if self.kind == "S":
                down, around = around, np.radians(points[:, 2])
                radius, height = radius * np.sin(down), radius * np.cos(down)
            points = np.stack([radius * np.cos(around), radius * np.sin(around), height], axis=1)
        return points @ self.axes + self.origin


class Systems:
    """A deck's systems. Each is worked out when it is first needed."""

    def __init__(self, bulk: Bulk, grids: Rows, index: Index) -> None:
        self._report, self._grids, self._index = bulk.report, grids, index
        self._resolved: dict[int, System] = {}
        self._cards: dict[int, Card] = {}
        for card in bulk.named(*CARDS[:-1]):
            halves = [card.fields[:4], card.fields[4:8]] if card.name[4] == "1" else [card.fields]
            for one in (Card(card.name, fields, card.place, card.report) for fields in halves if any(fields)):
                other = self._cards.setdefault(one.integer(0), one)
                if not one.repeats(other):
                    raise one.conflict(other)

    def positions(self) -> Floats:
        """All grids in the basic system."""
        moved = by_system(self._grids["cp"])
        positions = self._grids.values.copy() if moved else self._grids.values
        for cid, rows in moved:
            self._resolve(cid, self._grids.places[rows[0]], f"GRID {self._grids.ids[rows[0]]}")
            positions[rows] = self._to_basic(cid, positions[rows])
        return positions

    def axes(self, cid: int, points: Floats) -> Floats:
        """(n, 3, 3): the three directions of a system at each point, as rows."""
        self._resolve(cid, 0, "")
        system = self._resolved[cid]
        x, y, z = ((points - system.origin) @ system.axes.T).T
        around, down, zero = np.arctan2(y, x), np.arctan2(np.hypot(x, y), z), np.zeros(len(points))
        out = np.stack([np.cos(around), np.sin(around), zero], axis=1)
        along = np.stack([-out[:, 1], out[:, 0], zero], axis=1)
        up = np.stack([zero, zero, zero + 1], axis=1)
        sin, cos = np.sin(down)[:, None], np.cos(down)[:, None]
        local = {
            "R": np.broadcast_to(np.eye(3), (len(points), 3, 3)),
            "C": np.stack([out, along, up], axis=1),
            "S": np.stack([sin * out + cos * up, cos * out - sin * up, along], axis=1),
        }
        return local[system.kind] @ system.axes

    def _to_basic(self, cid: int, points: Floats) -> Floats:
        return points if cid <= 0 else self._resolved[cid].to_basic(points)

    def _resolve(self, cid: int, place: int, user: str) -> None:
        """Without recursion, as a chain may be long."""
        pending = {cid: (place, user)} if cid not in self._resolved else {}
        while pending:
            cid = next(reversed(pending))
            if cid not in self._cards:
                place, user = pending[cid]
                text = f"{user} uses coordinate system {cid}, which no CORD1 or CORD2 card defines."
                raise self._report.error(place, f"{text} Export the model with its coordinate systems.")
            card = self._cards[cid]
            points = self._points(card)
            needed = next((other for other, _ in points if other > 0 and other not in self._resolved), None)
            if needed in pending:
                raise card.error("is defined in terms of itself. Define it in another system.")
            if needed:
                pending[needed] = (card.place, f"{card.name} {cid}")
            else:
                basic = [self._to_basic(other, point[None])[0] for other, point in points]
                self._resolved[cid] = _system(card, *basic)
                del pending[cid]

    def _points(self, card: Card) -> list[tuple[int, Floats]]:
        """The origin, a point on z and one in the xz plane, each with the system that it is given in."""
        if card.name[4] == "2":
            points = np.array([card.real(index) or 0.0 for index in range(2, 11)]).reshape(3, 3)
            return [(card.integer(1, 0), point) for point in points]
        rows = self._index.rows([card.integer(index) for index in (1, 2, 3)])
        if rows.min() < 0:
            raise card.error(f"uses GRID {card.word(1 + int(rows.argmin()))}, which is not defined. Add it.")
        return [(int(self._grids["cp"][row]), self._grids.values[row]) for row in rows]


def _system(card: Card, origin: Floats, on_z: Floats, in_xz: Floats) -> System:
    z, x = on_z - origin, in_xz - origin
    usable = np.abs([origin, z, x]).max() < _LARGEST
    if not (
        usable
        and np.linalg.norm(np.cross(z, x)) > _IN_LINE * np.linalg.norm(z) * np.linalg.norm(x) + 1 / _LARGEST
    ):
        raise card.error("has three points that give no axes. Correct them, and check its continuation.")
    y = np.cross(z, x)
    y, z = y / np.linalg.norm(y), z / np.linalg.norm(z)
    return System(card.name[-1], origin, np.array([np.cross(y, z), y, z]))
