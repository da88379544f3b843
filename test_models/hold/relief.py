"""An inner bottom that is no plane: ramps, steps, camber and a bent knuckle.

The ship is meshed flat, and its nodes are raised afterwards. The top of each web rises with the inner
bottom, longitudinals and slots included, and one row of elements below it stretches. Manholes keep their
place and shape. Above the inner bottom the rise fades out towards the top of the hopper.
"""

from math import atan2, cos, tan
from typing import Any

import numpy as np

from ...extractor.model import Floats
from .layout import LONGITUDINAL_M, SAME_M, Layout

STRETCHED_ROW_M = 0.03  # low, to leave room for the manholes
FADE_M = 3.0  # in a ship without hoppers
BEND_FACETS = 4


class Relief:
    """How far each point of the flat ship is raised."""

    def __init__(self, layout: Layout) -> None:
        design = layout.design
        self.layout, self.shape, self.top = layout, design.inner_bottom, design.double_bottom_m
        self.faded = design.hopper_top_m or self.top + FADE_M
        slots = design.floors.slots
        self.carried = round(self.top - max(LONGITUDINAL_M, slots.depth_mm / 1000 if slots else 0), 6)
        self.facets, self._bend = self._bent_knuckle() if self.shape.knuckle_radius_m else ([], [])

    @property
    def seams(self) -> tuple[float, ...]:
        """The edges of the row that stretches. A plane inner bottom has none."""
        if self.shape.rise_m or self.shape.camber_m or self.shape.knuckle_radius_m:
            return round(self.carried - STRETCHED_ROW_M, 6), self.carried
        return ()

    def _bent_knuckle(self) -> tuple[list[float], list[float]]:
        """y of the corners of the bend's facets, and their heights over the sharp knuckle's two planes."""
        design, radius = self.layout.design, self.shape.knuckle_radius_m
        if design.taper or not design.hopper_top_m:
            raise ValueError("A bent knuckle needs hoppers and a ship without taper.")
        knuckle = design.knuckle_y_m
        slope = atan2(design.hopper_top_m - self.top, design.breadth_m / 2 - design.double_side_m - knuckle)
        tangent = radius * tan(slope / 2)
        ys = np.interp(np.linspace(-1, 1, BEND_FACETS + 1), [-1, 0, 1], [-tangent, 0, tangent * cos(slope)])
        arc = radius - np.sqrt(radius**2 - (ys + tangent) ** 2)
        return (knuckle + ys).round(6).tolist(), (arc - np.maximum(ys, 0) * tan(slope)).tolist()

    def rise(self, x: Any, y: Any) -> Any:
        """Of the inner bottom, at points or arrays of them."""
        rise = np.zeros(np.broadcast(x, y).shape)
        if self.shape.rise_m:
            stations, heights = np.transpose(self.shape.rise_m)
            rise += np.interp(x, stations, heights)
        if self.shape.camber_m:
            stations = self.layout.stations
            half = np.interp(x, stations, [self.layout.knuckle(station) for station in stations])
            rise += self.shape.camber_m * np.maximum(1 - np.abs(y) / half, 0)
        if self.facets:
            rise += np.interp(np.abs(y), self.facets, self._bend)
        return rise

    def share(self, z: Any) -> Any:
        """How much of that rise a point at this height takes."""
        levels = [self.carried - STRETCHED_ROW_M + SAME_M, self.carried - SAME_M, self.top, self.faded]
        return np.interp(z, levels, [0, 1, 1, 0])

    def raised(self, nodes: Floats) -> Floats:
        """Nodes (n, 3) of the flat ship, in their real places."""
        x, y, z = nodes.T
        return np.column_stack([x, y, z + self.rise(x, y) * self.share(z)])
