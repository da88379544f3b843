"""A hold's sheet of loading: from the members' sums to W for each cargo."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from .....calc.hold import equations as eq
from .....calc.hold.evaluation import HoldResult
from .....calc.hold.measured import VolumeCurve
from .....calc.steps import template
from ...worksheet import (
    Book,
    Column,
    Content,
    Formula,
    Input,
    Sheet,
    apply,
    choose,
    in_symbols,
    lowest,
    span,
    word,
)
from ..workings import interpolated_volume, volume_segment
from .inputs import CargoCells, Shared
from .members import Sums

_VALUES = 4
# Symbol: how it is found, unit, decimals.
_CARGO_ROWS: dict[str, tuple[Callable[..., float] | str, str, int]] = {
    "ρ_c": ("from Inputs", "t/m³", 3),
    "perm": ("from Inputs", "", 2),
    "F": ("from Inputs", "", 2),
    "X1": (eq.pressure_x1, "kN/m²", 2),
    "X2": (eq.pressure_x2, "kN/m²", 2),
    "X": (eq.bulk_pressure, "kN/m²", 2),
    "h1": (eq.cargo_height, "m", 3),
    "point": ("the point of the volume table that is next below h1", "", 0),
    "h_a": ("height at that point", "m", 3),
    "h_b": ("height at the next", "m", 3),
    "V_a": ("volume at that point", "m³", 1),
    "V_b": ("volume at the next", "m³", 1),
    "V": (interpolated_volume, "m³", 1),
    "W, flooded": (eq.allowable_mass, "t", 2),
    "W": (eq.capped_mass, "t", 2),
    "Governed by": ("", "", 0),
}


@dataclass(frozen=True)
class Loading:
    """One cargo's cells."""

    rho_c: Formula
    W: Formula
    governs: Formula


def write_loading(book: Book, name: str, hold: HoldResult, sums: Sums, shared: Shared) -> list[Loading]:
    """The cells of each cargo."""
    sheet = Sheet(book, name, [14, 60, 23, 9, *[15] * max(len(shared.cargoes), 2)])
    sheet.line(f"{hold.name}: allowable loading", "title")
    lines = _Lines(sheet, shared)
    known = {"Z": lines.capacity(sums), "rho": shared.rho, **lines.water(hold)}
    design = lines.add(
        "W_design",
        "intact design loading; empty if unknown",
        "application",
        "t",
        Input(hold.design_mass_t),
        0,
    )
    lines.start("Cargoes", [cargo.name for cargo in shared.cargoes])
    top = sheet.row
    for symbol, (origin, unit, _) in _CARGO_ROWS.items():
        clause = shared.rule.clause("application" if symbol == "W" else "loading") if origin else ""
        sheet.add(
            (symbol, origin if isinstance(origin, str) else in_symbols(origin), clause, unit),
            "total" if symbol == "W" else "cell",
        )
    table = _volume_table(sheet, hold.volume)
    return [
        _CargoColumn(sheet, top, _VALUES + index).write(cargo, known, table, design)
        for index, cargo in enumerate(shared.cargoes)
    ]


class _Lines:
    """The rows that have one value for the whole hold."""

    def __init__(self, sheet: Sheet, shared: Shared) -> None:
        self.sheet, self.rule = sheet, shared.rule

    def start(self, title: str, values: Sequence[str] = ("Value",)) -> None:
        self.sheet.line(title, "band")
        self.sheet.table(
            *map(Column, ("Symbol", "Formula", "Clause", "Unit")), *(Column(name, 3) for name in values)
        )

    def add(
        self, symbol: str, origin: str, topic: str, unit: str, content: Content, decimals: int = 3
    ) -> Formula:
        cell = self.sheet.put(_VALUES, content, decimals=decimals)
        self.sheet.add((symbol, origin, self.rule.clause(topic), unit))
        return cell

    def work(
        self, symbol: str, topic: str, unit: str, equation: Callable[..., float], **cells: Formula
    ) -> Formula:
        return self.add(symbol, in_symbols(equation), topic, unit, apply(equation, **cells))

    def capacity(self, sums: Sums) -> Formula:
        def with_girders(floors: Formula) -> Formula:
            return Formula(f"{floors.text} + {sums.girders.text}", floors.value + sums.girders.value)

        self.start("Capacity of the double bottom")
        C_h, C_e = (
            self.add(symbol, "floors + girders", "capacity", "kN", with_girders(sums.floors[symbol]), 1)
            for symbol in ("C_h", "C_e")
        )
        # Openings on the centreline leave A_DB,h no breadth; C_e then governs.
        area = Formula(f"MAX({sums.floors['A_h'].text}, 1E-9)", max(sums.floors["A_h"].value, 1e-9))
        A_h = self.add("A_DB,h", "Σ S_i × B_DB,i", "loading", "m²", area)
        A_e = self.add("A_DB,e", "Σ S_i × (B_DB − s1)", "loading", "m²", sums.floors["A_e"])
        Z = self.work(
            "Z", "loading", "kN/m²", eq.allowable_pressure, C_h=C_h, A_DB_h=A_h, C_e=C_e, A_DB_e=A_e
        )
        test, holds = f"{C_h.text} / {A_h.text} <= {Z.text}", C_h.value / A_h.value <= Z.value
        self.add("Governed by", "", "loading", "", choose(test, holds, word("C_h"), word("C_e")))
        return Z

    def water(self, hold: HoldResult) -> dict[str, Formula]:
        self.start("Flooding")
        D = self.add("D", "baseline to freeboard deck at side", "flooding", "m", Input(hold.depth_m, 2, 60))
        h_DB = self.add(
            "h_DB", "baseline to inner bottom", "flooding", "m", Input(hold.inner_bottom_height_m, 0, 60)
        )
        fraction = Input(round(hold.d_f_m / hold.depth_m, 9), 0, 1)
        k = self.add(
            "k", "by the hold's place, the deadweight and the freeboard type", "flooding", "", fraction, 2
        )
        d_f = self.work("d_f", "flooding", "m", eq.flooding_level, k=k, D=D)
        h_f = self.work("h_f", "flooding", "m", eq.flooding_head, d_f=d_f, h_DB=h_DB)
        return {"h_f": h_f, "E": self.work("E", "loading", "m", eq.immersion, d_f=d_f, D=D)}


