"""pyfe3d's shells and beams, assembled into sparse operators. Units are N and mm; six freedoms a node.

The formulations are pyfe3d's. This module only places them: offsets and the warp of a quadrilateral
become rigid arms from the grid points to the element.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np
import pyfe3d
from pyfe3d.beamprop import BeamProp  # pyright: ignore[reportMissingImports]
from pyfe3d.shellprop_utils import isotropic_plate
from scipy.sparse import coo_array, csr_array

from ...calc.messages import HoldcheckError
from ...extractor.beam_shapes import KNOWN_SHAPES
from ...extractor.hatch.cover_mesh import dot, listed, unit
from ...extractor.hatch.net_scantlings import NetBeam
from ...extractor.hatch.recognition import Cover
from ...extractor.model import Floats, Ints

BATCH = 10_000  # elements assembled at a time, which bounds the memory
SAME_SHAPE_DECIMALS = 6  # congruent elements, to this many decimals of a mm, share one matrix
SHEAR_FACTOR = 5 / 6


@dataclass(frozen=True)
class Elements:
    """Operators on the displacements (6 n,).

    `stress` (3 m rows) gives σ_x, σ_y and τ at the centre of each shell's mid-plane, along `shell_axes`
    (m, 2, 3). `end_forces` (12 k rows) gives each beam's forces and moments at both ends, along
    `beam_axes` (k, 3, 3).
    """

    stiffness: csr_array
    stress: csr_array
    shell_axes: Floats
    end_forces: csr_array
    beam_axes: Floats


def assemble(cover: Cover, *, drilling: bool = True) -> Elements:
    """`drilling`: rotations about a shell's normal strain it, as in pyfe3d and unlike in Nastran."""
    mesh = cover.mesh
    size = 6 * len(mesh.nodes)
    stiffness, stress = csr_array((size, size)), csr_array((3 * len(mesh.shells), size))
    shell_axes = np.zeros((len(mesh.shells), 2, 3))
    for shells, corners in _shell_batches(cover):
        nodes = mesh.shells[shells, :corners]
        K, S, shell_axes[shells] = _shell_matrices(cover, shells, nodes, drilling)
        stiffness += _scatter(K, _freedoms(nodes), _freedoms(nodes), stiffness.shape)
        stress += _scatter(S, 3 * shells[:, None] + np.arange(3), _freedoms(nodes), stress.shape)
    end_forces, beam_axes = csr_array((12 * len(mesh.beams), size)), np.zeros((0, 3, 3))
    if len(mesh.beams):
        K, F, beam_axes = _beam_matrices(cover)
        stiffness += _scatter(K, _freedoms(mesh.beams), _freedoms(mesh.beams), stiffness.shape)
        end_forces = _scatter(
            F, np.arange(12 * len(K)).reshape(-1, 12), _freedoms(mesh.beams), end_forces.shape
        )
    return Elements(stiffness, stress, shell_axes, end_forces, beam_axes)


def rigid_arm(arms: Floats) -> Floats:
    """(..., 6, 6): the movement at the end of each arm (..., 3), from that of its root."""
    matrix = np.zeros((*arms.shape[:-1], 6, 6)) + np.eye(6)
    matrix[..., :3, 3:] = np.cross(np.eye(3), arms[..., None, :]).swapaxes(-1, -2)
    return matrix


def beam_offsets(cover: Cover) -> Floats:
    """(k, 2, 3): from the nodes to the centroid, in the ship's axes and mm."""
    mechanics, mesh = cover.model.mechanics, cover.mesh
    if mechanics is None:
        return np.zeros((len(mesh.beams), 2, 3))
    offsets = mechanics.beam_offsets @ mesh.axes.T * mesh.mm_per_unit
    along = unit(np.diff(mesh.nodes[mesh.beams] + offsets, axis=1)[:, 0])
    e_z = unit(np.cross(along, mechanics.beam_orientation @ mesh.axes.T))
    y, z = np.reshape([beam.centroid for beam in cover.beams], (-1, 2))[cover.beam_kind].T[..., None]
    return offsets + (y * np.cross(e_z, along) + z * e_z)[:, None]


def shell_offsets(cover: Cover) -> Floats:
    """(m,), along the normal, in mm."""
    mechanics = cover.model.mechanics
    return (
        np.zeros(len(cover.mesh.shells))
        if mechanics is None
        else mechanics.shell_offsets * cover.mesh.mm_per_unit
    )


def shear_factor(beam: NetBeam) -> float:
    """The share of a beam's area that carries shear: its web's, and at most that of a rectangle."""
    profile = beam.profile
    return min(100 * profile.shear_area_cm2 / profile.area, SHEAR_FACTOR) if profile else SHEAR_FACTOR


