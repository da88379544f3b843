"""The stiffeners on the webs of primary members. One bounds a panel only if it can hold the web flat."""

from dataclasses import dataclass, replace

import numpy as np

from ...calc.hatch.members import ALONG, IN_LINE, Role, WebStiffener
from ...calc.hatch.profile import Profile, least_web_thickness
from ..model import Floats, Ints, Mask
from .cover_mesh import components, dot, members, pairs_with_equal
from .openings import Hole
from .roles import COPLANAR
from .stiffeners import Structure

# A stiffener keeps a line of the web straight if its inertia reaches this many times h t³, where h is its
# span, or the web's depth if that is less. It is what a square panel needs of a rigid transverse stiffener.
RIGID_INERTIA = 1.5
ATTACHED_WEB = 30.0  # thicknesses of the web that bend with a stiffener
BRACKET_HEIGHT = 0.3  # of its length: a plate that stands out further is a bracket, and no flat bar
EDGE_BAR_AREA = 5.0  # in t² of the plate: a lighter bar does not hold a free edge straight


@dataclass(frozen=True)
class WebLine:
    """One span of a stiffener on a web, with the edges under it. Its `member` has no panels yet."""

    edges: Ints
    member: WebStiffener
    is_stiff: bool


def find_web_lines(structure: Structure, holes: list[Hole]) -> list[WebLine]:
    """Upright stiffeners span the web's depth. The others span between girders and the stiff upright ones."""
    mesh, roles = structure.mesh, structure.roles
    finder = _Finder(structure)
    own = mesh.shells_at_edges(roles.shell != Role.BRACKET)
    webs = mesh.shells_at_edges(roles.shells(Role.WEB, Role.SKIRT))
    rooted = (mesh.shells_at_edges(roles.shell == Role.BRACKET) > 0) | mesh.edges_of_beams(
        roles.beam == Role.BRACKET
    )
    lined = rooted & (webs == 2) & (own == 2) & ~_folds(structure)
    upright = np.abs(mesh.edge_direction[:, 2]) > ALONG

    held = np.zeros(len(mesh.nodes), dtype=bool)
    held[mesh.edges[(webs > 2) | structure.lines.plating | _folds(structure)]] = True
    cut_off = np.zeros(len(mesh.nodes), dtype=bool)
    for hole in holes:
        cut_off[mesh.edges[hole.edges[finder.is_loose[hole.edges]]]] = True
    lines: list[WebLine] = []
    for edges in (lined & upright, lined & ~upright):
        for chain in finder.chains(np.flatnonzero(edges), held):
            line = finder.measure(chain)
            nodes, uses = np.unique(mesh.edges[chain], return_counts=True)
            # An end at the free edge of a hole has no support.
            lines.append(replace(line, is_stiff=False) if (cut_off & ~held)[nodes[uses == 1]].any() else line)
        for line in lines:
            held[mesh.edges[line.edges]] |= line.is_stiff
    return lines


def loose_edges(structure: Structure) -> Mask:
    """Free edges that neither a support nor a bar of some size holds."""
    mesh = structure.mesh
    areas = np.array([beam.section.area or 0.0 for beam in structure.beams])[structure.beam_kind]
    on_edges = mesh.beam_edge >= 0
    bars = np.bincount(mesh.beam_edge[on_edges], areas[on_edges], len(mesh.edges))
    thickness = np.zeros(len(mesh.edges))
    thickness[mesh.side_edge] = structure.net.thickness[mesh.side_shell]
    return mesh.is_free & ~structure.lines.rigid & (bars < EDGE_BAR_AREA * thickness**2)


def _folds(structure: Structure) -> Mask:
    """Edges at which two webs meet at an angle."""
    mesh, facet, webs = structure.mesh, structure.roles.facet, structure.roles.shells(Role.WEB, Role.SKIRT)
    first, second = mesh.joints.first, mesh.joints.second
    folds = np.zeros(len(mesh.edges), dtype=bool)
    folds[mesh.joints.edge[webs[first] & webs[second] & (facet[first] != facet[second])]] = True
    return folds


