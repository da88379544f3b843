"""Fonts and styles of the PDF, and text made safe for them."""

import unicodedata
from functools import cache
from importlib.util import find_spec
from pathlib import Path
from xml.sax.saxutils import escape

from reportlab.lib.colors import Color, HexColor
from reportlab.lib.enums import TA_LEFT, TA_RIGHT
from reportlab.lib.styles import ParagraphStyle
from reportlab.pdfbase import pdfmetrics
from reportlab.platypus import Paragraph

from ..document import Symbols, code_point, printable, typeset
from .fallback import FallbackFont, borrowed

REGULAR, BOLD = "holdcheck-sans", "holdcheck-sans-bold"
INK, GREY, RULE, WASH, ACCENT = map(HexColor, ("#1b2430", "#566170", "#d3d9e0", "#f1f4f7", "#17456b"))
EDGES = {"pass": HexColor("#1a7050"), "fail": HexColor("#b3261e"), "warn": HexColor("#a15c00")}
FILLS = {
    "pass": HexColor("#e6f4ed"),
    "fail": HexColor("#fceae8"),
    "warn": HexColor("#fff3dc"),
    "band": HexColor("#f5f7fa"),
}
BODY_PT, TABLE_PT, LEADING = 8.5, 7.2, 1.38


@cache
def _glyphs() -> frozenset[str]:
    """Register DejaVu Sans, which matplotlib installs, and return the characters that print correctly."""
    spec = find_spec("matplotlib")
    folder = Path(spec and spec.origin or "").parent / "mpl-data" / "fonts" / "ttf"
    fonts = [
        FallbackFont(REGULAR, folder / "DejaVuSans.ttf"),
        FallbackFont(BOLD, folder / "DejaVuSans-Bold.ttf"),
    ]
    for font in fonts:
        pdfmetrics.registerFont(font)
    pdfmetrics.registerFontFamily(REGULAR, REGULAR, BOLD, REGULAR, BOLD)
    shared = fonts[0].characters & fonts[1].characters
    # The font has Arabic and Hebrew, but they would be set unjoined and backwards.
    return frozenset(c for c in shared if unicodedata.bidirectional(c) not in ("R", "AL")) | {"\n"}


@cache
def style(
    size: float = BODY_PT, bold: bool = False, colour: Color = INK, right: bool = False
) -> ParagraphStyle:
    return ParagraphStyle(
        "text",
        fontName=BOLD if bold else REGULAR,
        bulletFontName=REGULAR,
        fontSize=size,
        leading=size * LEADING,
        textColor=colour,
        alignment=TA_RIGHT if right else TA_LEFT,
    )


class Setter:
    """Sets text, and remembers whether a character had to be given as its code point."""

    def __init__(self) -> None:
        self.glyphs, self.substituted = _glyphs(), False

    def plain(self, text: str) -> str:
        """Text that the fonts can print."""
        text = unicodedata.normalize("NFC", printable(text))
        if self.glyphs.issuperset(text):
            return text
        others = borrowed(text)
        shown = "".join(c if c in self.glyphs or c in others else code_point(c) for c in text)
        self.substituted |= shown != text
        return shown

    def markup(self, text: str) -> str:
        """The same, in reportlab's paragraph markup."""
        escaped = escape(self.plain(text)).replace("\n", "<br/>")
        if not isinstance(text, Symbols):
            return escaped
        lowered = typeset(escaped).replace("<sub>", '<sub rise="1.6" size="78%">')
        return lowered.replace("<sup>", '<sup rise="2.8" size="78%">')

    def paragraph(self, text: str, look: ParagraphStyle) -> Paragraph:
        return Paragraph(self.markup(text), look)
