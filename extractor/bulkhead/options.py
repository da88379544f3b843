"""[[bulkhead]] of the ship file: what a model cannot show of its bulkheads."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from ..options import Label, Number, Table, YieldStress

Thickness = Annotated[Number, Field(ge=3, le=100)]


class FittingOption(Table):
    """Shedders or gussets in every trough of both faces, in line with the stool's sides.

    `height_m` is the plate's own rise: that of a shedder on a gusset starts at the gusset's top.
    """

    height_m: Annotated[Number, Field(gt=0, le=5)]
    thickness_mm: Thickness
    yield_mpa: YieldStress


class BulkheadOption(Table):
    """[[bulkhead]]. A table without `x_m` is for every bulkhead; later tables lie on top."""

    x_m: Number | None = None
    foremost: bool | None = None
    shedders: FittingOption | None = None
    gussets: FittingOption | None = None
    penetration_welds: bool | None = None  # of shedders and gussets; false takes their credit away
    webs_bracketed: bool | None = None
    homogeneous: tuple[Label, ...] | None = None
    heavy_cargo_only: bool | None = None
    gaugings: Annotated[str, Field(min_length=1)] | None = None  # a CSV or xlsx table, beside the ship file
    wastage_mm: Annotated[Number, Field(ge=0, le=20)] | None = None
    voluntary_addition_mm: Annotated[Number, Field(ge=0, le=20)] | None = None
    draught_reduction_m: Annotated[Number, Field(ge=0, le=5)] | None = None
    hopper_top_m: Annotated[Number, Field(gt=0, le=30)] | None = None
    hopper_breadth_m: Annotated[Number, Field(ge=0, le=20)] | None = None

    @model_validator(mode="after")
    def _whole_hopper(self) -> Self:
        if (self.hopper_top_m is None) != (self.hopper_breadth_m is None):
            raise ValueError("give both hopper_top_m and hopper_breadth_m, or neither")
        return self
