"""The lines along which a cover's plating is held up, and the sections that stand on them."""

from dataclasses import dataclass

import numpy as np

from ...calc.hatch.members import IN_LINE, Role
from ...calc.hatch.profile import Profile
from ..model import Floats, Ints, Mask
from .cover_mesh import CoverMesh, members
from .net_scantlings import NetShells
from .roles import Roles
from .web_pieces import TOUCHING_MM

SNIPE_GAP_MM = 450.0  # a stiffener that stops this near a primary member is sniped there
ONE_SIDED = 0.25  # of its breadth: a flange that reaches less far on one side is an angle's
OFF_CENTRE = 0.43  # of an element's length: a cut there misses the middle of a pair of triangles too
LEAST_HEIGHT_MM = 1.0  # given to a web that is lower than its plates are thick


@dataclass(frozen=True)
class Lines:
    """Per edge: what lies along it under the plating. `shell` and `beam` are a stiffener's, or -1."""

    plating: Mask
    rigid: Mask  # a primary member or a line of supports
    shell: Ints
    beam: Ints
    bracket: Mask
    gap: Mask  # from a sniped end on to the primary member
    held: Mask  # per node: on a primary member or a support

    @property
    def stiffened(self) -> Mask:
        return (self.shell >= 0) | (self.beam >= 0)

    @property
    def secondary(self) -> Mask:
        return self.stiffened | self.bracket | self.gap


def find_lines(mesh: CoverMesh, roles: Roles, bearing: Mask) -> Lines:
    plating = mesh.shells_at_edges(roles.shells(Role.TOP, Role.LOWER)) > 0
    webs = roles.shells(Role.WEB, Role.SKIRT)
    rigid = plating & ((mesh.shells_at_edges(webs) > 0) | bearing[mesh.edges].all(axis=1))
    shell, beam = np.full((2, len(plating)), -1)
    sides = (roles.shell == Role.STIFFENER)[mesh.side_shell]
    shell[mesh.side_edge[sides]] = mesh.side_shell[sides]
    beams = np.flatnonzero(roles.beam == Role.STIFFENER)
    beam[mesh.beam_edge[beams]] = beams
    shell[~plating | rigid] = beam[rigid] = -1
    bracket = plating & ~rigid & (mesh.shells_at_edges(roles.shell == Role.BRACKET) > 0)
    held = mesh.nodes_of(webs) | bearing
    stiffened = (shell >= 0) | (beam >= 0)
    gap = _gaps(mesh, plating & ~rigid, stiffened, stiffened | bracket, held)
    return Lines(plating, rigid, shell, beam, bracket, gap, held)


