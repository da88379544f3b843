"""What the text of a STEP or IGES file says of its faces and curves."""

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

_STIFFENER = re.compile(r"(?i)stiffener|(?<![a-z])(?:stiff|stf)(?![a-z])")
_NO_STIFFENER = re.compile(
    r"(?i)seam|weld|butt(?!ock)|edge|contour|boundar|grid|axis|construct|sketch|opening|hole"
)
_NO_NAME = re.compile(r"(?i)|none|unnamed|unknown|default|open cascade step translator.*")


@dataclass(frozen=True)
class Face:
    """A face of the file."""

    id: int  # STEP's instance number, or the line of IGES's directory
    names: tuple[str, ...]  # its own first, then those of what holds it
    layers: tuple[str, ...]
    colour: str
    loops: int  # the outer boundary and the openings; 0 if the file does not say
    hidden: bool


@dataclass(frozen=True)
class Labelled:
    """A file made ready for the kernel. In `marked`, faces[i] follows the marker that spells i + 1."""

    format: str
    suffix: str
    faces: list[Face]
    marked: bytes
    stiffeners: bytes | None  # the same file with nothing but the curves that may be stiffeners
    stiffeners_named: bool
    curves: int  # free curves of any kind
    unknown: tuple[str, ...] = ()  # the kind of each item that is not read, and could be plating


def real_names(names: Iterable[str]) -> tuple[str, ...]:
    """In order, without repeats and without exporters' words for "no name"."""
    return tuple(name for name in dict.fromkeys(names) if not _NO_NAME.fullmatch(name))


def stiffener_curves(names: Mapping[int, Iterable[str]]) -> tuple[set[int], bool]:
    """The free curves named as stiffeners, and True; if there are none, those not named as anything else."""
    texts = {curve: " ".join(each) for curve, each in names.items()}
    possible = {curve for curve, text in texts.items() if not _NO_STIFFENER.search(text)}
    named = {curve for curve in possible if _STIFFENER.search(texts[curve])}
    return named or possible, bool(named)


def hex_colour(shares: Iterable[float]) -> str:
    """ "#rrggbb" from red, green and blue between 0 and 1."""
    return "#" + "".join(f"{round(255 * min(1.0, max(0.0, share))):02x}" for share in shares)
