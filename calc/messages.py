"""The two ways the program speaks up: a refusal, and a notice that travels with the result."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field
from typing import Literal

# "high": the result may be too favourable. "low": it may be too cautious. "note": neither.
Severity = Literal["high", "low", "note"]


class HoldcheckError(ValueError):
    """Input that cannot be assessed. The message names the place, the cause and the cure."""


@dataclass(frozen=True)
class Notice:
    """A warning or an assumption. Codes are stable; docs/warnings.md gives each one's cure.

    `effect_t` is what W would gain or lose with each cargo, where that can be worked out, in the hold that
    `hold` names. `settle` has the lines of the ship file that put an end to the doubt.
    """

    code: str
    message: str
    element_ids: tuple[int, ...] = ()
    position_m: tuple[float, float, float] | None = None
    severity: Severity = "note"
    effect_t: Mapping[str, float] | None = field(default=None, hash=False)
    hold: str | None = None
    settle: str = ""


def listed(items: Iterable[object], most: int = 8) -> str:
    """The first few items with commas between, and a count of the rest."""
    found = list(items)
    shown = ", ".join(map(str, found[:most]))
    return f"{shown} and {len(found) - most} more" if len(found) > most else shown
