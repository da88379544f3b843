"""The editions of the bulkhead rule: which goes with the ship's, and what differs between them."""

import re
from dataclasses import dataclass, replace

from ..hold.measured import Cargo
from ..hold.rules import SMALL_SHIP_T, Ship
from .equations import net_thickness
from .measured import Bulkhead, Steel

LIGHT_CARGO_T_M3 = 1.78
IRON_ORE_T_M3 = 3.0
IRON_ORE_REPOSE_DEG = 35.0
CEMENT_REPOSE_DEG = 25.0
# Over t_net (6): below the first a plate is renewed, below the second coated or gauged every year.
RENEWAL_MARGIN_MM = 0.5
COATING_MARGIN_MM = 1.0
NEW_PLATE_MARGIN_MM = 2.5
S18_ADDITION_MM = 3.5
# With no topside tank the CSR's upper part is the hold's top third. This share of D is not below its foot.
_TOP_THIRD = 0.72


@dataclass(frozen=True)
class Edition:
    """`basis` is "S18", "S19" or "CSR". `citations` maps the start of a UR's clause number to the CSR's place."""

    basis: str
    title: str
    K: float
    k: float
    other_repose_deg: float = CEMENT_REPOSE_DEG
    citations: tuple[tuple[str, str], ...] = ()
    unverified: tuple[str, ...] = ()

    def clause(self, number: str) -> str:
        """The citation for what has this number in both URs."""
        if self.basis != "CSR":
            return f"UR {self.basis}.{number}"
        return next(place for start, place in self.citations if number.startswith(start))


_CSR_BC = Edition(
    "CSR",
    "IACS CSR-BC",
    K=0.95,
    k=1.05,
    other_repose_deg=30.0,
    citations=(
        ("2", "CSR-BC Ch 4 Sec 6 [3.3]"),
        ("4.1", "CSR-BC Ch 3 Sec 6 [10.4]"),
        ("4.6.2", "CSR-BC Ch 6 Sec 3 [6]"),
        ("4.7", "CSR-BC Ch 6 Sec 1 [3.2.3]"),
        ("6", "CSR-BC Ch 3 Sec 3"),
        ("", "CSR-BC Ch 6 Sec 2 [3.6]"),
    ),
    unverified=(
        "The displayed formulas for pressures, bending, shear, buckling and plating were not at hand. "
        "Those of UR S18 are used, with its K = 0.95 and k = 1.05.",
        "The formulas for the heaped cargo were not at hand. The heap's top is taken over the whole breadth "
        "of the flooded hold, and its foot over that of the dry one.",
        "Shedders and gussets are compared with the flange as fitted, which asks no less than the required one.",
    ),
)
EDITIONS = {
    "S20": Edition("S18", "IACS UR S18 Rev.10", K=0.95, k=1.05),
    "S22": Edition("S19", "IACS UR S19 Rev.5", K=1.0, k=1.0),
    "CSR-BC": _CSR_BC,
    "CSR": replace(
        _CSR_BC,
        title="IACS CSR BC&OT",
        citations=(
            ("2", "CSR Pt 1 Ch 4 Sec 6 [3.1]"),
            ("6", "CSR Pt 1 Ch 3 Sec 3"),
            ("", "CSR Pt 2 Ch 1 Sec 3 [3]"),
        ),
        unverified=(
            "Pt 2 Ch 1 Sec 3 [3] was not at hand: the result follows the CSR-BC text and its corrosion additions.",
            *_CSR_BC.unverified,
        ),
    ),
}


def edition_of(ship: Ship) -> Edition:
    """UR S18 goes with S20 and RS, and UR S19 with S22 and TL."""
    return EDITIONS.get(ship.rule) or EDITIONS[ship.edition.basis]


def flooding_level(ship: Ship, D: float, foremost: bool, light_cargo: bool = False) -> float:
    """d_f in m (2.2). What is unknown of the ship takes the higher level, which is the worse for a bulkhead."""
    s19 = edition_of(ship).basis == "S19"
    share = 1.0 if foremost or s19 else 0.9
    if ship.deadweight_t is not None and ship.deadweight_t < SMALL_SHIP_T and ship.freeboard_type == "B":
        share -= 0.05
    if light_cargo and not s19:
        share -= 0.05
    return share * D


