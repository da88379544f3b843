"""Array work shared out among the cores. numpy and shapely let go of Python's lock while they work."""

import os
from collections import deque
from collections.abc import Callable, Generator, Iterable
from concurrent.futures import Future, ThreadPoolExecutor
from contextlib import suppress
from contextvars import copy_context
from typing import TypeVar

Item = TypeVar("Item")
Result = TypeVar("Result")

# More threads only wait for Python's lock, and each holds the arrays of its own item.
_MOST_THREADS = 4
# On a smaller mesh the arrays are so short that threads spend more on taking turns than they gain.
_FEWEST_SHELLS = 100_000
# Each thread that measures a hold keeps a copy of its plating. A third would add a seventh to the run's memory.
_MOST_ON_A_MESH = 2


def cores() -> int:
    """How many cores may be used. HOLDCHECK_CORES limits them."""
    count = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    with suppress(ValueError):
        count = min(count, int(os.environ.get("HOLDCHECK_CORES", count)))
    return max(count, 1)


def threads_for(shells: int) -> int:
    """The most threads that are of use in measuring a mesh."""
    return _MOST_ON_A_MESH if shells >= _FEWEST_SHELLS else 1


def in_threads(
    work: Callable[[Item], Result], items: Iterable[Item], most: int = _MOST_THREADS
) -> Generator[Result, None, None]:
    """As `map`: results and errors come in the order of the items. `work` must change nothing that other items use."""
    count = min(cores(), most)
    if count == 1:
        yield from map(work, items)
        return
    with ThreadPoolExecutor(count) as pool:
        started: deque[Future[Result]] = deque()
        try:
            for item in items:
                started.append(pool.submit(copy_context().run, work, item))
                if len(started) > 2 * count:  # so that results do not pile up
                    yield started.popleft().result()
            while started:
                yield started.popleft().result()
        finally:
            pool.shutdown(cancel_futures=True)
