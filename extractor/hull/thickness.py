"""From the thicknesses in a model to the gross ones that the rules start from."""

import numpy as np

from ...calc.hold.corrosion import USUAL_MM
from ...calc.messages import Notice
from ..geometry.plating import Plating, Y
from ..geometry.tolerances import IN_PLANE
from ..model import Floats, Model
from .options import ModelOptions

CENTRELINE_ASSUMED = Notice(
    "centreline-thickness-assumed",
    "The centreline plates of this half model are taken at the thickness modelled, which is the safe side. "
    'Set centreline_thickness = "half" or "full" under [model].',
    severity="low",
    settle='[model]\ncentreline_thickness = "half"  # or "full"',
)


def added_thickness(model: Model, options: ModelOptions) -> float:
    """What is added to every shell, in mm. An owner's voluntary addition is taken off."""
    deducted = USUAL_MM / 2 if options.thickness_basis == "csr" else options.thickness_deducted_mm or 0.0
    return (0.0 if model.is_cad else deducted) - (options.voluntary_addition_mm or 0.0)


def gross_thickness(
    model: Model, plating: Plating, options: ModelOptions, half: bool
) -> tuple[Floats, str, list[Notice]]:
    """Each shell's gross thickness, how that was arrived at, and what was assumed or not applied."""
    thickness, basis, notices = plating.thickness_mm, _basis(model, options), []
    halved, on_centreline = options.centreline_thickness == "half", plating.within(Y, -IN_PLANE, IN_PLANE)
    if model.is_cad:
        if options.thickness_deducted_mm or options.thickness_basis == "csr" or halved:
            text = (
                "A CAD model holds whole, gross thicknesses: thickness_deducted_mm, thickness_basis and "
                "centreline_thickness are not applied."
            )
            notices.append(Notice("unused-setting", text))
    elif half and halved:
        thickness = np.where(on_centreline, 2 * thickness, thickness)
        basis += "; centreline plates are doubled"
    elif halved:
        text = "centreline_thickness is not applied: the model has both sides."
        notices.append(Notice("unused-setting", text))
    elif half and options.centreline_thickness is None and on_centreline.any():
        notices.append(CENTRELINE_ASSUMED)
    if options.voluntary_addition_mm:
        basis += f"; a voluntary addition of {options.voluntary_addition_mm:g} mm is taken off"
    return np.maximum(thickness + added_thickness(model, options), 0), basis, notices


def _basis(model: Model, options: ModelOptions) -> str:
    if model.is_cad:
        return "gross, as in the CAD model"
    if options.thickness_basis == "csr":
        return "gross less half the corrosion addition; each member's gross thickness is restored"
    if options.thickness_deducted_mm:
        return f"net in the model; {options.thickness_deducted_mm:g} mm is added to give gross"
    if options.thickness_basis or options.thickness_deducted_mm == 0:
        return "gross"
    return "gross (assumed; for a net model set thickness_deducted_mm)"
