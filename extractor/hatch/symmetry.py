"""A half or quarter model, mirrored into the whole cover. Every check then sees the real structure."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from ...calc.fe.connections import GROUND, Springs
from ...calc.hatch.measured import Mirror
from ...calc.messages import Notice
from ..beam_shapes import completed
from ..model import Floats, Ints, Mask, Mechanics, Model
from .cover_mesh import CoverMesh
from .roles import COPLANAR, PRIMARY_SHARE
from .web_pieces import web_depths

IN_PLANE_MM = 5.0  # a node this near to a plane of symmetry lies in it
MOST_HELD = 0.5  # an edge with more of its nodes than this on supports is clamped, and no cut
# What lies in the plane has been halved if it is this much lighter than the lightest of its kind elsewhere.
HALVED_BELOW = 0.75


@dataclass(frozen=True)
class Symmetry:
    """How the whole cover comes from the `part` that was modelled. The part's rows come first in the whole.

    An image has the id of its original. `signs` (n, 3) turn the original's movement into each node's, and
    `twins` holds, for each plane, the row of each node's image. The `copies` count the parts that meet at a
    node, or whose sections add up to that of an element in a plane.

    Where nothing tells whether such elements were halved, they are `in_doubt`: they are solved with their
    images, as the constraints mean, but checked at the size modelled.
    """

    part: Model
    mirrors: tuple[Mirror, ...]
    signs: Floats
    twins: tuple[Ints, ...]
    node_copies: Ints
    shell_copies: Ints
    beam_copies: Ints
    in_doubt: bool

    def checked(self, copies: Ints) -> Ints:
        """How many times its modelled section each element has in the checks."""
        return np.ones_like(copies) if self.in_doubt else copies

    def unchecked(self, copies: Ints) -> Ints:
        """How many times its checked section each element has in the solver."""
        return copies // self.checked(copies)

    def at_full_size(self) -> "Symmetry":
        """The other reading of elements that are in doubt: they were not halved."""
        shells, beams = np.ones_like(self.shell_copies), np.ones_like(self.beam_copies)
        return replace(self, shell_copies=shells, beam_copies=beams, in_doubt=False)

    def with_images(self, nodes: Mask) -> Mask:
        for twin in self.twins:
            nodes = nodes | nodes[twin]
        return nodes

    def turned(self, vectors: Floats) -> Floats:
        """(..., n, 6): what the originals have, as their images have it."""
        return vectors * np.hstack([self.signs, self.signs * self.signs.prod(axis=1, keepdims=True)])


def held_by_symmetry(axis: int) -> Mask:
    """(6,): a node in a plane square to this axis can neither move along it nor turn about the other two."""
    along = np.arange(3) == axis
    return np.append(along, ~along)


def whole_cover(model: Model, mesh: CoverMesh, given: str | None) -> tuple[Model, Symmetry, list[Notice]]:
    """`given` is the user's centreline_thickness."""
    mirrors = tuple(_planes(model, mesh))
    in_plane = [np.abs(mesh.nodes[:, mirror.axis] - mirror.at) <= IN_PLANE_MM for mirror in mirrors]
    copies = [
        2 ** sum((on[nodes].all(axis=1) for on in in_plane), np.zeros(len(nodes), dtype=np.int64))
        for nodes in (np.arange(len(mesh.nodes))[:, None], mesh.shells, mesh.beams)
    ]
    any_in_plane = any((each > 1).any() for each in copies[1:])
    halved = given == "half"
    if given is None and any_in_plane:
        halved = _looks_halved(model, mesh, copies[1] > 1, copies[2] > 1)
    notices = list(_notices(mirrors, given, halved, any_in_plane))
    if given == "full":
        copies[1:] = [np.ones_like(each) for each in copies[1:]]
    in_doubt = given is None and any_in_plane and not halved
    symmetry = Symmetry(model, mirrors, np.ones((len(mesh.nodes), 3)), (), *copies, in_doubt=in_doubt)
    for mirror in mirrors:
        model, symmetry = _mirrored(model, symmetry, mirror, mesh)
    return model, symmetry, notices


