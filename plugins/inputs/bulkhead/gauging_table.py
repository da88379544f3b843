"""A survey's gauged thicknesses of corrugations, from a CSV or xlsx table."""

import re
from collections.abc import Iterator
from pathlib import Path
from typing import Annotated

from pydantic import BeforeValidator, Field

from ....calc.bulkhead.gauging import Part, Reading
from ....calc.messages import HoldcheckError
from ....extractor.options import Number, Table
from ..table_file import Row, TableFile, plain_number, read_table
from ..toml_file import check

_COLUMNS = {
    "gauged_mm": ("gauged", "gauged thickness", "measured", "measured thickness", "t gauged", "gauging"),
    "part": ("part", "plate"),
    "x_m": ("x",),
    "y_m": ("y",),
    "z_m": ("z",),
}
_NEEDED = ("part", "z_m", "gauged_mm")
_HEADINGS = {heading: key for key, headings in _COLUMNS.items() for heading in headings}


def _words(text: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", text.casefold()))


class _Gauging(Table):
    part: Annotated[Part, BeforeValidator(lambda text: _words(text).replace("forward", "fwd"))]
    z_m: Annotated[Number, Field(ge=0, le=70)]
    gauged_mm: Annotated[Number, Field(gt=0, le=200)]
    x_m: Number | None = None
    y_m: Annotated[Number, Field(ge=-50, le=50)] | None = None


def read_gaugings(path: Path) -> tuple[list[tuple[float | None, Reading]], TableFile]:
    """Each reading with x of its bulkhead, if the table gives that. Other columns are left alone."""
    table = read_table(path)
    readings = [reading for rows in table.sheets for reading in _sheet(rows)]
    if not readings:
        raise HoldcheckError(
            f"{path}: holds no gaugings. It needs a heading row with part, y_m, z_m and gauged_mm, and a row "
            "below it for each reading."
        )
    return readings, table


def _columns(row: Row) -> dict[str, int]:
    """The column of each key, if this is a heading row."""
    keys = [_HEADINGS.get(re.sub(r" mm?$", "", _words(cell))) for cell in row.cells]
    if "gauged_mm" not in keys:
        return {}
    if missing := [key for key in _NEEDED if key not in keys]:
        raise HoldcheckError(f"{row.place}: the heading row has no column {missing[0]}. Add it.")
    if twice := [key for key in _COLUMNS if keys.count(key) > 1]:
        raise HoldcheckError(f"{row.place}: two columns give {twice[0]}. Give each reading a row of its own.")
    return {key: keys.index(key) for key in _COLUMNS if key in keys}


def _sheet(rows: tuple[Row, ...]) -> Iterator[tuple[float | None, Reading]]:
    columns, width = {}, 0
    for row in rows:
        if any(row.cells[1:]) and (found := _columns(row)):
            columns, width = found, len(row.cells)
        elif columns and not row.cells[0].startswith("#"):
            if any(row.cells[width:]):
                raise HoldcheckError(
                    f"{row.place}: has more cells than the heading row. With commas between the cells, "
                    "write decimals with a point."
                )
            cells = {
                key: _value(key, row.cell(column)) for key, column in columns.items() if row.cell(column)
            }
            own = check(cells, _Gauging, row.place)
            yield own.x_m, Reading(own.part, own.z_m, own.gauged_mm, own.y_m, row.place)


def _value(key: str, cell: str) -> str | float:
    number = plain_number(cell.lower().removesuffix("mm" if key == "gauged_mm" else "m").strip())
    return cell if key == "part" or number is None else number
