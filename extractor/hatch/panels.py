"""The plate panels of a cover: plating and webs, cut along everything that holds them flat."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely
from scipy.spatial import cKDTree  # pyright: ignore[reportAttributeAccessIssue]

from ...calc.hatch.members import Girder, Opening, Outstand, Panel, Role, WebStiffener
from ...calc.hatch.plate_buckling import FreeEdge
from ...calc.hatch.reference_stress import equivalent_rectangle
from ..model import Floats, Ints, Mask
from .cover_mesh import CoverMesh, members
from .flanges import flange_sides, outstand_reach
from .openings import ON_RING_MM, Hole
from .roles import COPLANAR
from .stiffeners import Structure, u_profiles
from .web_stiffeners import WebLine, find_web_lines, loose_edges

RECTANGULAR = 0.95  # a panel that fills this share of its enclosing rectangle is regular
CANTILEVER = math.sqrt(6)  # p b² / 2 = p s² / 12: an overhang bends like a field this many times as wide
FREE_SHARE = 0.5  # of a side: where more of it is loose, the side is free
RING_SHARE = 0.5  # an overhang that fills less of its enclosing rectangle runs round a corner
NO_CORNER = 0.02  # of a panel's breadth: an outline that strays less from a line is straight
CIRCLE_PRECISION = 0.01  # of a panel's breadth, to which its largest circle is found


@dataclass(frozen=True)
class Plates:
    """`panel_of` holds the index of each shell's panel, or -1. The `ignored` stiffeners hold no web flat."""

    panels: tuple[Panel, ...]
    panel_of: Ints
    openings: tuple[Opening, ...]
    web_stiffeners: tuple[WebStiffener, ...]
    ignored: tuple[WebStiffener, ...]


def find_panels(structure: Structure, girders: Sequence[Girder], holes: list[Hole]) -> Plates:
    """Every shell is part of a panel, but for those of open stiffeners."""
    mesh, roles, loose = structure.mesh, structure.roles, loose_edges(structure)
    web_lines, sides = find_web_lines(structure, holes), flange_sides(structure, girders)
    label = _patches(structure, web_lines, 2 * sides.girder + sides.side)
    label = _split_overhangs(mesh, label, roles.shell == Role.TOP, loose, structure.lines.rigid)
    rim, rim_label = mesh.rims(label)
    # A flat bar that bounds a panel is checked as a stiffener; any other strip as a plate.
    bounds = np.zeros(len(mesh.edges), dtype=bool)
    bounds[rim[roles.shells(Role.WEB, Role.SKIRT)[_first_shells(label)][rim_label]]] = True
    bounding = [line for line in web_lines if line.is_stiff and bounds[line.edges].any()]
    of_bars = np.zeros(len(label), dtype=bool)
    for line in bounding:
        of_bars[line.member.shells] = not line.member.is_bracket
    patches = sorted(
        (
            (shells, rim[rows])
            for shells, rows in zip(members(label), members(rim_label), strict=True)
            if not of_bars[shells].all()
        ),
        key=lambda patch: (roles.shell[patch[0][0]], *np.round(mesh.centre[patch[0]].min(axis=0), -1)),
    )
    index = np.full(len(label), -1)
    for number, (shells, _) in enumerate(patches):
        index[shells] = number
    beside = _Beside(mesh, index, roles.shells(Role.TOP, Role.LOWER, Role.WEB, Role.SKIRT))
    round_holes = [beside.panels(hole.edges[loose[hole.edges]]) for hole in holes]
    panels = []
    for number, (shells, edges) in enumerate(patches):
        if (girder := int(sides.girder[shells[0]])) >= 0 and loose[edges].any():
            panels.append(_outstand(number + 1, structure, shells, girders[girder]))
            continue
        own = [hole.edges for hole, around in zip(holes, round_holes, strict=True) if around == [number]]
        panels.append(_panel(number + 1, structure, shells, _closed_over(edges, own), loose))
    openings = (
        _opening(number, hole, beside.shells(hole.edges), {i: panels[i] for i in around})
        for number, (hole, around) in enumerate(zip(holes, round_holes, strict=True), 1)
    )
    stiffeners = (
        replace(line.member, id=number, panels=tuple(beside.panels(line.edges)))
        for number, line in enumerate(
            sorted(bounding, key=lambda line: tuple(line.member.middle.round(-1))), 1
        )
    )
    ignored = (line.member for line in web_lines if not line.is_stiff)
    return Plates(tuple(panels), index, tuple(openings), tuple(stiffeners), tuple(ignored))


