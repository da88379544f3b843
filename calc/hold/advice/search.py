"""The search in one hold: which ends go together, and the rule's own verdict on a choice."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
from scipy.optimize import bisect

from ...arrays import Floats
from ..capacity import FloorResult, GirderResult
from ..evaluation import HoldResult, evaluate_hold
from ..loading import CargoResult, allowable_loading
from ..measured import Cargo, Floor, Girder, Hold, MemberEnd
from ..rules import Ship
from .end_site import Site
from .measures import Plan, Scope
from .menu import menu_of
from .most_loaded import most_loaded_first
from .optimise import Choice, Kind, lightest, strongest
from .readings import reinforced_hold, with_ends
from .typed_site import TypedSite

# More than fills any hold with any cargo, in kN/m².
_UNLIMITED_Z = 1e6
# Asked for on top of what is needed, in kN, so that the solver's rounding leaves nothing short.
_SPARE_KN = 1e-3
# Each attempt asks for twice as much of what was missed, so these make up for any rounding in a mesh.
_ATTEMPTS = 8
# Girders nearer to each other's place than this, in m, are in one place.
_SAME_PLACE_M = 0.05
# Openings on the centreline leave A_DB,h no breadth. It is taken as this, in m².
_LEAST_AREA_M2 = 1e-9


@dataclass(frozen=True)
class Outcome:
    """A hold with plans carried out, and its W by the whole rule. `webs` are a model's changed ones, by name."""

    plans: dict[Site, Plan]
    hold: Hold
    webs: Mapping[str, Any]
    W_t: float
    least_kg: float = 0.0


