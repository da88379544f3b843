"""Where a bulkhead's arithmetic is written down. Clauses are given by their number in the URs."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace

from ..steps import Step, Working, number
from .rules import Edition

_SYMBOLS = {
    "sigma": "σ",
    "tau": "τ",
    "beta": "β",
    "psi": "ψ",
    "tan2": "tan²γ",
    "dA": "ΔA",
    "span": "l",
    "TAN": "tan",
    "RADIANS": "rad",
    "ROUND": "round",
}
_WORD = re.compile(rf"\b({'|'.join(_SYMBOLS)})(?![^\W_])")


def _pretty(text: str) -> str:
    return _WORD.sub(lambda found: _SYMBOLS[found[1]], text)


def _in_greek(step: Step) -> Step:
    return (
        replace(step, formula=_pretty(step.formula), numbers=_pretty(step.numbers)) if step.numbers else step
    )


class Unrecorded:
    """Works the equations and keeps nothing: the quick way, for all but the units that are reported."""

    def note(self, symbol: str, value: float, unit: str, clause: str, origin: str) -> float:
        """A value that is measured, given or looked up."""
        return value

    def work(
        self, symbol: str, unit: str, clause: str, equation: Callable[..., float], /, **values: float
    ) -> float:
        """The value of an equation."""
        return equation(**values)

    def pick(
        self, symbol: str, unit: str, clause: str, choose: Callable[..., float], values: Sequence[float]
    ) -> float:
        """The min or the max of earlier values."""
        return choose(values)


class Recorded(Unrecorded):
    """Works the equations and keeps every step."""

    def __init__(self, edition: Edition) -> None:
        self._edition, self._working = edition, Working()

    @property
    def steps(self) -> tuple[Step, ...]:
        """The steps so far."""
        return tuple(map(_in_greek, self._working.steps))

    @property
    def last(self) -> Step:
        """The step that was taken last."""
        return _in_greek(self._working.steps[-1])

    def note(self, symbol: str, value: float, unit: str, clause: str, origin: str) -> float:
        """A value that is measured, given or looked up."""
        return self._working.note(symbol, value, unit, self._edition.clause(clause), origin)

    def work(
        self, symbol: str, unit: str, clause: str, equation: Callable[..., float], /, **values: float
    ) -> float:
        """The value of an equation."""
        return self._working.work(symbol, unit, self._edition.clause(clause), equation, **values)

    def pick(
        self, symbol: str, unit: str, clause: str, choose: Callable[..., float], values: Sequence[float]
    ) -> float:
        """The min or the max of earlier values."""
        formula = "the least" if choose is min else "the greatest"
        numbers = f"{choose.__name__}({', '.join(map(number, values))})"
        value = choose(values)
        self._working.steps.append(Step(symbol, value, unit, self._edition.clause(clause), formula, numbers))
        return value


UNRECORDED = Unrecorded()
