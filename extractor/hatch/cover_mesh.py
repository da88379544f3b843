"""A cover's mesh in the ship's axes (x forward, y to port, z up) and in mm, with its edges."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import shapely
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from ...calc.fe.mesh import unit
from ...calc.messages import HoldcheckError, Notice, listed
from ..fe.building import collapsed_last
from ..hull.axes import Direction
from ..model import Floats, Ints, Mask, Model
from ..options import PlatingOptions

LEVEL = 0.6  # |n_z| above this is plating; the webs of trapezoid stiffeners stay well below
LEAST_AREA_MM2 = 1e-3  # a smaller shell has collapsed
MAX_SIZE_MM = 100_000.0  # several times the largest cover
MAX_SHELLS = 400_000
Z_PREFERRED = 0.7  # z counts as the least extent until it is this much greater than another
# With this many times more level plating below the webs than above, the model is upside down.
LOWER_EXCESS = 1.3
SLIVER_MM = 0.5  # the width given to an outline that has none


@dataclass(frozen=True)
class Joints:
    """Every pair of shells that share an edge. `straight` is 1 where one continues the other's plane."""

    first: Ints
    second: Ints
    edge: Ints
    straight: Floats


@dataclass(frozen=True)
class CoverMesh:
    """nodes (n, 3); shells (m, 4), a triangle repeating its third node; beams (k, 2).

    The rows of `axes` are forward, port and up in the model's system. The origin is the model's.
    """

    nodes: Floats
    shells: Ints
    beams: Ints
    axes: Floats
    mm_per_unit: float

    @cached_property
    def corners(self) -> Floats:
        return self.nodes[self.shells]

    @cached_property
    def is_triangle(self) -> Mask:
        return self.shells[:, 2] == self.shells[:, 3]

    @cached_property
    def area(self) -> Floats:
        return np.linalg.norm(area_vectors(self.corners), axis=1)

    @cached_property
    def normal(self) -> Floats:
        return area_vectors(self.corners) / self.area[:, None]

    @cached_property
    def corner_share(self) -> Floats:
        """(m, 4): the share of a uniform pressure that each corner takes."""
        before, after = (np.roll(self.corners, step, axis=1) - self.corners for step in (1, -1))
        spanned = np.linalg.norm(np.cross(after, before), axis=2) / 2
        share = 1 + spanned / self.area[:, None]
        share[self.is_triangle] = (1, 1, 1, 0)
        return share / share.sum(axis=1, keepdims=True)

    @cached_property
    def centre(self) -> Floats:
        return np.einsum("mc,mck->mk", self.corner_share, self.corners)

    @cached_property
    def is_level(self) -> Mask:
        return np.abs(self.normal[:, 2]) > LEVEL

    @cached_property
    def _sides(self) -> tuple[Ints, Ints, Ints]:
        ends = np.stack([self.shells, np.roll(self.shells, -1, axis=1)], axis=2).reshape(-1, 2)
        real = np.flatnonzero(ends[:, 0] != ends[:, 1])
        keys, edge = np.unique(self._keys(ends[real]), return_inverse=True)
        return keys, real // 4, edge

    @property
    def side_shell(self) -> Ints:
        """The shell of each side. A side is one shell's use of an edge."""
        return self._sides[1]

    @property
    def side_edge(self) -> Ints:
        return self._sides[2]

    @cached_property
    def edges(self) -> Ints:
        return np.stack(np.divmod(self._sides[0], len(self.nodes)), axis=1)

    @cached_property
    def edge_vector(self) -> Floats:
        return self.nodes[self.edges[:, 1]] - self.nodes[self.edges[:, 0]]

    @cached_property
    def edge_length(self) -> Floats:
        return np.linalg.norm(self.edge_vector, axis=1)

    @cached_property
    def edge_direction(self) -> Floats:
        return unit(self.edge_vector)

    @cached_property
    def edge_middle(self) -> Floats:
        return self.nodes[self.edges].mean(axis=1)

    @cached_property
    def is_free(self) -> Mask:
        """Edges of one shell only."""
        return np.bincount(self.side_edge) == 1

    @cached_property
    def beam_edge(self) -> Ints:
        """The shell edge that each beam lies on, or -1."""
        keys, wanted = self._sides[0], self._keys(self.beams)
        found = np.minimum(np.searchsorted(keys, wanted), len(keys) - 1)
        return np.where(keys[found] == wanted, found, -1)

    @cached_property
    def joints(self) -> Joints:
        direction = self.edge_direction[self.side_edge]
        inward = self.centre[self.side_shell] - self.edge_middle[self.side_edge]
        inward = unit(inward - direction * dot(inward, direction)[:, None])
        a, b = pairs_with_equal(self.side_edge)
        return Joints(self.side_shell[a], self.side_shell[b], self.side_edge[a], -dot(inward[a], inward[b]))

    @cached_property
    def part(self) -> Ints:
        """Per node: a label that it shares with all that elements join it to."""
        return components(len(self.nodes), *np.vstack([self.edges, self.beams]).T)

    def shells_at_edges(self, chosen: Mask) -> Ints:
        """For each edge, how many of the chosen shells use it."""
        return np.bincount(self.side_edge[chosen[self.side_shell]], minlength=len(self.edges))

    def edges_of_beams(self, chosen: Mask) -> Mask:
        edges = np.zeros(len(self.edges), dtype=bool)
        edges[self.beam_edge[chosen & (self.beam_edge >= 0)]] = True
        return edges

    def nodes_of(self, chosen: Mask | Ints) -> Mask:
        used = np.zeros(len(self.nodes), dtype=bool)
        used[self.shells[chosen]] = True
        return used

    def patches(self, chosen: Mask, joined: Mask | bool = True) -> Ints:
        """Number the connected sets of chosen shells from 0; others get -1. `joined` is per joint."""
        joints = self.joints
        use = joined & chosen[joints.first] & chosen[joints.second]
        labels = np.full(len(self.shells), -1)
        found = components(len(self.shells), joints.first[use], joints.second[use])
        labels[chosen] = np.unique(found[chosen], return_inverse=True)[1]
        return labels

    def rims(self, labels: Ints) -> tuple[Ints, Ints]:
        """The edges that bound the patches, and the patch of each."""
        label = labels[self.side_shell]
        keys = label[label >= 0] * len(self.edges) + self.side_edge[label >= 0]
        keys, uses = np.unique(keys, return_counts=True)
        patch, edge = np.divmod(keys[uses == 1], len(self.edges))
        return edge, patch

    def outline(self, rim: Ints, plane: Floats) -> shapely.Polygon:
        """A patch's polygon, from its rim edges, in the coordinates of the two axes (2, 3)."""
        points = self.nodes[self.edges[rim]] @ plane.T
        lines = shapely.multilinestrings(np.asarray(shapely.linestrings(points)))
        parts = [part for part in shapely.get_parts(shapely.build_area(lines)) if part.area > 0]
        return (
            max(parts, key=lambda part: part.area)
            if parts
            else shapely.MultiPoint(points.reshape(-1, 2)).convex_hull.buffer(SLIVER_MM)
        )

    def plane_of(self, shells: Ints) -> Floats:
        """Two axes (2, 3) in the plane of some shells: of a web, level and up; of plating, near x and y."""
        normals = self.normal[shells]
        normal = unit((self.area[shells] * np.sign(normals @ normals[0])) @ normals)
        if abs(normal[2]) > LEVEL:
            first = unit(np.array([abs(normal[2]), 0, -normal[0] * np.sign(normal[2])]))
            return np.array([first, np.cross(normal * np.sign(normal[2]), first)])
        first = unit(np.array([-normal[1], normal[0], 0]))
        second = np.cross(normal, first)
        return np.array([first * np.sign(first[np.argmax(np.abs(first))]), second * np.sign(second[2])])

    def _keys(self, ends: Ints) -> Ints:
        return ends.min(axis=1).astype(np.int64) * len(self.nodes) + ends.max(axis=1)


