"""Columns of numbers out of text, many at a time.

A column is a (width, n) array of characters, padded with spaces. Nearly all the work is done on single
bytes, which numpy handles dozens at a time. No library reads Fortran's `1.5-3` and `1.D2` in bulk.
"""

import math
import re

import numpy as np
from numpy.typing import NDArray

from ..model import Floats, Ints, Mask
from . import limits

Characters = NDArray[np.uint8]
WIDEST = 64  # characters of one field
PADDING = b" " * (WIDEST + 8)  # what `gather` needs after the end of the text
SPACE = 32
_REAL = re.compile(rb"([-+]?(?:\d+\.?\d*|\.\d+))(?:[ED]([-+]?\d+)|([-+]\d+))?")
BLANK_WORD = np.uint64(0x2020202020202020)
_KEPT = np.array([2 ** (8 * count) - 1 for count in range(9)], dtype=np.uint64)
_POWERS = np.array([float(f"1e{power}") for power in range(309)])


def words(text: bytes, starts: Ints, lengths: Ints) -> NDArray[np.uint64]:
    """The 8 characters at each start as one number, with spaces past each length."""
    found = np.ndarray(len(text) - 7, "<u8", text, strides=(1,))[starts]
    if len(lengths) and lengths.min() < 8:
        found = ((found ^ BLANK_WORD) & _KEPT.take(lengths, mode="clip")) ^ BLANK_WORD
    return found


def gather(text: bytes, starts: Ints, lengths: Ints) -> Characters:
    """The column of the fields at `starts`. One that is over WIDEST is no number."""
    width = min(int(lengths.max(initial=0)), WIDEST)
    column = np.empty((-(-width // 8) * 8, len(starts)), np.uint8)
    for at in range(0, width, 8):
        column[at : at + 8] = words(text, starts + at, lengths - at).view(np.uint8).reshape(-1, 8).T
    if width == WIDEST:
        column[0, lengths > WIDEST] = ord("?")
    return column


def column_of(fields: list[bytes]) -> Characters:
    """The column of fields that are already split."""
    lengths = np.fromiter(map(len, fields), np.int64, len(fields))
    return gather(b"".join(fields) + PADDING, np.cumsum(lengths) - lengths, lengths)


def parse(column: Characters) -> tuple[Floats, Mask]:
    """Each field's value, NaN if it is blank, and which fields are no number."""
    count = column.shape[1]
    filled = column != SPACE
    if not filled.any():
        return np.full(count, np.nan), np.zeros(count, bool)
    digits = column - np.uint8(ord("0"))
    is_digit = digits < 10
    first = _first_of_runs(filled)
    tokens = _count(first)
    if (is_digit == filled).all():
        values, bad = _value(digits, is_digit), tokens > 1
    else:
        values, bad = _reals(column, digits, is_digit, filled, first)
        bad = (bad & (tokens > 0)) | (tokens > 1)
    values[tokens == 0] = np.nan
    return values, bad


def number(field: bytes) -> float | None:
    """The value of `12`, `1.5-3`, `.7+1` or `1.D2`; None if it is no number."""
    found = _REAL.fullmatch(field) if len(field) <= WIDEST else None
    value = float(b"%se%s" % (found[1], found[2] or found[3] or b"0")) if found else math.inf
    return value if math.isfinite(value) else None


def not_whole(values: Floats) -> Mask:
    """Which values cannot be an id or a count."""
    odd = np.floor(values) != values
    if not -limits.MAX_ID < values.min(initial=0) <= values.max(initial=0) < limits.MAX_ID:
        odd |= np.abs(values) >= limits.MAX_ID
    return odd


def _reals(
    column: Characters, digits: Characters, is_digit: Mask, filled: Mask, first: Mask
) -> tuple[Floats, Mask]:
    dot, minus = column == ord("."), column == ord("-")
    sign = minus | (column == ord("+"))
    letter = (column | 33) == ord("e")  # d, D, e and E
    in_exponent = _onwards(letter | (sign & ~first))
    opens_exponent = _first_of_runs(in_exponent)
    stray = filled & ~(is_digit | dot | sign | letter)
    stray |= (dot & in_exponent) | (letter & ~opens_exponent)
    stray[1:] |= (sign & in_exponent & ~opens_exponent)[1:] & ~letter[:-1]
    mantissa, exponent = is_digit & ~in_exponent, is_digit & in_exponent
    bad = stray.any(0) | (_count(dot) > 1) | ~mantissa.any(0) | (in_exponent[-1] & ~exponent.any(0))

    power = -_count(mantissa & _onwards(dot)).astype(np.int64)
    if exponent.any():
        size = np.minimum(_value(digits, exponent), 999).astype(np.int64)
        power += np.where((minus & in_exponent).any(0), -size, size)
    # Dividing by an exact power of ten rounds as float() does; multiplying by its inverse would not.
    values = _value(digits, mantissa) / _POWERS.take(-power, mode="clip")
    if power.max() > 0:
        with np.errstate(over="ignore"):
            values *= _POWERS.take(power, mode="clip")
        bad |= np.isinf(values) | (power >= len(_POWERS))
    return np.negative(values, out=values, where=(minus & first).any(0)), bad


def _value(digits: Characters, wanted: Mask) -> Floats:
    """The whole number that the wanted digits spell. Neighbours are joined in the narrowest type."""
    ones = wanted.view(np.uint8)
    value, scale = digits * ones, ones * np.uint8(9) + np.uint8(1)
    for kind in (np.uint8, np.uint16, np.uint32):
        value, scale = value.astype(kind, copy=False), scale.astype(kind, copy=False)
        value, scale = value[::2] * scale[1::2] + value[1::2], scale[::2] * scale[1::2]
    total = value[0].astype(float)
    for part, factor in zip(value[1:], scale[1:], strict=True):
        total = total * factor + part
    return total


def _count(marks: Mask) -> Characters:
    return marks.view(np.uint8).sum(0, dtype=np.uint8)


def _first_of_runs(marks: Mask) -> Mask:
    first = marks.copy()
    first[1:] &= ~marks[:-1]
    return first


def _onwards(marks: Mask) -> Mask:
    """True from each field's first mark on. Several times faster than logical_or.accumulate."""
    onwards = marks.copy()
    for row in range(1, len(onwards)):
        onwards[row] |= onwards[row - 1]
    return onwards
