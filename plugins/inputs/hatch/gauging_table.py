"""A survey's gauged thicknesses, from a CSV or xlsx table."""

import re
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from ....calc.messages import HoldcheckError
from ..table_file import Row, TableFile, plain_number, read_table, unread_parts
from ..toml_file import check
from .cover_file import Gauging

_COLUMNS = {
    "gauged_mm": ("gauged", "gauged thickness", "measured", "measured thickness", "t gauged", "gauging"),
    "net_mm": ("net", "net thickness", "t net"),
    "element": ("element", "element id", "eid"),
    "group": ("group", "property", "pid"),
    "part": ("part",),
    "name": ("name", "location", "point", "item"),
}
_HEADINGS = {heading: key for key, headings in _COLUMNS.items() for heading in headings}


def read_gaugings(path: Path) -> tuple[tuple[Gauging, ...], TableFile]:
    """Every sheet with a column of gauged thicknesses is read. A notice names the numbers that are not."""
    table = read_table(path)
    gaugings = tuple(gauging for rows in table.sheets for gauging in _sheet(rows))
    if not gaugings:
        raise HoldcheckError(
            f"{path}: holds no gaugings. It needs a heading row with gauged_mm and either element, group, "
            "or net_mm and part, and a row below it for each reading."
        )
    return gaugings, replace(table, notices=(*table.notices, *unread_parts(table, _columns)))


def _columns(row: Row) -> dict[str, int]:
    """The column of each key, if this is a heading row."""
    words = (" ".join(re.findall(r"[^\W_]+", cell.casefold())).removesuffix(" mm") for cell in row.cells)
    keys = [_HEADINGS.get(heading) for heading in words]
    if "gauged_mm" not in keys or not {"element", "group", "net_mm"} & set(keys):
        return {}
    if twice := [key for key in _COLUMNS if keys.count(key) > 1 and key != "name"]:
        raise HoldcheckError(
            f"{row.place}: two columns give {twice[0]}. Rename one, or give each reading a row."
        )
    return {key: keys.index(key) for key in _COLUMNS if key in keys}


def _sheet(rows: tuple[Row, ...]) -> Iterator[Gauging]:
    columns, width = {}, 0
    for row in rows:
        if found := _columns(row):
            columns, width = found, len(row.cells)
        elif columns and not row.cells[0].startswith("#"):
            if any(row.cells[width:]):
                raise HoldcheckError(
                    f"{row.place}: has more cells than the heading row. With commas between the cells, "
                    "write decimals with a point."
                )
            if "element" in columns and re.search(r"[.,]\d{3}", row.cell(columns["element"])):
                raise HoldcheckError(f"{row.place}: write the element's id without thousands separators.")
            cells = {
                key: _value(key, row.cell(column)) for key, column in columns.items() if row.cell(column)
            }
            yield check(cells, Gauging, row.place)


def _value(key: str, cell: str) -> str | float:
    if key in ("name", "group", "part"):
        return cell
    number = plain_number(cell.lower().removesuffix("mm").strip())
    return cell if number is None else number
