"""A whole bulkhead under its load cases. Units that are alike are worked once."""

from collections.abc import Callable, Sequence
from dataclasses import replace

from .cases import Site
from .checks import check_unit
from .measured import Unit
from .results import CaseResult, LoadCase
from .rules import RENEWAL_MARGIN_MM, corrosion_of
from .strength import Strength, strength_of
from .working import UNRECORDED, Unrecorded

# Halving a range this often finds a mass to 0.01 t, and a thickness to 0.001 mm.
_HALVINGS = 24


def last_passing(passes: Callable[[float], bool], good: float, bad: float) -> float:
    """The value nearest to `bad` that passes, between one that does and one that does not."""
    for _ in range(_HALVINGS):
        middle = (good + bad) / 2
        good, bad = (middle, bad) if passes(middle) else (good, middle)
    return good


class LoadedBulkhead:
    """`kinds` has the units by their likeness, each kind led by its unit nearest to the centreline."""

    def __init__(self, site: Site, cases: Sequence[LoadCase], margin_mm: float = RENEWAL_MARGIN_MM) -> None:
        self.site, self.cases, self.margin_mm = site, cases, margin_mm
        self.bulkhead, self.edition, self.rho = site.bulkhead, site.edition, site.ship.sea_water_t_m3
        self.corrosion = corrosion_of(site.bulkhead, site.ship, site.depth_m, margin_mm)
        kinds: dict[Unit, list[Unit]] = {}
        for unit in sorted(site.bulkhead.units, key=lambda unit: (round(abs(unit.y_m), 2), -unit.y_m)):
            kinds.setdefault(unit.likeness, []).append(unit)
        self.kinds = list(kinds.values())
        self.strengths = [self.strength(units[0]) for units in self.kinds]
        # One row for each kind of unit, one column for each load case.
        self.results = [[self.check(strength, case) for case in cases] for strength in self.strengths]

    def strength(self, unit: Unit, working: Unrecorded = UNRECORDED) -> Strength:
        """The net sections of one of its units, or of one that is changed."""
        return strength_of(unit, self.bulkhead, self.edition, self.corrosion, working)

    def check(self, strength: Strength, case: LoadCase, working: Unrecorded = UNRECORDED) -> CaseResult:
        """One unit under one case."""
        return check_unit(strength, case, self.rho, working)

    def highest(self, unit: Unit, checks: Sequence[str] = ()) -> float:
        """A changed unit's highest utilisation in all cases, of the checks named or else of all."""
        strength = self.strength(unit)
        results = [self.check(strength, case).utilisation for case in self.cases]
        return max(result[check] for result in results for check in checks or result)

    def governing(self, kind: int) -> CaseResult:
        """The worst load case of one kind of unit."""
        return max(self.results[kind], key=lambda result: result.highest)

    @property
    def worst_kind(self) -> int:
        """The kind with the highest utilisation; of several, the one nearest to the centreline."""
        return max(range(len(self.kinds)), key=lambda kind: round(self.governing(kind).highest, 4))

    @property
    def passed(self) -> bool:
        """Whether every unit meets every strength criterion."""
        return all(result.passed for row in self.results for result in row)

    def by_case(self) -> list[CaseResult]:
        """The worst unit of each load case."""
        return [
            replace(
                max(column, key=lambda result: round(result.highest, 4)), passed=all(r.passed for r in column)
            )
            for column in zip(*self.results, strict=True)
        ]
