"""Meshed pieces put together as the neutral model that a reader would give."""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from scipy.spatial.transform import Rotation

from ...extractor.model import BeamSection, Floats, Group, Ints, Material, Mechanics, Model
from .meshing import Piece
from .practice import Practice
from .stitching import stitched

GRADES: dict[float, str] = {
    235: "Grade A",
    315: "AH32",
    355: "AH36",
    390: "AH40",
}  # material ids count from 1
# Model lengths in a metre, Young's modulus and density.
_UNITS = {"N-mm": (1000.0, 206e3, 7.85e-9), "N-m": (1.0, 206e9, 7850.0), "kN-m": (1.0, 206e6, 7.85)}
_MERGE_M = 5e-4
_SKINS = ("bottom", "inner bottom")


class _Key(NamedTuple):
    """What the elements of one group share."""

    role: str
    thickness_mm: float
    yield_mpa: float
    web: tuple[float, float, float]
    modulus_share: float


def rotation(practice: Practice) -> Floats:
    """Rows: the ship's x, y and z in model axes."""
    forward, up = (
        np.eye(3)["xyz".index(axis[-1])] * (-1 if axis[0] == "-" else 1)
        for axis in (practice.forward, practice.up)
    )
    return np.array([forward, np.cross(up, forward), up])


def assemble(pieces: Sequence[Piece], practice: Practice) -> Model:
    """Merge, number and place the pieces as the practice has it."""
    pieces = [piece for piece in pieces if len(piece.elements)]
    scale, modulus, density = _UNITS[practice.units]
    nodes, elements = _merged(pieces, practice.unmerged)
    keys = [_group_key(piece, practice) for piece in pieces]
    rows = {key: row for row, key in enumerate(dict.fromkeys(keys))}

    def gather(width: int) -> tuple[Ints, Ints]:
        chosen = [i for i, part in enumerate(elements) if part.shape[1] == width]
        groups = np.repeat([rows[keys[i]] for i in chosen], [len(elements[i]) for i in chosen])
        return np.vstack([np.zeros((0, width), int), *(elements[i] for i in chosen)]), groups.astype(int)

    shells, shell_group = _shells(*gather(4), practice)
    beams, beam_group = gather(2)
    if practice.stitched:
        (shells, from_shell), (beams, from_beam) = stitched(nodes, shells, beams)
        shell_group, beam_group = shell_group[from_shell], beam_group[from_beam]
    nodes, links = _with_rigid_links(nodes) if practice.rigid_links else (nodes, ())
    turn, tilt = rotation(practice), Rotation.from_euler("xyz", practice.turn_deg, degrees=True).as_matrix().T
    if any(practice.turn_deg):
        pivot = np.array([(nodes[:, 0].min() + nodes[:, 0].max()) / 2, 0, 0])
        nodes = (nodes - pivot) @ tilt + pivot
    webs = np.array([key.web for key in rows])[beam_group]
    offsets = webs @ tilt @ turn * scale * (0.5 if practice.offsets and practice.stiffeners != "rod" else 0)
    # A laminate has no one thickness.
    thickness = [np.nan if practice.smeared and key.role in _SKINS else key.thickness_mm for key in rows]
    shares = sorted({key.modulus_share for key in rows} - {1})
    moduli = [(name, modulus) for name in GRADES.values()] + [(f"M{k:g}", k * modulus) for k in shares]
    if not practice.grades_known:
        moduli = [(f"Material {i}", young) for i, (_, young) in enumerate(moduli, 1)]
    model = Model(
        name="generated",
        format="generated",
        nodes=(nodes + practice.shift_m) @ turn * scale,
        node_ids=np.arange(1, len(nodes) + 1),
        shells=shells,
        shell_ids=np.arange(1, len(shells) + 1),
        shell_group=shell_group,
        shell_thickness=np.array(thickness)[shell_group] * scale / 1000,
        groups=tuple(_group(key, row + 1, practice, shares) for key, row in rows.items()),
        materials=tuple(Material(i, name, young, 0.3, density) for i, (name, young) in enumerate(moduli, 1)),
        beams=beams,
        beam_ids=np.arange(1, len(beams) + 1) + len(shells),
        beam_group=beam_group,
        mechanics=Mechanics(
            beam_orientation=np.sign(webs) @ tilt @ turn,
            beam_offsets=np.stack([offsets, offsets], axis=1) + 0.0,
            shell_offsets=np.zeros(len(shells)),
            fixed=np.zeros((len(nodes), 6), dtype=bool),
            rigid_links=links,
        ),
    )
    return _untidied(model, practice)


