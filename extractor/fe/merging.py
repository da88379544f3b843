"""Coincident nodes made one, and a mesh cut down to some of its elements."""

from dataclasses import fields, replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from ...calc.arrays import Ints, Mask
from ...calc.fe.connections import GROUND, Average, Link, Springs
from ...calc.fe.mesh import Mesh
from ...calc.fe.shells import LEAST_AREA_MM2, flatten
from .building import collapsed_last


def merged(mesh: Mesh, reach_mm: float) -> tuple[Mesh, Ints, Mask]:
    """The mesh, the nodes that gave way to others, and which shells are left: one that collapses is dropped.

    Two nodes that a spring or a link joins are meant to be two, and stay so.
    """
    used, count = np.flatnonzero(mesh.element_nodes()), len(mesh.nodes)
    pairs = used[KDTree(mesh.nodes[used]).query_pairs(reach_mm, output_type="ndarray")]
    meant = np.sort(np.vstack([mesh.linked_pairs(), mesh.springs.nodes]), axis=1)
    pairs = pairs[~np.isin(pairs @ (count, 1), meant @ (count, 1))]
    graph = coo_array((np.ones(len(pairs), dtype=bool), tuple(pairs.T)), shape=(count, count))
    label = connected_components(graph, directed=False)[1]
    keeper = np.unique(label, return_index=True)[1][label]

    shells = replace(mesh.shells, nodes=collapsed_last(keeper[mesh.shells.nodes]))
    beams = replace(mesh.beams, nodes=keeper[mesh.beams.nodes])
    sprung = np.where(mesh.springs.nodes == GROUND, GROUND, keeper[mesh.springs.nodes])
    averages = (replace(a, node=int(keeper[a.node]), others=keeper[a.others]) for a in mesh.averages)
    joined = replace(
        mesh,
        shells=shells,
        beams=beams,
        springs=replace(mesh.springs, nodes=sprung),
        links=tuple(_merged_links(mesh.links, keeper)),
        averages=tuple(averages),
    )
    whole = flatten(mesh.nodes, shells).area >= LEAST_AREA_MM2
    gone = np.flatnonzero(keeper != np.arange(count))
    return with_only(joined, whole, beams.nodes[:, 0] != beams.nodes[:, 1]), gone, whole


def with_only(mesh: Mesh, shells: Mask, beams: Mask) -> Mesh:
    """Some of the elements, without the links, springs and ties that then join nothing. Nodes keep their rows."""
    mesh = replace(mesh, shells=mesh.shells.take(shells), beams=mesh.beams.take(beams))
    solid = mesh.element_nodes()
    alive = solid.copy()
    alive[[link.master for link in mesh.links if solid[link.slaves].any()]] = True
    # A node between two connections passes load on, although it has no element.
    ends = [mesh.springs.nodes[mesh.springs.nodes != GROUND], *(link.slaves for link in mesh.links)]
    ends.append(np.array([link.master for link in mesh.links] + [a.node for a in mesh.averages], dtype=int))
    alive |= np.bincount(np.concatenate(ends), minlength=len(alive)) > 1
    links = (replace(link, slaves=link.slaves[alive[link.slaves]]) for link in mesh.links)
    averages = (
        Average(a.node, a.dofs, a.others[alive[a.others]], a.weights[alive[a.others]])
        for a in mesh.averages
        if alive[a.node]
    )
    return replace(
        mesh,
        springs=some_springs(mesh.springs, np.append(alive, True)[mesh.springs.nodes].all(axis=1)),
        links=tuple(link for link in links if len(link.slaves) and alive[link.master]),
        averages=tuple(average for average in averages if len(average.others)),
        ties=mesh.ties.take(solid[mesh.ties.nodes] & solid[mesh.ties.hosts].all(axis=1)),
    )


def some_springs(springs: Springs, chosen: Mask) -> Springs:
    """The chosen springs."""
    return Springs(**{column.name: getattr(springs, column.name)[chosen] for column in fields(springs)})


def _merged_links(links: tuple[Link, ...], keeper: Ints) -> list[Link]:
    """Of twin nodes that two links lead, the one that is kept follows the first link."""
    led_as, found = np.full(len(keeper), -1), []
    for link in links:
        slaves, first = np.unique(keeper[link.slaves], return_index=True)
        own = link.slaves[first]
        fresh = (slaves != keeper[link.master]) & ((led_as[slaves] < 0) | (led_as[slaves] == own))
        led_as[slaves[fresh]] = own[fresh]
        found.append(Link(int(keeper[link.master]), link.dofs, slaves[fresh]))
    return found
