"""The members of a cover that the rule judges, as measured. Lengths are in mm, in the ship's axes."""

import math
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal

import numpy as np

from ..arrays import Floats, Ints
from ..fe.faults import place
from .plate_buckling import FreeEdge
from .profile import Profile

Side = Literal["front", "aft", "port", "starboard"]
# Members within this angle of each other are parallel, or continue each other.
IN_LINE = math.cos(math.radians(20))
WIDEST_SPACING_MM = 1100.0  # of stiffeners; girders stand wider apart
CROSSED_PRIMARY_MM = 300.0  # a member of this depth that carries stiffeners is primary
# A direction nearer than this to an axis runs along it rather than across it.
ALONG = math.cos(math.radians(45))
# A panel whose sides differ by less than this ratio has no long side.
SQUARE = 1.02


def no_rows() -> Ints:
    return np.zeros(0, dtype=np.int64)


class Role(IntEnum):
    TOP = 0
    LOWER = 1
    WEB = 2
    SKIRT = 3
    FLANGE = 4
    STIFFENER = 5
    STIFFENER_FLANGE = 6
    BRACKET = 7  # also web stiffeners, pads and anything else

    @property
    def label(self) -> str:
        names = {"TOP": "top plating", "LOWER": "lower plating", "WEB": "primary web"}
        return names.get(self.name, self.name.lower().replace("_", " "))


@dataclass(frozen=True, eq=False, kw_only=True)
class Member:
    """Something that the rule asks checks of. `shells` and `beams` are rows of the cover's elements."""

    shells: Ints = field(default_factory=no_rows)
    beams: Ints = field(default_factory=no_rows)

    @property
    def kind(self) -> str:
        """What the report counts it as."""
        raise NotImplementedError

    @property
    def where(self) -> str:
        raise NotImplementedError


@dataclass(frozen=True, eq=False, kw_only=True)
class Straight(Member):
    """A member that runs between two `ends` (2, 3)."""

    ends: Floats

    @property
    def middle(self) -> Floats:
        return self.ends.mean(axis=0)

    @property
    def length(self) -> float:
        return float(np.linalg.norm(self.ends[1] - self.ends[0]))

    @property
    def direction(self) -> Floats:
        return (self.ends[1] - self.ends[0]) / self.length

    def is_parallel_to(self, other: "Straight") -> bool:
        return bool(abs(self.direction @ other.direction) > IN_LINE)


@dataclass(frozen=True, eq=False, kw_only=True)
class Panel(Member):
    """An elementary plate panel. The rows of `axes` run along a and b; `centre` is its middle."""

    id: int
    role: Role
    a: float
    b: float
    spacing: float  # s of the thickness formulas
    thickness: float  # mean by area
    yield_mpa: float
    axes: Floats
    centre: Floats
    regular: bool
    free_edge: FreeEdge | None

    @property
    def middle(self) -> Floats:
        return self.centre

    @property
    def kind(self) -> str:
        if self.role in (Role.STIFFENER, Role.STIFFENER_FLANGE):
            return "wall of a U stiffener"
        return "bracket or other plate" if self.role == Role.BRACKET else f"{self.role.label} panel"

    @property
    def where(self) -> str:
        return f"panel {self.id} ({self.role.label}) at {place(self.centre)}"

    def width_across(self, direction: Floats) -> float:
        """The panel's size square to a stiffener that runs in this direction."""
        if self.runs_along(direction):
            return self.spacing if self.free_edge is None else 2 * self.b
        return self.a

    def side_across(self, direction: Floats) -> float:
        """The side of its rectangle that lies square to this direction."""
        return self.b if self.runs_along(direction) else self.a

    def runs_along(self, direction: Floats) -> bool:
        return self.a < SQUARE * self.b or abs(float(self.axes[0] @ direction)) > ALONG


@dataclass(frozen=True, eq=False, kw_only=True)
class Outstand(Panel):
    """A girder's flange on one side of its web, between lateral supports. `reach` is its width at each shell."""

    girder: int
    reach: Floats

    @property
    def kind(self) -> str:
        return "girder flange"

    @property
    def where(self) -> str:
        return f"panel {self.id} (flange of girder {self.girder}) at {place(self.centre)}"


