"""The shape of a plate, flat or curved, and the cutting of openings from it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import shapely

from ....model import Floats
from ..geometry import Plane, area_vectors, areas, carry, enclosed, even_odd, triangulate
from .spanning import faired, ruled, tube
from .surfaces import Surface
from .trimming import trim

_EDGE_ON = 0.1  # an opening cannot be cast on plating whose normal has a smaller cosine with its own
_ROUNDED_M = 0.01  # how far a flat plate's contour may be out of one plane, if its surface is a plane
_TOUCH_M2 = 1e-6  # an opening that takes less than this from a plate only touches it


@dataclass(frozen=True)
class Hole:
    """An opening's outline (n, 3). It cuts along its normal."""

    outline: Floats
    plane: Plane

    @classmethod
    def of(cls, outline: Floats) -> "Hole":
        return cls(outline, Plane.through(outline))


@dataclass
class Flat:
    """A plane plate: a shapely region in its plane, and the openings to take from it."""

    plane: Plane
    region: Any
    cuts: list[Any] = field(default_factory=list)

    def distance(self, hole: Hole) -> float:
        """How far along its normal the opening lies from this plate; infinite if it misses."""
        cast = self._cast(hole)
        if cast is None or not self.region.intersects(cast) or (self.region & cast).area < _TOUCH_M2:
            return np.inf
        return float(np.abs(self.plane.height(hole.outline)).min())

    def cut(self, hole: Hole, within: float) -> None:
        self.cuts.append(self._cast(hole))

    def triangles(self) -> Floats:
        return self.plane.lift(triangulate([self.region - shapely.union_all(self.cuts)])[0])

    def seen_in(self, plane: Plane) -> Any:
        """The region in the coordinates of another plane."""
        return shapely.make_valid(
            shapely.transform(self.region, lambda at: plane.flatten(self.plane.lift(at)))
        )

    def _cast(self, hole: Hole) -> Any:
        cosine = float(hole.plane.normal @ self.plane.normal)
        if abs(cosine) < _EDGE_ON:
            return None
        landed = hole.outline - self.plane.height(hole.outline)[:, None] / cosine * hole.plane.normal
        return enclosed(self.plane.flatten(landed))


@dataclass
class Curved:
    """A curved or knuckled plate as triangles (n, 3, 3). `guessed`: faired without its surface."""

    facets: Floats
    guessed: bool = False

    def distance(self, hole: Hole) -> float:
        return float(self._distances(hole).min(initial=np.inf))

    def cut(self, hole: Hole, within: float) -> None:
        """Cut the facets no farther than `within`: the far side of a tube stays whole."""
        hit = self._distances(hole) <= within
        flat = hole.plane.flatten(self.facets[hit])
        rest = shapely.difference(shapely.polygons(flat), enclosed(hole.plane.flatten(hole.outline)))
        pieces, rows = triangulate(rest)
        self.facets = np.concatenate([self.facets[~hit], carry(pieces, flat[rows], self.facets[hit][rows])])

    def triangles(self) -> Floats:
        return self.facets

    def _distances(self, hole: Hole) -> Floats:
        flat, outline = hole.plane.flatten(self.facets), hole.plane.flatten(hole.outline)
        near = np.abs(area_vectors(self.facets) @ hole.plane.normal) > _EDGE_ON * areas(self.facets) + 1e-12
        near &= ((flat.max(axis=1) > outline.min(axis=0)) & (flat.min(axis=1) < outline.max(axis=0))).all(
            axis=1
        )
        rows = np.flatnonzero(near)
        shared = shapely.intersection(shapely.polygons(flat[rows]), enclosed(outline))
        rows, shared = rows[shapely.area(shared) > 0], shared[shapely.area(shared) > 0]
        centres = shapely.get_coordinates(shapely.centroid(shared))[:, None]
        distances = np.full(len(flat), np.inf)
        distances[rows] = np.abs(hole.plane.height(carry(centres, flat[rows], self.facets[rows])[:, 0]))
        return distances


Sheet = Flat | Curved


def joined(pieces: list[list[Floats]], surface: Surface, ribs: Callable[[], list[Floats]]) -> Sheet:
    """The plate inside several contours, each of one or more closed curves."""
    contours = [contour for piece in pieces for contour in piece]
    if len(pieces) == 1 or tube(contours) is not None:
        return sheet_within(contours, surface, ribs)
    plane = Plane.through(np.concatenate(contours))
    if not plane.holds(np.concatenate(contours)):
        if (facets := trim(surface, contours)) is not None:
            return Curved(facets)
        sheets = [sheet_within(piece, surface, ribs) for piece in pieces]
        guessed = any(isinstance(sheet, Curved) and sheet.guessed for sheet in sheets)
        return Curved(np.concatenate([sheet.triangles() for sheet in sheets]), guessed)
    regions = [even_odd([plane.flatten(contour) for contour in piece]) for piece in pieces]
    whole = shapely.Polygon()
    for region in sorted(regions, key=lambda region: -region.area):
        whole = (
            whole - region if whole.contains_properly(region) else whole | region
        )  # an inner one is a hole
    return Flat(plane, whole)


def sheet_within(contours: list[Floats], surface: Surface, ribs: Callable[[], list[Floats]] = list) -> Sheet:
    """The plate inside closed contours on a surface. The contours decide where the two disagree.

    `ribs` gives curves known to lie on the plating. It is called only if the plate has to be faired.
    """
    points = np.concatenate(contours)
    plane = surface.plane if surface.plane and surface.plane.holds(points) else Plane.through(points)
    # A contour a little out of its stated plane is rounded or offset, not curved.
    if plane.holds(points) or (surface.plane and plane.holds(points, within=_ROUNDED_M)):
        flat = Flat(plane, even_odd([plane.flatten(contour) for contour in contours]))
        if surface.plane or not surface.patches or flat.region.is_empty:
            return flat
        if surface.passes(plane.lift(shapely.get_coordinates(flat.region.point_on_surface()))[0]):
            return flat
        dome = trim(surface, contours)
        return flat if dome is None else Curved(dome)
    facets = trim(surface, contours)
    if facets is None:
        facets = tube(contours)
    if facets is None:
        facets = ruled(contours)
    return Curved(faired(contours, ribs()), guessed=True) if facets is None else Curved(facets)
