"""What is in a table and was not read. It is known to be harmless, or the user says to ignore it, or it is refused."""

import re
from collections.abc import Iterator, Sequence
from itertools import groupby

from .....calc.messages import HoldcheckError
from ...table_file import Row, TablePart
from ...toml_file import quoted
from .blocks import Block
from .cells import amount, is_filled
from .headings import TONNES, folded, is_harmless, is_not_tonnes, is_total, meaning, names_a_hold, words
from .options import TableOptions

# A whole number below this that opens a row is the row's number, and not a load.
LEAST_LOAD_T = 100
_ON_REQUEST = "The ship file says to ignore it."
_MASS_IN_TEXT = re.compile(rf"\d[ ,.]?\d{{3}} ?(?:{TONNES})(?![a-zа-я])")
_RANGE_OF_MASSES = re.compile(r"\d{1,3}[ ,.]?\d{3} ?[-–~/+] ?\d{1,3}[ ,.]?\d{3}")
_LABELLED = re.compile(r"(\D{1,80}?)[:= ]+(\d.*)")
_UNIT_NOTE = re.compile(
    r"\b(?:mass(?:es)?|weights?|loads?|figures|values) (?:are )?in\b|^units?\b|[单單単]位|단위|единиц|birim"
)
_MAPPING = " Other headings can be translated under [conditions_table.headings] in the ship file."
_LAYOUT = (
    "A table needs the headings Cargo and either Hold 1, Hold 2, ... or Hold and Mass, in one row or column."
)


def span(rows: Sequence[Row]) -> str:
    """Some rows of one sheet, for the record."""
    kind = "row" if rows[0].sheet else "line"
    numbers = f"{kind}s {rows[0].number} to {rows[-1].number}" if rows[1:] else f"{kind} {rows[0].number}"
    return f"sheet {rows[0].sheet!r}, {numbers}" if rows[0].sheet else numbers


def requested(rows: Sequence[Row]) -> list[TablePart]:
    """The record of rows that the ship file says to ignore."""
    return [TablePart(span(run), "ignored", _ON_REQUEST) for run in _runs(rows)]


def ignoring(rows: Sequence[Row]) -> str:
    """The advice on leaving some rows out."""
    numbers = f"{rows[0].number}-{rows[-1].number}" if rows[1:] else str(rows[0].number)
    setting = quoted(f"{rows[0].sheet}!{numbers}" if rows[0].sheet else numbers)
    return f"write ignore_rows = [{setting}] under [conditions_table] in the ship file"


def unread_sheet(rows: Sequence[Row], options: TableOptions, hidden: bool) -> TablePart:
    """The record of a sheet without conditions."""
    sheet = rows[0].sheet
    if options.ignores_sheet(sheet):
        return TablePart(f"sheet {sheet!r}", "ignored", _ON_REQUEST)
    if doubt := next(_doubts(rows, options), None):
        cause = "it is hidden. Unhide it." if hidden else f"its headings are not known. {_LAYOUT}{_MAPPING}"
        raise HoldcheckError(
            f"{doubt[0].place}: {doubt[1][:40]!r} could be a load or a density, but the sheet cannot be read: {cause} "
            f"To leave it out, write ignore_sheets = [{quoted(sheet)}] under [conditions_table] in the ship file."
        )
    return TablePart(f"sheet {sheet!r}", "ignored", "It has no number that could be a load or a density.")


def loose_rows(rows: Sequence[Row], options: TableOptions) -> Iterator[TablePart]:
    """The record of the titles and notes around the blocks."""
    for run in _runs(rows):
        if doubt := next(_doubts(run, options), None):
            raise HoldcheckError(
                f"{doubt[0].place}: {doubt[1][:40]!r} could be a load or a density, but it stands under no known "
                f"heading. {_LAYOUT}{_MAPPING} If it is neither, {ignoring(run)}."
            )
        for row in run:
            text = " ".join(filter(None, row.cells))
            # "t/m³" is the unit of the densities.
            if _UNIT_NOTE.search(words(text)) and is_not_tonnes(re.sub(r"\w+/\w+", "", folded(text))):
                raise HoldcheckError(
                    f"{row.place}: {text[:60]!r} says that the masses are not in tonnes. Give them in tonnes. "
                    f"If they are, {ignoring([row])}."
                )
        yield TablePart(span(run), "ignored", "A title or notes, with no load or density.")


