"""A cover as the solver's mesh, with its net scantlings and its supports. Units are N and mm."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...calc.fe.mesh import SOLID_SHEAR_FACTOR, Beams, Mesh
from ...calc.messages import HoldcheckError, listed
from ..beam_shapes import KNOWN_SHAPES
from ..fe.building import Properties, Section, solver_mesh
from ..model import Floats, Ints
from .cover_mesh import members
from .net_scantlings import NetBeam
from .pad_springs import are_pads, taken
from .recognition import Cover
from .symmetry import IN_PLANE_MM, held_by_symmetry


def net_mesh(cover: Cover) -> Mesh:
    """Its nodes, shells and beams are the cover's, row for row. No pad carries tension."""
    supports, steel, symmetry = cover.supports, cover.elasticity, cover.symmetry
    sections = [Section(beam.section, beam.centroid, shear_factor(beam)) for beam in cover.beams]
    thickness = cover.net.thickness * symmetry.unchecked(symmetry.shell_copies)
    properties = Properties(thickness, steel.modulus, steel.poisson, sections, cover.beam_kind)
    mesh = solver_mesh(cover.model, cover.frame, cover.mesh.nodes, properties)
    springs = replace(
        supports.springs, compression_only=supports.springs.compression_only | are_pads(supports.springs)
    )
    pads = tuple(6 * nodes + 2 for _, nodes in rigid_pads(cover))
    beams = _scaled(mesh.beams, symmetry.unchecked(symmetry.beam_copies))
    return replace(mesh, beams=beams, fixed=supports.fixed, links=supports.links, springs=springs, pads=pads)


def rigid_pads(cover: Cover) -> Iterator[tuple[int, Ints]]:
    """Nodes that lift together, with the index of their support: those of a pad, or of one place on a line."""
    supports, nodes = cover.supports, cover.mesh.nodes
    for index, (spot, is_line) in enumerate(zip(supports.spots, supports.are_lines(nodes), strict=True)):
        if len(held := spot[supports.fixed[spot, 2]]):
            yield from ((index, held[rows]) for rows in members(columns(nodes[held]) * is_line))


def columns(points: Floats) -> Ints:
    """A label that points share where they lie one above another, to within 10 mm."""
    return np.unique(np.round(points[:, :2], -1) + 0.0, axis=0, return_inverse=True)[1].ravel()


def modelled_part(cover: Cover) -> Mesh:
    """The net mesh of what the user modelled, with the constraints of any plane of symmetry."""
    whole, symmetry = net_mesh(cover), cover.symmetry
    if not symmetry.mirrors:
        return whole
    part = symmetry.part
    assert part.mechanics is not None
    count = len(part.nodes)
    shells, beams = whole.shells.take(slice(len(part.shells))), whole.beams.take(slice(len(part.beams)))
    fixed = whole.fixed[:count].copy()
    for mirror in symmetry.mirrors:
        in_plane = np.abs(whole.nodes[:count, mirror.axis] - mirror.at) <= IN_PLANE_MM
        fixed |= np.outer(in_plane, held_by_symmetry(mirror.axis))
    links = (replace(link, slaves=link.slaves[link.slaves < count]) for link in whole.links)
    # The images come after the originals, in as many parts of one size.
    originals = np.arange(len(whole.springs)) < len(whole.springs) / 2 ** len(symmetry.mirrors)
    return replace(
        whole,
        nodes=whole.nodes[:count],
        node_ids=part.node_ids,
        shells=replace(shells, thickness=shells.thickness / symmetry.shell_copies[: len(shells)]),
        beams=_scaled(beams, 1 / symmetry.beam_copies[: len(beams)]),
        fixed=fixed,
        springs=taken(whole.springs, originals),
        links=tuple(link for link in links if len(link.slaves) and link.master < count),
        averages=tuple(
            replace(each, dofs=each.dofs[cover.frame.freedom_order]) for each in part.mechanics.averages
        ),
        pads=(),
    )


def _scaled(beams: Beams, by: Floats | Ints) -> Beams:
    return replace(
        beams, **{name: getattr(beams, name) * by for name in ("area", "i1", "i2", "i12", "torsion")}
    )


def refuse_unknown_sections(mesh: Mesh) -> None:
    if (bad := ~(mesh.beams.area > 0)).any():
        raise HoldcheckError(
            f"{mesh.name}: beams {listed(mesh.beams.ids[bad])} have no usable section. Give their area and "
            f"inertia, or a shape of {', '.join(KNOWN_SHAPES)}."
        )


def beam_offsets(cover: Cover) -> Floats:
    """(k, 2, 3): from the nodes to the centroid, in the ship's axes and mm."""
    return net_mesh(cover).beams.offsets


def shell_offsets(cover: Cover) -> Floats:
    """(m,), along the normal, in mm."""
    if cover.model.mechanics is None:
        return np.zeros(len(cover.mesh.shells))
    return cover.model.mechanics.shell_offsets * cover.mesh.mm_per_unit


def shear_factor(beam: NetBeam) -> float:
    """The share of a beam's area that carries shear: its web's, and at most that of a rectangle."""
    if beam.profile is None:
        return SOLID_SHEAR_FACTOR
    return min(100 * beam.profile.shear_area_cm2 / beam.profile.area, SOLID_SHEAR_FACTOR)
