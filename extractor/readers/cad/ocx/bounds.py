"""The outline of a plane panel or plate that has no contour, from what it is LimitedBy."""

from typing import Any

import numpy as np
import shapely

from ....model import Floats
from ..geometry import GAP_M, NOISE_M, Plane, polygons_of, unit
from .curves import chains, is_closed, polylines, trace
from .document import Document, Element, Unreadable, child, kind
from .surfaces import Surface, Surfaces

_PARALLEL = 1e-6  # planes at a smaller angle do not cross
_ENDLESS_M = 2000.0  # a line this long crosses any ship


def limits(document: Document, surfaces: Surfaces, part: Element, plane: Plane) -> list[Any]:
    """One shapely line, in the plane, for each thing that limits a part."""
    listed = child(part, "LimitedBy")
    found = (
        []
        if listed is None
        else [_limit(document, surfaces, each, plane) for each in listed.iterchildren("{*}*")]
    )
    return [line for line in found if not line.is_empty]


def seams(document: Document, panel: Element, plane: Plane) -> list[Any]:
    return [_drawn(trace(document, seam), plane) for seam in panel.iterfind("{*}SplitBy/{*}Seam")]


def cells(lines: list[Any]) -> Any:
    """The areas that lines enclose, as an array of polygons."""
    return polygons_of(shapely.polygonize(shapely.get_parts(shapely.union_all(lines, grid_size=NOISE_M))))[0]


def enclosed_by(lines: list[Any]) -> Any:
    """The one area that every limit touches."""
    found = [cell for cell in cells(lines) if shapely.dwithin(cell, lines, GAP_M).all()]
    if len(found) != 1:
        raise Unreadable("it has no OuterContour, and its limits do not enclose one area")
    return found[0].simplify(1e-5)


def _limit(document: Document, surfaces: Surfaces, limit: Element, plane: Plane) -> Any:
    if kind(limit) == "FreeEdgeCurve3D":
        return _drawn(polylines(document, limit), plane)
    target = document.target(limit)
    if kind(target) == "FreeEdgeCurve3D":
        return _drawn(polylines(document, target), plane)
    if kind(target) in ("Seam", "Stiffener", "EdgeReinforcement"):
        return _drawn(trace(document, target), plane)
    if kind(target) in ("Panel", "Plate", "Bracket"):
        return _section(surfaces.under(target), plane)
    return _section(surfaces.of(limit if kind(limit) == "GridRef" else target), plane)


def _drawn(lines: list[Floats], plane: Plane) -> Any:
    """Curves in the plane, each open end lengthened to cross the limit that it ends on."""
    drawn = []
    for chain in chains(lines):
        line = plane.flatten(chain)
        if not is_closed(chain):
            ends = [end + GAP_M * unit(end - inner) for end, inner in (line[:2], line[:-3:-1])]
            line = np.vstack([ends[0], line, ends[1]])
        drawn.append(line)
    return shapely.MultiLineString(drawn)


def _section(surface: Surface, plane: Plane) -> Any:
    """Where a surface crosses the plane."""
    if surface.plane:
        slope = plane.axes[:2] @ surface.plane.normal
        if np.linalg.norm(slope) < _PARALLEL:
            return shapely.LineString()
        foot = -slope * surface.plane.height(plane.origin) / (slope @ slope)
        along = _ENDLESS_M * unit(np.array([-slope[1], slope[0]]))
        return shapely.LineString([foot - along, foot + along])
    if not surface.patches:
        raise Unreadable("it has no OuterContour, and one of its limits has no geometry")
    facets = np.concatenate([patch.facets[1] for patch in surface.patches])
    after = np.roll(facets, -1, axis=1)
    here, there = plane.height(facets), plane.height(after)
    crosses = (here > 0) != (there > 0)  # on two edges of a facet, or on none
    share = here[crosses] / (here[crosses] - there[crosses])
    points = facets[crosses] + share[:, None] * (after - facets)[crosses]
    return _drawn([pair for pair in points.reshape(-1, 2, 3) if np.ptp(pair, axis=0).max() > NOISE_M], plane)
