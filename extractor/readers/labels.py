"""Names out of a model's files, decoded in the code page of the file that they stand in."""

from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field

from ...calc.messages import Notice
from ..code_pages import foreign_words
from ..encoding import Choice, choose, unicode_encoding

_BINARY_SHOWS_WITHIN = 4096  # bytes; a file with a zero among them is no text


@dataclass
class _File:
    """A file that is not Unicode. Its code page is chosen when a name first needs it."""

    name: str
    words: list[bytes]
    choice: Choice | None = None

    def __post_init__(self) -> None:
        self.known = set(self.words)
        # A short word in a code page can be valid UTF-8 by chance; a deck may also be joined from both kinds.
        self.is_mostly_legacy = 2 * sum(map(_is_utf8, self.words)) <= len(self.words)

    def decode(self, raw: bytes) -> str:
        self.choice = self.choice or choose(b"\n".join(self.words))
        return raw.decode(self.choice.encoding, errors="replace")


@dataclass
class LegacyFiles:
    """Those of one model. `name` is the top file's."""

    name: str
    files: list[_File] = field(default_factory=list)

    def notices(self) -> tuple[Notice, ...]:
        """What the user is told about the files in which a name had to be decoded."""
        said = (notice for file in self.files if file.choice for notice in file.choice.notices(file.name))
        return tuple(dict.fromkeys(said))

    def decode(self, raw: bytes) -> str:
        """Text that is not ASCII."""
        words = foreign_words(raw)
        holder = next((file for file in self.files if file.known.intersection(words)), None)
        if _is_utf8(raw) and not (holder and holder.is_mostly_legacy):
            return raw.decode()
        if holder is None and not self.files:  # a name in a binary file
            self.files.append(_File(self.name, words or [raw]))
        return (holder or self.files[-1]).decode(raw)


_CURRENT: ContextVar[LegacyFiles | None] = ContextVar("legacy files", default=None)


@contextmanager
def one_model(name: str) -> Iterator[LegacyFiles]:
    """Read a model's files inside this."""
    files = LegacyFiles(name)
    token = _CURRENT.set(files)
    try:
        yield files
    finally:
        _CURRENT.reset(token)


def take_note(name: str, data: bytes) -> None:
    """Keep the foreign words of a text file that is not Unicode."""
    current = _CURRENT.get()
    if current is None or data.isascii() or b"\0" in data[:_BINARY_SHOWS_WITHIN]:
        return
    words = foreign_words(data)
    if unicode_encoding(data) == "utf-8" and not all(map(_is_utf8, words)):
        current.files.append(_File(name, words))


def decoded(raw: bytes) -> str:
    """Text from a file in UTF-8 or a legacy code page. Never fails."""
    return raw.decode() if raw.isascii() else (_CURRENT.get() or LegacyFiles("")).decode(raw)


def _is_utf8(raw: bytes) -> bool:
    try:
        raw.decode()
    except UnicodeDecodeError:
        return False
    return True
