"""Every hold of a model as a load case on one supported mesh, and the forces that its stresses give."""

from dataclasses import dataclass, replace

import numpy as np

from ....calc.arrays import Floats
from ....calc.fe.faults import Unsolvable
from ....calc.fe.mesh import Mesh
from ....calc.hold.direct import EndLoad, SolvedHold, WebShear, mesh_effect
from ....calc.messages import Notice
from ...geometry.plating import Z
from ...hull.placing import Hull
from ..structure import Structure
from ..webs.web import Web
from .cuts import HoldCuts, hold_cuts
from .meshing import MM, HullMesh, hull_mesh
from .pressure import PRESSURE_KN_M2, PRESSURE_MPA, Pressure, hold_pressure
from .supports import supported

_N_PER_M2 = PRESSURE_MPA * MM**2


@dataclass(frozen=True)
class HoldCase:
    """`forces` (n, 3) are the pressure at the nodes, in N."""

    name: str
    pressure: Pressure
    forces: Floats
    cuts: HoldCuts


@dataclass(frozen=True)
class LoadCases:
    """The cases run aft to forward, as the holds do. `faults` tell, by its index, why a hold has no case."""

    solid: HullMesh
    cases: tuple[HoldCase, ...]
    faults: dict[int, Unsolvable]

    @property
    def mesh(self) -> Mesh:
        return self.solid.mesh

    @property
    def forces(self) -> Floats:
        """(cases, n, 3)."""
        return np.array([case.forces for case in self.cases])

    def solved(self, case: HoldCase, stresses: Floats, solver: str, imbalance: float | None) -> SolvedHold:
        """A hold's forces, from the stresses (m, 3) of its case along the shells' own axes."""
        shear, ids = case.cuts.shear(self.mesh, stresses), self.mesh.shells.ids
        ends = {
            key: EndLoad(
                abs(float(shear[cut.shells] @ cut.area_mm2)) / _N_PER_M2,
                tuple(np.unique(ids[cut.shells]).tolist()),
            )
            for key, cut in case.cuts.ends.items()
        }
        webs = np.union1d(case.cuts.floors, case.cuts.girders)
        size = float(np.median([cut.size_mm for cut in case.cuts.ends.values()]))
        return SolvedHold(
            solver=solver,
            ends=ends,
            pressed_area_m2=-float(case.forces[:, Z].sum()) / _N_PER_M2 * (2 if self.solid.is_half else 1),
            imbalance=imbalance,
            element_size_mm=size,
            mesh_effect=mesh_effect(size),
            web_shear=WebShear(PRESSURE_KN_M2, self.solid.rows[webs], ids[webs], np.abs(shear[webs])),
        )


def unmodelled_notices(structure: Structure) -> list[Notice]:
    """The rule's strengths heed what the ship file says of a web. The mesh does not."""
    notices = []
    for hold in structure.holds:
        if names := [m.name for m in hold.members if m.bays and _differs(m.web, structure.hull)]:
            text = (
                f"{hold.hold.name}: the strengths of {', '.join(names)} have openings or thicknesses that the "
                "mesh has not. The forces are those of the mesh as it is. To change them too, edit the model."
            )
            notices.append(Notice("direct-as-modelled", text, hold=hold.hold.name))
    return notices


def _differs(web: Web, hull: Hull) -> bool:
    modelled = np.unique(hull.plating.thickness_mm[web.elements.index])
    return any(opening.kind == "ship file" for opening in web.openings) or not all(
        np.isclose(modelled, plate.thickness_mm, equal_nan=True).any() for plate in web.plates
    )


def load_cases(structure: Structure) -> LoadCases:
    """Raises Unsolvable if no hold can be loaded."""
    hull, solid = structure.hull, hull_mesh(structure.hull)
    mesh = supported(solid.mesh, [hold.hold for hold in structure.holds], solid.is_half)
    solid, cases, faults = replace(solid, mesh=mesh), [], {}
    for index, hold in enumerate(structure.holds):
        try:
            pressure, cuts = hold_pressure(mesh, hull, hold), hold_cuts(solid, hull, hold)
        except Unsolvable as fault:
            faults[index] = fault
        else:
            cases.append(HoldCase(hold.hold.name, pressure, pressure.nodal(mesh), cuts))
    if not cases:
        raise faults[0]
    return LoadCases(solid, tuple(cases), faults)