def _patches(structure: Structure, web_lines: list[WebLine], flange_side: Ints) -> Ints:
    mesh, roles, lines = structure.mesh, structure.roles, structure.lines
    first, second, edge = mesh.joints.first, mesh.joints.second, mesh.joints.edge
    skin, webs = roles.shells(Role.TOP, Role.LOWER), roles.shells(Role.WEB, Role.SKIRT)
    # The ends of stiffeners and of their flanges also meet a web, but only over part of its depth.
    holds_web = mesh.shells_at_edges(roles.shell != Role.BRACKET) > 2
    for line in web_lines:
        holds_web[line.edges] = line.is_stiff
    junction = np.bincount(mesh.side_edge) > 2
    cut = np.select(
        [skin[first], webs[first]], [(lines.rigid | lines.secondary)[edge], holds_web[edge]], junction[edge]
    )
    alike = (roles.shell[first] == roles.shell[second]) & (roles.facet[first] == roles.facet[second])
    alike &= flange_side[first] == flange_side[second]
    alike &= (roles.shell[first] != Role.BRACKET) | (mesh.joints.straight > COPLANAR)
    open_stiffeners = roles.shells(Role.STIFFENER, Role.STIFFENER_FLANGE) & ~u_profiles(mesh, roles)
    return mesh.patches(~open_stiffeners, alike & ~cut)


def _first_shells(label: Ints) -> Ints:
    """One shell of each patch."""
    labels, first = np.unique(label, return_index=True)
    return first[labels >= 0]


class _Beside:
    """Finds which of some chosen shells use some edges."""

    def __init__(self, mesh: CoverMesh, panel_of: Ints, chosen: Mask) -> None:
        sides = np.flatnonzero(chosen[mesh.side_shell])
        self._panel_of, self._at_edge = panel_of, np.full((len(mesh.edges), 2), -1)
        self._at_edge[mesh.side_edge[sides], 0] = mesh.side_shell[sides]
        self._at_edge[mesh.side_edge[sides[::-1]], 1] = mesh.side_shell[sides[::-1]]

    def shells(self, edges: Ints) -> Ints:
        return np.unique(self._at_edge[edges])

    def panels(self, edges: Ints) -> list[int]:
        return np.unique(self._panel_of[self.shells(edges)]).tolist()


def _closed_over(rim: Ints, holes: list[Ints]) -> Ints:
    """A panel's rim as if its holes were plated over. A hole at a stiffener gives back that stretch of rim."""
    for edges in holes:
        rim = np.setxor1d(rim, edges)
    return rim


def _opening(number: int, hole: Hole, shells: Ints, panels: dict[int, Panel]) -> Opening:
    local = {index: (hole.corners - panel.centre) @ panel.axes.T for index, panel in panels.items()}
    boxes = {index: np.array([points.min(axis=0), points.max(axis=0)]) for index, points in local.items()}
    middle = (hole.corners.min(axis=0) + hole.corners.max(axis=0)) / 2
    return Opening(id=number, shells=shells, middle=middle, boxes=boxes)


def _split_overhangs(mesh: CoverMesh, label: Ints, top: Mask, loose: Mask, rigid: Mask) -> Ints:
    """Plating that overhangs the skirts runs round the corners. Cut it into a strip for each side."""
    rim, rim_label = mesh.rims(label)
    side = np.zeros(len(label), dtype=np.int64)
    for patch in np.unique(rim_label[loose[rim]]):
        shells, edges = np.flatnonzero(label == patch), rim[(rim_label == patch) & rigid[rim]]
        box = shapely.oriented_envelope(shapely.MultiPoint(mesh.corners[shells, :, :2].reshape(-1, 2)))
        if top[shells[0]] and len(edges) and mesh.area[shells].sum() < RING_SHARE * box.area:
            nearest = edges[cKDTree(mesh.edge_middle[edges]).query(mesh.centre[shells])[1]]
            x, y, _ = np.abs(mesh.edge_direction[nearest]).T
            side[shells] = x > y
    first, second = mesh.joints.first, mesh.joints.second
    return mesh.patches(label >= 0, (label[first] == label[second]) & (side[first] == side[second]))


