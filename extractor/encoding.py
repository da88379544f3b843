"""Which encoding a file was saved in.

Unicode shows itself. A legacy code page does not, so it is the one that the user states, or the one in which a name
of the file is also a name in another file of the job, or else a guess. It can change names, but never a number.
"""

import codecs
import io
import re
import zipfile
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, field
from functools import cached_property
from html import unescape
from os import PathLike
from pathlib import Path
from typing import Literal

from ..calc.messages import HoldcheckError, Notice
from .code_pages import CODE_PAGES, RARE_CODE_PAGES, foreign_words, likeliest

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
# Windows writes these supersets under the names of the older standards.
_SUPERSETS = {"gb2312": "gb18030", "gbk": "gb18030", "shift_jis": "cp932", "euc_kr": "cp949", "big5": "cp950"}
# So much of another file is searched for names. It bounds the cost of a guess beside a large model.
_EVIDENCE_BYTES = 64 * 2**20
_WORD = re.compile(r"[^\W\d_]+")


@dataclass(frozen=True)
class Choice:
    """The code page of a file that is not Unicode. `sample` is a word of the file as it then reads."""

    encoding: str
    basis: Literal["stated", "matched", "guessed"]
    sample: str = ""

    def notices(self, name: str) -> tuple[Notice, ...]:
        """What the user is told about the file called `name`."""
        if self.basis == "stated":
            return ()
        read = f"{name} is not UTF-8 and was read as {self.encoding}"
        if self.basis == "matched":
            text = f"{read}, because {self.sample!r} is then a name that another of the files has too."
            return (Notice("encoding-matched", text),)
        text = (
            f"{read}, which is a guess. It then has the word {self.sample!r}. If that is wrong, names will not "
            "match those in the other files: give the right encoding with --encoding, or save the file as UTF-8."
        )
        return (Notice("encoding-guessed", text),)


@dataclass
class _Job:
    stated: str | None = None
    files: tuple[Path, ...] = ()
    names: set[str] = field(default_factory=set)

    @cached_property
    def evidence(self) -> tuple[set[str], list[list[bytes]]]:
        """The words of the Unicode files, and those of each other file as bytes. Read only when a choice is due."""
        known, legacy = set(), []
        for words in (foreign_words(_content(path)) for path in self.files):
            try:
                known |= _words(b" ".join(words).decode())
            except UnicodeDecodeError:
                legacy.append(words)
        return known, legacy


_JOB: ContextVar[_Job | None] = ContextVar("encoding", default=None)


@contextmanager
def reading(encoding: str | None = None, files: Iterable[object] = ()) -> Iterator[None]:
    """Read a job's files inside this.

    `encoding` is that of the files that are not Unicode. Those of `files` that are paths serve as evidence for
    each other. What an enclosing block was given still holds.
    """
    outer = _JOB.get() or _Job()
    paths = [Path(file) for file in files if isinstance(file, str | PathLike)]
    stated = _checked(encoding) if encoding else outer.stated
    token = _JOB.set(_Job(stated, tuple(dict.fromkeys([*outer.files, *paths])), set(outer.names)))
    try:
        yield
    finally:
        _JOB.reset(token)


def remember(names: Iterable[str]) -> None:
    """Add names that are known for certain, such as those given in Python, to the evidence of this job."""
    if job := _JOB.get():
        job.names |= _words(" ".join(names))


def unicode_encoding(data: bytes) -> str:
    """The encoding that a byte-order mark or the zero bytes show; else "utf-8", which is only a first try."""
    encoding = next((encoding for mark, encoding in _MARKS if data.startswith(mark)), "utf-8")
    head = data[:4096]
    if encoding == "utf-8" and head.count(0) > len(head) // 4:
        return "utf-16-le" if head[1::2].count(0) > head[::2].count(0) else "utf-16-be"
    return encoding


def choose(data: bytes) -> Choice:
    """The code page of text that is not UTF-8. Give all of a file's text at once: one name is little to go by."""
    job = _JOB.get() or _Job()
    if job.stated:
        return Choice(job.stated, "stated")
    own = foreign_words(data)
    known, legacy = job.evidence
    # Files that spell a word with the same bytes are in one code page, and must come out alike.
    kin = [words for words in legacy if set(own) & set(words)]
    pooled = sorted({word for words in (own, *kin) for word in words})
    text = b" ".join(pooled)
    shared = {
        page: _words(text.decode(page, "replace")) & (known | job.names)
        for page in (*CODE_PAGES, *RARE_CODE_PAGES)
    }
    best = max(shared, key=lambda page: sum(map(len, shared[page])))
    if shared[best]:
        tied = [page for page in CODE_PAGES if shared[page] == shared[best]]
        return Choice(
            likeliest(pooled, tied) if tied else best, "matched", max(sorted(shared[best]), key=len)
        )
    page = likeliest(pooled, CODE_PAGES)
    return Choice(page, "guessed", max(own, key=len, default=b"").decode(page, "replace")[:30])


def code_page(data: bytes) -> str:
    """The encoding that `choose` finds."""
    return choose(data).encoding


def _checked(encoding: str) -> str:
    try:
        name = codecs.lookup(encoding.strip()).name
        # UTF-16 and UTF-32 are told from the file itself, so naming them only rules out the code pages.
        if name.startswith(("utf-8", "utf-16", "utf-32")):
            return "utf-8"
        if b"Hold 1\\x=+[~]\n".decode(name) == "Hold 1\\x=+[~]\n" and b"\xe0".decode(name, "replace"):
            return _SUPERSETS.get(name, name)
    except (LookupError, ValueError):
        pass
    raise HoldcheckError(
        f"--encoding: {encoding[:40]!r} is no encoding of text files. The usual ones are gbk and big5 (Chinese), "
        "shift-jis (Japanese), cp949 (Korean), cp1251 (Russian), cp1254 (Turkish) and cp1252 (Western)."
    )


def _words(text: str) -> set[str]:
    """A lone accented letter turns up by chance, so it is no evidence. A lone ideograph is a word."""
    found = _WORD.findall(text.casefold())
    return {word for word in found if not word.isascii() and (len(word) > 1 or word >= "\u3040")}


def _content(path: Path) -> bytes:
    """A file's text, with ASCII as single bytes. What cannot be read is no evidence, and its reader will say why."""
    with suppress(Exception):  # zipfile passes on whatever a damaged archive raises
        if not path.is_file():
            return b""
        with path.open("rb") as file:
            data = file.read(_EVIDENCE_BYTES)
        if data.startswith(b"PK\x03\x04"):
            return _workbook_text(data)
        if (encoding := unicode_encoding(data)) != "utf-8":
            return data.decode(encoding).encode()
        if b"\0" not in data[:4096]:
            return data
    return b""


def _workbook_text(data: bytes) -> bytes:
    with zipfile.ZipFile(io.BytesIO(data)) as book:
        parts = [name for name in book.namelist() if re.match(r"xl/(sharedStrings|worksheets/sheet)", name)]
        text = b"".join(book.open(name).read(_EVIDENCE_BYTES // len(parts)) for name in parts)
    return unescape(text.decode(errors="ignore")).encode()
