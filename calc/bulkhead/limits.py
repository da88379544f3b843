"""The bulkheads' limit on a hold's cargo. The rule gives a verdict; this is the mass at which it turns."""

from collections.abc import Sequence

from ..hold.measured import Cargo, Hold
from .loaded import LoadedBulkhead, last_passing
from .results import CHECKS, CargoLimit
from .strength import Strength


def cargo_limit(loaded: LoadedBulkhead, hold: Hold, cargo: Cargo) -> CargoLimit:
    """The most that one bulkhead allows in a hold, with the hold on its other side empty."""
    site, name = loaded.site, loaded.bulkhead.name
    water = [loaded.check(strength, site.water_alone()) for strength in loaded.strengths]
    if not all(result.passed for result in water):
        return CargoLimit(
            0.0, f"{name} fails with water alone, so no non-homogeneous loading passes.", None, name
        )
    if cargo.kind == "steel":
        return CargoLimit(None, "The bulkheads set no limit: a hold of packed cargo counts as empty.")
    mass, note = cargo.density_t_m3 * hold.volume.volumes_m3[-1], "The bulkheads pass with the hold full."
    # The weakest first, so that few of the others need a search.
    for _, strength in sorted(zip(water, loaded.strengths, strict=True), key=lambda pair: -pair[0].highest):

        def passes(trial: float, strength: Strength = strength) -> bool:
            return loaded.check(strength, site.alone("", hold, cargo, trial)).passed

        if not passes(mass):
            failing, mass = mass, last_passing(passes, 0.0, mass)
            just_over = site.alone("", hold, cargo, min(mass + 1, failing))
            note = f"{name}: {CHECKS[loaded.check(strength, just_over).governs]} governs."
    heap = site.alone("", hold, cargo, mass).flooded
    return CargoLimit(mass, note, heap and heap.d1_m, name)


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
