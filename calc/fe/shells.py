"""Flat shells of three and four nodes, worked for many elements at once.

In its plane a shell has Allman's drilling rotations, tied to the membrane's own rotation as Hughes and Brezzi
propose. Out of it, the quadrilateral is that of Hughes, Taylor and Kanoknukulchai, with one point for shear,
and the triangle has the discrete shear gaps of Bletzinger, Bischoff and Ramm. An offset, and the warp of a
quadrilateral, are rigid arms from the nodes to the flat element.
"""

from dataclasses import dataclass
from itertools import product

import numpy as np

from ..arrays import Floats, Ints, Mask
from .mesh import SOLID_SHEAR_FACTOR, Shells, block_diagonal, to_element, unit

IN_PLANE, OUT_OF_PLANE = [0, 1, 5], [2, 3, 4]  # of a corner's six freedoms
LEAST_AREA_MM2 = 1e-3
# Thin shells lock in shear, and plating would carry load past its webs. Lyly, Stenberg and Vihinen's cure
# takes t² / (t² + α h²) of the shear stiffness, where h is the longest side. This is α.
SHEAR_SOFTENING = 0.1
STRAIGHT_CORNER = 1e-6  # the sine by which round-off may turn a corner of 180° inwards


@dataclass(frozen=True)
class Flat:
    """Shells in their own planes.

    axes (m, 3, 3) are rows, the normal last; corners (m, 4, 2) lie along the first two; arms (m, 4, 3) run
    from the nodes to the corners of the mid-plane.
    """

    axes: Floats
    corners: Floats
    arms: Floats
    area: Floats


@dataclass(frozen=True)
class _Rule:
    """Points of integration: their weights (q,), and the slopes (q, 2, c) in natural coordinates of the
    corners' shape functions and of the edges' bubbles."""

    weights: Floats
    corners: Floats
    edges: Floats


def _quadrilateral_rule(order: int) -> _Rule:
    points, weights = np.polynomial.legendre.leggauss(order)
    r, s = np.array(list(product(points, repeat=2))).T[:, :, None]
    r_i, s_i = np.array([[-1, 1, 1, -1], [-1, -1, 1, 1]])
    corners = np.stack([r_i * (1 + s * s_i), s_i * (1 + r * r_i)], axis=1) / 4
    by_r = np.hstack([-r * (1 - s), (1 - s * s) / 2, -r * (1 + s), (s * s - 1) / 2])
    by_s = np.hstack([(r * r - 1) / 2, -s * (1 + r), (1 - r * r) / 2, -s * (1 - r)])
    return _Rule(np.outer(weights, weights).ravel(), corners, np.stack([by_r, by_s], axis=1))


def _triangle_rule(shares: Floats) -> _Rule:
    slopes = np.array([[-1.0, 1, 0], [-1, 0, 1]])
    edges = 4 * (slopes * np.roll(shares, -1, 1)[:, None] + np.roll(slopes, -1, 1) * shares[:, None])
    return _Rule(np.full(len(shares), 0.5 / len(shares)), np.broadcast_to(slopes, edges.shape), edges)


# By the number of corners. With fewer points in its plane, a shell has a mode that takes no energy.
_CENTRE = {3: _triangle_rule(np.full((1, 3), 1 / 3)), 4: _quadrilateral_rule(1)}
_BENDING = {3: _CENTRE[3], 4: _quadrilateral_rule(2)}
_MEMBRANE = {3: _triangle_rule(np.eye(3) / 2 + 1 / 6), 4: _quadrilateral_rule(3)}


def flatten(nodes: Floats, shells: Shells) -> Flat:
    """A quadrilateral's x axis halves the angle of its diagonals' sum; a triangle's is its first side."""
    points = nodes[shells.nodes]
    points = points - points.mean(axis=1, keepdims=True)
    first, second = points[:, 2] - points[:, 0], points[:, 3] - points[:, 1]
    across = np.cross(first, second)
    normal = unit(across)
    e_x = unit(np.where(shells.is_triangle[:, None], points[:, 1] - points[:, 0], first - second))
    axes = np.stack([e_x, np.cross(normal, e_x), normal], axis=1)
    local = points @ axes.swapaxes(1, 2)
    arms = (shells.offset[:, None] - local[:, :, 2])[:, :, None] * normal[:, None]
    return Flat(axes, local[:, :, :2], arms, np.linalg.norm(across, axis=1) / 2)


def is_concave(flat: Flat) -> Mask:
    """Quadrilaterals with a corner that turns inwards, as a twisted one has too."""
    sides = unit(np.roll(flat.corners, -1, axis=1) - flat.corners)
    before = np.roll(sides, 1, axis=1)
    return (before[..., 0] * sides[..., 1] - before[..., 1] * sides[..., 0] < -STRAIGHT_CORNER).any(axis=1)


