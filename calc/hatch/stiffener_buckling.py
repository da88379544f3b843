"""Buckling of a stiffened panel as a whole and of its stiffener, to UR S35 Sec 5, 2.1, 2.3 and 2.5.

Lengths in mm, stresses in N/mm² with compression positive, lateral pressure in kN/m².
"""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

from scipy.optimize import brentq

from .edition import clamp
from .plate_buckling import NU, E, Plate, longitudinal_reduction
from .profile import Profile, Section
from .scantlings import von_mises

# Pressure alone can use up a stiffener, which leaves no multiplier on the stresses. η then reads this.
ETA_EXHAUSTED = 100.0
_MOMENT_DIVISOR = (8.0, 14.2, 24.0)  # by the number of fixed ends
_EFFECTIVE_LENGTH = (1.0, 0.75, 1 / math.sqrt(3))


@dataclass(frozen=True)
class StiffenedPanel:
    """One stiffener with the plate panel on one side of it, repeated across the panel (Sec 4, 2.2.2)."""

    plate: Plate
    profile: Profile
    span: float
    sigma_F: float  # of the stiffener
    fixed_ends: int = 2
    sniped: bool = False
    u_neighbour: Plate | None = None  # U stiffeners: `plate` lies inside, this between them

    @property
    def plates(self) -> tuple[Plate, ...]:
        return (self.plate, self.u_neighbour) if self.u_neighbour else (self.plate,)

    @property
    def s(self) -> float:
        """Plating to one web."""
        return sum(plate.b for plate in self.plates) / len(self.plates)


@dataclass(frozen=True)
class StiffenerBuckling:
    """Utilisation of the whole panel, and of stiffener induced and plate induced failure.

    `working` holds the values in between, by their symbols: I in cm⁴, Z in cm³ and moments in kNm.
    """

    overall: float
    stiffener_induced: float
    plate_induced: float
    working: dict[str, float] = field(default_factory=dict, compare=False)

    @property
    def stiffener(self) -> float:
        return max(self.stiffener_induced, self.plate_induced)


def effective_widths(panel: StiffenedPanel, sigma_x: float) -> tuple[float, float]:
    """b_eff and b_eff1, with and without shear lag (2.3.5)."""
    with_lag = without = 0.0
    for plate in panel.plates:
        ratio = _EFFECTIVE_LENGTH[panel.fixed_ends] * panel.span / plate.b
        chi = min(1.12 / (1 + 1.75 / ratio**1.6), 1.0) if ratio >= 1 else 0.407 * ratio
        C_x = longitudinal_reduction(plate) if sigma_x > 0 else 1.0
        with_lag += min(C_x, chi) * plate.b / len(panel.plates)
        without += C_x * plate.b / len(panel.plates)
    return with_lag, without


def overall_multiplier(panel: StiffenedPanel, inertia: float, N_x: float, N_y: float, N_xy: float) -> float:
    """γ_GEB: the factor on the edge loads, in N/mm, at which the whole panel buckles elastically (2.1)."""
    t, L_1, L_2 = panel.plate.t, panel.span, 6 * panel.s * len(panel.plates)
    D_11, D_22, D_33 = E * inertia / panel.s, E * t**3 / (12 * (1 - NU**2)), E * t**3 / (12 * (1 + NU))
    if panel.u_neighbour:
        cell = min(1.0, panel.plate.b**2 / (panel.profile.web_breadth * 2 * panel.s))
        D_22 *= 1.2 + 4.8 * cell * min(1.0, panel.profile.t_w / t) ** 3
    twist = NU * D_22 + D_33

    def biaxial(n: int) -> float:
        stiffness = D_11 * L_2**4 + 2 * twist * (n * L_1 * L_2) ** 2 + D_22 * (n * L_1) ** 4
        return (math.pi / (L_1 * L_2)) ** 2 * stiffness / (L_2**2 * N_x + (n * L_1) ** 2 * N_y)

    by_normal = 1 / _least_over_waves(biaxial)[1] if N_x > 0 or N_y > 0 else 0.0
    ratio = twist**2 / (D_11 * D_22)
    if ratio <= 1:
        shear = (D_11**3 * D_22) ** 0.25 * (8.125 + 5.64 * math.sqrt(ratio) - 0.6 * ratio)
    else:
        shear = math.sqrt(2 * D_11 * twist) * (8.3 + 1.525 / ratio - 0.493 / ratio**2)
    by_shear = abs(N_xy) * (L_1 / 2) ** 2 / shear
    # 2.1.4 rearranged, so that it also holds when either load vanishes.
    eta = (by_normal + math.sqrt(by_normal**2 + 4 * by_shear**2)) / 2
    return 1 / eta if eta > 0 else math.inf


