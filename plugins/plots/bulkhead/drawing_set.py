"""One sheet for each corrugated bulkhead, or for several that are alike."""

from collections.abc import Iterator, Sequence

from ....calc.bulkhead.measured import Steel
from ....calc.bulkhead.results import CHECKS, BulkheadResult, CaseResult, UnitResult, usage_text
from ....version import VERSION
from ...results.bulkhead import alike_groups, case_name, envelope, group_name
from ...results.hold import Assessment
from ..drawing_sheet import FULL, GUTTER, MARGIN, Sheet
from ..picture import Draft
from ..style import CRITICAL, FONT_PT, literal
from .details import MOST_CURVES, plot_corrugation, plot_pressures
from .elevation import elevation_limits, plot_elevation

KIND = "bulkhead"
_CAPTION = "Each unit's highest utilisation, with the worst unit's section and the pressures on it."
_ELEVATION_IN, _SECTION_IN, _PRESSURES_IN = 3.7, (3.5, 1.6), 2.3
_MOST_CASES, _MOST_STRAKES = 8, 6
_LONGEST_VERDICT = 600
_ALARM = {"size": FONT_PT, "color": CRITICAL, "weight": "bold"}


def bulkhead_drafts(result: Assessment) -> Iterator[Draft]:
    """`members` of each names its bulkheads. Call it inside `house_style`."""
    groups = [group for group in alike_groups(result.bulkheads) if group[0].worst]
    for number, group in enumerate(groups, 1):
        shown, title = envelope(group), group_name(group)
        verdict = literal(shown.verdict, _LONGEST_VERDICT)
        sheet = Sheet(title, verdict if shown.passed else "")
        if not shown.passed:
            sheet.top = sheet.paragraph(verdict, MARGIN, sheet.top - 0.08, FULL, **_ALARM) + 0.08
        _fill(sheet, shown, result.ship.sea_water_t_m3)
        facts = [literal(result.ship.name, 60), shown.rule, f"net: {shown.thickness_basis}"]
        unverified = (
            "The CSR's formulas are unverified: those of UR S18 are used." if shown.unverified else ""
        )
        figure = sheet.finished([*facts, f"holdcheck {VERSION}"], unverified)
        names = tuple(bulkhead.name for bulkhead in group)
        yield Draft(f"bulkhead-{number}", title, f"{title}. {_CAPTION}", KIND, None, figure, names)


def _fill(sheet: Sheet, bulkhead: BulkheadResult, rho: float) -> None:
    worst = bulkhead.worst
    assert worst
    (port, starboard), (low, high) = elevation_limits(bulkhead.measured, worst.governing.case.d_f_m)
    scale = min((FULL - GUTTER) / (port - starboard), _ELEVATION_IN / (high - low))
    width = scale * (port - starboard)
    axes = sheet.axes(MARGIN + GUTTER + (FULL - GUTTER - width) / 2, sheet.top, width, scale * (high - low))
    sheet.legend(plot_elevation(axes, bulkhead))

    heading = f"The worst unit, at y = {worst.y_m:.2f} m. {worst.credit}"
    top = sheet.paragraph(heading, MARGIN, sheet.top + 0.08, FULL, weight="bold") + 0.08
    wide, high = _SECTION_IN
    plot_corrugation(sheet.axes(MARGIN, top, wide, high), worst, high / wide)
    end = sheet.table(_strake_rows(worst), "<>>>", MARGIN, top + high + 0.05, wide)
    cases = sorted(bulkhead.conditions, key=lambda result: -result.highest)
    left = MARGIN + wide + 0.2 + GUTTER
    axes = sheet.axes(left, top, MARGIN + FULL - left, _PRESSURES_IN)
    keys = plot_pressures(axes, worst, [result.case for result in cases[:MOST_CURVES]], rho)
    sheet.top = max(sheet.top, end + 0.05)
    sheet.legend(keys)

    failing = [row for row, result in enumerate(cases, 1) if not result.passed]
    rows = _case_rows(cases[:_MOST_CASES])
    sheet.top = sheet.table(rows, "<" + ">" * (len(rows[0]) - 1), MARGIN, sheet.top + 0.08, FULL, failing)
    if more := len(cases[_MOST_CASES:]):
        sheet.top = sheet.paragraph(f"The report has {more} more, all less severe.", MARGIN, sheet.top, FULL)


def _strake_rows(result: UnitResult) -> list[list[str]]:
    """From the top down, as they stand."""
    plates = result.measured.plates
    feet = sorted({result.z_le_m, *(strake.z_m for plate in plates.values() for strake in plate.strakes[1:])})
    gauged = any(strake.steel.gauged_mm is not None for plate in plates.values() for strake in plate.strakes)
    rows = [["t (gauged) / σ_F" if gauged else "built t / σ_F", *plates]]
    for z in feet[:_MOST_STRAKES][::-1]:
        rows.append([f"from z = {z:.2f}", *(_plating(plate.at(z).steel) for plate in plates.values())])
    return rows


def _plating(steel: Steel) -> str:
    gauged = "" if steel.gauged_mm is None else f" ({steel.gauged_mm:g})"
    return f"{steel.thickness_mm:g}{gauged} / {steel.yield_mpa:g}"


def _case_rows(cases: Sequence[CaseResult]) -> list[list[str]]:
    checks = list(cases[0].utilisation)
    rows = [
        ["Load case", "y, m", "d_f, m", "d_1, m", *(CHECKS[check].replace(" ", "\n") for check in checks)]
    ]
    for result in cases:
        case = result.case
        levels = [
            f"{result.y_m:.2f}",
            f"{case.d_f_m:.2f}",
            f"{case.flooded.d1_m:.2f}" if case.flooded else "–",
        ]
        rows.append(
            [literal(case_name(case), 70), *levels, *(usage_text(result.utilisation[c]) for c in checks)]
        )
    return rows
