"""One hold measured: its floors, its girders and its volume."""

from dataclasses import replace

import numpy as np

from ...calc.hold.measured import Hold, VolumeCurve
from ...calc.messages import Notice
from ..hull.options import HoldOption
from ..hull.placing import Hull
from ..hull.spaces import Space
from ..model import Floats
from .choices import Choices
from .floors import find_floors
from .girders import find_girders
from .knuckles import Knuckles
from .layout import Layout
from .readings.doubts import with_member_doubts
from .readings.gaps import gap_doubts
from .structure import HoldStructure
from .volume import Volume, read_volume
from .webs.search import find_webs
from .webs.web import Web

# Webs are drawn this far past the hold's ends, so that the panels there keep their real size.
_MARGIN_M = 4.0
# The knuckle at a hold's end is taken this far inside it, clear of the stool's plating.
_INSIDE_END_M = 0.02


def measure_hold(
    hull: Hull, space: Space, depth: float, choices: Choices
) -> tuple[HoldStructure | None, list[Notice]]:
    (aft, fwd), level, option = space.limits, space.level_m or 0.0, space.option or HoldOption()

    def prepared(web: Web) -> Web:
        if web.member == "floor" and not aft - 1 < web.offset(0) < fwd + 1:
            return web
        return choices.with_plates(web)

    bottom = find_webs(hull, space.inner_bottom, aft - _MARGIN_M, fwd + _MARGIN_M)
    bottom = replace(
        bottom, floors=tuple(map(prepared, bottom.floors)), girders=tuple(map(prepared, bottom.girders))
    )
    knuckles = Knuckles.of(hull.plating, space.inner_bottom, aft, fwd, _knuckle_table(option))
    layout = Layout(
        *(space.name, space.number, aft, fwd, bottom, knuckles, choices, hull.gap_m),
        is_cad=hull.model.is_cad,
        is_csr_model=hull.is_csr_model,
    )
    floor_members, floors = find_floors(layout, hull.frame_at)
    if not floors:
        return None, []
    stations = [floor.x_m for floor in floors]
    girder_members, girders = find_girders(layout, stations)
    line = _knuckle_line(knuckles, aft, stations, fwd)
    if option.volume_m3:
        volume = Volume(VolumeCurve.from_rows(option.volume_m3))
    else:
        volume = read_volume(hull, space, line, depth)
    hold = Hold(
        aft,
        fwd,
        depth,
        level,
        tuple(floors),
        tuple(girders),
        volume.curve,
        space.number,
        option.design_mass_t,
    )
    members = (*floor_members, *girder_members)
    hold = with_member_doubts(hold, members, layout)
    hold = replace(hold, doubts=(*hold.doubts, *gap_doubts(hold, layout), *volume.doubts(hold)))
    return HoldStructure(hold, members, line, space.bulkheads, space.inner_bottom), layout.notices


def _knuckle_table(option: HoldOption) -> Floats | None:
    given = option.knuckle_y_m
    return None if given is None else np.array(sorted(given) if isinstance(given, tuple) else [(0, given)])


def _knuckle_line(knuckles: Knuckles, aft: float, floors: list[float], fwd: float) -> Floats:
    found = [knuckles.at(x) for x in (aft + _INSIDE_END_M, *floors, fwd - _INSIDE_END_M)]
    line = np.array(
        [(x, y["port"], -y["starboard"]) for x, y in zip((aft, *floors, fwd), found, strict=True)]
    )
    for end, floor in ((0, 1), (-1, -2)):
        line[end] = np.where(np.isnan(line[end]), line[floor], line[end])
    return line
