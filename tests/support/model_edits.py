"""Slips and habits put into a generated model (ship axes, mm) after it is built. Ranges are in m."""

from dataclasses import replace
from functools import cache

import numpy as np

from holdcheck.extractor.model import BeamSection, Group
from holdcheck.test_models.hold.generator import build

from support.named_ships import SMALL

EVERYWHERE = (-np.inf, np.inf)
WIRE = BeamSection(1.0, shape="ROD-ONLY")


@cache
def small():
    return build(SMALL)


def within(points, x=EVERYWHERE, y=EVERYWHERE, z=EVERYWHERE):
    """Which points (n, 3) lie in the ranges. A single number is a plane."""
    ranges = np.array([(r - 0.002, r + 0.002) if np.isscalar(r) else r for r in (x, y, z)]) * 1000
    return ((points > ranges[:, 0]) & (points < ranges[:, 1])).all(axis=1)


def shells(model, role, **ranges):
    """The shells of a role whose middles lie in the ranges."""
    named = np.array([group.name == role for group in model.groups])[model.shell_group]
    chosen = named & within(model.nodes[model.shells].mean(axis=1), **ranges)
    assert chosen.any(), f"no {role} at {ranges}"
    return chosen


def taking(model, rows):
    fields = ("shells", "shell_ids", "shell_group", "shell_thickness")
    return replace(model, mechanics=None, **{name: getattr(model, name)[rows] for name in fields})


def without(model, chosen):
    return taking(model, ~chosen)


def with_thickness(model, chosen, thickness_mm):
    return replace(model, shell_thickness=np.where(chosen, thickness_mm, model.shell_thickness))


def with_copies(model, chosen, shift_mm=(0, 0, 0), thickness_mm=None):
    """The chosen shells once more, on nodes of their own."""
    count, nodes = len(model.shells), len(model.nodes)
    model = taking(model, np.r_[np.arange(count), np.flatnonzero(chosen)])
    new = np.arange(len(model.shells)) >= count
    model = replace(
        model,
        nodes=np.vstack([model.nodes, model.nodes + shift_mm]),
        node_ids=np.r_[model.node_ids, model.node_ids + model.node_ids.max()],
        shells=model.shells + nodes * new[:, None],
        shell_ids=model.shell_ids + 10 * model.shell_ids.max() * new,
    )
    return with_thickness(model, new, thickness_mm) if thickness_mm else model


def pulled_away(model, chosen, shift_mm, **ranges):
    """The chosen shells cut loose, and their nodes in the ranges moved."""
    count = len(model.nodes)
    model = with_copies(model, chosen)
    moved = within(model.nodes, **ranges) & (np.arange(len(model.nodes)) >= count)
    model = replace(model, nodes=model.nodes + np.outer(moved, shift_mm))
    return without(model, np.r_[chosen, np.zeros(chosen.sum(), dtype=bool)])


def with_plates(model, quads_m):
    """More plates, each given by its four corners."""
    corners, count = 1000.0 * np.reshape(quads_m, (-1, 3)), len(model.shells)
    model = taking(model, np.r_[np.arange(count), np.zeros(len(quads_m), dtype=int)])
    return replace(
        model,
        nodes=np.vstack([model.nodes, corners]),
        node_ids=np.arange(len(model.nodes) + len(corners)) + 1,
        shells=np.vstack([model.shells[:count], len(model.nodes) + np.arange(len(corners)).reshape(-1, 4)]),
        shell_ids=np.r_[model.shell_ids[:count], 10**6 + np.arange(len(quads_m))],
    )


def with_dummy_rods(model, chosen, section=WIRE):
    """A bar for reading stresses on an edge of each chosen shell."""
    rods, group = model.shells[chosen, :2], Group(900, "dummy", 1, section=section)
    return replace(
        model,
        mechanics=None,
        groups=(*model.groups, group),
        beams=np.vstack([model.beams, rods]),
        beam_ids=np.r_[model.beam_ids, 2 * 10**6 + np.arange(len(rods))],
        beam_group=np.r_[model.beam_group, np.full(len(rods), len(model.groups))],
    )
