"""The least work that starts at the ends which the direct calculation finds most loaded."""

from collections.abc import Sequence

import numpy as np

from ...arrays import Floats
from ..capacity import FloorResult
from ..direct import HoldDirect
from .end_site import Site
from .menu import Menu
from .optimise import Choice, Kind, lightest

Group = tuple[Site, ...]
# A plan that adds less than this, in kN, leaves its end as weak as it was.
_LEAST_GAIN_KN = 1.0


def most_loaded_first(
    kinds: Sequence[Kind], groups: Sequence[Sequence[Group]], direct: HoldDirect, Z: float, need: Floats
) -> Choice | None:
    """As `lightest`, but no end is reinforced while a more utilised one is left as it is.

    Each reinforced end is also brought down to the utilisation of the first one that is left, if any plan does
    that. `groups` are those of each kind. Every number of reinforced groups is tried.
    """

    def utilisation(group: Group) -> float:
        ends = (direct.end(site.result.name, site.end) for site in group)
        return max((end.utilisation for end in ends if end), default=0.0)

    places = [(index, place) for index, own in enumerate(groups) for place in range(len(own))]
    places.sort(key=lambda at: -utilisation(groups[at[0]][at[1]]))
    ordered = [(kinds[index], groups[index][place]) for index, place in places]
    used = [utilisation(group) for _, group in ordered]
    best, least = None, np.inf
    for count in range(1, len(ordered) + 1):
        left = used[count] if count < len(used) else 0.0
        allowed = [
            _relieving(kind.menu, group[0], own / left if left else 1.0)
            for (kind, group), own in zip(ordered[:count], used, strict=False)
        ]
        forced = [
            Kind(kind.menu.among(rows), kind.ends, 1)
            for (kind, _), rows in zip(ordered, allowed, strict=False)
        ]
        if sum(kind.ends * kind.menu.kg.min() for kind in forced) >= least:
            continue
        if choice := lightest(forced, Z, need):
            cost = sum(k.ends * k.menu.kg[row] for k, (row,) in zip(forced, choice.rows, strict=True))
            if cost < least:
                best, least = (
                    [int(rows[row]) for rows, (row,) in zip(allowed, choice.rows, strict=True)],
                    cost,
                )
    if best is None:
        return None
    rows = [[int(kind.menu.kg.argmin())] * kind.count for kind in kinds]
    for (index, place), row in zip(places, best, strict=False):
        rows[index][place] = row
    return Choice(rows)


def _relieving(menu: Menu, site: Site, ratio: float) -> np.ndarray:
    """The rows that make an end `ratio` times as strong, or else as strong as it can be. All, if none adds to it."""
    gain = menu.C_h / (site.result.weight if isinstance(site.result, FloorResult) else 1.0)
    if gain.max() < _LEAST_GAIN_KN:
        return np.arange(len(gain))
    end = site.result.ends[site.end]
    strength = end.governing_cut.strength_kN if end else 0.0
    wanted = (ratio - 1) * strength if strength else np.inf
    return np.flatnonzero(gain >= np.clip(wanted, _LEAST_GAIN_KN, gain.max()))
