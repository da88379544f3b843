"""Which pictures an assessment gets, and the sheet of each."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

from ....calc.hold.evaluation import HoldResult
from ....calc.hold.measured import Hold
from ....extractor.geometry.plating import Plating
from ....extractor.hold.roles import Roles, shell_roles
from ....extractor.hold.structure import HoldStructure, Member
from ....version import VERSION
from ...results.hold import PROMINENT, Assessment
from ...results.likeness import grouped
from ..drawing_sheet import FULL, GUTTER, MARGIN, Sheet
from ..lettering import listed
from ..picture import Draft, Picture
from ..style import house_style, literal
from .cutaway import double_bottom_box, hold_boxes, plot_cutaway, shown_reach
from .likeness import results_alike, webs_alike
from .loading import plot_loading
from .member_sheets import WEBS_A_SHEET, Counted, member_sheet, shown_limits, webs_sheet
from .plan import plan_limits, plot_plan, ranking_rows
from .section import hold_section, plot_section, plot_volume
from .wording import exclusion


def draw(result: Assessment, progress: Callable[[str], None] | None = None) -> list[Picture]:
    """Every picture, hold by hold, in the order of a report."""
    pictures = []
    with house_style():
        for draft in drafts(result):
            if progress and not (pictures and pictures[-1].hold == draft.hold):
                progress(f"Drawing {str(draft.hold).lower()}")
            pictures.append(draft.rendered())
    return pictures


def drafts(result: Assessment) -> Iterator[Draft]:
    """The pictures as figures, one at a time. Call it inside `house_style`."""
    roles = shell_roles(result.structure) if result.structure else None
    stems = [
        f"hold-{hold.number}" if hold.number else f"hold-x{(hold.x_aft_m + hold.x_fwd_m) / 2:.0f}"
        for hold in result.holds
    ]
    for index, (hold, measured) in enumerate(zip(result.holds, result.measured, strict=True)):
        stem = stems[index] + f"-{index + 1}" * (stems.count(stems[index]) > 1)
        structure = result.structure and result.structure.holds[index]
        plating = result.structure and result.structure.hull.plating
        drawings = _Drawings(result, hold, stem)
        yield drawings.loading(measured)
        yield drawings.plan(structure)
        yield drawings.section(plating)
        if structure and plating is not None and roles is not None:
            yield drawings.cutaway(structure, plating, roles)
            yield from drawings.elevations(structure)


@dataclass(frozen=True)
class _Drawings:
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
        sheet = Sheet(
            f"{self.hold.name}: plan of the double bottom",
            f"Floors bear their x and girders their y, in m. Panels rank by what {self.hold.governs} loses there.",
        )
        sheet.legend(plot_plan(sheet.plan_axes(*plan_limits(self.hold, structure)), self.hold, structure))
        sheet.top = sheet.table(ranking_rows(self.hold), "><<<<>>>", MARGIN, sheet.top + 0.08, FULL)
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
        return self._draft(
            sheet, "plan", "Floors and girders, how each counts, and the critical panels by rank."
        )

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
            "D, the flooding level d_f, the head h_f and each cargo's height h1, with the volume curve.",
        )

    def cutaway(self, structure: HoldStructure, plating: Plating, roles: Roles) -> Draft:
        sheet = Sheet(
            f"{self.hold.name}: recognised structure",
            "From the starboard quarter: the hold cut open, and its double bottom with the inner bottom lifted off.",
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

    def elevations(self, structure: HoldStructure) -> Iterator[Draft]:
        def look_alike(one: Member, other: Member) -> bool:
            low, high = sorted(shown_limits(one, structure))
            return one.reason == other.reason and webs_alike(one.web, other.web, (low, high))

        hold = self.hold
        for kind, results in (("floor", hold.floors), ("girder", hold.girders)):
            members = [member for member in structure.members if member.bays and member.web.member == kind]
            counted = list(map(Counted, members, results))
            groups = grouped(
                counted, lambda a, b: results_alike(a.result, b.result) and look_alike(a.member, b.member)
            )
            for number, group in enumerate(groups, 1):
                names = tuple(one.member.name for one in group)
                which = listed([literal(name, 20) for name in names], 24)
                title = f"{hold.name}: {kind}{'s' * (len(names) > 1)} {which}"
                caption = "The whole web and its outer bays, with the cuts, their strengths and the critical panels."
                yield self._draft(
                    member_sheet(title, group, hold, structure), kind, caption, f"-{number}", names
                )
        others = grouped([member for member in structure.members if not member.bays], look_alike)
        for number, first in enumerate(range(0, len(others), WEBS_A_SHEET), 1):
            groups = others[first : first + WEBS_A_SHEET]
            rows = [(exclusion(group), group[0].web, shown_limits(group[0], structure)) for group in groups]
            sheet = webs_sheet(f"{hold.name}: webs that are not counted", rows)
            names = tuple(member.name for group in groups for member in group)
            yield self._draft(
                sheet, "webs", "Supports, and webs that add nothing to the capacity.", f"-{number}", names
            )

    def _draft(
        self, sheet: Sheet, kind: str, caption: str, suffix: str = "", members: tuple[str, ...] = ()
    ) -> Draft:
        result, others = (
            self.result,
            tuple(hold.name + ":" for hold in self.result.holds if hold is not self.hold),
        )
        facts = [literal(result.ship.name, 60), self.hold.name, result.rule]
        facts += [
            f"thickness: {literal(result.thickness_basis)}",
            f"t_c = {result.corrosion_deduction_mm:g} mm",
        ]
        doubts = [w.code for w in result.warnings if w.code in PROMINENT and not w.message.startswith(others)]
        warning = (
            f"W may be too high. See the warnings: {', '.join(dict.fromkeys(doubts))}." if doubts else ""
        )
        figure = sheet.finished([*facts, f"holdcheck {VERSION}"], warning)
        return Draft(
            f"{self.stem}-{kind}{suffix}",
            sheet.title,
            f"{sheet.title}. {caption}",
            kind,
            self.hold.name,
            figure,
            members,
        )
