"""A cargo's limits side by side: W, the least W that the doubts allow, and the bulkheads' own."""

import math
from collections.abc import Sequence

from ...calc.hold.evaluation import HoldResult
from ...calc.hold.loading import CargoResult
from ...calc.messages import Notice
from .hold import Assessment
from .wording import in_words, tonnes

# W is untouched, so this is no doubt; but what the user asked for is missing, so it must stand out.
NOT_SOLVED = ("direct-not-solved",)
LEAST_HEADING = "Least W"
FILLED_HOLD = (
    "The filled hold is their limit when the greatest mass is spread up to the deck, as the rule also asks."
)
LEAST_W = "The least W is W with every doubt at its least favourable."
BULKHEAD_LIMIT = "The bulkheads' limit is for a hold whose neighbours are empty."
WHY_DIRECT_DIFFERS = (
    "W stays the rule's. The rule adds up the strengths of all ends, as if they all yielded together. "
    "In the elastic solution some ends carry much more than others, so the first reaches its strength sooner."
)


def in_doubt(cargo: CargoResult) -> bool:
    """Whether the least W would print as less than W."""
    return cargo.W_least_t // 1 < cargo.W_t // 1


def filled_hold_is_lower(cargo: CargoResult) -> bool:
    """Whether the bulkheads allow less as a filled hold than with the cargo at its own density."""
    return cargo.bulkheads_allow_t < (math.inf if cargo.W_bulkhead_t is None else cargo.W_bulkhead_t)


def bulkhead_governs(cargo: CargoResult) -> bool:
    return cargo.bulkheads_allow_t < cargo.W_t


def lesser_limit(cargo: CargoResult) -> float:
    """The lesser of the double bottom's limit and the bulkheads'."""
    return min(cargo.W_t, cargo.bulkheads_allow_t)


def other_limits(cargoes: Sequence[CargoResult]) -> dict[str, list[str]]:
    """What stands beside W for some cargoes, by heading. A limit that says nothing for any of them is left out."""
    found = {}
    if any(map(in_doubt, cargoes)):
        found[LEAST_HEADING] = [tonnes(cargo.W_least_t) for cargo in cargoes]
    if any(cargo.bulkhead_note for cargo in cargoes):
        found["Bulkheads"] = list(map(bulkhead_limit, cargoes))
    if any(map(filled_hold_is_lower, cargoes)):
        masses = [cargo.W_filled_hold_t for cargo in cargoes]
        found["Filled hold"] = ["–" if mass is None else tonnes(mass) for mass in masses]
    return found


def condition_limits(result: Assessment, unchecked: str) -> dict[str, list[str]]:
    """The columns beside the planned loads, by heading. `unchecked` stands where a hold was not assessed."""
    keys = {"W, t": "W_t", "Least W, t": "W_least_t", "Margin, t": "margin_t"}
    if not any(in_doubt(cargo) for hold in result.holds for cargo in hold.cargoes):
        del keys["Least W, t"]
    return {
        heading: [unchecked if row.passed is None else tonnes(getattr(row, key)) for row in result.conditions]
        for heading, key in keys.items()
    }


def bulkhead_limit(cargo: CargoResult) -> str:
    """In tonnes, or else why there is no number."""
    if cargo.W_bulkhead_t is not None:
        return tonnes(cargo.W_bulkhead_t)
    return "no limit" if cargo.bulkhead_limit_known else "not known"


def governed_by(cargo: CargoResult) -> str:
    """What sets the lesser limit."""
    if bulkhead_governs(cargo):
        return "bulkhead (filled hold)" if filled_hold_is_lower(cargo) else "bulkhead"
    return f"double bottom ({cargo.governs})" if cargo.governs in ("X1", "X2") else cargo.governs


def doubts_of(hold: HoldResult, warnings: Sequence[Notice]) -> list[Notice]:
    """The warnings that this hold's W may be too high. One that names no hold is about them all."""
    return [notice for notice in warnings if notice.severity == "high" and notice.hold in (None, hold.name)]


def first_yield(hold: HoldResult) -> str:
    """A sentence on the end that reaches its strength first, or nothing without a direct calculation."""
    if hold.direct is None:
        return ""
    masses = in_words([f"{tonnes(mass)} t of {name}" for name, mass in hold.direct.mass_t.items()])
    return (
        f"The first end to reach its strength is {hold.direct.first_end}, at {hold.direct.pressure_kN_m2:.1f} kN/m² "
        f"(the rule's Z is {hold.Z_kN_m2:.1f} kN/m²). That is {masses}."
    )


def deductions(result: Assessment) -> str:
    """The corrosion deduction in mm, or its range where the members have their own."""
    ends = [
        end
        for hold in result.holds
        for web in (*hold.floors, *hold.girders)
        for end in web.ends.values()
        if end
    ]
    usual = result.corrosion_deduction_mm
    found = sorted({usual if end.cut.t_c_mm is None else end.cut.t_c_mm for end in ends} or {usual})
    return " to ".join(dict.fromkeys(f"{t_c:g}" for t_c in (found[0], found[-1])))
