"""The small rotation that puts a trimmed, heeled or yawed model square to its axes."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from ..geometry.plating import Plating
from ..model import Floats

# Floating positions stay well within this. A model that is turned further was not meant to be square.
GREATEST_TILT_DEG = 10
# Normals whose slopes agree to this are parallel: noise of 0.5 mm on a shell of 250 mm.
_PARALLEL = 0.002
# Two families of plates this close to a right angle, in radians, are square to each other.
_SQUARE = 0.0005
# Rounding noise can feign a rotation that moves one end of the model this far against the other.
_LEAST_SHIFT_M = 0.003
_MOST_SHELLS = 40_000  # a sample of this size fixes the angles to a thousandth of a degree
# Near one axis lie the girders and two tapering sides, or the inner bottom, a ramp and a rising bottom.
_MOST_FAMILIES = 4
_LEAST_SHARE = 0.05  # a smaller family is a facet of a curved plate, or the scatter of a larger one


@dataclass(frozen=True)
class _Family:
    """Parallel plates near an axis: their unit normal, and their share of all plating near that axis."""

    axis: int
    normal: Floats
    share: float


def find_turn(plating: Plating) -> Floats | None:
    """The (3, 3) rotation that turns the model back, or None if it lies square.

    Floors, girders and the bottom are three families of parallel plates, of which two fix the rotation. A tapering
    side and a rising bottom can be square to each other too, so the rotation that sets most plating square wins.
    """
    sample = slice(None, None, len(plating) // _MOST_SHELLS + 1)
    normal, area = plating.normal[:, sample].astype(float), plating.area[sample].astype(float)
    families = [family for axis in range(3) for family in _families(normal, area, axis)]
    pairs = [(a, b) for a, b in combinations(families, 2) if abs(a.normal @ b.normal) < _SQUARE]
    if not pairs:
        return None

    def merit(pair: tuple[_Family, _Family]) -> tuple[float, float]:
        turn = _turn(*pair)
        square = [f.share for f in families if np.abs(turn[f.axis] - f.normal).max() < _PARALLEL]
        return sum(square), pair[0].share + pair[1].share

    turn = _turn(*max(pairs, key=merit))
    size = np.array([np.ptp(plating.extent(axis)) for axis in range(3)])
    return turn if (np.abs(turn - np.eye(3)) * size).max() > _LEAST_SHIFT_M else None


def _turn(one: _Family, other: _Family) -> Floats:
    turn, third = np.zeros((3, 3)), 3 - one.axis - other.axis
    turn[one.axis], turn[other.axis] = one.normal, other.normal
    turn[third] = np.cross(turn[(third + 1) % 3], turn[(third + 2) % 3])
    left, _, right = np.linalg.svd(turn)
    return np.asarray(left @ right, dtype=float)


def _families(normal: Floats, area: Floats, axis: int) -> Iterator[_Family]:
    """The largest families near an axis."""
    near = np.abs(normal[axis]) > math.cos(math.radians(GREATEST_TILT_DEG))
    slopes, area = normal[:, near] / normal[axis, near], area[near]
    total = area.sum()
    for _ in range(_MOST_FAMILIES):
        if area.sum() <= _LEAST_SHARE * total:
            return
        cells = np.round(np.delete(slopes, axis, axis=0) / _PARALLEL)
        _, cell = np.unique(cells[0] + 1j * cells[1], return_inverse=True)
        parallel = cell == np.bincount(cell, area).argmax()
        mean = np.average(slopes[:, parallel], axis=1, weights=area[parallel])
        for _ in range(3):  # the fullest cell cuts the family's scatter off on one side
            parallel = np.abs(slopes - mean[:, None]).max(axis=0) <= _PARALLEL
            mean = np.average(slopes[:, parallel], axis=1, weights=area[parallel])
        if (share := float(area[parallel].sum() / total)) < _LEAST_SHARE:
            return
        yield _Family(axis, mean / np.linalg.norm(mean), share)
        slopes, area = slopes[:, ~parallel], area[~parallel]
