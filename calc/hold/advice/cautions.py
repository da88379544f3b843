"""The warnings that go with advice."""

import math
from collections.abc import Iterator, Sequence

from ...messages import Notice
from ..equations import allowable_pressure
from ..evaluation import HoldResult
from ..loading import CargoResult
from .details import named_ends
from .measures import CLOSED, REINFORCED, SMALLER, STIFFENER, Change
from .menu import AS_STRONG, SAME_BREADTH_M
from .search import HoldSearch, Outcome

# What must be agreed before the work is ordered, each in a line for the drawing.
CONDITIONS = {
    "access-closed": "Closed manholes take away access.",
    "society-decision": "The lower η2 is the classification society's decision.",
    "breadth-reduced": "Part of the gain is from a smaller B_DB,i, and not from strength.",
}


def advice_notices(
    search: HoldSearch, outcome: Outcome, after: HoldResult, changes: Sequence[Change]
) -> Iterator[Notice]:
    """What the changes cost besides steel, and what the new W rests on."""

    def places(measure: str) -> list[tuple[str, str]]:
        return [(change.name, change.end) for change in changes if change.measure == measure]

    unlike = [pair for pair in search.pairs if not pair[0].is_like(pair[-1])]
    findings = {
        "access-closed": (
            places(CLOSED),
            "Closing the manholes in {} takes away access, and a way for air and ballast water. Check that every "
            f"space can still be reached, vented and drained, or rule this out: --without {CLOSED}.",
        ),
        "access-reduced": (
            places(SMALLER),
            "The manholes in {} become lower. Check them against the ship's requirements for access, and set "
            "--least-opening-mm to suit.",
        ),
        "society-decision": (
            places(REINFORCED),
            f"η2 = {search.scope.eta2:.2f} at {{}} is the classification society's decision, and so is the ring that "
            f"earns it. Without its agreement this W does not hold: --without {REINFORCED}.",
        ),
        "stiffener-not-sized": (
            places(STIFFENER),
            f"The stiffeners in {{}} are weighed as {search.scope.bar_name}. The rule takes their spacing only: "
            "check their stiffness against the society's rules.",
        ),
        "weaker-panel-left": (
            list(_weaker_panels(outcome, after)),
            "In {} a panel of the outer bay that the rule does not check is now weaker than the end is credited "
            "with. The society may ask for the insert to be carried on through it.",
        ),
        "sides-unlike": (
            [(site.result.name, site.end) for pair in unlike for site in pair if site in outcome.plans],
            "At {} port and starboard are not alike as they are, so each side is advised on its own.",
        ),
    }
    for code, (labels, text) in findings.items():
        if labels:
            yield Notice(code, text.replace("{}", named_ends(labels)))
    yield from _narrower_breadth(search, after)
    if changes and not outcome.webs:
        text = "Without a model the panels' outlines are unknown: the steel is estimated from s and the openings'"
        yield Notice("steel-estimated", f"{text} sizes, and no stiffeners are advised. W is not affected.")


def _narrower_breadth(search: HoldSearch, after: HoldResult) -> Iterator[Notice]:
    """B_DB,i steps down when an opening further inboard governs: a gain by the rule's letter, and not in strength."""
    saved_m2 = {
        (new.name, side): new.spacing_m * (was.half_breadth_m - end.half_breadth_m)
        for old, new in zip(search.before.floors, after.floors, strict=True)
        for side, end in new.ends.items()
        if end and (was := old.ends[side]) and end.half_breadth_m < was.half_breadth_m - SAME_BREADTH_M
    }
    if saved_m2:
        area = after.A_DB_h_m2 + sum(saved_m2.values())
        W = search.loading(allowable_pressure(after.C_h_kN, area, after.C_e_kN, after.A_DB_e_m2)).W_t
        if search.loading(after.Z_kN_m2).W_t > W:
            yield Notice(
                "breadth-reduced",
                f"At {named_ends(saved_m2)} an opening further inboard now governs, so the rule takes a smaller "
                f"B_DB,i. With those breadths as they were, W would be {math.floor(W)} t. "
                "Agree this reading with the society.",
            )


def _weaker_panels(outcome: Outcome, after: HoldResult) -> Iterator[tuple[str, str]]:
    members = {member.name: member for member in (*after.floors, *after.girders)}
    for site in outcome.plans:
        end = members[site.result.name].ends.get(site.end)
        if end and site.result.name in outcome.webs:
            credited = (
                end.cut if after.governs == "C_e" and site.basis.member == "floor" else end.governing_cut
            )
            if site.weakest_panel_kN(outcome.webs[site.result.name]) < AS_STRONG * credited.strength_kN:
                yield site.result.name, site.end


def target_notices(target_t: float, cargo: CargoResult) -> Iterator[Notice]:
    """What may still keep the hold from carrying the target, whatever its W."""
    if cargo.W_least_t < target_t <= cargo.W_t:
        text = (
            f"W meets the target, but the least W is {math.floor(cargo.W_least_t)} t. "
            "Settle the doubts before any steel is ordered."
        )
        yield Notice("target-in-doubt", text, severity="high")
    if cargo.bulkheads_allow_t < target_t:
        allowed = math.floor(cargo.bulkheads_allow_t)
        limit = f"only {allowed} t, which is less than the target" if allowed > 0 else "none of this cargo"
        text = f"The bulkheads allow {limit}. No work in the double bottom changes that."
        yield Notice("target-above-bulkheads", text, severity="high")
