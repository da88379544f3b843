"""Bulkheads, and the holds between them: their ends, inner bottoms and numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...calc.hold.measured import hold_name
from ...calc.messages import HoldcheckError, Notice
from ..geometry.arrays import clusters, stations
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import cast
from ..geometry.tolerances import IN_PLANE, SAME_FRAME
from ..hold.structure import SkippedSpace
from .options import HoldOption
from .placing import Hull, inner_bottom_level

Span = tuple[float, float]
_THICKEST_BULKHEAD_M = 3.5
_SHORTEST_HOLD_M = 5.0
_RAY_PITCH_M = 0.1
# A flat this many rays wide is a stool, a bulkhead or a corrugation's flange, and no bracket's face plate.
_FLANGE_RAYS = 4
_ABOVE_INNER_BOTTOM_M = 0.03


@dataclass(frozen=True)
class Space:
    """The room between two bulkheads, or between one and the model's end. An end not found is None."""

    start: float
    end: float
    bulkheads: tuple[Span | None, Span | None]
    level_m: float | None = None
    x_aft_m: float | None = None
    x_fwd_m: float | None = None
    number: int | None = None
    option: HoldOption | None = None
    decked: bool = False

    @property
    def limits(self) -> Span:
        """Its ends where known, or else its bounds."""
        aft, fwd = self.x_aft_m, self.x_fwd_m
        return self.start if aft is None else aft, self.end if fwd is None else fwd

    @property
    def name(self) -> str:
        """What messages call it."""
        return hold_name(self.number, *self.limits)

    @property
    def obstacle(self) -> str:
        """Why it cannot be assessed; empty if it can."""
        missing = [name for name, x in (("aft", self.x_aft_m), ("forward", self.x_fwd_m)) if x is None]
        if missing:
            return f"its {' and '.join(missing)} end{'s are' if missing[1:] else ' is'} not in the model"
        if self.level_m is None:
            return "it has no flat inner bottom"
        return "it has decks or flats above the inner bottom" if self.decked and not self.option else ""

    def skipped(self, reason: str) -> SkippedSpace:
        """This space as one that was not assessed."""
        return SkippedSpace(*self.limits, self.number, reason)


def find_spaces(hull: Hull, options: Sequence[HoldOption]) -> tuple[list[Space], list[Notice]]:
    """Every space long enough to be a hold or a part of one, aft to forward, with [[hold]] applied."""
    plating = hull.plating
    middle = plating.take(plating.reaches(Y, -3, 3))
    low, high = plating.extent(X)
    walls: list[Span | None] = [None, *_bulkheads(middle, hull.inner_bottom_m, plating.extent(Z)[1]), None]
    spaces = [
        Space(aft[1] if aft else low, fwd[0] if fwd else high, (aft, fwd))
        for aft, fwd in zip(walls[:-1], walls[1:], strict=True)
    ]
    spaces = [
        _measured(space, hull, middle) for space in spaces if space.end - space.start >= _SHORTEST_HOLD_M
    ]
    given, notices = _numbered(_with_options(spaces, options, hull))
    return given, notices + [notice for space in given for notice in _moved_ends(space, spaces)]


def _moved_ends(space: Space, found: list[Space]) -> Iterator[Notice]:
    """An end that is set far from the stool may be a slip, and can raise W."""
    before = next(other for other in found if other.start == space.start)
    for key in ("x_aft_m", "x_fwd_m"):
        old, new = getattr(before, key), getattr(space, key)
        if old is not None and abs(new - old) > SAME_FRAME:
            text = f"{space.name}: {key} is {new:g}, but the model's hold ends at {old:.3f} m."
            yield Notice("override-differs", f"{text} The ship file's value is used: check it.")


def _bulkheads(middle: Plating, level: float, top: float) -> list[Span]:
    """Plating that stops most rays cast along the ship at about half its height."""
    if top - level < 2 or not len(middle):
        return []
    hits = cast(middle, X, stations(-2.5, 2.5, 13), level + (top - level) * stations(0.3, 0.6, 3))
    hits = hits.take(np.abs(hits.normal[:, X]) > 0.1)
    groups = [hits.take(group) for group in clusters(hits.depth, _THICKEST_BULKHEAD_M)]
    closed = [group for group in groups if len(np.unique(group.ray)) >= 0.6 * hits.rays]
    return [(float(group.depth.min()), float(group.depth.max())) for group in closed]


