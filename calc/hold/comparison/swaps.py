"""The member ends that differ between two holds, and the first hold with the second's in their place."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from ..measured import Floor, Girder, Hold, MemberEnd
from .differences import Difference, differing, end_differences
from .matching import by_position, floor_pairs

Member = Floor | Girder
# Less than this is the rounding of a deck.
_SAME_LENGTH_M = 0.01


@dataclass(frozen=True)
class Swap:
    """An end of a member in A, or the whole member, to be made as it is in B."""

    a: Member | None
    b: Member | None
    end: str
    differences: tuple[Difference, ...]

    @property
    def either(self) -> Member:
        """The member in A, or else in B."""
        return next(filter(None, (self.a, self.b)))


def position(member: Member) -> float:
    """x of a floor, y of a girder."""
    return member.x_m if isinstance(member, Floor) else member.y_m


def swaps_between(first: Hold, second: Hold, shift: float) -> Iterator[Swap]:
    """Every end that differs: floors from aft to forward, then girders from starboard to port."""
    floors = [replace(floor, x_m=floor.x_m - shift) for floor in second.floors]
    girder_pairs = by_position([g.y_m for g in first.girders], [g.y_m for g in second.girders])
    for own, others, pairs in (
        (first.floors, floors, dict(floor_pairs(first, second, shift))),
        (first.girders, second.girders, dict(girder_pairs)),
    ):
        both = [
            (member, others[pairs[index]] if index in pairs else None) for index, member in enumerate(own)
        ]
        both += [(None, member) for index, member in enumerate(others) if index not in pairs.values()]
        for a, b in sorted(both, key=lambda pair: position(next(filter(None, pair)))):
            if not (a and b):
                yield Swap(a, b, "both", (Difference("counted", a is not None, b is not None),))
                continue
            for name in a.ends:
                if found := tuple(_member_differences(a, b, name, shift)):
                    yield Swap(a, b, name, found)


def _member_differences(a: Member, b: Member, name: str, shift: float) -> Iterator[Difference]:
    first, second = a.ends[name], b.ends[name]
    if first and second:
        yield from end_differences(first, second, None if isinstance(a, Floor) else shift)
    else:
        yield from differing("counted", first is not None, second is not None)
    if isinstance(a, Floor) and isinstance(b, Floor):
        yield from differing(
            "half of B_DB", round(a.B_DB_m / 2, 3), round(b.B_DB_m / 2, 3), "m", _SAME_LENGTH_M
        )
        yield from differing("x", round(a.x_m, 3), round(b.x_m, 3), "m", _SAME_LENGTH_M)


def swapped(hold: Hold, swaps: Sequence[Swap]) -> Hold:
    """A's hold with some of B's ends. Each end of a floor brings its half of a change in breadth and place."""
    members: dict[int, Member] = {id(member): member for member in (*hold.floors, *hold.girders)}
    for swap in swaps:
        if swap.a and swap.b:
            now = members[id(swap.a)]
            changes: dict[str, MemberEnd | float | None] = {swap.end: swap.b.ends[swap.end]}
            for key in ("x_m", "B_DB_m") if isinstance(now, Floor) else ():
                changes[key] = getattr(now, key) + (getattr(swap.b, key) - getattr(swap.a, key)) / 2
            members[id(swap.a)] = replace(now, **changes)
        elif swap.b:
            members[id(swap.b)] = swap.b
        else:
            del members[id(swap.a)]
    inside = (m for m in members.values() if isinstance(m, Floor) and hold.x_aft_m < m.x_m < hold.x_fwd_m)
    floors = tuple(sorted({floor.x_m: floor for floor in inside}.values(), key=position))
    girders = tuple(member for member in members.values() if isinstance(member, Girder))
    return replace(hold, floors=floors or hold.floors, girders=girders)
