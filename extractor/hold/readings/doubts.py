"""The doubts of one hold's floors and girders: one of each kind, with the hold under its other readings."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

import numpy as np

from ....calc.hold import equations as eq
from ....calc.hold.measured import Doubt, Floor, Hold, MemberEnd
from ...geometry.tolerances import MERGED
from ..layout import Layout
from ..model_check import notice_of
from ..structure import Member
from ..webs.web import Web
from . import manholes, stiffeners
from .settling import settling_lines
from .site import Finding, Site, weakest_of, with_half_breadth

_GIVE_MANHOLES = (
    "If the ship has manholes there, give them as [[opening]] in the ship file. If it has none, set "
    "openings_as_modelled = true under [[member]]."
)
_REAL_SIZE = "Put in the real size and place of each manhole, from the drawings."
_REAL_SPACING = "Put in the real spacing, from the drawings."
# By code: what is seen, with {} for the members, and the comment over the lines that settle it.
_WORDS = {
    "no-openings": (
        f"no outer bay of a floor has a manhole, so W is an UPPER BOUND. {_GIVE_MANHOLES}",
        _REAL_SIZE,
    ),
    "no-openings-in-girders": (
        f"no girder has a manhole in its outer bay, so W may be too high. {_GIVE_MANHOLES}",
        _REAL_SIZE,
    ),
    "few-openings": (
        f"an outer bay has no manhole in {{}}, so W may be too high. {_GIVE_MANHOLES}",
        _REAL_SIZE,
    ),
    "deleted-elements": (
        "the openings in {} are deleted elements, so the real manholes may be higher or lower. Give their size as "
        "[[opening]] in the ship file.",
        _REAL_SIZE,
    ),
    "thin-patch": (
        "thin plating in {} seems to stand for manholes. It is read as the real plate with the manhole that fits "
        "best. Give the real manholes as [[opening]] in the ship file. If the plating is real, set "
        "reduced_thickness = false under [[member]].",
        _REAL_SIZE,
    ),
    "reduced-thickness": (
        "thin plating in {} is taken as real plate, but it may have been thinned to stand for a manhole. If so, "
        "give the manholes as [[opening]] and set reduced_thickness = true under [[member]]. If not, set it false.",
        "Put in the real manholes. If the plating is real, write false, and leave out any manhole that it lacks.",
    ),
    "lumped-longitudinals": (
        "s1 at {} is wider than one space, so the longitudinals seem to be lumped and W may be too high. Set the "
        "real s1_m under [[member]].",
        _REAL_SPACING,
    ),
    "no-longitudinals": (
        "the inner bottom has no longitudinals in the model at {}, so s1 = 0, which is the safe side. Set s1_m "
        "under [[member]].",
        _REAL_SPACING,
    ),
    "unstiffened-web": (
        "no stiffener divides the outer bay of {}, or a wide part of it, so s is the whole field. That is the "
        "safe side. If the ship has web stiffeners, model them or set s_mm under [[member]].",
        _REAL_SPACING,
    ),
}


def with_member_doubts(hold: Hold, members: Sequence[Member], layout: Layout) -> Hold:
    """The hold with its doubts. Only the ends that are in doubt are measured again."""
    sites, found = list(_sites(hold, members, layout)), defaultdict(list)
    for code, finding in _findings(sites, layout):
        if finding:
            found[code].append(finding)
    counted = len(hold.floors) + len(hold.girders)
    doubts = []
    for code, findings in found.items():
        text, advice = _WORDS[code]
        worst = {finding.site: finding.worst for finding in findings if finding.worst}
        best = {finding.site: finding.best for finding in findings if finding.best}
        places = [(finding.site.member, finding.place) for finding in findings]
        notice = notice_of(code, f"{hold.name}: {text}", places, counted, "high" if worst else "low")
        notice = replace(notice, settle=settling_lines(findings, advice, hold.number))
        doubts.append(Doubt(notice, _with_ends(hold, worst), _with_ends(hold, best)))
    together = _together(finding for findings in found.values() for finding in findings)
    return replace(
        hold, doubts=(*hold.doubts, *doubts), worst_members=_with_ends(hold, together), manholes_judged=True
    )


def _sites(hold: Hold, members: Sequence[Member], layout: Layout) -> Iterator[Site]:
    drawn = {(member.web.member, member.name): member for member in members if member.bays}
    for measured in (*hold.floors, *hold.girders):
        kind, breadth = ("floor", measured.B_DB_m) if isinstance(measured, Floor) else ("girder", 0.0)
        member = drawn[kind, measured.name]
        for name, end in measured.ends.items():
            if end:
                yield Site(
                    member, name, end, layout.choices.for_end(member.web, name, layout.number), breadth
                )


def _findings(sites: Sequence[Site], layout: Layout) -> Iterator[tuple[str, Finding | None]]:
    solid = list(_left_out(sites))
    # With every other end at its worst, the tight girders of a duct keel are not taken at theirs too.
    duct_keel = _duct_keel(sites) if any(site.kind == "floor" for _, site in solid) else []
    for code, site in solid:
        yield code, manholes.left_out(site, tight=site in duct_keel)
    for site in sites:
        yield "deleted-elements", manholes.deleted_elements(site)
        yield "thin-patch", manholes.thin_patch(site)
        yield "reduced-thickness", manholes.thin_as_modelled(site)
        yield "lumped-longitudinals", stiffeners.lumped_longitudinals(site, layout)
        yield "no-longitudinals", stiffeners.no_longitudinals(site, layout)
        yield "unstiffened-web", stiffeners.unstiffened(site, layout)


def _duct_keel(sites: Sequence[Site]) -> list[Site]:
    """The ends of the girders at which most floors stop, short of the centreline."""
    floors = [site for site in sites if site.kind == "floor"]

    def stops(floor: Web, girder: Web) -> bool:
        y = girder.offset(floor.offset(0))
        return not floor.run_at(0, 0) and bool((np.abs(floor.runs - y) < MERGED).any())

    return [
        site
        for site in sites
        if site.kind == "girder"
        and 2 * sum(stops(floor.member.web, site.member.web) for floor in floors) > len(floors)
    ]


def _left_out(sites: Sequence[Site]) -> Iterator[tuple[str, Site]]:
    """The solid ends that are in doubt. A few tight members among others with manholes are usual."""
    floors, girders = ([site for site in sites if site.kind == kind] for kind in ("floor", "girder"))
    solid_floors, solid_girders = (
        [site for site in some if not site.settings.openings_as_modelled and not manholes.has_manhole(site)]
        for some in (floors, girders)
    )
    # Half of the floor ends are solid where one side alone has its manholes. Half of the girders are often
    # tight: those of the duct keel.
    most_floors, most_girders = 2 * len(solid_floors) >= len(floors), 2 * len(solid_girders) > len(girders)
    if len(solid_floors) == len(floors):
        for_floors = for_girders = "no-openings"
    else:
        for_floors = "few-openings"
        for_girders = "no-openings-in-girders" if len(solid_girders) == len(girders) else "few-openings"
    if most_floors:
        yield from ((for_floors, site) for site in solid_floors)
    if most_girders:
        yield from ((for_girders, site) for site in solid_girders)


def _together(findings: Iterable[Finding]) -> dict[Site, MemberEnd]:
    """Every end at its worst, if two doubts meet at one of them. Else the doubts combine by themselves."""
    readings: dict[Site, list[MemberEnd]] = defaultdict(list)
    for finding in findings:
        if finding.worst:
            readings[finding.site].append(finding.worst)
    if all(len(ends) == 1 for ends in readings.values()):
        return {}
    return {site: _worst_of(site, ends) for site, ends in readings.items()}


def _worst_of(site: Site, readings: Sequence[MemberEnd]) -> MemberEnd:
    end = weakest_of(readings)
    recut = [one for one in readings if one.opening_cuts != site.measured.opening_cuts]
    if site.kind == "girder" or not recut:
        return end
    half = max(abs(cut.opening.centre_m) for one in recut for cut in one.opening_cuts if cut.opening)
    if half >= eq.half_loaded_breadth(site.B_DB_m, site.measured.s1_m):
        half = max(half, eq.half_loaded_breadth(site.B_DB_m, end.s1_m))
    return with_half_breadth(end, half)


def _with_ends(hold: Hold, ends: Mapping[Site, MemberEnd]) -> Hold | None:
    if not ends:
        return None
    changes = defaultdict(dict)
    for site, end in ends.items():
        changes[site.kind, site.member.name][site.end] = end
    return replace(
        hold,
        floors=tuple(replace(floor, **changes["floor", floor.name]) for floor in hold.floors),
        girders=tuple(replace(girder, **changes["girder", girder.name]) for girder in hold.girders),
    )
