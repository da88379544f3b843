"""The list of checks, with the outcome of each check on each member."""

from collections.abc import Callable, Iterable

import numpy as np

from ..arrays import Floats
from .checks import Checklist, Item, worst_of
from .edition import Rule
from .members import Member


class Ledger(Checklist):
    """`outcomes` holds the worst item of each check on each member.

    `of_shell` is the utilisation in stress of every shell, whether or not it is part of a panel.
    """

    def __init__(self, rule: Rule, shells: int) -> None:
        super().__init__(rule)
        self.of_shell = np.zeros(shells)
        self.outcomes: dict[Member, dict[str, Item]] = {}

    def members(self, key: str, found: Iterable[tuple[Member, Item]], others: Iterable[Item] = ()) -> None:
        """A check that counts each member once, with its worst item."""
        worst = {member: self.note(key, member, item) for member, item in found}
        self.add(key, [*worst.values(), *others])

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
