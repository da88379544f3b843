"""The shells of one plate of a bulkhead, and their steel and strakes."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ...calc.bulkhead.measured import Steel, Strake
from ...calc.messages import HoldcheckError
from ..geometry.arrays import merge_intervals
from ..geometry.plating import Plating, X, Y, Z
from ..geometry.tolerances import CAD_GAP, IN_PLANE
from ..model import Floats, Mask

# Two plates that meet this near each other's mid-plane are in line: that is about their thickness.
IN_LINE_M = 0.03
_PARALLEL = 0.995  # the cosine of 6°: the facets of a bend are no part of a flange or web
# A stool's side, or a floor, has at least this much x in its unit normal, and at most this much y.
_FACING, _SKEWED = 0.5, 0.1
# A plate of a fine mesh is named by this many of its elements, evenly chosen.
_MOST_IDS = 60
# However coarse the mesh, a seam is not taken to lie further than this from where it is modelled.
_MOST_SLACK_M = 0.5


@dataclass(frozen=True)
class Plane:
    """A point, and the unit normal there."""

    point: Floats
    normal: Floats

    def z_at(self, x: float | Floats, y: float | Floats) -> Floats:
        """The height of a plane that is not upright."""
        (x0, y0, z0), normal = self.point, self.normal
        return z0 - ((x - x0) * normal[X] + (y - y0) * normal[Y]) / normal[Z]

    def x_at(self, z: float) -> float:
        """x of a plane that runs across the ship."""
        return float(self.point[X] - (z - self.point[Z]) * self.normal[Z] / self.normal[X])

    def holds(self, shells: Plating, within_m: float = IN_PLANE) -> Mask:
        """The shells that lie in it. It must be parallel to an axis, so that the middle of their boxes does too."""
        off = self.normal @ ((shells.low + shells.high) / 2 - self.point[:, None])
        return (np.abs(off) < within_m) & (np.abs(self.normal @ shells.normal) > _PARALLEL)


def across(x: float) -> Plane:
    """The plane of a frame."""
    return Plane(np.array([x, 0.0, 0.0]), np.array([1.0, 0.0, 0.0]))


def mm(length_m: float | Floats) -> float:
    """A length in m, to the nearest mm: units that are drawn alike must measure alike."""
    return round(float(length_m) + 1e-7, 3) + 0.0


def overlapping(shells: Plating, axis: int, start: float, end: float) -> Mask:
    """The shells that reach into a stretch, and do not just touch it."""
    return shells.reaches(axis, start + IN_PLANE, end - IN_PLANE)


def steel_of(shells: Plating) -> Steel:
    """The least thickness and the weakest steel among some shells."""
    if np.isnan(shells.thickness_mm).any():
        raise HoldcheckError("some of its plates have no thickness. Give it under [[model.plate]]")
    thickness, stress = shells.thickness_mm.min(), shells.yield_mpa.min()
    governing = (shells.thickness_mm == thickness) & (shells.yield_mpa == stress)
    ids = np.unique(shells.ids[governing] if governing.any() else shells.ids)
    ids = ids[:: -(-len(ids) // _MOST_IDS)]
    return Steel(round(float(thickness), 2), round(float(stress), 1), element_ids=tuple(ids.tolist()))


def strakes_of(shells: Plating, foot: float, head: float, meshed: bool) -> tuple[Strake, ...]:
    """The runs of one plating between two heights. Where it varies across the plate, the least counts."""
    steel_of(shells)
    low, high = shells.low[Z], shells.high[Z]
    kinds, kind = np.unique(shells.thickness_mm + 1j * shells.yield_mpa, return_inverse=True)
    runs = [merge_intervals(low[kind == i], high[kind == i], IN_PLANE) for i in range(len(kinds))]
    edges = np.unique(np.concatenate(runs))
    edges = edges[(edges > foot + CAD_GAP) & (edges < head - CAD_GAP)]
    seams = [foot, *edges[np.diff(edges, prepend=-np.inf) > CAD_GAP].tolist(), head]
    strakes: list[Strake] = []
    for start, end in pairwise(seams):
        band = shells.take(overlapping(shells, Z, start, end))
        if not len(band):
            continue
        steel = steel_of(band)
        if not strakes:
            strakes.append(Strake(mm(foot), steel))
        elif steel != strakes[-1].steel:
            height = (high - low)[shells.reaches(Z, start - IN_PLANE, start + IN_PLANE)].min(initial=np.inf)
            strakes.append(Strake(mm(start), steel, mm(min(height / 2, _MOST_SLACK_M)) if meshed else 0.0))
    return tuple(strakes)


def in_line(shells: Plating, x: float, z: float, ys: tuple[float, float], reach: float) -> Plating | None:
    """The plate across the ship that starts on the line (x, z), as far as `reach` up, or down if that is negative."""
    shells = shells.take(
        overlapping(shells, Z, *sorted((z, z + reach)))
        & overlapping(shells, Y, *ys)
        & (np.abs(shells.normal[X]) > _FACING)
        & (np.abs(shells.normal[Y]) < _SKEWED)
    )
    off = (shells.centre(X) - x) * shells.normal[X] + (shells.centre(Z) - z) * shells.normal[Z]
    shells = shells.take((np.abs(off) < IN_LINE_M) & ((shells.centre(Z) - z) * reach > 0))
    return shells if shells.reaches(Z, z - IN_LINE_M, z + IN_LINE_M).any() else None


def plane_of(shells: Plating) -> Plane:
    """That of the largest shell."""
    largest = shells.area.argmax()
    return Plane(
        (shells.low[:, largest] + shells.high[:, largest]) / 2, shells.normal[:, largest].astype(float)
    )
