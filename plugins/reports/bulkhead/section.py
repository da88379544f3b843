"""The report's part on the bulkheads: verdicts, units, arrangement, renewal and the working."""

from collections.abc import Sequence

from ....calc.bulkhead.measured import Steel, Unit
from ....calc.bulkhead.results import CHECKS, BulkheadResult, CaseResult, UnitResult, UnitVerdict, usage_text
from ....calc.steps import Step
from ...plots.picture import Picture
from ...results.bulkhead import (
    alike_groups,
    case_name,
    envelope,
    filled_hold_lines,
    group_name,
    limits_of_check,
)
from ...results.hold import Assessment
from ...results.wording import tonnes
from ..document import (
    Block,
    Facts,
    Figure,
    Formulas,
    Paragraph,
    Row,
    Section,
    Symbols,
    Table,
    Tone,
    id_ranges,
)

_TONES: dict[str, Tone] = {
    "pass": "pass",
    "fail": "fail",
    "in doubt": "warn",
    "not assessed": "muted",
    "met": "",
    "not met": "fail",
    "departs": "warn",
}
_READING = (
    "A unit is one web with half of the flange on each side. A utilisation is demand over limit, rounded up, and "
    "passes at 1 or less."
)
_SYMBOLS = {
    "a, c, d, φ, s1": "flange width, web width and depth, m; the web's angle; the unit's breadth, m",
    "z_le, l": "height of the lower end above the baseline, and the span, m",
    "t_f, t_w": "net thickness of flange and web, mm",
    "le, g, m, u": "the lower end, the top of shedders or gussets, the middle part and the upper part",
    "β, C_e": "slenderness of the flange, and its effective share in compression",
    "e, ΔA, h_g": "effective share of the web; area that shedders or gussets add to a flange, cm²; their height, m",
    "A_c, A_t, A_w, y": "areas in compression, in tension and of the web, cm²; neutral axis, cm",
    "d_f, d1, ψ": "levels of water and cargo above the baseline, m; angle of repose, with γ = 45° − ψ/2",
    "p, F, M, Q": "pressure, kN/m²; force on the unit, kN; bending moment, kNm; shear force, kN",
    "Z, K, k": "section modulus of the unit, cm³; the rule's limit for bending, and its factor on pressure",
    "τ, τ_E, τ_c": "shear stress, and the web's elastic and critical buckling stress, N/mm²",
}
_RANGES_SHOWN = 4
_NOT_REPEATED = (
    "A step that has the same numbers as one above it is not repeated. The workbook has every step."
)


def bulkhead_section(result: Assessment, pictures: Sequence[Picture] = ()) -> Section:
    """It has a part for each bulkhead or for several that are alike."""
    if not result.bulkheads:
        return Section("Bulkheads", [Paragraph("No bulkhead is given, so none is assessed.", "warn")])
    limits = [
        Row((hold.name, cargo.name, "–" if cargo.W_bulkhead_t is None else tonnes(cargo.W_bulkhead_t), note))
        for hold in result.holds
        for cargo in hold.cargoes
        if (note := cargo.bulkhead_note)
    ]
    caption = "The most that the bulkheads allow in a hold, with its neighbours empty"
    blocks: list[Block] = [Table(("Hold", "Cargo", "Mass, t", "Set by"), limits, (2,), caption)]
    blocks += [_group(group, pictures) for group in alike_groups(result.bulkheads)]
    if any(bulkhead.worst for bulkhead in result.bulkheads):
        meanings = Facts([(Symbols(name), Symbols(meaning)) for name, meaning in _SYMBOLS.items()])
        blocks.append(Section("Symbols of the bulkhead rule", [meanings]))
    return Section("Bulkheads", blocks)


def _group(group: Sequence[BulkheadResult], pictures: Sequence[Picture]) -> Section:
    shown = envelope(group)
    blocks: list[Block] = [Paragraph(shown.verdict, "warn" if shown.passed is None else _TONES[shown.status])]
    if shown.worst:
        blocks.append(Facts([("Rule", shown.rule), ("Net thickness", shown.thickness_basis)]))
        blocks += [Paragraph(text) for text in filled_hold_lines(group)]
        blocks += [Paragraph(f"Unverified: {text}", "warn") for text in shown.unverified]
        blocks += [Figure(own.caption, own.png, own.svg) for own in pictures if shown.name in own.members]
        blocks += [Paragraph(_READING), case_table(shown), unit_table(group), repair_table(shown)]
        blocks += [arrangement_table(shown), unassessed_table(group)]
        blocks.append(_working(shown.worst))
    return Section(group_name(group), blocks)


def _tone(utilisation: float) -> Tone:
    return "fail" if utilisation > 1 else ""


def case_table(bulkhead: BulkheadResult) -> Table:
    """The worst unit of each load case."""
    checks = list(bulkhead.conditions[0].utilisation)

    def row(result: CaseResult) -> Row:
        case, heap = result.case, result.case.flooded
        name = case_name(case)
        cargo = (f"{case.mass_t:.0f}", f"{heap.density_t_m3:.2f}", f"{heap.d1_m:.2f}") if heap else ("–",) * 3
        usages = (usage_text(result.utilisation[check]) for check in checks)
        return Row((name, f"{case.d_f_m:.2f}", *cargo, f"{result.y_m:.2f}", *usages), _tone(result.highest))

    headings = ["Load case", Symbols("d_f, m"), "Mass, t", Symbols("ρ_c, t/m³"), "d1, m", "Unit at y, m"]
    headings += [CHECKS[check].capitalize() for check in checks]
    rows = list(map(row, bulkhead.conditions))
    return Table(headings, rows, range(1, len(headings)), "Utilisation of the worst unit in each load case")


