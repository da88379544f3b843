"""The cover file: the ship, the cover's place and loads, and the fittings that the model does not show."""

import datetime
from collections.abc import Mapping
from dataclasses import fields
from pathlib import Path
from typing import Annotated, Any, Literal, Self, TypeVar, cast

from pydantic import BeforeValidator, Field, model_validator

from ....calc.hatch import particulars as plain
from ....calc.hatch.corrosion import Part
from ....calc.hatch.edition import Edition, ShipKind
from ....calc.messages import HoldcheckError
from ....extractor.hatch.options import (
    Basis,
    CoverModelOptions,
    Edge,
    HingeOption,
    ProfileOption,
    SupportOption,
    Thickness,
)
from ....extractor.options import Label, Lower, Number, Numbers, Table, Upper, YieldStress
from ..title_block import Entry, ReportTable
from ..toml_file import Loaded, check, load_toml

SHIP_KINDS: dict[str, ShipKind] = {
    **dict.fromkeys(("container ship", "car carrier", "paper carrier", "passenger ship"), "container"),
    **dict.fromkeys(("general cargo", "other", "1"), "other"),
    **dict.fromkeys(("bulk carrier", "ore carrier", "combination carrier", "2"), "bulk"),
}


def _ship_type(value: Any) -> Any:
    """Reads "Bulk_Carrier", "bulk", "Type-2" and 2 alike."""
    words = " ".join(str(value).lower().replace("_", " ").replace("-", " ").split()).removeprefix("type ")
    words = words.removeprefix("self unloading ")
    found = [name for name in SHIP_KINDS if words in (name, name.split()[0], f"{name} ship")]
    if not found:
        raise ValueError(f"should be one of {', '.join(map(repr, SHIP_KINDS))}")
    return found[0]


Length = Annotated[Number, Field(ge=24, le=500)]
Metres = Annotated[Number, Field(gt=0, le=100)]
Height = Annotated[Number, Field(ge=0, le=60)]
Position = Annotated[Number, Field(ge=-1000, le=1000)]
Area = Annotated[Number, Field(ge=10, le=1e7)]
Tensile = Annotated[Number, Field(ge=250, le=1500)]
FittingYield = Annotated[Number, Field(ge=150, le=1200)]


class ShipTable(Table):
    """[ship]."""

    name: Label = ""
    rule: Annotated[Literal["S21A", "S21", "RS"], Upper] = "S21A"
    type: Annotated[str, BeforeValidator(_ship_type)] | None = None
    csr: bool = False
    contract_date: datetime.date | None = None
    length_m: Length | None = None
    load_line_length_m: Length | None = None
    freeboard_type: Annotated[Literal["A", "B", "B-60", "B-100", "B+"], Upper] | None = None
    speed_kn: Annotated[Number, Field(ge=1, le=60)] | None = None
    block_coefficient: Annotated[Number, Field(ge=0.3, le=1)] | None = None
    excess_freeboard: bool = False
    forecastle: bool = False
    imo_number: Entry = ""
    hull_number: Entry = ""

    @model_validator(mode="after")
    def _in_scope(self) -> Self:
        if self.length_m is None and self.load_line_length_m is None:
            raise ValueError("give length_m, the rule length, and load_line_length_m")
        if self.csr:
            raise ValueError("bulk carriers under the Common Structural Rules are outside UR S21 and UR S21A")
        try:
            self.edition  # noqa: B018 - refuses a bulk carrier under S21A
        except HoldcheckError as error:
            raise ValueError(str(error).rstrip(".")) from error
        return self

    @property
    def L(self) -> float:
        return self.length_m or self.load_line_length_m or 0.0

    @property
    def L_LL(self) -> float:
        return self.load_line_length_m or self.L

    @property
    def edition(self) -> Edition:
        """With no type given, the kind of ship with the greatest corrosion additions."""
        if self.rule == "S21":
            return Edition("S21", SHIP_KINDS[self.type or "2"])
        return Edition("S21A", SHIP_KINDS[self.type or "1"])


class CoverTable(Table):
    """[cover]."""

    name: Label = ""
    x_m: Annotated[Number, Field(ge=0, le=500)]
    position: Annotated[
        int, BeforeValidator(lambda v: "" if isinstance(v, bool) else v), Field(ge=1, le=2)
    ] = 1
    raised: bool = False
    hatch_number: Annotated[int, Field(ge=1, le=99)] | None = None
    above_load_line_m: Height | None = None
    breadth_ratio: Annotated[Number, Field(gt=0, le=1)] | None = None
    protected_front: bool = False
    exposed: tuple[Edge, ...] = ("front", "aft", "port", "starboard")
    primary_span_m: Metres | None = None
    bracket_arm_m: Annotated[Number, Field(ge=0, le=2)] = 0.0
    mass_t: Annotated[Number, Field(gt=0, le=5000)] | None = None
    highest_yield_mpa: YieldStress = 355.0
    liquid_hold: bool = False
    new_building: bool = False


