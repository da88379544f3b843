"""The sheets that show webs in elevation. Lengths on the page are inches."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from matplotlib.ticker import MaxNLocator

from ....calc.hold.capacity import FloorEndResult, FloorResult, GirderResult
from ....calc.hold.critical import CriticalPanel
from ....calc.hold.direct import EndDirect, HoldDirect
from ....calc.hold.evaluation import HoldResult
from ....calc.messages import listed
from ....extractor.hold.structure import HoldStructure, Member
from ....extractor.hold.webs.web import Web
from ...results.hold_likeness import like_panels
from ...results.wording import END_NAMES
from ..drawing_sheet import FULL, GUTTER, MARGIN, Sheet
from ..lettering import figures
from ..pen import Pen, Point
from ..style import FONT_PT, GREY, literal
from .bay import End, bay_keys, bay_limits, cut_rows, dimension_s1, end_cuts, label_end, mark_end
from .elevation import Steel, dimension_breadths, label_plates, plate_tints, plot_web, web_depth, web_keys
from .stress import STRESS_LABEL, paint_stress, stress_scale
from .wording import places, why_not

WEBS_A_SHEET = 6
_HALF, _TABLE = (FULL - 0.25) / 2, 3.05
_BAY_HEIGHT, _WIDE_BAY_HEIGHT = 2.1, 1.7
_DIMENSION, _NAMES = 0.19, 0.2  # the room for a row of each
# Bays drawn smaller than this have no room for their labels.
_LEAST_INCHES_PER_M = 0.78
_BEYOND_M, _SHORTEST_VIEW_M = 0.6, 2.2


@dataclass(frozen=True)
class Counted:
    """A counted member as it was recognised, and as the rule took it."""

    member: Member
    result: FloorResult | GirderResult


def shown_limits(member: Member, structure: HoldStructure) -> Point:
    """The u at the left and the right edge of a web's elevation: looking forward, or to port."""
    if member.web.member == "floor":
        port, starboard = _knuckles(member, structure).values()
        return port + _BEYOND_M, starboard - _BEYOND_M
    return structure.hold.x_aft_m - _BEYOND_M, structure.hold.x_fwd_m + _BEYOND_M


def member_sheet(title: str, group: Sequence[Counted], hold: HoldResult, structure: HoldStructure) -> Sheet:
    """Like members: the first of them whole, and the outer bay of each end that counts."""
    member, names = group[0].member, {counted.member.name for counted in group}
    panels = [
        panel for panel in hold.critical_panels if panel.member == member.web.member and panel.name in names
    ]
    panels.sort(key=lambda panel: panel.name != member.name)
    sheet, tints = Sheet(title, _subtitle(group)), plate_tints([member.web])
    views = _Views(sheet, member, group[0].result, panels, structure, tints, hold)
    views.whole()
    if hold.direct:
        stress_view(sheet, member, hold.direct, structure)
    views.outer_bays()
    sheet.legend(web_keys([member.web], tints, shown_limits(member, structure)) + bay_keys())
    return sheet


def stress_view(sheet: Sheet, member: Member, direct: HoldDirect, structure: HoldStructure) -> None:
    """A web coloured by its shear stress, with the utilisation over each end, and the scale below."""
    web, across = member.web, shown_limits(member, structure)
    sheet.top += _NAMES
    pen = _elevation(sheet, web, (MARGIN, FULL), across, plate_tints([web]), 0, 1.2)
    paint_stress(pen, web, direct.web_shear)
    ends = [(bay, end) for side, bay in member.bays.items() if (end := direct.end(member.name, side))]
    names = [
        (sum(bay.limits) / 2, f"utilisation {end.utilisation:.2f}", {"weight": "bold"}) for bay, end in ends
    ]
    pen.name_along(0, names, edge=web_depth(web)[1])
    sheet.colour_bar(
        stress_scale(direct.web_shear), f"{web.member} {literal(member.name, 20)}: {STRESS_LABEL}"
    )


