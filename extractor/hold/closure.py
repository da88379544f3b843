"""The warning that a hold's boundary has a gap: where it is, and what settles it."""

import numpy as np

from ...calc.hold.measured import VolumeCurve
from ...calc.messages import Notice
from ..geometry.plating import Plating, Z
from ..geometry.sections import section
from ..geometry.segments import lengths, straighten
from ..hull.options import HoldOption
from ..hull.spaces import Space
from ..model import Floats
from .room import Point, Room
from .walls import are_loose

# Shares of the depth. Camber opens the sections above the first, and a hold is whole if it is closed up to the second.
_CAMBER_FROM, WHOLE_HOLD = 0.95, 0.9
# The warning names the shells within one element of the gap, and no more than an engineer would look at.
_ELEMENT_M, _MOST_IDS = 0.9, 50
# A leak is looked for this far behind the faces of the bulkheads, which takes in their stools.
_BEHIND_FACE_M = 2.5
_ROWS_TO_PASTE = 6


def gap_notice(space: Space, room: Room, opened: Floats, curve: VolumeCurve, is_cad: bool) -> Notice | None:
    """`opened` are the levels at which the sections are open. None if the hold is closed."""
    level = space.level_m or 0.0
    top = level + curve.heights_m[-1]
    opened, places, faults = opened[opened < _CAMBER_FROM * room.deck], list(room.holes), []
    if places:
        faults.append("a wall has a hole, first at x = {:.2f}, y = {:.2f}, z = {:.2f} m".format(*places[0]))
    if len(opened):
        faults.append(f"sections are open from z = {opened.min():.2f} to {opened.max():.2f} m")
    if top < WHOLE_HOLD * room.deck:
        faults.append(f"nothing encloses it above z = {top:.2f} m, where the volume is ended")
    if len(room.unfloored) and not is_cad:
        x, y = room.unfloored[0].tolist()
        places.append((x, y, level))
        faults.append(f"the inner bottom is missing at x = {x:.2f}, y = {y:.2f} m")
    if not faults:
        return None
    place = places[0] if places else _free_edge(room.plating, space, float(opened.min(initial=top)))
    ids = np.unique(room.plating.ids[room.plating.near(place, _ELEMENT_M)])[:_MOST_IDS]
    text = (
        f"{space.name} is not closed: {'; '.join(faults)}. The volume is taken on the small side there. "
        "Close the model, or give volume_m3 under [[hold]]."
    )
    return Notice("hold-not-closed", text, tuple(ids.tolist()), place, settle=_volume_lines(space, curve))


def _volume_lines(space: Space, curve: VolumeCurve) -> str:
    """The hold's whole table, as a second one for the same hold is refused."""
    option = space.option or HoldOption(number=space.number)
    if option.place_m is None:
        option = option.model_copy(update={"x_m": round(sum(space.limits) / 2, 2)})
    keys = [f"{key} = {value}" for key, value in option.model_dump(exclude_none=True, mode="json").items()]
    heights = np.linspace(0, curve.heights_m[-1], _ROWS_TO_PASTE + 1)[1:].round(2).tolist()
    rows = [[height, round(curve.at(height))] for height in heights]
    return "\n".join(
        [
            "# Put in the real volumes, from the capacity plan: [m above the inner bottom, m³].",
            "[[hold]]  # in place of this hold's table" if space.option else "[[hold]]",
            *keys,
            f"volume_m3 = {rows}",
        ]
    )


def _free_edge(plating: Plating, space: Space, z: float) -> Point:
    """The likeliest leak at a level: the end of a long wall that is loose, or broken off."""
    lines, line = straighten(section(plating, Z, z))
    if len(lines) < 2:
        return sum(space.limits) / 2, 0.0, z
    ends = lines.reshape(-1, 2)
    broken = np.zeros(len(ends), dtype=int)
    broken[1:-1:2] = line[1:] == line[:-1]
    inside = (ends[:, 0] > space.start - _BEHIND_FACE_M) & (ends[:, 0] < space.end + _BEHIND_FACE_M)
    signs = np.where(inside, are_loose(ends, lines) + broken, 0)
    x, y = ends[np.argmax(np.repeat(lengths(lines), 2) * signs)].tolist()
    return x, y, z
