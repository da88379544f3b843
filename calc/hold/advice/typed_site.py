"""A member end known by its cuts alone. Panels have no outline here, so their steel is an estimate."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from scipy.sparse.csgraph import connected_components

from ..measured import Cut, MemberEnd, Opening, Strip
from ..shear import weakest
from .end_site import Column, Site
from .measures import KG_M2_MM, Plan, Plating

# A seam beside an opening's edge leaves a strip lower than this.
_SLIVER_MM = 5
# A panel no higher than this times s has s as its height, within the rounding of a mesh.
_SAME_AS_SPACING = 1.02
# Openings are taken as rectangles, which could leave a small panel no plate. It keeps this share.
_LEAST_PLATED = 0.25


class TypedSite(Site):
    """`bay_m` is the length of the outer bay, and `depth_m` the depth of a cut that states none."""

    def __init__(self, bay_m: float, depth_m: float, *common: Any) -> None:
        super().__init__(*common)
        self._bay_m, self._depth_mm, end = bay_m, 1000 * depth_m, self.measured
        self._given = [
            opening for opening in dict.fromkeys(cut.opening for cut in end.opening_cuts) if opening
        ]
        self.measured = end = self.with_panel_names(end)
        self._cuts = (*end.cuts, *end.opening_cuts)
        self.panels = list(dict.fromkeys(strip.panel for cut in self._cuts for strip in cut.strips))
        self.openings = [self._sized(opening) for opening in self._given]
        self.columns = self._columns()

    def with_panel_names(self, end: MemberEnd) -> MemberEnd:
        def name(cut: Cut) -> str:
            # A manhole that a doubt supposes is put in the cut at the support.
            return f"at opening {self._index(cut) + 1}" if cut.opening in self._given else "at the support"

        return replace(
            end,
            cuts=tuple(_named(cut, "at the support") for cut in end.cuts),
            opening_cuts=tuple(_named(cut, name(cut)) for cut in end.opening_cuts),
        )

    def _index(self, cut: Cut) -> int:
        return self._given.index(cut.opening) if cut.opening in self._given else -1

    def _through(self, opening: Opening) -> Cut:
        """The cut with the least plating through an opening."""
        return min((cut for cut in self.measured.opening_cuts if cut.opening == opening), key=_plated_mm)

    def _gap_mm(self, cut: Cut) -> float:
        if cut.opening and cut.opening.height_mm and not cut.depth_mm:
            return cut.opening.height_mm
        return max((cut.depth_mm or self._depth_mm) - _plated_mm(cut), 0) if cut.opening else 0

    def _sized(self, opening: Opening) -> Opening:
        """A size that is not given is the gap in the cut, both ways."""
        height = opening.height_mm or self._gap_mm(self._through(opening))
        return replace(opening, height_mm=height, width_mm=opening.width_mm or height)

    def _columns(self) -> list[Column]:
        count = len(self.panels)
        linked = np.eye(count + len(self._given), dtype=bool)
        for number, cut in enumerate(self._cuts):
            parts = [self.panels.index(strip.panel) for strip in cut.strips]
            parts += [count + self._index(cut)] if self._index(cut) >= 0 else []
            parts += [0] if number < len(self.measured.cuts) else []
            linked[np.ix_(parts, parts)] = True
        labels = connected_components(linked)[1]
        return [
            Column(
                *(tuple(np.flatnonzero(part == label).tolist()) for part in (labels[:count], labels[count:]))
            )
            for label in dict.fromkeys(labels.tolist())
        ]

    def dimensions(self) -> list[float]:
        sizes = [
            self._bay_m,
            *(size / 1000 for o in self.openings for size in (o.width_mm or 0, o.height_mm or 0)),
        ]
        # Which cuts beside the weakest were kept, and which slivers, depends on the rounding in a mesh.
        for cut in (weakest(self.measured.cuts, self.basis), *map(self._through, self._given)):
            for strip in (strip for strip in cut.strips if strip.height_mm > _SLIVER_MM):
                sizes += [
                    strip.height_mm / 1000,
                    strip.spacing_mm / 1000,
                    strip.thickness_mm,
                    strip.yield_mpa,
                ]
                sizes.append(self.panels.index(strip.panel))
        return sizes

    def measure(self, plan: Plan) -> MemberEnd:
        """The end with a plan carried out."""
        heights = dict(plan.heights)
        inserts = {self.panels[panel]: thickness for panel, thickness in plan.inserts}

        def altered(cut: Cut) -> Cut:
            strips, height = list(cut.strips), heights.get(self._index(cut))
            if height and cut.opening:
                patch = _beside_opening(cut)
                added = max(self._gap_mm(cut) - height, 0)
                strips[strips.index(patch)] = replace(patch, height_mm=patch.height_mm + added)
                cut = replace(cut, opening=replace(cut.opening, height_mm=height))
            thicker = (replace(s, thickness_mm=max(s.thickness_mm, inserts.get(s.panel, 0))) for s in strips)
            return replace(cut, strips=tuple(thicker))

        left = (cut for cut in self.measured.opening_cuts if heights.get(self._index(cut)) != 0)
        return self.with_eta2(
            MemberEnd(tuple(map(altered, self.measured.cuts)), tuple(map(altered, left))), plan
        )

    def cuts(self, plan: Plan, column: Column) -> tuple[Sequence[Cut], Sequence[Cut]]:
        end, names = self.measure(plan), {self.panels[panel] for panel in column.panels}

        def inside(cut: Cut) -> bool:
            return cut.strips[0].panel in names if cut.strips else self._index(cut) in column.openings

        return end.cuts if column == self.columns[0] else (), list(filter(inside, end.opening_cuts))

    def _outline(self, panel: int) -> tuple[float, list[tuple[float, float]]]:
        """A panel's length in m, and the height and thickness in mm of each strake.

        s is its length if it is higher than that. Otherwise it is taken to run the length of the bay.
        """
        name = self.panels[panel]
        cut = next(cut for cut in self._cuts if any(strip.panel == name for strip in cut.strips))
        parts = [(strip.height_mm, strip.thickness_mm) for strip in cut.strips if strip.panel == name]
        if (patch := _beside_opening(cut)).panel == name:
            parts.append((self._gap_mm(cut), patch.thickness_mm))
        spacing_mm = max(strip.spacing_mm for strip in cut.strips if strip.panel == name)
        higher = sum(height for height, _ in parts) > _SAME_AS_SPACING * spacing_mm
        return spacing_mm / 1000 if higher else max(self._bay_m, spacing_mm / 1000), parts

    def outline_m(self, panel: int) -> float:
        length_m, parts = self._outline(panel)
        return 2 * (length_m + sum(height for height, _ in parts) / 1000)

    def plating(self, plan: Plan, panel: int) -> Plating:
        (length_m, parts), heights = self._outline(panel), dict(plan.heights)
        areas: dict[float, float] = {}
        for height, thickness in parts:
            areas[thickness] = areas.get(thickness, 0) + length_m * height / 1000
        for index, opening in enumerate(self.openings):
            if self._through(self._given[index]).strips and self.panel_of(index) == panel:
                hole_m2 = (opening.width_mm or 0) * heights.get(index, opening.height_mm or 0) / 1e6
                largest = max(areas, key=areas.__getitem__)
                areas[largest] = max(areas[largest] - hole_m2, _LEAST_PLATED * areas[largest])
        return [(area, thickness) for thickness, area in areas.items() if area]

    def heights(self, opening: int) -> list[float]:
        size, given = self.openings[opening], self._given[opening]
        # Without the opening at the support there would be no cut left to judge the end by.
        at_support = any(cut.opening == given for cut in self.measured.cuts)
        plated = all(cut.strips for cut in self.measured.opening_cuts if cut.opening == given)
        if at_support or not plated or not size.is_manhole:
            return []
        return self.scope.heights(size.width_mm or 0, size.height_mm or 0)

    def patch_kg(self, opening: int, height_mm: float) -> float:
        size, patch = self.openings[opening], _beside_opening(self._through(self._given[opening]))
        return (
            KG_M2_MM * patch.thickness_mm * (size.width_mm or 0) * ((size.height_mm or 0) - height_mm) / 1e6
        )

    def edge_m(self, opening: int, height_mm: float | None) -> float:
        size = self.openings[opening]
        return 2 * ((size.width_mm or 0) + (height_mm or size.height_mm or 0)) / 1000

    def panel_of(self, opening: int) -> int:
        cut = self._through(self._given[opening])
        return self.panels.index(_beside_opening(cut).panel) if cut.strips else 0


def _named(cut: Cut, name: str) -> Cut:
    return replace(cut, strips=tuple(replace(strip, panel=strip.panel or name) for strip in cut.strips))


def _plated_mm(cut: Cut) -> float:
    return sum(strip.height_mm for strip in cut.strips)


def _beside_opening(cut: Cut) -> Strip:
    """The weakest strip of the middle panel: a patch is taken to be of that plate."""
    panel = cut.strips[len(cut.strips) // 2].panel
    return min((s for s in cut.strips if s.panel == panel), key=lambda s: (s.thickness_mm, s.yield_mpa))
