"""The stiffeners of a cover's plating, span by span, whether they are shells, beams or rods."""

import math
from dataclasses import dataclass, replace

import numpy as np
from scipy.spatial import cKDTree  # pyright: ignore[reportAttributeAccessIssue]

from ...calc.hatch.members import IN_LINE, Panel, Role, Stiffener
from ...calc.hatch.profile import Profile
from ..model import Floats, Ints, Mask
from .cover_mesh import CoverMesh, components, dot, members, pairs_with_equal, totals, unit
from .lines import SNIPE_GAP_MM, Flanges, Lines, shell_profile, station
from .net_scantlings import NetBeam, NetShells
from .options import EndCondition
from .roles import Roles
from .web_pieces import TOUCHING_MM

CLOSED_SHARE = 0.7  # of its rim: a flange with more than this on webs is that of a U
SECTIONS_AT = (0.2, 0.5, 0.8)  # of the span; nearer the ends, snipes and brackets change the section
FACE_BAR_RATIO = 8.0  # breadth over thickness of a flange that is known only by its area
CARRIES = 1.25  # a stiffener this many times as deep as one that meets it is its support
SNIPE_NOSE = 0.3  # of its depth: a web that ends lower than this is sniped


@dataclass(frozen=True)
class Structure:
    """What is known of a cover before its stiffeners and girders are measured."""

    mesh: CoverMesh
    roles: Roles
    lines: Lines
    net: NetShells
    beams: tuple[NetBeam, ...]
    beam_kind: Ints

    def beam(self, index: int) -> NetBeam:
        return self.beams[self.beam_kind[index]]


def u_profiles(mesh: CoverMesh, roles: Roles) -> Mask:
    """The shells of closed stiffeners: flanges without free edges, and the webs that carry them."""
    patch = mesh.patches(roles.shell == Role.STIFFENER_FLANGE)
    edge, label = mesh.rims(patch)
    count, length = int(patch.max()) + 1, mesh.edge_length[edge]
    on_webs = mesh.shells_at_edges(roles.shell == Role.STIFFENER)[edge] > 0
    closed = totals(label, length * on_webs, count) > CLOSED_SHARE * totals(label, length, count)
    flanges = np.append(closed, False)[patch]
    welded = (mesh.shells_at_edges(flanges) == 1)[mesh.side_edge] & (roles.shell == Role.STIFFENER)[
        mesh.side_shell
    ]
    return flanges | (
        np.isin(roles.facet, roles.facet[mesh.side_shell[welded]]) & (roles.shell == Role.STIFFENER)
    )


def find_stiffeners(
    structure: Structure,
    panels: tuple[Panel, ...],
    panel_of: Ints,
    given: dict[int, Profile],
    outer_ends: EndCondition,
) -> tuple[Stiffener, ...]:
    """`given` holds the user's net profile by shell. `outer_ends` applies where a stiffener stops."""
    finder = _Finder(structure, panels, panel_of, given, outer_ends)
    spans = [finder.measure(edges) for edges in finder.chains() if structure.lines.stiffened[edges].any()]
    spans.sort(key=lambda span: (span.plating, *np.round(span.ends.mean(axis=0), -1)))
    spans = _with_their_ends(structure, spans)
    return tuple(replace(span, id=number) for number, span in enumerate(spans, 1))


def _with_their_ends(structure: Structure, spans: list[Stiffener]) -> list[Stiffener]:
    """A stub of web or flange that runs on past a span's end belongs to that span."""
    mesh, owner = structure.mesh, np.full(len(structure.mesh.shells), -1)
    for index, span in enumerate(spans):
        owner[span.shells] = index
    left, owned = (
        np.flatnonzero(structure.roles.shells(Role.STIFFENER, Role.STIFFENER_FLANGE) & (owner < 0)),
        np.flatnonzero(owner >= 0),
    )
    if not (len(left) and len(owned)):
        return spans
    distance, nearest = cKDTree(mesh.centre[owned]).query(mesh.centre[left])
    taker = np.where(distance <= SNIPE_GAP_MM, owner[owned[nearest]], -1)
    return [
        replace(span, shells=np.union1d(span.shells, left[taker == index]))
        for index, span in enumerate(spans)
    ]