class CargoTable(Table):
    """[cargo]. A pressure of 0 says that nothing is spread on the cover."""

    pressure_kN_m2: Annotated[Number, Field(ge=0, le=1000)] | None = None
    project_cargo: bool = False
    mixed_stowage: bool = False
    static_cases: bool | None = None


class PointLoad(Table):
    """[[point_load]]: a static force at every pair of x_m and y_m. Those of one name act together."""

    name: Label = "point loads"
    x_m: Numbers
    y_m: Numbers
    force_kN: Annotated[Number, Field(gt=0, le=1e5)]
    centreline_force: Literal["half", "full"] | None = None


class Stack(Table):
    """[[stack]]: a container stack centred on every pair of x_m and y_m."""

    size_ft: Literal[20, 40, 45] = 40
    stowage: Label | None = None
    x_m: Numbers
    y_m: Numbers
    mass_t: Annotated[Number, Field(gt=0, le=1000)] | None = None
    centre_height_m: Annotated[Number, Field(gt=0, le=30)] | None = None
    tiers_t: Annotated[tuple[Annotated[Number, Field(gt=0, le=60)], ...], Field(max_length=20)] = ()
    tier_height_m: Annotated[Number, Field(ge=1, le=4)] = 2.896
    foot_height_m: Annotated[Number, Field(ge=0, le=2)] = 0.0
    foot_length_m: Annotated[Number, Field(ge=1, le=20)] | None = None
    foot_width_m: Annotated[Number, Field(ge=1, le=4)] = 2.259
    shared: bool = False

    @model_validator(mode="after")
    def _one_mass(self) -> Self:
        by_total = (self.mass_t is not None, self.centre_height_m is not None)
        if (any(by_total) and self.tiers_t) or not (all(by_total) or self.tiers_t):
            raise ValueError("give either tiers_t, or mass_t and centre_height_m")
        return self


class Pattern(Table):
    """[[pattern]]: a further partial stowage, by the rows that stay empty."""

    name: Label
    empty_y_m: Numbers


class HullForce(Table):
    """[[hull_force]]: a transverse force from the hull's deformation, positive to port."""

    x_m: Position
    y_m: Position
    z_m: Position
    force_kN: Annotated[Number, Field(ge=-1e5, le=1e5)]


class Fitting(Table):
    """The section of a fitting at its root, and the lever on which a force across it acts."""

    section_mm2: Area | None = None
    lever_mm: Annotated[Number, Field(ge=0, le=3000)] = 0.0
    modulus_cm3: Annotated[Number, Field(gt=0, le=1e6)] | None = None
    yield_mpa: FittingYield = 235.0

    @model_validator(mode="after")
    def _can_bend(self) -> Self:
        if self.lever_mm and not self.modulus_cm3:
            raise ValueError("lever_mm needs modulus_cm3")
        return self


class Pads(Fitting):
    """[pads]: each vertical support."""

    area_mm2: Area
    material: Annotated[Literal["hull steel", "hardened steel", "low friction"], Lower] = "hull steel"
    sliding: bool = True
    friction: Annotated[Number, Field(ge=0.35, le=1)] = 0.5

    @model_validator(mode="after")
    def _friction(self) -> Self:
        if self.friction < 0.5 and self.material != "low friction":
            raise ValueError('friction below 0.5 needs material = "low friction"')
        return self


class Stoppers(Fitting):
    """[stoppers]: each stopper, and how many of them act together in each direction."""

    lengthwise: Annotated[int, Field(ge=1, le=100)]
    athwartships: Annotated[int, Field(ge=1, le=100)]
    area_mm2: Area
    material: Annotated[Literal["hull steel", "hardened steel"], Lower] = "hull steel"
    weld_throat_mm2: Area | None = None


class AntiLifting(Fitting):
    """[anti_lifting]: the device at each support. It is in tension, or with a lever in shear and bending."""

    tensile_mpa: Tensile = 400.0


