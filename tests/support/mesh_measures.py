"""Areas taken straight from a generated mesh, without the product."""

import numpy as np


def area(ring):
    """Of plane rings (..., n, 3)."""
    ring = ring - ring[..., :1, :]
    return np.linalg.norm(np.cross(ring, np.roll(ring, -1, axis=-2)).sum(axis=-2), axis=-1) / 2


def in_role(model, *roles):
    return np.array([group.name in roles for group in model.groups])[model.shell_group]


def cut_area(model, chosen, x_m, y_m):
    """The net area in mm² of a vertical cut through those of the chosen shells that lie in a frame's plane."""
    corners = model.nodes[model.shells]
    chosen = chosen & (np.abs(corners[:, 0, 0] - 1000 * x_m) < 1)
    a, b = corners[chosen], np.roll(corners[chosen], -1, axis=1)
    da, db = (points[..., 1] - (1000 * y_m + 0.01) for points in (a, b))
    crossed = da * db < 0
    z = a[..., 2] + (b[..., 2] - a[..., 2]) * da / np.where(crossed, da - db, 1)
    heights = np.where(crossed, z, -np.inf).max(axis=1) - np.where(crossed, z, np.inf).min(axis=1)
    return np.sum(np.maximum(heights, 0) * (model.shell_thickness[chosen] - 2.5))
