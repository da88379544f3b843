"""A design set out along the ship: where its holds, frames, floors and girders lie."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import accumulate, pairwise, product
from math import copysign

import numpy as np

from .design import Change, Design, Horizontal, Insert, Member, Opening, Plating, Scantling

SAME_M = 1e-6
# A longitudinal or girder stops at the last floor where it is this clear of the knuckle, or on it.
CLEARANCE_M = 0.2
LONGITUDINAL_M = 0.28  # the depth of the longitudinals
SCALLOP_OFFSET_M = 0.15  # from a girder to the middle of its scallop
WATERTIGHT = Scantling(Plating(15.0))


@dataclass(frozen=True)
class Web:
    """One floor or girder as built. `at_m` is a floor's x, or a girder's y aft of any skew.

    `spans_m` are the stretches of u that are plated. `crossings_m` are the plates that meet it.
    """

    member: Member
    at_m: float
    spans_m: tuple[tuple[float, float], ...]
    plating: Plating
    inserts: tuple[Insert, ...]
    openings: tuple[Opening, ...]
    verticals_m: tuple[float, ...]
    horizontals: tuple[Horizontal, ...]
    crossings_m: tuple[float, ...]

    @property
    def manholes(self) -> list[Opening]:
        """The openings that a practice may simplify."""
        return [hole for hole in self.openings if hole.kind == "manhole"]

    def covers(self, u_m: float) -> bool:
        """Whether the web is there."""
        return any(low - SAME_M <= u_m <= high + SAME_M for low, high in self.spans_m)


def _stations(start: float, bays: tuple[float, ...]) -> tuple[float, ...]:
    return tuple(round(x, 6) for x in accumulate(bays, initial=start))


class Layout:
    """Positions that follow from a design. A hold is the tuple of its aft end, floors and forward end."""

    def __init__(self, design: Design) -> None:
        self.design = design
        self.holds: list[tuple[float, ...]] = []
        x = design.x_aft_m
        for index, bays in enumerate(design.holds, 1):
            self.holds.append(_stations(x, bays))
            x = self.holds[-1][-1] + design.bulkhead(index).foot_m
        count, bay = design.overhang_bays, design.holds[0][0]
        aft = design.x_aft_m - design.bulkhead(0).foot_m - count * bay
        self.spaces = [_stations(aft, (bay,) * count), *self.holds, _stations(x, (bay,) * count)]
        self.stations = sorted({x for space in self.spaces for x in space})
        self.bays = [bay for space in self.spaces for bay in pairwise(space)]
        n = design.frames_per_bay
        self.frames = [round(a + (b - a) * i / n, 6) for a, b in self.bays for i in range(1, n)]

    def _fore_body(self, x: float) -> float:
        if self.design.taper is None:
            return 0.0
        hold = np.array(self.holds[-1])
        return float(np.interp(x, hold, ((hold - hold[0]) / np.ptp(hold)) ** self.design.taper.power))

    def narrowing(self, x: float) -> float:
        """How far each side has come in."""
        return self.design.taper.narrowing_m * self._fore_body(x) if self.design.taper else 0.0

    def bottom(self, x: float) -> float:
        """The height of the bottom shell."""
        return self.design.taper.rise_m * self._fore_body(x) if self.design.taper else 0.0

    def knuckle(self, x: float) -> float:
        """Half of B_DB."""
        return self.design.knuckle_y_m - self.narrowing(x)

    def is_skewed(self, at_m: float) -> bool:
        """Whether this girder turns inboard in the fore body."""
        return self.design.taper is not None and abs(at_m) in self.design.taper.skewed_y_m

    def girder_y(self, at_m: float, x: float) -> float:
        """Where a girder lies at x."""
        skew = self.design.taper.skew if self.design.taper and self.is_skewed(at_m) else 0
        return at_m - float(np.sign(at_m)) * skew * self.narrowing(x)

    def kinks(self, start: float, stop: float) -> list[float]:
        """The ends of the straight runs of the shell between two stations."""
        inner = self.holds[-1] if self.design.taper else ()
        return [start, *(x for x in inner if start + SAME_M < x < stop - SAME_M), stop]

    def hatch(self, space: tuple[float, ...]) -> tuple[float, float]:
        """The ends of a space's hatch. A cut hold is open at its cut."""
        first, last = space is self.spaces[0], space is self.spaces[-1]
        if not self.design.hatches or len(space) < (2 if first or last else 4):
            return space[0], space[0]
        return space[0 if first else 1], space[-1 if last else -2]

    @cached_property
    def girder_places(self) -> list[float]:
        """y of every girder, starboard to port."""
        port, starboard = self.design.girders_y_m, self.design.starboard_girders_y_m
        return sorted({*port, *(-y for y in (port if starboard is None else starboard))})

    @cached_property
    def duct_y_m(self) -> float:
        """Half the breadth of the duct keel, or 0."""
        return min(self.design.girders_y_m) if self.design.duct_keel else 0.0

    def _runs_to(self, at_m: float, avoid: list[float]) -> float:
        """The last station that a longitudinal member reaches before the side, or a skewed girder, does."""
        last = self.stations[0]
        for x in self.stations:
            y = abs(self.girder_y(at_m, x))
            gap = min([self.knuckle(x) - y] + [abs(self.girder_y(other, x)) - y for other in avoid])
            if gap < CLEARANCE_M:
                return x if abs(gap) < SAME_M else last
            last = x
        return last

    @cached_property
    def girder_spans(self) -> dict[float, tuple[float, float]]:
        """The x range of each girder."""
        spans = {}
        for y in self.girder_places:
            low, high = self.stations[0], self._runs_to(y, [])
            for change in self._changes("girder", y):
                low, high = max(low, change.span_m[0]), min(high, change.span_m[1])
            spans[y] = (low, high)
        return spans

    @cached_property
    def longitudinals(self) -> dict[float, float]:
        """y of each inner bottom longitudinal, and the x where it ends."""
        step, found = self.design.longitudinal_m, {}
        count = int((self.design.knuckle_y_m - CLEARANCE_M) / step)
        for y in (round(i * step, 6) for i in range(-count, count + 1)):
            if all(abs(y - girder) > CLEARANCE_M for girder in self.girder_places):
                outboard = [g for g in self.girder_places if self.is_skewed(g) and abs(g) > abs(y)]
                found[y] = self._runs_to(y, outboard)
        return found

    def girders_at(self, x: float) -> list[float]:
        """y of the girders that are there at x."""
        spans = self.girder_spans.items()
        return [self.girder_y(y, x) for y, (low, high) in spans if low - SAME_M <= x <= high + SAME_M]

    def longitudinals_at(self, x: float) -> list[float]:
        """y of the inner bottom longitudinals that are there at x."""
        return [y for y, end in self.longitudinals.items() if x <= end + SAME_M]

    @cached_property
    def wells(self) -> list[tuple[float, float, float]]:
        """The aft end, the forward end and the inboard side's y of each bilge well to port."""
        design, well = self.design, self.design.wells
        if well is None:
            return []
        outer = sorted(y for y in self.longitudinals if y > max(map(abs, self.girder_places)))
        if well.spaces > (1 if well.frames > design.frames_per_bay else len(outer)):
            raise ValueError("A well stays clear of the girders, and is one space wide over a floor.")
        marks = sorted({*self.stations, *self.frames})
        holds = self.holds[:-1] if design.taper else self.holds
        return [(hold[0], marks[marks.index(hold[0]) + well.frames], outer[-well.spaces]) for hold in holds]

    def point(self, web: Web, u: float, z: float) -> tuple[float, float, float]:
        """A place on a web, in ship axes."""
        return (web.at_m, u, z) if web.member == "floor" else (u, self.girder_y(web.at_m, u), z)

    @cached_property
    def floors(self) -> dict[float, Web]:
        """Every floor by its x, the watertight ones under the bulkheads too."""
        ends = {space[0] for space in self.spaces[1:]} | {space[-1] for space in self.spaces[:-1]}
        return {x: self._floor(x, WATERTIGHT if x in ends else self.design.floors) for x in self.stations}

    @cached_property
    def girders(self) -> dict[float, Web]:
        """Every girder by its y, without the hopper girders."""
        return {y: self._girder(y) for y in self.girder_places}

    def _changes(self, member: Member, at_m: float) -> list[Change]:
        return [c for c in self.design.changes if c.member == member and abs(c.at_m - at_m) < 0.005]

    def _floor(self, x: float, common: Scantling) -> Web:
        def mirror(span: tuple[float, float]) -> tuple[float, float]:
            return -span[1], -span[0]

        half, duct = self.knuckle(x), self.duct_y_m
        web = Web(
            member="floor",
            at_m=x,
            spans_m=((-half, -duct), (duct, half)) if duct else ((-half, half),),
            plating=common.plating,
            inserts=tuple(i for one in common.inserts for i in (one, replace(one, u_m=mirror(one.u_m)))),
            openings=tuple({replace(o, u_m=side * o.u_m): 0 for o in common.openings for side in (-1, 1)}),
            verticals_m=tuple(self.longitudinals_at(x)) if common.verticals else (),
            horizontals=tuple(
                {h: 0 for one in common.horizontals for h in (one, replace(one, u_m=mirror(one.u_m)))}
            ),
            crossings_m=tuple(self.girders_at(x)),
        )
        web = self._changed(web)
        return self._beside_wells(replace(web, openings=(*web.openings, *self._cut_outs(web, common))))

    def _cut_outs(self, floor: Web, common: Scantling) -> Iterator[Opening]:
        """Slots and scallops at both skins, where there is room for them."""
        low, top = round(self.bottom(floor.at_m), 7), self.design.double_bottom_m
        plates = [*floor.crossings_m, *(u for span in floor.spans_m for u in span)]
        bars = [y for y in self.longitudinals_at(floor.at_m) if y and floor.covers(y)]
        if slots := common.slots:
            half = slots.depth_mm / 2000
            for y, z in product(bars, (low + half, top - half)):
                if all(abs(y - u) >= CLEARANCE_M for u in plates):
                    u = y - copysign(slots.width_mm / 2000, y)
                    yield Opening(u, slots.width_mm, slots.depth_mm, z, "rectangle", "slot")
        if size := 2 * common.scallop_mm:
            for y, z in product(sorted(set(plates) - {0}), (low, top)):
                u = y - copysign(SCALLOP_OFFSET_M, y)
                if floor.covers(u) and all(
                    abs(u - line) > SCALLOP_OFFSET_M - SAME_M for line in plates + bars
                ):
                    yield Opening(u, size, size, z, "oval", "scallop")

    def _beside_wells(self, floor: Web) -> Web:
        """A floor is tight where it bounds a well, and cut down where the well passes over it."""
        half, top = self.knuckle(floor.at_m), self.design.double_bottom_m
        for aft, fwd, wall in self.wells:
            if self.design.wells and aft < floor.at_m <= fwd:
                depth = self.design.wells.depth_m
                notch = Opening(0, 1000 * (half - wall), 1000 * depth, top - depth / 2, "rectangle", "well")
                notches = [replace(notch, u_m=k * (half + wall) / 2) for k in (-1, 1) if floor.at_m < fwd]
                return replace(floor, openings=(*(o for o in floor.openings if abs(o.u_m) < wall), *notches))
        return floor

    def _girder(self, y: float) -> Web:
        common = self.design.girders
        crossings = [x for x, floor in self.floors.items() if floor.covers(self.girder_y(y, x))]
        if (self.design.brackets and y == 0) or (self.design.duct_keel and abs(y) == self.duct_y_m):
            crossings += self.frames
        web = Web(
            member="girder",
            at_m=y,
            spans_m=(self.girder_spans[y],),
            plating=common.plating,
            inserts=common.inserts,
            openings=tuple(
                replace(o, u_m=(a + b) / 2 + o.u_m) for a, b in self.bays for o in common.openings
            ),
            verticals_m=tuple(self.frames) if common.verticals else (),
            horizontals=common.horizontals,
            crossings_m=tuple(crossings),
        )
        return self._changed(web)

    def _changed(self, web: Web) -> Web:
        """Apply the member's own changes, and leave out what does not fit."""

        def apart(a: Opening, u_m: float, width_mm: float) -> bool:
            return abs(a.u_m - u_m) * 2000 > a.width_mm + width_mm

        def clear(a: Opening, u_m: float) -> bool:
            # A rectangle may fill its panel. An oval that only touched a stiffener could not be meshed.
            return apart(a, u_m, 20 if a.shape == "oval" else -1)

        for change in self._changes(web.member, web.at_m):
            gone = [(o.u_m, o.width_mm) for o in change.openings] + [(u, 0) for u in change.closed_m]
            spans = [(max(a, change.span_m[0]), min(b, change.span_m[1])) for a, b in web.spans_m]
            web = replace(
                web,
                spans_m=tuple(span for span in spans if span[0] < span[1]),
                inserts=web.inserts + change.inserts,
                openings=(*(o for o in web.openings if all(apart(o, *g) for g in gone)), *change.openings),
                verticals_m=web.verticals_m + change.verticals_m,
                horizontals=web.horizontals + change.horizontals,
            )
        walls = [*web.crossings_m, *(u for span in web.spans_m for u in span)]
        openings = [o for o in web.openings if web.covers(o.u_m) and all(clear(o, u) for u in walls)]
        verticals = [u for u in web.verticals_m if web.covers(u) and all(abs(u - w) > 0.01 for w in walls)]
        return replace(
            web,
            openings=tuple(self._at_height(o, web) for o in openings),
            verticals_m=tuple(sorted({u for u in verticals if all(clear(o, u) for o in openings)})),
            crossings_m=tuple(sorted(u for u in web.crossings_m if web.covers(u))),
        )

    def _at_height(self, opening: Opening, web: Web) -> Opening:
        bottom = self.bottom(web.at_m if web.member == "floor" else opening.u_m)
        return replace(opening, z_m=opening.z_m or (bottom + self.design.double_bottom_m) / 2)
