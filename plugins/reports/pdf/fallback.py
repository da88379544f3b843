"""A PDF font that borrows the characters it lacks from other fonts, and embeds them."""

import io
from itertools import count, groupby
from pathlib import Path
from typing import Any

from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

_UNITS_PER_EM = 1000
_SERIALS = count(1)
# The embedded font of each family and character that has been set so far.
_BORROWED: dict[tuple[str, str], TTFont] = {}


class FallbackFont(TTFont):
    """reportlab sets a text in runs, each in one subset of a font. Here a run may be of another font too."""

    def __init__(self, name: str, path: Path) -> None:
        super().__init__(name, str(path))
        self.shapable = False  # shaping would look the glyphs up in this font alone
        self.characters = frozenset(map(chr, self.face.charToGlyph))

    def stringWidth(self, text: Any, size: float, encoding: str = "utf8") -> float:
        return sum(TTFont.stringWidth(font, run, size, encoding) for font, run in self._runs(text))

    def splitString(self, text: Any, doc: Any, encoding: str = "utf-8") -> list[Any]:
        return [
            ((font, subset), data)
            for font, run in self._runs(text)
            for subset, data in TTFont.splitString(font, run, doc, encoding)
        ]

    def getSubsetInternalName(self, subset: Any, doc: Any) -> str:
        font, number = subset if isinstance(subset, tuple) else (self, subset)
        return TTFont.getSubsetInternalName(font, number, doc)

    def _runs(self, text: str | bytes) -> list[tuple[TTFont, str]]:
        text = text.decode() if isinstance(text, bytes) else text
        if text.isascii() or self.characters.issuperset(text):
            return [(self, text)]
        fonts = borrowed(text)
        return [(font, "".join(run)) for font, run in groupby(text, lambda c: fonts.get(c, self))]


def borrowed(text: str) -> dict[str, TTFont]:
    """The font for each character of a text that DejaVu Sans lacks and another font has."""
    from ...plots.fonts import families_for

    families = families_for(text)
    for family in dict.fromkeys(families.values()):
        new = [c for c in families if families[c] == family and (family, c) not in _BORROWED]
        if new:
            name = f"holdcheck-borrowed-{next(_SERIALS)}"
            font = TTFont(name, io.BytesIO(_truetype(name, family, new)), asciiReadable=False)
            pdfmetrics.registerFont(font)
            _BORROWED.update({(family, c): font for c in new})
    return {c: _BORROWED[family, c] for c, family in families.items()}


def _truetype(name: str, family: str, characters: list[str]) -> bytes:
    """A font of just these characters. reportlab embeds only quadratic outlines, and most CJK fonts are cubic."""
    from fontTools.fontBuilder import FontBuilder
    from fontTools.pens.ttGlyphPen import TTGlyphPen

    glyphs = {".notdef": (TTGlyphPen(None).glyph(), 0)}
    glyphs |= {f"u{ord(c):05X}": _glyph(family, c) for c in characters}
    builder = FontBuilder(_UNITS_PER_EM, isTTF=True)
    builder.setupGlyphOrder(list(glyphs))
    builder.setupCharacterMap({ord(c): f"u{ord(c):05X}" for c in characters})
    builder.setupGlyf({key: outline for key, (outline, _) in glyphs.items()})
    builder.setupHorizontalMetrics({key: (width, outline.xMin) for key, (outline, width) in glyphs.items()})
    builder.setupHorizontalHeader(ascent=880, descent=-120)  # the usual em box of an ideograph
    builder.setupNameTable({"familyName": name, "styleName": "Regular", "fullName": name, "psName": name})
    builder.setupOS2(fsType=0, sTypoAscender=880, sTypoDescender=-120)
    builder.setupPost()
    builder.save(file := io.BytesIO())
    return file.getvalue()


def _glyph(family: str, character: str) -> tuple[Any, int]:
    """A character's outline and advance."""
    from fontTools.pens.cu2quPen import Cu2QuPen
    from fontTools.pens.ttGlyphPen import TTGlyphPen
    from matplotlib.path import Path as Outline

    from ...plots.fonts import outline

    path, advance = outline(family, character, _UNITS_PER_EM)
    glyph = TTGlyphPen(None)
    pen = Cu2QuPen(glyph, max_err=1)
    draw = {Outline.MOVETO: pen.moveTo, Outline.LINETO: pen.lineTo}
    draw |= {Outline.CURVE3: pen.qCurveTo, Outline.CURVE4: pen.curveTo}
    for values, code in path.iter_segments(simplify=False):
        if code == Outline.CLOSEPOLY:
            pen.closePath()
        else:
            draw[code](*map(tuple, values.reshape(-1, 2).tolist()))
    return glyph.glyph(), round(advance)
