"""What gauged plates need (6): renewal below t_net + 0.5 mm, coating or annual gauging below t_net + 1.0 mm."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from .checks import Load, plate_demands
from .loaded import LoadedBulkhead, last_passing
from .measured import Bulkhead, Steel, Strake, Unit
from .results import CHECKS, Action, Repair
from .rules import COATING_MARGIN_MM, NEW_PLATE_MARGIN_MM
from .strength import parts_of, strakes_in

# No corrugation needs this much more plate; past it the search for t_net gives up.
_MOST_ADDED_MM = 60.0
# A strake by its plate's name and its lower edge.
_Place = tuple[str, float]


def gauged_strakes(bulkhead: Bulkhead, *, upper_too: bool = True) -> list[bool]:
    """Whether each strake has a gauging. Annex 1 of UR S19 asks for none of those that start in the upper part."""
    return [
        strake.steel.gauged_mm is not None
        for unit in bulkhead.units
        for plate in unit.plates.values()
        for strake in (
            plate.strakes if upper_too else strakes_in(plate, 0.0, parts_of(unit, bulkhead)["m"][1])
        )
    ]


def repairs_of(loaded: LoadedBulkhead) -> tuple[Action, tuple[Repair, ...]]:
    """The most that any gauged plate needs, and every such plate. Each unit is judged on its own gaugings."""
    strict = LoadedBulkhead(loaded.site, loaded.cases, COATING_MARGIN_MM)
    repairs = []
    for kind, units in enumerate(loaded.kinds):
        places, found = tuple(sorted(unit.y_m for unit in units)), {}
        for judged in (strict, loaded):  # renewal takes the place of coating
            if not judged.governing(kind).passed:
                found |= {(repair.part, repair.z_m): repair for repair in _repairs(judged, kind, places)}
        repairs += found.values()
    if any(repair.action == "renewal" for repair in repairs):
        return "renewal", tuple(repairs)
    return "coating or annual gauging" if repairs else "none", tuple(repairs)


def _repairs(loaded: LoadedBulkhead, kind: int, places: tuple[float, ...]) -> Iterator[Repair]:
    unit, needs = loaded.kinds[kind][0], _needs(loaded, kind)
    renewal = loaded.margin_mm < COATING_MARGIN_MM
    for name, plate in unit.plates.items():
        for strake in plate.strakes:
            gauged = strake.steel.gauged_mm
            short = {
                check: t_net
                for check, t_net in needs.get((name, strake.z_m), {}).items()
                if gauged is not None and gauged < t_net + loaded.margin_mm
            }
            if short and gauged is not None:
                governs = max(short, key=short.__getitem__)
                yield Repair(
                    y_m=places,
                    part=name,
                    z_m=strake.z_m,
                    gauged_mm=gauged,
                    t_net_mm=short[governs],
                    governs=CHECKS[governs],
                    action="renewal" if renewal else "coating or annual gauging",
                    renewed_mm=math.ceil(2 * (short[governs] + NEW_PLATE_MARGIN_MM)) / 2
                    if renewal and loaded.edition.basis == "S19"
                    else None,
                    strips_allowed=renewal and loaded.edition.basis == "S19" and set(short) == {"bending"},
                )


def _needs(loaded: LoadedBulkhead, kind: int) -> dict[_Place, dict[str, float]]:
    """t_net of the strakes that a failing check concerns, by check."""
    unit, strength, needs = loaded.kinds[kind][0], loaded.strengths[kind], {}
    for case in loaded.cases:
        for z, plate, required in plate_demands(strength, Load(case, loaded.rho)):
            for name in ("aft flange", "fwd flange") if plate.name == "flange" else (plate.name,):
                known = needs.setdefault((name, unit.plates[name].at(z).z_m), {})
                known["plating"] = max(known.get("plating", 0.0), required)
    parts, everything = parts_of(unit, loaded.bulkhead), tuple(unit.plates)
    concerns = {
        "bending": [(everything, parts["le"]), (everything, parts["m"])],
        "upper_modulus": [(everything, parts["u"])],
        "shear": [(("web",), parts["le"]), (("web",), parts["u"])],
        "shear_buckling": [(("web",), parts["le"]), (("web",), parts["u"])],
    }
    for check, zones in concerns.items():
        if any(result.utilisation.get(check, 0) > 1 for result in loaded.results[kind]):
            places = {
                (name, s.z_m)
                for names, zone in zones
                for name in names
                for s in strakes_in(unit.plates[name], *zone)
            }
            for place, t_net in _thickened(loaded, unit, check, sorted(places)).items():
                needs.setdefault(place, {})[check] = t_net
    return needs


def _thickened(
    loaded: LoadedBulkhead, unit: Unit, check: str, places: Sequence[_Place]
) -> dict[_Place, float]:
    """t_net with which a check passes, if all the strakes that it needs gain the same."""
    net = loaded.corrosion.net

    def gain(added: float, chosen: Sequence[_Place]) -> Unit:
        def thicker(name: str, strake: Strake) -> Steel:
            steel = strake.steel
            if (name, strake.z_m) not in chosen:
                return steel
            gauged = None if steel.gauged_mm is None else steel.gauged_mm + added
            # Built plate gains only what the gauging passes it by: shedders and gussets are held against it.
            spare = net(replace(steel, gauged_mm=None), strake.z_m) - net(steel, strake.z_m)
            return replace(steel, gauged_mm=gauged, thickness_mm=steel.thickness_mm + max(added - spare, 0))

        return unit.with_steel(thicker)

    added = last_passing(lambda more: loaded.highest(gain(more, places), [check]) <= 1, _MOST_ADDED_MM, 0.0)
    needed = list(places)
    for place in places:  # a strake whose gain makes no difference is left as it is
        rest = [other for other in needed if other != place]
        if loaded.highest(gain(added, rest), [check]) <= 1:
            needed = rest
    return {(name, z): net(unit.plates[name].at(z).steel, z) + added for name, z in needed}
