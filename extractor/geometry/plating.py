"""Shells and stiffeners in metres, with the boxes and normals that every search starts from."""

from collections.abc import Sequence
from dataclasses import dataclass, fields, replace

import numpy as np

from ...calc.messages import Notice
from ...calc.threads import in_threads, threads_for
from ..beam_shapes import completed
from ..hull.scantlings import Scantlings
from ..model import Floats, Ints, Mask, Model

X, Y, Z = range(3)
# A shell with less area than this, in m², has collapsed to a line or a point.
_NO_AREA_M2 = 5e-11
# Shells are apart from the ship if an empty slice this thick parts them from it, and they are this small a share.
_APART_M, _STRAY_SHARE = 0.1, 0.01
_MOST_SLICES = 1e5  # a node at a wild coordinate must not exhaust the memory
_MOST_IDS = 200
# A bar lighter than this is there to report plate-edge stress, and stiffens nothing.
LIGHTEST_BAR_MM2 = 100
_BLOCK = 8192  # shells whose corners fit the processor's cache


@dataclass(frozen=True)
class Plating:
    """A set of shells. Every array but `nodes` (n, 3) has one column for each shell.

    shells (4, m) rows of `nodes`; low, high, normal (3, m); the rest (m,).
    `rows` are the shells' rows in the Model, and `index` their columns in the whole ship's Plating.
    """

    nodes: Floats
    shells: Ints
    low: Floats
    high: Floats
    normal: Floats
    area: Floats
    thickness_mm: Floats
    yield_mpa: Floats
    ids: Ints
    rows: Ints
    index: Ints

    def __len__(self) -> int:
        return len(self.rows)

    def _columns(self) -> dict[str, np.ndarray]:
        return {field.name: getattr(self, field.name) for field in fields(self) if field.name != "nodes"}

    def take(self, chosen: Mask | Ints) -> "Plating":
        """Some of the shells."""
        columns = np.flatnonzero(chosen) if chosen.dtype == bool else chosen
        return replace(
            self, **{name: array.take(columns, axis=-1) for name, array in self._columns().items()}
        )

    def only(self, kept: Mask) -> "Plating":
        """Some of the shells, as the whole ship."""
        return replace(self.take(kept), index=np.arange(kept.sum(), dtype=np.int32))

    def corners(self, chosen: Mask | Ints | slice = slice(None)) -> Floats:
        """(k, 4, 3) corner points. A triangle repeats its third."""
        return self.nodes[self.shells[:, chosen].T]

    def centre(self, axis: int) -> Floats:
        """The middle of each shell's box along an axis."""
        return (self.low[axis] + self.high[axis]) / 2

    def reaches(self, axis: int, start: float, end: float) -> Mask:
        """The shells with some part between two planes."""
        return (self.high[axis] >= start) & (self.low[axis] <= end)

    def near(self, point: Sequence[float], reach: float) -> Mask:
        """The shells whose boxes come within a distance of a point."""
        return np.logical_and.reduce(
            [self.reaches(axis, at - reach, at + reach) for axis, at in enumerate(point)]
        )

    def within(self, axis: int, start: float, end: float) -> Mask:
        """The shells that lie wholly between two planes."""
        return (self.low[axis] >= start) & (self.high[axis] <= end)

    def extent(self, axis: int) -> tuple[float, float]:
        """The lowest and the highest coordinate."""
        return float(self.low[axis].min()), float(self.high[axis].max())

    def moved(self, axes: Sequence[int], signs: Sequence[int], origin: Sequence[float]) -> "Plating":
        """The same shells with new coordinates: sign × the old coordinate on that axis − origin."""
        if (list(axes), list(signs), list(origin)) == ([X, Y, Z], [1, 1, 1], [0, 0, 0]):
            return self
        low, high = np.empty_like(self.low), np.empty_like(self.high)
        for new, (axis, sign, start) in enumerate(zip(axes, signs, origin, strict=True)):
            bounds = (self.low[axis], self.high[axis])[::sign]
            low[new], high[new] = sign * bounds[0] - start, sign * bounds[1] - start
        normal = self.normal[list(axes)] * np.array(signs, dtype=np.float32)[:, None]
        return replace(self, nodes=self.nodes[:, axes] * signs - origin, low=low, high=high, normal=normal)

    def with_nodes(self, nodes: Floats) -> "Plating":
        """The same shells on nodes that have moved."""
        return replace(self, nodes=nodes, **_shapes(nodes, self.shells))

    def with_mirror_image(self, mirrored: Mask) -> "Plating":
        """These shells, and the image in y = 0 of the chosen ones."""
        image = self.take(mirrored).moved((X, Y, Z), (1, -1, 1), (0, 0, 0))
        image = replace(image, shells=image.shells + len(self.nodes))
        joined = {
            name: np.concatenate([own, getattr(image, name)], -1) for name, own in self._columns().items()
        }
        joined["index"] = np.arange(len(joined["rows"]), dtype=np.int32)
        return Plating(np.concatenate([self.nodes, image.nodes]), **joined)


