"""The opening of the flooded-hold report: the verdict, W, and what they rest on."""

from collections.abc import Iterator

from ....calc.hold.evaluation import ConditionResult
from ....calc.hold.rules import Ship
from ...cli.summaries.hold import describe_placement, tonnes
from ...results.hold import PROMINENT, Assessment
from ..document import Block, Facts, Notices, Paragraph, Row, Section, Symbols, Table, Tone, Verdict

TITLE = "Allowable hold loading with the hold flooded"
UPPER_BOUND = "UPPER BOUND"
_OUTCOMES: dict[bool | None, tuple[str, Tone]] = {
    True: ("pass", ""),
    False: ("FAIL", "fail"),
    None: ("not checked", "muted"),
}


def subject(result: Assessment) -> str:
    return result.ship.name.strip() or (result.model.name if result.model else "Unnamed ship")


def verdict(result: Assessment) -> Verdict:
    """Green only if every planned load was checked, and nothing says that W may be too high."""
    checked = [row for row in result.conditions if row.passed is not None]
    bounded = any(result.is_upper_bound(hold) for hold in result.holds)
    doubts = list(_doubts(result, bounded))
    if not checked:
        headline = f"W is an {UPPER_BOUND}" if bounded else "Allowable loading W"
        detail = "No planned load was checked against it, so nothing passes or fails."
        return Verdict("warn" if doubts else "", headline, " ".join([detail, *doubts]))
    worst = min(checked, key=lambda row: row.margin_t or 0)
    place = f"{worst.name}, hold {worst.hold}"
    if failed := sum(not row.passed for row in checked):
        headline = f"FAIL: W is exceeded by {failed} of {len(checked)} planned loads"
        detail = f"The greatest excess is {tonnes(worst.margin_t or 0).lstrip('-')} t ({place})."
        return Verdict("fail", headline, " ".join([detail, *doubts]))
    headline = f"PASS against an {UPPER_BOUND} of W" if bounded else "PASS: every load checked is within W"
    detail = f"The least margin is {tonnes(worst.margin_t or 0)} t ({place})."
    return Verdict("warn" if doubts else "pass", headline, " ".join([detail, *doubts]))


def _doubts(result: Assessment, bounded: bool) -> Iterator[str]:
    if bounded:
        yield "Manholes that the calculation lacks would lower W."
    if any(notice.code == "implausible-mass" for notice in result.warnings):
        yield "A planned load is so light that it may be mistyped."
    if codes := dict.fromkeys(notice.code for notice in result.warnings if notice.code in PROMINENT):
        yield f"W may be too high: see the warnings ({', '.join(codes)})."
    if unchecked := sorted({row.hold for row in result.conditions if row.passed is None and row.mass_t}):
        yield f"The loads in hold {', '.join(map(str, unchecked))} were not checked."
    if empty := [hold.name for hold in result.holds if any(cargo.W_t <= 0 for cargo in hold.cargoes)]:
        yield f"{', '.join(empty)}: the double bottom has no capacity left for cargo."
    if result.applicability.applies is False:
        yield "The rule does not apply to this ship: the results are for information."


def summary(result: Assessment) -> list[Block]:
    """What stands under the verdict."""
    rows = []
    for hold in result.holds:
        bounded = result.is_upper_bound(hold)
        for cargo in hold.cargoes:
            numbers = (f"{cargo.density_t_m3:.4g}", f"{cargo.h1_m:.2f}", f"{cargo.V_m3:.0f}")
            governs = f"{UPPER_BOUND}; {cargo.governs}" if bounded else cargo.governs
            rows.append(
                Row((hold.name, cargo.name, tonnes(cargo.W_t), governs, *numbers), "warn" if bounded else "")
            )
    headings = ("Hold", "Cargo", "W, t", "Governed by", Symbols("ρ_c, t/m³"), "h1, m", "V, m³")
    planned = ("Condition", "Cargo", "Hold", "Mass, t", "W, t", "Margin, t", "Verdict")
    return [
        Table(headings, rows, (2, 4, 5, 6), "Allowable loading W, rounded down", strong=(2,)),
        Table(planned, list(map(_condition, result.conditions)), (2, 3, 4, 5), "Loading conditions"),
        Table(
            ("File", "Part", "Use", "Detail"),
            [Row((part.file, part.place, part.use, part.detail)) for part in result.conditions_table],
            caption="What was read from the table of loading conditions",
        ),
        Facts([("Rule", result.rule), ("Thickness", thickness_basis(result))]),
    ]


