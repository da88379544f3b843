"""A floor or girder as a drawing in its own plane: u along it (y for a floor, x for a girder) and z up."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Literal

import numpy as np
import shapely
from shapely import Polygon
from shapely.geometry.base import BaseGeometry

from ....calc.hold.measured import OpeningKind
from ...geometry.segments import faces, joined, nearest, polygons, slivers
from ...geometry.tolerances import IN_PLANE, NOISE, SNIPE
from ...model import Floats, Ints

# A length that is no length, in m: what the overlays of shapely leave over.
HAIR_M = 1e-5
# Higher and lower than any ship, in m.
FAR_M = 1e3
NO_LINES = np.zeros((0, 2, 2))


def band(start: float, end: float) -> Polygon:
    """All of a web's plane between two values of u."""
    return shapely.box(start, -FAR_M, end, FAR_M)


@dataclass(frozen=True)
class Plate:
    """Plating of one gross thickness and steel. The thickness is NaN where nothing gives it."""

    shape: Polygon
    thickness_mm: float
    yield_mpa: float


@dataclass(frozen=True)
class WebOpening:
    """An opening, and what it is known from."""

    shape: Polygon
    kind: OpeningKind


@dataclass(frozen=True)
class ThinPatch:
    """Plating that may stand for a manhole, with its mean thickness as modelled and that of the plating beside it.

    `beside_mm` is 0 where there is no thicker plating. `given_m` is the height of the ship file's manhole in it,
    or 0. `reduced` tells that the web has the real plate in its place.
    """

    shape: Polygon
    form: Literal["island", "panel", "bay"]
    thickness_mm: float
    beside_mm: float
    depth_m: float
    given_m: float = 0.0
    reduced: bool = False


@dataclass(frozen=True)
class Panel:
    """A field of web plating between stiffeners and crossing plates, with its openings filled in."""

    shape: Polygon
    spacing_mm: float
    name: str = ""


@dataclass(frozen=True)
class Elements:
    """The shells of a web: ids (k,), columns in the hull's plating (k,) and corners (k, 4, 2) in u and z."""

    ids: Ints
    index: Ints
    corners: Floats

    @cached_property
    def boxes(self) -> Floats:
        """(4, k) least u, least z, greatest u and greatest z."""
        corners = self.corners.transpose(1, 2, 0).copy()
        return np.concatenate([corners.min(axis=0), corners.max(axis=0)])

    def touching(self, shape: BaseGeometry, reach: float = 0.0) -> Ints:
        """The rows of the shells that overlap a shape, or come within `reach` of it."""
        u0, z0, u1, z1 = shape.bounds
        low_u, low_z, high_u, high_z = self.boxes
        slack = reach or -NOISE / 2
        near = np.flatnonzero(
            (low_u < u1 + slack) & (high_u > u0 - slack) & (low_z < z1 + slack) & (high_z > z0 - slack)
        )
        if not len(near):
            return near
        shapely.prepare(shape)
        return near[shapely.dwithin(shape, shapely.polygons(self.corners[near]), reach)]

    def ids_at(self, shape: BaseGeometry, reach: float = 0.0) -> tuple[int, ...]:
        """The ids of those shells."""
        return tuple(np.unique(self.ids[self.touching(shape, reach)]).tolist())

    def ids_on_cut(self, u: float, low: float, high: float) -> tuple[int, ...]:
        """The ids of the shells that a vertical cut crosses between two heights."""
        near = np.flatnonzero((self.boxes[0] <= u) & (self.boxes[2] > u))
        if not len(near):
            return ()
        start, end = self.corners[near], np.roll(self.corners[near], -1, axis=1)
        crosses = (start[:, :, 0] <= u) != (end[:, :, 0] <= u)
        run = np.where(crosses, end[:, :, 0] - start[:, :, 0], 1)
        z = start[:, :, 1] + (u - start[:, :, 0]) / run * (end[:, :, 1] - start[:, :, 1])
        met = (crosses & (z > low + NOISE)).any(axis=1) & (crosses & (z < high - NOISE)).any(axis=1)
        return tuple(np.unique(self.ids[near[met]]).tolist())


NO_ELEMENTS = Elements(np.zeros(0, int), np.zeros(0, int), np.zeros((0, 4, 2)))


