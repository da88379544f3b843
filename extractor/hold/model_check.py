"""The check of the model itself: what in a hold's counted members would make the answer wrong."""

from collections.abc import Callable, Iterator, Sequence

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...calc.hold.rules import Ship
from ...calc.messages import HoldcheckError, Notice, Severity
from ..geometry.tolerances import NOISE
from .structure import HoldStructure, Member
from .webs.stiffeners import LIGHTEST_STIFFENER_MM2

# Floors and girders of the ships under the rule are no thinner, and even their inserts no thicker.
PLAUSIBLE_WEB_MM = (6.0, 40.0)
# A warning names no more shells than an engineer would look at.
_MOST_IDS = 500
# More members than this are not named one by one, if they are all.
_MOST_NAMED = 3
_Place = tuple[Member, BaseGeometry]


def check_hold(structure: HoldStructure, ship: Ship) -> Iterator[Notice]:
    """One notice for each kind of finding, with the members, element ids and first position."""
    hold, members = structure.hold, [member for member in structure.members if member.bays]
    measured = {member.name: member.ends for member in (*hold.floors, *hold.girders)}
    ends = [
        (member, bay.region, end)
        for member in members
        for name, bay in member.bays.items()
        if (end := measured[member.name][name])
    ]
    _refuse_spaces(ship, [end.t_c_mm for _, _, end in ends])
    low, high = PLAUSIBLE_WEB_MM

    def plates(test: Callable[[float, float], bool]) -> list[_Place]:
        """The plates of the outer bays, by thickness and deduction. No others enter the rule."""
        return [
            (member, plate.shape)
            for member, region, end in ends
            for plate in member.web.plates
            if test(plate.thickness_mm, end.t_c_mm or ship.deduction_mm) and plate.shape.intersects(region)
        ]

    unlikely = "It is used as it is: check it, and the units."
    findings: list[tuple[str, Severity, list[_Place], str]] = [
        (
            "duplicate-plates",
            "note",
            [(member, overlap) for member in members for overlap in member.web.overlaps],
            "shells overlap in {}. One layer is counted: the web under a doubler or lug, or else the thinnest. "
            "Delete the others if they are copies.",
        ),
        (
            "thickness-below-deduction",
            "low",
            plates(lambda t, t_c: t <= t_c),
            "plating in {} is no thicker than the corrosion deduction, and carries nothing. Correct its thickness.",
        ),
        (
            "implausible-thickness",
            "low",
            plates(lambda t, t_c: t_c < t < low),
            f"plating in {{}} is under {low:g} mm thick. {unlikely}",
        ),
        (
            "implausible-thickness",
            "high",
            plates(lambda t, _: t > high),
            f"plating in {{}} is over {high:g} mm thick. {unlikely}",
        ),
        (
            "thickness-restored",
            "note",
            [
                (member, patch.shape)
                for member, region, _ in ends
                for patch in member.web.patches
                if patch.reduced and patch.given_m and patch.shape.intersects(region)
            ],
            "plating in {} was thinned for a manhole that the ship file gives. It has its real thickness back, so "
            "that the manhole is deducted once. If the plating is real, set reduced_thickness = false under "
            "[[member]].",
        ),
        (
            "opening-at-support",
            "note",
            [
                (member, member.web.field.intersection(region))
                for member, region, end in ends
                if end.cuts[0].opening
            ],
            "every cut in the panel at the support of {} meets an opening. A_f or A_g is the weakest of those.",
        ),
    ]
    for code, severity, found, text in findings:
        if found:
            yield notice_of(code, f"{hold.name}: {text}", found, len(members), severity)
    if light := [member for member in members if member.web.light_bars]:
        text = (
            f"{hold.name}: some bars on {', '.join(member.name for member in light)} are under "
            f"{LIGHTEST_STIFFENER_MM2} mm² in area, which is too light to bound a panel. If they stand for real "
            "stiffeners, correct their section or set s_mm under [[member]]."
        )
        ids = sorted({bar for member in light for bar in member.web.light_bars})
        yield Notice("light-stiffeners", text, tuple(ids[:_MOST_IDS]))


def _refuse_spaces(ship: Ship, deductions: Sequence[float | None]) -> None:
    if any(deductions) and ship.edition.basis != "CSR":
        raise HoldcheckError(
            f"spaces under [[member]] sets the corrosion addition of the CSR, but the rule is {ship.rule}, which "
            'deducts the same from every web. Remove it, or set rule = "CSR-BC" or "CSR" under [ship].'
        )


def notice_of(code: str, text: str, found: Sequence[_Place], members: int, severity: Severity) -> Notice:
    """A notice on places in some of a hold's counted members, whose names take the place of {} in the text."""
    names = list(dict.fromkeys(member.name for member, _ in found))
    listed = "all floors and girders" if len(names) == members > _MOST_NAMED else ", ".join(names)
    ids: list[int] = []
    for member, shape in found:
        if len(ids) < _MOST_IDS:
            elements = member.web.elements
            # A hole has no shells of its own, and is shown by those round it.
            ids += elements.ids_at(shape.buffer(-NOISE)) or elements.ids_at(shape, NOISE)
    member, shape = found[0]
    place = member.web.point(*shape.centroid.coords[0][:2])
    return Notice(
        code, text.replace("{}", listed), tuple(np.unique(ids)[:_MOST_IDS].tolist()), place, severity
    )
