"""All holds of a ship in one side view, with what each may carry."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ....calc.hold.evaluation import HoldResult
from ...results.hold import Assessment
from ...results.hold_limits import bulkhead_governs, in_doubt, lesser_limit
from ..lettering import SMALL_PT, allowed
from ..pen import Pen, Point, line_key, to_scale
from ..style import CRITICAL, GREEN, GREY, INK, ORANGE, PALE, literal
from .section import CARGO, WATER

_BEYOND_M = 2.0
_BULKHEADS = {
    "pass": ("bulkhead that passes", {"color": GREEN, "linewidth": 2.2}),
    "in doubt": ("bulkhead in doubt", {"color": ORANGE, "linewidth": 2.2, "linestyle": (0, (3, 1))}),
    "fail": ("bulkhead that FAILS", {"color": CRITICAL, "linewidth": 3.2}),
    "not assessed": ("bulkhead, not assessed", {"color": GREY, "linewidth": 1.2, "linestyle": (0, (1, 1))}),
}
_SKIPPED = {"facecolor": "#f4f4f4", "edgecolor": PALE, "linewidth": 0.6}


def side_limits(result: Assessment) -> tuple[Point, Point]:
    """x and z of the view."""
    spaces = [*(_to_bulkheads(hold, result) for hold in result.holds), *result.holds_not_assessed]
    x = min(space.x_aft_m for space in spaces) - _BEYOND_M, max(space.x_fwd_m for space in spaces) + _BEYOND_M
    return x, (0.0, 1.03 * max(hold.depth_m for hold in result.holds))


def plot_side_view(axes: Axes, result: Assessment) -> list[Artist]:
    """Each hold flooded, with the greatest load of the first cargo. Returns the legend's keys."""
    pen = to_scale(axes, *side_limits(result), ("x (m), forward to the right", "z (m)"))
    axes.spines[["top", "right"]].set_visible(False)
    holds, depth = (
        [_to_bulkheads(hold, result) for hold in result.holds],
        max(hold.depth_m for hold in result.holds),
    )
    level = min(hold.inner_bottom_height_m for hold in holds)
    pen.fill(
        [shapely.box(h.x_aft_m, 0, h.x_fwd_m, h.inner_bottom_height_m) for h in holds],
        color=PALE,
        linewidth=0,
    )
    pen.fill([_room(hold, hold.d_f_m) for hold in holds], color=WATER, linewidth=0)
    pen.fill([_room(hold, _cargo_level(hold)) for hold in holds], color=CARGO, linewidth=0)
    pen.fill([_room(hold, hold.depth_m) for hold in holds], facecolor="none", edgecolor=INK, linewidth=0.8)
    keys: list[Artist] = [
        Patch(color=CARGO, label=literal(holds[0].cargoes[0].name, 30)),
        Patch(color=WATER, label="flood water, in one hold at a time"),
    ]
    if skipped := result.holds_not_assessed:
        pen.fill([shapely.box(space.x_aft_m, level, space.x_fwd_m, depth) for space in skipped], **_SKIPPED)
        keys.append(Patch(label="hold not assessed", **_SKIPPED))
    for status, (label, style) in _BULKHEADS.items():
        if places := [bulkhead.x_m for bulkhead in result.bulkheads if bulkhead.status == status]:
            pen.lines([[(x, level), (x, depth)] for x in places], zorder=3, **style)
            keys.append(line_key(label, **style))
    _label(pen, holds)
    return keys


def _to_bulkheads(hold: HoldResult, result: Assessment) -> HoldResult:
    """The hold's ends are the feet of its stools, but it is drawn from bulkhead to bulkhead."""
    places = [bulkhead.x_m for bulkhead in result.bulkheads if hold.name in bulkhead.holds]
    return replace(hold, x_aft_m=min([hold.x_aft_m, *places]), x_fwd_m=max([hold.x_fwd_m, *places]))


def _room(hold: HoldResult, top: float) -> shapely.Polygon:
    return shapely.box(hold.x_aft_m, hold.inner_bottom_height_m, hold.x_fwd_m, top)


def _cargo_level(hold: HoldResult) -> float:
    """z of the level top of the greatest load that may be carried."""
    cargo = hold.cargoes[0]
    height = np.interp(
        lesser_limit(cargo) / cargo.density_t_m3, hold.volume.volumes_m3, hold.volume.heights_m
    )
    return min(hold.inner_bottom_height_m + float(height), hold.depth_m)


def _label(pen: Pen, holds: Sequence[HoldResult]) -> None:
    names = [((hold.x_aft_m + hold.x_fwd_m) / 2, hold.name, {"weight": "bold"}) for hold in holds]
    pen.name_along(0, names)
    for hold in holds:
        cargo, room = hold.cargoes[0], _room(hold, hold.depth_m)
        lines = [f"{allowed(lesser_limit(cargo))} t"]
        if bulkhead_governs(cargo):
            lines += ["by bulkhead", f"W = {allowed(cargo.W_t)} t"]
        if in_doubt(cargo) and cargo.W_least_t < lesser_limit(cargo):
            lines += ["least W:", f"{allowed(cargo.W_least_t)} t"]
        any(
            pen.write_inside("\n".join(lines), room, (0.5, 0.65), size=size)
            for size in (SMALL_PT + 2, SMALL_PT, SMALL_PT - 2)
        )
