"""From the pressure Z to the allowable mass of a cargo (clause 4)."""

import math
from dataclasses import dataclass

from ..steps import Step, Working
from . import equations as eq
from .measured import Cargo, Hold
from .rules import RULE_PERMEABILITY, Ship, flooding_fraction


@dataclass(frozen=True)
class Flooding:
    """The water levels of one hold."""

    d_f_m: float
    h_f_m: float
    E_m: float
    steps: tuple[Step, ...]


@dataclass(frozen=True)
class CargoResult:
    """The allowable loading with one cargo. `W_flooded_t` is W before the intact design cap.

    `governs` is "X1", "X2", "hold full", "design loading" or "no capacity". `W_least_t` is W with all doubts
    at their least favourable. `W_bulkhead_t` is the most that the hold's bulkheads allow, where they were assessed.
    """

    name: str
    kind: str
    density_t_m3: float
    permeability: float
    F: float
    X1_kN_m2: float | None
    X2_kN_m2: float | None
    X_kN_m2: float
    h1_m: float
    V_m3: float
    W_flooded_t: float
    W_t: float
    hold_full: bool
    governs: str
    notes: tuple[str, ...]
    steps: tuple[Step, ...]
    W_least_t: float = None  # pyright: ignore[reportAssignmentType]
    W_bulkhead_t: float | None = None
    bulkhead_note: str | None = None
    W_filled_hold_t: float | None = (
        None  # what they allow as the greatest mass, taken to fill the hold (S18.2.1)
    )
    bulkhead_limit_known: bool = False  # it may be known that there is none

    def __post_init__(self) -> None:
        if self.W_least_t is None:
            object.__setattr__(self, "W_least_t", self.W_t)

    @property
    def bulkheads_allow_t(self) -> float:
        """The lesser of the bulkheads' two limits; infinite where they have none."""
        return min(
            (mass for mass in (self.W_bulkhead_t, self.W_filled_hold_t) if mass is not None), default=math.inf
        )


def flooding(hold: Hold, ship: Ship) -> Flooding:
    """d_f, h_f and E (2.2 and 4)."""
    working, clause = Working(), ship.edition.clause("flooding")
    D = working.note("D", hold.depth_m, "m", clause, "baseline to freeboard deck at side")
    h_DB = working.note("h_DB", hold.inner_bottom_height_m, "m", clause, "baseline to inner bottom")
    k = flooding_fraction(ship, foremost=hold.number == 1)
    d_f = working.work("d_f", "m", clause, eq.flooding_level, k=k, D=D)
    h_f = working.work("h_f", "m", clause, eq.flooding_head, d_f=d_f, h_DB=h_DB)
    E = working.work("E", "m", ship.edition.clause("loading"), eq.immersion, d_f=d_f, D=D)
    return Flooding(d_f, h_f, E, tuple(working.steps))


def allowable_loading(Z: float, hold: Hold, ship: Ship, cargo: Cargo) -> CargoResult:
    """W for one cargo in a hold whose double bottom can carry Z kN/m²."""
    rule, water, working = ship.edition, flooding(hold, ship), Working()
    clause, steel = rule.clause("loading"), cargo.kind == "steel"
    rho_c, perm, notes = _rule_values(cargo, ship)
    common = {"Z": Z, "rho": ship.sea_water_t_m3, "E": water.E_m, "h_f": water.h_f_m, "perm": perm}

    X1 = X2 = None
    if eq.x1_sets_a_limit(ship.sea_water_t_m3, rho_c, perm):
        X1 = working.work("X1", "kN/m²", clause, eq.pressure_x1, rho_c=rho_c, **common)
    else:
        notes.append("X1 sets no limit: the cargo is no heavier than the water that it displaces.")
    if not steel:
        X2 = working.work("X2", "kN/m²", clause, eq.pressure_x2, **common)
    X = min(value for value in (X1, X2) if value is not None)
    governs = "X1" if X == X1 else "X2"
    if X1 is None or X2 is None:
        working.note("X", X, "kN/m²", clause, governs)
    else:
        working.work("X", "kN/m²", clause, eq.bulk_pressure, X1=X1, X2=X2)

    h1 = working.work("h1", "m", clause, eq.cargo_height, X=X, rho_c=rho_c)
    full = h1 >= hold.volume.heights_m[-1]
    V = working.note(
        "V", hold.volume.at(h1), "m³", clause, "the whole hold" if full else "hold volume up to h1"
    )
    F = rule.F_steel if steel else rule.F_bulk
    W = W_flooded = working.work("W", "t", clause, eq.allowable_mass, rho_c=rho_c, V=V, F=F)
    if X <= 0:
        governs = "no capacity"
        notes.append("X is not positive: the double bottom has no capacity left for cargo.")
    elif full:
        governs = "hold full"
        notes.append("h1 is above the top of the hold, so V is the whole hold.")
    if hold.design_mass_t is not None:
        cap = rule.clause("application")
        W = working.work("W, capped", "t", cap, eq.capped_mass, W=W, W_design=hold.design_mass_t)
        governs = "design loading" if W_flooded > W else governs
    return CargoResult(
        name=cargo.name,
        kind=cargo.kind,
        density_t_m3=rho_c,
        permeability=perm,
        F=F,
        X1_kN_m2=X1,
        X2_kN_m2=X2,
        X_kN_m2=X,
        h1_m=h1,
        V_m3=V,
        W_flooded_t=W_flooded,
        W_t=W,
        hold_full=full,
        governs=governs,
        notes=tuple(notes),
        steps=tuple(working.steps),
    )


def _rule_values(cargo: Cargo, ship: Ship) -> tuple[float, float, list[str]]:
    """Density and permeability as the rule takes them, and where that is not as given."""
    if cargo.kind == "steel":
        note = f"Steel products are taken at {eq.STEEL_T_M3} t/m³, not at the density given."
        return eq.STEEL_T_M3, 0.0, [note] if cargo.density_t_m3 != eq.STEEL_T_M3 else []
    if ship.edition.caps_permeability and cargo.permeability > RULE_PERMEABILITY:
        note = f"{ship.rule} takes no permeability above {RULE_PERMEABILITY}, so that value is used."
        return cargo.density_t_m3, RULE_PERMEABILITY, [note]
    return cargo.density_t_m3, cargo.permeability, []
