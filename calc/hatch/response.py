"""How a cover answers its load cases: the stresses, deflections and support forces that the rule judges."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..arrays import Floats, Ints, Mask
from . import scantlings
from .load_cases import LoadCase


@dataclass(frozen=True)
class Sag:
    """The greatest deflection of a leaf's primary members in one load case, in mm."""

    case: int
    leaf: int
    deflection: float
    where: str
    shell: int


@dataclass(frozen=True)
class SupportForces:
    """In kN. `upward` and `uplift` are (cases, supports); along a line, pressure does not offset uplift.

    `restraint` is what the supports push sideways or clamp with under the weather load. `lifted` (cases,
    supports) marks those from which the cover has lifted, wholly or in part.
    """

    upward: Floats
    uplift: Floats
    restraint: float
    lifted: Mask


@dataclass(frozen=True)
class Provenance:
    """Of results that another solver gave: what shows whether they are of the net model, and what was not read.

    thickness (cases, m) is what the file's shell stresses imply, or NaN. scatter (cases,) is the share by
    which those stresses differ from the ones of its displacements. Each has its tolerance, as a share.
    """

    thickness: Floats
    thickness_tolerance: float
    scatter: Floats
    scatter_tolerance: float
    unread: str


@dataclass(frozen=True)
class Response:
    """Arrays have one row for each load case. Stresses are in N/mm², with tension positive.

    stress (cases, m, 3) runs along shell_axes (m, 2, 3). flange_stress (cases, f) is at the free edges of
    flange_shells (f,). stiffener_peaks hold, by a stiffener's index, its greatest stress under feet.
    imbalance is the share of the load that the reactions leave over. It and `supports` are None where a result
    file lacks the reactions.
    """

    cases: tuple[LoadCase, ...]
    load_kN: Floats
    pressure: Floats
    stress: Floats
    shell_axes: Floats
    beam_axial: Floats
    flange_shells: Ints
    flange_stress: Floats
    stiffener_peaks: dict[int, Floats]
    sags: tuple[Sag, ...]
    imbalance: Floats | None
    supports: SupportForces | None
    provenance: Provenance | None = None

    @cached_property
    def allowed_share(self) -> Floats:
        """(cases, 1): σ_a / σ_F."""
        return np.array([[scantlings.allowable_stress(1.0, case.kind)] for case in self.cases])

    @cached_property
    def von_mises(self) -> Floats:
        return scantlings.von_mises(*np.moveaxis(self.stress, 2, 0))

    def in_axes(self, shells: Ints, axes: Floats) -> Floats:
        """(cases, shells, 3): the two normal stresses and the shear along two axes (2, 3)."""
        in_plane = (self.shell_axes[shells] @ axis for axis in axes)
        (c_a, s_a), (c_b, s_b) = (each.T / np.maximum(np.hypot(*each.T), 1e-300) for each in in_plane)
        x, y, tau = np.moveaxis(self.stress[:, shells], 2, 0)
        return np.stack(
            [
                x * c_a**2 + y * s_a**2 + 2 * tau * c_a * s_a,
                x * c_b**2 + y * s_b**2 + 2 * tau * c_b * s_b,
                x * c_a * c_b + y * s_a * s_b + tau * (c_a * s_b + s_a * c_b),
            ],
            axis=2,
        )
