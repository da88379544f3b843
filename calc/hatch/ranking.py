"""The members nearest to failure. A least dimension counts only where it fails, or it would hide the loads."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from .checks import Item, worst_of
from .ledger import Ledger
from .members import Member

# Checks of a size alone, which every like member uses to the same degree whatever its stress.
OF_SIZE = {
    *("top_plating", "lower_plating", "primary_web", "primary_flange", "skirt_minimum", "skirt_pressure"),
    *("stiffener_web", "stiffener_ends", "stiffener_slenderness", "edge_girder_inertia"),
}
ALIKE_DECIMALS = 2  # members of one kind whose utilisations print the same share a rank


@dataclass(frozen=True)
class Rank:
    """Like members, the worst first, with the key and the item of the check that governs it."""

    members: tuple[Member, ...]
    key: str
    item: Item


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
        likeness = (member.kind, key, item.fails, round(item.utilisation, ALIKE_DECIMALS))
        groups.setdefault(likeness, []).append((member, key, item))
    return [Rank(tuple(row[0] for row in rows), *rows[0][1:]) for rows in groups.values()]
