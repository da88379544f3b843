"""The double bottom in plan: which webs count, and where the critical panels lie."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ...calc.critical import CriticalPanel
from ...calc.flooded_hold import HoldResult
from ...extractor.cuts import bay_panels
from ...extractor.model import Floats
from ...extractor.structure import HoldStructure, Member
from ...extractor.web import Web
from .lettering import SMALL_PT, figures
from .pen import Pen, Point, line_key, to_scale
from .style import BLUE, CRITICAL, GREEN, GREY, INK, ORANGE, PURPLE, SKY, literal

# A line's place, and its class, which is a key of _STYLES.
_Line = tuple[Floats, str]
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
_MANHOLE = {"marker": "o", "markersize": 3.2, "mfc": "white", "mec": INK, "mew": 0.5, "linestyle": ""}
_LOADED, _LABELS = "#faf6e3", ("x (m), forward to the right", "y (m), port up")
_BEYOND_M = 1.0
LISTED = 10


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
    keys = _draw_lines(pen, lines, _manholes(structure.members) if structure else _measured_manholes(hold))
    keys.append(Patch(label="inner bottom between knuckles and hold ends", **style))

    members = [("floor", floor.name, floor.x_m) for floor in hold.floors]
    members += [("girder", girder.name, girder.y_m) for girder in hold.girders]
    names = [(kind, at, _name(name, at), INK) for kind, name, at in members]
    for member in structure.members if structure else ():
        if member.status != "counted":
            at, colour = _position(member, pen), "#00684c" if member.status == "support" else "#9c4276"
            names.append((member.web.member, at, _name("", member.position_m), colour))
    _write_names(pen, names)
    return keys + _mark_critical(pen, hold, structure)


def survey_limits(members: Sequence[Member]) -> tuple[Point, Point]:
    """x and y of the plan of these webs."""
    points = np.concatenate([_trace(member.web, *run) for member in members for run in member.web.runs])
    (x0, y0), (x1, y1) = points.min(axis=0) - _BEYOND_M, points.max(axis=0) + _BEYOND_M
    return (x0, x1), (y0, y1)


def plot_survey_plan(axes: Axes, members: Sequence[Member]) -> list[Artist]:
    """Floors and girders that belong to no hold yet. Returns the legend's keys."""
    pen = to_scale(axes, *survey_limits(members), _LABELS)
    lines = [(_trace(m.web, *run), m.web.member) for m in members for run in m.web.runs]
    keys = _draw_lines(pen, lines, _manholes(members) if pen.points_per_unit > 6 else [])
    named = [(m, "" if m.name.startswith(m.web.member) else m.name) for m in members]
    _write_names(
        pen, [(m.web.member, _position(m, pen), _name(name, m.position_m), INK) for m, name in named]
    )
    return keys


def ranking_rows(hold: HoldResult) -> list[list[str]]:
    """The head and the first rows of the table of critical panels."""
    cargo = hold.cargoes[0].name if hold.cargoes else ""
    rows = [["rank", "panel", "member and end", "limited by", "cut", "strength\n(kN)", "lost\n(kN)"]]
    rows[0].append(f"W gained by +1 mm\n(t of {literal(cargo, 14)})")
    for panel in hold.critical_panels[:LISTED]:
        end = f"{panel.member} {literal(panel.name, 20)}, {panel.end}"
        numbers = map(figures, (panel.strength_kN, panel.lost_kN, panel.gain_t_per_mm.get(cargo, 0)))
        rows.append(
            [str(panel.rank), literal(panel.panel, 24) or "–", end, panel.cause, panel.symbol, *numbers]
        )
    return rows


def _name(name: str, at: float) -> str:
    return f"{literal(name, 12)}  {round(at, 2) + 0.0:.2f}".strip().replace(
        "-", "−", at < 0 and "-" not in name
    )


def _position(member: Member, pen: Pen) -> float:
    """Where the web comes nearest to the edge that bears its name."""
    end = (pen.axes.get_ylim() if member.web.member == "floor" else pen.axes.get_xlim())[1]
    return member.web.offset(end)


