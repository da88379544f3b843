"""Replacing the files of one run by those of the next, so that a folder never mixes the two and loses neither."""

import itertools
import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from .ledger import LEDGER, is_result, json_table, ledger_file, listed, making_way, report_kept
from .replacing import refuse_overwriting
from .swap import LOG, checksum, claimed, swap

RESULT = "result.json"


class _Job(NamedTuple):
    """What a result is about. A run replaces only the results of the same job."""

    subject: str
    model: str


def publish(folder: Path, files: Mapping[str, bytes], inputs: Sequence[Path] = ()) -> None:
    """Write files, by their names under `folder`, in place of those of the earlier run: all of them or none.

    Another job's results go to a subfolder, such as earlier-hold. A file in the way that is the user's, or that
    the user has changed, is kept as NAME.earlier.SUFFIX. None of `inputs` is touched.
    """
    # result.json leaves first and comes last, so it never stands beside the files of another run.
    new = {name: data for name, data in files.items() if name != RESULT}
    if new:
        new[LEDGER] = ledger_file({name: checksum(data) for name, data in files.items()})
    new |= {name: data for name, data in files.items() if name == RESULT}
    with claimed(folder):
        refuse_overwriting([folder / name for name in (*files, LEDGER)], inputs)
        sources = [source for source in inputs if source.exists()]
        earlier = [
            name
            for name in dict.fromkeys([RESULT, *listed(folder, LEDGER), LEDGER])
            if (folder / name).is_file() and not any(map((folder / name).samefile, sources))
        ]
        before = _job(json_table(folder / RESULT))
        subfolder = ""
        if before and before != _job(json_table(files.get(RESULT, b""))):
            subfolder = _spare_folder(folder, before.subject)
        archived = {name: f"{subfolder}/{name}" for name in earlier if subfolder}
        rest = making_way(folder, {name: new.get(name) for name in (*earlier, *new) if name not in archived})
        swap(folder, archived | rest, new)
    if before and archived:
        of = f" of {before.model}" if before.model else ""
        LOG.info(f"The earlier {before.subject} results{of} were moved to {folder / subfolder}.")
    report_kept(folder, rest)


def _job(result: Mapping[str, Any]) -> _Job | None:
    if not is_result(result):
        return None
    inputs = result.get("inputs")
    first = inputs[0] if isinstance(inputs, list) and inputs else None
    model = str(first.get("name", "")) if isinstance(first, dict) else ""
    return _Job("cover" if "cover" in result else "hold", model)


def _spare_folder(folder: Path, subject: str) -> str:
    names = (f"earlier-{subject}{f'-{n}' if n > 1 else ''}" for n in itertools.count(1))
    return next(name for name in names if not os.path.lexists(folder / name))
