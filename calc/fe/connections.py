"""What joins nodes besides shells and beams: springs, rigid links, averaging links and ties."""

from dataclasses import dataclass, field

import numpy as np

from ..arrays import Floats, Ints, Mask

GROUND = -1  # in the place of a node


@dataclass(frozen=True)
class Springs:
    """Springs of one freedom each; a bush is up to six of them, with one id.

    nodes (s, 2); either may be GROUND. A spring's stretch is directions[1] · u[1] − directions[0] · u[0], with
    directions (s, 2, 6) and the six displacements u of each node. Those that are `compression_only` let go
    when they are stretched.
    """

    ids: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    nodes: Ints = field(default_factory=lambda: np.zeros((0, 2), np.int64))
    directions: Floats = field(default_factory=lambda: np.zeros((0, 2, 6)))
    stiffness: Floats = field(default_factory=lambda: np.zeros(0))
    compression_only: Mask = field(default_factory=lambda: np.zeros(0, bool))

    def __len__(self) -> int:
        return len(self.ids)


@dataclass(frozen=True)
class Link:
    """Nodes that follow a master as a rigid body in the marked degrees of freedom (6,)."""

    master: int
    dofs: Mask
    slaves: Ints


@dataclass(frozen=True)
class Average:
    """A node whose marked degrees of freedom (6,) follow the weighted mean movement of others, as in an RBE3."""

    node: int
    dofs: Mask
    others: Ints
    weights: Floats


@dataclass(frozen=True)
class Ties:
    """Nodes (t,) that lie on a shell and are not among its corners, and move with it in the marked dofs (t, 6).

    `hosts` (t, 3) are corners of that shell, and `weights` (t, 3) give the node's place between them.
    """

    nodes: Ints = field(default_factory=lambda: np.zeros(0, np.int64))
    hosts: Ints = field(default_factory=lambda: np.zeros((0, 3), np.int64))
    weights: Floats = field(default_factory=lambda: np.zeros((0, 3)))
    dofs: Mask = field(default_factory=lambda: np.zeros((0, 6), bool))

    def __len__(self) -> int:
        return len(self.nodes)

    def take(self, rows: Ints | Mask) -> "Ties":
        """Some of the ties."""
        return Ties(self.nodes[rows], self.hosts[rows], self.weights[rows], self.dofs[rows])
