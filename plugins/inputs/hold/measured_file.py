"""Reading a measured-hold file: holds measured on a model, or typed from drawings, in place of a model."""

import os
import re
import zlib
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ....calc.hold.measured import (
    HOLD_SIZES,
    Doubt,
    Hold,
    VolumeCurve,
)
from ....calc.messages import HoldcheckError, Notice, Severity
from ....extractor.encoding import unicode_encoding
from ....extractor.hold.structure import Override
from ....extractor.options import Label, Lower, Number, Table
from ..bulkhead.measured_tables import BulkheadTable
from ..toml_file import Loaded, load_toml
from .first_files import PROMINENT, recovered_tables
from .measured_members import FloorTable, GirderTable
from .ship_file import MeasuringTables, ParticularsFile

FORMAT = "holdcheck measured holds"
# Limits of one hold, far above those of any ship.
MAX_MEMBERS = 500
MAX_DOUBTS = 100


class WarningTable(Table):
    """[[warning]]: what was found amiss in the model, carried into every later result."""

    code: str
    message: str
    severity: Annotated[Severity, Lower] | None = None
    element_ids: tuple[int, ...] = ()
    settle: str = ""

    def notice(self) -> Notice:
        """Files that state no severity are from before there was one."""
        severity = self.severity or ("high" if self.code in PROMINENT else "note")
        return Notice(self.code, self.message, self.element_ids, severity=severity, settle=self.settle)


class ReadingTable(Table):
    """Another reading of a hold: what it has in place of the hold's own. Members are matched by name."""

    x_aft_m: Number | None = None
    x_fwd_m: Number | None = None
    depth_m: Number | None = None
    inner_bottom_height_m: Number | None = None
    volume_m3: tuple[tuple[Number, Number], ...] | None = None
    without: tuple[Label, ...] = ()
    floor: Annotated[tuple[FloorTable, ...], Field(max_length=MAX_MEMBERS)] = ()
    girder: Annotated[tuple[GirderTable, ...], Field(max_length=MAX_MEMBERS)] = ()

    def reading(self, hold: Hold) -> Hold:
        """The hold with these changes."""
        sizes = self.model_dump(include=set(HOLD_SIZES), exclude_none=True)
        depth = 1000 * max(hold.inner_bottom_height_m, self.inner_bottom_height_m or 0)
        floors = {floor.name: floor for floor in hold.floors if floor.name not in self.without}
        floors |= {table.name: table.floor(table.name, table.x_m[0], depth) for table in self.floor}
        girders = {girder.name: girder for girder in hold.girders if girder.name not in self.without}
        girders |= {table.name: table.girder(table.name, table.y_m[0], depth) for table in self.girder}
        return replace(
            hold,
            floors=tuple(sorted(floors.values(), key=lambda floor: floor.x_m)),
            girders=tuple(girders.values()),
            volume=VolumeCurve.from_rows(self.volume_m3) if self.volume_m3 else hold.volume,
            **sizes,
        )


class DoubtTable(WarningTable):
    """[[hold.doubt]]: what the model could not tell, with the least and the most favourable reading."""

    worst: ReadingTable | None = None
    best: ReadingTable | None = None

    def doubt(self, hold: Hold) -> Doubt:
        """As the rule prices it."""
        return Doubt(
            self.notice(), self.worst and self.worst.reading(hold), self.best and self.best.reading(hold)
        )


class HoldTable(Table):
    """[[hold]]. `members_checksum` is that of the members for which the doubts were judged."""

    number: Annotated[int, Field(ge=1, le=99)] | None = None
    design_mass_t: Annotated[Number, Field(gt=0, le=1e6)] | None = None
    x_aft_m: Number
    x_fwd_m: Number
    depth_m: Number
    inner_bottom_height_m: Number
    volume_m3: tuple[tuple[Number, Number], ...]
    floor: Annotated[tuple[FloorTable, ...], Field(min_length=1, max_length=MAX_MEMBERS)]
    girder: Annotated[tuple[GirderTable, ...], Field(max_length=MAX_MEMBERS)] = ()
    doubt: Annotated[tuple[DoubtTable, ...], Field(max_length=MAX_DOUBTS)] = ()
    all_doubts: ReadingTable | None = None
    members_checksum: str = ""

    @model_validator(mode="after")
    def _is_a_hold(self) -> Self:
        self.hold()
        return self

    def hold(self) -> Hold:
        """The hold with its doubts."""
        hold = self._as_measured()
        doubts = [table.doubt(hold) for table in self.doubt]
        unedited = self.members_checksum == members_checksum(hold)
        if doubts and self.members_checksum and not unedited:
            text = (
                f"{hold.name}: its members were edited after its doubts were measured, so their prices may be "
                "wrong. Delete each [[hold.doubt]] that your edit settles, or make the change in the ship file "
                "and run `holdcheck extract` again."
            )
            doubts.append(Doubt(Notice("doubts-outdated", text, severity="high")))
        together = self.all_doubts.reading(hold) if self.all_doubts and doubts else None
        return replace(hold, doubts=tuple(doubts), worst_members=together, manholes_judged=unedited)

    def _as_measured(self) -> Hold:
        """Members may be typed in any order, and are named by their place where they have no name."""
        depth = 1000 * self.inner_bottom_height_m
        xs = sorted(((x, table) for table in self.floor for x in table.x_m), key=lambda pair: pair[0])
        ys = sorted(((y, table) for table in self.girder for y in table.y_m), key=lambda pair: pair[0])
        if max(len(xs), len(ys)) > MAX_MEMBERS:
            raise HoldcheckError(f"a hold has at most {MAX_MEMBERS} floors and as many girders")
        names = [
            table.name if table.name and len(table.x_m) == 1 else f"F{i}"
            for i, (_, table) in enumerate(xs, 1)
        ]
        floors = tuple(table.floor(name, x, depth) for name, (x, table) in zip(names, xs, strict=True))
        names = [
            table.name if table.name and len(table.y_m) == 1 else f"G{i}"
            for i, (_, table) in enumerate(ys, 1)
        ]
        girders = tuple(table.girder(name, y, depth) for name, (y, table) in zip(names, ys, strict=True))
        places = [(girder.y_m, name) for girder in girders for name, end in girder.ends.items() if end]
        if len(set(places)) < len(places):
            raise HoldcheckError("two girders have the same y_m. Starboard girders have a negative one")
        if len({member.name for member in (*floors, *girders)}) < len(floors) + len(girders):
            raise HoldcheckError("two members have the same name. Give each its own")
        return Hold(
            *(self.x_aft_m, self.x_fwd_m, self.depth_m, self.inner_bottom_height_m, floors, girders),
            *(VolumeCurve.from_rows(self.volume_m3), self.number, self.design_mass_t),
        )


