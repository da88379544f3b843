"""Changing several files of a folder as one step, whatever interrupts it.

The new files are written to a hidden folder, with a plan of the renames that put them in place. While that plan
exists the change is unfinished, and is undone: at once after an error or Ctrl-C, and by the next run after a kill.
"""

import hashlib
import itertools
import json
import logging
import os
import shutil
import sys
import time
from collections.abc import Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path

from ...calc.messages import HoldcheckError

STAGING = ".holdcheck-swap"
# What happens to files that were in a folder before. The command line prints it.
LOG = logging.getLogger("holdcheck.files")
_PLAN = f"{STAGING}/plan.json"
_LOCK = ".holdcheck-lock"
# Another run holds a folder only while it writes its finished files, which takes well under this.
_LOCK_WAIT_S, _LOCK_POLL_S = 30, 0.1

# From, to, and the checksum if the file is a new one.
_Move = tuple[str, str, str]


@contextmanager
def claimed(folder: Path) -> Iterator[None]:
    """Make the folder, keep other runs out of it, and mend what an interrupted run left."""
    with writing(folder):
        folder.mkdir(parents=True, exist_ok=True)
    with _locked(folder):
        with writing(folder):
            if _mend(folder):
                LOG.info(f"An earlier run was stopped while it wrote to {folder}. Its changes were undone.")
        yield


def swap(folder: Path, leaving: Mapping[str, str | None], new: Mapping[str, bytes]) -> None:
    """In a claimed folder, move each of `leaving` to its new name, or remove it for None. Then put `new` in place.

    Both happen in the order given.
    """
    moves: list[_Move] = [(name, to or f"{STAGING}/old/{name}", "") for name, to in leaving.items()]
    moves += [(f"{STAGING}/new/{name}", name, checksum(data)) for name, data in new.items()]
    for name in (*leaving, *new):
        _refuse_locked(folder / name)
    try:
        for name, data in new.items():
            with writing(folder / name):
                _with_parents(folder / STAGING / "new" / name).write_bytes(data)
        with writing(folder):
            _with_parents(folder / _PLAN).write_bytes(json.dumps(moves).encode())
        for source, target, is_new in moves:
            with writing(folder / (target if is_new else source)):
                os.rename(folder / source, _with_parents(folder / target))
        _prune(folder, leaving)
        with writing(folder):
            (folder / _PLAN).unlink()
        shutil.rmtree(folder / STAGING, ignore_errors=True)
    except BaseException:
        with suppress(OSError):  # the plan then stays for the next run
            _mend(folder)
        raise


@contextmanager
def writing(path: Path) -> Iterator[None]:
    """Turn a failure to write into a message."""
    try:
        yield
    except (FileExistsError, NotADirectoryError) as error:
        culprit = next((place for place in (path, *path.parents) if place.is_file()), path)
        raise HoldcheckError(f"{culprit}: is a file, or lies under one. Give --out a folder.") from error
    except OSError as error:
        raise HoldcheckError(
            f"{path}: cannot be written ({error.strerror or error}). Close it, or choose another --out."
        ) from error


def checksum(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def is_inside(folder: Path, name: object) -> bool:
    """Whether a name that was read from a file stays within the folder."""
    if not isinstance(name, str) or not name or "\0" in name or ".." in Path(name).parts or Path(name).anchor:
        return False
    try:
        return (folder / name).parent.resolve().is_relative_to(folder.resolve())
    except (OSError, ValueError, RuntimeError):
        return False


def spare_name(folder: Path, name: str) -> str:
    """A free name for a file that is in the way: report.earlier.pdf, report.earlier2.pdf, and so on."""
    path = Path(name)
    names = (path.with_stem(f"{path.stem}.earlier{n if n > 1 else ''}") for n in itertools.count(1))
    return next(name for name in names if not os.path.lexists(folder / name)).as_posix()


def _mend(folder: Path) -> bool:
    """Undo an unfinished change, and say whether there was one. It can be interrupted and run again."""
    moves = _planned(folder)
    for source, target, new_checksum in reversed(moves):
        if not os.path.lexists(folder / target) or os.path.lexists(folder / source):
            continue
        if new_checksum and checksum((folder / target).read_bytes()) != new_checksum:
            source = spare_name(folder, target)
            LOG.info(f"{folder / target} has been changed since it was written, and is kept as {source}.")
        os.rename(folder / target, _with_parents(folder / source))
    _prune(folder, [target for _, target, _ in moves])
    if os.path.lexists(folder / STAGING):
        if (folder / STAGING).is_symlink() or not (folder / STAGING).is_dir():
            raise HoldcheckError(f"{folder / STAGING}: is in the way. Remove it, or choose another --out.")
        (folder / _PLAN).unlink(missing_ok=True)
        shutil.rmtree(folder / STAGING)
    return bool(moves)


def _planned(folder: Path) -> list[_Move]:
    """A plan that cannot be read was cut off while it was written, before anything was moved."""
    try:
        moves = [(source, target, new) for source, target, new in json.loads((folder / _PLAN).read_bytes())]
    except (FileNotFoundError, NotADirectoryError, ValueError, TypeError, RecursionError):
        return []
    return [move for move in moves if is_inside(folder, move[0]) and is_inside(folder, move[1])]


def _prune(folder: Path, names: Iterable[str]) -> None:
    """Remove the folders that these files have left empty."""
    parents = {parent for name in names for parent in Path(name).parents if parent.name}
    for parent in sorted(parents, reverse=True):
        with suppress(OSError):
            (folder / parent).rmdir()


def _with_parents(path: Path) -> Path:
    path.parent.mkdir(parents=True, exist_ok=True)
    return path


def _refuse_locked(path: Path) -> None:
    """Find a file that is open in Excel or a PDF reader while nothing has been replaced yet."""
    try:
        if path.is_file() or path.is_dir():
            path.open("r+b").close()
    except OSError as error:
        cure = "Close it, or choose another --out."
        raise HoldcheckError(f"{path}: cannot be replaced ({error.strerror}). {cure}") from error


@contextmanager
def _locked(folder: Path) -> Iterator[None]:
    """Without this, one run would take another's change for an interrupted one. A kill releases the lock."""
    with ExitStack() as stack:
        deadline = time.monotonic() + _LOCK_WAIT_S
        while not _try_lock(folder, stack):
            if time.monotonic() > deadline:
                raise HoldcheckError(f"{folder}: another run is writing to it. Choose another --out.")
            time.sleep(_LOCK_POLL_S)
        yield


def _try_lock(folder: Path, stack: ExitStack) -> bool:
    """False if another run has the lock. A drive that has no locks is used without."""
    try:
        if sys.platform == "win32":
            # Windows deletes this file when its process ends. One that a power cut left is opened by nobody.
            with suppress(FileNotFoundError, PermissionError):
                if time.time() - (folder / _LOCK).stat().st_mtime > _LOCK_WAIT_S:
                    (folder / _LOCK).unlink()
            stack.callback(os.close, os.open(folder / _LOCK, os.O_CREAT | os.O_EXCL | os.O_TEMPORARY))
        else:
            import fcntl

            with ExitStack() as attempt:
                attempt.callback(os.close, handle := os.open(folder, os.O_RDONLY))
                fcntl.flock(handle, fcntl.LOCK_EX | fcntl.LOCK_NB)
                stack.push(attempt.pop_all())
    except OSError as error:
        return not isinstance(error, BlockingIOError | FileExistsError)
    return True
