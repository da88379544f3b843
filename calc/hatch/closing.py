"""Securing devices, supports and stoppers (UR S21 Rev.6, 6.1 and 6.2). Stresses in N/mm², forces in kN."""

import math
from typing import Literal

from ..messages import HoldcheckError
from .edition import clamp, within
from .weather import G

PadMaterial = Literal["hull steel", "hardened steel", "low friction"]
LEAST_ROD_DIAMETER_MM = 19.0
LEAST_ROD_HATCH_AREA_M2 = 5.0
_VERTICAL = {"hull steel": 25.0, "hardened steel": 35.0, "low friction": 50.0}
_HORIZONTAL = {"hull steel": 40.0, "hardened steel": 50.0}


def material_factor(sigma_F: float, R_m: float) -> float:
    """k_l (6.1.4)."""
    sigma = min(sigma_F, 0.7 * R_m)
    return (235 / sigma) ** (0.75 if sigma > 235 else 1)


def securing_force(q: float, S: float) -> float:
    """Force on one device, from the gasket's line pressure in N/mm and the spacing in m (6.1.4)."""
    return max(q, 5) * max(S, 2)


def securing_area(q: float, S: float, k_l: float) -> float:
    """Gross section of a securing device, in cm² (6.1.4)."""
    return 0.28 * securing_force(q, S) * k_l


def edge_girder_inertia(q: float, S: float) -> float:
    """I of the edge girder, in cm⁴ (6.1.4)."""
    return 6 * max(q, 5) * max(S, 2) ** 4


def anti_lifting_stress(k_l: float) -> float:
    """Allowable equivalent stress in an anti-lifting device (6.1.5)."""
    return 150 / k_l


def mass_forces(mass_t: float) -> tuple[float, float]:
    """F_h lengthwise and athwartships, from the cover and the cargo lashed on it (6.2.1)."""
    return 0.2 * G * mass_t, 0.5 * G * mass_t


def bearing_factor(L: float, *, partial_loading: bool = False) -> float:
    """d (6.2.2)."""
    return clamp(3.75 - 0.015 * L, 2 if partial_loading else 1, 3)


def bearing_limit(d: float, material: PadMaterial, *, stopper: bool = False, sliding: bool = True) -> float:
    """Allowable surface pressure on a pad or a stopper (6.2.2)."""
    table = _HORIZONTAL if stopper else _VERTICAL
    if material not in table:
        raise HoldcheckError(f"The rule gives no bearing pressure for {material}: use {' or '.join(table)}.")
    return (d if sliding or material == "low friction" else 3) * table[material]


def friction_force(P_v: float, d: float, mu: float = 0.5) -> float:
    """P_h that a support must pass on, lengthwise and athwartships (6.2.2)."""
    return within("The friction coefficient", mu, 0.35, 1) * P_v / math.sqrt(d)


def block_stress(
    axial: float, shear: float, area_mm2: float, lever_mm: float = 0.0, modulus_cm3: float | None = None
) -> float:
    """Equivalent stress at the root of a fitting, with the shear force acting on a lever."""
    normal = 1000 * axial / area_mm2 + (shear * lever_mm / modulus_cm3 if modulus_cm3 else 0.0)
    return math.sqrt(normal**2 + 3 * (1000 * shear / area_mm2) ** 2)