def stated_repose(cargo: Cargo) -> float | None:
    """ψ in degrees as given, or as the rule states it for iron ore and cement."""
    if cargo.repose_deg is not None:
        return cargo.repose_deg
    if re.search(r"\bcement\b", cargo.name, re.IGNORECASE):
        return CEMENT_REPOSE_DEG
    if cargo.density_t_m3 == IRON_ORE_T_M3 or re.search(r"\biron[ _-]?ore\b", cargo.name, re.IGNORECASE):
        return IRON_ORE_REPOSE_DEG
    return None


@dataclass(frozen=True)
class Corrosion:
    """What comes off a plate: `t_c_mm` off its built thickness, and `margin_mm` off a gauged one.

    A plate that starts at `upper_from_m` or higher loses `upper_t_c_mm` instead.
    """

    t_c_mm: float
    upper_t_c_mm: float
    upper_from_m: float = 0.0
    voluntary_mm: float = 0.0
    margin_mm: float = RENEWAL_MARGIN_MM

    def addition(self, z_m: float) -> float:
        """t_c of a plate whose lower edge is at this height."""
        return self.upper_t_c_mm if z_m >= self.upper_from_m else self.t_c_mm

    def terms(self, steel: Steel, z_m: float) -> tuple[float, float]:
        """The thickness and its deduction, built or gauged, that leave the less."""
        built = steel.thickness_mm, self.addition(z_m) + self.voluntary_mm
        if steel.gauged_mm is not None and steel.gauged_mm - self.margin_mm <= built[0] - built[1]:
            return steel.gauged_mm, self.margin_mm
        return built

    def net(self, steel: Steel, z_m: float) -> float:
        """The net thickness in mm."""
        return net_thickness(*self.terms(steel, z_m))

    @property
    def text(self) -> str:
        """The deduction from a built plate, in words."""
        text = f"built thickness less {self.t_c_mm:g} mm"
        if self.upper_t_c_mm != self.t_c_mm:
            text += f", or {self.upper_t_c_mm:g} mm in strakes that start above z = {self.upper_from_m:.2f} m"
        if self.voluntary_mm:
            text += f", and less a voluntary addition of {self.voluntary_mm:g} mm"
        return text


def corrosion_of(
    bulkhead: Bulkhead, ship: Ship, depth_m: float, margin_mm: float = RENEWAL_MARGIN_MM
) -> Corrosion:
    """The ship's corrosion additions (6)."""
    basis = edition_of(ship).basis
    if basis == "S19":
        # It knows no addition: a plate that is not gauged is taken as gauged at its built thickness.
        return Corrosion(margin_mm, margin_mm, margin_mm=margin_mm)
    if basis == "S18":
        return Corrosion(S18_ADDITION_MM, S18_ADDITION_MM, 0.0, bulkhead.voluntary_addition_mm, margin_mm)
    return replace(csr_corrosion(bulkhead, ship.notation, depth_m), margin_mm=margin_mm)


def csr_corrosion(bulkhead: Bulkhead, notation: str | None, depth_m: float) -> Corrosion:
    """An unknown notation is taken as BC-A."""
    # Both faces are to a hold: twice the one-side addition of CSR-BC Ch 3 Sec 3 Table 1, rounded up, and 0.5.
    lower, upper = (3.5, 2.5) if notation == "BC-C" else (6.5, 5.5)
    upper_from = bulkhead.topside_foot_m or _TOP_THIRD * depth_m
    return Corrosion(lower, upper, upper_from, bulkhead.voluntary_addition_mm)


def csr_stool_additions(notation: str | None) -> tuple[float, float]:
    """t_c of the lower and of the upper stool's plating, from the same table, with a void space inside."""
    return (4.0, 2.5) if notation == "BC-C" else (6.5, 4.0)
