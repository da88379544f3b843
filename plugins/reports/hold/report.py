"""The flooded-hold report: the one description from which the page, the PDF and the workbook's text come."""

from collections.abc import Mapping, Sequence
from typing import Any

from ....calc.hold.evaluation import HoldResult
from ...plots.picture import Picture
from ...results.hold import Assessment
from ..bulkhead.section import bulkhead_section
from ..document import Block, Document, Facts, Paragraph, Section, Symbols, Viewer, title_entries
from . import basis, front, workings
from .direct import direct_section
from .members import MemberTables, figure
from .scene.view import scene_of
from .symbols import symbols
from .verdict import UPPER_BOUND, verdict

_OVERVIEWS = ("loading", "plan", "section", "cutaway", "webs")
_ELEVATIONS = ("floor", "girder")


def describe(
    result: Assessment, pictures: Sequence[Picture] = (), scene: Mapping[str, Any] | None = None
) -> Document:
    """The report of an assessment, with its plots. `scene` saves making the 3-D view's data again."""
    viewer = [Viewer(scene or scene_of(result))] if result.structure else []
    side_view = [figure(picture) for picture in pictures if picture.kind == "ship"]
    tables = [
        MemberTables(hold, index, [member for member in result.not_counted if member.hold == hold.name])
        for index, hold in enumerate(result.holds)
    ]
    sections = [basis.assumptions(result), Section("Ship and model", [basis.particulars(result), *viewer])]
    sections += [_hold(result, own, tables[: own.index], pictures) for own in tables]
    sections += [workings.shear_strengths(*result.holds), bulkhead_section(result, pictures), symbols()]
    return Document(
        title=front.TITLE,
        subject=basis.subject(result),
        verdict=verdict(result),
        summary=front.summary(result, side_view),
        sections=sections,
        program_version=result.program_version,
        inputs=result.inputs,
        title_block=title_entries(result.report, result.ship.imo_number, result.ship.hull_number),
    )


def _hold(
    result: Assessment, tables: MemberTables, earlier: Sequence[MemberTables], pictures: Sequence[Picture]
) -> Section:
    hold = tables.hold
    blocks: list[Block] = [_key_figures(hold)]
    if len(result.holds) > 1:
        blocks.append(front.limits_table(result, hold))
    if result.is_upper_bound(hold):
        blocks.append(Paragraph(f"W of this hold is an {UPPER_BOUND}: manholes are lacking.", "warn"))
    own = [picture for picture in pictures if picture.hold == hold.name]
    if figures := [figure(picture) for picture in own if picture.kind in _OVERVIEWS]:
        blocks.append(Section("Plots", figures))
    if hold.direct:
        blocks.append(direct_section(hold, hold.direct, tables.index))
    blocks += [
        tables.strengths(),
        tables.critical_panels(),
        tables.cuts([picture for picture in own if picture.kind in _ELEVATIONS], earlier),
        workings.capacity(hold, tables.index, result.ship.edition),
        workings.loading(hold),
    ]
    return Section(hold.name, blocks, new_page=bool(earlier))


def _key_figures(hold: HoldResult) -> Facts:
    members = f"floors counted: {len(hold.floors)}; girders counted: {len(hold.girders)}"
    levels = f"D = {hold.depth_m:.3f} m, d_f = {hold.d_f_m:.3f} m, h_f = {hold.h_f_m:.3f} m"
    sums = f"C_h = {hold.C_h_kN:.0f} kN, C_e = {hold.C_e_kN:.0f} kN, Z = {hold.Z_kN_m2:.2f} kN/m²"
    design = (
        "not given: W must not exceed it" if hold.design_mass_t is None else f"{hold.design_mass_t:.10g} t"
    )
    return Facts(
        [
            ("Extent", f"x = {hold.x_aft_m:.3f} to {hold.x_fwd_m:.3f} m; {members}"),
            ("Flooding", Symbols(levels)),
            ("Capacity", Symbols(f"{sums} ({hold.governs} governs)")),
            ("Intact design loading", design),
        ]
    )