def cover_mesh(model: Model, options: PlatingOptions, length_m: float) -> tuple[CoverMesh, list[Notice]]:
    """Turn the model into the ship's axes and mm."""
    if len(model.shells) > MAX_SHELLS:
        raise HoldcheckError(f"{model.name}: has over {MAX_SHELLS} shells. Export one cover, or coarsen it.")
    nodes, shells = model.nodes.astype(float) * (1000 * length_m), collapsed_last(model.shells)
    corners = nodes[shells]
    if not np.ptp(corners.reshape(-1, 3), axis=0).max() <= MAX_SIZE_MM:
        raise HoldcheckError(
            f"{model.name}: is over {MAX_SIZE_MM / 1000:g} m across, so it is not one hatch cover. "
            "Export the cover alone, or set units under [model]."
        )
    areas = area_vectors(corners)
    flat = np.linalg.norm(areas, axis=1) < LEAST_AREA_MM2
    if flat.any():
        raise HoldcheckError(
            f"{model.name}: shells {listed(model.shell_ids[flat])} have no area. Remesh them."
        )
    up = _axis(options.up) if options.up else _upward(areas, corners.mean(axis=1), options.forward)
    forward = _axis(options.forward or ("y" if up[0] else "x"))
    axes = np.array([forward, np.cross(up, forward), up])
    notices = []
    if up[2] != 1 and not (options.up and options.forward):
        text = f"{axis_name(up)} is taken as up and {axis_name(forward)} as forward."
        notices.append(
            Notice(
                "axes-assumed", f"{text} If that is wrong, set up and forward under [model].", severity="high"
            )
        )
    return CoverMesh(nodes @ axes.T, shells, model.beams, axes, 1000 * length_m), notices


