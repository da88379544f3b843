"""Which way is up and which way the ship runs, from the structure alone."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...calc.messages import HoldcheckError, Notice
from ..geometry.arrays import commonest, stations
from ..geometry.plating import Plating
from ..geometry.rays import Hits, cast
from ..geometry.tolerances import DOUBLE_BOTTOM, IN_PLANE
from ..model import Floats
from ..options import PlatingOptions

_RAYS = 23  # along each edge of the model's box

# The inner bottom is the first skin over the bottom that has this much free height above it.
_HEADROOM_M = 3.0
# It is square to the rays within 8°, which allows for camber and gentle ramps but for no hopper.
NEARLY_SQUARE = 0.99
# One that is not flat still has much of its area within a band of this height.
_SLOPING_BAND_M = 0.3
# It is flat if one level has this share of that band.
_FLAT_SHARE = 0.5
# Even in a short model with broad hoppers and stools, it stops this share of the rays.
_LEAST_SKIN_SHARE = 0.08
# A bilge keel or a sea chest may stand this far out from the bottom.
_APPENDAGE_M = 0.5

# A deck is plating within 45° of level, in this share of the model's height from the top.
_DECK_TILT, _DECK_ZONE = 0.7, 0.15
# A deck with a hatch in it roofs between these shares of the model. A ship's side roofs all of it.
_ROOFED = (0.27, 0.9)
# On one axis the negative direction is up only if its inner skin is this much larger.
_CLEARLY_LARGER = 1.3
# An inner skin with less than this share of the largest is a tank's wall.
_RIVAL_SHARE = 0.4
# A bottom has a shell under it. At the cut end of a model, frames stop less than this share of the rays.
_OPEN_END_SHARE = 0.35

# Up components of unit normals: bilge, hopper and topside plating slopes at 23° to 60°; webs stand within 6°.
_SLOPES, _UPRIGHT = (0.5, 0.92), 0.1
# A plate whose unit normal has less than this along an axis runs along that axis.
_ALONG = 0.3
# Shares of the double bottom's height: two for webs, as one may lie in the manholes, and one for longitudinals.
_WEB_HEIGHTS, _LONGITUDINAL_HEIGHT = (0.5, 0.72), 0.96
# A bulkhead is further from the model's ends than a hopper is broad, and stops this share of the rays.
_HOPPER_BREADTH_M, _BULKHEAD_SHARE = 6.0, 0.7
# The signs of the ship's length are strong or weak. A short model gets the weak ones wrong.
_STRONG, _FAIR, _WEAK = 3, 2, 1
# Slopes and longitudinals run almost wholly along the ship. Floors and length differ less between the axes.
_CLEAR_LEAD, _SLIGHT_LEAD = 2.0, 1.3
# Less sloping plating than this may be a stool's, and a shorter run of longitudinals may be brackets.
_LEAST_SLOPES_M2, _LEAST_LONGITUDINALS_M = 10.0, 40.0
# An axis wins with more than this many times the other's votes.
_MAJORITY = 2


class NoDoubleBottom(HoldcheckError):
    """The model is readable, but is no ship's hold."""


@dataclass(frozen=True)
class Direction:
    """A model axis and its sign."""

    axis: int
    sign: int = 1

    @classmethod
    def parse(cls, text: str) -> "Direction":
        """From "z", "+z" or "-z"."""
        return cls("xyz".index(text[-1]), -1 if text[0] == "-" else 1)

    def __str__(self) -> str:
        return ("+" if self.sign > 0 else "-") + "xyz"[self.axis]


@dataclass(frozen=True)
class _Candidate:
    """A direction in which the model starts with two skins and goes on with a free space."""

    up: Direction
    share: float
    level: float
    roof: float
    shell: float


@dataclass(frozen=True)
class _Sign:
    """A sign of the ship's length: it votes for an axis that measures `least`, and `lead` times the other."""

    weight: int
    measure: Callable[[int], float]
    lead: float
    least: float = 0.0


