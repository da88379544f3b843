"""The sheets that show webs in elevation. Lengths on the page are inches."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass

import numpy as np
from matplotlib.ticker import MaxNLocator

from ...calc.capacity import FloorEndResult, FloorResult, GirderResult
from ...calc.critical import CriticalPanel
from ...calc.flooded_hold import HoldResult
from ...extractor.structure import HoldStructure, Member
from ...extractor.web import Web
from .bay import bay_keys, bay_limits, cut_rows, dimension_s1, end_cuts, label_end, mark_end
from .elevation import Steel, dimension_breadths, label_plates, plot_web, web_depth, web_keys
from .lettering import figures, listed
from .pen import Pen, Point
from .sheet import FULL, GUTTER, MARGIN, Sheet
from .style import GREY, literal

_END_NAMES = {"port": "Port", "starboard": "Starboard", "aft": "Aft", "fwd": "Forward"}
WEBS_A_SHEET = 6
_BAY_HEIGHT = 2.1
# Side by side, bays drawn smaller than this have no room for their labels.
_LEAST_INCHES_PER_M = 0.8


@dataclass(frozen=True)
class Counted:
    """A counted member as it was recognised, and as the rule took it."""

    member: Member
    result: FloorResult | GirderResult


def shown_limits(web: Web, structure: HoldStructure) -> Point:
    """The u at the left and the right edge of a web's elevation: looking forward, or to port."""
    if web.member == "floor":
        return float(structure.knuckles[:, 1].max()) + 0.6, float(structure.knuckles[:, 2].min()) - 0.6
    return structure.hold.x_aft_m - 0.6, structure.hold.x_fwd_m + 0.6


def member_sheet(
    title: str,
    group: Sequence[Counted],
    hold: HoldResult,
    structure: HoldStructure,
    tints: Mapping[Steel, str],
) -> Sheet:
    """Like members: the first of them whole, and the outer bay of each end that counts."""
    member, result = group[0].member, group[0].result
    web, across = member.web, shown_limits(member.web, structure)
    sheet = Sheet(title, _subtitle(group))
    critical = {
        end: [
            p
            for p in hold.critical_panels
            if (p.member, p.end) == (web.member, end) and p.name in {c.member.name for c in group}
        ]
        for end in member.bays
    }
    own = {end: next(p for p in panels if p.name == member.name) for end, panels in critical.items()}
    knuckles = {
        side: float(np.interp(member.position_m, *structure.knuckles[:, [0, i]].T))
        for i, side in ((1, "port"), (2, "starboard"))
    }

    sheet.top += 0.2
    floor = isinstance(result, FloorResult)
    pen = _elevation(
        sheet,
        web,
        (MARGIN, FULL),
        across,
        tints,
        below=(0.24 + 0.18 * (result.B_DB_h_m is not None)) if floor else 0.05,
    )
    if floor:
        dimension_breadths(pen, result, (knuckles["port"], knuckles["starboard"]), web_depth(web))
    for name, bay in member.bays.items():
        if end := result.ends[name]:
            mark_end(pen, web, bay, end, own[name].symbol, own[name].panel)
    _name_crossings(pen, web, structure)
    label_plates(pen, web)

    limits = {
        name: bay_limits(web, bay, *[knuckles[name]] if floor else []) for name, bay in member.bays.items()
    }
    span = max(high - low for low, high in limits.values())
    half = (FULL - 0.25) / 2
    beside = (half - GUTTER) / span >= _LEAST_INCHES_PER_M
    scale = min(
        ((half if beside else FULL) - GUTTER) / span,
        (_BAY_HEIGHT if beside else 1.7) / np.ptp(web_depth(web)),
    )
    start, ends = sheet.top, []
    for column, (name, end) in enumerate(result.ends.items()):
        left, width = (MARGIN + column * (FULL - half), half) if beside else (MARGIN, FULL)
        sheet.top = sheet.paragraph(
            f"{_END_NAMES[name]} end", left, start if beside else sheet.top, width, 8, weight="bold"
        )
        if end is None:
            sheet.top = sheet.paragraph(f"Not counted: {member.reason}.", left, sheet.top, width) + 0.1
        else:
            sheet.top += 0.2
            view = tuple(np.mean(limits[name]) + np.array([1, -1]) * span / (2 if floor else -2))
            pen = _elevation(
                sheet, web, (left, GUTTER + scale * span), view, tints, below=0.24 if floor else 0.05
            )
            mark_end(pen, web, member.bays[name], end, own[name].symbol, own[name].panel)
            if isinstance(end, FloorEndResult):
                dimension_s1(pen, web, knuckles[name], end.s1_m)
            label_end(pen, web, member.bays[name], end, own[name].panel)
            label_plates(pen, web, with_steel=True)
            marked = [row for row, cut in enumerate(end_cuts(end), 1) if cut[1] == own[name].symbol]
            below = sheet.table(cut_rows(end), "<>>>>>", left, sheet.top, half, marked)
            at = (left, below + 0.03) if beside else (FULL + MARGIN - half, sheet.top)
            sheet.top = (
                max(below, sheet.paragraph(_critical_text(own[name], critical[name]), *at, half)) + 0.1
            )
        ends.append(sheet.top)
    sheet.top = max(ends)
    sheet.legend(web_keys([web], tints, across) + bay_keys())
    return sheet


