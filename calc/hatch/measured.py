"""A measured cover: all that the rule needs to know of it, as plain data. Lengths are in mm, and net."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..arrays import Floats, Ints, Mask
from .corrosion import Part
from .members import (
    FaceBar,
    Girder,
    Member,
    Opening,
    Panel,
    Role,
    Stiffener,
    Strut,
    Support,
    WebStiffener,
    place,
)

PARTS: tuple[Part, ...] = ("single skin", "double skin plating", "double skin internal")
MOST_IDS = 200  # more ids than this in one finding help nobody to find the place
SAME_PLACE_M = 0.01  # a load this near to another's image is that image


@dataclass(frozen=True)
class Shells:
    """One row for each shell. `part` indexes PARTS, and `panel` the cover's panels, or is -1.

    `web_rows` (m, 2) is a primary web's depth over the shell's height, and over the mean height in its column.
    """

    ids: Ints
    role: Ints
    panel: Ints
    centre: Floats
    area: Floats
    loaded_area: Floats  # the plan area of top plating; nil for the rest
    length: Floats
    width: Floats
    web_rows: Floats
    thickness: Floats
    t_c: Floats
    part: Ints
    yield_mpa: Floats
    at_support: Mask


@dataclass(frozen=True)
class Beams:
    """One row for each beam or rod. `group` is the name by which the cover file selects it."""

    ids: Ints
    role: Ints
    middle: Floats
    yield_mpa: Floats
    is_rod: Mask
    group: tuple[str, ...]


@dataclass(frozen=True)
class Leaf:
    """A part of a folding or divided cover that only hinges or links join to the rest."""

    shells: Ints
    middle_x: float
    primary_span: float  # l_g


@dataclass(frozen=True)
class Mirror:
    """A plane of symmetry square to x (axis 0) or y. `beyond` is the sign of the side that was not modelled."""

    axis: int
    at: float
    beyond: int

    def image(self, value_m: float) -> float:
        return 2 * self.at / 1000 - value_m

    def has_image(self, value_m: float, among: Sequence[float]) -> bool:
        return any(abs(self.image(value_m) - other) <= SAME_PLACE_M for other in among)


@dataclass(frozen=True)
class MeasuredCover:
    """`bounds` (2, 2) are the least and greatest x and y of the top plating; `extent` (2, 3) is of all shells."""

    name: str
    double_skin: bool
    bounds: Floats
    extent: Floats
    plan_area: float
    mass_t: float
    nodes: int
    shells: Shells
    beams: Beams
    leaves: tuple[Leaf, ...]
    panels: tuple[Panel, ...]
    stiffeners: tuple[Stiffener, ...]
    web_stiffeners: tuple[WebStiffener, ...]
    face_bars: tuple[FaceBar, ...]
    openings: tuple[Opening, ...]
    struts: tuple[Strut, ...]
    girders: tuple[Girder, ...]
    supports: tuple[Support, ...]
    bare_edges: tuple[Floats, ...] = ()  # the middle of each stretch of a leaf's edge that has no girder
    mirrors: tuple[Mirror, ...] = ()  # the planes in which the model was mirrored into a whole cover

    @property
    def members(self) -> tuple[Member, ...]:
        plates = (*self.panels, *self.face_bars, *self.openings)
        return (*plates, *self.stiffeners, *self.web_stiffeners, *self.struts, *self.girders, *self.supports)

    def where(self, shell: int | np.integer) -> str:
        """A shell, for a message."""
        what = Role(self.shells.role[shell]).label
        if self.shells.at_support[shell]:
            what += ", at a support"
        return f"element {self.shells.ids[shell]} ({what}) at {place(self.shells.centre[shell])}"

    def ids(self, shells: Ints | Sequence[int] = (), beams: Ints | Sequence[int] = ()) -> tuple[int, ...]:
        """The file's ids of some shells and beams."""
        of_shells = self.shells.ids[np.asarray(shells, dtype=int)].tolist()
        return tuple(dict.fromkeys(of_shells + self.beams.ids[np.asarray(beams, dtype=int)].tolist()))

    def ids_of(self, member: Member) -> tuple[int, ...]:
        return self.ids(member.shells, member.beams)

    def panels_of(self, girder: Girder) -> list[Panel]:
        """The panels of its web."""
        return [self.panels[index] for index in np.unique(self.shells.panel[girder.shells])]
