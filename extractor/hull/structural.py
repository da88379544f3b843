"""What is structure. Dummy plates, load surfaces and strain probes are set aside before anything is looked for."""

from dataclasses import dataclass

import numpy as np

from ...calc.messages import Notice
from ..model import Ints, Mask, Model
from ..options import PlatingOptions
from .scantlings import matching_groups, material_label
from .units import ruling_modulus

# Aluminium has a third of steel's modulus. A material that is further off than this factor is made up.
_FURTHEST_MODULUS = 4.0
# No hull plate is this thin, even net and halved on the centreline; load surfaces are 1 mm or less.
_THINNEST_PLATE_MM = 1.5
# A dummy is also much thinner than the median plate. If all are thin, the units or the thicknesses are amiss.
_DUMMY_SHARE_OF_MEDIAN = 0.25
# A bar lighter than this is there to report plate-edge stress, and stiffens nothing.
_LIGHTEST_BAR_MM2 = 100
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
    areas = np.array([group.section and group.section.area for group in model.groups], dtype=float)
    light = (areas * (1000 * length_m) ** 2 < _LIGHTEST_BAR_MM2)[model.beam_group]
    odd_shells, odd_beams = made_up[model.shell_group], made_up[model.beam_group]

    notices = []
    for kind, ids, groups, odd, slight, too_slight in (
        ("shells", model.shell_ids, model.shell_group, odd_shells, thin, f"{_THINNEST_PLATE_MM} mm thick"),
        ("bars", model.beam_ids, model.beam_group, odd_beams, light, f"{_LIGHTEST_BAR_MM2} mm² in area"),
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
