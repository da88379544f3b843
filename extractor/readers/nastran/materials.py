"""Materials, with their names and yield stresses."""

from ...model import Material
from .bulk import Bulk
from .cards import Card

_KINDS = ("MAT1", "MAT2", "MAT3", "MAT8", "MAT9", "MAT11", "MAT12", "MATORT", "MATHE", "MATHP")
CARDS = (*_KINDS, "MATS1", "TABLES1")
_MOST_MISSING = 10  # materials that get a warning each


class Materials:
    """The deck's materials, and a blank one for each that is used but not defined."""

    def __init__(self, bulk: Bulk) -> None:
        self._bulk = bulk
        self.found: list[Material] = []
        self._indices: dict[int, int] = {}
        self._cards = _by_id(bulk.named(*_KINDS))
        self._curves, plastic = _by_id(bulk.named("TABLES1")), _by_id(bulk.named("MATS1"))
        for mid, card in self._cards.items():
            self._indices[mid] = len(self.found)
            stress = self._yield_stress(plastic[mid]) if mid in plastic else None
            self.found.append(Material(mid, bulk.names.of(card), *_elastic(card), yield_stress=stress))

    def kind(self, mid: int) -> str:
        """The name of a material's card. One that is missing is taken for steel."""
        return self._cards[mid].name if mid in self._cards else "MAT1"

    def index(self, mid: int, place: int) -> int | None:
        """Where a material is in `found`. `place` is that of the card which uses it."""
        if mid <= 0:
            return None
        if mid not in self._indices:
            self._indices[mid] = len(self.found)
            self.found.append(Material(mid))
            if len(self.found) <= len(self._cards) + _MOST_MISSING:
                text = f"material {mid} is not defined. Include its card, or set it under [model.yield_mpa]."
                self._bulk.report.notice("missing-material", place, text, severity="low")
        return self._indices[mid]

    def _yield_stress(self, card: Card) -> float | None:
        """LIMIT1, or else the curve's first stress above zero, which is where it leaves the elastic line."""
        if card.integer(4, 1) > 2:  # Mohr-Coulomb and Drucker-Prager hold a cohesion there
            return None
        if card.real(6) or card.word(2) == "NLELAST":
            return card.real(6)
        table = self._curves.get(card.integer(1, 0))
        if table is None:
            return None
        for at in range(9, len(table.fields), 2):
            if not {table.word(at - 1), table.word(at)} & {"ENDT", "SKIP"} and (table.real(at) or 0) > 0:
                return table.real(at)
        return None


def _by_id(cards: list[Card]) -> dict[int, Card]:
    """A card may be repeated exactly, but an id with two meanings is refused."""
    found: dict[int, Card] = {}
    for card in cards:
        other = found.setdefault(card.integer(0), card)
        if other is not card and not card.repeats(other):
            raise card.conflict(other)
    return found


def _elastic(card: Card) -> tuple[float | None, float | None, float | None]:
    """Young's modulus, Poisson's ratio and density. One blank follows from E = 2 (1 + ν) G; two are zero."""
    if card.name != "MAT1":
        return None, None, None
    young, shear, poisson, density = (card.real(index) for index in (1, 2, 3, 4))
    if not (young or shear) or poisson == -1:
        return None, poisson, density
    if poisson is None:
        poisson = young / (2 * shear) - 1 if young and shear else 0.0
    elif shear and not young:
        young = 2 * (1 + poisson) * shear
    return young or None, poisson, density
