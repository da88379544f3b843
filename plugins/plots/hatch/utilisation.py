"""How near each plate, flange, stiffener and support of a cover is to its limit."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba_array
from matplotlib.patches import Patch

from ....calc.hatch.checks import ROUNDING
from ....calc.hatch.evaluation import Evaluation
from ....calc.hatch.members import FaceBar, Member, Panel, Role, Stiffener, Support, WebStiffener
from ....calc.hatch.ranking import Rank
from ....extractor.hatch.recognition import Cover
from ....extractor.model import Floats, Ints
from ...reports.hatch.wording import RANKING_HEADINGS, ranking_cells
from ..drawing_sheet import FULL, MARGIN, Sheet
from ..pen import line_key
from ..style import CRITICAL, GREY, INK, ORANGE, literal
from .views import TAG, View, painted

Bar = Stiffener | WebStiffener | FaceBar
RANKED = 10
MOST_TAGS = 6  # of like members; more would hide the picture
GAP = 0.06  # of a stiffener's length, left open at each end so that its spans can be told apart
# Upper limit, colour and name of each band. Blues pass; oranges fail.
_BANDS = (
    (0.4, "#eff5fb", "up to 0.4"),
    (0.6, "#c6dbef", "to 0.6"),
    (0.8, "#8fbfe0", "to 0.8"),
    (1 + ROUNDING, "#4a90c8", "to 1.0"),
    (1.5, ORANGE, "FAILS, to 1.5"),
    (np.inf, CRITICAL, "FAILS, over 1.5"),
)
_LIMITS, _COLOURS, _NAMES = zip(*_BANDS, strict=True)


def utilisation_sheet(cover: Cover, evaluation: Evaluation) -> Sheet:
    sheet = Sheet(
        "Utilisation",
        "Demand over capacity under load: the greatest of each member's checks of stress and buckling, in all "
        "load cases. A least thickness or breadth counts only where it fails. Numbers are ranks.",
    )
    used = {member: value for rank in evaluation.ranks for member, value in rank.utilisations.items()}
    by_shell = shell_utilisation(evaluation)
    views = painted(sheet, cover, to_rgba_array(_COLOURS)[_band(by_shell)], by_shell)
    bars = [member for member in used if isinstance(member, Bar)]
    # A U stiffener is as weak as its walls.
    bands = _band(np.array([max(used[bar], by_shell[bar.shells].max(initial=0)) for bar in bars]))
    _draw_bars(views, cover, bars, bands)
    pads = [member for member in used if isinstance(member, Support) and not member.is_line]
    for pad in pads:
        style = {"markersize": 6, "markerfacecolor": _COLOURS[_band(used[pad])], "markeredgewidth": 0.5}
        views[0].pen.lines([[pad.middle[:2] / 1000]], marker="^", color=INK, zorder=3, clip_on=False, **style)
    keys: list[Artist] = [
        Patch(facecolor=c, edgecolor=GREY, linewidth=0.3, label=name) for _, c, name in _BANDS
    ]
    if bars:
        keys.append(line_key("stiffener, in its own colour", color=GREY, linewidth=2.2))
    if pads:
        keys.append(line_key("support", marker="^", linestyle="", color=INK, markerfacecolor="white"))
    sheet.legend(keys)
    _ranking(sheet, views, cover, evaluation.ranks[:RANKED])
    return sheet


def shell_utilisation(evaluation: Evaluation) -> Floats:
    """That of each shell's panel."""
    by_shell = np.zeros(len(evaluation.site.cover.shells.ids))
    for rank in evaluation.ranks:
        for panel in (member for member in rank.members if isinstance(member, Panel)):
            by_shell[panel.shells] = rank.utilisations[panel]
    return by_shell


def _band(utilisation: Floats | float) -> Ints:
    return np.searchsorted(_LIMITS[:-1], utilisation)


def _draw_bars(views: list[View], cover: Cover, bars: Sequence[Bar], bands: Ints) -> None:
    lines: dict[tuple[int, int], list[Floats]] = {}
    for bar, band in zip(bars, bands.tolist(), strict=True):
        if shown := _ends_in_view(views, cover, bar):
            number, ends = shown
            lines.setdefault((band, number), []).append(ends + GAP * (ends[::-1] - ends))
    for (band, number), segments in sorted(lines.items()):
        views[number].pen.lines(segments, color=GREY, linewidth=2.4, zorder=2.3, solid_capstyle="butt")
        views[number].pen.lines(
            segments, color=_COLOURS[band], linewidth=1.7, zorder=2.3, solid_capstyle="butt"
        )


def _ends_in_view(views: list[View], cover: Cover, bar: Bar) -> tuple[int, Floats] | None:
    """A stiffener of a skin lies in that skin's plan, and the others in the elevations."""
    if isinstance(bar, Stiffener):
        return int(bar.plating != Role.TOP), bar.ends[:, :2] / 1000
    web = (
        cover.girders[bar.girder - 1].shells
        if isinstance(bar, FaceBar)
        else cover.panels[bar.panels[0]].shells
    )
    ends = views[-1].places(cover, web, bar.ends)
    return None if ends is None else (len(views) - 1, ends)


def _ranking(sheet: Sheet, views: list[View], cover: Cover, ranks: Sequence[Rank]) -> None:
    rows = [["Rank", *RANKING_HEADINGS]]
    for number, rank in enumerate(ranks, 1):
        for member in rank.members[: MOST_TAGS if rank.item.fails else 1]:
            view, at = _place(views, cover, member)
            # A tag on a support would hide its colour.
            reach = (7, 14, 28) if isinstance(member, Support) else (0, 5, 14, 28)
            if not view.pen.write_near(str(number), at, reach, **TAG):
                view.pen.write(str(number), at, **TAG)
        rows.append([str(number), *map(literal, ranking_cells(rank))])
    failed = [number for number, rank in enumerate(ranks, 1) if rank.item.fails]
    sheet.top = sheet.table(rows, "><>>><<", MARGIN, sheet.top + 0.05, FULL, failed)


def _place(views: list[View], cover: Cover, member: Member) -> tuple[View, tuple[float, float]]:
    """Where a view shows it; else where it lies in plan."""
    if isinstance(member, Bar) and (shown := _ends_in_view(views, cover, member)):
        return views[shown[0]], tuple(shown[1].mean(axis=0))
    for view in views:
        if (at := view.middle(member.shells)) is not None:
            return view, at
    return views[0], tuple(member.middle[:2] / 1000)  # pyright: ignore[reportAttributeAccessIssue]