def _gaps(mesh: CoverMesh, open_plating: Mask, stiffened: Mask, taken: Mask, held: Mask) -> Mask:
    """Walk on from each loose end. Without these edges, the panels on either side would run together."""
    gap = np.zeros(len(taken), dtype=bool)
    loose = (np.bincount(mesh.edges[taken].ravel(), minlength=len(held)) == 1) & ~held
    starts = np.argwhere(loose[mesh.edges] & stiffened[:, None])
    if not len(starts):
        return gap
    candidates = np.flatnonzero(open_plating & ~taken)
    at_node = list(members(np.append(mesh.edges[candidates].ravel(), len(held))))
    for edge, end in starts:
        node, heading, path = mesh.edges[edge, end], mesh.edge_direction[edge] * (1 if end else -1), []
        while not held[node] and len(ends := at_node[node]):
            onward = mesh.edge_direction[candidates[ends // 2]] @ heading * (1 - 2 * (ends % 2))
            best = ends[np.argmax(onward)]
            path.append(candidates[best // 2])
            if onward.max() < IN_LINE or mesh.edge_length[path].sum() > SNIPE_GAP_MM:
                break
            node = mesh.edges[path[-1], 1 - best % 2]
        gap[path] |= held[node]
    return gap


@dataclass(frozen=True)
class Flange:
    """A flange cut across: its reach to either side of the web, and its shells."""

    left: float
    right: float
    area: float
    shells: Ints

    @property
    def breadth(self) -> float:
        return self.right - self.left

    @property
    def is_one_sided(self) -> bool:
        return min(-self.left, self.right) < ONE_SIDED * self.breadth


class Flanges:
    """Finds the flange that is welded to a web."""

    def __init__(self, mesh: CoverMesh, roles: Roles, net: NetShells, role: Role) -> None:
        self._mesh, self._thickness = mesh, net.thickness
        patch = mesh.patches(roles.shell == role)
        self._patches = list(members(patch))
        joints = mesh.joints
        web, flange = np.append(joints.first, joints.second), np.append(joints.second, joints.first)
        # A flange that only crosses a web meets it between two of the web's shells.
        on_rim = np.tile(mesh.shells_at_edges(roles.facet >= 0)[joints.edge] == 1, 2)
        welded = (roles.facet[web] >= 0) & (patch[flange] >= 0) & on_rim
        self._facet, self._patch = roles.facet[web[welded]], patch[flange[welded]]
        self._ends = mesh.nodes[mesh.edges[np.tile(joints.edge, 2)[welded]]]
        self._of_facet = list(members(np.append(self._facet, roles.facet.max() + 1)))

    def beside(self, facet: int, along: Floats, start: float, stop: float, reach: float) -> Ints:
        """The shells of a facet's flanges between two places along it, up to `reach` from their welds."""
        welds = self._of_facet[facet]
        u = self._ends[welds].mean(axis=1) @ along
        if not len(welds := welds[(u > start) & (u < stop)]):
            return welds
        shells = np.concatenate([self._patches[patch] for patch in np.unique(self._patch[welds])])
        centres = self._mesh.centre[shells]
        aside = np.abs((centres - self._ends[welds[0], 0]) @ np.array([-along[1], along[0], 0]))
        return shells[(centres @ along > start) & (centres @ along < stop) & (aside <= reach)]

    def across(self, facet: int, point: Floats, along: Floats) -> Flange | None:
        """The flange of a facet, cut square to `along` at the weld that is nearest to the point."""
        welds = self._of_facet[facet]
        u = (self._ends[welds] - point) @ along
        welds, u = welds[u[:, 0] * u[:, 1] < 0], u[u[:, 0] * u[:, 1] < 0]
        if not len(welds):
            return None
        roots = self._ends[welds, 0] + np.diff(self._ends[welds], axis=1)[:, 0] * u[:, :1] / -np.diff(u)
        nearest = int(np.argmin(np.linalg.norm(roots - point, axis=1)))
        shells = self._patches[self._patch[welds[nearest]]]
        corners = self._mesh.corners[shells] - roots[nearest]
        u, v = corners @ along, corners @ np.array([-along[1], along[0], 0])
        cut = (u.min(axis=1) < 0) & (u.max(axis=1) > 0)
        shells, u, v = shells[cut], u[cut], v[cut]
        u_next, v_next = np.roll(u, -1, axis=1), np.roll(v, -1, axis=1)
        crosses = (u < 0) != (u_next < 0)
        hits = v + (v_next - v) * u / np.where(crosses, u - u_next, 1)
        low, high = np.where(crosses, hits, np.inf).min(axis=1), np.where(crosses, hits, -np.inf).max(axis=1)
        kept, left, right = np.zeros(len(shells), dtype=bool), 0.0, 0.0
        while (more := ~kept & (low < right + TOUCHING_MM) & (high > left - TOUCHING_MM)).any():
            kept |= more
            left, right = min(left, low[more].min()), max(right, high[more].max())
        area = float((high - low)[kept] @ self._thickness[shells[kept]])
        return Flange(float(left), float(right), area, shells[kept]) if area > 0 else None


def shell_profile(depth: float, t_w: float, t_p: float, flange: Flange | None) -> Profile:
    """A section modelled by its mid-planes: half of the plating and of the flange come off the web."""
    if flange is None:
        return Profile("flat", max(depth - t_p / 2, LEAST_HEIGHT_MM), t_w)
    t_f = flange.area / flange.breadth
    shape = "angle" if flange.is_one_sided else "T"
    return Profile(shape, max(depth - (t_p + t_f) / 2, LEAST_HEIGHT_MM), t_w, flange.breadth, t_f)


def station(u: Floats, wanted: float) -> float:
    """A place near `wanted` that lies clear of the node positions u, so that a cut meets no corner."""
    marks = np.unique(np.round(u))
    after = int(np.clip(np.searchsorted(marks, wanted), 1, len(marks) - 1))
    return float(marks[after - 1] + OFF_CENTRE * (marks[after] - marks[after - 1]))