def corner_areas(nodes: Floats, corners: Ints) -> Floats:
    """(m, 4): the part of each shell's area whose pressure goes to each corner."""
    points = nodes[corners]
    area = np.linalg.norm(np.cross(points[:, 2] - points[:, 0], points[:, 3] - points[:, 1]), axis=1) / 2
    before, after = (np.roll(points, step, axis=1) - points for step in (1, -1))
    share = area[:, None] + np.linalg.norm(np.cross(after, before), axis=2) / 2
    share[corners[:, 2] == corners[:, 3]] = (1, 1, 1, 0)
    return share * (area / share.sum(axis=1))[:, None]


def stiffness(nodes: Floats, shells: Shells, corners: int, softened: bool = False) -> Floats:
    """(m, 6 c, 6 c) in the global system, of shells that all have c corners. Triangles are always `softened`."""
    flat = flatten(nodes, shells)
    points, moves = flat.corners[:, :corners], to_element(flat.axes, flat.arms[:, :corners])
    membrane, plate = (block_diagonal(moves[:, :, rows]) for rows in (IN_PLANE, OUT_OF_PLANE))
    forces = [_membrane(points, shells) @ membrane, _plate(points, shells, softened) @ plate]
    return np.concatenate([membrane, plate], axis=1).swapaxes(1, 2) @ np.concatenate(forces, axis=1)


def stresses(nodes: Floats, shells: Shells, displacements: Floats, drilling: bool) -> Floats:
    """(cases, m, 3): the mean σ_x, σ_y and τ of the mid-plane, from the movement of its edges."""
    flat, moved = flatten(nodes, shells), displacements[:, shells.nodes]
    local = (to_element(flat.axes, flat.arms)[:, :, IN_PLANE] @ moved[..., None])[..., 0]
    following = np.roll(local, -1, axis=2)
    outward = (np.roll(flat.corners, -1, axis=1) - flat.corners)[..., ::-1] * (1, -1)
    mean = (local + following)[..., :2] / 2
    if drilling:  # unlike rotations at its ends bulge an edge
        mean += (following - local)[..., 2:] * outward / 12
    slope = mean.swapaxes(2, 3) @ outward / flat.area[:, None, None]
    strain = np.stack([slope[..., 0, 0], slope[..., 1, 1], slope[..., 0, 1] + slope[..., 1, 0]], axis=-1)
    return (_elasticity(shells) @ strain[..., None])[..., 0]


def _elasticity(shells: Shells) -> Floats:
    """(m, 3, 3): stress from strain, in plane stress."""
    matrix, stiff = np.zeros((len(shells), 3, 3)), shells.modulus / (1 - shells.poisson**2)
    matrix[:, 0, 0] = matrix[:, 1, 1] = stiff
    matrix[:, 0, 1] = matrix[:, 1, 0] = stiff * shells.poisson
    matrix[:, 2, 2] = _shear_modulus(shells)
    return matrix


def _shear_modulus(shells: Shells) -> Floats:
    return shells.modulus / (2 + 2 * shells.poisson)


def _slopes(points: Floats, rule: _Rule, *natural: Floats) -> tuple[Floats, ...]:
    """The area (m, q) that each point stands for; then, of each set of functions, the slopes (2, m, q, c)."""
    (x_r, x_s), (y_r, y_s) = ([points[..., k] @ rule.corners[:, by].T for by in (0, 1)] for k in (0, 1))
    jacobian = x_r * y_s - y_r * x_s
    a, b, c, d = ((term / jacobian)[..., None] for term in (y_s, -y_r, -x_s, x_r))
    slopes = (np.stack([a * f[:, 0] + b * f[:, 1], c * f[:, 0] + d * f[:, 1]]) for f in natural)
    return jacobian * rule.weights, *slopes


def _energy(strains: Floats, moduli: Floats, areas: Floats) -> Floats:
    """The integral of Bᵀ C B, from B (m, a, q, c, 3), C (m, a, a) and the points' areas (m, q)."""
    count, kinds, points = strains.shape[:3]
    forces = (moduli @ strains.reshape(count, kinds, -1)).reshape(count, kinds, points, -1)
    forces *= areas[:, None, :, None]
    return strains.reshape(count, kinds * points, -1).swapaxes(1, 2) @ forces.reshape(
        count, kinds * points, -1
    )


