"""The webs of the wing tanks that lie in a plane of flanges, and must not be taken for them."""

import math

import numpy as np

from ..geometry.arrays import pitched
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import cast
from ..model import Floats, Mask
from .plates import across
from .profile import Profile

# A wing tank's plating is steeper across the ship than this; a deck's camber is not.
_STEEPEST_CAMBER_DEG = 12
# The slopes are sighted at this pitch, and this far inside the plane, where a trough lies over them.
_RAY_PITCH_M, _INSIDE_M = 0.02, 0.013


def is_wing_slope(normal: Floats) -> Mask:
    """Whether unit normals (..., 3) are those of a hopper's or a topside tank's slope."""
    return np.abs(normal[..., Y]) > math.sin(math.radians(_STEEPEST_CAMBER_DEG))


def without_wing_webs(plating: Plating, profile: Profile, z: float) -> Plating:
    """Leave out what lies in those planes under a hopper, over a topside slope or in a double side.

    `z` is a height between the hopper and the topside tank.
    """
    ys, outside = pitched(*profile.sides, _RAY_PITCH_M), np.zeros(len(plating), dtype=bool)
    slopes = plating.take(is_wing_slope(plating.normal.T))
    for x, inward in zip(profile.planes, (1, -1), strict=True):
        hits = cast(slopes, Z, np.array([x + inward * _INSIDE_M]), ys)
        floor, roof, below = np.full(len(ys), -np.inf), np.full(len(ys), np.inf), hits.depth < z
        np.maximum.at(floor, hits.ray[below], hits.depth[below])
        np.minimum.at(roof, hits.ray[~below], hits.depth[~below])
        near = np.flatnonzero(plating.reaches(X, x - _RAY_PITCH_M, x + _RAY_PITCH_M))
        own = near[across(x).holds(plating.take(near))]
        _, y, height = plating.corners(own).mean(axis=1).T
        ray = np.clip(np.searchsorted(ys, y - _RAY_PITCH_M / 2), 0, len(ys) - 1)
        beyond_sides = (y < profile.sides[0]) | (y > profile.sides[1])
        outside[own] = (height < floor[ray]) | (height > roof[ray]) | beyond_sides
    return plating.take(~outside)
