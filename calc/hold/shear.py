"""Shear strength of one end of a floor or girder (clauses 3.1 and 3.2)."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ..steps import Step, Working
from . import equations as eq
from .corrosion import LEAST_MM
from .measured import Cut, MemberEnd, Opening, Strip
from .rules import Ship, require_range

# Cuts this close in strength are equal: it is what rounding in a deck does to two like manholes.
EQUAL_STRENGTH = 0.0015


@dataclass(frozen=True)
class StripResult:
    """A strip with its net thickness and allowable stress, which "buckling" or "yield" limits."""

    height_mm: float
    thickness_mm: float
    t_net_mm: float
    yield_mpa: float
    spacing_mm: float
    tau_a_mpa: float
    limit: str
    panel: str
    z_m: float | None
    element_ids: tuple[int, ...]


@dataclass(frozen=True)
class CutResult:
    """The weakest cut of its kind. `tau_a_mpa` is the area-weighted mean of its strips.

    `t_c_mm` is the member's own corrosion addition, and None where the ship's is deducted.
    """

    position_m: float | None
    area_mm2: float
    tau_a_mpa: float
    eta: float
    strength_kN: float
    depth_mm: float
    strips: tuple[StripResult, ...]
    opening: Opening | None
    steps: tuple[Step, ...]
    t_c_mm: float | None = None


@dataclass(frozen=True)
class Basis:
    """How the rule treats the plating of one member."""

    ship: Ship
    member: str  # "floor" or "girder"
    buckling: bool
    own_t_c_mm: float | None = None

    @property
    def t_c_mm(self) -> float:
        """The corrosion deduction."""
        return self.ship.deduction_mm if self.own_t_c_mm is None else self.own_t_c_mm

    def at(self, end: MemberEnd) -> "Basis":
        """With the end's own corrosion addition. Only the CSR let it depend on the member."""
        if end.t_c_mm is None or self.ship.edition.basis != "CSR":
            return self
        require_range(f"t_c_mm of a {self.member}", end.t_c_mm, LEAST_MM, 10)
        # A deduction that the ship file raises for the whole ship is not lowered again by a member's spaces.
        return replace(self, own_t_c_mm=max(end.t_c_mm, self.ship.t_c_mm or 0))

    def eta2(self, end: MemberEnd) -> float:
        """η2 of an end: its own, or the ship's."""
        floor = self.member == "floor"
        if end.eta2 is None:
            return self.ship.eta2_floor if floor else self.ship.eta2_girder
        require_range(
            f"eta2 of a {self.member}", end.eta2, eq.ETA1, eq.ETA2_FLOOR if floor else eq.ETA2_GIRDER
        )
        return end.eta2

    def force_n(self, strip: Strip) -> float:
        """h · t_net · τ_a of a strip, in N."""
        t_net = eq.net_thickness(strip.thickness_mm, self.t_c_mm)
        if self.buckling:
            return (
                strip.height_mm * t_net * eq.allowable_shear_stress(strip.yield_mpa, strip.spacing_mm, t_net)
            )
        return strip.height_mm * t_net * eq.yield_shear_stress(strip.yield_mpa)


def weakest(cuts: Sequence[Cut], basis: Basis) -> Cut:
    """The weakest cut. Of equally weak openings, the first, which is nearest the support."""
    forces = [sum(map(basis.force_n, cut.strips)) for cut in cuts]
    limit = min(forces) * (1 + EQUAL_STRENGTH)
    chosen = next(cut.opening for cut, force in zip(cuts, forces, strict=True) if force <= limit)
    return cuts[min((i for i, cut in enumerate(cuts) if cut.opening == chosen), key=forces.__getitem__)]


def end_strength(end: MemberEnd, basis: Basis) -> tuple[CutResult, CutResult | None]:
    """The cuts that give S_f1 and S_f2, or S_g1 and S_g2. No opening, no second one."""
    letter, basis = basis.member[0], basis.at(end)
    solid = _evaluate(weakest(end.cuts, basis), basis, eq.ETA1, f"A_{letter}", f"S_{letter}1")
    if not end.opening_cuts:
        return solid, None
    pierced = weakest(end.opening_cuts, basis)
    return solid, _evaluate(pierced, basis, basis.eta2(end), f"A_{letter},h", f"S_{letter}2")


def _evaluate(cut: Cut, basis: Basis, eta: float, area_symbol: str, strength_symbol: str) -> CutResult:
    working, clause = Working(), basis.ship.edition.clause(basis.member)
    several = len(cut.strips) > 1
    strips = [
        _strip(strip, basis, working, f" (strip {i})" if several else "")
        for i, strip in enumerate(cut.strips, 1)
    ]
    area = working.total(
        area_symbol, "mm²", clause, "Σ h × t_net", [(s.height_mm, s.t_net_mm) for s in strips]
    )
    tau = sum(s.height_mm * s.t_net_mm * s.tau_a_mpa for s in strips) / area if area else 0.0
    if several:
        working.note("τ_a", tau, "N/mm²", clause, f"mean of the strips: Σ h × t_net × τ_a / {area_symbol}")
    strength = working.work(strength_symbol, "kN", clause, eq.shear_strength, A=area, tau_a=tau, eta=eta)
    gap_mm = (cut.opening.height_mm or 0) if cut.opening else 0
    depth = cut.depth_mm or sum(s.height_mm for s in strips) + gap_mm
    return CutResult(
        cut.position_m,
        area,
        tau,
        eta,
        strength,
        depth,
        tuple(strips),
        cut.opening,
        tuple(working.steps),
        basis.own_t_c_mm,
    )


def _strip(strip: Strip, basis: Basis, working: Working, label: str) -> StripResult:
    rule, sigma = basis.ship.edition, strip.yield_mpa
    t_net = working.work(
        "t_net" + label,
        "mm",
        rule.clause("capacity"),
        eq.net_thickness,
        t=strip.thickness_mm,
        t_c=basis.t_c_mm,
    )
    heading = ("τ_a" + label, "N/mm²", rule.clause("floor"))
    if basis.buckling:
        tau = working.work(
            *heading, eq.allowable_shear_stress, sigma_F=sigma, s=strip.spacing_mm, t_net=t_net
        )
    else:
        tau = working.work(*heading, eq.yield_shear_stress, sigma_F=sigma)
    return StripResult(
        height_mm=strip.height_mm,
        thickness_mm=strip.thickness_mm,
        t_net_mm=t_net,
        yield_mpa=sigma,
        spacing_mm=strip.spacing_mm,
        tau_a_mpa=tau,
        limit="buckling" if tau < eq.yield_shear_stress(sigma) else "yield",
        panel=strip.panel,
        z_m=strip.z_m,
        element_ids=strip.element_ids,
    )
