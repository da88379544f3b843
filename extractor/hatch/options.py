"""What the engineer may tell the extractor about a cover. These tables of the cover file reach it."""

from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from ...calc.hatch.profile import Profile
from ..options import Label, Lower, Number, Numbers, PlatingOptions, Table

Basis = Annotated[Literal["gross", "net"], Lower]
Thickness = Annotated[Number, Field(ge=1, le=200)]
Edge = Annotated[Literal["front", "aft", "port", "starboard"], Lower]
EndCondition = Annotated[Literal["supported", "clamped", "sniped"], Lower]


class ProfileOption(Table):
    """A stiffener's section. height_mm is overall, as in a steel catalogue."""

    shape: Annotated[Literal["flat", "bulb", "angle", "t"], Lower]
    height_mm: Annotated[Number, Field(ge=30, le=2000)]
    web_mm: Thickness
    flange_width_mm: Annotated[Number, Field(ge=10, le=1000)] | None = None
    flange_mm: Thickness | None = None

    @model_validator(mode="after")
    def _fits_the_shape(self) -> Self:
        given = (self.flange_width_mm is not None, self.flange_mm is not None)
        if self.shape in ("angle", "t") and not all(given):
            raise ValueError("an angle or T needs flange_width_mm and flange_mm")
        if self.shape in ("flat", "bulb") and any(given):
            raise ValueError("a flat bar or bulb flat has no flange_width_mm or flange_mm")
        if max(self.web_mm, self.flange_mm or 0) >= self.height_mm:
            raise ValueError("height_mm must be more than web_mm and flange_mm")
        return self

    @property
    def profile(self) -> Profile:
        t_f = self.flange_mm or 0.0
        shape = "T" if self.shape == "t" else self.shape
        return Profile(shape, self.height_mm - t_f, self.web_mm, self.flange_width_mm or 0.0, t_f)


class StiffenerOption(ProfileOption):
    """[[model.stiffener]]: the section of a group of beams, rods or shell webs, for the rule's checks."""

    group: Label


class PartOption(Table):
    """[[model.part]]: the engineer's last word on what a group of webs is."""

    group: Label
    role: Annotated[Literal["primary", "stiffener", "bracket"], Lower]


class CoverModelOptions(PlatingOptions):
    """[model] of the cover file."""

    thickness: Basis | None = None
    centreline_thickness: Annotated[Literal["half", "full"], Lower] | None = None
    stiffener_ends: EndCondition | None = None
    stiffener: tuple[StiffenerOption, ...] = ()
    part: tuple[PartOption, ...] = ()

    @model_validator(mode="after")
    def _no_hold_roles(self) -> Self:
        if any(plate.role for plate in self.plate):
            raise ValueError("a cover's [[model.plate]] selects by group, layer or colour, not by role")
        return self


class SupportOption(Table):
    """[[support]]: nodes by id, pads at every pair of x_m and y_m, a line at either alone, or an edge."""

    fix: Annotated[Literal["x", "y", "z", "xy", "xz", "yz", "xyz"], Lower] = "z"
    nodes: tuple[int, ...] = ()
    edge: Edge | None = None
    x_m: Numbers | None = None
    y_m: Numbers | None = None
    z_m: Number | None = None

    @model_validator(mode="after")
    def _one_way(self) -> Self:
        if sum(map(bool, (self.nodes, self.edge, self.x_m or self.y_m))) != 1:
            raise ValueError("say where the support is in one way: nodes, edge, or x_m and y_m")
        return self


class HingeOption(Table):
    """[[hinge]]: two nodes of a folding cover that share their vertical movement."""

    nodes: tuple[int, int]
