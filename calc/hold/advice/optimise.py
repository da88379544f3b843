"""One plan for each group of ends, chosen by HiGHS so that both capacities carry a pressure Z."""

import ctypes
import os
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from typing import Any

import numpy as np
from scipy import sparse
from scipy.optimize import linprog, milp

from ...arrays import Floats, Ints
from .menu import Menu, front

# The search stops within this share of the least steel, or after this many nodes: never by the clock,
# so that every machine gives the same advice.
_GAP, _MOST_NODES = 1e-3, 300
# So many plans of each kind give a first answer that is nearly always the best.
_SHORTLIST = 12
# A smaller difference, in kg or in kN/m², is the solver's rounding.
_ROUNDING = 1e-6


@dataclass(frozen=True)
class Kind:
    """`count` like groups, each of `ends` like ends that get the same plan."""

    menu: Menu
    ends: int
    count: int


@dataclass(frozen=True)
class Choice:
    """For each kind, the menu's row for each of its groups. No choice is lighter than `least_kg`."""

    rows: list[list[int]]
    least_kg: float = 0.0


@dataclass(frozen=True)
class _Problem:
    """A variable for each plan worth having: how many groups get it. kind, row, kg (n,); gains (2, n)."""

    counts: Ints
    kind: Ints
    row: Ints
    kg: Floats
    gains: Floats

    @classmethod
    def of(cls, kinds: Sequence[Kind], Z: float, weigh: bool) -> "_Problem":
        parts = []
        for index, kind in enumerate(kinds):
            gains = kind.ends * kind.menu.margins(Z)
            rows = front(kind.menu.kg * weigh, *gains.T)
            parts.append((np.full(len(rows), index), rows, kind.ends * kind.menu.kg[rows], gains[rows].T))
        columns = (np.concatenate(arrays, axis=-1) for arrays in zip(*parts, strict=True))
        return cls(np.array([kind.count for kind in kinds]), *columns)

    def among(self, kept: np.ndarray) -> "_Problem":
        return _Problem(self.counts, self.kind[kept], self.row[kept], self.kg[kept], self.gains[:, kept])

    def one_each(self, spare: int = 0) -> sparse.csr_array:
        """The matrix that adds up each kind's variables, with spare columns."""
        size = len(self.kind)
        return sparse.csr_array(
            (np.ones(size), (self.kind, np.arange(size))), (len(self.counts), size + spare)
        )

    def rows(self, x: Floats) -> list[list[int]]:
        """A solution as rows of the menus, the heaviest first."""
        times = np.round(x[: len(self.kind)]).astype(int)
        taken = np.repeat(np.arange(len(times)), times)[::-1]
        return [self.row[taken[self.kind[taken] == kind]].tolist() for kind in range(len(self.counts))]

    def lightest(self, need: Floats) -> tuple[list[list[int]], float, float] | None:
        """The best solution, its steel, and the solver's bound on the steel."""
        found = _solved(self.kg, 1, [(self.one_each(), self.counts, self.counts), (self.gains, need, np.inf)])
        return None if found.x is None else (self.rows(found.x), found.fun, found.mip_dual_bound)


def lightest(kinds: Sequence[Kind], Z: float, need: Floats) -> Choice | None:
    """The least steel that adds `need` (2,) to C_h − Z·A_DB,h and C_e − Z·A_DB,e. None if nothing does.

    The linear relaxation prices every plan. A shortlist of the best priced gives a first answer, and only
    plans priced within its distance from the relaxation can be part of a better one.
    """
    problem = _Problem.of(kinds, Z, weigh=True)
    relaxed = linprog(problem.kg, -problem.gains, -need, problem.one_each(), problem.counts)
    if relaxed.x is None:
        return None
    price, shortlist = relaxed.lower.marginals, relaxed.x > 0
    for kind in range(len(kinds)):
        own = np.flatnonzero(problem.kind == kind)
        shortlist[own[np.argsort(price[own], kind="stable")[:_SHORTLIST]]] = True
    first = problem.among(shortlist).lightest(need)
    slack = first[1] - relaxed.fun if first else np.inf
    second = problem.among(price <= slack + _ROUNDING).lightest(need)
    solutions = [solution for solution in (first, second) if solution]
    if not solutions:
        return None
    return Choice(min(solutions, key=lambda solution: solution[1])[0], second[2] if second else relaxed.fun)


def strongest(kinds: Sequence[Kind], capacities: Floats, areas: Floats) -> Choice:
    """The choice with the greatest Z, whatever it weighs, from C_h and C_e and their areas as they are.

    Z is a ratio: the margin over the best Z so far is made greatest until none is left (Dinkelbach's method).
    """
    Z, best = float((capacities / areas).min()), [[int(k.menu.kg.argmin())] * k.count for k in kinds]
    while True:
        problem = _Problem.of(kinds, Z, weigh=False)
        size = len(problem.kind)
        constraints = [
            (problem.one_each(1), problem.counts, problem.counts),
            (np.column_stack([problem.gains, -areas]), Z * areas - capacities, np.inf),
        ]
        # The last variable is the margin, in kN/m².
        found = _solved(np.r_[np.zeros(size), -1], np.r_[np.ones(size), 0], constraints)
        rows = best if found.x is None else problem.rows(found.x)
        added = [
            kind.ends * np.array([kind.menu.C_h[taken], kind.menu.C_e[taken], kind.menu.A_h[taken]])
            for kind, taken in zip(kinds, rows, strict=True)
        ]
        C_h, C_e, A_h = np.hstack(added).sum(axis=1)
        reached = float(((capacities + (C_h, C_e)) / (areas + (A_h, 0))).min())
        if not reached > Z + _ROUNDING:
            return Choice(best)
        Z, best = reached, rows


def _solved(costs: Floats, integrality: Any, constraints: list[Any]) -> Any:
    options = {"mip_rel_gap": _GAP, "node_limit": _MOST_NODES, "presolve": False}
    with _silenced():
        return milp(costs, integrality=integrality, constraints=constraints, options=options)


@contextmanager
def _silenced() -> Iterator[None]:
    """Some releases of HiGHS print a line of their own debugging, from C, whatever they are told."""
    try:
        saved = os.dup(1)
    except OSError:  # there is no standard output to spoil
        yield
        return
    try:
        _flush_c_streams()
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), 1)
        yield
    finally:
        _flush_c_streams()
        os.dup2(saved, 1)
        os.close(saved)


def _flush_c_streams() -> None:
    with suppress(OSError, AttributeError):
        ctypes.CDLL("ucrtbase" if sys.platform == "win32" else None).fflush(None)
