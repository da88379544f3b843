"""What the checks read from a solution: stresses in the directions that they need, and support forces."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...calc.hatch import scantlings
from ...calc.hatch.profile import Profile
from ...extractor.hatch.cover_mesh import dot, unit
from ...extractor.hatch.recognition import Cover
from ...extractor.model import Floats, Ints
from .elements import shell_offsets
from .load_cases import LoadCase
from .solver import Solution


@dataclass(frozen=True)
class Response:
    """Arrays have one row for each load case. Stresses are in N/mm², with tension positive."""

    cover: Cover
    cases: tuple[LoadCase, ...]
    solution: Solution

    @cached_property
    def allowed_share(self) -> Floats:
        """(cases, 1): σ_a / σ_F."""
        return np.array([[scantlings.allowable_stress(1.0, case.kind)] for case in self.cases])

    @cached_property
    def von_mises(self) -> Floats:
        return scantlings.von_mises(*np.moveaxis(self.solution.stress, 2, 0))

    @cached_property
    def pressure(self) -> Floats:
        """On each shell, in kN/m²."""
        return np.array([case.pressure(self.cover) for case in self.cases])

    def in_axes(self, shells: Ints, axes: Floats) -> Floats:
        """(cases, shells, 3): the two normal stresses and the shear along two axes (2, 3)."""
        (c_a, s_a), (c_b, s_b) = (unit(self.solution.shell_axes[shells] @ axis).T for axis in axes)
        x, y, tau = np.moveaxis(self.solution.stress[:, shells], 2, 0)
        return np.stack(
            [
                x * c_a**2 + y * s_a**2 + 2 * tau * c_a * s_a,
                x * c_b**2 + y * s_b**2 + 2 * tau * c_b * s_b,
                x * c_a * c_b + y * s_a * s_b + tau * (c_a * s_b + s_a * c_b),
            ],
            axis=2,
        )

    def along_sides(self, sides: Ints) -> Floats:
        """The stress along some sides of shells, from their stretch. It is exact where they are free."""
        cover, mesh = self.cover, self.cover.mesh
        shell, edge = mesh.side_shell[sides], mesh.side_edge[sides]
        moves = np.diff(self.solution.displacements[:, mesh.edges[edge]], axis=2)[:, :, 0]
        arms = mesh.normal[shell] * shell_offsets(cover)[shell, None]
        stretch = dot(moves[..., :3] + np.cross(moves[..., 3:], arms), mesh.edge_direction[edge])
        return cover.elasticity.modulus[cover.model.shell_group[shell]] * stretch / mesh.edge_length[edge]

    @cached_property
    def beam_axial(self) -> Floats:
        areas = np.array([beam.section.area for beam in self.cover.beams], dtype=float)
        return self.solution.end_forces[:, :, 6] / areas[self.cover.beam_kind]

    def beam_extreme(self, index: int, profile: Profile, to_plating: Floats) -> Floats:
        """The greatest stress, in size, at the foot and at the free edge of a stiffener beam."""
        section, own = self.cover.beam(index).section, profile.with_plating(0, 0)
        # A section that includes plating is stiffer than the profile; the profile then takes all the moment.
        inertia = min(own.inertia, max(section.i1 or 0, section.i2 or 0))
        _, y, z = self.solution.beam_axes[index] @ to_plating
        ends = self.solution.end_forces[:, index].reshape(-1, 2, 6) * [[-1], [1]]
        slope = (ends[:, :, 4] * z - ends[:, :, 5] * y) / inertia
        fibres = slope[:, :, None] * (own.centroid, own.centroid - own.height)
        return np.abs(self.beam_axial[:, index, None, None] + fibres).max(axis=(1, 2))

    def span_shear(self, nodes: Ints, ends: Floats) -> Floats:
        """The greater end shear, in N, of a span under the loads on its inner nodes, with that end clamped.

        A beam's own shear force is up to a third less, as the shells that share its nodes take a part.
        """
        along = ends[1] - ends[0]
        u = (self.cover.mesh.nodes[nodes] - ends[0]) @ along / (along @ along)
        inner = (u > 1e-3) & (u < 1 - 1e-3)
        u = np.array([u[inner], 1 - u[inner]]).T
        return np.abs(self.solution.loads[:, nodes[inner], 2] @ (1 - 1.5 * u**2 + 0.5 * u**3)).max(axis=1)

    @cached_property
    def support_forces(self) -> Floats | None:
        """(cases, spots): the upward force of each support, in kN. None if the reactions lie elsewhere."""
        if (reactions := self.solution.reactions) is None:
            return None
        upward = np.abs(reactions[:, :, 2])
        if upward[:, ~self.cover.supports.fixed[:, 2]].sum() > 1e-3 * upward.sum():
            return None
        return np.stack([reactions[:, spot, 2].sum(axis=1) for spot in self.cover.supports.spots], 1) / 1000
