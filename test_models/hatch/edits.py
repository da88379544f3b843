"""Changes to a generated cover that keep its arrays in step."""

from dataclasses import replace
from typing import Any

import numpy as np

from ...extractor.model import Floats, Mask, Model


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