def unread_lines(block: Block, options: TableOptions) -> Iterator[TablePart]:
    """The record of a block's columns that are not read, or of its rows if it runs across."""
    width = max(len(row.cells) for row in (block.headings, *block.entries))
    for index in range(width):
        heading = block.headings.cell(index)
        cells = [(row, row.cell(index)) for row in block.entries if is_filled(row.cell(index))]
        if _could_count(heading):
            cells.append((block.headings, heading))
        if not cells or (index < len(block.keys) and block.keys[index] is not None):
            continue
        numbers = [(row, cell) for row, cell in cells if _could_count(cell) or _mentions_a_mass(cell)]
        if options.ignores_heading(heading or block.line_name(index)):
            reason = _ON_REQUEST
        elif is_harmless(heading):
            reason = "It is neither a hold's load nor a density."
        elif index == 0 and _is_serial([cell for _, cell in cells]):
            reason = "It numbers the rows."
        elif numbers or names_a_hold(heading):
            raise _unknown_line(block, index, *(numbers or cells)[0])
        else:
            reason = "It has no number that could be a load or a density."
        yield TablePart(f"{span(block.source)}, {block.line_name(index)}", "ignored", reason)


def _unknown_line(block: Block, index: int, row: Row, cell: str) -> HoldcheckError:
    heading, line = block.headings.cell(index), block.line_name(index)
    ignore = f"write ignore_headings = [{quoted(heading or line)}] under [conditions_table] in the ship file"
    if heading:
        hold = re.search(r"\b\d{1,2}\b", heading)
        means = f'"hold {hold[0]}"' if hold else '"density" (or "hold 1", "hold 2", ...)'
        return HoldcheckError(
            f"{block.headings.place}: cannot tell what the {line} holds, and its {cell[:40]!r} could be a load or a "
            f"density. Correct the heading, or write {quoted(heading)} = {means} "
            f"under [conditions_table.headings] in the ship file. If it is neither, {ignore}."
        )
    return HoldcheckError(
        f"{row.place}: has more cells than there are headings: {cell[:40]!r} in {line}. Put numbers that hold a "
        f"comma in quotes, or give it a heading. If it is no load or density, {ignore}."
    )


def is_told_in_text(cell: str) -> bool:
    """Whether a cell says something like "hold 3 takes 12000 t" or "Density: 3.4"."""
    label, _, value = folded(cell).replace("=", ":").partition(":")
    if value and meaning(label) not in (None, "name", "cargo") and amount(value.strip()):
        return True
    if (found := _LABELLED.fullmatch(folded(cell))) and meaning(found[1]) == "density" and amount(found[2]):
        return True
    return bool(_MASS_IN_TEXT.search(folded(cell))) and names_a_hold(cell)


def _could_count(cell: str) -> bool:
    """Any number but zero could be a load or a density in some unit, and so could a formula without a value."""
    return bool(amount(cell) or re.match(r"=[\w(]", cell)) or is_told_in_text(cell)


def _mentions_a_mass(cell: str) -> bool:
    """Beside a condition, "max. 12000 t" is a load. In a title it is the size of the ship."""
    text = folded(cell)
    return bool(_MASS_IN_TEXT.search(text) or _RANGE_OF_MASSES.fullmatch(text)) and not is_harmless(cell)


def _is_serial(cells: Sequence[str]) -> bool:
    return [cell.rstrip(".") for cell in cells] == [str(n) for n in range(1, len(cells) + 1)]


def _doubts(rows: Sequence[Row], options: TableOptions) -> Iterator[tuple[Row, str]]:
    """The cells that could be loads or densities. The label before a cell, or the heading above it, may clear it."""
    above: dict[int, str] = {}
    for row in rows:
        label = ""
        for index, cell in enumerate(row.cells):
            if not _could_count(cell):
                if is_filled(cell):
                    label = above[index] = cell
                continue
            opens_row = (
                not any(row.cells[:index])
                and cell.rstrip(".").isdecimal()
                and (amount(cell) or 0) < LEAST_LOAD_T
            )
            names = (label, above.get(index, ""))
            suspect = any(
                meaning(name) not in (None, "name", "cargo") or names_a_hold(name) for name in names
            )
            cleared = is_harmless(label) or is_total(label) or (is_harmless(names[1]) and not suspect)
            if not (opens_row or cleared or any(name and options.ignores_heading(name) for name in names)):
                yield row, cell


def _runs(rows: Sequence[Row]) -> list[list[Row]]:
    """The rows, parted where the sheet has others between them."""
    numbered = groupby(enumerate(rows), lambda item: item[1].number - item[0])
    return [[row for _, row in run] for _, run in numbered]
