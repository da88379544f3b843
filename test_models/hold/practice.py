"""How a structural team turns a design into an FE model."""

from dataclasses import dataclass
from typing import Literal

from .design import Member

Dummy = Literal[
    "end plates",  # as good as rigid
    "foil end plates",
    "load surface",  # a level foil, low in the hold
    "soft load surface",  # as thick as a plate, and higher up
    "pressure skin",  # a foil on the inner bottom's own nodes
    "soft in manholes",
    "thin in manholes",
    "probes",  # soft bars along the outer bay of every floor
    "wire probes",  # the same in steel, of 1 mm²
    "upright probes",  # wires up the middle of every floor's end panel
]
Manholes = Literal[
    "true",
    "deleted",  # the manhole's bounding rectangle
    "patch",  # that rectangle, at the mean thickness t1 = t (h − h0) / h
    "ship file",  # left out of the mesh, and given in the ship file
    "left out",
    "middle row",  # the middle third of the depth is deleted, whatever the manhole's height
    "thin panel",  # t1 over the whole depth of the manhole's panel
    "thin bay",  # t1 over the whole bay
]


@dataclass(frozen=True)
class Practice:
    """Modelling choices. The defaults are a coarse, full-breadth, gross model in N and mm."""

    extent: Literal["full", "port", "starboard"] = "full"
    halve_centreline: bool = True  # in a one-sided model
    deducted_mm: float = 0.0
    rigid_links: bool = True  # with a loose node at each end

    units: Literal["N-mm", "N-m", "kN-m"] = "N-mm"
    forward: str = "x"  # model axes, with a minus sign if need be
    up: str = "z"
    shift_m: tuple[float, float, float] = (0.0, 0.0, 0.0)  # added to positions, in ship axes

    size_m: float = 0.9
    rows: int = 3  # over the depth of the double bottom, at least
    fine_floors_m: tuple[float, ...] = ()  # x of the floors that have 50 mm zones in their outer panels
    triangles: bool = False
    stiffeners: Literal["bar", "beam", "rod", "shell"] = "bar"
    openings: Manholes = "true"

    flip_normals: bool = False
    unmerged: bool = False  # each plate and stiffener keeps its own nodes
    noise_mm: float = 0.0
    renumber: bool = False
    seed: int = 0

    # These three show only in a deck.
    field: Literal["small", "large", "free"] = "small"
    second_order: bool = False
    membranes: bool = False  # floors and girders

    manholes_given: bool = False  # in the ship file too, however the mesh shows them
    dummies: tuple[Dummy, ...] = ()
    lumped: int = 1  # so many longitudinals of the double bottom in one
    smeared: bool = False  # no longitudinals: the skins are laminates, and the ship file gives s1
    doubler_mm: float = 0.0  # a second layer of shells round the manholes, on the web's own nodes
    offsets: bool = False  # bars and beams stand off the plating
    turn_deg: tuple[float, float, float] = (0.0, 0.0, 0.0)  # heel, trim and yaw, about the middle of the keel
    stitched: bool = False  # no node hangs, so that the model can be solved
    solid: Member | None = None  # the manholes are left out of this kind of member only
    web_stiffeners: Literal["all", "at longitudinals", "none"] = "all"  # the second goes with `lumped`
    ring_bars: bool = False  # the rings round manholes are stiffeners, not shells
    grades_known: bool = True  # from the materials' names, and from the ship file
    centreline_known: bool = True  # the ship file says whether centreline plates are halved

    @property
    def sides(self) -> tuple[int, ...]:
        """1 for port and -1 for starboard."""
        return {"full": (1, -1), "port": (1,), "starboard": (-1,)}[self.extent]
