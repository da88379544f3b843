"""Where a model departs from its ship: reduced thickness, lumped or smeared longitudinals, and dummies."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np

from .design import Design, Insert
from .dummies import MAKERS
from .layout import Layout, Web
from .parts import Part, Plate, Trace
from .practice import Practice

_LONGITUDINALS = ("inner bottom longitudinal", "bottom longitudinal")


class ModelledLayout(Layout):
    """The layout, with the thickness and the manholes that the practice gives its webs."""

    def __init__(self, design: Design, practice: Practice) -> None:
        super().__init__(design)
        if practice.solid == "floor":
            self.floors = {x: _solid(web) for x, web in self.floors.items()}
        elif practice.solid == "girder":
            self.girders = {y: _solid(web) for y, web in self.girders.items()}
        if practice.openings in ("thin panel", "thin bay"):
            by_panel = practice.openings == "thin panel"
            self.floors = {x: self._thinned(web, by_panel) for x, web in self.floors.items()}
            self.girders = {y: self._thinned(web, by_panel) for y, web in self.girders.items()}

    def _thinned(self, web: Web, by_panel: bool) -> Web:
        """t1 = t (h − h0) / h in each panel or bay, with h0 its tallest manhole."""
        if web.member == "floor":
            walls = {*web.crossings_m, 0} if not by_panel else {*web.crossings_m}
        else:
            walls = {*self.stations, *web.crossings_m} if by_panel else {*self.stations}
        walls |= {*(u for span in web.spans_m for u in span), *(web.verticals_m if by_panel else ())}
        inserts = []
        for a, b in pairwise(sorted(walls)):
            if heights := [hole.height_mm / 1000 for hole in web.manholes if a < hole.u_m < b]:
                share = 1 - max(heights) / self.design.double_bottom_m
                for plate in (Insert(web.plating), *web.inserts):
                    thin = replace(plate.plating, thickness_mm=round(plate.plating.thickness_mm * share, 2))
                    if (start := max(a, plate.u_m[0])) < (stop := min(b, plate.u_m[1])):
                        inserts.append(Insert(thin, (start, stop), plate.z_m))
        return replace(web, inserts=(*web.inserts, *inserts))


def _solid(web: Web) -> Web:
    return replace(web, openings=tuple(hole for hole in web.openings if hole.kind != "manhole"))


def modelled(layout: Layout, parts: list[Part], practice: Practice) -> list[Part]:
    """The ship's parts as the practice has them, and its dummies."""
    if practice.openings != "true":
        parts = [part for part in parts if part.role != "ring"]
    elif practice.ring_bars:
        parts = list(_ring_bars(parts))
    if practice.web_stiffeners == "none":
        parts = [part for part in parts if part.role not in ("floor stiffener", "girder stiffener")]
    if practice.smeared:
        parts = [part for part in parts if part.role not in _LONGITUDINALS]
    elif practice.lumped > 1:
        parts = list(_lumped(layout, parts, practice))
    return parts + [part for dummy in practice.dummies for part in MAKERS[dummy](layout, practice.sides)]


def _lumped(layout: Layout, parts: list[Part], practice: Practice) -> Iterator[Part]:
    """Counted from the knuckle, the middle one of each group stands for them all."""
    count = practice.lumped
    roles = (*_LONGITUDINALS, *(["floor stiffener"] if practice.web_stiffeners == "at longitudinals" else []))
    kept = sorted({abs(y) for y in layout.longitudinals}, reverse=True)[count // 2 :: count]
    for part in parts:
        if not isinstance(part, Trace) or part.role not in roles or part.start[1] != part.end[1]:
            yield part
        elif abs(part.start[1]) in kept or abs(part.start[1]) > layout.knuckle(part.start[0]):
            yield replace(part, plating=replace(part.plating, thickness_mm=count * part.plating.thickness_mm))


def _ring_bars(parts: list[Part]) -> Iterator[Part]:
    """A ring's shell stands on the opening's edge, from its first corner to its second."""
    for part in parts:
        if isinstance(part, Plate) and part.role == "ring":
            start, end, _, out = part.outline
            x, y, z = np.subtract(out, start).round(6).tolist()
            yield Trace("ring", start, end, (x, y, z), part.plating)
        else:
            yield part
