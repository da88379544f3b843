"""Like things are told once: here they are put in groups."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import count, product
from string import ascii_uppercase
from typing import TypeVar

from ...calc.hold.critical import CriticalPanel
from ...calc.hold.evaluation import HoldResult
from ...calc.hold.shear import EQUAL_STRENGTH
from .wording import name_ends

Item = TypeVar("Item")


def grouped(items: Sequence[Item], alike: Callable[[Item, Item], bool]) -> list[list[Item]]:
    """Each item with the first earlier one that it is like."""
    groups: list[list[Item]] = []
    for item in items:
        if group := next((group for group in groups if alike(group[0], item)), None):
            group.append(item)
        else:
            groups.append([item])
    return groups


@dataclass(frozen=True)
class LikePanels:
    """Critical panels with the same figures. They share a row and a mark; the first has the best rank."""

    mark: str
    panels: tuple[CriticalPanel, ...]

    @property
    def first(self) -> CriticalPanel:
        return self.panels[0]

    @property
    def ends(self) -> str:
        """The member ends in which they lie."""
        return name_ends((panel.name, panel.end) for panel in self.panels)


def like_panels(hold: HoldResult) -> list[LikePanels]:
    """The hold's critical panels, marked A, B, C and so on from the greatest loss down."""
    marks = ("".join(letters) for length in count(1) for letters in product(ascii_uppercase, repeat=length))
    return [LikePanels(next(marks), tuple(group)) for group in grouped(hold.critical_panels, _panels_alike)]


def _panels_alike(one: CriticalPanel, other: CriticalPanel) -> bool:
    near = EQUAL_STRENGTH * one.strength_kN
    return (
        (one.symbol, one.cause) == (other.symbol, other.cause)
        and math.isclose(one.strength_kN, other.strength_kN, abs_tol=near)
        and math.isclose(one.lost_kN, other.lost_kN, abs_tol=near)
        # An end floor counts half, which shows here even where it loses nothing.
        and all(
            math.isclose(gain, other.gain_t_per_mm[cargo], rel_tol=0.05, abs_tol=0.5)
            for cargo, gain in one.gain_t_per_mm.items()
        )
    )
