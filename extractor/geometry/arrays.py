"""Small array operations that the geometry is built from."""

import math

import numpy as np

from ..model import Floats, Ints, Mask

# An irrational share of the pitch, so that no station falls on a line of a regular mesh.
_ODD_SHIFT = 0.4142136
_NO_LENGTH_M = 1e-9  # keeps a stretch of no length from dividing by zero


def spans(low: Floats, high: Floats, samples: Floats) -> tuple[Ints, Ints]:
    """Every pair of an interval and a sample with low <= sample < high. The samples are sorted."""
    first = np.searchsorted(samples, low)
    count = np.maximum(np.searchsorted(samples, high) - first, 0)
    items = np.flatnonzero(count)
    first, count = first[items], count[items]
    return np.repeat(items, count), np.arange(count.sum()) + np.repeat(first + count - count.cumsum(), count)


def clusters(values: Floats, gap: float) -> list[Ints]:
    """Indices of the values, in rising groups that are more than `gap` apart."""
    order = np.argsort(values, kind="stable")
    return np.split(order, np.flatnonzero(np.diff(values[order]) > gap) + 1) if len(order) else []


def merge_intervals(low: Floats, high: Floats, gap: float) -> Floats:
    """(n, 2) rising intervals that cover the given ones, joined across gaps up to `gap`."""
    if not len(low):
        return np.zeros((0, 2))
    order = np.argsort(low)
    low, high = low[order], np.maximum.accumulate(high[order])
    breaks = low[1:] > high[:-1] + gap
    return np.column_stack([low[np.r_[True, breaks]], high[np.r_[breaks, True]]])


def covered(intervals: Floats, start: float, end: float) -> float:
    """The share of the stretch from start to end, in either order, that separate intervals cover."""
    low, high = sorted((start, end))
    return float(np.ptp(np.clip(intervals, low, high), axis=1).sum()) / max(high - low, _NO_LENGTH_M)


def stations(start: float, end: float, count: int) -> Floats:
    """Evenly spaced positions, which miss the lines of a regular mesh."""
    return start + (np.arange(count) + _ODD_SHIFT) * (end - start) / count


def pitched(start: float, end: float, pitch: float) -> Floats:
    """Stations that are no further apart than a pitch."""
    return stations(start, end, max(math.ceil((end - start) / pitch), 1))


def grid_patches(down: Mask, across: Mask) -> Ints:
    """(n, m) labels that the connected points of a grid share, from its links: (n - 1, m) and (n, m - 1)."""
    index = np.arange(across.shape[0] * down.shape[1]).reshape(across.shape[0], down.shape[1])
    one = np.r_[index[:-1][down], index[:, :-1][across]]
    other = np.r_[index[1:][down], index[:, 1:][across]]
    label = index.ravel()
    while (label[one] != label[other]).any():
        np.minimum.at(label, np.r_[label[one], label[other]], np.r_[label[other], label[one]])
        label = label[label]
    return label.reshape(index.shape)


def commonest(values: Floats, gap: float) -> tuple[float, int]:
    """The median of the largest group of values within `gap` of each other, and its size."""
    ordered = np.sort(values)
    counts = np.searchsorted(ordered, ordered + gap, side="right") - np.arange(len(ordered))
    first = int(counts.argmax())
    return float(np.median(ordered[first : first + counts[first]])), int(counts[first])
