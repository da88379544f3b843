"""The signs of the kind of ship in one hold: its sides, its hatch, and what its cargo rests on."""

import numpy as np

from ...calc.hold.coverage import HoldForm
from ..geometry.arrays import stations
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import Hits, cast
from ..hull.spaces import Space
from ..model import Floats

# Plating runs along the ship if its unit normal has less x than this. A corrugation's web has more.
_LENGTHWISE = 0.7
# Shares of the hold's height. Below the first are tunnels and casings, above the second girders under the deck.
_SIDE_HEIGHTS = (0.1, 0.85)
# Plating inboard of this share of the knuckle's distance is not the hold's side.
_INBOARD_OF_KNUCKLE = 0.85
# The face plates of side frames stop some of the rays. A wall stops this share of them.
_WALL_SHARE = 0.7
# A hatch is looked for this far to each side of the centreline, as a share of the knuckle's distance.
_HATCH_BREADTH = 0.6
# A hatch takes at least this share of the rays there. An access hatch or a tank's dome takes fewer.
_HATCH_SHARE = 0.1
# The deck is at least this share of the depth high.
_DECK_FROM = 0.9
# A hatch cover stands this far above the deck before and behind it. A coaming is higher than the second figure.
_COVER_M, _COAMING_M = 0.2, 0.5
# The deck beside the hatch is the level that this percentage of a row of rays finds, or a lower one.
_CROSS_DECK_PERCENT = 5
# Plating bears the cargo if it is this far above the inner bottom, and under this share of the depth,
# and hides this share of the inner bottom. Stools, shedders and pipe casings hide less.
_CLEAR_OF_BOTTOM_M, _HIGHEST_FALSE_BOTTOM, _HIDDEN_SHARE = 0.08, 0.5, 0.5


def hold_form(plating: Plating, space: Space, knuckles: Floats, depth: float) -> HoldForm:
    """`knuckles` (n, 3) are x, port y and starboard y."""
    level, half = space.level_m or 0.0, float(np.abs(knuckles[:, 1:]).min())
    xs = stations(*space.limits, count=23)
    heights = level + (depth - level) * stations(*_SIDE_HEIGHTS, count=9)
    across = cast(plating, Y, xs, heights)
    across = across.take(np.abs(across.normal[:, X]) < _LENGTHWISE)
    inboard = np.abs(across.depth) < _INBOARD_OF_KNUCKLE * half
    ys = _INBOARD_OF_KNUCKLE * half * stations(-1, 1, count=15)
    down = cast(plating, Z, xs, ys)
    return HoldForm(
        breadth_m=2 * float(np.abs(across.depth).max(initial=half)),
        side_width_m=_side_width(across.take(~inboard), len(xs)),
        has_hatch=_has_hatch(plating, down, xs, np.abs(ys) < _HATCH_BREADTH * half, depth, half),
        has_longitudinal_bulkhead=across.share(inboard) > _WALL_SHARE,
        false_bottom_m=_false_bottom(down, space.inner_bottom.z_at(xs[:, None], ys).ravel(), depth),
    )


def _side_width(hits: Hits, rows: int) -> float | None:
    """The least width over both sides and all heights. At each, it is what most rays find along the hold."""
    widths = []
    for outward in (hits, hits.reversed()):
        side = outward.take(outward.depth > 0)
        inner, outer = side.first(), side.reversed().first()
        inner, outer = (
            inner.per_ray(inner.depth).reshape(rows, -1),
            outer.per_ray(-outer.depth).reshape(rows, -1),
        )
        # The rule measures from the shell at the load line, where the ship is broadest.
        width = np.fmax.reduce(outer, axis=1)[:, None] - inner
        met = np.mean(~np.isnan(width), axis=0) > _WALL_SHARE
        widths += [np.nanquantile(at_height, 1 - _WALL_SHARE) for at_height in width.T[met]]
    return float(min(widths)) if widths else None


def _has_hatch(
    plating: Plating, down: Hits, xs: Floats, middle: np.ndarray, depth: float, half: float
) -> bool:
    """The deck is open, or a cover stands above it, or a coaming does."""
    top = down.take(down.depth > _DECK_FROM * depth).reversed().first()
    roof = top.per_ray(-top.depth).reshape(len(xs), -1)[:, middle]
    if np.isnan(roof).mean() > _HATCH_SHARE:
        return True
    roof = roof[:, ~np.isnan(roof).all(axis=0)]
    deck = np.nanpercentile(roof, _CROSS_DECK_PERCENT, axis=0)
    if np.mean(roof > deck + _COVER_M) > 2 * _HATCH_SHARE:
        return True
    walls = cast(plating, Y, xs, np.array([deck.max() + _COAMING_M]))
    return walls.share(np.abs(walls.depth) < half) > 2 * _HATCH_SHARE


def _false_bottom(down: Hits, floors: Floats, depth: float) -> float | None:
    above = (down.depth > floors[down.ray] + _CLEAR_OF_BOTTOM_M) & (
        down.depth < _HIGHEST_FALSE_BOTTOM * depth
    )
    return float(np.median(down.depth[above])) if down.share(above) > _HIDDEN_SHARE else None
