"""The double bottom in plan: which webs count, and where the critical panels lie."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ....calc.hold.evaluation import HoldResult
from ....calc.hold.measured import MANHOLE_MM
from ....extractor.hold.structure import HoldStructure, Member
from ....extractor.model import Floats
from ..lettering import LINE_PITCH, SMALL_PT
from ..pen import Pen, Point, line_key, to_scale
from ..style import BLUE, DARK_GREEN, DARK_PURPLE, GREEN, GREY, INK, ORANGE, PURPLE, SKY, literal
from .panel_marks import at_end, mark_critical, mark_utilisation, trace
from .wording import metres, place

# A line's place, and its class, which is a key of _STYLES.
_Line = tuple[Floats, str]
# "floor" or "girder", where its name stands, the name, and its colour.
_Name = tuple[str, float, str, str]
_NAME_COLOURS = {"counted": INK, "support": DARK_GREEN, "not counted": DARK_PURPLE}
_STYLES = {
    "floor, counted": {"color": BLUE, "linewidth": 1.8},
    "floor, counted half": {"color": SKY, "linewidth": 1.8, "linestyle": (0, (5, 1))},
    "girder, counted": {"color": ORANGE, "linewidth": 1.8},
    "floor": {"color": BLUE, "linewidth": 1.5},
    "girder": {"color": ORANGE, "linewidth": 1.5},
    "support, not counted": {"color": GREEN, "linewidth": 1.1},
    "web or end not counted": {"color": PURPLE, "linewidth": 1.8, "linestyle": (0, (1, 1))},
}
_FLOOR, _HALF, _GIRDER, _, _, _SUPPORT, _EXCLUDED = _STYLES
_QUIET = {_FLOOR: {"linewidth": 1.1}, _HALF: {"linewidth": 1.1}, _GIRDER: {"color": GREY, "linewidth": 1.1}}
_MANHOLE = {"marker": "o", "markersize": 3.2, "mfc": "white", "mec": INK, "mew": 0.5, "linestyle": ""}
_LOADED, _LABELS = "#faf6e3", ("x (m), forward to the right", "y (m), port up")
_BEYOND_M = 1.0


def plan_limits(hold: HoldResult, structure: HoldStructure | None = None) -> tuple[Point, Point]:
    """x and y of the plan."""
    half = max(*(floor.B_DB_m / 2 for floor in hold.floors), *(abs(girder.y_m) for girder in hold.girders), 1)
    half = max(half, float(np.abs(structure.knuckles[:, 1:]).max())) if structure else half
    return (hold.x_aft_m - _BEYOND_M, hold.x_fwd_m + _BEYOND_M), (-half - _BEYOND_M, half + _BEYOND_M)


def plot_plan(axes: Axes, hold: HoldResult, structure: HoldStructure | None = None) -> list[Artist]:
    """Without a structure, webs are straight and panels are points. Returns the legend's keys."""
    pen = to_scale(axes, *plan_limits(hold, structure), _LABELS)
    knuckles = structure.knuckles if structure else _knuckles(hold)
    bottom = shapely.Polygon(np.concatenate([knuckles[:, :2], knuckles[::-1, ::2]]))
    style = {"facecolor": _LOADED, "edgecolor": GREY, "linewidth": 0.5}
    pen.fill([bottom], **style)
    lines = [*_found_lines(hold, structure)] if structure else [*_measured_lines(hold, knuckles)]
    manholes = _manholes(structure.members) if structure else _measured_manholes(hold)
    inside = [at for at in manholes if shapely.contains_xy(bottom, *at)]
    keys = _draw_lines(pen, lines, inside, quiet=hold.direct is not None)
    keys.append(Patch(label="inner bottom between knuckles and hold ends", **style))

    if structure:
        names = [
            _member_name(m, m.name if m.bays else "", _NAME_COLOURS[m.status], pen) for m in structure.members
        ]
    else:
        names = [("floor", floor.x_m, _name(floor.name, metres(floor.x_m)), INK) for floor in hold.floors]
        names += [
            ("girder", girder.y_m, _name(girder.name, metres(girder.y_m)), INK) for girder in hold.girders
        ]
    _write_names(pen, names)
    if hold.direct and structure:
        mark_utilisation(pen, hold.direct, structure)
        return keys
    return keys + mark_critical(pen, hold, structure)


def survey_limits(members: Sequence[Member]) -> tuple[Point, Point]:
    """x and y of the plan of these webs."""
    points = np.concatenate([trace(member.web, *run) for member in members for run in member.web.runs])
    (x0, y0), (x1, y1) = points.min(axis=0) - _BEYOND_M, points.max(axis=0) + _BEYOND_M
    return (x0, x1), (y0, y1)


