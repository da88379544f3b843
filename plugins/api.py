"""The main job, from files to an Assessment."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

from ..calc.messages import Notice
from ..calc.rules import RULE_PERMEABILITY
from ..extractor.readers import as_model
from ..extractor.recognition import recognise
from .assessment import Assessment, evaluate
from .ship_file import ShipSource, load_ship


def assess(
    model: Any, ship: ShipSource = None, *, progress: Callable[[str], None] | None = None
) -> Assessment:
    """The allowable loading of every complete hold. Prints and writes nothing.

    `model` is the path of a model file, a neutral Model, a pyNastran BDF or the live gmsh model.
    `ship` is the path of a ship file, or a dict with the same tables. Bad input raises HoldcheckError.
    """
    loaded = load_ship(ship)
    file, notices = loaded.content, list(loaded.notices)
    neutral, particulars = as_model(model, progress), file.ship.particulars()
    if particulars.deadweight_t is None and neutral.deadweight_t:
        particulars = replace(particulars, deadweight_t=neutral.deadweight_t)
        text = f"The deadweight of {neutral.deadweight_t:.0f} t is from the model file's header."
        notices.append(Notice("deadweight-from-header", f"{text} Confirm it with deadweight_t under [ship]."))
    if unstated := [
        cargo.name for cargo in file.cargo if cargo.kind == "bulk" and cargo.permeability is None
    ]:
        text = f"{', '.join(unstated)}: the rule's permeability for ore, {RULE_PERMEABILITY}, is assumed."
        notices.append(Notice("permeability-assumed", f"{text} Set permeability under [[cargo]]."))
    structure = recognise(
        neutral,
        particulars,
        file.model,
        holds=file.hold,
        openings=file.opening,
        members=file.member,
        depth_m=file.ship.depth_m,
        progress=progress,
    )
    holds, inputs = [hold.hold for hold in structure.holds], (*neutral.inputs, *loaded.inputs)
    return evaluate(
        holds, particulars, file.cargoes, file.conditions, structure=structure, inputs=inputs, notices=notices
    )
