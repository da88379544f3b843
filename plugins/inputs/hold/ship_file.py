"""The ship file: particulars, cargoes, loading conditions, and what the model does not show."""

from collections.abc import Mapping
from datetime import date
from os import PathLike
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from ....calc.hold.equations import ETA2_FLOOR, ETA2_GIRDER, SEA_WATER_T_M3, STEEL_T_M3
from ....calc.hold.measured import DEFAULT_CARGOES, Cargo, Condition
from ....calc.hold.rules import RULE_PERMEABILITY, Ship
from ....calc.messages import HoldcheckError
from ....extractor.bulkhead.options import BulkheadOption
from ....extractor.hold.options import MemberOption, OpeningOption
from ....extractor.hull.options import HoldOption, ModelOptions
from ....extractor.options import (
    Label,
    Lower,
    Number,
    Table,
    Upper,
)
from ..title_block import Entry, ReportTable
from ..toml_file import Loaded, check, load_toml
from .conditions import TableOptions

FORMAT_VERSION = 1


class ShipTable(Table):
    """[ship]."""

    name: Label = ""
    rule: Annotated[Literal["S20", "S22", "RS", "TL", "CSR-BC", "CSR"], Upper] = "S20"
    deadweight_t: Annotated[Number, Field(ge=500, le=1e6)] | None = None
    freeboard_type: Annotated[Literal["A", "B", "B-60", "B-100"], Upper] | None = None
    depth_m: Annotated[Number, Field(ge=2, le=60)] | None = None
    t_c_mm: Number | None = None
    eta2_floor: Number = ETA2_FLOOR
    eta2_girder: Number = ETA2_GIRDER
    sea_water_t_m3: Number = SEA_WATER_T_M3
    length_m: Annotated[Number, Field(ge=10, le=600)] | None = None
    breadth_m: Annotated[Number, Field(ge=3, le=100)] | None = None
    double_side_width_m: Annotated[Number, Field(ge=0, le=30)] | None = None
    csr: bool | None = None
    contract_date: date | None = None
    keel_laid_date: date | None = None
    notation: Annotated[Literal["BC-A", "BC-B", "BC-C"], Upper] | None = None
    end_floor_relief: bool = False
    imo_number: Entry = ""
    hull_number: Entry = ""

    @model_validator(mode="after")
    def _within_the_rule(self) -> Self:
        self.particulars()
        return self

    def particulars(self) -> Ship:
        """What the rule needs of it."""
        return Ship(**self.model_dump(exclude={"depth_m"}))


class CargoTable(Table):
    """[[cargo]]."""

    name: Annotated[Label, Field(min_length=1)]
    kind: Annotated[Literal["bulk", "steel"], Lower] = "bulk"
    density_t_m3: Annotated[Number, Field(ge=0.1, le=25)] | None = None
    permeability: Annotated[Number, Field(ge=0, le=1)] | None = None
    repose_deg: Annotated[Number, Field(ge=10, le=60)] | None = None

    @model_validator(mode="after")
    def _has_a_density(self) -> Self:
        if self.kind == "bulk" and self.density_t_m3 is None:
            raise ValueError('a bulk cargo needs density_t_m3; for steel products write kind = "steel"')
        return self

    def cargo(self) -> Cargo:
        """The cargo as the rule takes it."""
        permeability = RULE_PERMEABILITY if self.permeability is None else self.permeability
        return Cargo(self.name, self.density_t_m3 or STEEL_T_M3, permeability, self.kind, self.repose_deg)


class ConditionTable(Table):
    """[[condition]]."""

    name: Label
    cargo: Label
    mass_t: Annotated[
        dict[Annotated[int, Field(ge=1, le=99)], Annotated[Number, Field(ge=0, le=1e6)]], Field(min_length=1)
    ]


class ParticularsFile(Table):
    """What ship files and measured-hold files both hold."""

    format_version: Annotated[int, Field(ge=1)] = FORMAT_VERSION
    ship: ShipTable = ShipTable.model_construct()
    report: ReportTable = ReportTable.model_construct()
    cargo: tuple[CargoTable, ...] = ()
    condition: tuple[ConditionTable, ...] = ()

    @model_validator(mode="before")
    @classmethod
    def _not_too_new(cls, content: Any) -> Any:
        """Said first, since a newer file's keys would otherwise be refused as misspelt."""
        version = content.get("format_version") if isinstance(content, Mapping) else None
        if isinstance(version, int) and version > FORMAT_VERSION:
            raise ValueError(f"format_version {version} needs a newer holdcheck")
        return content

    @model_validator(mode="after")
    def _consistent(self) -> Self:
        names = [cargo.name.strip().casefold() for cargo in self.cargoes]
        if twice := next((name for name in names if names.count(name) > 1), None):
            raise ValueError(f"two cargoes are called {twice!r}. Give each its own name")
        for condition in self.condition:
            if condition.cargo.strip().casefold() not in names:
                known = ", ".join(repr(cargo.name) for cargo in self.cargoes)
                raise ValueError(
                    f"condition {condition.name!r} loads {condition.cargo!r}. Add that [[cargo]], or use one of {known}"
                )
        return self

    @property
    def cargoes(self) -> tuple[Cargo, ...]:
        """The cargoes given, or else iron ore and steel products."""
        return tuple(table.cargo() for table in self.cargo) or DEFAULT_CARGOES

    @property
    def conditions(self) -> tuple[Condition, ...]:
        """The loading conditions written in the file itself."""
        return tuple(Condition(table.name, table.cargo, table.mass_t) for table in self.condition)

    def overlaid(self, other: "ParticularsFile") -> "ParticularsFile":
        """These particulars with the other's on top. Its cargoes and conditions replace these, if it has any."""
        cargoes = other.cargo or self.cargo
        names = {cargo.name.strip().casefold() for cargo in cargoes}
        conditions = other.condition or self.condition
        needed = {condition.cargo.strip().casefold() for condition in conditions} - names
        content = {
            "ship": self.ship.model_dump(exclude_unset=True) | other.ship.model_dump(exclude_unset=True),
            "report": self.report.model_dump() | other.report.model_dump(exclude_unset=True),
            "cargo": (*cargoes, *(cargo for cargo in self.cargo if cargo.name.strip().casefold() in needed)),
            "condition": conditions,
        }
        return check(content, ParticularsFile, "the ship file with the measured-hold file")


class MeasuringTables(Table):
    """The tables that change how a model is measured."""

    model: ModelOptions = ModelOptions.model_construct()
    hold: tuple[HoldOption, ...] = ()
    opening: tuple[OpeningOption, ...] = ()
    member: tuple[MemberOption, ...] = ()

    def member_tables(self) -> tuple[tuple[Table, ...], ...]:
        """The tables that speak of single plates and members, kind by kind."""
        return self.opening, self.member, self.model.plate


class ShipFile(MeasuringTables, ParticularsFile):
    """The whole ship file."""

    conditions_table: TableOptions = TableOptions()
    bulkhead: tuple[BulkheadOption, ...] = ()


ShipSource = str | PathLike[str] | Mapping[str, Any] | ShipFile | None


def load_ship(source: ShipSource) -> Loaded[ShipFile]:
    """A ship file from its path, or from a dict with the same tables. None is an empty one."""
    if isinstance(source, ShipFile):
        return Loaded(source)
    if source is None or isinstance(source, Mapping):
        return Loaded(check(source or {}, ShipFile, "ship"))
    if not isinstance(source, str | PathLike):
        raise HoldcheckError(f"ship must be a path or a dict, not {type(source).__name__}.")
    return load_toml(Path(source), ShipFile)
