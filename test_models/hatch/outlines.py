"""Covers of any shape, meshed by gmsh from plane outlines, for what the regular generator cannot build."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ...extractor.gmsh_session import gmsh_session
from ...extractor.model import Group, Material, Mechanics, Model

Outline = Sequence[tuple[float, float, float]]


@dataclass(frozen=True)
class Part:
    """A plane plate in mm, with any holes. Parts of one name form a group."""

    name: str
    thickness: float
    outline: Outline
    holes: Sequence[Outline] = ()


def meshed(parts: Sequence[Part], size: float, *, quads: bool = True) -> Model:
    """Plates are joined wherever they touch or cross. The mesh is free, and has no supports."""
    with gmsh_session(Mesh_MeshSizeMin=size, Mesh_MeshSizeMax=size, Mesh_RecombineAll=int(quads)) as gmsh:
        occ = gmsh.model.occ

        def loop(outline: Outline) -> int:
            points = [occ.addPoint(*point) for point in outline]
            return occ.addCurveLoop(
                [occ.addLine(a, b) for a, b in zip(points, points[1:] + points[:1], strict=True)]
            )

        faces = [
            (2, occ.addPlaneSurface([loop(ring) for ring in (part.outline, *part.holes)])) for part in parts
        ]
        pieces = occ.fragment(faces, [])[1] if len(faces) > 1 else [faces]
        occ.synchronize()
        gmsh.model.mesh.generate(2)
        tags, coordinates, _ = gmsh.model.mesh.getNodes()
        shells, owner = [], []
        for number, own in enumerate(pieces):
            for _, face in own:
                for kind, _, nodes in zip(*gmsh.model.mesh.getElements(2, face), strict=True):
                    shells.append(
                        nodes.reshape(-1, 4) if kind == 3 else nodes.reshape(-1, 3)[:, [0, 1, 2, 2]]
                    )
                    owner += [number] * len(shells[-1])
    order, names = np.argsort(tags), list(dict.fromkeys(part.name for part in parts))
    count, none = len(owner), np.zeros((0, 2, 3))
    return Model(
        name="outlines",
        format="generated",
        nodes=coordinates.reshape(-1, 3)[order],
        node_ids=np.arange(len(tags)) + 1,
        shells=np.searchsorted(tags[order], np.vstack(shells)),
        shell_ids=np.arange(count) + 1,
        shell_group=np.array([names.index(part.name) for part in parts])[owner],
        shell_thickness=np.array([part.thickness for part in parts], dtype=float)[owner],
        groups=tuple(Group(number, name, 0) for number, name in enumerate(names, 1)),
        materials=(Material(1, "AH36", 206_000.0, 0.3),),
        mechanics=Mechanics(none[:, 0], none, np.zeros(count), np.zeros((len(tags), 6), dtype=bool)),
    )


def level(x_0: float, x_1: float, y_0: float, y_1: float, z: float) -> Outline:
    return [(x_0, y_0, z), (x_1, y_0, z), (x_1, y_1, z), (x_0, y_1, z)]


def across(x: float, y_0: float, y_1: float, z_0: float, z_1: float) -> Outline:
    return [(x, y_0, z_0), (x, y_1, z_0), (x, y_1, z_1), (x, y_0, z_1)]


def along(x_0: float, x_1: float, y: float, z_0: float, z_1: float, lean: float = 0.0) -> Outline:
    """`lean` moves the edge at z_0 to port."""
    return [(x_0, y + lean, z_0), (x_1, y + lean, z_0), (x_1, y, z_1), (x_0, y, z_1)]
