"""From the blocks of a table to loading conditions."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from .....calc.hold.measured import Cargo, Condition
from .....calc.messages import HoldcheckError, Notice
from .....extractor.encoding import reading, remember
from .....extractor.model import InputFile
from ...table_file import Row, TablePart, read_table
from . import leftovers
from .blocks import Block, find_blocks
from .cargoes import Cargoes, density_of
from .cells import amount, is_filled, tonnes
from .headings import Key, folded, is_harmless, is_not_tonnes, is_total, meaning
from .options import TableOptions

_MOST_TONNES = 1e6
_KEY_NAMES = {"name": "condition", "stowage": "stowage factor"}


@dataclass(frozen=True)
class ConditionTable:
    """The conditions, and the ship's cargoes with those that the table adds by their density.

    `parts` records what was read and what was ignored.
    """

    conditions: tuple[Condition, ...]
    cargoes: tuple[Cargo, ...]
    inputs: tuple[InputFile, ...]
    notices: tuple[Notice, ...]
    parts: tuple[TablePart, ...] = ()


def read_conditions(
    path: Path, cargoes: Sequence[Cargo], options: TableOptions | None = None
) -> ConditionTable:
    """Every block of every sheet is read. What could be a load or a density and cannot be read is refused."""
    with reading():
        remember(cargo.name for cargo in cargoes)
        table = read_table(path)
    reader = _Reader(Cargoes(cargoes), options or TableOptions(), list(table.notices))
    try:
        for sheets, hidden in ((table.sheets, False), (table.hidden, True)):
            for rows in filter(None, sheets):
                reader.read_sheet(rows, hidden)
        if not reader.masses:
            raise HoldcheckError(
                f"{path}: no loading conditions found. It needs a header row, either Condition, Cargo, Hold 1, "
                "Hold 2, ... or Condition, Cargo, Hold, Mass, with masses in tonnes below it. Other headings can be "
                "translated under [conditions_table.headings] in the ship file."
            )
    except HoldcheckError as error:
        # A wrong guess of the encoding may be why a heading or a cargo is not known.
        if guesses := [notice.message for notice in table.notices if notice.code == "encoding-guessed"]:
            raise HoldcheckError(f"{error} {guesses[0]}") from error
        raise
    conditions = tuple(Condition(name, cargo, masses) for (name, cargo), masses in reader.masses.items())
    parts = tuple(replace(part, file=path.name) for part in reader.parts)
    return ConditionTable(conditions, tuple(reader.cargoes.all), table.inputs, tuple(reader.notices), parts)


def _columns(block: Block, options: TableOptions) -> dict[Key, int]:
    """Where each heading, or each hold's number, stands."""
    columns: dict[Key, int] = {}
    place, lines = block.headings.place, "rows" if block.across else "columns"
    by_hold = any(isinstance(key, int) for key in block.keys)
    for index, key in enumerate(block.keys):
        heading, line = block.headings.cell(index), block.line_name(index)
        if key is None:
            continue
        if key in columns or key in block.captions:
            raise HoldcheckError(
                f"{place}: two {lines} are headed {heading!r} or the like. Remove one, or name it in ignore_headings "
                "under [conditions_table] in the ship file."
            )
        if by_hold and key in ("mass", "hold") and any(amount(row.cell(index)) for row in block.entries):
            raise HoldcheckError(
                f"{place}: the {line} stands beside {lines} for single holds, so its numbers would not be checked. "
                "If it is their sum, head it 'Total'."
            )
        group = block.groups[index] if block.groups else ""
        if (key == "mass" or isinstance(key, int)) and is_not_tonnes(
            f"{group} {options.translated(heading)}"
        ):
            raise HoldcheckError(f"{place}: the {line} is not in tonnes. Give the masses in tonnes.")
        columns[key] = index
    return columns


def _entries(block: Block, columns: Mapping[Key, int]) -> Iterator[tuple[Row, dict[Key, str]]]:
    """The cells of each entry but the totals. Merged cells are saved as one value and blanks after it."""
    captions = {key: value for key, (_, value) in block.captions.items()}
    last: dict[Key, str] = {}
    for row in block.entries:
        given = captions | {key: row.cell(index) for key, index in columns.items()}
        label = next(filter(None, row.cells))
        if is_total(label) and ("cargo" not in columns or given["cargo"] in ("", label)):
            continue
        if not given.get("name") or given["name"] == last.get("name") or "name" not in columns:
            given["name"] = given.get("name") or last.get("name", "")
            given["cargo"] = given["cargo"] or last.get("cargo", "")
            if folded(given["cargo"]) == folded(last.get("cargo", "")) and not (
                given.get("density") or given.get("stowage")
            ):
                given |= {key: last[key] for key in ("density", "stowage") if key in last}
        yield row, given
        last = given


