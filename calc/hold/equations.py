"""The equations of UR S20 and UR S22, as pure functions in the rule's own symbols.

Clause numbers run alike in both. No equation branches, so that `steps.template` sees all of it.
"""

from ..steps import greatest, least, over_root_3

G = 9.81
SEA_WATER_T_M3 = 1.025
STEEL_T_M3 = 7.85
ETA1 = 1.10
ETA2_FLOOR = 1.20
ETA2_GIRDER = 1.15


def net_thickness(t: float, t_c: float) -> float:
    """t_net in mm, from the gross thickness and the corrosion deduction in mm (3)."""
    return greatest(t - t_c, 0)


def yield_shear_stress(sigma_F: float) -> float:
    """τ_a in N/mm² where buckling sets no limit (3.1)."""
    return over_root_3(sigma_F)


def allowable_shear_stress(sigma_F: float, s: float, t_net: float) -> float:
    """τ_a in N/mm², the lesser of buckling and yield; s and t_net in mm (S20 3.1).

    The rule divides by (s/t_net)^0.8. Multiplying by the inverse also holds for t_net = 0.
    """
    return least(162 * sigma_F**0.6 * (t_net / s) ** 0.8, yield_shear_stress(sigma_F))


def shear_strength(A: float, tau_a: float, eta: float) -> float:
    """S_f1, S_f2, S_g1 or S_g2 in kN, from a net area in mm² and τ_a in N/mm² (3.1, 3.2)."""
    return 0.001 * A * tau_a / eta


def half_loaded_breadth(B_DB: float, s1: float) -> float:
    """One floor end's half of B_DB − s1, in m (4)."""
    return (B_DB - s1) / 2


def allowable_pressure(C_h: float, A_DB_h: float, C_e: float, A_DB_e: float) -> float:
    """Z in kN/m², from capacities in kN and areas in m² (4)."""
    return least(C_h / A_DB_h, C_e / A_DB_e)


def flooding_level(k: float, D: float) -> float:
    """d_f in m above the baseline, a fraction k of the depth (2.2)."""
    return k * D


def flooding_head(d_f: float, h_DB: float) -> float:
    """h_f in m above the inner bottom (2.2)."""
    return d_f - h_DB


def immersion(d_f: float, D: float) -> float:
    """E in m, the draught in the flooded condition (4)."""
    return d_f - 0.1 * D


def pressure_x1(Z: float, rho: float, E: float, h_f: float, rho_c: float, perm: float) -> float:
    """X1 in kN/m²: the cargo lies below the flood water (4), where `x1_sets_a_limit`."""
    return (Z + rho * G * (E - h_f)) / x1_denominator(rho, rho_c, perm)


def x1_denominator(rho: float, rho_c: float, perm: float) -> float:
    """The share of the cargo's weight that the flood water does not carry."""
    return 1 + rho / rho_c * (perm - 1)


def x1_sets_a_limit(rho: float, rho_c: float, perm: float) -> bool:
    """False for cargo that is no heavier than the water it displaces."""
    return x1_denominator(rho, rho_c, perm) > 1e-12


def pressure_x2(Z: float, rho: float, E: float, h_f: float, perm: float) -> float:
    """X2 in kN/m²: the cargo stands above the flood water (4)."""
    return Z + rho * G * (E - h_f * perm)


def bulk_pressure(X1: float, X2: float) -> float:
    """X in kN/m² for bulk cargo (4)."""
    return least(X1, X2)


def cargo_height(X: float, rho_c: float) -> float:
    """h1 in m above the inner bottom; X ≤ 0 allows no cargo (4)."""
    return greatest(X, 0) / (rho_c * G)


def allowable_mass(rho_c: float, V: float, F: float) -> float:
    """W in t, from the volume in m³ up to h1 (4)."""
    return rho_c * V / F


def capped_mass(W: float, W_design: float) -> float:
    """W in t, never more than the hold's intact design loading (1)."""
    return least(W, W_design)