class Securing(Table):
    """[securing]: the cleats."""

    spacing_m: Metres
    line_pressure_N_mm: Annotated[Number, Field(gt=0, le=100)] = 5.0
    diameter_mm: Annotated[Number, Field(ge=3, le=200)] | None = None
    section_mm2: Area | None = None
    yield_mpa: FittingYield = 235.0
    tensile_mpa: Tensile = 400.0


class Coaming(Table):
    """[[coaming]]: one wall."""

    wall: Annotated[Literal["front", "aft", "side"], Lower]
    name: Label = ""
    x_m: Annotated[Number, Field(ge=0, le=500)] | None = None
    above_load_line_m: Height | None = None
    thickness: Basis = "gross"
    corrosion_mm: Annotated[Number, Field(ge=0, le=6)] | None = None
    hull_girder: bool = False
    yield_mpa: YieldStress = 235.0
    plate_mm: Thickness
    spacing_m: Annotated[Number, Field(gt=0, le=5)]
    stay_spacing_m: Annotated[Number, Field(gt=0, le=10)]
    height_m: Annotated[Number, Field(gt=0, le=10)] | None = None
    stiffener: ProfileOption | None = None
    sniped: bool = False
    stay: ProfileOption | None = None
    stay_flange_welded: bool = False
    stay_throat_mm: Thickness | None = None


class Gauging(Table):
    """[[gauging]], or a row of the gauging table: a shell, a group, or a part with its own net thickness."""

    name: Label = ""
    element: int | None = None
    group: Label | None = None
    gauged_mm: Annotated[Number, Field(gt=0, le=200)]
    net_mm: Thickness | None = None
    part: Annotated[Part, Lower] | None = None

    @model_validator(mode="after")
    def _placed(self) -> Self:
        if self.element is None and self.group is None and not (self.net_mm and self.part):
            raise ValueError("give element or group, or else net_mm and part")
        if self.element is not None and self.group is not None:
            raise ValueError("give element or group, not both")
        return self


class CoverFile(Table):
    """The whole file."""

    format_version: Literal[1] = 1
    ship: ShipTable
    cover: CoverTable
    report: ReportTable = Field(default_factory=ReportTable)
    model: CoverModelOptions = Field(default_factory=CoverModelOptions)
    support: tuple[SupportOption, ...] = ()
    hinge: tuple[HingeOption, ...] = ()
    cargo: CargoTable = Field(default_factory=CargoTable)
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
    def particulars(self) -> plain.Particulars:
        """What the rule needs of the file, as plain data."""
        return _as_plain(self, plain.Particulars)

    @property
    def carries_cargo(self) -> bool:
        return self.particulars.carries_cargo

    @property
    def cargo_is_known(self) -> bool:
        return self.particulars.cargo_is_known

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        if self.cover.x_m > max(self.ship.L, self.ship.L_LL):
            raise ValueError(
                "[cover] x_m is measured from the aft end, and must lie within the ship's length"
            )
        if self.carries_cargo and self.ship.speed_kn is None:
            raise ValueError("cargo loads grow with the ship's speed. Add speed_kn under [ship]")
        if (self.pattern or self.cargo.mixed_stowage) and not self.stack:
            raise ValueError("[[pattern]] and mixed_stowage need [[stack]] tables")
        return self


Plain = TypeVar("Plain")
_PLAIN: dict[type, type] = {
    ShipTable: plain.Ship,
    CoverTable: plain.Hatch,
    CargoTable: plain.Cargo,
    PointLoad: plain.PointLoad,
    Stack: plain.Stack,
    Pattern: plain.Pattern,
    HullForce: plain.HullForce,
    Pads: plain.Pads,
    Stoppers: plain.Stoppers,
    AntiLifting: plain.AntiLifting,
    Securing: plain.Securing,
    Coaming: plain.Coaming,
    Gauging: plain.Gauging,
}


def _as_plain(table: Table, kind: type[Plain]) -> Plain:
    """The dataclass whose fields have the names of the table's keys."""

    def convert(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(map(convert, value))
        if isinstance(value, ProfileOption):
            return value.profile
        return _as_plain(value, _PLAIN[type(value)]) if isinstance(value, Table) else value

    return kind(**{key.name: convert(getattr(table, key.name)) for key in fields(cast(Any, kind))})


def load_cover_file(source: str | Path | Mapping[str, Any] | CoverFile) -> Loaded[CoverFile]:
    """A cover file, or the same tables as a dictionary."""
    if isinstance(source, CoverFile):
        return Loaded(source)
    if isinstance(source, Mapping):
        return Loaded(check(source, CoverFile, "cover"))
    return load_toml(Path(source), CoverFile)
