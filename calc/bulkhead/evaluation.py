"""The whole rule for the bulkheads of the assessed holds, and their limits on cargo."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ..hold.measured import DEFAULT_CARGOES, Cargo, Condition, Hold
from ..hold.rules import SMALL_SHIP_T, Ship
from ..messages import Notice
from .arrangement import arrangement
from .cases import FILLED_HOLD, Site, Stowage, bounds, greatest_mass, stowages
from .limits import cargo_limit, hold_limit
from .loaded import LoadedBulkhead
from .measured import Bulkhead, Steel
from .renewal import gauged_share, repairs_of
from .results import (
    CHECKS,
    BulkheadChecks,
    BulkheadResult,
    CargoLimit,
    Demand,
    Status,
    UnitResult,
    UnitVerdict,
    usage_text,
)
from .rules import RENEWAL_MARGIN_MM, edition_of, stated_repose
from .working import Recorded

Loading = Mapping[str, Stowage]
# The notices that follow from the particulars alone, and so are not kept with the measurements.
NOTICE_CODES = ("bulkhead-level-assumed", "repose-assumed", "bulkhead-notation-assumed")
# The strongest steel that corrugations are commonly made of.
_STRONG_STEEL_MPA = 355.0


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
    notices = _notices([loaded.site for _, loaded, _ in judged if loaded], cargoes)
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
    bulkhead, gauged = loaded.bulkhead, gauged_share(loaded.bulkhead)
    action, repairs = repairs_of(loaded) if gauged else (None, ())
    demands = arrangement(loaded, repairs)
    # Kinds run from the centreline outwards.
    centre, worst = _worked(loaded, 0), _worked(loaded, loaded.worst_kind)
    passed, verdict = _verdict(loaded, worst, demands, loading)
    if action not in (None, "none"):
        verdict += f" The gaugings call for {action}."
    basis = loaded.corrosion.text
    if gauged:
        as_gauged = f"gauged thickness less {RENEWAL_MARGIN_MM:g} mm"
        basis = (
            as_gauged
            if gauged == 1 and loaded.edition.basis == "S19"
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


def _doubt(loaded: LoadedBulkhead) -> str:
    """Why a bulkhead that passes as measured may still fail."""
    if loaded.bulkhead.unmeasured_m:
        reason = f": {loaded.bulkhead.reason}" if loaded.bulkhead.reason else ""
        return f"it could not be measured at {_stretches(loaded.bulkhead.unmeasured_m)}{reason}"
    if loaded.edition.basis == "S19" and (share := gauged_share(loaded.bulkhead)) < 1:
        missing = "some strakes have none" if share else "none are given"
        return (
            f"UR S19 judges gauged thicknesses, and {missing}. Set gaugings or wastage_mm under [[bulkhead]]"
        )
    return ""


def _verdict(
    loaded: LoadedBulkhead, worst: UnitResult, demands: Sequence[Demand], loading: Loading
) -> tuple[bool | None, str]:
    result, case = worst.governing, worst.governing.case
    flooded = f", {case.hold.lower()} flooded" if case.hold else ""
    figure = f"{CHECKS[result.governs]} {usage_text(result.highest)} at y = {worst.y_m:.2f} m ({case.name}{flooded})"
    if not loaded.passed:
        if missing := _saved_by(loaded.site, loading):
            return None, f"Undecided: {figure} on the safe side, but it may pass. Give {missing}."
        only_filled = all(row.passed or row.case.name == FILLED_HOLD for row in loaded.by_case())
        cure = " That case falls away with heavy_cargo_only under [[bulkhead]]." if only_filled else ""
        return False, f"Fails: {figure}.{cure}"
    if unmet := [demand for demand in demands if demand.status == "not met"]:
        found = f" Found: {unmet[0].found}." if unmet[0].found else ""
        more = f" {len(unmet) - 1} more not met." if unmet[1:] else ""
        strength = f"Its strength passes: {figure}."
        return False, f"Fails on its arrangement. Not met: {unmet[0].demand}{found}{more} {strength}"
    if doubt := _doubt(loaded):
        return None, f"Undecided: {figure}, but {doubt}."
    return True, f"Passes: {figure}."


def _saved_by(site: Site, loading: Loading) -> str:
    """The particulars that are not given, if the bulkhead passes with all of them at their most favourable."""
    ship, bulkhead, missing = site.ship, site.bulkhead, []
    if site.foremost is None and site.edition.basis != "S19":
        bulkhead = replace(bulkhead, foremost=False)
        missing.append("the hold's number under [[hold]]")
    if _size_unknown(ship):
        ship = replace(ship, deadweight_t=SMALL_SHIP_T - 1, freeboard_type="B")
        missing.append("deadweight_t and freeboard_type under [ship]")
    if unknown := [name for name, stowage in loading.items() if site.is_homogeneous(name, stowage) is None]:
        bulkhead = replace(bulkhead, homogeneous=(*bulkhead.homogeneous, *unknown))
        missing.append("the homogeneous conditions under [[bulkhead]]")
    if bulkhead.steel_assumed:
        bulkhead = _of_strong_steel(bulkhead)
        missing.append("its steel under [model.yield_mpa]")
    best = replace(site, ship=ship, bulkhead=bulkhead)
    return ", and ".join(missing) if missing and LoadedBulkhead(best, best.load_cases(loading)).passed else ""


def _of_strong_steel(bulkhead: Bulkhead) -> Bulkhead:
    def strong(steel: Steel) -> Steel:
        return replace(steel, yield_mpa=max(steel.yield_mpa, _STRONG_STEEL_MPA))

    units = (
        unit.with_steel(lambda _, strake: strong(strake.steel)).with_faces(
            lambda face: face.with_fittings(strong)
        )
        for unit in bulkhead.units
    )
    return replace(bulkhead, units=tuple(units))


def _size_unknown(ship: Ship) -> bool:
    """Whether the ship may be a small one of type B, without that being given."""
    may_be = (ship.deadweight_t or 0) < SMALL_SHIP_T and ship.freeboard_type in (None, "B")
    return may_be and None in (ship.deadweight_t, ship.freeboard_type)


def _stretches(stretches: Sequence[tuple[float, float]]) -> str:
    return "y = " + " and ".join(f"{start:.2f} to {end:.2f}" for start, end in stretches) + " m"


def _not_assessed(site: Site, loading: Loading) -> Iterator[str]:
    bulkhead, s19 = site.bulkhead, site.edition.basis == "S19"
    if bulkhead.odd_strips_m:
        yield f"The strips at the ship's side, {_stretches(bulkhead.odd_strips_m)}, which make no whole unit."
    if bulkhead.unmeasured_m:
        yield f"The plating at {_stretches(bulkhead.unmeasured_m)}, which could not be measured."
    for hold, number in list(zip(site.sides, site.numbers or (None, None), strict=True))[s19:]:
        if hold is None and number != 0:
            name = f"hold {number}" if number else "the next hold"
            yield f"Cargo in {name} with that hold flooded: its volume is not known. Water alone is checked."
        elif hold and not (s19 or bulkhead.heavy_cargo_only or greatest_mass(hold, loading)):
            yield f"{hold.name} filled to the deck with its greatest mass: set design_mass_t under [[hold]]."


def _limit(
    hold: Hold, cargo: Cargo, judged: Sequence[tuple[Site, LoadedBulkhead | None, BulkheadResult]]
) -> CargoLimit:
    limits, remarks, doubtful = [], [], []
    ends = {bounds(site.bulkhead, hold) for site, *_ in judged} - {None}
    for site, loaded, result in judged:
        if not site.in_scope or not any(hold is flooded for flooded in site.flooded_holds):
            continue
        if loaded:
            limits.append(cargo_limit(loaded, hold, cargo))
            if any(demand.status == "not met" for demand in result.arrangement):
                remarks.append(f"{result.name} fails on its arrangement, whatever the mass.")
            if doubt := _doubt(loaded):
                doubtful.append(f"{result.name}: {doubt}.")
        elif result.kind in ("unmeasured", "not modelled"):
            doubtful.append(f"{result.name} is {result.kind}.")
        else:
            remarks.append(f"{result.name} is not assessed.")
    if limits and len(ends) < 2 and judged[0][0].edition.basis != "S19":
        doubtful.append("Only one of the hold's two bulkheads is given.")
    return hold_limit(limits, remarks, doubtful)


def _notices(sites: Sequence[Site], cargoes: Sequence[Cargo]) -> Iterator[Notice]:
    """What was assumed for the bulkheads, each time on the safe side."""
    if not sites:
        return
    ship = sites[0].ship
    edition = edition_of(ship)
    if _size_unknown(ship) or (edition.basis != "S19" and any(site.foremost is None for site in sites)):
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
