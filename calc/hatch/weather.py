"""Weather loads on covers and coamings (UR S21 Rev.6, 2.1 and 2.2). Lengths in m, pressures in kN/m²."""

import math
from typing import Literal

from .edition import clamp, within

G = 9.81
Wall = Literal["unprotected front", "protected front", "side", "aft"]


def standard_height(L_LL: float) -> float:
    """h_N, the standard superstructure height."""
    return clamp(1.05 + 0.01 * L_LL, 1.8, 2.3)


def vertical_pressure(
    L_LL: float, x: float, position: int, *, reduced_freeboard: bool = False, raised: bool = False
) -> float:
    """p_H at x from the aft end of L_LL (2.1).

    `raised`: the deck lies at least h_N above the freeboard deck (position 1), or above the lowest
    position 2 deck (position 2). `reduced_freeboard`: less than type B.
    """
    within("The load line length", L_LL, 24, 500)
    r = within("x / L_LL", x / L_LL, 0, 1)
    if within("The position", position, 1, 2) == 2:
        if L_LL <= 100:
            return G / 76 * (1.1 * L_LL + 87.6)
        return G * (2.1 if raised else 2.6)
    if r <= 0.75 or raised:
        return G / 76 * (1.5 * L_LL + 116) if L_LL <= 100 else G * 3.5
    if L_LL <= 100:
        return G / 76 * ((4.28 * L_LL + 28) * r - 1.71 * L_LL + 95)
    L_1 = min(L_LL, 340)
    if reduced_freeboard:
        return G * ((0.1452 * L_1 - 8.52) * r - 0.1089 * L_1 + 9.89)
    return G * ((0.0296 * L_1 + 3.04) * r - 0.0222 * L_1 + 1.22)


def wave_coefficient(L: float) -> float:
    """C_w (2.2.1)."""
    if within("The rule length", L, 24, 500) < 90:
        return L / 25 + 4.1
    if L < 300:
        return 10.75 - ((300 - L) / 100) ** 1.5
    return 10.75 - (max(L - 350, 0) / 150) ** 1.5


def wall_factor(L: float, x: float, wall: Wall, *, excess_freeboard: bool = False) -> float:
    """f_n. `excess_freeboard`: the freeboard is at least h_N more than the tabular one."""
    L_1, r = min(L, 300), x / L
    if wall == "unprotected front":
        return (10 if excess_freeboard else 20) + L_1 / 12
    if wall == "aft":
        return 7 + L_1 / 100 - 8 * r if r <= 0.5 else 5 + L_1 / 100 - 4 * r
    return 5 + L_1 / 15


def position_factor(L: float, x: float, C_B: float, wall: Wall) -> float:
    """f_b."""
    r = within("x / L", x / L, 0, 1)
    C_B = 0.8 if wall == "aft" and r > 0.5 else clamp(C_B, 0.6, 0.8)
    return 1 + (1 if r < 0.45 else 1.5) * ((r - 0.45) / (C_B + 0.2)) ** 2


def breadth_factor(breadth_ratio: float) -> float:
    """f_c, from b'/B': the coaming's breadth over the weather deck's."""
    return 0.3 + 0.7 * max(breadth_ratio, 0.25)


def least_horizontal_pressure(L: float, wall: Wall) -> float:
    """p_A,min."""
    front = 25 + clamp(L, 50, 250) / 10
    return front if wall == "unprotected front" else front / 2


def horizontal_pressure(
    L: float,
    x: float,
    z: float,
    wall: Wall,
    *,
    C_B: float,
    breadth_ratio: float,
    excess_freeboard: bool = False,
) -> float:
    """p_A on a coaming or skirt at x from the aft end of L, z above the summer load line (2.2.1)."""
    c_L = math.sqrt(min(L / 90, 1))
    head = position_factor(L, x, C_B, wall) * c_L * wave_coefficient(L) - z
    f_n = wall_factor(L, x, wall, excess_freeboard=excess_freeboard)
    return max(f_n * breadth_factor(breadth_ratio) * head, least_horizontal_pressure(L, wall))


def side_stations(L: float, x_aft: float, x_fwd: float) -> list[float]:
    """Centres of the equal pieces, none over 0.15 L, into which a side wall is cut."""
    pieces = max(1, math.ceil((x_fwd - x_aft) / (0.15 * L)))
    return [x_aft + (x_fwd - x_aft) * (i + 0.5) / pieces for i in range(pieces)]


def type_2_coaming_pressure(*, exposed_front: bool) -> float:
    """p_coam (2.2.2). `exposed_front`: the front of hatch No. 1 with no UR S28 forecastle."""
    return 290.0 if exposed_front else 220.0


def type_2_stopper_pressure(*, exposed_front: bool) -> float:
    """Pressure on the side or front of a Type-2 cover, for its stoppers (6.2.3)."""
    return 230.0 if exposed_front else 175.0
