"""A hold's sheet of members: each end's share of the capacities and of the loaded areas."""

from collections.abc import Iterator
from dataclasses import dataclass

from .....calc.hold import equations as eq
from .....calc.hold.capacity import FloorResult
from .....calc.hold.evaluation import HoldResult
from ...worksheet import Book, Column, Formula, Input, Sheet, apply, choose, lowest, product, total, word
from ..workings import floor_spacing
from .cuts import EndCells
from .inputs import Shared

_FLOOR_COLUMNS = {
    "name": Column("Floor"),
    "side": Column("End"),
    "x": Column("x\nm", 3),
    "S1": Column("S_f1\nkN", 1),
    "S2": Column("S_f2\nkN", 1),
    "governs": Column("Lesser"),
    "w": Column("w", 1),
    "C_h": Column("w × min(S_f1, S_f2)\nkN", 1),
    "C_e": Column("w × S_f1\nkN", 1),
    "S_i": Column("S_i\nm", 3),
    "B_DB": Column("B_DB\nm", 3),
    "s1": Column("s1\nm", 3),
    "b_e": Column("(B_DB − s1) / 2\nm", 3),
    "b_h": Column("Half of\nB_DB,h\nm", 3),
    "b_i": Column("Half of\nB_DB,i\nm", 3),
    "A_h": Column("Share of\nA_DB,h\nm²", 3),
    "A_e": Column("Share of\nA_DB,e\nm²", 3),
}
_AT = {name: index for index, name in enumerate(_FLOOR_COLUMNS)}
_SUMMED = ("C_h", "C_e", "A_h", "A_e")
_NOTE = (
    "w is the share of a floor that counts in the capacities; the areas take every floor in full. Each end gives "
    "its half of B_DB,i: the opening's distance from the centreline where S_f2 is the lesser, else (B_DB − s1) / 2."
)


@dataclass(frozen=True)
class Sums:
    """The floors' sums by `_SUMMED`, and the girders' share of both capacities."""

    floors: dict[str, Formula]
    girders: Formula


def write_members(
    book: Book, name: str, hold: HoldResult, ends: list[EndCells | None], shared: Shared
) -> Sums:
    sheet, remaining = Sheet(book, name, [13, 11, *[10] * (len(_AT) - 2)]), iter(ends)
    clauses = f"{shared.rule.clause('capacity')} and {shared.rule.clause('loading')}"
    sheet.line(f"{hold.name}: floors and girders ({clauses})", "title")
    sheet.line(_NOTE, "note")
    return Sums(_floors(sheet, hold, remaining), _girders(sheet, hold, remaining))


def _floors(sheet: Sheet, hold: HoldResult, ends: Iterator[EndCells | None]) -> dict[str, Formula]:
    sheet.line("Floors", "band")
    sheet.table(*_FLOOR_COLUMNS.values())
    blank = [None] * (len(_AT) - 3)
    stations = [sheet.add(("hold end", "aft", Input(hold.x_aft_m, -1e6), *blank))[2]]
    places = [*(floor.x_m for floor in hold.floors), hold.x_fwd_m]
    stations += [sheet.address(sheet.row + 2 * index, _AT["x"], x) for index, x in enumerate(places)]
    shares = [
        share
        for index, floor in enumerate(hold.floors)
        for share in _floor(
            sheet, floor, apply(floor_spacing, x_next=stations[index + 2], x_prev=stations[index]), ends
        )
    ]
    sheet.add(("hold end", "fwd", Input(hold.x_fwd_m, -1e6), *blank))
    sheet.rule("total")
    sheet.put(0, "Sum", "total")
    sums = {name: sheet.put(_AT[name], total([share[name] for share in shares]), "total") for name in _SUMMED}
    sheet.row += 1
    return sums


def _floor(
    sheet: Sheet, floor: FloorResult, spacing: Formula, ends: Iterator[EndCells | None]
) -> Iterator[dict[str, Formula]]:
    """A row for each end. The second copies what belongs to the whole floor."""
    top = sheet.row
    common = {"w": Input(floor.weight, 0, 1), "S_i": spacing, "B_DB": Input(floor.B_DB_m, 0.5, 100)}
    attached = [
        sheet.address(top + row, _AT["s1"], end.s1_m) for row, end in enumerate(floor.ends.values()) if end
    ]
    for side, end in floor.ends.items():
        sheet.rule()
        # The load on a floor does not shrink where an end is loose: it takes the other end's s1.
        s1 = Input(end.s1_m, 0, 15) if end else attached[0] if attached else Input(0, 0, 15)
        given = {"name": floor.name, "side": side, "s1": s1, **common}
        given |= {"x": Input(floor.x_m, -1e6)} if sheet.row == top else {}
        cells = {name: sheet.put(_AT[name], content) for name, content in given.items()}
        common = {name: cells[name] for name in common}
        yield _floor_end(sheet, cells, next(ends))
        sheet.row += 1


def _floor_end(sheet: Sheet, cells: dict[str, Formula], end: EndCells | None) -> dict[str, Formula]:
    def put(name: str, content: Formula | str) -> Formula:
        return sheet.put(_AT[name], content)

    b_e = b_i = put("b_e", apply(eq.half_loaded_breadth, B_DB=cells["B_DB"], s1=cells["s1"]))
    S1, lesser = _strengths(sheet, end, "f")
    if end and end.S2 and end.centre:
        b_h = put("b_h", Formula(f"ABS({end.centre.text})", abs(end.centre.value)))
        governs = sheet.address(sheet.row, _AT["governs"])
        b_i = choose(f'{governs.text} = "S_f2"', end.S2.value < end.S1.value, b_h, b_e)
    b_i = put("b_i", b_i)
    factors = ((cells["w"], lesser), (cells["w"], S1), (cells["S_i"], b_i), (cells["S_i"], b_e))
    return {name: put(name, product(*pair)) for name, pair in zip(_SUMMED, factors, strict=True)}


def _strengths(sheet: Sheet, end: EndCells | None, letter: str) -> tuple[Formula, Formula]:
    """Write both strengths and which is the lesser. Returns the first, and the lesser."""
    S1 = sheet.put(_AT["S1"], end.S1 if end else 0.0)
    if not end or not end.S2:
        sheet.put(_AT["S2"], "no opening" if end else None)
        sheet.put(_AT["governs"], f"S_{letter}1" if end else "not counted")
        return S1, S1
    S2 = sheet.put(_AT["S2"], end.S2)
    lesser = choose(f"{S2.text} < {S1.text}", S2.value < S1.value, word(f"S_{letter}2"), word(f"S_{letter}1"))
    sheet.put(_AT["governs"], lesser)
    return S1, lowest(S1, S2)


def _girders(sheet: Sheet, hold: HoldResult, ends: Iterator[EndCells | None]) -> Formula:
    sheet.line("Girders", "band")
    strengths = (Column("S_g1\nkN", 1), Column("S_g2\nkN", 1), Column("Lesser"), Column(""))
    sheet.table(
        Column("Girder"), Column("End"), Column("y\nm", 3), *strengths, Column("min(S_g1, S_g2)\nkN", 1)
    )
    shares = []
    for girder in hold.girders:
        for side in girder.ends:
            sheet.rule()
            for column, content in enumerate((girder.name, side, girder.y_m)):
                sheet.put(column, content)
            shares.append(sheet.put(_AT["C_h"], _strengths(sheet, next(ends), "g")[1]))
            sheet.row += 1
    return sheet.add(("Sum", *[None] * (_AT["C_h"] - 1), total(shares)), "total")[-1]