def plot_survey_plan(axes: Axes, members: Sequence[Member]) -> list[Artist]:
    """Floors and girders that belong to no hold yet. Returns the legend's keys."""
    pen = to_scale(axes, *survey_limits(members), _LABELS)
    lines = [(trace(m.web, *run), m.web.member) for m in members for run in m.web.runs]
    keys = _draw_lines(pen, lines, _manholes(members) if pen.points_per_unit > 6 else [])
    _write_names(
        pen, [_member_name(m, "" if m.name.startswith(m.web.member) else m.name, INK, pen) for m in members]
    )
    return keys


def _name(name: str, position: str) -> str:
    return f"{literal(name, 12)}  {position}".strip()


def _member_name(member: Member, name: str, colour: str, pen: Pen) -> _Name:
    """The name stands where the web comes nearest to the top, or to the right side."""
    end = (pen.axes.get_ylim() if member.web.member == "floor" else pen.axes.get_xlim())[1]
    return member.web.member, member.web.offset(end), _name(name, place(member, "…")), colour


def _write_names(pen: Pen, names: Sequence[_Name]) -> None:
    for axis, member in enumerate(("floor", "girder")):
        chosen = [(at, text, {"color": colour}) for kind, at, text, colour in names if kind == member]
        if len(chosen) > pen.points_per_unit * np.ptp(pen.axes.viewLim.get_points()[:, axis]) / (
            LINE_PITCH * SMALL_PT
        ):
            # Brackets at every frame must not crowd out the floors.
            chosen = [name for name in chosen if name[2]["color"] != DARK_PURPLE]
        pen.name_along(axis, chosen, turn=not axis)


def _found_lines(hold: HoldResult, structure: HoldStructure) -> Iterator[_Line]:
    halves = {floor.name for floor in hold.floors if floor.weight < 1}
    for member in structure.members:
        floor = member.web.member == "floor"
        middle = 0 if floor else (hold.x_aft_m + hold.x_fwd_m) / 2
        counted = _GIRDER if not floor else _HALF if member.name in halves else _FLOOR
        idle = _SUPPORT if member.status == "support" else _EXCLUDED
        for side in ((-np.inf, middle), (middle, np.inf)):
            used = any(side[0] < bay.support_m < side[1] for bay in member.bays.values())
            for start, end in np.clip(member.web.runs, *side):
                if end > start:
                    yield trace(member.web, start, end), counted if used else idle


def _knuckles(hold: HoldResult) -> Floats:
    x, half = np.array([(floor.x_m, floor.B_DB_m / 2) for floor in hold.floors]).T
    stations = np.r_[hold.x_aft_m, x, hold.x_fwd_m]
    return np.column_stack([stations, np.interp(stations, x, half), -np.interp(stations, x, half)])


def _measured_lines(hold: HoldResult, knuckles: Floats) -> Iterator[_Line]:
    for floor in hold.floors:
        for side, sign in (("port", 1), ("starboard", -1)):
            line = np.array([(floor.x_m, 0), (floor.x_m, sign * floor.B_DB_m / 2)])
            yield line, _EXCLUDED if not floor.ends[side] else _HALF if floor.weight < 1 else _FLOOR
    for girder in hold.girders:
        for end, x in (("aft", hold.x_aft_m), ("fwd", hold.x_fwd_m)):
            line = np.array([(x, girder.y_m), (knuckles[[0, -1], 0].mean(), girder.y_m)])
            yield line, _GIRDER if girder.ends[end] else _EXCLUDED


def _manholes(members: Sequence[Member]) -> list[Point]:
    boxes = [(member.web, opening.shape.bounds) for member in members for opening in member.web.openings]
    return [
        web.point((u0 + u1) / 2, 0)[:2]
        for web, (u0, z0, u1, z1) in boxes
        if min(u1 - u0, z1 - z0) >= MANHOLE_MM / 1000
    ]


def _measured_manholes(hold: HoldResult) -> list[Point]:
    found = []
    for member in (*hold.floors, *hold.girders):
        for name, end in member.ends.items():
            if end and end.opening_cut and end.opening_cut.opening:
                found.append(at_end(member, name, end.opening_cut.opening.centre_m))
    return found


def _draw_lines(
    pen: Pen, lines: Sequence[_Line], manholes: Sequence[Point], quiet: bool = False
) -> list[Artist]:
    """`quiet` leaves the warm colours to the utilisation."""
    keys: list[Artist] = []
    for label, usual in _STYLES.items():
        style = usual | _QUIET.get(label, {}) if quiet else usual
        if chosen := [line for line, kind in lines if kind == label]:
            pen.lines(chosen, **style)
            keys.append(line_key(label, **style))
    if manholes:
        pen.lines([manholes], zorder=4, **_MANHOLE)
        keys.append(line_key("opening", **_MANHOLE))
    return keys
