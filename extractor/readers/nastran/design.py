"""Design variables, whose starting values replace a property's thickness in an optimisation run."""

import re

import numpy as np

from .bulk import Bulk
from .cards import Card

CARDS = ("DESVAR", "DVPREL1")
_OPTIMISATION = re.compile(rb"(?im)^[ \t]{0,80}(?:SOL[ \t]{1,80}(?:200|DESOPT)\b|DESOBJ\b)")
_THICKNESS = ("T", "4")  # by its name, or by the number of its field
_SAME = 1e-3  # thicknesses that differ by a smaller share are one value, rounded to a field's width


def is_optimisation(control: bytes) -> bool:
    """Whether the run is one in which the solver applies design variables."""
    return _OPTIMISATION.search(control) is not None


class Design:
    """The thicknesses that DVPREL1 cards give. Those that set anything else are counted as skipped."""

    def __init__(self, bulk: Bulk, applies: bool) -> None:
        self._report, self._applies = bulk.report, applies
        self._thickness: dict[tuple[str, int], tuple[float, Card]] = {}
        self._differing: list[tuple[Card, float, float]] = []
        starts = {card.integer(0): card.real(2) for card in bulk.named("DESVAR")}
        for card in bulk.named("DVPREL1"):
            value = _starting_value(card, starts)
            if card.word(1) in ("PSHELL", "PSHEAR") and card.word(3) in _THICKNESS and value > 0:
                self._thickness[card.word(1), card.integer(2)] = value, card
            else:
                self._report.skip(card.name, place=card.place)

    def thickness(self, plate: Card, written: float | None) -> float | None:
        """The thickness that the solver uses for a property."""
        value, card = self._thickness.get((plate.name, plate.integer(0)), (None, plate))
        if value is None or (written and abs(value - written) <= _SAME * written):
            return written
        self._differing.append((card, written or 0.0, value))
        return value if self._applies else written

    def report(self) -> None:
        """Say which of two thicknesses was used."""
        if not self._differing:
            return
        card, written, value = self._differing[0]
        used = (
            "design variable's, as in an optimisation" if self._applies else "property's, as in an analysis"
        )
        thicker = any((new > old) == self._applies for _, old, new in self._differing)
        self._report.notice(
            "design-thickness",
            card.place,
            f"DVPREL1 {card.word(0)} gives {card.word(1)} {card.word(2)} a thickness of {value:g}, but its "
            f"own card has {written:g} ({len(self._differing)} such in all). The {used}, is used. Write the "
            "thickness as built on both cards.",
            severity="high" if thicker else "low",
        )


def _starting_value(card: Card, starts: dict[int, float | None]) -> float:
    """C0 plus each coefficient times its variable; NaN if one is not known."""
    value = card.real(6) or 0.0
    for at in range(8, len(card.fields), 2):
        if card.word(at):
            start = starts.get(card.integer(at))
            if start is None or card.word(at + 1) in ("", "PVAL"):
                return np.nan
            value += start * (card.real(at + 1) or 0.0)
    return value
