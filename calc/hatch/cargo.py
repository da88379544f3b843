"""Cargo and container loads (UR S21 Rev.6, 2.3 and 2.4). Lengths in m, masses in t, forces in kN."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from .edition import within
from .weather import G

SAME_ROW_M = 0.5  # stacks this near athwartships stand in one row; a container is 2.44 m wide


def vertical_acceleration(L: float, x: float, v_0: float = 0.0) -> float:
    """a_v at x from the aft end of L (2.3.1). v_0, in knots, counts as at least √L."""
    r = within("x / L", x / L, 0, 1)
    F = 0.11 * max(v_0 / math.sqrt(L), 1)
    m_0 = 1.5 + F
    if r <= 0.2:
        return F * (m_0 - 5 * (m_0 - 1) * r)
    return F * (1 + (m_0 + 1) * max(r - 0.7, 0) / 0.3)


def dynamic_load(static: float, a_v: float) -> float:
    """p_L from a static pressure (2.3.1), or P from a static point load (2.3.2)."""
    return static * (1 + a_v)


def stack_centre_height(masses: Sequence[float], heights: Sequence[float]) -> float:
    """h_m, from each container's mass and the height of its centre above the cover (2.4.3)."""
    return sum(W * z for W, z in zip(masses, heights, strict=True)) / sum(masses)


@dataclass(frozen=True)
class CornerForces:
    """Forces at one corner of a stack. Vertical ones are positive downwards."""

    P: float  # upright
    A_z: float  # heeled, high side
    B_z: float  # heeled, low side
    B_y: float  # heeled, low side, towards the low side


def corner_forces(M: float, h_m: float, b: float, a_v: float) -> CornerForces:
    """Corner forces of a stack whose feet are b apart athwartships (2.4.2, 2.4.3)."""
    half = G * M / 2 * (1 + a_v)
    tilt = 0.42 * h_m / b
    return CornerForces(half / 2, half * (0.45 - tilt), half * (0.45 + tilt), 2.4 * M)


def is_mid_foot(offset: float, length: float) -> bool:
    """Mixed stowage (2.4.5): whether a foot is held to the force of the 20' design stack, not the 40' one.

    `offset` runs from the middle of the 40' stack, whose feet are `length` apart.
    """
    return abs(offset) < length / 4


def stowage_patterns(y: Sequence[float], shared: Sequence[bool]) -> dict[str, frozenset[int]]:
    """The loaded stacks of full and of partial stowage (2.4.4), each pattern once.

    y runs to port. A shared stack stands partly on stanchions. Either side and both are emptied,
    whichever way the ship heels, which includes every picture of the rule's table.
    """
    everything = frozenset(range(len(y)))
    whole = frozenset(i for i in everything if not shared[i])
    port = {i for i in whole if y[i] > max(y[j] for j in whole) - SAME_ROW_M}
    starboard = {i for i in whole if y[i] < min(y[j] for j in whole) + SAME_ROW_M}
    middle = (min(y) + max(y)) / 2
    to_port = {i for i in everything - whole if y[i] > middle}
    to_starboard = everything - whole - to_port
    patterns = {
        "full": everything,
        "shared stacks empty": whole,
        "port side empty": everything - port - to_port,
        "starboard side empty": everything - starboard - to_starboard,
        "both sides empty": whole - port - starboard,
        "port side and shared stacks empty": whole - port,
        "starboard side and shared stacks empty": whole - starboard,
    }
    names: dict[frozenset[int], str] = {}
    for name, stacks in patterns.items():
        if stacks:
            names.setdefault(stacks, name)
    return {name: stacks for stacks, name in names.items()}