class HoldSearch:
    """The search on a hold's cuts alone. `before` is the rule's result for `hold`."""

    def __init__(self, hold: Hold, before: HoldResult, ship: Ship, cargo: Cargo, scope: Scope) -> None:
        self.hold, self.before, self.ship, self.cargo, self.scope = hold, before, ship, cargo, scope

    def site(
        self, member: Floor | Girder, result: FloorResult | GirderResult, name: str, end: MemberEnd
    ) -> Site:
        """The place to add steel at one end."""
        common = (result, name, end, self.ship, self.scope)
        return TypedSite(_bay_m(self.hold, member, name), self.hold.inner_bottom_height_m, *common)

    def measure(self, plans: Mapping[Site, Plan]) -> tuple[dict[Site, MemberEnd], Mapping[str, Any]]:
        """The ends with the plans carried out, and the webs that were drawn again for that."""
        return {site: site.measure(plan) for site, plan in plans.items() if isinstance(site, TypedSite)}, {}

    @property
    def by_load(self) -> bool:
        """Whether the ends are taken in the order of their utilisation in the direct calculation."""
        return self.scope.least_work and self.before.direct is not None

    def loading(self, Z: float = _UNLIMITED_Z) -> CargoResult:
        """W at a pressure; by default, with a double bottom of any strength."""
        return allowable_loading(Z, self.hold, self.ship, self.cargo)

    @property
    def unchanged(self) -> Outcome:
        """The hold as it is."""
        return Outcome({}, self.hold, {}, self.loading(self.before.Z_kN_m2).W_t)

    @cached_property
    def pairs(self) -> list[tuple[Site, ...]]:
        """Each end with the end opposite across the centreline, if any; those nearest the middle first."""
        middle, sites, found = (self.hold.x_aft_m + self.hold.x_fwd_m) / 2, list(self._sites()), []
        sites.sort(
            key=lambda s: abs(s.result.x_m - middle if isinstance(s.result, FloorResult) else s.result.y_m)
        )
        while sites:
            site = sites.pop(0)
            opposite = [other for other in sites if _are_opposite(site, other)][:1]
            sites = [other for other in sites if other not in opposite]
            found.append((site, *opposite))
        return found

    @cached_property
    def _groups(self) -> list[list[tuple[Site, ...]]]:
        """Mirror images form a group and get one plan. Like groups share a list, and a menu."""
        lists: list[list[tuple[Site, ...]]] = []
        for pair in self.pairs:
            for group in [pair] if pair[0].is_like(pair[-1]) else [pair[:1], pair[1:]]:
                like = (one for one in lists if len(one[0]) == len(group) and one[0][0].is_like(group[0]))
                if found := next(like, None):
                    found.append(group)
                else:
                    lists.append([group])
        return lists

    @cached_property
    def _kinds(self) -> list[Kind]:
        return [Kind(menu_of(groups[0][0]), len(groups[0]), len(groups)) for groups in self._groups]

    def _sites(self) -> Iterator[Site]:
        members, results = (
            (*self.hold.floors, *self.hold.girders),
            (*self.before.floors, *self.before.girders),
        )
        for member, result in zip(members, results, strict=True):
            yield from (self.site(member, result, name, end) for name, end in member.ends.items() if end)

    def _choice(self, Z: float, need: Floats) -> Choice | None:
        if self.by_load and self.before.direct:
            return most_loaded_first(self._kinds, self._groups, self.before.direct, Z, need)
        return lightest(self._kinds, Z, need)

    def lightest(self, target_t: float) -> Outcome | None:
        """The least cost at which the rule gives the target, which must be one that some Z gives."""
        root = bisect(lambda Z: 1 if self.loading(Z).W_t >= target_t else -1, 0, _UNLIMITED_Z, xtol=1e-9)
        Z, (capacities, areas) = float(root), _sums(self.before)  # pyright: ignore[reportArgumentType]
        need, least_kg = Z * areas - capacities + _SPARE_KN, None
        for attempt in range(_ATTEMPTS):
            choice = self._choice(Z, need)
            if choice is None:
                return None
            least_kg = choice.least_kg if least_kg is None else least_kg
            outcome, result = self._carried_out(choice)
            if outcome.W_t >= target_t:
                return replace(outcome, least_kg=least_kg)
            # Like ends differ by the rounding in a mesh, so ask for what was missed.
            need += 2**attempt * np.maximum(Z * _sums(result)[1] - _sums(result)[0], 0)
        return None

    def strongest(self) -> Outcome:
        """The most that the measures can give."""
        if not self.pairs:
            return self.unchanged
        return self._carried_out(strongest(self._kinds, *_sums(self.before)))[0]

    def _carried_out(self, choice: Choice) -> tuple[Outcome, HoldResult]:
        plans = {
            site: plan
            for kind, groups, rows in zip(self._kinds, self._groups, choice.rows, strict=True)
            for group, row in zip(groups, rows, strict=True)
            for site in group
            if (plan := kind.menu.plan(row)) != Plan()
        }
        ends, webs = self.measure(plans)
        result = evaluate_hold(with_ends(self.hold, ends), self.ship, [self.cargo], rank_panels=False)
        return Outcome(plans, reinforced_hold(self.hold, plans, ends), webs, result.cargoes[0].W_t), result

    def best(self, target_t: float) -> Outcome:
        """The cheapest way to the target, or else to the last whole tonne that can be reached."""
        aim = min(target_t, self.loading().W_t)
        if self.unchanged.W_t >= aim or not self.pairs:
            return self.unchanged
        if found := self.lightest(aim):
            return found
        most = self.strongest()
        if most.W_t >= aim:
            return most
        aim = math.floor(most.W_t)
        return (self.lightest(aim) or most) if aim > self.unchanged.W_t else self.unchanged


def _sums(result: HoldResult) -> tuple[Floats, Floats]:
    """C_h and C_e, and their areas."""
    areas = np.maximum([result.A_DB_h_m2, result.A_DB_e_m2], _LEAST_AREA_M2)
    return np.array([result.C_h_kN, result.C_e_kN]), areas


def _are_opposite(one: Site, other: Site) -> bool:
    if isinstance(one.result, FloorResult) or isinstance(other.result, FloorResult):
        return one.result is other.result
    return one.end == other.end and abs(one.result.y_m + other.result.y_m) < _SAME_PLACE_M


def _bay_m(hold: Hold, member: Floor | Girder, end: str) -> float:
    """The length of an outer bay, from the positions of the members."""
    if isinstance(member, Girder):
        return hold.floors[0].x_m - hold.x_aft_m if end == "aft" else hold.x_fwd_m - hold.floors[-1].x_m
    half, side = member.B_DB_m / 2, 1 if end == "port" else -1
    return half - max(
        [0, *(side * girder.y_m for girder in hold.girders if side * girder.y_m < half - _SAME_PLACE_M)]
    )
