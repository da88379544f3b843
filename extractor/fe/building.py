"""The solver's mesh of a neutral model: on the caller's axes, in N and mm, row for row."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from ...calc.arrays import Floats, Ints
from ...calc.fe.connections import Link, Springs
from ...calc.fe.mesh import SOLID_SHEAR_FACTOR, Beams, Mesh, Shells, unit
from ..model import BeamSection, Mechanics, Model

ROD = "ROD-ONLY"


@dataclass(frozen=True)
class Frame:
    """The solver's axes and units against the model's. The rows of `axes` are the solver's x, y and z.

    `origin` is where the solver's origin lies in the model, in the model's units.
    """

    axes: Floats
    mm_per_unit: float
    mpa_per_unit: float
    origin: tuple[float, float, float] = (0.0, 0.0, 0.0)

    @property
    def newtons_per_unit(self) -> float:
        return self.mpa_per_unit * self.mm_per_unit**2

    @property
    def freedom_order(self) -> Ints:
        """(6,): the model's freedom that lies nearest to each of the solver's."""
        order = np.abs(self.axes).argmax(axis=1)
        return np.append(order, order + 3)


@dataclass(frozen=True)
class Section:
    """A beam's section in mm, with its area and inertias. `centroid` is from the beam's line, along y and z."""

    values: BeamSection
    centroid: tuple[float, float] = (0.0, 0.0)
    shear_factor: float = SOLID_SHEAR_FACTOR


@dataclass(frozen=True)
class Properties:
    """What the caller decides, as gross or net scantlings, in mm and N/mm².

    `thickness` is per shell; `modulus` and `poisson` are per group; `beam_section` indexes `sections`.
    """

    thickness: Floats
    modulus: Floats
    poisson: Floats
    sections: Sequence[Section]
    beam_section: Ints


def solver_mesh(model: Model, frame: Frame, nodes_mm: Floats, properties: Properties) -> Mesh:
    """With the model's own supports, springs and links. `nodes_mm` are its nodes on the frame's axes."""
    mechanics, order = model.mechanics or _no_mechanics(model), frame.freedom_order
    shells = Shells(
        ids=model.shell_ids,
        nodes=collapsed_last(model.shells),
        modulus=properties.modulus[model.shell_group],
        poisson=properties.poisson[model.shell_group],
        thickness=properties.thickness,
        offset=mechanics.shell_offsets * frame.mm_per_unit,
        bending=np.ones(len(model.shells)) if mechanics.shell_bending is None else mechanics.shell_bending,
    )
    links = (
        Link(master, np.array([str(dof + 1) in dofs for dof in order]), np.array(slaves, dtype=np.int64))
        for master, dofs, slaves in mechanics.rigid_links
    )
    return Mesh(
        name=model.name,
        nodes=nodes_mm,
        node_ids=model.node_ids,
        shells=shells,
        beams=_beams(model, mechanics, frame, nodes_mm, properties),
        fixed=mechanics.fixed[:, order],
        springs=solver_springs(mechanics.springs, frame),
        links=tuple(links),
        averages=tuple(replace(average, dofs=average.dofs[order]) for average in mechanics.averages),
    )


def solver_springs(springs: Springs, frame: Frame) -> Springs:
    """Every stretch becomes a length in mm, also that of a spring against turning; its energy is the same."""
    turned = springs.directions.reshape(-1, 2, 2, 3) @ frame.axes.T * [[1], [frame.mm_per_unit]]
    stiffness = springs.stiffness * frame.newtons_per_unit / frame.mm_per_unit
    return replace(springs, directions=turned.reshape(-1, 2, 6), stiffness=stiffness)


def section_in_mm(section: BeamSection, mm_per_unit: float) -> BeamSection:
    """A section from the file's units."""

    def scaled(value: float | None, power: int) -> float | None:
        return value and value * mm_per_unit**power

    return replace(
        section,
        area=scaled(section.area, 2),
        i1=scaled(section.i1, 4),
        i2=scaled(section.i2, 4),
        i12=section.i12 * mm_per_unit**4,
        torsion=scaled(section.torsion, 4),
        dimensions=tuple(round(size * mm_per_unit, 6) for size in section.dimensions),
    )


def collapsed_last(shells: Ints) -> Ints:
    """Write a quadrilateral that repeats any node as a triangle, which repeats its third."""
    repeated = shells == np.roll(shells, -1, axis=1)
    shift = np.where(repeated.any(axis=1), repeated.argmax(axis=1) - 2, 0)
    return np.take_along_axis(shells, (np.arange(4) + shift[:, None]) % 4, axis=1).astype(np.int64)


def _no_mechanics(model: Model) -> Mechanics:
    beams, fixed = len(model.beams), np.zeros((len(model.nodes), 6), dtype=bool)
    return Mechanics(np.zeros((beams, 3)), np.zeros((beams, 2, 3)), np.zeros(len(model.shells)), fixed)


def _beams(model: Model, mechanics: Mechanics, frame: Frame, nodes: Floats, properties: Properties) -> Beams:
    table = np.reshape([_numbers(section) for section in properties.sections], (-1, 8))
    area, i1, i2, i12, torsion, shear_factor, y, z = table[properties.beam_section].T
    orientation = mechanics.beam_orientation @ frame.axes.T
    offsets = mechanics.beam_offsets @ frame.axes.T * frame.mm_per_unit
    along = unit(np.diff(nodes[model.beams] + offsets, axis=1)[:, 0])
    e_z = unit(np.cross(along, orientation))
    return Beams(
        ids=model.beam_ids,
        nodes=model.beams,
        modulus=properties.modulus[model.beam_group],
        poisson=properties.poisson[model.beam_group],
        area=area,
        i1=i1,
        i2=i2,
        i12=i12,
        torsion=torsion,
        shear_factor=shear_factor,
        orientation=orientation,
        offsets=offsets + (y[:, None] * np.cross(e_z, along) + z[:, None] * e_z)[:, None],
        pins=np.zeros((len(area), 12), dtype=bool) if mechanics.beam_pins is None else mechanics.beam_pins,
    )


def _numbers(section: Section) -> list[float]:
    values = section.values
    inertias = (0.0, 0.0, 0.0) if values.shape == ROD else (values.i1, values.i2, values.i12)
    given = (values.area, *inertias, values.torsion)
    return [*(value or 0.0 for value in given), section.shear_factor, *section.centroid]
