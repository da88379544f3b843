"""What every reader is given: a file's unpacked bytes, its checksum, and a real file on request."""

import gzip
import hashlib
import io
import stat
import tempfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from ...calc.messages import HoldcheckError
from ..encoding import unicode_encoding
from ..model import InputFile
from . import labels, limits

HEAD_BYTES = 2**18  # how much of a file is searched for a signature
_GZIP_MARK = b"\x1f\x8b"
_CHUNK = 2**20
_FREELY_UNPACKED = 64 * 2**20  # up to this size the packing ratio is not looked at


@dataclass(frozen=True)
class Source:
    """A model file. `data` is unpacked; `input` holds the checksum of the bytes as stored."""

    path: Path
    data: bytes
    input: InputFile
    packed: bool = False

    @classmethod
    def open(cls, path: Path, already_read: int = 0) -> "Source":
        """Read a file, or refuse it. `already_read` counts the bytes of the same model's other files."""
        room = limits.MAX_MODEL_BYTES - already_read
        try:
            status = path.stat()
            if not stat.S_ISREG(status.st_mode):
                raise HoldcheckError(f"{path}: a folder or a device, not a file. Name the model file itself.")
            if status.st_size > room:
                raise _too_large(path)
            stored = path.read_bytes()
        except (OSError, UnicodeError) as error:
            cause = getattr(error, "strerror", None) or error
            raise HoldcheckError(f"{path}: cannot be read ({cause}). Check the name.") from error
        packed = stored.startswith(_GZIP_MARK)
        checksum = InputFile(path.name, hashlib.sha256(stored).hexdigest())
        data = _unpack(path, stored, room) if packed else stored
        labels.take_note(path.name, data)
        return cls(path, data, checksum, packed)

    @property
    def name(self) -> str:
        """The file's name, for messages and Model.name."""
        return self.path.name

    @property
    def suffix(self) -> str:
        """In lower case, with its dot, and without ".gz"."""
        return Path(self.name.lower().removesuffix(".gz")).suffix

    def text(self, limit: int | None = None) -> bytes:
        """The content with ASCII as single bytes: UTF-16 and UTF-32 become UTF-8, and the mark goes.

        Lines end in LF or CRLF. Legacy code pages stay as they are; `label` decodes a name in them.
        """
        data = self.data[:limit]
        encoding = unicode_encoding(data)
        if encoding == "utf-8-sig":
            data = data[3:]
        elif encoding != "utf-8":
            data = data.decode(encoding, errors="replace").encode()
        if b"\n" not in data[:_CHUNK].rstrip():
            data = data.replace(b"\r", b"\n")
        return data.rstrip(b"\x1a\x00")

    def head(self) -> bytes:
        """The start of the file, for telling its format: as `text`, unless its zero bytes are binary data."""
        data, text = self.data[:HEAD_BYTES], self.text(HEAD_BYTES)
        if unicode_encoding(data) in ("utf-16-le", "utf-16-be") and (b"\0" in text or not text[:8].isascii()):
            return data
        return text

    @contextmanager
    def real_file(self, suffix: str | None = None) -> Iterator[Path]:
        """The unpacked bytes in a scratch folder of their own, for a library that wants a path.

        Always a copy: libraries choose a format by suffix, and some read or write files beside the model.
        """
        with tempfile.TemporaryDirectory(prefix="holdcheck-") as folder:
            copy = Path(folder, f"model{suffix or self.suffix}")
            copy.write_bytes(self.data)
            yield copy


def label(raw: bytes, longest: int = 200) -> str:
    """A name from a file in UTF-8 or a legacy code page, without control characters. Never fails."""
    text = labels.decoded(raw)[:longest]
    return "".join(letter if letter.isprintable() else " " for letter in text).strip()


def _unpack(path: Path, stored: bytes, room: int) -> bytes:
    plausible = max(_FREELY_UNPACKED, limits.MAX_PACKING_RATIO * len(stored))
    unpacked = io.BytesIO()
    try:
        with gzip.GzipFile(fileobj=io.BytesIO(stored)) as file:
            while chunk := file.read(_CHUNK):
                unpacked.write(chunk)
                if unpacked.tell() > room:
                    raise _too_large(path)
                if unpacked.tell() > plausible:
                    raise HoldcheckError(
                        f"{path}: unpacks to over {limits.MAX_PACKING_RATIO} times its size, which no model "
                        "does. If it is the right file, unpack it first."
                    )
    except (OSError, EOFError, zlib.error) as error:
        raise HoldcheckError(f"{path}: damaged gzip file ({error}). Copy or pack it again.") from error
    return unpacked.getvalue()


def _too_large(path: Path) -> HoldcheckError:
    return HoldcheckError(
        f"{path}: the model, unpacked and with its include files, is over the limit of "
        f"{limits.MAX_MODEL_BYTES >> 20} MB. Export the cargo holds alone, without loads."
    )
