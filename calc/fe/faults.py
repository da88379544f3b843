"""Why a mesh cannot be solved, with the place."""

import numpy as np

from ..arrays import Floats, Ints
from ..messages import HoldcheckError

# The six freedoms, where x runs along the ship and z is up.
MOTIONS = ("move lengthwise", "move athwartships", "move vertically", "roll", "pitch", "turn in plan")


class Unsolvable(HoldcheckError):
    """A fault of the mesh. `position_mm` and `element_ids` say where, as far as that is known."""

    def __init__(
        self, message: str, position_mm: Floats | None = None, element_ids: Ints | None = None
    ) -> None:
        super().__init__(message)
        self.position_mm = position_mm
        self.element_ids: tuple[int, ...] = () if element_ids is None else tuple(element_ids.tolist())


def place(point_mm: Floats) -> str:
    """A position for a message, in m."""
    x, y, z = np.round(point_mm / 1000, 2) + 0.0
    return f"x = {x:.2f}, y = {y:.2f}, z = {z:.2f} m"
