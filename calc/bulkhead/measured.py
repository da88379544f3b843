"""What the bulkhead rules are evaluated on: plain data, from a mesh or from drawings.

Ship axes: x forward, y to port from the centreline, z up from the baseline. Thicknesses are as built.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace
from itertools import pairwise
from typing import Literal

from ..hold.rules import require_range
from ..messages import HoldcheckError

# The rules cover the first kind only. The last two may be of that kind, and so can hide a failure.
Kind = Literal["vertically corrugated", "plane", "horizontally corrugated", "not modelled", "unmeasured"]


@dataclass(frozen=True)
class Steel:
    """A piece of plating. `gauged_mm` is what a survey found."""

    thickness_mm: float
    yield_mpa: float
    gauged_mm: float | None = None
    element_ids: tuple[int, ...] = field(default=(), compare=False, repr=False)

    def __post_init__(self) -> None:
        require_range("A bulkhead plate's thickness_mm", self.thickness_mm, 0.001, 200)
        require_range("A bulkhead plate's yield_mpa", self.yield_mpa, 1, 1000)
        if self.gauged_mm is not None:
            require_range("A bulkhead plate's gauged_mm", self.gauged_mm, 0, 200)


@dataclass(frozen=True)
class Strake:
    """A run of one plating from `z_m` up to the next strake.

    A mesh puts a seam on an element's edge, so the real one may lie up to `slack_m` higher.
    """

    z_m: float
    steel: Steel
    slack_m: float = 0.0


@dataclass(frozen=True)
class Plate:
    """A whole flange or web, between its fold lines. Strakes run upwards."""

    width_m: float
    strakes: tuple[Strake, ...]

    def __post_init__(self) -> None:
        require_range("The width of a corrugation's flange or web, in m,", self.width_m, 0.05, 5)
        if not self.strakes or any(a.z_m >= b.z_m for a, b in pairwise(self.strakes)):
            raise HoldcheckError("A corrugation's flange or web needs strakes, in order from the lowest up.")

    def at(self, z_m: float) -> Strake:
        """The strake at a height. The lowest one reaches down to the lower end."""
        return next((strake for strake in reversed(self.strakes) if strake.z_m <= z_m), self.strakes[0])


@dataclass(frozen=True)
class Shedder:
    """A sloping plate that closes a trough. `in_line`: its lower edge is in line with the stool's side."""

    top_m: float
    slope_deg: float
    steel: Steel
    flat: bool = True
    in_line: bool = True
    welded: bool = True  # by penetration welds, which no model shows


@dataclass(frozen=True)
class Gusset:
    """An upright plate across a trough's mouth. A shedder of the same face stands on it."""

    top_m: float
    width_m: float
    steel: Steel
    in_line: bool = True
    welded: bool = True


@dataclass(frozen=True)
class Face:
    """One side of a unit: its flange, and what closes the trough that opens to that side.

    `support` is the stool side, or the floor, in line under the flange; None if there is none.
    """

    flange: Plate
    shedder: Shedder | None = None
    gusset: Gusset | None = None
    support: Steel | None = None

    def with_fittings(self, changed: Callable[[Steel], Steel]) -> "Face":
        """With other plating in its shedder and its gusset."""
        shedder = self.shedder and replace(self.shedder, steel=changed(self.shedder.steel))
        gusset = self.gusset and replace(self.gusset, steel=changed(self.gusset.steel))
        return replace(self, shedder=shedder, gusset=gusset)


