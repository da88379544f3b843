"""Talking to the user at the terminal. Text from files is never taken for markup or for control codes."""

import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from textwrap import indent

from rich import box
from rich.cells import cell_len
from rich.console import Console
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from ...calc.messages import Notice
from ..results.wording import SETTLE, price

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_QUIET_SECONDS = 5.0
_PIPED_WIDTH = 120
_INDENT, _COLUMN_GAP, _IDS_SHOWN = 2, 3, 4
_NOTICE_LOOKS = {"high": ("WARNING", "bold red"), "low": ("Caution", "yellow"), "note": ("Note", "")}


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """A reader such as `head` has seen enough. rich would exit 1, which here means that a load fails."""
        with open(os.devnull, "wb") as nowhere:
            os.dup2(nowhere.fileno(), self.file.fileno())


def console(stderr: bool = False) -> Console:
    """A console that wraps at a readable width, also when its output is piped."""
    stream = sys.stderr if stderr else sys.stdout
    width = None if stream.isatty() else _PIPED_WIDTH
    return _Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)


def literal(text: str, style: str = "") -> Text:
    """Text that shows as it is."""
    return Text(_CONTROL.sub("\ufffd", text), style=style)


def say(text: str = "", style: str = "") -> None:
    """Print a paragraph. A terminal would break it inside a number, so there it is wrapped at its blanks."""
    console().print(literal(text, style), soft_wrap=not sys.stdout.isatty())


def print_table(
    headings: Sequence[str], rows: Iterable[Sequence[str | Text]], right: Sequence[int] = ()
) -> None:
    """Print rows under headings. The columns in `right` hold numbers.

    No word or number is ever split: where they do not fit side by side, each row becomes a paragraph.
    """
    terminal = console()
    cells = [[literal(cell) if isinstance(cell, str) else cell for cell in row] for row in rows]
    columns = [[heading, *(row[index].plain for row in cells)] for index, heading in enumerate(headings)]
    widths = _column_widths(columns, terminal.width - _INDENT - _COLUMN_GAP * (len(headings) - 1))
    if widths is None:
        for row in cells:
            pairs = [
                Text.assemble(literal(f"{name}: "), cell)
                for name, cell in zip(headings, row, strict=False)
                if cell
            ]
            terminal.print(Padding(Text("; ").join(pairs), (0, 0, 1, _INDENT), expand=False))
        return
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, header_style="none")
    for column, (heading, width) in enumerate(zip(headings, widths, strict=True)):
        justify = "right" if column in right else "left"
        table.add_column(literal(heading), justify=justify, overflow="fold", max_width=width)
    for row in cells:
        table.add_row(*row)
    terminal.print(Padding(table, (0, 0, 0, _INDENT), expand=False))


def _column_widths(columns: Sequence[Sequence[str]], room: int) -> list[int] | None:
    """The column with the most to spare gives way first, down to its longest word. None: they cannot fit."""
    least = [max(cell_len(word) for text in texts for word in (*text.split(), " ")) for texts in columns]
    widths = [max(low, *map(cell_len, texts)) for low, texts in zip(least, columns, strict=True)]
    if sum(least) > room:
        return None
    while sum(widths) > room:
        widths[max(range(len(widths)), key=lambda column: widths[column] - least[column])] -= 1
    return widths


def print_notices(notices: Iterable[Notice], prominent: Sequence[str] = ()) -> None:
    """Print each warning with its code, price and first element ids, and the lines that settle a doubt.

    Only those that may make a result too favourable are red. A `prominent` code is a warning in any case.
    """
    for notice in notices:
        label, style = _NOTICE_LOOKS[notice.severity]
        if notice.code in prominent and notice.severity != "high":
            label, style = "WARNING", "bold yellow"
        ids = ", ".join(map(str, notice.element_ids[:_IDS_SHOWN]))
        more = ", ..." if notice.element_ids[_IDS_SHOWN:] else ""
        parts = (f"  {label} [{notice.code}]", notice.message, price(notice), ids and f"Elements {ids}{more}")
        say(" ".join(filter(None, parts)), style)
        if notice.settle and notice.severity != "note":
            say(f"  {SETTLE}")
            # Not wrapped, so that the lines can be pasted.
            console().print(literal(indent(notice.settle.strip(), "    ") + "\n"), soft_wrap=True)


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
