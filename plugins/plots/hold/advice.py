"""The advice on one sheet: a plan of the ends that change, and a detail of each kind of work."""

from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from ....calc.hold.advice.cautions import CONDITIONS
from ....calc.hold.advice.details import Detail
from ....calc.hold.advice.end_site import Site
from ....calc.hold.advice.measures import CLOSED, INSERT, REINFORCED, SMALLER, STIFFENER
from ....calc.hold.capacity import FloorResult
from ....extractor.hold.advice.drawn_site import DrawnSite
from ....extractor.model import Floats
from ...results.hold_advice import Advice
from ..drawing_sheet import FULL, GUTTER, MARGIN, Sheet
from ..pen import Pen, line_key
from ..style import BLUE, CRITICAL, GREEN, INK, PURPLE, literal
from .bay import bay_limits
from .elevation import plot_web, steel_of, web_depth
from .plan import plan_limits, plot_plan

_COLUMNS, _GAP_IN, _TALLEST_IN = 2, 0.2, 1.5
_WIDTH_IN = (FULL - _GAP_IN * (_COLUMNS - 1)) / _COLUMNS
_INSERT: dict[str, Any] = {"facecolor": "#f7cf86", "edgecolor": "#a06a00", "linewidth": 1.0}
_PATCH: dict[str, Any] = {"facecolor": GREEN, "edgecolor": INK, "linewidth": 0.5}
_RING: dict[str, Any] = {"facecolor": "none", "edgecolor": PURPLE, "linewidth": 2.6}
_BAR: dict[str, Any] = {"color": BLUE, "linewidth": 2.4}
_CHANGED: dict[str, Any] = {"color": CRITICAL, "linewidth": 5}
_PLATING, _QUIET = "#ececec", "#555555"
# The room that a tick's label needs, in inches.
_TICK_ROOM_IN = 0.4
# Without a model an end is marked over this length, in m.
_MARKED_M = 1.5
# A detail's number is tried at these distances from its end, in points.
_NUMBER_OFFSETS_PT = (3.2, 8, 16, 28, 45)


def advice_sheet(advice: Advice) -> Figure:
    """Call it inside `house_style`."""
    sheet = Sheet(literal(f"{advice.hold}: reinforcement for {advice.cargo}"), _subtitle(advice))
    sheet.legend(_plan(sheet, advice))
    for start in range(0, len(advice.details), _COLUMNS):
        top, bottoms = sheet.top + 0.1, []
        for column, detail in enumerate(advice.details[start : start + _COLUMNS]):
            bottoms.append(_detail(sheet, detail, MARGIN + column * (_WIDTH_IN + _GAP_IN), top))
        sheet.top = max(bottoms)
    sheet.top += 0.1
    sheet.legend(_keys({change.measure for change in advice.changes}) if advice.structure else [])
    codes = dict.fromkeys(notice.code for notice in advice.warnings)
    warnings = [CONDITIONS[code] for code in codes if code in CONDITIONS]
    if doubts := dict.fromkeys(notice.code for notice in advice.warnings if notice.severity == "high"):
        warnings.append(f"The hold may carry less than is shown: see the warnings {', '.join(doubts)}.")
    facts = [
        advice.ship.name,
        advice.ship.edition.title,
        advice.scope.aim.replace("-", " "),
        "thicknesses are gross",
        f"holdcheck {advice.program_version}",
    ]
    return sheet.finished([literal(fact) for fact in facts], " ".join(warnings))


def _subtitle(advice: Advice) -> str:
    before, after = advice.before.direct, advice.after.direct
    if not (before and after and advice.changes):
        return advice.statement
    pressures = f"{before.pressure_kN_m2:.1f} to {after.pressure_kN_m2:.1f} kN/m²"
    return (
        f"{advice.statement} The pressure at which the first end reaches its strength goes from {pressures}."
    )


def _plan(sheet: Sheet, advice: Advice) -> list[Artist]:
    hold = replace(advice.before, critical_panels=(), direct=None)
    axes = sheet.plan_axes(*plan_limits(hold, advice.structure))
    keys = [key for key in plot_plan(axes, hold, advice.structure) if "critical" not in str(key.get_label())]
    pen = Pen(axes)
    marks = [(detail.number, _trace(site, advice)) for detail in advice.details for site in detail.sites]
    pen.lines([line for _, line in marks], zorder=3, **_CHANGED)
    for _, line in marks:
        pen.keep_clear(line, 5)
    ring = {"boxstyle": "circle,pad=0.15", "fc": "white", "ec": CRITICAL, "lw": 0.8}
    for number, line in marks:
        pen.write_near(str(number), tuple(line.mean(axis=0)), _NUMBER_OFFSETS_PT, weight="bold", bbox=ring)
    if marks:
        keys.append(line_key(" end that changes, with the number of its detail", **_CHANGED))
    return keys


