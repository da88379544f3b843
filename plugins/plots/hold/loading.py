"""The allowable loading against the cargo's density, with the loading conditions."""

import math
from collections.abc import Sequence
from itertools import groupby

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator

from ....calc.hold.equations import STEEL_T_M3
from ....calc.hold.evaluation import ConditionResult, HoldResult
from ....calc.hold.loading import CargoResult, allowable_loading
from ....calc.hold.measured import Cargo, Hold
from ....calc.hold.rules import RULE_PERMEABILITY, Ship
from ...results.hold_limits import bulkhead_governs, filled_hold_is_lower, in_doubt
from ..lettering import allowed, figures, shortened
from ..pen import Pen, line_key
from ..style import (
    BLUE,
    CRITICAL,
    DARK_GREEN,
    DARK_PURPLE,
    GREEN,
    GREY,
    INK,
    ORANGE,
    PALE,
    PURPLE,
    SKY,
    literal,
)

_ALLOWED, _AMBER = "#e3f0f8", "#8a5a00"
_LIMITS = {
    "hold full": (SKY, "W: the hold is full"),
    "X2": (BLUE, "W: X2 governs (cargo above the flood water)"),
    "X1": (PURPLE, "W: X1 governs (cargo under the flood water)"),
    "design loading": (ORANGE, "W: the intact design loading"),
    "no capacity": (CRITICAL, "W: no capacity is left"),
}
_CARGO = {"marker": "D", "markersize": 5, "color": INK, "linestyle": ""}
_LEAST = {"marker": "v", "markersize": 6, "color": _AMBER, "linestyle": ""}
_BULKHEAD = {
    "marker": "s",
    "markersize": 5.5,
    "mfc": "white",
    "mec": DARK_PURPLE,
    "mew": 1.4,
    "linestyle": "",
}
# The mark of a loading condition, the colour of its label, and its words in the legend.
_VERDICTS = {
    "pass": ({"marker": "o", "markersize": 6, "color": GREEN}, DARK_GREEN, "within W"),
    "bulkhead": (
        {"marker": "o", "markersize": 6, "color": ORANGE},
        _AMBER,
        "within W, but over the bulkheads' limit",
    ),
    "in doubt": ({"marker": "P", "markersize": 8, "color": ORANGE}, _AMBER, "IN DOUBT"),
    "fail": ({"marker": "X", "markersize": 8, "color": CRITICAL}, CRITICAL, "that FAILS"),
}
_MOST_CURVES, _MOST_LABELS = 4, 12
_NAME_PT = 110  # the widest name


def plot_loading(
    axes: Axes, hold: Hold, result: HoldResult, ship: Ship, conditions: Sequence[ConditionResult] = ()
) -> list[Artist]:
    """One curve for each permeability. Steel has a column of its own. Returns the legend's keys."""
    bulk = [cargo for cargo in result.cargoes if cargo.kind == "bulk"]
    given = [cargo.density_t_m3 for cargo in bulk]
    low, high = min([0.6, *(0.9 * rho for rho in given)]), max([4.0, *(1.1 * rho for rho in given)])
    steel = high + 0.045 * (high - low) if len(bulk) < len(result.cargoes) else None
    densities = np.unique(np.r_[np.geomspace(low, high, 110), given]).tolist()
    permeabilities = list(dict.fromkeys(cargo.permeability for cargo in bulk)) or [RULE_PERMEABILITY]
    curves = [
        [
            allowable_loading(result.Z_kN_m2, hold, ship, Cargo("", min(max(rho, 0.1), 25), perm))
            for rho in densities
        ]
        for perm in permeabilities[:_MOST_CURVES]
    ]
    rows = [row for row in conditions if row.hold == result.number and row.passed is not None and row.mass_t]
    masses = [point.W_flooded_t for curve in (*curves, result.cargoes) for point in curve]
    top = 1.15 * max(100, *masses, *(row.mass_t for row in rows))
    pen = _frame(axes, low, high, steel, top)

    def place(cargo: CargoResult, mass: float) -> tuple[float, float]:
        return steel if steel and cargo.kind == "steel" else cargo.density_t_m3, mass

    keys = _main_curve(pen, curves[0]) + _other_curves(pen, curves[1:])
    points = [(place(cargo, cargo.W_t), _limits(cargo), INK) for cargo in result.cargoes]
    pen.lines([[at for at, _, _ in points]], zorder=4, clip_on=False, **_CARGO)
    keys.append(line_key("W of a cargo", **_CARGO))
    if steel:
        axes.bar(
            steel,
            max(c.W_t for c in result.cargoes if c.kind == "steel"),
            0.7 * (steel - high),
            color=_ALLOWED,
        )
    others = (
        ("least W, with all doubts", _LEAST, [(c, c.W_least_t) for c in result.cargoes if in_doubt(c)]),
        (
            "limit of the bulkheads",
            _BULKHEAD,
            [(c, c.bulkheads_allow_t) for c in result.cargoes],
        ),
    )
    for label, style, limits in others:
        if shown := [(cargo, mass) for cargo, mass in limits if mass < top]:
            ties = [[place(cargo, mass), place(cargo, cargo.W_t)] for cargo, mass in shown]
            pen.lines(ties, color=GREY, linewidth=0.6, zorder=3)
            pen.lines([[tie[0] for tie in ties]], zorder=4.5, clip_on=False, **style)
            keys.append(line_key(label, **style))
            for tie in ties:
                pen.keep_clear(tie[0], 7)
    planned = []
    for verdict, (style, colour, words) in reversed(_VERDICTS.items()):
        own = sorted(
            (row for row in rows if _standing(row, result) == verdict), key=lambda row: row.margin_t or 0
        )
        if marks := [place(result.cargo(row.cargo), row.mass_t) for row in own]:
            pen.lines([marks], zorder=5, markeredgecolor="white", markeredgewidth=0.5, linestyle="", **style)
            keys.append(line_key(f"planned load {words}", linestyle="", **style))
            planned += [(at, _verdict(row, verdict), colour) for at, row in zip(marks, own, strict=True)]
    for at, _, _ in points + planned:
        pen.keep_clear(at, 7)
    for at, text, colour in points[:_MOST_LABELS] + planned[:_MOST_LABELS]:
        pen.write_near(text, at, (5, 14, 28, 48, 75, 110), color=colour)
    return keys


