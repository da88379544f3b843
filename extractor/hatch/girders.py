"""The primary members and skirts of a cover: their spans, flanges and sections."""

import numpy as np
import shapely

from ...calc.hatch.members import FlangeRun, Girder, Role, Side
from ...calc.hatch.profile import Profile
from ...calc.hatch.scantlings import UNSUPPORTED_FLANGE_M
from ..model import Floats, Ints, Mask
from .cover_mesh import members
from .lines import Flange, Flanges, shell_profile, station
from .roles import LEVEL_BEAM, SKIRT_REACH_MM, outboard
from .stiffeners import FACE_BAR_RATIO, Structure
from .supports import Supports

PAD_REACH_MM = 250.0  # a support this near a web, in plan, carries it
ATTACHED_PLATING = 20.0  # thicknesses of plating that count, on one side, in an edge girder's inertia
SECTIONS_AT = (0.1, 0.3, 0.5, 0.7, 0.9)  # of a girder's length
BREADTHS_AT = np.array([0.25, 0.5, 0.75])  # of an unsupported run; a flange tapers at its ends
# The cosines within which a skirt faces forward and aft. A bevelled corner takes the greater load.
FACES_FORWARD, FACES_AFT = 0.5, 0.87
BARE_MM = 2 * SKIRT_REACH_MM  # the edge of the plating is further than this from no girder, even at a corner
SAME_MM = 1.0  # lengths that differ less are equal, whatever the round-off of a deck
SHORTEST_BAY_MM = 700.0  # the middle of a shorter one may lie on the flange of a crossing girder
FLANGE_ZONE = 0.35  # a bracket that reaches this near the flange, in depths, holds it sideways


def find_girders(structure: Structure, supports: Supports) -> tuple[Girder, ...]:
    mesh, roles = structure.mesh, structure.roles
    webs, joints = roles.shells(Role.WEB, Role.SKIRT), mesh.joints
    label = mesh.patches(webs, roles.facet[joints.first] == roles.facet[joints.second])
    flanges = Flanges(mesh, roles, structure.net, Role.FLANGE)
    ordered = sorted(members(label), key=lambda shells: tuple(np.round(mesh.centre[shells].mean(axis=0), -1)))
    found = [_Web(structure, flanges, shells) for shells in ordered]
    spans = _spans(found, supports.bearing)
    return tuple(web.girder(i + 1, spans[i]) for i, web in enumerate(found))


def bare_edges(structure: Structure, girders: tuple[Girder, ...]) -> tuple[Floats, ...]:
    """For each leaf that lacks an edge girder somewhere, the point of its edge that is furthest from one."""
    mesh, found = structure.mesh, []
    for label, plan in structure.roles.leaf_plans.items():
        own = [
            g.ends[:, :2] for g in girders if g.at_edge and mesh.part[mesh.shells[g.shells[0], 0]] == label
        ]
        points = shapely.get_coordinates(shapely.segmentize(plan.boundary, SKIRT_REACH_MM))
        distance = (
            shapely.distance(shapely.MultiLineString(own), shapely.points(points))
            if own
            else np.array([np.inf])
        )
        if distance.max() > BARE_MM:
            found.append(np.append(points[distance.argmax()], mesh.nodes[mesh.part == label, 2].max()))
    return tuple(found)


def _spans(webs: list["_Web"], bearing: Mask) -> dict[int, float]:
    """Girders that stand on pads come first; the others span between those that carry them.

    Taking the whole length of a girder that rests on others would raise the allowed deflection.
    """
    stations, spans = [web.pads(bearing) for web in webs], {}
    while carried := [i for i, u in enumerate(stations) if i not in spans and webs[i].stands_on(u)]:
        spans |= {i: webs[i].span(stations[i]) for i in carried}
        carrying = np.concatenate([webs[i].nodes for i in carried])
        stations = [np.append(u, web.meets(carrying)) for web, u in zip(webs, stations, strict=True)]
    return {i: spans.get(i) or web.span(stations[i]) for i, web in enumerate(webs)}