def inner_skin(hits: Hits) -> tuple[float, float] | None:
    """The level of the plating that most rays meet as a second skin under a free space, and their share."""
    first = hits.first()
    height = hits.depth - first.per_ray(first.depth)[hits.ray]
    last = np.diff(hits.ray, append=-1) != 0
    headroom = np.where(last, np.inf, np.diff(hits.depth, append=np.inf))
    flat = np.abs(hits.normal).max(axis=1, initial=0) > NEARLY_SQUARE
    tops = hits.take((headroom >= _HEADROOM_M) & (height >= DOUBLE_BOTTOM[0])).first()
    lowest = hits.depth == tops.per_ray(tops.depth)[hits.ray]
    skins = hits.depth[lowest & flat & (height >= DOUBLE_BOTTOM[0]) & (height <= DOUBLE_BOTTOM[1])]
    if not len(skins):
        return None
    level, count = commonest(skins, IN_PLANE)
    sloping = commonest(skins, _SLOPING_BAND_M)
    if count < _FLAT_SHARE * sloping[1]:
        level, count = sloping
    return level, count / hits.rays


def find_axes(
    plating: Plating, stiffeners: Floats, options: PlatingOptions, name: str
) -> tuple[Direction, Direction, list[Notice]]:
    """Up and forward. `stiffeners` (k, 2, 3) are on the model's axes, like the plating."""
    forward = Direction.parse(options.forward) if options.forward else None
    given = Direction.parse(options.up) if options.up else None
    extents = [plating.extent(axis) for axis in range(3)]
    grids = [stations(*extent, _RAYS) for extent in extents]
    hits = [cast(plating, axis, *(grids[other] for other in range(3) if other != axis)) for axis in range(3)]
    directions = [given] if given else [Direction(axis, sign) for axis in (2, 1, 0) for sign in (1, -1)]
    candidates = [
        found
        for up in directions
        if not (forward and up.axis == forward.axis)
        and (found := _candidate(hits[up.axis], up, extents[up.axis]))
    ]
    if not candidates:
        size = " × ".join(f"{high - low:.1f}" for low, high in extents)
        where = f"with up = {options.up!r}" if given else "along any axis"
        raise NoDoubleBottom(
            f"{name}: no double bottom found {where} in this model of {size} m. A hold needs a bottom and an "
            f"inner bottom {DOUBLE_BOTTOM[0]} to {DOUBLE_BOTTOM[1]} m above it, nearly square to the model's axes. "
            "If this is a hold model, check units and up under [model]."
        )
    best, notices = _choose(candidates, name)
    return best.up, forward or _along(plating, stiffeners, hits, extents, best, name), notices


def _candidate(hits: Hits, up: Direction, extent: tuple[float, float]) -> _Candidate | None:
    hits = hits if up.sign > 0 else hits.reversed()
    start, end = sorted(up.sign * bound for bound in extent)
    skin = inner_skin(hits)
    if skin is None or skin[1] < _LEAST_SKIN_SHARE or skin[0] - start > DOUBLE_BOTTOM[1] + _APPENDAGE_M:
        return None
    roof = hits.share(
        (hits.depth > end - _DECK_ZONE * (end - start)) & (np.abs(hits.normal[:, up.axis]) > _DECK_TILT)
    )
    return _Candidate(up, skin[1], skin[0], roof, hits.share(hits.depth < start + _APPENDAGE_M))


def _choose(candidates: list[_Candidate], name: str) -> tuple[_Candidate, list[Notice]]:
    """A double side looks like a double bottom, but only the bottom faces a deck with a hatch in it."""
    by_axis: dict[int, _Candidate] = {}
    for candidate in candidates:
        rival = by_axis.get(candidate.up.axis)
        if rival is None or candidate.share > _CLEARLY_LARGER * rival.share:
            by_axis[candidate.up.axis] = candidate
    most = max(candidate.share for candidate in candidates)
    likely = [candidate for candidate in by_axis.values() if candidate.share >= _RIVAL_SHARE * most]
    likely = [candidate for candidate in likely if _ROOFED[0] <= candidate.roof <= _ROOFED[1]] or likely
    likely = [candidate for candidate in likely if candidate.shell > _OPEN_END_SHARE] or likely
    if len(likely) == 1:
        return likely[0], []
    text = f"{' and '.join(str(candidate.up) for candidate in likely)} could each be up"
    if likely[0].up == Direction(2):
        text += "; +z is taken. Confirm it with up under [model]."
        return likely[0], [Notice("axes-assumed", text, settle='[model]\nup = "z"')]
    raise HoldcheckError(f"{name}: {text}. Say which with up under [model].")


