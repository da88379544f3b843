"""Bulkheads, and the holds between them: their ends, inner bottoms and numbers."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...calc.hold.measured import hold_name
from ...calc.messages import HoldcheckError, Notice
from ..geometry.arrays import clusters, commonest, pitched, stations
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.rays import Hits, cast
from ..geometry.tolerances import IN_PLANE, SAME_FRAME
from ..model import Floats, Ints
from .inner_bottom import InnerBottom, find_inner_bottom, is_lying, lower_part
from .options import HoldOption
from .placing import Hull, inner_bottom_level

Span = tuple[float, float]

# Bulkheads are looked for within this distance of the centreline, which is inboard of every hopper.
_MIDDLE_M = 3.0
# The rays that look for them and for decks keep a little inside that.
_PROBES_M = (-2.5, 2.5)
# Shares of the height above the inner bottom that are clear of both stools.
_BULKHEAD_HEIGHTS = (0.3, 0.6)
# A model that ends this little above its inner bottom has no bulkheads.
_LOWEST_BULKHEAD_M = 2.0
# Plating faces along the ship if its unit normal has this much x.
_FACING = 0.1
# Plates this close behind each other are one bulkhead: its corrugations, or the two skins of a cofferdam.
_THICKEST_BULKHEAD_M = 3.5
# A bulkhead stops this share of the rays; a web frame or a ladder does not.
_CLOSED_SHARE = 0.6
# At least this share of those rays meets nothing else near it.
_PLAIN_SHARE = 0.3
_SHORTEST_HOLD_M = 5.0
# The deck between two hatches reaches at least this far from a bulkhead, and roofs this share of the rays there.
_CROSS_DECK_M, _ROOFED_SHARE = 0.5, 0.5
# It is above this share of the model's height.
_CROSS_DECK_FROM = 0.7

# A space is no hold if a flat roofs this share of its middle, which is this long.
_DECKED_SHARE, _DECK_PROBE_M = 0.7, 4.0
# Such a flat is this far above the inner bottom, and under this share of the model's height.
_LOWEST_FLAT_M, _HIGHEST_FLAT = 0.5, 0.6

# A hold's end is looked for by rays this far apart, this far above the inner bottom.
_RAY_PITCH_M, _ABOVE_INNER_BOTTOM_M = 0.1, 0.03
# A flat this many rays wide is a stool, a bulkhead or a corrugation's flange, and no bracket's face plate.
_FLANGE_RAYS = 4
# One plane that stops this share of them is a stool's side. Shedder plates lie in every other corrugation.
_STOOL_SHARE = 0.8
# A trunk stops no more than this share. What is left of a stool's side with a hole in it stops more.
_TRUNK_SHARE = 0.5
# A stool's foot stands at most this far before the bulkhead's face. Plating further behind that face than the
# second figure is the next hold's stool, seen through a hole in this one's.
_STOOL_REACH_M, _BEHIND_FACE_M = 6.0, 0.3

# [[hold]] may put its x_m this far inside a bulkhead, and its ends this far beyond the model's.
_INTO_BULKHEAD_M, _BEYOND_MODEL_M = 1.0, 3.0
# An end that is set further than this from the one found is the end of the volume too.
_MOVED_END_M = 1.5
_MOST_IDS = 200


@dataclass(frozen=True)
class SkippedSpace:
    """A hold that is cut by the model's end, or a space between bulkheads that is no hold."""

    x_aft_m: float
    x_fwd_m: float
    number: int | None
    reason: str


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
    inner_bottom: InnerBottom = InnerBottom(0.0)  # `level_m` is its lowest level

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
            return "it has no inner bottom"
        return "it has decks or flats above the inner bottom" if self.decked and not self.option else ""

    def skipped(self, reason: str) -> SkippedSpace:
        """This space as one that was not assessed."""
        return SkippedSpace(*self.limits, self.number, reason)


def find_spaces(hull: Hull, options: Sequence[HoldOption]) -> tuple[list[Space], list[Notice]]:
    """Every space long enough to be a hold or a part of one, aft to forward, with [[hold]] applied."""
    plating = hull.plating
    middle = plating.take(plating.reaches(Y, -_MIDDLE_M, _MIDDLE_M))
    low, high = plating.extent(X)
    found = _bulkheads(middle, hull.inner_bottom_m, plating.extent(Z)[1])
    dummies = _end_plates(middle, found, (low, high))
    walls: list[Span | None] = [None, *(wall for wall in found if wall not in dummies), None]
    spaces = [
        Space(aft[1] if aft else low, fwd[0] if fwd else high, (aft, fwd))
        for aft, fwd in zip(walls[:-1], walls[1:], strict=True)
    ]
    spaces = [
        _measured(space, hull, middle) for space in spaces if space.end - space.start >= _SHORTEST_HOLD_M
    ]
    given, notices = _numbered(_with_options(spaces, options, hull))
    notices += [_end_plate_notice(middle, wall) for wall in dummies]
    return given, notices + [notice for space in given for notice in _moved_ends(space, spaces)]


