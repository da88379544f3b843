"""A member end as a place to add steel, whether it is drawn from a model or typed as cuts."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product
from math import prod
from typing import Any, TypeVar

import numpy as np

from .. import equations as eq
from ..capacity import FloorResult, GirderResult
from ..measured import Cut, MemberEnd, Opening
from ..rules import Ship
from ..shear import Basis
from .measures import (
    CLOSED,
    INSERT,
    REINFORCED,
    SMALLER,
    STIFFENER,
    WELD_KG_M,
    Bar,
    Change,
    Plan,
    Plating,
    Scope,
    insert_kg,
    renewed_kg,
)

T = TypeVar("T")
# Two ends are alike if no length differs by more, in m, nor any area in m².
_ALIKE = 0.004
# Each shape is drawn and measured, which is slow. Of more than these, not every mix is tried.
_MOST_OPENING_MIXES, _MOST_BAR_MIXES = 50, 8


@dataclass(frozen=True)
class Column:
    """Panels that lie above one another, with their openings. No cut runs through two columns."""

    panels: tuple[int, ...]
    openings: tuple[int, ...]


def combinations(choices: Sequence[Sequence[T]], most: int) -> list[tuple[T, ...]]:
    """Every way to take at most one of each list, starting with none.

    If there are more than `most`: each choice alone, and the first of all lists, the second of all, and so on.
    """
    choices = [options for options in choices if options]
    if prod(len(options) + 1 for options in choices) <= most:
        ways = product(*([(), *((option,) for option in options)] for options in choices))
        return [sum(way, ()) for way in ways]
    alone = [(option,) for options in choices for option in options]
    ranks = range(max(map(len, choices)))
    together = [tuple(options[rank] for options in choices if rank < len(options)) for rank in ranks]
    return list(dict.fromkeys([(), *alone, *together]))


class Site(ABC):
    """`panels` are names and `openings` are sizes, both in order from the support."""

    panels: list[str]
    openings: list[Opening]
    columns: list[Column]

    def __init__(
        self, result: FloorResult | GirderResult, end: str, measured: MemberEnd, ship: Ship, scope: Scope
    ) -> None:
        self.result, self.end, self.measured, self.scope = result, end, measured, scope
        member = "floor" if isinstance(result, FloorResult) else "girder"
        self.basis = Basis(ship, member, result.buckling).at(measured)

    @abstractmethod
    def cuts(self, plan: Plan, column: Column) -> tuple[Sequence[Cut], Sequence[Cut]]:
        """A column's cuts at the support and through openings, after a plan without inserts.

        Each strip bears the name of the panel that it lay in before.
        """

    @abstractmethod
    def plating(self, plan: Plan, panel: int) -> Plating:
        """A panel's plates once the plan's openings are changed."""

    @abstractmethod
    def outline_m(self, panel: int) -> float:
        """The length of a panel's four sides."""

    @abstractmethod
    def heights(self, opening: int) -> list[float]:
        """The heights that an opening can be given."""

    @abstractmethod
    def patch_kg(self, opening: int, height_mm: float) -> float:
        """The plate that lowers an opening to a height."""

    @abstractmethod
    def edge_m(self, opening: int, height_mm: float | None) -> float:
        """The length of an opening's edge, as it is or lowered."""

    @abstractmethod
    def panel_of(self, opening: int) -> int:
        """The panel that holds an opening."""

    @abstractmethod
    def dimensions(self) -> list[float]:
        """Lengths in m and areas in m² that tell this end from another, but not from its mirror image."""

    def unchecked_cuts(self, plan: Plan, column: Column) -> Sequence[Cut]:
        """Like `cuts`, for the column's panels that the rule passes over as they are not at the support."""
        return ()

    def weakest_panel_kN(self, web: Any) -> float:
        """The least strength of the bay's panels in a changed web. Only a model shows them all."""
        return np.inf

    def with_panel_names(self, end: MemberEnd) -> MemberEnd:
        """Another reading of this end, with a name from `panels` on its strips."""
        return end

    def layouts(self, plan: Plan, panel: int) -> list[tuple[Bar, ...]]:
        """The ways to stiffen a panel."""
        return []

    def bar_m(self, bar: Bar) -> float:
        """A stiffener's length."""
        return 0.0

    def place(self, measure: str, subject: Any) -> dict[str, Any]:
        """The fields of a Change that say where its panel, opening or bar is."""
        return {}

    @property
    def label(self) -> str:
        """What messages call it."""
        return f"{self.result.name} {self.end}"

    @property
    def takes_rings(self) -> bool:
        """Whether reinforced openings may lower η2 here."""
        lower = self.scope.eta2 < self.basis.eta2(self.measured)
        return REINFORCED in self.scope.measures and lower and any(o.is_manhole for o in self.openings)

    def shapes(self, column: Column) -> Iterator[Plan]:
        """The ways to change a column's openings and stiffeners, starting with none."""
        sizes = [[(index, height) for height in self.heights(index)] for index in column.openings]
        for heights in combinations(sizes, _MOST_OPENING_MIXES):
            stiffen = STIFFENER in self.scope.measures and self.basis.buckling
            layouts = [self.layouts(Plan(heights), panel) for panel in column.panels if stiffen]
            yield from (Plan(heights, sum(bars, ())) for bars in combinations(layouts, _MOST_BAR_MIXES))

    def shape_kg(self, plan: Plan) -> float:
        """The patches and stiffeners of a plan."""
        patches = sum(self.patch_kg(*step) for step in plan.heights)
        return patches + self.scope.bar_kg_m * sum(map(self.bar_m, plan.bars))

    def costs_kg(
        self, shape: Plan, panels: Sequence[int], plates: Plating, sizes: Sequence[float]
    ) -> list[float]:
        """What the aim makes least, for a shape with each size of insert in some panels, which have `plates`."""
        shape_kg = self.shape_kg(shape)
        if not self.scope.least_work:
            return [shape_kg + insert_kg(plates, size) for size in sizes]
        weld_m = sum(map(self.outline_m, panels)) + sum(map(self.bar_m, shape.bars))
        return [shape_kg + WELD_KG_M * weld_m + renewed_kg(plates, size) for size in sizes]

    def ring_kg(self, plan: Plan, opening: int) -> float:
        """The flat bar round an opening, if the plan leaves it open."""
        height = dict(plan.heights).get(opening)
        return 0.0 if height == 0 else self.scope.bar_kg_m * self.edge_m(opening, height)

    def with_eta2(self, end: MemberEnd, plan: Plan) -> MemberEnd:
        """A newly measured end, with what the plan and the ship file say of s1, η2 and t_c."""
        eta2 = self.scope.eta2 if plan.rings else self.measured.eta2
        return replace(self.measured, cuts=end.cuts, opening_cuts=end.opening_cuts, eta2=eta2)

    def is_like(self, other: "Site") -> bool:
        """Whether the same plan does the same at both ends."""
        (kinds, sizes), (other_kinds, other_sizes) = self._traits(), other._traits()
        same = kinds == other_kinds and len(sizes) == len(other_sizes)
        return same and np.allclose(sizes, other_sizes, rtol=0, atol=_ALIKE)

    def _traits(self) -> tuple[Any, list[float]]:
        result, sizes = self.result, self.dimensions()
        kinds = [self.basis, self.basis.eta2(self.measured), self.columns]
        if isinstance(result, FloorResult):
            sizes += [
                result.weight,
                result.spacing_m,
                eq.half_loaded_breadth(result.B_DB_m, self.measured.s1_m),
            ]
            sizes += [abs(opening.centre_m) for opening in self.openings]
        return kinds, sizes

    def changes(self, plan: Plan) -> list[Change]:
        """A plan as pieces of work, each with its steel, its new plate and its welds."""
        found, bar, inserts = [], self.scope.bar_name, dict(plan.inserts)

        def add(measure: str, subject: Any, panel: int, text: str, kg: float, **values: Any) -> None:
            names = {"member": self.basis.member, "name": self.result.name, "end": self.end}
            values |= names | self.place(measure, subject)
            found.append(
                Change(measure=measure, panel=self.panels[panel], description=text, steel_kg=kg, **values)
            )

        for index, height in plan.heights:
            size = self._called(index)
            text = f"lower {size} to {height:g} mm" if height else f"close {size}"
            measure, kg = SMALLER if height else CLOSED, self.patch_kg(index, height)
            panel = self.panel_of(index)
            # An insert is cut with the new opening in it, so there is no patch to weld.
            in_insert = all(own < inserts.get(panel, 0) for _, own in self.plating(plan, panel))
            work = {} if in_insert else {"plate_kg": kg, "weld_m": self.edge_m(index, None)}
            add(measure, index, panel, text, kg, height_mm=height, **work)
        for panel, thickness in plan.inserts:
            plating = self.plating(plan, panel)
            if old := sorted({own for _, own in plating if own < thickness}):
                text = f"insert of {thickness:g} mm for {' and '.join(f'{own:.3g}' for own in old)} mm"
                work = {"plate_kg": renewed_kg(plating, thickness), "weld_m": self.outline_m(panel)}
                add(INSERT, panel, panel, text, insert_kg(plating, thickness), thickness_mm=thickness, **work)
        for step in plan.bars:
            where = (
                "vertical, {:.0f} mm from the support" if step.upright else "horizontal, {:.0f} mm above base"
            )
            text = f"{bar}, {where.format(1000 * step.at_m)}"
            length = self.bar_m(step)
            add(STIFFENER, step, step.panel, text, self.scope.bar_kg_m * length, weld_m=length)
        for index in range(len(self.openings)) if plan.rings else ():
            if kg := self.ring_kg(plan, index):
                text = f"ring of {bar} in {self._called(index)}, for η2 = {self.scope.eta2:.2f}"
                length = kg / self.scope.bar_kg_m
                add(REINFORCED, index, self.panel_of(index), text, kg, eta2=self.scope.eta2, weld_m=length)
        return found

    def _called(self, index: int) -> str:
        opening, panels = self.openings[index], [self.panel_of(i) for i in range(len(self.openings))]
        size = f"{opening.width_mm:.0f} × {opening.height_mm:.0f}"
        alone = panels.count(panels[index]) == 1
        return f"the {size} opening" if alone else f"opening {index + 1} from the support ({size})"