@dataclass(frozen=True)
class Unit:
    """One half pitch: a web, and half of the flange on each side of it. `y_m` is the web's middle.

    `port_face` names the face whose flange lies to port of the web.
    """

    y_m: float
    depth_m: float
    z_le_m: float
    z_top_m: float
    web: Plate
    aft: Face
    fwd: Face
    stool_slope_deg: float = 0.0  # of the stool's top, fore and aft
    web_bracketed: bool = False
    on_hopper: bool = False
    under_topside: bool = False
    port_face: Literal["aft", "fwd"] = field(default="fwd", compare=False)

    def __post_init__(self) -> None:
        require_range("A corrugation's depth_m", self.depth_m, 0.1, self.web.width_m + 0.001)
        require_range("A corrugation's z_le_m", self.z_le_m, 0, 60)
        require_range("A corrugation's z_top_m", self.z_top_m, self.z_le_m + 0.1, 70)
        require_range("stool_slope_deg", self.stool_slope_deg, 0, 80)

    @property
    def faces(self) -> dict[str, Face]:
        """Both faces by name."""
        return {"aft": self.aft, "fwd": self.fwd}

    @property
    def plates(self) -> dict[str, Plate]:
        """The flanges and the web by name."""
        return {"aft flange": self.aft.flange, "fwd flange": self.fwd.flange, "web": self.web}

    @property
    def angle_deg(self) -> float:
        """φ, between the web and the flanges."""
        return math.degrees(math.asin(min(self.depth_m / self.web.width_m, 1.0)))

    @property
    def s1_m(self) -> float:
        """Its breadth, between the centres of its two flanges."""
        run = self.web.width_m * math.cos(math.radians(self.angle_deg))
        return (self.aft.flange.width_m + self.fwd.flange.width_m) / 2 + run

    @property
    def likeness(self) -> "Unit":
        """The unit without its place: equal for all units that are alike."""
        return replace(self, y_m=0.0)

    @property
    def element_ids(self) -> tuple[int, ...]:
        """The elements of its web and of both its flanges."""
        strakes = [strake for plate in self.plates.values() for strake in plate.strakes]
        return tuple(sorted({element for strake in strakes for element in strake.steel.element_ids}))

    def flange_at(self, face: str) -> tuple[float, float]:
        """The stretch of y of the whole flange of the "aft" or the "fwd" face."""
        run = self.s1_m - (self.aft.flange.width_m + self.fwd.flange.width_m) / 2
        near, far = run / 2, run / 2 + self.faces[face].flange.width_m
        return (
            (self.y_m + near, self.y_m + far) if face == self.port_face else (self.y_m - far, self.y_m - near)
        )

    def with_faces(self, changed: Callable[[Face], Face]) -> "Unit":
        """With both faces changed."""
        return replace(self, aft=changed(self.aft), fwd=changed(self.fwd))

    def with_plates(self, changed: Callable[[str, Plate], Plate]) -> "Unit":
        """With other flanges and another web. `changed` is given each plate and its name."""
        aft, fwd, web = (changed(name, plate) for name, plate in self.plates.items())
        return replace(self, aft=replace(self.aft, flange=aft), fwd=replace(self.fwd, flange=fwd), web=web)

    def with_steel(self, changed: Callable[[str, Strake], Steel]) -> "Unit":
        """With other plating in its strakes. `changed` is given each strake and its plate's name."""
        return self.with_plates(
            lambda name, plate: replace(
                plate, strakes=tuple(replace(strake, steel=changed(name, strake)) for strake in plate.strakes)
            )
        )


@dataclass(frozen=True)
class LowerStool:
    """None means not known. `volumes_m3` lie aft and forward of the corrugations' mid-depth plane."""

    height_m: float
    foot_width_m: float | None = None
    top_plate: Steel | None = None
    straight_sides: bool | None = None
    on_floors: bool | None = None
    volumes_m3: tuple[float, float] = (0.0, 0.0)
    sides_in_line: bool | None = None  # None: as each face's `support` tells


@dataclass(frozen=True)
class UpperStool:
    """It is `rectangular` if both its sides are upright. `side` is the lower part of the thinner side."""

    bottom_m: float
    rectangular: bool = True
    top_width_m: float | None = None
    bottom_plate: Steel | None = None
    side: Steel | None = None


@dataclass(frozen=True)
class Bulkhead:
    """One transverse bulkhead. `x_m` is its mid-depth plane, and units run from starboard to port.

    `reason` says why units are missing. `odd_strips_m` are the stretches of y beside the ship's
    side that make no whole unit; `unmeasured_m` are those elsewhere, with which the bulkhead cannot pass.
    """

    x_m: float
    units: tuple[Unit, ...] = ()
    kind: Kind = "vertically corrugated"
    reason: str = ""
    deck_m: float | None = None  # at the centreline; None: as at side
    lower_stool: LowerStool | None = None
    upper_stool: UpperStool | None = None
    odd_strips_m: tuple[tuple[float, float], ...] = ()
    unmeasured_m: tuple[tuple[float, float], ...] = ()
    breadth_m: float | None = None
    hopper_top_m: float | None = None  # h_HT, above the baseline
    hopper_breadth_m: float | None = None  # b_HT
    topside_foot_m: float | None = None  # where the topside tank meets the side
    foremost: bool | None = None  # None: by the holds' numbers
    draught_reduction_m: float = 0.0  # T − T_r of S19
    homogeneous: tuple[str, ...] = ()  # the conditions that the loading manual calls so
    heavy_cargo_only: bool = False  # no cargo under 1.78 t/m³ is carried non-homogeneously
    voluntary_addition_mm: float = 0.0  # the owner's, which is in the thicknesses and never counts
    steel_assumed: bool = False  # its mild steel may be stronger: the model gives no yield stress

    def __post_init__(self) -> None:
        if bool(self.units) != (self.kind == "vertically corrugated"):
            raise HoldcheckError(
                f"{self.name}: a vertically corrugated bulkhead needs units, and no other has any."
            )

    @property
    def name(self) -> str:
        """What messages and plots call it."""
        return f"Bulkhead at x = {self.x_m:.2f} m"

    @property
    def centre(self) -> Unit:
        """The unit nearest to the centreline; of two, the one to port."""
        return min(self.units, key=lambda unit: (round(abs(unit.y_m), 2), -unit.y_m))
