"""What the result rests on: the warnings, the engineer's settings, the ship and the model."""

from collections.abc import Iterator

from ....calc.hold.rules import Ship
from ...results.hold import Assessment
from ...results.hold_limits import NOT_SOLVED, deductions
from ...results.wording import describe_placement, plain_basis
from ..document import Facts, Notices, Paragraph, Row, Section, Table


def subject(result: Assessment) -> str:
    return result.ship.name.strip() or (result.model.name if result.model else "Unnamed ship")


def thickness_basis(result: Assessment) -> str:
    """What the model's thicknesses are, and what the rule takes off them."""
    return f"{plain_basis(result.thickness_basis)}. The rule deducts {deductions(result)} mm from the gross thickness."


def assumptions(result: Assessment) -> Section:
    """Warnings, overrides and the rule's scope."""
    overrides = [Row((override.setting, override.description)) for override in result.overrides]
    skipped = [
        Row((f"Hold {s.number}" if s.number else "Space", f"{s.x_aft_m:.2f} to {s.x_fwd_m:.2f}", s.reason))
        for s in result.holds_not_assessed
    ]
    read = [Row((part.file, part.place, part.use, part.detail)) for part in result.conditions_table]
    scope = result.applicability
    return Section(
        "Assumptions and warnings",
        [
            Notices(result.warnings, NOT_SOLVED) if result.warnings else Paragraph("There are no warnings."),
            Table(("Setting", "Value"), overrides, caption="Set by the engineer in the ship file"),
            Table(
                ("File", "Part", "Use", "Detail"),
                read,
                caption="What was read from the table of loading conditions",
            ),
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
    if ship.notation:
        yield "Notation", ship.notation
    if ship.csr is not None:
        yield "Built to the CSR", "yes" if ship.csr else "no"
    yield "Sea water ρ", f"{ship.sea_water_t_m3:g} t/m³"
    yield "η2", f"{ship.eta2_floor:.3g} for floors, {ship.eta2_girder:.3g} for girders"