@dataclass(frozen=True, eq=False, kw_only=True)
class FaceBar(Straight):
    """A girder's flange that is modelled by beams or rods. `profile` is None unless it is a flat bar.

    `aside` is the distance of its middle from the web.
    """

    girder: int
    profile: Profile | None
    aside: float = 0.0

    @property
    def kind(self) -> str:
        return "girder flange"

    @property
    def where(self) -> str:
        return f"flange of girder {self.girder} at {place(self.middle)}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Opening(Member):
    """A hole in a web or a skin; its `shells` lie round it.

    `boxes` holds, by the index of each panel in which it has a free edge, its least and greatest coordinates
    (2, 2) along that panel's axes, from its centre. It is empty where stiffeners frame the hole.
    """

    id: int
    middle: Floats
    boxes: dict[int, Floats]

    @property
    def kind(self) -> str:
        return "opening"

    @property
    def where(self) -> str:
        return f"opening {self.id} at {place(self.middle)}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Strut(Member):
    """Beams that lie on no plate. `slenderness` is their length over their least radius of gyration."""

    middle: Floats
    slenderness: float

    @property
    def kind(self) -> str:
        return "strut"

    @property
    def where(self) -> str:
        return f"strut at {place(self.middle)}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Stiffener(Straight):
    """One span on a skin. `profile` is its weakest net section, or None where that is not known."""

    id: int
    plating: Role
    span: float  # of a cantilever, twice its length
    spacing: float
    profile: Profile | None
    yield_mpa: float
    fixed_ends: int
    sniped: bool
    overhangs: bool
    panels: dict[int, float]  # index of each panel beside it, and the length that they share
    inside: tuple[int, ...] | None = None  # of a U stiffener: the panels that it encloses

    @property
    def kind(self) -> str:
        return "stiffener span"

    @property
    def where(self) -> str:
        return f"stiffener {self.id} ({self.plating.label}) at {place(self.middle)}"


@dataclass(frozen=True, eq=False, kw_only=True)
class WebStiffener(Straight):
    """One span on a girder's web that is stiff enough to hold it flat, with the `panels` that it bounds.

    `profile` is None where a beam's shape is not known. A bracket counts as the highest flat bar that the
    rule allows, and is checked as a plate too.
    """

    id: int
    profile: Profile | None
    yield_mpa: float
    is_bracket: bool
    panels: tuple[int, ...]

    @property
    def span(self) -> float:
        return self.length

    @property
    def kind(self) -> str:
        return "web stiffener"

    @property
    def where(self) -> str:
        return f"web stiffener {self.id} at {place(self.middle)}"


@dataclass(frozen=True)
class FlangeRun:
    """A stretch of flange between lateral supports. `breadth` is None for a rod of unknown shape."""

    length: float
    depth: float
    breadth: float | None
    middle: Floats
    shells: Ints  # of the web there


@dataclass(frozen=True, eq=False, kw_only=True)
class Girder(Straight):
    """A primary member; its `shells` are its web. `side` is set for a skirt. `runs` are those over 3 m."""

    id: int
    depth: float
    span: float
    side: Side | None
    runs: tuple[FlangeRun, ...]
    inertia: float  # the least along it, with attached plating
    at_edge: bool  # of its leaf: a skirt, or the edge girder of a cross joint
    flanges: tuple[tuple[float, float], ...]  # each breadth and thickness along it

    @property
    def kind(self) -> str:
        return "girder"

    @property
    def name(self) -> str:
        return f"girder {self.id} ({self.side} skirt)" if self.side else f"girder {self.id}"

    @property
    def where(self) -> str:
        return f"{self.name} at {place(self.middle)}"


@dataclass(frozen=True, eq=False, kw_only=True)
class Support(Member):
    """Neighbouring nodes that hold the cover up: a pad, or a line of them."""

    id: int
    middle: Floats
    node_ids: tuple[int, ...]
    is_line: bool

    @property
    def kind(self) -> str:
        return "support"

    @property
    def where(self) -> str:
        return f"support {self.id} at {place(self.middle)}"