def webs_sheet(title: str, rows: Sequence[tuple[str, Web, Point]]) -> Sheet:
    """Webs one under the other, each with its heading and its u from left to right."""
    sheet, keys = (
        Sheet(title, "The number on a plate is its gross thickness in mm. One drawing stands for like webs."),
        {},
    )
    tints = plate_tints(web for _, web, _ in rows)
    for heading, web, across in rows:
        sheet.top = sheet.paragraph(heading, MARGIN, sheet.top, FULL) + 0.07
        label_plates(_elevation(sheet, web, (MARGIN, FULL), across, tints, 0, 4 / max(len(rows), 2)), web)
        keys |= {key.get_label(): key for key in web_keys([web], tints, across)}
    sheet.legend([keys[label] for label in sorted(keys, key=lambda label: not label.startswith("t"))])
    return sheet


@dataclass(frozen=True)
class _Views:
    """The views of one member on its sheet. `panels` has its own critical panels first, then those of its likes."""

    sheet: Sheet
    member: Member
    result: FloorResult | GirderResult
    panels: Sequence[CriticalPanel]
    structure: HoldStructure
    tints: Mapping[Steel, str]
    hold: HoldResult

    @cached_property
    def knuckles(self) -> dict[str, float]:
        return _knuckles(self.member, self.structure)

    def whole(self) -> None:
        web, result, across = self.member.web, self.result, shown_limits(self.member, self.structure)
        rows = 1 + (result.B_DB_h_m is not None) if isinstance(result, FloorResult) else 0
        self.sheet.top += _NAMES
        pen = _elevation(self.sheet, web, (MARGIN, FULL), across, self.tints, rows, 1.2)
        if isinstance(result, FloorResult):
            dimension_breadths(
                pen, result, (self.knuckles["port"], self.knuckles["starboard"]), web_depth(web)
            )
        for name, end in result.ends.items():
            if end:
                self._mark(pen, name, end)
        crossings = []
        for other in self.structure.members:
            u = other.web.offset(web.offset(other.position_m))
            meets = other.web.run_at(web.offset(u), 0.05) and web.run_at(u, 0.05)
            if other.bays and other.web.member != web.member and meets:
                crossings.append((u, literal(other.name, 10), {"color": GREY}))
        pen.name_along(0, crossings, edge=web_depth(web)[1])
        label_plates(pen, web)

    def outer_bays(self) -> None:
        """Both at one scale: side by side if they are short enough, or else one under the other."""
        sheet, web, floor = self.sheet, self.member.web, isinstance(self.result, FloorResult)
        bays = self.member.bays.items()
        limits = {name: bay_limits(web, bay, *([self.knuckles[name]] if floor else [])) for name, bay in bays}
        span = max(_SHORTEST_VIEW_M, *(high - low for low, high in limits.values()))
        widths = (
            width for width in (_HALF, FULL - _TABLE - 0.15) if (width - GUTTER) / span >= _LEAST_INCHES_PER_M
        )
        width = next(widths, FULL)
        beside = width == _HALF
        start, ends = sheet.top, []
        for column, (name, end) in enumerate(self.result.ends.items()):
            left = MARGIN + beside * column * (FULL - _HALF)
            top = start if beside else sheet.top
            sheet.top = sheet.paragraph(
                f"{END_NAMES[name].capitalize()} end", left, top, width, FONT_PT, weight="bold"
            )
            if end is None:
                sheet.top = (
                    sheet.paragraph(f"Not counted: {why_not(self.member)}.", left, sheet.top, width) + 0.1
                )
            else:
                middle, half = sum(limits[name]) / 2, span / (2 if floor else -2)
                self._bay(name, end, (left, width), (middle + half, middle - half))
            ends.append(sheet.top)
        sheet.top = max(ends)

    def _bay(self, name: str, end: End, column: Point, across: Point) -> None:
        sheet, web, floor = self.sheet, self.member.web, isinstance(end, FloorEndResult)
        sheet.top += _NAMES
        (left, width), top = column, sheet.top
        pen = _elevation(
            sheet, web, column, across, self.tints, floor, _BAY_HEIGHT if width < FULL else _WIDE_BAY_HEIGHT
        )
        own, *likes = self._mark(pen, name, end)
        if isinstance(end, FloorEndResult):
            dimension_s1(pen, web, self.knuckles[name], end.s1_m)
        label_end(pen, web, self.member.bays[name], end, own.panel)
        label_plates(pen, web, with_steel=True)
        marked = [row for row, (_, symbol, _) in enumerate(end_cuts(end), 1) if symbol == own.symbol]
        # The table goes to the right of the bay if there is room, and the text under it, or else beside it.
        frame = (MARGIN + FULL - _TABLE, top, _TABLE) if _HALF < width < FULL else (left, sheet.top, _HALF)
        below = sheet.table(cut_rows(end), "<>>>>>", *frame, marked)
        at = (MARGIN + FULL - _HALF, frame[1]) if width == FULL else (frame[0], below + 0.03)
        ended = sheet.paragraph(_critical_text(own, likes, end, self.hold), *at, frame[2])
        sheet.top = max(sheet.top, below + 0.1, ended + 0.1)

    def _mark(self, pen: Pen, name: str, end: End) -> list[CriticalPanel]:
        panels = [panel for panel in self.panels if panel.end == name]
        mark_end(pen, self.member.web, self.member.bays[name], end, panels[0].symbol, panels[0].panel)
        return panels


