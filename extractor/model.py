"""The neutral shell model that every reader gives: arrays, in the file's own units and basic system."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from ..calc.arrays import Floats, Ints
from ..calc.fe.connections import Average, Springs
from ..calc.messages import Notice

Mask = NDArray[np.bool_]
_LOST_PLATING = ("cad-plate-lost", "cad-solid-lost", "cad-face-hidden", "ocx-panel-empty", "skipped-elements")
_LOST_PLATING += ("cut-short", "missing-node", "unread-part", "after-enddata", "unknown-input")


def _no_ints(*shape: int) -> Ints:
    return np.zeros((0, *shape), dtype=np.int64)


@dataclass(frozen=True)
class InputFile:
    """A file that was read, with the checksum of its bytes as stored."""

    name: str
    sha256: str


@dataclass(frozen=True)
class Material:
    """A material as the file gives it. Stresses are in the file's units."""

    id: int | None = None
    name: str = ""
    youngs_modulus: float | None = None
    poisson: float | None = None
    density: float | None = None
    yield_stress: float | None = None  # from MATS1, *PLASTIC and the like; never from the name


@dataclass(frozen=True)
class BeamSection:
    """Section of a beam or rod, in element axes and the file's units. None: the file does not say.

    `shape` and `dimensions` follow Nastran's PBARL types; a rod has the shape "ROD-ONLY".
    `i1` resists bending in the plane of the orientation vector, `i2` across it.
    """

    area: float | None = None
    i1: float | None = None
    i2: float | None = None
    i12: float = 0.0
    torsion: float | None = None
    shape: str = ""
    dimensions: tuple[float, ...] = ()
    on_shear_centre: bool = False  # as in a PBEAML; else the beam's line runs through the centroid


@dataclass(frozen=True)
class Group:
    """What elements share: a Nastran property, an Abaqus section, a physical group, a CAD face."""

    id: int | None = None
    name: str = ""
    material: int | None = None  # index into Model.materials
    aliases: tuple[str, ...] = ()  # other names that select it: sets, layers, parent panels
    colour: str = ""  # "#rrggbb", from CAD files
    section: BeamSection | None = None

    @property
    def label(self) -> str:
        """What the user calls it in the ship file."""
        return self.name or ("ungrouped" if self.id is None else str(self.id))


@dataclass(frozen=True)
class Mechanics:
    """What only a solver needs. Readers of formats that hold none of it leave Model.mechanics None.

    beam_orientation (beams, 3) and beam_offsets (beams, 2, 3) are in the basic system; a rod's are zero.
    shell_offsets (shells,) run along the element normal.
    fixed (nodes, 6) marks the degrees of freedom that the deck holds at zero, in the basic system.
    unsupported names every card or feature that carries stiffness or restraint and is not held
    here, with the ids concerned, so that a solver can refuse it rather than drop it.
    """

    beam_orientation: Floats
    beam_offsets: Floats
    shell_offsets: Floats
    fixed: Mask
    rigid_links: tuple[tuple[int, str, tuple[int, ...]], ...] = ()  # master index, dofs, slave indices
    unsupported: Mapping[str, tuple[int, ...]] = field(default_factory=dict)
    springs: Springs = field(default_factory=Springs)  # in the basic system and the file's units
    averages: tuple[Average, ...] = ()  # RBE3
    shell_bending: Floats | None = None  # (shells,): bending stiffness over a solid plate's; 0 is a membrane
    beam_pins: Mask | None = None  # (beams, 12): freedoms released at the two ends, in the beam's axes


@dataclass(frozen=True)
class Model:
    """Shells and beams. Connectivity holds row numbers of `nodes`; ids are the file's own.

    nodes (n, 3), node_ids (n,).
    shells (m, 4) corner nodes only; a triangle repeats its third node.
    shell_ids, shell_group, shell_thickness (m,); thickness is NaN where the file gives none, and the
    least corner value where it varies. The triangles of one CAD face share an id.
    beams (k, 2), beam_ids, beam_group (k,): bars, beams, rods and stiffener traces.
    """

    name: str
    format: str
    nodes: Floats
    node_ids: Ints
    shells: Ints
    shell_ids: Ints
    shell_group: Ints
    shell_thickness: Floats
    groups: tuple[Group, ...]
    materials: tuple[Material, ...] = ()
    beams: Ints = field(default_factory=lambda: _no_ints(2))
    beam_ids: Ints = field(default_factory=_no_ints)
    beam_group: Ints = field(default_factory=_no_ints)
    inputs: tuple[InputFile, ...] = ()
    length_unit_m: float | None = None  # only where the file states it
    stress_unit_mpa: float | None = None
    is_cad: bool = False  # faces, not elements: openings are true and thicknesses are gross
    depth_m: float | None = None
    deadweight_t: float | None = None
    frames: tuple[tuple[str, float], ...] = ()  # frame name and x, in the file's units
    skipped: Mapping[str, int] = field(default_factory=dict)  # cards or records not read, by name
    notices: tuple[Notice, ...] = ()
    faults: tuple[Notice, ...] = ()  # `inspect` warns of these and `assess` refuses
    mechanics: Mechanics | None = None

    @property
    def lost_plating(self) -> str:
        """What to add to a refusal that plating which could not be read may have caused. Blank if there is none."""
        lost = [each.message for each in (*self.faults, *self.notices) if each.code in _LOST_PLATING]
        return f" The cause may be that parts of the file were not read. {lost[0]}" if lost else ""
