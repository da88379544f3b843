"""The whole rule for one hold, and the loading conditions against it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from ..messages import HoldcheckError, Notice
from ..steps import Step
from .capacity import FloorResult, GirderResult, capacity, evaluate_floor, evaluate_girder
from .critical import CriticalPanel, critical_panels
from .direct import HoldDirect
from .doubts import price_doubts
from .loading import CargoResult, allowable_loading, flooding
from .measured import DEFAULT_CARGOES, Cargo, Condition, Hold, VolumeCurve
from .rules import Ship

Verdict = Literal["pass", "in doubt", "fail"]


@dataclass(frozen=True)
class HoldResult:
    """Everything that the rule says of one hold. `governs` is "C_h" or "C_e".

    `doubts` are the hold's doubts with their prices. In result.json they stand among the warnings.
    """

    name: str
    number: int | None
    x_aft_m: float
    x_fwd_m: float
    depth_m: float
    inner_bottom_height_m: float
    design_mass_t: float | None
    d_f_m: float
    h_f_m: float
    E_m: float
    C_h_kN: float
    C_e_kN: float
    A_DB_h_m2: float
    A_DB_e_m2: float
    Z_kN_m2: float
    governs: str
    cargoes: tuple[CargoResult, ...]
    critical_panels: tuple[CriticalPanel, ...]
    floors: tuple[FloorResult, ...]
    girders: tuple[GirderResult, ...]
    volume: VolumeCurve
    steps: tuple[Step, ...]
    doubts: tuple[Notice, ...] = field(default=(), repr=False)
    direct: HoldDirect | None = None

    def cargo(self, name: str) -> CargoResult:
        """The result for a cargo, by name."""
        for cargo in self.cargoes:
            if cargo.name.strip().casefold() == name.strip().casefold():
                return cargo
        known = ", ".join(repr(cargo.name) for cargo in self.cargoes)
        raise HoldcheckError(f"No cargo is called {name!r}. Add a [[cargo]], or use one of {known}.")


@dataclass(frozen=True)
class ConditionResult:
    """One hold in one loading condition. A hold that was not assessed has None for W, margin and verdict.

    `passed` holds the mass against W. `verdict` is "pass" only within the least W too.
    """

    name: str
    cargo: str
    hold: int
    mass_t: float
    W_t: float | None
    margin_t: float | None
    passed: bool | None
    W_least_t: float | None = None
    verdict: Verdict | None = None


def evaluate_hold(
    hold: Hold, ship: Ship, cargoes: Sequence[Cargo] = DEFAULT_CARGOES, *, rank_panels: bool = True
) -> HoldResult:
    """Evaluate the rule. Ranking the panels is most of the work, and can be left out."""
    floors = tuple(evaluate_floor(floor, index, hold, ship) for index, floor in enumerate(hold.floors))
    girders = tuple(evaluate_girder(girder, ship) for girder in hold.girders)
    sums, water = capacity(floors, girders, ship), flooding(hold, ship)
    loads = [allowable_loading(sums.Z_kN_m2, hold, ship, cargo) for cargo in cargoes]
    prices = price_doubts(hold, ship, cargoes, {load.name: load.W_t for load in loads})
    return HoldResult(
        name=hold.name,
        number=hold.number,
        x_aft_m=hold.x_aft_m,
        x_fwd_m=hold.x_fwd_m,
        depth_m=hold.depth_m,
        inner_bottom_height_m=hold.inner_bottom_height_m,
        design_mass_t=hold.design_mass_t,
        d_f_m=water.d_f_m,
        h_f_m=water.h_f_m,
        E_m=water.E_m,
        C_h_kN=sums.C_h_kN,
        C_e_kN=sums.C_e_kN,
        A_DB_h_m2=sums.A_DB_h_m2,
        A_DB_e_m2=sums.A_DB_e_m2,
        Z_kN_m2=sums.Z_kN_m2,
        governs=sums.governs,
        cargoes=tuple(replace(load, W_least_t=prices.W_least_t[load.name]) for load in loads),
        critical_panels=critical_panels(hold, ship, cargoes, floors, girders) if rank_panels else (),
        floors=floors,
        girders=girders,
        volume=hold.volume,
        steps=water.steps + sums.steps,
        doubts=prices.notices,
    )


def with_forces(hold: HoldResult, direct: HoldDirect) -> HoldResult:
    """The hold with its direct calculation, and each end with its own part of it."""

    def solved(member: Any) -> Any:
        ends = {
            side: end and replace(end, direct=direct.end(member.name, side))
            for side, end in member.ends.items()
        }
        return replace(member, ends=ends)

    floors, girders = tuple(map(solved, hold.floors)), tuple(map(solved, hold.girders))
    return replace(hold, floors=floors, girders=girders, direct=direct)


def check_conditions(
    conditions: Sequence[Condition], holds: Sequence[HoldResult]
) -> tuple[ConditionResult, ...]:
    """Each planned mass against W."""
    by_number = {hold.number: hold for hold in holds}
    results = []
    for condition in conditions:
        for number, mass in condition.mass_t.items():
            row = (condition.name, condition.cargo, number, mass)
            if number in by_number:
                cargo = by_number[number].cargo(condition.cargo)
                W, least = cargo.W_t, cargo.W_least_t
                results.append(ConditionResult(*row, W, W - mass, mass <= W, least, _verdict(mass, least, W)))
            elif None in by_number:
                raise HoldcheckError(
                    f"Condition {condition.name!r} loads hold {number}, but {by_number[None].name.lower()} "
                    "has no number. Give it one: [[hold]] with number and x_m."
                )
            else:
                results.append(ConditionResult(*row, None, None, None))
    return tuple(results)


def _verdict(mass: float, least: float, W: float) -> Verdict:
    if mass > W:
        return "fail"
    return "pass" if mass <= least else "in doubt"
