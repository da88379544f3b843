"""Limits of stress and deflection, and the least net scantlings of a cover (UR S21 Rev.6, 3.1 to 3.6).

Spacing s and span l in m, p in kN/m², stresses in N/mm², thicknesses in mm, Z in cm³, A in cm².
"""

import math
from typing import TypeVar, cast

import numpy as np
from numpy.typing import NDArray

from .edition import LoadKind, Rule

Stress = TypeVar("Stress", float, NDArray[np.floating])

HIGHEST_YIELD_MPA = 355.0  # above this, the society sets the usable value
LEAST_STIFFENER_WEB_MM = 4.0
UNSUPPORTED_FLANGE_M = 3.0
MAX_ASPECT_RATIO = 3.0
LEAST_WEB_ROWS = 3
_ALLOWED: dict[LoadKind, float] = {"weather": 0.8, "dynamic": 0.9, "static": 0.72}


def von_mises(sigma_x: Stress, sigma_y: Stress, tau: Stress) -> Stress:
    """σ_v (3.1.1)."""
    return cast(Stress, (sigma_x**2 - sigma_x * sigma_y + sigma_y**2 + 3 * tau**2) ** 0.5)


def allowable_stress(sigma_F: Stress, load: LoadKind) -> Stress:
    """σ_a for stresses from an FE model (3.1.1)."""
    return _ALLOWED[load] * sigma_F


def allowable_buckling(load: LoadKind) -> float:
    """η_all (3.6.3.5): the same fractions as for stress."""
    return _ALLOWED[load]


def deflection_limit_mm(l_g: float) -> float:
    """For primary members under p_H, from their greatest span in m (3.1.2)."""
    return 5.6 * l_g


def membrane_factor(sigma: float, sigma_a: float) -> float:
    """F_p of top plating that is the flange of a primary member (3.2)."""
    return 1.9 * sigma / sigma_a if sigma / sigma_a >= 0.8 else 1.5


def pressure_thickness(factor: float, s: float, p: float, sigma_F: float) -> float:
    """The form that all plating under pressure shares."""
    return factor * s * math.sqrt(p / (0.95 * sigma_F))


def top_plating(s: float, p: float, sigma_F: float, F_p: float = 1.5) -> float:
    """t (3.2)."""
    return max(pressure_thickness(15.8 * F_p, s, p, sigma_F), 10 * s, 6.0)


def lower_plating(s: float, *, project_cargo: bool = False) -> float:
    """t of lower plating that counts as a strength member (3.2.2)."""
    return max(6.5 * s, 5.0) if project_cargo else 5.0


def stiffener_modulus(
    rule: Rule, load: LoadKind, p: float, s: float, span: float, sigma_F: float, *, clamped: bool = True
) -> float:
    """Z (3.3). `clamped`: at both ends. RS gives its rounded coefficients for that case alone."""
    f_bc = 12 if clamped else 8
    if rule == "S21A":
        return (104 if load == "weather" else 94) * (12 / f_bc) * p * s * span**2 / sigma_F
    return 1000 * p * s * span**2 / (f_bc * allowable_stress(sigma_F, load))


def stiffener_shear_area(
    rule: Rule, load: LoadKind, p: float, s: float, span: float, sigma_F: float
) -> float:
    """A_s (3.3)."""
    if rule == "S21A":
        return (10.8 if load == "weather" else 9.6) * p * s * span / sigma_F
    return 8.7 * p * s * span / allowable_stress(sigma_F, load)


def bracketed_span(span: float, arm: float) -> float:
    """l where every span has a bracket at both ends, whose shortest arm is `arm` m (3.3)."""
    return span - 2 * min(2 / 3 * arm, 0.1 * span)


def combined_stress(
    sigma_girder: float, p: float, s: float, span: float, Z: float, *, clamped: bool
) -> float:
    """Stress in a stiffener from the bending of the primary members and from its own (3.3)."""
    return abs(sigma_girder) + 1000 * p * s * span**2 / ((12 if clamped else 8) * Z)


def primary_web(s: float) -> float:
    """t of the web of a primary member (3.4.1)."""
    return max(6.5 * s, 5.0)


def skirt_under_pressure(s: float, p_A: float, sigma_F: float) -> float:
    """The t that the weather load alone asks of a skirt (3.4.2)."""
    return pressure_thickness(15.8, s, p_A, sigma_F)


def skirt_plating(s: float, p_A: float, sigma_F: float) -> float:
    """t of an edge girder that the sea washes (3.4.2)."""
    return max(skirt_under_pressure(s, p_A, sigma_F), 8.5 * s, 5.0)


def primary_flange_breadth(depth: float, unsupported: float) -> float:
    """Least flange breadth, in the unit of `depth`, where the flange runs `unsupported` m (3.6.2)."""
    return 0.4 * depth if unsupported > UNSUPPORTED_FLANGE_M else 0.0
