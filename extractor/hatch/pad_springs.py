"""Springs that stand for pads and stoppers."""

from dataclasses import fields, replace

import numpy as np

from ...calc.fe.connections import GROUND, Springs
from ..model import Mask

UPRIGHT = 0.9  # of a spring's direction: more than this is vertical, and so a pad
NO_COMPONENT = 1e-9  # the round-off of a turned unit vector


def grounded(springs: Springs, fixed: Mask, on_elements: Mask) -> Springs:
    """A spring to a fixed node of no element goes to the ground, so that its reaction acts on the cover.

    The ground comes first, and a pad's direction is upward, so that a pad stretches as the cover lifts.
    """
    acts = np.abs(springs.directions) > NO_COMPONENT
    anchors = (springs.nodes == GROUND) | (
        ~on_elements[springs.nodes] & (fixed[springs.nodes] | ~acts).all(axis=2)
    )
    nodes, directions = np.where(anchors, GROUND, springs.nodes), springs.directions.copy()
    swapped = anchors[:, 1]
    nodes[swapped], directions[swapped] = nodes[swapped, ::-1], -directions[swapped, ::-1]
    # A gap keeps the sense in which it closes: one that closes upwards is a lifting stopper.
    directions[anchors.any(axis=1) & (directions[:, 1, 2] < 0) & ~springs.compression_only] *= -1
    return taken(replace(springs, nodes=nodes, directions=directions), ~anchors.all(axis=1))


def are_pads(springs: Springs) -> Mask:
    """Of springs that have been grounded."""
    return (springs.nodes[:, 0] == GROUND) & (springs.directions[:, 1, 2] > UPRIGHT)


def taken(springs: Springs, kept: Mask) -> Springs:
    return Springs(*(getattr(springs, column.name)[kept] for column in fields(springs)))
