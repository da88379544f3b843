"""A bulkhead's verdict in a sentence. A failure that rests on an assumption alone is a doubt."""

from collections.abc import Sequence
from dataclasses import replace

from ..hold.measured import Cargo
from ..hold.rules import SMALL_SHIP_T, Ship
from .arrangement import arrangement
from .cases import FILLED_HOLD, Loading, Site
from .loaded import LoadedBulkhead
from .measured import Bulkhead, Face, Steel
from .renewal import gauged_strakes
from .results import CHECKS, Demand, UnitResult, usage_text
from .rules import IRON_ORE_REPOSE_DEG, stated_repose

# What is taken where a model gives no yield stress, and the strongest steel that is common in bulkheads.
_MILD_STEEL_MPA, _STRONG_STEEL_MPA = 235.0, 355.0


def verdict_of(
    loaded: LoadedBulkhead, worst: UnitResult, demands: Sequence[Demand], loading: Loading
) -> tuple[bool | None, str]:
    """Whether it passes, or None if what is known does not decide; and why."""
    result, case = worst.governing, worst.governing.case
    flooded = f", {case.hold.lower()} flooded" if case.hold else ""
    figure = f"{CHECKS[result.governs]} {usage_text(result.highest)} at y = {worst.y_m:.2f} m ({case.name}{flooded})"
    unmet = [demand for demand in demands if demand.status == "not met"]
    if loaded.passed and not unmet:
        if doubt := doubt_of(loaded):
            return None, f"Undecided: {figure}, but {doubt}."
        return True, f"Passes: {figure}."
    best, missing = _most_favourable(loaded.site, loading)
    if not loaded.passed and not best.passed:
        return False, f"Fails: {figure}.{_way_out(loaded, loading)}"
    if lasting := _still_unmet(unmet, best) if missing else unmet:
        strength = "passes" if loaded.passed else "is undecided"
        return False, f"Fails on its arrangement. {_not_met(lasting)} Its strength {strength}: {figure}."
    if loaded.passed:
        return (
            None,
            f"Undecided: its arrangement may pass, but not as assumed. {_not_met(unmet)} Give {missing}.",
        )
    return None, f"Undecided: {figure} on the safe side, but it may pass. Give {missing}."


def doubt_of(loaded: LoadedBulkhead) -> str:
    """Why a bulkhead that passes as measured may still fail."""
    bulkhead = loaded.bulkhead
    if bulkhead.unmeasured_m:
        reason = f": {bulkhead.reason}" if bulkhead.reason else ""
        return f"it could not be measured at {stretches_text(bulkhead.unmeasured_m)}{reason}"
    if loaded.edition.basis == "S19" and not all(gauged := gauged_strakes(bulkhead, upper_too=False)):
        missing = "some strakes have none" if any(gauged) else "none are given"
        return (
            f"UR S19 judges gauged thicknesses, and {missing}. Set gaugings or wastage_mm under [[bulkhead]]"
        )
    return ""


def stretches_text(stretches: Sequence[tuple[float, float]]) -> str:
    """Stretches of y in words."""
    return "y = " + " and ".join(f"{start:.2f} to {end:.2f}" for start, end in stretches) + " m"


def size_unknown(ship: Ship) -> bool:
    """Whether the ship may be a small one of type B, without that being given."""
    may_be = (ship.deadweight_t or 0) < SMALL_SHIP_T and ship.freeboard_type in (None, "B")
    return may_be and None in (ship.deadweight_t, ship.freeboard_type)


def _not_met(unmet: Sequence[Demand]) -> str:
    found = f" Found: {unmet[0].found}." if unmet[0].found else ""
    more = f" {len(unmet) - 1} more not met." if unmet[1:] else ""
    return f"Not met: {unmet[0].demand}{found}{more}"


def _still_unmet(unmet: Sequence[Demand], best: LoadedBulkhead) -> list[Demand]:
    at_best = {demand.demand for demand in arrangement(best) if demand.status == "not met"}
    return [demand for demand in unmet if demand.demand in at_best]


