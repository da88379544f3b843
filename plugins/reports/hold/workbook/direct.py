"""A hold's sheet of the direct calculation: each end's solved force against its live strength."""

from collections.abc import Sequence

from .....calc.hold.direct import HoldDirect
from .....calc.hold.evaluation import HoldResult
from ....results.hold_limits import WHY_DIRECT_DIFFERS
from ...worksheet import Book, Column, Formula, Input, Sheet, choose, lowest, product, word
from ..ends import ends_of
from .cuts import EndCells

_NOTE = (
    "The loaded area is an end's solved shear force per unit of pressure. It stays as solved when you change a "
    "thickness, although a thicker plate draws a little more load."
)


def write_direct(
    book: Book, name: str, hold: HoldResult, direct: HoldDirect, ends: Sequence[EndCells | None]
) -> None:
    """`ends` are the cells of the sheet of cuts, in the order of `ends_of`."""
    sheet = Sheet(book, name, (8, 22, 16, 16, 16, 16))
    sheet.line(f"{hold.name}: direct calculation", "title")
    sheet.line(f"{WHY_DIRECT_DIFFERS} {_NOTE}", "note")
    pressure = sheet.put(2, Input(hold.Z_kN_m2), decimals=2)
    sheet.add((None, "Pressure, kN/m²"))
    numbers = (Column("Loaded area, m²", 2), Column("Force, kN", 0), Column("Strength, kN", 0))
    sheet.table(Column("Rank", 0), Column("Member end"), *numbers, Column("Utilisation", 2))
    cells = {(end.member.name, end.side): own for end, own in zip(ends_of(hold), ends, strict=True) if own}
    for end in direct.ends:
        own = cells[end.name, end.end]
        force = sheet.put(3, product(pressure, sheet.put(2, end.loaded_area_m2)))
        strength = sheet.put(4, lowest(*filter(None, (own.S1, own.S2))))
        used = Formula(f"{force.text} / {strength.text}", force.value / (strength.value or 1))
        sheet.put(5, choose(f"{strength.text} > 0", strength.value > 0, used, word("no strength")), "total")
        sheet.add((end.rank, f"{end.name} {end.end}"))
