"""The ways to colour the 3-D view. Each is a legend, and every piece of plate has a line in it."""

import math
from collections.abc import Sequence
from typing import Any

import matplotlib
import numpy as np
from matplotlib.colors import to_hex

from .....extractor.hold.roles import ROLE_NAMES, Role
from .....extractor.hold.structure import Member
from ....plots.style import PALE, ROLE_COLOURS
from .panels import Part

# The most colours that the eye tells apart, and the round numbers whose multiples their bands are.
_BANDS, _LOSS_STEP, _UTILISATION_STEP, _STRESS_STEP = 7, 50, 0.1, 10
_THICKNESS_BANDS = 16
_Colouring = tuple[list[tuple[str, str]], list[int]]


def colour_modes(
    parts: Sequence[Part], solved: bool = False
) -> tuple[list[dict[str, Any]], list[tuple[int, ...]]]:
    """The modes' names and legends, and for each piece of each part its line in every legend."""
    pieces = [(part, plate) for part in parts for _, plate in part.plating]
    losses = [part.critical.lost_kN if part.critical else None for part, _ in pieces]
    modes = {}
    if solved:
        used = [part.direct.utilisation if part.direct else None for part, _ in pieces]
        modes["utilisation"] = _in_bands(used, _UTILISATION_STEP, "YlOrRd", "", "no outer bay")
        stresses = [part.stress_mpa for part, _ in pieces]
        modes["shear stress"] = _in_bands(stresses, _STRESS_STEP, "viridis", " N/mm²", "not solved")
    modes |= {
        "role": _by_role([_role(part.member) for part, _ in pieces]),
        "gross thickness": _by_thickness([plate.thickness_mm for _, plate in pieces]),
        "lost capacity": _in_bands(losses, _LOSS_STEP, "YlOrBr", " kN", "not a critical panel"),
    }
    legends = [{"name": name, "legend": legend} for name, (legend, _) in modes.items()]
    return legends, list(zip(*(lines for _, lines in modes.values()), strict=True))


def _role(member: Member) -> Role:
    counted = Role.FLOOR if member.web.member == "floor" else Role.GIRDER
    return {"counted": counted, "support": Role.SUPPORT, "not counted": Role.NOT_COUNTED}[member.status]


def _ramp(name: str, labels: Sequence[str]) -> list[tuple[str, str]]:
    # The darkest end would hide the panels' edges.
    colours = matplotlib.colormaps[name](np.linspace(0.2, 0.95, len(labels)))
    return list(zip(map(to_hex, colours), labels, strict=True))


def _by_role(roles: Sequence[Role]) -> _Colouring:
    present = sorted(set(roles))
    return [(ROLE_COLOURS[role], ROLE_NAMES[role]) for role in present], list(map(present.index, roles))


def _by_thickness(thicknesses: Sequence[float]) -> _Colouring:
    values = np.round(thicknesses, 1)
    known = np.unique(values[values > 0])
    bands = np.array_split(known, min(len(known), _THICKNESS_BANDS))
    labels = [" to ".join(dict.fromkeys(f"{t:g}" for t in band[[0, -1]])) + " mm" for band in bands]
    lines = np.where(values > 0, np.searchsorted([band[-1] for band in bands], values), len(bands)).tolist()
    unknown = [(PALE, "not given")] if len(bands) in lines else []
    return _ramp("viridis", labels) + unknown, lines


def _in_bands(
    values: Sequence[float | None], unit_step: float, colours: str, unit: str, without: str
) -> _Colouring:
    """Bands of equal width, from the one that holds the least value. `without` names the pieces that have none."""
    known = [value for value in values if value is not None and math.isfinite(value)] or [0.0]
    step = unit_step * max(math.ceil((max(known) - min(known)) / _BANDS / unit_step), 1)
    first, last = (math.floor(value / step) for value in (min(known), max(known)))
    labels = [f"{step * band:g} to {step * (band + 1):g}{unit}" for band in range(first, last + 1)]
    lines = [
        len(labels) if value is None else math.floor(min(value, max(known)) / step) - first
        for value in values
    ]
    return [*_ramp(colours, labels), (PALE, without)], lines
