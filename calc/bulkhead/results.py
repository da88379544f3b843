"""What the bulkhead rules say. The fields are the keys under `bulkheads` in result.json.

A utilisation is demand over limit, and passes at 1 or less.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ..messages import Notice
from ..steps import Step
from .measured import Bulkhead, Unit

CHECKS = {
    "bending": "bending",
    "shear": "shear",
    "shear_buckling": "shear buckling",
    "plating": "plate thickness",
    "upper_modulus": "upper modulus",
}
# "in doubt": the rule covers the bulkhead, or may, but what is known of it does not decide.
Status = Literal["pass", "in doubt", "fail", "not assessed"]
Action = Literal["none", "coating or annual gauging", "renewal"]


def usage_text(utilisation: float) -> str:
    """To three decimals, and rounded up, so that what fails never reads 1.000."""
    return f"{math.ceil(round(1000 * utilisation, 6)) / 1000:.3f}"


@dataclass(frozen=True)
class Heap:
    """Bulk cargo that stands against the bulkhead up to `d1_m` above the baseline."""

    d1_m: float
    density_t_m3: float
    repose_deg: float
    permeability: float = 0.3


@dataclass(frozen=True)
class LoadCase:
    """Water up to `d_f_m`, with the cargo of the flooded hold and, if loading is homogeneous, of the dry one."""

    name: str
    d_f_m: float
    flooded: Heap | None = None
    dry: Heap | None = None
    hold: str = ""  # the flooded one; empty for water alone, which is the same from either side
    mass_t: float | None = None


@dataclass(frozen=True)
class CaseResult:
    """One unit under one load case. `governs` is the key of its highest utilisation."""

    case: LoadCase
    y_m: float
    F_kN: float
    M_kNm: float
    Q_kN: float
    Z_le_cm3: float
    Z_m_cm3: float
    utilisation: Mapping[str, float]
    governs: str
    passed: bool
    steps: tuple[Step, ...] = ()

    @property
    def highest(self) -> float:
        """The utilisation that governs."""
        return self.utilisation[self.governs]


@dataclass(frozen=True)
class UnitResult:
    """One unit with its working. `a_m` is its wider flange; `governing` may be water alone again."""

    y_m: float
    a_m: float
    c_m: float
    depth_m: float
    s1_m: float
    angle_deg: float
    z_le_m: float
    span_m: float
    credit: str  # what its shedders and gussets earn, or why they earn nothing
    water_alone: CaseResult
    governing: CaseResult
    steps: tuple[Step, ...]
    measured: Unit


@dataclass(frozen=True)
class UnitVerdict:
    """One unit's highest utilisation of all load cases."""

    y_m: float
    s1_m: float
    z_le_m: float
    span_m: float
    utilisation: float
    governs: str
    case: str
    element_ids: tuple[int, ...]


@dataclass(frozen=True)
class Demand:
    """A demand on the arrangement. "departs" is from what the rule asks "generally", and is no failure."""

    clause: str
    demand: str
    status: Literal["met", "not met", "departs", "not assessed"]
    found: str = ""


@dataclass(frozen=True)
class Repair:
    """A gauged strake that needs something done, in the units at `y_m`."""

    y_m: tuple[float, ...]
    part: str
    z_m: float
    gauged_mm: float
    t_net_mm: float
    governs: str
    action: Action
    renewed_mm: float | None  # the least thickness of new plate
    strips_allowed: bool  # doubling strips may take the place of renewal


@dataclass(frozen=True)
class BulkheadResult:
    """`passed` is None if the bulkhead is not assessed, or not wholly; `verdict` says why in a sentence.

    `conditions` has the worst unit of each load case. `unverified` lists what rests on rule text not seen.
    `filled_hold_t` has, by hold, the greatest mass that passes as a filled hold.
    """

    name: str
    x_m: float
    kind: str
    holds: tuple[str, ...]  # the assessed holds that it bounds
    rule: str
    passed: bool | None
    verdict: str
    status: Status = "not assessed"
    utilisation: float | None = None
    thickness_basis: str = ""
    centre: UnitResult | None = None
    worst: UnitResult | None = None
    conditions: tuple[CaseResult, ...] = ()
    units: tuple[UnitVerdict, ...] = ()
    filled_hold_t: Mapping[str, float] = field(default_factory=dict)
    arrangement: tuple[Demand, ...] = ()
    action: Action | None = None  # None without gaugings
    repairs: tuple[Repair, ...] = ()
    not_assessed: tuple[str, ...] = ()
    unverified: tuple[str, ...] = ()
    measured: Bulkhead = field(kw_only=True, repr=False)


@dataclass(frozen=True)
class CargoLimit:
    """The most of one cargo that a hold's bulkheads allow, with its neighbours empty.

    `W_t` is None where they set no limit, or are not assessed. `note` says which, or else what governs.
    """

    W_t: float | None
    note: str
    d1_m: float | None = None
    bulkhead: str | None = None
    known: bool = True
    filled_t: float | None = None  # the most that passes as a filled hold


@dataclass(frozen=True)
class BulkheadChecks:
    """Bulkheads run aft to forward. `limits[hold][cargo]` is in the order of the holds and cargoes given."""

    bulkheads: tuple[BulkheadResult, ...]
    limits: tuple[tuple[CargoLimit, ...], ...]
    notices: tuple[Notice, ...]
