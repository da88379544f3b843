"""The least added steel that lets a hold carry a given mass."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import Any, Literal

from ...calc.hold.advice.details import Detail, details_of
from ...calc.hold.advice.measures import INSERT, MEASURES, Change, Scope, measures_without
from ...calc.hold.evaluation import HoldResult, evaluate_hold
from ...calc.hold.measured import Hold
from ...calc.hold.rules import Ship, require_range
from ...calc.messages import HoldcheckError, Notice
from ...extractor.hold.structure import HoldStructure
from ...extractor.model import InputFile
from ...version import VERSION
from ..advice.cautions import advice_notices, inherited_notices
from ..advice.search import Outcome, Search
from ..inputs.hold.ship_file import ShipSource
from ..results.hold import Assessment
from ..results.json_text import plain
from ..results.wording import tonnes
from .assess import assess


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
    encoding: str | None = None,
) -> Advice:
    """The least added steel with which a hold may carry `target_t` of a cargo. Prints and writes nothing.

    `model`, `ship` and `encoding` are as for `assess`; an Assessment may stand for them. `hold` and `cargo` can
    be left out where there is only one. `without` names the measures that are ruled out.
    """
    require_range("The target in tonnes", target_t, 1, 1e6)
    scope = Scope(measures_without(without), max_added_mm, flat_bar_mm, least_opening_mm, eta2)
    if isinstance(model, Assessment) and ship is not None:
        raise HoldcheckError("An Assessment already holds its ship file. Leave out ship, or give the model.")
    result = (
        model if isinstance(model, Assessment) else assess(model, ship, progress=progress, encoding=encoding)
    )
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
        warnings=(*advice_notices(search, outcome, after, changes), *inherited_notices(result, search.hold)),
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
        ruled_out = ", ".join(measure for measure in MEASURES if measure not in search.scope.measures)
        wider = [f"allow {ruled_out}"] if ruled_out else []
        if INSERT in search.scope.measures:
            wider.append(f"let inserts add more than {search.scope.max_added_mm:g} mm (--max-added-mm)")
        limit, why = "measures", f"the measures allowed give no more than {tonnes(outcome.W_t)} t."
        why += f" To go further, {' or '.join(wider)}."
        why += f" Even then {cap}." if target_t > ceiling.W_t else ""
    most = f"The most that can be reached: {gain}" if outcome.plans else f"W stays at {tonnes(before)} t."
    return "out of reach", limit, f"{target} is out of reach: {why} {most}"
