"""Talking to the user at the terminal. Text from files is never taken for markup or for control codes."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from rich import box
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ...calc.messages import Notice

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_QUIET_SECONDS = 5.0


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """A reader such as `head` has seen enough. rich would exit 1, which here means that a load fails."""
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self.file.fileno())


def console(stderr: bool = False) -> Console:
    """A console that wraps at a readable width, also when its output is piped."""
    stream = sys.stderr if stderr else sys.stdout
    return _Console(
        stderr=stderr, markup=False, highlight=False, emoji=False, width=None if stream.isatty() else 120
    )


def literal(text: str, style: str = "") -> Text:
    """Text that shows as it is."""
    return Text(_CONTROL.sub("\ufffd", text), style=style)


def say(text: str = "", style: str = "") -> None:
    """Print a paragraph, leaving its wrapping to the terminal."""
    console().print(literal(text, style), soft_wrap=True)


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[str | Text]], right: Sequence[int] = ()
) -> None:
    """Print rows under headings. The columns in `right` hold numbers."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, header_style="none")
    for column, heading in enumerate(headings):
        table.add_column(literal(heading), justify="right" if column in right else "left", overflow="fold")
    for row in rows:
        table.add_row(*(literal(cell) if isinstance(cell, str) else cell for cell in row))
    console().print(Padding(table, (0, 0, 0, 2), expand=False))


def print_notices(notices: Iterable[Notice], prominent: Sequence[str] = ()) -> None:
    """Print warnings and assumptions, each with its code, and its first element ids if it has any."""
    for notice in notices:
        ids = ", ".join(map(str, notice.element_ids[:4])) + (", ..." if notice.element_ids[4:] else "")
        loud = notice.severity == "high" or notice.code in prominent
        text = f"{'WARNING' if loud else 'Note'} [{notice.code}] {notice.message}{f' Elements {ids}' if ids else ''}"
        say(f"  {text}", "bold red" if loud else "yellow")


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """A function that shows the current stage on stderr: a spinner at a terminal, else lines once a run is long."""
    errors, start = console(stderr=True), time.monotonic()
    if errors.is_terminal:
        with errors.status("") as status:
            yield lambda stage: status.update(literal(stage))
    else:
        yield (
            lambda stage: errors.print(literal(stage)) if time.monotonic() - start > _QUIET_SECONDS else None
        )
