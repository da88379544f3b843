"""What an OCX file says besides geometry: steels, bar sections, main particulars and frames."""

import math
import re
from contextlib import suppress

from ....model import BeamSection, Material
from ...source import label
from ..parts import Parts
from .document import Document, Element, Unreadable, attribute, child, kind, name_of, numbers
from .units import AREA, DENSITY, MASS, STRESS

DEPTH_RANGE_M = (3.0, 45.0)
DEADWEIGHT_RANGE_T = (500.0, 600_000.0)
MAX_FRAMES = 10_000
_FRAME = re.compile(r"(?i)(?:frame|fr|f|#)[ ._#]*-?\d+")
# Each kind of material, and what its yield stress is called. Schema 3.2 has the last two.
_MATERIALS = {"Material": "YieldStress", "Steel": "YieldStress", "Aluminium": "WeldedYieldStrength"}
_FLANGES = {"LBar": 1, "LBarOW": 1, "LBarOF": 1, "TBar": 1, "UBar": 2, "IBar": 2, "ZBar": 2}


def materials(document: Document) -> dict[Element, Material]:
    """Stresses in N/mm², as stated: whether they are plausible is judged where they are used."""
    found = {}
    listed = document.root.iterfind(".//{*}MaterialCatalogue/{*}*")
    for number, element in enumerate((each for each in listed if kind(each) in _MATERIALS), 1):
        modulus, strength = (
            document.optional(element, name, STRESS) for name in ("YoungsModulus", _MATERIALS[kind(element)])
        )
        poisson = None
        if (ratio := child(element, "PoissonRatio")) is not None:
            with suppress(Unreadable):
                poisson = numbers(attribute(ratio, "numericvalue"), 1)[0]
        found[element] = Material(
            id=number,
            name=_steel_name(element),
            youngs_modulus=round(modulus / 1e6, 6) if modulus else None,
            poisson=poisson,
            density=document.optional(element, "Density", DENSITY),
            yield_stress=round(strength / 1e6, 6) if strength else None,
        )
    return found


def _steel_name(material: Element) -> str:
    """The name; for a material that has none, its grade."""
    grade = label(attribute(material, "grade").encode())
    return grade if grade and not attribute(material, "name") else name_of(material)


def section(document: Document, stiffener: Element) -> BeamSection:
    """The area of a stiffener's bar, where the catalogue tells it."""
    reference = child(stiffener, "SectionRef")
    with suppress(Unreadable):
        for bar in () if reference is None else document.target(reference).iterchildren("{*}*"):
            if area := _bar_area(document, bar):
                return BeamSection(area=area)
    return BeamSection()


def _bar_area(document: Document, bar: Element) -> float | None:
    name = kind(bar)
    if name == "FlatBar":
        return document.size(bar, "Height") * document.size(bar, "Width")
    if name == "BulbFlat":  # the web alone: the schema does not fix the bulb's shape
        return document.size(bar, "Height") * document.size(bar, "WebThickness")
    if name == "SquareBar":
        return document.size(bar, "Height") ** 2
    if name == "RoundBar":
        return math.pi / 4 * (document.optional(bar, "Diameter") or document.size(bar, "Height")) ** 2
    if name == "Tube":
        wall = document.size(bar, "Thickness")
        return math.pi * wall * (document.size(bar, "Diameter") - wall)
    if name == "RectangularTube":
        wall = document.size(bar, "Thickness")
        return 2 * wall * (document.size(bar, "Height") + document.size(bar, "Width") - 2 * wall)
    if name in _FLANGES:
        flanges = _FLANGES[name] * document.size(bar, "FlangeThickness")
        web = (document.size(bar, "Height") - flanges) * document.size(bar, "WebThickness")
        return web + flanges * document.size(bar, "Width")
    return document.optional(bar, "SectionProperties/Area", AREA)


def particulars(document: Document, parts: Parts) -> dict[str, float | None]:
    """Model.depth_m and Model.deadweight_t. Zero and NaN are how exporters write "not known"."""
    depth = document.optional(document.vessel, "ClassificationData/PrincipalParticulars/MouldedDepth")
    mass = document.optional(document.vessel, "TonnageData/DeadWeight", MASS)
    stated = {
        "depth_m": ("MouldedDepth", depth, "m", DEPTH_RANGE_M),
        "deadweight_t": ("DeadWeight", mass and mass / 1e3, "t", DEADWEIGHT_RANGE_T),
    }
    found = {}
    for key, (name, value, unit, (low, high)) in stated.items():
        found[key] = value if value and low <= value <= high else None
        if value and found[key] is None:
            what = f"{name} is {value:g} {unit}, outside {low:g} to {high:g} {unit}, and is not used"
            parts.note("ocx-particular-implausible", f"Give {key} under [ship].", what)
    return found


def frames(document: Document) -> tuple[tuple[str, float], ...]:
    """Frame names and their x, aft to forward: the spacing table of schema 2.8, else the reference planes."""
    systems = document.root.iter("{*}CoordinateSystem")
    system = next((each for each in systems if attribute(each, "isGlobal") not in ("false", "0")), None)
    by_place: dict[float, str] = {}
    if system is not None:
        for name, x in _spaced_frames(document, system) or _named_planes(document, system):
            by_place.setdefault(round(x, 4), name)
    return tuple((name, x) for x, name in sorted(by_place.items()))


def _spaced_frames(document: Document, system: Element) -> list[tuple[str, float]]:
    found = []
    grid = system.find("{*}VesselGrid/{*}XGrid")
    if grid is None or attribute(grid, "isReversed") in ("true", "1"):
        return found
    for group in grid.iterfind("{*}XSpacingGroup"):
        with suppress(Unreadable):
            first, count = (int(numbers(attribute(group, key), 1)[0]) for key in ("firstGridNumber", "count"))
            start, spacing = document.optional(group, "GridPosition"), document.size(group, "Spacing")
            if start is not None and count + len(found) <= MAX_FRAMES:
                found += [(f"FR{first + n}", start + n * spacing) for n in range(count + 1)]
    return found


def _named_planes(document: Document, system: Element) -> list[tuple[str, float]]:
    found = []
    for plane in system.iterfind(".//{*}XRefPlanes/{*}RefPlane"):
        name, x = name_of(plane), document.optional(plane, "ReferenceLocation")
        shown = attribute(plane, "displayGrid") not in ("false", "0") or _FRAME.fullmatch(name)
        if x is not None and shown and re.search(r"\d", name) and not _restates(name, x):
            found.append((name, x))
    return found


def _restates(name: str, x: float) -> bool:
    """Whether a name such as X81.95 or X.5000_mm only repeats the position, and so names no frame."""
    match = re.fullmatch(r"(?i)X[ .=_]?(-?\d+(?:\.\d+)?)[ _]?m{0,2}", name)
    return bool(match) and any(math.isclose(float(match[1]) * scale, x, abs_tol=1e-3) for scale in (1, 1e-3))
