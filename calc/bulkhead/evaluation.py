"""The whole rule for the bulkheads of the assessed holds, and their limits on cargo."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..hold.measured import DEFAULT_CARGOES, Cargo, Condition, Hold
from ..hold.rules import Ship
from ..messages import Notice
from .arrangement import arrangement
from .cases import Loading, Site, bounds, greatest_mass, stowages
from .limits import cargo_limit, filled_limits, hold_limit
from .loaded import LoadedBulkhead
from .measured import Bulkhead
from .renewal import gauged_strakes, repairs_of
from .results import BulkheadChecks, BulkheadResult, CargoLimit, Status, UnitResult, UnitVerdict
from .rules import RENEWAL_MARGIN_MM, edition_of, stated_repose
from .verdict import doubt_of, size_unknown, stretches_text, verdict_of
from .working import Recorded

# The notices that follow from the particulars alone, and so are not kept with the measurements.
NOTICE_CODES = (
    "bulkhead-level-assumed",
    "repose-assumed",
    "bulkhead-notation-assumed",
    "light-cargo-carried",
)


def check_bulkheads(
    bulkheads: Sequence[Bulkhead],
    holds: Sequence[Hold],
    ship: Ship,
    cargoes: Sequence[Cargo] = DEFAULT_CARGOES,
    conditions: Sequence[Condition] = (),
) -> BulkheadChecks:
    """Every bulkhead that bounds one of the holds, for water alone and for each condition."""
    loading = stowages(conditions, cargoes) if bulkheads else {}
    ordered = sorted(bulkheads, key=lambda bulkhead: bulkhead.x_m)
    sites = [Site(bulkhead, ship, holds, ordered) for bulkhead in ordered]
    judged: list[tuple[Site, LoadedBulkhead | None, BulkheadResult]] = []
    for site in sites:
        if obstacle := _obstacle(site):
            judged.append((site, None, _result(site, None, f"Not assessed: {obstacle}.")))
        else:
            loaded = LoadedBulkhead(site, site.load_cases(loading))
            judged.append((site, loaded, _assessed(loaded, loading)))
    limits = tuple(tuple(_limit(hold, cargo, judged) for cargo in cargoes) for hold in holds)
    notices = _notices([loaded.site for _, loaded, _ in judged if loaded], cargoes, loading)
    results = tuple(replace(result, status=_status(site, result)) for site, _, result in judged)
    return BulkheadChecks(results, limits, tuple(dict.fromkeys(notices)))


def _status(site: Site, result: BulkheadResult) -> Status:
    if result.passed is not None:
        return "pass" if result.passed else "fail"
    may_fail = result.kind in ("vertically corrugated", "unmeasured") and any(site.sides) and site.in_scope
    return "in doubt" if may_fail else "not assessed"


def _obstacle(site: Site) -> str:
    bulkhead = site.bulkhead
    if not any(site.sides):
        return "it bounds no assessed hold"
    if not site.in_scope:
        return "UR S19 covers only the bulkhead between holds 1 and 2"
    if bulkhead.kind in ("plane", "horizontally corrugated"):
        return f"it is {bulkhead.kind}, and the rule covers vertical corrugations only"
    return "" if bulkhead.units else bulkhead.reason or "it could not be measured"


def _result(site: Site, passed: bool | None, verdict: str) -> BulkheadResult:
    bulkhead, holds = site.bulkhead, tuple(hold.name for hold in site.sides if hold)
    return BulkheadResult(
        bulkhead.name,
        bulkhead.x_m,
        bulkhead.kind,
        holds,
        site.edition.title,
        passed,
        verdict,
        measured=bulkhead,
    )


def _assessed(loaded: LoadedBulkhead, loading: Loading) -> BulkheadResult:
    bulkhead, gauged = loaded.bulkhead, gauged_strakes(loaded.bulkhead)
    action, repairs = repairs_of(loaded) if any(gauged) else (None, ())
    demands = arrangement(loaded, repairs)
    # Kinds run from the centreline outwards.
    centre, worst = _worked(loaded, 0), _worked(loaded, loaded.worst_kind)
    passed, verdict = verdict_of(loaded, worst, demands, loading)
    if action not in (None, "none"):
        verdict += f" The gaugings call for {action}."
    basis = loaded.corrosion.text
    if any(gauged):
        as_gauged = f"gauged thickness less {RENEWAL_MARGIN_MM:g} mm"
        basis = (
            as_gauged
            if all(gauged) and loaded.edition.basis == "S19"
            else f"{basis}; or {as_gauged}, if less"
        )
    return replace(
        _result(loaded.site, passed, verdict),
        utilisation=worst.governing.highest,
        thickness_basis=basis,
        centre=centre,
        worst=worst,
        conditions=tuple(loaded.by_case()),
        units=tuple(sorted(_unit_verdicts(loaded), key=lambda unit: unit.y_m)),
        filled_hold_t=filled_limits(loaded, loading),
        arrangement=demands,
        action=action,
        repairs=repairs,
        not_assessed=tuple(_not_assessed(loaded.site, loading)),
        unverified=loaded.edition.unverified,
        measured=bulkhead,
    )


def _worked(loaded: LoadedBulkhead, kind: int) -> UnitResult:
    unit, working = loaded.kinds[kind][0], Recorded(loaded.edition)
    strength, cases = loaded.strength(unit, working), []
    for case in (loaded.site.water_alone(), loaded.governing(kind).case):
        own = Recorded(loaded.edition)
        cases.append(replace(loaded.check(strength, case, own), steps=own.steps))
    return UnitResult(
        y_m=unit.y_m,
        a_m=max(face.flange.width_m for face in unit.faces.values()),
        c_m=unit.web.width_m,
        depth_m=unit.depth_m,
        s1_m=strength.s1_m,
        angle_deg=unit.angle_deg,
        z_le_m=unit.z_le_m,
        span_m=strength.span_m,
        credit=strength.credit.text,
        water_alone=cases[0],
        governing=cases[1],
        steps=working.steps,
        measured=unit,
    )


def _unit_verdicts(loaded: LoadedBulkhead) -> Iterator[UnitVerdict]:
    for kind, (units, strength) in enumerate(zip(loaded.kinds, loaded.strengths, strict=True)):
        worst = loaded.governing(kind)
        figures = (
            strength.s1_m,
            strength.z_le_m,
            strength.span_m,
            worst.highest,
            worst.governs,
            worst.case.name,
        )
        yield from (UnitVerdict(unit.y_m, *figures, unit.element_ids) for unit in units)


def _not_assessed(site: Site, loading: Loading) -> Iterator[str]:
    bulkhead, s19 = site.bulkhead, site.edition.basis == "S19"
    if bulkhead.odd_strips_m:
        yield f"The strips at the ship's side, {stretches_text(bulkhead.odd_strips_m)}, which make no whole unit."
    if bulkhead.unmeasured_m:
        yield f"The plating at {stretches_text(bulkhead.unmeasured_m)}, which could not be measured."
    if s19 and all(gauged_strakes(bulkhead, upper_too=False)) and not all(gauged_strakes(bulkhead)):
        yield "Wastage of the strakes in the upper 30 % that have no gauging. UR S19 Annex 1 asks for none there."
    for hold, number in list(zip(site.sides, site.numbers or (None, None), strict=True))[s19:]:
        if hold is None and number != 0:
            name = f"hold {number}" if number else "the next hold"
            yield f"Cargo in {name} with that hold flooded: its volume is not known. Water alone is checked."
        elif hold and site.fills_holds(loading) and not greatest_mass(hold, loading):
            yield f"{hold.name} filled to the deck with its greatest mass: set design_mass_t under [[hold]]."


def _limit(
    hold: Hold, cargo: Cargo, judged: Sequence[tuple[Site, LoadedBulkhead | None, BulkheadResult]]
) -> CargoLimit:
    limits, remarks, doubtful, filled = [], [], [], []
    ends = {bounds(site.bulkhead, hold) for site, *_ in judged} - {None}
    for site, loaded, result in judged:
        if not site.in_scope or not any(hold is flooded for flooded in site.flooded_holds):
            continue
        if loaded:
            limits.append(cargo_limit(loaded, hold, cargo))
            if hold.name in result.filled_hold_t:
                filled.append(result.filled_hold_t[hold.name])
            if any(demand.status == "not met" for demand in result.arrangement):
                remarks.append(f"{result.name} fails on its arrangement, whatever the mass.")
            if doubt := doubt_of(loaded):
                doubtful.append(f"{result.name}: {doubt}.")
        elif result.kind in ("unmeasured", "not modelled"):
            doubtful.append(f"{result.name} is {result.kind}.")
        else:
            remarks.append(f"{result.name} is not assessed.")
    if limits and len(ends) < 2 and judged[0][0].edition.basis != "S19":
        doubtful.append("Only one of the hold's two bulkheads is given.")
    if filled and all(limit.W_t and min(filled) < limit.W_t for limit in limits):
        remarks.insert(0, f"The filled hold limits the hold's greatest mass to {int(min(filled))} t.")
    found = hold_limit(limits, remarks, doubtful)
    return replace(found, filled_t=min(filled)) if filled and cargo.kind == "bulk" else found


def _notices(sites: Sequence[Site], cargoes: Sequence[Cargo], loading: Loading) -> Iterator[Notice]:
    """What was assumed for the bulkheads, each time on the safe side."""
    if not sites:
        return
    ship = sites[0].ship
    edition = edition_of(ship)
    if size_unknown(ship) or (edition.basis != "S19" and any(site.foremost is None for site in sites)):
        yield Notice(
            "bulkhead-level-assumed",
            "The bulkheads take the highest flooding level that the particulars given allow. Set deadweight_t "
            "and freeboard_type under [ship], and each hold's number under [[hold]].",
            severity="low",
        )
    if unstated := [cargo.name for cargo in cargoes if cargo.kind == "bulk" and stated_repose(cargo) is None]:
        yield Notice(
            "repose-assumed",
            f"{', '.join(unstated)}: an angle of repose of {edition.other_repose_deg:g}° is taken for the "
            "bulkheads. Set repose_deg under [[cargo]].",
        )
    if edition.basis == "CSR" and ship.notation is None:
        text = "The bulkheads take the corrosion additions of a BC-A or BC-B ship. Set notation under [ship]."
        yield Notice("bulkhead-notation-assumed", text)
    for site in sites:
        if site.bulkhead.heavy_cargo_only and site.fills_holds(loading):
            yield Notice(
                "light-cargo-carried",
                f"{', '.join(site.light_conditions(loading))}: cargo under 1.78 t/m³ is carried non-homogeneously, so "
                "the filled hold is checked in spite of heavy_cargo_only. If the loading is homogeneous, name it "
                "under homogeneous in [[bulkhead]].",
                severity="low",
            )
