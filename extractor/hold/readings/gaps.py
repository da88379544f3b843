"""Ends that are left out for a gap in the mesh, and the hold with those gaps closed."""

from collections.abc import Sequence
from dataclasses import replace

from ....calc.hold.measured import Doubt, Floor, Girder, Hold, Member
from ....calc.messages import Notice
from ...geometry.tolerances import MERGED
from ..floors import find_floors
from ..girders import find_girders
from ..layout import MOST_IDS, Layout

# More gaps than this are counted, and not described one by one.
_MOST_NAMED = 4


def gap_doubts(hold: Hold, layout: Layout) -> tuple[Doubt, ...]:
    """A ship has no such gaps. To close one may also lower W, as a first or last floor brings its load back."""
    if not layout.gaps:
        return ()
    closed = replace(layout, notices=[], gaps=[], closes_gaps=True)
    floors = find_floors(closed, lambda _: None)[1]
    girders = find_girders(closed, [floor.x_m for floor in floors])[1]
    reading = replace(
        hold,
        floors=_named_as(hold.floors, floors),
        girders=_named_as(hold.girders, girders),
        doubts=(),
        worst_members=None,
    )
    places = [gap.text for gap in layout.gaps[:_MOST_NAMED]]
    if more := len(layout.gaps) - len(places):
        places.append(f"there are {more} more")
    text = (
        f"{hold.name}: {'; '.join(places)}. An end with a gap is left out. Close the gap in the model, or count "
        "the end under [[member]]."
    )
    ids = sorted({shell for gap in layout.gaps for shell in gap.ids})[:MOST_IDS]
    return (Doubt(Notice("web-gap", text, tuple(ids), layout.gaps[0].place, "low"), reading, reading),)


def _named_as(measured: Sequence[Member], found: Sequence[Member]) -> tuple[Member, ...]:
    """Readings are combined by their members' names, which a regained member would shift."""

    def name(member: Member) -> str:
        same = (other.name for other in measured if abs(_position(other) - _position(member)) < MERGED)
        return next(same, f"at {_position(member):.2f} m")

    return tuple(replace(member, name=name(member)) for member in found)


def _position(member: Floor | Girder) -> float:
    return member.x_m if isinstance(member, Floor) else member.y_m