def unit_table(group: Sequence[BulkheadResult]) -> Table:
    """Units that are alike share a row, with their elements in all the bulkheads."""
    kinds: dict[Unit, list[UnitVerdict]] = {}
    for bulkhead in group:
        for unit, verdict in zip(bulkhead.measured.units, bulkhead.units, strict=True):
            kinds.setdefault(unit.likeness, []).append(verdict)
    rows = []
    for verdicts in sorted(kinds.values(), key=lambda own: min(abs(verdict.y_m) for verdict in own)):
        first = max(verdicts, key=lambda own: own.utilisation)
        ids = (element for own in verdicts for element in own.element_ids)
        sizes = (f"{size:.3f}" for size in (first.s1_m, first.z_le_m, first.span_m))
        outcome = usage_text(first.utilisation), f"{CHECKS[first.governs]}; {first.case}"
        cells = (_places([own.y_m for own in verdicts]), *sizes, *outcome, id_ranges(ids, _RANGES_SHOWN))
        rows.append(Row(cells, _tone(first.utilisation)))
    headings = ("y, m", "s1, m", Symbols("z_le, m"), "l, m", "Utilisation", "Governed by", "Elements")
    return Table(headings, rows, (1, 2, 3, 4), "Every unit")


def _places(ys: Sequence[float]) -> str:
    """With ± for a place on both sides of the ship."""
    found = {round(y, 2) for y in ys}
    shown = sorted((y for y in found if y >= 0 or -y not in found), key=abs)
    return ", ".join(f"±{y:.2f}" if y and -y in found else f"{y:.2f}" for y in shown)


def repair_table(bulkhead: BulkheadResult) -> Table:
    """What the gaugings call for."""
    rows = []
    for repair in bulkhead.repairs:
        action = repair.action + (f", at least {repair.renewed_mm:g} mm" if repair.renewed_mm else "")
        action += "; or doubling strips" if repair.strips_allowed else ""
        sizes = (f"{value:.2f}" for value in (repair.z_m, repair.gauged_mm, repair.t_net_mm))
        tone = "fail" if repair.action == "renewal" else "warn"
        rows.append(Row((_places(repair.y_m), repair.part, *sizes, repair.governs, action), tone))
    headings = (
        "Units at y, m",
        "Plate",
        "From z, m",
        "Gauged, mm",
        Symbols("t_net, mm"),
        "Governed by",
        "Needs",
    )
    return Table(headings, rows, (2, 3, 4), "Renewal and coating")


def arrangement_table(bulkhead: BulkheadResult) -> Table:
    """Every demand, seen or not."""
    rows = [
        Row((own.demand, own.status, own.found, own.clause), _TONES[own.status])
        for own in bulkhead.arrangement
    ]
    return Table(("Demand", "Outcome", "Found", "Clause"), rows, (3,), "Arrangement")


def unassessed_table(group: Sequence[BulkheadResult]) -> Table:
    """The parts and load cases that are left out."""
    return Table(("Also not assessed",), [Row((text,)) for text in limits_of_check(group)])


def _plate_row(name: str, place: str, steel: Steel) -> Row:
    gauged = "–" if steel.gauged_mm is None else f"{steel.gauged_mm:g}"
    ids = id_ranges(steel.element_ids, _RANGES_SHOWN) or "as given"
    return Row((name, place, f"{steel.thickness_mm:g}", gauged, f"{steel.yield_mpa:g}", ids))


def plate_table(unit: Unit) -> Table:
    """The plates of one unit."""
    rows = [
        _plate_row(name, f"from z = {max(strake.z_m, unit.z_le_m):.3f} m", strake.steel)
        for name, plate in unit.plates.items()
        for strake in plate.strakes
    ]
    for name, face in unit.faces.items():
        if gusset := face.gusset:
            place = f"to z = {gusset.top_m:.3f} m, {gusset.width_m:.3f} m wide"
            rows.append(_plate_row(f"{name} gusset", place, gusset.steel))
        if shedder := face.shedder:
            place = f"to z = {shedder.top_m:.3f} m, at {shedder.slope_deg:.1f}°"
            rows.append(_plate_row(f"{name} shedder", place, shedder.steel))
        if face.support:
            rows.append(_plate_row(f"{name} stool side or floor", "under the flange", face.support))
    headings = ("Plate", "Place", "Built, mm", "Gauged, mm", Symbols("σ_F, N/mm²"), "Elements")
    return Table(headings, rows, (2, 3, 4), "Its plates")


def _each_once(steps: Sequence[Step]) -> list[Step]:
    """A corrugation of one thickness has the same section at every level. The modulus of each level is kept."""
    kept, seen = [], set()
    for step in steps:
        is_modulus = step.unit == "cm³" and "," not in step.symbol
        if not step.numbers or is_modulus or (step.formula, step.numbers) not in seen:
            kept.append(step)
        seen.add((step.formula, step.numbers))
    return kept


def _working(unit: UnitResult) -> Section:
    governing = Formulas(unit.governing.steps, f"Governing case: {case_name(unit.governing.case)}")
    blocks = [
        plate_table(unit.measured),
        Paragraph(Symbols(unit.credit)),
        Formulas(_each_once(unit.steps), "Net sections", _NOT_REPEATED),
    ]
    return Section(f"Working: the worst unit, at y = {unit.y_m:.2f} m", [*blocks, governing])
