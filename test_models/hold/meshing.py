"""Plates and traces cut into elements along one set of mesh lines, so that neighbours share nodes.

Nodes hang where a plate lands askew on another (a stool on the hopper, a corrugation on the topside tank,
the fore body) and at slots. A model that is to be solved is stitched afterwards.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
import shapely

from ...extractor.model import Floats, Ints
from .design import Design, Opening, Plating
from .hull import lateral_axis, wing_longitudinals
from .layout import LONGITUDINAL_M, Layout
from .parts import Part, Plate, Trace, contour, polygons
from .patches import Filler, Patch, filler, grid
from .practice import Practice
from .relief import Relief

FINE_M = 0.05
FINE_REACH_M = 2.0  # the fine zones of a floor lie this near the knuckle
# A mesh line this near a plate's edge is left out of it, as it would make slivers.
_SLIVER_M = 0.015
_AS_RECTANGLES = ("deleted", "patch", "middle row")


@dataclass(frozen=True)
class Piece:
    """Elements of one role and plating: shells (m, 4) or beams (m, 2), on their own nodes (n, 3)."""

    role: str
    plating: Plating
    nodes: Floats
    elements: Ints
    web: tuple[float, float, float] = (0.0, 0.0, 0.0)  # beams only


def mesh_parts(layout: Layout, parts: Iterable[Part], practice: Practice) -> list[Piece]:
    """Every part in elements."""
    with filler() as fills:
        mesher = _Mesher(layout, practice, fills)
        return [
            piece
            for part in parts
            for piece in (mesher.plate(part) if isinstance(part, Plate) else [mesher.trace(part)])
        ]


def _divided(places: Iterable[float], size: float) -> Floats:
    """The given lines, and as few between them as keep the size."""
    fixed = np.unique(np.round([place for place in places if np.isfinite(place)], 6))
    runs = [np.linspace(a, b, int(np.ceil((b - a) / size - 1e-6)) + 1) for a, b in pairwise(fixed)]
    return np.unique(np.concatenate(runs).round(6))


def _mesh_lines(layout: Layout, practice: Practice) -> dict[str, Floats]:
    design, half = layout.design, layout.design.breadth_m / 2
    top, deck = design.double_bottom_m, design.depth_m + design.camber_m
    wing = [
        0,
        design.hatch_y_m,
        design.knuckle_y_m,
        half - design.double_side_m,
        half - design.bilge_radius_m,
    ]
    relief = Relief(layout)
    wing += [half, *wing_longitudinals(design), *relief.facets]
    along = {
        "girder": [*layout.stations, *layout.frames],
        "floor": [*wing, *(-y for y in wing), *layout.longitudinals, *layout.girders],
    }
    levels = [0, top, *relief.seams, *_fitting_levels(design)]
    for web in (*layout.floors.values(), *layout.girders.values()):
        along[web.member] += [*web.verticals_m, *(u for insert in web.inserts for u in insert.u_m)]
        levels += [*(bar.z_m for bar in web.horizontals), *(z for insert in web.inserts for z in insert.z_m)]
        for hole in web.manholes if practice.openings in _AS_RECTANGLES else ():
            u0, z0, u1, z1 = _rectangle(hole, practice, top).bounds
            along[web.member] += [u0, u1]
            levels += [z0, z1]
    stools = [top + bulkhead.stool.height_m for bulkhead in design.bulkheads if bulkhead.stool]
    above = [top, design.hopper_top_m or top, design.topside_m or top, design.depth_m, *stools]
    below = _divided([z for z in levels if 0 <= z <= top], top / practice.rows)
    return {
        "x": _divided(along["girder"], practice.size_m),
        "y": _divided(along["floor"], practice.size_m),
        "z": np.union1d(below, _divided([*above, deck + design.coaming_m], practice.size_m)),
    }


def _fitting_levels(design: Design) -> list[float]:
    """Where slots, short stiffeners and wells end in the depth of the double bottom."""
    top, floors = design.double_bottom_m, design.floors
    depths = [floors.slots.depth_mm / 1000] if floors.slots else []
    depths += [LONGITUDINAL_M] if floors.flange_to_flange else []
    depths += [common.snipe_mm / 1000 for common in (floors, design.girders) if common.snipe_mm]
    return [
        *depths,
        *(top - depth for depth in depths),
        *([top - design.wells.depth_m] if design.wells else []),
    ]


def _rectangle(opening: Opening, practice: Practice, depth_m: float) -> shapely.Polygon:
    if practice.openings == "middle row":
        opening = replace(opening, z_m=depth_m / 2, height_mm=1000 * depth_m / 3)
    return contour(replace(opening, shape="rectangle"))


def _between(lines: Floats | Sequence[float], a: float, b: float) -> Floats:
    """From a to b, in that order, by way of those of the sorted lines that lie between them."""
    lines = np.asarray(lines)
    inner = lines[(lines > min(a, b) + _SLIVER_M) & (lines < max(a, b) - _SLIVER_M)]
    return np.concatenate([[a], inner if a < b else inner[::-1], [b]])


class _Mesher:
    def __init__(self, layout: Layout, practice: Practice, fills: Filler) -> None:
        self.layout, self.practice, self.fills = layout, practice, fills
        self.lines = _mesh_lines(layout, practice)
        self._meshed: dict[tuple[Plate, float], list[tuple[str, Plating, Patch]]] = {}

    def trace(self, trace: Trace) -> Piece:
        """Beams, or a strip of shells."""
        start: Floats = np.array(trace.start)
        run = np.array(trace.end) - start
        axis = int(np.abs(run).argmax())
        places = _between(self.lines["xyz"[axis]], start[axis], trace.end[axis])
        nodes = start + (places[:, None] - start[axis]) / run[axis] * run
        beams = np.arange(len(nodes) - 1)[:, None] + np.array([0, 1])
        if self.practice.stiffeners != "shell":
            return Piece(trace.role, trace.plating, nodes, beams, trace.web)
        strip = np.hstack([beams, beams[:, ::-1] + len(nodes)])
        return Piece(trace.role, trace.plating, np.vstack([nodes, nodes + trace.web]), strip)

    def plate(self, plate: Plate) -> Iterator[Piece]:
        """A plate's shells, and those of its thin patches. Plates that are alike share one mesh."""
        if plate.single:
            element = np.minimum(np.arange(4), len(plate.outline) - 1)[None]
            yield Piece(plate.role, plate.plating, np.array(plate.outline, dtype=float), element)
            return
        flat, x, shift = plate.flat, plate.outline[0][0], np.zeros(len(plate.outline))
        if plate.wing and "y" in plate.axes:
            # Wing plates keep the mesh lines that they have amidships.
            side = np.sign(sum(y for _, y, _ in plate.outline))
            shift = side * np.array([self.layout.narrowing(corner[0]) for corner in plate.outline])
            flat[:, plate.axes.index("y")] += shift
        fine = plate.role == "floor" and any(abs(x - at) < 0.005 for at in self.practice.fine_floors_m)
        drawn = replace(
            plate,
            outline=tuple(map(tuple, flat.round(7))),
            openings=tuple(replace(hole, u_m=round(hole.u_m + shift[0], 7)) for hole in plate.openings),
        )
        key = drawn, self.layout.knuckle(x) - FINE_REACH_M if fine else np.inf
        if key not in self._meshed:
            self._meshed[key] = list(self._flat_meshes(*key))
        for role, plating, (nodes, shells) in self._meshed[key]:
            yield Piece(role, plating, plate.lift(nodes, flat), shells)

    def _flat_meshes(self, plate: Plate, fine_beyond: float) -> Iterator[tuple[str, Plating, Patch]]:
        outline, form = shapely.Polygon(plate.outline), "true" if plate.free else self.practice.openings
        depth = self.layout.design.double_bottom_m
        manholes = [hole for hole in plate.openings if hole.kind == "manhole"]
        shaped = [contour(hole) for hole in plate.openings if form == "true" or hole.kind != "manhole"]
        boxes = [_rectangle(hole, self.practice, depth) for hole in manholes if form in _AS_RECTANGLES]
        nodes, shells = joined(list(self._patches(plate, outline, shaped, boxes, fine_beyond)))
        yield plate.role, plate.plating, (nodes, shells)
        if self.practice.doubler_mm and plate.role in ("floor", "girder") and manholes:
            edges = shapely.union_all([contour(hole) for hole in manholes])
            beside = np.asarray(shapely.dwithin(edges, shapely.points(nodes), _SLIVER_M))[shells].any(axis=1)
            yield (
                "doubler",
                replace(plate.plating, thickness_mm=self.practice.doubler_mm),
                (nodes, shells[beside]),
            )
        for hole in boxes if form == "patch" else ():
            # The mean thickness that keeps the web's sectional area.
            share = 1 - (hole.bounds[3] - hole.bounds[1]) / depth
            thin = replace(plate.plating, thickness_mm=round(plate.plating.thickness_mm * share, 1))
            for part in polygons(hole.intersection(outline)):
                yield "thin patch", thin, joined(list(self._grid(plate, part)))

    def _grid(self, plate: Plate, shape: shapely.Geometry) -> Iterator[Patch]:
        bounds = shapely.bounds(shape)
        us, vs = (
            _between(
                np.union1d(self.lines[axis], np.round(plate.panel_lines[i], 6)), bounds[i], bounds[i + 2]
            )
            for i, axis in enumerate(plate.axes)
        )
        return grid(shape, us, vs)

    def _patches(
        self, plate: Plate, outline: shapely.Polygon, shaped: list, boxes: list, fine_beyond: float
    ) -> Iterator[Patch]:
        """A grid, but for the panels that hold a true opening or a fine zone."""
        if not (shaped or boxes or plate.free or np.isfinite(fine_beyond)):
            yield from self._grid(plate, outline)
            return
        curved, cut_out = shapely.union_all(shaped), shapely.union_all(shaped + boxes)
        bounds, blocks = outline.bounds, []
        us, vs = (_between(sorted(set(plate.panel_lines[i])), bounds[i], bounds[i + 2]) for i in (0, 1))
        for u0, u1 in pairwise(us):
            zoned = max(abs(u0), abs(u1)) > fine_beyond
            for v0, v1 in pairwise(vs):
                cell = shapely.box(u0, v0, u1, v1)
                if plate.free or zoned or cell.intersection(curved).area > 1e-7:
                    blocks.append(cell)
                    for block in polygons(cell.intersection(outline)):
                        yield from self._block(plate, block, cut_out, zoned)
        rest = outline.difference(shapely.union_all([cut_out, *blocks]))
        if rest.area > 1e-6:
            yield from self._grid(plate, rest)

    def _block(
        self, plate: Plate, block: shapely.Polygon, holes: shapely.Geometry, fine: bool
    ) -> Iterator[Patch]:
        size = self.practice.size_m
        core = block.buffer(-2 * FINE_M, join_style="mitre") if fine else shapely.Polygon()
        for zone, inner_size in ((block.difference(core), size), (core, FINE_M)):
            for shape in polygons(zone.difference(holes)):
                rings = [
                    self._seeded(plate, np.array(ring.coords), block, FINE_M if fine else size)
                    for ring in shapely.get_rings(shapely.normalize(shape.simplify(1e-6)))
                ]
                yield self.fills.fill(rings, inner_size)

    def _seeded(self, plate: Plate, ring: Floats, block: shapely.Polygon, size: float) -> Floats:
        """A ring's nodes: on the mesh lines where it has a neighbour, and evenly spaced elsewhere."""
        shared = shapely.dwithin(block.exterior, shapely.points((ring[:-1] + ring[1:]) / 2), 1e-5)
        nodes = []
        for (a, b), on_lines in zip(pairwise(ring), np.atleast_1d(shared), strict=True):
            if on_lines:
                i = int(lateral_axis(*(b - a)) == "z")
                shares = (_between(self.lines[plate.axes[i]], a[i], b[i]) - a[i]) / (b[i] - a[i])
            else:
                shares = np.linspace(0, 1, int(np.ceil(np.hypot(*(b - a)) / size - 1e-3)) + 1)
            nodes.append(a + np.outer(shares[:-1], b - a))
        return np.vstack(nodes)


def joined(patches: Sequence[Patch]) -> Patch:
    """Several meshes as one, with no node merged."""
    if not patches:
        return np.zeros((0, 2)), np.zeros((0, 4), dtype=np.int64)
    starts = np.cumsum([0] + [len(nodes) for nodes, _ in patches])
    elements = [part + start for (_, part), start in zip(patches, starts, strict=False)]
    return np.vstack([nodes for nodes, _ in patches]), np.vstack(elements)
