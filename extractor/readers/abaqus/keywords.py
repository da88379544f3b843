"""An input file as keywords with their parameters and data lines, through its includes."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np

from ...model import Floats, Ints
from ..assembly import Report, note_unreadable
from ..includes import Files, count_lines
from ..number_blocks import scan
from ..number_columns import number
from ..source import Source, label
from .vocabulary import KEYWORDS, PARAMETERS, in_full

_PARAMETER = re.compile(rb'(?:"[^"]*"|[^,])+')
_NEXT_WORD = re.compile(rb"[ \t]*([A-Za-z][^,=\n]{0,80})(=?)")
_SHORTEST_FLAG = 3  # letters; on a data line a shorter word is more likely the name of a set
_LONGEST = 10_000  # letters of one keyword with its parameters
_NUMBERS_FIRST = re.compile(r"NODE|ELEMENT|ELASTIC|PLASTIC|.*SECTION")  # their data never start with a name


def name_key(name: bytes) -> str:
    """What a name is known by. Case does not count, nor do blanks outside quotes."""
    parts = label(name).upper().split('"')
    return "".join(part if at % 2 else "".join(part.split()) for at, part in enumerate(parts))


@dataclass
class Keyword:
    """Names and keys are in full, in capitals, without spaces.

    `data` holds each block's text, start, stop, place. `options` are the keywords that follow and add to it.
    """

    name: str
    parameters: dict[str, bytes]
    place: int
    report: Report
    data: list[tuple[bytes, int, int, int]] = field(default_factory=list)
    options: list["Keyword"] = field(default_factory=list)

    def get(self, key: str) -> str:
        """A parameter as it is written, or blank."""
        return label(self.parameters.get(key, b"").strip(b"\"'"))

    def key(self, parameter: str) -> str:
        """The `name_key` of a parameter that must be there."""
        self.need(parameter)
        return name_key(self.parameters[parameter])

    def factor(self, parameter: str, default: float) -> float:
        """A parameter's number."""
        value = self.real(self.place, [self.parameters.get(parameter, b"")], 0)
        return default if value is None else value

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
                    yield place, [word.strip() for word in line.rstrip(b", \t\r").split(b",")]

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
        elif lines := item[0][item[1] : item[2]].strip():
            note_unreadable(lines.count(b"\n") + 1, item[3], report)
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
            keyword = _parse(text[star + 1 : min(start, star + _LONGEST)], place, report)
            while start - star < _LONGEST and _goes_on(keyword.name, text, star, start):
                start = text.find(b"\n", start) + 1 or len(text)
                keyword = _parse(text[star + 1 : min(start, star + _LONGEST)], place, report)
            _note_unknown_parameters(keyword)
            if keyword.name != "INCLUDE":
                yield keyword
            if keyword.name == "INCLUDE" or (
                "INPUT" in PARAMETERS.get(keyword.name, ()) and keyword.get("INPUT")
            ):
                keyword.need("INPUT")
                included = files.include(keyword.parameters["INPUT"].strip(b"\"'"), place, chain)
                yield from _walk(included, chain, files, report)
        place += count_lines(text, line, start)


def _next_star(text: bytes, start: int) -> tuple[int, int]:
    """The start of the next keyword or comment line, and its star."""
    while (star := text.find(b"*", start)) >= 0:
        line = max(text.rfind(b"\n", start, star) + 1, start)
        if not text[line:star].strip():
            return line, star
        start = text.find(b"\n", star) + 1 or len(text)
    return len(text), len(text)


def _goes_on(name: str, text: bytes, star: int, start: int) -> bool:
    """Whether the line at `start` holds more parameters. Some writers put a comma before data lines too."""
    word = _NEXT_WORD.match(text, start)
    if word is None or not text[star:start].rstrip().endswith(b","):
        return False
    flag, known = _plain(word[1]), PARAMETERS.get(name, ())
    is_flag = len(flag) >= _SHORTEST_FLAG and in_full(flag, known) in known
    return bool(word[2] or _NUMBERS_FIRST.fullmatch(name) or is_flag)


def _plain(word: bytes) -> str:
    return label(b"".join(word.split()), 40).upper()


def _parse(text: bytes, place: int, report: Report) -> Keyword:
    first, *others = _PARAMETER.findall(text) or [b""]
    name = in_full(_plain(first), KEYWORDS)
    pairs = (other.partition(b"=") for other in others if other.strip())
    known = PARAMETERS.get(name, ())
    return Keyword(
        name, {in_full(_plain(word), known): value.strip() for word, _, value in pairs}, place, report
    )


def _note_unknown_parameters(keyword: Keyword) -> None:
    for parameter in keyword.parameters if keyword.name in PARAMETERS else ():
        if parameter not in PARAMETERS[keyword.name]:
            keyword.report.skip(f"*{keyword.name}, {parameter}", place=keyword.place)
