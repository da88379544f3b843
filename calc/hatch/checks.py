"""A check's outcome: the worst of the items it was made on, or the reason why it was not made."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, replace
from typing import Literal

from .clauses import CLAUSES
from .edition import Rule

Status = Literal["pass", "fail", "not made"]
ROUNDING = 1e-6  # 6 mm read from a file in metres must still meet a demand of 6 mm
MAX_UTILISATION = 999.0  # reported where the capacity is nil


@dataclass(frozen=True)
class Item:
    """One comparison: it passes while demand ≤ capacity. `values` are the numbers put into the formula."""

    demand: float
    capacity: float
    where: str = ""
    case: str | None = None
    element_ids: tuple[int, ...] = ()
    values: Mapping[str, float] = field(default_factory=dict)

    @property
    def utilisation(self) -> float:
        if self.demand <= 0:
            return 0.0
        return min(MAX_UTILISATION, self.demand / self.capacity) if self.capacity > 0 else MAX_UTILISATION

    @property
    def fails(self) -> bool:
        # Written so that a NaN fails.
        return not (self.demand <= self.capacity * (1 + ROUNDING))


@dataclass(frozen=True)
class Check:
    """A requirement of the rule. `worst` is None, and `reason` says why, where it was not made."""

    key: str
    title: str
    clause: str
    unverified: bool
    formula: str
    unit: str
    status: Status
    utilisation: float | None = None
    margin: float | None = None  # the share of the capacity left over; negative when the check fails
    worst: Item | None = None
    checked: int = 0
    failed: int = 0
    reason: str = ""
    element_ids: tuple[int, ...] = ()  # of what it was not made on


class Checklist:
    """Collects the checks of one cover, and hands them back in the rule's order."""

    def __init__(self, rule: Rule) -> None:
        self._rule: Rule = rule
        self._checks: list[Check] = []
        self._borrowed: set[str] = set()

    def borrow(self, key: str) -> None:
        """Say, before adding it, that a check whose S21A text was seen needs a Rev.6 form on this cover."""
        self._borrowed.add(key)

    def add(self, key: str, items: Iterable[Item], counts: tuple[int, int] | None = None) -> None:
        """A check on these items; none means that it does not apply.

        `counts` gives the numbers checked and failed where only the worst item is passed in.
        """
        found = list(items)
        if found:
            checked, failed = counts or (len(found), sum(item.fails for item in found))
            worst = worst_of(found)
            self._append(key, "fail" if worst.fails else "pass", worst, checked, failed, "")

    def skip(self, key: str, reason: str, element_ids: tuple[int, ...] = ()) -> None:
        """A check, or a part of one, that applies but lacks input."""
        self._append(key, "not made", None, 0, 0, reason)
        self._checks[-1] = replace(self._checks[-1], element_ids=element_ids)

    def finish(self) -> tuple[Check, ...]:
        order = list(CLAUSES)
        return tuple(sorted(self._checks, key=lambda check: order.index(check.key)))

    def _append(
        self, key: str, status: Status, worst: Item | None, checked: int, failed: int, why: str
    ) -> None:
        clause = replace(CLAUSES[key], verified=False) if key in self._borrowed else CLAUSES[key]
        heading = (key, clause.title, clause.cite(self._rule), clause.unverified(self._rule))
        used, margin = (worst.utilisation, 1 - worst.utilisation) if worst else (None, None)
        outcome = (status, used, margin, worst, checked, failed, why)
        self._checks.append(Check(*heading, clause.formula, clause.unit, *outcome))


def worst_of(items: Iterable[Item]) -> Item:
    return max(items, key=lambda item: (item.fails, item.utilisation))


def verdict(checks: Iterable[Check]) -> Literal["pass", "fail", "incomplete"]:
    """A cover passes only when every check that applies was made."""
    statuses = {check.status for check in checks}
    return "fail" if "fail" in statuses else "incomplete" if "not made" in statuses else "pass"
