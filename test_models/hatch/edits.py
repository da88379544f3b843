"""Changes to a generated cover that keep its arrays in step."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...extractor.model import BeamSection, Floats, Group, Mask, Model


def with_mechanics(model: Model, **changes: Any) -> Model:
    assert model.mechanics is not None
    return replace(model, mechanics=replace(model.mechanics, **changes))


def only_shells(model: Model, kept: Mask | np.ndarray) -> Model:
    """`kept` is a mask, or row numbers in a new order."""
    assert model.mechanics is not None
    arrays = {
        name: getattr(model, name)[kept] for name in ("shells", "shell_ids", "shell_group", "shell_thickness")
    }
    return with_mechanics(replace(model, **arrays), shell_offsets=model.mechanics.shell_offsets[kept])


def shuffled(model: Model, seed: int) -> Model:
    """The same shells in another order, starting at other corners, and half of them flipped."""
    random = np.random.default_rng(seed)
    model = only_shells(model, random.permutation(len(model.shells)))
    count = len(model.shells)
    corners = (
        random.integers(4, size=(count, 1)) + random.choice([-1, 1], size=(count, 1)) * np.arange(4)
    ) % 4
    return replace(model, shells=np.take_along_axis(model.shells, corners, axis=1))


def with_second_leaf(model: Model, leaf: Model, shift: Floats) -> Model:
    """Two covers with the same groups in one model. No node is shared."""
    assert model.mechanics is not None and leaf.mechanics is not None
    count, elements = len(model.nodes), len(model.shells) + len(model.beams)
    added = {"nodes": shift, "node_ids": count, "shells": count, "beams": count, "shell_ids": elements}
    added |= {"beam_ids": elements, "shell_group": 0, "beam_group": 0, "shell_thickness": 0}
    arrays = {
        name: np.concatenate([getattr(model, name), getattr(leaf, name) + by]) for name, by in added.items()
    }
    names = ("beam_orientation", "beam_offsets", "shell_offsets", "fixed")
    both = {name: np.concatenate([getattr(each.mechanics, name) for each in (model, leaf)]) for name in names}
    return with_mechanics(replace(model, **arrays), **both)


def only_beams(model: Model, kept: Mask) -> Model:
    assert model.mechanics is not None
    arrays = {name: getattr(model, name)[kept] for name in ("beams", "beam_ids", "beam_group")}
    placed = {name: getattr(model.mechanics, name)[kept] for name in ("beam_orientation", "beam_offsets")}
    return with_mechanics(replace(model, **arrays), **placed)


def with_bars(model: Model, line: Mask, section: BeamSection, standing: tuple[float, float, float]) -> Model:
    """Beams of a new group "added" along a straight line of nodes. Their webs stand along `standing`."""
    assert model.mechanics is not None
    nodes = np.flatnonzero(line)  # a generated cover's nodes are sorted by position
    count, group = len(nodes) - 1, Group(len(model.groups) + 1, "added", 0, section=section)
    first = max(model.shell_ids.max(), model.beam_ids.max(initial=0)) + 1
    more = replace(
        model,
        groups=(*model.groups, group),
        beams=np.vstack([model.beams, np.column_stack([nodes[:-1], nodes[1:]])]),
        beam_ids=np.append(model.beam_ids, first + np.arange(count)),
        beam_group=np.append(model.beam_group, np.full(count, len(model.groups))),
    )
    return with_mechanics(
        more,
        beam_orientation=np.vstack([model.mechanics.beam_orientation, np.tile(standing, (count, 1))]),
        beam_offsets=np.vstack([model.mechanics.beam_offsets, np.zeros((count, 2, 3))]),
    )


def on_pads(model: Model, pads: Mask) -> Model:
    """The same stoppers, with other nodes held up."""
    assert model.mechanics is not None
    fixed = model.mechanics.fixed.copy()
    fixed[:, 2] = pads
    return with_mechanics(model, fixed=fixed)


def renumbered(model: Model, seed: int) -> Model:
    """Other ids for all nodes and elements, and the shells shuffled."""
    random, shells = np.random.default_rng(seed), len(model.shells)
    elements = 1 + 3 * random.permutation(shells + len(model.beams))
    ids = {"node_ids": 7 + random.permutation(len(model.nodes)), "shell_ids": elements[:shells]}
    return shuffled(replace(model, beam_ids=elements[shells:], **ids), seed)


def halved(model: Model, axis: int, at: float) -> Model:
    """The part below a plane of symmetry, with its constraints. What lies in the plane gets half its section."""
    assert model.mechanics is not None
    beyond = model.nodes[:, axis] - at
    model = only_beams(
        only_shells(model, beyond[model.shells].max(axis=1) <= 0), beyond[model.beams].max(axis=1) <= 0
    )
    thickness = model.shell_thickness / np.where((beyond[model.shells] == 0).all(axis=1), 2, 1)
    in_plane, groups, group = (beyond[model.beams] == 0).all(axis=1), model.groups, model.beam_group.copy()
    for index in np.unique(group[in_plane]):
        section = groups[index].section
        assert section is not None and section.shape == "BAR"
        half = BeamSection(shape="BAR", dimensions=(section.dimensions[0] / 2, section.dimensions[1]))
        group[in_plane & (group == index)] = len(groups)
        groups = (*groups, replace(groups[index], id=len(groups) + 1, section=half))
    assert model.mechanics is not None
    fixed = model.mechanics.fixed & (beyond <= 0)[:, None] & (np.arange(6) != axis)
    fixed[np.ix_(beyond == 0, [axis, 4 - axis, 5])] = True
    return with_mechanics(
        replace(model, shell_thickness=thickness, groups=groups, beam_group=group), fixed=fixed
    )