def _planes(model: Model, mesh: CoverMesh) -> Iterator[Mirror]:
    """Edges of the plating that can neither move nor turn across themselves, and are free to sink."""
    if model.mechanics is None:
        return
    order = np.abs(mesh.axes).argmax(axis=1)
    fixed = model.mechanics.fixed[:, np.append(order, order + 3)]
    plating = np.flatnonzero(mesh.nodes_of(mesh.is_level))
    for axis in (0, 1):
        for sign in (1, -1):
            reach = sign * mesh.nodes[plating, axis]
            edge = plating[reach >= reach.max(initial=-np.inf) - IN_PLANE_MM]
            if len(edge) > 2 and fixed[edge][:, [axis, 4 - axis]].all() and fixed[edge, 2].mean() < MOST_HELD:
                yield Mirror(axis, sign * float(reach.max()), sign)
                break


def _looks_halved(model: Model, mesh: CoverMesh, shells: Mask, beams: Mask) -> bool:
    sections = (group.section for group in model.groups)
    areas = np.array([(completed(section)[0].area or np.nan) if section else np.nan for section in sections])
    if _is_lighter(areas[model.beam_group], beams, ~beams):
        return True
    # The web of a girder is held against those of other girders, not against the thinner ones of stiffeners.
    webs = ~mesh.is_level
    depth = web_depths(mesh, mesh.patches(webs, mesh.joints.straight > COPLANAR))
    is_girder = depth >= PRIMARY_SHARE * depth.max(initial=0)
    return any(
        _is_lighter(model.shell_thickness, kind & shells, kind & ~shells) for kind in (webs & is_girder, webs)
    )


def _is_lighter(sizes: Floats, inside: Mask, elsewhere: Mask) -> bool:
    others = sizes[elsewhere & (sizes > 0)]
    return bool(len(others) and (sizes[inside] < HALVED_BELOW * others.min()).any())


def _notices(
    mirrors: tuple[Mirror, ...], given: str | None, halved: bool, any_in_plane: bool
) -> Iterator[Notice]:
    if mirrors:
        planes = " and ".join(f"{'xy'[mirror.axis]} = {mirror.at / 1000 + 0.0:g} m" for mirror in mirrors)
        text = (
            f"The constraints are those of symmetry about {planes}, so the model and its point loads are "
            "mirrored there, and the whole cover is checked. A mirrored element has the id of its original."
        )
        yield Notice("symmetry-plane", text)
    if given is None and any_in_plane:
        doubt = "are solved as halves of the real ones, but checked at the size modelled, even if halved"
        taken = "are thinner than their like, so they count as halves of the real ones" if halved else doubt
        text = (
            f"The plates and beams that lie in the plane of symmetry {taken}. If they have their full size, "
            'their stresses are too low. Set centreline_thickness = "half" or "full" under [model].'
        )
        yield Notice("centreline-thickness-assumed", text, severity="high")
    elif given and not mirrors:
        text = "centreline_thickness is not applied: the model's constraints show no plane of symmetry."
        yield Notice("unused-setting", text)


