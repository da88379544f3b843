"""The file's UnitsML table: what one of each unit is in SI, and what it measures."""

import re
from typing import Any

Dimension = tuple[int, int, int]  # powers of length, mass and time
Unit = tuple[float, Dimension]

LENGTH: Dimension = (1, 0, 0)
AREA: Dimension = (2, 0, 0)
MASS: Dimension = (0, 1, 0)
DENSITY: Dimension = (-3, 1, 0)
STRESS: Dimension = (-1, 1, -2)
_FORCE: Dimension = (1, 1, -2)

_PREFIXES = {
    "": 1.0,
    "u": 1e-6,
    "m": 1e-3,
    "c": 1e-2,
    "d": 0.1,
    "da": 10,
    "h": 100,
    "k": 1e3,
    "M": 1e6,
    "G": 1e9,
}
_ROOTS: dict[str, Unit] = {
    "meter": (1.0, LENGTH),
    "inch": (0.0254, LENGTH),
    "foot": (0.3048, LENGTH),
    "yard": (0.9144, LENGTH),
    "gram": (1e-3, MASS),
    "metric_ton": (1e3, MASS),
    "av_pound": (0.45359237, MASS),
    "long_ton": (1016.0469088, MASS),
    "second": (1.0, (0, 0, 1)),
    "newton": (1.0, _FORCE),
    "kilogram_force": (9.80665, _FORCE),
    "pound_force": (4.4482216152605, _FORCE),
    "pascal": (1.0, STRESS),
    "bar": (1e5, STRESS),
}
_SYMBOLS = {
    "m": "meter",
    "in": "inch",
    "ft": "foot",
    "g": "gram",
    "t": "metric_ton",
    "N": "newton",
    "Pa": "pascal",
    "bar": "bar",
}
_TERM = re.compile(rf"([mckMG]?)({'|'.join(_SYMBOLS)})\^?([234]?)")
_SPELT = {"milli": "m", "centi": "c", "kilo": "k", "mega": "M", "giga": "G"} | {
    "metre": "meter",
    "tonne": "metric_ton",
}
_WORD = re.compile(rf"(milli|centi|kilo|mega|giga|)(metre|tonne|{'|'.join(_ROOTS)})s?([234]?)")
_XML_ID = "{http://www.w3.org/XML/1998/namespace}id"


def unit_table(root: Any) -> dict[str, Unit | None]:
    """Units by id; None for one that cannot be told."""
    table = {}
    for element in root.iterfind(".//{*}UnitSet/{*}Unit"):
        name = element.get(_XML_ID) or element.get("id", "")
        table[name] = _defined(element, name)
    return table


def _defined(element: Any, name: str) -> Unit | None:
    """Root units count first: NAPA's symbols are wrong. The id counts only if nothing else is said."""
    roots = list(element.iter("{*}EnumeratedRootUnit"))
    terms = [
        (each.get("prefix", ""), each.get("unit", ""), each.get("powerNumerator", "1")) for each in roots
    ]
    labels = [*element.iterfind("{*}UnitSymbol"), *element.iterfind("{*}UnitName")]
    written = ["".join(each.itertext()).strip() or each.get("type", "") for each in labels]
    if terms:
        return _product(terms)
    return next(filter(None, map(from_symbol, written)), None) if any(written) else from_usual_id(name)


def from_symbol(symbol: str) -> Unit | None:
    """A unit written like mm, m2, MPa, N/mm² or millimetre."""
    terms = []
    for place, term in enumerate(symbol.replace("²", "2").replace("³", "3").split("/")):
        if not (match := _TERM.fullmatch(term.strip()) or _WORD.fullmatch(term.strip().lower())):
            return None
        terms.append((match[1], _SYMBOLS.get(match[2], match[2]), ("-" if place else "") + (match[3] or "1")))
    return _product(terms)


def from_usual_id(name: str) -> Unit | None:
    """A unit that the file uses and does not define, if its id spells it, like mm or UNOvermm2."""
    return from_symbol(re.sub(r"^[Uu]_?", "", name).replace("Over", "/").replace("Kg", "kg"))


def _product(terms: list[tuple[str, str, str]]) -> Unit | None:
    factor, powers = 1.0, (0, 0, 0)
    for prefix, name, power in terms:
        prefix, name = _SPELT.get(prefix, prefix), _SPELT.get(name.lower(), name.lower())
        if name not in _ROOTS or prefix not in _PREFIXES or not re.fullmatch(r"[+-]?\d", power):
            return None
        (size, base), n = _ROOTS[name], int(power)
        factor *= (_PREFIXES[prefix] * size) ** n
        powers = (powers[0] + n * base[0], powers[1] + n * base[1], powers[2] + n * base[2])
    return factor, powers
