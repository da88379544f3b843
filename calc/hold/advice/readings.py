"""A hold as reinforced, with the same work done in every other reading that its doubts allow."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import replace

from .. import equations as eq
from ..capacity import FloorResult
from ..manholes import with_manhole_doubts
from ..measured import Cut, Doubt, Floor, Hold, Member, MemberEnd, Strip
from ..shear import end_strength
from .end_site import Site
from .measures import Plan


def with_ends(hold: Hold, ends: Mapping[Site, MemberEnd]) -> Hold:
    """A hold or a reading of it with other ends, and without doubts."""

    def changed(member: Member) -> Member:
        return replace(member, **{site.end: end for site, end in ends.items() if _is_of(site, member)})

    floors, girders = tuple(map(changed, hold.floors)), tuple(map(changed, hold.girders))
    return replace(hold, floors=floors, girders=girders, doubts=(), worst_members=None)


def reinforced_hold(hold: Hold, plans: Mapping[Site, Plan], ends: Mapping[Site, MemberEnd]) -> Hold:
    """`ends` are those of `hold` as measured with the plans carried out."""
    # Judged as it was: a manhole that the advice closes is not one that the drawings left out.
    hold = with_manhole_doubts(hold)

    def carried_out(reading: Hold) -> dict[Site, MemberEnd]:
        found = ((site, _end_in(reading, site)) for site in plans)
        return {site: _carried_out(end, site, plans[site], ends[site]) for site, end in found if end}

    bests = [carried_out(doubt.best) if doubt.best else {} for doubt in hold.doubts]

    def worst(reading: Hold | None) -> Hold | None:
        if reading is None:
            return None
        found = carried_out(reading)
        for site, end in found.items():
            if not _same_outline(end, ends[site]):
                found[site] = _widened(end, site, [ends[site], *(one[site] for one in bests if site in one)])
        return with_ends(reading, found)

    doubts = tuple(
        Doubt(doubt.notice, worst(doubt.worst), doubt.best and with_ends(doubt.best, best))
        for doubt, best in zip(hold.doubts, bests, strict=True)
    )
    changed = with_ends(hold, {site: ends[site] for site in plans})
    return replace(changed, doubts=doubts, worst_members=worst(hold.worst_members), manholes_judged=True)


def _is_of(site: Site, member: Member) -> bool:
    return member.name == site.result.name and isinstance(member, Floor) == (site.basis.member == "floor")


def _end_in(reading: Hold, site: Site) -> MemberEnd | None:
    members = reading.floors if site.basis.member == "floor" else reading.girders
    return next((member.ends[site.end] for member in members if member.name == site.result.name), None)


def _carried_out(reading: MemberEnd, site: Site, plan: Plan, measured: MemberEnd) -> MemberEnd:
    """Another reading of an end with a plan carried out, which makes the end as it was measured into `measured`."""
    reading = site.with_panel_names(reading)
    if _same_outline(reading, site.measured):
        end = _with_strips(measured, _as_read(reading, site, plan))
    else:
        # The cuts lie elsewhere, so a new stiffener gets no credit: it could stand in the real manhole.
        end = _with_strips(reading, _with_inserts(site, plan))
        if rebuilt := _rebuilt(site, plan):
            kept = [cut for cut in end.opening_cuts if not _passes(cut, rebuilt)]
            new = [cut for cut in measured.opening_cuts if _passes(cut, rebuilt)]
            end = replace(end, opening_cuts=(*kept, *new))
    eta2 = measured.eta2 if plan.rings else reading.eta2
    return replace(reading, cuts=end.cuts, opening_cuts=end.opening_cuts, eta2=eta2)


def _strips(end: MemberEnd) -> list[Strip]:
    return [strip for cut in (*end.cuts, *end.opening_cuts) for strip in cut.strips]


def _same_outline(one: MemberEnd, other: MemberEnd) -> bool:
    """Whether two readings of an end have the same cuts, and differ in their steel or spacing at most."""

    def outline(end: MemberEnd) -> list[tuple]:
        cuts = (*end.cuts, *end.opening_cuts)
        return [(cut.opening, [(strip.height_mm, strip.panel) for strip in cut.strips]) for cut in cuts]

    return outline(one) == outline(other)


def _with_strips(end: MemberEnd, change: Callable[[Strip], Strip]) -> MemberEnd:
    def changed(cuts: Iterable[Cut]) -> tuple[Cut, ...]:
        return tuple(replace(cut, strips=tuple(map(change, cut.strips))) for cut in cuts)

    return replace(end, cuts=changed(end.cuts), opening_cuts=changed(end.opening_cuts))


def _as_read(reading: MemberEnd, site: Site, plan: Plan) -> Callable[[Strip], Strip]:
    """What a reading makes of each thickness, yield stress and spacing. An insert's thickness is in no doubt."""
    pairs = list(zip(_strips(site.measured), _strips(reading), strict=True))
    values: dict[str, dict[float, float]] = {"thickness_mm": {}, "yield_mpa": {}, "spacing_mm": {}}
    for key, found in values.items():
        for was, read in ((getattr(a, key), getattr(b, key)) for a, b in pairs):
            if read != was:
                found[was] = min(read, found.get(was, read))
    for _, size in plan.inserts:
        if values["thickness_mm"].get(size, 0) > size:
            del values["thickness_mm"][size]

    def as_read(strip: Strip) -> Strip:
        own = {key: getattr(strip, key) for key in values}
        return replace(strip, **{key: values[key].get(value, value) for key, value in own.items()})

    return as_read


