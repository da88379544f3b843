"""The least added steel that lets a hold carry a given mass."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any, Literal

from ...calc.flooded_hold import HoldResult, evaluate_hold
from ...calc.measured import Hold
from ...calc.messages import HoldcheckError, Notice
from ...calc.rules import Ship, require_range
from ...extractor.model import InputFile
from ...extractor.structure import HoldStructure
from ...version import VERSION
from ..api import assess
from ..assessment import Assessment
from ..result_file import plain
from ..ship_file import ShipSource
from ..summary import tonnes
from .details import Detail, details_of, named_ends
from .drawn_site import DrawnSite
from .measures import (
    CLOSED,
    INSERT,
    MEASURES,
    REINFORCED,
    SMALLER,
    STIFFENER,
    Change,
    Scope,
    measures_without,
)
from .search import Outcome, Search


@dataclass(frozen=True, kw_only=True)
class Advice:
    """What to change in one hold. The fields are the keys of advice.json.

    `W_after_t` and `after` are the rule's result for the changed hold. Out of reach, the changes give the
    most that can be reached, and `limit` says what stops it: "design loading", "hold full" or "measures".
    No choice within `scope` gives as much for less than `least_steel_t`.
    `measured` (the changed hold), `details` and `structure` (as it was) are not in advice.json.
    """

    schema_version: int = 1
    program_version: str = VERSION
    inputs: tuple[InputFile, ...]
    ship: Ship
    hold: str
    cargo: str
    target_t: float
    status: Literal["reached", "already met", "out of reach"]
    limit: str | None
    statement: str
    W_before_t: float
    W_after_t: float
    steel_t: float
    least_steel_t: float
    scope: Scope
    warnings: tuple[Notice, ...]
    changes: tuple[Change, ...]
    before: HoldResult
    after: HoldResult
    measured: Hold = field(repr=False)
    details: tuple[Detail, ...] = field(repr=False, compare=False)
    structure: HoldStructure | None = field(repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The content of advice.json."""
        return plain(self)


def reinforce(
    model: Any,
    ship: ShipSource = None,
    *,
    target_t: float,
    hold: int | None = None,
    cargo: str | None = None,
    without: str | Iterable[str] = (),
    max_added_mm: float = Scope.max_added_mm,
    flat_bar_mm: tuple[float, float] = Scope.flat_bar_mm,
    least_opening_mm: tuple[float, float] = Scope.least_opening_mm,
    eta2: float = Scope.eta2,
    progress: Callable[[str], None] | None = None,
) -> Advice:
    """The least added steel with which a hold may carry `target_t` of a cargo. Prints and writes nothing.

    `model` and `ship` are as for `assess`; an Assessment may stand for both. `hold` and `cargo` can be left
    out where there is only one. `without` names the measures that are ruled out.
    """
    require_range("The target in tonnes", target_t, 1, 1e6)
    scope = Scope(measures_without(without), max_added_mm, flat_bar_mm, least_opening_mm, eta2)
    if isinstance(model, Assessment) and ship is not None:
        raise HoldcheckError("An Assessment already holds its ship file. Leave out ship, or give the model.")
    result = model if isinstance(model, Assessment) else assess(model, ship, progress=progress)
    search = _search(result, hold, cargo, scope)
    if progress:
        progress(f"Searching for the least steel in {search.hold.name.lower()}")
    outcome = search.best(target_t)
    after = evaluate_hold(outcome.hold, result.ship, result.cargoes)
    order = [member.name for member in (*after.floors, *after.girders)]
    plans = dict(
        sorted(outcome.plans.items(), key=lambda item: (order.index(item[0].result.name), item[0].end))
    )
    changes = tuple(change for site, plan in plans.items() for change in site.changes(plan))
    steel_t = sum(change.steel_kg for change in changes) / 1000
    status, limit, statement = _verdict(search, outcome, target_t, steel_t)
    return Advice(
        inputs=result.inputs,
        ship=result.ship,
        hold=search.hold.name,
        cargo=search.cargo.name,
        target_t=float(target_t),
        status=status,
        limit=limit,
        statement=statement,
        W_before_t=search.unchanged.W_t,
        W_after_t=outcome.W_t,
        steel_t=steel_t,
        least_steel_t=min(outcome.least_kg / 1000, steel_t),
        scope=scope,
        warnings=(*_notices(search, outcome, after, changes), *_inherited(result, search.hold)),
        changes=changes,
        before=search.before,
        after=after,
        measured=outcome.hold,
        details=details_of(plans, changes),
        structure=search.structure,
    )


