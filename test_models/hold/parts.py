"""Plates and stiffener traces in ship axes and metres: what a CAD model holds, and what is meshed."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any

import numpy as np
import shapely

from ...extractor.model import Floats
from .design import Opening, Plating

Point = tuple[float, float, float]
ARC_SEGMENTS = 6  # in each half-round end of an oval


@lru_cache(maxsize=4096)
def contour(opening: Opening) -> shapely.Polygon:
    """An opening in (u, z). An oval's polygon has its full height and width."""
    half = np.array([opening.width_mm, opening.height_mm]) / 2000
    centre = np.array([opening.u_m, opening.z_m])
    if opening.shape == "rectangle":
        return shapely.box(*(centre - half).round(7), *(centre + half).round(7))
    radius, turn = half.min(), np.linspace(0, 2 * np.pi, 2 * ARC_SEGMENTS, endpoint=False)
    circle = radius * np.column_stack([np.cos(turn), np.sin(turn)])
    points = centre + np.vstack([circle + (half - radius), circle - (half - radius)])
    return polygons(shapely.convex_hull(shapely.multipoints(points.round(7))))[0]


def polygons(geometry: Any) -> list[shapely.Polygon]:
    """The parts of a geometry that have area."""
    return [part for part in shapely.get_parts(geometry) if part.area > 1e-7]


@dataclass(frozen=True)
class Plate:
    """A plane plate. Its outline is drawn in two of the ship's axes: "xy", "xz" or "yz".

    `openings` are in those axes too, and may cross the outline at a seam. `panel_lines` are the
    stiffeners and crossing plates along each axis. A wing plate moves inboard with the side; a free
    one is meshed without a grid, and a single one, of three or four corners, is one element.
    """

    role: str
    outline: tuple[Point, ...]
    plating: Plating
    axes: str
    openings: tuple[Opening, ...] = ()
    panel_lines: tuple[tuple[float, ...], tuple[float, ...]] = ((), ())
    wing: bool = False
    free: bool = False
    single: bool = False

    @property
    def flat(self) -> Floats:
        """The outline (n, 2) in the plate's two axes."""
        return np.array(self.outline)[:, ["xyz".index(axis) for axis in self.axes]]

    def lift(self, points: Floats, flat: Floats | None = None) -> Floats:
        """Points (n, 2) put on the plate (n, 3). `flat` is the outline in their coordinates."""
        flat = self.flat if flat is None else flat
        corners = np.array(self.outline)
        slopes = np.linalg.lstsq(flat - flat[0], corners - corners[0], rcond=None)[0]
        return corners[0] + (points - flat[0]) @ slopes

    def faces(self) -> Iterator[tuple[Floats, list[Floats]]]:
        """The plate less its openings: the outer ring and the holes of each piece, (n, 3) and unclosed."""
        holes = shapely.union_all([contour(opening) for opening in self.openings])
        for piece in polygons(shapely.Polygon(self.flat).difference(holes)):
            rings = [self.lift(np.array(ring.coords)[:-1]) for ring in (piece.exterior, *piece.interiors)]
            yield rings[0], rings[1:]


@dataclass(frozen=True)
class Trace:
    """A straight stiffener: its line on the plating, and the vector from there to its free edge."""

    role: str
    start: Point
    end: Point
    web: Point
    plating: Plating = Plating(12.0)


Part = Plate | Trace


def transverse(role: str, x: float, shape: Any, plating: Plating, **more: Any) -> Iterator[Plate]:
    """Plates in a frame's plane, from a geometry in (y, z)."""
    for piece in polygons(shape):
        yield Plate(role, tuple((x, y, z) for y, z in ring(piece)), plating, "yz", **more)


def ring(polygon: shapely.Polygon) -> Sequence[tuple[float, ...]]:
    """A polygon's corners."""
    return list(polygon.exterior.coords)[:-1]
