"""The sheet of each picture of an assessment."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ....calc.hold.evaluation import HoldResult
from ....calc.hold.loading import CargoResult
from ....calc.hold.measured import Hold
from ....calc.messages import Notice, listed
from ....extractor.geometry.plating import Plating
from ....extractor.hold.roles import Roles
from ....extractor.hold.structure import HoldStructure, Member
from ....version import VERSION
from ...results.hold import Assessment
from ...results.hold_likeness import grouped
from ...results.hold_limits import deductions, doubts_of, first_yield, in_doubt
from ...results.wording import plain_basis
from ..drawing_sheet import FULL, GUTTER, MARGIN, Sheet
from ..lettering import allowed
from ..picture import Draft
from ..style import literal
from .cutaway import double_bottom_box, hold_boxes, plot_cutaway, shown_reach
from .loading import plot_loading
from .member_sheets import Counted, member_sheet, shown_limits, stress_view, webs_sheet
from .panel_marks import ranking_rows, utilisation_rows
from .plan import plan_limits, plot_plan
from .section import hold_section, plot_section, plot_volume
from .side_view import plot_side_view, side_limits
from .stress import UTILISATION_LABEL, utilisation_scale
from .wording import exclusion

_SIDE_VIEW_HEIGHT = 1.7  # inches, which leaves room for the tables on the report's first page


def side_view(result: Assessment) -> Draft:
    """All the holds."""
    cargo = literal(result.holds[0].cargoes[0].name, 40)
    sheet = Sheet(
        "Allowable loading of each hold",
        f"The figures are for {cargo}.",
    )
    (aft, fwd), (_, top) = side_limits(result)
    scale = min((FULL - GUTTER) / (fwd - aft), _SIDE_VIEW_HEIGHT / top)
    axes = sheet.axes(MARGIN + GUTTER, sheet.top + 0.25, scale * (fwd - aft), scale * top)
    sheet.legend(plot_side_view(axes, result))
    doubts = [notice for notice in result.warnings if notice.severity == "high"]
    figure = sheet.finished(_title_block(result), _warning(doubts))
    return Draft("ship-side", sheet.title, f"{sheet.title}, in side view.", "ship", None, figure)


def _best_rank(counted: Counted) -> int:
    """Of like members, the most loaded one is drawn."""
    return min((end.direct.rank for end in counted.result.ends.values() if end and end.direct), default=0)


def _title_block(result: Assessment, *more: str) -> list[str]:
    thickness = f"thickness: {literal(plain_basis(result.thickness_basis))}"
    deduction = f"t_c = {deductions(result)} mm"
    return [literal(result.ship.name, 60), *more, result.rule, thickness, deduction, f"holdcheck {VERSION}"]


def _warning(doubts: Sequence[Notice], cargoes: Sequence[CargoResult] = ()) -> str:
    if not doubts:
        return ""
    least = [
        f"{allowed(cargo.W_least_t)} t of {literal(cargo.name, 24)}" for cargo in cargoes if in_doubt(cargo)
    ]
    bound = f" It could be as little as {listed(least, 3)}." if least else ""
    return f"W may be too high.{bound} See the warnings: {', '.join(dict.fromkeys(notice.code for notice in doubts))}."


@dataclass(frozen=True)
class HoldSheets:
    """The sheets of one hold."""

    result: Assessment
    hold: HoldResult
    stem: str

    def loading(self, measured: Hold) -> Draft:
        hold = self.hold
        sheet = Sheet(
            f"{hold.name}: allowable loading when flooded",
            f"The double bottom carries Z = {hold.Z_kN_m2:.1f} kN/m², set by {hold.governs}.",
        )
        axes = sheet.axes(MARGIN + 0.6, sheet.top, FULL - 0.6, 3.7, label_room=0.5)
        sheet.legend(plot_loading(axes, measured, hold, self.result.ship, self.result.conditions))
        return self._draft(
            sheet, "loading", "W against the density of the cargo, with the cargoes and loading conditions."
        )

    def plan(self, structure: HoldStructure | None) -> Draft:
        hold = self.hold
        if hold.direct and structure:
            sheet = Sheet(f"{hold.name}: which end yields first", literal(first_yield(hold), 400))
            sheet.legend(plot_plan(sheet.plan_axes(*plan_limits(hold, structure), 3.9), hold, structure))
            sheet.top += 0.08
            sheet.colour_bar(utilisation_scale(hold.direct), UTILISATION_LABEL, mark=1)
            sheet.top = (
                sheet.table(utilisation_rows(hold, hold.direct), "><<<>>>", MARGIN, sheet.top, FULL) + 0.08
            )
            stress_view(sheet, structure.member(hold.direct.ends[0].name), hold.direct, structure)
            caption = "Each end's utilisation, and the shear stress in the web that yields first."
        else:
            sheet = Sheet(
                f"{hold.name}: plan of the double bottom",
                "Each floor is labelled with its x and each girder with its y, in m. Like critical panels share "
                f"a letter, and those marked A take the most from the capacity {hold.governs}.",
            )
            sheet.legend(plot_plan(sheet.plan_axes(*plan_limits(hold, structure)), hold, structure))
            sheet.top = sheet.table(ranking_rows(hold), "<<<<<>>>", MARGIN, sheet.top + 0.08, FULL)
            caption = "Floors and girders, how each counts, and the critical panels."
        excluded = (
            [member for member in structure.members if member.reason and member.status != "support"]
            if structure
            else []
        )
        notes = [
            exclusion(group)
            for group in grouped(
                excluded,
                lambda a, b: (a.web.member, a.reason, *a.bays) == (b.web.member, b.reason, *b.bays),
            )
        ]
        sheet.top = sheet.paragraph(" ".join(notes[:8]), MARGIN, sheet.top + 0.04, FULL)
        return self._draft(sheet, "plan", caption)

    def section(self, plating: Plating | None) -> Draft:
        section = hold_section(self.hold, plating)
        where = (
            "In outline: the mean breadth at each level, from the volume curve."
            if section.x_m is None
            else f"At x = {section.x_m:.2f} m, looking forward."
        )
        sheet = Sheet(
            f"{self.hold.name}: section, flooded",
            f"{where} The inner bottom is at z = {self.hold.inner_bottom_height_m:.2f} m.",
        )
        (port, starboard), (low, high), top = *section.limits(self.hold), sheet.top
        scale = min(5.4 / (port - starboard), 4.2 / (high - low))
        width, height = scale * (port - starboard), scale * (high - low)
        keys = plot_section(sheet.axes(MARGIN + GUTTER, top, width, height), self.hold, section)
        volume = sheet.axes(MARGIN + GUTTER + width + 0.12, top, FULL - GUTTER - width - 0.25, height)
        volume.set_ylim(low, high)
        volume.tick_params(labelleft=False)
        plot_volume(volume, self.hold)
        sheet.legend(keys)
        return self._draft(
            sheet,
            "section",
            "The depth, the flooding level and the height of each cargo, with the volume curve.",
        )

    def cutaway(self, structure: HoldStructure, plating: Plating, find_roles: Callable[[], Roles]) -> Draft:
        roles = find_roles()
        sheet = Sheet(
            f"{self.hold.name}: recognised structure",
            "Seen from aft and starboard: the hold cut open, and its double bottom without the inner bottom.",
        )
        reach = shown_reach(structure, plating, roles)
        top, bottom = sheet.top, double_bottom_box(reach, self.hold.inner_bottom_height_m)
        keys = plot_cutaway(
            sheet.axes(MARGIN, top, 0.58 * FULL, 4.0), plating, roles, hold_boxes(structure, reach)
        )
        keys += plot_cutaway(
            sheet.axes(MARGIN + 0.59 * FULL, top, 0.41 * FULL, 4.0), plating, roles, [bottom], 52, 24
        )
        sheet.top = top + 4.1
        sheet.legend(list({key.get_label(): key for key in keys}.values()))
        return self._draft(
            sheet, "cutaway", "The model cut open, coloured by the role that each shell was given."
        )

    def member(self, structure: HoldStructure, group: Sequence[Counted], number: int) -> Draft:
        """Like floors, or like girders."""
        hold, kind, names = self.hold, group[0].member.web.member, tuple(one.member.name for one in group)
        which = listed([literal(name, 20) for name in names], 24)
        title = f"{hold.name}: {kind}s {which}" if len(names) > 1 else f"{hold.name}: {kind} {which}"
        sheet = member_sheet(title, sorted(group, key=_best_rank), hold, structure)
        caption = "The whole web and its outer bays, with the cuts, their strengths and the critical panels."
        return self._draft(sheet, kind, caption, f"-{number}", names)

    def uncounted(self, structure: HoldStructure, groups: Sequence[Sequence[Member]], number: int) -> Draft:
        """Groups of like webs that do not count."""
        rows = [(exclusion(group), group[0].web, shown_limits(group[0], structure)) for group in groups]
        sheet = webs_sheet(f"{self.hold.name}: webs that are not counted", rows)
        names = tuple(member.name for group in groups for member in group)
        return self._draft(
            sheet, "webs", "Supports, and webs that add nothing to the capacity.", f"-{number}", names
        )

    def _draft(
        self, sheet: Sheet, kind: str, caption: str, suffix: str = "", members: tuple[str, ...] = ()
    ) -> Draft:
        warning = _warning(doubts_of(self.hold, self.result.warnings), self.hold.cargoes)
        figure = sheet.finished(_title_block(self.result, self.hold.name), warning)
        return Draft(
            f"{self.stem}-{kind}{suffix}",
            sheet.title,
            f"{sheet.title}. {caption}",
            kind,
            self.hold.name,
            figure,
            members,
        )
