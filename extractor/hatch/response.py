"""From a solution to what the rule judges: stresses at free edges, sags of girders and support forces."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product

import numpy as np

from ...calc.hatch.load_cases import LoadCase
from ...calc.hatch.members import IN_LINE, Role, Stiffener, place
from ...calc.hatch.profile import Profile
from ...calc.hatch.response import Provenance, Response, Sag, SupportForces
from ..model import Floats, Ints
from .cover_mesh import dot
from .loading import shell_pressure
from .net_mesh import columns, shell_offsets
from .recognition import Cover
from .solving import Solution, solve, unsupported_features

STRAY_REACTION = 1e-3  # with more than this share of the reactions away from the pads, they are not the pads'
AT_END = 1e-3  # of a span: a load this near a support goes straight into it
LEAST_LEVER_MM = 100.0  # turns the clamping moment on a cover without depth into a force


def measure_response(
    cover: Cover, cases: Sequence[LoadCase], solution: Solution, provenance: Provenance | None = None
) -> Response:
    mesh, shared = cover.mesh, cover.symmetry.unchecked(cover.symmetry.beam_copies)
    solution = replace(solution, end_forces=solution.end_forces / shared[:, None])
    areas = np.array([beam.section.area for beam in cover.beams], dtype=float)
    free = np.flatnonzero((cover.roles.shell == Role.FLANGE)[mesh.side_shell] & mesh.is_free[mesh.side_edge])
    under_feet = any(case.is_concentrated for case in cases)
    return Response(
        cases=tuple(cases),
        load_kN=-solution.loads[:, :, 2].sum(axis=1) / 1000,
        pressure=np.array([shell_pressure(cover, case) for case in cases]),
        stress=solution.stress,
        shell_axes=solution.shell_axes,
        beam_axial=solution.end_forces[:, :, 6] / areas[cover.beam_kind],
        flange_shells=mesh.side_shell[free],
        flange_stress=_along_sides(cover, solution, free),
        stiffener_peaks=dict(_stiffener_peaks(cover, solution)) if under_feet else {},
        sags=tuple(_sags(cover, cases, solution)),
        imbalance=None if solution.reactions is None else solution.imbalance(mesh.nodes),
        supports=_support_forces(cover, solution),
        provenance=provenance,
    )


def response_at_full_size(cover: Cover, cases: Sequence[LoadCase]) -> Response | None:
    """If the members in a plane of symmetry were not halved. None where that is not in doubt.

    A model that the built-in solver cannot hold has its stresses listed as not checked in any case.
    """
    if not cover.symmetry.in_doubt or unsupported_features(cover):
        return None
    other = replace(cover, symmetry=cover.symmetry.at_full_size())
    return measure_response(other, cases, solve(other, cases))


def _along_sides(cover: Cover, solution: Solution, sides: Ints) -> Floats:
    """The stress along some sides of shells, from their stretch. It is exact where they are free."""
    mesh = cover.mesh
    shell, edge = mesh.side_shell[sides], mesh.side_edge[sides]
    moves = np.diff(solution.displacements[:, mesh.edges[edge]], axis=2)[:, :, 0]
    arms = mesh.normal[shell] * shell_offsets(cover)[shell, None]
    stretch = dot(moves[..., :3] + np.cross(moves[..., 3:], arms), mesh.edge_direction[edge])
    return cover.elasticity.modulus[cover.model.shell_group[shell]] * stretch / mesh.edge_length[edge]


def _stiffener_peaks(cover: Cover, solution: Solution) -> Iterator[tuple[int, Floats]]:
    """Of the top plating's stiffeners, but for rods and beams of unknown shape."""
    mesh = cover.mesh
    sides = np.flatnonzero(cover.roles.shells(Role.STIFFENER, Role.STIFFENER_FLANGE)[mesh.side_shell])
    for index, stiffener in enumerate(cover.stiffeners):
        profile, has_rods = stiffener.profile, any(cover.beam(i).is_rod for i in stiffener.beams)
        if stiffener.plating != Role.TOP or profile is None or has_rods:
            continue
        own = sides[np.isin(mesh.side_shell[sides], stiffener.shells)]
        own = own[np.abs(dot(mesh.edge_direction[mesh.side_edge[own]], stiffener.direction)) > IN_LINE]
        columns = list(np.abs(_along_sides(cover, solution, own)).T)
        if len(stiffener.beams):
            columns += [beam_extreme(cover, solution, i, profile) for i in stiffener.beams]
            columns.append(3**0.5 * _span_shear(cover, solution, stiffener) / (100 * profile.shear_area_cm2))
        yield index, np.max(columns, axis=0)


