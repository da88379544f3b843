"""The small rotation that puts a trimmed, heeled or yawed model square to its axes."""

import math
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


def find_turn(plating: Plating) -> Floats | None:
    """The (3, 3) rotation that turns the model back, or None if it lies square.

    Floors, girders and the bottom are three families of parallel plates. Two of them fix the rotation.
    """
    sample = slice(None, None, len(plating) // _MOST_SHELLS + 1)
    normal, area = plating.normal[:, sample].astype(float), plating.area[sample].astype(float)
    families = {axis: found for axis in range(3) if (found := _family(normal, area, axis))}
    square = [
        (families[one][1] + families[other][1], one, other)
        for one, other in combinations(families, 2)
        if abs(families[one][0] @ families[other][0]) < _SQUARE
    ]
    if not square:
        return None
    _, one, other = max(square)
    turn, third = np.zeros((3, 3)), 3 - one - other
    turn[one], turn[other] = families[one][0], families[other][0]
    turn[third] = np.cross(turn[(third + 1) % 3], turn[(third + 2) % 3])
    left, _, right = np.linalg.svd(turn)
    turn = left @ right
    size = np.array([np.ptp(plating.extent(axis)) for axis in range(3)])
    return turn if (np.abs(turn - np.eye(3)) * size).max() > _LEAST_SHIFT_M else None


def _family(normal: Floats, area: Floats, axis: int) -> tuple[Floats, float] | None:
    """The unit normal that most plating near an axis shares, and that plating's share of it."""
    near = np.abs(normal[axis]) > math.cos(math.radians(GREATEST_TILT_DEG))
    if not near.any():
        return None
    slopes, area = normal[:, near] / normal[axis, near], area[near]
    cells = np.round(np.delete(slopes, axis, axis=0) / _PARALLEL)
    _, cell = np.unique(cells[0] + 1j * cells[1], return_inverse=True)
    parallel = cell == np.bincount(cell, area).argmax()
    mean = np.average(slopes[:, parallel], axis=1, weights=area[parallel])
    for _ in range(3):  # the fullest cell cuts the family's scatter off on one side
        parallel = np.abs(slopes - mean[:, None]).max(axis=0) <= _PARALLEL
        mean = np.average(slopes[:, parallel], axis=1, weights=area[parallel])
    return mean / np.linalg.norm(mean), float(area[parallel].sum() / area.sum())
