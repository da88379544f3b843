"""The equations of UR S18 and UR S19, as pure functions in the rule's own symbols.

Clause numbers run alike in both. No equation branches, so that `steps.template` sees all of it.
Widths and heights are in m, thicknesses in mm, stresses in N/mm², pressures in kN/m² and forces in kN.
"""

import math

from ..steps import Term, greatest, least, over_root_3

G = 9.81
E = 2.06e5
DRY_SIDE_SHARE = 0.8
# A plate that has wasted away keeps this much, so that its utilisation is large and not infinite.
THINNEST_MM = 0.1


def _tan_deg(angle: float) -> float:
    value = math.tan(math.radians(angle))
    return Term(value, f"TAN(RADIANS({angle.text}))") if isinstance(angle, Term) else value


def net_thickness(t: float, t_c: float) -> float:
    """The thickness that counts, from the built or gauged one (6)."""
    return greatest(t - t_c, THINNEST_MM)


def nearest_half(t: float) -> float:
    """A required thickness to the nearest 0.5 mm, as the CSR round it."""
    value = math.floor(2 * t + 0.5) / 2
    return Term(value, f"(ROUND(2 * {t.text}, 0) / 2)") if isinstance(t, Term) else value


def pressure_ratio(psi: float) -> float:
    """tan²γ, from the angle of repose in degrees (2)."""
    return _tan_deg(45 - psi / 2) ** 2


def s19_cargo_level(
    M_c: float, rho_c: float, l_c: float, B: float, v_LS: float, h_HT: float, b_HT: float, h_DB: float
) -> float:
    """d1 above the baseline, from the mass in hold 1 in t (S19.2.3.1)."""
    return M_c / (rho_c * l_c * B) + v_LS / (l_c * B) + (h_HT - h_DB) * b_HT / B + h_DB


def heap_rise(B: float, psi: float) -> float:
    """How far the CSR's heap, flat over B/2 and then falling at ψ/2, stands above a level surface."""
    return B / 16 * _tan_deg(psi / 2)


def head(d: float, z: float) -> float:
    """h_f or h_1: the depth of a point under the level d (2)."""
    return greatest(d - z, 0)


def water_pressure(rho: float, d_f: float, z: float) -> float:
    """p_f, in a flooded, empty hold (2)."""
    return rho * G * head(d_f, z)


def dry_pressure(rho_c: float, d1: float, tan2: float, z: float) -> float:
    """p_c, in a dry, loaded hold (2)."""
    return rho_c * G * head(d1, z) * tan2


def flooded_pressure(
    rho: float, d_f: float, rho_c: float, d1: float, tan2: float, perm: float, z: float
) -> float:
    """p_c,f, in a flooded, loaded hold, with the cargo below or above the water (2)."""
    buoyant = rho * (1 - perm) * head(least(d1, d_f), z)
    return water_pressure(rho, d_f, z) + G * tan2 * (rho_c * head(d1, z) - buoyant)


def water_force(s1: float, rho: float, d_f: float, z_le: float) -> float:
    """F_f on one half pitch (2)."""
    return s1 * rho * G * head(d_f, z_le) ** 2 / 2


def dry_force(s1: float, rho_c: float, d1: float, tan2: float, z_le: float) -> float:
    """F_c on one half pitch (2)."""
    return s1 * rho_c * G * tan2 * head(d1, z_le) ** 2 / 2


def flooded_force(
    F_f: float,
    s1: float,
    rho: float,
    d_f: float,
    rho_c: float,
    d1: float,
    tan2: float,
    perm: float,
    z_le: float,
) -> float:
    """F_c,f on one half pitch (2). The printed form is rearranged, to hold for cargo below the stool's top."""
    buoyant = rho * (1 - perm) * head(least(d1, d_f), z_le) ** 2
    return F_f + s1 * G * tan2 * (rho_c * head(d1, z_le) ** 2 - buoyant) / 2


def homogeneous(flooded: float, dry: float) -> float:
    """The resultant pressure or force in a homogeneous condition (2.5.1)."""
    return flooded - DRY_SIDE_SHARE * dry


def bending_moment(F: float, span: float) -> float:
    """M in kNm (3.1)."""
    return F * span / 8


def lower_shear_force(F: float) -> float:
    """Q at the lower end (3.2)."""
    return 0.8 * F


def upper_shear_force(F: float, Q: float) -> float:
    """The rest of F, which the upper end carries. The rule gives no formula for it."""
    return F - Q


def half_pitch(a_aft: float, a_fwd: float, c: float, d: float) -> float:
    """s1, between the centres of two opposite flanges (Figure 2a)."""
    return (a_aft + a_fwd) / 2 + greatest(c**2 - d**2, 0) ** 0.5


def slenderness(a: float, t_f: float, sigma_F: float) -> float:
    """β of a flange (4.6.1)."""
    return 1000 * a / t_f * (sigma_F / E) ** 0.5


