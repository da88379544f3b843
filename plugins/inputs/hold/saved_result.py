"""A result.json read back: as much of it as it takes to work the rule again."""

import json
from os import PathLike
from pathlib import Path
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator

from ....calc.hold.equations import ETA1, ETA2_FLOOR
from ....calc.hold.evaluation import Verdict
from ....calc.hold.measured import Cargo, Cut, Floor, Girder, Hold, MemberEnd, VolumeCurve
from ....calc.hold.rules import Ship
from ....calc.messages import HoldcheckError
from ...results.hold import SCHEMA_VERSION, Assessment
from ..text_file import decode, read_small

ResultSource = Assessment | dict[str, Any] | str | PathLike[str]
_CURE = "Give a result.json that `holdcheck assess` wrote, or its folder."
# Ten times as many as the largest ship has.
_MOST_HOLDS = 100


class _Saved(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False, defer_build=True)


class SavedEnd(_Saved):
    """The two cuts that the rule chose. Chosen again from these two, they give the same strengths."""

    cut: Cut
    opening_cut: Cut | None
    eta2: float | None = Field(None, ge=ETA1, le=ETA2_FLOOR)
    s1_m: float = 0.0
    t_c_mm: float | None = None

    @model_validator(mode="before")
    @classmethod
    def _with_factors(cls, end: Any) -> Any:
        """η2 and t_c are kept with the cuts that they were used on."""
        for cut, saved, key in (("opening_cut", "eta", "eta2"), ("cut", "t_c_mm", "t_c_mm")):
            if isinstance(end, dict) and isinstance(end.get(cut), dict):
                end = end | {key: end[cut].get(saved)}
        return end

    def measured(self) -> MemberEnd:
        """As the rule takes it."""
        pierced = (self.opening_cut,) if self.opening_cut else ()
        return MemberEnd((self.cut,), pierced, self.s1_m, self.eta2, self.t_c_mm)


class _SavedMember(_Saved):
    name: str
    ends: dict[str, SavedEnd | None]

    def measured(self, *names: str) -> list[MemberEnd | None]:
        return [end.measured() if (end := self.ends.get(name)) else None for name in names]


class _SavedFloor(_SavedMember):
    x_m: float
    B_DB_m: float


class _SavedGirder(_SavedMember):
    y_m: float


class SavedCargo(_Saved):
    """A cargo as the rule took it, and its W."""

    name: str
    kind: Any
    density_t_m3: float
    permeability: float
    W_t: float
    governs: str
    # The first results have none of these.
    W_least_t: float | None = None
    W_bulkhead_t: float | None = None
    bulkhead_limit_known: bool = False

    def cargo(self) -> Cargo:
        """As the rule takes it."""
        return Cargo(self.name, self.density_t_m3, self.permeability, self.kind)


class SavedHold(_Saved):
    """One hold's measurements and results."""

    number: int | None
    x_aft_m: float
    x_fwd_m: float
    depth_m: float
    inner_bottom_height_m: float
    design_mass_t: float | None
    d_f_m: float
    C_h_kN: float
    C_e_kN: float
    A_DB_h_m2: float
    A_DB_e_m2: float
    Z_kN_m2: float
    governs: str
    cargoes: tuple[SavedCargo, ...]
    floors: tuple[_SavedFloor, ...]
    girders: tuple[_SavedGirder, ...]
    volume: VolumeCurve

    def hold(self) -> Hold:
        """As the rule takes it."""
        floors = tuple(Floor(f.name, f.x_m, f.B_DB_m, *f.measured("port", "starboard")) for f in self.floors)
        girders = tuple(Girder(g.name, g.y_m, *g.measured("aft", "fwd")) for g in self.girders)
        heights = self.depth_m, self.inner_bottom_height_m
        return Hold(
            self.x_aft_m,
            self.x_fwd_m,
            *heights,
            floors,
            girders,
            self.volume,
            self.number,
            self.design_mass_t,
        )

    @model_validator(mode="after")
    def _is_a_hold(self) -> Self:
        self.hold()
        for cargo in self.cargoes:
            cargo.cargo()
        return self


class _SavedInput(_Saved):
    name: str
    sha256: str


class _SavedNotice(_Saved):
    code: str


class _SavedOverride(_Saved):
    setting: str
    description: str


class SavedCondition(_Saved):
    """One hold in one loading condition."""

    name: str
    hold: int
    mass_t: float
    passed: bool | None
    verdict: Verdict | None = None


class _SavedBulkhead(_Saved):
    x_m: float
    status: str


class SavedResult(_Saved):
    """A flooded-hold result."""

    program_version: str
    inputs: tuple[_SavedInput, ...]
    ship: Ship
    thickness_basis: str
    corrosion_deduction_mm: float
    warnings: tuple[_SavedNotice, ...]
    overrides: tuple[_SavedOverride, ...]
    conditions: tuple[SavedCondition, ...]
    holds: tuple[SavedHold, ...] = Field(min_length=1, max_length=_MOST_HOLDS)
    bulkheads: tuple[_SavedBulkhead, ...] = ()


def load_result(source: ResultSource, label: str) -> tuple[SavedResult, str]:
    """A result, and what to call it: its path, or else `label`."""
    if isinstance(source, str | PathLike):
        path = Path(source) / "result.json" if Path(source).is_dir() else Path(source)
        content, label = _read(path), str(path)
    else:
        content = source.to_dict() if isinstance(source, Assessment) else source
    version = content.get("schema_version") if isinstance(content, dict) else None
    if isinstance(version, int) and version > SCHEMA_VERSION:
        raise HoldcheckError(
            f"{label}: has schema version {version}, but this holdcheck reads up to {SCHEMA_VERSION}. "
            "Upgrade holdcheck, or assess the model again with this one."
        )
    if not isinstance(version, int) or "holds" not in content:
        raise HoldcheckError(f"{label}: is not the result of a flooded-hold assessment. {_CURE}")
    try:
        return SavedResult.model_validate(content), label
    except ValidationError as error:
        first = error.errors()[0]
        place = "".join(f"[{part}]" if isinstance(part, int) else f".{part}" for part in first["loc"])[1:]
        cause = first["msg"].removeprefix("Value error, ").rstrip(".")
        raise HoldcheckError(f"{label}: damaged or edited at {place} ({cause}). {_CURE}") from error


def _read(path: Path) -> Any:
    text, _ = decode(read_small(path)[0], path.name)
    try:
        return json.loads(text)
    except json.JSONDecodeError as error:
        raise HoldcheckError(f"{path}, line {error.lineno}: is not JSON, or is cut short. {_CURE}") from error
    except (RecursionError, ValueError) as error:
        raise HoldcheckError(
            f"{path}: is nested too deeply, or has numbers too long, for a result. {_CURE}"
        ) from error