@dataclass(frozen=True)
class _VolumeTable:
    curve: VolumeCurve
    heights: list[Formula]
    volumes: list[Formula]


def _volume_table(sheet: Sheet, curve: VolumeCurve) -> _VolumeTable:
    sheet.page.set_h_pagebreaks([sheet.row + 1])
    sheet.line("Hold volume up to a height above the inner bottom; the heights must rise", "band")
    sheet.table(*map(Column, ("Point", "", "", "")), Column("h, m", 3), Column("V, m³", 1))
    points = enumerate(zip(curve.heights_m, curve.volumes_m3, strict=True), 1)
    rows = [sheet.add((point, None, None, None, Input(h), Input(V))) for point, (h, V) in points]
    return _VolumeTable(curve, [row[-2] for row in rows], [row[-1] for row in rows])


class _CargoColumn:
    def __init__(self, sheet: Sheet, top: int, column: int) -> None:
        self.sheet, self.top, self.column = sheet, top, column

    def put(self, symbol: str, content: Content) -> Formula:
        self.sheet.row = self.top + list(_CARGO_ROWS).index(symbol)
        return self.sheet.put(
            self.column, content, "total" if symbol == "W" else "cell", _CARGO_ROWS[symbol][2]
        )

    def write(
        self, cargo: CargoCells, known: dict[str, Formula], table: _VolumeTable, design: Formula
    ) -> Loading:
        rho_c, F = self.put("ρ_c", cargo.rho_c), self.put("F", cargo.F)
        common = {**known, "perm": self.put("perm", cargo.perm)}
        X1 = self.put("X1", _x1(rho_c=rho_c, **common))
        X = self.put(
            "X",
            lowest(X1, self.put("X2", "not for steel" if cargo.steel else apply(eq.pressure_x2, **common))),
        )
        h1 = self.put("h1", apply(eq.cargo_height, X=X, rho_c=rho_c))
        flooded = self.put("W, flooded", apply(eq.allowable_mass, rho_c=rho_c, V=self.volume(h1, table), F=F))
        W, top = self.put("W", lowest(flooded, design)), table.heights[-1]
        governs = choose(f"{X.text} = {X1.text}", X.value == X1.value, word("X1"), word("X2"))
        governs = choose(f"{h1.text} >= {top.text}", h1.value >= top.value, word("hold full"), governs)
        governs = choose(f"{X.text} <= 0", X.value <= 0, word("no capacity"), governs)
        governs = choose(
            f"{W.text} < {flooded.text}", W.value < flooded.value, word("design loading"), governs
        )
        return Loading(rho_c, W, self.put("Governed by", governs))

    def volume(self, h1: Formula, table: _VolumeTable) -> Formula:
        lookup = f"MIN(MATCH({h1.text}, {span(table.heights)}, 1), {len(table.heights) - 1})"
        point = self.put("point", Formula(lookup, volume_segment(table.curve, h1.value)))
        ends = {
            f"{letter}_{end}": self.put(
                f"{letter}_{end}",
                Formula(
                    f"INDEX({span(cells)}, {point.text}{' + 1' * step})", cells[point.value - 1 + step].value
                ),
            )
            for letter, cells in (("h", table.heights), ("V", table.volumes))
            for step, end in enumerate("ab")
        }
        return self.put("V", apply(interpolated_volume, h1=h1, **ends))


def _x1(**cells: Formula) -> Formula:
    """X1, or words where the cargo is no heavier than the water that it displaces."""
    densities = {name: cells[name] for name in ("rho", "rho_c", "perm")}
    limits = eq.x1_sets_a_limit(*(cell.value for cell in densities.values()))
    text = template(eq.pressure_x1).format(**{name: cell.text for name, cell in cells.items()})
    X1 = apply(eq.pressure_x1, **cells) if limits else Formula(text, None)
    return choose(f"{apply(eq.x1_denominator, **densities).text} > 1E-12", limits, X1, word("no limit"))