def effective_share(beta: float) -> float:
    """C_e (4.6.1). The formula gives 1 at β = 1.25, which is kept below that."""
    return 2.25 / greatest(beta, 1.25) - 1.25 / greatest(beta, 1.25) ** 2


def web_share(slope: float) -> float:
    """e of a web without brackets: 30 % on a level stool top, 100 % at 45° (4.3)."""
    return 0.3 + 0.7 * least(slope / 45, 1)


def shedder_area(a: float, t_f: float, t_sh: float) -> float:
    """ΔA in cm² (S18.4.3 a)."""
    return 2.5 * a * least((t_f * t_sh) ** 0.5, t_f)


def s19_shedder_area(a: float, t_f: float, t_sh: float, sigma_sh: float, sigma_F: float) -> float:
    """ΔA in cm² (S19.4.3 a)."""
    return shedder_area(a, t_f, t_sh * sigma_sh / sigma_F)


def gusset_area(h_g: float, s_gu: float, t_f: float, t_gu: float) -> float:
    """ΔA in cm² (4.3 b). Under S18 a gusset is no thinner than the flange, so that t_f governs."""
    return 7 * least(h_g, 10 * s_gu / 7) * least(t_gu, t_f)


def flange_area(C_e: float, a: float, t_f: float, dA: float) -> float:
    """Half of one flange and of its ΔA, in cm² (4.3, 4.4). C_e is 1 in tension."""
    return 5 * C_e * a * t_f + dA / 2


def web_area(e: float, c: float, t_w: float) -> float:
    """The web's effective area in cm² (4.3, 4.4)."""
    return 10 * e * c * t_w


def neutral_axis(d: float, A_t: float, A_c: float, A_w: float) -> float:
    """y in cm from the compression flange."""
    return 100 * d * (A_t + A_w / 2) / (A_t + A_c + A_w)


def section_modulus(d: float, y: float, A_t: float, A_c: float, A_w: float) -> float:
    """Z in cm³ of one half pitch, at the compression flange (4.3, 4.4)."""
    web = A_w * ((100 * d) ** 2 / 12 + (50 * d - y) ** 2)
    return (A_c * y**2 + A_t * (100 * d - y) ** 2 + web) / y


def lower_modulus_limit(Z_g: float, Q: float, h_g: float, s1: float, p_g: float, sigma_F: float) -> float:
    """Z'_le in cm³ (4.2)."""
    return Z_g + 1000 * (Q * h_g - 0.5 * h_g**2 * s1 * p_g) / sigma_F


def lower_modulus(Z: float, Z_limit: float) -> float:
    """Z_le in cm³ with effective shedders or gussets (4.2)."""
    return least(Z, Z_limit)


def middle_modulus(Z: float, Z_le: float) -> float:
    """Z_m in cm³, at most 1.15 Z_le (4.2)."""
    return least(Z, 1.15 * Z_le)


def bending_usage(M: float, Z_le: float, sigma_le: float, Z_m: float, sigma_m: float, K: float) -> float:
    """The bending criterion over its limit K (4.2)."""
    return 1000 * M / (0.5 * Z_le * sigma_le + Z_m * sigma_m) / K


def upper_modulus_usage(
    M: float, K: float, Z_le: float, sigma_le: float, Z_u: float, sigma_u: float
) -> float:
    """75 % of the modulus that the middle part needs, corrected for steel, over the upper part's (S18.4.1)."""
    return 0.75 * greatest(1000 * M / K - 0.5 * Z_le * sigma_le, 0) / (Z_u * sigma_u)


def shear_stress(Q: float, d: float, t_w: float) -> float:
    """τ on the area c t_w sin φ, where c sin φ is the depth d (4.2)."""
    return Q / (d * t_w)


def shear_usage(tau: float, sigma_F: float) -> float:
    """τ over τ_a (4.5)."""
    return tau / (0.5 * sigma_F)


def elastic_shear_stress(t_w: float, c: float) -> float:
    """τ_E of the web (4.6.2)."""
    return (t_w / (1000 * c)) ** 2 * 0.9 * 6.34 * E


def critical_shear_stress(tau_E: float, sigma_F: float) -> float:
    """τ_c (4.6.2). The two branches meet at τ_E = τ_F / 2, and the lesser one holds on each side."""
    tau_F = over_root_3(sigma_F)
    return least(tau_E, tau_F * (1 - tau_F / (4 * greatest(tau_E, tau_F / 2))))


def plate_thickness(s: float, k: float, p: float, sigma_F: float) -> float:
    """The net thickness that a plate of width s needs (4.7)."""
    return 14.9 * s * (k * greatest(p, 0) / sigma_F) ** 0.5


def wider_plate_thickness(t_1: float, s_w: float, k: float, p: float, sigma_F: float, t_n: float) -> float:
    """The same for the wider plate of a built-up corrugation, beside a narrower one of net t_n (4.7)."""
    return greatest(t_1, greatest(440 * s_w**2 * k * p / sigma_F - least(t_n, t_1) ** 2, 0) ** 0.5)


def usage(demand: float, limit: float) -> float:
    """A utilisation."""
    return demand / limit
