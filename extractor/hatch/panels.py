"""The plate panels of a cover: plating and webs, cut along everything that holds them flat."""

import math
from dataclasses import replace

import numpy as np
import shapely
from scipy.spatial import cKDTree  # pyright: ignore[reportAttributeAccessIssue]

from ...calc.hatch.members import IN_LINE, Panel, Role
from ...calc.hatch.reference_stress import equivalent_rectangle
from ..model import Floats, Ints, Mask
from .cover_mesh import CoverMesh, members
from .lines import Lines
from .net_scantlings import NetShells
from .roles import Roles

RECTANGULAR = 0.95  # a panel that fills this share of its enclosing rectangle is regular
LEAST_OPENING_MM = 100.0  # smaller holes are scallops and drains
CANTILEVER = math.sqrt(6)  # p b² / 2 = p s² / 12: an overhang bends like a field this many times as wide


def find_panels(
    mesh: CoverMesh, roles: Roles, lines: Lines, net: NetShells, u_profiles: Mask
) -> tuple[tuple[Panel, ...], Ints]:
    """The panels, and the index of each shell's panel or -1. The walls of U stiffeners are panels too."""
    joints = mesh.joints
    first, second = joints.first, joints.second
    skin = roles.shells(Role.TOP, Role.LOWER)
    beams = mesh.edges_of_beams(np.ones(len(mesh.beams), dtype=bool))
    # The ends of stiffeners and of their flanges also meet a web, but only over part of its depth.
    junction = (np.bincount(mesh.side_edge) > 2) | beams
    cut = np.where(skin[first], (lines.rigid | lines.secondary)[joints.edge], junction[joints.edge])
    alike = (roles.shell[first] == roles.shell[second]) & (roles.facet[first] == roles.facet[second])
    label = mesh.patches(skin | u_profiles | roles.shells(Role.WEB, Role.SKIRT), alike & ~cut)

    loose = mesh.is_free & ~beams & ~lines.rigid
    label = _split_overhangs(mesh, label, roles.shell == Role.TOP, loose, lines.rigid)
    on_webs = mesh.shells_at_edges(roles.shells(Role.WEB, Role.SKIRT)) == 2
    strips = mesh.shells_at_edges(roles.shell == Role.BRACKET) > 0
    web_stiffeners = on_webs & (beams | strips) & ~lines.plating
    rim, rim_label = mesh.rims(label)
    patches = sorted(
        zip(members(label), members(rim_label), strict=True),
        key=lambda patch: (roles.shell[patch[0][0]], *np.round(mesh.centre[patch[0]].min(axis=0), -1)),
    )
    panels, index = [], np.full(len(label), -1)
    for number, (shells, edges) in enumerate(patches):
        role = Role(roles.shell[shells[0]])
        panel = _panel(number + 1, role, mesh, net, shells, rim[edges], loose)
        along = rim[edges][web_stiffeners[rim[edges]]]
        along = along[np.abs(mesh.edge_direction[along] @ panel.axes[0]) > IN_LINE]
        stiffened = mesh.edge_length[along].sum() > panel.a / 2
        panels.append(replace(panel, web_stiffeners=tuple(along.tolist()) if stiffened else ()))
        index[shells] = number
    return tuple(panels), index


def _split_overhangs(mesh: CoverMesh, label: Ints, top: Mask, loose: Mask, rigid: Mask) -> Ints:
    """Plating that overhangs the skirts runs round the corners. Cut it into a strip for each side."""
    rim, rim_label = mesh.rims(label)
    side = np.zeros(len(label), dtype=np.int64)
    for patch in np.unique(rim_label[loose[rim]]):
        shells, edges = np.flatnonzero(label == patch), rim[(rim_label == patch) & rigid[rim]]
        box = shapely.oriented_envelope(shapely.MultiPoint(mesh.corners[shells, :, :2].reshape(-1, 2)))
        if top[shells[0]] and len(edges) and mesh.area[shells].sum() < box.area / 2:
            nearest = edges[cKDTree(mesh.edge_middle[edges]).query(mesh.centre[shells])[1]]
            x, y, _ = np.abs(mesh.edge_direction[nearest]).T
            side[shells] = x > y
    first, second = mesh.joints.first, mesh.joints.second
    return mesh.patches(label >= 0, (label[first] == label[second]) & (side[first] == side[second]))


def _panel(
    number: int, role: Role, mesh: CoverMesh, net: NetShells, shells: Ints, rim: Ints, loose: Mask
) -> Panel:
    plane = mesh.plane_of(shells)
    polygon = mesh.outline(rim, plane)
    filled = shapely.Polygon(polygon.exterior)
    a, b, direction, middle, regular = _rectangle(filled)
    turn = np.array([direction, [-direction[1], direction[0]]])
    axes, area = turn @ plane, mesh.area[shells]
    centre = np.average(mesh.centre[shells], axis=0, weights=area)
    centre = centre + (middle - plane @ centre) @ plane

    free = rim[loose[rim]]
    points = shapely.points(mesh.edge_middle[free] @ plane.T)
    outer = shapely.dwithin(polygon.exterior, points, 1.0)
    along_a, along_b = np.abs(mesh.edge_vector[free[outer]] @ axes.T).sum(axis=0)
    free_edge = "long" if along_a > a / 2 else "short" if along_b > b / 2 else None
    openings = []
    for ring in polygon.interiors:
        corners = (shapely.get_coordinates(ring) - middle) @ turn.T
        is_open = role in (Role.WEB, Role.SKIRT) or shapely.dwithin(ring, points, 1.0).any()
        if is_open and np.ptp(corners, axis=0).max() >= LEAST_OPENING_MM:
            openings.append([*corners.min(axis=0), *corners.max(axis=0)])

    spacing = b if regular else max(b, 2 * shapely.maximum_inscribed_circle(filled, b / 100).length)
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
        openings=np.reshape(openings, (-1, 4)),
    )


def _rectangle(filled: shapely.Polygon) -> tuple[float, float, Floats, Floats, bool]:
    """a, b, the direction of a, the middle, and whether the outline is a rectangle."""
    box = shapely.get_coordinates(shapely.oriented_envelope(filled))[:4]
    sides = sorted((box[1] - box[0], box[2] - box[1]), key=lambda side: -float(side @ side))
    a, b = (float(np.linalg.norm(side)) for side in sides)
    corners = shapely.get_coordinates(filled.simplify(b / 50))[:-1]
    if filled.area >= RECTANGULAR * a * b or len(corners) < 3:
        return a, b, sides[0] / a, box.mean(axis=0), True
    a, b, direction = equivalent_rectangle(corners)
    return a, b, direction, shapely.get_coordinates(filled.centroid)[0], False
