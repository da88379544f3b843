"""Independent pieces of work shared out among the machine's cores.

A worker is a fresh Python that imports holdcheck alone. Unlike with multiprocessing, it never runs the user's script
again and nothing is forked, so it is safe on Windows, in a notebook and beside threads. Whatever a worker cannot do is
done here instead, with the same result.
"""

import os
import pickle
import signal
import subprocess
import sys
from collections import deque
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from itertools import zip_longest
from pathlib import Path
from threading import Thread
from typing import Any, Self

from ..calc.threads import cores

# Each worker takes about 150 MB and a second to start, and past this many the work that cannot be shared governs.
_MOST_WORKERS = 5
# -P keeps the files of the user's folder from shadowing a module.
_START = f"import pickle, sys; sys.path[:] = pickle.load(sys.stdin.buffer); import {__name__} as w; w.serve()"
_BROKEN = (OSError, EOFError, ValueError, pickle.PickleError)


@dataclass(frozen=True)
class Task:
    """`work` must pickle, unless the task `stays` here because its data is too large to send."""

    work: Callable[[], Any]
    stays: bool = False


class Workers:
    """Start them early: they import `module` while this process does other things."""

    def __init__(self, module: str, count: int | None = None) -> None:
        self._processes: list[Any] = []
        self._feeders: list[Thread] = []
        for _ in range(spare_cores() if count is None else count):
            with suppress(*_BROKEN):
                self._processes.append(_started(module))

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        for process in self._processes:
            process.kill()
        for feeder in self._feeders:
            feeder.join()
        for process in self._processes:
            with suppress(*_BROKEN), process:  # closes its pipes, and waits for it
                process.stdin.raw.close()  # what is still unsent must not be written to a dead worker
        self._processes, self._feeders = [], []

    def run(self, tasks: Sequence[Task]) -> list[Any]:
        """The result of each task, in their order."""
        shared = deque(index for index, task in enumerate(tasks) if not task.stays)
        done: dict[int, Any] = {}
        threads = []
        if self._processes and (sent := _pickled({index: tasks[index].work for index in shared})):
            threads = self._feeders = [
                Thread(target=_feed, args=(process, earlier, sent, shared, done), daemon=True)
                for process, earlier in zip_longest(self._processes, self._feeders)
            ]
        for thread in threads:
            thread.start()
        for index in (index for index, task in enumerate(tasks) if task.stays):
            done[index] = tasks[index].work()
        while (index := _next(shared)) is not None:
            done[index] = tasks[index].work()
        # A worker that is still starting has taken no task, and is not waited for.
        while len(done) < len(tasks) and (busy := [thread for thread in threads if thread.is_alive()]):
            busy[0].join(0.02)
        return [done[index] if index in done else task.work() for index, task in enumerate(tasks)]


def spare_cores() -> int:
    """How many workers are of use. HOLDCHECK_CORES limits the cores, and an embedded Python starts none."""
    if getattr(sys, "frozen", False) or not Path(sys.executable or "").name.lower().startswith("python"):
        return 0
    return min(cores() - 1, _MOST_WORKERS)


def serve() -> None:
    """A worker's life: take a set of tasks, and do each one whose number arrives. An error ends it."""
    asked, answers = sys.stdin.buffer, os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # so that no stray print can spoil an answer
    import_module(pickle.load(asked))
    while True:
        works = pickle.load(asked)
        _send(answers, "ready")
        while (index := pickle.load(asked)) is not None:
            _send(answers, works[index]())


def _started(module: str) -> subprocess.Popen[bytes]:
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", _START],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | {"OPENBLAS_NUM_THREADS": "1"},
        creationflags=getattr(subprocess, "CREATE_NO_WINDOW", 0),
    )
    _send(process.stdin, sys.path)
    _send(process.stdin, module)
    return process


def _pickled(works: dict[int, Callable[[], Any]]) -> bytes | None:
    try:
        return pickle.dumps(works)
    except (pickle.PicklingError, TypeError, AttributeError):
        return None  # a script has put its own objects in the result


def _feed(
    process: Any, earlier: Thread | None, works: bytes, shared: deque[int], done: dict[int, Any]
) -> None:
    if hasattr(
        signal, "SIGPIPE"
    ):  # gmsh resets this signal, so that a write to a dead worker would end the program
        signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGPIPE})
    if earlier:  # the run before this one may still be waiting for the worker to start
        earlier.join()
    with suppress(*_BROKEN):
        process.stdin.write(works)
        process.stdin.flush()
        pickle.load(process.stdout)
        while (index := _next(shared)) is not None:
            _send(process.stdin, index)
            done[index] = pickle.load(process.stdout)
        _send(process.stdin, None)


def _next(shared: deque[int]) -> int | None:
    try:
        return shared.popleft()
    except IndexError:
        return None


def _send(pipe: Any, message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()