@dataclass(frozen=True)
class Web:
    """`member` is "floor" or "girder". Lengths are in m.

    path (n, 2): u, and the web's x (floor) or y (girder) there.
    runs (r, 2): the stretches of u that are plated from bottom to inner bottom; `field` is their outline.
    stiffeners, crossings (k, 2, 2): bars and shell strips; and the other floors and girders.
    overlaps: where two or more shells cover each other. One of them is in `plates`.
    patches: thin plating that stands for a manhole, or may do so.
    light_bars: the ids of the bars on it that are too light to bound a panel.
    """

    member: str
    path: Floats
    runs: Floats
    field: BaseGeometry
    plates: tuple[Plate, ...]
    openings: tuple[WebOpening, ...]
    stiffeners: Floats
    crossings: Floats
    elements: Elements
    overlaps: tuple[Polygon, ...] = ()
    patches: tuple[ThinPatch, ...] = ()
    light_bars: tuple[int, ...] = ()

    def offset(self, u: float) -> float:
        """The web's x (floor) or y (girder) at u."""
        return float(np.interp(u, *self.path.T))

    def point(self, u: float, z: float) -> tuple[float, float, float]:
        """A point of the drawing on ship axes."""
        return (self.offset(u), u, z) if self.member == "floor" else (u, self.offset(u), z)

    def run_at(self, u: float, reach: float) -> tuple[float, float] | None:
        """The run that holds u, or ends within `reach` of it."""
        found = self.runs[(self.runs[:, 0] <= u + reach) & (self.runs[:, 1] >= u - reach)]
        return (float(found[0, 0]), float(found[-1, 1])) if len(found) else None

    def depth_at(self, u: float) -> tuple[float, float]:
        """z of the bottom and of the inner bottom at u."""
        bounds = self.field.intersection(band(u - HAIR_M, u + HAIR_M)).bounds
        return bounds[1], bounds[3]

    @cached_property
    def panels(self) -> tuple[Panel, ...]:
        """Every panel. s is the shorter side of the rectangle round it, measured along the web."""
        lines = np.concatenate([self.stiffeners, self.crossings])
        shapes = faces([*joined(lines, SNIPE, IN_PLANE), self.field.boundary])
        shapes = shapes[shapely.contains(self.field, shapely.point_on_surface(shapes))]
        thin = slivers(shapes, 2 * IN_PLANE)
        if thin.any() and not thin.all():
            # Slivers between lines that noise has parted belong to the panel beside them.
            owner, kept = nearest(shapes[thin], shapes[~thin]), shapes[~thin]
            for index in np.unique(owner):
                kept[index] = shapely.union_all([kept[index], *shapes[thin][owner == index]])
            shapes = kept
        u0, z0, u1, z1 = shapely.bounds(shapes).T
        run = np.hypot(u1 - u0, np.interp(u1, *self.path.T) - np.interp(u0, *self.path.T))
        return tuple(map(Panel, shapes, (1000 * np.minimum(run, z1 - z0)).tolist()))

    def with_plate(
        self, region: BaseGeometry, thickness_mm: float | None = None, yield_mpa: float | None = None
    ) -> "Web":
        """The web with another thickness or steel in a region."""
        return self.with_changed_plates(
            region,
            lambda plate: Plate(
                plate.shape, thickness_mm or plate.thickness_mm, yield_mpa or plate.yield_mpa
            ),
        )

    def with_scaled_plates(self, region: BaseGeometry, factor: float) -> "Web":
        """The web with every thickness in a region multiplied."""
        return self.with_changed_plates(
            region, lambda plate: replace(plate, thickness_mm=round(plate.thickness_mm * factor, 6))
        )

    def with_added_thickness(self, region: BaseGeometry, added_mm: float) -> "Web":
        """The web with every plate in a region thicker by so much, or thinner."""
        return self.with_changed_plates(
            region, lambda plate: replace(plate, thickness_mm=max(round(plate.thickness_mm + added_mm, 6), 0))
        )

    def with_changed_plates(self, region: BaseGeometry, change: Callable[[Plate], Plate]) -> "Web":
        """The web with the part of each plate that lies in a region changed."""
        inside = (
            change(replace(plate, shape=part))
            for plate in self.plates
            for part in polygons(plate.shape.intersection(region))
        )
        return replace(self, plates=(*self._plates_outside(region), *inside))

    def with_stiffener(self, start: tuple[float, float], end: tuple[float, float]) -> "Web":
        """The web with one more stiffener."""
        return replace(self, stiffeners=np.concatenate([self.stiffeners, [[start, end]]]))

    def with_opening(self, shape: Polygon, kind: OpeningKind) -> "Web":
        """The web with an opening cut in it."""
        opened = tuple(WebOpening(part, kind) for part in polygons(shape.intersection(self.field)))
        return replace(self, plates=self._plates_outside(shape), openings=self.openings + opened)

    def with_openings_between(self, start: float, end: float) -> "Web":
        """The web without the record of openings further out, which belong to the hopper's web frame."""
        inside = (o for o in self.openings if o.shape.bounds[0] < end and o.shape.bounds[2] > start)
        return replace(self, openings=tuple(inside))

    def without_opening(self, opening: WebOpening) -> "Web":
        """The web with an opening closed, each strake by the weaker of the plates on its two sides."""
        plates = self._plates_outside(opening.shape)
        around = [plate for plate in plates if plate.shape.dwithin(opening.shape, IN_PLANE)]
        u0, z0, u1, z1 = opening.shape.bounds
        seams = np.concatenate([[z0, z1], *(shapely.get_coordinates(plate.shape)[:, 1] for plate in around)])
        seams = np.unique(np.clip(seams, z0, z1)) if len(around) > 1 else np.array([z0, z1])
        patches: dict[tuple[float, float], list[BaseGeometry]] = {}
        for low, high in zip(seams[:-1], seams[1:], strict=True) if around else ():
            sides = shapely.multipoints([(u, (low + high) / 2) for u in (u0 - IN_PLANE, u1 + IN_PLANE)])
            beside = [plate for plate in around if plate.shape.intersects(sides)] or around
            steel = min((plate.thickness_mm, plate.yield_mpa) for plate in beside)
            patches.setdefault(steel, []).append(shapely.box(u0, low, u1, high))
        for steel, bands in patches.items():
            patch = opening.shape.intersection(shapely.union_all(bands))
            plates += tuple(Plate(part, *steel) for part in polygons(patch))
        others = tuple(other for other in self.openings if other is not opening)
        return replace(self, plates=plates, openings=others)

    def _plates_outside(self, shape: BaseGeometry) -> tuple[Plate, ...]:
        plates = []
        for plate in self.plates:
            if plate.shape.intersects(shape):
                plates += [replace(plate, shape=part) for part in polygons(plate.shape.difference(shape))]
            else:
                plates.append(plate)
        return tuple(plates)
