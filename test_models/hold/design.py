"""The true dimensions of a bulk carrier's cargo block. The defaults are a Panamax hold.

Ship axes, in metres: x forward, y to port from the centreline, z up from the baseline.
Along a web, `u` is y in a floor and x in a girder. Thicknesses are gross.
"""

from dataclasses import dataclass
from math import inf
from typing import Literal

Member = Literal["floor", "girder"]


@dataclass(frozen=True)
class Plating:
    """Thickness and steel. Only a dummy has another `modulus_share` of steel's Young's modulus."""

    thickness_mm: float
    yield_mpa: float = 315
    modulus_share: float = 1.0


@dataclass(frozen=True)
class Insert:
    """A rectangle of other plating in a web: with `z_m` alone, a strake. Later ones lie on top."""

    plating: Plating
    u_m: tuple[float, float] = (-inf, inf)
    z_m: tuple[float, float] = (-inf, inf)


@dataclass(frozen=True)
class Opening:
    """A hole in a web. An oval has half-round ends. `z_m` None is mid-depth.

    A practice simplifies manholes only: holes of the other kinds always have their true shape.
    """

    u_m: float
    width_mm: float
    height_mm: float
    z_m: float | None = None
    shape: Literal["oval", "rectangle"] = "oval"
    kind: Literal["manhole", "pipe", "slot", "scallop", "well", "access"] = "manhole"


@dataclass(frozen=True)
class Slots:
    """Where the longitudinals pass through a floor: a slot at each skin, on the longitudinal's inboard side.

    A lug is lapped on the floor, off its plane. A collar lies in the plane, and closes the slot.
    """

    depth_mm: float = 320
    width_mm: float = 80
    closure: Literal["open", "lugs", "collars"] = "open"
    plating: Plating = Plating(10.0, 235)  # of lugs and collars


@dataclass(frozen=True)
class Horizontal:
    """A horizontal web stiffener. Its ends lie on vertical stiffeners or crossing plates."""

    z_m: float
    u_m: tuple[float, float] = (-inf, inf)


@dataclass(frozen=True)
class Scantling:
    """What all floors, or all girders, have in common.

    Floors: `u_m` of inserts, horizontals and openings is y on the port side, and is mirrored.
    Girders: an opening's `u_m` is its distance forward of the middle of every bay.
    Vertical stiffeners stand at every longitudinal of a floor, and at every frame of a girder.
    """

    plating: Plating
    openings: tuple[Opening, ...] = ()
    inserts: tuple[Insert, ...] = ()
    verticals: bool = True
    horizontals: tuple[Horizontal, ...] = ()
    ring_mm: float = 0.0  # the width of a flat bar round every manhole
    snipe_mm: float = 0.0  # how far short of the skins the vertical stiffeners end
    # These three are for floors only.
    slots: Slots | None = None
    scallop_mm: float = 0.0  # the radius of the drain and air holes inboard of every girder
    flange_to_flange: bool = False  # the vertical stiffeners end at the longitudinals' flanges


@dataclass(frozen=True)
class Change:
    """What differs in one member: the floor at x = `at_m`, or the girder at y = `at_m` (signed).

    Positions are in ship axes, and nothing is mirrored. An opening replaces any that it overlaps, and
    `closed_m` closes those at these u. `span_m` makes the member a partial one.
    """

    member: Member
    at_m: float
    inserts: tuple[Insert, ...] = ()
    openings: tuple[Opening, ...] = ()
    closed_m: tuple[float, ...] = ()
    verticals_m: tuple[float, ...] = ()
    horizontals: tuple[Horizontal, ...] = ()
    span_m: tuple[float, float] = (-inf, inf)


@dataclass(frozen=True)
class Stool:
    """A lower stool. Each side leans in by its `lean_m` (aft, forward); 0 is upright."""

    height_m: float = 3.2
    lean_m: tuple[float, float] = (0.75, 0.75)
    top_slope_deg: float = 0.0  # the top rises going forward; `height_m` is at mid-depth
    side: Plating = Plating(18.0)
    top: Plating = Plating(20.0)
    web_brackets_m: float = (
        0.0  # the depth of the brackets under the top, in line with the corrugations' webs
    )


