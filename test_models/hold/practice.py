"""How a structural team turns a design into an FE model."""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Practice:
    """Modelling choices. The defaults are a coarse, full-breadth, gross model in N and mm."""

    extent: Literal["full", "port", "starboard"] = "full"
    halve_centreline: bool = True  # in a one-sided model
    deducted_mm: float = 0.0
    rigid_links: bool = True  # with a loose node at each end

    units: Literal["N-mm", "N-m", "kN-m"] = "N-mm"
    forward: str = "x"  # model axes, with a minus sign if need be
    up: str = "z"
    shift_m: tuple[float, float, float] = (0.0, 0.0, 0.0)  # added to positions, in ship axes

    size_m: float = 0.9
    rows: int = 3  # over the depth of the double bottom, at least
    fine_floors_m: tuple[float, ...] = ()  # x of the floors that have 50 mm zones in their outer panels
    triangles: bool = False
    stiffeners: Literal["bar", "beam", "rod", "shell"] = "bar"
    # "deleted" and "patch" take each opening's bounding rectangle. "ship file" leaves them out of the mesh.
    openings: Literal["true", "deleted", "patch", "ship file"] = "true"

    flip_normals: bool = False
    unmerged: bool = False  # each plate and stiffener keeps its own nodes
    noise_mm: float = 0.0
    renumber: bool = False
    seed: int = 0

    # These three show only in a deck.
    field: Literal["small", "large", "free"] = "small"
    second_order: bool = False
    membranes: bool = False  # floors and girders

    @property
    def sides(self) -> tuple[int, ...]:
        """1 for port and -1 for starboard."""
        return {"full": (1, -1), "port": (1,), "starboard": (-1,)}[self.extent]
