"""Which way is up and which way the ship runs, from the structure alone."""

from dataclasses import dataclass

import numpy as np

from ...calc.messages import HoldcheckError, Notice
from ..geometry.arrays import commonest, stations
from ..geometry.plating import Plating
from ..geometry.rays import Hits, cast
from ..geometry.tolerances import DOUBLE_BOTTOM, IN_PLANE
from ..model import Floats
from ..options import PlatingOptions

_RAYS = 23
_HEADROOM_M = 3.0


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


def inner_skin(hits: Hits) -> tuple[float, float] | None:
    """The level of the flat plating that most rays meet as a second skin under a free space, and their share."""
    first = hits.first()
    height = hits.depth - first.per_ray(first.depth)[hits.ray]
    last = np.diff(hits.ray, append=-1) != 0
    headroom = np.where(last, np.inf, np.diff(hits.depth, append=np.inf))
    flat = np.abs(hits.normal).max(axis=1, initial=0) > 0.999
    tops = hits.take((headroom >= _HEADROOM_M) & (height >= DOUBLE_BOTTOM[0])).first()
    lowest = hits.depth == tops.per_ray(tops.depth)[hits.ray]
    skins = hits.depth[lowest & flat & (height >= DOUBLE_BOTTOM[0]) & (height <= DOUBLE_BOTTOM[1])]
    if not len(skins):
        return None
    level, count = commonest(skins, IN_PLANE)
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
            f"{name}: no double bottom found {where} in this model of {size} m. A hold needs a bottom and a flat "
            f"inner bottom {DOUBLE_BOTTOM[0]} to {DOUBLE_BOTTOM[1]} m above it, square to the model's axes. "
            "If this is a hold model, check units and up under [model]."
        )
    best, notices = _choose(candidates, name)
    return best.up, forward or _along(plating, stiffeners, hits, extents, best, name), notices


def _candidate(hits: Hits, up: Direction, extent: tuple[float, float]) -> _Candidate | None:
    hits = hits if up.sign > 0 else hits.reversed()
    start, end = sorted(up.sign * bound for bound in extent)
    skin = inner_skin(hits)
    if skin is None or skin[1] < 0.08 or skin[0] - start > DOUBLE_BOTTOM[1] + 0.5:
        return None
    roof = hits.share((hits.depth > end - 0.15 * (end - start)) & (np.abs(hits.normal[:, up.axis]) > 0.7))
    return _Candidate(up, skin[1], skin[0], roof)


def _choose(candidates: list[_Candidate], name: str) -> tuple[_Candidate, list[Notice]]:
    """A double side looks like a double bottom, but only the bottom faces a deck with a hatch in it."""
    by_axis: dict[int, _Candidate] = {}
    for candidate in candidates:
        rival = by_axis.get(candidate.up.axis)
        if rival is None or candidate.share > 1.3 * rival.share:
            by_axis[candidate.up.axis] = candidate
    most = max(candidate.share for candidate in candidates)
    likely = [candidate for candidate in by_axis.values() if candidate.share >= 0.4 * most]
    likely = [candidate for candidate in likely if 0.27 <= candidate.roof <= 0.9] or likely
    if len(likely) == 1:
        return likely[0], []
    text = f"{' and '.join(str(candidate.up) for candidate in likely)} could each be up"
    if likely[0].up == Direction(2):
        return likely[0], [Notice("axes-assumed", f"{text}; +z is taken. Confirm it with up under [model].")]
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
    sloping = np.flatnonzero((tilt > 0.5) & (tilt < 0.92))
    on_inner_bottom = stiffeners[(np.abs(stiffeners[:, :, up] - level) < IN_PLANE).all(axis=1)]

    def slopes(axis: int) -> float:
        return float(plating.area[sloping][np.abs(plating.normal[axis][sloping]) < 0.3].sum())

    foot = extents[up][bottom.up.sign < 0]
    upright = plating.take((tilt < 0.1) & plating.reaches(up, *sorted((foot, level))))

    def crossed(axis: int, height: float) -> float:
        """How many plates a ray along an axis meets, at a share of the double bottom's height."""
        lines = {up: np.array([foot + height * (level - foot)])}
        lines[3 - up - axis] = stations(*extents[3 - up - axis], _RAYS)
        return len(cast(upright, axis, *(lines[other] for other in sorted(lines))).ray) / _RAYS

    def webs(axis: int) -> float:
        return max(crossed(axis, 0.5), crossed(axis, 0.72))

    def longitudinals(axis: int) -> float:
        """The length of the bars and shell strips that stiffen the inner bottom along an axis."""
        strips = (crossed(3 - up - axis, 0.96) - webs(3 - up - axis)) * (extents[axis][1] - extents[axis][0])
        return float(np.ptp(on_inner_bottom[:, :, axis], axis=1).sum()) + max(strips, 0)

    def bulkheads(axis: int) -> float:
        low, high = extents[axis]
        inner = hits[axis].take((hits[axis].depth > low + 6) & (hits[axis].depth < high - 6))
        return float(inner.share(np.abs(inner.normal[:, axis]) > 0.3) > 0.7)

    signs = {
        "bilge, hopper and topside slopes": (3, slopes, 2.0, 10.0),
        "inner bottom longitudinals": (3, longitudinals, 2.0, 40.0),
        "bulkheads": (2, bulkheads, 2.0, 0.5),
        "floors": (1, webs, 1.3, 0.0),
        "length": (1, lambda axis: extents[axis][1] - extents[axis][0], 1.3, 0.0),
        "custom": (1, lambda axis: float(axis == 0), 1.0, 0.0),
    }
    votes: dict[int, dict[str, int]] = {axis: {} for axis in axes}
    for sign, (weight, measure, lead, least) in signs.items():
        (lesser, _), (greater, axis) = sorted((measure(axis), axis) for axis in axes)
        if greater > max(lead * lesser, least):
            votes[axis][sign] = weight
    # The weak signs, which a short model gets wrong, are heard only if the strong ones leave it open.
    for least in (2, 1):
        scores = {axis: sum(weight for weight in votes[axis].values() if weight >= least) for axis in axes}
        if max(scores.values()) > 2 * min(scores.values()):
            return Direction(max(axes, key=scores.__getitem__))
    evidence = "; ".join(f"for {'xyz'[axis]}: {', '.join(votes[axis]) or 'nothing'}" for axis in axes)
    raise HoldcheckError(
        f"{name}: the evidence on which axis runs along the ship conflicts ({evidence}). "
        f'Say which under [model]: forward = "{Direction(axes[0])}" or "{Direction(axes[1])}".'
    )
