"""Everything that can be done at one kind of end: its cost, and what it adds to the capacities."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache, reduce

import numpy as np

from ...arrays import Floats, Ints
from .. import equations as eq
from ..capacity import FloorResult
from ..measured import Cut, Strip
from ..shear import EQUAL_STRENGTH, Basis
from .end_site import Column, Site, combinations
from .measures import END_KG, Plan

# A table has a row for each plan. Forces are Σ h·t_net·τ_a in N, infinite where there is no such cut:
# at the support, at the weakest opening, at the opening that the rule picks, with its |centre|, and in the
# weakest panel that the rule does not check.
KG, RING_KG, SOLID, LEAST, PICKED, CENTRE, UNCHECKED = range(7)
_NOTHING = (0.0, 0.0, np.inf, np.inf, np.inf, 0.0, np.inf)
# A longer table would take seconds to sort. Up to four panels of a column get every mix of inserts.
_MOST_ROWS, _MOST_INSERT_MIXES = 300_000, 16
# A panel with this share of an end's strength is as strong: like panels differ so by the rounding in a mesh.
AS_STRONG = 0.99
# Half of B_DB,i is the same if it moves by less than this, in m.
SAME_BREADTH_M = 0.02


@dataclass(frozen=True)
class Menu:
    """The plans for an end, one a row, with what each adds to the end as it is.

    kg, C_h, C_e, A_h (n,); picks (n, columns) index each column's `plans`. `kg` is the cost by the aim: the steel
    gained, or the work as kg of new plate.
    """

    kg: Floats
    C_h: Floats
    C_e: Floats
    A_h: Floats
    rings: np.ndarray
    picks: Ints
    plans: Sequence[Sequence[Plan]]

    def plan(self, row: int) -> Plan:
        """The plan of a row."""
        parts = (plans[pick] for plans, pick in zip(self.plans, self.picks[row], strict=True))
        return sum(parts, Plan(rings=bool(self.rings[row])))

    def among(self, kept: np.ndarray) -> "Menu":
        """With these rows only."""
        columns = ("kg", "C_h", "C_e", "A_h", "rings", "picks")
        return replace(self, **{name: getattr(self, name)[kept] for name in columns})

    def margins(self, Z: float) -> Floats:
        """(n, 2) what each plan adds to C_h − Z·A_DB,h and to C_e − Z·A_DB,e."""
        return np.column_stack([self.C_h - Z * self.A_h, self.C_e])


def front(cost: Floats, first: Floats, second: Floats) -> Ints:
    """The rows that no other matches in both gains at no more cost, the cheapest first."""
    order = np.lexsort((-second, -first, cost))
    kept, firsts, seconds = [], [], []  # a staircase: firsts rise, and the negated seconds too
    for row, a, b in zip(order.tolist(), first[order].tolist(), (-second[order]).tolist(), strict=True):
        above = bisect_left(firsts, a)
        if above == len(firsts) or seconds[above] > b:
            beaten = slice(bisect_left(seconds, b), bisect_right(firsts, a))
            firsts[beaten], seconds[beaten] = [a], [b]
            kept.append(row)
    return np.array(kept)


def menu_of(site: Site) -> Menu:
    """Combine what can be done in each column of the bay."""
    columns = [column for column in site.columns if any(_cuts(site, Plan(), column))]
    tables, plans = zip(*(_column_table(site, column) for column in columns), strict=True)
    parts = [_combined(tables, rings) for rings in (False, True)[: 1 + site.takes_rings]]
    table, picks = (np.concatenate(arrays) for arrays in zip(*parts, strict=True))
    rings = np.arange(len(table)) >= len(parts[0][0])
    solid = eq.shear_strength(1.0, 1.0, eq.ETA1) * table[:, SOLID]
    eta2 = np.where(rings, site.scope.eta2, site.basis.eta2(site.measured))
    pierced = eq.shear_strength(1.0, 1.0, 1.0) * table[:, PICKED] / eta2
    lesser = np.minimum(solid, pierced)
    if isinstance(floor := site.result, FloorResult):
        outer = eq.half_loaded_breadth(floor.B_DB_m, site.measured.s1_m)
        area = floor.spacing_m * np.where(pierced < solid, table[:, CENTRE], outer)
        terms = floor.weight * lesser, floor.weight * solid, area
    else:
        terms = lesser, lesser, np.zeros(len(table))
    as_it_is = table[:, KG].argmin()
    C_h, C_e, A_h = (term - term[as_it_is] for term in terms)
    menu = Menu(table[:, KG], C_h, C_e, A_h, rings, picks, plans)
    if not site.scope.least_work:
        return menu
    # Only real strength counts: no end is credited with more than its weakest panel, and no B_DB,i narrows.
    unchecked = eq.shear_strength(1.0, 1.0, eq.ETA1) * table[:, UNCHECKED]
    real = np.ones(len(table), bool)
    for credited in (lesser, solid) if isinstance(floor, FloorResult) else (lesser,):
        real &= AS_STRONG * credited <= np.maximum(credited[as_it_is], unchecked)
    if isinstance(floor, FloorResult):
        real &= A_h > -SAME_BREADTH_M * floor.spacing_m
    return replace(menu, kg=np.where(menu.kg > 0, menu.kg + END_KG, 0)).among(real)


def _cuts(site: Site, shape: Plan, column: Column) -> tuple[Sequence[Cut], Sequence[Cut], Sequence[Cut]]:
    """At the support, through the openings, and in the other panels if the aim heeds them."""
    return *site.cuts(shape, column), site.unchecked_cuts(shape, column) if site.scope.least_work else ()


def _combined(tables: Sequence[Floats], rings: bool) -> tuple[Floats, Ints]:
    """Every row of each table with every row of the others, from the innermost column to the support."""
    inner, picks = np.array([_NOTHING]), np.zeros((1, 0), int)
    for outer in tables[::-1]:
        outer = outer.copy()
        outer[:, KG] += rings * outer[:, RING_KG]
        a, b = _distinct(outer), _distinct(inner)
        # A dearer, weaker plan can pay, if it moves the governing cut inboard. It goes only when there are too many.
        if len(a) * len(b) > _MOST_ROWS:
            a, b = (front(table[:, KG], table[:, SOLID], table[:, PICKED]) for table in (outer, inner))
        a, b = np.repeat(a, len(b)), np.tile(b, len(a))
        inner, picks = _joined(outer[a], inner[b]), np.column_stack([a, picks[b]])
    return inner, picks


def _distinct(table: Floats) -> Ints:
    """Of the rows with the same strengths, the cheapest."""
    order = np.lexsort((table[:, KG], *table[:, SOLID:].T))
    strengths = table[order, SOLID:]
    return order[np.r_[True, (strengths[1:] != strengths[:-1]).any(axis=1)]]


def _joined(outer: Floats, inner: Floats) -> Floats:
    """Row by row, two parts of a bay as one. Of equally weak openings the rule picks the outer."""
    table = np.minimum(outer, inner)
    table[:, :SOLID] = outer[:, :SOLID] + inner[:, :SOLID]
    picked = outer[:, PICKED] <= table[:, LEAST] * (1 + EQUAL_STRENGTH)
    opening = [PICKED, CENTRE]
    table[:, opening] = np.where(picked[:, None], outer[:, opening], inner[:, opening])
    return table


def _column_table(site: Site, column: Column) -> tuple[Floats, list[Plan]]:
    """Each shape of a column, with no insert, and with each thickness of insert in some or all of its panels."""
    tables, plans = [], []
    for shape in site.shapes(column):
        cuts = _cuts(site, shape, column)
        ring_kg = sum(site.ring_kg(shape, opening) for opening in column.openings)
        crossed = {strip.panel for some in cuts for cut in some for strip in cut.strips}
        plating = {
            panel: site.plating(shape, panel) for panel in column.panels if site.panels[panel] in crossed
        }
        for panels in combinations([[panel] for panel in plating if plating[panel]], _MOST_INSERT_MIXES):
            plates = [plate for panel in panels for plate in plating[panel]]
            sizes = site.scope.thicknesses(*sorted(own for _, own in plates)) if panels else [0.0]
            table = _strengths(*cuts, {site.panels[panel] for panel in panels}, sizes, site.basis)
            table[:, KG] = site.costs_kg(shape, panels, plates, sizes)
            table[:, RING_KG] = ring_kg
            tables.append(table)
            plans += [replace(shape, inserts=tuple((panel, size) for panel in panels)) for size in sizes]
    return np.concatenate(tables), plans


def _strengths(
    solid: Sequence[Cut],
    pierced: Sequence[Cut],
    unchecked: Sequence[Cut],
    panels: set[str],
    sizes: Sequence[float],
    basis: Basis,
) -> Floats:
    """A table with a row for each size of insert in these panels."""

    def least(cuts: Sequence[Cut]) -> Floats:
        forces = np.zeros((len(cuts), len(sizes)))
        for row, cut in enumerate(cuts):
            for s in cut.strips:
                thicknesses = tuple(max(s.thickness_mm, size * (s.panel in panels)) for size in sizes)
                forces[row] += s.height_mm * _forces_per_mm(basis, thicknesses, s.yield_mpa, s.spacing_mm)
        return forces.min(axis=0, initial=np.inf)

    parts = [np.tile(_NOTHING, (len(sizes), 1))]
    parts[0][:, SOLID], parts[0][:, UNCHECKED] = least(solid), least(unchecked)
    for opening in filter(None, dict.fromkeys(cut.opening for cut in pierced)):
        parts.append(np.tile(_NOTHING, (len(sizes), 1)))
        parts[-1][:, LEAST] = parts[-1][:, PICKED] = least([cut for cut in pierced if cut.opening == opening])
        parts[-1][:, CENTRE] = abs(opening.centre_m)
    return reduce(lambda inner, outer: _joined(outer, inner), parts[::-1])


@lru_cache(maxsize=4096)
def _forces_per_mm(
    basis: Basis, thicknesses: tuple[float, ...], yield_mpa: float, spacing_mm: float
) -> Floats:
    return np.array([basis.force_n(Strip(1.0, t, yield_mpa, spacing_mm)) for t in thicknesses])
