"""Numbers as they are typed in a table of loading conditions."""

import re

from ...table_file import plain_number
from .headings import TONNES, folded

# No hold takes more, so 500.000 is five hundred tonnes and 50.000 is fifty thousand.
_HEAVIEST_HOLD_T = 150_000
_DENSITY_UNIT = r"[tт] ?/ ?(?:[mм]\^?3|cbm)|g/cm3|m3 ?/ ?m?t"
_UNIT = re.compile(rf" ?(?:{_DENSITY_UNIT}|m/t|{TONNES})\.?$")
_UNIT_ALONE = re.compile(rf"[(\[]?(?:{_DENSITY_UNIT}|m/t|{TONNES})[)\]]?")
_EMPTY = {"", "-", "--", "---", "–", "—", "―", "ー", "/", "empty", "nil", "none"}
_EMPTY |= {"空", "空舱", "空艙", "空倉", "无", "なし", "공창", "없음", "пусто", "пустой", "нет", "bos", "yok"}


def is_filled(cell: str) -> bool:
    """False for the signs of an empty hold, and for the unit under a heading."""
    return folded(cell) not in _EMPTY and not _UNIT_ALONE.fullmatch(folded(cell))


def number(cell: str) -> float | None:
    """A number with a decimal point or comma, and perhaps its unit."""
    return plain_number(_UNIT.sub("", folded(cell)))


def tonnes(cell: str) -> tuple[float | None, bool]:
    """A mass, and whether a lone point or comma in it was taken to separate thousands."""
    text = re.sub(r"(?<=\d)[ '’](?=\d{3})", "", _UNIT.sub("", folded(cell)))
    if grouped := re.fullmatch(r"([1-9]\d{0,2})([.,])(\d{3})(?:(?!\2)[.,](\d+))?", text):
        mass = float(f"{grouped[1]}{grouped[3]}.{grouped[4] or 0}")
        # Taking 10,500 for ten and a half tonnes would pass any hold.
        if grouped[4] or mass <= _HEAVIEST_HOLD_T:
            return mass, not grouped[4]
    return plain_number(text), False


def amount(cell: str) -> float | None:
    """What a cell that is not read would come to, also as "abt. 12000" or "12 kt". None for other text."""
    found = re.fullmatch(
        r"(?:abt|about|approx|ca|[~≈约約약])?\.? ?([-−]?\d[\d ,.'’]*(?:e\+?\d+)?)(\D{0,8}3?)", folded(cell)
    )
    mass = tonnes(found[1].strip())[0] if found else None
    return None if mass is None else abs(mass)