class _Finder:
    def __init__(
        self,
        structure: Structure,
        panels: tuple[Panel, ...],
        panel_of: Ints,
        given: dict[int, Profile],
        outer_ends: EndCondition,
    ) -> None:
        self.structure, self.panels, self.given, self.outer_ends = structure, panels, given, outer_ends
        self.mesh, self.roles, self.lines = mesh, roles, lines = (
            structure.mesh,
            structure.roles,
            structure.lines,
        )
        self.flanges = Flanges(mesh, roles, structure.net, Role.STIFFENER_FLANGE)
        self.is_u = u_profiles(mesh, roles)
        self.of_facet = list(members(np.where(roles.shell == Role.STIFFENER, roles.facet, -1)))

        # The panels on either side of each edge; the same one twice where there is only one.
        sides = np.flatnonzero(roles.shells(Role.TOP, Role.LOWER)[mesh.side_shell])
        self.beside = np.full((len(mesh.edges), 2), -1)
        self.beside[mesh.side_edge[sides], 0] = panel_of[mesh.side_shell[sides]]
        self.beside[mesh.side_edge[sides[::-1]], 1] = panel_of[mesh.side_shell[sides[::-1]]]
        self.on_rim = mesh.shells_at_edges(roles.shells(Role.TOP, Role.LOWER)) == 1
        self.rim_node = np.isin(np.arange(len(mesh.nodes)), mesh.edges[self.on_rim & ~lines.rigid])

        # A flange modelled as a beam, by the shell that it is welded to.
        self.face_bar = np.full(len(mesh.edges), -1)
        bars = np.flatnonzero(roles.beam == Role.STIFFENER_FLANGE)
        self.face_bar[mesh.beam_edge[bars]] = bars
        bar_of_side, self.bar_of_shell = self.face_bar[mesh.side_edge], np.full(len(mesh.shells), -1)
        self.bar_of_shell[mesh.side_shell[bar_of_side >= 0]] = bar_of_side[bar_of_side >= 0]

        depths = np.array([_depth(beam) for beam in structure.beams])[structure.beam_kind]
        self.depth = np.maximum(np.append(roles.depth, 0)[lines.shell], np.append(depths, 0)[lines.beam])
        self.deepest = np.zeros(len(mesh.nodes))
        np.maximum.at(self.deepest, mesh.edges.ravel(), np.repeat(self.depth, 2))
        self.meeting = np.bincount(mesh.edges[lines.secondary].ravel(), minlength=len(mesh.nodes))
        self.continues: dict[tuple[int, int], int] = {}  # by edge and node: the edge beyond the support

    def chains(self) -> list[Ints]:
        """Runs of edges in one line, from support to support."""
        mesh, lines = self.mesh, self.lines
        edges = np.flatnonzero(lines.secondary)
        a, b = pairs_with_equal(mesh.edges[edges].ravel())
        node, first, second = mesh.edges[edges].ravel()[a], edges[a // 2], edges[b // 2]
        straight = np.abs(dot(mesh.edge_direction[first], mesh.edge_direction[second])) > IN_LINE
        own = np.maximum(self.depth[first], self.depth[second])
        supported = lines.held[node] | ((self.deepest[node] > CARRIES * own) & (own > 0))
        through = straight & supported & ~lines.gap[first] & ~lines.gap[second]
        for near, far in ((first, second), (second, first)):
            for edge, at, beyond in np.column_stack([near, node, far])[through].tolist():
                self.continues[edge, at] = beyond
        joined = straight & ~supported
        labels = components(len(edges), a[joined] // 2, b[joined] // 2)
        chains: list[Ints] = [edges[chain] for chain in members(labels)]
        # A cantilever does not clamp the span behind it.
        tips = self.rim_node & ~lines.held
        cantilevers = {edge for chain in chains if tips[mesh.edges[chain]].any() for edge in chain.tolist()}
        self.continues = {end: beyond for end, beyond in self.continues.items() if beyond not in cantilevers}
        return chains

    def measure(self, edges: Ints) -> Stiffener:
        mesh, lines = self.mesh, self.lines
        nodes = mesh.edges[edges].ravel()
        along = mesh.nodes[nodes] @ mesh.edge_direction[edges[0]]
        tips = [int(np.argmin(along)), int(np.argmax(along))]
        ends = mesh.nodes[nodes[tips]]
        conditions = [self._end(int(edges[tip // 2]), int(nodes[tip])) for tip in tips]
        direction, overhangs = unit(ends[1] - ends[0]), "overhang" in conditions

        shared: dict[int, float] = {}
        spacing = 0.0
        for pair in np.unique(np.column_stack([self.beside[edges], self.on_rim[edges]]), axis=0).tolist():
            beside = pair[:1] if pair[2] else pair[:2]
            spacing = max(spacing, sum(self.panels[i].width_across(direction) for i in beside) / 2)
            for i in beside:
                shared[i] = float(mesh.edge_length[edges] @ (self.beside[edges] == i).any(axis=1))
        t_p = min(self.panels[i].thickness for i in shared)

        beams = lines.beam[edges][lines.beam[edges] >= 0]
        profiles = [self.structure.beams[kind].profile for kind in np.unique(self.structure.beam_kind[beams])]
        shells, inside = edges[:0], None
        if len(webs := edges[lines.shell[edges] >= 0]):
            shells, sections, inside = self._shell_sections(webs, direction, t_p, shared)
            profiles += sections
        known = [profile for profile in profiles if profile]
        weakest = min(known, key=lambda p: p.with_plating(spacing, t_p).modulus_cm3, default=None)
        yields = [*self.structure.net.yield_mpa[shells], *(self.structure.beam(i).yield_mpa for i in beams)]
        return Stiffener(
            id=0,
            plating=self.panels[next(iter(shared))].role,
            shells=shells,
            beams=beams,
            ends=ends,
            span=float(mesh.edge_length[edges].sum()) * (2 if overhangs else 1),
            spacing=spacing,
            profile=weakest if len(known) == len(profiles) else None,
            yield_mpa=float(min(yields)),
            fixed_ends=0 if overhangs else conditions.count("clamped"),
            sniped="sniped" in conditions,
            overhangs=overhangs,
            panels=shared,
            inside=inside,
        )

    def _end(self, edge: int, node: int) -> str:
        if self.lines.gap[edge] or self._is_cut_away(edge, node):
            return "sniped"
        if (edge, node) in self.continues:
            return "clamped"
        if self.lines.held[node] or self.deepest[node] > CARRIES * self.depth[edge] > 0:
            return self.outer_ends
        if self.meeting[node] > 1:  # it is welded to a stiffener of its own size
            return "supported"
        return "overhang" if self.rim_node[node] else "sniped"

    def _is_cut_away(self, edge: int, node: int) -> bool:
        """Whether a web of shells tapers to next to nothing where it meets a primary member."""
        mesh, shell = self.mesh, int(self.lines.shell[edge])
        if shell < 0 or not self.lines.held[node]:
            return False
        # The corners of the web on this side of the girder, which may lean.
        inward = unit((mesh.edge_middle[edge] - mesh.nodes[node]) * (1, 1, 0))
        web = self.of_facet[self.roles.facet[shell]]
        web = web[(mesh.centre[web] - mesh.nodes[node]) @ inward > 0]
        nodes = np.unique(mesh.shells[np.append(web, shell)])
        offsets = mesh.nodes[nodes] - mesh.nodes[node]
        distance, height = np.abs(offsets @ inward), np.abs(offsets[:, 2])
        depth = float(np.median(self.roles.depth[np.append(web, shell)]))
        at_end = (distance <= TOUCHING_MM) | (self.lines.held[nodes] & (distance <= depth))
        return bool(height[at_end].max() < SNIPE_NOSE * depth)

    def _shell_sections(
        self, edges: Ints, direction: Floats, t_p: float, shared: dict[int, float]
    ) -> tuple[Ints, list[Profile], tuple[int, ...] | None]:
        """The span's shells, its sections near both ends and at mid-span, and the panels inside a U."""
        mesh, roles, net = self.mesh, self.roles, self.structure.net
        level = unit(direction * (1, 1, 0))
        u = mesh.nodes[mesh.edges[edges]] @ level
        rooted = self.lines.shell[edges]
        web = np.concatenate([self.of_facet[facet] for facet in np.unique(roles.facet[rooted])])
        position, rise = mesh.centre[web] @ level, mesh.centre[web, 2] - mesh.edge_middle[edges, 2].mean()
        reach = roles.depth[rooted].max() + np.ptp(mesh.edge_middle[edges, 2])
        web = web[(position > u.min()) & (position < u.max()) & (np.abs(rise) < reach)]
        shells, sections, inside = [web, rooted], [], None
        for at in sorted({station(u, u.min() + share * np.ptp(u)) for share in SECTIONS_AT}):
            k = int(np.argmin(np.abs(u.mean(axis=1) - at)))
            shell, point = int(rooted[k]), mesh.edge_middle[edges[k]] + (at - u[k].mean()) * level
            flange = self.flanges.across(int(roles.facet[shell]), point, level)
            t_w = float(net.thickness[np.append(web, shell)].min())
            profile = shell_profile(float(roles.depth[shell]), t_w, t_p, flange)
            if flange:
                shells.append(
                    self.flanges.beside(
                        int(roles.facet[shell]), level, u.min(), u.max(), flange.breadth + reach
                    )
                )
                if self.is_u[shell]:
                    inward = np.array([-level[1], level[0], 0]) * (flange.left + flange.right)
                    leaning = {i: float(unit(self.panels[i].centre - point) @ inward) for i in shared}
                    inside = tuple(i for i in shared if leaning[i] > 0) or (
                        max(shared, key=leaning.__getitem__),
                    )
                    slope = 1 / float(abs(mesh.plane_of(np.array([shell]))[1, 2]))
                    h_w = float(roles.depth[shell]) / slope - (t_p + profile.t_f) / 2
                    profile = replace(profile, shape="U", h_w=max(h_w, t_w), b_f=profile.b_f / 2, slope=slope)
            elif len(bars := self.bar_of_shell[web][self.bar_of_shell[web] >= 0]):
                profile = _with_face_bar(profile, self.structure.beam(int(bars[len(bars) // 2])))
            sections.append(self.given.get(shell, profile))
        return np.unique(np.concatenate(shells)), sections, inside


def _depth(beam: NetBeam) -> float:
    if beam.profile:
        return beam.profile.h_w + beam.profile.t_f
    section = beam.section
    return math.sqrt(12 * max(section.i1 or 0, section.i2 or 0) / section.area) if section.area else 0.0


def _with_face_bar(web: Profile, bar: NetBeam) -> Profile:
    area = bar.section.area or 0.0
    if area <= 0:
        return web
    is_flat = bar.profile is not None and bar.profile.shape == "flat"
    t_f = (
        min(bar.profile.h_w, bar.profile.t_w) if bar.profile and is_flat else math.sqrt(area / FACE_BAR_RATIO)
    )
    return Profile("T", web.h_w - t_f / 2, web.t_w, area / t_f, t_f)
