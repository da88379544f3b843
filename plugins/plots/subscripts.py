"""Symbols such as A_f,h set with real subscripts. matplotlib's own mathematics is slow, and lacks our fonts."""

import re
from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np
from matplotlib.artist import Artist
from matplotlib.backend_bases import RendererBase
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Affine2D, IdentityTransform

# One letter and its subscript. x_m, y_m and z_m are keys of the ship file.
_SUBSCRIPT = re.compile(r"(?<=\b[^\W\d_])(?!(?<=[xyz])_m\b)_([^\W_]+(?:,[a-z]\b)?)\b")
_GUARD = "\u2060"  # a word joiner, which has no width
# In ems: a subscript's size and its drop, and the drop of the baseline from the middle of a line.
_SMALLER, _DROP, _BASELINE = 0.76, 0.2, 0.27
_SHARE_BEFORE = {"left": 0.0, "center": 0.5, "right": 1.0}


def guarded(text: str) -> str:
    """A user's text, in which nothing will be taken for a symbol."""
    return _SUBSCRIPT.sub(lambda found: _GUARD + found[0], text)


def unguarded(text: str) -> str:
    """The text as it was typed."""
    return text.replace(_GUARD, "")


@contextmanager
def subscripts(figure: Figure) -> Iterator[None]:
    """While this lasts, the figure draws its symbols with subscripts."""
    texts = [text for text in figure.findobj(Text) if text.get_visible()]
    stand_ins = [_Typeset(text) for text in texts if _SUBSCRIPT.search(text.get_text())]
    typed = {text: text.get_text() for text in texts if _GUARD in text.get_text()}
    for text, content in typed.items():
        text.set_text(unguarded(content))
    for stand_in in stand_ins:
        stand_in.source.set_visible(False)
        figure.add_artist(stand_in)
    try:
        yield
    finally:
        for text, content in typed.items():
            text.set_text(content)
        for stand_in in stand_ins:
            stand_in.source.set_visible(True)
            stand_in.remove()


class _Typeset(Artist):
    """Draws a hidden text piece by piece. It is drawn last, when legends and labels have found their places."""

    zorder = 20

    def __init__(self, source: Text) -> None:
        super().__init__()
        self.source = source
        # In each line, every second piece is a subscript.
        self.lines = [list(map(unguarded, _SUBSCRIPT.split(line))) for line in source.get_text().split("\n")]

    def draw(self, renderer: RendererBase) -> None:
        source, em = self.source, renderer.points_to_pixels(float(self.source.get_fontsize()))
        source.set_visible(True)
        box = source.get_window_extent(renderer)
        source.set_visible(False)
        to_page = Affine2D().rotate_deg(source.get_rotation()).translate(*box.get_points().mean(axis=0))
        width, height = np.ptp(to_page.inverted().transform(box.get_points()), axis=0)
        share, pitch = _SHARE_BEFORE[source.get_horizontalalignment()], height / len(self.lines)
        if source.get_rotation():
            share = _SHARE_BEFORE["center"]
        baseline = (height - pitch) / 2 - _BASELINE * em
        if source.get_verticalalignment() == "baseline" and len(self.lines) == 1:
            anchor = source.get_transform().transform(source.get_unitless_position())
            baseline = baseline if source.get_rotation() else to_page.inverted().transform(anchor)[1]
        if patch := source.get_bbox_patch():
            source.update_bbox_position_size(renderer)
            patch.draw(renderer)
        for line in self.lines:
            pieces = [self._piece(text, index % 2 == 1) for index, text in enumerate(line)]
            widths = [_width(piece, renderer) for piece in pieces]
            left = -width / 2 + share * (width - sum(widths))
            for index, (piece, wide) in enumerate(zip(pieces, widths, strict=True)):
                x, y = to_page.transform((left, baseline - _DROP * em * (index % 2)))
                piece.set_position((x, y))
                piece.draw(renderer)
                left += wide
            baseline -= pitch

    def _piece(self, text: str, lowered: bool) -> Text:
        font = self.source.get_fontproperties().copy()
        if lowered:
            font.set_size(_SMALLER * font.get_size_in_points())
        piece = Text(
            # An SVG viewer drops a plain blank at the start of a text.
            text=re.sub("^ ", "\u00a0", text),
            color=self.source.get_color(),
            fontproperties=font,
            rotation=self.source.get_rotation(),
            rotation_mode="anchor",
            parse_math=False,
            transform=IdentityTransform(),
        )
        piece.set_figure(self.figure)
        return piece


def _width(piece: Text, renderer: RendererBase) -> float:
    """Bars on both sides keep a blank from being trimmed."""
    font = piece.get_fontproperties()
    wide, bare = (
        renderer.get_text_width_height_descent(text, font, False)[0]
        for text in (f"|{piece.get_text()}|", "||")
    )
    return wide - bare
