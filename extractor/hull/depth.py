"""The ship's depth D: from the baseline to the deck at side."""

from dataclasses import dataclass

import numpy as np

from ...calc.messages import HoldcheckError, Notice
from ..geometry.arrays import stations
from ..geometry.plating import X, Z
from ..geometry.rays import cast
from ..geometry.scan import heights_at
from ..geometry.sections import outline
from ..model import Floats
from .placing import Hull

# Two depths agree within this share, which allows for sheer and for rounding.
_AGREEING = 0.02
# A section is amidships if it has this share of the greatest breadth.
_FULL_BREADTH = 0.98
# A flat under this many heights of the double bottom is the top of a hopper. No ship has a B/D above the second.
_LOWEST_DECK, _BROADEST = 2.5, 2.8
# Inboard of a bulwark's rail and of a rounded gunwale, but outboard of any hatch.
_DECK_PROBES_M = (0.03, 0.2, 0.4, 0.6, 0.9)
_STEEPEST_CAMBER = 0.2
# The probes are on one deck if their plates, carried out to the side, agree to this.
_SAME_DECK_M = 0.025
# Plating this close to the side is the side. A bulwark stands no higher above the deck than the second figure.
_AT_SIDE_M, _HIGHEST_BULWARK_M = 0.1, 1.6
# A deck also roofs this share of the half breadth. Camber and sheer leave it there within this range of D.
_INBOARD, _CAMBER_RANGE_M = 0.7, (-0.5, 1.5)
# The deck under a forecastle lies this far below it at the side, and at least the second figure further inboard.
_TWEEN_DECK_M, _LEAST_HEADROOM_M = (1.8, 4.0), 1.2
# It is still there this far inboard, past any ordinary double side, and has risen by less than the second figure.
_BROAD_DECK_M, _CAMBER_M = 2.5, 0.5
_NARROWEST_PLATE_M = 0.1  # a line with less breadth is a wall
# A wall that goes on this far below a flat, and slopes by more than 45°, is an inner side. A hatch girder is not.
_INNER_SIDE_M = 2.0


@dataclass(frozen=True)
class Depth:
    """D and where it comes from. Each of `rivals` is another depth that the model shows, with its warning."""

    depth_m: float
    origin: str
    notices: tuple[Notice, ...]
    rivals: tuple[tuple[Notice, float], ...]


def find_depth(hull: Hull, given: float | None) -> Depth:
    """From the ship file, else from the structure, else from a CAD file's header."""
    (measured, lower), stated = _decks(hull), hull.model.depth_m
    sources = {"ship file": given, "measured at side": measured, "stated in the model file": stated}
    known = [(origin, depth) for origin, depth in sources.items() if depth]
    if not known:
        raise HoldcheckError(
            f"{hull.model.name}: no deck found at the ship's side, so the depth cannot be measured. "
            "Set depth_m under [ship]."
        )
    origin, depth = known[0]
    settle = f"[ship]\ndepth_m = {depth:.3f}  # put in the moulded depth amidships, to the freeboard deck"

    def agrees(other: float | None) -> bool:
        return other is not None and abs(other - depth) <= _AGREEING * depth

    def differs(other: float, source: str) -> Notice:
        text = f"D is {depth:.3f} m ({origin}), but {other:.3f} m {source}. Check depth_m."
        return Notice("depth-differs", text, settle=settle)

    notices, rivals = [], []
    if measured and not agrees(measured) and not agrees(lower):
        rivals.append((differs(measured, "measured at side"), measured))
    if stated and not agrees(stated):
        notices.append(differs(stated, "stated in the model file"))
    if lower and not given:
        text = (
            f"D = {depth:.2f} m is the uppermost deck, but another reaches the side at {lower:.2f} m. If the upper "
            "one is a forecastle, D is wrong. Set depth_m under [ship]."
        )
        rivals.append((Notice("two-decks", text, settle=settle), lower))
    if not (given or measured):
        text = f"D = {depth:g} m is from the model file's header, which may be an exporter's default."
        notices.append(
            Notice("depth-from-header", f"{text} Confirm it with depth_m under [ship].", settle=settle)
        )
    return Depth(depth, origin, tuple(notices), tuple(rivals))


