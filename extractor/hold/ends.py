"""A counted web as the ship has it, and its ends measured and checked for what would make their strength wrong."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace

from shapely import Polygon

from ...calc.hold.corrosion import USUAL_MM
from ...calc.hold.measured import MemberEnd
from ...calc.messages import HoldcheckError
from .layout import Layout
from .options import EndSettings
from .webs.cuts import Bay, bay_panels, measure_end
from .webs.openings import with_given_openings
from .webs.thin_patches import with_thin_patches
from .webs.web import FAR_M, Web, band

# No plate is a metre thick: the thickness is in another unit than the coordinates.
_THICKEST_MM = 1000
# A panel whose shorter side is longer than this has lost its stiffeners, or never had any.
_UNSTIFFENED_MM = 1200


def as_built(web: Web, bays: Mapping[str, Bay], stations: Sequence[float], layout: Layout) -> Web:
    """The web with its real plates and openings. `stations` bound the bays of a girder."""
    settings = {end: layout.choices.for_end(web, end, layout.number) for end in bays}

    def verdict(shape: Polygon) -> bool | None:
        there = (end for end, bay in bays.items() if bay.region.intersects(shape))
        return next((settings[end].reduced_thickness for end in there), None)

    given = layout.choices.openings_in(web, stations)
    web = with_given_openings(web, given) if layout.is_cad else with_thin_patches(web, given, verdict)
    for end, said in settings.items():
        if added := _own_addition(web, end, said, layout):
            web = web.with_added_thickness(_half_of(web, end, layout), added)
    return web


def _own_addition(web: Web, end: str, said: EndSettings, layout: Layout) -> float:
    """What an end's gross thickness differs by from the one that [model] gives to all plating, in mm."""
    if not layout.is_csr_model or layout.choices.gives_thickness(web, end):
        own = said.voluntary_addition_mm
        return 0.0 if own is None else layout.choices.voluntary_mm - own
    if said.voluntary_addition_mm:
        raise HoldcheckError(
            'A model with thickness_basis = "csr" has no voluntary addition in its thicknesses. Remove '
            "voluntary_addition_mm under [[member]], or thickness_basis under [model]."
        )
    return ((said.t_c_mm or USUAL_MM) - USUAL_MM) / 2


def _half_of(web: Web, end: str, layout: Layout) -> Polygon:
    middle = 0.0 if web.member == "floor" else (layout.x_aft_m + layout.x_fwd_m) / 2
    return band(middle, FAR_M) if end in ("port", "fwd") else band(-FAR_M, middle)


def counted_end(web: Web, bay: Bay, member: str, end: str, layout: Layout) -> MemberEnd:
    """An end as measured, with what the ship file says of it."""
    settings = layout.choices.for_end(web, end, layout.number)
    measured = checked_end(web, bay, f"{web.member} {member}, {end} end", layout)
    return replace(measured, eta2=settings.eta2, t_c_mm=settings.t_c_mm)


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
    """Whether no stiffener divides a bay, or a wide part of it, and the engineer gives no spacing."""
    return not bay.s_mm and any(panel.spacing_mm >= _UNSTIFFENED_MM for panel in bay_panels(web, bay))
