"""Reading the small files that users type, in whatever encoding they were saved."""

import hashlib
from pathlib import Path

from ...calc.messages import HoldcheckError, Notice
from ...extractor.encoding import choose, unicode_encoding
from ...extractor.model import InputFile

MAX_TYPED_BYTES = 64 * 2**20


def read_small(path: Path) -> tuple[bytes, InputFile]:
    """The bytes of a ship, cover, table or result file, and their checksum."""
    try:
        with path.open("rb") as file:
            data = file.read(MAX_TYPED_BYTES + 1)
    except OSError as error:
        raise HoldcheckError(f"{path}: cannot be read ({error.strerror}). Check the name.") from error
    if len(data) > MAX_TYPED_BYTES:
        raise HoldcheckError(f"{path}: larger than {MAX_TYPED_BYTES >> 20} MB. Is it the right file?")
    return data, InputFile(path.name, hashlib.sha256(data).hexdigest())


def decode(data: bytes, name: str) -> tuple[str, tuple[Notice, ...]]:
    """Text with Unix line ends, from whatever a Windows editor saved. A guessed code page is reported."""
    encoding = unicode_encoding(data)
    notices: tuple[Notice, ...] = ()
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        if encoding != "utf-8":
            raise HoldcheckError(f"{name}: damaged {encoding} text. Save it again as UTF-8.") from error
        text, notices = _legacy(data, name)
    # No-break spaces come with text that was pasted from a document, and look like any other.
    text = text.replace("\u00a0", " ").replace("\u202f", " ")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a\x00"), notices


def _legacy(data: bytes, name: str) -> tuple[str, tuple[Notice, ...]]:
    choice = choose(data)
    try:
        return data.decode(choice.encoding), choice.notices(name)
    except UnicodeDecodeError as error:
        line = data.count(b"\n", 0, error.start) + 1
        if choice.basis == "stated":
            cause = f"is not {choice.encoding} text. Give another --encoding"
        else:
            cause = "is in no encoding that can be told. Name it with --encoding"
        raise HoldcheckError(f"{name}, line {line}: {cause}, or save the file as UTF-8.") from error