def _search(result: Assessment, hold: int | None, cargo: str | None, scope: Scope) -> Search:
    if hold is None and len(result.holds) > 1:
        known = ", ".join(one.name for one in result.holds)
        raise HoldcheckError(f"Say which hold to reinforce, by its number (--hold): {known}.")
    if cargo is None and len(result.cargoes) > 1:
        known = ", ".join(repr(one.name) for one in result.cargoes)
        raise HoldcheckError(f"Say which cargo the target is for (--cargo): {known}.")
    index = 0 if hold is None else result.holds.index(result.hold(hold))
    before = result.holds[index]
    structure = result.structure.holds[index] if result.structure else None
    carried = result.cargoes[0 if cargo is None else before.cargoes.index(before.cargo(cargo))]
    return Search(result.measured[index], before, structure, result.ship, carried, scope)


def _verdict(
    search: Search, outcome: Outcome, target_t: float, steel_t: float
) -> tuple[Any, str | None, str]:
    before, ceiling, target = search.unchanged.W_t, search.loading(), f"The target of {target_t:.10g} t"
    if before >= target_t:
        return (
            "already met",
            None,
            f"{target} is already met: W is {tonnes(before)} t. Nothing need be added.",
        )
    gain = f"{steel_t:.3f} t of added steel takes W from {tonnes(before)} t to {tonnes(outcome.W_t)} t."
    if outcome.W_t >= target_t:
        return "reached", None, f"{target} is reached: {gain}"
    cap = {
        "design loading": f"W may never exceed the hold's intact design loading, {tonnes(ceiling.W_t)} t",
        "hold full": f"the hold is full at {tonnes(ceiling.W_t)} t of this cargo",
    }[ceiling.governs]
    if outcome.W_t >= ceiling.W_t:
        limit, why = ceiling.governs, f"{cap}, however strong its double bottom."
    else:
        wider = [f"allow {measure}" for measure in MEASURES if measure not in search.scope.measures]
        if INSERT in search.scope.measures:
            wider.append(f"let inserts add more than {search.scope.max_added_mm:g} mm (--max-added-mm)")
        limit, why = "measures", f"the measures allowed give no more than {tonnes(outcome.W_t)} t."
        why += f" To go further, {' or '.join(wider)}."
        why += f" Even then {cap}." if target_t > ceiling.W_t else ""
    most = f"The most that can be reached: {gain}" if outcome.plans else f"W stays at {tonnes(before)} t."
    return "out of reach", limit, f"{target} is out of reach: {why} {most}"


def _notices(
    search: Search, outcome: Outcome, after: HoldResult, changes: Sequence[Change]
) -> Iterator[Notice]:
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
    if changes and not search.structure:
        text = "Without a model the panels' outlines are unknown: the steel is estimated from s and the openings'"
        yield Notice("steel-estimated", f"{text} sizes, and no stiffeners are advised. W is not affected.")


def _weaker_panels(outcome: Outcome, after: HoldResult) -> Iterator[tuple[str, str]]:
    members = {member.name: member for member in (*after.floors, *after.girders)}
    for site in outcome.plans:
        end = members[site.result.name].ends.get(site.end)
        if end and isinstance(site, DrawnSite):
            credited = (
                end.cut if after.governs == "C_e" and site.basis.member == "floor" else end.governing_cut
            )
            if site.weakest_panel_kN(outcome.webs[site.result.name]) < 0.99 * credited.strength_kN:
                yield site.result.name, site.end


def _inherited(result: Assessment, hold: Hold) -> Iterator[Notice]:
    """The assessment's warnings hold for the advice too, but for those about other holds."""
    others = tuple(f"{other.name}:" for other in result.holds if other.name != hold.name)
    return (notice for notice in result.warnings if not notice.message.startswith(others))
