"""A finished picture."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class Picture:
    """`stem` is a file name without suffix, in ASCII. Title and caption are plain text, to be escaped.

    `kind` is "plan", "floor", "girder", "section", "cutaway" or "loading".
    `hold` is the hold's name, or None for the whole model; `members` names the webs that an elevation stands for.
    """

    stem: str
    title: str
    caption: str
    kind: str
    hold: str | None
    png: bytes = field(repr=False)
    svg: bytes = field(repr=False)
    members: tuple[str, ...] = ()
