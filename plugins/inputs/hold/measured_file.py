"""Reading a measured-hold file: holds measured on a model, or typed from drawings, in place of a model."""

import os
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ....calc.hold.measured import (
    Cut,
    Floor,
    Girder,
    Hold,
    MemberEnd,
    Opening,
    OpeningKind,
    Strip,
    VolumeCurve,
)
from ....calc.messages import HoldcheckError, Notice
from ....extractor.encoding import unicode_encoding
from ....extractor.hold.structure import Override
from ....extractor.options import Label, Lower, Number, Numbers, Table
from ..toml_file import Loaded, load_toml
from .ship_file import ParticularsFile

FORMAT = "holdcheck measured holds"
_Size = Annotated[Number, Field(gt=0, le=20_000)]


class StripTable(Table):
    """Steel on a cut: its height, without any opening, and its gross thickness."""

    height_mm: Annotated[Number, Field(ge=0, le=20_000)]
    thickness_mm: Annotated[Number, Field(ge=0, le=10_000)]
    yield_mpa: Annotated[Number, Field(ge=150, le=700)]
    spacing_mm: Annotated[Number, Field(ge=10, le=100_000)] | None = None
    panel: Label = ""
    z_m: Number | None = None
    element_ids: tuple[int, ...] = ()


class OpeningTable(Table):
    """The opening that a cut runs through."""

    centre_m: Number
    width_mm: _Size | None = None
    height_mm: _Size | None = None
    z_m: Number | None = None
    kind: Annotated[OpeningKind, Lower] = "true shape"
    element_ids: tuple[int, ...] = ()


class CutTable(Table):
    """A vertical section."""

    strips: tuple[StripTable, ...]
    opening: OpeningTable | None = None
    position_m: Number | None = None
    depth_mm: _Size | None = None

    def cut(self, label: str, depth_mm: float, sign: int) -> Cut:
        """With no spacing given, a panel is as wide as the web is deep. `sign` puts a floor's y on its side."""

        def placed(u: float) -> float:
            return sign * abs(u) if sign else u

        strips = tuple(
            Strip(
                **strip.model_dump()
                | {"spacing_mm": strip.spacing_mm or depth_mm, "panel": strip.panel or label}
            )
            for strip in self.strips
        )
        opening = self.opening and Opening(
            placed(self.opening.centre_m), **self.opening.model_dump(exclude={"centre_m"})
        )
        return Cut(strips, self.position_m and placed(self.position_m), opening, self.depth_mm)


class EndTable(Table):
    """One end of a floor or girder."""

    cut: Annotated[tuple[CutTable, ...], Field(min_length=1)]
    opening_cut: tuple[CutTable, ...] = ()
    s1_m: Number = 0.0
    eta2: Number | None = None

    def end(self, label: str, depth_mm: float, sign: int = 0) -> MemberEnd:
        """The end as the rule takes it. More steel than the web is deep is a slip that would raise W."""
        cuts = tuple(table.cut(f"{label}1", depth_mm, sign) for table in self.cut)
        through = tuple(table.cut(f"{label}2", depth_mm, sign) for table in self.opening_cut)
        for cut in (*cuts, *through):
            like = (
                [other for other in (*cuts, *through) if other.opening == cut.opening]
                if cut.opening
                else [cut]
            )
            steel = min(sum(strip.height_mm for strip in other.strips) for other in like)
            gap = (
                (cut.opening.height_mm or 0)
                if cut.opening and cut.opening.kind != "suspected thin patch"
                else 0
            )
            depth = max(depth_mm, cut.depth_mm or 0)
            if steel + gap > 1.01 * depth:
                raise HoldcheckError(
                    f"a cut of {label} has {steel:g} mm of strips{f' and {gap:g} mm of opening' if gap else ''} in "
                    f"a web {depth:g} mm deep. The strips are the steel that is left: correct their heights"
                )
        return MemberEnd(cuts, through, self.s1_m, self.eta2)


