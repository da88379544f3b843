"""The load cases of one bulkhead (2.1): which hold floods, how high, and what cargo stands on each side."""

from bisect import bisect_left
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from ..hold.measured import Cargo, Condition, Hold
from ..hold.rules import RULE_PERMEABILITY, Ship
from ..messages import HoldcheckError
from . import equations as eq
from .measured import Bulkhead
from .results import Heap, LoadCase
from .rules import LIGHT_CARGO_T_M3, Edition, edition_of, flooding_level, stated_repose

# The greatest ratio of two holds' filling in a homogeneous condition (1).
HOMOGENEOUS_RATIO = 1.2
# A hold ends at its stool's foot, and no foot is further than this from the bulkhead's mid-depth.
_REACH_M = 7.0
WATER_ALONE = "Water alone"
FILLED_HOLD = "Filled hold"
# The bulk cargo and its mass in each hold, by hold number.
Stowage = Mapping[int, tuple[Cargo, float]]
Loading = Mapping[str, Stowage]  # by the condition's name


def _key(name: str) -> str:
    return name.strip().casefold()


def stowages(conditions: Sequence[Condition], cargoes: Sequence[Cargo]) -> dict[str, Stowage]:
    """Each condition by name, with all its cargoes. A hold of packed cargo counts as empty (S18.2.1)."""
    known, found = {_key(cargo.name): cargo for cargo in cargoes}, {}
    for condition in conditions:
        if (cargo := known.get(_key(condition.cargo))) is None:
            raise HoldcheckError(
                f"Condition {condition.name!r} loads {condition.cargo!r}. Add that [[cargo]]."
            )
        loads = {
            number: (cargo, mass)
            for number, mass in condition.mass_t.items()
            if mass and cargo.kind == "bulk"
        }
        name = condition.name
        if found.get(name, {}).keys() & loads.keys():  # two conditions with one name
            name = f"{name} ({len(found) + 1})"
        found.setdefault(name, {}).update(loads)
    return found


def bounds(bulkhead: Bulkhead, hold: Hold) -> str | None:
    """Which end of a hold the bulkhead is: "aft", "fwd" or neither."""
    gaps = {"aft": abs(hold.x_aft_m - bulkhead.x_m), "fwd": abs(hold.x_fwd_m - bulkhead.x_m)}
    end = min(gaps, key=gaps.__getitem__)
    return end if gaps[end] < _REACH_M else None


def _height_for(hold: Hold, volume_m3: float) -> float:
    """The level above the baseline at which a hold holds a volume; at most its top."""
    heights, volumes = hold.volume.heights_m, hold.volume.volumes_m3
    if volume_m3 >= volumes[-1]:
        return hold.inner_bottom_height_m + heights[-1]
    i = max(bisect_left(volumes, volume_m3), 1)
    share = (volume_m3 - volumes[i - 1]) / (volumes[i] - volumes[i - 1]) if volume_m3 else 0.0
    return hold.inner_bottom_height_m + heights[i - 1] + share * (heights[i] - heights[i - 1])