def thickness_basis(result: Assessment) -> str:
    return f"{result.thickness_basis}. The rule deducts {result.corrosion_deduction_mm:g} mm from gross."


def _condition(row: ConditionResult) -> Row:
    outcome, tone = _OUTCOMES[row.passed]
    limits = ("–" if value is None else tonnes(value) for value in (row.W_t, row.margin_t))
    return Row((row.name, row.cargo, str(row.hold), f"{row.mass_t:.10g}", *limits, outcome), tone)


def assumptions(result: Assessment) -> Section:
    """Warnings, overrides and the rule's scope."""
    overrides = [Row((override.setting, override.description)) for override in result.overrides]
    skipped = [
        Row((f"Hold {s.number}" if s.number else "Space", f"{s.x_aft_m:.2f} to {s.x_fwd_m:.2f}", s.reason))
        for s in result.holds_not_assessed
    ]
    scope = result.applicability
    return Section(
        "Assumptions and warnings",
        [
            Notices(result.warnings, PROMINENT) if result.warnings else Paragraph("There are no warnings."),
            Table(("Setting", "Value"), overrides, caption="Set by the engineer in the ship file"),
            Table(("Hold", "x, m", "Reason"), skipped, caption="Not assessed"),
            Paragraph(f"Applicability ({scope.clause})", "strong"),
            Paragraph(scope.statement, "warn" if scope.applies is False else ""),
        ],
    )


def particulars(result: Assessment) -> Facts:
    """The ship and the model. What is not known is left out, unless the flooding level depends on it."""
    ship, model = result.ship, result.model
    rows = [("Ship", subject(result)), ("Rule", result.rule), *_ship_facts(ship)]
    if model:
        counts = f"{model.shells} {'faces' if model.format in ('OCX', 'STEP', 'IGES') else 'shells'}"
        rows.append(("Model", f"{model.name}: {model.format}, {counts} and {model.beams} beams"))
        rows += [("Placement", describe_placement(model.placement)), ("Depth D", model.depth_origin)]
        if model.skipped_cards:
            rows.append(("Not read", ", ".join(f"{name} ({n})" for name, n in model.skipped_cards.items())))
    else:
        rows.append(("Model", "none: the holds are taken as measured from a file"))
    axes = "x forward, y to port from the centreline, z up from the baseline"
    return Facts([*rows, ("Thickness", thickness_basis(result)), ("Axes of this report", axes)])


def _ship_facts(ship: Ship) -> Iterator[tuple[str, str]]:
    yield "Deadweight", "not given" if ship.deadweight_t is None else f"{ship.deadweight_t:.0f} t"
    yield "Freeboard type", ship.freeboard_type or "not given"
    lengths = {"Length": ship.length_m, "Breadth": ship.breadth_m, "Double side": ship.double_side_width_m}
    yield from (
        (name, f"{value:g} m" if value else "none") for name, value in lengths.items() if value is not None
    )
    days = {"Contracted": ship.contract_date, "Keel laid": ship.keel_laid_date}
    yield from ((name, day.isoformat()) for name, day in days.items() if day)
    if ship.csr is not None:
        yield "Built to the CSR", "yes" if ship.csr else "no"
    yield "Sea water ρ", f"{ship.sea_water_t_m3:g} t/m³"
    yield "η2", f"{ship.eta2_floor:.3g} for floors, {ship.eta2_girder:.3g} for girders"
