"""The primary members and skirts of a cover: their spans, flanges and sections."""

import numpy as np

from ...calc.hatch.members import FlangeRun, Girder, Role, Side
from ...calc.hatch.profile import Profile
from ...calc.hatch.scantlings import UNSUPPORTED_FLANGE_M
from ..model import Floats, Ints, Mask
from .cover_mesh import members
from .lines import Flange, Flanges, shell_profile, station
from .roles import outboard
from .stiffeners import Structure
from .supports import Supports

PAD_REACH_MM = 250.0  # a support this near a web, in plan, carries it
ATTACHED_PLATING = 20.0  # thicknesses of plating that count, on one side, in an edge girder's inertia
FLANGE_ZONE = 0.35  # a bracket that reaches this near the flange, in depths, holds it sideways


def find_girders(structure: Structure, supports: Supports) -> tuple[Girder, ...]:
    mesh, roles = structure.mesh, structure.roles
    webs, joints = roles.shells(Role.WEB, Role.SKIRT), mesh.joints
    label = mesh.patches(webs, roles.facet[joints.first] == roles.facet[joints.second])
    flanges = Flanges(mesh, roles, structure.net, Role.FLANGE)
    ordered = sorted(members(label), key=lambda shells: tuple(np.round(mesh.centre[shells].mean(axis=0), -1)))
    found = [_Web(structure, flanges, shells, supports) for shells in ordered]
    spans = _spans(found, supports.bearing)
    return tuple(web.girder(i + 1, spans[i]) for i, web in enumerate(found))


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
    def __init__(self, structure: Structure, flanges: Flanges, shells: Ints, supports: Supports) -> None:
        self.structure, self.flanges, self.shells = structure, flanges, shells
        self.mesh, self.roles = mesh, roles = structure.mesh, structure.roles
        self.nodes = np.unique(mesh.shells[shells])
        self.along = mesh.plane_of(shells)[0]
        self.middle = np.average(mesh.centre[shells], axis=0, weights=mesh.area[shells])
        self.corner_u = (mesh.corners[shells] - self.middle) @ self.along
        tips = self.middle + np.outer((self.corner_u.min(), self.corner_u.max()), self.along)
        # An end at a plane of symmetry; a web that lies in the plane has its middle there too.
        self.cut = supports.on_mirrors(tips) & ~supports.on_mirrors(self.middle[None])
        own = np.zeros(len(mesh.shells), dtype=bool)
        own[shells] = True
        uses = mesh.shells_at_edges(own)
        under_top = mesh.shells_at_edges(roles.shell == Role.TOP) > 0
        self.foot = np.flatnonzero((uses == 1) & ~under_top & (np.abs(mesh.edge_direction[:, 2]) < 0.7))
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
        return bool(len(stations) and np.ptp(self._mirrored(stations)) > 2 * PAD_REACH_MM)

    def meets(self, nodes: Ints) -> Floats:
        return (self.mesh.nodes[np.intersect1d(self.nodes, nodes)] - self.middle) @ self.along

    def span(self, stations: Floats) -> float:
        ends = np.array([self.corner_u.min(), self.corner_u.max()])
        marks = np.append(np.clip(stations, *ends), ends[~self.cut])
        return float(np.diff(self._mirrored(marks if len(marks) else ends)).max())

    def _mirrored(self, marks: Floats) -> Floats:
        """Places along the web, in order, with the image of the nearest one beyond a plane of symmetry."""
        images = 2 * np.array([self.corner_u.min(), self.corner_u.max()]) - (marks.min(), marks.max())
        return np.unique(np.append(marks, images[self.cut]))

    def girder(self, number: int, span: float) -> Girder:
        start, stop = float(self.corner_u.min()), float(self.corner_u.max())
        sections = [self._section(start + share * (stop - start)) for share in (0.1, 0.3, 0.5, 0.7, 0.9)]
        return Girder(
            id=number,
            shells=self.shells,
            ends=self.middle + np.outer((start, stop), self.along),
            depth=float(self.roles.depth[self.shells].max()),
            span=span,
            side=self._side(),
            runs=self._runs(start, stop),
            inertia=min(p.with_plating(ATTACHED_PLATING * self.t_p, self.t_p).inertia for p, _ in sections),
        )

    def _side(self) -> Side | None:
        outward = outboard(self.mesh, self.shells, self.roles.plan)
        if outward is None or self.roles.shell[self.shells[0]] != Role.SKIRT:
            return None
        # A bevelled corner counts as a front, which has the greatest load.
        if outward[0] > 0.5:
            return "front"
        return "aft" if outward[0] < -0.87 else "port" if outward[1] > 0 else "starboard"

    def _runs(self, start: float, stop: float) -> tuple[FlangeRun, ...]:
        """Stretches over 3 m on which nothing holds the foot of the web sideways."""
        holds = [*np.array([start, stop])[~self.cut], *self.foot_u[self.on_skin].ravel()]
        if len(self.foot):
            braced = self.mesh.nodes[self.braced]
            u = (braced - self.middle) @ self.along
            nearest = np.abs(u[:, None] - self.foot_u.mean(axis=1))
            foot_z = np.where(
                nearest <= nearest.min(axis=1, keepdims=True) + 1, self.mesh.edge_middle[self.foot, 2], np.inf
            )
            depth = self.roles.depth[self.shells].max()
            holds += list(u[braced[:, 2] - foot_z.min(axis=1) < FLANGE_ZONE * depth])
        marks, runs = self._mirrored(np.array(holds or [start, stop])), []
        for a, b in zip(marks[:-1], marks[1:], strict=True):
            if b - a > 1000 * UNSUPPORTED_FLANGE_M + 1:
                for u in np.clip(a + np.array([0.25, 0.5, 0.75]) * (b - a), start, stop).tolist():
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
        here = (self.foot_u.min(axis=1) < u) & (u < self.foot_u.max(axis=1))
        if flange is None and self.on_skin[here].any():
            t = float(net.thickness[self.roles.shell == Role.LOWER].min())
            flange = Flange(0, ATTACHED_PLATING * t, ATTACHED_PLATING * t**2, column[:0])
        elif flange is None and (index := self.bar[self.foot[here]].max(initial=-1)) >= 0:
            bar = self.structure.beam(int(index))
            breadth = (
                max(bar.profile.h_w, bar.profile.t_w) if bar.profile and bar.profile.shape == "flat" else None
            )
            if bar.section.area:
                width = breadth or (8 * bar.section.area) ** 0.5
                flange = Flange(-width / 2, width / 2, bar.section.area, column[:0])
        depth, t_w = float(self.roles.depth[column].max()), float(net.thickness[column].min())
        return shell_profile(depth, t_w, self.t_p, flange), breadth
