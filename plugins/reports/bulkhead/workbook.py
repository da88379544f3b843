"""A worksheet for each corrugated bulkhead, or for several that are alike: the working as formulas."""

from collections.abc import Callable, Sequence

from ....calc.bulkhead.checks import check_unit
from ....calc.bulkhead.results import BulkheadResult, UnitResult
from ....calc.bulkhead.rules import Edition, corrosion_of, edition_of
from ....calc.bulkhead.strength import strength_of
from ....calc.bulkhead.working import Recorded
from ...inputs.table_file import plain_number
from ...results.bulkhead import alike_groups, case_name, envelope, group_name, shown_units
from ...results.hold import Assessment
from ..document import Table
from ..worksheet import Book, Column, Formula, Sheet, apply
from .section import arrangement_table, case_table, plate_table, repair_table, unassessed_table, unit_table

_GUIDE = (
    "Each formula refers to the cells above it, so that the arithmetic can be followed and checked. Thicknesses "
    "and steels stand in the formulas as numbers: to try other scantlings, edit the measured-hold file."
)
_WIDTHS = (34, 14, 11, 70, 26)
_DECIMALS = 4


def write_bulkheads(book: Book, result: Assessment) -> None:
    """Add the sheets. A bulkhead that is not assessed has none."""
    groups = [group for group in alike_groups(result.bulkheads) if group[0].worst]
    for number, group in enumerate(groups, 1):
        shown = envelope(group)
        sheet = Sheet(book, f"Bulkhead {number}" if groups[1:] else "Bulkheads", _WIDTHS)
        sheet.line(group_name(group), "title")
        sheet.line(f"As reported: {shown.verdict}", "text" if shown.passed else "warn")
        sheet.line(f"{shown.rule}. Net thickness: {shown.thickness_basis}. {_GUIDE}", "note")
        for text in shown.unverified:
            sheet.line(f"Unverified: {text}", "warn")
        for role, unit in shown_units(shown):
            sheet.line(f"Working: {role}, y = {unit.y_m:.2f} m", "band")
            _working(sheet, result, shown, unit)
        tables = Sheet(book, f"{sheet.name} tables", (44, *[16] * 10))
        tables.line(group_name(group), "title")
        for table in (case_table(shown), unit_table(group), repair_table(shown)):
            _table(tables, table)
        for _, unit in shown_units(shown):
            _table(tables, plate_table(unit.measured), f"The plates of the unit at y = {unit.y_m:.2f} m")
        _table(tables, arrangement_table(shown))
        _table(tables, unassessed_table(group))


class _Cell(float):
    """A value that stands in a cell of the sheet."""

    address: str


class _OnSheet(Recorded):
    """Writes each step as a row. A value that an earlier step gave is referred to by its cell."""

    def __init__(self, edition: Edition, sheet: Sheet) -> None:
        super().__init__(edition)
        self.sheet = sheet

    def _row(self, content: Formula | float) -> float:
        step = self.last
        cell = self.sheet.add((step.symbol, content, step.unit, step.formula, step.clause))[1]
        value = _Cell(step.value)
        value.address = cell.text
        return value

    def note(self, symbol: str, value: float, unit: str, clause: str, origin: str) -> float:
        return self._row(float(super().note(symbol, value, unit, clause, origin)))

    def work(
        self, symbol: str, unit: str, clause: str, equation: Callable[..., float], /, **values: float
    ) -> float:
        super().work(symbol, unit, clause, equation, **values)
        return self._row(apply(equation, **{name: _reference(value) for name, value in values.items()}))

    def pick(
        self, symbol: str, unit: str, clause: str, choose: Callable[..., float], values: Sequence[float]
    ) -> float:
        value = super().pick(symbol, unit, clause, choose, values)
        cells = ", ".join(_reference(own).text for own in values)
        return self._row(Formula(f"{choose.__name__.upper()}({cells})", float(value)))


def _reference(value: float) -> Formula:
    return Formula(value.address if isinstance(value, _Cell) else f"{value:.12g}", float(value))


def _working(sheet: Sheet, result: Assessment, bulkhead: BulkheadResult, unit: UnitResult) -> None:
    edition, ship = edition_of(result.ship), result.ship
    depth = max(hold.depth_m for hold in result.holds if hold.name in bulkhead.holds)
    working = _OnSheet(edition, sheet)
    sheet.table(
        Column("Symbol"), Column("Value", _DECIMALS), Column("Unit"), Column("Formula"), Column("Clause")
    )
    corrosion = corrosion_of(bulkhead.measured, ship, depth)
    strength = strength_of(unit.measured, bulkhead.measured, edition, corrosion, working)
    for case in dict.fromkeys((unit.governing.case, unit.water_alone.case)):
        sheet.line(case_name(case), "caption")
        check_unit(strength, case, ship.sea_water_t_m3, working)


def _table(sheet: Sheet, table: Table, caption: str = "") -> None:
    """One of the report's tables, with its numbers as numbers."""
    if not table.rows:
        return
    sheet.line(caption or table.caption, "band")
    sheet.table(*(Column(text, -1 if i in table.numeric else None) for i, text in enumerate(table.headings)))
    for row in table.rows:
        numbers = {column: plain_number(row.cells[column]) for column in table.numeric}
        cells = (text if numbers.get(i) is None else numbers[i] for i, text in enumerate(row.cells))
        sheet.add(cells, "warn" if row.tone in ("warn", "fail") else "cell")
