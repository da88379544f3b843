"""The rule's demands on the FE model (UR S21 Rev.6, 3.5.1)."""

import numpy as np

from ...arrays import Floats, Ints
from ..checks import Item
from ..edition import Rule
from ..ledger import Ledger
from ..measured import MOST_IDS, MeasuredCover
from ..members import Role
from ..scantlings import LEAST_WEB_ROWS, MAX_ASPECT_RATIO


def check_mesh(ledger: Ledger, cover: MeasuredCover, rule: Rule) -> None:
    """Measures are rounded, so that the last digit of a deck's coordinates fails nothing."""
    length, width = cover.shells.length, cover.shells.width
    shells = np.arange(len(length))
    _compare(ledger, cover, "mesh_aspect_ratio", shells, np.round(length / width, 2), MAX_ASPECT_RATIO)
    _compare(ledger, cover, "mesh_element_width", shells, np.floor(width), np.ceil(_spacing(cover)))
    if cover.girders:
        # Rev.6 limits each element's height; RS only asks for three of them.
        measure = 0 if rule == "S21" else 1
        webs = np.concatenate([girder.shells for girder in cover.girders])
        _compare(
            ledger,
            cover,
            "mesh_web_rows",
            webs,
            LEAST_WEB_ROWS,
            np.round(cover.shells.web_rows[webs, measure], 1),
        )
    loaded = [stiffener for stiffener in cover.stiffeners if stiffener.plating == Role.TOP]
    rods = [stiffener for stiffener in loaded if cover.beams.is_rod[stiffener.beams].any()]
    if loaded:
        ids = cover.ids(beams=[i for stiffener in rods for i in stiffener.beams])[:MOST_IDS]
        item = Item(len(rods), 0, rods[0].where if rods else "", element_ids=ids)
        ledger.add("mesh_stiffeners", [item], (len(loaded), len(rods)))


def _spacing(cover: MeasuredCover) -> Floats:
    """Per shell: s of its own panel in the top plating, and the greatest of those elsewhere."""
    spacing = np.array([panel.spacing for panel in cover.panels])[cover.shells.panel]
    top = cover.shells.role == Role.TOP
    return np.where(top, spacing, spacing[top].max())


def _compare(
    ledger: Ledger,
    cover: MeasuredCover,
    key: str,
    shells: Ints,
    demand: Floats | float,
    capacity: Floats | float,
) -> None:
    """The item lists the shells that fail, worst first, so that they can be remeshed."""
    demands, capacities = np.broadcast_arrays(demand, capacity)
    order = np.argsort(-demands / np.maximum(capacities, 1e-9), kind="stable")
    worst, failed = int(order[0]), int((demands > capacities).sum())
    ids = cover.ids(shells[order[: min(max(failed, 1), MOST_IDS)]])
    item = Item(float(demands[worst]), float(capacities[worst]), cover.where(shells[worst]), element_ids=ids)
    ledger.add(key, [item], (len(shells), failed))
