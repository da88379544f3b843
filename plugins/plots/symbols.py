"""Which parts of a plot's text are subscripts: those of symbols such as A_f,h, and never a user's."""

import re

# One letter and its subscript. x_m, y_m and z_m are keys of the ship file.
_SUBSCRIPT = re.compile(r"(?<=\b[^\W\d_])(?!(?<=[xyz])_m\b)_([^\W_]+(?:,[a-z]\b)?)\b")
_GUARD = "\u2060"  # a word joiner, which has no width


def guarded(text: str) -> str:
    """A user's text, in which nothing will be taken for a symbol."""
    return _SUBSCRIPT.sub(lambda found: _GUARD + found[0], text)


def unguarded(text: str) -> str:
    """The text as it was typed."""
    return text.replace(_GUARD, "")


def pieces(line: str) -> list[str]:
    """A line in pieces, of which every second is a subscript."""
    return list(map(unguarded, _SUBSCRIPT.split(line)))