def _way_out(loaded: LoadedBulkhead, loading: Loading) -> str:
    """The setting that takes the failing load cases away, if the loading manual allows it."""
    site, failing = loaded.site, {row.case.name for row in loaded.by_case() if not row.passed}
    if failing == {FILLED_HOLD} and not site.light_conditions(loading):
        return " That case falls away with heavy_cargo_only under [[bulkhead]]."
    # A condition may list only the holds that are in the model.
    if names := [
        name for name in loading if name in failing and not site.is_homogeneous(name, loading[name])
    ]:
        named = replace(
            site, bulkhead=replace(site.bulkhead, homogeneous=(*site.bulkhead.homogeneous, *names))
        )
        if LoadedBulkhead(named, named.load_cases(loading)).passed:
            return (
                f" {', '.join(names)}: taken as non-homogeneous, with every hold that is not listed empty. If the "
                "loading is homogeneous, name it under homogeneous in [[bulkhead]]."
            )
    return ""


def _most_favourable(site: Site, loading: Loading) -> tuple[LoadedBulkhead, str]:
    """The bulkhead with every particular that is not given at its most favourable, and those particulars."""
    ship, bulkhead, missing = site.ship, site.bulkhead, []
    if site.foremost is None and site.edition.basis != "S19":
        bulkhead = replace(bulkhead, foremost=False)
        missing.append("the hold's number under [[hold]]")
    if size_unknown(ship):
        ship = replace(ship, deadweight_t=SMALL_SHIP_T - 1, freeboard_type="B")
        missing.append("deadweight_t and freeboard_type under [ship]")
    if unknown := [name for name, stowage in loading.items() if site.is_homogeneous(name, stowage) is None]:
        bulkhead = replace(bulkhead, homogeneous=(*bulkhead.homogeneous, *unknown))
        missing.append("the homogeneous conditions under [[bulkhead]]")
    # The CSR state an angle for every cargo.
    if site.edition.basis != "CSR" and (steeper := _at_steepest_repose(loading)) != loading:
        loading = steeper
        missing.append("repose_deg under [[cargo]]")
    if bulkhead.steel_assumed:
        bulkhead = _of_strong_steel(bulkhead)
        missing.append("its steel under [model.yield_mpa]")
    best = replace(site, ship=ship, bulkhead=bulkhead)
    return LoadedBulkhead(best, best.load_cases(loading)), ", and ".join(missing)


def _at_steepest_repose(loading: Loading) -> Loading:
    def steep(cargo: Cargo) -> Cargo:
        return replace(cargo, repose_deg=IRON_ORE_REPOSE_DEG) if stated_repose(cargo) is None else cargo

    return {
        name: {number: (steep(cargo), mass) for number, (cargo, mass) in stowage.items()}
        for name, stowage in loading.items()
    }


def _of_strong_steel(bulkhead: Bulkhead) -> Bulkhead:
    def strong(steel: Steel) -> Steel:
        return replace(steel, yield_mpa=_STRONG_STEEL_MPA) if steel.yield_mpa == _MILD_STEEL_MPA else steel

    def strong_face(face: Face) -> Face:
        return replace(face.with_fittings(strong), support=face.support and strong(face.support))

    units = (
        unit.with_steel(lambda _, own: strong(own.steel)).with_faces(strong_face) for unit in bulkhead.units
    )
    lower, upper = bulkhead.lower_stool, bulkhead.upper_stool
    if lower:
        lower = replace(lower, top_plate=lower.top_plate and strong(lower.top_plate))
    if upper:
        plate, side = (steel and strong(steel) for steel in (upper.bottom_plate, upper.side))
        upper = replace(upper, bottom_plate=plate, side=side)
    return replace(bulkhead, units=tuple(units), lower_stool=lower, upper_stool=upper)
