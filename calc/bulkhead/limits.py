"""The bulkheads' limit on a hold's cargo. The rule gives a verdict; this is the mass at which it turns."""

from collections.abc import Callable, Sequence
from functools import partial

from ..hold.measured import Cargo, Hold
from .cases import Loading
from .loaded import LoadedBulkhead, last_passing
from .results import CHECKS, CargoLimit, LoadCase
from .rules import IRON_ORE_T_M3
from .strength import Strength


def _greatest(loaded: LoadedBulkhead, case: Callable[[float], LoadCase], most_t: float) -> tuple[float, str]:
    """The greatest mass up to `most_t` with which a load case passes, and the check that turns there, if any."""
    mass, governs, heaviest = most_t, "", case(most_t)
    # The weakest first, so that few of the others need a search.
    for strength in sorted(loaded.strengths, key=lambda own: -loaded.check(own, heaviest).highest):

        def passes(trial: float, strength: Strength = strength) -> bool:
            return loaded.check(strength, case(trial)).passed

        if not passes(mass):
            failing, mass = mass, last_passing(passes, 0.0, mass)
            governs = CHECKS[loaded.check(strength, case(min(mass + 1, failing))).governs]
    return mass, governs


def _holds_water(loaded: LoadedBulkhead) -> bool:
    return all(loaded.check(strength, loaded.site.water_alone()).passed for strength in loaded.strengths)


def cargo_limit(loaded: LoadedBulkhead, hold: Hold, cargo: Cargo) -> CargoLimit:
    """The most that one bulkhead allows in a hold, with the hold on its other side empty."""
    name, case = loaded.bulkhead.name, partial(loaded.site.alone, "", hold, cargo)
    if not _holds_water(loaded):
        return CargoLimit(
            0.0, f"{name} fails with water alone, so no non-homogeneous loading passes.", None, name
        )
    if cargo.kind == "steel":
        return CargoLimit(None, "The bulkheads set no limit: a hold of packed cargo counts as empty.")
    mass, governs = _greatest(loaded, case, cargo.density_t_m3 * hold.volume.volumes_m3[-1])
    note = f"{name}: {governs} governs." if governs else "The bulkheads pass with the hold full."
    heap = case(mass).flooded
    return CargoLimit(mass, note, heap and heap.d1_m, name)


def filled_limits(loaded: LoadedBulkhead, loading: Loading) -> dict[str, float]:
    """By hold, the greatest mass that passes when it is spread up to the deck, where the rule asks for that."""
    site, found = loaded.site, {}
    if site.fills_holds(loading) and _holds_water(loaded):
        for hold in site.flooded_holds:
            full_of_ore = IRON_ORE_T_M3 * hold.volume.volumes_m3[-1]
            mass, governs = _greatest(loaded, partial(site.filled, hold), full_of_ore)
            if governs:
                found[hold.name] = mass
    return found


def hold_limit(limits: Sequence[CargoLimit], remarks: Sequence[str], doubtful: Sequence[str]) -> CargoLimit:
    """The lower of a hold's two limits.

    `remarks` join its note. `doubtful` says why a bulkhead that the rule may cover has no
    limit; the hold then has none either, since the other bulkhead's could be too high.
    """
    lowest = min(limits, key=lambda limit: float("inf") if limit.W_t is None else limit.W_t, default=None)
    if lowest and lowest.W_t == 0:
        return lowest
    if doubtful:
        at_most = f" It is at most {lowest.W_t:.0f} t." if lowest and lowest.W_t else ""
        return CargoLimit(None, f"Not known. {' '.join(doubtful)}{at_most}", known=False)
    if lowest is None:
        return CargoLimit(None, "No bulkhead of this hold is assessed.", known=False)
    return CargoLimit(lowest.W_t, " ".join([lowest.note, *remarks]), lowest.d1_m, lowest.bulkhead)
