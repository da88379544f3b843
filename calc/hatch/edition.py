"""The two editions of the hatch cover rule, and the kinds of ship that they tell apart."""

from dataclasses import dataclass
from typing import Literal

from ..messages import HoldcheckError

Rule = Literal["S21A", "S21"]
# "container" stands for container, car and paper carriers and passenger ships; "bulk" for Type-2.
ShipKind = Literal["container", "other", "bulk"]
LoadKind = Literal["weather", "dynamic", "static"]

TITLES: dict[Rule, str] = {
    "S21A": "IACS UR S21A Rev.1, as in RS Rules Part III 7.10.6",
    "S21": "IACS UR S21 Rev.6",
}


@dataclass(frozen=True)
class Edition:
    """An edition applied to a kind of ship."""

    rule: Rule
    ship: ShipKind = "other"

    def __post_init__(self) -> None:
        if self.rule not in TITLES:
            raise HoldcheckError(f'The rule is "S21A" or "S21", not {self.rule!r}.')
        if self.rule == "S21A" and self.ship == "bulk":
            raise HoldcheckError(
                "UR S21A does not cover bulk carriers, ore carriers or combination carriers. "
                'Set rule = "S21" under [ship]: UR S21 Rev.6 covers them as Type-2 ships.'
            )

    @property
    def title(self) -> str:
        return TITLES[self.rule]

    @property
    def ship_type(self) -> Literal[1, 2]:
        """Type-1 or Type-2 of UR S21 Rev.6."""
        return 2 if self.ship == "bulk" else 1


def within(name: str, value: float, low: float, high: float) -> float:
    """The value, if the rule is defined for it."""
    if not low <= value <= high:
        raise HoldcheckError(f"{name} is {value:g}, but the rule is defined from {low:g} to {high:g}.")
    return value


def clamp(value: float, low: float, high: float) -> float:
    return min(max(value, low), high)
