"""The rule's demands on the FE model (UR S21 Rev.6, 3.5.1)."""

import numpy as np

from ....calc.hatch.checks import Item
from ....calc.hatch.edition import Rule
from ....calc.hatch.scantlings import LEAST_WEB_ROWS, MAX_ASPECT_RATIO
from ....extractor.hatch import mesh_quality as quality
from ....extractor.hatch.recognition import Cover
from ....extractor.hatch.roles import Role
from ....extractor.model import Floats, Ints
from .ledger import Ledger

MOST_IDS = 200


def check_mesh(ledger: Ledger, cover: Cover, rule: Rule) -> None:
    """Measures are rounded, so that the last digit of a deck's coordinates fails nothing."""
    length, width = quality.element_sizes(cover.mesh)
    shells = np.arange(len(length))
    _compare(ledger, cover, "mesh_aspect_ratio", shells, np.round(length / width, 2), MAX_ASPECT_RATIO)
    _compare(ledger, cover, "mesh_element_width", shells, np.floor(width), np.ceil(_spacing(cover)))
    if cover.girders:
        # Rev.6 limits each element's height; RS only asks for three of them.
        measure = 0 if rule == "S21" else 1
        rows = [quality.web_rows(cover.mesh, g.shells, cover.roles.depth)[measure] for g in cover.girders]
        webs = np.concatenate([girder.shells for girder in cover.girders])
        _compare(ledger, cover, "mesh_web_rows", webs, LEAST_WEB_ROWS, np.round(np.concatenate(rows), 1))
    loaded = [stiffener for stiffener in cover.stiffeners if stiffener.plating == Role.TOP]
    rods = [stiffener for stiffener in loaded if any(cover.beam(i).is_rod for i in stiffener.beams)]
    if loaded:
        ids = cover.ids(beams=[i for stiffener in rods for i in stiffener.beams])[:MOST_IDS]
        item = Item(len(rods), 0, rods[0].where if rods else "", element_ids=ids)
        ledger.add("mesh_stiffeners", [item], (len(loaded), len(rods)))


def _spacing(cover: Cover) -> Floats:
    """Per shell: s of its own panel in the top plating, and the greatest of those elsewhere."""
    spacing = np.array([panel.spacing for panel in cover.panels])[cover.panel_of]
    top = cover.roles.shell == Role.TOP
    return np.where(top, spacing, spacing[top].max())


def _compare(
    ledger: Ledger, cover: Cover, key: str, shells: Ints, demand: Floats | float, capacity: Floats | float
) -> None:
    """The item lists the shells that fail, worst first, so that they can be remeshed."""
    demands, capacities = np.broadcast_arrays(demand, capacity)
    order = np.argsort(-demands / np.maximum(capacities, 1e-9), kind="stable")
    worst, failed = int(order[0]), int((demands > capacities).sum())
    ids = cover.ids(shells[order[: min(max(failed, 1), MOST_IDS)]])
    item = Item(float(demands[worst]), float(capacities[worst]), cover.where(shells[worst]), element_ids=ids)
    ledger.add(key, [item], (len(shells), failed))
