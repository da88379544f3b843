"""Cards one at a time, for the few that are not read in bulk and for odd lines. Comments are gone."""

import re
from collections import deque
from collections.abc import Collection, Iterable, Iterator
from dataclasses import dataclass

from ....aliases import released_names
from .. import limits
from ..assembly import Report, note_unreadable
from ..number_columns import number
from ..source import label
from .lines import NAME

__getattr__ = released_names(__name__)

_DATA_WORDS = (b"THRU", b"ENDT", b"YES", b"YESA", b"NO")  # any other word in field 10 is a marker
_RUNS_ON = re.compile(rb"-?[\d.][^ ,]{0,30} *(?:,|$)")
_REPEAT = re.compile(rb"=\(?(\d{1,18})\)?")
_FIRST_WORD = re.compile(rb"\s*([A-Z][A-Z0-9_]{0,7})")


@dataclass
class Card:
    """A card's data fields, stripped and in capitals; field 0 follows the name."""

    name: str
    fields: list[bytes]
    place: int
    report: Report

    def word(self, index: int) -> str:
        """A field as text; blank past the end."""
        return self.fields[index].decode("ascii", "replace") if index < len(self.fields) else ""

    def real(self, index: int) -> float | None:
        """A field's number, or None if it is blank."""
        if index >= len(self.fields) or not self.fields[index]:
            return None
        value = number(self.fields[index])
        if value is None:
            raise self.bad_field(index, "a number")
        return value

    def integer(self, index: int, default: int | None = None) -> int:
        """A field's whole number. Without a default it must be there."""
        text = self.fields[index] if index < len(self.fields) else b""
        if text.isdigit() and len(text) <= limits.MAX_ID_DIGITS:
            return int(text)
        value = self.real(index)
        if value is None and default is not None:
            return default
        if value is None or value % 1 or abs(value) >= limits.MAX_ID:
            raise self.bad_field(index, "a whole number")
        return int(value)

    def error(self, text: str) -> Exception:
        """A refusal that names the card."""
        return self.report.error(
            self.place, f"{self.name} {label(self.word(0).encode(), 20)}".strip() + f" {text}"
        )

    def repeats(self, other: "Card") -> bool:
        """Whether two cards say the same, however their numbers are written."""
        one, two = (
            [(number(text) is None and text, number(text)) for text in card.fields] for card in (self, other)
        )
        return self.name == other.name and one == two

    def conflict(self, other: "Card") -> Exception:
        """The refusal of a second card with the same id."""
        where = self.report.where(other.place)
        return self.error(f"is defined twice, differently; the other is in {where}. Remove or renumber one.")

    def bad_field(self, index: int, wanted: str) -> Exception:
        """A refusal that names a field as the manuals do."""
        found = label(self.fields[index], 30) if index < len(self.fields) else ""
        row = f" of continuation {index // 8}" if index >= 8 else ""
        return self.error(
            f"has {repr(found) if found else 'a blank'} in field {index % 8 + 2}{row}, where {wanted} "
            "belongs. Correct it, and check that the fields keep to their columns."
        )


@dataclass
class _Line:
    place: int
    head: bytes
    fields: list[bytes]
    marker: bytes

    @property
    def continues(self) -> bool:
        return self.head[:1] in (b"", b"+", b"*")


def assemble(texts: Iterable[tuple[int, bytes]], wanted: Collection[str], report: Report) -> Iterator[Card]:
    """Join lines into cards. Those that are not wanted are counted."""
    junk = []
    for lines in _chains(list(_replicated((_split(*text) for text in _run_on(texts)), wanted, report))):
        name = lines[0].head.rstrip(b"* ")
        if not NAME.fullmatch(name):
            word = _FIRST_WORD.match(name)
            if word and word[1].decode() in wanted:
                raise report.error(
                    lines[0].place,
                    f"this {word[1].decode()} is in neither fixed nor free format. Keep its fields to "
                    "their columns or part them all by commas, and use a point, not a decimal comma.",
                )
            if word and name[len(word[0]) : 8].isspace():  # an equation, say
                report.skip(word[1].decode(), place=lines[0].place)
            else:
                junk.append(lines[0].place)
        elif name.decode() in wanted:
            yield Card(name.decode(), _fields(lines), lines[0].place, report)
        else:
            report.skip(name.decode(), place=lines[0].place)
    if junk:
        note_unreadable(len(junk), junk[0], report)


def _run_on(texts: Iterable[tuple[int, bytes]]) -> Iterator[tuple[int, bytes]]:
    """Join a free-field line that ends in a comma with a next one that starts with a number."""
    first, parts = 0, []
    for place, text in texts:
        if not (parts and _RUNS_ON.match(text) and parts[-1].rstrip().endswith(b",")):
            if parts:
                yield first, b"".join(parts)
            first, parts = place, []
        parts.append(text)
    if parts:
        yield first, b"".join(parts)


