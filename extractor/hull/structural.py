"""What is structure. Dummy plates, load surfaces and strain probes are set aside before anything is looked for."""

from dataclasses import dataclass

import numpy as np

from ...calc.messages import Notice
from ..geometry.plating import LIGHTEST_BAR_MM2, Plating, X, light_bars
from ..geometry.tolerances import IN_PLANE
from ..model import Ints, Mask, Model
from ..options import PlatingOptions
from .scantlings import matching_groups, material_label
from .units import ruling_modulus

# Aluminium has a third of steel's modulus. A material that is further off than this factor is made up.
_FURTHEST_MODULUS = 4.0
# No hull plate is this thin, even net and halved on the centreline; load surfaces are 2 mm or less.
_THINNEST_PLATE_MM = 2.4
# A dummy is also much thinner than the median plate. If all are thin, the units or the thicknesses are amiss.
_DUMMY_SHARE_OF_MEDIAN = 0.25
# No bulkhead is this thick. A plate across the model's end that is, is there to keep that end plane.
_THICKEST_BULKHEAD_MM = 60.0
_MOST_IDS = 500
_MOST_LABELS = 6


@dataclass(frozen=True)
class Structural:
    """Which rows of `Model.shells` and of `Model.beams` are structure. `notices` list the others."""

    shells: Mask
    beams: Mask
    notices: tuple[Notice, ...] = ()


def find_structural(
    model: Model, options: PlatingOptions, length_m: float, thickness_mm: np.ndarray
) -> Structural:
    """Moduli are held against the model's own ruling one, so that its units and its metal do not matter."""
    made_up = _made_up_groups(model)
    for plate in options.plate:
        if plate.role is None and plate.thickness_mm:
            made_up[matching_groups(model, plate)] = False  # the engineer says that these are plates
    thin = thickness_mm < _THINNEST_PLATE_MM
    if thin.any():
        thin &= thickness_mm < _DUMMY_SHARE_OF_MEDIAN * np.nanmedian(thickness_mm)
    light = light_bars(model, length_m)
    odd_shells, odd_beams = made_up[model.shell_group], made_up[model.beam_group]

    notices = []
    for kind, ids, groups, odd, slight, too_slight in (
        ("shells", model.shell_ids, model.shell_group, odd_shells, thin, f"{_THINNEST_PLATE_MM} mm thick"),
        ("bars", model.beam_ids, model.beam_group, odd_beams, light, f"{LIGHTEST_BAR_MM2} mm² in area"),
    ):
        reasons = []
        if odd.any():
            reasons.append(
                f"{odd.sum()} have a modulus far from the hull's ({_materials(model, groups[odd])})"
            )
        if (slight & ~odd).any():
            reasons.append(f"{(slight & ~odd).sum()} are under {too_slight}")
        if reasons:
            notices.append(_notice(kind, reasons, ids[odd | slight]))
    return Structural(~(odd_shells | thin), ~(odd_beams | light), tuple(notices))


def without_end_plates(structural: Structural, plating: Plating) -> tuple[Structural, Plating]:
    """Set aside the dummies that are of steel, and stiff by their thickness. The plating is on ship axes."""
    aft, fwd = plating.extent(X)
    at_end = (plating.high[X] < aft + IN_PLANE) | (plating.low[X] > fwd - IN_PLANE)
    thick = at_end & (plating.thickness_mm > _THICKEST_BULKHEAD_MM)
    if not thick.any() or thick.all():
        return structural, plating
    shells = structural.shells.copy()
    shells[plating.rows[thick]] = False
    reason = f"{thick.sum()} lie across an end of the model and are over {_THICKEST_BULKHEAD_MM:g} mm thick"
    notices = (*structural.notices, _notice("shells", [reason], plating.ids[thick]))
    return Structural(shells, structural.beams, notices), plating.only(~thick)


def _made_up_groups(model: Model) -> Mask:
    moduli = [
        None if g.material is None else model.materials[g.material].youngs_modulus for g in model.groups
    ]
    ratio = np.array(moduli, dtype=float) / (ruling_modulus(model) or np.nan)
    return (ratio > _FURTHEST_MODULUS) | (ratio < 1 / _FURTHEST_MODULUS)


def _materials(model: Model, groups: Ints) -> str:
    labels = dict.fromkeys(material_label(model, model.groups[index]) for index in np.unique(groups))
    return ", ".join(list(labels)[:_MOST_LABELS])


def _notice(kind: str, reasons: list[str], ids: Ints) -> Notice:
    text = (
        f"Some {kind} are taken for dummies and left out: {' and '.join(reasons)}. "
        "If they are real structure, correct their properties."
    )
    return Notice("not-structure", text, tuple(np.unique(ids)[:_MOST_IDS].tolist()))
