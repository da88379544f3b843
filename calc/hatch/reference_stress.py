"""From FE stresses and outlines to the rectangle and the stresses that UR S35 checks (Sec 4, 2.3; App. 1)."""

from dataclasses import dataclass
from itertools import combinations

import numpy as np
from scipy.spatial import ConvexHull

from ..arrays import Floats, Ints

LEAST_TURN_DEG = 3.0  # an outline that turns less than this has no corner there
EQUALLY_SQUARE_DEG = 1.0  # corners this alike are a tie, which round-off must not decide
MOST_TIED = 12  # a rounder outline has no four corners that are better than the others


@dataclass(frozen=True)
class ReferenceStresses:
    """One value for each load case, in N/mm², with compression positive."""

    sigma_x: Floats  # for the plate
    sigma_x_mean: Floats  # for the stiffener and the whole panel
    sigma_y: Floats
    psi_y: Floats
    tau: Floats


def reference_stresses(
    a: float, b: float, x: Floats, area: Floats, stress: Floats, *, regular: bool = True
) -> ReferenceStresses:
    """App. 1. x (n,) is each element's centre from one short edge; stress (cases, n, 3) is σ_x, σ_y, τ."""
    mean = np.einsum("cnk,n->kc", stress, area / area.sum())
    if not regular or not _sampled_in_thirds(a, x):
        return ReferenceStresses(mean[0], mean[0], mean[1], np.ones_like(mean[1]), np.abs(mean[2]))
    u, w, weight = x / a, b / a, np.sqrt(area)
    E, D, C = np.polynomial.polynomial.polyfit(u, stress[:, :, 0].T, 2, w=weight)
    # The mean of the parabola over a length b: at either end, and about its vertex if that fits.
    vertex = np.clip(np.divide(-D, 2 * C, out=np.zeros_like(C), where=C != 0), w / 2, 1 - w / 2)
    sigma_x = np.max([C * (m**2 + w**2 / 12) + D * m + E for m in (w / 2, 1 - w / 2, vertex)], axis=0)
    A, B = np.polynomial.polynomial.polyfit(u, stress[:, :, 1].T, 1, w=weight)
    high, low = np.maximum(A, A + B), np.minimum(A, A + B)
    psi = np.divide(low, high, out=np.ones_like(high), where=high > 1e-6)
    return ReferenceStresses(sigma_x, mean[0], high, psi, np.abs(mean[2]))


def web_shear(a: float, b: float, x: Floats, area: Floats, tau: Floats) -> Floats:
    """The greatest mean shear over a length of 3 b, for each case; tau is (cases, n).

    App. 1 averages over the whole panel. On a web that runs from support to support that gives zero,
    however high the shear at its ends. Up to a = 3 b the two agree.
    """
    length = min(a, 3 * b)
    starts = np.linspace(0, a - length, 1 + int(np.ceil(2 * (a - length) / b)))[:, None]
    weights = area * ((x >= starts) & (x <= starts + length))
    weights = np.vstack([weights[weights.any(axis=1)], area])
    return np.abs(tau @ (weights / weights.sum(axis=1, keepdims=True)).T).max(axis=1)


def equivalent_rectangle(corners: Floats) -> tuple[float, float, Floats]:
    """a, b and the unit direction of a, for an outline (n, 2) that is no rectangle (Sec 4, 2.3.2, 2.3.3)."""
    sides = np.roll(corners, -1, axis=0) - corners
    area = _area(corners)
    main = _main_corners(corners)
    if len(main) == 3:
        medians = 1.5 * (corners[main].mean(axis=0) - corners[main])
        line = medians[np.argmax(np.linalg.norm(medians, axis=1))]
        l_1 = float(np.linalg.norm(line))
        a = l_1 * (0.4 * area / l_1**2 + 0.6)
    else:
        line = _line_between_short_edges(corners, sides, main)
        a = float(np.linalg.norm(line))
    direction = line / np.linalg.norm(line)
    if a < area / a:
        return area / a, a, np.array([-direction[1], direction[0]])
    return a, area / a, direction


def _area(corners: Floats) -> float:
    x, y = corners.T
    return abs(float(x @ np.roll(y, -1) - y @ np.roll(x, -1))) / 2


def _turns_deg(corners: Floats) -> Floats:
    sides = (np.roll(corners, -1, axis=0) - corners) @ (1, 1j)
    return np.abs(np.angle(sides / np.roll(sides, 1), deg=True))


def _main_corners(corners: Floats) -> Ints:
    """The four corners nearest to a right angle, or the three of a triangle, in the outline's order.

    The corners of a notch are square too, so only those of the convex hull count. Of equally square ones,
    the four that enclose most are taken.
    """
    hull = np.sort(ConvexHull(corners).vertices)
    while len(hull) > 3 and (turns := _turns_deg(corners[hull])).min() < LEAST_TURN_DEG:
        hull = np.delete(hull, np.argmin(turns))
    if len(hull) <= 4:
        return hull
    skew = np.abs(_turns_deg(corners[hull]) - 90)
    fourth = np.sort(skew)[3]
    sure, tied = hull[skew < fourth - EQUALLY_SQUARE_DEG], hull[np.abs(skew - fourth) <= EQUALLY_SQUARE_DEG]
    tied = tied[:: 1 + len(tied) // MOST_TIED]
    choices = (np.sort([*sure, *more]) for more in combinations(tied, 4 - len(sure)))
    return max(choices, key=lambda four: _area(corners[four]))


def _line_between_short_edges(corners: Floats, sides: Floats, main: Ints) -> Floats:
    along = np.concatenate([[0], np.cumsum(np.linalg.norm(sides, axis=1))])
    starts = along[main]
    edges = np.diff(np.append(starts, starts[0] + along[-1]))
    pair = [0, 2] if edges[0] + edges[2] <= edges[1] + edges[3] else [1, 3]
    middles = (starts + edges / 2)[pair] % along[-1]
    ring = np.vstack([corners, corners[:1]])
    return np.array([np.diff(np.interp(middles, along, ring[:, k]))[0] for k in (0, 1)])


def _sampled_in_thirds(a: float, x: Floats) -> bool:
    """App. 1, 1.2.1: element centres in each third, at least a / 4 from one in the next."""
    first, middle, last = x[x < a / 3], x[(x >= a / 3) & (x <= 2 * a / 3)], x[x > 2 * a / 3]
    if not (len(first) and len(middle) and len(last)):
        return False
    return bool(min(middle.max() - first.min(), last.max() - middle.min()) >= a / 4)