def _along(
    plating: Plating,
    stiffeners: Floats,
    hits: list[Hits],
    extents: list[tuple[float, float]],
    bottom: _Candidate,
    name: str,
) -> Direction:
    """Each sign of the ship's length votes for one of the two level axes."""
    up, level = bottom.up.axis, bottom.up.sign * bottom.level
    axes = [axis for axis in range(3) if axis != up]
    tilt = np.abs(plating.normal[up])
    sloping = np.flatnonzero((tilt > _SLOPES[0]) & (tilt < _SLOPES[1]))
    on_inner_bottom = stiffeners[(np.abs(stiffeners[:, :, up] - level) < IN_PLANE).all(axis=1)]

    def slopes(axis: int) -> float:
        return float(plating.area[sloping][np.abs(plating.normal[axis][sloping]) < _ALONG].sum())

    foot = extents[up][bottom.up.sign < 0]
    upright = plating.take((tilt < _UPRIGHT) & plating.reaches(up, *sorted((foot, level))))

    @cache
    def crossed(axis: int, height: float) -> float:
        """How many plates a ray along an axis meets, at a share of the double bottom's height."""
        lines = {up: np.array([foot + height * (level - foot)])}
        lines[3 - up - axis] = stations(*extents[3 - up - axis], _RAYS)
        return len(cast(upright, axis, *(lines[other] for other in sorted(lines))).ray) / _RAYS

    def webs(axis: int) -> float:
        return max(crossed(axis, height) for height in _WEB_HEIGHTS)

    def longitudinals(axis: int) -> float:
        """The length of the bars and shell strips that stiffen the inner bottom along an axis."""
        strips = (crossed(3 - up - axis, _LONGITUDINAL_HEIGHT) - webs(3 - up - axis)) * (
            extents[axis][1] - extents[axis][0]
        )
        return float(np.ptp(on_inner_bottom[:, :, axis], axis=1).sum()) + max(strips, 0)

    def bulkheads(axis: int) -> float:
        low, high = extents[axis]
        inner = hits[axis].take(
            (hits[axis].depth > low + _HOPPER_BREADTH_M) & (hits[axis].depth < high - _HOPPER_BREADTH_M)
        )
        return float(inner.share(np.abs(inner.normal[:, axis]) > _ALONG) > _BULKHEAD_SHARE)

    signs = {
        "bilge, hopper and topside slopes": _Sign(_STRONG, slopes, _CLEAR_LEAD, _LEAST_SLOPES_M2),
        "inner bottom longitudinals": _Sign(_STRONG, longitudinals, _CLEAR_LEAD, _LEAST_LONGITUDINALS_M),
        "bulkheads": _Sign(_FAIR, bulkheads, lead=1.0),
        "floors": _Sign(_WEAK, webs, _SLIGHT_LEAD),
        "length": _Sign(_WEAK, lambda axis: extents[axis][1] - extents[axis][0], _SLIGHT_LEAD),
        "custom": _Sign(_WEAK, lambda axis: float(axis == 0), lead=1.0),
    }
    votes: dict[int, dict[str, int]] = {axis: {} for axis in axes}
    for label, sign in signs.items():
        (lesser, _), (greater, axis) = sorted((sign.measure(axis), axis) for axis in axes)
        if greater > max(sign.lead * lesser, sign.least):
            votes[axis][label] = sign.weight
    # The weak signs are heard only if the others leave it open.
    for least in (_FAIR, _WEAK):
        scores = {axis: sum(weight for weight in votes[axis].values() if weight >= least) for axis in axes}
        if max(scores.values()) > _MAJORITY * min(scores.values()):
            return Direction(max(axes, key=scores.__getitem__))
    evidence = "; ".join(f"for {'xyz'[axis]}: {', '.join(votes[axis]) or 'nothing'}" for axis in axes)
    raise HoldcheckError(
        f"{name}: the evidence on which axis runs along the ship conflicts ({evidence}). "
        f'Say which under [model]: forward = "{Direction(axes[0])}" or "{Direction(axes[1])}".'
    )
