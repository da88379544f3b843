"""The room that text takes, in points, worked out without drawing it."""

import math
from functools import cache

import numpy as np

from ...calc.messages import listed  # noqa: F401  (it was released under this module too)
from ...extractor.model import Floats
from .fonts import BASE_FAMILY, families_for, glyph
from .style import FONT_PT

SMALL_PT = FONT_PT - 1
LINE_PITCH = 1.25


@cache
def _advance(character: str, bold: bool) -> float:
    """In ems."""
    return glyph(families_for(character).get(character, BASE_FAMILY), character, bold)[1]


def text_size(text: str, size: float = SMALL_PT, bold: bool = False) -> tuple[float, float]:
    """Width and height."""
    lines = text.split("\n")
    width = max(sum(_advance(character, bold) for character in line) for line in lines)
    return size * width, size * LINE_PITCH * len(lines)


def shortened(text: str, width: float, size: float = SMALL_PT, bold: bool = False) -> str:
    """As much of a line as fits a width."""
    used = size * np.cumsum([_advance(character, bold) for character in text])
    return text if not text or used[-1] <= width else text[: np.searchsorted(used, width - size)] + "…"


def wrapped(text: str, width: float, size: float = SMALL_PT, bold: bool = False, at: str = " ") -> list[str]:
    """A paragraph as lines that fit a width, broken at a separator."""
    lines: list[str] = []
    for word in text.split(at):
        if lines and text_size(f"{lines[-1]}{at}{word}", size, bold)[0] <= width:
            lines[-1] += at + word
        else:
            lines.append(shortened(word, width, size, bold))
    return lines


def spread(wanted: Floats, pitch: float) -> Floats:
    """The positions nearest to those wanted that keep their order and lie at least `pitch` apart."""
    order, steps = np.argsort(wanted, kind="stable"), pitch * np.arange(len(wanted))
    pools: list[list[float]] = []
    for value in wanted[order] - steps:
        pools.append([value])
        while len(pools) > 1 and np.mean(pools[-2]) > np.mean(pools[-1]):
            pools[-2:] = [pools[-2] + pools[-1]]
    placed = np.empty(len(wanted))
    placed[order] = steps + [np.mean(pool) for pool in pools for _ in pool]
    return placed


def figures(value: float) -> str:
    """A whole number with its thousands set apart."""
    return f"{round(value):,}".replace(",", "\u202f").replace("-", "−")


def allowed(mass_t: float) -> str:
    """A mass that must not be exceeded, or a margin to it: rounded down, as in the tables."""
    return figures(math.floor(mass_t))
