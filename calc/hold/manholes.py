"""Holds whose cuts show few manholes or none. Nearly every ship has them, so that is a doubt."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..messages import Notice
from . import equations as eq
from .measured import Cut, Doubt, Floor, Girder, Hold, Member, MemberEnd, Opening

CODES = ("no-openings", "no-openings-in-girders", "few-openings")
# The rules allow no manhole higher than this share of the web's depth without special reinforcement.
_TALLEST_MANHOLE = 0.5
_CURE = "If the ship has manholes there, give them as [[opening]] in the ship file, or as opening_cut."


def manhole_doubts(hold: Hold) -> Iterator[Doubt]:
    """The doubts that the cuts alone raise, each with a manhole of half the depth in the solid ends."""
    (floors, floor_ends), (girders, girder_ends) = _solid_ends(hold.floors), _solid_ends(hold.girders)

    def doubt(code: str, text: str, in_floors: bool, in_girders: bool) -> Doubt:
        worst = replace(
            hold,
            floors=tuple(map(_pierced, hold.floors)) if in_floors else hold.floors,
            girders=tuple(map(_pierced, hold.girders)) if in_girders else hold.girders,
        )
        return Doubt(Notice(code, f"{hold.name}: {text} {_CURE}", severity="high"), worst)

    # A tight floor or girder is usual. Where most are solid, the manholes have been left out.
    most_floors, most_girders = len(floors) > floor_ends / 2, len(girders) > girder_ends / 2
    if len(floors) == floor_ends:
        which = "a floor or girder" if len(girders) == girder_ends else "a floor"
        text = f"no outer bay of {which} has a manhole, so W is an UPPER BOUND."
        yield doubt("no-openings", text, True, most_girders)
        return
    if girders and len(girders) == girder_ends:
        text = "no girder has a manhole in its outer bay, so W may be too high."
        yield doubt("no-openings-in-girders", text, False, True)
        most_girders = False
    if most_floors or most_girders:
        names = ", ".join([*(floors if most_floors else ()), *(girders if most_girders else ())])
        text = f"no manhole in the outer bay of {names}, so W may be too high."
        yield doubt("few-openings", text, most_floors, most_girders)


def with_manhole_doubts(hold: Hold) -> Hold:
    """The hold with these doubts, unless its manholes were judged on the model."""
    if hold.manholes_judged or any(doubt.notice.code in CODES for doubt in hold.doubts):
        return hold
    return replace(hold, doubts=(*hold.doubts, *manhole_doubts(hold)))


def _is_solid(end: MemberEnd) -> bool:
    return not any(cut.opening and cut.opening.gives_access for cut in end.opening_cuts)


def _solid_ends(members: Sequence[Floor | Girder]) -> tuple[list[str], int]:
    ends = {f"{member.name} {name}": end for member in members for name, end in member.ends.items() if end}
    return [name for name, end in ends.items() if _is_solid(end)], len(ends)


def _pierced(member: Member) -> Member:
    ends = {}
    for side, end in member.ends.items():
        if end and _is_solid(end):
            # The nearer a floor's manhole is to the hopper, the greater the loaded breadth.
            centre = eq.half_loaded_breadth(member.B_DB_m, end.s1_m) if isinstance(member, Floor) else 0.0
            opening = Opening(-centre if side == "starboard" else centre)
            ends[side] = replace(
                end, opening_cuts=(*(_halved(cut, opening) for cut in end.cuts), *end.opening_cuts)
            )
    return replace(member, **ends)


def _halved(cut: Cut, opening: Opening) -> Cut:
    strips = (replace(strip, height_mm=strip.height_mm * (1 - _TALLEST_MANHOLE)) for strip in cut.strips)
    return replace(cut, strips=tuple(strips), opening=opening)
