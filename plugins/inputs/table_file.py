"""CSV and xlsx tables as people save them: any encoding and separator, a title above, empty rows between."""

import csv
import io
import re
import unicodedata
import warnings
import zipfile
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any, Literal

from ...calc.messages import HoldcheckError, Notice
from ...extractor.model import InputFile
from .text_file import decode, read_small

MAX_ROWS, MAX_COLUMNS = 100_000, 1000
MAX_UNPACKED_BYTES = 256 * 2**20
_TITLE_ROWS = 2
_SEPARATORS = "\t;|,"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?")


@dataclass(frozen=True)
class Row:
    """A row that is not empty. `place` names the file and the line, or the sheet and the row."""

    place: str
    cells: tuple[str, ...]
    number: int = 0
    sheet: str = ""

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class TableFile:
    """The rows of each visible sheet, as trimmed text. A CSV file has one sheet. `hidden` has the other sheets."""

    sheets: tuple[tuple[Row, ...], ...]
    inputs: tuple[InputFile, ...]
    notices: tuple[Notice, ...]
    hidden: tuple[tuple[Row, ...], ...] = ()


@dataclass(frozen=True)
class TablePart:
    """A line of the record of a table: a sheet, block or column, and what was made of it."""

    place: str
    use: Literal["read", "ignored"]
    detail: str
    file: str = ""


_Sheets = tuple[tuple[Row, ...], ...]


def read_table(path: Path) -> TableFile:
    """The format is told from the content."""
    data, checksum = read_small(path)
    if data.startswith(_OLD_EXCEL):
        raise HoldcheckError(f"{path}: is an old or protected Excel file. Save it as .xlsx or .csv.")
    if data.startswith(b"PK\x03\x04"):
        visible, hidden = _workbook(path, data)
        return TableFile(visible, (checksum,), (), hidden)
    text, notices = decode(data, path.name)
    return TableFile((_separated(path, text),), (checksum,), notices)


def plain_number(cell: str) -> float | None:
    """A number with a decimal point or comma and no thousands separators; None for anything else."""
    text = unicodedata.normalize("NFKC", cell).replace("\u2212", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def column_letters(index: int) -> str:
    """A column's name in a spreadsheet: "A" for 0."""
    rest, last = divmod(index, 26)
    return (column_letters(rest - 1) if rest else "") + chr(ord("A") + last)


def unread_parts(table: TableFile, columns_of: Callable[[Row], Mapping[str, int]]) -> tuple[Notice, ...]:
    """Name every sheet, row and column with numbers that a reader of plain tables leaves out.

    `columns_of` gives the columns that are read below a row if it is a heading row, and else nothing.
    """
    sheets = [f"the hidden sheet {rows[0].sheet!r}" for rows in table.hidden if any(map(_numbered, rows))]
    rows_above, columns = [], {}
    for rows in table.sheets:
        heading, used, loose = None, set(), []
        for row in rows:
            if found := columns_of(row):
                heading, used = row, set(found.values())
            elif heading:
                unread = (index for index in _numbered(row) if index not in used)
                columns |= {
                    heading.cell(index) or f"column {column_letters(index)}": None for index in unread
                }
            elif _numbered(row):
                loose.append(row)
        # A title may have a number or two. More rows of them are a table under headings that are not known.
        if loose and (heading is None or len(loose) > _TITLE_ROWS):
            sheets.append(f"{loose[0].place} to {loose[-1].number}")
        else:
            rows_above += [row.place for row in loose]
    notices = []
    if sheets:
        text = (
            f"These parts of {table.inputs[0].name} have numbers, but were not read: {'; '.join(sheets)}. If they "
            "belong to the check, give them the same headings as the rest, on a visible sheet."
        )
        notices.append(Notice("table-part-unread", text, severity="high"))
    if others := [*rows_above, *map(repr, columns)]:
        text = f"These rows and columns of {table.inputs[0].name} have numbers that are not used: "
        notices.append(Notice("table-column-unread", f"{text}{'; '.join(others)}."))
    return tuple(notices)


def _numbered(row: Row) -> list[int]:
    return [index for index, cell in enumerate(row.cells) if plain_number(cell.removesuffix("mm").strip())]


def _rows(name: str, numbered: Iterable[tuple[int, Iterable[object]]], sheet: str = "") -> Iterator[Row]:
    for number, values in numbered:
        cells = ["" if value is None else str(value).strip() for value in values]
        if not any(cells):
            continue
        if number > MAX_ROWS:
            raise HoldcheckError(f"{name} {number}: the table is longer than {MAX_ROWS} rows. Split it.")
        if any(cells[MAX_COLUMNS:]):
            raise HoldcheckError(f"{name} {number}: the table is wider than {MAX_COLUMNS} columns. Split it.")
        yield Row(f"{name} {number}", tuple(cells[:MAX_COLUMNS]), number, sheet)


def _separated(path: Path, text: str) -> tuple[Row, ...]:
    hint = re.match(r'"?sep=(.)"?\n', text, re.IGNORECASE)
    sample = [re.sub(r'"[^"]*"', "", line) for line in text.split("\n", 200)[:200] if line.strip()]
    # A comma may be a decimal sign, so any other separator that as many lines have comes first.
    separator = hint[1] if hint else max(_SEPARATORS, key=lambda sign: sum(sign in line for line in sample))
    reader = csv.reader(io.StringIO(text), delimiter=separator, skipinitialspace=True)
    try:
        numbered = ((reader.line_num, cells) for cells in islice(reader, bool(hint), None))
        return tuple(_rows(f"{path}, line", numbered))
    except csv.Error as error:
        raise HoldcheckError(
            f"{path}, line {reader.line_num}: is not a table ({error}). Save it as CSV."
        ) from error


def _values(sheet: Any, typed: Any) -> Iterator[Iterable[object]]:
    """The stored values. A formula that was never calculated has none, and must not pass for an empty cell."""
    sheet.reset_dimensions()  # writers misstate them
    typed.reset_dimensions()
    for cells, formulas in zip(sheet.iter_rows(), typed.iter_rows(values_only=True), strict=True):
        yield map(_shown, cells, formulas)


def _shown(cell: Any, formula: object) -> object:
    if cell.value is None:
        return formula if cell.data_type == "n" else None
    # A cell that shows 95 % stores 0.95, which must not pass for tonnes.
    if isinstance(cell.value, int | float) and "%" in (cell.number_format or ""):
        return f"{100 * cell.value:g}%"
    return cell.value


def _workbook(path: Path, data: bytes) -> tuple[_Sheets, _Sheets]:
    """The visible sheets and the hidden ones."""
    import openpyxl

    try:
        if (
            sum(entry.file_size for entry in zipfile.ZipFile(io.BytesIO(data)).infolist())
            > MAX_UNPACKED_BYTES
        ):
            raise HoldcheckError(
                f"{path}: unpacks to over {MAX_UNPACKED_BYTES >> 20} MB. Save the table alone."
            )
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions, which are not read
            book, typed = (
                openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=only)
                for only in (True, False)
            )
            visible, hidden = [], []
            for sheet in book.worksheets:
                values = enumerate(_values(sheet, typed[sheet.title]), 1)
                rows = tuple(_rows(f"{path}, sheet {sheet.title!r}, row", values, sheet.title))
                (visible if sheet.sheet_state == "visible" else hidden).append(rows)
            return tuple(visible), tuple(hidden)
    except HoldcheckError:
        raise
    except Exception as error:  # openpyxl passes on whatever zip and XML raise
        raise HoldcheckError(f"{path}: is not a whole .xlsx workbook. Save it again, or as .csv.") from error
