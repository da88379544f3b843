"""Draws a figure's labels, with real subscripts.

matplotlib's own mathematics is slow and lacks our fonts, and its layout measures every label again at each drawing.
Here a letter is measured and outlined once.
"""

import cmath
import math
import re
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache, lru_cache

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import GraphicsContextBase, RendererBase
from matplotlib.backends.backend_agg import RendererAgg
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure
from matplotlib.font_manager import FontProperties
from matplotlib.path import Path
from matplotlib.text import Text
from matplotlib.transforms import Affine2D

from .fonts import BASE_FAMILY, FAMILIES, families_for, glyph
from .symbols import pieces

# In ems: a subscript's size and its drop; the height of letters above and below the baseline; a line's pitch.
_SMALLER, _DROP, _ASCENT, _DESCENT, _PITCH = 0.76, 0.2, 0.76, 0.21, 1.16
_SHARE_BEFORE = {"left": 0.0, "center": 0.5, "right": 1.0}
_SHARE_BELOW = {"bottom": 0.0, "center": 0.5, "center_baseline": 0.5, "top": 1.0}


@contextmanager
def typeset_labels(figure: Figure) -> Iterator[None]:
    """While this lasts, the figure's labels are drawn here. The numbers on the axes stay matplotlib's."""
    texts = [*figure.texts, *(text for legend in figure.legends for text in legend.get_texts())]
    for axes in figure.axes:
        texts += [*axes.texts, axes.title, *([axes.xaxis.label, axes.yaxis.label] if axes.axison else [])]
    texts = [text for text in texts if type(text) is Text and text.get_visible() and text.get_text()]
    labels = figure.add_artist(_Labels(sorted(texts, key=Text.get_zorder)))
    for text in texts:
        text.set_visible(False)
    try:
        yield
    finally:
        labels.remove()
        for text in texts:
            text.set_visible(True)


class _Labels(Artist):
    """It is drawn last, when the legends and the axes have found their places."""

    zorder = 20

    def __init__(self, texts: list[Text]) -> None:
        super().__init__()
        self.texts = texts

    def draw(self, renderer: RendererBase) -> None:
        ink = renderer.new_gc()
        for text in self.texts:
            if patch := text.get_bbox_patch():
                text.update_bbox_position_size(renderer)
                patch.draw(renderer)
            ink.set_foreground(to_rgba(text.get_color(), text.get_alpha()))
            _draw_label(renderer, ink, text)
        ink.restore()


def _draw_label(renderer: RendererBase, ink: GraphicsContextBase, text: Text) -> None:
    size, bold, angle = float(text.get_fontsize()), text.get_fontweight() == "bold", text.get_rotation()
    lines = [_set_line(line, bold) for line in text.get_text().split("\n")]
    width = max(wide for _, wide in lines)
    along, origin = _placed(text, width, len(lines), size * text.figure.dpi / 72)
    share = _SHARE_BEFORE[text._get_multialignment()]  # pyright: ignore[reportAttributeAccessIssue]
    for row, (runs, wide) in enumerate(lines):
        for content, start, lowered in runs:
            scale, x = _SMALLER if lowered else 1.0, share * (width - wide) + start
            at = origin + along * complex(x, -_PITCH * row - (_DROP if lowered else 0))
            if isinstance(renderer, RendererAgg):
                ink.set_linewidth(0)
                ink.set_snap(False)
                a, b = scale * along.real, scale * along.imag
                placed = Affine2D.from_values(a, b, -b, a, at.real, at.imag)
                renderer.draw_path(ink, _outline(content, bold)[0], placed, ink.get_rgb())
            else:
                base = renderer.get_canvas_width_height()[1] - at.imag if renderer.flipy() else at.imag
                font = _font(scale * size, bold, tuple(dict.fromkeys(families_for(content).values())))
                # An SVG viewer drops a plain blank at the start of a text.
                renderer.draw_text(ink, at.real, base, re.sub("^ ", "\u00a0", content), font, angle)


def _placed(text: Text, width: float, rows: int, em: float) -> tuple[complex, complex]:
    """An em along the baseline, and the start of the first baseline, on the page. It aligns as matplotlib does."""
    last = -_PITCH * (rows - 1)
    turn = cmath.rect(em, math.radians(text.get_rotation()))  # points are complex numbers here
    corners = [complex(x, y) for x in (0, width) for y in (last - _DESCENT, _ASCENT)]
    about_anchor, upright = text.get_rotation_mode() == "anchor", text.get_verticalalignment()
    box = corners if about_anchor else [turn * corner for corner in corners]
    anchor = complex(
        _between([corner.real for corner in box], _SHARE_BEFORE[text.get_horizontalalignment()]),
        _between([corner.imag for corner in box], _SHARE_BELOW.get(upright, 0.0)),
    )
    if upright == "baseline":
        anchor += 1j * (_DESCENT if about_anchor else _DESCENT * em)
    place = complex(*text.get_transform().transform(text.get_unitless_position()))
    return turn, place - (turn * anchor if about_anchor else anchor)


def _between(values: list[float], share: float) -> float:
    return min(values) + share * (max(values) - min(values))


def _set_line(line: str, bold: bool) -> tuple[list[tuple[str, float, bool]], float]:
    """Each piece with its start and whether it is a subscript, and the line's width, in ems."""
    runs, start = [], 0.0
    for index, content in enumerate(pieces(line)):
        if content:
            runs.append((content, start, index % 2 == 1))
            start += _outline(content, bold)[1] * (_SMALLER if index % 2 else 1)
    return runs, start


@lru_cache(maxsize=4096)
def _outline(content: str, bold: bool) -> tuple[Path, float]:
    """The letters' outline and their width, in ems."""
    families, paths, start = families_for(content), [], 0.0
    for character in content:
        path, advance = glyph(families.get(character, BASE_FAMILY), character, bold)
        if len(path):
            paths.append(Path(np.add(path.vertices, (start, 0)), path.codes))
        start += advance
    return Path.make_compound_path(*paths), start


@cache
def _font(size: float, bold: bool, borrowed: tuple[str, ...]) -> FontProperties:
    return FontProperties(
        family=[*FAMILIES[:1], *borrowed, *FAMILIES[1:]], weight="bold" if bold else "normal", size=size
    )
