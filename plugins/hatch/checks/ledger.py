"""The list of checks, with the worst one of each panel and stiffener kept for the plots and the ranking."""

from collections.abc import Callable, Iterable, Mapping

import numpy as np

from ....calc.hatch.checks import Checklist, Item
from ....calc.hatch.edition import Rule
from ....extractor.model import Floats


class Ledger(Checklist):
    """`of_panel` and `of_stiffener` hold, by index, the worst item of each check.

    `of_shell` is the utilisation in stress of every shell, whether or not it is part of a panel.
    """

    def __init__(self, rule: Rule, shells: int) -> None:
        super().__init__(rule)
        self.of_shell = np.zeros(shells)
        self.of_panel: dict[int, dict[str, Item]] = {}
        self.of_stiffener: dict[int, dict[str, Item]] = {}

    def panels(self, key: str, items: Mapping[int, Item]) -> None:
        self.add(key, items.values())
        for index, item in items.items():
            self.of_panel.setdefault(index, {})[key] = item

    def stiffeners(self, key: str, items: Mapping[int, Item], others: Iterable[Item] = ()) -> None:
        self.add(key, [*items.values(), *others])
        for index, item in items.items():
            self.of_stiffener.setdefault(index, {})[key] = item

    def field(self, key: str, utilisation: Floats, item: Callable[[int], Item]) -> None:
        """A check on many elements. Only the worst and those that fail are described."""
        if len(utilisation):
            failed = sum(item(int(i)).fails for i in np.flatnonzero(~(utilisation <= 1)))
            self.add(key, [item(int(np.argmax(utilisation)))], (len(utilisation), failed))