def beam_extreme(cover: Cover, solution: Solution, index: int, profile: Profile) -> Floats:
    """The greatest stress, in size, at the foot and at the free edge of a beam under the top plating."""
    section, own = cover.beam(index).section, profile.with_plating(0, 0)
    # A section that includes plating is stiffer than the profile; the profile then takes all the moment.
    inertia = min(own.inertia, max(section.i1 or 0, section.i2 or 0))
    _, y, z = solution.beam_axes[index, :, 2]
    ends = solution.end_forces[:, index].reshape(-1, 2, 6) * [[-1], [1]]
    slope = (ends[:, :, 4] * z - ends[:, :, 5] * y) / inertia
    fibres = slope[:, :, None] * (own.centroid, own.centroid - own.height)
    return np.abs(ends[:, 1, 0, None, None] / (section.area or profile.area) + fibres).max(axis=(1, 2))


def _span_shear(cover: Cover, solution: Solution, stiffener: Stiffener) -> Floats:
    """The greater end shear, in N, of a span under the loads on its inner nodes, with that end clamped.

    A beam's own shear force is up to a third less, as the shells that share its nodes take a part.
    """
    nodes = np.unique(cover.mesh.beams[stiffener.beams])
    u = (cover.mesh.nodes[nodes] - stiffener.ends[0]) @ stiffener.direction / stiffener.length
    inner = (u > AT_END) & (u < 1 - AT_END)
    u = np.array([u[inner], 1 - u[inner]]).T
    return np.abs(solution.loads[:, nodes[inner], 2] @ (1 - 1.5 * u**2 + 0.5 * u**3)).max(axis=1)


def _sags(cover: Cover, cases: Sequence[LoadCase], solution: Solution) -> Iterator[Sag]:
    """Under the weather load alone. Of a leaf without primary members, any point counts."""
    weather = [i for i, case in enumerate(cases) if case.kind == "weather" and not case.forces]
    for case, (number, leaf) in product(weather, enumerate(cover.leaves)):
        girders = cover.girders_of(leaf)
        shells = np.concatenate([girder.shells for girder in girders]) if girders else leaf
        moves = np.abs(solution.displacements[case, cover.mesh.shells[shells], 2])
        row, corner = np.unravel_index(np.argmax(moves), moves.shape)
        node = cover.mesh.shells[shells[row], corner]
        where = f"node {cover.model.node_ids[node]} at {place(cover.mesh.nodes[node])}"
        yield Sag(case, number, float(moves[row, corner]), where, int(shells[row]))


def _support_forces(cover: Cover, solution: Solution) -> SupportForces | None:
    """None where the reactions are unknown, or lie elsewhere than at the supports."""
    if solution.reactions is None:
        return None
    mesh, supports, reactions = cover.mesh, cover.supports, solution.reactions / 1000
    vertical = reactions[:, :, 2]
    if (
        np.abs(np.delete(vertical, np.concatenate(supports.spots), axis=1)).sum()
        > STRAY_REACTION * np.abs(vertical).sum()
    ):
        return None
    lines = supports.are_lines(mesh.nodes)
    upward = np.stack([vertical[:, spot].sum(axis=1) for spot in supports.spots], axis=1)
    along_lines = np.array(
        [[_pull(cover, spot, forces[spot]) for spot in supports.spots] for forces in vertical]
    )
    lever = max(float(np.ptp(mesh.corners[:, :, 2])), LEAST_LEVER_MM)
    at_pads = np.abs(reactions[0])
    # A pad that is held at several places clamps the girder: some of them then pull.
    pulls, net = along_lines[0], -upward.clip(max=0)
    restraint = at_pads[:, :2].sum() + at_pads[:, 3:].sum() / lever + np.where(lines, 0, pulls - net[0]).sum()
    uplift = np.where(lines, along_lines, net) + 0.0
    lifted = np.zeros(vertical.shape, dtype=bool) if solution.lifted is None else solution.lifted
    by_support = np.stack([lifted[:, spot].any(axis=1) for spot in supports.spots], axis=1)
    return SupportForces(upward, uplift, float(restraint), by_support)


def _pull(cover: Cover, spot: Ints, upward: Floats) -> float:
    """The sum of a support's downward forces. Nodes one above another act as one."""
    return float(-np.bincount(columns(cover.mesh.nodes[spot]), upward).clip(max=0).sum())
