"""Shear capacity of the double bottom (clause 3), and the pressure Z that it can carry (clause 4)."""

from collections.abc import Sequence
from dataclasses import dataclass

from ..steps import Step, Working
from . import equations as eq
from .direct import EndDirect
from .measured import Floor, Girder, Hold, MemberEnd
from .rules import Ship
from .shear import Basis, CutResult, end_strength


@dataclass(frozen=True)
class FloorEndResult:
    """One end of a floor. `half_breadth_m` is its half of B_DB,i."""

    A_f_mm2: float
    A_f_h_mm2: float | None
    S_f1_kN: float
    S_f2_kN: float | None
    s1_m: float
    governs: str
    half_breadth_m: float
    cut: CutResult
    opening_cut: CutResult | None
    direct: EndDirect | None = None

    @property
    def governing_cut(self) -> CutResult:
        """The cut with the lesser strength."""
        return self.opening_cut if self.opening_cut and self.governs == "S_f2" else self.cut


@dataclass(frozen=True)
class GirderEndResult:
    """One end of a girder."""

    A_g_mm2: float
    A_g_h_mm2: float | None
    S_g1_kN: float
    S_g2_kN: float | None
    governs: str
    cut: CutResult
    opening_cut: CutResult | None
    direct: EndDirect | None = None

    @property
    def governing_cut(self) -> CutResult:
        """The cut with the lesser strength."""
        return self.opening_cut if self.opening_cut and self.governs == "S_g2" else self.cut


@dataclass(frozen=True)
class FloorResult:
    """A floor's strengths and loaded breadths. `B_DB_e_m` is B_DB − s1."""

    name: str
    x_m: float
    spacing_m: float
    weight: float
    buckling: bool
    B_DB_m: float
    B_DB_i_m: float
    B_DB_h_m: float | None
    B_DB_e_m: float
    ends: dict[str, FloorEndResult | None]


@dataclass(frozen=True)
class GirderResult:
    """A girder's strengths."""

    name: str
    y_m: float
    buckling: bool
    ends: dict[str, GirderEndResult | None]


@dataclass(frozen=True)
class Capacity:
    """The sums over all members. `governs` is "C_h" or "C_e"."""

    C_h_kN: float
    C_e_kN: float
    A_DB_h_m2: float
    A_DB_e_m2: float
    Z_kN_m2: float
    governs: str
    steps: tuple[Step, ...]


def evaluate_floor(floor: Floor, index: int, hold: Hold, ship: Ship) -> FloorResult:
    """A floor as the hold's index-th. The first and last count half, and S20 lets them reach yield."""
    stations = [hold.x_aft_m, *(other.x_m for other in hold.floors), hold.x_fwd_m]
    outermost = index in (0, len(hold.floors) - 1)
    basis = Basis(ship, "floor", ship.edition.buckling and (ship.end_floors_buckle or not outermost))
    ends = {side: end and _floor_end(end, floor.B_DB_m, basis) for side, end in floor.ends.items()}
    attached = [end for end in ends.values() if end]
    # The load on a floor does not shrink where an end is loose: it takes the other end's s1.
    loose = (2 - len(attached)) * eq.half_loaded_breadth(floor.B_DB_m, attached[0].s1_m if attached else 0)
    openings = [end.opening_cut.opening for end in attached if end.opening_cut and end.opening_cut.opening]
    return FloorResult(
        name=floor.name,
        x_m=floor.x_m,
        spacing_m=(stations[index + 2] - stations[index]) / 2,
        weight=0.5 if outermost else 1.0,
        buckling=basis.buckling,
        B_DB_m=floor.B_DB_m,
        B_DB_i_m=loose + sum(end.half_breadth_m for end in attached),
        B_DB_h_m=sum(abs(opening.centre_m) for opening in openings) if len(openings) == 2 else None,
        B_DB_e_m=loose + sum(eq.half_loaded_breadth(floor.B_DB_m, end.s1_m) for end in attached),
        ends=ends,
    )


def evaluate_girder(girder: Girder, ship: Ship) -> GirderResult:
    """Both ends of a girder."""
    basis = Basis(ship, "girder", ship.edition.buckling)
    ends = {name: end and _girder_end(end, basis) for name, end in girder.ends.items()}
    return GirderResult(girder.name, girder.y_m, basis.buckling, ends)


def _floor_end(end: MemberEnd, B_DB: float, basis: Basis) -> FloorEndResult:
    solid, pierced = end_strength(end, basis)
    governs, half_breadth = "S_f1", eq.half_loaded_breadth(B_DB, end.s1_m)
    if pierced and pierced.opening and pierced.strength_kN < solid.strength_kN:
        governs, half_breadth = "S_f2", abs(pierced.opening.centre_m)
    area, strength = (pierced.area_mm2, pierced.strength_kN) if pierced else (None, None)
    return FloorEndResult(
        solid.area_mm2, area, solid.strength_kN, strength, end.s1_m, governs, half_breadth, solid, pierced
    )


def _girder_end(end: MemberEnd, basis: Basis) -> GirderEndResult:
    solid, pierced = end_strength(end, basis)
    governs = "S_g2" if pierced and pierced.strength_kN < solid.strength_kN else "S_g1"
    area, strength = (pierced.area_mm2, pierced.strength_kN) if pierced else (None, None)
    return GirderEndResult(solid.area_mm2, area, solid.strength_kN, strength, governs, solid, pierced)


def capacity(floors: Sequence[FloorResult], girders: Sequence[GirderResult], ship: Ship) -> Capacity:
    """C_h, C_e, the loaded areas and Z. The areas take every floor in full."""
    working, shear, loading = Working(), ship.edition.clause("capacity"), ship.edition.clause("loading")
    floor_ends = [(floor.weight, end) for floor in floors for end in floor.ends.values() if end]
    girder_terms = [(end.governing_cut.strength_kN,) for g in girders for end in g.ends.values() if end]
    lesser = [(weight, end.governing_cut.strength_kN) for weight, end in floor_ends]
    solid = [(weight, end.S_f1_kN) for weight, end in floor_ends]
    C_h = working.total(
        "C_h", "kN", shear, "Σ w × min(S_f1, S_f2) + Σ min(S_g1, S_g2)", lesser + girder_terms
    )
    C_e = working.total("C_e", "kN", shear, "Σ w × S_f1 + Σ min(S_g1, S_g2)", solid + girder_terms)
    A_h = working.total(
        "A_DB,h", "m²", loading, "Σ S_i × B_DB,i", [(f.spacing_m, f.B_DB_i_m) for f in floors]
    )
    A_e = working.total(
        "A_DB,e", "m²", loading, "Σ S_i × (B_DB − s1)", [(f.spacing_m, f.B_DB_e_m) for f in floors]
    )
    # Openings on the centreline leave A_DB,h no breadth; C_e then governs.
    A_safe = max(A_h, 1e-9)
    Z = working.work(
        "Z", "kN/m²", loading, eq.allowable_pressure, C_h=C_h, A_DB_h=A_safe, C_e=C_e, A_DB_e=A_e
    )
    return Capacity(C_h, C_e, A_h, A_e, Z, "C_h" if C_h / A_safe <= Z else "C_e", tuple(working.steps))
