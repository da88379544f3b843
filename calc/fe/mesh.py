"""What the solver is given: plain arrays in N and mm, with six freedoms at each node."""

from dataclasses import dataclass, field, fields, replace
from typing import Self

import numpy as np

from ..arrays import Floats, Ints, Mask
from .connections import GROUND, Average, Link, Springs, Ties

SOLID_SHEAR_FACTOR = 5 / 6  # the share of a rectangle's area that carries shear


@dataclass(frozen=True)
class _Elements:
    """Every field has one row for each element. `ids` serve messages only."""

    ids: Ints
    nodes: Ints
    modulus: Floats
    poisson: Floats

    def __len__(self) -> int:
        return len(self.ids)

    def take(self, rows: Ints | Mask | slice) -> Self:
        """Some of the elements."""
        return replace(self, **{column.name: getattr(self, column.name)[rows] for column in fields(self)})


@dataclass(frozen=True)
class Shells(_Elements):
    """nodes (m, 4); a triangle repeats its third node.

    `offset` runs along the normal, from the nodes to the mid-plane. `bending` is the bending stiffness over
    that of a solid plate: 0 makes a membrane.
    """

    thickness: Floats
    offset: Floats
    bending: Floats

    @property
    def is_triangle(self) -> Mask:
        return self.nodes[:, 2] == self.nodes[:, 3]


@dataclass(frozen=True)
class Beams(_Elements):
    """nodes (k, 2). A beam with no inertia is a rod, and needs no orientation.

    A beam's y axis is the part of `orientation` (k, 3) across it; `i1` resists bending along y, and `i2`
    along z. `offsets` (k, 2, 3) run from the nodes to the centroid. `pins` (k, 12) marks the freedoms that
    are released at the two ends, along the beam's axes.
    """

    area: Floats
    i1: Floats
    i2: Floats
    i12: Floats
    torsion: Floats
    shear_factor: Floats
    orientation: Floats
    offsets: Floats
    pins: Mask

    @property
    def is_rod(self) -> Mask:
        return (self.i1 == 0) & (self.i2 == 0)


@dataclass(frozen=True)
class Mesh:
    """A structure with its supports. nodes (n, 3); `name` and `node_ids` serve messages only.

    `fixed` (n, 6) marks the freedoms that are held at zero. Each of the `pads` lists some of these by number
    (6 × node + freedom). It can only push them, in the positive direction: where it would have to pull, they
    lift from it together.

    `softened` frees quadrilaterals from shear locking where only a few lie between webs. The webs' forces
    gain much by it, and a plate's own deflection loses a little.
    """

    name: str
    nodes: Floats
    node_ids: Ints
    shells: Shells
    beams: Beams
    fixed: Mask
    springs: Springs = field(default_factory=Springs)
    links: tuple[Link, ...] = ()
    averages: tuple[Average, ...] = ()
    pads: tuple[Ints, ...] = ()
    ties: Ties = field(default_factory=Ties)
    softened: bool = False

    def element_nodes(self) -> Mask:
        """The nodes of shells and beams."""
        used = np.zeros(len(self.nodes), dtype=bool)
        used[self.shells.nodes] = used[self.beams.nodes] = True
        return used

    def used_nodes(self) -> Mask:
        """The nodes of shells, beams, springs and links."""
        used = self.element_nodes()
        used[self.linked_pairs()] = used[self.springs.nodes[self.springs.nodes != GROUND]] = True
        return used

    def linked_pairs(self) -> Ints:
        """(p, 2): the nodes that rigid links, averaging links and ties join."""
        stars = [(link.master, link.slaves) for link in self.links]
        stars += [(average.node, average.others) for average in self.averages]
        pairs = [np.column_stack([np.full(len(ends), hub), ends]) for hub, ends in stars]
        tied = np.column_stack([np.repeat(self.ties.nodes, 3), self.ties.hosts.ravel()])
        return np.vstack([tied, *pairs]).astype(np.int64)


def freedoms(nodes: Ints) -> Ints:
    """(k, 6 c): the numbers of the freedoms of nodes (k, c)."""
    return (6 * nodes[:, :, None] + np.arange(6)).reshape(len(nodes), 6 * nodes.shape[1])


def rigid_arm(arms: Floats) -> Floats:
    """(..., 6, 6): the movement at the end of each arm (..., 3), from that of its root."""
    matrix = np.zeros((*arms.shape[:-1], 6, 6)) + np.eye(6)
    matrix[..., :3, 3:] = np.cross(np.eye(3), arms[..., None, :]).swapaxes(-1, -2)
    return matrix


def to_element(axes: Floats, arms: Floats) -> Floats:
    """(k, c, 6, 6): the movement of each corner along the element's axes (k, 3, 3), from that of its node.

    arms (k, c, 3) run from the nodes to the corners.
    """
    matrix = np.zeros((*arms.shape[:2], 6, 6))
    matrix[:, :, :3, :3] = matrix[:, :, 3:, 3:] = axes[:, None]
    if arms.any():
        matrix[:, :, :3, 3:] = np.cross(arms[:, :, None], axes[:, None])
    return matrix


def block_diagonal(blocks: Floats) -> Floats:
    """(k, c a, c b) from blocks (k, c, a, b)."""
    count, corners, rows, columns = blocks.shape
    matrix = np.zeros((count, corners, rows, corners, columns))
    for corner in range(corners):
        matrix[:, corner, :, corner] = blocks[:, corner]
    return matrix.reshape(count, corners * rows, corners * columns)


def unit(vectors: Floats) -> Floats:
    """Vectors (..., 3) of length one; a zero vector stays zero."""
    return vectors / np.maximum(np.linalg.norm(vectors, axis=-1, keepdims=True), 1e-300)
