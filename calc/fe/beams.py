"""Timoshenko beams and rods, worked for many elements at once. They are exact for loads at their ends."""

import numpy as np

from ..arrays import Floats
from .mesh import Beams, block_diagonal, freedoms, to_element, unit

LEAST_LENGTH_MM = 1e-3
LEAST_SINE = 1e-4  # between a beam and its orientation vector
ROUND_OFF = 1e-12  # of a stiffness, what is left of it once a pin has released it


def spans(nodes: Floats, beams: Beams) -> Floats:
    """(k, 3): from the first end's centroid to the second's."""
    return np.diff(nodes[beams.nodes] + beams.offsets, axis=1)[:, 0]


def axes(nodes: Floats, beams: Beams) -> Floats:
    """(k, 3, 3) as rows: along the beam, towards its orientation vector, and across both."""
    along = unit(spans(nodes, beams))
    any_across = np.eye(3)[np.argmin(np.abs(along), axis=1)]
    e_z = unit(np.cross(along, np.where(beams.is_rod[:, None], any_across, beams.orientation)))
    return np.stack([along, np.cross(e_z, along), e_z], axis=1)


def stiffness(nodes: Floats, beams: Beams) -> Floats:
    """(k, 12, 12) in the global system."""
    moves = block_diagonal(to_element(axes(nodes, beams), beams.offsets))
    return moves.swapaxes(1, 2) @ _local(nodes, beams) @ moves


def end_forces(nodes: Floats, beams: Beams, displacements: Floats) -> Floats:
    """(cases, k, 12): the forces and moments on both ends, along the beams' axes."""
    operator = _local(nodes, beams) @ block_diagonal(to_element(axes(nodes, beams), beams.offsets))
    moved = displacements.reshape(len(displacements), -1)[:, freedoms(beams.nodes)]
    return (operator @ moved[..., None])[..., 0]


def _local(nodes: Floats, beams: Beams) -> Floats:
    """From six ways to deform: stretch, twist, and in each plane a bend into an arc and a bend into an S."""
    length = np.linalg.norm(spans(nodes, beams), axis=1)
    modes = np.zeros((len(beams), 6, 12))
    modes[:, 0, [0, 6]] = modes[:, 1, [3, 9]] = modes[:, 2, [5, 11]] = modes[:, 3, [10, 4]] = (-1, 1)
    modes[:, 4, [5, 11]], modes[:, 5, [4, 10]] = 1, -1
    modes[:, 4, [1, 7]] = modes[:, 5, [2, 8]] = np.outer(2 / length, (1, -1))

    shear_modulus = beams.modulus / (2 + 2 * beams.poisson)
    inertia = np.stack([beams.i1, beams.i12, beams.i12, beams.i2], axis=1).reshape(-1, 2, 2)
    flexural = beams.modulus[:, None, None] * inertia
    shearing = 12 / (shear_modulus * beams.shear_factor * beams.area * length**2)
    rigidity = np.zeros((len(beams), 6, 6))
    rigidity[:, 0, 0], rigidity[:, 1, 1] = beams.modulus * beams.area, shear_modulus * beams.torsion
    rigidity[:, 2:4, 2:4] = flexural
    rigidity[:, 4:, 4:] = 3 * np.linalg.solve(np.eye(2) + shearing[:, None, None] * flexural, flexural)
    return _pinned(modes.swapaxes(1, 2) @ (rigidity / length[:, None, None]) @ modes, beams)


def _pinned(matrix: Floats, beams: Beams) -> Floats:
    """Condense the released freedoms out, one after another."""
    if not beams.pins.any():
        return matrix
    size = np.sqrt(np.einsum("kii->ki", matrix))
    noise = ROUND_OFF * size[:, :, None] * size[:, None]
    for freedom in np.flatnonzero(beams.pins.any(axis=0)):
        rows = np.flatnonzero(beams.pins[:, freedom] & (matrix[:, freedom, freedom] > 0))
        column = matrix[rows, freedom]
        matrix[rows] -= column[:, :, None] * column[:, None] / column[:, freedom, None, None]
        matrix[np.abs(matrix) <= noise] = 0
    return matrix
