"""[[bulkhead]] of a measured-hold file: a bulkhead measured on a model, or typed from drawings."""

from dataclasses import fields, is_dataclass
from itertools import pairwise
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ....calc.bulkhead.measured import (
    Bulkhead,
    Face,
    Gusset,
    Kind,
    LowerStool,
    Plate,
    Shedder,
    Steel,
    Strake,
    Unit,
    UpperStool,
)
from ....extractor.options import Label, Lower, Number, Numbers, Table

# Limits of one bulkhead, far above those of any ship.
MAX_UNITS = 400
MAX_STRAKES = 100
Size = Annotated[Number, Field(gt=0, le=100)]
Height = Annotated[Number, Field(ge=0, le=70)]
Stretches = tuple[tuple[Number, Number], ...]


def _own(table: Table, *left_out: str) -> dict[str, Any]:
    """The keys that a table shares with the dataclass that it stands for."""
    return {key: value for key, value in table if key not in left_out}


class SteelTable(Table):
    """A piece of plating, at its gross thickness."""

    thickness_mm: Annotated[Number, Field(ge=1, le=200)]
    yield_mpa: Annotated[Number, Field(ge=150, le=700)]
    gauged_mm: Number | None = None
    element_ids: tuple[int, ...] = ()

    def steel(self) -> Steel:
        """As the rule takes it."""
        return Steel(self.thickness_mm, self.yield_mpa, self.gauged_mm, self.element_ids)

    def beside_steel(self) -> dict[str, Any]:
        """The keys that a kind of plate adds."""
        return _own(self, *SteelTable.model_fields)


class StrakeTable(SteelTable):
    """From `z_m` up to the next strake. The lowest one reaches down to the lower end."""

    z_m: Height = 0.0
    slack_m: Annotated[Number, Field(ge=0, le=0.5)] = 0.0


class PlateTable(Table):
    """A whole flange or web."""

    width_m: Number
    strakes: Annotated[tuple[StrakeTable, ...], Field(min_length=1, max_length=MAX_STRAKES)]

    def plate(self) -> Plate:
        """Strakes may be typed in any order."""
        strakes = sorted(self.strakes, key=lambda strake: strake.z_m)
        return Plate(self.width_m, tuple(Strake(steel=own.steel(), **own.beside_steel()) for own in strakes))


class ShedderTable(SteelTable):
    """`top_m` is above the baseline."""

    top_m: Height
    slope_deg: Annotated[Number, Field(ge=0, le=90)]
    flat: bool = True
    in_line: bool = True
    welded: bool = True


class GussetTable(SteelTable):
    """`top_m` is above the baseline."""

    top_m: Height
    width_m: Size
    in_line: bool = True
    welded: bool = True


class FaceTable(Table):
    """One side of a unit."""

    flange: PlateTable
    shedder: ShedderTable | None = None
    gusset: GussetTable | None = None
    support: SteelTable | None = None

    def face(self) -> Face:
        """As the rule takes it."""
        shedder, gusset = self.shedder, self.gusset
        return Face(
            self.flange.plate(),
            shedder and Shedder(steel=shedder.steel(), **shedder.beside_steel()),
            gusset and Gusset(steel=gusset.steel(), **gusset.beside_steel()),
            self.support and self.support.steel(),
        )


class UnitTable(Table):
    """[[bulkhead.unit]]: one unit at each `y_m`. `both` stands for two faces that are alike."""

    y_m: Numbers
    depth_m: Number
    z_le_m: Number
    z_top_m: Number
    web: PlateTable
    aft: FaceTable | None = None
    fwd: FaceTable | None = None
    both: FaceTable | None = None
    stool_slope_deg: Number = 0.0
    web_bracketed: bool = False
    on_hopper: bool = False
    under_topside: bool = False
    port_face: Annotated[Literal["aft", "fwd"], Lower] = "fwd"

    def units(self) -> list[Unit]:
        """`port_face` is that of the first y, and alternates from there."""
        aft, fwd = self.aft or self.both, self.fwd or self.both
        if aft is None or fwd is None or (self.both and (self.aft or self.fwd)):
            raise ValueError("a unit needs either aft and fwd, or both")
        parts = {"web": self.web.plate(), "aft": aft.face(), "fwd": fwd.face()}
        sizes = _own(self, "y_m", "both", "port_face", *parts)
        other = "aft" if self.port_face == "fwd" else "fwd"
        return [
            Unit(y, port_face=other if index % 2 else self.port_face, **parts, **sizes)
            for index, y in enumerate(self.y_m)
        ]


