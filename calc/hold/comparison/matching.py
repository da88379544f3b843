"""Which hold, floor and girder of one result is which of another: by where they lie, never by name or order."""

from collections.abc import Sequence
from itertools import product

import numpy as np
from scipy.optimize import linear_sum_assignment

from ..measured import Hold

# A mesh may move a web to its nearest line, but by less than half a frame space.
SAME_PLACE_M = 0.35
# Floors as near as this coincide but for the rounding of a deck.
_EXACTLY_M = 0.01
# Further apart than anything in a ship, so that such a pair is taken last.
_FAR_M = 1e6
Pairs = list[tuple[int, int]]


def by_position(first: Sequence[float], second: Sequence[float], reach: float = SAME_PLACE_M) -> Pairs:
    """Pairs of indices, each used once, of the positions that lie within reach of each other."""
    apart = np.abs(np.subtract.outer(np.array(first, float), np.array(second, float)))
    pairs = zip(*linear_sum_assignment(np.where(apart <= reach, apart, _FAR_M)), strict=True)
    return [(int(a), int(b)) for a, b in pairs if apart[a, b] <= reach]


def floor_pairs(first: Hold, second: Hold, shift_m: float, reach: float = SAME_PLACE_M) -> Pairs:
    """The floors that are the same, where x in the second hold is `shift_m` more."""
    return by_position([f.x_m for f in first.floors], [f.x_m - shift_m for f in second.floors], reach)


def hold_pairs(first: Sequence[Hold], second: Sequence[Hold]) -> tuple[Pairs, float]:
    """The holds that are the same, and how much more x is in the second result.

    The origin is taken as moved if that pairs more holds with their own number, or else more floors.
    """
    shifts = {0.0}
    for a, b in product(first, second):
        if a.number == b.number or None in (a.number, b.number):
            shifts |= {round(b.x_aft_m - a.x_aft_m, 3), round(b.x_fwd_m - a.x_fwd_m, 3)}

    def judged(shift: float) -> tuple[tuple[int, int, float], Pairs, float]:
        pairs = _pairs_at(first, second, shift)
        numbered = sum(first[a].number is not None and first[a].number == second[b].number for a, b in pairs)
        reaches = SAME_PLACE_M, _EXACTLY_M
        floors = sum(len(floor_pairs(first[a], second[b], shift, r)) for a, b in pairs for r in reaches)
        return (numbered, floors, -abs(shift)), pairs, shift

    return max(map(judged, sorted(shifts)), key=lambda found: found[0])[1:]


def _pairs_at(first: Sequence[Hold], second: Sequence[Hold], shift: float) -> Pairs:
    def middles(holds: Sequence[Hold]) -> np.ndarray:
        return np.array([(hold.x_aft_m + hold.x_fwd_m) / 2 for hold in holds])

    def credible(a: Hold, b: Hold) -> bool:
        """Any two holds can be laid on each other, so a moved origin needs more than that."""
        if a.number and b.number:
            return a.number == b.number
        length_m = (b.x_fwd_m - b.x_aft_m) - (a.x_fwd_m - a.x_aft_m)
        return abs(length_m) < SAME_PLACE_M and 2 * len(floor_pairs(a, b, shift)) > len(a.floors)

    reach = min(hold.x_fwd_m - hold.x_aft_m for hold in (*first, *second)) / 2
    pairs = by_position(middles(first).tolist(), (middles(second) - shift).tolist(), reach)
    return [(a, b) for a, b in pairs if not shift or credible(first[a], second[b])]
