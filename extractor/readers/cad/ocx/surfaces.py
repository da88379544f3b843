"""The surfaces that plates lie on. Every curved kind becomes a grid of points with a flat chart."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any

import numpy as np
import shapely

from ....model import Floats
from ..geometry import (
    SPECK_M2,
    SURFACE_CHORD_M,
    Plane,
    area_vectors,
    areas,
    carry,
    densify,
    even_odd,
    nearest_on,
    off_chord,
)
from .curves import JOIN_M, chains, conic, is_closed, polylines
from .document import Document, Element, Unreadable, child, children, kind, needed
from .nurbs import Basis, cartesian, control_points

ON_SURFACE_M = 0.02  # a contour this near a surface lies on it
TRACE_STEP_M = 0.1  # spacing of the points by which a curve is followed over a surface
MAX_GRID_POINTS = 250_000  # a whole hull needs a few ten thousand
_MAX_REFERENCE_DEPTH = 8  # real files refer once or twice; more is a cycle
_REFERENCES = ("GridRef", "SurfaceRef", "UnboundedGridRef", "UnboundedSurfaceRef")
_AXIS_OF = {"XRefPlanes": 0, "YRefPlanes": 1, "ZRefPlanes": 2}


@dataclass(frozen=True)
class Patch:
    """A grid of points (rows, columns, 3), and the curves that trim it. The chart's axes are mean lengths."""

    grid: Floats
    boundary: list[Floats] = field(default_factory=list)

    @cached_property
    def box(self) -> Floats:
        points = np.concatenate(self.boundary) if self.boundary else self.grid.reshape(-1, 3)
        return np.array([points.min(axis=0), points.max(axis=0)])

    @cached_property
    def chart(self) -> Floats:
        """(rows, columns, 2)."""
        lengths = [np.linalg.norm(np.diff(self.grid, axis=a), axis=2).mean(axis=1 - a) for a in (0, 1)]
        u, v = (np.concatenate([[0], np.cumsum(np.maximum(each, 1e-6))]) for each in lengths)
        return np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1)

    @cached_property
    def facets(self) -> tuple[Floats, Floats]:
        """Triangles in the chart (n, 3, 2), and the same in space (n, 3, 3)."""
        flat, placed = _split_cells(self.chart), _split_cells(self.grid)
        real = areas(placed) > SPECK_M2
        return flat[real], placed[real]

    @cached_property
    def domain(self) -> Any:
        """The part of the chart inside the boundary; all of it where the boundary makes no ring there."""
        whole = shapely.box(0, 0, *self.chart[-1, -1])
        traced = [self.trace(densify(line, TRACE_STEP_M)) for line in self.boundary if is_closed(line)]
        if not traced or any(
            len(runs) != 1 or np.ptp(runs[0][[0, -1]], axis=0).max() > JOIN_M for runs in traced
        ):
            return whole
        inside = even_odd([runs[0] for runs in traced])
        return whole if inside.is_empty else inside.simplify(1e-4)

    def trace(self, line: Floats) -> list[Floats]:
        """The stretches of a dense polyline that lie on the patch, in the chart."""
        flat, placed = self.facets
        rows, feet = nearest_on(placed, line, ON_SURFACE_M)
        on = np.flatnonzero(rows >= 0)
        corners = placed[rows[on]]
        shares = (feet[on, None] - corners[:, :1]) @ np.linalg.pinv(corners[:, 1:] - corners[:, :1])
        charted = flat[rows[on], 0] + (shares @ (flat[rows[on], 1:] - flat[rows[on], :1]))[:, 0]
        over_seam = (np.abs(np.diff(charted, axis=0)) > self.chart[-1, -1] / 2 + 2 * TRACE_STEP_M).any(axis=1)
        runs = np.split(charted, np.flatnonzero((np.diff(on) > 1) | over_seam) + 1)
        return [run for run in runs if len(run) > 1]

    def place(self, points: Floats) -> Floats:
        """Points of the chart (n, 2) in space."""
        u, v = self.chart[:, 0, 0], self.chart[0, :, 1]
        i = np.clip(np.searchsorted(u, points[:, 0]) - 1, 0, len(u) - 2)
        j = np.clip(np.searchsorted(v, points[:, 1]) - 1, 0, len(v) - 2)
        lower = (points[:, 0] - u[i]) / np.diff(u)[i] >= (points[:, 1] - v[j]) / np.diff(v)[j]
        corners = np.column_stack([i, i + lower, i + 1]), np.column_stack([j, j + ~lower, j + 1])
        return carry(points[:, None], self.chart[corners], self.grid[corners])[:, 0]


