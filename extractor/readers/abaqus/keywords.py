"""An input file as keywords with their parameters and data lines, through its includes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ...model import Floats, Ints
from ..assembly import Report
from ..includes import Files, count_lines
from ..number_blocks import scan
from ..number_columns import number
from ..source import Source, label

_PARAMETER = re.compile(rb'(?:"[^"]*"|[^,])+')
_MORE_PARAMETERS = re.compile(rb"(?i)[ \t]*(?:[a-z][^\n=]{0,80}=|(?:generate|internal|composite|unsorted)\b)")
_LONGEST = 10_000  # letters of one keyword with its parameters
_DATA_IN_A_FILE = ("NODE", "ELEMENT", "NODALTHICKNESS", "NSET", "ELSET")


@dataclass
class Keyword:
    """Names and keys are in capitals, without spaces. `data` holds each block's text, start, stop, place."""

    name: str
    parameters: dict[str, bytes]
    place: int
    report: Report
    data: list[tuple[bytes, int, int, int]] = field(default_factory=list)

    def get(self, key: str) -> str:
        """A parameter as it is written, or blank."""
        return label(self.parameters.get(key, b""))

    def need(self, key: str) -> str:
        """A parameter that must be there."""
        if not self.get(key):
            raise self.error(f"has no {key}=. Add it.")
        return self.get(key)

    def error(self, text: str) -> Exception:
        """A refusal that names the keyword."""
        return self.report.error(self.place, f"*{self.name} {text}")

    def numbers(self) -> tuple[Floats, Ints, Ints]:
        """All numbers, and the count and the place of each line that has any."""
        parts: list[tuple[Floats, Ints, Ints]] = [(np.zeros(0), np.zeros(0, np.int64), np.zeros(0, np.int64))]
        for text, start, stop, place in self.data:
            values, counts = scan(text, start, stop, place, self.report, commas=True)
            parts.append((values, counts[counts > 0], place + np.flatnonzero(counts)))
        values, counts, places = (
            parts[1] if len(parts) == 2 else map(np.concatenate, zip(*parts, strict=True))
        )
        return values, counts, places

    def lines(self) -> Iterator[tuple[int, list[bytes]]]:
        """The place and the fields of each data line, for short blocks and those with names."""
        for text, start, stop, first in self.data:
            for place, line in enumerate(text[start:stop].split(b"\n"), first):
                if line.strip():
                    yield place, [word.strip().strip(b'"') for word in line.rstrip(b", \t\r").split(b",")]

    def real(self, place: int, words: list[bytes], index: int) -> float | None:
        """A field of a data line; None if it is blank."""
        word = b"".join(words[index : index + 1])
        value = number(word.upper())
        if word and value is None:
            cure = "Write the parameter's value in its place." if word.startswith(b"<") else "Correct it."
            raise self.report.error(place, f"{label(word, 30)!r} stands where a number belongs. {cure}")
        return value

    def reals(self, line: int, count: int) -> list[float]:
        """Up to `count` numbers of one data line, counted from 0. A blank is zero."""
        for at, (place, words) in enumerate(self.lines()):
            if at == line:
                return [self.real(place, words, index) or 0.0 for index in range(min(count, len(words)))]
        return []


def keywords(files: Files, report: Report) -> Iterator[Keyword]:
    """Each keyword, once all its data are known."""
    current = None
    for item in _walk(files.top, (), files, report):
        if isinstance(item, Keyword):
            if current:
                yield current
            current = item
        elif current:
            current.data.append(item)
    if current:
        yield current


def _walk(
    source: Source, chain: tuple[Path, ...], files: Files, report: Report
) -> Iterator[Keyword | tuple[bytes, int, int, int]]:
    text, place, start = source.text(), files.enter(source), 0
    chain = (*chain, source.path)
    while start < len(text):
        line, star = _next_star(text, start)
        if line > start:
            yield text, start, line, place
        place += count_lines(text, start, line)
        start = text.find(b"\n", star) + 1 or len(text)
        if star < len(text) and text[star + 1 : star + 2] != b"*":
            while (
                start - star < _LONGEST
                and text[star:start].rstrip().endswith(b",")
                and _MORE_PARAMETERS.match(text, start)
            ):
                start = text.find(b"\n", start) + 1 or len(text)
            keyword = _parse(text[star + 1 : min(start, star + _LONGEST)], place, report)
            if keyword.name != "INCLUDE":
                yield keyword
            if keyword.name == "INCLUDE" or (keyword.name in _DATA_IN_A_FILE and keyword.get("INPUT")):
                keyword.need("INPUT")
                yield from _walk(
                    files.include(keyword.parameters["INPUT"], place, chain), chain, files, report
                )
        place += count_lines(text, line, start)


def _next_star(text: bytes, start: int) -> tuple[int, int]:
    """The start of the next keyword or comment line, and its star."""
    while (star := text.find(b"*", start)) >= 0:
        line = max(text.rfind(b"\n", start, star) + 1, start)
        if not text[line:star].strip():
            return line, star
        start = text.find(b"\n", star) + 1 or len(text)
    return len(text), len(text)


def _parse(text: bytes, place: int, report: Report) -> Keyword:
    def key(word: bytes) -> str:
        return label(b"".join(word.split()), 40).upper()

    name, *others = _PARAMETER.findall(text) or [b""]
    pairs = (other.partition(b"=") for other in others)
    return Keyword(
        key(name), {key(word): value.strip().strip(b"\"'") for word, _, value in pairs}, place, report
    )
