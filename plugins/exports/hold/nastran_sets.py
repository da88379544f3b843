"""The members and critical panels as Nastran sets, with the deck's own element ids."""

import textwrap
from collections.abc import Callable, Iterator
from pathlib import Path

import numpy as np

from ....extractor.model import Ints
from .fields import Fields

BULK, CASE_CONTROL = "holdcheck-sets.bdf", "holdcheck-sets-case.inc"
GREATEST_ID = 99_999_999
_COLUMNS = 72


def write(fields: Fields, folder: Path) -> None:
    """SET3 cards for the bulk data, and the same sets as SET commands for the case control."""
    headers = {
        BULK: ["$ pyNastran: punch=True", "$ holdcheck: element sets. INCLUDE this file after BEGIN BULK."],
        CASE_CONTROL: ["$ holdcheck: element sets. INCLUDE this file between CEND and BEGIN BULK."],
    }
    writers: dict[str, Callable[[int, Ints], Iterator[str]]] = {BULK: _set3, CASE_CONTROL: _set}
    for name, lines in headers.items():
        for group in fields.sets:
            lines.append(_comment(f"Set {group.id}: {group.name}"))
            lines += writers[name](group.id, np.unique(fields.values["element_id"][group.rows]))
        (folder / name).write_text("\n".join(lines) + "\n", encoding="ascii", newline="\n")


def _comment(text: str) -> str:
    """One line of ASCII, so that a name can neither end the comment nor upset a solver."""
    return f"$ {text.encode('unicode_escape').decode()}"[:_COLUMNS]


def _set3(number: int, ids: Ints) -> Iterator[str]:
    """Every id is listed: solvers differ on THRU among other ids."""
    entries = [f"{entry:>8}" for entry in (number, "ELEM", *ids.tolist())]
    for start in range(0, len(entries), 8):
        yield f"{'+' if start else 'SET3':<8}" + "".join(entries[start : start + 8])


def _set(number: int, ids: Ints) -> Iterator[str]:
    runs = np.split(ids, np.flatnonzero(np.diff(ids) > 1) + 1)
    items = [f"{run[0]}_THRU_{run[-1]}" if len(run) > 2 else ", ".join(map(str, run)) for run in runs]
    lines = textwrap.wrap(f"SET {number} = {', '.join(items)}", _COLUMNS, subsequent_indent="  ")
    return (line.replace("_", " ") for line in lines)