def _merged(pieces: Sequence[Piece], within_pieces: bool) -> tuple[Floats, list[Ints]]:
    """One node for all that coincide, and none that is unused."""
    counts = [len(piece.nodes) for piece in pieces]
    nodes = np.vstack([piece.nodes for piece in pieces])
    pairs = KDTree(nodes, balanced_tree=False).query_pairs(_MERGE_M, output_type="ndarray")
    if within_pieces:
        owner = np.repeat(np.arange(len(pieces)), counts)
        pairs = pairs[owner[pairs[:, 0]] == owner[pairs[:, 1]]]
    graph = coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(nodes), len(nodes)))
    label = connected_components(graph, directed=False)[1]
    elements = [label[p.elements + start] for p, start in zip(pieces, np.cumsum([0, *counts]), strict=False)]
    used = np.unique(np.concatenate([part.ravel() for part in elements]))
    first = np.unique(label, return_index=True)[1]
    return nodes[first[used]].round(6), [np.searchsorted(used, part) for part in elements]


def _group_key(piece: Piece, practice: Practice) -> _Key:
    plating = piece.plating
    thickness = plating.thickness_mm - (0 if piece.role == "dummy" else practice.deducted_mm)
    if practice.extent != "full" and practice.halve_centreline and np.abs(piece.nodes[:, 1]).max() < 1e-6:
        thickness /= 2
    return _Key(piece.role, round(thickness, 4), plating.yield_mpa, piece.web, plating.modulus_share)


def _group(key: _Key, number: int, practice: Practice, dummy_shares: list[float]) -> Group:
    role, thickness_mm, yield_mpa, web, share = key
    scale, section = _UNITS[practice.units][0], None
    if any(web):
        t, h = thickness_mm * scale / 1000, float(np.linalg.norm(web)) * scale
        bar = BeamSection(t * h, t * h**3 / 12, h * t**3 / 12, 0, h * t**3 / 3, "BAR", (t, h))
        section = BeamSection(t * h, shape="ROD-ONLY") if practice.stiffeners == "rod" else bar
    material = list(GRADES).index(yield_mpa) if share == 1 else len(GRADES) + dummy_shares.index(share)
    return Group(number, role, material, section=section)


def _shells(shells: Ints, groups: Ints, practice: Practice) -> tuple[Ints, Ints]:
    """Triangles in their proper form, with no element that merging has collapsed."""
    repeats = shells == np.roll(shells, 1, axis=1)
    order = np.argsort(repeats, axis=1, kind="stable")
    shells, triangle = np.take_along_axis(shells, order, axis=1), repeats.any(axis=1)
    shells[triangle, 3] = shells[triangle, 2]
    sound = repeats.sum(axis=1) < 2
    shells, groups, quad = shells[sound], groups[sound], ~triangle[sound]
    if practice.triangles:
        shells = np.vstack([shells[:, [0, 1, 2, 2]], shells[quad][:, [0, 2, 3, 3]]])
        groups = np.concatenate([groups, groups[quad]])
    return shells, groups


def _with_rigid_links(nodes: Floats) -> tuple[Floats, tuple]:
    """A node on the centreline at each end, tied to the whole cut."""
    ends = (nodes[:, 0].min(), nodes[:, 0].max())
    links = tuple(
        (len(nodes) + i, "123", tuple(np.flatnonzero(np.abs(nodes[:, 0] - x) < 1e-4).tolist()))
        for i, x in enumerate(ends)
    )
    return np.vstack([nodes, [(x, 0, 0.43 * nodes[:, 2].max()) for x in ends]]), links


def _untidied(model: Model, practice: Practice) -> Model:
    random = np.random.default_rng(practice.seed)
    if practice.flip_normals:
        shells, flip = model.shells, random.random(len(model.shells))[:, None] < 0.5
        turned = np.where(shells[:, 2:3] == shells[:, 3:], shells[:, [1, 0, 2, 3]], shells[:, ::-1])
        model = replace(model, shells=np.where(flip, turned, shells))
    if practice.noise_mm:
        reach = practice.noise_mm * _UNITS[practice.units][0] / 1000
        model = replace(model, nodes=model.nodes + random.uniform(-reach, reach, model.nodes.shape))
    return _renumbered(model, random) if practice.renumber else model


def _renumbered(model: Model, random: np.random.Generator) -> Model:
    """Other ids, with gaps, and nodes and shells in another order."""
    assert model.mechanics
    nodes, shells = random.permutation(len(model.nodes)), random.permutation(len(model.shells))
    row = np.argsort(nodes)
    ids = 3 * random.permutation(len(shells) + len(model.beams)) + 1000
    links = tuple(
        (int(row[master]), dofs, tuple(row[list(slaves)].tolist()))
        for master, dofs, slaves in model.mechanics.rigid_links
    )
    return replace(
        model,
        nodes=model.nodes[nodes],
        node_ids=7 * random.permutation(len(nodes)) + 11,
        shells=row[model.shells[shells]],
        shell_ids=ids[: len(shells)],
        shell_group=model.shell_group[shells],
        shell_thickness=model.shell_thickness[shells],
        beams=row[model.beams],
        beam_ids=ids[len(shells) :],
        mechanics=replace(model.mechanics, rigid_links=links),
    )
