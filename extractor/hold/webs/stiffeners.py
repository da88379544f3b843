"""Which lines on a web bound its panels."""

import numpy as np
import shapely

from ...geometry.plating import Y, Z, bar_areas_mm2
from ...geometry.segments import lengths, lines_of
from ...geometry.tolerances import IN_PLANE, NOISE, SNIPE
from ...hull.placing import Hull
from ...model import Floats, Mask
from .openings import is_rounded
from .planes import plane_axes
from .web import Web

# A ring stands on the edge of its opening, or up to this far back from it.
RING_SETBACK_M = 0.06
# The lightest real web stiffener is a flat bar of about 75 by 6 mm. A lighter bar, such as a probe of
# 20 by 20 mm, does not hold a plate straight.
LIGHTEST_STIFFENER_MM2 = 420
_DEEPEST_LONGITUDINAL_M = 0.55
# The longitudinals leave more than this share of the depth to the stiffener between them.
_FLANGE_TO_FLANGE = 0.5
# A bar runs through a web if this share of its length lies across the web.
_ACROSS = 0.9


def too_light(hull: Hull) -> Mask:
    """Which of the hull's bars are too light to bound a panel. Half a model has half of those on the centreline."""
    areas = bar_areas_mm2(hull.model, hull.placement.length_m)[hull.stiffener_rows]
    halved = (np.abs(hull.stiffeners[:, :, Y]) < IN_PLANE).all(axis=1) & (hull.placement.extent != "full")
    return np.where(halved, 2 * areas, areas) < LIGHTEST_STIFFENER_MM2


def without_rings(lines: Floats, web: Web) -> Floats:
    """A panel has its openings filled in, so the ring round a manhole bounds none, however near a stiffener."""
    rounded = [opening.shape for opening in web.openings if is_rounded(opening.shape)] if len(lines) else []
    if not rounded:
        return lines
    rims = shapely.buffer(rounded, RING_SETBACK_M, quad_segs=2)
    return np.delete(lines, shapely.STRtree(lines_of(lines)).query(rims, "contains")[1], axis=0)


def to_longitudinals(lines: Floats, web: Web, bars: Floats) -> Floats:
    """A stiffener may end at the flange of a longitudinal, whose web carries it on to the plating."""
    along, across = plane_axes(web.member)
    near = bars[:, :, across].min(axis=1) <= web.path[:, 1].max() + NOISE
    bars = bars[near & (bars[:, :, across].max(axis=1) >= web.path[:, 1].min() - NOISE)]
    bars = bars[np.ptp(bars[:, :, across], axis=1) > _ACROSS * lengths(bars)]
    start, run = bars[:, 0], bars[:, 1] - bars[:, 0]
    share = (np.interp(start[:, along], *web.path.T) - start[:, across]) / run[:, across]
    feet = (start + share.clip(0, 1)[:, None] * run)[:, [along, Z]]
    feet = feet[shapely.dwithin(web.field.boundary, shapely.points(feet), SNIPE)]
    upright = lines[np.ptp(lines[:, :, 0], axis=1) < IN_PLANE]
    if web.member == "floor" and not len(feet):
        feet = _smeared_feet(upright, web)
    ends = upright.reshape(-1, 2)
    aside, short = np.abs(ends[:, None] - feet[None]).transpose(2, 0, 1)
    end, foot = np.nonzero((aside < SNIPE) & (short > IN_PLANE) & (short < _DEEPEST_LONGITUDINAL_M))
    carried = np.stack([ends[end], np.column_stack([ends[end, 0], feet[foot, 1]])], axis=1)
    return np.concatenate([lines, np.unique(carried, axis=0)])


def _smeared_feet(upright: Floats, web: Web) -> Floats:
    """(k, 2) feet of the longitudinals that are smeared into the skins: over and under each floor stiffener.

    There are none if any stiffener reaches a skin, as the strip of a longitudinal does.
    """
    if shapely.dwithin(web.field.boundary, shapely.points(upright.reshape(-1, 2)), SNIPE).any():
        return np.zeros((0, 2))
    feet = []
    for (u, _), length in zip(upright[:, 0].tolist(), lengths(upright), strict=True):
        bottom, top = web.depth_at(u)
        if length > _FLANGE_TO_FLANGE * (top - bottom):
            feet += [(u, bottom), (u, top)]
    return np.array(feet).reshape(-1, 2)