def _trace(site: Site, advice: Advice) -> Floats:
    """An end in plan: its outer bay, or without a model its last stretch."""
    if isinstance(site, DrawnSite):
        return np.array([site.web.point(u, 0)[:2] for u in site.bay.limits])
    member, inward = site.result, np.array([0, _MARKED_M])
    if isinstance(member, FloorResult):
        side = 1 if site.end == "port" else -1
        return np.column_stack([[member.x_m] * 2, side * (member.B_DB_m / 2 - inward)])
    x = advice.before.x_aft_m + inward if site.end == "aft" else advice.before.x_fwd_m - inward
    return np.column_stack([x, [member.y_m] * 2])


def _detail(sheet: Sheet, detail: Detail, left: float, top: float) -> float:
    """Returns where it ends."""
    site, count = detail.sites[0], len(detail.sites)
    heading = f"{detail.number}. {literal(detail.ends, 400)}: {count} {'end' if count == 1 else 'ends'}"
    top = sheet.paragraph(heading, left, top, _WIDTH_IN, weight="bold")
    if isinstance(site, DrawnSite):
        (low, high), (bottom, deck) = bay_limits(site.web, site.bay), web_depth(site.web)
        scale = min((_WIDTH_IN - GUTTER) / (high - low), _TALLEST_IN / (deck - bottom))
        height = scale * (deck - bottom)
        axes = sheet.axes(left + GUTTER, top + 0.06, scale * (high - low), height, label_room=0.35)
        web = site.altered(site.web, detail.plan)
        tints = dict.fromkeys(map(steel_of, web.plates), _PLATING)
        _mark(plot_web(axes, web, (low, high), tints=tints), site, detail)
        along = "y" if web.member == "floor" else "x"
        axes.set(xlabel=f"{along} (m), {literal(site.label)}", ylabel="z (m)")
        axes.locator_params(axis="x", nbins=max(int(scale * (high - low) / _TICK_ROOM_IN), 2))
        top += height + 0.44
    for change in detail.changes:
        top = sheet.paragraph(f"{literal(change.panel)}: {change.specification}", left, top, _WIDTH_IN)
    work = detail.work
    amounts = f"{1000 * work.plate_t:.0f} kg of new plate, {work.weld_m:.1f} m of weld, {detail.steel_kg:.0f} kg gained"
    return sheet.paragraph(f"Each end: {amounts}", left, top, _WIDTH_IN, color=_QUIET)


def _mark(pen: Pen, site: DrawnSite, detail: Detail) -> None:
    plan, heights = detail.plan, dict(detail.plan.heights)
    left = [
        site.hole(index, heights.get(index)) for index in range(len(site.holes)) if heights.get(index) != 0
    ]
    pen.fill([site.regions[panel] for panel, _ in plan.inserts], zorder=1.5, **_INSERT)
    # What is left of an opening is drawn over its patch.
    pen.fill([site.holes[index] for index in heights], zorder=2.1, **_PATCH)
    pen.fill(left if plan.rings else [], zorder=2.3, **_RING)
    pen.lines(map(site.line, plan.bars), zorder=2.4, **_BAR)
    for bar in plan.bars:
        pen.keep_clear(site.line(bar), 2)
    named, inserts = {change.panel for change in detail.changes}, dict(plan.inserts)
    for panel, (name, region) in enumerate(zip(site.panels, site.regions, strict=True)):
        for hole in site.holes:
            region = region.difference(hole)
        lines = [literal(name), *([f"{inserts[panel]:g} mm"] if panel in inserts else [])]
        texts = ("\n".join(lines), ", ".join(lines), lines[-1].removesuffix(" mm")) if name in named else ()
        any(pen.write_inside(text, region, (0.5, 0.95)) for text in texts)


def _keys(measures: set[str]) -> list[Artist]:
    keys: list[tuple[set[str], Artist]] = [
        ({INSERT}, Patch(label="thicker insert", **_INSERT)),
        ({CLOSED, SMALLER}, Patch(label="plate let into an opening", **_PATCH)),
        ({REINFORCED}, Patch(label="ring", **_RING)),
        ({STIFFENER}, line_key("new stiffener", **_BAR)),
        (measures, Patch(label="plating as it is", facecolor=_PLATING)),
    ]
    return [key for shown, key in keys if shown & measures]
