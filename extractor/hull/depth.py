"""The ship's depth D: from the baseline to the deck at side."""

import numpy as np

from ...calc.messages import HoldcheckError, Notice
from ..geometry.arrays import stations
from ..geometry.plating import X, Z
from ..geometry.rays import cast
from ..geometry.scan import heights_at
from ..geometry.sections import outline
from ..model import Floats
from .placing import Hull

# Inboard of a bulwark's rail and of a rounded gunwale, but outboard of any hatch.
_DECK_PROBES_M = (0.03, 0.2, 0.4, 0.6, 0.9)
_BROADEST = 2.8  # B/D
_STEEPEST_CAMBER = 0.2


def ship_depth(hull: Hull, given: float | None) -> tuple[float, str, list[Notice]]:
    """D and where it comes from: the ship file, else the structure, else a CAD file's header."""
    measured, lower = _decks(hull)
    stated = hull.model.depth_m
    sources = {"ship file": given, "measured at side": measured, "stated in the model file": stated}
    known = {origin: depth for origin, depth in sources.items() if depth}
    if not known:
        raise HoldcheckError(
            f"{hull.model.name}: no deck found at the ship's side, so the depth cannot be measured. "
            "Set depth_m under [ship]."
        )
    (origin, depth), *others = known.items()
    notices = [
        Notice("depth-differs", f"D is {depth:.3f} m ({origin}), but {other:.3f} m {source}. Check depth_m.")
        for source, other in others
        if abs(other - depth) > 0.02 * depth
    ]
    if lower and not given:
        text = (
            f"D = {depth:.2f} m is the uppermost deck, but another reaches the side at {lower:.2f} m. If the upper "
            "one is a forecastle, D is wrong. Set depth_m under [ship]."
        )
        notices.append(Notice("two-decks", text))
    if origin == "stated in the model file":
        text = f"D = {depth:g} m is from the model file's header, which may be an exporter's default."
        notices.append(Notice("depth-from-header", f"{text} Confirm it with depth_m under [ship]."))
    return depth, origin, notices


def measure_depth(hull: Hull) -> float | None:
    """The lowest deck at side among the widest sections, which leaves out sheer and forecastle."""
    return _decks(hull)[0]


def _decks(hull: Hull) -> tuple[float | None, float | None]:
    """That deck's height, and the height of a broad one close under it, if there is one."""
    sections = [outline(hull.plating, X, x) for x in stations(*hull.plating.extent(X), 9)]
    sides = [float(lines[:, :, 0].max(initial=0)) for lines in sections]
    widest = [(lines, side) for lines, side in zip(sections, sides, strict=True) if side >= 0.98 * max(sides)]
    decks = [
        (z, lines, side)
        for lines, side in widest
        if (z := _deck_at_side(lines, side) or 0) > 2.5 * hull.inner_bottom_m
    ]
    if not decks:
        return None, None
    depth, lines, side = min(decks, key=lambda deck: deck[0])
    # In a model that is cut below the deck, a double side's stringer roofs nothing.
    inboard = cast(hull.plating, Z, stations(*hull.plating.extent(X), 99), np.array([0.7 * side]))
    if 2 * side > _BROADEST * depth or not (np.abs(inboard.depth - depth - 0.5) < 1).any():
        return None, None
    under = lines[lines[:, :, 1].min(axis=1) < depth - 1.8]
    under = under[(np.ptp(under[:, :, 0], axis=1) > 0.1) & (under[:, :, 1].max(axis=1) < depth - 1.2)]
    outer, inner = _deck_at_side(under, side), _deck_at_side(under, side - 2.5)
    return depth, outer if outer and inner and abs(outer - inner) < 0.5 and outer > depth - 4 else None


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
    if points[points[:, 0] > side - 0.1, 1].max(initial=0) > tops[-1][0] + 1.6:
        return None
    return next(at_side for _, at_side in tops if abs(at_side - tops[-1][1]) < 0.025)