@dataclass(frozen=True)
class Site:
    """A bulkhead in its ship. `holds` are all that are assessed, and `others` all the bulkheads."""

    bulkhead: Bulkhead
    ship: Ship
    holds: Sequence[Hold]
    others: Sequence[Bulkhead] = ()

    @property
    def edition(self) -> Edition:
        """The rule that goes with the ship's."""
        return edition_of(self.ship)

    @property
    def sides(self) -> tuple[Hold | None, Hold | None]:
        """The hold aft of it and the hold forward of it, where they are assessed."""
        aft, fwd = (
            next((h for h in self.holds if bounds(self.bulkhead, h) == end), None) for end in ("fwd", "aft")
        )
        return aft, fwd

    @property
    def numbers(self) -> tuple[int, int] | None:
        """The numbers of those two holds, if either is known. Forward of hold 1 is 0."""
        aft, fwd = (hold and hold.number for hold in self.sides)
        if aft:
            return aft, fwd or aft - 1
        return (fwd + 1, fwd) if fwd else None

    @property
    def foremost(self) -> bool | None:
        """Whether it bounds hold 1, or only bulkheads of other kinds lie ahead of it; None if not known."""
        if self.bulkhead.foremost is not None or self.numbers is None:
            return self.bulkhead.foremost
        if self.numbers[1] <= 1:
            return True
        hold = self.sides[1]
        ahead = next((other for other in self.others if hold and bounds(other, hold) == "fwd"), None)
        if ahead and ahead.kind in ("plane", "horizontally corrugated"):
            return replace(self, bulkhead=ahead).foremost
        return False

    @property
    def in_scope(self) -> bool:
        """UR S19 covers the aft bulkhead of hold 1 only. Without numbers, the foremost hold is taken for it."""
        if self.edition.basis != "S19":
            return True
        if self.bulkhead.foremost is not None:
            return self.bulkhead.foremost
        if self.numbers:
            return self.numbers[1] == 1
        return self.sides[1] is max(self.holds, key=lambda hold: hold.x_aft_m)

    @property
    def flooded_holds(self) -> list[Hold]:
        """The assessed holds whose flooding the rule asks for."""
        return [hold for hold in self.sides[self.edition.basis == "S19" :] if hold]

    @property
    def depth_m(self) -> float:
        """D."""
        return max(hold.depth_m for hold in self.sides if hold)

    @property
    def breadth_m(self) -> float:
        """B, which only S19 and the CSR need."""
        if breadth := self.ship.breadth_m or self.bulkhead.breadth_m:
            return breadth
        raise HoldcheckError(
            f"{self.bulkhead.name}: the cargo's level needs the breadth. Set breadth_m under [ship]."
        )

    def _d_f(self, light_cargo: bool = False) -> float:
        level = flooding_level(self.ship, self.depth_m, self.foremost is not False, light_cargo)
        return level - (self.bulkhead.draught_reduction_m if self.edition.basis == "S19" else 0.0)

    def water_alone(self) -> LoadCase:
        """An empty hold flooded."""
        return LoadCase(WATER_ALONE, self._d_f())

    def alone(self, name: str, hold: Hold, cargo: Cargo, mass_t: float) -> LoadCase:
        """A loaded hold flooded in a non-homogeneous condition, where the dry hold gives no support."""
        heap = self._heap(hold, cargo, mass_t)
        return LoadCase(name, self._d_f(heap.density_t_m3 < LIGHT_CARGO_T_M3), heap, None, hold.name, mass_t)

    def _heap(self, hold: Hold, cargo: Cargo, mass_t: float, dry: bool = False) -> Heap:
        repose = stated_repose(cargo) or self.edition.other_repose_deg
        # More than the hold can take at the density given must be denser than that.
        density = max(cargo.density_t_m3, mass_t / hold.volume.volumes_m3[-1])
        level = (
            self._s19_level(hold, density, mass_t)
            if self.edition.basis == "S19"
            else _height_for(hold, mass_t / density)
        )
        if self.edition.basis == "CSR":
            rise = eq.heap_rise(self.breadth_m, repose)
            # The heap's foot lies three times as far under the level surface as its top lies above it.
            level = level - 3 * rise if dry else min(level + rise, _height_for(hold, float("inf")))
        return Heap(level, density, repose, max(cargo.permeability, RULE_PERMEABILITY))

    def _s19_level(self, hold: Hold, density: float, mass_t: float) -> float:
        own, h_DB = self.bulkhead, hold.inner_bottom_height_m
        ahead = next((other for other in self.others if bounds(other, hold) == "fwd"), None)
        v_LS = own.lower_stool.volumes_m3[1] if own.lower_stool else 0.0
        if ahead and ahead.lower_stool:
            v_LS += ahead.lower_stool.volumes_m3[0]
        l_c = (ahead.x_m if ahead else hold.x_fwd_m) - own.x_m
        h_HT, b_HT = own.hopper_top_m or h_DB, own.hopper_breadth_m or 0.0
        return eq.s19_cargo_level(mass_t, density, l_c, self.breadth_m, v_LS, h_HT, b_HT, h_DB)

    def is_homogeneous(self, name: str, stowage: Stowage) -> bool | None:
        """By the filling of every hold (1). None if a hold's volume is not known, and both sides are loaded."""
        if _key(name) in map(_key, self.bulkhead.homogeneous):
            return True
        if self.numbers is None or not all(number in stowage for number in self.numbers if number):
            return False
        volumes = {hold.number: hold.volume.volumes_m3[-1] for hold in self.holds if hold.number}
        needed = (1, 2) if self.edition.basis == "S19" else range(1, max(*stowage, *volumes, 2) + 1)
        if not all(number in stowage for number in needed):
            return False
        # Mass over volume is the filling ratio, corrected for density.
        filling = [stowage[number][1] / volumes[number] for number in needed if number in volumes]
        if filling and max(filling) > HOMOGENEOUS_RATIO * min(filling):
            return False
        return True if len(filling) == len(needed) else None

    def load_cases(self, loading: Loading) -> list[LoadCase]:
        """Water alone, each condition with each loaded side flooded, and the filled holds."""
        cases = []
        for name, stowage in loading.items():
            for hold in self.flooded_holds:
                cases += self._of_condition(name, hold, stowage)
        # S19.2.5.2 asks for water alone only of a ship that is loaded non-homogeneously.
        all_homogeneous = cases and len(cases) == len(loading) and all(case.dry for case in cases)
        if self.edition.basis == "S19":
            return cases if all_homogeneous else [self.water_alone(), *cases]
        for hold in self.flooded_holds if self.fills_holds(loading) else ():
            if mass := greatest_mass(hold, loading):
                cases.append(self.filled(hold, mass))
        return [self.water_alone(), *cases]

    def _of_condition(self, name: str, hold: Hold, stowage: Stowage) -> list[LoadCase]:
        if hold.number is None or hold.number not in stowage:
            return []
        homogeneous, alone = self.is_homogeneous(name, stowage), self.alone(name, hold, *stowage[hold.number])
        if homogeneous:
            return [self._together(name, hold, stowage)]
        # Light cargo floods less deeply if it is not homogeneous, so that either reading may be the worse.
        if homogeneous is None and alone.d_f_m < self._d_f():
            return [alone, self._together(name, hold, stowage)]
        return [alone]

    def _together(self, name: str, hold: Hold, stowage: Stowage) -> LoadCase:
        cargo, mass = stowage[hold.number or 0]
        heap = self._heap(hold, cargo, mass)
        other = next(side for side in self.sides if side is not hold)
        if self.edition.basis == "S19":
            dry = heap
        elif other and other.number and other.number in stowage:
            dry = self._heap(other, *stowage[other.number], dry=True)
        elif other or 0 in (self.numbers or ()):
            dry = None
        else:  # a hold of unknown volume is taken as this one, filled as little as a homogeneous condition allows
            dry = self._heap(hold, cargo, mass / HOMOGENEOUS_RATIO, dry=True)
        return LoadCase(name, self._d_f(), heap, dry, hold.name, mass)

    def light_conditions(self, loading: Loading) -> list[str]:
        """The conditions that carry cargo under 1.78 t/m³, and are known to be non-homogeneous."""
        return [
            name
            for name, stowage in loading.items()
            if any(cargo.density_t_m3 < LIGHT_CARGO_T_M3 for cargo, _ in stowage.values())
            and self.is_homogeneous(name, stowage) is False
        ]

    def fills_holds(self, loading: Loading) -> bool:
        """Whether the rule asks for the filled hold (S18.2.1)."""
        exempt = self.bulkhead.heavy_cargo_only and not self.light_conditions(loading)
        return self.edition.basis != "S19" and not exempt

    def filled(self, hold: Hold, mass_t: float) -> LoadCase:
        """A mass spread up to the deck at the centreline."""
        level = self.bulkhead.deck_m or hold.depth_m
        if self.ship.rule == "CSR":  # which fills to the top of the coaming
            level = max(level, _height_for(hold, float("inf")))
        density = mass_t / hold.volume.at(level - hold.inner_bottom_height_m)
        heap = Heap(level, density, self.edition.other_repose_deg)
        return LoadCase(FILLED_HOLD, self._d_f(density < LIGHT_CARGO_T_M3), heap, None, hold.name, mass_t)


def greatest_mass(hold: Hold, loading: Loading) -> float:
    """The greatest of a hold's design loading and its bulk cargoes; 0 if none is known."""
    planned = [
        mass for stowage in loading.values() for number, (_, mass) in stowage.items() if number == hold.number
    ]
    return max([hold.design_mass_t or 0.0, *planned])