def _moved_ends(space: Space, found: list[Space]) -> Iterator[Notice]:
    """An end that is set far from the stool may be a slip, and can raise W."""
    before = next(other for other in found if other.start == space.start)
    for key in ("x_aft_m", "x_fwd_m"):
        old, new = getattr(before, key), getattr(space, key)
        if old is not None and abs(new - old) > SAME_FRAME:
            text = f"{space.name}: {key} is {new:g}, but the model's hold ends at {old:.3f} m."
            yield Notice(
                "override-differs", f"{text} The ship file's value is used: check it.", severity="high"
            )


def _bulkheads(middle: Plating, level: float, top: float) -> list[Span]:
    """Plating that stops most rays cast along the ship at about half its height."""
    if top - level < _LOWEST_BULKHEAD_M or not len(middle):
        return []
    heights = level + (top - level) * stations(*_BULKHEAD_HEIGHTS, count=3)
    hits = cast(middle, X, stations(*_PROBES_M, count=13), heights)
    hits = hits.take(np.abs(hits.normal[:, X]) > _FACING)
    groups = [hits.take(group) for group in clusters(hits.depth, _THICKEST_BULKHEAD_M)]
    closed = [group for group in groups if len(np.unique(group.ray)) >= _CLOSED_SHARE * hits.rays]
    return [_faces_of(group) for group in closed]


def _faces_of(wall: Hits) -> Span:
    """A trunk before a bulkhead adds plates to some of the rays only. They are no part of the bulkhead."""
    counts = np.bincount(wall.ray)[wall.ray]
    skins = int(np.quantile(np.unique(wall.ray, return_counts=True)[1], _PLAIN_SHARE))
    plain = wall.depth[counts <= skins]
    off = np.abs(wall.depth - (plain.min() + plain.max()) / 2)
    order = np.lexsort((off, wall.ray))
    rank = np.arange(len(order)) - np.searchsorted(wall.ray[order], wall.ray[order])
    own = wall.depth[order][rank < skins]
    return float(own.min()), float(own.max())


def _end_plates(middle: Plating, walls: list[Span], ends: Span) -> list[Span]:
    """Flat plates that close the model where it is cut through a hatch. A real bulkhead stands under a deck."""
    at_ends = [wall for wall in walls if any(np.abs(np.subtract(wall, end)).max() < IN_PLANE for end in ends)]

    def is_roofed(wall: Span) -> bool:
        xs = np.array(
            [x for x in (wall[0] - _CROSS_DECK_M, wall[1] + _CROSS_DECK_M) if ends[0] < x < ends[1]]
        )
        hits = cast(middle, Z, xs, stations(*_PROBES_M, count=5))
        return hits.share(hits.depth > _CROSS_DECK_FROM * middle.extent(Z)[1]) >= _ROOFED_SHARE

    if not at_ends or not any(is_roofed(wall) for wall in walls if wall not in at_ends):
        return []
    return [wall for wall in at_ends if not is_roofed(wall)]


def _end_plate_notice(middle: Plating, wall: Span) -> Notice:
    ids = np.unique(middle.ids[middle.within(X, wall[0] - IN_PLANE, wall[1] + IN_PLANE)])
    text = (
        f"The plate across the model's end at x = {wall[0]:.2f} m stands under a hatch, so it is taken for a dummy. "
        "If it is a real bulkhead, give that end under [[hold]]: x_aft_m or x_fwd_m."
    )
    return Notice("not-structure", text, tuple(ids[:_MOST_IDS].tolist()))


