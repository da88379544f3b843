"""The flanges of primary members as outstands and face bars, and beams that lie on no plate."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
import shapely

from ...calc.hatch.members import FaceBar, Girder, Role, Strut
from ..model import Floats, Ints, Mask
from .cover_mesh import CoverMesh, components, members, pairs_with_equal
from .stiffeners import Structure

# A shell as near to two girders goes to the one that runs athwartships, whatever the round-off.
TIE_MM = 0.5
LEAST_REACH_MM = 1.0  # given to a sliver of a flange, so that its slenderness is a number


@dataclass(frozen=True)
class FlangeSides:
    """Per shell of a flange: the index of its girder, and the side of the web as 0 or 1. Others have -1."""

    girder: Ints
    side: Ints


def flange_sides(structure: Structure, girders: Sequence[Girder]) -> FlangeSides:
    """Where flanges cross or meet, each shell belongs to the nearest web."""
    mesh, is_flange = structure.mesh, structure.roles.shell == Role.FLANGE
    girder, side, shells = *np.full((2, len(mesh.shells)), -1), np.flatnonzero(is_flange)
    at_edge = _girder_at_edges(mesh, girders)
    welds = np.flatnonzero((at_edge >= 0) & (mesh.shells_at_edges(is_flange) > 0))
    patch, nearest = mesh.patches(is_flange), np.full(len(mesh.shells), np.inf)
    points = np.asarray(shapely.points(mesh.centre[shells, :2]))
    for index in np.unique(at_edge[welds]).tolist():
        own, (x, y, _) = welds[at_edge[welds] == index], girders[index].direction
        welded = np.isin(patch[shells], patch[mesh.side_shell[np.isin(mesh.side_edge, own)]])
        line = shapely.multilinestrings(np.asarray(shapely.linestrings(mesh.nodes[mesh.edges[own], :2])))
        distance = np.where(welded, shapely.distance(line, points) + TIE_MM * abs(x), np.inf)
        won = shells[distance < nearest[shells]]
        nearest[shells] = np.minimum(nearest[shells], distance)
        girder[won], side[won] = index, (mesh.centre[won] - girders[index].middle) @ (-y, x, 0) > 0
    return FlangeSides(girder, side)


def outstand_reach(mesh: CoverMesh, shells: Ints, girder: Girder) -> Floats:
    """From the web to the free edge, at each shell."""
    x, y, _ = girder.direction
    plan = np.array([[x, y, 0], [-y, x, 0]])
    u, v = np.moveaxis((mesh.corners[shells] - girder.middle) @ plan.T, 2, 0)
    # The plane of a leaning web passes the flange at some distance from the girder's middle.
    v = np.abs(v - v.ravel()[np.argmin(np.abs(v))])
    stations, station = np.unique(u.mean(axis=1).round(), return_inverse=True)
    in_column = (u.min(axis=1) < stations[:, None]) & (u.max(axis=1) > stations[:, None])
    return np.where(in_column, v.max(axis=1), 0).max(axis=1)[station].clip(min=LEAST_REACH_MM)


def find_face_bars(structure: Structure, girders: Sequence[Girder], offsets: Floats) -> tuple[FaceBar, ...]:
    """One for each section along each girder. `offsets` (k, 2, 3) lead from each beam's nodes to its ends."""
    mesh, beams = structure.mesh, np.flatnonzero(structure.roles.beam == Role.FLANGE)
    keys = np.column_stack(
        [_girder_at_edges(mesh, girders)[mesh.beam_edge[beams]], structure.beam_kind[beams]]
    )
    kinds, kind = np.unique(keys, axis=0, return_inverse=True)
    bars = []
    for (index, section), rows in zip(kinds.tolist(), members(kind.ravel()), strict=True):
        points, profile = mesh.nodes[mesh.beams[beams[rows]].ravel()], structure.beams[section].profile
        along = points @ girders[index].direction
        x, y, _ = girders[index].direction
        bars.append(
            FaceBar(
                beams=beams[rows],
                ends=points[[along.argmin(), along.argmax()]],
                girder=girders[index].id,
                profile=profile if profile and profile.shape == "flat" else None,
                aside=float(np.abs(offsets[beams[rows]] @ (-y, x, 0)).max()),
            )
        )
    return tuple(bars)


def find_struts(structure: Structure) -> Iterator[Strut]:
    """Beams off the plating, joined end to end. A rod counts as a round bar."""
    mesh, beams = structure.mesh, np.flatnonzero(structure.mesh.beam_edge < 0)
    on_plates: Mask = mesh.nodes_of(np.arange(len(mesh.shells)))
    ends = mesh.beams[beams].ravel()
    a, b = (pair[~on_plates[ends[pair]]] for pair in pairs_with_equal(ends))
    for rows in members(components(len(beams), a // 2, b // 2)):
        points, radii = mesh.nodes[mesh.beams[beams[rows]]], []
        for beam in map(structure.beam, beams[rows].tolist()):
            area = beam.section.area or 1.0
            inertia = min(beam.section.i1 or 0.0, beam.section.i2 or 0.0) or area**2 / (4 * math.pi)
            radii.append(math.sqrt(inertia / area))
        length = float(np.linalg.norm(points[:, 1] - points[:, 0], axis=1).sum())
        yield Strut(beams=beams[rows], middle=points.mean(axis=(0, 1)), slenderness=length / min(radii))


def _girder_at_edges(mesh: CoverMesh, girders: Sequence[Girder]) -> Ints:
    """For each edge, the index of a girder whose web uses it, or -1."""
    of_shell, at_edge = np.full(len(mesh.shells), -1), np.full(len(mesh.edges), -1)
    for index, girder in enumerate(girders):
        of_shell[girder.shells] = index
    np.maximum.at(at_edge, mesh.side_edge, of_shell[mesh.side_shell])
    return at_edge
