"""The rule's design values on one cover, each with its clause and the numbers put into its formula."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .clauses import LOADS
from .load_cases import Loading
from .measured import PARTS
from .site import Site


@dataclass(frozen=True)
class Load:
    """A design value of the rule. `unverified`: a Rev.6 form stands in for S21A."""

    symbol: str
    title: str
    value: float
    unit: str
    clause: str
    unverified: bool
    formula: str
    values: dict[str, float]


def design_loads(site: Site, loading: Loading) -> Iterator[Load]:
    ship, cover = site.given.ship, site.cover

    def load(symbol: str, value: float, of: str, **values: float) -> Load:
        clause, rule = LOADS[symbol], ship.edition.rule
        source = (clause.unit, clause.cite(rule), clause.unverified(rule), clause.formula)
        return Load(symbol, f"{clause.title}, {of}" if of else clause.title, value, *source, values)

    for number, x in enumerate((leaf.middle_x for leaf in cover.leaves), 1):
        of, at = f"leaf {number}" if len(cover.leaves) > 1 else "", site.ship_x(x)
        deck = ", ".join(filter(None, (of, site.deck)))
        yield load("p_H", site.p_H(x), deck, L_LL=ship.L_LL, x=at, position=site.given.cover.position)
        if site.given.carries_cargo:
            v_0, m = max(ship.speed_kn or 0, ship.L**0.5), site.a_v(x) / site.a_v_amidships
            yield load("a_v", site.a_v(x), of, L=ship.L, x=at, v_0=v_0, m=m)
        if p_C := site.given.cargo.pressure_kN_m2:
            yield load("p_L", site.p_L(x), of, p_C=p_C, a_v=site.a_v(x))
    if (z := site.given.cover.above_load_line_m) is not None:
        for side in site.exposed:
            terms = site.horizontal_load(side, z)
            yield load("p_A", terms.pop("p_A"), f"foot of the {side} skirt", **terms)
    for stack in {(s.stowage, s.x_mm, s.forces): s for s in loading.stacks}.values():
        of, values = f"{stack.stowage} at x = {stack.x_mm / 1000:g} m", {"M": stack.mass_t, "a_v": stack.a_v}
        for symbol, force in vars(stack.forces).items():
            heeled = {"h_m": stack.h_m, "b": stack.b} if symbol in ("A_z", "B_z") else {}
            yield load(symbol, force, of, **values, **heeled)
    for part, shell in zip(*np.unique(cover.shells.part, return_index=True), strict=True):
        yield load("t_c", float(cover.shells.t_c[shell]), PARTS[part])