def members_checksum(hold: Hold) -> str:
    """Of the sizes that the rule takes from the members, rounded so that writing and reading them changes nothing."""
    ends = [end for member in (*hold.floors, *hold.girders) for end in member.ends.values() if end]
    strips = [strip for end in ends for cut in (*end.cuts, *end.opening_cuts) for strip in cut.strips]
    sizes = [size for s in strips for size in (s.height_mm, s.thickness_mm, s.yield_mpa, s.spacing_mm)]
    for floor in hold.floors:
        sizes += [floor.x_m, floor.B_DB_m, *(end.s1_m for end in floor.ends.values() if end)]
    return f"{zlib.crc32(' '.join(map(number_text, sizes)).encode()):08x}"


def number_text(value: float) -> str:
    """A number as the file holds it."""
    return f"{round(value, 7) + 0.0:.10g}"


class OverrideTable(Table):
    """[[override]]: a setting of the ship file that is already in the measurements."""

    setting: str
    description: str


class MeasuredFile(ParticularsFile):
    """The whole file."""

    format: Annotated[Literal["holdcheck measured holds"], Lower] = FORMAT
    thickness_basis: str = "gross, as given"
    hold: Annotated[tuple[HoldTable, ...], Field(min_length=1, max_length=99)]
    bulkhead: Annotated[tuple[BulkheadTable, ...], Field(max_length=100)] = ()
    warning: tuple[WarningTable, ...] = ()
    override: tuple[OverrideTable, ...] = ()
    measured_with: MeasuringTables | None = None

    @property
    def was_extracted(self) -> bool:
        """Whether it was measured on a model. `extract` always states the thickness basis."""
        return "thickness_basis" in self.model_fields_set

    def measuring_tables(self) -> MeasuringTables:
        """The tables of the ship file that the holds were measured with."""
        return self.measured_with or recovered_tables(self.overrides())

    def notices(self) -> Iterator[Notice]:
        """The carried warnings, and what is assumed for want of a key."""
        yield from (warning.notice() for warning in self.warning)
        ends = [end for h in self.hold for f in h.floor for end in (f.both, f.port, f.starboard) if end]
        if any("s1_m" not in end.model_fields_set for end in ends):
            yield Notice(
                "no-longitudinals",
                "A floor end has no s1_m, so 0 is taken, which is the safe side.",
                severity="low",
            )
        ends += [end for h in self.hold for g in h.girder for end in (g.both, g.aft, g.fwd) if end]
        if any(s.spacing_mm is None for end in ends for cut in end.cut + end.opening_cut for s in cut.strips):
            text = "A strip has no spacing_mm, so s is the web's depth. That is safe, but may be far too low."
            yield Notice("unstiffened-web", text, severity="low")

    def overrides(self) -> list[Override]:
        """The carried overrides."""
        return [Override(table.setting, table.description) for table in self.override]


def is_measured_file(path: Path) -> bool:
    """Told by the suffix, or by the line that names the format."""
    if path.suffix.lower() == ".toml":
        return True
    try:
        with path.open("rb") as file:
            head = file.read(4096) if path.is_file() else b""
    except OSError:
        return False
    text = head.decode(unicode_encoding(head), errors="ignore")
    return re.search(rf'(?im)^\s*(format\s*=\s*"{FORMAT}"|\[\[hold\.floor\]\])', text) is not None


def load_measured(path: Path) -> Loaded[MeasuredFile]:
    """Read and check a measured-hold file."""
    try:
        return load_toml(path, MeasuredFile)
    except HoldcheckError as error:
        if (
            os.path.isfile(path)
            and os.access(path, os.R_OK)
            and b"x_aft_m" not in path.read_bytes()[: 2**20].replace(b"\0", b"").lower()
        ):
            raise HoldcheckError(
                f"{path}: holds no measured hold. If it is a ship file, give the model first and this after --ship."
            ) from error
        raise
