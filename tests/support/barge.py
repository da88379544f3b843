"""A square box of a hold with three floors and three girders, small enough to solve in a blink. In N and mm."""

from dataclasses import replace
from itertools import pairwise, product

import numpy as np

from holdcheck import assess
from holdcheck.extractor.model import Group, Material, Mechanics, Model

PITCH, DEPTH, TOP = 3000, 2000, 10_000
LINES = np.arange(-2, 3) * PITCH  # of the sides and girders in y, and of the bulkheads and floors in x
ROLES = ("bottom", "inner bottom", "deck", "side", "bulkhead", "floor", "girder")
SHIP = {
    "ship": {"rule": "S20", "depth_m": TOP / 1000},
    "model": {"forward": "x", "up": "z", "yield_mpa": {"1": 235}},
    "hold": [{"number": 2, "x_m": 0.0}],
}


def barge(thickness_mm, *, floor_cells=4, girder_cells=4, rows=2):
    """`thickness_mm` is by role. The cells are the elements along each bay of a floor and of a girder."""
    xs = np.linspace(LINES[0], LINES[-1], 4 * girder_cells + 1)
    ys = np.linspace(LINES[0], LINES[-1], 4 * floor_cells + 1)
    low = np.linspace(0, DEPTH, rows + 1)
    high = np.append(low, np.linspace(DEPTH, TOP, 4)[1:])
    plates = [("bottom", xs, ys, [0]), ("inner bottom", xs, ys, [DEPTH]), ("deck", xs, ys, [TOP])]
    for at in LINES[[0, -1]]:
        plates += [("side", xs, [at], high), ("bulkhead", [at], ys, high)]
    for at in LINES[1:-1]:
        plates += [("floor", [at], ys, low), ("girder", xs, [at], low)]
    quads = [(ROLES.index(role), quad) for role, *lines in plates for quad in _quads(lines)]
    group = np.array([role for role, _ in quads])
    nodes, shells = np.unique(np.concatenate([quad for _, quad in quads]), axis=0, return_inverse=True)
    return Model(
        name="barge",
        format="test",
        nodes=nodes.astype(float),
        node_ids=np.arange(len(nodes)) + 1,
        shells=shells.reshape(-1, 4),
        shell_ids=np.arange(len(group)) + 1,
        shell_group=group,
        shell_thickness=np.array([thickness_mm[role] for role in ROLES], dtype=float)[group],
        groups=tuple(Group(number, role, 0) for number, role in enumerate(ROLES, 1)),
        materials=(Material(1, "", 206_000.0, 0.3),),
    )


def _quads(lines):
    first, second = (axis for axis in range(3) if len(lines[axis]) > 1)
    for (u0, u1), (v0, v1) in product(pairwise(lines[first]), pairwise(lines[second])):
        quad = np.tile([float(line[0]) for line in lines], (4, 1))
        quad[:, first], quad[:, second] = (u0, u1, u1, u0), (v0, v0, v1, v1)
        yield quad


def with_mechanics(model, **changes):
    beams, fixed = len(model.beams), np.zeros((len(model.nodes), 6), dtype=bool)
    plain = Mechanics(np.zeros((beams, 3)), np.zeros((beams, 2, 3)), np.zeros(len(model.shells)), fixed)
    return replace(model, mechanics=replace(model.mechanics or plain, **changes))


USUAL = dict(zip(ROLES, (16, 18, 20, 18, 16, 12, 14), strict=True))


def solved(model, ship=SHIP, **settings):
    """The direct calculation of a model, with more settings under [model]."""
    return assess(model, ship | {"model": ship["model"] | settings}, direct=True)


def areas(result):
    return {(end.name, end.end): end.loaded_area_m2 for end in result.holds[0].direct.ends}


def notice(result, code):
    return next(found for found in result.warnings if found.code == code)


def with_bars(model, ends, section, offset_mm=(0, 0, 0)):
    """Bars between pairs of nodes, with their webs upright."""
    count = len(ends)
    model = replace(
        model,
        groups=(*model.groups, Group(50, "bars", 0, section=section)),
        beams=ends,
        beam_ids=np.arange(count) + 50_001,
        beam_group=np.full(count, len(model.groups)),
        mechanics=None,
    )
    offsets = np.tile(np.array(offset_mm, dtype=float), (count, 2, 1))
    return with_mechanics(model, beam_orientation=np.tile([0.0, 0, 1], (count, 1)), beam_offsets=offsets)


def stiffened(model, section):
    """With a longitudinal under every line of the inner bottom's mesh, and so on the centreline too."""
    sides = model.shells[model.shell_group == ROLES.index("inner bottom")][:, [0, 1, 3, 2]].reshape(-1, 2)
    return with_bars(model, np.unique(sides, axis=0), section, (0, 0, -150))


def with_loose_node(model, point):
    """The node is the last."""
    ids = np.append(model.node_ids, model.node_ids.max() + 1)
    model = replace(model, nodes=np.vstack([model.nodes, point]), node_ids=ids)
    return with_mechanics(model, fixed=np.zeros((len(ids), 6), dtype=bool))


def remeshed(model, finer, roles):
    """Some roles from a finer barge, on nodes of their own, so that every other node at their edges hangs."""
    numbers = [ROLES.index(role) for role in roles]
    old, new = ~np.isin(model.shell_group, numbers), np.isin(finer.shell_group, numbers)
    nodes = np.vstack([model.nodes, finer.nodes])
    return replace(
        model,
        nodes=nodes,
        node_ids=np.arange(len(nodes)) + 1,
        shells=np.vstack([model.shells[old], finer.shells[new] + len(model.nodes)]),
        shell_ids=np.arange(old.sum() + new.sum()) + 1,
        shell_group=np.append(model.shell_group[old], finer.shell_group[new]),
        shell_thickness=np.append(model.shell_thickness[old], finer.shell_thickness[new]),
    )
