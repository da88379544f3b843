"""What was recognised, kept beside the measurements for drawing, tracing and advice."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from ...calc.hold.measured import Hold
from ...calc.messages import Notice
from ..hull.inner_bottom import InnerBottom
from ..hull.placing import Hull
from ..hull.spaces import SkippedSpace
from ..model import Floats
from .webs.cuts import Bay
from .webs.web import Web


@dataclass(frozen=True)
class Member:
    """A web of the double bottom. A counted one has the name of its Floor or Girder in the Hold.

    `position_m` is x of a floor and y of a girder. A "support" is a hopper girder, or a floor under a stool
    or bulkhead. `bays` has the ends that count; `reason` says why the member, or an end of it, does not.
    """

    name: str
    position_m: float
    web: Web
    status: Literal["counted", "support", "not counted"]
    bays: Mapping[str, Bay] = field(default_factory=dict)
    reason: str = ""


@dataclass(frozen=True)
class HoldStructure:
    """One hold's members: the floors from aft to forward, then the girders from starboard to port.

    knuckles (n, 3): x, and y of the port and of the starboard knuckle, from end to end.
    bulkheads: the x between which the aft and the forward bulkhead lie, None where not modelled.
    """

    hold: Hold
    members: tuple[Member, ...]
    knuckles: Floats
    bulkheads: tuple[tuple[float, float] | None, tuple[float, float] | None]
    inner_bottom: InnerBottom | None = None

    def member(self, name: str) -> Member:
        """A member by name."""
        return next(member for member in self.members if member.name == name)


@dataclass(frozen=True)
class Override:
    """A setting of the ship file that took the place of a measurement."""

    setting: str
    description: str


@dataclass(frozen=True)
class Structure:
    """A model's holds, aft to forward."""

    hull: Hull
    holds: tuple[HoldStructure, ...]
    skipped: tuple[SkippedSpace, ...]
    depth_origin: str
    overrides: tuple[Override, ...]
    notices: tuple[Notice, ...]
