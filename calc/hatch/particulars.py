"""What a model does not show: the ship, the cover's place, its cargo, fittings and coamings.

The names and units are those of the cover file. None stands for what was not given.
"""

import datetime
from dataclasses import dataclass
from typing import Literal

from .closing import PadMaterial
from .corrosion import Part
from .edition import Edition
from .members import Side
from .profile import Profile


@dataclass(frozen=True, kw_only=True)
class Ship:
    name: str
    edition: Edition
    type: str | None
    contract_date: datetime.date | None
    L: float
    L_LL: float
    length_m: float | None
    load_line_length_m: float | None
    freeboard_type: str | None
    speed_kn: float | None
    block_coefficient: float | None
    excess_freeboard: bool
    forecastle: bool
    imo_number: str = ""
    hull_number: str = ""


@dataclass(frozen=True, kw_only=True)
class Hatch:
    """Where the cover stands, and how it is built and used."""

    name: str
    x_m: float
    position: int
    raised: bool
    hatch_number: int | None
    above_load_line_m: float | None
    breadth_ratio: float | None
    protected_front: bool
    exposed: tuple[Side, ...]
    primary_span_m: float | None
    bracket_arm_m: float
    mass_t: float | None
    highest_yield_mpa: float
    liquid_hold: bool
    new_building: bool


@dataclass(frozen=True, kw_only=True)
class Cargo:
    pressure_kN_m2: float | None
    project_cargo: bool
    mixed_stowage: bool
    static_cases: bool | None


@dataclass(frozen=True, kw_only=True)
class PointLoad:
    name: str
    x_m: tuple[float, ...]
    y_m: tuple[float, ...]
    force_kN: float
    centreline_force: str | None = (
        None  # on a plane of symmetry, force_kN is "half" of the real one, or "full"
    )


@dataclass(frozen=True, kw_only=True)
class Stack:
    size_ft: int
    stowage: str | None
    x_m: tuple[float, ...]
    y_m: tuple[float, ...]
    mass_t: float | None
    centre_height_m: float | None
    tiers_t: tuple[float, ...]
    tier_height_m: float
    foot_height_m: float
    foot_length_m: float | None
    foot_width_m: float
    shared: bool


@dataclass(frozen=True, kw_only=True)
class Pattern:
    name: str
    empty_y_m: tuple[float, ...]


@dataclass(frozen=True, kw_only=True)
class HullForce:
    x_m: float
    y_m: float
    z_m: float
    force_kN: float


@dataclass(frozen=True, kw_only=True)
class Fitting:
    section_mm2: float | None
    lever_mm: float
    modulus_cm3: float | None
    yield_mpa: float


@dataclass(frozen=True, kw_only=True)
class Pads(Fitting):
    area_mm2: float
    material: PadMaterial
    sliding: bool
    friction: float


@dataclass(frozen=True, kw_only=True)
class Stoppers(Fitting):
    lengthwise: int
    athwartships: int
    area_mm2: float
    material: PadMaterial
    weld_throat_mm2: float | None


@dataclass(frozen=True, kw_only=True)
class AntiLifting(Fitting):
    tensile_mpa: float


@dataclass(frozen=True, kw_only=True)
class Securing:
    spacing_m: float
    line_pressure_N_mm: float
    diameter_mm: float | None
    section_mm2: float | None
    yield_mpa: float
    tensile_mpa: float


@dataclass(frozen=True, kw_only=True)
class Coaming:
    wall: Literal["front", "aft", "side"]
    name: str
    x_m: float | None
    above_load_line_m: float | None
    thickness: Literal["gross", "net"]
    corrosion_mm: float | None
    hull_girder: bool
    yield_mpa: float
    plate_mm: float
    spacing_m: float
    stay_spacing_m: float
    height_m: float | None
    stiffener: Profile | None
    sniped: bool
    stay: Profile | None
    stay_flange_welded: bool
    stay_throat_mm: float | None


@dataclass(frozen=True, kw_only=True)
class Gauging:
    name: str
    element: int | None
    group: str | None
    gauged_mm: float
    net_mm: float | None
    part: Part | None


@dataclass(frozen=True, kw_only=True)
class Particulars:
    ship: Ship
    cover: Hatch
    cargo: Cargo
    point_load: tuple[PointLoad, ...] = ()
    stack: tuple[Stack, ...] = ()
    pattern: tuple[Pattern, ...] = ()
    hull_force: tuple[HullForce, ...] = ()
    pads: Pads | None = None
    stoppers: Stoppers | None = None
    anti_lifting: AntiLifting | None = None
    securing: Securing | None = None
    coaming: tuple[Coaming, ...] = ()
    gauging: tuple[Gauging, ...] = ()

    @property
    def carries_cargo(self) -> bool:
        return bool(self.cargo.pressure_kN_m2 or self.point_load or self.stack)

    @property
    def cargo_is_known(self) -> bool:
        return self.carries_cargo or self.cargo.pressure_kN_m2 is not None