@dataclass(frozen=True)
class Bulkhead:
    """A transverse bulkhead. A corrugation depth of 0 is a plane bulkhead."""

    corrugation_m: float = 1.05
    stool: Stool | None = Stool()
    upper_stool_m: float = 0.0  # its height below the deck at side
    shedder_m: float = 0.0  # the height of the shedder plates
    # Seen from ahead: the aft flange, the web and the forward flange. None: one longitudinal spacing each.
    widths_m: tuple[float, float, float] | None = None
    # Each strake's lower edge above the baseline, its flanges and its webs.
    strakes: tuple[tuple[float, Plating, Plating], ...] = ((0.0, Plating(19.0), Plating(19.0)),)
    gusset_m: float = 0.0  # the height of the gussets, on which the shedders stand
    fittings: Plating = Plating(18.0)  # shedders and gussets
    upper_stool_flare: float = 0.2  # how much each side widens for every metre of height; 0 is rectangular

    @property
    def foot_m(self) -> float:
        """The distance between the ends of the two holds."""
        return self.corrugation_m + (sum(self.stool.lean_m) if self.stool else 0)


@dataclass(frozen=True)
class Taper:
    """The fore body: over the foremost hold each side comes in, and the bottom rises.

    Both grow with the distance from the hold's aft end to the given power, in straight runs from floor
    to floor. Girders at `skewed_y_m` (both sides) come in by `skew` times as much as the side.
    """

    narrowing_m: float = 3.6
    rise_m: float = 0.0
    power: float = 1.0
    skewed_y_m: tuple[float, ...] = ()
    skew: float = 0.6


@dataclass(frozen=True)
class Well:
    """An open bilge well in both aft corners of each hold that does not taper.

    `frames` is its length in frame spaces, and `spaces` its width in longitudinal spaces. One that is longer
    than a bay cuts the first floor down, and is one space wide.
    """

    frames: int = 1
    spaces: int = 1
    depth_m: float = 0.7


@dataclass(frozen=True)
class InnerBottom:
    """How the inner bottom departs from a plane at `Design.double_bottom_m`. It is nowhere lower.

    `rise_m` has points (x, rise) on floors or hold ends, joined by straight runs. A run within a hold is a
    ramp, and one across a bulkhead's foot is a step between holds.
    """

    rise_m: tuple[tuple[float, float], ...] = ()
    camber_m: float = 0.0  # on the centreline, falling straight to the knuckle
    tunnel_m: float = 0.0  # how far the top of the duct keel stands above it
    knuckle_radius_m: float = 0.0  # a bent knuckle, in a ship with hoppers and no taper


@dataclass(frozen=True)
class Design:
    """A cargo block. `holds` gives each hold's floor spacings, aft to forward."""

    holds: tuple[tuple[float, ...], ...] = ((2.55,) * 8,)
    bulkheads: tuple[Bulkhead, ...] = (Bulkhead(),)  # aft to forward, repeated as needed
    overhang_bays: int = 2  # of the cut holds at both ends of the model
    x_aft_m: float = 100.0  # the aft end of the aftmost complete hold
    foremost_number: int = 3
    taper: Taper | None = None

    breadth_m: float = 32.2
    depth_m: float = 19.0
    double_bottom_m: float = 1.8
    knuckle_y_m: float = 11.48
    hopper_top_m: float | None = 6.0  # None: no hopper, and the knuckle lies at the (inner) side
    topside_m: float | None = 14.0  # where the topside tank meets the side; None: no tank
    double_side_m: float = 0.0
    bilge_radius_m: float = 1.6
    camber_m: float = 0.6  # straight from the side to the hatch side, and level between
    hatch_y_m: float = 7.38
    coaming_m: float = 1.0

    longitudinal_m: float = 0.82
    frames_per_bay: int = 3
    girders_y_m: tuple[float, ...] = (0.0, 2.46, 5.74, 9.02)
    starboard_girders_y_m: tuple[float, ...] | None = None  # positive; None: as to port
    duct_keel: bool = False  # floors stop at the innermost girders, with ring frames between
    brackets: bool = False  # at every frame, beside the hopper girders and the centre girder
    outfitted: bool = True  # side frames, web frames in the wing tanks, and stool diaphragms
    floors: Scantling = Scantling(
        Plating(13.0), tuple(Opening(y, 500, 750) for y in (1.23, 4.51, 6.97, 10.25))
    )
    girders: Scantling = Scantling(Plating(14.0), (Opening(0.0, 500, 700),))
    changes: tuple[Change, ...] = ()

    rule: str = "S20"
    deadweight_t: float = 75_000
    freeboard_type: str = "B"

    wells: Well | None = None
    access_holes: bool = False  # in the inner bottom and the lower stools, with their covers off
    inner_bottom: InnerBottom = InnerBottom()
    hatches: bool = True  # False closes the deck, as in a tanker
    tank_manholes: bool = False  # from each hold that does not taper into its hopper and topside tanks

    def bulkhead(self, index: int) -> Bulkhead:
        """The bulkhead aft of hold `index`, counted from 0 aft."""
        return self.bulkheads[index % len(self.bulkheads)]
