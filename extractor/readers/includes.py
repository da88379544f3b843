"""The files of one model: finding an included file, within the limits, and naming a place in one."""

import filecmp
import os
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ...calc.messages import HoldcheckError, Notice
from ..model import InputFile
from . import limits
from .source import Source, label

_LINE_BITS = 32
_BLOCK = 2**20  # bytes that fit the processor's cache
_LONG_STRETCH = 4096  # bytes from which numpy counts lines faster


class LostInclude(HoldcheckError):
    """An included file is not there."""


@dataclass
class Files:
    """The files read so far. A place is one integer that holds a file's number and a line's.

    `top_first`: an included file is looked for beside the top file before beside the one that names it.
    """

    top: Source
    top_first: bool = False
    notices: list[Notice] = field(default_factory=list)
    paths: list[Path] = field(default_factory=list)
    inputs: list[InputFile] = field(default_factory=list)
    size: int = 0
    statements: int = 0

    def enter(self, source: Source) -> int:
        """Count a file in, and give the place of its first line."""
        self.paths.append(source.path)
        self.inputs.append(source.input)
        self.size += len(source.data)
        return ((len(self.paths) - 1) << _LINE_BITS) + 1

    def start_of(self, place: int) -> int:
        """The place of the first line of the same file."""
        return place - place % 2**_LINE_BITS + 1

    def where(self, place: int) -> str:
        """File and line, for a message. Line 0 stands for the whole file."""
        number, line = divmod(int(place), 2**_LINE_BITS)
        return f"{self.paths[number]}, line {line}" if line else str(self.paths[number])

    def error(self, place: int, text: str) -> HoldcheckError:
        """A refusal that starts with the place."""
        return HoldcheckError(f"{self.where(place)}: {text}")

    def count_statement(self, place: int) -> None:
        """Count a statement that breaks the text off, as an include does."""
        self.statements += 1
        if self.statements > limits.MAX_INCLUDE_FILES:
            raise self.error(place, f"over {limits.MAX_INCLUDE_FILES} files or sections. Flatten the deck.")

    def include(self, name: bytes, place: int, chain: tuple[Path, ...]) -> Source:
        """Open the file that a statement names. `chain` holds the files that lead to the statement."""
        if len(chain) > limits.MAX_INCLUDE_DEPTH:
            raise self.error(place, f"includes nest over {limits.MAX_INCLUDE_DEPTH} deep. Flatten the deck.")
        self.count_statement(place)
        folders = [chain[-1].parent, self.top.path.parent]
        if self.top_first:
            folders.reverse()
        tried = _candidates(name, folders)
        path = next(filter(None, map(_existing, tried)), None)
        if path is None:
            raise LostInclude(
                f"{self.where(place)}: the included file '{label(name)}' was not found. Tried "
                f"{', '.join(map(str, tried))}. Put it in one of these places, or correct its name."
            )
        if any(path.samefile(other) for other in chain):
            cycle = " -> ".join(other.name for other in (*chain, path))
            raise self.error(place, f"the includes form a cycle ({cycle}). Remove this one.")
        source = Source.open(path, self.size)
        for other in filter(None, map(_existing, tried[: len(set(folders))])):
            if not filecmp.cmp(path, other, shallow=False):
                text = (
                    f"the included file is read from {path}, although {other} has the same name and differs."
                )
                cure = "Remove or rename the one that is not meant."
                message = f"{self.where(place)}: {text} {cure}"
                self.notices.append(Notice("two-includes", message, severity="high"))
        return source


def count_lines(text: bytes, start: int, stop: int) -> int:
    """How many lines end in a stretch."""
    if stop - start < _LONG_STRETCH:
        return text.count(b"\n", start, stop)
    whole = np.frombuffer(text, np.uint8)[start:stop]
    return sum(np.count_nonzero(whole[at : at + _BLOCK] == 10) for at in range(0, len(whole), _BLOCK))


def _candidates(name: bytes, folders: list[Path]) -> list[Path]:
    """As written, then under its last folder, and then by the bare name, since decks move between machines."""
    name = name[:4096].replace(b"\0", b"")
    spellings = [text.replace("\\", "/") for text in (label(name, 4096), name.decode(errors="replace"))]
    parts = [text.rpartition(":")[2].split("/") for text in spellings]
    spellings += ["/".join(names[-count:]).lstrip("/") for count in (2, 1) for names in parts]
    # A name that starts with two slashes would make Windows sign in to another machine.
    local = [text for text in spellings if not text.startswith("//")]
    return list(dict.fromkeys(folder / text for text in local for folder in folders))


def _existing(path: Path) -> Path | None:
    """The file, also if it was packed since, or named in another case on Windows."""
    for wanted in (path, Path(f"{path}.gz")):
        found = _in_any_case(wanted)
        if found and os.path.isfile(found):
            return found
    return None


def _in_any_case(path: Path) -> Path | None:
    if os.path.exists(path):
        return path
    found = Path(path.anchor)
    for part in path.parts[bool(path.anchor) :]:
        try:
            names = [part] if os.path.exists(found / part) else os.listdir(found)
        except (OSError, ValueError):
            return None
        alike = [name for name in names if name.casefold() == part.casefold()]
        if len(alike) != 1:
            return None
        found /= alike[0]
    return found