class _Web:
    def __init__(self, structure: Structure, flanges: Flanges, shells: Ints) -> None:
        self.structure, self.flanges, self.shells = structure, flanges, shells
        self.mesh, self.roles = mesh, roles = structure.mesh, structure.roles
        self.nodes = np.unique(mesh.shells[shells])
        self.along = mesh.plane_of(shells)[0]
        self.middle = np.average(mesh.centre[shells], axis=0, weights=mesh.area[shells])
        self.corner_u = (mesh.corners[shells] - self.middle) @ self.along
        own = np.zeros(len(mesh.shells), dtype=bool)
        own[shells] = True
        uses = mesh.shells_at_edges(own)
        under_top = mesh.shells_at_edges(roles.shell == Role.TOP) > 0
        self.foot = np.flatnonzero(
            (uses == 1) & ~under_top & (np.abs(mesh.edge_direction[:, 2]) < LEVEL_BEAM)
        )
        self.foot_u = (mesh.nodes[mesh.edges[self.foot]] - self.middle) @ self.along
        self.on_skin = structure.lines.plating[self.foot]
        others = ~own & roles.shells(Role.WEB, Role.SKIRT, Role.BRACKET) & ~mesh.is_level
        self.braced = np.flatnonzero(mesh.nodes_of(own) & mesh.nodes_of(others))
        self.bar = np.full(len(mesh.edges), -1)
        bars = np.flatnonzero(roles.beam == Role.FLANGE)
        self.bar[mesh.beam_edge[bars]] = bars
        plating = (roles.shell == Role.TOP)[mesh.side_shell] & (uses > 0)[mesh.side_edge]
        beside = structure.net.thickness[mesh.side_shell[plating]]
        self.t_p = float(beside.min()) if len(beside) else 0.0

    def pads(self, bearing: Mask) -> Floats:
        """Where supports stand along the web."""
        own_part = self.mesh.part == self.mesh.part[self.nodes[0]]
        pads = self.mesh.nodes[bearing & own_part] - self.middle
        u, beside = pads @ self.along, np.abs(pads @ (-self.along[1], self.along[0], 0))
        beyond = np.maximum(self.corner_u.min() - u, u - self.corner_u.max())
        return u[np.maximum(beside, beyond) <= PAD_REACH_MM]

    def stands_on(self, stations: Floats) -> bool:
        return bool(len(stations) and np.ptp(stations) > 2 * PAD_REACH_MM)

    def meets(self, nodes: Ints) -> Floats:
        return (self.mesh.nodes[np.intersect1d(self.nodes, nodes)] - self.middle) @ self.along

    def span(self, stations: Floats) -> float:
        ends = np.array([self.corner_u.min(), self.corner_u.max()])
        return float(np.diff(np.unique(np.append(np.clip(stations, *ends), ends))).max())

    def girder(self, number: int, span: float) -> Girder:
        start, stop = float(self.corner_u.min()), float(self.corner_u.max())
        sections = [self._section(start + share * (stop - start)) for share in SECTIONS_AT]
        plan = self.roles.leaf_plans.get(int(self.mesh.part[self.nodes[0]]), self.roles.plan)
        # Where girders cross, a cut would run along the other one's flange.
        marks = np.unique(
            np.append((self.mesh.nodes[self.braced] - self.middle) @ self.along, (start, stop)).round()
        )
        bays = ((marks[:-1] + marks[1:]) / 2)[np.diff(marks) >= min(SHORTEST_BAY_MM, np.diff(marks).max())]
        flanged = (profile for profile, breadth in map(self._section, bays.tolist()) if breadth)
        return Girder(
            id=number,
            shells=self.shells,
            ends=self.middle + np.outer((start, stop), self.along),
            depth=float(self.roles.depth[self.shells].max()),
            span=span,
            side=self._side(),
            runs=self._runs(start, stop),
            inertia=min(p.with_plating(ATTACHED_PLATING * self.t_p, self.t_p).inertia for p, _ in sections),
            at_edge=outboard(self.mesh, self.shells, plan) is not None,
            flanges=tuple(dict.fromkeys((round(p.b_f), round(p.t_f, 1)) for p in flanged)),
        )

    def _side(self) -> Side | None:
        outward = outboard(self.mesh, self.shells, self.roles.plan)
        if outward is None or self.roles.shell[self.shells[0]] != Role.SKIRT:
            return None
        if outward[0] > FACES_FORWARD:
            return "front"
        return "aft" if outward[0] < -FACES_AFT else "port" if outward[1] > 0 else "starboard"

    def _runs(self, start: float, stop: float) -> tuple[FlangeRun, ...]:
        """Stretches over 3 m on which nothing holds the foot of the web sideways."""
        holds = [start, stop, *self.foot_u[self.on_skin].ravel()]
        if len(self.foot):
            braced = self.mesh.nodes[self.braced]
            u = (braced - self.middle) @ self.along
            nearest = np.abs(u[:, None] - self.foot_u.mean(axis=1))
            foot_z = np.where(
                nearest <= nearest.min(axis=1, keepdims=True) + SAME_MM,
                self.mesh.edge_middle[self.foot, 2],
                np.inf,
            )
            depth = self.roles.depth[self.shells].max()
            holds += list(u[braced[:, 2] - foot_z.min(axis=1) < FLANGE_ZONE * depth])
        marks, runs = np.unique(holds), []
        for a, b in zip(marks[:-1], marks[1:], strict=True):
            if b - a > 1000 * UNSUPPORTED_FLANGE_M + SAME_MM:
                for u in np.clip(a + BREADTHS_AT * (b - a), start, stop).tolist():
                    column = self._column(station(self.corner_u, u))
                    depth = float(self.roles.depth[column].max())
                    runs.append(
                        FlangeRun(
                            float(b - a), depth, self._section(u)[1], self.middle + u * self.along, column
                        )
                    )
        return tuple(runs)

    def _column(self, u: float) -> Ints:
        distance = np.maximum(np.maximum(self.corner_u.min(axis=1) - u, u - self.corner_u.max(axis=1)), 0)
        return self.shells[distance == distance.min()]

    def _section(self, wanted: float) -> tuple[Profile, float | None]:
        """The section near a place, and its flange's breadth."""
        u, net = station(self.corner_u, wanted), self.structure.net
        column = self._column(u)
        point = self.middle + u * self.along
        point[2] = self.mesh.corners[column, :, 2].min()
        flange = self.flanges.across(int(self.roles.facet[column[0]]), point, self.along)
        breadth = flange.breadth if flange else 0.0
        here = np.flatnonzero((self.foot_u.min(axis=1) < u) & (u < self.foot_u.max(axis=1)))
        # Any edge above the lowest is that of an opening, and a bar on it is no flange of the girder.
        here = here[np.argsort(self.mesh.edge_middle[self.foot[here], 2])[:1]]
        if flange is None and self.on_skin[here].any():
            t = float(net.thickness[self.roles.shell == Role.LOWER].min())
            flange = Flange(0, ATTACHED_PLATING * t, ATTACHED_PLATING * t**2, column[:0])
        elif flange is None and (index := self.bar[self.foot[here]].max(initial=-1)) >= 0:
            bar = self.structure.beam(int(index))
            breadth = (
                max(bar.profile.h_w, bar.profile.t_w) if bar.profile and bar.profile.shape == "flat" else None
            )
            if bar.section.area:
                width = breadth or (FACE_BAR_RATIO * bar.section.area) ** 0.5
                flange = Flange(-width / 2, width / 2, bar.section.area, column[:0])
        depth, t_w = float(self.roles.depth[column].max()), float(net.thickness[column].min())
        return shell_profile(depth, t_w, self.t_p, flange), breadth