def _freedoms(nodes: Ints) -> Ints:
    return (6 * nodes[:, :, None] + np.arange(6)).reshape(len(nodes), -1).astype(np.int32)


def _scatter(blocks: Floats, rows: Ints, columns: Ints, shape: Any) -> csr_array:
    kept = blocks != 0
    row, column = (
        np.broadcast_to(index, blocks.shape)[kept] for index in (rows[:, :, None], columns[:, None, :])
    )
    return csr_array(coo_array((blocks[kept], (row, column)), shape=shape))


def _arms_matrix(arms: Floats) -> Floats:
    count, nodes = arms.shape[:2]
    matrix = np.zeros((count, 6 * nodes, 6 * nodes))
    for i in range(nodes):
        matrix[:, 6 * i : 6 * i + 6, 6 * i : 6 * i + 6] = rigid_arm(arms[:, i])
    return matrix


def _distinct(*columns: Floats) -> tuple[Ints, Ints]:
    """One representative of each distinct row, and which of them each row is."""
    rows = np.round(np.column_stack([c.reshape(len(c), -1) for c in columns]), SAME_SHAPE_DECIMALS) + 0.0
    _, first, kind = np.unique(rows, axis=0, return_index=True, return_inverse=True)
    return first, kind.ravel()


def _evaluate(element: Any, points: Floats, prop: Any, *orientation: float) -> tuple[Floats, Floats]:
    """One pyfe3d element's stiffness in the global system, and its axes as rows."""
    x, size = np.ascontiguousarray(points).ravel(), 6 * len(points)
    element.update_rotation_matrix(*orientation, x)
    element.update_probe_xe(x)
    rows, columns = np.zeros((2, size**2), dtype=pyfe3d.INT)
    values = np.zeros(size**2)
    element.update_KC0(rows, columns, values, prop)
    matrix = np.bincount(rows * size + columns, values, size**2).astype(float).reshape(size, size)
    return matrix, np.array([[getattr(element, f"r{i}{j}") for i in "123"] for j in "123"])


def _new(name: str, nodes: int) -> Any:
    element = getattr(pyfe3d, name)(getattr(pyfe3d, f"{name}Probe")())
    element.init_k_KC0 = 0
    for i in range(nodes):
        setattr(element, f"c{i + 1}", 6 * i)
    return element


def _shell_batches(cover: Cover) -> Iterator[tuple[Ints, int]]:
    for chosen, corners in ((~cover.mesh.is_triangle, 4), (cover.mesh.is_triangle, 3)):
        shells = np.flatnonzero(chosen)
        for start in range(0, len(shells), BATCH):
            yield shells[start : start + BATCH], corners


def _shell_matrices(cover: Cover, shells: Ints, nodes: Ints, drilling: bool) -> tuple[Floats, Floats, Floats]:
    normal, group = cover.mesh.normal[shells, None], cover.model.shell_group[shells]
    points = cover.mesh.nodes[nodes] - cover.mesh.nodes[nodes].mean(axis=1, keepdims=True)
    warp = dot(points, normal)[..., None]
    flat, arms = points - warp * normal, (shell_offsets(cover)[shells, None, None] - warp) * normal
    _refuse_concave(cover, shells, flat)
    steel = np.column_stack(
        [cover.net.thickness[shells], cover.elasticity.modulus[group], cover.elasticity.poisson[group]]
    )
    first, kind = _distinct(flat, arms, steel)

    corners = nodes.shape[1]
    K, axes = (
        _flat_shells("Quad4", flat[first], steel[first])
        if corners == 4
        else _triangles(flat[first], steel[first])
    )
    volume = cover.mesh.area[shells[first]] * steel[first, 0]
    S = _unit_strains(flat[first], axes) @ K / volume[:, None, None]
    if not drilling:
        turns, across = S.reshape(len(S), 3, corners, 6)[..., 3:], axes[:, None, None, 2]
        turns -= dot(turns, across)[..., None] * across
    T = _arms_matrix(arms[first])
    return (T.swapaxes(1, 2) @ K @ T)[kind], (S @ T)[kind], axes[kind, :2]


def _flat_shells(name: str, points: Floats, steel: Floats) -> tuple[Floats, Floats]:
    """Stiffness and axes of pyfe3d shells, each with a row of thickness, modulus and Poisson's ratio."""
    element, rows = _new(name, points.shape[1]), list(map(tuple, steel.tolist()))
    props = {row: isotropic_plate(*row) for row in set(rows)}
    K, axes = zip(
        *(_evaluate(element, each, props[row]) for each, row in zip(points, rows, strict=True)), strict=True
    )
    return np.array(K), np.array(axes)


