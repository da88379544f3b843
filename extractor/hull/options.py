"""The tables of the ship file that place the model and its holds."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ..options import HalfBreadth, Lower, Number, PlatingOptions, Table, table_text

# A hold that is given by one end alone is the one that lies this far from that end.
_INSIDE_M = 2.0


class ModelOptions(PlatingOptions):
    """[model] of the ship file."""

    extent: Annotated[Literal["half", "full"], Lower] | None = None
    centreline_m: Number | None = None
    baseline_m: Number | None = None
    thickness_deducted_mm: Annotated[Number, Field(ge=0, le=6)] | None = None
    centreline_thickness: Annotated[Literal["half", "full"], Lower] | None = None
    thickness_basis: Annotated[Literal["gross", "csr"], Lower] | None = None
    voluntary_addition_mm: Annotated[Number, Field(ge=0, le=10)] | None = None

    @model_validator(mode="after")
    def _one_basis(self) -> Self:
        if self.thickness_basis and self.thickness_deducted_mm:
            raise ValueError("give thickness_basis or thickness_deducted_mm, not both")
        if self.thickness_basis == "csr" and self.voluntary_addition_mm:
            raise ValueError(
                'a model with thickness_basis = "csr" has no voluntary addition: remove one of the two'
            )
        return self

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
            return self.x_aft_m + _INSIDE_M if self.x_fwd_m is None else (self.x_aft_m + self.x_fwd_m) / 2
        return None if self.x_fwd_m is None else self.x_fwd_m - _INSIDE_M

    def measuring_text(self) -> str:
        """The settings that take the place of a measurement."""
        return table_text(self, {"x_aft_m", "x_fwd_m", "knuckle_y_m", "volume_m3"})
