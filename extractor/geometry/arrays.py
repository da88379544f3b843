"""Small array operations that the geometry is built from."""

import numpy as np

from ..model import Floats, Ints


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
    return float(np.ptp(np.clip(intervals, low, high), axis=1).sum()) / max(high - low, 1e-9)


def stations(start: float, end: float, count: int) -> Floats:
    """Evenly spaced positions, shifted by an odd fraction so that they miss the lines of a regular mesh."""
    return start + (np.arange(count) + 0.4142136) * (end - start) / count


def commonest(values: Floats, gap: float) -> tuple[float, int]:
    """The median of the largest group of values within `gap` of each other, and its size."""
    ordered = np.sort(values)
    counts = np.searchsorted(ordered, ordered + gap, side="right") - np.arange(len(ordered))
    first = int(counts.argmax())
    return float(np.median(ordered[first : first + counts[first]])), int(counts[first])
