"""The search in one hold: which ends go together, and the rule's own verdict on a choice."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.optimize import bisect

from ...calc.hold.advice.end_site import Site
from ...calc.hold.advice.measures import Plan, Scope
from ...calc.hold.advice.menu import menu_of
from ...calc.hold.advice.optimise import Choice, Kind, lightest, strongest
from ...calc.hold.advice.typed_site import TypedSite
from ...calc.hold.capacity import FloorResult
from ...calc.hold.evaluation import HoldResult, evaluate_hold
from ...calc.hold.loading import CargoResult, allowable_loading
from ...calc.hold.measured import Cargo, Floor, Girder, Hold, MemberEnd
from ...calc.hold.rules import Ship
from ...extractor.geometry.tolerances import MERGED
from ...extractor.hold.structure import HoldStructure
from ...extractor.hold.webs.web import Web
from .drawn_site import DrawnSite

# More than fills any hold with any cargo, in kN/m².
_UNLIMITED_Z = 1e6
_ATTEMPTS = 8


@dataclass(frozen=True)
class Outcome:
    """A hold with plans carried out, and its W by the whole rule. `webs` are the changed ones, by name."""

    plans: dict[Site, Plan]
    hold: Hold
    webs: dict[str, Web]
    W_t: float
    least_kg: float = 0.0


@dataclass(frozen=True)
class Search:
    """`before` is the rule's result for `hold`; `structure` is None without a model."""

    hold: Hold
    before: HoldResult
    structure: HoldStructure | None
    ship: Ship
    cargo: Cargo
    scope: Scope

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
            for name, end in member.ends.items():
                common = (result, name, end, self.ship, self.scope)
                if end and self.structure:
                    drawn = self.structure.member(member.name)
                    yield DrawnSite(drawn.web, drawn.bays[name], *common)
                elif end:
                    yield TypedSite(_bay_m(self.hold, member, name), self.hold.inner_bottom_height_m, *common)

    def lightest(self, target_t: float) -> Outcome | None:
        """The least steel with which the rule gives the target, which must be one that some Z gives."""
        Z = bisect(lambda Z: 1 if self.loading(Z).W_t >= target_t else -1, 0, _UNLIMITED_Z, xtol=1e-9)
        capacities, areas = self._sums
        need, least_kg = float(Z) * areas - capacities + 1e-3, None  # pyright: ignore[reportArgumentType]
        for attempt in range(_ATTEMPTS):
            choice = lightest(self._kinds, float(Z), need)  # pyright: ignore[reportArgumentType]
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
        return self._carried_out(strongest(self._kinds, *self._sums))[0] if self.pairs else self.unchanged

    @property
    def _sums(self) -> tuple[np.ndarray, np.ndarray]:
        return _sums(self.before)

    def _carried_out(self, choice: Choice) -> tuple[Outcome, HoldResult]:
        plans = {
            site: plan
            for kind, groups, rows in zip(self._kinds, self._groups, choice.rows, strict=True)
            for group, row in zip(groups, rows, strict=True)
            for site in group
            if (plan := kind.menu.plan(row)) != Plan()
        }
        webs: dict[str, Web] = {}
        for site, plan in plans.items():
            if isinstance(site, DrawnSite):
                webs[site.result.name] = site.altered(webs.get(site.result.name, site.web), plan)
        ends: dict[int, dict[str, MemberEnd]] = {}
        for site in (site for pair in self.pairs for site in pair):
            plan, changed = plans.get(site, Plan()), ends.setdefault(id(site.result), {})
            if isinstance(site, DrawnSite) and site.result.name in webs:
                changed[site.end] = site.measure(webs[site.result.name], plan)
            elif isinstance(site, TypedSite) and site in plans:
                changed[site.end] = site.measure(plan)
        floors, girders = (
            tuple(replace(member, **ends.get(id(result), {})) for member, result in zip(*both, strict=True))
            for both in ((self.hold.floors, self.before.floors), (self.hold.girders, self.before.girders))
        )
        hold = replace(self.hold, floors=floors, girders=girders)
        result = evaluate_hold(hold, self.ship, [self.cargo], rank_panels=False)
        return Outcome(plans, hold, webs, result.cargoes[0].W_t), result

    def best(self, target_t: float) -> Outcome:
        """The lightest way to the target, or else to the last whole tonne that can be reached."""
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


def _sums(result: HoldResult) -> tuple[np.ndarray, np.ndarray]:
    """C_h and C_e, and their areas."""
    return np.array([result.C_h_kN, result.C_e_kN]), np.maximum([result.A_DB_h_m2, result.A_DB_e_m2], 1e-9)


def _are_opposite(one: Site, other: Site) -> bool:
    if isinstance(one.result, FloorResult) or isinstance(other.result, FloorResult):
        return one.result is other.result
    return one.end == other.end and abs(one.result.y_m + other.result.y_m) < MERGED


def _bay_m(hold: Hold, member: Floor | Girder, end: str) -> float:
    """The length of an outer bay, from the positions of the members."""
    if isinstance(member, Girder):
        return hold.floors[0].x_m - hold.x_aft_m if end == "aft" else hold.x_fwd_m - hold.floors[-1].x_m
    half, side = member.B_DB_m / 2, 1 if end == "port" else -1
    return half - max(
        [0, *(side * girder.y_m for girder in hold.girders if side * girder.y_m < half - MERGED)]
    )
