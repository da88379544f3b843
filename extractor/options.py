"""What the engineer may tell the extractor. These are the tables of the ship file that reach it."""

import json
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _text(value: Any) -> Any:
    return str(value) if isinstance(value, int) and not isinstance(value, bool) else value


def _number(value: Any) -> Any:
    if isinstance(value, bool):
        raise ValueError("needs a number, not true or false")
    return value


def _lower(value: Any) -> Any:
    return value.strip().lower() if isinstance(value, str) else value


def _upper(value: Any) -> Any:
    return value.strip().upper() if isinstance(value, str) else value


Lower = BeforeValidator(_lower)
Upper = BeforeValidator(_upper)
Number = Annotated[float, BeforeValidator(_number)]
Numbers = Annotated[tuple[Number, ...], BeforeValidator(_listed), Field(min_length=1)]
Label = Annotated[str, BeforeValidator(_text)]
YieldStress = Annotated[Number, Field(ge=150, le=700)]
HalfBreadth = Annotated[Number, Field(gt=0, le=50)]
Axis = Annotated[Literal["x", "y", "z", "+x", "+y", "+z", "-x", "-y", "-z"], Lower]
MemberKind = Annotated[Literal["floor", "girder"], Lower]
Side = Annotated[Literal["port", "starboard"], Lower]


class Table(BaseModel):
    """A table of a user's file: unknown keys and non-finite numbers are refused."""

    model_config = ConfigDict(extra="forbid", frozen=True, allow_inf_nan=False, defer_build=True)


def table_text(table: Table, keys: set[str] | None = None) -> str:
    """The settings that a table gives, on one line."""
    given = table.model_dump(include=keys, exclude_defaults=True, mode="json")
    return ", ".join(f"{key} = {json.dumps(value, ensure_ascii=False)}" for key, value in given.items())


class PlateOption(Table):
    """[[model.plate]]: thickness or steel of the plates that every given selector matches."""

    group: Label | None = None
    layer: Label | None = None
    colour: str | None = None
    role: MemberKind | None = None
    x_m: Numbers | None = None
    y_m: Numbers | None = None
    side: Side | None = None
    thickness_mm: Annotated[Number, Field(gt=0, le=200)] | None = None
    yield_mpa: YieldStress | None = None

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if (self.group, self.layer, self.colour, self.role) == (None, None, None, None):
            raise ValueError("say which plates are meant, with group, layer, colour or role")
        if self.thickness_mm is None and self.yield_mpa is None:
            raise ValueError("give thickness_mm, yield_mpa or both")
        if self.role and (self.group, self.layer, self.colour) != (None, None, None):
            raise ValueError("select either by role, or by group, layer and colour")
        if self.role is None and (self.x_m or self.y_m or self.side):
            raise ValueError('x_m, y_m and side need role = "floor" or "girder"')
        if (self.role == "floor" and self.y_m) or (self.role == "girder" and self.x_m):
            raise ValueError("floors are chosen by x_m, and girders by y_m")
        return self


class PlatingOptions(Table):
    """The part of [model] that holds and hatch covers share."""

    units: Annotated[Literal["mm", "cm", "m", "in"], Lower] | None = None
    up: Axis | None = None
    forward: Axis | None = None
    accept_cut_short: bool = False
    accept_lost_parts: bool = False
    yield_mpa: dict[Label, YieldStress] = {}
    plate: tuple[PlateOption, ...] = ()

    @model_validator(mode="after")
    def _two_axes(self) -> Self:
        if self.up and self.forward and self.up[-1] == self.forward[-1]:
            raise ValueError("up and forward must be different axes")
        return self


