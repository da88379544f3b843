"""A survey's readings, put on a bulkhead's strakes."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

from ..messages import HoldcheckError
from .measured import Bulkhead, Face, Steel, Strake, Unit

Part = Literal["flange", "aft flange", "fwd flange", "web"]
# A reading this far beyond a plate's edge is still on it: a surveyor paces the place out.
_PACED_M = 0.05
# A reading this much above the built thickness is a slip, or is of another plate.
_MOST_EXCESS_MM = 5.0


@dataclass(frozen=True)
class Reading:
    """A gauged thickness at `z_m` above the baseline. Without `y_m` it stands for every unit.

    `origin` names it in messages.
    """

    part: Part
    z_m: float
    gauged_mm: float
    y_m: float | None = None
    origin: str = "A gauging"


def gauged(bulkhead: Bulkhead, readings: Sequence[Reading] = (), wastage_mm: float | None = None) -> Bulkhead:
    """Each strake takes its thinnest reading, or else loses `wastage_mm`. Earlier gaugings are dropped."""
    least: dict[tuple[float, str, float], float] = {}
    for reading in readings:
        for unit, name in _plates_at(bulkhead, reading):
            strake = unit.plates[name].at(reading.z_m)
            if reading.gauged_mm > strake.steel.thickness_mm + _MOST_EXCESS_MM:
                raise HoldcheckError(
                    f"{reading.origin}: {reading.gauged_mm:g} mm is gauged on a {name} that was built "
                    f"{strake.steel.thickness_mm:g} mm thick. Check the row, or put renewed plate into the model."
                )
            place = unit.y_m, name, strake.z_m
            least[place] = min(reading.gauged_mm, least.get(place, reading.gauged_mm))

    def surveyed(unit: Unit) -> Unit:
        def steel(name: str, strake: Strake) -> Steel:
            found = least.get((unit.y_m, name, strake.z_m))
            return (
                _less(strake.steel, wastage_mm) if found is None else replace(strake.steel, gauged_mm=found)
            )

        return unit.with_steel(steel).with_faces(_fittings_wasted)

    return replace(bulkhead, units=tuple(map(surveyed, bulkhead.units)))


def _less(steel: Steel, loss_mm: float | None) -> Steel:
    return replace(
        steel, gauged_mm=None if loss_mm is None else round(max(steel.thickness_mm - loss_mm, 0), 3)
    )


def _fittings_wasted(face: Face) -> Face:
    """Shedders and gussets lose as much as the foot of the flange beside them."""
    foot = face.flange.strakes[0].steel
    loss = None if foot.gauged_mm is None else max(foot.thickness_mm - foot.gauged_mm, 0)
    return face.with_fittings(lambda steel: _less(steel, loss))


def _plates_at(bulkhead: Bulkhead, reading: Reading) -> list[tuple[Unit, str]]:
    """The plates that a reading is of. A flange belongs to the units on both its sides."""
    names = ("aft flange", "fwd flange") if reading.part == "flange" else (reading.part,)
    found = [
        (unit, name)
        for unit in bulkhead.units
        for name in names
        if unit.z_le_m - unit.depth_m <= reading.z_m <= unit.z_top_m + unit.depth_m
        and (reading.y_m is None or _reaches(unit, name, reading.y_m))
    ]
    if not found:
        across = "" if reading.y_m is None else f"y = {reading.y_m:g} m, "
        raise HoldcheckError(
            f"{reading.origin}: {bulkhead.name.lower()} has no {reading.part} at {across}z = {reading.z_m:g} m. "
            "y runs to port from the centreline, and z up from the baseline."
        )
    return found


def _reaches(unit: Unit, name: str, y: float) -> bool:
    if name == "web":  # any place in the unit names its web
        return abs(y - unit.y_m) <= unit.s1_m / 2
    start, end = unit.flange_at(name.removesuffix(" flange"))
    return start - _PACED_M <= y <= end + _PACED_M
