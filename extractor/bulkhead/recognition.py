"""From a recognised model to the measured bulkheads of its holds."""

from dataclasses import replace

import numpy as np

from ...calc.bulkhead.measured import Bulkhead
from ...calc.hold.measured import Hold
from ...calc.hold.rules import Ship
from ...calc.messages import Notice
from ...calc.threads import in_threads, threads_for
from ..hold.structure import Structure
from ..hull.placing import Hull
from ..hull.scantlings import material_label
from .csr_model import with_gross_restored
from .measuring import Stretch, measure_bulkhead

_MOST_MATERIALS = 8


def recognise_bulkheads(structure: Structure, ship: Ship) -> tuple[list[Bulkhead], list[Notice]]:
    """The bulkhead at each end of every assessed hold, aft to forward. One that cannot be measured says why."""
    hull, found = structure.hull, []
    holds_at: dict[Stretch, list[Hold]] = {}
    for measured in structure.holds:
        hold = measured.hold
        for span, x in zip(measured.bulkheads, (hold.x_aft_m, hold.x_fwd_m), strict=True):
            if span:
                holds_at.setdefault(span, []).append(hold)
            else:
                found.append(
                    Bulkhead(x, kind="not modelled", reason="the model has none at this end of the hold")
                )
    found += in_threads(
        lambda span: _measured(hull, span, holds_at[span], ship), holds_at, threads_for(len(hull.plating))
    )
    bulkheads, materials = [], []
    for bulkhead in sorted(dict.fromkeys(found), key=lambda bulkhead: bulkhead.x_m):
        assumed = _assumed_materials(hull, bulkhead)
        bulkheads.append(replace(bulkhead, steel_assumed=bool(assumed)))
        materials += assumed
    if not materials:
        return bulkheads, []
    text = (
        f"The bulkheads are taken to be of mild steel where the model gives no yield stress: "
        f"{', '.join(list(dict.fromkeys(materials))[:_MOST_MATERIALS])}. Set it under [model.yield_mpa]."
    )
    return bulkheads, [Notice("bulkhead-yield-assumed", text, severity="low")]


def _measured(hull: Hull, span: Stretch, holds: list[Hold], ship: Ship) -> Bulkhead:
    level, depth = min(hold.inner_bottom_height_m for hold in holds), holds[0].depth_m
    try:
        bulkhead = measure_bulkhead(hull, span, level, depth)
        if hull.is_csr_model:
            return with_gross_restored(bulkhead, hull.added_mm, ship.notation, depth)
        return bulkhead
    # No shape of bulkhead may cost the user the double bottom's result. The verdict is then in doubt.
    except (ValueError, LookupError, ArithmeticError) as error:
        reason = f"it could not be measured ({str(error).rstrip('.')})"
        return Bulkhead(round(sum(span) / 2, 3), kind="unmeasured", reason=reason)


def _assumed_materials(hull: Hull, bulkhead: Bulkhead) -> list[str]:
    """The materials of its corrugations, stools and supporting floors whose yield stress is not known."""
    model, steels = hull.model, hull.scantlings.steels
    assumed = [index for index, steel in enumerate(steels) if steel.origin in ("assumed", "implausible")]
    if not assumed or not bulkhead.units:
        return []
    lower, upper = bulkhead.lower_stool, bulkhead.upper_stool
    plates = [face.support for unit in bulkhead.units for face in unit.faces.values()]
    plates += [lower and lower.top_plate, upper and upper.bottom_plate, upper and upper.side]
    parts = [*bulkhead.units, *(plate for plate in plates if plate)]
    own = np.isin(model.shell_ids, [element for part in parts for element in part.element_ids])
    return [material_label(model, model.groups[i]) for i in np.intersect1d(model.shell_group[own], assumed)]
