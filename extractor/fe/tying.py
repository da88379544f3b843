"""Nodes that lie on a shell without being its corners. In the ship they are welded to it, so they are tied."""

from itertools import chain

import numpy as np
from scipy.sparse import coo_array, csr_array
from scipy.spatial import KDTree

from ...calc.arrays import Floats, Ints
from ...calc.fe.connections import GROUND, Ties
from ...calc.fe.mesh import Mesh
from ...calc.threads import cores

# A corner with less weight than this has no share in a node: the node lies on the opposite side.
_LEAST_WEIGHT = 1e-3
_BATCH = 20_000  # shells searched at a time, which bounds the memory


def find_ties(mesh: Mesh, reach_mm: float) -> Ties:
    """A node that a link or a spring holds is joined as the user means it, and is left alone."""
    free = mesh.element_nodes()
    free[mesh.linked_pairs()] = free[mesh.springs.nodes[mesh.springs.nodes != GROUND]] = False
    used = np.flatnonzero(free)
    tree, corners = KDTree(mesh.nodes[used]), mesh.shells.nodes
    found = [
        _lying_on(mesh.nodes, tree, used, corners[start : start + _BATCH], reach_mm)
        for start in range(0, len(corners), _BATCH)
    ]
    nodes, hosts, weights, gaps = (np.concatenate(column) for column in zip(*found, strict=True))
    # A corner without weight is named as the heaviest one, so that it joins nothing.
    hosts = np.where(weights > 0, hosts, np.take_along_axis(hosts, weights.argmax(axis=1)[:, None], axis=1))
    apart = np.flatnonzero(~_share_a_shell(mesh, np.column_stack([nodes, hosts])))
    order = apart[np.lexsort((gaps[apart], nodes[apart]))]
    ties = Ties(nodes, hosts, weights, np.ones((len(nodes), 6), dtype=bool)).take(order)
    return ties.take(_without_loops(ties))


def _lying_on(
    points: Floats, tree: KDTree, used: Ints, shells: Ints, reach: float
) -> tuple[Ints, Ints, Floats, Floats]:
    """The nodes, the corners of the half shell that each lies on, their weights, and the gap."""
    corners = points[shells]
    middle = corners.mean(axis=1)
    radius = np.linalg.norm(corners - middle[:, None], axis=2).max(axis=1)
    near = tree.query_ball_point(middle, radius + reach, return_sorted=False, workers=cores())
    shell = np.repeat(np.arange(len(shells)), [len(some) for some in near])
    node = used[np.fromiter(chain.from_iterable(near), dtype=np.int64, count=len(shell))]
    foreign = (shells[shell] != node[:, None]).all(axis=1)
    shell, node = shell[foreign], node[foreign]
    low, high = corners.min(axis=1) - reach, corners.max(axis=1) + reach
    boxed = ((points[node] >= low[shell]) & (points[node] <= high[shell])).all(axis=1)
    own, node = shells[shell[boxed]], node[boxed]

    is_quad = own[:, 2] != own[:, 3]
    hosts, node = np.vstack([own[:, :3], own[is_quad][:, [0, 2, 3]]]), np.append(node, node[is_quad])
    weights = _weights(points[hosts] - points[node, None])
    gaps = np.linalg.norm(np.einsum("th,thk->tk", weights, points[hosts]) - points[node], axis=1)
    on = gaps <= reach
    return node[on], hosts[on], weights[on], gaps[on]


def _weights(arms: Floats) -> Floats:
    """(k, 3): the place in each triangle that is nearest to a point, from the arms (k, 3, 3) to its corners."""
    opposite = np.cross(np.roll(arms, -1, axis=1), np.roll(arms, -2, axis=1))
    weights = np.einsum("thk,tk->th", opposite, opposite.sum(axis=1)).clip(0)
    weights[weights < _LEAST_WEIGHT * weights.sum(axis=1, keepdims=True)] = 0
    weights[~weights.any(axis=1), 0] = 1  # three corners in a line
    return weights / weights.sum(axis=1, keepdims=True)


def _share_a_shell(mesh: Mesh, groups: Ints) -> np.ndarray:
    """Whether one shell has all the nodes of a group (k, 4): it is a sliver, and nothing hangs there."""

    def members(rows: Ints) -> csr_array:
        places = (np.repeat(np.arange(len(rows)), 4), rows.ravel())
        table = csr_array(coo_array((np.ones(rows.size), places), shape=(len(rows), len(mesh.nodes))))
        table.data[:] = 1
        return table

    wanted = members(groups)
    shared = coo_array(wanted @ members(mesh.shells.nodes).T)
    return np.isin(np.arange(len(groups)), shared.row[shared.data == np.diff(wanted.indptr)[shared.row]])


def _without_loops(ties: Ties) -> Ints:
    """The first tie of each node that does not lead back to it, as where two edges hang on each other."""
    leaders: dict[int, list[int]] = {}
    kept = []
    for row, (node, hosts) in enumerate(zip(ties.nodes.tolist(), ties.hosts.tolist(), strict=True)):
        if node in leaders:
            continue
        seen, waiting = set(hosts), list(hosts)
        while waiting and node not in seen:
            further = set(leaders.get(waiting.pop(), ())) - seen
            seen |= further
            waiting += further
        if node not in seen:
            leaders[node] = hosts
            kept.append(row)
    return np.array(kept, dtype=np.int64)
