"""The flooded-hold report: the one description from which the page, the PDF and the workbook's text come."""

from collections.abc import Sequence

from ....calc.hold.evaluation import HoldResult
from ...plots.picture import Picture
from ...results.hold import Assessment
from ..document import Block, Document, Facts, Paragraph, Section, Symbols, Viewer
from . import front, workings
from .members import MemberTables, figure
from .scene.view import scene_of
from .symbols import symbols

_ELEVATIONS = ("floor", "girder")


def describe(result: Assessment, pictures: Sequence[Picture] = ()) -> Document:
    """The report of an assessment, with its plots."""
    viewer = [Viewer(scene_of(result))] if result.structure else []
    overall = [figure(picture) for picture in pictures if picture.hold is None]
    model = Section("Ship and model", [front.particulars(result), *overall, *viewer])
    holds = [_hold(result, index, pictures) for index in range(len(result.holds))]
    return Document(
        title=front.TITLE,
        subject=front.subject(result),
        verdict=front.verdict(result),
        summary=front.summary(result),
        sections=[front.assumptions(result), model, *holds, symbols()],
        program_version=result.program_version,
        inputs=result.inputs,
    )


def _hold(result: Assessment, index: int, pictures: Sequence[Picture]) -> Section:
    hold = result.holds[index]
    tables = MemberTables(hold, index, [member for member in result.not_counted if member.hold == hold.name])
    blocks: list[Block] = [_key_figures(hold)]
    if result.is_upper_bound(hold):
        blocks.append(Paragraph(f"W of this hold is an {front.UPPER_BOUND}: manholes are lacking.", "warn"))
    own = [picture for picture in pictures if picture.hold == hold.name]
    if figures := [figure(picture) for picture in own if picture.kind not in _ELEVATIONS]:
        blocks.append(Section("Plots", figures))
    blocks += [
        tables.strengths(),
        tables.critical_panels(),
        tables.cuts([picture for picture in own if picture.kind in _ELEVATIONS]),
        workings.shear_strengths(hold),
        workings.capacity(hold, index, result.ship.edition),
        workings.loading(hold),
    ]
    return Section(hold.name, blocks, new_page=index > 0)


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
