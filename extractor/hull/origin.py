"""The centreline and the baseline of a model that lies on ship axes, and whether it has one side or both."""

import numpy as np

from ...calc.messages import HoldcheckError
from ..geometry.arrays import stations
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import cast
from ..geometry.tolerances import IN_PLANE, NOISE
from .axes import NEARLY_SQUARE

# A centreline or baseline this close to zero is zero: rounding noise must not shift the model.
_ZERO_M = 0.001
# z of the unit normal: of bottom plating with any deadrise (under 45°), and of the flat of bottom (under 1°).
_LYING, _FLAT = 0.7, 0.9999
# A faired CAD plate may dip this far below the flat of bottom.
_DIP_M = 0.03
# With less flat plating than this, the bottom has deadrise.
_LEAST_FLAT_M2 = 5.0
# A model that ends this little above its inner bottom is a bare double bottom.
_LOWEST_SIDE_M = 1.0
# Shares of the height above the inner bottom at which sides are looked for: below any topside tank.
_SIDE_HEIGHTS = (0.1, 0.7)
# On the open side of a half model only bulkheads stop rays: less than this share of those that the ship's side stops.
_OPEN_SIDE = 0.4
# Flanges on the centreline reach no further than this into the half that is not modelled.
_OVERHANG_M = 0.5
# In a model of both sides, the narrower side has at least this share of the other's breadth.
_LOPSIDED = 0.5
# A ray whose first and last hits are closer than this has met one side only.
_LEAST_BREADTH_M = 1.0


def find_baseline(plating: Plating) -> float:
    """The flat of bottom, or the keel of a bottom with deadrise."""
    tilt, lows = np.abs(plating.normal[Z]), plating.low[Z]
    lowest = float(lows[tilt > _LYING].min())
    flat = np.flatnonzero(
        (tilt > _FLAT) & (plating.high[Z] < lowest + _DIP_M) & (plating.high[Z] - lows < NOISE)
    )
    if plating.area[flat].sum() < _LEAST_FLAT_M2:
        return _tidy(lowest)
    return _tidy(float(np.average(plating.centre(Z)[flat], weights=plating.area[flat])))


def find_centreline(
    plating: Plating, keel: float, level: float, extent: str | None, centreline: float | None, name: str
) -> tuple[str, float]:
    """The extent, and y of the centreline. A half model has side plating on one side of its bottom only."""
    # With camber or a raised tunnel, the inner bottom's level does not reach the centreline. The keel does.
    skins = plating.reaches(Z, level - IN_PLANE, level + IN_PLANE) | (plating.low[Z] < keel + IN_PLANE)
    skins &= np.abs(plating.normal[Z]) > NEARLY_SQUARE
    edges = float(plating.low[Y][skins].min()), float(plating.high[Y][skins].max())
    (low, high), top, middle = plating.extent(Y), plating.extent(Z)[1], sum(edges) / 2
    if top - level > _LOWEST_SIDE_M:
        heights = level + (top - level) * stations(*_SIDE_HEIGHTS, count=5)
        hits = cast(plating, Y, stations(*plating.extent(X), count=31), heights)
        walls = hits.share(hits.depth < middle), hits.share(hits.depth > middle)
        open_side = int(np.argmin(walls))
        half = walls[open_side] < _OPEN_SIDE * walls[1 - open_side]
        # A centreline bulkhead stops the rays as a side does, but has no bilge.
        bilges = edges[0] - low, high - edges[1]
        square = int(np.argmin(bilges))
        on_centreline = abs(edges[square] - (centreline or 0)) < IN_PLANE
        if not half and on_centreline and bilges[square] < _OVERHANG_M < bilges[1 - square]:
            open_side, half = square, True
    else:
        open_side = int(abs(edges[1] - (centreline or 0)) < abs(edges[0] - (centreline or 0)))
        half = abs(edges[open_side] - (centreline or 0)) < IN_PLANE
    if extent == "full" or (extent is None and not half):
        found, origin = "full", _tidy(_middle(plating)) if centreline is None else centreline
    else:
        origin = _tidy(edges[open_side]) if centreline is None else centreline
        found = "port" if middle > origin else "starboard"
    reach = sorted((origin - low, high - origin))
    if found != "full" and reach[0] > _OVERHANG_M:
        raise HoldcheckError(
            f"{name}: taken as a half model, but it reaches {reach[0]:.2f} m past the centreline. "
            'Set extent = "full", or the right centreline_m, under [model].'
        )
    if found == "full" and reach[0] < _LOPSIDED * reach[1]:
        raise HoldcheckError(
            f"{name}: the centreline given is far from the model's middle. Check centreline_m."
        )
    return found, origin


def _middle(plating: Plating) -> float:
    """Half way between the sides, as most rays across the ship find them."""
    hits = cast(plating, Y, stations(*plating.extent(X), count=15), stations(*plating.extent(Z), count=9))
    first, last = hits.first(), hits.reversed().first()
    apart = -last.depth - first.depth > _LEAST_BREADTH_M
    return float(np.median((first.depth - last.depth)[apart]) if apart.any() else sum(plating.extent(Y))) / 2


def _tidy(coordinate: float) -> float:
    return 0.0 if abs(coordinate) < _ZERO_M else coordinate