class _Finder:
    def __init__(self, structure: Structure) -> None:
        self.structure, self.mesh, roles = structure, structure.mesh, structure.roles
        mesh, self.is_loose = self.mesh, loose_edges(structure)
        self.web, self.strip, self.beam = np.full((3, len(mesh.edges)), -1)
        for at_edge, chosen in (
            (self.web, roles.shells(Role.WEB, Role.SKIRT)),
            (self.strip, roles.shell == Role.BRACKET),
        ):
            sides = chosen[mesh.side_shell]
            at_edge[mesh.side_edge[sides]] = mesh.side_shell[sides]
        beams = np.flatnonzero((roles.beam == Role.BRACKET) & (mesh.beam_edge >= 0))
        self.beam[mesh.beam_edge[beams]] = beams
        self.plate = mesh.patches(roles.shell == Role.BRACKET, mesh.joints.straight > COPLANAR)
        self.plates = list(members(self.plate))
        first, second = mesh.joints.first, mesh.joints.second
        welds = (
            (self.plate[first] >= 0) & (self.plate[second] >= 0) & (self.plate[first] != self.plate[second])
        )
        self.welded = self.plate[np.column_stack([first[welds], second[welds]])]
        self.weld_direction = mesh.edge_direction[mesh.joints.edge[welds]]

    def chains(self, edges: Ints, held: Mask) -> list[Ints]:
        """Runs of edges in one line, between the nodes that are held."""
        mesh, ends = self.mesh, self.mesh.edges[edges].ravel()
        a, b = pairs_with_equal(ends)
        straight = (
            np.abs(dot(mesh.edge_direction[edges[a // 2]], mesh.edge_direction[edges[b // 2]])) > IN_LINE
        )
        joined = straight & ~held[ends[a]]
        return [edges[chain] for chain in members(components(len(edges), a[joined] // 2, b[joined] // 2))]

    def measure(self, edges: Ints) -> WebLine:
        """Its weakest section counts."""
        structure, mesh, webs = self.structure, self.mesh, self.web[edges]
        points, direction = mesh.nodes[mesh.edges[edges].ravel()], mesh.edge_direction[edges[0]]
        ends = points[[np.argmin(points @ direction), np.argmax(points @ direction)]]
        t, beams = float(structure.net.thickness[webs].max()), self.beam[edges][self.strip[edges] < 0]

        def inertia(profile: Profile) -> float:
            return profile.with_plating(ATTACHED_WEB * t, t).inertia

        sections, shells, is_bracket = [], [edges[:0]], False
        for beam in (structure.beams[kind] for kind in np.unique(structure.beam_kind[beams])):
            least = 0.0 if beam.is_rod else beam.standing_inertia
            sections.append((inertia(beam.profile) if beam.profile else least, beam.profile, beam.yield_mpa))
        for plate in np.unique(self.plate[self.strip[edges][self.strip[edges] >= 0]]).tolist():
            profile, own, stubby = self._strip(plate, edges, ends, t)
            sections.append((inertia(profile), profile, float(structure.net.yield_mpa[own].min())))
            shells.append(own)
            is_bracket |= stubby
        weakest, profile, _ = min(sections, key=lambda section: section[0])
        member = WebStiffener(
            id=0,
            shells=np.concatenate(shells),
            beams=beams,
            ends=ends,
            profile=profile,
            yield_mpa=min(section[2] for section in sections),
            is_bracket=is_bracket,
            panels=(),
        )
        reach = min(member.length, float(structure.roles.depth[webs].max()))
        return WebLine(edges, member, weakest >= RIGID_INERTIA * reach * t**3)

    def _strip(self, plate: int, edges: Ints, ends: Floats, t_web: float) -> tuple[Profile, Ints, bool]:
        """The section of a plate that stands on some edges, its shells, and whether it is a bracket."""
        mesh, net, length = self.mesh, self.structure.net, float(np.linalg.norm(ends[1] - ends[0]))
        direction = (ends[1] - ends[0]) / length

        def beside(shells: Ints) -> Ints:
            u = (mesh.centre[shells] - ends[0]) @ direction
            within = shells[(u > 0) & (u < length)]
            return within if len(within) else shells

        web = beside(self.plates[plate])
        rooted = float(mesh.edge_length[edges] @ (np.append(self.plate, -1)[self.strip[edges]] == plate))
        height, t_w = float(mesh.area[web].sum()) / rooted, float(net.thickness[web].min())
        profile = Profile("flat", max(height - t_web / 2, t_w), t_w)
        lengthwise = (self.welded == plate).any(axis=1) & (np.abs(self.weld_direction @ direction) > IN_LINE)
        if len(others := np.setdiff1d(self.welded[lengthwise], plate)):
            flange = beside(np.concatenate([self.plates[other] for other in others]))
            b_f, t_f = float(mesh.area[flange].sum()) / rooted, float(net.thickness[flange].min())
            profile = Profile("angle", max(profile.h_w - t_f / 2, t_w), t_w, b_f, t_f)
            web = np.append(web, flange)
        if height <= BRACKET_HEIGHT * length:
            return profile, web, False
        slender = least_web_thickness(profile, float(net.yield_mpa[web].min())) / t_w
        return replace(profile, h_w=profile.h_w / max(slender, 1.0)), web, True
