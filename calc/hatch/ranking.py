"""The members nearest to failure. A least dimension counts only where it fails, or it would hide the loads."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from .checks import Item, worst_of
from .ledger import Ledger
from .members import FaceBar, Member, Panel, Stiffener, WebStiffener

# Checks of a size alone, which every like member uses to the same degree whatever its stress.
OF_SIZE = {
    *("top_plating", "lower_plating", "primary_web", "primary_flange", "skirt_minimum", "skirt_pressure"),
    *("stiffener_web", "stiffener_ends", "stiffener_slenderness", "edge_girder_inertia"),
}


@dataclass(frozen=True)
class Rank:
    """Members of one size that one check governs, the worst first. The `item` is that of the worst."""

    utilisations: dict[Member, float]
    key: str
    item: Item

    @property
    def members(self) -> tuple[Member, ...]:
        return tuple(self.utilisations)


def critical_check(items: Mapping[str, Item]) -> tuple[str, Item] | None:
    counted = {key: item for key, item in items.items() if item.fails or key not in OF_SIZE}
    if not counted:
        return None
    worst = worst_of(counted.values())
    return next(pair for pair in counted.items() if pair[1] is worst)


def ranks(ledger: Ledger, members: Iterable[Member]) -> list[Rank]:
    """From the worst down."""
    found = [
        (member, *pair) for member in members if (pair := critical_check(ledger.outcomes.get(member, {})))
    ]
    groups: dict[tuple, list[tuple[Member, str, Item]]] = {}
    for member, key, item in sorted(found, key=lambda row: (not row[2].fails, -row[2].utilisation)):
        groups.setdefault((member.kind, _size(member), key, item.fails), []).append((member, key, item))
    return [
        Rank({member: item.utilisation for member, _, item in rows}, *rows[0][1:]) for rows in groups.values()
    ]


def _size(member: Member) -> tuple:
    """What members of one kind must share to be alike."""
    match member:
        case Panel():
            return round(member.a), round(member.b), round(member.thickness, 1), member.yield_mpa
        case Stiffener():
            return (
                member.plating,
                str(member.profile),
                round(member.span),
                round(member.spacing),
                member.yield_mpa,
            )
        case WebStiffener() | FaceBar():
            return str(member.profile), round(member.length)
        case _:
            return ()
