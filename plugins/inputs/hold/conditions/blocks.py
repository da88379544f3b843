"""Finding the blocks of a sheet. One whose conditions run across the sheet is turned, so that all read alike."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import zip_longest

from ...table_file import Row, column_letters
from .cells import amount, is_filled
from .headings import Key, folded
from .options import TableOptions

# What may be said once above a table, as a label with its value beside it.
_CAPTIONS = ("name", "cargo", "density", "stowage", "permeability")
_ROMAN_BEFORE = {"v": "iv", "x": "ix"}
# A name, a dozen holds and their like. It keeps the search from running down a long sheet from every row.
_MOST_ROWS_BEFORE_CARGO = 30


@dataclass(frozen=True)
class Block:
    """Headings and the entries under them. `source` has the rows of the sheet that it takes up.

    `groups` has the text above each heading, where there are two rows of headings. `captions` has the label and
    value of what is said once above the block. A block that was turned has `across` set.
    """

    headings: Row
    keys: tuple[Key | None, ...]
    entries: tuple[Row, ...]
    source: tuple[Row, ...]
    groups: tuple[str, ...] = ()
    captions: dict[Key, tuple[str, str]] = field(default_factory=dict)
    across: bool = False

    def line_name(self, index: int) -> str:
        """What the user calls the cells under a heading."""
        kind, name = ("row", self.source[index].number) if self.across else ("column", column_letters(index))
        heading = self.headings.cell(index)
        return f"{kind} {heading!r}" if heading else f"{kind} {name}"


def find_blocks(rows: Sequence[Row], options: TableOptions) -> tuple[list[Block], list[Row]]:
    """The blocks, and the rows that are in none."""
    blocks, loose = [], []
    for strip in _side_by_side(rows, options):
        starts, at = [], 0
        while at < len(strip):
            block = _down(strip, at, options) or _across(strip, at, options)
            if block:
                starts.append((at, block))
            at += len(block.source) if block else 1
        loose += strip[: starts[0][0]] if starts else strip
        for (start, block), (end, _) in zip(starts, [*starts[1:], (len(strip), None)], strict=False):
            below = tuple(strip[start + len(block.source) : end])
            if block.across:
                loose += below
            else:
                block = replace(block, entries=below, source=(*block.source, *below))
            blocks.append(block)
    return blocks, loose


def _side_by_side(rows: Sequence[Row], options: TableOptions) -> Iterator[list[Row]]:
    """The sheet, parted at an empty column between two cargo headings. Cells keep their columns."""
    filled = {index for row in rows for index, cell in enumerate(row.cells) if cell}
    edges = {0, max(filled, default=0) + 1}
    for row in rows:
        cargoes = [index for index, cell in enumerate(row.cells) if options.key(cell) == "cargo"]
        for left, right in zip(cargoes, cargoes[1:], strict=False):
            edges.add(max(set(range(left, right)) - filled, default=0))
    ordered = sorted(edges)
    for first, last in zip(ordered, ordered[1:], strict=False):
        strip = (replace(row, cells=("",) * first + row.cells[first:last]) for row in rows)
        yield [row for row in strip if any(row.cells)] if len(ordered) > 2 else list(rows)


def _keys(headings: Sequence[str], options: TableOptions) -> tuple[Key | None, ...]:
    """A lone V or X is a volume or a distance, unless it continues a run of Roman numerals."""
    plain = [folded(heading) for heading in headings]
    return tuple(
        None if text in _ROMAN_BEFORE and _ROMAN_BEFORE[text] not in plain else options.key(heading)
        for heading, text in zip(headings, plain, strict=True)
    )


def _has_masses(keys: Sequence[Key | None]) -> bool:
    return any(isinstance(key, int) for key in keys) or {"hold", "mass"} <= set(keys)


def _down(rows: Sequence[Row], at: int, options: TableOptions) -> Block | None:
    """The captions and headings of a block that starts at a row and runs down the sheet."""
    start, captions = at, {}
    while at < len(rows) and (caption := _caption(rows[at], options)) and caption[0] not in captions:
        captions[caption[0]] = caption[1:]
        at += 1
    if at == len(rows):
        return None
    row, keys = rows[at], _keys(rows[at].cells, options)
    # "Hold 3, 12" under "Cargo, coal" is a load, and not two headings.
    captioned = "cargo" in captions and not any(amount(cell) for cell in row.cells)
    if not ("cargo" in keys or captioned):
        return None
    if at + 1 < len(rows) and (joined := _two_rows(row, rows[at + 1], options)):
        headings, groups = joined
        return Block(
            headings, _keys(headings.cells, options), (), tuple(rows[start : at + 2]), groups, captions
        )
    return Block(row, keys, (), tuple(rows[start : at + 1]), (), captions) if _has_masses(keys) else None


def _caption(row: Row, options: TableOptions) -> tuple[Key, str, str] | None:
    """The meaning, label and value of a row such as "Cargo | iron ore" or "Cargo: iron ore"."""
    cells = [cell for cell in row.cells if cell]
    if len(cells) == 1:
        cells = [part.strip() for part in cells[0].replace("：", ":").split(":", 1)]
    key = options.key(cells[0])
    if len(cells) != 2 or key not in _CAPTIONS or options.key(cells[1]) in (*_CAPTIONS, "hold", "mass"):
        return None
    return key, cells[0], cells[1]


def _two_rows(upper: Row, lower: Row, options: TableOptions) -> tuple[Row, tuple[str, ...]] | None:
    """Headings in two rows, with the holds' numbers under one merged cell. Also the cell above each."""
    above, below = _keys(upper.cells, options), _keys(lower.cells, options)
    holds = [index for index, key in enumerate(below) if isinstance(key, int)]
    named = any(lower.cell(index) for index, key in enumerate(above) if key in ("name", "cargo"))
    if not holds or named or _has_masses(above) or "cargo" not in above:
        return None
    cells, groups = [], []
    for top, bottom, key in zip_longest(upper.cells, lower.cells, below, fillvalue=""):
        cells.append(bottom if key or not top else f"{top} {bottom}".strip())
        groups.append(top or (groups[-1] if groups else ""))
    return replace(lower, cells=tuple(cells)), tuple(groups)


