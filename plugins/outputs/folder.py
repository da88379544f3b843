"""Replacing the files of one run by those of the next, so that a folder never mixes the two."""

import hashlib
import itertools
import json
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from pathlib import Path, PurePosixPath

from ...calc.messages import HoldcheckError
from .replacing import refuse_overwriting, replacing

RESULT = "result.json"
# What was written beside result.json, with checksums: no other file is ever removed.
LEDGER = ".holdcheck-files.json"


def publish(folder: Path, files: Mapping[str, bytes], inputs: Sequence[Path] = ()) -> None:
    """Write files, by their names under `folder`, and remove what an earlier run wrote and this one does not.

    All are written to scratch names before any is replaced. An earlier output that the user has changed
    since is kept, as NAME.earlier.SUFFIX.
    """
    written = {name: hashlib.sha256(data).hexdigest() for name, data in files.items() if name != RESULT}
    ledger = {LEDGER: json.dumps(written, indent=1).encode()} if written else {}
    refuse_overwriting([folder / name for name in (*files, LEDGER)], inputs)
    earlier = _earlier_files(folder, inputs)
    # The stack unwinds backwards, so result.json is replaced last.
    ordered = sorted({**files, **ledger}.items(), key=lambda item: item[0] != RESULT)
    for path in (*earlier, *(folder / name for name, _ in ordered)):
        _refuse_locked(path)
    with ExitStack() as stack:
        for name, data in ordered:
            stack.enter_context(replacing(folder / name)).write_bytes(data)
        for path, unchanged in earlier.items():
            _retire(path, unchanged, replaced=path.relative_to(folder).as_posix() in files)
        if not ledger:
            (folder / LEDGER).unlink(missing_ok=True)
    for emptied in {path.parent for path in earlier} - {folder}:
        with suppress(OSError):
            emptied.rmdir()


def _earlier_files(folder: Path, inputs: Sequence[Path]) -> dict[Path, bool]:
    """The files in the ledger that still exist, and whether each is as it was written."""
    try:
        listed = json.loads((folder / LEDGER).read_bytes())
    except (OSError, ValueError, RecursionError):
        return {}
    found, sources = {}, [source for source in inputs if source.exists()]
    for name, checksum in listed.items() if isinstance(listed, dict) else ():
        path = folder.joinpath(*PurePosixPath(name).parts)
        with suppress(OSError, ValueError):
            inside = ".." not in path.relative_to(folder).parts and path.resolve().is_relative_to(
                folder.resolve()
            )
            if inside and path.is_file() and not any(map(path.samefile, sources)):
                found[path] = hashlib.sha256(path.read_bytes()).hexdigest() == checksum
    return found


def _refuse_locked(path: Path) -> None:
    """Find a file that is open in Excel or a PDF reader while nothing has been replaced yet."""
    try:
        if path.is_file() or path.is_dir():
            path.open("r+b").close()
    except OSError as error:
        cure = "Close it, or choose another --out."
        raise HoldcheckError(f"{path}: cannot be replaced ({error.strerror}). {cure}") from error


def _retire(path: Path, unchanged: bool, replaced: bool) -> None:
    try:
        if not unchanged:
            names = (path.with_stem(f"{path.stem}.earlier{n if n > 1 else ''}") for n in itertools.count(1))
            path.rename(next(name for name in names if not name.exists()))
        elif not replaced:
            path.unlink()
    except OSError as error:
        cure = "Close it, or choose another --out."
        raise HoldcheckError(
            f"{path}: is of an earlier run, and cannot be removed ({error.strerror}). {cure}"
        ) from error
