"""The shape of a bulkhead in a level cut: plane, horizontally corrugated, or flanges and webs."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...calc.bulkhead.measured import Kind
from ..geometry.arrays import clusters, commonest, pitched, stations
from ..geometry.plating import Plating, X, Y
from ..geometry.rays import cast
from ..geometry.tolerances import IN_PLANE
from ..model import Floats, Mask

AFT, FWD = 0, 1
# The kind of bulkhead is told this near the centreline, where every bulkhead has its full height.
_MIDDLE_M = 3.0
_RAY_PITCH_M = 0.025
# One plane that stops this share of the rays is a plane bulkhead: a corrugation's flanges stop half at most.
_CLOSED_SHARE = 0.85
# Each plane of flanges stops at least this share.
_FLANGE_SHARE = 0.1
_SQUARE = 0.999  # x of the unit normal of a plate that lies square across the ship
_SHALLOWEST_M = 0.2
# A web is sighted at these shares of the depth, clear of the bends. A wall is also seen at the outer two.
_SIGHTS = np.array([-0.15, 0.3, 0.5, 0.7, 1.15])
_OFF_LINE_M = 0.02
# A bend takes less than this off each edge of a flange.
_BEND_M = 0.15


@dataclass(frozen=True)
class Web:
    """A web between its fold lines. `folds` has y in the aft and in the forward plane.

    `flanges` has the stretch of y of its aft and of its forward flange.
    """

    folds: tuple[float, float]
    flanges: tuple[tuple[float, float], tuple[float, float]]

    @property
    def y_m(self) -> float:
        """Its middle."""
        return sum(self.folds) / 2

    @property
    def share(self) -> tuple[float, float]:
        """The stretch of y that its unit takes up: from the middle of one flange to that of the other."""
        low, high = sorted(sum(flange) / 2 for flange in self.flanges)
        return low, high


@dataclass(frozen=True)
class Profile:
    """`planes` has x of the aft and of the forward flanges, and `sides` y of the hold's two sides."""

    planes: tuple[float, float]
    webs: tuple[Web, ...]
    sides: tuple[float, float]

    @property
    def x_m(self) -> float:
        """The mid-depth plane."""
        return sum(self.planes) / 2

    @property
    def depth_m(self) -> float:
        """d."""
        return self.planes[FWD] - self.planes[AFT]


def flat_kind(wall: Plating, low: float, high: float) -> Kind | None:
    """The kind of a bulkhead that is straight in every level cut between two heights; None for any other."""
    ys, zs = stations(-_MIDDLE_M, _MIDDLE_M, count=37), stations(low, high, count=17)
    hits = cast(wall, X, ys, zs)
    if not len(hits.ray):
        return None
    if commonest(hits.depth, IN_PLANE)[1] >= _CLOSED_SHARE * hits.rays:
        return "plane"
    levels = [hits.depth[hits.ray % len(zs) == row] for row in range(len(zs))]
    found = [commonest(depths, IN_PLANE) for depths in levels if len(depths)]
    if sum(count for _, count in found) < _CLOSED_SHARE * hits.rays:
        return None
    steps = np.diff([x for x, _ in found])
    to_and_fro = steps.max() > IN_PLANE and steps.min() < -IN_PLANE
    return "horizontally corrugated" if to_and_fro else "plane"


def find_profile(wall: Plating, z: float) -> Profile | None:
    """The corrugations in the cut at a height; None if it shows none."""
    ys = pitched(*wall.extent(Y), _RAY_PITCH_M)
    hits = cast(wall, X, ys, np.array([z]))
    hits = hits.take(np.abs(hits.normal[:, X]) > _SQUARE)
    middle = hits.depth[np.abs(ys[hits.ray]) < _MIDDLE_M]
    groups = sorted(clusters(middle, IN_PLANE), key=len)[-2:]
    if len(groups) < 2 or len(groups[0]) * _RAY_PITCH_M < _FLANGE_SHARE * 2 * _MIDDLE_M:
        return None
    aft, fwd = sorted(float(np.median(middle[group])) for group in groups)
    if fwd - aft < _SHALLOWEST_M:
        return None
    plated = np.zeros((2, len(ys)), dtype=bool)
    for face, x in enumerate((aft, fwd)):
        plated[face, hits.ray[np.abs(hits.depth - x) < IN_PLANE]] = True
    flanges = _Flanges(ys, plated)
    crossing, walls = _crossing(wall, aft, fwd, z)
    webs = flanges.webs(crossing)
    if not webs:
        return None
    starboard = max((y for y in walls if y < webs[0].y_m), default=float(ys[plated.any(axis=0)][0]))
    port = min((y for y in walls if y > webs[-1].y_m), default=float(ys[plated.any(axis=0)][-1]))
    return Profile((aft, fwd), tuple(webs), (starboard, port))