def _in_plane_slopes(points: Floats, rule: _Rule) -> tuple[Floats, Floats, Floats, Floats]:
    """Areas, the corners' slopes, and the slopes of u and of v for a unit rotation at each corner."""
    areas, corners, edges = _slopes(points, rule, rule.corners, rule.edges)
    sides = (np.roll(points, -1, axis=1) - points)[:, None] / 8
    u, v = (bulge - np.roll(bulge, 1, axis=-1) for bulge in (-sides[..., 1] * edges, sides[..., 0] * edges))
    return areas, corners, u, v


def _membrane(points: Floats, shells: Shells) -> Floats:
    """(m, 3 c, 3 c) on u, v and the rotation about the normal."""
    count, corners = points.shape[:2]
    areas, (by_x, by_y), u, v = _in_plane_slopes(points, _MEMBRANE[corners])
    strains = np.zeros((count, 3, areas.shape[1], corners, 3))
    strains[:, 0, ..., 0] = strains[:, 2, ..., 1] = by_x
    strains[:, 1, ..., 1] = strains[:, 2, ..., 0] = by_y
    strains[:, 0, ..., 2], strains[:, 1, ..., 2], strains[:, 2, ..., 2] = u[0], v[1], u[1] + v[0]
    matrix = _energy(strains, _elasticity(shells), areas * shells.thickness[:, None])

    area, (by_x, by_y), u, v = _in_plane_slopes(points, _CENTRE[corners])
    slip = np.stack([by_y / 2, -by_x / 2, 1 / corners + (u[1] - v[0]) / 2], axis=-1).reshape(count, 1, -1)
    return matrix + slip.swapaxes(1, 2) * (
        slip * (_shear_modulus(shells) * shells.thickness * area[:, 0])[:, None, None]
    )


def _plate(points: Floats, shells: Shells, softened: bool) -> Floats:
    """(m, 3 c, 3 c) on w and the rotations about x and y."""
    (count, corners), t = points.shape[:2], shells.thickness
    areas, (by_x, by_y) = _slopes(points, _BENDING[corners], _BENDING[corners].corners)
    curvatures = np.zeros((count, 3, areas.shape[1], corners, 3))
    curvatures[:, 0, ..., 2], curvatures[:, 1, ..., 1] = by_x, -by_y
    curvatures[:, 2, ..., 1], curvatures[:, 2, ..., 2] = -by_x, by_y
    matrix = _energy(curvatures, _elasticity(shells), areas * (shells.bending * t**3 / 12)[:, None])

    area, centre = _slopes(points, _CENTRE[corners], _CENTRE[corners].corners)
    centre = centre[:, :, 0].swapaxes(0, 1)
    shear = _quadrilateral_shear(centre) if corners == 4 else _triangle_shear(points, centre)
    shear = shear.reshape(count, 2, -1)
    rigidity = (SOLID_SHEAR_FACTOR * _shear_modulus(shells) * t * (shells.bending > 0))[:, None, None]
    if softened or corners == 3:
        longest = np.square(np.roll(points, 1, axis=1) - points).sum(axis=2).max(axis=1)
        rigidity = rigidity * (t * t / (t * t + SHEAR_SOFTENING * longest))[:, None, None]
    matrix += shear.swapaxes(1, 2) @ shear * (rigidity * area[:, None])
    if (thick := t * t >= area[:, 0]).any():  # such a shell would hourglass, so its slopes are taken in full
        full = sum((by[thick] * areas[thick, :, None]).swapaxes(1, 2) @ by[thick] for by in (by_x, by_y))
        reduced = centre[thick].swapaxes(1, 2) @ centre[thick] * area[thick, None]
        matrix[thick, ::3, ::3] += rigidity[thick] * (full - reduced)
    return matrix


def _quadrilateral_shear(slopes: Floats) -> Floats:
    """(m, 2, 4, 3): γ_xz and γ_yz at the centre, from the slopes (m, 2, 4) there."""
    shear = np.zeros((*slopes.shape, 3))
    shear[..., 0], shear[:, 0, :, 2], shear[:, 1, :, 1] = slopes, 1 / 4, -1 / 4
    return shear


def _triangle_shear(points: Floats, slopes: Floats) -> Floats:
    """The slope of the shear gaps along the sides, as a mean over the three corners that they can start from."""
    shear = np.zeros((*slopes.shape, 3))
    shear[..., 0] = slopes
    for start in range(3):
        end = (start + 1) % 3
        dx, dy = (points[:, end] - points[:, start]).T
        turn = (slopes[..., end] - slopes[..., start])[..., None] * np.stack([-dy, dx], axis=1)[:, None] / 6
        shear[:, :, start, 1:] += turn
        shear[:, :, end, 1:] += turn
    return shear
