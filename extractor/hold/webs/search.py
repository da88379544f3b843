"""Drawing each sheet of the double bottom as a web: its outline, plates, openings and stiffeners."""

from dataclasses import dataclass, replace

import numpy as np
import shapely
from shapely import Polygon

from ...geometry.arrays import spans
from ...geometry.plating import Plating, X, Z
from ...geometry.scan import heights_at
from ...geometry.segments import lines_of, polygons, straighten
from ...geometry.tolerances import IN_PLANE, NOISE
from ...hull.inner_bottom import InnerBottom
from ...hull.placing import Hull
from ...model import Floats, Ints, Mask
from .openings import find_openings
from .planes import Sheet, find_sheets, plane_axes
from .plates import merge_shells
from .runs import deep_runs
from .stiffeners import to_longitudinals, too_light, without_rings
from .traces import bar_traces, bars_on, plate_traces
from .web import FAR_M, HAIR_M, NO_LINES, Elements, Plate, Web, band

# A plate lies on a web, and does not stand on it, if the z of its unit normal is above this.
_LYING = 0.15
# The bottom plating is at least this far under the inner bottom.
_UNDER_M = 0.1
# Shells that share less than this, in m², meet at an edge that rounding has blurred.
_LEAST_OVERLAP_M2 = 1e-4


@dataclass(frozen=True)
class DoubleBottom:
    """What lies under one inner bottom between two x. Floors run aft to forward."""

    inner_bottom: InnerBottom
    plating: Plating
    bars: Floats
    floors: tuple[Web, ...]
    girders: tuple[Web, ...]

    @property
    def level_m(self) -> float:
        """The lowest z of the inner bottom."""
        return self.inner_bottom.level_m


def find_webs(hull: Hull, level: InnerBottom | float, start: float, end: float) -> DoubleBottom:
    """Every web with a stretch of plating from bottom to inner bottom."""
    inner = level if isinstance(level, InnerBottom) else InnerBottom(level)
    highest, bars = inner.top_m + IN_PLANE, hull.stiffeners
    plating = hull.plating.take(hull.plating.reaches(X, start, end) & (hull.plating.low[Z] <= highest))
    near = np.minimum(bars[:, 0, Z], bars[:, 1, Z]) <= highest
    near &= (bars[:, :, X].max(axis=1) >= start) & (bars[:, :, X].min(axis=1) <= end)
    light = near & too_light(hull)
    lines = _Bars(bars[near & ~light], bars[light], hull.model.beam_ids[hull.stiffener_rows[light]])
    sheets = {member: find_sheets(plating, member, inner) for member in ("floor", "girder")}
    in_web = np.zeros(len(plating), dtype=bool)
    drafts = []
    for member, found in sheets.items():
        for sheet in sorted(found, key=lambda sheet: sheet.path[:, 1].mean()):
            if draft := _draft(hull, plating, sheet, member, inner):
                in_web[sheet.shells] = True
                drafts.append(draft)
    webs = [draft.finished(lines, in_web, max(IN_PLANE, hull.gap_m)) for draft in drafts]
    floors, girders = (tuple(web for web in webs if web.member == member) for member in sheets)
    return DoubleBottom(inner, plating, bars[near], floors, girders)


@dataclass(frozen=True)
class _Bars:
    """(k, 2, 3) ends of the bars that bound panels, and of those that are too light for that."""

    stiff: Floats
    light: Floats
    light_ids: Ints


@dataclass(frozen=True)
class _Draft:
    """A web whose traces are not yet told apart, as that needs all the other webs."""

    web: Web
    sheet: Sheet
    traces: Floats
    trace_shells: np.ndarray

    def finished(self, bars: _Bars, in_web: Mask, reach: float) -> Web:
        web, crossing = self.web, in_web[self.trace_shells]
        inner = web.field.buffer(-reach, join_style="mitre")

        def inside(lines: Floats) -> Mask:
            return shapely.intersects(inner, lines_of(lines))

        on_bars = bar_traces(bars.stiff, self.sheet, web.member, reach)
        stiffeners = straighten(np.concatenate([self.traces[~crossing], on_bars]))[0]
        stiffeners = to_longitudinals(without_rings(stiffeners[inside(stiffeners)], web), web, bars.stiff)
        crossings = straighten(self.traces[crossing])[0]
        light = bars_on(bars.light, self.sheet, web.member, reach)
        light = light[inside(bar_traces(bars.light[light], self.sheet, web.member, reach))]
        return replace(
            web,
            stiffeners=straighten(stiffeners)[0],
            crossings=crossings[inside(crossings)],
            light_bars=tuple(bars.light_ids[light].tolist()),
        )