@dataclass(frozen=True)
class Surface:
    """A plane, or else patches. Neither: nothing is known of it."""

    plane: Plane | None = None
    patches: tuple[Patch, ...] = ()

    def near(self, points: Floats, margin: float) -> list[Patch]:
        """The patches that come within a margin of the points' bounding box."""
        low, high = points.min(axis=0) - margin, points.max(axis=0) + margin
        return [
            patch for patch in self.patches if (patch.box[0] <= high).all() and (patch.box[1] >= low).all()
        ]

    def passes(self, point: Floats) -> bool:
        patches = self.near(point[None], ON_SURFACE_M)
        return any(nearest_on(patch.facets[1], point[None], ON_SURFACE_M)[0][0] >= 0 for patch in patches)


class Surfaces:
    """The file's surfaces, each built once and only when a plate needs it."""

    def __init__(self, document: Document) -> None:
        self._document = document
        self._built: dict[Element, Surface] = {}

    def under(self, part: Element) -> Surface:
        """The UnboundedGeometry of a part, or of the panel that it belongs to."""
        for owner in (part, *part.iterancestors("{*}Panel")):
            geometry = child(owner, "UnboundedGeometry")
            if geometry is not None and len(geometry):
                return self.of(geometry)
        return Surface()

    def of(self, element: Element, depth: int = 0) -> Surface:
        """A surface, a collection, a reference plane, or a reference to any of these."""
        if depth > _MAX_REFERENCE_DEPTH:
            raise Unreadable("its surface refers to itself")
        if element not in self._built:
            self._built[element] = self._build(element, depth + 1)
        return self._built[element]

    def _readable(self, members: list[Element], depth: int) -> list[Surface]:
        """One bad patch of a hull must not cost the plates that lie on the others."""
        found = []
        for member in members:
            with suppress(Unreadable):
                found.append(self.of(member, depth))
        return found

    def _build(self, element: Element, depth: int) -> Surface:
        document, name = self._document, kind(element)
        if name in _REFERENCES:
            surface, offset = self.of(document.target(element), depth), document.optional(element, "Offset")
            if offset and surface.plane:
                return Surface(
                    replace(surface.plane, origin=surface.plane.origin + offset * surface.plane.normal)
                )
            return surface
        if name == "RefPlane" and kind(element.getparent()) in _AXIS_OF:
            axis = np.eye(3)[_AXIS_OF[kind(element.getparent())]]
            return Surface(
                Plane.normal_to(axis * document.quantity(needed(element, "ReferenceLocation")), axis)
            )
        if name in ("UnboundedGeometry", "SurfaceCollection"):
            members = [each for each in element.iterchildren("{*}*") if kind(each) in _SURFACES]
            found = [self.of(members[0], depth)] if len(members) == 1 else self._readable(members, depth)
            patches = tuple(patch for surface in found for patch in surface.patches)
            return found[0] if len(members) == 1 else _maybe_flat(patches)
        outline = child(element, "FaceBoundaryCurve")
        boundary = [] if outline is None else chains(polylines(document, outline))
        if name == "Plane3D":
            origin = document.point(element, "Origin", "PointOnSurface")
            plane = Plane.normal_to(origin, document.direction(element, "Normal"))
            return Surface(plane, (Patch(_around(plane, boundary), boundary),) if boundary else ())
        if name not in _GRIDS:
            raise Unreadable(f"{name} is not a surface of OCX 2.8 to 3.2")
        candidates = [Patch(grid, boundary) for grid in _GRIDS[name](document, element)]
        return _maybe_flat((max(candidates, key=_boundary_fit) if len(candidates) > 1 else candidates[0],))


def _maybe_flat(patches: tuple[Patch, ...]) -> Surface:
    if not patches:
        return Surface()
    points = np.concatenate([patch.grid.reshape(-1, 3) for patch in patches])
    plane = Plane.through(points)
    return Surface(plane if plane.holds(points) else None, patches)


def _boundary_fit(patch: Patch) -> int:
    lines = patch.boundary
    return sum(int((nearest_on(patch.facets[1], line, 2 * SURFACE_CHORD_M)[0] >= 0).sum()) for line in lines)


def _split_cells(grid: Floats) -> Floats:
    a, b, c, d = grid[:-1, :-1], grid[1:, :-1], grid[1:, 1:], grid[:-1, 1:]
    return np.stack([a, b, c, a, c, d], axis=2).reshape(-1, 3, grid.shape[2])


def _around(plane: Plane, boundary: list[Floats]) -> Floats:
    flat = plane.flatten(np.concatenate(boundary))
    u, v = np.array([flat.min(axis=0), flat.max(axis=0)]).T
    return plane.lift(np.stack(np.meshgrid(u, v, indexing="ij"), axis=-1))


def _ring(axis: Floats, radius: float) -> Floats:
    """A circle of radius 1 about an axis, divided as finely as one of `radius` needs."""
    u, v, _ = Plane.normal_to(np.zeros(3), axis).axes
    return conic(np.zeros(3), radius * u, radius * v) / radius


def _cylinder(document: Document, element: Element) -> list[Floats]:
    axis, radius = document.direction(element, "Axis"), document.size(element, "Radius")
    base = document.point(element, "Origin") + radius * _ring(axis, radius)
    return [np.stack([base, base + axis * document.quantity(needed(element, "Height"))])]


