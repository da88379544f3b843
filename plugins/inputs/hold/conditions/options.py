"""[conditions_table] of the ship file: how to read what the table's own headings do not tell."""

import re
from typing import Annotated, Any

from pydantic import AfterValidator, BeforeValidator

from .....extractor.options import Label, Table
from ...table_file import Row
from .headings import Key, folded, meaning

_ROWS = re.compile(r"(?:(.+)!)?(\d{1,6})(?: ?- ?(\d{1,6}))?")


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _known(heading: str) -> str:
    if meaning(heading) is None:
        raise ValueError(
            'write "hold 3" or another hold, "condition", "cargo", "density", "stowage factor", "permeability", '
            '"hold" or "mass"'
        )
    return heading


def _rows(text: str) -> str:
    if not _ROWS.fullmatch(text):
        raise ValueError('write a row as "12", several as "12-20", and those of one sheet as "Arrival!12-20"')
    return text


class TableOptions(Table):
    """`headings` gives a known heading for each of the table's own. What is ignored is listed in the result."""

    headings: dict[Label, Annotated[Label, AfterValidator(_known)]] = {}
    ignore_sheets: Annotated[tuple[Label, ...], BeforeValidator(_listed)] = ()
    ignore_headings: Annotated[tuple[Label, ...], BeforeValidator(_listed)] = ()
    ignore_rows: Annotated[tuple[Annotated[Label, AfterValidator(_rows)], ...], BeforeValidator(_listed)] = ()

    def translated(self, heading: str) -> str:
        """The heading that this one stands for."""
        return next((new for old, new in self.headings.items() if folded(old) == folded(heading)), heading)

    def key(self, heading: str) -> Key | None:
        """What stands under a heading, or None if it is unknown or ignored."""
        return None if not heading or self.ignores_heading(heading) else meaning(self.translated(heading))

    def ignores_heading(self, heading: str) -> bool:
        return folded(heading) in map(folded, self.ignore_headings)

    def ignores_sheet(self, sheet: str) -> bool:
        return folded(sheet) in map(folded, self.ignore_sheets)

    def ignores_row(self, row: Row) -> bool:
        spans = (found.groups() for found in map(_ROWS.fullmatch, self.ignore_rows) if found)
        return any(
            folded(sheet or row.sheet) == folded(row.sheet) and int(first) <= row.number <= int(last or first)
            for sheet, first, last in spans
        )