def _across(rows: Sequence[Row], at: int, options: TableOptions) -> Block | None:
    """A block that starts at a row, with its headings in one column and a condition in each of the next."""
    first = next(index for index, cell in enumerate(rows[at].cells) if cell)
    key = options.key(rows[at].cells[first])
    if key is not None and (block := _turned(rows, at, first, options)):
        return block
    # The corner above the headings may be empty, with the conditions' names beside it.
    return _turned(rows, at, first - 1, options) if first else None


def _turned(rows: Sequence[Row], at: int, column: int, options: TableOptions) -> Block | None:
    source, seen = [], set()
    for row in (rows[index] for index in range(at, len(rows))):
        key = options.key(row.cell(column))
        others = {options.key(cell) for cell in row.cells[column + 1 :] if is_filled(cell)}
        again = key in seen and key in ("name", "cargo")
        if again or any(row.cells[:column]) or others & {"cargo", "hold", "mass"}:
            break
        if source and not row.cell(column) and (len(source) == 1 or row.number > source[-1].number + 1):
            break
        source.append(row)
        seen.add(key)
        if "cargo" not in seen and len(source) > _MOST_ROWS_BEFORE_CARGO:
            return None
    headings = tuple(row.cell(column) for row in source)
    keys = list(_keys(headings, options))
    if "cargo" not in keys or not _has_masses(keys):
        return None
    if "name" not in keys and (not headings[0] or (keys[0] == "hold" and "mass" not in keys)):
        keys[0] = "name"
    sheet = source[0].place.rpartition(", ")[0]
    width = max(len(row.cells) for row in source)
    entries = (
        Row(
            f"{sheet}, column {column_letters(index)}",
            tuple(row.cell(index) for row in source),
            index,
            row.sheet,
        )
        for index in range(column + 1, width)
        for row in source[:1]
    )
    # A column of units may stand between the headings and the conditions.
    kept = tuple(entry for entry in entries if any(map(is_filled, entry.cells)) and not _is_units(entry))
    return Block(replace(source[0], cells=headings), tuple(keys), kept, tuple(source), across=True)


def _is_units(entry: Row) -> bool:
    return all(
        not is_filled(cell) or folded(cell) in ("unit", "units", "t/m3", "m3/t", "m") for cell in entry.cells
    )
