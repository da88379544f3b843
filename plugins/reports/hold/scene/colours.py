"""The three ways to colour the 3-D view. Each is a legend, and every piece of plate has a line in it."""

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

_LOSS_BANDS = 6
_THICKNESS_BANDS = 16
_Colouring = tuple[list[tuple[str, str]], list[int]]


def colour_modes(parts: Sequence[Part]) -> tuple[list[dict[str, Any]], list[tuple[int, ...]]]:
    """The modes' names and legends, and for each piece of each part its line in every legend."""
    pieces = [(part, plate) for part in parts for _, plate in part.plating]
    modes = {
        "role": _by_role([_role(part.member) for part, _ in pieces]),
        "gross thickness": _by_thickness([plate.thickness_mm for _, plate in pieces]),
        "lost capacity": _by_loss([part.critical.lost_kN if part.critical else None for part, _ in pieces]),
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
    return _ramp("viridis", labels) + [(PALE, "not given")] * (len(bands) in lines), lines


def _by_loss(losses: Sequence[float | None]) -> _Colouring:
    greatest = max(loss or 0 for loss in losses)
    step = 50 * max(math.ceil(greatest / _LOSS_BANDS / 50), 1)
    count = max(math.ceil(greatest / step), 1)
    labels = [f"{step * band} to {step * (band + 1)} kN" for band in range(count)]
    lines = [count if loss is None else min(int(loss / step), count - 1) for loss in losses]
    return [*_ramp("YlOrBr", labels), (PALE, "not a critical panel")], lines