def ship_depth(hull: Hull, given: float | None) -> tuple[float, str, list[Notice]]:
    """The depth of `find_depth`, its origin, and all its warnings."""
    found = find_depth(hull, given)
    return found.depth_m, found.origin, [*found.notices, *(notice for notice, _ in found.rivals)]


def measure_depth(hull: Hull) -> float | None:
    """The lowest deck at side among the widest sections, which leaves out sheer and forecastle."""
    return _decks(hull)[0]


def _decks(hull: Hull) -> tuple[float | None, float | None]:
    """That deck's height, and the height of a broad one close under it, if there is one."""
    length = hull.plating.extent(X)
    sections = [outline(hull.plating, X, x) for x in stations(*length, count=9)]
    sides = [float(lines[:, :, 0].max(initial=0)) for lines in sections]
    decks = [
        (z, lines, side)
        for lines, side in zip(sections, sides, strict=True)
        if side >= _FULL_BREADTH * max(sides)
        and (z := _deck_at_side(lines, side) or 0) > _LOWEST_DECK * hull.inner_bottom_m
    ]
    if not decks:
        return None, None
    depth, lines, side = min(decks, key=lambda deck: deck[0])
    # In a model that is cut below the deck, a double side's stringer roofs nothing.
    rise = cast(hull.plating, Z, stations(*length, count=99), np.array([_INBOARD * side])).depth - depth
    if 2 * side > _BROADEST * depth or not ((rise > _CAMBER_RANGE_M[0]) & (rise < _CAMBER_RANGE_M[1])).any():
        return None, None
    return depth, _deck_under(lines, side, depth)


def _deck_under(lines: Floats, side: float, depth: float) -> float | None:
    y, z = lines[:, :, 0], lines[:, :, 1]
    low_enough = (z.min(axis=1) < depth - _TWEEN_DECK_M[0]) & (z.max(axis=1) < depth - _LEAST_HEADROOM_M)
    under = lines[low_enough & (np.ptp(y, axis=1) > _NARROWEST_PLATE_M)]
    outer, inner = _deck_at_side(under, side), _deck_at_side(under, side - _BROAD_DECK_M)
    if not (outer and inner and abs(outer - inner) < _CAMBER_M and outer > depth - _TWEEN_DECK_M[1]):
        return None
    # A flat that ends at an inner side is a stringer in a wing tank.
    steep = (np.ptp(z, axis=1) > np.ptp(y, axis=1)) & (y.min(axis=1) > 0) & (y.max(axis=1) < side - _CAMBER_M)
    inner_side = steep & (z.min(axis=1) < outer - _INNER_SIDE_M) & (z.max(axis=1) > outer - _SAME_DECK_M)
    return None if inner_side.any() and not _runs_past(under, outer, y[inner_side].min()) else outer


def _runs_past(lines: Floats, level: float, wall: float) -> bool:
    """Whether a flat near a level goes on inboard of a wall, and so roofs the hold."""
    y, z = lines[:, :, 0], lines[:, :, 1]
    flat = (np.ptp(z, axis=1) < _STEEPEST_CAMBER * np.ptp(y, axis=1)) & (
        np.abs(z - level).min(axis=1) < _CAMBER_M
    )
    return bool((flat & (y.min(axis=1) < wall - _CAMBER_M) & (y.max(axis=1) > wall - _CAMBER_M)).any())


def _deck_at_side(lines: Floats, side: float) -> float | None:
    tops = []
    for y in side - np.array(_DECK_PROBES_M):
        over = lines[(lines[:, :, 0].min(axis=1) < y) & (lines[:, :, 0].max(axis=1) > y)]
        if len(over):
            z = heights_at(over, np.tile([y, side], (len(over), 1)))
            here, at_side = z[z[:, 0].argmax()]
            if abs(at_side - here) <= _STEEPEST_CAMBER * (side - y):
                tops.append((here, float(at_side)))
    if not tops:
        return None
    # A stringer under a side that goes on upwards is no deck.
    points = lines.reshape(-1, 2)
    if points[points[:, 0] > side - _AT_SIDE_M, 1].max(initial=0) > tops[-1][0] + _HIGHEST_BULWARK_M:
        return None
    return next(at_side for _, at_side in tops if abs(at_side - tops[-1][1]) < _SAME_DECK_M)
