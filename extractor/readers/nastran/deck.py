"""The bulk data of a deck and of the files that it includes, as stretches of text."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from .. import limits
from ..assembly import Report, note_cut
from ..includes import Files, LostInclude, count_lines
from ..source import Source

_BLOCK = 2**20  # text is worked on in pieces that fit the processor's cache
_SHORTEST_CARD = 16  # letters: a name and one field
_STATEMENT = re.compile(rb"(?i)\n[ \t]{0,80}(INCLUDE(?=[\s'\",])|BEGIN[ \t]|ENDDATA)")
_QUOTED = re.compile(rb"[\s,]{0,200}(?:'([^']{1,4096})'|\"([^\"]{1,4096})\")")
_OTHER_PART = re.compile(rb"(?i)(?:SUPER|AUXMODEL|MODULE|AFPM|ARBMODEL|TRMC)\W*0*[1-9]")
_CARD_START = re.compile(rb"\n[A-Za-z][^=\n]{0,200}\n")
_ANY_CARD = re.compile(rb"(?im)^(?:GRID|GRDSET|CQUAD|CTRIA|CBAR|CBEAM|CROD|CORD|PSHELL|MAT1|INCLUDE)")


@dataclass(frozen=True)
class Stretch:
    """Whole lines of one file. `place` is the first line's."""

    text: bytes
    start: int
    stop: int
    place: int

    def pieces(self, report: Report) -> Iterator[tuple[bytes, int]]:
        """Text and place of pieces that each start with a card."""
        start, place = self.start, self.place
        while start < self.stop:
            stop = min(start + 8 * _BLOCK, self.stop)
            if card := _CARD_START.search(self.text, start + _BLOCK, stop):
                stop = card.start() + 1
            elif stop < self.stop:
                stop = self.text.rfind(b"\n", stop - limits.MAX_LINE_BYTES, stop) + 1
                if not stop:
                    raise report.error(
                        place, "a line from here on is over 1 MB long. This is no Nastran deck."
                    )
            yield self.text[start:stop], place
            start, place = stop, place + count_lines(self.text, start, stop)


@dataclass
class Deck:
    """`control` is what stands before BEGIN BULK."""

    files: Files
    report: Report
    bulk: list[Stretch] = field(default_factory=list)
    control: list[Stretch] = field(default_factory=list)
    begun: bool = False
    ended: bool = False
    lost_include: LostInclude | None = None

    @classmethod
    def open(cls, source: Source) -> "Deck":
        """Follow the includes and find the bulk data."""
        files = Files(source)
        deck = cls(files, Report(files.where, files.notices))
        deck._walk(source, ())
        if deck.lost_include:
            raise deck.lost_include
        if deck.begun and not deck.ended:
            deck._note_cut()
        return deck

    def _walk(self, source: Source, chain: tuple[Path, ...]) -> None:
        text, place, start = source.text(), self.files.enter(source), 0
        for word, line_start, after in _statements(text):
            if line_start < start:
                continue
            if self.ended:
                break
            self.bulk.append(Stretch(text, start, line_start, place))
            place += count_lines(text, start, line_start)
            quoted = _QUOTED.match(text, after) if word == b"INCLUDE" else None
            start = text.find(b"\n", quoted.end() if quoted else after) + 1 or len(text)
            rest = text[after : min(start, after + 4096)].partition(b"$")[0]
            if word == b"INCLUDE":
                lines = (quoted[1] or quoted[2]).splitlines() if quoted else [rest.strip(b" \t\r\n,'\"")]
                self._include(b"".join(line.strip() for line in lines), place, (*chain, source.path))
            elif word == b"ENDDATA":
                self.ended = True
            else:
                self._begin(rest, place)
            place += count_lines(text, line_start, start)
        if not self.ended:
            self.bulk.append(Stretch(text, start, len(text), place))
        elif _ANY_CARD.search(text, start) and not self.report.faults:
            words = "cards from here on stand after an ENDDATA. As in Nastran, they are not read."
            cure = "Remove that ENDDATA if they are wanted."
            self.report.notice("after-enddata", place, f"{words} {cure}", severity="low")

    def _include(self, name: bytes, place: int, chain: tuple[Path, ...]) -> None:
        try:
            source = self.files.include(name, place, chain)
        except LostInclude as error:
            if self.begun:
                raise
            self.lost_include = self.lost_include or error  # harmless if BEGIN BULK is still to come
        else:
            self._walk(source, chain)

    def _begin(self, rest: bytes, place: int) -> None:
        self.files.count_statement(place)
        if _OTHER_PART.search(rest):
            words = (
                "a superelement or module starts here. It has ids and a position of its own, and is not read."
            )
            self.report.fault("unread-part", place, f"{words} Export the model as one flat deck.")
            self.ended = True
        elif not self.begun and b"BULK" in rest.upper():
            self.begun = True
            # A mesh file with a BEGIN BULK of its own may be included among the cards of a deck without.
            own = self.files.start_of(place)
            earlier = [part for part in self.bulk if part.place < own]
            if any(_ANY_CARD.search(part.text, part.start, part.stop) for part in earlier):
                self.bulk = earlier
            else:
                self.control, self.bulk, self.lost_include = self.bulk, [], None

    def _note_cut(self) -> None:
        last = self.bulk[-1]
        start = max(last.text.rfind(b"\n", last.start, last.stop) + 1, last.start)
        torn, before = last.text[start : last.stop], last.text[max(start - 200, 0) : start].splitlines()
        if torn and (
            len(torn) < _SHORTEST_CARD
            or before
            and len(before[-1]) > len(torn)
            and before[-1][:4] == torn[:4]
        ):
            self.bulk[-1] = Stretch(last.text, last.start, start, last.place)
        place = last.place + count_lines(last.text, last.start, max(last.stop - 1, last.start))
        note_cut(self.report, place, "ENDDATA")


def _statements(text: bytes) -> Iterator[tuple[bytes, int, int]]:
    """Each INCLUDE, BEGIN and ENDDATA: the word, the start of its line, and the word's end."""
    if first := _STATEMENT.match(b"\n" + text[:100]):
        yield first[1].upper(), 0, first.end() - 1
    for start in range(0, len(text), _BLOCK):
        stop = start + _BLOCK
        # All three words have an N, which grids and common elements lack; one letter is found very fast.
        if text.find(b"N", start, stop + 100) >= 0 or text.find(b"n", start, stop + 100) >= 0:
            for found in _STATEMENT.finditer(text, start, stop + 100):
                if found.start() < stop:
                    yield found[1].upper(), found.start() + 1, found.end()
