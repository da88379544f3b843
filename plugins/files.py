"""Reading the small files that users type, and replacing outputs whole or not at all."""

import hashlib
import os
import secrets
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path

from ..calc.messages import HoldcheckError, Notice
from ..extractor.encoding import code_page, unicode_encoding
from ..extractor.model import InputFile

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
        encoding = code_page(data)
        text = data.decode(encoding, errors="replace")
        message = f"{name} is not UTF-8 and was read as {encoding}. If names look wrong, save it as UTF-8."
        notices = (Notice("encoding-guessed", message),)
    # No-break spaces come with text that was pasted from a document, and look like any other.
    text = text.replace("\u00a0", " ").replace("\u202f", " ")
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a\x00"), notices


def refuse_overwriting(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Inputs are never changed, whatever the output is called."""
    sources = [path for path in inputs if path.exists()]
    for output in outputs:
        if output.exists() and any(output.samefile(source) for source in sources):
            raise _overwrites(output)


def refuse_overwriting_included(output: Path, read: Iterable[InputFile]) -> None:
    """The files that a model includes are known only once it is read, and then by name and checksum."""
    checksums = {file.sha256 for file in read if file.name.casefold() == output.name.casefold()}
    if checksums and output.is_file() and hashlib.sha256(output.read_bytes()).hexdigest() in checksums:
        raise _overwrites(output)


def _overwrites(output: Path) -> HoldcheckError:
    return HoldcheckError(f"{output}: this is an input and would be overwritten. Choose another --out.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path with the same suffix, moved over `path` once the block has succeeded."""
    scratch = path.with_name(f".{secrets.token_hex(4)}.{path.name}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            os.replace(scratch, path)
        finally:
            scratch.unlink(missing_ok=True)
    except (FileExistsError, NotADirectoryError) as error:
        raise HoldcheckError(f"{path.parent}: is a file, or lies under one. Give --out a folder.") from error
    except OSError as error:
        raise HoldcheckError(
            f"{path}: cannot be written ({error.strerror or error}). Close it, or choose another --out."
        ) from error


def write_text(path: Path, text: str) -> None:
    """Replace a file with UTF-8 text. What has no encoding, as a file name's stray bytes, becomes "?"."""
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def write_bytes(path: Path, data: bytes) -> None:
    """Replace a file."""
    with replacing(path) as scratch:
        scratch.write_bytes(data)