def webs_sheet(title: str, rows: Sequence[tuple[str, Web, Point]], tints: Mapping[Steel, str]) -> Sheet:
    """Webs one under the other, each with its heading and its u from left to right."""
    sheet = Sheet(title, "Plates bear their gross thickness in mm. One drawing stands for like webs.")
    for heading, web, across in rows:
        sheet.top = sheet.paragraph(heading, MARGIN, sheet.top, FULL) + 0.05
        label_plates(_elevation(sheet, web, (MARGIN, FULL), across, tints, below=0.05), web)
    sheet.legend(web_keys([web for _, web, _ in rows], tints))
    return sheet


def places(members: Sequence[Member]) -> str:
    """Where some floors, or some girders, lie."""
    positions = [f"{round(member.position_m, 2) + 0.0:.2f}".replace("-", "−") for member in members]
    return f"{'x' if members[0].web.member == 'floor' else 'y'} = {listed(positions, 24)} m"


def _elevation(
    sheet: Sheet, web: Web, column: Point, across: Point, tints: Mapping[Steel, str], below: float
) -> Pen:
    """A web in a column of left and width, with room below it for dimensions."""
    (low, high), length = web_depth(web), abs(across[1] - across[0])
    scale = min((column[1] - GUTTER) / length, _BAY_HEIGHT / (high - low))
    up = low - below / scale, high + 0.02 / scale
    axes = sheet.axes(column[0] + GUTTER, sheet.top, scale * length, scale * (up[1] - up[0]))
    pen = plot_web(axes, web, across, up, tints)
    axes.set(
        xlabel="y (m), port to the left" if web.member == "floor" else "x (m), forward to the right",
        ylabel="z (m)",
    )
    axes.set_yticks([low, high], [f"{abs(z):.2f}" for z in (low, high)])
    axes.tick_params(labelleft=bool(scale * (high - low) > 0.14))
    axes.xaxis.set_major_locator(MaxNLocator(int(scale * length * 1.1) + 1, steps=[1, 2, 5]))
    return pen


def _name_crossings(pen: Pen, web: Web, structure: HoldStructure) -> None:
    names = []
    for other in structure.members:
        u = other.web.offset(web.offset(other.position_m))
        if other.bays and other.web.member != web.member and other.web.run_at(web.offset(u), 0.05):
            names.append((u, literal(other.name, 10), {"color": GREY}))
    pen.name_along(0, names, edge=web_depth(web)[1])


def _subtitle(group: Sequence[Counted]) -> str:
    result, members = group[0].result, [counted.member for counted in group]
    facts = [f"At {places(members)}."]
    if isinstance(result, FloorResult):
        weight = "half, being next to a stool or bulkhead" if result.weight < 1 else "in full"
        facts.append(f"Counted {weight}; B_DB,i = {result.B_DB_i_m:.3f} m.")
    facts.append("τ_a is the lesser of buckling and yield." if result.buckling else "τ_a is that of yield.")
    facts += [f"Drawn for {literal(members[0].name)}; the others are alike."] * (len(group) > 1)
    return " ".join([*facts, "Thickness t, spacing s and openings are in mm."])


def _critical_text(own: CriticalPanel, panels: Sequence[CriticalPanel]) -> str:
    others = [f"{literal(panel.panel)} ({panel.rank})" for panel in panels if panel is not own]
    text = f"Critical panel {literal(own.panel)}, rank {own.rank}: "
    text += f"{figures(own.lost_kN)} kN lost to {own.cause}." if own.lost_kN >= 0.5 else "nothing is lost."
    return text + f" Likewise {listed(others, 12)}." * bool(others)