@dataclass
class _Reader:
    cargoes: Cargoes
    options: TableOptions
    notices: list[Notice]
    masses: dict[tuple[str, str], dict[int, float]] = field(default_factory=dict)
    loaded: set[tuple[str, int]] = field(default_factory=set)
    parts: list[TablePart] = field(default_factory=list)

    def read_sheet(self, rows: Sequence[Row], hidden: bool) -> None:
        options, sheet = self.options, rows[0].sheet
        kept = [row for row in rows if not options.ignores_row(row)]
        skipped = hidden or (sheet and options.ignores_sheet(sheet))
        blocks, loose = ([], kept) if skipped else find_blocks(kept, options)
        for block in blocks:
            columns = _columns(block, options)
            unread = list(leftovers.unread_lines(block, options))
            self.parts += [self._read_block(block, columns), *unread]
        if blocks:
            self.parts += leftovers.loose_rows(loose, options)
        elif sheet and kept:
            self.parts.append(leftovers.unread_sheet(kept, options, hidden))
        self.parts += leftovers.requested([row for row in rows if options.ignores_row(row)])

    def _read_block(self, block: Block, columns: Mapping[Key, int]) -> TablePart:
        headings = {key: label for key, (label, _) in block.captions.items()}
        headings |= {key: block.headings.cell(index) for key, index in columns.items()}
        names, above = set(), None
        for row, given in _entries(block, columns):
            loads = self._loads(row, given, block)
            if not loads:
                _require_no_load(row, given, block)
                continue
            density = density_of(given, headings.get("density", ""), row.place)
            cargo = self.cargoes.find(given["cargo"], density, given.get("permeability", ""), row.place)
            blank = not (given.get("density") or given.get("stowage"))
            if blank and above and above[0] == folded(given["cargo"]) and above[1] != cargo:
                raise HoldcheckError(
                    f"{row.place}: has no density, and the condition before it has {above[1].density_t_m3:g} t/m³ "
                    "for the same cargo. The cells may be merged, so write the density here too."
                )
            above = folded(given["cargo"]), cargo
            name = given.get("name") or _unnamed(row)
            self._add(name, cargo, loads, row)
            names.add(name)
        read = ", ".join(
            f"{heading!r} as {f'hold {key}' if isinstance(key, int) else _KEY_NAMES.get(key, key)}"
            for key, heading in headings.items()
            if heading
        )
        count = "1 condition" if len(names) == 1 else f"{len(names)} conditions"
        return TablePart(leftovers.span(block.source), "read", f"{count}, with {read}.")

    def _add(self, name: str, cargo: Cargo, loads: dict[int, float], row: Row) -> None:
        for hold, mass in loads.items():
            if (name, hold) in self.loaded:
                raise HoldcheckError(
                    f"{row.place}: condition {name!r} loads hold {hold} a second time. Give the hold's whole "
                    "mass once, with its densest cargo, or rename the condition."
                )
            self.loaded.add((name, hold))
            self.masses.setdefault((name, cargo.name), {})[hold] = mass

    def _loads(self, row: Row, given: Mapping[Key, str], block: Block) -> dict[int, float]:
        cells = {key: cell for key, cell in given.items() if isinstance(key, int)}
        if not cells and is_filled(given["mass"]):
            hold = self.options.key(given["hold"])
            if not isinstance(hold, int):
                raise HoldcheckError(
                    f"{row.place}: {given['hold']!r} is no hold number.{_or_ignore(row, block)}"
                )
            cells = {hold: given["mass"]}
        return {hold: self._mass(cell, row, block) for hold, cell in cells.items() if is_filled(cell)}

    def _mass(self, cell: str, row: Row, block: Block) -> float:
        if cell.startswith("="):
            raise HoldcheckError(
                f"{row.place}: {cell[:40]!r} has no value. Open the table in a spreadsheet program and save it."
            )
        mass, assumed = tonnes(cell)
        if mass is None or not 0 <= mass <= _MOST_TONNES:
            raise HoldcheckError(
                f"{row.place}: {cell[:40]!r} is no mass. Write tonnes as a plain number, such as 10500."
                + _or_ignore(row, block)
            )
        if assumed and not any(notice.code == "thousands-assumed" for notice in self.notices):
            text = f"Masses such as {cell!r} are read as thousands of tonnes, with a group separator."
            self.notices.append(Notice("thousands-assumed", f"{text} Save them without it to be sure."))
        return mass


def _unnamed(row: Row) -> str:
    """A condition without a name is called after its place."""
    place = row.place.rpartition(", ")[2]
    return f"{row.sheet}, {place}" if row.sheet else place


def _require_no_load(row: Row, given: Mapping[Key, str], block: Block) -> None:
    """An entry with empty holds is a ballast condition or a note, unless a load stands in the wrong place."""
    label = next(filter(None, row.cells))
    if is_harmless(label):
        return
    for key in filter(None, block.keys):
        cell, value = given[key], amount(given[key]) or 0
        # Such as "Density | 3.4" under the table.
        stray_density = value and key == "cargo" and meaning(label) in ("density", "stowage")
        if value >= leftovers.LEAST_LOAD_T or stray_density or leftovers.is_told_in_text(cell):
            raise HoldcheckError(
                f"{row.place}: {cell[:40]!r} could be a load or a density, but it stands under another heading. "
                f"Move it.{_or_ignore(row, block)}"
            )


def _or_ignore(row: Row, block: Block) -> str:
    return "" if block.across else f" If the row is no loading condition, {leftovers.ignoring([row])}."