def torsional_buckling(panel: StiffenedPanel) -> tuple[float, float]:
    """σ_ET, and the factor of σ_w that does not depend on the load (2.3.4 and Table 5)."""
    own, plate = panel.profile.built_up(), panel.plate
    h, t_w, b_f, t_f = own.h_w, own.t_w, own.b_f, own.t_f
    A_w, A_f, e_f = h * t_w, b_f * t_f, h + t_f / 2
    I_p, I_T = A_w * h**2 / 3 + A_f * e_f**2, h * t_w**3 / 3 * (1 - 0.63 * t_w / h)
    if own.shape == "flat":
        I_w, y_w, fixation = A_w**3 / 36, t_w / 2, plate.t**3 / (3 * plate.b)
    else:
        I_T += b_f * t_f**3 / 3 * (1 - 0.63 * t_f / b_f)
        fixation = 1 / (3 * plate.b / plate.t**3 + 2 * h / t_w**3)
        I_w, y_w = b_f**3 * t_f * e_f**2 / 12, b_f / 2
    if own.shape == "angle":
        first = A_f * b_f + A_w * t_w
        sideways = (A_f * b_f**2 + A_w * t_w**2) / 3 - first**2 / (4 * (A_f + A_w))
        I_w, y_w = (A_f**3 + A_w**3) / 36 + e_f**2 * sideways, b_f - first / (2 * (A_f + A_w))

    def reference(m: int) -> float:
        k = (m * math.pi / panel.span) ** 2
        return E / I_p * (k * I_w + I_T / (2 * (1 + NU)) + fixation / k)

    m, sigma_ET = _least_over_waves(reference)
    return sigma_ET, E * y_w * e_f * panel.span / (m * h) * 1e-4 * (m * math.pi / panel.span) ** 2


def stiffener_buckling(
    panel: StiffenedPanel, sigma_x: float, sigma_y: float, tau: float, p: float = 0.0, psi_y: float = 1.0
) -> StiffenerBuckling:
    """The limit states of 2.1.1 and 2.3.4 under FE stresses, with the safety factor 1.

    σ_x is the mean along the stiffener. p is positive on the side of the plating away from it.
    """
    t, s, span = panel.plate.t, panel.s, panel.span
    b_eff, b_eff1 = effective_widths(panel, sigma_x)
    profile = panel.profile
    if profile.shape == "flat":  # 2.3.2
        share = 1 - 2 * math.pi**2 / 3 * (profile.h_w / s) ** 2 * (1 - b_eff1 / s)
        profile = replace(profile, t_w=profile.t_w * clamp(share, 0.01, 1))
    section, A_s = profile.with_plating(b_eff, t), profile.area
    area = s * t + A_s

    c = (1 + psi_y) / 2 if psi_y >= 0 else 1 / (2 * (1 - psi_y))
    pressed_x, pressed_y = max(sigma_x, 0.0), max(sigma_y, 0.0)
    sigma_av = max(pressed_x - NU * c * pressed_y * A_s / area, 0.0)
    gamma_GEB = overall_multiplier(panel, section.inertia, sigma_av * area / s, c * pressed_y * t, tau * t)
    if gamma_GEB == math.inf:
        return StiffenerBuckling(0.0, 0.0, 0.0)
    gamma_yield = min(panel.sigma_F, panel.plate.sigma_F) / max(von_mises(sigma_av, pressed_y, tau), 1e-100)
    lambda_4 = min(gamma_yield / gamma_GEB, 1e6) ** 2
    C_sl = 1 - lambda_4 / 12 if lambda_4 <= 1.56**4 else 3 / lambda_4

    corrected = max(sigma_x - NU * pressed_y, 0.0) if sigma_x > 0 else sigma_x  # 2.3.6
    loads = _Loads(
        sigma_a=corrected * area / (b_eff1 * t + A_s),
        M_0=(math.pi / span) ** 2 * E * section.inertia * C_sl * span / 1000,
        M_1=p * s * span**2 / (1000 * _MOMENT_DIVISOR[panel.fixed_ends]),
        M_2=1.2 * (section.centroid - t / 2) * corrected * area if panel.sniped else 0.0,
        gamma_GEB=gamma_GEB,
    )
    at_flange, at_plate, terms = _failure_modes(panel, section, loads)
    working = {
        **{"b_eff": b_eff, "b_eff1": b_eff1, "I": section.inertia / 1e4},
        **{"Z_SI": section.modulus_at_flange / 1e3, "Z_PI": section.modulus_at_plate / 1e3},
        **{"γ_GEB": gamma_GEB, "C_sl": C_sl, "σ_a": loads.sigma_a},
    }
    return StiffenerBuckling(1 / gamma_GEB, at_flange, at_plate, working | terms)


