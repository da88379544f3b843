"""Corrosion additions and steel renewal (UR S21 Rev.6, 7.1 and 7.2). Thicknesses in mm."""

from typing import Literal

from .edition import ShipKind

Part = Literal["single skin", "double skin plating", "double skin internal", "coaming", "coaming stay"]
Action = Literal["renew", "coat or gauge yearly", "sound"]

# Where the rule leaves a coaming's addition to the society: the value of the other ships' column.
SOCIETY_ADDITION_MM = 1.5
_ADDITIONS: dict[Part, dict[ShipKind, float | None]] = {
    "single skin": {"container": 1.0, "other": 2.0, "bulk": 2.0},
    "double skin plating": {"container": 1.0, "other": 1.5, "bulk": 2.0},
    "double skin internal": {"container": 1.0, "other": 1.0, "bulk": 1.5},
    "coaming": {"container": None, "other": 1.5, "bulk": 1.5},
    "coaming stay": {"container": None, "other": 1.5, "bulk": 1.5},
}


def left_to_society(ship: ShipKind, part: Part, *, hull_girder: bool = False) -> bool:
    """Whether the rule's table has no figure. `hull_girder`: the coaming is part of it."""
    return _ADDITIONS[part][ship] is None or (part == "coaming" and hull_girder and ship != "bulk")


def corrosion_addition(ship: ShipKind, part: Part) -> float:
    """t_c (7.1). "coaming stay" includes a coaming's stiffeners."""
    return _ADDITIONS[part][ship] or SOCIETY_ADDITION_MM


def renewal_limits(t_net: float, t_c: float, part: Part) -> tuple[float, float]:
    """The thickness below which steel is renewed, and that below which it is coated or gauged (7.2)."""
    if part == "double skin internal" and t_c > 1:
        return t_net, t_net
    if t_c <= 1:
        return t_net, t_net + 0.5
    return t_net + 0.5, t_net + 1.0


def renewal_action(gauged: float, t_net: float, t_c: float, part: Part) -> Action:
    """What a gauged thickness calls for (7.2)."""
    renew, watch = (round(limit, 6) for limit in renewal_limits(t_net, t_c, part))
    if gauged < renew:
        return "renew"
    return "coat or gauge yearly" if gauged < watch else "sound"
