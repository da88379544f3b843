"""Fonts for the characters that DejaVu Sans lacks: Chinese, Japanese and Korean.

DejaVu Sans has Latin, Greek and Cyrillic, and nothing else is looked for until a text needs more. The machine's own
fonts come first, and then Noto Sans CJK, which is installed with holdcheck.
"""

from collections.abc import Iterator
from functools import cache
from importlib import resources

import numpy as np
from matplotlib import font_manager, ft2font
from matplotlib.ft2font import FT2Font
from matplotlib.path import Path

BASE_FAMILY = "DejaVu Sans"
# matplotlib carries the first; the others are narrower, and serve a viewer of the SVG that lacks it.
FAMILIES = (BASE_FAMILY, "Arial", "Helvetica", "sans-serif")
_DRAWN_EM = 100  # large enough that FreeType's rounding does not show
# matplotlib 3.10 renamed it.
_NO_HINTING = (
    ft2font.LoadFlags.NO_HINTING if hasattr(ft2font, "LoadFlags") else vars(ft2font)["LOAD_NO_HINTING"]
)
# An ideograph is drawn a little differently in each country. These are of Windows, macOS and Linux.
_FAMILIES = {
    "SC": ("Microsoft YaHei", "PingFang SC", "Hiragino Sans GB", "Noto Sans CJK SC"),
    "JP": ("Yu Gothic", "Meiryo", "Hiragino Sans", "Noto Sans CJK JP"),
    "KR": ("Malgun Gothic", "Apple SD Gothic Neo", "Noto Sans CJK KR"),
    "TC": ("Microsoft JhengHei", "PingFang TC", "Noto Sans CJK TC"),
}


def lacking(text: str) -> str:
    """The characters of a text that DejaVu Sans does not have, each once."""
    if text.isascii():
        return ""
    base = face(BASE_FAMILY)
    return "".join(c for c in dict.fromkeys(text) if not c.isascii() and not base.get_char_index(ord(c)))


def families_for(text: str) -> dict[str, str]:
    """The font family for each character that DejaVu Sans lacks. One that no font has is left out."""
    wanted, found = lacking(text), {}
    for family in _candidates(wanted) if wanted else ():
        font = face(family)
        found |= {c: family for c in wanted if c not in found and font.get_char_index(ord(c))}
        if len(found) == len(wanted):
            break
    return found


def face(family: str, bold: bool = False) -> FT2Font:
    """A face of a family that is installed."""
    return font_manager.get_font(_file(family, bold))


def outline(family: str, character: str, em: float, bold: bool = False) -> tuple[Path, float]:
    """A character's outline and advance, with an em of the given size."""
    font = face(family, bold)
    font.clear()
    font.set_size(em, 72)
    glyph = font.load_char(ord(character), flags=_NO_HINTING)
    return Path(*font.get_path()), glyph.linearHoriAdvance / 2**16


@cache
def glyph(family: str, character: str, bold: bool) -> tuple[Path, float]:
    """A character's outline and advance, in ems. A borrowed font has no bold."""
    path, advance = outline(family, character, _DRAWN_EM, bold and family == BASE_FAMILY)
    return Path(np.divide(path.vertices, _DRAWN_EM), path.codes), advance / _DRAWN_EM


@cache
def _file(family: str, bold: bool) -> str:
    weight = "bold" if bold else "normal"
    wanted = font_manager.FontProperties(family=[family], style="normal", weight=weight, stretch="normal")
    return font_manager.findfont(wanted, fallback_to_default=False, rebuild_if_missing=False)


def _candidates(characters: str) -> Iterator[str]:
    region = _region(characters)
    _add_noto()
    for family in (*_FAMILIES[region], *(name for names in _FAMILIES.values() for name in names)):
        if _is_installed(family):
            yield family


@cache
def _is_installed(family: str) -> bool:
    try:
        face(family)
    except (ValueError, OSError, RuntimeError):  # not there, removed since it was listed, or damaged
        return False
    return True


@cache
def _add_noto() -> None:
    font_manager.fontManager.addfont(str(resources.files("noto_cjk_sans_otc") / "NotoSansCJK-Regular.ttc"))


def _region(characters: str) -> str:
    if any("\uac00" <= c <= "\ud7a3" for c in characters):
        return "KR"
    if any("\u3040" <= c <= "\u30ff" for c in characters):
        return "JP"
    standards = {"SC": "gb2312", "JP": "shift_jis", "TC": "big5"}
    return max(standards, key=lambda region: len(characters.encode(standards[region], "ignore")))
