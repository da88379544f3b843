"""The marks on the plan and the table under it: like critical panels, or each end's utilisation."""

from typing import Any

import numpy as np
from matplotlib.artist import Artist

from ....calc.hold.capacity import FloorResult, GirderResult
from ....calc.hold.critical import CriticalPanel
from ....calc.hold.direct import HoldDirect
from ....calc.hold.evaluation import HoldResult
from ....extractor.hold.structure import HoldStructure
from ....extractor.hold.webs.cuts import bay_panels
from ....extractor.hold.webs.web import Web
from ....extractor.model import Floats
from ...results.hold_likeness import like_panels
from ...results.wording import END_NAMES
from ..lettering import SMALL_PT, figures
from ..pen import Pen, Point, line_key
from ..style import CRITICAL, INK, literal
from .stress import utilisation_scale

LISTED = 10
# The groups of like panels, and the solved ends, that a reader should see at once.
_FOREMOST_GROUPS, FOREMOST_ENDS = 2, 4
_REACH_PT = (3.5, 8, 16, 28, 45)


def ranking_rows(hold: HoldResult) -> list[list[str]]:
    """The head and the first rows of the table of critical panels."""
    cargo = hold.cargoes[0].name if hold.cargoes else ""
    rows = [["mark", "panel", "like ends", "limited by", "cut", "strength\n(kN)", "lost\n(kN)"]]
    rows[0].append(f"W gained by +1 mm\n(t of {literal(cargo, 14)})")
    for like in like_panels(hold)[:LISTED]:
        panel = like.first
        numbers = map(figures, (panel.strength_kN, panel.lost_kN, panel.gain_t_per_mm.get(cargo, 0)))
        rows.append(
            [
                like.mark,
                literal(panel.panel, 24) or "–",
                literal(like.ends),
                panel.cause,
                panel.symbol,
                *numbers,
            ]
        )
    return rows


def utilisation_rows(hold: HoldResult, direct: HoldDirect) -> list[list[str]]:
    """The head and the rows of the table of the most loaded ends."""
    panels = {(panel.name, panel.end): panel for panel in hold.critical_panels}
    rows = [
        ["rank", "member and end", "panel", "limited by", "force at Z\n(kN)", "strength\n(kN)", "utilisation"]
    ]
    for end in direct.ends[:FOREMOST_ENDS]:
        panel, name = panels[end.name, end.end], f"{end.member} {literal(end.name, 20)}, {END_NAMES[end.end]}"
        numbers = (figures(end.shear_force_kN), figures(end.strength_kN), f"{end.utilisation:.2f}")
        rows.append([str(end.rank), name, literal(panel.panel, 24) or "–", panel.cause, *numbers])
    return rows


def mark_critical(pen: Pen, hold: HoldResult, structure: HoldStructure | None) -> list[Artist]:
    """Like panels share a letter. Returns the legend's keys."""
    strong: dict[str, Any] = {"color": CRITICAL, "linewidth": 5}
    faint: dict[str, Any] = {"color": "#e9b48c", "linewidth": 3.5}
    marks = [
        (like.mark, index < _FOREMOST_GROUPS, _panel_line(panel, hold, structure))
        for index, like in enumerate(like_panels(hold))
        for panel in like.panels
    ]
    for foremost, style in ((True, strong), (False, faint)):
        pen.lines([line for _, first, line in marks if first == foremost], zorder=3, **style)
    for _, _, line in marks:
        pen.keep_clear(line, 5)
    for mark, foremost, line in marks:
        _write_ring(pen, mark, line, foremost)
    keys: list[Artist] = [line_key("critical panel that loses most", solid_capstyle="butt", **strong)]
    if not all(foremost for _, foremost, _ in marks):
        keys.append(line_key("other critical panel", solid_capstyle="butt", **faint))
    return keys


def mark_utilisation(pen: Pen, direct: HoldDirect, structure: HoldStructure) -> None:
    """Each outer bay in the colour of its end's utilisation. The most loaded ends have their rank too."""
    scale, lines = utilisation_scale(direct), []
    for end in direct.ends:
        member = structure.member(end.name)
        lines.append(trace(member.web, *member.bays[end.end].limits))
        width = 9 if end.rank <= FOREMOST_ENDS else 5.5
        pen.lines(lines[-1:], color=INK, linewidth=width + 1, zorder=3)
        pen.lines(lines[-1:], color=scale.to_rgba(end.utilisation), linewidth=width, zorder=3.1)  # pyright: ignore
        pen.keep_clear(lines[-1], width + 1)
    for end, line in zip(direct.ends[:FOREMOST_ENDS], lines, strict=False):
        ring = {"boxstyle": "circle,pad=0.15", "fc": "white", "ec": INK, "lw": 0.6}
        pen.write(str(end.rank), _middle(line), weight="bold", bbox=ring)
    for end, line in zip(direct.ends, lines, strict=True):
        weight = "bold" if end.rank <= FOREMOST_ENDS else "normal"
        pen.write_near(f"{end.utilisation:.2f}", _middle(line), (4, 7.5, 10, 18, 28), weight=weight)


def trace(web: Web, start: float, end: float) -> Floats:
    """(n, 2) x and y of a stretch of a web."""
    u = np.r_[start, web.path[(web.path[:, 0] > start) & (web.path[:, 0] < end), 0], end]
    line = np.column_stack([u, np.interp(u, *web.path.T)])
    return line[:, ::-1] if web.member == "floor" else line


def at_end(member: FloorResult | GirderResult, end: str, u: float) -> Point:
    """x and y of a place on a straight web. Typed from drawings, a starboard y may lack its sign."""
    if isinstance(member, FloorResult):
        return member.x_m, abs(u) if end == "port" else -abs(u)
    return u, member.y_m


def _middle(line: Floats) -> Point:
    x, y = line[[0, -1]].mean(axis=0)
    return x, y


def _write_ring(pen: Pen, text: str, line: Floats, filled: bool) -> None:
    ring = {"boxstyle": "circle,pad=0.15", "fc": CRITICAL if filled else "white", "ec": CRITICAL, "lw": 0.6}
    look = {"color": "white", "weight": "bold"} if filled else {"color": INK}
    pen.write_near(text, _middle(line), _REACH_PT, size=SMALL_PT, bbox=ring, **look)


def _panel_line(panel: CriticalPanel, hold: HoldResult, structure: HoldStructure | None) -> Floats:
    for member in structure.members if structure else ():
        if (member.name, member.web.member) == (panel.name, panel.member) and panel.end in member.bays:
            for found in bay_panels(member.web, member.bays[panel.end]):
                if found.name == panel.panel:
                    return trace(member.web, *found.shape.bounds[::2])
    members = hold.floors if panel.member == "floor" else hold.girders
    result, half = next(member for member in members if member.name == panel.name), 0.35
    if isinstance(result, FloorResult):
        support = result.B_DB_m / 2 - half
    else:
        support = hold.x_aft_m + half if panel.end == "aft" else hold.x_fwd_m - half
    u = support if panel.position_m is None else panel.position_m
    return np.array([at_end(result, panel.end, u + step) for step in (-half, half)])
