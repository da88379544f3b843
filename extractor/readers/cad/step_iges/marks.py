"""How a face keeps its identity on the way through OpenCASCADE.

gmsh passes on no layers and few names, and its time for those grows with the cube of the number of faces.
But it keeps the faces in order. So the kernel's copy of the file has a marker before and after each face:
a parallelogram with an angle that no plate has, whose proportions spell a number in any unit and placing.
"""

import math

import numpy as np

from ....model import Floats

END = 0  # the marker after a face; the one before it spells the face's place in the file, from 1
_COSINE = 0.271828182846  # of a marker's corner: one that no real face has
_SAME_COSINE = 1e-8  # what the kernel's rounding leaves
_MOST_TRIANGLES = 32  # that the kernel makes of a marker
_SIZE = 100.0  # well above any file's tolerance
_STEP = 1e-6  # in the ratio of the sides, from one number to the next


def marker(number: int) -> list[tuple[float, float, float]]:
    """The four corners, in turn, in the file's unit of length."""
    long, x, y = 2 + number * _STEP, _COSINE, math.sqrt(1 - _COSINE**2)
    return [(_SIZE * u, _SIZE * v, 0.0) for u, v in ((0, 0), (long, 0), (long + x, y), (x, y))]


def marked_faces(shapes: list[Floats]) -> list[tuple[int, int]]:
    """For the kernel's faces, given as triangles: the row of each real one, and its number or END."""
    found, current = [], END
    for row, triangles in enumerate(shapes):
        number = _spelt(triangles)
        if number is None:
            found.append((row, current))
        else:
            current = number
    return found


def _spelt(triangles: Floats) -> int | None:
    if not 2 <= len(triangles) <= _MOST_TRIANGLES:
        return None
    points = np.unique(triangles.reshape(-1, 3), axis=0)
    reach = np.linalg.norm(points - points[:, None], axis=2)
    first, last = np.unravel_index(reach.argmax(), reach.shape)  # the long diagonal
    corner = np.linalg.norm(np.cross(points - points[first], points[last] - points[first]), axis=1).argmax()
    short, long = sorted([reach[corner, first], reach[corner, last]])
    if (
        not short
        or abs((reach.max() ** 2 - short**2 - long**2) / (2 * short * long) - _COSINE) > _SAME_COSINE
    ):
        return None
    return round((long / short - 2) / _STEP)
