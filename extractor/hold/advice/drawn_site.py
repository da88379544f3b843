"""A member end of a model: changes are drawn on its web, which is then measured again."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely
from shapely import Polygon, affinity
from shapely.geometry.base import BaseGeometry

from ....calc.hold import equations as eq
from ....calc.hold.advice.end_site import Column, Site
from ....calc.hold.advice.measures import INSERT, KG_M2_MM, STIFFENER, Bar, Plan, Plating
from ....calc.hold.measured import Cut, MemberEnd, Opening
from ....calc.hold.shear import end_strength
from ...geometry.segments import nearest
from ...geometry.tolerances import IN_PLANE, NOISE
from ..webs.cuts import Bay, bay_openings, bay_panels, measure_end
from ..webs.web import NO_ELEMENTS, Web, band

# A new stiffener stands this far from an opening's edge, and leaves room to weld beside the next one.
_CLEARANCE_M = 0.05
_NARROWEST_PANEL_M = 0.1
# With this much room a welder gets at both sides of a bar with ease.
_WORKING_ROOM_M = 0.25
_MOST_EVEN_BARS = 3
# A girder that runs out into the hopper leaves an outer bay of one space or less. Past so short a bay the web
# carries nearly the same shear. It is looked at over the second length, in m.
_SHORT_BAY_M, _BEYOND_M = 1.2, 0.3
# Openings that start within this of each other are numbered as one column. No usual spacing is a multiple of it.
_COLUMN_M = 0.07
# Areas in m²: what overlays of like shapes leave over; a sliver of plate beside a seam; an opening's corner that
# reaches into the next panel; and a plate too small to tell two ends apart.
_NO_AREA_M2, _SLIVER_M2, _CORNER_M2, _SMALL_PLATE_M2 = 1e-6, 1e-4, 1e-3, 0.01
# A plate's share of its panel counts this much when ends are compared, so that shares within 2 % are alike.
_SHARE_WEIGHT = 0.2


class DrawnSite(Site):
    """`regions` are the panels and `holes` the openings, as far as they lie in the bay."""

    def __init__(self, web: Web, bay: Bay, *common: Any) -> None:
        super().__init__(*common)
        self.web, self.bay = web, bay
        limits = band(*bay.limits)
        self._panels = bay_panels(web, bay)
        self.panels = [panel.name for panel in self._panels]
        self.regions = [panel.shape.intersection(limits) for panel in self._panels]
        self.holes = sorted((o.shape for o in bay_openings(web, bay)), key=self._order)
        self.openings = [
            Opening((u0 + u1) / 2, 1000 * (u1 - u0), 1000 * (z1 - z0), (z0 + z1) / 2)
            for u0, z0, u1, z1 in (hole.bounds for hole in self.holes)
        ]
        self.columns = self._columns()
        # A skewed girder is longer than its drawing.
        self._stretch = float(
            np.hypot(1, np.diff([web.offset(u) for u in bay.limits])[0] / np.ptp(bay.limits))
        )
        near = tuple(plate for plate in web.plates if plate.shape.intersects(bay.region))
        self._drafts: dict[tuple, Web] = {(): replace(web, plates=near, elements=NO_ELEMENTS)}

    def _span(self, shape: BaseGeometry) -> tuple[float, float]:
        """The distances from the support between which a shape lies."""
        near, far = sorted(self.bay.inward(np.array(shape.bounds[::2])).tolist())
        return near, far

    def _order(self, shape: BaseGeometry) -> tuple[int, float]:
        return round(self._span(shape)[0] / _COLUMN_M), shape.bounds[1]

    def _columns(self) -> list[Column]:
        shapes, groups, reach = [*self.regions, *self.holes], [], -np.inf
        for index in sorted(range(len(shapes)), key=lambda i: self._span(shapes[i])):
            near, far = self._span(shapes[index])
            if near > reach - min(2 * IN_PLANE, (far - near) / 2):
                groups.append([])
            groups[-1].append(index)
            reach = max(reach, far)
        count = len(self.regions)
        return [
            Column(
                tuple(i for i in sorted(group) if i < count),
                tuple(i - count for i in sorted(group) if i >= count),
            )
            for group in groups
        ]

    def dimensions(self) -> list[float]:
        sizes = [self.bay.s_mm or 0.0]
        for shape in (*self.regions, *self.holes):
            sizes += [*self._span(shape), *shape.bounds[1::2]]
        for region in self.regions:
            steels: dict[tuple[float, float], float] = {}
            for plate in self._drafts[()].plates:
                key = round(plate.thickness_mm, 2), round(plate.yield_mpa)
                steels[key] = steels.get(key, 0) + plate.shape.intersection(region).area
            kept = [
                (*key, _SHARE_WEIGHT * area / region.area)
                for key, area in sorted(steels.items())
                if area > _SMALL_PLATE_M2
            ]
            sizes += [value for row in kept for value in row]
        return sizes

    def altered(self, web: Web, plan: Plan) -> Web:
        """A web, this one or one changed at its other end, with a plan carried out."""
        for index, height in plan.heights:
            opening = max(web.openings, key=lambda o: o.shape.intersection(self.holes[index]).area)
            web = web.without_opening(opening)
            if height:
                web = web.with_opening(self.hole(index, height), opening.kind)
        for bar in plan.bars:
            web = web.with_stiffener(*self.line(bar))
        for panel, thickness in plan.inserts:
            thinner = replace(web, plates=tuple(p for p in web.plates if p.thickness_mm < thickness))
            others = tuple(p for p in web.plates if not p.thickness_mm < thickness)
            web = replace(web, plates=others + thinner.with_plate(self.regions[panel], thickness).plates)
        return web

    def measure(self, web: Web, plan: Plan) -> MemberEnd:
        """This end of an altered web."""
        return self.with_eta2(measure_end(web, self.bay), plan)

    def _panel_bays(self, web: Web) -> list[Bay]:
        """The bay from the start of each of its panels, as if the support stood there."""
        starts = sorted({round(self._span(panel.shape)[0], 3) for panel in bay_panels(web, self.bay)})
        bays = (replace(self.bay, support_m=self._u(max(start, 0))) for start in starts)
        return [bay for bay in bays if np.ptp(bay.limits) > _NARROWEST_PANEL_M]

    def weakest_panel_kN(self, web: Web) -> float:
        """The least strength of the bay's panels, were each of them checked as the one at the support is."""
        ends = (measure_end(web, bay) for bay in self._panel_bays(web))
        return min((end_strength(end, self.basis)[0].strength_kN for end in ends), default=np.inf)

    def _draft(self, plan: Plan) -> Web:
        """The bay alone, with the plan's openings."""
        if plan.heights not in self._drafts:
            self._drafts[plan.heights] = self.altered(self._drafts[()], Plan(plan.heights))
        return self._drafts[plan.heights]

    def _owners(self, web: Web, bay: Bay) -> dict[str, str]:
        """For each panel of a bay of an altered web, the name of the panel that it lay in before."""
        panels = bay_panels(web, bay)
        before = nearest(*(np.array([panel.shape for panel in some]) for some in (panels, self._panels)))
        return {panel.name: self.panels[index] for panel, index in zip(panels, before, strict=True)}

    def _in_column(self, cuts: Sequence[Cut], owners: dict[str, str], column: Column) -> list[Cut]:
        names = [self.panels[i] for i in column.panels]
        centres = [self.openings[i].centre_m for i in column.openings]

        def inside(cut: Cut) -> bool:
            if cut.strips:
                return owners[cut.strips[0].panel] in names
            return bool(
                cut.opening and np.isclose(centres, cut.opening.centre_m, rtol=0, atol=IN_PLANE).any()
            )

        return [
            replace(cut, strips=tuple(replace(strip, panel=owners[strip.panel]) for strip in cut.strips))
            for cut in filter(inside, cuts)
        ]

    def cuts(self, plan: Plan, column: Column) -> tuple[Sequence[Cut], Sequence[Cut]]:
        end, owners = self.measured, {name: name for name in self.panels}
        if plan != Plan():
            web = self.altered(self._draft(plan), Plan(bars=plan.bars))
            end, owners = measure_end(web, self.bay), self._owners(web, self.bay)
        return self._in_column(end.cuts, owners, column), self._in_column(end.opening_cuts, owners, column)

    def unchecked_cuts(self, plan: Plan, column: Column) -> Sequence[Cut]:
        web, found = self.altered(self._draft(plan), Plan(bars=plan.bars)), []
        spans = [self._span(self.regions[panel]) for panel in column.panels]
        for bay in self._panel_bays(web)[1:]:
            start = abs(bay.support_m - self.bay.support_m)
            if any(near - IN_PLANE < start < far - IN_PLANE for near, far in spans):
                found += self._in_column(measure_end(web, bay).cuts, self._owners(web, bay), column)
        return [*found, *self._cuts_beyond] if column == self.columns[0] else found

    @cached_property
    def _cuts_beyond(self) -> Sequence[Cut]:
        """The cuts just inboard of a short bay, where no work is done."""
        length = float(np.ptp(self.bay.limits))
        beyond = replace(
            self.bay, label="beyond", support_m=self.bay.inner_m, inner_m=self._u(length + _BEYOND_M)
        )
        if length >= _SHORT_BAY_M or not self.web.run_at(beyond.inner_m, 0):
            return ()
        return measure_end(self.web, beyond).cuts

    def plating(self, plan: Plan, panel: int) -> Plating:
        plates = self._draft(plan).plates
        areas = shapely.area(shapely.intersection([plate.shape for plate in plates], self.regions[panel]))
        pairs = zip(areas.tolist(), plates, strict=True)
        return [(area * self._stretch, plate.thickness_mm) for area, plate in pairs if area > _SLIVER_M2]

    def outline_m(self, panel: int) -> float:
        return affinity.scale(self.regions[panel], self._stretch, 1).length

    def hole(self, opening: int, height_mm: float | None) -> Polygon:
        """An opening as it is, or lowered about its centre."""
        shape = self.holes[opening]
        return (
            shape
            if height_mm is None
            else affinity.scale(shape, 1, height_mm / 1000 / np.ptp(shape.bounds[1::2]))
        )

    def heights(self, opening: int) -> list[float]:
        size, shape = self.openings[opening], self.holes[opening]
        whole = any(
            abs(o.shape.area - shape.area) < _NO_AREA_M2 and o.shape.intersects(shape)
            for o in self.web.openings
        )
        if not (whole and size.is_manhole):
            return []
        heights = self.scope.heights(size.width_mm or 0, size.height_mm or 0)
        # Lowering a notch or a stepped hole would cut into plating.
        return [h for h in heights if not h or shape.buffer(NOISE).contains(self.hole(opening, h))]

    def patch_kg(self, opening: int, height_mm: float) -> float:
        def volume(plan: Plan) -> float:
            return sum(plate.shape.area * plate.thickness_mm for plate in self._draft(plan).plates)

        return KG_M2_MM * self._stretch * (volume(Plan(((opening, height_mm),))) - volume(Plan()))

    def edge_m(self, opening: int, height_mm: float | None) -> float:
        return self.hole(opening, height_mm).exterior.length

    def panel_of(self, opening: int) -> int:
        return int(shapely.area(shapely.intersection(self.regions, self.holes[opening])).argmax())

    def layouts(self, plan: Plan, panel: int) -> list[tuple[Bar, ...]]:
        """Bars at even spacing that miss the openings, and a pair that flanks the manholes."""
        region, heights = self.regions[panel], dict(plan.heights)
        left = [i for i in range(len(self.holes)) if heights.get(i) != 0 and self.openings[i].is_manhole]
        holes = [
            self.hole(i, heights.get(i)) for i in left if self.holes[i].intersection(region).area > _CORNER_M2
        ]
        spacing_m, found = self._panels[panel].spacing_mm / 1000, []
        room_m = _WORKING_ROOM_M if self.scope.least_work else _NARROWEST_PANEL_M
        for upright in (True, False) if not self.bay.s_mm and self._buckles(panel, spacing_m) else ():
            low, high = self._span(region) if upright else region.bounds[1::2]
            taken = [self._span(hole) if upright else hole.bounds[1::2] for hole in holes]
            layouts = []
            for count in range(1, _MOST_EVEN_BARS + 1):
                layouts.append(np.linspace(low, high, count + 2)[1:-1].tolist())
                clear = not any(
                    a - _CLEARANCE_M < at < b + _CLEARANCE_M for at in layouts[-1] for a, b in taken
                )
                if not clear:
                    layouts.pop()
                elif not self._buckles(panel, (high - low) / (count + 1)):
                    break
            if taken:
                layouts.append([np.min(taken) - _CLEARANCE_M, np.max(taken) + _CLEARANCE_M])
            for layout in layouts:
                kept = [round(float(at), 3) for at in layout if min(at - low, high - at) > room_m]
                if kept and np.diff([low, *kept, high]).min() < spacing_m - IN_PLANE:
                    found.append(tuple(Bar(panel, upright, at) for at in kept))
        return found

    def _buckles(self, panel: int, spacing_m: float) -> bool:
        inner = self.regions[panel].buffer(-IN_PLANE)
        for plate in (plate for plate in self._drafts[()].plates if plate.shape.intersects(inner)):
            t_net = eq.net_thickness(plate.thickness_mm, self.basis.t_c_mm)
            if eq.allowable_shear_stress(plate.yield_mpa, 1000 * spacing_m, t_net) < eq.yield_shear_stress(
                plate.yield_mpa
            ):
                return True
        return False

    def _u(self, inward_m: float) -> float:
        return self.bay.support_m + inward_m * float(np.sign(self.bay.inner_m - self.bay.support_m))

    def line(self, bar: Bar) -> tuple[tuple[float, float], tuple[float, float]]:
        """The two ends of a stiffener, on the edges of its panel."""
        shape, u = self._panels[bar.panel].shape, self._u(bar.at_m)
        u0, z0, u1, z1 = shape.bounds
        through = [(u, z0 - 1), (u, z1 + 1)] if bar.upright else [(u0 - 1, bar.at_m), (u1 + 1, bar.at_m)]
        u0, z0, u1, z1 = shape.intersection(shapely.LineString(through)).bounds
        return (u0, z0), (u1, z1)

    def bar_m(self, bar: Bar) -> float:
        return shapely.LineString(self.line(bar)).length * (1 if bar.upright else self._stretch)

    def place(self, measure: str, subject: Any) -> dict[str, Any]:
        if measure == STIFFENER:
            shape = shapely.LineString(self.line(subject))
        else:
            shape = self.regions[subject] if measure == INSERT else self.holes[subject]
        limits = {"u_m": shape.bounds[::2], "z_m": shape.bounds[1::2]}
        if measure != INSERT:
            return limits | {"element_ids": self.web.elements.ids_at(shape, NOISE)}
        plates = (
            plate for plate in self._drafts[()].plates if plate.shape.intersection(shape).area > _SLIVER_M2
        )
        return limits | {
            "element_ids": self.web.elements.ids_at(shape.buffer(-NOISE)),
            "yield_mpa": max((plate.yield_mpa for plate in plates), default=None),
        }