def _knuckles(floor: Member, structure: HoldStructure) -> dict[str, float]:
    x, *sides = structure.knuckles.T
    return {
        name: float(np.interp(floor.position_m, x, y))
        for name, y in zip(("port", "starboard"), sides, strict=True)
    }


def _elevation(
    sheet: Sheet,
    web: Web,
    column: Point,
    across: Point,
    tints: Mapping[Steel, str],
    dimensions: int,
    tallest: float,
) -> Pen:
    """A web in a column of left and width, with room below it for some rows of dimensions."""
    (low, high), length = web_depth(web), abs(across[1] - across[0])
    scale = min((column[1] - GUTTER) / length, tallest / (high - low))
    up = low - (0.05 + _DIMENSION * dimensions) / scale, high + 0.02 / scale
    axes = sheet.axes(column[0] + GUTTER, sheet.top, scale * length, scale * (up[1] - up[0]))
    pen = plot_web(axes, web, across, up, tints)
    axes.set(xlabel="y (m), port to the left" if web.member == "floor" else "x (m), forward to the right")
    axes.set_ylabel("z (m)")
    levels = [low, high] if scale * (high - low) > 0.14 else [high]
    axes.set_yticks(levels, [f"{abs(z):.2f}" for z in levels])
    axes.xaxis.set_major_locator(MaxNLocator(int(scale * length * 1.6) + 1, steps=[1, 2, 5]))
    return pen


def _subtitle(group: Sequence[Counted]) -> str:
    result, members = group[0].result, [counted.member for counted in group]
    facts = [f"At {places(members)}."]
    if isinstance(result, FloorResult):
        weight = "half, being next to a stool or bulkhead" if result.weight < 1 else "in full"
        facts.append(f"Counted {weight}; B_DB,i = {result.B_DB_i_m:.3f} m.")
    facts.append("τ_a is the lesser of buckling and yield." if result.buckling else "τ_a is that of yield.")
    if len(group) > 1:
        facts.append(f"The drawing is of {literal(members[0].name)}; the others are alike.")
    return " ".join([*facts, "Openings, t and s are in mm."])


def _critical_text(own: CriticalPanel, likes: Sequence[CriticalPanel], end: End, hold: HoldResult) -> str:
    strips = [strip for _, _, cut in end_cuts(end) for strip in cut.strips if strip.panel == own.panel]
    facts = [f"s\u00a0{strip.spacing_mm:.0f}" for strip in strips[:1]]
    if not hold.direct:
        facts += [f"mark\u00a0{like.mark}" for like in like_panels(hold) if own in like.panels]
    outcome = (
        f"loses {figures(own.lost_kN)} kN to {own.cause}" if own.lost_kN >= 0.5 else "has its full strength"
    )
    text = f"Critical panel {literal(own.panel)} ({', '.join(facts)}) {outcome}."
    if direct := hold.direct:
        ends = filter(None, (direct.end(panel.name, panel.end) for panel in (own, *likes)))
        return f"{text} Utilisation: {listed([_used(end) for end in ends], 12)}."
    return f"{text} Like panels: {listed([literal(panel.panel) for panel in likes], 12)}." if likes else text


def _used(end: EndDirect) -> str:
    return f"{literal(end.name)}\u00a0{end.utilisation:.2f}"
