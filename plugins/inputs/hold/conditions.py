"""Loading conditions from a CSV or xlsx table: a column for each hold, or a row for each hold."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ....calc.hold.measured import Cargo, Condition
from ....calc.messages import HoldcheckError, Notice
from ....extractor.model import InputFile
from ..table_file import Row, plain_number, read_table

_HEAVIEST_HOLD_T = 150_000
_HOLD = re.compile(
    r"(?:mass|cargo|load)? ?(?:in )?(?:no )?(?:holds?|h|ch|c h)? ?(?:no|nr|number)? ?"
    r"(\d{1,2})(?: (?:cargo )?hold| ch| c h)?(?: mass| load)?"
)
_HEADINGS = {
    "density": r"(cargo |bulk |stowage )*(density|rho|ρc?|sg|specific gravity)\b.*",
    "stowage": r"(sf|s f|stowage factor)\b.*",
    "permeability": r"(cargo )?perm(eability)?",
    "mass": r"(cargo |planned )?(mass|weight|tonnes|tons|load|quantity)",
    "hold": r"(cargo )?holds?( no| nr| number)?",
    "cargo": r"cargo( name| type)?|commodity",
    "name": r"(load|loading )?(condition|case|name)s?( name)?|load case|description",
}
_NOT_TONNES = re.compile(
    r"%|\b(k ?t|kgs?|kn|lt|l t|st|lbs?|long|short|m3|m³|cbm|cu|ft3|ft³|volume|thousands?)\b|000|10³|10\^3",
    re.IGNORECASE,
)
_STEEL_PRODUCT = re.compile(r"steel|coil|billet|slab|bloom|rebar|\b(plate|pipe|rod|beam)s?\b", re.IGNORECASE)
_EMPTY = {"", "-", "–", "—", "empty", "nil"}


@dataclass(frozen=True)
class ConditionTable:
    """The conditions, and the ship's cargoes with those that the table adds by their density."""

    conditions: tuple[Condition, ...]
    cargoes: tuple[Cargo, ...]
    inputs: tuple[InputFile, ...]
    notices: tuple[Notice, ...]


def read_conditions(path: Path, cargoes: Sequence[Cargo]) -> ConditionTable:
    """Every sheet that has a header row is read. A row that cannot be read is refused, never passed over."""
    table = read_table(path)
    reader = _Reader({cargo.name.strip().casefold(): cargo for cargo in cargoes}, list(table.notices))
    for rows in table.sheets:
        reader.read_sheet(rows)
    if not reader.masses:
        raise HoldcheckError(
            f"{path}: no loading conditions found. It needs a header row, either Condition, Cargo, Hold 1, "
            "Hold 2, ... or Condition, Cargo, Hold, Mass, with masses in tonnes below it."
        )
    conditions = tuple(Condition(name, cargo, masses) for (name, cargo), masses in reader.masses.items())
    return ConditionTable(conditions, tuple(reader.cargoes.values()), table.inputs, tuple(reader.notices))


def _words(cell: str) -> str:
    return re.sub(r"[\W_]+", " ", cell.casefold().replace("№", "no ")).strip()


def _is_filled(cell: str) -> bool:
    """False for the signs of an empty hold, and for the unit under a heading."""
    return cell.casefold() not in _EMPTY and _words(cell) not in ("t", "mt", "tonnes")


def _is_total(row: Row, columns: dict[str | int, int]) -> bool:
    first = _words(next(filter(None, row.cells)))
    return re.match(r"(sub ?|grand )?(totals?|sum)\b", first) is not None and _words(
        row.cell(columns["cargo"])
    ) in ("", first)


def _columns(row: Row) -> dict[str | int, int] | None:
    """Where each heading, or each hold's number, stands in a header row."""
    columns: dict[str | int, int] = {}
    unknown = []
    for index, cell in enumerate(row.cells):
        text = re.sub(r"( in)? (t|mt|tonnes|tons)$", "", _words(re.sub(r"[(\[].*?[)\]]", "", cell)))
        hold = _HOLD.fullmatch(text)
        key = (
            int(hold[1])
            if hold
            else next((k for k, form in _HEADINGS.items() if re.fullmatch(form, text)), None)
        )
        if key in columns and {"name", "cargo"} & columns.keys():
            raise HoldcheckError(f"{row.place}: two columns are headed {cell!r} or the like. Remove one.")
        if key is not None:
            columns[key] = index
        elif re.search(r"hold.*\d|\d.*hold|^(h|ch|c h|no) ?\d", text):
            unknown.append(cell)
    wide = any(isinstance(key, int) for key in columns)
    if "cargo" not in columns or not (wide or {"hold", "mass"} <= columns.keys()):
        return None
    if unknown:
        raise HoldcheckError(
            f"{row.place}: cannot tell what the column {unknown[0]!r} holds. Head it 'Hold 3' or remove it."
        )
    for key, index in columns.items():
        if (key == "mass" or isinstance(key, int)) and _NOT_TONNES.search(row.cell(index)):
            raise HoldcheckError(
                f"{row.place}: the column {row.cell(index)!r} is not in tonnes. Give the masses in tonnes."
            )
    return columns


def _density_cell(given: dict[str | int, str], row: Row) -> str:
    """The density, or else the one that follows from a stowage factor in m³/t."""
    density, stowage = given.get("density", ""), given.get("stowage", "")
    if _is_filled(density) or not _is_filled(stowage):
        return density
    factor = plain_number(stowage) or 0
    if not 0.1 <= factor <= 3:
        raise HoldcheckError(
            f"{row.place}: {stowage[:40]!r} is no stowage factor in m³/t. Correct it, or add a Density column."
        )
    return f"{1 / factor:.3g}"


