"""The check of the model itself: what in a hold's counted members would make the answer wrong."""

from collections.abc import Callable, Iterator

import numpy as np
from shapely.geometry.base import BaseGeometry

from ...calc.hold.rules import Ship
from ...calc.messages import Notice
from ..geometry.tolerances import NOISE
from .ends import is_unstiffened
from .structure import HoldStructure, Member
from .webs.cuts import bay_openings

PLAUSIBLE_WEB_MM = (6.0, 40.0)
_MOST_IDS = 500
_Finding = tuple[Member, BaseGeometry]


def check_hold(structure: HoldStructure, ship: Ship) -> Iterator[Notice]:
    """One notice for each kind of finding, with the members, element ids and first position."""
    members, t_c = [member for member in structure.members if member.bays], ship.deduction_mm
    low, high = PLAUSIBLE_WEB_MM
    size = "Give the real size as [[opening]] in the ship file."

    def plates(test: Callable[[float], bool]) -> list[_Finding]:
        return [(m, plate.shape) for m in members for plate in m.web.plates if test(plate.thickness_mm)]

    def openings(kind: str) -> list[_Finding]:
        found = ((m, o) for m in members for bay in m.bays.values() for o in bay_openings(m.web, bay))
        return [(member, opening.shape) for member, opening in found if opening.kind == kind]

    def bays(test: Callable[[Member, str], bool]) -> list[_Finding]:
        return [
            (m, m.web.field.intersection(bay.region))
            for m in members
            for end, bay in m.bays.items()
            if test(m, end)
        ]

    measured = {member.name: member.ends for member in (*structure.hold.floors, *structure.hold.girders)}

    def pierced(member: Member, end: str) -> bool:
        found = measured[member.name][end]
        return bool(found and found.cuts[0].opening)

    findings = {
        "duplicate-plates": (
            [(member, overlap) for member in members for overlap in member.web.overlaps],
            "shells overlap in {}. Only the thinnest is counted. Delete the copies.",
        ),
        "thickness-below-deduction": (
            plates(lambda t: t <= t_c),
            f"plating in {{}} is no thicker than the corrosion deduction of {t_c:g} mm, and carries nothing. "
            "Correct its thickness.",
        ),
        "implausible-thickness": (
            plates(lambda t: t_c < t < low or t > high),
            f"plating in {{}} lies outside {low:g} to {high:g} mm. It is used as it is: check it, and the units.",
        ),
        "deleted-elements": (
            openings("deleted elements"),
            f"the openings in {{}} are deleted elements. If the real ones are higher, W is too high. {size}",
        ),
        "thin-patch": (
            openings("suspected thin patch"),
            "thin patches in {} seem to stand for openings. Each is taken as a hole of its own size, or as modelled "
            f"where it takes the whole depth, which may be too strong. {size}",
        ),
        "opening-at-support": (
            bays(pierced),
            "every cut in the panel at the support of {} meets an opening. A_f or A_g is the weakest of those.",
        ),
        "unstiffened-web": (
            bays(lambda member, end: is_unstiffened(member.web, member.bays[end])),
            "no stiffener is modelled in the outer bay of {}, so s is the whole field. That is safe, but under S20 "
            "may be far too low. Model the stiffeners, or set s_mm under [[member]].",
        ),
    }
    for code, (found, text) in findings.items():
        if found:
            yield _notice(
                code, f"{structure.hold.name}: {text}", found, len(members), code == "deleted-elements"
            )


def _notice(code: str, text: str, found: list[_Finding], members: int, around: bool) -> Notice:
    names = list(dict.fromkeys(member.name for member, _ in found))
    listed = "all floors and girders" if len(names) == members > 3 else ", ".join(names)
    ids: list[int] = []
    for member, shape in found:
        if len(ids) < _MOST_IDS:
            ids += member.web.elements.ids_at(shape, NOISE if around else 0.0)
    member, shape = found[0]
    place = member.web.point(*shape.centroid.coords[0][:2])
    return Notice(code, text.replace("{}", listed), tuple(np.unique(ids)[:_MOST_IDS].tolist()), place)
