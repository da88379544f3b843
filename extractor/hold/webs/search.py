"""Drawing each sheet of the double bottom as a web: its outline, plates, openings and stiffeners."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Polygon

from ...geometry.arrays import spans
from ...geometry.plating import Plating, X, Z
from ...geometry.scan import heights_at
from ...geometry.segments import lengths, polygons, straighten
from ...geometry.tolerances import IN_PLANE, NOISE
from ...hull.placing import Hull
from ...model import Floats, Mask
from .openings import find_openings
from .planes import Sheet, find_sheets, plane_axes
from .plates import merge_shells
from .runs import deep_runs
from .traces import bar_traces, plate_traces
from .web import Elements, Plate, Web

_DEEPEST_LONGITUDINAL_M = 0.55


@dataclass(frozen=True)
class DoubleBottom:
    """What lies under one inner bottom level between two x. Floors run aft to forward."""

    level_m: float
    plating: Plating
    bars: Floats
    floors: tuple[Web, ...]
    girders: tuple[Web, ...]


def find_webs(hull: Hull, level: float, start: float, end: float) -> DoubleBottom:
    """Every web with a stretch of plating from bottom to inner bottom."""
    plating = hull.plating.take(
        hull.plating.reaches(X, start, end) & (hull.plating.low[Z] <= level + IN_PLANE)
    )
    bars = hull.stiffeners
    bars = bars[np.minimum(bars[:, 0, Z], bars[:, 1, Z]) <= level + IN_PLANE]
    bars = bars[(bars[:, :, X].max(axis=1) >= start) & (bars[:, :, X].min(axis=1) <= end)]
    sheets = {member: find_sheets(plating, member, level) for member in ("floor", "girder")}
    in_web = np.zeros(len(plating), dtype=bool)
    drafts = []
    for member, found in sheets.items():
        for sheet in sorted(found, key=lambda sheet: sheet.path[:, 1].mean()):
            if draft := _draft(hull, plating, sheet, member, level):
                in_web[sheet.shells] = True
                drafts.append(draft)
    webs = [draft.finished(bars, in_web, hull) for draft in drafts]
    floors, girders = (tuple(web for web in webs if web.member == member) for member in sheets)
    return DoubleBottom(level, plating, bars, floors, girders)


@dataclass(frozen=True)
class _Draft:
    """A web whose traces are not yet told apart, as that needs all the other webs."""

    web: Web
    sheet: Sheet
    traces: Floats
    trace_shells: np.ndarray

    def finished(self, bars: Floats, in_web: Mask, hull: Hull) -> Web:
        web, reach = self.web, max(IN_PLANE, hull.gap_m)
        crossing = in_web[self.trace_shells]
        stiffeners = np.concatenate([self.traces[~crossing], bar_traces(bars, self.sheet, web.member, reach)])
        if hull.model.is_cad:
            stiffeners = _to_longitudinals(straighten(stiffeners)[0], web, bars)
        inner = web.field.buffer(-reach, join_style="mitre")

        def inside(lines: Floats) -> Floats:
            lines = straighten(lines)[0]
            return lines[shapely.intersects(inner, shapely.linestrings(lines))] if len(lines) else lines

        return replace(web, stiffeners=inside(stiffeners), crossings=inside(self.traces[crossing]))


def _draft(hull: Hull, plating: Plating, sheet: Sheet, member: str, level: float) -> _Draft | None:
    shells = sheet.shells
    corners = plating.corners(shells)[:, :, [plane_axes(member)[0], Z]]
    thickness, steel = plating.thickness_mm[shells], plating.yield_mpa[shells]
    plates, overlaps = merge_shells(corners, plating.shells[:, shells].T, thickness, steel)
    traces, trace_shells = plate_traces(plating, sheet, member, max(IN_PLANE, hull.gap_m))
    lying = np.abs(plating.normal[Z][trace_shells]) > 0.15
    bottom = _bottom_line(traces[lying], sheet, level, float(corners[:, :, 1].min()))
    plates = _clip(plates, shapely.box(sheet.path[0, 0] - 1, -1e3, sheet.path[-1, 0] + 1, level + NOISE))
    runs = deep_runs(plates, bottom, level, hull.gap_m) if plates else np.zeros((0, 2))
    if not len(runs):
        return None
    field = shapely.union_all([_field(bottom, level, *run) for run in runs])
    plates = _clip(plates, shapely.union_all([shapely.box(start, -1e3, end, 1e3) for start, end in runs]))
    elements = Elements(plating.ids[shells], plating.index[shells], corners)
    none = np.zeros((0, 2, 2))
    overlaps = tuple(overlap for overlap in overlaps if overlap.intersection(field).area > 1e-4)
    web = Web(member, sheet.path, runs, field, tuple(plates), (), none, none, elements, overlaps)
    web = replace(web, openings=find_openings(web, traces[lying], hull.model.is_cad, hull.gap_m))
    return _Draft(web, sheet, traces, trace_shells)


def _clip(plates: list[Plate], region: shapely.Geometry) -> list[Plate]:
    return [
        replace(plate, shape=part) for plate in plates for part in polygons(plate.shape.intersection(region))
    ]


def _bottom_line(traces: Floats, sheet: Sheet, level: float, lowest: float) -> Floats:
    """(n, 2) u and z of the bottom plating under a sheet: the lowest of the plates that its plane cuts."""
    traces = traces[(traces[:, :, 1].min(axis=1) < level - 0.1) & (np.ptp(traces[:, :, 0], axis=1) > NOISE)]
    if not len(traces):
        return np.column_stack([sheet.path[:, 0], np.full(len(sheet.path), lowest)])
    traces = straighten(traces)[0]
    u = np.unique(traces[:, :, 0])
    trace, point = spans(traces[:, :, 0].min(axis=1) - NOISE, traces[:, :, 0].max(axis=1) + NOISE, u)
    z = np.full(len(u), level)
    np.minimum.at(z, point, heights_at(traces[trace], u[point]))
    return np.column_stack([u, z])


def _field(bottom: Floats, level: float, start: float, end: float) -> shapely.Geometry:
    u = np.r_[start, bottom[(bottom[:, 0] > start) & (bottom[:, 0] < end), 0], end]
    z = np.minimum(np.interp(u, *bottom.T), level - NOISE)
    return Polygon([*zip(u, z, strict=True), (end, level), (start, level)]).simplify(1e-5)


def _to_longitudinals(stiffeners: Floats, web: Web, bars: Floats) -> Floats:
    """In CAD a floor's stiffener ends on the longitudinals, which carry it on to the plating."""
    along, across = plane_axes(web.member)
    offset = web.path[:, 1].mean()
    through = bars[(bars[:, :, across].min(axis=1) <= offset) & (bars[:, :, across].max(axis=1) >= offset)]
    through = through[np.ptp(through[:, :, across], axis=1) > 0.9 * lengths(through)]
    feet = through.mean(axis=1)[:, [along, Z]]
    ends = stiffeners[np.ptp(stiffeners[:, :, 0], axis=1) < IN_PLANE].reshape(-1, 2)
    apart = np.abs(ends[:, None] - feet[None])
    end, foot = np.nonzero((apart[:, :, 0] < 3 * IN_PLANE) & (apart[:, :, 1] < _DEEPEST_LONGITUDINAL_M))
    carried = np.stack([ends[end], np.column_stack([ends[end, 0], feet[foot, 1]])], axis=1)
    return np.concatenate([stiffeners, carried])
