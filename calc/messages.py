"""The two ways the program speaks up: a refusal, and a notice that travels with the result."""

from dataclasses import dataclass


class HoldcheckError(ValueError):
    """Input that cannot be assessed. The message names the place, the cause and the cure."""


@dataclass(frozen=True)
class Notice:
    """A warning or an assumption. Codes are stable; docs/warnings.md gives each one's cure."""

    code: str
    message: str
    element_ids: tuple[int, ...] = ()
    position_m: tuple[float, float, float] | None = None