def _draft(hull: Hull, plating: Plating, sheet: Sheet, member: str, inner: InnerBottom) -> _Draft | None:
    shells, along = sheet.shells, plane_axes(member)[0]
    corners = plating.corners(shells)[:, :, [along, Z]]
    thickness, steel = plating.thickness_mm[shells], plating.yield_mpa[shells]
    plates, overlaps = merge_shells(corners, plating.shells[:, shells].T, thickness, steel)
    traces, trace_shells = plate_traces(plating, sheet, member, max(IN_PLANE, hull.gap_m))
    lying = np.abs(plating.normal[Z][trace_shells]) > _LYING
    top = inner.along(along, sheet.path)
    level = float(top[:, 1].max())
    bottom = _bottom_line(traces[lying], sheet, top, float(corners[:, :, 1].min()))
    plates = _clip(plates, _under(top + (0, NOISE)))
    runs = deep_runs(plates, bottom, top, hull.gap_m, traces[lying]) if plates else np.zeros((0, 2))
    if not len(runs):
        return None
    field = shapely.union_all([_field(bottom, level, *run) for run in runs])
    if not inner.is_flat:
        field = shapely.union_all(polygons(field.intersection(_under(top))))
    plates = _clip(plates, shapely.union_all([band(start, end) for start, end in runs]))
    elements = Elements(plating.ids[shells], plating.index[shells], corners)
    overlaps = tuple(overlap for overlap in overlaps if overlap.intersection(field).area > _LEAST_OVERLAP_M2)
    web = Web(member, sheet.path, runs, field, tuple(plates), (), NO_LINES, NO_LINES, elements, overlaps)
    web = replace(web, openings=find_openings(web, hull.model.is_cad, hull.gap_m, traces[lying]))
    return _Draft(web, sheet, traces, trace_shells)


def _clip(plates: list[Plate], region: shapely.Geometry) -> list[Plate]:
    return [
        replace(plate, shape=part) for plate in plates for part in polygons(plate.shape.intersection(region))
    ]


def _under(line: Floats) -> Polygon:
    """All of a web's plane under a line (n, 2) of u and z, which is carried on level at both ends."""
    left, right = line[0, 0] - 1, line[-1, 0] + 1
    return Polygon([(left, -FAR_M), (left, line[0, 1]), *line, (right, line[-1, 1]), (right, -FAR_M)])


def _bottom_line(traces: Floats, sheet: Sheet, top: Floats, lowest: float) -> Floats:
    """(n, 2) u and z of the bottom plating under a sheet: the lowest of the plates that its plane cuts."""
    under = traces[:, :, 1] < np.interp(traces[:, :, 0], *top.T) - _UNDER_M
    traces = traces[under.any(axis=1) & (np.ptp(traces[:, :, 0], axis=1) > NOISE)]
    if not len(traces):
        return np.column_stack([sheet.path[:, 0], np.full(len(sheet.path), lowest)])
    traces = straighten(traces)[0]
    u = np.unique(traces[:, :, 0])
    trace, point = spans(traces[:, :, 0].min(axis=1) - NOISE, traces[:, :, 0].max(axis=1) + NOISE, u)
    z = np.interp(u, *top.T)
    np.minimum.at(z, point, heights_at(traces[trace], u[point]))
    return np.column_stack([u, z])


def _field(bottom: Floats, level: float, start: float, end: float) -> shapely.Geometry:
    u = np.r_[start, bottom[(bottom[:, 0] > start) & (bottom[:, 0] < end), 0], end]
    z = np.minimum(np.interp(u, *bottom.T), level - NOISE)
    return Polygon([*zip(u, z, strict=True), (end, level), (start, level)]).simplify(HAIR_M)
