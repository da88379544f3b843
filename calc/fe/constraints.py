"""Links and springs as sparse operators on the displacements (6 n,)."""

from collections.abc import Iterator

import numpy as np
from scipy.sparse import coo_array, csr_array

from ..arrays import Floats, Ints, Mask
from ..messages import listed
from .connections import GROUND, Average
from .faults import Unsolvable
from .mesh import Mesh, freedoms, rigid_arm

MAX_LINK_DEPTH = 50  # links that hang on links; a longer chain is a loop
IN_LINE = 1e-10  # nodes whose spread across a line is under the root of this cannot tell a turn about it


def dependent_freedoms(mesh: Mesh) -> Ints:
    """(n, 6): how many links each freedom follows."""
    uses = np.zeros((len(mesh.nodes), 6), dtype=int)
    for link in mesh.links:
        np.add.at(uses, link.slaves, link.dofs)
    for average in mesh.averages:
        uses[average.node] += average.dofs
    uses[mesh.ties.nodes] += mesh.ties.dofs
    return uses


def link_matrix(mesh: Mesh) -> tuple[csr_array, Mask]:
    """The matrix that gives all displacements from the independent ones, and which ones are dependent."""
    uses = dependent_freedoms(mesh)
    _refuse(
        mesh, (uses > 1).any(axis=1), "follow two rigid links or hinges at once. Join those links into one"
    )
    held = ((uses > 0) & mesh.fixed).any(axis=1)
    _refuse(mesh, held, "follow a rigid link and are also supported. Support its master")
    dependent = uses.ravel() > 0
    own = np.flatnonzero(~dependent)
    parts = zip((own, own, np.ones(len(own))), *_link_entries(mesh), strict=True)
    rows, columns, values = (np.concatenate([array.ravel() for array in part]) for part in parts)
    indices = (rows.astype(np.int32), columns.astype(np.int32))
    matrix = step = csr_array(coo_array((values, indices), shape=(uses.size, uses.size)))
    for _ in range(MAX_LINK_DEPTH):
        matrix.eliminate_zeros()
        if not dependent[matrix.indices].any():
            return matrix, dependent
        matrix = csr_array(matrix @ step)
    circle = np.unique(matrix.indices[dependent[matrix.indices]] // 6)
    text = f"{mesh.name}: the rigid links at nodes {listed(mesh.node_ids[circle])} form a loop. Break it."
    raise Unsolvable(text, mesh.nodes[circle[0]])


def stretch_matrix(mesh: Mesh) -> csr_array:
    """(s, 6 n): the stretch of each spring."""
    springs = mesh.springs
    values = springs.directions * [[-1], [1]] * (springs.nodes != GROUND)[:, :, None]
    columns = freedoms(np.maximum(springs.nodes, 0)).ravel().astype(np.int32)
    rows = np.repeat(np.arange(len(springs), dtype=np.int32), 12)
    matrix = csr_array(coo_array((values.ravel(), (rows, columns)), shape=(len(springs), mesh.fixed.size)))
    matrix.eliminate_zeros()
    return matrix


def tie_terms(mesh: Mesh) -> Floats:
    """(t, 6, 3, 6): each freedom of a tied node, from the freedoms of its three hosts. A gap is a rigid arm."""
    ties = mesh.ties
    gaps = mesh.nodes[ties.nodes] - np.einsum("th,thk->tk", ties.weights, mesh.nodes[ties.hosts])
    return rigid_arm(gaps)[:, :, None] * ties.weights[:, None, :, None] * ties.dofs[:, :, None, None]


def _link_entries(mesh: Mesh) -> Iterator[tuple[Ints, Ints, Floats]]:
    terms = tie_terms(mesh)
    tie, freedom, host, source = np.nonzero(terms)
    yield 6 * mesh.ties.nodes[tie] + freedom, 6 * mesh.ties.hosts[tie, host] + source, terms[terms != 0]
    for link in mesh.links:
        values = rigid_arm(mesh.nodes[link.slaves] - mesh.nodes[link.master])[:, link.dofs]
        rows = 6 * link.slaves[:, None, None] + np.flatnonzero(link.dofs)[:, None]
        yield *np.broadcast_arrays(rows, 6 * link.master + np.arange(6)), values  # pyright: ignore[reportReturnType]
    for average in mesh.averages:
        rows = 6 * average.node + np.flatnonzero(average.dofs)[:, None]
        columns = (6 * average.others[:, None] + np.arange(3)).ravel()
        yield *np.broadcast_arrays(rows, columns), _fitted(mesh.nodes, average)[average.dofs]  # pyright: ignore[reportReturnType]


def _fitted(nodes: Floats, average: Average) -> Floats:
    """(6, 3 p): the rigid movement at the node that fits the others' translations best."""
    share = average.weights / average.weights.sum()
    centre = share @ nodes[average.others]
    turning = rigid_arm(nodes[average.others] - centre)[:, :3, 3:].reshape(-1, 3)
    weighted = turning.T * np.repeat(share, 3)
    turn = np.linalg.pinv(weighted @ turning, IN_LINE, hermitian=True) @ weighted
    return rigid_arm(nodes[average.node] - centre) @ np.vstack([np.kron(share, np.eye(3)), turn])


def _refuse(mesh: Mesh, bad: Mask, cause: str) -> None:
    if bad.any():
        raise Unsolvable(f"{mesh.name}: nodes {listed(mesh.node_ids[bad])} {cause}.", mesh.nodes[bad][0])
