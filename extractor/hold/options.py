"""The tables of the ship file that speak of floors and girders."""

from dataclasses import dataclass, fields
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from ...calc.hold.corrosion import Space, corrosion_addition
from ..options import Lower, MemberKind, Number, Numbers, Side, Table


def _two(value: Any) -> Any:
    """One name is the space on both sides."""
    names = [value] if isinstance(value, str) else value
    return [names[0], names[0]] if isinstance(names, list | tuple) and len(names) == 1 else names


Spaces = Annotated[tuple[Annotated[Space, Lower], Annotated[Space, Lower]], BeforeValidator(_two)]


@dataclass(frozen=True)
class EndSettings:
    """What the [[member]] tables say of one end. None: they do not say."""

    count: bool | None = None
    s_mm: float | None = None
    s1_m: float | None = None
    eta2: float | None = None
    openings_as_modelled: bool | None = None
    reduced_thickness: bool | None = None
    spaces: tuple[Space, Space] | None = None
    voluntary_addition_mm: float | None = None

    @property
    def t_c_mm(self) -> float | None:
        """The corrosion addition of the CSR, from the spaces on the two sides."""
        return corrosion_addition(*self.spaces) if self.spaces else None


END_KEYS = tuple(field.name for field in fields(EndSettings))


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
    openings_as_modelled: bool | None = None
    reduced_thickness: bool | None = None
    spaces: Spaces | None = None
    voluntary_addition_mm: Annotated[Number, Field(ge=0, le=10)] | None = None

    @model_validator(mode="after")
    def _fits_the_member(self) -> Self:
        if all(getattr(self, key) is None for key in END_KEYS):
            raise ValueError(f"give at least one of {', '.join(END_KEYS[:-1])} and {END_KEYS[-1]}")
        if self.member == "floor" and (self.y_m or self.end):
            raise ValueError("floors are chosen by x_m and side, not by y_m or end")
        if self.member == "girder" and (self.x_m or self.s1_m is not None):
            raise ValueError("girders are chosen by y_m, side and end, and have no s1_m")
        if self.member == "girder" and self.eta2 is not None and self.eta2 > 1.15:
            raise ValueError("a girder's eta2 lies between 1.10 and 1.15")
        return self
