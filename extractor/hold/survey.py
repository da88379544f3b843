"""The double bottom of a whole model, whether or not it holds a complete hold."""

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import covered
from ..geometry.plating import X, Y, Z
from ..geometry.tolerances import IN_PLANE
from ..hull.options import ModelOptions
from ..hull.placing import Hull, place
from ..model import Model
from .choices import Choices, describe
from .structure import Member
from .webs.search import find_webs
from .webs.thin_patches import with_thin_patches
from .webs.web import Web

_SHORTEST_GIRDER_M = 3.0


@dataclass(frozen=True)
class Survey:
    """Floors from aft to forward, then girders from starboard to port, those under stools and hoppers too."""

    hull: Hull
    members: tuple[Member, ...]

    def webs(self, member: str) -> list[Member]:
        """The floors, or the girders."""
        return [found for found in self.members if found.web.member == member]


def survey(model: Model, options: ModelOptions | None = None, hull: Hull | None = None) -> Survey:
    """Every floor and girder. Brackets, stubs and the side shell are left out.

    `hull` is the model as placed with these options, where that has been done already.
    """
    options = options or ModelOptions()
    hull = hull or place(model, options)
    level, choices = (
        hull.inner_bottom_m,
        Choices(plates=options.plate, voluntary_mm=options.voluntary_addition_mm or 0.0),
    )
    bottom = find_webs(hull, level, *hull.plating.extent(X))
    flat = bottom.plating.take(bottom.plating.within(Z, level - IN_PLANE, level + IN_PLANE))

    def breadth(floor: Web) -> tuple[float, float]:
        there = flat.reaches(X, floor.offset(0) - 0.5, floor.offset(0) + 0.5)
        return float(flat.low[Y][there].min(initial=0)), float(flat.high[Y][there].max(initial=0))

    def is_girder(web: Web) -> bool:
        start, end = web.runs[np.ptp(web.runs, axis=1).argmax()]
        x, plating = (start + end) / 2, bottom.plating
        outermost = np.abs(np.r_[plating.low[Y], plating.high[Y]][np.tile(plating.reaches(X, x, x), 2)]).max()
        return end - start >= _SHORTEST_GIRDER_M and abs(web.offset(x)) < outermost - 0.3

    members = []
    floors = [
        web.with_openings_between(*span)
        for web in bottom.floors
        if covered(web.runs, *(span := breadth(web))) > 0.4
    ]
    for web in (*floors, *filter(is_girder, bottom.girders)):
        web = choices.with_plates(web)
        position = web.offset(0 if web.member == "floor" else float(web.runs.mean()))
        frame = hull.frame_at(position) if web.member == "floor" else None
        web = web if model.is_cad else with_thin_patches(web)
        members.append(Member(frame or describe(web), position, web, "counted"))
    return Survey(hull, tuple(members))