def _outstand(number: int, structure: Structure, shells: Ints, girder: Girder) -> Outstand:
    mesh, net, (x, y, _) = structure.mesh, structure.net, girder.direction
    reach, area = outstand_reach(mesh, shells, girder), mesh.area[shells]
    return Outstand(
        id=number,
        role=Role.FLANGE,
        shells=shells,
        a=round(float(np.ptp(mesh.corners[shells] @ girder.direction)), 3),
        b=round(float(reach.max()), 3),
        spacing=round(float(reach.max()), 3),
        thickness=float(np.average(net.thickness[shells], weights=area)),
        yield_mpa=float(net.yield_mpa[shells].min()),
        axes=np.array([[x, y, 0], [-y, x, 0]]),
        centre=np.average(mesh.centre[shells], axis=0, weights=area),
        regular=False,
        free_edge="long",
        girder=girder.id,
        reach=reach,
    )


def _panel(number: int, structure: Structure, shells: Ints, rim: Ints, loose: Mask) -> Panel:
    mesh, net, role = structure.mesh, structure.net, Role(structure.roles.shell[shells[0]])
    plane = mesh.plane_of(shells)
    polygon = mesh.outline(rim, plane)
    filled = shapely.Polygon(polygon.exterior)
    a, b, direction, middle, regular = _rectangle(filled)
    turn = np.array([direction, [-direction[1], direction[0]]])
    axes, area = turn @ plane, mesh.area[shells]
    centre = np.average(mesh.centre[shells], axis=0, weights=area)
    centre = centre + (middle - plane @ centre) @ plane

    free = rim[loose[rim]]
    free = free[
        shapely.dwithin(polygon.exterior, shapely.points(mesh.edge_middle[free] @ plane.T), ON_RING_MM)
    ]
    free_edge = _free_edge(a, b, mesh.edge_vector[free] @ axes.T, (mesh.edge_middle[free] - centre) @ axes[1])
    spacing = (
        b if regular else max(b, 2 * shapely.maximum_inscribed_circle(filled, CIRCLE_PRECISION * b).length)
    )
    if free_edge == "long" and role == Role.TOP:
        spacing = max(b, min(CANTILEVER * b, a))
    thickness = float(np.average(net.thickness[shells], weights=area))
    return Panel(
        id=number,
        role=role,
        shells=shells,
        a=round(a, 3),
        b=round(b, 3),
        spacing=round(spacing, 3),
        thickness=thickness,
        yield_mpa=float(net.yield_mpa[shells].min()),
        axes=axes,
        centre=centre,
        regular=regular,
        free_edge=free_edge,
    )


def _free_edge(a: float, b: float, vectors: Floats, across: Floats) -> FreeEdge | None:
    """From the loose edges: their vectors (k, 2) along a and b, and their places across the panel."""
    along_a, along_b = np.abs(vectors).T
    if min(along_a[across > 0].sum(), along_a[across < 0].sum()) > FREE_SHARE * a:
        return "both long"
    if along_a.sum() > FREE_SHARE * a:
        return "long"
    return "short" if along_b.sum() > FREE_SHARE * b else None


def _rectangle(filled: shapely.Polygon) -> tuple[float, float, Floats, Floats, bool]:
    """a, b, the direction of a, the middle, and whether the outline is a rectangle."""
    box = shapely.get_coordinates(shapely.oriented_envelope(filled))[:4]
    sides = sorted((box[1] - box[0], box[2] - box[1]), key=lambda side: -float(side @ side))
    a, b = (float(np.linalg.norm(side)) for side in sides)
    corners = shapely.get_coordinates(filled.simplify(NO_CORNER * b))[:-1]
    if filled.area >= RECTANGULAR * a * b or len(corners) < 3:
        return a, b, sides[0] / a, box.mean(axis=0), True
    a, b, direction = equivalent_rectangle(corners)
    return a, b, direction, shapely.get_coordinates(filled.centroid)[0], False
