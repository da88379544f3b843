"""Writing a worksheet in which every formula carries its value, so that it reads right before any recalculation."""

import inspect
import textwrap
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from xlsxwriter import Workbook
from xlsxwriter.utility import xl_rowcol_to_cell

from ...calc.steps import Working, template
from .document import printable

_LONGEST_TEXT = 32_000
_TALLEST_ROW_PT = 409
# A unit of column width holds about one letter of this size.
_LETTERS_PT = 10.5
_RULED = {"bottom": 1, "bottom_color": "#d3d9e0"}
_TYPE = {"font_name": "Arial", "font_size": 9, "valign": "vcenter", "text_wrap": True}
_LOOKS: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 14, "font_color": "#17456b"},
    "band": {"bold": True, "font_size": 11, "font_color": "#17456b", "bottom": 2, "bottom_color": "#17456b"},
    "heading": {"bold": True, "bg_color": "#e3e8ee", "valign": "bottom", "bottom": 1},
    "caption": {"bold": True},
    "note": {"font_color": "#566170"},
    "text": {"valign": "top"},
    "cell": _RULED,
    "input": {"font_color": "#0000ff", "bg_color": "#fff9db", **_RULED},
    "total": {"bold": True, "bg_color": "#f1f4f7", **_RULED},
    "warn": {"bg_color": "#ffe3c2"},
}


@dataclass(frozen=True)
class Formula:
    """Spreadsheet text and its value. That of a written cell is the cell's address."""

    text: str
    value: Any


@dataclass(frozen=True)
class Input:
    """A number that the reviewer may change, between limits; None leaves the cell empty."""

    value: float | None
    low: float = 0.0
    high: float = 1e6

    @property
    def validation(self) -> dict[str, Any]:
        limits = {"criteria": "between", "minimum": self.low, "maximum": self.high}
        return {
            "validate": "decimal",
            "error_message": f"Give a number from {self.low:g} to {self.high:g}.",
            **limits,
        }


Content = Formula | Input | str | float | None


def apply(equation: Callable[..., float], **cells: Formula) -> Formula:
    """One of the rule's equations on cells."""
    text = template(equation).format(**{name: cell.text for name, cell in cells.items()})
    return Formula(text, equation(**{name: cell.value for name, cell in cells.items()}))


def in_symbols(equation: Callable[..., float]) -> str:
    """An equation as the report prints it."""
    working, names = Working(), inspect.signature(equation).parameters
    working.work("", "", "", equation, **{name: 2.0 + i for i, name in enumerate(names)})
    return working.steps[0].formula


def span(cells: Sequence[Formula]) -> str:
    """The range from the first cell to the last."""
    return cells[0].text if len(cells) == 1 else f"{cells[0].text}:{cells[-1].text.rpartition('!')[2]}"


def total(cells: Sequence[Formula]) -> Formula:
    return Formula(f"SUM({span(cells)})", sum(cell.value for cell in cells)) if cells else Formula("0", 0.0)


def lowest(*cells: Formula) -> Formula:
    """MIN, which passes over text and empty cells."""
    numbers = [cell.value for cell in cells if isinstance(cell.value, int | float)]
    return Formula(f"MIN({', '.join(cell.text for cell in cells)})", min(numbers))


def product(*cells: Formula) -> Formula:
    value = 1.0
    for cell in cells:
        value *= cell.value
    return Formula(" * ".join(cell.text for cell in cells), value)


def word(text: str) -> Formula:
    """One of the program's own words; users' text never enters a formula."""
    return Formula(f'"{text}"', text)


def choose(test: str, holds: bool, then: Formula, otherwise: Formula) -> Formula:
    return Formula(f"IF({test}, {then.text}, {otherwise.text})", then.value if holds else otherwise.value)


class Book:
    """A workbook that makes each format once."""

    def __init__(self, workbook: Workbook) -> None:
        self.workbook = workbook
        self._formats: dict[tuple[str, int | None, str], Any] = {}

    def format(self, look: str, decimals: int | None = None, align: str = "left") -> Any:
        key = (look, decimals, align)
        if key not in self._formats:
            digits = "General" if decimals is None else f"{0:.{decimals}f}"
            base = {**_TYPE, "align": align, "num_format": digits}
            indent = {"indent": 1} if align == "left" and look in ("cell", "total", "heading") else {}
            self._formats[key] = self.workbook.add_format(base | indent | _LOOKS[look])
        return self._formats[key]