def _write_names(pen: Pen, names: Sequence[tuple[str, float, str, str]]) -> None:
    for axis, member in enumerate(("floor", "girder")):
        chosen = [(at, text, {"color": colour}) for kind, at, text, colour in names if kind == member]
        pen.name_along(axis, chosen, turn=not axis)


def _trace(web: Web, start: float, end: float) -> Floats:
    """(n, 2) x and y of a stretch of a web."""
    u = np.r_[start, web.path[(web.path[:, 0] > start) & (web.path[:, 0] < end), 0], end]
    line = np.column_stack([u, np.interp(u, *web.path.T)])
    return line[:, ::-1] if web.member == "floor" else line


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
                    yield _trace(member.web, start, end), counted if used else idle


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
        web.point((u0 + u1) / 2, 0)[:2] for web, (u0, z0, u1, z1) in boxes if min(u1 - u0, z1 - z0) >= 0.25
    ]


def _measured_manholes(hold: HoldResult) -> list[Point]:
    def centres(ends: dict) -> list[float]:
        return [end.opening_cut.opening.centre_m for end in ends.values() if end and end.opening_cut]

    floors = [
        (f.x_m, sign * abs(y))
        for f in hold.floors
        for side, sign in (("port", 1), ("starboard", -1))
        for y in centres({side: f.ends[side]})
    ]
    return floors + [(x, girder.y_m) for girder in hold.girders for x in centres(girder.ends)]


def _draw_lines(pen: Pen, lines: Sequence[_Line], manholes: Sequence[Point]) -> list[Artist]:
    keys: list[Artist] = []
    for label, style in _STYLES.items():
        if chosen := [line for line, kind in lines if kind == label]:
            pen.lines(chosen, **style)
            keys.append(line_key(label, **style))
    if manholes:
        pen.lines([manholes], zorder=4, **_MANHOLE)
        keys.append(line_key("opening", **_MANHOLE))
    return keys


def _panel_line(panel: CriticalPanel, hold: HoldResult, structure: HoldStructure | None) -> Floats:
    for member in structure.members if structure else ():
        if (member.name, member.web.member) == (panel.name, panel.member) and panel.end in member.bays:
            for found in bay_panels(member.web, member.bays[panel.end]):
                if found.name == panel.panel:
                    return _trace(member.web, *found.shape.bounds[::2])
    reach = np.array([-0.35, 0.35])
    if panel.member == "floor":
        floor = next(floor for floor in hold.floors if floor.name == panel.name)
        y = floor.B_DB_m / 2 - reach[1] if panel.position_m is None else abs(panel.position_m)
        return np.column_stack([[floor.x_m] * 2, (y if panel.end == "port" else -y) + reach])
    x = hold.x_aft_m + reach[1] if panel.end == "aft" else hold.x_fwd_m - reach[1]
    y = next(girder.y_m for girder in hold.girders if girder.name == panel.name)
    return np.column_stack([(x if panel.position_m is None else panel.position_m) + reach, [y] * 2])


def _mark_critical(pen: Pen, hold: HoldResult, structure: HoldStructure | None) -> list[Artist]:
    lines = [_panel_line(panel, hold, structure) for panel in hold.critical_panels]
    style = {"color": CRITICAL, "linewidth": 5}
    pen.lines(lines, zorder=3, **style)
    for line in lines:
        pen.keep_clear(line, 5)
    for panel, line in zip(hold.critical_panels, lines, strict=True):
        first = panel.rank <= LISTED
        ring = {
            "boxstyle": "circle,pad=0.15",
            "fc": CRITICAL if first else "white",
            "ec": CRITICAL,
            "lw": 0.6,
        }
        pen.write_near(
            str(panel.rank),
            tuple(line[[0, -1]].mean(axis=0)),
            (3.2, 8, 16, 28, 45),
            color="white" if first else INK,
            weight="bold" if first else "normal",
            size=SMALL_PT,
            bbox=ring,
        )
    return [line_key("critical panel, with its rank", **style)]
