"""A cover as the solver's mesh, with its net scantlings and its supports. Units are N and mm."""

from dataclasses import replace

import numpy as np

from ...calc.fe.faults import listed
from ...calc.fe.mesh import SOLID_SHEAR_FACTOR, Mesh
from ...calc.messages import HoldcheckError
from ..beam_shapes import KNOWN_SHAPES
from ..fe.building import Frame, Properties, Section, solver_mesh
from ..model import Floats
from .net_scantlings import NetBeam
from .recognition import Cover


def cover_frame(cover: Cover) -> Frame:
    return Frame(cover.mesh.axes, cover.mesh.mm_per_unit, cover.elasticity.stress_mpa)


def net_mesh(cover: Cover) -> Mesh:
    """Its nodes, shells and beams are the model's, row for row."""
    sections = [Section(beam.section, beam.centroid, shear_factor(beam)) for beam in cover.beams]
    steel = cover.elasticity
    properties = Properties(cover.net.thickness, steel.modulus, steel.poisson, sections, cover.beam_kind)
    mesh = solver_mesh(cover.model, cover_frame(cover), cover.mesh.nodes, properties)
    return replace(mesh, fixed=cover.supports.fixed, links=cover.supports.links)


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