class _MemberTable(Table):
    name: Label = ""
    both: EndTable | None = None

    def _ends(
        self, first: EndTable | None, second: EndTable | None
    ) -> tuple[EndTable | None, EndTable | None]:
        if self.both and (first or second) or not (self.both or first or second):
            raise HoldcheckError("give a member either `both`, or each of its attached ends by name")
        return first or self.both, second or self.both


class FloorTable(_MemberTable):
    """[[hold.floor]]: one floor, or several alike."""

    x_m: Numbers
    B_DB_m: Number
    port: EndTable | None = None
    starboard: EndTable | None = None

    def floor(self, name: str, x: float, depth_mm: float) -> Floor:
        """The floor at one of its places."""
        port, starboard = self._ends(self.port, self.starboard)
        ends = (
            port and port.end(f"{name}-P", depth_mm, 1),
            starboard and starboard.end(f"{name}-S", depth_mm, -1),
        )
        return Floor(name, x, self.B_DB_m, *ends)


class GirderTable(_MemberTable):
    """[[hold.girder]]: one girder, or several alike. Port and starboard girders are both listed."""

    y_m: Numbers
    aft: EndTable | None = None
    fwd: EndTable | None = None

    def girder(self, name: str, y: float, depth_mm: float) -> Girder:
        """The girder at one of its places."""
        aft, fwd = self._ends(self.aft, self.fwd)
        return Girder(name, y, aft and aft.end(f"{name}-A", depth_mm), fwd and fwd.end(f"{name}-F", depth_mm))


class HoldTable(Table):
    """[[hold]]."""

    number: Annotated[int, Field(ge=1, le=99)] | None = None
    design_mass_t: Annotated[Number, Field(gt=0, le=1e6)] | None = None
    x_aft_m: Number
    x_fwd_m: Number
    depth_m: Number
    inner_bottom_height_m: Number
    volume_m3: tuple[tuple[Number, Number], ...]
    floor: Annotated[tuple[FloorTable, ...], Field(min_length=1, max_length=500)]
    girder: Annotated[tuple[GirderTable, ...], Field(max_length=500)] = ()

    @model_validator(mode="after")
    def _is_a_hold(self) -> Self:
        self.hold()
        return self

    def hold(self) -> Hold:
        """Members may be typed in any order, and are named by their place where they have no name."""
        depth = 1000 * self.inner_bottom_height_m
        xs = sorted(((x, table) for table in self.floor for x in table.x_m), key=lambda pair: pair[0])
        ys = sorted(((y, table) for table in self.girder for y in table.y_m), key=lambda pair: pair[0])
        if max(len(xs), len(ys)) > 500:
            raise HoldcheckError("a hold has at most 500 floors and 500 girders")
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


class WarningTable(Table):
    """[[warning]]: what was found amiss in the model, carried into every later result."""

    code: str
    message: str


class OverrideTable(Table):
    """[[override]]: a setting of the ship file that is already in the measurements."""

    setting: str
    description: str


class MeasuredFile(ParticularsFile):
    """The whole file."""

    format: Annotated[Literal["holdcheck measured holds"], Lower] = FORMAT
    thickness_basis: str = "gross, as given"
    hold: Annotated[tuple[HoldTable, ...], Field(min_length=1, max_length=99)]
    warning: tuple[WarningTable, ...] = ()
    override: tuple[OverrideTable, ...] = ()

    def notices(self) -> Iterator[Notice]:
        """The carried warnings, and what is assumed for want of a key."""
        yield from (Notice(warning.code, warning.message) for warning in self.warning)
        ends = [end for h in self.hold for f in h.floor for end in (f.both, f.port, f.starboard) if end]
        if any("s1_m" not in end.model_fields_set for end in ends):
            yield Notice(
                "no-longitudinals", "A floor end has no s1_m, so 0 is taken, which is the safe side."
            )
        ends += [end for h in self.hold for g in h.girder for end in (g.both, g.aft, g.fwd) if end]
        if any(s.spacing_mm is None for end in ends for cut in end.cut + end.opening_cut for s in cut.strips):
            text = "A strip has no spacing_mm, so s is the web's depth. That is safe, but may be far too low."
            yield Notice("unstiffened-web", text)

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
