"""The volume of a designed hold, by integrating its length over breadth and height.

It takes corrugations of the default widths on a level stool top, with no gussets.
"""

import numpy as np

from holdcheck.test_models.hold.hull import HATCH_GIRDER_M
from holdcheck.test_models.hold.relief import Relief

STEPS = 400
STEPS_ALONG = 40  # where the inner bottom is not flat


def _half_breadth(design, z):
    """Of the hold amidships, below the deck."""
    half, deck = design.breadth_m / 2, design.depth_m + design.camber_m
    side = half - design.double_side_m
    wall = [
        (design.double_bottom_m, design.knuckle_y_m),
        (design.hopper_top_m or design.double_bottom_m, side),
    ]
    if design.topside_m:
        wall += [(design.topside_m, side), (deck - HATCH_GIRDER_M, design.hatch_y_m)]
    else:
        rise = design.camber_m * design.double_side_m / (half - design.hatch_y_m)
        wall += [(design.depth_m + rise, side), (deck + 1e-9, design.hatch_y_m)]
    return np.interp(z, *zip(*wall, strict=True))


def _set_back(design, bulkhead, face, y, z):
    """How far the aft (0) or forward (1) face of a bulkhead stands back from the end of its hold."""
    stool, depth = bulkhead.stool, bulkhead.corrugation_m
    height, lean = (stool.height_m, stool.lean_m[face]) if stool else (0, 0)
    up = z - design.double_bottom_m - height
    aft_face = depth * np.interp(y / design.longitudinal_m % 4, [0, 1, 2, 3, 4], [0, 0, 1, 1, 0])
    trough = depth - aft_face if face else aft_face
    if bulkhead.shedder_m:
        trough = np.minimum(trough, depth * up / bulkhead.shedder_m)
    back = np.where(up < 0, lean * (1 + up / (height or 1)), lean + trough)
    if bulkhead.upper_stool_m:
        into = z - (design.depth_m - bulkhead.upper_stool_m)
        back = np.where(into > 0, lean - bulkhead.upper_stool_flare * into, back)
    return back


def lowest_level(layout, index):
    """Of the hold's inner bottom. Camber and a bent knuckle leave it where it is."""
    rise = layout.design.inner_bottom.rise_m or ((0, 0),)
    return layout.design.double_bottom_m + float(
        np.interp(layout.holds[index], *zip(*rise, strict=True)).min()
    )


def _lost_to_relief(relief, levels, y, aft, fwd):
    """As a function of the level: what the hold loses against one with a flat inner bottom."""
    if not relief.seams:
        return lambda level: 0.0
    rows = np.count_nonzero(levels < relief.faded)
    y, aft, fwd = (values[:rows, :, None] for values in np.broadcast_arrays(y, aft, fwd))
    rise = relief.rise(aft + (fwd - aft) * (np.arange(STEPS_ALONG) + 0.5) / STEPS_ALONG, y)
    plan = 2 * (y[:, 1:2] - y[:, :1]) * (fwd - aft)
    flat = levels[:rows, None, None], levels[1 : rows + 1, None, None]
    raised = [z + rise * relief.share(z) for z in flat]

    def under(level, low, high):
        return np.sum(plan * (np.clip(level, low, high) - low).mean(axis=2, keepdims=True))

    return lambda level: under(level, *flat) - under(level, *raised)


def hold_volume(layout, index):
    """V as a function of the height above the lowest level of the inner bottom."""
    design, stations = layout.design, np.array(layout.holds[index])
    narrowing = np.array([layout.narrowing(x) for x in stations])
    levels = np.linspace(design.double_bottom_m, design.depth_m + design.camber_m, STEPS + 1)
    z = (levels[1:] + levels[:-1])[:, None] / 2
    half = _half_breadth(design, z)
    y = half * (np.arange(STEPS) + 0.5) / STEPS

    aft = stations[0] - _set_back(design, design.bulkhead(index), 1, y, z)
    fwd = stations[-1] + _set_back(design, design.bulkhead(index + 1), 0, y, z)
    if narrowing[-1]:
        fwd = np.minimum(fwd, np.interp(half - y, narrowing, stations, right=np.inf))
    areas = 2 * half[:, 0] * (fwd - aft).mean(axis=1)
    volumes = np.concatenate([[0], np.cumsum(areas * np.diff(levels))])

    breadths = 2 * (design.hatch_y_m - narrowing[1:-1])
    hatch = np.sum(np.diff(stations[1:-1]) * (breadths[1:] + breadths[:-1]) / 2)

    coaming = design.coaming_m if design.hatches else 0

    lost = _lost_to_relief(Relief(layout), levels, y, aft, fwd)
    middle = np.average(fwd - aft, axis=1, weights=y <= max(layout.duct_y_m, y[:, 0].max()))
    trunk = np.concatenate([[0], np.cumsum(2 * layout.duct_y_m * middle * np.diff(levels))])

    def volume(height):
        level = lowest_level(layout, index) + height
        flat = np.interp(level, levels, volumes) + hatch * np.clip(level - levels[-1], 0, coaming)
        tunnel = np.interp(min(level, levels[0] + design.inner_bottom.tunnel_m), levels, trunk)
        return float(flat - lost(level) - tunnel)

    return volume
