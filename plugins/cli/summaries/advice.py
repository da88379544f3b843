"""Advice at the terminal."""

from ....calc.hold.advice.cautions import CONDITIONS
from ...results.hold_advice import Advice
from ...results.hold_limits import NOT_SOLVED, bulkhead_limit, governed_by, in_doubt
from ...results.wording import tonnes
from ..terminal import print_notices, print_table, say


def print_advice(advice: Advice) -> None:
    """The verdict, the work, W before and after for every cargo, and the warnings."""
    say(
        f"{advice.ship.name or 'Unnamed ship'}, {advice.hold.lower()}, {advice.cargo}: {advice.ship.edition.title}"
    )
    say(advice.statement, "bold red" if advice.status == "out of reach" else "bold")
    if advice.changes:
        say()
        _print_work(advice)
        say()
        _print_limits(advice)
        before, after = advice.before, advice.after
        say(
            f"\nZ goes from {before.Z_kN_m2:.1f} ({before.governs}) to {after.Z_kN_m2:.1f} kN/m² ({after.governs})."
        )
        if before.direct and after.direct:
            say(
                f"The first end to reach its strength was {before.direct.first_end}, at "
                f"{before.direct.pressure_kN_m2:.1f} kN/m². It is now {after.direct.first_end}, at "
                f"{after.direct.pressure_kN_m2:.1f} kN/m²."
            )
        if advice.least_steel_t is not None:
            say(
                f"No choice among these measures needs less than {advice.least_steel_t:.3f} t of steel. "
                "For fewer ends and stock plates, use --aim least-work."
            )
    print_notices(advice.warnings, (*CONDITIONS, *NOT_SOLVED))


def _print_work(advice: Advice) -> None:
    rows = []
    for detail in advice.details:
        heading = str(detail.number), detail.ends, str(len(detail.sites))
        for change in detail.changes:
            amounts = f"{change.plate_kg:.0f}", f"{change.weld_m:.1f}", f"{change.steel_kg:.1f}"
            rows.append((*heading, change.panel, change.description, *amounts))
            heading = "", "", ""
    totals = f"{1000 * advice.plate_t:.0f}", f"{advice.weld_m:.1f}", f"{1000 * advice.steel_t:.1f}"
    rows.append(("", "In all", str(advice.ends), "", "", *totals))
    headings = ("Detail", "At", "Ends", "Panel", "Work at each end", "New plate, kg", "Weld, m", "Gained, kg")
    print_table(headings, rows, (0, 2, 5, 6, 7))


def _print_limits(advice: Advice) -> None:
    cargoes = advice.after.cargoes
    columns = {
        "Cargo": [cargo.name for cargo in cargoes],
        "W before, t": [tonnes(cargo.W_t) for cargo in advice.before.cargoes],
        "W after, t": [tonnes(cargo.W_t) for cargo in cargoes],
    }
    if any(map(in_doubt, cargoes)):
        columns["Least W after, t"] = [tonnes(cargo.W_least_t) for cargo in cargoes]
    if any(cargo.bulkhead_note for cargo in cargoes):
        columns["Bulkheads, t"] = list(map(bulkhead_limit, cargoes))
    columns["Governed by"] = list(map(governed_by, cargoes))
    print_table(list(columns), zip(*columns.values(), strict=True), range(1, len(columns) - 1))
