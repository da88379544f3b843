"""What differs between two measurements of one member end."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

from ..measured import Cut, MemberEnd, Opening

# Less than these is the rounding of a deck, or a curve drawn as a polygon.
_SAME_SIZE_MM, _SAME_PLACE_M, _SAME_SHARE = 5.0, 0.01, 0.005
# Thicknesses are rounded to 0.01 mm, so they differ from 0.05 mm on. A yield stress is converted from other units.
_SAME_THICKNESS_MM, _SAME_YIELD_MPA = 0.04, 1.0
# Factors and additions are typed, and differ only by a float's last digits.
_SAME_NUMBER = 1e-6


@dataclass(frozen=True)
class Difference:
    """A quantity in result A and in result B. None is what one of them does not have."""

    quantity: str
    a: Any
    b: Any
    unit: str = ""


def differing(quantity: str, a: Any, b: Any, unit: str = "", tolerance: float = 0.0) -> list[Difference]:
    """The difference, if there is one. Numbers, alone or in tuples, may differ by a tolerance."""
    firsts, seconds = (value if isinstance(value, tuple) else (value,) for value in (a, b))
    same = len(firsts) == len(seconds) and all(
        abs(x - y) <= tolerance if isinstance(x, int | float) and isinstance(y, int | float) else x == y
        for x, y in zip(firsts, seconds, strict=True)
    )
    return [] if same else [Difference(quantity, a, b, unit)]


def end_differences(a: MemberEnd, b: MemberEnd, shift_m: float | None) -> Iterator[Difference]:
    """Between the governing cuts of two ends. `shift_m` is that of x for a girder, and None for a floor."""
    yield from _cut_differences(a.cuts[0], b.cuts[0], "at the support", False)
    first, second = (end.opening_cuts[0] if end.opening_cuts else None for end in (a, b))
    if first and second and first.opening and second.opening:
        found = list(_opening_differences(first.opening, second.opening, shift_m))
        yield from found
        yield from _cut_differences(first, second, "at the opening", bool(found))
        yield from differing("η2", a.eta2, b.eta2, "", _SAME_NUMBER)
    elif first or second:
        yield Difference("opening", _size(first and first.opening), _size(second and second.opening))
    yield from differing("own t_c", a.t_c_mm, b.t_c_mm, "mm", _SAME_NUMBER)
    yield from differing("s1", round(a.s1_m, 3), round(b.s1_m, 3), "m", _SAME_PLACE_M)


def _size(opening: Opening | None) -> str | None:
    if opening and opening.width_mm and opening.height_mm:
        return f"{opening.width_mm:.0f} × {opening.height_mm:.0f} mm"
    return opening and "size not given"


def _opening_differences(a: Opening, b: Opening, shift_m: float | None) -> Iterator[Difference]:
    for name, first, second in (("width", a.width_mm, b.width_mm), ("height", a.height_mm, b.height_mm)):
        if first and second:
            yield from differing(f"opening {name}", round(first), round(second), "mm", _SAME_SIZE_MM)
    if shift_m is None:
        name, centres = "opening centre, |y|", (abs(a.centre_m), abs(b.centre_m))
    else:
        name, centres = "opening centre, x", (a.centre_m, b.centre_m - shift_m)
    yield from differing(name, round(centres[0], 3), round(centres[1], 3), "m", _SAME_PLACE_M)
    if a.z_m is not None and b.z_m is not None:
        yield from differing("opening centre, z", round(a.z_m, 3), round(b.z_m, 3), "m", _SAME_PLACE_M)


def _cut_differences(a: Cut, b: Cut, where: str, opening_differs: bool) -> Iterator[Difference]:
    def values(cut: Cut, key: str, digits: int | None) -> tuple[float, ...]:
        """Slivers, which a seam leaves beside an opening's edge, have no say."""
        strips = [strip for strip in cut.strips if strip.height_mm > _SAME_SIZE_MM]
        found = sorted({round(getattr(strip, key), digits) for strip in strips})
        return tuple(
            v for v, before in zip(found, [0, *found], strict=False) if v > before * (1 + _SAME_SHARE)
        )

    def sums(cut: Cut) -> tuple[int, int]:
        return round(sum(s.height_mm for s in cut.strips)), round(
            sum(s.height_mm * s.thickness_mm for s in cut.strips)
        )

    thickness = differing(
        f"thickness {where}",
        values(a, "thickness_mm", 2),
        values(b, "thickness_mm", 2),
        "mm",
        _SAME_THICKNESS_MM,
    )
    yield from thickness
    yield from differing(
        f"yield stress {where}",
        values(a, "yield_mpa", None),
        values(b, "yield_mpa", None),
        "N/mm²",
        _SAME_YIELD_MPA,
    )
    yield from differing(
        f"s {where}", values(a, "spacing_mm", None), values(b, "spacing_mm", None), "mm", _SAME_SIZE_MM
    )
    (height_a, area_a), (height_b, area_b) = sums(a), sums(b)
    height = differing(f"plated height {where}", height_a, height_b, "mm", _SAME_SIZE_MM)
    if not opening_differs:
        yield from height
    if not (thickness or height or opening_differs):  # the same plates, with a seam elsewhere
        yield from differing(f"gross area {where}", area_a, area_b, "mm²", _SAME_SHARE * area_a)
