"""UR S20 worked from its text for the hold of support/small_hold.py. It shares no formula with the product."""

import numpy as np

from support.small_hold import B_DB, PLAN_M2, S1, S_MM, SPACING


def force_kN(height, thickness, buckles):
    t_net = thickness - 2.5
    tau = min(162 * 315**0.6 / (S_MM / t_net) ** 0.8 if buckles else np.inf, 315 / 3**0.5)
    return height * t_net * tau / 1000


def ore_t(C_h, C_e, A_h):
    """W of ore at 3 t/m³."""
    Z = np.minimum(C_h / A_h, C_e / (3 * SPACING * (B_DB - S1)))
    h_f, E, water = 0.9 * 18 - 1.8, 0.8 * 18, 1.025 * 9.81
    X = np.minimum((Z + water * (E - h_f)) / (1 - 0.7 * 1.025 / 3), Z + water * (E - 0.3 * h_f))
    return PLAN_M2 * X / 9.81 / 1.1