def _triangles(points: Floats, steel: Floats) -> tuple[Floats, Floats]:
    """Tria3R in the plane and Tria3DSG out of it; in a flat element the two actions do not interact.

    Alone, Tria3DSG hides 15 % of the flange stress of a girder with three rows, and Tria3R 10 % of the
    deflection of a plate.
    """
    (membrane, axes), (plate, _) = (_flat_shells(name, points, steel) for name in ("Tria3R", "Tria3DSG"))
    normal = axes[:, 2, :, None] * axes[:, 2, None, :]
    in_plane = np.kron(np.diag([1, 0] * 3), np.eye(3) - normal) + np.kron(np.diag([0, 1] * 3), normal)
    return plate + in_plane @ (membrane - plate) @ in_plane, axes


def _unit_strains(points: Floats, axes: Floats) -> Floats:
    """(m, 3, 6 corners): the displacements of a unit ε_x, ε_y and γ.

    The work of an element's nodal forces on them is its stress at the centre times its volume.
    """
    e_x, e_y = axes[:, None, 0], axes[:, None, 1]
    x, y = dot(points, e_x)[..., None], dot(points, e_y)[..., None]
    moves = np.stack([x * e_x, y * e_y, (y * e_x + x * e_y) / 2], axis=1)
    return np.concatenate([moves, np.zeros_like(moves)], axis=3).reshape(len(points), 3, -1)


def _refuse_concave(cover: Cover, shells: Ints, flat: Floats) -> None:
    sides = unit(np.roll(flat, -1, axis=1) - flat)
    turns = dot(np.cross(np.roll(sides, 1, axis=1), sides), cover.mesh.normal[shells, None])
    if (bad := (turns < -1e-6).any(axis=1)).any():
        raise HoldcheckError(
            f"{cover.model.name}: shells {listed(cover.model.shell_ids[shells[bad]])} are concave or "
            "twisted, which the solver cannot represent. Remesh them."
        )


def _beam_property(beam: NetBeam, E: float, nu: float) -> Any:
    section, prop = beam.section, BeamProp()
    prop.A, prop.E, prop.G, prop.J = section.area, E, E / (2 + 2 * nu), section.torsion or 0.0
    prop.Izz, prop.Iyy, prop.Iyz = section.i1 or 0.0, section.i2 or 0.0, section.i12
    prop.G12 = prop.G13 = prop.G * shear_factor(beam)
    return prop


def _beam_matrices(cover: Cover) -> tuple[Floats, Floats, Floats]:
    mesh, model, arms = cover.mesh, cover.model, beam_offsets(cover)
    ends = mesh.nodes[mesh.beams] + arms
    along = ends[:, 1] - ends[:, 0]
    rod = np.array([beam.is_rod for beam in cover.beams])[cover.beam_kind]
    v = np.zeros_like(along) if model.mechanics is None else model.mechanics.beam_orientation @ mesh.axes.T
    v = unit(np.where(rod[:, None], np.eye(3)[np.argmin(np.abs(along), axis=1)], v))
    has_area = np.array([(beam.section.area or 0) > 0 for beam in cover.beams])[cover.beam_kind]
    shapes = ", ".join(KNOWN_SHAPES)
    for bad, cause in (
        (~has_area, f"have no usable section. Give their area and inertia, or a shape of {shapes}"),
        (np.linalg.norm(along, axis=1) < 1e-3, "have no length. Delete them"),
        (
            ~(np.linalg.norm(np.cross(unit(along), v), axis=1) > 1e-4),
            "have no usable orientation. Give them one",
        ),
    ):
        if bad.any():
            raise HoldcheckError(f"{model.name}: beams {listed(model.beam_ids[bad])} {cause}.")

    first, kind = _distinct(along, v, arms, cover.beam_kind.astype(float))
    element, props = _new("BeamC", 2), {}
    K, axes = np.zeros((len(first), 12, 12)), np.zeros((len(first), 3, 3))
    for i, beam in enumerate(first):
        if (number := cover.beam_kind[beam]) not in props:
            group = int(model.beam_group[beam])
            props[number] = _beam_property(
                cover.beam(beam), cover.elasticity.modulus[group], cover.elasticity.poisson[group]
            )
        K[i], axes[i] = _evaluate(element, ends[beam] - ends[beam, 0], props[number], *v[beam])
    T = _arms_matrix(arms[first])
    local = (axes[:, None] @ (K @ T).reshape(-1, 4, 3, 12)).reshape(K.shape)
    return (T.swapaxes(1, 2) @ K @ T)[kind], local[kind], axes[kind]