def _measured(space: Space, hull: Hull, middle: Plating) -> Space:
    plating = hull.plating
    low = (plating.low[Z] < hull.inner_bottom_m + 7) & plating.reaches(X, space.start, space.end)
    level = inner_bottom_level(plating.take(low), space.start, space.end)
    if level is None:
        return space
    centre = (space.start + space.end) / 2
    above = cast(middle, Z, stations(centre - 2, centre + 2, 5), stations(-2.5, 2.5, 5))
    decked = above.share((above.depth > level + 0.5) & (above.depth < 0.6 * plating.extent(Z)[1])) > 0.7
    aft, fwd = (wall and _end(middle, level, centre, wall) for wall in space.bulkheads)
    found = replace(space, x_aft_m=aft, x_fwd_m=fwd)
    if not _is_level(middle, level, found.limits):
        return found
    return replace(space, level_m=level, x_aft_m=aft, x_fwd_m=fwd, decked=decked)


def _is_level(middle: Plating, level: float, limits: Span) -> bool:
    """False if the inner bottom slopes or steps: the rule has one height for it."""
    # A ramp at a hold's end would pass for a stool, and take its floors out of the hold.
    hits = cast(middle, X, stations(-2.5, 2.5, 5), np.array([level + _ABOVE_INNER_BOTTOM_M]))
    inside = (hits.depth > limits[0] - 2) & (hits.depth < limits[1] + 2)
    if hits.share(inside & (np.abs(hits.normal[:, Z]) > 0.87) & (np.abs(hits.normal[:, Y]) < 0.1)) > 0.5:
        return False
    hits = cast(middle, Z, stations(*limits, 41), stations(-2.5, 2.5, 5))
    lying = (np.abs(hits.normal[:, Z]) > 0.9) & (hits.depth > 0.6 * level) & (hits.depth < level + 2.5)
    top = hits.take(lying).reversed().first()
    return top.share(np.abs(top.depth + level) > 3 * IN_PLANE) < 0.08


def _end(middle: Plating, level: float, centre: float, wall: Span) -> float | None:
    """Where the first broad plate that rays from the hold's middle meet stands on the inner bottom."""
    outward = 1 if wall[0] > centre else -1
    hits = cast(
        middle, X, stations(-3, 3, round(6 / _RAY_PITCH_M)), np.array([level + _ABOVE_INNER_BOTTOM_M])
    )
    foot = hits.depth + _ABOVE_INNER_BOTTOM_M * hits.normal[:, Z] / hits.normal[:, X]
    # Plating behind the bulkhead's face is the next hold's stool, seen through a hole in this one's.
    before = (wall[outward < 0] - foot) * outward
    near = (
        (before > -0.3) & (before < 6) & ((foot - centre) * outward > 0) & (np.abs(hits.normal[:, X]) > 0.1)
    )
    foot, ray = foot[near] * outward, hits.ray[near]
    for group in clusters(foot, IN_PLANE / 2):
        if max(map(len, clusters(np.unique(ray[group]).astype(float), 1.5))) >= _FLANGE_RAYS:
            return float(np.median(foot[group])) * outward
    return float(foot.min()) * outward if len(np.unique(ray)) > hits.rays / 2 else None