def axis_name(axis: Floats) -> str:
    return str(Direction(int(np.argmax(np.abs(axis))), int(np.sign(axis.sum()))))


def _axis(name: str) -> Floats:
    direction = Direction.parse(name)
    return np.eye(3)[direction.axis] * direction.sign


def _upward(areas: Floats, centres: Floats, forward: str | None) -> Floats:
    """Up is along the least extent. A single skin shows which way; a double skin is taken as upright."""
    extents = np.ptp(centres, axis=0) * (1.0, 1.0, Z_PREFERRED)
    k = int(np.argmin(np.where(_axis(forward), np.inf, extents) if forward else extents))
    size = np.linalg.norm(areas, axis=1)
    level = np.abs(areas[:, k]) > LEVEL * size
    if level.all():
        return np.eye(3)[k]
    above = centres[:, k] > np.average(centres[~level, k], weights=size[~level])
    return np.eye(3)[k] * (-1 if size[level & ~above].sum() > LOWER_EXCESS * size[level & above].sum() else 1)


def area_vectors(corners: Floats) -> Floats:
    return np.cross(corners[:, 2] - corners[:, 0], corners[:, 3] - corners[:, 1]) / 2


def dot(a: Floats, b: Floats) -> Floats:
    return np.einsum("...k,...k->...", a, b)


def components(count: int, first: Ints, second: Ints) -> Ints:
    graph = coo_array((np.ones(len(first), dtype=bool), (first, second)), shape=(count, count))
    return connected_components(graph, directed=False)[1].astype(np.int64)


def pairs_with_equal(keys: Ints) -> tuple[Ints, Ints]:
    """Every pair of positions that hold the same key."""
    order = np.argsort(keys, kind="stable")
    ordered, first, second = keys[order], [order[:0]], [order[:0]]
    for step in range(1, len(keys)):
        same = np.flatnonzero(ordered[step:] == ordered[:-step])
        if not len(same):
            break
        first.append(order[same])
        second.append(order[same + step])
    return np.concatenate(first), np.concatenate(second)


def members(labels: Ints) -> Iterator[Ints]:
    """The positions that hold label 0, then 1, and so on."""
    order = np.argsort(labels, kind="stable")
    bounds = np.searchsorted(labels[order], np.arange(labels.max(initial=-1) + 2))
    return (order[start:stop] for start, stop in zip(bounds[:-1], bounds[1:], strict=True))


def totals(labels: Ints, values: Floats | Mask, count: int) -> Floats:
    """Sums by label, leaving out the label -1."""
    return np.bincount(labels[labels >= 0], values[labels >= 0], minlength=count).astype(float)
