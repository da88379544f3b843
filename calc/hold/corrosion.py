"""The corrosion addition of a floor or girder under the CSR (CSR-BC Ch 3 Sec 3; CSR Pt 1 Ch 3 Sec 3)."""

import math
from typing import Literal

Space = Literal["ballast", "fuel oil", "heated fuel oil", "fresh water", "void", "pipe tunnel", "dry"]
# t_c1 in mm of a face towards each space, from CSR-BC Table 1.
ONE_SIDE_MM: dict[Space, float] = {
    "ballast": 1.2,
    "fuel oil": 0.7,
    "heated fuel oil": 0.7,
    "fresh water": 0.7,
    "void": 0.7,
    "pipe tunnel": 0.7,
    "dry": 0.5,
}
BESIDE_HEATED_FUEL_MM = 0.7
RESERVE_MM = 0.5
LEAST_MM = 2.0


def corrosion_addition(one_side: Space, other_side: Space) -> float:
    """t_c in mm of a web between two spaces."""
    total = ONE_SIDE_MM[one_side] + ONE_SIDE_MM[other_side]
    if {one_side, other_side} == {"ballast", "heated fuel oil"}:
        total += BESIDE_HEATED_FUEL_MM
    rounded_up = math.ceil(round(2 * total, 6)) / 2
    return max(rounded_up + RESERVE_MM, LEAST_MM)


# A mesh does not say what a tank holds, and most of a double bottom holds ballast.
USUAL_MM = corrosion_addition("ballast", "ballast")