def _crossing(
    wall: Plating, aft: float, fwd: float, z: float
) -> tuple[list[tuple[float, float]], list[float]]:
    """The fold lines of each straight plate from plane to plane, and y of those that run on, as the side does."""
    hits = cast(wall, Y, aft + (fwd - aft) * _SIGHTS, np.array([z]))
    middle, plates, walls = hits.take(hits.ray == 2), [], []
    for y, normal in zip(middle.depth.tolist(), middle.normal, strict=True):
        expected = y - normal[X] / normal[Y] * (fwd - aft) * (_SIGHTS - 0.5)
        near = hits.take(np.abs(hits.depth - expected[hits.ray]) < _OFF_LINE_M)
        seen = dict(zip(near.ray.tolist(), near.depth.tolist(), strict=True))
        if 0 in seen or 4 in seen:
            walls.append(y)
        elif 1 in seen and 3 in seen:
            run = (seen[3] - seen[1]) / float(_SIGHTS[3] - _SIGHTS[1])
            plates.append((y - run / 2, y + run / 2))
    return plates, walls


class _Flanges:
    """Where each of the two planes is plated, along rays at `ys`."""

    def __init__(self, ys: Floats, plated: Mask) -> None:
        self.ys, self.plated = ys, plated

    def _bare_m(self, face: int, start: float, end: float) -> float:
        """How much of a stretch has no plating."""
        inside = (self.ys > start) & (self.ys < end)
        return end - start - float(self.plated[face, inside].sum() * (self.ys[1] - self.ys[0]))

    def _port_face(self, folds: tuple[float, float]) -> int | None:
        """The plane of the flange to port of a plate. None unless the other plane has one to starboard."""

        def plated(face: int, y: float) -> bool:
            return bool(np.interp(y, self.ys, self.plated[face], left=0, right=0) > 0.5)

        fitting = [
            face
            for face in (AFT, FWD)
            if folds[face] > folds[1 - face] - IN_PLANE
            and plated(face, folds[face] + _BEND_M)
            and plated(1 - face, folds[1 - face] - _BEND_M)
        ]
        return fitting[0] if len(fitting) == 1 else None

    def webs(self, plates: list[tuple[float, float]]) -> list[Web]:
        """The plates that have a flange on each side, from starboard to port."""
        found = [(folds, face) for folds in plates if (face := self._port_face(folds)) is not None]
        flanges: list[dict[int, tuple[float, float]]] = [{} for _ in found]
        for i, ((folds, face), (beyond, other)) in enumerate(pairwise(found)):
            if face != other and self._bare_m(face, folds[face], beyond[face]) < 2 * _BEND_M:
                flanges[i][face] = flanges[i + 1][face] = folds[face], beyond[face]
        # An outermost flange ends at the side and not at a fold. It is taken as wide as the next in its plane.
        for outer, inner, outward in ((0, 1, -1), (-1, -2, 1)) if len(found) > 2 else ():
            folds, face = found[outer]
            face = face if outward > 0 else 1 - face
            if like := flanges[inner].get(face):
                reach = outward * (like[1] - like[0])
                if self._bare_m(face, *sorted((folds[face], folds[face] + reach / 2))) < _BEND_M:
                    start, end = sorted((folds[face], folds[face] + reach))
                    flanges[outer][face] = start, end
        return [
            Web(folds, (own[AFT], own[FWD]))
            for (folds, _), own in zip(found, flanges, strict=True)
            if len(own) == 2
        ]