def _measured(space: Space, hull: Hull, middle: Plating) -> Space:
    part, top = (
        lower_part(hull.plating, hull.inner_bottom_m, space.start, space.end),
        hull.plating.extent(Z)[1],
    )
    level = inner_bottom_level(part, space.start, space.end) if len(part) else None
    if level is None:
        return space
    centre = (space.start + space.end) / 2
    xs = centre + _DECK_PROBE_M * stations(-0.5, 0.5, count=5)
    above = cast(middle, Z, xs, stations(*_PROBES_M, count=5))
    bottom = find_inner_bottom(part, level, space.start, space.end, top)
    flats = (above.depth > bottom.top_m + _LOWEST_FLAT_M) & (above.depth < _HIGHEST_FLAT * top)
    aft, fwd = (wall and _end(middle, bottom, centre, wall) for wall in space.bulkheads)
    space = replace(space, x_aft_m=aft, x_fwd_m=fwd, decked=above.share(flats) > _DECKED_SHARE)
    bottom = bottom.between(*space.limits)
    return replace(space, level_m=bottom.level_m, inner_bottom=bottom)


def _end(middle: Plating, bottom: InnerBottom, centre: float, wall: Span) -> float | None:
    """Where the first broad plate that rays from the hold's middle meet stands on the inner bottom."""
    outward = 1 if wall[0] > centre else -1
    face, ys = wall[outward < 0], pitched(-_MIDDLE_M, _MIDDLE_M, _RAY_PITCH_M)
    approach = face - outward * stations(0, _STOOL_REACH_M, count=20)
    z = float(bottom.z_at(approach[:, None], ys).max()) + _ABOVE_INNER_BOTTOM_M
    hits = cast(middle, X, ys, np.array([z]))
    hits = hits.take((np.abs(hits.normal[:, X]) > _FACING) & ~is_lying(hits.normal.T))

    def feet(across: Floats) -> tuple[Floats, Ints]:
        """Each plate is followed down to the lowest level at some y, which on a ramp depends on the foot found."""
        foot, lean = hits.depth, hits.normal[:, Z] / hits.normal[:, X]
        for _ in range(3):
            foot = hits.depth + lean * (z - bottom.z_at(foot[:, None], across).min(axis=1))
        before = (face - foot) * outward
        near = (before > -_BEHIND_FACE_M) & (before < _STOOL_REACH_M) & ((foot - centre) * outward > 0)
        return foot[near] * outward, hits.ray[near]

    starboard, port = (max(bottom.open_to(x, sign) for x in approach) for sign in (-1, 1))
    (foot, ray), lowest = feet(ys[hits.ray, None]), feet(np.linspace(-starboard, port, num=7))
    # A plate stands where it is met. But a stool's side that runs over a tunnel has its straight foot lower down.
    if _in_line(lowest[0]) > max(_in_line(foot), _STOOL_SHARE * hits.rays):
        foot, ray = lowest
    # A narrow plate before a straight stool or bulkhead is the wall of a trunk or a casing.
    fewest = _TRUNK_SHARE * hits.rays if _in_line(foot) > _STOOL_SHARE * hits.rays else 0
    for group in clusters(foot, IN_PLANE / 2):
        neighbours = clusters(np.unique(ray[group]).astype(float), gap=1)
        if max(map(len, neighbours)) >= _FLANGE_RAYS and len(group) > fewest:
            return float(np.median(foot[group])) * outward
    return float(foot.min()) * outward if len(np.unique(ray)) > hits.rays / 2 else None


def _in_line(feet: Floats) -> int:
    """The most feet that stand at one x."""
    return commonest(feet, IN_PLANE / 2)[1] if len(feet) else 0


def _with_options(spaces: list[Space], options: Sequence[HoldOption], hull: Hull) -> list[Space]:
    placed = [(option, x) for option in options if (x := option.place_m) is not None]
    whole = [space for space in spaces if not space.obstacle]
    if not placed and len(options) == 1 and len(whole or spaces) == 1:
        placed = [(options[0], sum((whole or spaces)[0].limits) / 2)]
    listing = "; ".join(f"x = {space.limits[0]:.2f} to {space.limits[1]:.2f} m" for space in spaces) or "none"
    for option, x in placed:
        if not any(_outside(space, x) <= _INTO_BULKHEAD_M for space in spaces):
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
    aft_wall, fwd_wall = (
        wall if new is None or old is None or abs(new - old) < _MOVED_END_M else None
        for wall, new, old in zip(space.bulkheads, given, found, strict=True)
    )
    space = replace(space, x_aft_m=aft, x_fwd_m=fwd, bulkheads=(aft_wall, fwd_wall))
    low, high = hull.plating.extent(X)
    if not low - _BEYOND_MODEL_M <= space.limits[0] < space.limits[1] <= high + _BEYOND_MODEL_M:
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
