"""A plate's contours as CAD holds them. An edge is a line (2, 3), or an arc through three points (3, 3)."""

import numpy as np

from ...extractor.model import Floats
from .design import Opening
from .parts import Plate, contour, ring


def outline_edges(plate: Plate) -> list[Floats]:
    """The plate's outer contour."""
    return _sides(np.array(plate.outline, dtype=float))


def opening_edges(plate: Plate, opening: Opening) -> list[Floats]:
    """An opening's contour, with true arcs."""
    if opening.shape == "rectangle":
        return _sides(plate.lift(np.array(ring(contour(opening)))))
    half = np.array([opening.width_mm, opening.height_mm]) / 2000
    along, across = np.eye(2)[::-1] if half[1] > half[0] else np.eye(2)
    end = (half.max() - half.min()) * along + half.min() * np.array([-across, along, across])
    first, second = (plate.lift(np.array([opening.u_m, opening.z_m]) + arc) for arc in (end, -end))
    if half[0] == half[1]:
        return [first, second]
    return [first, np.array([first[2], second[0]]), second, np.array([second[2], first[0]])]


def _sides(corners: Floats) -> list[Floats]:
    corners = corners[np.linalg.norm(corners - np.roll(corners, 1, axis=0), axis=1) > 1e-6]
    return list(np.stack([corners, np.roll(corners, -1, axis=0)], axis=1))