def _mirrored(model: Model, symmetry: Symmetry, mirror: Mirror, mesh: CoverMesh) -> tuple[Model, Symmetry]:
    """The model and its image, joined at the plane. `mesh` gives the axes and units."""
    assert model.mechanics is not None
    points, normal = model.nodes @ mesh.axes.T * mesh.mm_per_unit, mesh.axes[mirror.axis]
    beyond = points[:, mirror.axis] - mirror.at
    on_plane = np.abs(beyond) <= IN_PLANE_MM
    copied, image = np.flatnonzero(~on_plane), np.arange(len(points))
    image[copied] = len(points) + np.arange(len(copied))
    shells, beams = (np.flatnonzero(~on_plane[nodes].all(axis=1)) for nodes in (model.shells, model.beams))
    # Reversed, a shell keeps its offset's side, and a beam's section becomes its own mirror image.
    whole = replace(
        model,
        nodes=np.vstack(
            [model.nodes, (model.nodes - np.outer(2 * beyond / mesh.mm_per_unit, normal))[copied]]
        ),
        node_ids=_and(model.node_ids, copied),
        shells=np.vstack([model.shells, image[model.shells[shells]][:, [1, 0, 3, 2]]]),
        shell_ids=_and(model.shell_ids, shells),
        shell_group=_and(model.shell_group, shells),
        shell_thickness=_and(model.shell_thickness, shells),
        beams=np.vstack([model.beams, image[model.beams[beams]][:, ::-1]]),
        beam_ids=_and(model.beam_ids, beams),
        beam_group=_and(model.beam_group, beams),
        mechanics=replace(
            _with_images(model.mechanics, image, shells, beams, 1 - 2 * np.abs(normal)),
            fixed=_and(_released(model, points, on_plane, mirror, mesh), copied),
        ),
    )
    signs = np.vstack([symmetry.signs, symmetry.signs[copied] * np.where(np.arange(3) == mirror.axis, -1, 1)])
    twins = (*(np.append(twin, image[twin[copied]]) for twin in symmetry.twins), np.append(image, copied))
    copies = (
        _and(symmetry.node_copies, copied),
        _and(symmetry.shell_copies, shells),
        _and(symmetry.beam_copies, beams),
    )
    return whole, Symmetry(symmetry.part, symmetry.mirrors, signs, twins, *copies, symmetry.in_doubt)


def _and(values: np.ndarray, copied: Ints) -> np.ndarray:
    return np.concatenate([values, values[copied]])


def _released(model: Model, points: Floats, on_plane: Mask, mirror: Mirror, mesh: CoverMesh) -> Mask:
    """The constraints without those of symmetry. The two ends of the plane's lowest line stay, as stoppers."""
    assert model.mechanics is not None
    fixed, across = model.mechanics.fixed.copy(), int(np.abs(mesh.axes[mirror.axis]).argmax())
    held = np.intersect1d(np.flatnonzero(on_plane & fixed[:, across]), model.shells)
    fixed &= ~np.outer(on_plane, held_by_symmetry(across))
    along = points[held, 1 - mirror.axis].round()
    for sign in (1, -1):
        fixed[held[np.lexsort((points[held, 2], sign * along))[0]], across] = True
    return fixed


def _with_images(mechanics: Mechanics, image: Ints, shells: Ints, beams: Ints, flip: Floats) -> Mechanics:
    """`flip` (3,) mirrors a vector in the model's system."""
    links = []
    for master, dofs, slaves in mechanics.rigid_links:
        if others := tuple(int(image[slave]) for slave in slaves if image[slave] != slave):
            links.append((int(image[master]), dofs, others))
    averages = []
    for own in mechanics.averages:
        if image[own.node] == own.node:
            both = {"others": np.append(own.others, image[own.others]), "weights": np.tile(own.weights, 2)}
            averages.append(replace(own, **both))
        else:
            averages += [own, replace(own, node=int(image[own.node]), others=image[own.others])]
    springs, pins, bending = mechanics.springs, mechanics.beam_pins, mechanics.shell_bending
    return replace(
        mechanics,
        beam_orientation=np.vstack([mechanics.beam_orientation, mechanics.beam_orientation[beams] * flip]),
        beam_offsets=np.vstack([mechanics.beam_offsets, mechanics.beam_offsets[beams, ::-1] * flip]),
        beam_pins=None if pins is None else np.vstack([pins, np.roll(pins[beams], 6, axis=1)]),
        shell_offsets=_and(mechanics.shell_offsets, shells),
        shell_bending=None if bending is None else _and(bending, shells),
        rigid_links=(*mechanics.rigid_links, *links),
        averages=tuple(averages),
        # A spring in the plane is half of the real one, and its image is the other half.
        springs=Springs(
            np.tile(springs.ids, 2),
            np.vstack([springs.nodes, np.where(springs.nodes == GROUND, GROUND, image[springs.nodes])]),
            np.vstack([springs.directions, springs.directions * np.append(flip, -flip)]),
            np.tile(springs.stiffness, 2),
            np.tile(springs.compression_only, 2),
        ),
    )
