"""A counted member end, and the same end measured under another reading."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import compress

import numpy as np
from shapely.geometry.base import BaseGeometry

from ....calc.hold import equations as eq
from ....calc.hold.measured import Cut, MemberEnd
from ....calc.hold.rules import Ship
from ....calc.hold.shear import Basis
from ..options import EndSettings
from ..structure import Member
from ..webs.cuts import Bay, bay_openings, bay_panels, measure_end
from ..webs.web import NO_ELEMENTS, Panel, ThinPatch, Web, WebOpening

# A cut within this ratio of the weakest may be the weakest under another corrosion deduction or η2.
_MAY_GOVERN = 1.05
# The floors give no more than this share of a hold's capacity. The girders give the rest.
_FLOORS_SHARE = 0.85


@dataclass(frozen=True, eq=False)
class Site:
    """One end of a counted member. `B_DB_m` is that of a floor, and 0 for a girder."""

    member: Member
    end: str
    measured: MemberEnd
    settings: EndSettings
    B_DB_m: float

    @property
    def bay(self) -> Bay:
        """Its outer bay."""
        return self.member.bays[self.end]

    @property
    def kind(self) -> str:
        """Floor or girder, as the ship file calls them."""
        return self.member.web.member

    @cached_property
    def panels(self) -> tuple[Panel, ...]:
        """The panels of the outer bay."""
        return bay_panels(self.member.web, self.bay)

    @cached_property
    def openings(self) -> tuple[WebOpening, ...]:
        """The openings of the outer bay."""
        return bay_openings(self.member.web, self.bay)

    @cached_property
    def patches(self) -> tuple[ThinPatch, ...]:
        """The thin patches of the outer bay."""
        return tuple(patch for patch in self.member.web.patches if patch.shape.intersects(self.bay.region))

    @cached_property
    def draft(self) -> Web:
        """The outer bay alone, which is quick to alter and to measure."""
        web, region = self.member.web, self.bay.region
        plates = tuple(plate for plate in web.plates if plate.shape.intersects(region))
        openings = tuple(opening for opening in web.openings if opening.shape.intersects(region))
        return replace(web, plates=plates, openings=openings, elements=NO_ELEMENTS)

    def measure(self, draft: Web) -> MemberEnd:
        """The end with other plates or openings."""
        end = measure_end(draft, self.bay, self.panels)
        return replace(self.measured, cuts=end.cuts, opening_cuts=end.opening_cuts)

    def least_of(self, readings: Sequence[MemberEnd], strongest: MemberEnd, outermost_m: float) -> MemberEnd:
        """An end that is no better than any of the readings, nor than anything between them and `strongest`.

        A weaker floor can give a higher W, since B_DB,i narrows when an opening further inboard comes to govern.
        So this end has the weakest cut of all, with the greatest breadth that any governing cut could give.
        `outermost_m` is the greatest |y| of the manhole that is in doubt.
        """
        end = weakest_of([*readings, self.measured])
        if self.kind == "girder":
            return end
        return with_half_breadth(end, max([outermost_m, *self._half_breadths(strongest)]))

    def _half_breadths(self, end: MemberEnd) -> Iterable[float]:
        """Half of B_DB,i by each cut that may govern, with or without buckling."""
        solid = eq.half_loaded_breadth(self.B_DB_m, end.s1_m)
        for buckling in (True, False):
            basis = Basis(Ship(), "floor", buckling)
            found = [(_force(cut, basis) / eq.ETA1, solid) for cut in end.cuts]
            found += [
                (_force(cut, basis) / basis.eta2(end), abs(cut.opening.centre_m))
                for cut in end.opening_cuts
                if cut.opening
            ]
            yield from (half for force, half in found if force <= _MAY_GOVERN * min(found)[0])


def _force(cut: Cut, basis: Basis) -> float:
    return sum(map(basis.force_n, cut.strips))


def without_milder_cuts(end: MemberEnd) -> MemberEnd:
    """A floor end without the cuts that give a higher W than its outermost one, as they narrow B_DB,i."""
    halves = np.array([abs(cut.opening.centre_m) if cut.opening else 0.0 for cut in end.opening_cuts])
    outermost = halves == halves.max()
    kept = outermost.copy()
    for buckling in (True, False):
        forces = np.array([_force(cut, Basis(Ship(), "floor", buckling)) for cut in end.opening_cuts])
        outer = forces[outermost].min()
        kept |= _FLOORS_SHARE * (outer - forces) > outer * (1 - halves / halves.max())
    return replace(end, opening_cuts=tuple(compress(end.opening_cuts, kept)))


def weakest_of(readings: Sequence[MemberEnd]) -> MemberEnd:
    """An end with the cuts of all the readings, of which the rule takes the weakest, and with their least s1."""
    return replace(
        readings[0],
        cuts=tuple(dict.fromkeys(cut for end in readings for cut in end.cuts)),
        opening_cuts=tuple(dict.fromkeys(cut for end in readings for cut in end.opening_cuts)),
        s1_m=min(end.s1_m for end in readings),
    )


def with_half_breadth(end: MemberEnd, half_m: float) -> MemberEnd:
    """A floor end whose openings all lie this far from the centreline."""
    moved = (
        replace(cut, opening=replace(cut.opening, centre_m=half_m if cut.opening.centre_m > 0 else -half_m))
        for cut in end.opening_cuts
        if cut.opening
    )
    return replace(end, opening_cuts=tuple(moved))


@dataclass(frozen=True)
class Finding:
    """A doubt at one end: where it is, the end at its worst and at its best, and what settles it.

    `manholes` are those to give as [[opening]], and `settings` the keys to give under [[member]].
    """

    site: Site
    place: BaseGeometry
    worst: MemberEnd | None = None
    best: MemberEnd | None = None
    manholes: Sequence[BaseGeometry] = ()
    settings: dict[str, float | bool] = field(default_factory=dict)
