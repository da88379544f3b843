"""CSV and xlsx tables as people save them: any encoding and separator, a title above, empty rows between."""

import csv
import io
import re
import warnings
import zipfile
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path
from typing import Any

from ...calc.messages import HoldcheckError, Notice
from ...extractor.model import InputFile
from .text_file import decode, read_small

MAX_ROWS, MAX_COLUMNS = 100_000, 200
MAX_UNPACKED_BYTES = 256 * 2**20
_SEPARATORS = "\t;|,"
_OLD_EXCEL = b"\xd0\xcf\x11\xe0"
_NUMBER = re.compile(r"[-+]?(\d+[.,]?\d*|[.,]\d+)([eE][-+]?\d{1,2})?")


@dataclass(frozen=True)
class Row:
    """A row that is not empty. `place` names the file and the line, or the sheet and the row."""

    place: str
    cells: tuple[str, ...]

    def cell(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""


@dataclass(frozen=True)
class TableFile:
    """The rows of each visible sheet, as trimmed text. A CSV file has one sheet."""

    sheets: tuple[tuple[Row, ...], ...]
    inputs: tuple[InputFile, ...]
    notices: tuple[Notice, ...]


def read_table(path: Path) -> TableFile:
    """The format is told from the content."""
    data, checksum = read_small(path)
    if data.startswith(_OLD_EXCEL):
        raise HoldcheckError(f"{path}: is an old or protected Excel file. Save it as .xlsx or .csv.")
    if data.startswith(b"PK\x03\x04"):
        return TableFile(_workbook(path, data), (checksum,), ())
    text, notices = decode(data, path.name)
    return TableFile((_separated(path, text),), (checksum,), notices)


def plain_number(cell: str) -> float | None:
    """A number with a decimal point or comma and no thousands separators; None for anything else."""
    text = cell.replace("\u2212", "-")
    return float(text.replace(",", ".")) if _NUMBER.fullmatch(text) else None


def _rows(name: str, numbered: Iterable[tuple[int, Iterable[object]]]) -> Iterator[Row]:
    for number, values in numbered:
        cells = tuple("" if value is None else str(value).strip() for value in islice(values, MAX_COLUMNS))
        if number > MAX_ROWS and any(cells):
            raise HoldcheckError(f"{name} {number}: the table is longer than {MAX_ROWS} rows. Split it.")
        if any(cells):
            yield Row(f"{name} {number}", cells)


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
        yield (
            formula if cell.value is None and cell.data_type == "n" else cell.value
            for cell, formula in zip(cells, formulas, strict=True)
        )


def _workbook(path: Path, data: bytes) -> tuple[tuple[Row, ...], ...]:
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
            sheets = []
            for sheet in (sheet for sheet in book.worksheets if sheet.sheet_state == "visible"):
                values = islice(_values(sheet, typed[sheet.title]), 2 * MAX_ROWS)
                sheets.append(tuple(_rows(f"{path}, sheet {sheet.title!r}, row", enumerate(values, 1))))
            return tuple(sheets)
    except HoldcheckError:
        raise
    except Exception as error:  # openpyxl passes on whatever zip and XML raise
        raise HoldcheckError(f"{path}: is not a whole .xlsx workbook. Save it again, or as .csv.") from error
