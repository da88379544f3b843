"""Formulas that explain themselves.

An equation is written once, as a plain function of floats. Calling it with `Term`s records the
arithmetic, which gives the formula in symbols, with numbers put in, and as a spreadsheet cell.
"""

import inspect
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from functools import cache

_SUM, _PRODUCT, _POWER, _ATOM = range(4)
_SYMBOLS = {
    "sigma_F": "σ_F",
    "tau_a": "τ_a",
    "eta": "η",
    "rho": "ρ",
    "rho_c": "ρ_c",
    "A_DB_h": "A_DB,h",
    "A_DB_e": "A_DB,e",
}


def _operator(sign: str, rank: int, name: str, flipped: bool = False) -> Callable[[float, float], "Term"]:
    def apply(this: float, other: float) -> "Term":
        left, right = (other, this) if flipped else (this, other)
        value = getattr(float, name)(float(left), float(right))
        return Term(value, _text(left, rank + (sign == "^")) + sign + _text(right, rank + 1), rank)

    return apply


class Term(float):
    """A number that remembers, in spreadsheet syntax, how it was worked out."""

    text: str
    rank: int

    def __new__(cls, value: float, text: str, rank: int = _ATOM) -> "Term":
        term = super().__new__(cls, value)
        term.text, term.rank = text, rank
        return term

    __add__ = _operator(" + ", _SUM, "__add__")
    __radd__ = _operator(" + ", _SUM, "__add__", flipped=True)
    __sub__ = _operator(" - ", _SUM, "__sub__")
    __rsub__ = _operator(" - ", _SUM, "__sub__", flipped=True)
    __mul__ = _operator(" * ", _PRODUCT, "__mul__")
    __rmul__ = _operator(" * ", _PRODUCT, "__mul__", flipped=True)
    __truediv__ = _operator(" / ", _PRODUCT, "__truediv__")
    __rtruediv__ = _operator(" / ", _PRODUCT, "__truediv__", flipped=True)
    __pow__ = _operator("^", _POWER, "__pow__")  # pyright: ignore[reportAssignmentType]


def _text(value: float, least_rank: int = _SUM) -> str:
    if not isinstance(value, Term):
        return f"{value:g}"
    return value.text if value.rank >= least_rank else f"({value.text})"


def _call(name: str, result: float, values: tuple[float, ...]) -> float:
    if any(isinstance(value, Term) for value in values):
        return Term(result, f"{name}({', '.join(map(_text, values))})")
    return result


def least(*values: float) -> float:
    """min(), kept in the formula."""
    return _call("MIN", min(values), values)


def greatest(*values: float) -> float:
    """max(), kept in the formula."""
    return _call("MAX", max(values), values)


def over_root_3(value: float) -> float:
    """value / √3, kept in the formula."""
    return value / (Term(math.sqrt(3), "SQRT(3)") if isinstance(value, Term) else math.sqrt(3))


@dataclass(frozen=True)
class Step:
    """One intermediate value. A measured or given value has a description in place of numbers."""

    symbol: str
    value: float
    unit: str
    clause: str
    formula: str = ""
    numbers: str = ""


@cache
def template(equation: Callable[..., float]) -> str:
    """The equation in spreadsheet syntax, with {argument} where each argument's cell goes."""
    names = inspect.signature(equation).parameters
    return _text(equation(**{name: Term(2.0 + i, f"{{{name}}}") for i, name in enumerate(names)}))


def number(value: float) -> str:
    """Six significant digits, without an exponent in the range that the rule meets."""
    return f"{value:.0f}" if abs(value) >= 1e5 else f"{value:.6g}"


def _readable(text: str) -> str:
    for plain, pretty in (("SQRT(3)", "√3"), ("MIN", "min"), ("MAX", "max"), (" * ", " × "), (" - ", " − ")):
        text = text.replace(plain, pretty)
    return text


class Working:
    """The steps of one part of a calculation, in order."""

    def __init__(self) -> None:
        self.steps: list[Step] = []

    def note(self, symbol: str, value: float, unit: str, clause: str, origin: str) -> float:
        """Record a value that is measured, given or looked up."""
        self.steps.append(Step(symbol, value, unit, clause, origin))
        return value

    def work(
        self, symbol: str, unit: str, clause: str, equation: Callable[..., float], /, **values: float
    ) -> float:
        """Evaluate an equation and record it."""
        text = _readable(template(equation))
        formula = text.format(**{name: _SYMBOLS.get(name, name) for name in values})
        shown = {
            name: number(value) if value >= 0 else f"({number(value)})" for name, value in values.items()
        }
        value = equation(**values)
        self.steps.append(Step(symbol, value, unit, clause, formula, text.format(**shown)))
        return value

    def total(
        self, symbol: str, unit: str, clause: str, formula: str, products: Iterable[tuple[float, ...]]
    ) -> float:
        """Record a sum of products. Equal terms are shown once, with their count."""
        counts: dict[str, int] = {}
        value = 0.0
        for factors in products:
            value += math.prod(factors)
            text = " × ".join(map(number, factors))
            counts[text] = counts.get(text, 0) + 1
        numbers = " + ".join(text if count == 1 else f"{count} × {text}" for text, count in counts.items())
        self.steps.append(Step(symbol, value, unit, clause, formula, numbers or "0"))
        return value
