"""The reinforcement that lets a hold carry a given mass, with the least steel or the least work."""

from collections.abc import Callable, Iterable
from typing import Any

from ...calc.hold.advice.cautions import advice_notices, target_notices
from ...calc.hold.advice.details import details_of
from ...calc.hold.advice.measures import INSERT, LEAST_STEEL, Scope, Work, measures_without
from ...calc.hold.advice.search import Outcome
from ...calc.hold.doubts import rank
from ...calc.hold.evaluation import evaluate_hold
from ...calc.hold.rules import require_range
from ...calc.messages import HoldcheckError
from ...extractor.hold.advice.drawn_search import Search
from ..inputs.hold.ship_file import ShipSource
from ..results.hold import Assessment
from ..results.hold_advice import Advice, Reinforcement, Status, as_reinforced, inherited_notices
from ..results.wording import tonnes
from .assess import PathName, assess

# No hold carries a million tonnes.
_TARGET_T = (1, 1e6)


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
    aim: str = LEAST_STEEL,
    direct: bool = False,
    conditions: PathName | None = None,
    progress: Callable[[str], None] | None = None,
    encoding: str | None = None,
) -> Advice:
    """What to add so that a hold may carry `target_t` of a cargo. Prints and writes nothing.

    `model`, `ship`, `conditions`, `direct` and `encoding` are as for `assess`; an Assessment may stand for them.
    `hold` and `cargo` can be left out where there is only one. `without` names the measures that are ruled out.
    `aim` is "least-steel" or "least-work". Where the hold is solved, the least work goes to the most utilised ends.
    """
    require_range("The target in tonnes", target_t, *_TARGET_T)
    scope = Scope(measures_without(without), max_added_mm, flat_bar_mm, least_opening_mm, eta2, aim)
    if isinstance(model, Assessment):
        _refuse_inputs(model, ship, conditions, direct)
        result = model
    else:
        result = assess(
            model, ship, conditions=conditions, direct=direct, progress=progress, encoding=encoding
        )
    search = _search(result, hold, cargo, scope)
    if progress:
        progress(f"Searching for the {scope.aim.replace('-', ' ')} in {search.hold.name.lower()}")
    return _advice(result, search, search.best(target_t), float(target_t))


def _refuse_inputs(result: Assessment, ship: ShipSource, conditions: PathName | None, direct: bool) -> None:
    if ship is not None:
        raise HoldcheckError("An Assessment already holds its ship file. Leave out ship, or give the model.")
    if conditions is not None:
        raise HoldcheckError("An Assessment already holds its conditions. Give them to assess instead.")
    if direct and not any(hold.direct for hold in result.holds):
        raise HoldcheckError("This Assessment has no solved hold. Make it with assess(..., direct=True).")


def _advice(result: Assessment, search: Search, outcome: Outcome, target_t: float) -> Advice:
    index, before = result.holds.index(search.before), search.before
    order = [member.name for member in (*before.floors, *before.girders)]
    plans = dict(
        sorted(outcome.plans.items(), key=lambda item: (order.index(item[0].result.name), item[0].end))
    )
    changes = tuple(change for site, plan in plans.items() for change in site.changes(plan))
    work, details = Work.of(changes), details_of(plans, changes)
    cautions, reinforced = [], None
    if changes:
        strengths = evaluate_hold(outcome.hold, result.ship, (), rank_panels=False)
        cautions = list(advice_notices(search, outcome, strengths, changes))
        done = Reinforcement(before.name, work, changes, details)
        reinforced = as_reinforced(
            result, index, outcome.hold, search.reinforced_structure(outcome), done, cautions
        )
    after = (reinforced or result).holds[index]
    carried = after.cargo(search.cargo.name)
    obstacles = list(target_notices(target_t, carried))
    # The doubts and assumptions have their prices on the changed hold.
    own = {"as-reinforced", *(notice.code for notice in cautions)}
    inherited = (n for n in inherited_notices(reinforced or result, search.hold) if n.code not in own)
    status, limit, statement = _verdict(search, outcome, target_t, work)
    return Advice(
        inputs=result.inputs,
        ship=result.ship,
        hold=before.name,
        cargo=search.cargo.name,
        target_t=target_t,
        status=status,
        limit=limit,
        statement=" ".join([statement, *(notice.message for notice in obstacles)]),
        W_before_t=search.unchanged.W_t,
        W_after_t=outcome.W_t,
        W_least_after_t=carried.W_least_t,
        W_bulkhead_t=carried.W_bulkhead_t,
        steel_t=work.steel_t,
        least_steel_t=None if search.scope.least_work else min(outcome.least_kg / 1000, work.steel_t),
        plate_t=work.plate_t,
        weld_m=work.weld_m,
        ends=work.ends,
        scope=search.scope,
        warnings=tuple(sorted((*obstacles, *cautions, *inherited), key=rank)),
        changes=changes,
        before=before,
        after=after,
        measured=outcome.hold,
        details=details,
        structure=search.structure,
        reinforced=reinforced,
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


def _verdict(search: Search, outcome: Outcome, target_t: float, work: Work) -> tuple[Status, str | None, str]:
    before, ceiling, target = search.unchanged.W_t, search.loading(), f"The target of {target_t:.10g} t"
    if before >= target_t:
        return (
            "already met",
            None,
            f"{target} is already met: W is {tonnes(before)} t. Nothing need be added.",
        )
    gain = f"{work.steel_t:.3f} t of added steel takes W from {tonnes(before)} t to {tonnes(outcome.W_t)} t."
    gain += f" It needs {work.text}."
    if outcome.W_t >= target_t:
        return "reached", None, f"{target} is reached: {gain}"
    cap = {
        "design loading": f"W may never exceed the hold's intact design loading, {tonnes(ceiling.W_t)} t",
        "hold full": f"the hold is full at {tonnes(ceiling.W_t)} t of this cargo",
    }[ceiling.governs]
    if outcome.W_t >= ceiling.W_t:
        limit, why = ceiling.governs, f"{cap}, however strong its double bottom."
    else:
        ruled_out = ", ".join(
            measure for measure in search.scope.offered if measure not in search.scope.measures
        )
        wider = [f"allow {ruled_out}"] if ruled_out else []
        if INSERT in search.scope.measures:
            wider.append(f"let inserts add more than {search.scope.max_added_mm:g} mm (--max-added-mm)")
        if search.scope.least_work:
            wider.append(f"let manholes be changed too (--aim {LEAST_STEEL})")
        limit, why = "measures", f"the measures allowed give no more than {tonnes(outcome.W_t)} t."
        why += f" To go further, {' or '.join(wider)}."
        why += f" Even then {cap}." if target_t > ceiling.W_t else ""
    most = f"The most that can be reached: {gain}" if outcome.plans else f"W stays at {tonnes(before)} t."
    return "out of reach", limit, f"{target} is out of reach: {why} {most}"
