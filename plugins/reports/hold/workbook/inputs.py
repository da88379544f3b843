"""The workbook's sheet of what all holds share: the rule's factors and the cargoes."""

from dataclasses import dataclass

from .....calc.hold import equations as eq
from .....calc.hold.loading import CargoResult
from .....calc.hold.rules import RULE_PERMEABILITY, Rule
from .....calc.hold.shear import EQUAL_STRENGTH
from ....results.hold import Assessment
from ...worksheet import Book, Column, Formula, Input, Sheet


@dataclass(frozen=True)
class CargoCells:
    name: str
    steel: bool
    rho_c: Formula
    perm: Formula
    F: Formula


@dataclass(frozen=True)
class Shared:
    """`eta2` is by kind of member."""

    rule: Rule
    t_c: Formula
    eta1: Formula
    eta2: dict[str, Formula]
    rho: Formula
    tie: Formula
    cargoes: tuple[CargoCells, ...]


def write_inputs(book: Book, result: Assessment) -> Shared:
    sheet, ship, rule = Sheet(book, "Inputs", (34, 12, 12, 12, 12, 46)), result.ship, result.ship.edition

    def factor(name: str, given: Input, unit: str, topic: str, meaning: str) -> Formula:
        clause = f"{meaning} ({rule.clause(topic)})" if topic else meaning
        return sheet.named(name, sheet.add((name, given, unit, None, None, clause))[1])

    sheet.line("Inputs common to all holds", "title")
    sheet.line("Factors", "band")
    sheet.table(
        Column("Name in the formulas"), Column("Value", -1), *map(Column, ("Unit", "", "", "Meaning"))
    )
    t_c = factor("t_c", Input(ship.deduction_mm, 0, 10), "mm", "capacity", "corrosion deduction")
    eta1 = factor("eta_1", Input(eq.ETA1, 1, 2), "", "floor", "η1, at the support")
    eta2 = {
        kind: factor(f"eta_2_{kind}", Input(value, eq.ETA1, 2), "", kind, f"η2, through a {kind}'s opening")
        for kind, value in (("floor", ship.eta2_floor), ("girder", ship.eta2_girder))
    }
    rho = factor("rho_sea", Input(ship.sea_water_t_m3, 0.99, 1.05), "t/m³", "loading", "ρ, sea water")
    tie = factor(
        "equal_within", Input(EQUAL_STRENGTH, 0, 0.01), "", "", "openings this close in strength are equal"
    )
    sheet.line("Cargoes", "band")
    numbers = (Column(heading, -1) for heading in ("ρ_c, t/m³", "perm", "F", "perm, as taken"))
    sheet.table(Column("Cargo"), *numbers, Column("Kind"))
    cargoes = tuple(_cargo(sheet, cargo, rule) for cargo in result.holds[0].cargoes)
    return Shared(rule, t_c, eta1, eta2, rho, tie, cargoes)


def _cargo(sheet: Sheet, cargo: CargoResult, rule: Rule) -> CargoCells:
    steel, perm = cargo.kind == "steel", sheet.address(sheet.row, 2, cargo.permeability)
    taken = Formula(f"MIN({perm.text}, {RULE_PERMEABILITY})", perm.value) if rule.caps_permeability else perm
    given = (Input(cargo.density_t_m3, 0.1, 25), Input(cargo.permeability, 0, 1), Input(cargo.F, 1, 2))
    _, rho_c, _, F, perm, _ = sheet.add(
        (cargo.name, *given, taken, "steel products: X = X1" if steel else "bulk")
    )
    return CargoCells(cargo.name, steel, rho_c, perm, F)
