"""A bulkhead in elevation, each unit coloured by its utilisation."""

from bisect import bisect_left
from typing import Any

import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ....calc.bulkhead.measured import Bulkhead, Unit
from ....calc.bulkhead.results import BulkheadResult, usage_text
from ..pen import Pen, line_key, to_scale
from ..style import BLUE, CRITICAL, GREY, INK, PALE

# The upper limit of each class of utilisation, and its colour. What is above the last fails.
_CLASSES = {0.6: "#e3f0f8", 0.8: "#a9d3ec", 0.9: "#f7efad", 1.0: "#f2c566"}
_MARGIN_M = 1.0
_JOINED_M = 0.005  # units this near each other are drawn as one piece
_SEAM = {"color": INK, "linewidth": 0.6, "linestyle": (0, (4, 2))}
_FITTING = {"color": INK, "linewidth": 0.8, "linestyle": ":"}
_WATER = {"color": BLUE, "linewidth": 1.0, "linestyle": "-."}
_WORST = {"edgecolor": INK, "facecolor": "none", "linewidth": 1.6}
_ODD = {"facecolor": "white", "edgecolor": GREY, "hatch": "////", "linewidth": 0.4}
_UNMEASURED = {"facecolor": "white", "edgecolor": CRITICAL, "hatch": "xxxx", "linewidth": 0.4}


def elevation_limits(bulkhead: Bulkhead, d_f: float) -> tuple[tuple[float, float], tuple[float, float]]:
    """y from port to starboard, and z."""
    reach = max(abs(unit.y_m) + unit.s1_m / 2 for unit in bulkhead.units)
    half = max(reach, (bulkhead.breadth_m or 0) / 2) + _MARGIN_M
    top = max(bulkhead.deck_m or 0, d_f, *(unit.z_top_m for unit in bulkhead.units))
    return (half, -half), (0.0, top + _MARGIN_M)


def plot_elevation(axes: Axes, result: BulkheadResult) -> list[Artist]:
    """Seen from aft. Returns the legend's keys."""
    assert result.worst
    bulkhead, d_f = result.measured, result.worst.governing.case.d_f_m
    across, up = elevation_limits(bulkhead, d_f)
    pen = to_scale(axes, across, up, ("y (m), port to the left", "z (m)"))
    keys = _stools(pen, bulkhead) + _units(pen, result) + _left_over(pen, bulkhead)
    seams = [_level(u, s.z_m) for u in bulkhead.units for p in u.plates.values() for s in p.strakes[1:]]
    fittings = [
        _level(unit, fitting.top_m)
        for unit in bulkhead.units
        for face in unit.faces.values()
        for fitting in (face.shedder, face.gusset)
        if fitting
    ]
    for lines, label, style in ((seams, "seam", _SEAM), (fittings, "top of shedder or gusset", _FITTING)):
        if lines:
            pen.lines(dict.fromkeys(lines), **style)
            keys.append(line_key(label, **style))
    pen.lines([[(y, d_f) for y in across]], **_WATER)
    return [*keys, line_key(f"d_f = {d_f:.2f} m in the worst case", **_WATER)]


def _stretch(unit: Unit) -> tuple[float, float]:
    low, high = sorted(sum(unit.flange_at(face)) / 2 for face in unit.faces)
    return low, high


def _level(unit: Unit, z: float) -> tuple[tuple[float, float], ...]:
    return tuple((y, z) for y in _stretch(unit))


def _box(unit: Unit, low: float, high: float) -> shapely.Polygon:
    start, end = _stretch(unit)
    return shapely.box(start, low, end, high)


def _units(pen: Pen, result: BulkheadResult) -> list[Artist]:
    limits, colours = list(_CLASSES), [*_CLASSES.values(), CRITICAL]
    for unit, verdict in zip(result.measured.units, result.units, strict=True):
        box, fails = _box(unit, unit.z_le_m, unit.z_top_m), verdict.utilisation > 1
        colour = colours[bisect_left(limits, verdict.utilisation)]
        pen.fill([box], facecolor=colour, edgecolor="white", linewidth=0.6)
        if result.worst and unit.y_m == result.worst.y_m:
            pen.fill([box], zorder=3, **_WORST)
        lettering: dict[str, Any] = {"color": "white", "weight": "bold"} if fails else {}
        ground = {"facecolor": colour, "edgecolor": "none", "boxstyle": "square,pad=0.05"}
        pen.write(
            usage_text(verdict.utilisation),
            (box.centroid.x, box.centroid.y),
            rotation=90,
            bbox=ground,
            **lettering,
        )
    labels = [*(f"up to {limit:g}" for limit in limits), "over 1: FAILS"]
    labels[0] = f"utilisation {labels[0]}"
    keys: list[Artist] = [Patch(facecolor=c, label=label) for c, label in zip(colours, labels, strict=True)]
    return [*keys, Patch(label="worst unit", **_WORST)]


def _stools(pen: Pen, bulkhead: Bulkhead) -> list[Artist]:
    """The stools, within the hold's outline."""
    lower, upper, centre, boxes = bulkhead.lower_stool, bulkhead.upper_stool, bulkhead.centre, []
    level = centre.z_le_m - (lower.height_m if lower else 0)
    deck = bulkhead.deck_m or centre.z_top_m
    if lower:
        boxes += [_box(unit, level, unit.z_le_m) for unit in bulkhead.units if not unit.on_hopper]
    if upper:
        boxes += [_box(unit, unit.z_top_m, deck) for unit in bulkhead.units]
    stools = shapely.union_all(shapely.buffer(boxes, _JOINED_M, join_style="mitre"))
    if outline := _outline(bulkhead, level, deck):
        pen.lines([outline], color=GREY, linewidth=0.8)
        stools &= shapely.Polygon(outline).buffer(0)
    pen.fill([stools], facecolor=PALE, edgecolor="none")
    return [Patch(facecolor=PALE, label="stool")] if boxes else []


def _outline(bulkhead: Bulkhead, level: float, deck: float) -> list[tuple[float, float]]:
    """The hold's section as far as the rule knows it; the deck is drawn level."""
    if not bulkhead.breadth_m:
        return []
    half, foot = bulkhead.breadth_m / 2, bulkhead.topside_foot_m or deck
    port = [
        (half - (bulkhead.hopper_breadth_m or 0), level),
        (half, bulkhead.hopper_top_m or level),
        (half, foot),
    ]
    # The topside slope is drawn only as far as units end on it: the tank's inner side is not measured.
    sloping = [unit for unit in bulkhead.units if unit.under_topside]
    if inner := min(sloping, key=lambda unit: abs(unit.y_m), default=None):
        y = abs(inner.y_m) - inner.s1_m / 2
        port += [
            (y, min(foot + (inner.z_top_m - foot) * (half - y) / (half - abs(inner.y_m)), deck)),
            (y, deck),
        ]
    return [*port, *((-y, z) for y, z in port[::-1]), port[0]]


def _left_over(pen: Pen, bulkhead: Bulkhead) -> list[Artist]:
    keys: list[Artist] = []
    for stretches, label, style in (
        (bulkhead.odd_strips_m, "odd strip, not assessed", _ODD),
        (bulkhead.unmeasured_m, "NOT MEASURED", _UNMEASURED),
    ):
        for start, end in stretches:
            beside = min(bulkhead.units, key=lambda unit, start=start: abs(unit.y_m - start))
            pen.fill([shapely.box(start, beside.z_le_m, end, beside.z_top_m)], **style)
        if stretches:
            keys.append(Patch(label=label, **style))
    return keys
