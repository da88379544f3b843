"""What every picture shares: colours, type, and its rendering to PNG and SVG."""

import io
import unicodedata
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import matplotlib
import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

from .fonts import FAMILIES
from .png import png_bytes
from .symbols import guarded
from .typesetting import typeset_labels

# Okabe and Ito's set, which the common kinds of colour blindness can tell apart.
BLUE, SKY, GREEN, YELLOW = "#0072b2", "#56b4e9", "#009e73", "#f0e442"
ORANGE, VERMILION, PURPLE = "#e69f00", "#d55e00", "#cc79a7"
DARK_GREEN, DARK_PURPLE = "#00684c", "#9c4276"  # for text
INK, GREY, PALE = "#1a1a1a", "#767676", "#dddddd"
CRITICAL = VERMILION
SEQUENTIAL = "cividis"
# In the order of extractor.hold.roles.Role. What enters the capacity is strong, and the rest is pale.
ROLE_COLOURS = (
    "#e4e4e4",
    "#8f9aa3",
    "#efe3a8",
    "#9fd8c4",
    "#b7a6d9",
    "#cfc3b0",
    "#c3d3de",
    "#a9c27a",
    "#6f7b85",
    BLUE,
    ORANGE,
    GREEN,
    PURPLE,
    "#5c5248",
)

WIDTH_IN = 8.2  # 7 pt type is still 6 pt when this is set in the text width of A4
DPI = 180
FONT_PT = 8.0

_SETTINGS = {
    "font.family": "sans-serif",
    "font.sans-serif": list(FAMILIES[:-1]),
    "font.size": FONT_PT,
    "text.parse_math": False,
    "text.hinting": "no_hinting",  # so that text is as wide in the PNG as in the SVG
    "text.color": INK,
    "axes.edgecolor": GREY,
    "axes.linewidth": 0.6,
    "axes.titlesize": FONT_PT + 1,
    "axes.formatter.useoffset": False,
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "holdcheck",
}


@contextmanager
def house_style() -> Iterator[None]:
    """Build and render figures inside this. The user's own settings have no say, and are back afterwards."""
    defaults: Any = {key: value for key, value in matplotlib.rcParamsDefault.items() if key != "backend"}
    with matplotlib.rc_context(defaults | _SETTINGS), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "(Glyph .* missing from|Matplotlib currently does not support)")
        yield


def new_figure(width_in: float = WIDTH_IN, height_in: float = 6.0, **options: Any) -> Figure:
    """A figure that pyplot does not know of."""
    figure = Figure((width_in, height_in), DPI, facecolor="white", **options)
    FigureCanvasAgg(figure)
    return figure


def literal(text: str, longest: int = 120) -> str:
    """A user's text on one line, cut to a length, without the characters that XML forbids, and never a symbol."""
    kept = "".join(" " if unicodedata.category(c) in ("Cc", "Cs", "Cn") else c for c in text)
    line = " ".join(kept.split())
    return guarded(line if len(line) <= longest else line[: longest - 1] + "…")


def render(figure: Figure) -> tuple[bytes, bytes]:
    """PNG and SVG. The same figure gives the same bytes."""
    svg = io.BytesIO()
    with house_style(), typeset_labels(figure):
        canvas = figure.canvas if isinstance(figure.canvas, FigureCanvasAgg) else FigureCanvasAgg(figure)
        canvas.draw()
        png = png_bytes(np.asarray(canvas.buffer_rgba()), figure.dpi)
        # The layout is settled, and savefig would draw everything once more to settle it again.
        figure.set_layout_engine(None)
        figure.savefig(svg, format="svg", metadata={"Date": None, "Creator": None})
    return png, svg.getvalue()
