"""The direct calculation: the elastic shear force at each member end, against the rule's strength there.

The rule sums the ends' strengths as if all reached them together. This shows which end gets there first.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from .loading import allowable_loading

if TYPE_CHECKING:  # the rule's results carry these classes
    from ..arrays import Floats, Ints
    from .evaluation import HoldResult
    from .measured import Cargo, Hold
    from .rules import Ship

# Against second-order shells, an end's force is off by up to 4 % of the greatest on a mesh of 300 mm, and by
# up to 10 % on one of 600 mm. A finer mesh is not trusted further, and a coarser one is taken to go on so.
_FINE_MESH_MM, _FINE_MESH_EFFECT, _EFFECT_PER_MM = 300.0, 0.04, 0.06 / 300


@dataclass(frozen=True)
class EndLoad:
    """The shear force at one end per unit of pressure, and the elements of the panel that it is taken over."""

    loaded_area_m2: float
    element_ids: tuple[int, ...]


@dataclass(frozen=True)
class WebShear:
    """The size of the shear stress in every shell of a hold's floors and girders, for `pressure_kN_m2`.

    `shells` are rows of the model's shells, and `element_ids` their ids.
    """

    pressure_kN_m2: float
    shells: Ints
    element_ids: Ints
    stress_mpa: Floats


@dataclass(frozen=True)
class SolvedHold:
    """A hold under a uniform pressure, as the solution gives it. `ends` is by the member's name and the end's.

    `pressed_area_m2` is that of the whole ship, also in a half model. `imbalance` is what the reactions leave
    of the load, as a share of it; None where a result file holds no reactions. `element_size_mm` is the
    usual size in the panels at the supports, and `mesh_effect` the share of the greatest force by which an
    end's force may be off on such a mesh.
    """

    solver: str
    ends: Mapping[tuple[str, str], EndLoad]
    pressed_area_m2: float
    imbalance: float | None
    element_size_mm: float
    mesh_effect: float
    web_shear: WebShear


@dataclass(frozen=True)
class EndDirect:
    """One member end at the rule's Z. `member` is "floor" or "girder"; rank 1 has the greatest utilisation.

    `strength_kN` is the lesser of the end's two strengths, with no half weight.
    """

    rank: int
    member: str
    name: str
    end: str
    loaded_area_m2: float
    shear_force_kN: float
    strength_kN: float
    utilisation: float
    element_ids: tuple[int, ...]


@dataclass(frozen=True)
class HoldDirect:
    """`pressure_kN_m2` and `mass_t`, by cargo, are where `first_end` reaches its strength. They are not W.

    The mass is worked as W is, with that pressure in the place of Z, but is not capped by the design loading.
    `ends` has the greatest utilisation first, and `web_shear` is for the rule's Z.
    """

    solver: str
    first_end: str
    utilisation: float
    pressure_kN_m2: float
    mass_t: dict[str, float]
    pressed_area_m2: float
    imbalance: float | None
    element_size_mm: float
    mesh_effect: float
    ends: tuple[EndDirect, ...] = field(repr=False)
    web_shear: WebShear = field(repr=False, compare=False)
    solved: SolvedHold = field(repr=False, compare=False)

    def end(self, name: str, end: str) -> EndDirect | None:
        """An end, by its member's name and "port", "starboard", "aft" or "fwd"."""
        return next((found for found in self.ends if (found.name, found.end) == (name, end)), None)


def mesh_effect(element_size_mm: float) -> float:
    """The share of the greatest force by which an end's force may be off."""
    return round(_FINE_MESH_EFFECT + _EFFECT_PER_MM * max(element_size_mm - _FINE_MESH_MM, 0), 2)


def evaluate_direct(
    solved: SolvedHold, hold: Hold, result: HoldResult, ship: Ship, cargoes: Sequence[Cargo]
) -> HoldDirect:
    """Set the solved forces against the strengths of `result`, which is the rule's for `hold`."""
    Z = result.Z_kN_m2
    rows = [
        (member, web.name, side, solved.ends[web.name, side], end.governing_cut.strength_kN)
        for member, webs in (("floor", result.floors), ("girder", result.girders))
        for web in webs
        for side, end in web.ends.items()
        if end and (web.name, side) in solved.ends
    ]
    # Rounded, so that the like ends of a symmetric ship keep the order of the result.
    rows.sort(key=lambda row: -float(f"{_used(row[3].loaded_area_m2, row[4]):.6g}"))
    ends = tuple(
        EndDirect(
            rank=rank,
            member=member,
            name=name,
            end=side,
            loaded_area_m2=load.loaded_area_m2,
            shear_force_kN=Z * load.loaded_area_m2,
            strength_kN=strength,
            utilisation=_used(Z * load.loaded_area_m2, strength),
            element_ids=load.element_ids,
        )
        for rank, (member, name, side, load, strength) in enumerate(rows, 1)
    )
    first, shear = ends[0], solved.web_shear
    pressure = first.strength_kN / first.loaded_area_m2
    return HoldDirect(
        solver=solved.solver,
        first_end=f"{first.name} {first.end}",
        utilisation=first.utilisation,
        pressure_kN_m2=pressure,
        mass_t={cargo.name: allowable_loading(pressure, hold, ship, cargo).W_flooded_t for cargo in cargoes},
        pressed_area_m2=solved.pressed_area_m2,
        imbalance=solved.imbalance,
        element_size_mm=solved.element_size_mm,
        mesh_effect=solved.mesh_effect,
        ends=ends,
        web_shear=WebShear(Z, shear.shells, shear.element_ids, shear.stress_mpa * Z / shear.pressure_kN_m2),
        solved=solved,
    )


def _used(force: float, strength: float) -> float:
    """A plate no thicker than its corrosion deduction has no strength at all."""
    return force / strength if strength > 0 else float("inf")