def _with_inserts(site: Site, plan: Plan) -> Callable[[Strip], Strip]:
    """An insert takes the place of whatever is really there, but for plates that it was not to replace."""
    sizes = {}
    for panel, size in plan.inserts:
        own = {thickness for _, thickness in site.plating(plan, panel)}
        sizes[site.panels[panel]] = size, own, max(own) < size

    def with_insert(strip: Strip) -> Strip:
        size, own, whole = sizes.get(strip.panel, (0.0, (), False))
        replaced = whole or (strip.thickness_mm in own and strip.thickness_mm < size)
        return replace(strip, thickness_mm=size) if replaced else strip

    return with_insert


def _rebuilt(site: Site, plan: Plan) -> list[tuple[float, float]]:
    """The limits of the manholes that are closed or made to a new size, which is then in no doubt."""
    openings = (site.openings[index] for index, _ in plan.heights)
    return [
        (opening.centre_m - (opening.width_mm or 0) / 2000, opening.centre_m + (opening.width_mm or 0) / 2000)
        for opening in openings
        # Thin plating leaves the place and the plate in doubt too, and a small hole is not the manhole.
        if opening.gives_access and opening.kind != "suspected thin patch"
    ]


def _passes(cut: Cut, limits: Sequence[tuple[float, float]]) -> bool:
    at = cut.opening.centre_m if cut.position_m is None and cut.opening else cut.position_m
    return at is not None and any(low <= at <= high for low, high in limits)


def _widened(end: MemberEnd, site: Site, others: Sequence[MemberEnd]) -> MemberEnd:
    """A floor end at its worst has the greatest B_DB,i of its readings, since a stronger end may have a greater."""
    if not isinstance(floor := site.result, FloorResult):
        return end

    def half_breadth(one: MemberEnd) -> float:
        solid, pierced = end_strength(one, site.basis)
        if pierced and pierced.opening and pierced.strength_kN < solid.strength_kN:
            return abs(pierced.opening.centre_m)
        return eq.half_loaded_breadth(floor.B_DB_m, one.s1_m)

    half, side = max(map(half_breadth, others)), 1 if site.end == "port" else -1
    moved = (
        replace(cut, opening=replace(cut.opening, centre_m=side * max(abs(cut.opening.centre_m), half)))
        for cut in end.opening_cuts
        if cut.opening
    )
    return replace(end, opening_cuts=tuple(moved))
