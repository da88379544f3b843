"""A picture, before and after it is rendered."""

from collections.abc import Iterable
from dataclasses import dataclass, field

from matplotlib.figure import Figure

from .style import render
from .symbols import unguarded


@dataclass(frozen=True)
class Picture:
    """`stem` is a file name without suffix, in ASCII. Title and caption are plain text, to be escaped.

    `kind` is "ship", "loading", "plan", "section", "cutaway", "floor", "girder", or "webs" for those not counted.
    `hold` is the hold's name, or None for the whole model. `members` names the webs in an elevation.
    """

    stem: str
    title: str
    caption: str
    kind: str
    hold: str | None
    png: bytes = field(repr=False)
    svg: bytes = field(repr=False)
    members: tuple[str, ...] = ()


def picture_files(pictures: Iterable[Picture], folder: str) -> dict[str, bytes]:
    """Each picture as PNG and SVG, by file name under a folder."""
    return {
        f"{folder}/{picture.stem}.{suffix}": data
        for picture in pictures
        for suffix, data in (("png", picture.png), ("svg", picture.svg))
    }


@dataclass(frozen=True)
class Draft:
    """A Picture that is still a figure."""

    stem: str
    title: str
    caption: str
    kind: str
    hold: str | None
    figure: Figure
    members: tuple[str, ...] = ()

    def rendered(self) -> Picture:
        """As PNG and SVG."""
        title, caption = unguarded(self.title), unguarded(self.caption)
        return Picture(self.stem, title, caption, self.kind, self.hold, *render(self.figure), self.members)