class LowerStoolTable(Table):
    """What is left out is listed as not assessed."""

    height_m: Size
    foot_width_m: Size | None = None
    top_plate: SteelTable | None = None
    straight_sides: bool | None = None
    on_floors: bool | None = None
    volumes_m3: tuple[Annotated[Number, Field(ge=0)], Annotated[Number, Field(ge=0)]] = (0.0, 0.0)
    sides_in_line: bool | None = None


class UpperStoolTable(Table):
    """What is left out is listed as not assessed."""

    bottom_m: Height
    rectangular: bool = True
    top_width_m: Size | None = None
    bottom_plate: SteelTable | None = None
    side: SteelTable | None = None


def _with_steel(table: Table) -> dict[str, Any]:
    return {key: value.steel() if isinstance(value, SteelTable) else value for key, value in table}


class BulkheadTable(Table):
    """[[bulkhead]]."""

    x_m: Number
    kind: Annotated[Kind, Lower] = "vertically corrugated"
    reason: str = ""
    unit: Annotated[tuple[UnitTable, ...], Field(max_length=MAX_UNITS)] = ()
    deck_m: Height | None = None
    lower_stool: LowerStoolTable | None = None
    upper_stool: UpperStoolTable | None = None
    odd_strips_m: Stretches = ()
    unmeasured_m: Stretches = ()
    breadth_m: Size | None = None
    hopper_top_m: Height | None = None
    hopper_breadth_m: Annotated[Number, Field(ge=0, le=20)] | None = None
    topside_foot_m: Height | None = None
    foremost: bool | None = None
    draught_reduction_m: Annotated[Number, Field(ge=0, le=5)] = 0.0
    homogeneous: tuple[Label, ...] = ()
    heavy_cargo_only: bool = False
    voluntary_addition_mm: Annotated[Number, Field(ge=0, le=20)] = 0.0
    steel_assumed: bool = False

    @model_validator(mode="after")
    def _is_a_bulkhead(self) -> Self:
        if sum(len(table.y_m) for table in self.unit) > MAX_UNITS:
            raise ValueError(f"a bulkhead has at most {MAX_UNITS} units")
        for one, other in pairwise(self.bulkhead().units):
            if other.y_m - one.y_m < min(one.s1_m, other.s1_m) / 2:
                raise ValueError(f"the units at y = {one.y_m:g} and {other.y_m:g} m overlap. Check their y_m")
        return self

    def bulkhead(self) -> Bulkhead:
        """As the rule takes it."""
        units = sorted((unit for table in self.unit for unit in table.units()), key=lambda unit: unit.y_m)
        return Bulkhead(
            units=tuple(units),
            lower_stool=self.lower_stool and LowerStool(**_with_steel(self.lower_stool)),
            upper_stool=self.upper_stool and UpperStool(**_with_steel(self.upper_stool)),
            **_own(self, "unit", "lower_stool", "upper_stool"),
        )


def written(part: Any) -> Any:
    """A measured part as the tables above read it: without its defaults, and with its steel's keys as its own."""
    if isinstance(part, tuple):
        return tuple(map(written, part))
    if not is_dataclass(part):
        return part
    given = {f.name: written(value) for f in fields(part) if (value := getattr(part, f.name)) != f.default}
    steel = given.pop("steel", {})
    return given | steel