def _cone(document: Document, element: Element) -> list[Floats]:
    origin, tip = document.point(element, "Origin"), document.point(element, "Tip")
    radii = document.size(element, "BaseRadius"), document.optional(element, "TipRadius") or 0.0
    ring = _ring(tip - origin, max(radii))
    return [np.stack([origin + radii[0] * ring, tip + radii[1] * ring])]


def _sphere(document: Document, element: Element) -> list[Floats]:
    radius, up = document.size(element, "Radius"), np.array([0.0, 0.0, 1.0])
    ring = _ring(up, radius)
    _check_size(len(ring), len(ring) // 2)
    angles = np.linspace(0, math.pi, len(ring) // 2 + 1)[:, None, None]
    return [document.point(element, "Origin") + radius * (np.sin(angles) * ring + np.cos(angles) * up)]


def _extrusion(document: Document, element: Element) -> list[Floats]:
    def one_curve(name: str) -> Floats:
        found = chains(polylines(document, needed(element, name)))
        if len(found) != 1:
            raise Unreadable(f"the {name} of its surface is not one curve")
        return found[0]

    base, sweep = one_curve("BaseCurve"), child(element, "Sweep")
    if sweep is None:
        path = one_curve("SweepCurve")
    else:
        length = document.quantity(needed(sweep, "Length" if children(sweep, "Length") else "SweepLength"))
        path = np.array([np.zeros(3), length * document.direction(sweep, "Vector3D")])
    _check_size(len(path), len(base))
    return [base[None] + (path - path[0])[:, None]]


def _nurbs(document: Document, element: Element) -> list[Floats]:
    """One grid, or two where the file leaves open whether its list of points runs along u or v."""
    u = Basis.of(element, "U_NURBSproperties", "UknotVector")
    v = Basis.of(element, "V_NURBSproperties", "VknotVector")
    control = control_points(document, element, u.count * v.count)
    nets = [control.reshape(u.count, v.count, 4), control.reshape(v.count, u.count, 4).transpose(1, 0, 2)]
    if u.count != v.count:  # the wrong order zigzags
        nets = [min(nets, key=_net_length)]
    elif u.degree == v.degree and np.array_equal(u.knots, v.knots):
        nets = nets[:1]
    return [_sampled(u, v, net) for net in nets]


def _net_length(net: Floats) -> float:
    return sum(float(np.linalg.norm(np.diff(cartesian(net), axis=a), axis=2).mean()) for a in (0, 1))


def _sampled(u: Basis, v: Basis, net: Floats) -> Floats:
    """Halve the intervals of both parameters until the facets follow the surface."""

    def at(us: Floats, vs: Floats) -> Floats:
        return cartesian(v.evaluate(u.evaluate(net, us), vs, axis=1))

    def between(values: Floats, share: float) -> Floats:
        return values[:-1] + share * np.diff(values)

    us, vs = u.breaks, v.breaks
    for _ in range(16):
        _check_size(len(us), len(vs))
        grid = at(us, vs)
        sag_u = [off_chord(at(between(us, s), vs), grid[:-1], grid[1:]) for s in (0.25, 0.5, 0.75)]
        sag_v = [off_chord(at(us, between(vs, s)), grid[:, :-1], grid[:, 1:]) for s in (0.25, 0.5, 0.75)]
        split_u = np.max(sag_u, axis=(0, 2)) > SURFACE_CHORD_M / 2
        split_v = np.max(sag_v, axis=(0, 1)) > SURFACE_CHORD_M / 2
        if not split_u.any() and not split_v.any():  # straight grid lines can still frame a twist or a bulge
            normals = area_vectors(_split_cells(grid)).reshape(len(us) - 1, len(vs) - 1, 2, 3).sum(axis=2)
            off = at(between(us, 0.5), between(vs, 0.5)) - (grid[:-1, :-1] + grid[1:, 1:]) / 2
            bent = (
                np.abs((off * normals).sum(axis=2))
                > SURFACE_CHORD_M * np.linalg.norm(normals, axis=2) + 1e-12
            )
            if not bent.any():
                break
            split_u, split_v = bent.any(axis=1), bent.any(axis=0)
        us, vs = np.union1d(us, between(us, 0.5)[split_u]), np.union1d(vs, between(vs, 0.5)[split_v])
    return at(us, vs)


def _check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_GRID_POINTS:
        raise Unreadable(f"its surface needs over {MAX_GRID_POINTS:,} points")


_GRIDS: dict[str, Callable[[Document, Element], list[Floats]]] = {
    "Cylinder3D": _cylinder,
    "Cone3D": _cone,
    "Sphere3D": _sphere,
    "ExtrudedSurface": _extrusion,
    "NURBSSurface": _nurbs,
}
_SURFACES = {*_GRIDS, "Plane3D", "SurfaceCollection", *_REFERENCES}