def _with_options(spaces: list[Space], options: Sequence[HoldOption], hull: Hull) -> list[Space]:
    placed = [(option, x) for option in options if (x := option.place_m) is not None]
    whole = [space for space in spaces if not space.obstacle]
    if not placed and len(options) == 1 and len(whole or spaces) == 1:
        placed = [(options[0], sum((whole or spaces)[0].limits) / 2)]
    listing = "; ".join(f"x = {space.limits[0]:.2f} to {space.limits[1]:.2f} m" for space in spaces) or "none"
    for option, x in placed:
        if not any(space.start - 1 <= x <= space.end + 1 for space in spaces):
            raise HoldcheckError(
                f"[[hold]] {option.number or ''} at x = {x:g} m lies in no hold of {hull.model.name}. Correct or "
                f"remove it. The holds, in m along the model's {hull.placement.forward} axis: {listing}."
            )
    result = []
    for space in spaces:
        mine = [(x, option) for option, x in placed if min(spaces, key=lambda s: _outside(s, x)) is space]
        parts = [_overridden(space, option, hull) for _, option in sorted(mine, key=lambda pair: pair[0])]
        if any(a.limits[1] > b.limits[0] + IN_PLANE for a, b in zip(parts, parts[1:], strict=False)):
            raise HoldcheckError(
                f"Two [[hold]] tables are in the same hold. Check their x_m. The holds: {listing}."
            )
        result += parts or [space]
    return _by_number(
        result, [option for option in options if all(option is not o for o, _ in placed)], listing
    )


def _outside(space: Space, x: float) -> float:
    return max(space.start - x, x - space.end)


def _overridden(space: Space, option: HoldOption, hull: Hull) -> Space:
    given, found = (option.x_aft_m, option.x_fwd_m), (space.x_aft_m, space.x_fwd_m)
    aft, fwd = (old if new is None else new for new, old in zip(given, found, strict=True))
    # An end set well away from the bulkhead is the end of the volume too.
    aft_wall, fwd_wall = (
        wall if new is None or old is None or abs(new - old) < 1.5 else None
        for wall, new, old in zip(space.bulkheads, given, found, strict=True)
    )
    space = replace(space, x_aft_m=aft, x_fwd_m=fwd, bulkheads=(aft_wall, fwd_wall))
    low, high = hull.plating.extent(X)
    if not low - 3 <= space.limits[0] < space.limits[1] <= high + 3:
        raise HoldcheckError(
            f"[[hold]] ends at x = {space.limits[0]:g} and {space.limits[1]:g} m do not fit {hull.model.name}, "
            f"which runs from {low:.2f} to {high:.2f} m. Correct x_aft_m and x_fwd_m."
        )
    return replace(space, number=option.number, option=option)


def _by_number(spaces: list[Space], options: list[HoldOption], listing: str) -> list[Space]:
    """Tables that give a number but no place go to the hold that its neighbours' numbers point to."""
    for option in options:
        numbers = _counted_on(spaces)
        if (
            option.number is None
            or option.number not in numbers
            or spaces[numbers.index(option.number)].option
        ):
            raise HoldcheckError(
                f"[[hold]] {option.number or ''} needs x_m, any point inside it. The holds: {listing}."
            )
        index = numbers.index(option.number)
        spaces[index] = replace(spaces[index], number=option.number, option=option)
    return spaces


def _counted_on(spaces: list[Space]) -> list[int | None]:
    """Numbers rise by one from hold to hold going aft, if those that are given agree with that."""
    first = {space.number + index for index, space in enumerate(spaces) if space.number}
    if len(first) != 1 or any(space.decked for space in spaces[1:-1]):
        return [space.number for space in spaces]
    return [
        n if (n := min(first) - index) >= 1 and not space.decked else space.number
        for index, space in enumerate(spaces)
    ]


def _numbered(spaces: list[Space]) -> tuple[list[Space], list[Notice]]:
    given, notices = [space.number for space in spaces if space.number], []
    if len(set(given)) < len(given):
        raise HoldcheckError("Two [[hold]] tables have the same number. Give each hold its own.")
    if given != sorted(given, reverse=True):
        text = "The hold numbers rise going forward, but 1 is the foremost. Check them, and forward under [model]."
        notices.append(Notice("hold-order", text))
    numbered = [
        replace(space, number=number) for space, number in zip(spaces, _counted_on(spaces), strict=True)
    ]
    new = [
        now.name
        for now, before in zip(numbered, spaces, strict=True)
        if now.number != before.number and not now.obstacle
    ]
    if new:
        text = (
            f"{', '.join(new)}: numbered by counting on from the [[hold]] given. Confirm with number and x_m."
        )
        notices.append(Notice("hold-number-inferred", text))
    return numbered, notices