def plating_of(model: Model, length_m: float, scantlings: Scantlings, chosen: Mask | None = None) -> Plating:
    """The model's shells, or the chosen ones, in metres on its own axes. Those without area are left out."""
    nodes, shells = model.nodes * length_m, np.ascontiguousarray(model.shells.T, dtype=np.int32)
    rows = np.arange(shells.shape[1], dtype=np.int32)
    plating = Plating(
        nodes,
        shells,
        **_shapes(nodes, shells),
        thickness_mm=scantlings.thickness_mm,
        yield_mpa=scantlings.yield_mpa,
        ids=model.shell_ids,
        rows=rows,
        index=rows,
    )
    kept = plating.area > _NO_AREA_M2
    if chosen is not None:
        kept &= chosen
    return plating if kept.all() else plating.only(kept)


def stiffener_nodes(model: Model, length_m: float) -> Ints:
    """(k, 2) node rows of the bars, beams and rods that are heavy enough to stiffen a plate."""
    return model.beams[~light_bars(model, length_m)]


def light_bars(model: Model, length_m: float) -> Mask:
    """The rows of `Model.beams` that stiffen nothing. A bar of unknown section is not among them."""
    return bar_areas_mm2(model, length_m) < LIGHTEST_BAR_MM2


def bar_areas_mm2(model: Model, length_m: float) -> Floats:
    """The area of each row of `Model.beams`, as given or from its profile's sizes. NaN where it is unknown."""
    areas = [group.section and completed(group.section)[0].area for group in model.groups]
    return np.array(areas, dtype=float)[model.beam_group] * (1000 * length_m) ** 2


def _shapes(nodes: Floats, shells: Ints) -> dict[str, np.ndarray]:
    """Each shell's box, unit normal and area."""
    count = shells.shape[1]
    low, high = np.empty((3, count)), np.empty((3, count))
    normal, coordinates = np.empty((3, count), dtype=np.float32), np.ascontiguousarray(nodes.T)

    def fill(start: int) -> None:
        block = slice(start, start + _BLOCK)
        corner = coordinates.take(shells[:, block], axis=1)
        low[:, block], high[:, block] = corner.min(axis=1), corner.max(axis=1)
        normal[:, block] = np.cross(corner[:, 2] - corner[:, 0], corner[:, 3] - corner[:, 1], axis=0)

    list(in_threads(fill, range(0, count, _BLOCK), threads_for(count)))
    twice_area = np.sqrt((normal * normal).sum(axis=0))
    normal /= np.maximum(twice_area, _NO_AREA_M2)
    return {"low": low, "high": high, "normal": normal, "area": twice_area / 2}


def without_strays(plating: Plating) -> tuple[Plating, list[Notice]]:
    """Leave out the few shells that lie apart from all the rest, and would mislead the search for the hull."""
    stray = np.zeros(len(plating), dtype=bool)
    for axis in (X, Y, Z):
        start, end = plating.extent(axis)
        step = max(_APART_M, (end - start) / _MOST_SLICES)
        first, last = (
            ((bound[axis] - start) / step).astype(np.int32) for bound in (plating.low, plating.high)
        )
        size = int(last.max()) + 2
        empty = (np.bincount(first, minlength=size) - np.bincount(last + 1, minlength=size)).cumsum() == 0
        if empty[:-1].any():
            body = empty.cumsum()[first]
            stray |= np.bincount(body, plating.area)[body] < _STRAY_SHARE * plating.area.sum()
    if not stray.any() or stray.all():
        return plating, []
    text = (
        f"{stray.sum()} shells lie apart from the ship and are left out. Delete them, or check their nodes."
    )
    notice = Notice("stray-shells", text, tuple(np.unique(plating.ids[stray])[:_MOST_IDS].tolist()))
    return plating.only(~stray), [notice]
