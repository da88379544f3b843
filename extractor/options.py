"""The value types of the files that users type, and the tables that all subjects share."""

import json
from typing import Annotated, Any, Literal, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field, model_validator

from ..aliases import released_names

__getattr__ = released_names(__name__)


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
