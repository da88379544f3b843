"""Buckling of a plate panel to UR S35 Sec 5, 2.2. Lengths in mm, stresses in N/mm², compression positive."""

import math
from dataclasses import dataclass
from typing import Literal

from .edition import clamp
from .profile import Profile

E = 206_000.0
NU = 0.3
FreeEdge = Literal["long", "short", "both long"]
_EDGE_RESTRAINT = {"flat": 0.1, "bulb": 0.3, "T": 0.3, "angle": 0.4, "U": 0.0}


@dataclass(frozen=True)
class Plate:
    """An elementary plate panel, a ≥ b. Method A keeps its edges straight; B lets them pull in."""

    a: float
    b: float
    t: float
    sigma_F: float
    method: Literal["A", "B"] = "A"
    F_long: float = 1.0
    F_tran: float = 1.0
    free_edge: FreeEdge | None = None
    opening: tuple[float, float] = (0.0, 0.0)  # d_a, d_b

    @property
    def alpha(self) -> float:
        return self.a / self.b

    @property
    def sigma_E(self) -> float:
        return math.pi**2 * E / (12 * (1 - NU**2)) * (self.t / self.b) ** 2

    def slenderness(self, K: float) -> float:
        """λ (2.2.2)."""
        return math.sqrt(self.sigma_F / (K * self.sigma_E))


@dataclass(frozen=True)
class PlateBuckling:
    """Reduction factors, the interaction's coefficients, and its four terms."""

    C_x: float
    C_y: float
    C_tau: float
    e: float
    B: float
    terms: tuple[float, float, float, float]

    @property
    def eta(self) -> float:
        return max(self.terms)


def edge_stiffener_factor(profile: Profile, t_p: float) -> float:
    """F_long beside a stiffener that is fixed at both ends (2.2.4)."""
    return 1 + _EDGE_RESTRAINT[profile.shape] * min(1.0, profile.t_w / t_p) ** 3


def u_profile_factors(
    b_1: float, b_2: float, web: Profile, t_p: float, *, inside: bool
) -> tuple[float, float]:
    """F_long and F_tran of the plating inside (b_1) or between (b_2) U stiffeners (2.2.4, 2.2.5)."""
    ratio = (web.t_w / t_p) ** 3
    F_long = (1.55 - 0.55 * b_1 / b_2) * (1 + 0.2 * min(ratio, 1.0)) if b_2 >= b_1 else 1.0
    own, other = (b_1, b_2) if inside else (b_2, b_1)
    F_0 = min(own / other + 6 * own**2 / (math.pi**2 * web.web_breadth * (b_1 + b_2)) * ratio, 6.0)
    return F_long, clamp(3 - 0.08 * (F_0 - 6) ** 2, 1.0, 2.25)


def longitudinal_reduction(plate: Plate) -> float:
    """C_x under uniform compression (Table 3, case 1; case 3 with a long edge free)."""
    if plate.free_edge == "both long":
        # The table has no case for this. K is that of the strip as a pinned column.
        return _outstand_reduction(plate, (1 - NU**2) / plate.alpha**2)
    if plate.free_edge == "long":
        return _outstand_reduction(plate, 0.425 + 1 / plate.alpha**2)
    c, slender = 1.13, plate.slenderness(4 * plate.F_long)
    reduction = 1.0 if slender <= _critical_slenderness(c) else c * (1 / slender - 0.22 / slender**2)
    # The table has no case for a load on the free edge. K = 2.31 is that of a long plate loaded there.
    return min(reduction, _outstand_reduction(plate, 2.31)) if plate.free_edge else reduction


def transverse_factor(alpha: float, psi: float) -> float:
    """K_y without F_tran, for the edge stress ratio ψ (Table 3, case 2)."""
    if psi >= 0:
        f_1 = (1 - psi) * (alpha - 1)
        if alpha > 6:
            f_1 = min(0.6 * (1 - 6 * psi / alpha) * (alpha + 14 / alpha), 14.5 - 0.35 / alpha**2)
        return 2 * (1 + 1 / alpha**2) ** 2 / (1 + psi + (1 - psi) / 100 * (2.4 / alpha**2 + 6.9 * f_1))
    beta = (1 - psi) / alpha
    if beta > 4 / 3:
        f_5 = 9 / 16 * (1 + max(-1.0, psi)) ** 2
        return 5.972 * beta**2 / (1 - f_5 * (f_5 / 1.81 + (1 + 3 * psi) / 5.24))
    f_1, f_2, f_3 = _bending_terms(alpha, psi, beta)
    return 200 * (1 + beta**2) ** 2 / ((1 - f_3) * (100 + 2.4 * beta**2 + 6.9 * f_1 + 23 * f_2))