@dataclass(frozen=True)
class _Loads:
    """Terms of 2.3.4 at γ = 1, signed for plate induced failure. M_0 lacks its factor γ / (γ_GEB − γ)."""

    sigma_a: float
    M_0: float
    M_1: float
    M_2: float
    gamma_GEB: float

    def moments(self, gamma: float, sign: int) -> tuple[float, float, float]:
        return self.M_0 * gamma / (self.gamma_GEB - gamma), sign * self.M_1, sign * gamma * self.M_2

    def stress(self, gamma: float, sign: int, modulus: float) -> float:
        return gamma * self.sigma_a + sum(self.moments(gamma, sign)) / modulus


def _failure_modes(
    panel: StiffenedPanel, section: Section, loads: _Loads
) -> tuple[float, float, dict[str, float]]:
    """η_SI, η_PI, and the terms of the greater one where it reaches yield."""
    gamma_ET, warping, terms = math.inf, 0.0, {}
    if panel.profile.shape != "U":
        terms["σ_ET"], factor = torsional_buckling(panel)
        if loads.sigma_a > 0:
            gamma_ET, warping = terms["σ_ET"] / loads.sigma_a, factor

    def sigma_w(gamma: float) -> float:
        return warping * (1 / (1 - gamma / gamma_ET) - 1)

    def at_flange(gamma: float) -> float:
        return loads.stress(gamma, -1, section.modulus_at_flange) + sigma_w(gamma)

    def at_plate(gamma: float) -> float:
        return loads.stress(gamma, 1, section.modulus_at_plate)

    by_flange = _utilisation(at_flange, panel.sigma_F, min(loads.gamma_GEB, gamma_ET))
    by_plate = _utilisation(at_plate, panel.plate.sigma_F, loads.gamma_GEB)
    if 0 < (eta := max(by_flange, by_plate)) < ETA_EXHAUSTED:
        moments = loads.moments(1 / eta, -1 if by_flange > by_plate else 1)
        terms |= {f"M_{k}": moment / 1e6 for k, moment in enumerate(moments)}
        terms["σ_w"] = sigma_w(1 / eta) if by_flange > by_plate else 0.0
    return by_flange, by_plate, terms


def _utilisation(stress: Callable[[float], float], sigma_F: float, gamma_limit: float) -> float:
    """1 / γ_c, where the stress reaches yield. It grows without bound towards gamma_limit."""
    low, high = 1 / ETA_EXHAUSTED, min(gamma_limit, 1e6) * (1 - 1e-9)
    if high > 1 and stress(1.0) <= 0:
        return 0.0
    if high <= low or stress(low) >= sigma_F:
        return ETA_EXHAUSTED
    if stress(high) <= sigma_F:
        return 1 / high
    return 1 / float(brentq(lambda gamma: stress(gamma) - sigma_F, low, high, rtol=1e-7))  # pyright: ignore


def _least_over_waves(value: Callable[[int], float]) -> tuple[int, float]:
    """The number of half waves that gives the least value, which has a single minimum."""
    waves, least = 1, value(1)
    while (following := value(waves + 1)) < least:
        waves, least = waves + 1, following
    return waves, least