def _limits(cargo: CargoResult) -> str:
    lines = [shortened(literal(cargo.name), _NAME_PT), f"W = {allowed(cargo.W_t)} t"]
    if in_doubt(cargo):
        lines.append(f"least W = {allowed(cargo.W_least_t)} t")
    if cargo.W_bulkhead_t is not None:
        lines.append(f"bulkheads: {allowed(cargo.W_bulkhead_t)} t")
    if filled_hold_is_lower(cargo):
        lines.append(f"filled hold: {allowed(cargo.bulkheads_allow_t)} t")
    if math.isfinite(cargo.bulkheads_allow_t):
        lines[-1 if bulkhead_governs(cargo) else 1] += " (governs)"
    return "\n".join(lines)


def _standing(row: ConditionResult, hold: HoldResult) -> str | None:
    """Loaded neighbours may relieve a bulkhead, so a load over its limit need not fail. But it is not green."""
    over = row.verdict == "pass" and row.mass_t > hold.cargo(row.cargo).bulkheads_allow_t
    return "bulkhead" if over else row.verdict


def _verdict(row: ConditionResult, standing: str) -> str:
    margin = allowed(row.margin_t or 0).lstrip("−")
    name = shortened(literal(row.name), _NAME_PT)
    if standing == "bulkhead":
        return f"{name}\n{figures(row.mass_t)} t: see the bulkheads' verdict"
    if standing == "in doubt":
        return f"{name}\n{figures(row.mass_t)} t, over the least W"
    return f"{name}\n{figures(row.mass_t)} t, {margin} t {'in hand' if row.passed else 'OVER'}"


def _frame(axes: Axes, low: float, high: float, steel: float | None, top: float) -> Pen:
    axes.set(xlim=(low, high + 6.5 * (steel - high) if steel else high), ylim=(0, top), axisbelow=True)
    axes.set(xlabel="bulk density of the cargo, ρ_c (t/m³)", ylabel="mass of cargo in the hold (t)")
    ticks = {
        float(at): f"{at:g}"
        for at in MaxNLocator(8, steps=[1, 2, 5]).tick_values(low, high)
        if low <= at <= (high - 0.02 * (high - low) if steel else high)
    }
    if steel:
        ticks[steel] = f"steel, {STEEL_T_M3:g}"

    axes.set_xticks(list(ticks), list(ticks.values()))
    axes.yaxis.set_major_formatter(FuncFormatter(lambda value, _: figures(value)))
    axes.grid(color=PALE, linewidth=0.5)
    pen = Pen(axes)
    if steel:
        pen.lines([[(high, 0), (high, top)]], color=GREY, linewidth=0.6)
        pen.keep_clear([(high, 0), (high, top)], 1)
    return pen


def _main_curve(pen: Pen, curve: Sequence[CargoResult]) -> list[Artist]:
    line = np.array([(point.density_t_m3, point.W_t) for point in curve])
    pen.axes.fill_between(*line.T, color=_ALLOWED, linewidth=0, zorder=0)
    pen.keep_clear(line)
    keys: dict[str, Artist] = {
        "": Patch(color=_ALLOWED, label=f"within W, with permeability {curve[0].permeability:g}")
    }
    for limit, run in groupby(range(len(curve)), lambda index: curve[index].governs):
        (colour, label), indices = _LIMITS[limit], list(run)
        pen.lines([line[indices[0] : indices[-1] + 2]], color=colour, linewidth=2, solid_capstyle="round")
        keys[limit] = line_key(label, color=colour, linewidth=2)
    if "design loading" in keys:
        flooded = [(point.density_t_m3, point.W_flooded_t) for point in curve]
        style = {"color": GREY, "linewidth": 0.8, "linestyle": ":"}
        pen.lines([flooded], zorder=1.5, **style)
        pen.keep_clear(flooded)
        keys["flooded"] = line_key("W before the design cap", **style)
    return list(keys.values())


def _other_curves(pen: Pen, curves: Sequence[Sequence[CargoResult]]) -> list[Artist]:
    keys: list[Artist] = []
    for curve, dashes in zip(curves, ("--", "-.", (0, (8, 2, 1, 2, 1, 2))), strict=False):
        line, style = (
            [(point.density_t_m3, point.W_t) for point in curve],
            {"color": INK, "linewidth": 0.8, "linestyle": dashes},
        )
        pen.lines([line], **style)
        pen.keep_clear(line)
        keys.append(line_key(f"W with permeability {curve[0].permeability:g}", **style))
    return keys
