"""Replacing single files whole or not at all, and never an input."""

import glob
import os
import secrets
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path

from ...calc.messages import HoldcheckError
from ...extractor.model import InputFile
from .ledger import EXTRAS, is_result, json_table, ledger_file, listed, making_way, report_kept
from .swap import checksum, claimed, swap, writing


def refuse_overwriting(outputs: Iterable[Path], inputs: Iterable[Path]) -> None:
    """Inputs are never changed, whatever the output is called."""
    sources = [path for path in inputs if path.exists()]
    for output in outputs:
        if output.exists() and any(output.samefile(source) for source in sources):
            raise _overwrites(output)


def refuse_overwriting_included(output: Path, read: Iterable[InputFile]) -> None:
    """The files that a model includes are known only once it is read, and then by name and checksum."""
    checksums = {file.sha256 for file in read if file.name.casefold() == output.name.casefold()}
    if checksums and output.is_file() and checksum(output.read_bytes()) in checksums:
        raise _overwrites(output)


def _overwrites(output: Path) -> HoldcheckError:
    return HoldcheckError(f"{output}: this is an input and would be overwritten. Choose another --out.")


@contextmanager
def replacing(path: Path) -> Iterator[Path]:
    """A scratch path with the same suffix, moved over `path` once the block has succeeded."""
    scratch = path.with_name(f".{secrets.token_hex(4)}.{path.name}")
    with writing(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        for left_by_a_kill in path.parent.glob(f".{'[0-9a-f]' * 8}.{glob.escape(path.name)}"):
            left_by_a_kill.unlink(missing_ok=True)
        try:
            yield scratch
            os.replace(scratch, path)
        finally:
            scratch.unlink(missing_ok=True)


def write_text(path: Path, text: str) -> None:
    """Replace a file with UTF-8 text. What has no encoding, as a file name's stray bytes, becomes "?"."""
    with replacing(path) as scratch:
        scratch.write_text(text, encoding="utf-8", errors="replace", newline="\n")


def write_bytes(path: Path, data: bytes) -> None:
    """Replace a file."""
    with replacing(path) as scratch:
        scratch.write_bytes(data)


def write_together(folder: Path, files: Mapping[str, bytes], inputs: Sequence[Path] = ()) -> list[Path]:
    """Add files to a folder, all of them or none, and return their paths. A user's file in the way is kept."""
    paths, new = [folder / name for name in files], dict(files)
    with claimed(folder):
        refuse_overwriting(paths, inputs)
        if not all(is_result(json_table(data)) for data in files.values()) or (folder / EXTRAS).exists():
            written = {name: checksum(data) for name, data in files.items()}
            new[EXTRAS] = ledger_file(listed(folder, EXTRAS) | written)
        leaving = making_way(folder, new)
        swap(folder, leaving, new)
    report_kept(folder, leaving)
    return paths
