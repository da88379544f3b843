"""The editions of the flooded-hold rule, and the choices that they leave to the society."""

from dataclasses import dataclass, replace
from datetime import date

from ..messages import HoldcheckError
from .corrosion import USUAL_MM
from .equations import ETA1, ETA2_FLOOR, ETA2_GIRDER, SEA_WATER_T_M3

SMALL_SHIP_T = 50_000
RULE_PERMEABILITY = 0.3


@dataclass(frozen=True)
class Rule:
    """One edition. `basis` is the unified requirement that it is or adopts, or "CSR".

    `unverified` says what part of its text was not at hand.
    """

    name: str
    basis: str
    title: str
    prefix: str
    t_c_mm: float
    buckling: bool
    F_bulk: float
    F_steel: float
    caps_permeability: bool = False
    section_3: tuple[str, str, str] = ("3", "3.1", "3.2")
    other_clauses: tuple[str, str, str] = ("1", "2.2", "4")
    end_floors_buckle: bool = False
    unverified: str = ""

    def clause(self, topic: str) -> str:
        """The citation for application, flooding, capacity, floor, girder or loading."""
        numbers: dict[str, str] = dict(
            zip(("application", "flooding", "loading"), self.other_clauses, strict=True)
        )
        numbers.update(zip(("capacity", "floor", "girder"), self.section_3, strict=True))
        return self.prefix + numbers[topic]


_S20 = Rule("S20", "S20", "IACS UR S20 Rev.6", "UR S20.", 2.5, True, 1.10, 1.05)
_S22 = Rule("S22", "S22", "IACS UR S22 Rev.3", "UR S22.", 2.0, False, 1.05, 1.00)
_CSR_BC = replace(
    _S20,
    name="CSR-BC",
    basis="CSR",
    title="IACS Common Structural Rules for Bulk Carriers (CSR-BC)",
    prefix="CSR-BC ",
    t_c_mm=USUAL_MM,
    section_3=("Ch 6 Sec 4 [3.1.1]", "Ch 6 Sec 4 [3.1.2]", "Ch 6 Sec 4 [3.1.3]"),
    other_clauses=("Ch 6 Sec 4 [3.1]", "Ch 4 Sec 6 [3.4]", "Ch 6 Sec 4 [3.1.4]"),
    end_floors_buckle=True,
    unverified=(
        "The formulas of CSR-BC Ch 6 Sec 4 [3.1] are unverified: its prose was at hand, but not its displayed "
        "formulas. Those of UR S20 are used, with which the prose agrees. Check them against your copy of the rules."
    ),
)
_CSR = replace(
    _CSR_BC,
    name="CSR",
    title="IACS Common Structural Rules for Bulk Carriers and Oil Tankers (CSR)",
    prefix="CSR ",
    section_3=("Pt 2 Ch 1 Sec 3 [4.1.1]", "Pt 2 Ch 1 Sec 3 [4.1.2]", "Pt 2 Ch 1 Sec 3 [4.1.3]"),
    other_clauses=("Pt 2 Ch 1 Sec 3 [4.1]", "Pt 1 Ch 4 Sec 6 [3]", "Pt 2 Ch 1 Sec 3 [4.1.4]"),
    unverified=(
        "The harmonised CSR, Pt 2 Ch 1 Sec 3 [4], is unverified: its text was not at hand, so this result follows "
        "the CSR-BC text and its table of corrosion additions. Where the two may differ, the lower capacity is "
        "taken: the full corrosion addition is deducted, and buckling limits the end floors too, unless "
        "end_floor_relief is set. Check the clauses against your copy of the rules."
    ),
)
RULES = {
    "S20": _S20,
    "S22": _S22,
    "RS": replace(
        _S20,
        name="RS",
        title="RS Rules Part II, Appendix 4 (UR S20)",
        prefix="RS Part II App. 4, ",
        caps_permeability=True,
        section_3=("3", "3.2", "3.3"),
    ),
    "TL": replace(_S22, name="TL", title="Türk Loydu S-P 21/13 (UR S22)", prefix="TL S-P 21/13, "),
    "CSR-BC": _CSR_BC,
    "CSR": _CSR,
}


def require_range(name: str, value: float, low: float, high: float) -> None:
    """Refuse a value outside its range, NaN included."""
    if not low <= value <= high:
        raise HoldcheckError(f"{name} is {value:g}, but must lie between {low:g} and {high:g}.")


@dataclass(frozen=True)
class Ship:
    """The particulars that the rule asks for. None means not known."""

    name: str = ""
    rule: str = "S20"
    deadweight_t: float | None = None
    freeboard_type: str | None = None
    t_c_mm: float | None = None
    eta2_floor: float = ETA2_FLOOR
    eta2_girder: float = ETA2_GIRDER
    sea_water_t_m3: float = SEA_WATER_T_M3
    length_m: float | None = None
    breadth_m: float | None = None
    double_side_width_m: float | None = None  # the least; 0 for a single side
    csr: bool | None = None
    contract_date: date | None = None
    keel_laid_date: date | None = None
    notation: str | None = None  # BC-A, BC-B or BC-C
    end_floor_relief: bool = False  # the society lets the end floors of a harmonised CSR ship reach yield
    imo_number: str = ""
    hull_number: str = ""

    def __post_init__(self) -> None:
        if self.rule not in RULES:
            raise HoldcheckError(f"Unknown rule {self.rule!r}. Choose one of {', '.join(RULES)}.")
        require_range("eta2_floor", self.eta2_floor, ETA1, ETA2_FLOOR)
        require_range("eta2_girder", self.eta2_girder, ETA1, ETA2_GIRDER)
        require_range("sea_water_t_m3", self.sea_water_t_m3, 0.99, 1.05)
        if self.end_floor_relief and self.rule != "CSR":
            raise HoldcheckError(
                f'end_floor_relief goes with rule = "CSR" only. {self.rule} settles it itself.'
            )
        if self.t_c_mm is not None:
            # Only S22 lets the society agree to less than the rule's deduction.
            least = 0 if self.edition.basis == "S22" else self.edition.t_c_mm
            require_range(f"t_c_mm under {self.rule}", self.t_c_mm, least, 10)

    @property
    def edition(self) -> Rule:
        """The rule's constants and clause numbers."""
        return RULES[self.rule]

    @property
    def deduction_mm(self) -> float:
        """The corrosion deduction in use."""
        return self.edition.t_c_mm if self.t_c_mm is None else self.t_c_mm

    @property
    def end_floors_buckle(self) -> bool:
        """Whether buckling limits the two floors next to the stools as it does the others."""
        return self.edition.end_floors_buckle and not self.end_floor_relief


def flooding_fraction(ship: Ship, foremost: bool) -> float:
    """d_f / D (2.2). What is unknown takes the lower level, which gives the lesser W."""
    small = ship.deadweight_t is None or ship.deadweight_t < SMALL_SHIP_T
    reduced = small and ship.freeboard_type in (None, "B")
    if foremost or ship.edition.basis == "S22":
        return 0.95 if reduced else 1.0
    return 0.85 if reduced else 0.9
