"""Plane sections of the plating."""

import numpy as np

from ..model import Floats, Ints
from .plating import Plating
from .segments import GRID, straighten

# A plane through a row of nodes is a special case; one a hair's breadth away is not.
_OFF_THE_NODES_M = 1.37e-7
# A shell that fills this share of its box is a rectangle.
_FILLING = 0.99999
_TRIANGLES = [[0, 1, 2], [0, 2, 3]]


def section(plating: Plating, axis: int, value: float) -> Floats:
    """(k, 2, 2) lines in which a plane square to an axis cuts the shells, on the other two axes in order."""
    value += _OFF_THE_NODES_M
    near = np.flatnonzero((plating.low[axis] < value) & (plating.high[axis] >= value))
    length = plating.high[axis][near] - plating.low[axis][near]

    # Most shells of a fine mesh are rectangles square to the axes, whose cut is the diagonal of their box.
    others = [other for other in range(3) if other != axis]
    start, end = (
        np.column_stack([bound[other][near] for other in others]) for bound in (plating.low, plating.high)
    )
    du, dv = (end - start).T
    plain = (np.minimum(du, dv) < GRID) & (plating.area[near] > _FILLING * length * np.maximum(du, dv))
    return np.concatenate(
        [np.stack([start[plain], end[plain]], axis=1), _cut(plating, near[~plain], axis, value)[:, :, others]]
    )


def _cut(plating: Plating, shells: Ints, axis: int, value: float) -> Floats:
    """(k, 2, 3) lines. A triangle that the plane cuts has two edges whose ends lie on opposite sides."""
    quad = plating.shells[2][shells] != plating.shells[3][shells]
    corners = plating.corners(shells)
    start = np.concatenate([corners[:, _TRIANGLES[0]], corners[quad][:, _TRIANGLES[1]]])
    end = np.roll(start, -1, axis=1)
    crossing = (start[:, :, axis] < value) != (end[:, :, axis] < value)
    start, end = start[crossing], end[crossing]
    share = (value - start[:, axis]) / (end[:, axis] - start[:, axis])
    return (start + share[:, None] * (end - start)).reshape(-1, 2, 3)


def outline(plating: Plating, axis: int, value: float) -> Floats:
    """The same section, with each straight plate as one line."""
    return straighten(section(plating, axis, value))[0]