class ModelOptions(PlatingOptions):
    """[model] of the ship file."""

    extent: Annotated[Literal["half", "full"], Lower] | None = None
    centreline_m: Number | None = None
    baseline_m: Number | None = None
    thickness_deducted_mm: Annotated[Number, Field(ge=0, le=6)] | None = None
    centreline_thickness: Annotated[Literal["half", "full"], Lower] | None = None

    def setting_texts(self) -> tuple[list[str], list[str]]:
        """Its own keys that are set, and its yield stresses, as they are listed in results."""
        given = self.model_dump(exclude={"plate", "yield_mpa"}, exclude_defaults=True)
        keys = [f"{key} = {str(value).lower()}" for key, value in given.items()]
        return keys, [f"{material} = {stress:g}" for material, stress in self.yield_mpa.items()]


class HoldOption(Table):
    """[[hold]]: the number of a hold, and what the model does not show of it."""

    number: Annotated[int, Field(ge=1, le=99)] | None = None
    x_m: Number | None = None
    design_mass_t: Annotated[Number, Field(gt=0, le=1e6)] | None = None
    x_aft_m: Number | None = None
    x_fwd_m: Number | None = None
    knuckle_y_m: (
        HalfBreadth | Annotated[tuple[tuple[Number, HalfBreadth], ...], Field(min_length=1)] | None
    ) = None
    volume_m3: tuple[tuple[Number, Number], ...] | None = None

    @model_validator(mode="after")
    def _ordered(self) -> Self:
        if self.x_aft_m is not None and self.x_fwd_m is not None and self.x_aft_m >= self.x_fwd_m:
            raise ValueError("x_aft_m must be less than x_fwd_m")
        return self

    @property
    def place_m(self) -> float | None:
        """A point inside the hold, if the table gives one."""
        if self.x_m is not None:
            return self.x_m
        if self.x_aft_m is not None:
            return self.x_aft_m + 2 if self.x_fwd_m is None else (self.x_aft_m + self.x_fwd_m) / 2
        return None if self.x_fwd_m is None else self.x_fwd_m - 2

    def measuring_text(self) -> str:
        """The settings that take the place of a measurement."""
        return table_text(self, {"x_aft_m", "x_fwd_m", "knuckle_y_m", "volume_m3"})


class OpeningOption(Table):
    """[[opening]]: openings left out of the mesh, or meshed at the wrong size."""

    member: MemberKind
    y_m: Numbers
    width_mm: Annotated[Number, Field(ge=20, le=5000)]
    height_mm: Annotated[Number, Field(ge=20, le=5000)]
    x_m: Numbers | None = None
    z_m: Annotated[Number, Field(gt=0, le=10)] | None = None
    side: Side | None = None
    shape: Annotated[Literal["rectangle", "oval"], Lower] = "rectangle"


class MemberOption(Table):
    """[[member]]: the engineer's last word on floors (chosen by x_m) or girders (by y_m)."""

    member: MemberKind
    hold: int | None = None
    x_m: Numbers | None = None
    y_m: Numbers | None = None
    side: Side | None = None
    end: Annotated[Literal["aft", "fwd"], Lower] | None = None
    count: bool | None = None
    s_mm: Annotated[Number, Field(ge=100, le=6000)] | None = None
    s1_m: Annotated[Number, Field(ge=0, le=5)] | None = None
    eta2: Annotated[Number, Field(ge=1.1, le=1.2)] | None = None

    @model_validator(mode="after")
    def _fits_the_member(self) -> Self:
        if (self.count, self.s_mm, self.s1_m, self.eta2) == (None, None, None, None):
            raise ValueError("give at least one of count, s_mm, s1_m and eta2")
        if self.member == "floor" and (self.y_m or self.end):
            raise ValueError("floors are chosen by x_m and side, not by y_m or end")
        if self.member == "girder" and (self.x_m or self.s1_m is not None):
            raise ValueError("girders are chosen by y_m, side and end, and have no s1_m")
        if self.member == "girder" and self.eta2 is not None and self.eta2 > 1.15:
            raise ValueError("a girder's eta2 lies between 1.10 and 1.15")
        return self