def _bending_terms(alpha: float, psi: float, beta: float) -> tuple[float, float, float]:
    omega, f_4 = min(3.0, alpha), (1.5 - min(1.5, alpha)) ** 2
    if beta < 1 / 6:
        return min(0.6 * (1 / beta + 14 * beta), 14.5 - 0.35 * beta**2), 0.0, 0.0
    if beta <= 1 / 3:
        return 1 / beta - 1, 0.0, 0.0
    if beta <= 2 / 3:
        return 1 / beta - (2 - omega * beta) ** 4 - 9 * (omega * beta - 1) * (2 / 3 - beta), 0.0, 0.0
    if beta <= 1 and alpha > 1.5:
        return 2 * (1 / beta - 16 * (1 - omega / 3) ** 4) * (1 / beta - 1), 3 * beta - 2, 0.0
    if beta <= 1 and alpha > 1:
        return 2 * (1.5 / (1 - psi) - 1) * (1 / beta - 1), psi * (1 - 16 * f_4**2) / (1 - alpha), 0.0
    # The table prints a minus between the last two brackets of f_3. Only their product joins the
    # ranges on either side without a jump.
    f_3 = 3 * f_4 * (beta - 1) * (f_4 / 1.81 - (alpha - 1) / 1.31)
    return 0.0, 1 + 2.31 * (beta - 1) - 48 * (4 / 3 - beta) * f_4**2, f_3


def transverse_reduction(plate: Plate, psi: float = 1.0) -> float:
    """C_y (Table 3, case 2; case 6, taken as uniform, with a short edge free)."""
    if plate.free_edge == "short":
        return _outstand_reduction(plate, 1 + 0.425 / plate.alpha**2)
    if plate.free_edge:
        # The table has no case for this. K = 0.25 is that of the strip as a cantilever column.
        return _outstand_reduction(plate, 0.25)
    K = transverse_factor(plate.alpha, psi)
    c, slender = min(1.25 - 0.12 * psi, 1.25), plate.slenderness(K * plate.F_tran)
    R = slender * (1 - slender / c) if slender < _critical_slenderness(c) else 0.22
    c_1 = 1 - 1 / plate.alpha if plate.method == "A" else 1.0
    # K leaves out F_tran, as 2.2.5 asks of F.
    F = max(0.0, c_1 * (1 - (K / 0.91 - 1) / clamp(slender**2 - 0.5, 1, 3)))
    T = slender + 14 / (15 * slender) + 1 / 3
    H = max(R, slender - 2 * slender / (c * (T + math.sqrt(T**2 - 4))))
    return c * (1 / slender - (R + F**2 * (H - R)) / slender**2)


def shear_reduction(plate: Plate) -> float:
    """C_τ (Table 3, case 15; 17 with an opening; 18 and 19 with a free edge)."""
    if plate.free_edge == "short":
        K = 8.0
    else:
        K = math.sqrt(3) * ((0.6 if plate.free_edge else 5.34) + 4 / plate.alpha**2)
    for size, side in zip(plate.opening, (plate.a, plate.b), strict=True):
        K *= max(1 - size / side, 0.05)
    return min(1.0, 0.84 / plate.slenderness(K))


def plate_buckling(
    plate: Plate, sigma_x: float, sigma_y: float, tau: float, psi_y: float = 1.0
) -> PlateBuckling:
    """The plate limit state (2.2.1), with the safety factor 1. σ_x acts along a."""
    C_x = longitudinal_reduction(plate) if sigma_x > 0 else 1.0
    C_y = transverse_reduction(plate, psi_y) if sigma_y > 0 else 1.0
    C_tau = shear_reduction(plate)
    beta = plate.b / plate.t * math.sqrt(plate.sigma_F / E)
    e, B = 2 / beta**0.25, 0.7 - 0.3 * beta / plate.alpha**2
    x, y, u = sigma_x / plate.sigma_F, sigma_y / plate.sigma_F, math.sqrt(3) * abs(tau) / plate.sigma_F
    X, Y, U = x / C_x, y / C_y, u / C_tau
    if sigma_x < 0 or sigma_y < 0:
        both = math.sqrt(x**2 - x * y + y**2 + u**2)
    else:
        both = (X**e - B * (X * Y) ** (e / 2) + Y**e + U**e) ** (1 / e)
    along = (X**e + U**e) ** (1 / e) if sigma_x >= 0 else 0.0
    across = (Y**e + U**e) ** (1 / e) if sigma_y >= 0 else 0.0
    return PlateBuckling(C_x, C_y, C_tau, e, B, (both, along, across, U))


def _critical_slenderness(c: float) -> float:
    return c / 2 * (1 + math.sqrt(1 - 0.88 / c))


def _outstand_reduction(plate: Plate, K: float) -> float:
    slender = plate.slenderness(K)
    return min(1.0, 0.75 / slender if plate.method == "A" else 1 / (slender**2 + 0.51))
