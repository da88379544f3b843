"""The first page of the flooded-hold report: what each hold may carry. It names no key of the ship file."""

from collections.abc import Iterator, Sequence

from ....calc.bulkhead.results import usage_text
from ....calc.hold.evaluation import HoldResult
from ....calc.hold.loading import CargoResult
from ...results.hold import Assessment
from ...results.hold_limits import (
    BULKHEAD_LIMIT,
    FILLED_HOLD,
    LEAST_HEADING,
    LEAST_W,
    bulkhead_governs,
    condition_limits,
    filled_hold_is_lower,
    governed_by,
    in_doubt,
    lesser_limit,
    other_limits,
)
from ...results.wording import price, tonnes
from ..document import Block, Facts, Paragraph, Row, Symbols, Table, Tone
from .basis import thickness_basis
from .verdict import UPPER_BOUND

TITLE = "Allowable hold loading with the hold flooded"
OUTCOMES: dict[str | None, tuple[str, Tone]] = {
    "pass": ("pass", ""),
    "in doubt": ("IN DOUBT", "warn"),
    "fail": ("FAIL", "fail"),
    None: ("not checked", "muted"),
}
_DOUBTS_SHOWN = 6
_UNVERIFIED = ". Parts of its text are unverified: see section 1."
_BULKHEADS_IN_PART = (
    "A model cannot show all that the rule asks of a bulkhead. Its section lists what is not assessed."
)
_NO_PRICE, _TOGETHER = "Its cost cannot be worked out.", "It lowers W only together with other doubts."


def summary(result: Assessment, side_view: Sequence[Block] = ()) -> list[Block]:
    """What stands under the verdict. Several holds stand side by side, as in a loading manual."""
    cargoes = [cargo for hold in result.holds for cargo in hold.cargoes]
    notes = ["Masses are rounded down."]
    if any(map(in_doubt, cargoes)):
        notes.append(LEAST_W)
    if any(cargo.W_bulkhead_t is not None for cargo in cargoes):
        notes.append(BULKHEAD_LIMIT)
    if any(map(filled_hold_is_lower, cargoes)):
        notes.append(FILLED_HOLD)
    return [
        limits_table(result, result.holds[0]) if len(result.holds) == 1 else _ship_table(result),
        Paragraph(" ".join(notes), "muted"),
        *side_view,
        _doubts_table(result),
        _conditions_table(result),
        _bulkheads_table(result),
        *(
            [Paragraph(_BULKHEADS_IN_PART, "muted")]
            if any(bulkhead.worst for bulkhead in result.bulkheads)
            else []
        ),
        Facts(
            [
                ("Rule", result.rule + (_UNVERIFIED if result.ship.edition.unverified else "")),
                ("Thickness", thickness_basis(result)),
            ]
        ),
    ]


def limits_table(result: Assessment, hold: HoldResult) -> Table:
    """The limits of one hold, cargo by cargo."""
    W = f"W, t\n{UPPER_BOUND}" if result.is_upper_bound(hold) else "W, t"
    columns = {
        "Cargo": [cargo.name for cargo in hold.cargoes],
        Symbols("ρ_c, t/m³"): [f"{cargo.density_t_m3:.4g}" for cargo in hold.cargoes],
        "h1, m": [f"{cargo.h1_m:.2f}" for cargo in hold.cargoes],
        "V, m³": [f"{cargo.V_m3:.0f}" for cargo in hold.cargoes],
        W: [tonnes(cargo.W_t) for cargo in hold.cargoes],
    }
    columns |= {f"{name}, t": cells for name, cells in other_limits(hold.cargoes).items()}
    columns["Governed by"] = list(map(governed_by, hold.cargoes))
    rows = [
        Row(cells, "warn" if in_doubt(cargo) else "")
        for cargo, *cells in zip(hold.cargoes, *columns.values(), strict=True)
    ]
    return Table(
        list(columns), rows, range(1, len(columns) - 1), f"{hold.name}: allowable loading", strong=(4,)
    )


def _ship_table(result: Assessment) -> Table:
    names = [
        f"{hold.name}\n{UPPER_BOUND}" if result.is_upper_bound(hold) else hold.name for hold in result.holds
    ]
    by_cargo = zip(*(hold.cargoes for hold in result.holds), strict=True)
    rows = [row for cargoes in by_cargo for row in _cargo_rows(cargoes)]
    headings = ("Cargo", Symbols("ρ_c, t/m³"), "Limit", *names)
    return Table(
        headings,
        rows,
        (1, *range(3, len(headings))),
        "Allowable loading of each hold, t, from aft to forward",
    )


def _cargo_rows(holds: Sequence[CargoResult]) -> Iterator[Row]:
    """One cargo, in each of the holds."""
    start, W = (holds[0].name, f"{holds[0].density_t_m3:.4g}"), [tonnes(cargo.W_t) for cargo in holds]
    others = other_limits(holds)
    least = others.pop(LEAST_HEADING, None)
    if any(map(bulkhead_governs, holds)):
        yield Row((*start, "allowable", *(tonnes(lesser_limit(cargo)) for cargo in holds)), "strong")
        yield Row(("", "", "double bottom, W", *W), "muted")
    else:
        yield Row((*start, "double bottom, W", *W), "strong")
    if least:
        yield Row(("", "", "least W", *least), "warn")
    yield from (Row(("", "", name.lower(), *cells), "muted") for name, cells in others.items())


def _doubts_table(result: Assessment) -> Table:
    doubts = [notice for notice in result.warnings if notice.severity == "high"]
    rows = [
        Row((notice.code, price(notice) or (_TOGETHER if notice.effect_t else _NO_PRICE)))
        for notice in doubts[:_DOUBTS_SHOWN]
    ]
    if more := doubts[_DOUBTS_SHOWN:]:
        rows.append(Row((f"and {len(more)} more",), "muted"))
    caption = "Doubts, the most costly first. Section 1 says how to settle each."
    return Table(("Warning", "What it could cost"), rows, caption=caption)


def _conditions_table(result: Assessment) -> Table:
    limits, rows = condition_limits(result, "–"), []
    for row, *masses in zip(result.conditions, *limits.values(), strict=True):
        outcome, tone = OUTCOMES[row.verdict]
        rows.append(Row((row.name, row.cargo, str(row.hold), f"{row.mass_t:.10g}", *masses, outcome), tone))
    headings = ("Condition", "Cargo", "Hold", "Mass, t", *limits, "Verdict")
    return Table(headings, rows, range(2, 4 + len(limits)), "Loading conditions against the double bottom")


def _bulkheads_table(result: Assessment) -> Table:
    rows = []
    for bulkhead in result.bulkheads:
        outcome, tone = OUTCOMES.get(bulkhead.status, (bulkhead.status, "muted"))
        used = "–" if bulkhead.utilisation is None else usage_text(bulkhead.utilisation)
        rows.append(Row((bulkhead.name, bulkhead.kind, bulkhead.rule, used, outcome), tone))
    return Table(("Bulkhead", "Kind", "Rule", "Utilisation", "Verdict"), rows, (3,), "Bulkheads")