@dataclass(frozen=True)
class Column:
    """A column with `decimals` holds numbers, and is set right. Below 0, they show as many as they need."""

    heading: str
    decimals: int | None = None


class Sheet:
    """A worksheet, written from the top down. `row` is the next free one."""

    def __init__(self, book: Book, name: str, widths: Sequence[float]) -> None:
        self.book, self.name, self.widths, self.row = book, name, widths, 0
        self.columns: Sequence[Column] = ()
        self._heights: dict[int, float] = {}
        self.page = page = book.workbook.add_worksheet(name)
        for column, width in enumerate(widths):
            page.set_column(column, column, width)
        page.hide_gridlines(2)
        page.set_paper(9)
        page.set_landscape()
        page.set_margins(0.5, 0.5, 0.6, 0.7)
        page.fit_to_pages(1, 0)
        page.set_footer("&L&8&F, &A&R&8Page &P of &N")

    def line(self, text: str, look: str = "text", gap: bool = True) -> None:
        """Text across the sheet."""
        self.row += gap and look == "band"
        cell_format = self.book.format(look)
        self.page.merge_range(self.row, 0, self.row, len(self.widths) - 1, "", cell_format)
        self._text(0, text, cell_format, sum(self.widths))
        self.row += 1

    def table(self, *columns: Column) -> None:
        """Start a table with its headings."""
        self.columns = columns
        self.add([column.heading for column in columns], "heading")

    def add(self, contents: Iterable[Content], look: str = "cell") -> list[Formula]:
        """A whole row of the table."""
        cells = [self.put(column, content, look) for column, content in enumerate(contents)]
        self.row += 1
        return cells

    def rule(self, look: str = "cell") -> None:
        """Give the row the table's look, before `put` fills some of its cells."""
        for column in range(len(self.columns)):
            self.put(column, None, look)

    def put(self, column: int, content: Content, look: str = "cell", decimals: int | None = None) -> Formula:
        """Write one cell of the current row, and return its address and value."""
        usual = self.columns[column].decimals if column < len(self.columns) else None
        decimals = usual if decimals is None else decimals
        look = "input" if isinstance(content, Input) else look
        align = "left" if decimals is None else "right"
        cell_format = self.book.format(look, None if decimals is None or decimals < 0 else decimals, align)
        value: Any = content.value if isinstance(content, Formula | Input) else content
        if isinstance(content, Formula):
            text = content.text.replace(f"'{self.name}'!", "")
            self.page.write_formula(self.row, column, f"={text}", cell_format, content.value)
        elif isinstance(value, str):
            self._text(column, value, cell_format, self.widths[column])
        else:
            self.page.write(self.row, column, value, cell_format)
        if isinstance(content, Input):
            self.page.data_validation(self.row, column, self.row, column, content.validation)
        return self.address(self.row, column, value)

    def address(self, row: int, column: int, value: Any = None) -> Formula:
        return Formula(f"'{self.name}'!{xl_rowcol_to_cell(row, column)}", value)

    def named(self, name: str, cell: Formula) -> Formula:
        """A cell under a name that formulas use in place of its address."""
        sheet, _, address = cell.text.rpartition("!")
        letters = address.rstrip("0123456789")
        self.book.workbook.define_name(name, f"={sheet}!${letters}${address[len(letters) :]}")
        return Formula(name, cell.value)

    def _text(self, column: int, text: str, cell_format: Any, width: float) -> None:
        text = printable(text)[:_LONGEST_TEXT]
        # XlsxWriter takes a string in these tags for XML of its own making.
        text += " " * (text.startswith("<r>") and text.endswith("</r>"))
        if not text:
            self.page.write_blank(self.row, column, None, cell_format)
            return
        self.page.write_string(self.row, column, text, cell_format)
        # Spreadsheets fit no row to merged cells, and not all fit one to wrapped text.
        letters = max(int((width - 1) * _LETTERS_PT / cell_format.font_size), 1)
        lines = sum(len(textwrap.wrap(part, letters)) or 1 for part in text.split("\n"))
        height = min(1.3 * cell_format.font_size * lines + 3, _TALLEST_ROW_PT)
        if height > self._heights.get(self.row, 0):
            self._heights[self.row] = height
            self.page.set_row(self.row, height)
