"""From FE stresses and outlines to the rectangle and the stresses that UR S35 checks (Sec 4, 2.3; App. 1)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating]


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
    area = abs(float(np.sum(corners[:, 0] * sides[:, 1] - corners[:, 1] * sides[:, 0]))) / 2
    if len(corners) == 3:
        medians = 1.5 * (corners.mean(axis=0) - corners)
        line = medians[np.argmax(np.linalg.norm(medians, axis=1))]
        l_1 = float(np.linalg.norm(line))
        a = l_1 * (0.4 * area / l_1**2 + 0.6)
    else:
        line = _line_between_short_edges(corners, sides)
        a = float(np.linalg.norm(line))
    direction = line / np.linalg.norm(line)
    if a < area / a:
        return area / a, a, np.array([-direction[1], direction[0]])
    return a, area / a, direction


def _line_between_short_edges(corners: Floats, sides: Floats) -> Floats:
    lengths = np.linalg.norm(sides, axis=1)
    unit = sides / lengths[:, None]
    squareness = np.abs(np.sum(unit * np.roll(unit, 1, axis=0), axis=1))
    along = np.concatenate([[0], np.cumsum(lengths)])
    starts = along[np.sort(np.argsort(squareness, kind="stable")[:4])]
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
