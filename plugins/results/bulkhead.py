"""How the summary, the plots and the reports speak of bulkheads. Those that are alike are told once."""

from collections.abc import Sequence
from dataclasses import replace

from ...calc.bulkhead.results import BulkheadResult, LoadCase, UnitResult


def alike_groups(bulkheads: Sequence[BulkheadResult]) -> list[list[BulkheadResult]]:
    """Bulkheads with the same measurements, load cases and outcome."""
    groups: list[list[BulkheadResult]] = []
    for bulkhead in bulkheads:
        group = next((group for group in groups if _alike(group[0], bulkhead)), None)
        if group is None:
            groups.append([bulkhead])
        else:
            group.append(bulkhead)
    return groups


def _alike(one: BulkheadResult, other: BulkheadResult) -> bool:
    if (one.status, one.verdict, one.conditions) != (other.status, other.verdict, other.conditions):
        return False
    return replace(one.measured, x_m=other.x_m) == other.measured


def group_name(group: Sequence[BulkheadResult]) -> str:
    """Where they lie."""
    *others, last = (f"{bulkhead.x_m:.2f}" for bulkhead in group)
    return f"Bulkheads at x = {', '.join(others)} and {last} m" if others else group[0].name


def case_name(case: LoadCase) -> str:
    """With the hold that is flooded."""
    name = f"{case.name}, homogeneous" if case.dry else case.name
    return f"{name}, {case.hold.lower()} flooded" if case.hold else name


def shown_units(bulkhead: BulkheadResult) -> list[tuple[str, UnitResult]]:
    """The units whose working is given, each with what it is."""
    worst, centre = bulkhead.worst, bulkhead.centre
    if worst is None or centre is None:
        return []
    if worst.y_m == centre.y_m:
        return [("the worst unit, which is next to the centreline", worst)]
    return [("the worst unit", worst), ("the unit next to the centreline", centre)]


def limits_of_check(group: Sequence[BulkheadResult]) -> list[str]:
    """What is not assessed in any of them, apart from demands on the arrangement."""
    return list(dict.fromkeys(text for bulkhead in group for text in bulkhead.not_assessed))
