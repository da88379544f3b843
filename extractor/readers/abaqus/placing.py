"""What moves nodes: *SYSTEM, cylindrical and spherical input, and an instance's position."""

from dataclasses import dataclass, field

import numpy as np

from ...model import Floats
from ..assembly import MAX_COORDINATE
from .keywords import Keyword

_NO_LENGTH = 1e-12  # two points this near are one, in any unit


@dataclass(frozen=True)
class Placing:
    """A rigid motion. The rows of `axes` are where the local axes point."""

    origin: Floats = field(default_factory=lambda: np.zeros(3))
    axes: Floats = field(default_factory=lambda: np.eye(3))

    def apply(self, points: Floats) -> Floats:
        """Local points in the outer system."""
        return (points if (self.axes == np.eye(3)).all() else points @ self.axes) + self.origin


def nodal_system(keyword: Keyword) -> Placing:
    """*SYSTEM gives an origin, then perhaps a point on x, then perhaps one in the xy plane."""
    given = _numbers(keyword, 0, 9)
    origin, x = given[:3], given[3:6] - given[:3]
    if len(keyword.reals(0, 9)) <= 3 and not keyword.reals(1, 3):
        return Placing(origin)
    if keyword.reals(1, 3) or len(keyword.reals(0, 9)) > 6:
        z = np.cross(x, (_numbers(keyword, 1, 3) if keyword.reals(1, 3) else given[6:]) - origin)
    else:
        x, z = x * [1, 1, 0], np.array([0.0, 0.0, 1.0])
    x, z = _unit(x, keyword), _unit(z, keyword)
    return Placing(origin, np.array([x, np.cross(z, x), z]))


def instance_position(keyword: Keyword) -> Placing:
    """A translation, and after it a rotation about the line from one point to another."""
    only_turned = len(keyword.reals(0, 7)) == 7
    shift = np.zeros(3) if only_turned else _numbers(keyword, 0, 3)
    turn = _numbers(keyword, 0 if only_turned else 1, 7)
    if not turn[6]:
        return Placing(shift)
    from scipy.spatial.transform import Rotation

    axes = Rotation.from_rotvec(_unit(turn[3:6] - turn[:3], keyword) * turn[6], degrees=True).as_matrix().T
    return Placing((shift - turn[:3]) @ axes + turn[:3], axes)


def rectangular(points: Floats, keyword: Keyword) -> Floats:
    """The points of a *NODE block. Abaqus measures the spherical angle up from the xy plane."""
    system = keyword.get("SYSTEM").upper() or "R"
    if system == "R":
        return points
    if system not in ("C", "S"):
        raise keyword.error(f"has SYSTEM={system}. Use R, C or S.")
    radius, around, third = points[:, 0], np.radians(points[:, 1]), points[:, 2]
    if system == "S":
        radius, third = radius * np.cos(np.radians(third)), radius * np.sin(np.radians(third))
    return np.stack([radius * np.cos(around), radius * np.sin(around), third], axis=1)


def _numbers(keyword: Keyword, line: int, count: int) -> Floats:
    values = np.array((keyword.reals(line, count) + [0.0] * count)[:count])
    if np.abs(values).max() > MAX_COORDINATE:
        raise keyword.error("has a number that is too large. Correct it.")
    return values


def _unit(vector: Floats, keyword: Keyword) -> Floats:
    if np.linalg.norm(vector) < _NO_LENGTH:
        raise keyword.error("has points that give no direction. Correct them.")
    return vector / np.linalg.norm(vector)
