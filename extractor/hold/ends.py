"""A member end, measured and then checked for what would make its strength wrong."""

import math

import numpy as np
import shapely

from ...calc.hold.measured import MemberEnd
from ...calc.messages import HoldcheckError
from .layout import Layout
from .webs.cuts import Bay, measure_end
from .webs.web import Web

# No plate is a metre thick: the thickness is in another unit than the coordinates.
_THICKEST_MM = 1000


def checked_end(web: Web, bay: Bay, name: str, layout: Layout) -> MemberEnd:
    """Measure an end. Plating without a thickness is refused, with the lines to paste."""
    if any(math.isnan(plate.thickness_mm) and plate.shape.intersects(bay.region) for plate in web.plates):
        key, at = ("x_m", web.offset(0)) if web.member == "floor" else ("y_m", abs(web.offset(bay.support_m)))
        raise HoldcheckError(
            f"{layout.name}: {name} has no thickness. Give it in the ship file, in mm; leave out {key} to set "
            f"all {web.member}s. `holdcheck init` lists every floor and girder.\n\n"
            f'[[model.plate]]\nrole = "{web.member}"\n{key} = [{at:.2f}]\nthickness_mm = ...'
        )
    if thickest := max((p.thickness_mm for p in web.plates if p.thickness_mm > _THICKEST_MM), default=0):
        raise HoldcheckError(
            f"{layout.name}: {name} is {thickest:g} mm thick. Thicknesses must be in the unit of the coordinates: "
            "correct the model, or units under [model]."
        )
    return measure_end(web, bay)


def is_unstiffened(web: Web, bay: Bay) -> bool:
    """Whether no stiffener divides a bay that is long enough to have some."""
    if bay.s_mm or abs(bay.inner_m - bay.support_m) < 1.2:
        return False
    low, high = bay.limits
    inside = shapely.box(low + 0.1, -1e3, high - 0.1, 1e3)
    return not len(web.stiffeners) or not np.any(
        shapely.intersects(inside, shapely.linestrings(web.stiffeners))
    )
