"""Replacing single files whole or not at all, and never an input."""

import hashlib
import os
import secrets
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ...calc.messages import HoldcheckError
from ...extractor.model import InputFile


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


def write_together(folder: Path, files: Mapping[str, bytes], inputs: Sequence[Path] = ()) -> list[Path]:
    """Write every file under a scratch name before any is replaced. Returns their paths."""
    paths = [folder / name for name in files]
    refuse_overwriting(paths, inputs)
    with ExitStack() as stack:
        for path, data in zip(paths, files.values(), strict=True):
            stack.enter_context(replacing(path)).write_bytes(data)
    return paths
