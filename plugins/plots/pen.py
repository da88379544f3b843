"""Drafting on a caller's axes: lines, shapes, dimensions, and labels that keep clear of each other."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np
import shapely
from matplotlib.axes import Axes
from matplotlib.lines import Line2D
from matplotlib.patches import PathPatch
from matplotlib.path import Path
from matplotlib.transforms import Affine2D
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from ...extractor.geometry.segments import polygons
from ...extractor.model import Floats
from .lettering import SMALL_PT, spread, text_size
from .style import GREY, INK

Point = tuple[float, float]
_GAP_PT = 1.0
_ARROW = Path([(0, 0), (-1, 0.22), (-1, -0.22), (0, 0)], closed=True)
# Squarely beside a place first, which leaves no doubt what is meant.
_DIRECTIONS = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (1, -1), (-1, 1), (-1, -1)])


def to_scale(axes: Axes, across: Point, up: Point, labels: tuple[str, str]) -> "Pen":
    """A pen on axes that show these limits at one scale."""
    axes.set(xlim=across, ylim=up, xlabel=labels[0], ylabel=labels[1], aspect="equal")
    return Pen(axes)


def line_key(label: str, **style: Any) -> Line2D:
    """A legend entry."""
    return Line2D([], [], label=label, **style)


class Pen:
    """The axes' limits and place must be final. Sizes and offsets are in points."""

    def __init__(self, axes: Axes) -> None:
        axes.set_autoscale_on(False)
        axes.apply_aspect()
        self.axes, scale = axes, Affine2D().scale(72 / axes.figure.dpi)
        self._to_points = Affine2D((axes.transData + scale).get_matrix().copy())
        self._to_data = self._to_points.inverted()
        self._frame = scale.transform(axes.bbox.get_points())
        self._taken = np.zeros((0, 4))
        self._texts: list[BaseGeometry] = []
        self.points_per_unit = float(np.ptp(self.points([(0, 0), (1, 0)])[:, 0]))

    def points(self, places: ArrayLike) -> Floats:
        """Data coordinates as points on the page."""
        return self._to_points.transform(np.asarray(places, float))

    def moved(self, place: Point, right: float = 0, up: float = 0) -> Point:
        """The place that lies some points from another."""
        x, y = self._to_data.transform(self.points(place) + (right, up))
        return x, y

    def lines(self, lines: Iterable[ArrayLike], **style: Any) -> None:
        """Polylines, as one artist."""
        parts = [part for line in lines for part in (np.asarray(line, float), [(np.nan, np.nan)])]
        if parts:
            self.axes.add_artist(Line2D(*np.concatenate(parts).T, **{"solid_capstyle": "butt", **style}))

    def fill(self, shapes: Sequence[BaseGeometry], **style: Any) -> None:
        """Polygons with their holes, as one artist."""
        parts = shapely.orient_polygons(
            shapely.simplify(polygons(np.array(shapes, object)), 0.1 / self.points_per_unit)
        )
        rings = [Path(shapely.get_coordinates(ring), closed=True) for ring in shapely.get_rings(parts)]
        if rings:
            self.axes.add_artist(PathPatch(Path.make_compound_path(*rings), **style))

    def keep_clear(self, line: ArrayLike, width: float = 2.0) -> None:
        """Keep later labels off a polyline, or off one point."""
        along = self.points(np.reshape(line, (-1, 2)))
        if np.ptp(along, axis=0).max() > 1:
            along = shapely.get_coordinates(shapely.segmentize(shapely.LineString(along), 5))
        self._taken = np.concatenate([self._taken, np.hstack([along - width / 2, along + width / 2])])

    def write(self, text: str, place: Point, side: Point = (0, 0), gap: float = 2, **style: Any) -> None:
        """Text at a place, or beside it: `side` (0, 1) is above."""
        half = _half_size(text, style)
        self._put(text, self.points(place) + np.multiply(side, half + gap), half, style)

    def write_near(
        self, text: str, place: Point, reach: Sequence[float] = (4, 14, 28, 48, 75), **style: Any
    ) -> bool:
        """Text in the nearest free room within the axes, with a leader if that is far."""
        half, anchor = _half_size(text, style), self.points(place)
        centres = np.concatenate([anchor + _DIRECTIONS * (half + gap) * (gap > 0) for gap in reach])
        free = self._free(centres, half) & (
            np.abs(centres - self._frame.mean(axis=0)) + half <= np.ptp(self._frame, axis=0) / 2
        ).all(axis=1)
        edges = np.clip(anchor, centres - half, centres + half)
        leaders = shapely.linestrings(np.stack([np.broadcast_to(anchor, edges.shape), edges], axis=1))
        crossing = shapely.STRtree(self._texts).query(leaders, "intersects")[0]
        if not free.any():
            return False
        chosen = np.argmax(free * np.where(np.isin(np.arange(len(free)), crossing), 1, 2))
        centre, edge = centres[chosen], edges[chosen]

        towards = ("right", "center", "left")[int(np.sign(centre[0] - anchor[0])) + 1]
        self._put(text, centre, half, {"multialignment": towards, **style})
        if np.hypot(*(edge - anchor)) > 8:
            leader = self._to_data.transform([anchor, edge])
            self.lines([leader], color=GREY, linewidth=0.5, zorder=2.5)
            self.keep_clear(leader, 1)
        return True

    def write_inside(self, text: str, shape: BaseGeometry, aim: Point = (0.5, 0.5), **style: Any) -> bool:
        """Text wholly on a shape, as near as there is room to `aim`, in shares of its box on the page."""
        half = _half_size(text, style)
        drawn = shapely.transform(shape, self.points).intersection(shapely.box(*self._frame.ravel()))
        low, high = np.reshape(drawn.bounds, (2, 2)) + np.outer((1, -1), half + 1.5)
        if not (low <= high).all():
            return False
        counts = np.minimum((high - low) // 3 + 2, (60, 12)).astype(int)
        shares = np.stack(np.meshgrid(*(np.linspace(0, 1, n) for n in counts)), axis=-1).reshape(-1, 2)
        centres = low + shares * (high - low)
        centres = centres[np.argsort(np.hypot(*((shares - aim) * (high - low)).T), kind="stable")]
        centres = centres[self._free(centres, half)]
        shapely.prepare(drawn)
        fits = shapely.contains(drawn, shapely.box(*(centres - half).T, *(centres + half).T))
        if fits.any():
            self._put(text, centres[fits.argmax()], half, style)
        return bool(fits.any())

    def name_along(
        self,
        axis: int,
        names: Sequence[tuple[float, str, dict[str, Any]]],
        turn: bool = False,
        edge: float | None = None,
    ) -> None:
        """Names with their positions and styles, over the top (axis 0) or down the right side (axis 1).

        They stand off the axes' frame, or off the line at `edge`. Where there are too many, every nth is written.
        """
        if not names:
            return
        styles = [{**style, "rotation": 90 * turn} for _, _, style in names]
        halves = np.array([_half_size(name[1], style) for name, style in zip(names, styles, strict=True)])
        pitch = 2 * halves[:, axis].max() + (0 if turn or axis else 4)
        every = math.ceil(len(names) / (np.ptp(self._frame[:, axis]) / pitch + 2))
        names, styles, halves = names[::every], styles[::every], halves[::every]
        wanted = self.points([(at, at) for at, _, _ in names])[:, axis]
        rim = (self._frame[1] if edge is None else self.points((edge, edge)))[1 - axis]
        leaders, order = [], slice(None, None, 1 - 2 * axis)
        for start, end, name, half, style in zip(
            wanted, spread(wanted, pitch), names, halves, styles, strict=True
        ):
            leaders.append(self._to_data.transform([(start, rim)[order], (end, rim + 5)[order]]))
            self._put(name[1], np.array((end, rim + 6.5 + half[1 - axis])[order]), half, style)
        self.lines(leaders, color=GREY, linewidth=0.5, clip_on=False)

    def dimension(
        self, text: str, start: Point, end: Point, feet: Sequence[Point] = (), color: str = INK
    ) -> None:
        """A level or upright dimension line, with extension lines from the points measured."""
        a, b = self.points([start, end])
        upright, length = abs(b[1] - a[1]) > abs(b[0] - a[0]), float(np.hypot(*(b - a)))
        self.lines(zip(feet, (start, end), strict=False), color=GREY, linewidth=0.4, zorder=4)
        self.lines([(start, end)], color=color, linewidth=0.6, zorder=4)
        for tip, (dx, dy) in ((start, a - b), (end, b - a)):
            arrow = _ARROW.transformed(Affine2D().rotate(np.arctan2(dy, dx)))
            self.lines([[tip]], marker=arrow, markersize=min(10, length), mew=0, color=color, zorder=4)
        style = {"rotation": 90 * upright, "color": color}
        half, side = _half_size(text, style), np.array((-1, 0) if upright else (0, 1))
        slack = length + 30 * (not upright) - 2 * half.max()
        slides = np.outer(np.linspace(0, slack / 2, 12), (1, -1)).reshape(-1, 1) * (b - a) / max(length, 1)
        centres = (a + b) / 2 + side * (half + 1) + slides
        if slack > 0 and (free := self._free(centres, half)).any():
            self._put(text, centres[free.argmax()], half, style)
        else:
            self.write_near(text, tuple(np.mean([start, end], axis=0)), color=color)
        self.keep_clear([start, end], 1)

    def _free(self, centres: Floats, half: Floats) -> np.ndarray:
        low, high = centres - half - _GAP_PT / 2, centres + half + _GAP_PT / 2
        x0, y0, x1, y1 = self._taken.T
        return ~((low[:, :1] < x1) & (high[:, :1] > x0) & (low[:, 1:] < y1) & (high[:, 1:] > y0)).any(axis=1)

    def _put(self, text: str, centre: Floats, half: Floats, style: dict[str, Any]) -> None:
        self._taken = np.vstack([self._taken, np.r_[centre - half, centre + half]])
        self._texts.append(shapely.box(*self._taken[-1]))
        style = {"size": SMALL_PT, "zorder": 6, "linespacing": 1.15, **style}
        x, y = self._to_data.transform(centre)
        self.axes.text(x, y, text, ha="center", va="center", parse_math=False, **style)


def _half_size(text: str, style: dict[str, Any]) -> Floats:
    half = np.array(text_size(text, style.get("size", SMALL_PT), style.get("weight") == "bold")) / 2
    if style.get("bbox", {}).get("boxstyle", "").startswith("circle"):
        return np.full(2, half.max() + 2.2)
    return half[::-1] if style.get("rotation") else half
