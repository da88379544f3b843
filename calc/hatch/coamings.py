"""Least net scantlings of coamings (UR S21 Rev.6, 5.1 to 5.4).

p is p_A on a Type-1 ship and p_coam on a Type-2 ship, in kN/m². Spacings, spans and heights in m,
thicknesses in mm, Z in cm³, A in cm².
"""

import math

from .scantlings import pressure_thickness

MAX_STAY_SPACING_WITH_DECK_CARGO_M = 1.5


def plating(ship_type: int, L: float, s: float, p: float, sigma_F: float) -> float:
    """t (5.1)."""
    if ship_type == 2:
        return max(pressure_thickness(16, s, p, sigma_F), 9.5)
    return max(pressure_thickness(14.2, s, p, sigma_F), 6 + min(L, 300) / 100)


def stiffener_modulus(
    ship_type: int,
    p: float,
    s: float,
    span: float,
    sigma_F: float,
    *,
    sniped: bool = False,
    c_p: float = 1.16,
) -> float:
    """Z (5.2). `sniped`: an end span sniped at a corner. c_p is plastic over elastic modulus."""
    if ship_type == 2:
        return 1210 * p * s * span**2 / ((12 if sniped else 16) * c_p * sigma_F)
    return 1000 * p * s * span**2 / ((8 if sniped else 12) * sigma_F)


def stiffener_shear_area(p: float, s: float, span: float, sigma_F: float, *, sniped: bool = False) -> float:
    """A_s on a Type-1 ship (5.2); of a sniped stiffener, at its fixed end."""
    return (1.35 if sniped else 1) * 10 * p * s * span / sigma_F


def gross_plating_at_snipe(p: float, s: float, span: float, sigma_F: float) -> float:
    """Gross t at the sniped end of a Type-1 stiffener (5.2)."""
    return 19.6 * math.sqrt(p * s * max(span - 0.5 * s, 0) / sigma_F)


def stay_modulus(p: float, e: float, h_s: float, sigma_F: float) -> float:
    """Z of a flanged stay at the deck (5.3.1). e is the stay spacing and h_s its height."""
    return 1000 * p * e * h_s**2 / (1.9 * sigma_F)


def stay_web(p: float, e: float, h_s: float, h_w: float, sigma_F: float) -> float:
    """t_w of a stay that is h_w deep at the deck (5.3.1)."""
    return 2 * p * e * h_s / (h_w * sigma_F)


def stay_weld_throat(t_w: float) -> float:
    """Throat of the double fillet between a stay's web and the deck (5.3.1)."""
    return 0.44 * t_w
