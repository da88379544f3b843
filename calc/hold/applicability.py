"""Whether the rule covers this ship (clause 1). The answer is a note; the calculation runs either way."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from .measured import Cargo
from .rules import Ship

SHORTEST_M = 150
LIGHTEST_CARGO_T_M3 = {"S20": 1.0, "S22": 1.78}
CSR_FROM, HARMONISED_FROM = date(2006, 4, 1), date(2015, 7, 1)
# Whether a condition is met, what it is, and the keys of the ship file that tell.
_Test = tuple[bool | None, str, str]


@dataclass(frozen=True)
class Applicability:
    """`applies` is None while a condition cannot be judged from the particulars given.

    `missing` has the keys under [ship] that would settle it.
    """

    applies: bool | None
    clause: str
    statement: str
    missing: tuple[str, ...] = ()


def applicability(ship: Ship, cargoes: Sequence[Cargo] = (), *, outside: bool = False) -> Applicability:
    """Hold the ship against each condition of the rule's scope. `outside`: its model shows another kind of ship."""
    rule = ship.edition
    if outside:
        text = "does not apply to the ship that the model shows; the warnings say why. Results are for information."
        return Applicability(False, rule.clause("application"), f"{rule.title} {text}")
    long_enough = None if ship.length_m is None else ship.length_m >= SHORTEST_M
    tests: list[_Test] = [(long_enough, f"a length of {SHORTEST_M} m or more", "length_m")]
    if rule.basis == "CSR":
        tests += _csr_tests(ship)
    else:
        least = LIGHTEST_CARGO_T_M3[rule.basis]
        # A light cargo in the list does not show that the ship carries no heavy one.
        heavy = True if any(cargo.density_t_m3 >= least for cargo in cargoes) else None
        tests.append((heavy, f"cargo of {least:g} t/m³ or more", ""))
        tests += _s20_tests(ship) if rule.basis == "S20" else _s22_tests(ship)
    failed = "; ".join(text for met, text, _ in tests if met is False)
    unknown = "; ".join(text for met, text, _ in tests if met is None)
    missing = [
        key for met, _, keys in tests if met is None for key in keys.split() if getattr(ship, key) is None
    ]
    if failed:
        applies, text = False, f"does not apply to this ship. It needs {failed}. Results are for information."
    elif unknown:
        applies, text = None, f"applies if this is a bulk carrier with {unknown}."
    else:
        applies, text = True, "applies to a bulk carrier with these particulars."
    if rule.basis == "S22":
        text += " It covers the foremost hold of single deck ships with topside and hopper tanks."
    elif rule.basis == "S20" and ship.contract_date and ship.contract_date < date(2006, 7, 1):
        text += " A ship contracted before 1 July 2006 falls under an earlier revision: ask the society."
    if rule.basis == "S20" and ship.csr:
        text += " Choose the rule CSR-BC or CSR for it."
    return Applicability(applies, rule.clause("application"), f"{rule.title} {text}", tuple(missing))


def _csr_tests(ship: Ship) -> list[_Test]:
    """The side may be single or double, of any width. The dates only speak against a choice of rule."""
    heavy = None if ship.notation is None else ship.notation in ("BC-A", "BC-B")
    tests: list[_Test] = [(heavy, "the notation BC-A or BC-B", "notation")]
    if ship.csr is False:
        tests.append((False, "a design to the CSR", "csr"))
    if day := ship.contract_date:
        if ship.rule == "CSR":
            tests.append((day >= HARMONISED_FROM, "a contract from 1 July 2015 on", ""))
        else:
            tests.append((CSR_FROM <= day < HARMONISED_FROM, "a contract from April 2006 to June 2015", ""))
    return tests


def _s20_tests(ship: Ship) -> list[_Test]:
    width = ship.double_side_width_m
    if width is None or (0 < width < 11.5 and ship.breadth_m is None):
        narrow = None
    else:
        narrow = width == 0 or width < min((ship.breadth_m or 0) / 5, 11.5)
    side = "a single side, or an inner side within B/5 and 11.5 m of the shell"
    return [
        (None if ship.csr is None else not ship.csr, "a design that is not to the CSR", "csr"),
        (narrow, side, "double_side_width_m breadth_m"),
    ]


def _s22_tests(ship: Ship) -> list[_Test]:
    def before(day: date | None, year: int) -> bool | None:
        return None if day is None else day < date(year, 7, 1)

    width = ship.double_side_width_m
    single = (before(ship.contract_date, 1998), "a contract before 1 July 1998", "contract_date")
    if width is None:
        return [(None, "a single side, or a double one under 760 mm", "double_side_width_m")]
    if width == 0:
        return [single]
    laid = (before(ship.keel_laid_date, 1999), "a keel laid before 1 July 1999", "keel_laid_date")
    return [(width < 0.76, "a double side under 760 mm wide", ""), laid]
