"""The stiffness matrix of all shells and beams, and the stresses and forces in them."""

from collections.abc import Iterator
from functools import partial

import numpy as np
from scipy.sparse import bsr_array, csr_array

from ..arrays import Floats, Ints, Mask
from ..messages import listed
from ..threads import in_threads
from . import beams, shells
from .faults import Unsolvable, place
from .mesh import Beams, Mesh, Shells, unit

BATCH = 1000  # elements worked at a time: few enough for the processor's cache
_ASSEMBLY_BATCH = 3000  # more, because like shells are worked once
_SAME_SHAPE_DIGITS = 9  # of a mm: what subtracting a ship's coordinates leaves of round-off


def assemble(mesh: Mesh) -> csr_array:
    """(6 n, 6 n), summed in blocks of 6 × 6 for each pair of nodes that an element joins."""
    count, is_triangle = len(mesh.nodes), mesh.shells.is_triangle
    kinds = [(mesh.shells.take(~is_triangle), 4), (mesh.shells.take(is_triangle), 3), (mesh.beams, 2)]
    keys = [_pair_keys(elements.nodes[:, :corners], count) for elements, corners in kinds]
    pairs = np.unique(np.concatenate([key.ravel() for key in keys]))
    blocks = np.zeros((len(pairs), 36))
    for (elements, corners), key in zip(kinds, keys, strict=True):
        work = partial(_summed_blocks, mesh, elements, corners, key)
        for touched, sums in in_threads(work, _batches(len(elements), _ASSEMBLY_BATCH)):
            blocks[np.searchsorted(pairs, touched)] += sums
    row, column = (index.astype(np.int32) for index in np.divmod(pairs, count))
    starts = np.searchsorted(row, np.arange(count + 1)).astype(np.int32)
    matrix = csr_array(bsr_array((blocks.reshape(-1, 6, 6), column, starts), shape=(6 * count, 6 * count)))
    del blocks
    # A plate that lies along the axes has half its entries zero. The copy gives their memory back.
    matrix.eliminate_zeros()
    return matrix.copy()


def _summed_blocks(
    mesh: Mesh, elements: Shells | Beams, corners: int, keys: Ints, rows: slice
) -> tuple[Ints, Floats]:
    """The keys of the pairs of nodes that some elements join, and the blocks (pairs, 36) that they give."""
    some = elements.take(rows)
    if isinstance(some, Shells):
        first, kind = _alike(mesh.nodes, some)
        matrices = shells.stiffness(mesh.nodes, some.take(first), corners, mesh.softened)
    else:
        kind, matrices = np.arange(len(some)), beams.stiffness(mesh.nodes, some)
    own = matrices.reshape(-1, corners, 6, corners, 6).swapaxes(2, 3).reshape(-1, 36)
    touched, pair = np.unique(keys[rows].ravel(), return_inverse=True)
    block = (kind[:, None] * corners**2 + np.arange(corners**2)).ravel()
    return touched, csr_array((np.ones(len(pair)), (pair, block))) @ own


def _alike(nodes: Floats, some: Shells) -> tuple[Ints, Ints]:
    """The first shell of each kind, and the kind of each. Most shells of a hull are copies of a neighbour."""
    sides = nodes[some.nodes[:, 1:]] - nodes[some.nodes[:, :1]]
    shape = sides.reshape(len(some), -1).round(_SAME_SHAPE_DIGITS) + 0.0
    facts = np.column_stack([shape, some.thickness, some.offset, some.bending, some.modulus, some.poisson])
    whole_rows = np.ascontiguousarray(facts).view(f"V{facts.shape[1] * facts.itemsize}").ravel()
    return np.unique(whole_rows, return_index=True, return_inverse=True)[1:]


def shell_stresses(mesh: Mesh, displacements: Floats, *, drilling: bool = True) -> Floats:
    """(cases, m, 3): the mean σ_x, σ_y and τ of each shell's mid-plane, along `shell_axes`.

    Rotations about the normal strain our shells but not Nastran's: for its displacements, `drilling` is False.
    """
    found = np.zeros((len(displacements), len(mesh.shells), 3))
    for rows in _batches(len(mesh.shells)):
        found[:, rows] = shells.stresses(mesh.nodes, mesh.shells.take(rows), displacements, drilling)
    return found


def shell_axes(mesh: Mesh) -> Floats:
    """(m, 2, 3): the two axes in each shell's plane."""
    return shells.flatten(mesh.nodes, mesh.shells).axes[:, :2]


def beam_forces(mesh: Mesh, displacements: Floats) -> Floats:
    """(cases, k, 12): the forces and moments on both ends of each beam, along `beam_axes`."""
    found = np.zeros((len(displacements), len(mesh.beams), 12))
    for rows in _batches(len(mesh.beams)):
        found[:, rows] = beams.end_forces(mesh.nodes, mesh.beams.take(rows), displacements)
    return found


def beam_axes(mesh: Mesh) -> Floats:
    """(k, 3, 3): along each beam, towards its orientation vector, and across both."""
    return beams.axes(mesh.nodes, mesh.beams)


def refuse_bad_elements(mesh: Mesh) -> None:
    """Raise Unsolvable for the first kind of element that has no sound stiffness."""
    plates, bars = mesh.shells, mesh.beams
    flat, along = shells.flatten(mesh.nodes, plates), beams.spans(mesh.nodes, bars)
    aimed = np.linalg.norm(np.cross(unit(along), unit(bars.orientation)), axis=1) > beams.LEAST_SINE
    sound = (bars.area > 0) & (np.minimum(bars.i1, bars.i2) >= 0) & (bars.torsion >= 0)
    sound &= bars.i12**2 <= bars.i1 * bars.i2
    _refuse(mesh, plates, ~(flat.area >= shells.LEAST_AREA_MM2), "have no area. Remesh them")
    concave = "are concave or twisted, which the solver cannot represent. Remesh them"
    _refuse(mesh, plates, shells.is_concave(flat), concave)
    _refuse(mesh, plates, ~(plates.thickness > 0), "have no thickness. Give them one")
    _refuse(mesh, bars, ~sound, "have no usable section. Give their area and inertia")
    _refuse(mesh, bars, np.linalg.norm(along, axis=1) < beams.LEAST_LENGTH_MM, "have no length. Delete them")
    _refuse(mesh, bars, ~(aimed | bars.is_rod), "have no usable orientation. Give them one")
    for elements in (plates, bars):
        elastic = (elements.modulus > 0) & (elements.poisson > -1) & (elements.poisson <= 0.5)
        _refuse(mesh, elements, ~elastic, "have an impossible modulus or Poisson's ratio. Correct it")


def _refuse(mesh: Mesh, elements: Shells | Beams, bad: Mask, cause: str) -> None:
    if bad.any():
        kind, ids = "shells" if isinstance(elements, Shells) else "beams", elements.ids[bad]
        first = mesh.nodes[elements.nodes[np.argmax(bad)]].mean(axis=0)
        raise Unsolvable(
            f"{mesh.name}: {kind} {listed(ids)} {cause}. The first is at {place(first)}.", first, ids
        )


def _pair_keys(nodes: Ints, count: int) -> Ints:
    return nodes[:, :, None].astype(np.int64) * count + nodes[:, None]


def _batches(count: int, size: int = BATCH) -> Iterator[slice]:
    return (slice(start, start + size) for start in range(0, count, size))
