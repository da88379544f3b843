"""The upright shells of a double bottom, sorted into the sheets that may be floors and girders."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .arrays import clusters, merge_intervals
from .model import Floats, Ints
from .plating import Plating, X, Y, Z
from .tolerances import IN_PLANE, NOISE

_UPRIGHT = 0.1  # the greatest z of a web's unit normal
_SQUARE = 0.003  # the greatest slope in plan of a web that counts as parallel to an axis
_JOINT_M = 0.03
_LEAST_LENGTH_M = 0.35  # anything shorter is a stiffener


@dataclass(frozen=True)
class Sheet:
    """Columns of the plating, along a path (n, 2) of u and offset in plan."""

    shells: Ints
    path: Floats


def plane_axes(member: str) -> tuple[int, int]:
    """The ship axis along a floor or girder, and the one across it."""
    return (Y, X) if member == "floor" else (X, Y)


def find_sheets(plating: Plating, member: str, level: float) -> list[Sheet]:
    """The sheets that may reach from bottom to inner bottom. A girder is one sheet through its kinks."""
    along, across = plane_axes(member)
    normal = np.abs(plating.normal)
    upright = (normal[Z] < _UPRIGHT) & (normal[across] > normal[along]) & (plating.low[Z] < level - IN_PLANE)
    search = _Search(plating, along, across, level)
    square, rest = search.square_sheets(np.flatnonzero(upright))
    skewed = [piece for sheet in search.skewed_sheets(rest) for piece in search.pieces(sheet)]
    return [sheet for sheet in search.chained(square, skewed) if search.may_be_deep(sheet.shells)]


@dataclass(frozen=True)
class _Search:
    plating: Plating
    along: int
    across: int
    level: float

    def intervals(self, shells: Ints, axis: int) -> Floats:
        return merge_intervals(self.plating.low[axis][shells], self.plating.high[axis][shells], 2 * IN_PLANE)

    def sheet(self, shells: Ints, slope: float, intercept: float) -> Sheet:
        u = np.array(
            [self.plating.low[self.along][shells].min(), self.plating.high[self.along][shells].max()]
        )
        return Sheet(shells, np.column_stack([u, intercept + slope * u]))

    def square_sheets(self, shells: Ints) -> tuple[list[Sheet], Ints]:
        """The sheets parallel to an axis, which nearly all are, and the shells that are in none."""
        plating = self.plating
        low, high = plating.low[self.across][shells], plating.high[self.across][shells]
        length = plating.high[self.along][shells] - plating.low[self.along][shells]
        flat = np.flatnonzero(high - low <= NOISE + _SQUARE * length)
        slope = plating.normal[self.along][shells] / plating.normal[self.across][shells]
        offsets = []
        for group in (flat[group] for group in clusters(low[flat] + high[flat], 2 * IN_PLANE)):
            # Small shells of a skewed web pass for square ones singly, but not in the mean.
            weights = plating.area[shells[group]]
            level_slope = (
                abs(np.average(slope[group], weights=weights)) < _SQUARE + NOISE / length[group].sum()
            )
            if level_slope and high[group].max() - low[group].min() <= 2 * IN_PLANE:
                offsets.append(np.average(low[group] + high[group], weights=weights) / 2)
        if not offsets:
            return [], shells
        offsets = np.array(offsets)
        plane = np.searchsorted((offsets[1:] + offsets[:-1]) / 2, (low + high) / 2)
        inside = (low >= offsets[plane] - IN_PLANE) & (high <= offsets[plane] + IN_PLANE)
        plane, members = plane[inside], shells[inside]
        groups = clusters(plane.astype(float), 0.5)
        return [self.sheet(members[group], 0, float(offsets[plane[group[0]]])) for group in groups], shells[
            ~inside
        ]

    def skewed_sheets(self, shells: Ints) -> list[Sheet]:
        """Peel off one plane after another, each grown from the largest shell that is left."""
        shells = shells[np.argsort(-self.plating.area[shells], kind="stable")]
        corners = self.plating.corners(shells)
        u, offset, sheets = corners[:, :, self.along].T, corners[:, :, self.across].T, []
        while len(shells):
            inside, slope, intercept = np.arange(len(shells)) == 0, 0.0, 0.0
            for _ in range(6):
                du, dv = u[:, inside] - u[:, inside].mean(), offset[:, inside] - offset[:, inside].mean()
                slope = float((du * dv).sum() / (du * du).sum())
                intercept = float(offset[:, inside].mean() - slope * u[:, inside].mean())
                before, inside = inside, (np.abs(offset - slope * u - intercept) <= IN_PLANE).all(axis=0)
                inside[0] = True
                if (before == inside).all():
                    break
            sheets.append(self.sheet(shells[inside], slope, intercept))
            shells, u, offset = shells[~inside], u[:, ~inside], offset[:, ~inside]
        return sheets

    def part(self, sheet: Sheet, start: float, end: float) -> Sheet | None:
        centre = (
            self.plating.low[self.along][sheet.shells] + self.plating.high[self.along][sheet.shells]
        ) / 2
        shells = sheet.shells[(centre >= start) & (centre <= end)]
        (u0, v0), (u1, v1) = sheet.path
        slope = (v1 - v0) / (u1 - u0)
        return self.sheet(shells, slope, v0 - slope * u0) if len(shells) else None

    def pieces(self, sheet: Sheet) -> list[Sheet]:
        """The unbroken stretches of a skewed sheet that are more plate than gap, as longitudinals are not."""
        parts = (self.part(sheet, *interval) for interval in self.intervals(sheet.shells, self.along))
        return [part for part in parts if part and self.fill(part) >= 0.45]

    def fill(self, sheet: Sheet | None) -> float:
        if sheet is None:
            return 0.0
        low, high = self.plating.low[Z][sheet.shells].min(), self.plating.high[Z][sheet.shells].max()
        area = np.hypot(*(sheet.path[-1] - sheet.path[0])) * (max(high, self.level) - low)
        return float(self.plating.area[sheet.shells].sum() / area) if high - low > 0.5 else 0.0

    def chained(self, square: list[Sheet], skewed: list[Sheet]) -> list[Sheet]:
        """Join sheets end to end at kinks, the gentlest kink first."""
        if not skewed:
            return square
        sheets = skewed + [part for sheet in square for part in self.split_at_kinks(sheet, skewed)]
        starts, ends = (np.array([sheet.path[end] for sheet in sheets]) for end in (0, -1))
        slope = (ends - starts)[:, 1] / (ends - starts)[:, 0]
        deep = np.array(
            [self.may_be_deep(sheet.shells) or index < len(skewed) for index, sheet in enumerate(sheets)]
        )
        meet = (np.abs(ends[:, None] - starts[None]).max(axis=2) < _JOINT_M) & deep[:, None] & deep[None]
        following: dict[int, int] = {}
        for one, other in sorted(np.argwhere(meet).tolist(), key=lambda pair: abs(np.ptp(slope[pair]))):
            if one not in following and other not in following.values() and starts[other, 0] > starts[one, 0]:
                following[one] = other
        chains = [[index] for index in range(len(sheets)) if index not in following.values()]
        for chain in chains:
            while chain[-1] in following:
                chain.append(following[chain[-1]])
        return [
            Sheet(
                np.concatenate([sheets[i].shells for i in chain]), np.vstack([starts[chain], ends[chain[-1]]])
            )
            for chain in chains
        ]

    def split_at_kinks(self, sheet: Sheet, skewed: list[Sheet]) -> list[Sheet]:
        """Where a girder turns away, its plane may go on as a longitudinal, which is no part of it."""
        cuts = {-np.inf, np.inf}
        for other in skewed:
            for (u, offset), onward in ((other.path[0], 1.0), (other.path[-1], -1.0)):
                if abs(offset - sheet.path[0, 1]) < _JOINT_M:
                    beyond = self.part(sheet, *sorted((u, u + onward * 1.5)))
                    cuts |= {u} if self.fill(beyond) < 0.55 else set()
        parts = (self.part(sheet, start, end) for start, end in pairwise(sorted(cuts)))
        return [part for part in parts if part]

    def may_be_deep(self, shells: Ints) -> bool:
        """False for stiffeners and longitudinals, which spares them the full examination."""
        heights, lengths = self.intervals(shells, Z), self.intervals(shells, self.along)
        deep = (heights[:, 1] > self.level - 0.35) & (
            np.minimum(heights[:, 1], self.level) - heights[:, 0] > 0.3
        )
        deep &= heights[:, 0] < heights[0, 0] + 0.35
        return bool(deep.any() and np.ptp(lengths, axis=1).max() >= _LEAST_LENGTH_M)
