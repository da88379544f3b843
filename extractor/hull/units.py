"""The model's units, from evidence: what the file states, plate thicknesses, Young's modulus and size."""

import math
from collections import Counter
from dataclasses import dataclass

import numpy as np

from ...calc.messages import HoldcheckError
from ..model import Model

METRES = {"mm": 0.001, "cm": 0.01, "m": 1.0, "in": 0.0254}
STEEL_MODULUS_MPA = 206_000
PSI_MPA = 0.00689476
PASCAL_MPA = 1e-6
# Pa, kPa, N/cm², N/mm², GPa and psi.
_STRESS_UNITS_MPA = (PASCAL_MPA, 1e-3, 1e-2, 1.0, 1e3, PSI_MPA)
# Wide ranges for a steel ship's plating and for the length of any model from a cover to a whole hull.
_THICKNESS_MM = (3.0, 80.0)
_SIZE_M = (1.5, 600.0)
# Handbooks give steel's modulus as 190 to 215 kN/mm², and no two stress units are this close.
_MODULUS_SCATTER = 0.1
_KGF_UNITS_MPA = (9.81, 9.81e-2, 9.81e-6)  # kgf/mm², kgf/cm² and kgf/m²
# Steel rules a model in which it has this share of the shells, even if a finely meshed dummy has more.
_RULING_SHARE = 0.2
_MOST_SHELLS = 20_000  # enough to give a model's size


@dataclass(frozen=True)
class Units:
    """`length_m` and `stress_mpa` turn the file's numbers into m and N/mm². None: it cannot be told."""

    name: str
    length_m: float
    stress_mpa: float | None
    evidence: str


def detect_units(model: Model, given: str | None = None) -> Units:
    """The units, unless given. Evidence that conflicts is refused."""
    if not len(model.shells):
        raise HoldcheckError(f"{model.name}: holds no shell elements. holdcheck needs a plate model.")
    stress = model.stress_unit_mpa or _stress_unit(model)
    if given:
        return Units(given, METRES[given], stress, "given by the user")
    if model.length_unit_m:
        names = (name for name, metres in METRES.items() if math.isclose(metres, model.length_unit_m))
        return Units(
            next(names, f"{model.length_unit_m:g} m"), model.length_unit_m, stress, "stated in the file"
        )

    corners = model.nodes[model.shells[:: max(1, len(model.shells) // _MOST_SHELLS)].ravel()]
    size = float(np.ptp(corners, axis=0).max())
    facts = [f"size {size:.6g}"]
    # Inches are considered only beside a modulus in psi, and centimetres only when given.
    names = ("in",) if stress == PSI_MPA else ("mm", "m")
    fitting = [name for name in names if _SIZE_M[0] <= size * METRES[name] <= _SIZE_M[1]]
    known = model.shell_thickness[model.shell_thickness > 0]
    if len(known):
        thickness = float(np.median(known))
        facts.append(f"median thickness {thickness:.4g}")
        fitting = [n for n in fitting if _THICKNESS_MM[0] <= thickness * METRES[n] * 1000 <= _THICKNESS_MM[1]]
    if modulus := ruling_modulus(model):
        facts.append(f"E {modulus:.6g}")
    # No one works in pascals with millimetres. N/mm² is also MN/m², so it goes with either length.
    if stress == PASCAL_MPA:
        fitting = [name for name in fitting if name == "m"]
    if not fitting:
        raise HoldcheckError(
            f"{model.name}: its {', '.join(facts)} do not fit a steel ship in any one system of units. "
            'If this is a ship model, correct it, or set units = "mm", "cm", "m" or "in" under [model].'
        )
    return Units(fitting[0], METRES[fitting[0]], stress, ", ".join(facts))


def ruling_modulus(model: Model) -> float | None:
    """Young's modulus of the hull's metal, in the file's units: the one that most shells have."""
    shells: Counter[float] = Counter()
    counts = np.bincount(model.shell_group)
    for index in np.flatnonzero(counts):
        material = model.groups[index].material
        if material is not None and (modulus := model.materials[material].youngs_modulus or 0) > 0:
            shells[modulus] += int(counts[index])
    ranked = [modulus for modulus, _ in shells.most_common()]
    steels = [modulus for modulus in ranked if is_steel(modulus)]
    if sum(shells[modulus] for modulus in steels) >= _RULING_SHARE * shells.total():
        ranked = steels
    return ranked[0] if ranked else None


def _stress_unit(model: Model) -> float | None:
    modulus = ruling_modulus(model)
    return modulus and _unit_of(modulus, _STRESS_UNITS_MPA)


def _unit_of(modulus: float, units: tuple[float, ...]) -> float | None:
    return next(
        (unit for unit in units if abs(modulus * unit / STEEL_MODULUS_MPA - 1) < _MODULUS_SCATTER), None
    )


def is_steel(modulus: float) -> bool:
    """Whether a Young's modulus is steel's in a usual unit, kgf/mm² and kgf/cm² included."""
    return steel_unit(modulus) is not None


def steel_unit(modulus: float, known_mpa: float | None = None) -> float | None:
    """The unit of stress, in N/mm², in which a Young's modulus is steel's. A known unit is the only one tried."""
    return _unit_of(modulus, (known_mpa,) if known_mpa else (*_STRESS_UNITS_MPA, *_KGF_UNITS_MPA))
