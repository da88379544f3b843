"""Whether the rule covers this ship (clause 1). The answer is a note; the calculation runs either way."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from .measured import Cargo
from .rules import Ship

_Test = tuple[bool | None, str]


@dataclass(frozen=True)
class Applicability:
    """`applies` is None while a condition cannot be judged from the particulars given."""

    applies: bool | None
    clause: str
    statement: str


def applicability(ship: Ship, cargoes: Sequence[Cargo] = ()) -> Applicability:
    """Hold the ship against each condition of the rule's scope."""
    rule = ship.edition
    least = 1.0 if rule.basis == "S20" else 1.78
    # A light cargo in the list does not show that the ship carries no heavy one.
    heavy = True if any(cargo.density_t_m3 >= least for cargo in cargoes) else None
    tests: list[_Test] = [
        (None if ship.length_m is None else ship.length_m >= 150, "a length of 150 m or more (length_m)"),
        (heavy, f"cargo of {least:g} t/m³ or more"),
        *(_s20_tests(ship) if rule.basis == "S20" else _s22_tests(ship)),
    ]
    failed = "; ".join(text for met, text in tests if met is False)
    unknown = "; ".join(text for met, text in tests if met is None)
    if failed:
        applies, text = False, f"does not apply to this ship. It needs {failed}. Results are for information."
    elif unknown:
        applies, text = None, f"applies if this is a bulk carrier with {unknown}."
    else:
        applies, text = True, "applies to a bulk carrier with these particulars."
    if rule.basis == "S22":
        text += " It covers the foremost hold of single deck ships with topside and hopper tanks."
    elif ship.contract_date and ship.contract_date < date(2006, 7, 1):
        text += " A ship contracted before 1 July 2006 falls under an earlier revision: ask the society."
    return Applicability(applies, rule.clause("application"), f"{rule.title} {text}")


def _s20_tests(ship: Ship) -> list[_Test]:
    width = ship.double_side_width_m
    if width is None or (0 < width < 11.5 and ship.breadth_m is None):
        narrow = None
    else:
        narrow = width == 0 or width < min((ship.breadth_m or 0) / 5, 11.5)
    side = (
        "a single side, or an inner side within B/5 and 11.5 m of the shell (double_side_width_m, breadth_m)"
    )
    return [(None if ship.csr is None else not ship.csr, "a design not to the CSR (csr)"), (narrow, side)]


def _s22_tests(ship: Ship) -> list[_Test]:
    def before(day: date | None, year: int) -> bool | None:
        return None if day is None else day < date(year, 7, 1)

    width = ship.double_side_width_m
    single = (before(ship.contract_date, 1998), "a contract before 1 July 1998 (contract_date)")
    if width is None:
        return [(None, "a single side, or a double one under 760 mm (double_side_width_m)")]
    if width == 0:
        return [single]
    laid = (before(ship.keel_laid_date, 1999), "a keel laid before 1 July 1999 (keel_laid_date)")
    return [(width < 0.76, "a double side under 760 mm wide"), laid]