def _split(place: int, text: bytes) -> _Line:
    text = text.upper()
    if b"," not in text[:72]:
        head = text[:8].strip()
        width = 16 if b"*" in head else 8
        return _Line(
            place, head, [text[at : at + width].strip() for at in range(8, 72, width)], text[72:80].strip()
        )
    head, *fields = (field.strip() for field in text.split(b","))
    if text[:8].isspace() and head and not NAME.fullmatch(head.rstrip(b"*")) and head[:1] not in b"+*=":
        head, fields = b"", [head, *fields]
    count = 4 if b"*" in head else 8
    data, marker = fields[:count], b""
    rest = deque(fields[count:])
    while rest and not rest[-1]:
        rest.pop()
    while rest:
        # A long line runs on, with or without markers where a line would have ended.
        if _is_marker(rest[0]) or (len(rest) == 1 and number(rest[0]) is None and rest[0] not in _DATA_WORDS):
            marker = rest.popleft()
            if rest and _is_marker(rest[0]):
                rest.popleft()
        if rest:
            data += [rest.popleft() for _ in range(min(count, len(rest)))]
            marker = b""
    return _Line(place, head, data + [b""] * (-len(data) % count), marker)


def _is_marker(field: bytes) -> bool:
    return field[:1] in (b"+", b"*") and (field[1:].isdigit() or number(field) is None)


def _chains(lines: list[_Line]) -> list[list[_Line]]:
    """The lines of each card. A continuation goes after the line that has its marker, wherever that is."""
    runs: list[list[_Line]] = []
    for line in lines:
        key = line.head[1:].strip()
        if runs and line.continues and key in (b"", runs[-1][-1].marker[1:].strip()):
            runs[-1].append(line)
        else:
            runs.append([line])
    waiting = {run[-1].marker[1:].strip() for run in runs}
    detached: dict[bytes, list[list[_Line]]] = {}
    chains: list[list[_Line]] = []
    for run in runs:
        key = run[0].head[1:].strip()
        if run[0].continues and key and key in waiting:
            detached.setdefault(key, []).append(run)
        elif run[0].continues and chains:
            chains[-1] += run
        else:
            chains.append(run)
    for queue in detached.values():
        queue.reverse()
    for chain in chains:
        while queue := detached.get(chain[-1].marker[1:].strip()):
            chain += queue.pop()
    return chains + [run for queue in detached.values() for run in queue]


def _fields(lines: list[_Line]) -> list[bytes]:
    fields: list[bytes] = []
    for line in lines:
        if b"*" not in line.head:
            fields += [b""] * (-len(fields) % 8)
        fields += line.fields
    while fields and not fields[-1]:
        fields.pop()
    return fields


def _replicated(lines: Iterable[_Line], wanted: Collection[str], report: Report) -> Iterator[_Line]:
    """Expand `=`, `==`, `*x` and `=(n)`, each of which works on the line before."""
    last = pattern = None
    made, is_wanted = 0, False
    for line in lines:
        if not (line.continues or line.head.startswith(b"=")):
            is_wanted = line.head.rstrip(b"* ").decode("latin-1") in wanted
        repeat = _REPEAT.fullmatch(line.head)
        if not is_wanted:
            if not line.head.startswith(b"="):
                yield line
        elif last and (
            repeat or any(field[:1] in (b"=", b"*") for field in (line.head[:1].strip(b"*"), *line.fields))
        ):
            pattern = line if any(line.fields) or not repeat else pattern
            count = int(repeat[1]) if repeat else 1
            made += count
            if made > limits.MAX_REPLICATED_CARDS or pattern is None:
                cause = (
                    f"makes over {limits.MAX_REPLICATED_CARDS} cards"
                    if pattern
                    else "has no pattern to repeat"
                )
                raise report.error(line.place, f"replication {cause}. Write the cards out.")
            for _ in range(count):
                last = _copy(last, pattern, line.place, report)
                yield last
        else:
            last, pattern = line, None
            yield line


def _copy(last: _Line, pattern: _Line, place: int, report: Report) -> _Line:
    fields = []
    for index, field in enumerate(pattern.fields):
        before = last.fields[index] if index < len(last.fields) else b""
        if field == b"==":
            fields += last.fields[index:]
            break
        if field.startswith(b"*"):
            start, step = number(before or b"0"), number(field[1:].strip(b"()"))
            if start is None or step is None:
                raise report.error(
                    place, f"cannot add {label(field)!r} to {label(before)!r}. Write the card out."
                )
            is_whole = b"." not in before + field and (start + step) % 1 == 0
            field = (b"%d" if is_whole else b"%.14E") % (start + step)
        fields.append(before if field == b"=" else field)
    head = last.head if pattern.head.startswith(b"=") else pattern.head
    return _Line(place, head, fields, b"")
