"""The members of a cover that the rule judges, as measured. Lengths are in mm, in the ship's axes."""

import math
from dataclasses import dataclass, field
from enum import IntEnum
from typing import Literal

import numpy as np

from ..arrays import Floats, Ints
from .plate_buckling import FreeEdge
from .profile import Profile

Side = Literal["front", "aft", "port", "starboard"]
# Members within this angle of each other are parallel, or continue each other.
IN_LINE = math.cos(math.radians(20))
# A direction nearer than this to an axis runs along it rather than across it.
ALONG = math.cos(math.radians(45))
# A panel whose sides differ by less than this ratio has no long side.
SQUARE = 1.02


def place(point_mm: Floats) -> str:
    """A position for a message, in m."""
    x, y, z = np.round(point_mm / 1000, 2) + 0.0
    return f"x = {x:.2f}, y = {y:.2f}, z = {z:.2f} m"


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
    """An elementary plate panel. The rows of `axes` run along a and b; `centre` is its middle.

    `openings` (k, 4) hold each one's least and greatest coordinates along those axes, from the centre.
    """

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
    openings: Floats
    web_stiffeners: tuple[int, ...] = ()  # the edges of its long sides on which one stands

    @property
    def where(self) -> str:
        return f"panel {self.id} ({self.role.label}) at {place(self.centre)}"

    def width_across(self, direction: Floats) -> float:
        """The panel's size square to a stiffener that runs in this direction."""
        if self.runs_along(direction):
            return self.spacing if self.free_edge is None else 2 * self.b
        return self.a

    def runs_along(self, direction: Floats) -> bool:
        return self.a < SQUARE * self.b or abs(float(self.axes[0] @ direction)) > ALONG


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
    inside: int | None = None  # of a U stiffener: the panel that it encloses

    @property
    def where(self) -> str:
        return f"stiffener {self.id} ({self.plating.label}) at {place(self.middle)}"


@dataclass(frozen=True)
class WebStiffener:
    """A net section, or None where a beam's shape is not known, with the elements that have it."""

    profile: Profile | None
    yield_mpa: float
    element_ids: tuple[int, ...]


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
    def where(self) -> str:
        return f"support {self.id} at {place(self.middle)}"
