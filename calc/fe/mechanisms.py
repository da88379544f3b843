"""What can move without resistance: whole parts, and single freedoms that no element stiffens."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import connected_components

from ..arrays import Floats, Ints, Mask
from ..messages import listed
from .connections import GROUND
from .faults import MOTIONS, Unsolvable, place
from .mesh import Mesh, rigid_arm, unit

UNHELD = 1e-9  # what supports of unit stiffness give against a rigid movement of unit size, if it is free
NO_STIFFNESS = 1e-8  # of a node's stiffest direction, as in Nastran's AUTOSPC


@dataclass(frozen=True)
class LoosePart:
    """Nodes that hang together, and the rigid movements that their supports leave free, as in MOTIONS."""

    nodes: Ints
    motions: tuple[str, ...]
    is_held_at_all: bool
    is_whole_mesh: bool


def parts(mesh: Mesh, *, springs_join: bool = False) -> Ints:
    """Per node: a label that it shares with all that elements and links join it to."""
    corners = mesh.shells.nodes
    pairs = [corners[:, [0, k]] for k in (1, 2, 3)] + [mesh.beams.nodes, mesh.linked_pairs()]
    if springs_join:
        pairs.append(mesh.springs.nodes[(mesh.springs.nodes != GROUND).all(axis=1)])
    first, second = np.vstack(pairs).T
    graph = coo_array((np.ones(len(first), dtype=bool), (first, second)), shape=(len(mesh.nodes),) * 2)
    return connected_components(graph, directed=False)[1]


def loose_parts(mesh: Mesh) -> Iterator[LoosePart]:
    """Each part needs supports or springs against all six rigid movements."""
    part = parts(mesh)
    labels = np.unique(part[mesh.element_nodes()])
    node, freedom = np.nonzero(mesh.fixed)
    sprung = mesh.springs.nodes != GROUND
    node = np.append(node, mesh.springs.nodes[sprung])
    directions = np.vstack([np.eye(6)[freedom], mesh.springs.directions[sprung]])
    for label in labels:
        nodes, own = np.flatnonzero(part == label), part[node] == label
        centre, size = mesh.nodes[nodes].mean(axis=0), max(np.ptp(mesh.nodes[nodes], axis=0).max(), 1.0)
        held = (directions[own, None] @ rigid_arm(mesh.nodes[node[own]] - centre))[:, 0]
        held = unit(held / np.repeat([1, size], 3))
        values, modes = np.linalg.eigh(held.T @ held)
        if (loose := values < UNHELD).any():
            freest = np.sort(np.argsort(-(modes[:, loose] ** 2).sum(axis=1))[: loose.sum()])
            yield LoosePart(nodes, tuple(MOTIONS[i] for i in freest), bool(own.any()), len(labels) == 1)


def loose_part_fault(mesh: Mesh, part: LoosePart, cure: str) -> Unsolvable:
    """The refusal. `cure` says how supports are added."""
    centre = mesh.nodes[part.nodes].mean(axis=0)
    if part.is_held_at_all or part.is_whole_mesh:
        return Unsolvable(
            f"{mesh.name}: is a mechanism. The supports leave the part with node "
            f"{mesh.node_ids[part.nodes[0]]} free to {' and to '.join(part.motions)}. {cure}",
            centre,
        )
    ids = np.concatenate(
        [kind.ids[np.isin(kind.nodes[:, 0], part.nodes)] for kind in (mesh.shells, mesh.beams)]
    )
    return Unsolvable(
        f"{mesh.name}: is a mechanism. Elements {listed(ids)} at {place(centre)} are joined to nothing. "
        "Merge their nodes, support them, or delete them.",
        centre,
        ids,
    )


def mechanism_fault(mesh: Mesh, freedom: int) -> Unsolvable:
    """The refusal of a mesh in which one of the 6 n freedoms meets no resistance."""
    node, motion = divmod(freedom, 6)
    ids = np.concatenate([kind.ids[(kind.nodes == node).any(axis=1)] for kind in (mesh.shells, mesh.beams)])
    return Unsolvable(
        f"{mesh.name}: is a mechanism. Node {mesh.node_ids[node]} at {place(mesh.nodes[node])} can "
        f"{MOTIONS[motion]} without resistance. Look there for unmerged nodes, a part joined at a single "
        "point or line, a loaded membrane or rod, or a missing support.",
        mesh.nodes[node],
        ids,
    )


def idle_directions(stiffness: csr_array, free: Mask) -> tuple[csr_array, Floats]:
    """Skew directions in which a node has no stiffness: across a membrane or a rod. They move nothing else.

    Gives them as rows (d, 6 n) of length one, and for each the stiffness of its node's stiffest direction.
    """
    size, free = free.size, free.reshape(-1, 3)
    blocks = np.zeros((len(free), 3, 3))
    for step in range(3):
        entries = np.append(stiffness.diagonal(step), np.zeros(step)).reshape(-1, 3)
        for row in range(3 - step):
            blocks[:, row, row + step] = blocks[:, row + step, row] = entries[:, row]
    blocks *= free[:, :, None] & free[:, None]
    greatest = blocks.max(axis=(1, 2))
    blocks /= np.where(greatest > 0, greatest, 1)[:, None, None]
    blocks += np.eye(3) * ~free[:, None]
    # The greatest eigenvalue is under 3, so this sieve lets every block through that has a small one.
    suspects = np.flatnonzero(np.linalg.det(blocks) < 9 * NO_STIFFNESS)
    values, vectors = np.linalg.eigh(blocks[suspects])
    block, which = np.nonzero(values < NO_STIFFNESS)
    columns = (3 * suspects[block, None] + np.arange(3)).ravel().astype(np.int32)
    starts = 3 * np.arange(len(block) + 1, dtype=np.int32)
    directions = csr_array((vectors[block, :, which].ravel(), columns, starts), shape=(len(block), size))
    return directions, greatest[suspects[block]]
