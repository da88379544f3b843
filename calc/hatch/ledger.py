"""The list of checks, with what became of each check on each member."""

from collections.abc import Callable, Iterable, Sequence

import numpy as np

from ..arrays import Floats
from .checks import Checklist, Item, worst_of
from .edition import Rule
from .measured import MOST_IDS, MeasuredCover
from .members import Member


class Ledger(Checklist):
    """A check on a member is made, waived or left. `outcomes` and `left` hold the first and the last."""

    def __init__(self, rule: Rule, cover: MeasuredCover) -> None:
        super().__init__(rule)
        self._cover = cover
        self._waived: set[tuple[str, Member]] = set()
        self.outcomes: dict[Member, dict[str, Item]] = {}
        self.left: dict[Member, list[str]] = {}

    def members(self, key: str, found: Iterable[tuple[Member, Item]]) -> None:
        """A check that counts each member once, with its worst item."""
        self.add(key, {member: self.note(key, member, item) for member, item in found}.values())

    def note(self, key: str, member: Member, item: Item) -> Item:
        """Keep an item for its member, and return the worst so far. The check itself is added apart."""
        own = self.outcomes.setdefault(member, {})
        own[key] = worst_of([own.get(key, item), item])
        return own[key]

    def field(self, key: str, utilisation: Floats, item: Callable[[int], Item]) -> None:
        """A check on many elements. Only the worst and those that fail are described."""
        if len(utilisation):
            failed = sum(item(int(i)).fails for i in np.flatnonzero(~(utilisation <= 1)))
            self.add(key, [item(int(np.argmax(utilisation)))], (len(utilisation), failed))

    def waive(self, key: str, member: Member) -> None:
        """The rule's own condition for this check is not met on this member."""
        self._waived.add((key, member))

    def leave(self, key: str, reason: str, members: Sequence[Member]) -> None:
        """A check that the rule asks of these members, and that could not be made."""
        for member in members:
            self.left.setdefault(member, []).append(key)
        if members:
            ids = dict.fromkeys(number for member in members for number in self._cover.ids_of(member))
            self.skip(key, reason, tuple(ids)[:MOST_IDS])

    def is_settled(self, key: str, member: Member) -> bool:
        made, left = self.outcomes.get(member, ()), self.left.get(member, ())
        return key in made or key in left or (key, member) in self._waived
