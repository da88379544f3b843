"""A drawing sheet, filled from the top down: heading, axes, tables, legend and title block. Lengths are inches."""

import math
from collections.abc import Collection, Sequence
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.cm import ScalarMappable
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patches import Rectangle
from matplotlib.transforms import BboxTransformTo, ScaledTranslation

from .lettering import SMALL_PT, shortened, text_size, wrapped
from .style import CRITICAL, FONT_PT, GREY, INK, WIDTH_IN, new_figure

MARGIN = 0.2
FULL = WIDTH_IN - 2 * MARGIN
GUTTER = 0.45  # left of axes, for their tick labels
ROW = 0.15
_TALL = 20.0
_KEY_WIDTH, _KEY_HEIGHT, _KEY_ROW = 0.23, 0.07, 0.16


class Sheet:
    """`top` is how far down it is filled. Its height is settled by `finished`."""

    def __init__(self, title: str, subtitle: str = "") -> None:
        self.title, self.figure = title, new_figure(WIDTH_IN, _TALL)
        self._page = self.figure.dpi_scale_trans + ScaledTranslation(0, 1, BboxTransformTo(self.figure.bbox))
        self._frames: list[tuple[Axes, tuple[float, float, float, float]]] = []
        self.top = self.paragraph(title, MARGIN, 0.14, FULL, size=FONT_PT + 3, weight="bold")
        self.top = self.paragraph(subtitle, MARGIN, self.top, FULL, size=FONT_PT, color="#555555") + 0.08

    def axes(self, left: float, top: float, width: float, height: float, label_room: float = 0.33) -> Axes:
        """Axes in a frame. The sheet is filled down to their tick labels."""
        axes = self.figure.add_axes(_shares((left, top, width, height), _TALL), anchor="N")
        axes.tick_params(labelsize=SMALL_PT, length=2.5, pad=2, color=GREY)
        # Left to itself, matplotlib measures every tick label at every drawing to place these.
        axes.xaxis.set_label_coords(0.5, -0.19 / height)
        axes.yaxis.set_label_coords(-label_room / width, 0.5)
        axes.set_title("", y=1)
        self._frames.append((axes, (left, top, width, height)))
        self.top = max(self.top, top + height + 0.38)
        return axes

    def plan_axes(self, x: tuple[float, float], y: tuple[float, float], tallest: float = 4.9) -> Axes:
        """The largest axes that show these limits to scale, with room for names above and to the right."""
        length, breadth, room = x[1] - x[0], y[1] - y[0], FULL - GUTTER - 1.05
        scale = min(room / length, tallest / breadth)
        left = MARGIN + GUTTER + (room - scale * length) / 2
        return self.axes(left, self.top + 0.75, scale * length, scale * breadth)

    def paragraph(
        self, text: str, left: float, top: float, width: float, size: float = SMALL_PT, **style: Any
    ) -> float:
        """Wrapped text. Returns where it ends."""
        for line in wrapped(text, 72 * width, size, style.get("weight") == "bold") if text else ():
            top += 1.4 * size / 72
            self._text(line, left, top - 0.3 * size / 72, size=size, **style)
        return top

    def table(
        self,
        rows: Sequence[Sequence[str]],
        align: str,
        left: float,
        top: float,
        width: float,
        marked: Collection[int] = (),
    ) -> float:
        """The first row is the head; `align` has < or > for each column. Returns where it ends."""
        widths = [
            max(text_size(cell, bold=row in marked)[0] for row, cell in enumerate(column)) / 72
            for column in zip(*rows, strict=True)
        ]
        widest = widths.index(max(widths))
        widths[widest] -= max(sum(widths) + 0.06 * (len(widths) - 1) - width, 0)
        gap, head = (width - sum(widths)) / (len(widths) - 1), 1 + max(cell.count("\n") for cell in rows[0])
        for row, cells in enumerate(rows):
            style = (
                {"weight": "bold", "color": CRITICAL}
                if row in marked
                else {"color": INK if row else "#555555"}
            )
            x = left
            for cell, side, room in zip(cells, align, widths, strict=True):
                for line, text in enumerate(cell.split("\n")):
                    text = shortened(text, 72 * room + 0.1, bold=row in marked)
                    at = x + room * (side == ">"), top + ROW * (0.75 + 0.85 * line)
                    self._text(text, *at, size=SMALL_PT, ha="left" if side == "<" else "right", **style)
                x += room + gap
            top += ROW * (1 if row else 0.85 * head + 0.3)
            if not row:
                self._rule(left, top - 0.01, width)
        return top

    def legend(self, keys: Sequence[Artist]) -> None:
        """A legend across the sheet, in as few rows as fit."""
        if not keys:
            return
        labels = [shortened(str(key.get_label()), 72 * FULL - 40) for key in keys]
        widths = [text_size(label)[0] + 4.4 * SMALL_PT for label in labels]
        columns = next(n for n in range(len(keys), 0, -1) if n == 1 or _legend_width(widths, n) < 72 * FULL)
        rows = math.ceil(len(keys) / columns)
        left = MARGIN
        for column in np.array_split(np.arange(len(keys)), math.ceil(len(keys) / rows)):
            for row, index in enumerate(column):
                self._key(keys[index], left, self.top + _KEY_ROW * (row + 0.35))
                self._text(
                    labels[index], left + _KEY_WIDTH + 0.05, self.top + _KEY_ROW * row + 0.085, size=SMALL_PT
                )
            left += max(widths[index] for index in column) / 72
        self.top += rows * _KEY_ROW

    def colour_bar(self, scale: ScalarMappable, label: str, mark: float | None = None) -> None:
        """A scale of colours across the middle of the sheet, with a line at `mark`."""
        axes = self.axes(MARGIN + FULL / 4, self.top, FULL / 2, 0.1)
        self.figure.colorbar(scale, cax=axes, orientation="horizontal")
        axes.set_xlabel(label, size=SMALL_PT)
        if mark is not None:
            axes.axvline(mark, color=INK, linewidth=1.2)

    def finished(self, facts: Sequence[str], warning: str = "") -> Figure:
        """Close the sheet with its title block."""
        self.top = self.paragraph(warning, MARGIN, self.top, FULL, color=CRITICAL, weight="bold")
        self._rule(MARGIN, self.top + 0.05, FULL)
        end = self.top + 0.08
        for line in wrapped(" | ".join(filter(None, facts)), 72 * FULL, at=" | "):
            end = self.paragraph(line, MARGIN, end, FULL, color="#555555")
        height = math.ceil((end + 0.1) * 10) / 10
        self.figure.set_size_inches(WIDTH_IN, height)
        for axes, frame in self._frames:
            axes.set_position(_shares(frame, height))
        return self.figure

    def _text(self, text: str, left: float, baseline: float, **style: Any) -> None:
        if text:
            self.figure.text(left, -baseline, text, transform=self._page, parse_math=False, **style)

    def _key(self, key: Artist, left: float, middle: float) -> None:
        """A sample of a line or of a fill."""
        if isinstance(key, Line2D):
            sample = Line2D(left + _KEY_WIDTH * np.array([0, 0.5, 1]), [-middle] * 3, markevery=[1])
        else:
            sample = Rectangle((left, -middle - _KEY_HEIGHT / 2), _KEY_WIDTH, _KEY_HEIGHT)
        sample.update_from(key)
        sample.set_transform(self._page)
        self.figure.add_artist(sample)

    def _rule(self, left: float, top: float, width: float) -> None:
        line = Line2D([left, left + width], [-top, -top], transform=self._page, color=GREY, linewidth=0.5)
        self.figure.add_artist(line)


def _shares(frame: tuple[float, float, float, float], height: float) -> tuple[float, float, float, float]:
    left, top, wide, high = frame
    return left / WIDTH_IN, 1 - (top + high) / height, wide / WIDTH_IN, high / height


def _legend_width(widths: Sequence[float], columns: int) -> float:
    """The columns are filled in turn, the first ones with one entry more."""
    columns = math.ceil(len(widths) / math.ceil(len(widths) / columns))
    rows, longer = divmod(len(widths), columns)
    starts = [rows * column + min(column, longer) for column in range(columns + 1)]
    return sum(max(widths[start:end]) for start, end in zip(starts, starts[1:], strict=False))