def _require_permeability(cargo: Cargo, cell: str, row: Row) -> None:
    if cargo.kind == "bulk" and _is_filled(cell) and plain_number(cell) != cargo.permeability:
        raise HoldcheckError(
            f"{row.place}: {cargo.name!r} is assessed with a permeability of {cargo.permeability:g}, not "
            f"{cell[:40]!r}. Set it under [[cargo]] in the ship file."
        )


@dataclass
class _Reader:
    cargoes: dict[str, Cargo]
    notices: list[Notice]
    masses: dict[tuple[str, str], dict[int, float]] = field(default_factory=dict)
    loaded: set[tuple[str, int]] = field(default_factory=set)

    def read_sheet(self, rows: Sequence[Row]) -> None:
        columns, width, name, cargo = None, 0, "", ""
        for row in rows:
            if header := _columns(row):
                columns, width, name, cargo = header, len(row.cells), "", ""
                continue
            if columns is None or _is_total(row, columns):
                continue
            # Merged cells are saved as one value and blanks below it.
            given = {key: row.cell(index) for key, index in columns.items()}
            cargo = given["cargo"] or ("" if given.get("name") else cargo)
            name = given.get("name") or name
            if loads := self._loads(row, columns):
                if any(cell.isdigit() for cell in row.cells[width:]):
                    raise HoldcheckError(
                        f"{row.place}: has more cells than the header. Put numbers that hold a comma in quotes, "
                        "or give the column a heading."
                    )
                found = self._cargo(cargo, _density_cell(given, row), row)
                _require_permeability(found, given.get("permeability", ""), row)
                self._add(name or row.place.rpartition(", ")[2], found, loads, row)

    def _add(self, name: str, cargo: Cargo, loads: dict[int, float], row: Row) -> None:
        for hold, mass in loads.items():
            if (name, hold) in self.loaded:
                raise HoldcheckError(
                    f"{row.place}: condition {name!r} loads hold {hold} a second time. Give the hold's whole "
                    "mass once, with its densest cargo, or rename the condition."
                )
            self.loaded.add((name, hold))
            self.masses.setdefault((name, cargo.name), {})[hold] = mass

    def _loads(self, row: Row, columns: dict[str | int, int]) -> dict[int, float]:
        cells = {key: row.cell(index) for key, index in columns.items() if isinstance(key, int)}
        if not cells and _is_filled(mass := row.cell(columns["mass"])):
            cell = row.cell(columns["hold"])
            hold = _HOLD.fullmatch(_words(re.sub(r"[.,]0+$", "", cell)))
            if not hold:
                raise HoldcheckError(f"{row.place}: {cell!r} is no hold number.")
            cells = {int(hold[1]): mass}
        return {hold: self._mass(cell, row) for hold, cell in cells.items() if _is_filled(cell)}

    def _mass(self, cell: str, row: Row) -> float:
        text = re.sub(r"(?i)\s*(t|mt|tonnes)$|(?<=\d)[\s'’](?=\d{3})", "", cell)
        if grouped := re.fullmatch(r"([1-9]\d{0,2})([.,])(\d{3})(?:(?!\2)[.,](\d+))?", text):
            mass = float(f"{grouped[1]}{grouped[3]}.{grouped[4] or 0}")
            if grouped[4]:
                return mass
            # Taking 10,500 for ten and a half tonnes would pass any hold.
            if mass <= _HEAVIEST_HOLD_T:
                text = f"Masses such as {cell!r} are read as thousands of tonnes, with a group separator."
                if not any(notice.code == "thousands-assumed" for notice in self.notices):
                    self.notices.append(
                        Notice("thousands-assumed", f"{text} Save them without it to be sure.")
                    )
                return mass
        if cell.startswith("="):
            raise HoldcheckError(
                f"{row.place}: {cell[:40]!r} has no value. Open the table in a spreadsheet program and save it."
            )
        mass = plain_number(text)
        if mass is None or not 0 <= mass <= 1e6:
            raise HoldcheckError(
                f"{row.place}: {cell[:40]!r} is no mass. Write tonnes as a plain number, such as 10500."
            )
        return mass

    def _cargo(self, name: str, density_cell: str, row: Row) -> Cargo:
        known = self.cargoes.get(" ".join(name.casefold().split()), self.cargoes.get(name.casefold()))
        density = plain_number(density_cell)
        if density_cell.casefold() not in _EMPTY and not 0.1 <= (density or 0) <= 25:
            raise HoldcheckError(
                f"{row.place}: {density_cell[:40]!r} is no density. Write it in t/m³, such as 3.0."
            )
        if known and (density is None or known.kind == "steel" or abs(density - known.density_t_m3) < 1e-6):
            return known
        if not name or density is None:
            names = ", ".join(repr(cargo.name) for cargo in self.cargoes.values())
            raise HoldcheckError(
                f"{row.place}: no cargo is called {name!r}. Use one of {names}, add it to the ship file as "
                "[[cargo]], or add a Density column."
            )
        if known:
            cargo = replace(known, name=f"{known.name} at {density:g} t/m³", density_t_m3=density)
        elif _STEEL_PRODUCT.search(name):
            raise HoldcheckError(
                f'{row.place}: add {name!r} to the ship file as [[cargo]], with kind = "steel" or "bulk".'
            )
        else:
            cargo = Cargo(name, density)
        return self.cargoes.setdefault(cargo.name.casefold(), cargo)
