"""The flooded-hold job: read, measure, evaluate."""

from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ...calc.hold.measured import Hold
from ...calc.hold.rules import RULE_PERMEABILITY, Ship
from ...calc.messages import HoldcheckError, Notice
from ...extractor.bulkhead.recognition import recognise_bulkheads
from ...extractor.encoding import reading
from ...extractor.hold.recognition import recognise
from ...extractor.hold.structure import Structure
from ...extractor.hull.placing import Hull
from ...extractor.model import InputFile, Model
from ...extractor.readers import as_model
from ..inputs.hold.conditions import TableOptions, read_conditions
from ..inputs.hold.measured_file import is_measured_file, load_measured
from ..inputs.hold.overlay import overlay
from ..inputs.hold.ship_file import ParticularsFile, ShipFile, ShipSource, load_ship
from ..inputs.toml_file import Loaded
from ..results.hold import Assessment, evaluate, with_direct
from .bulkheads import with_bulkheads

Progress = Callable[[str], None]
PathName = str | PathLike[str]


def assess(
    model: Any,
    ship: ShipSource = None,
    *,
    conditions: PathName | None = None,
    progress: Progress | None = None,
    direct: bool = False,
    results: PathName | None = None,
    encoding: str | None = None,
) -> Assessment:
    """The allowable loading of every complete hold. Prints and writes nothing.

    `model` is the path of a model or measured-hold file, a Model, a pyNastran BDF or the live gmsh model.
    `ship` is the path of a ship file, or a dict with the same tables. `conditions` is a CSV or xlsx table.
    `direct` also solves each hold for the force at each member end; `results` is a Nastran .op2 file to take
    those forces from. `encoding` is that of the files that are not Unicode. Bad input raises HoldcheckError.
    """
    table = Path(conditions) if conditions else None
    folder = Path(ship).parent if isinstance(ship, str | PathLike) else Path()
    with reading(encoding, [model, ship, table]):
        loaded = load_ship(ship)
        if isinstance(model, str | PathLike) and is_measured_file(Path(model)):
            if direct or results:
                raise HoldcheckError(
                    f"{model}: a measured-hold file has no mesh to solve. Give the FE model."
                )
            return _assess_measured(Path(model), loaded, table, folder)
        file, loads = loaded.content, _Loads(loaded.content, table, loaded.content.conditions_table)
        neutral = as_model(model, progress)
    particulars, assumed = _particulars(file, neutral)
    structure = measure(neutral, file, progress)
    if progress:
        progress("Measuring the bulkheads")
    bulkheads, findings = recognise_bulkheads(structure, particulars)
    result = loads.evaluate(
        [hold.hold for hold in structure.holds],
        particulars,
        (*neutral.inputs, *loaded.inputs),
        [*loaded.notices, *assumed, *findings],
        structure=structure,
        settings=file,
    )
    with reading(encoding, [ship]):
        result = with_bulkheads(result, bulkheads, file.bulkhead, loads.conditions, folder)
    if direct or results:
        from .direct import solve_holds

        solved = solve_holds(structure, Path(results) if results else None, progress)
        result = with_direct(result, solved.holds, solved.notices, solved.inputs)
    return result


def measure(
    model: Model, file: ShipFile, progress: Progress | None = None, hull: Hull | None = None
) -> Structure:
    """Recognise a model with a ship file's settings. `hull` is the model, if already placed."""
    return recognise(
        model,
        file.ship.particulars(),
        file.model,
        holds=file.hold,
        openings=file.opening,
        members=file.member,
        depth_m=file.ship.depth_m,
        progress=progress,
        hull=hull,
    )


def _particulars(file: ShipFile, model: Model) -> tuple[Ship, list[Notice]]:
    ship = file.ship.particulars()
    if ship.deadweight_t is not None or not model.deadweight_t:
        return ship, []
    text = f"The deadweight of {model.deadweight_t:.0f} t is from the model file's header."
    notice = Notice("deadweight-from-header", f"{text} Confirm it with deadweight_t under [ship].")
    return replace(ship, deadweight_t=model.deadweight_t), [notice]


def _assess_measured(path: Path, ship: Loaded[ShipFile], table: Path | None, folder: Path) -> Assessment:
    loaded = load_measured(path)
    both = overlay(loaded.content, ship.content, path)
    loads = _Loads(both.particulars, table, ship.content.conditions_table)
    result = loads.evaluate(
        both.holds,
        both.particulars.ship.particulars(),
        (*loaded.inputs, *ship.inputs),
        [*loaded.notices, *ship.notices, *both.notices],
        overrides=both.overrides,
        thickness_basis=loaded.content.thickness_basis,
        settings=loaded.content.measuring_tables(),
    )
    bulkheads = [own.bulkhead() for own in loaded.content.bulkhead]
    return with_bulkheads(result, bulkheads, ship.content.bulkhead, loads.conditions, folder)


class _Loads:
    """The cargoes and conditions of a file and a table, read before the slow work so that a slip shows at once."""

    def __init__(self, file: ParticularsFile, table: Path | None, options: TableOptions) -> None:
        self.cargoes, self.conditions, self.inputs, self.notices = file.cargoes, file.conditions, (), ()
        self.report, self.parts = file.report.title_block(), ()
        if table:
            found = read_conditions(table, file.cargoes, options)
            self.cargoes, self.conditions = found.cargoes, (*file.conditions, *found.conditions)
            self.inputs, self.notices, self.parts = found.inputs, found.notices, found.parts
        unstated = [cargo.name for cargo in file.cargo if cargo.kind == "bulk" and cargo.permeability is None]
        if unstated:
            text = f"{', '.join(unstated)}: the rule's permeability for ore, {RULE_PERMEABILITY}, is assumed."
            self.notices += (Notice("permeability-assumed", f"{text} Set permeability under [[cargo]]."),)

    def evaluate(
        self, holds: list[Hold], ship: Ship, inputs: tuple[InputFile, ...], notices: list[Notice], **more: Any
    ) -> Assessment:
        inputs, notices = (*inputs, *self.inputs), [*notices, *self.notices]
        result = evaluate(
            holds,
            ship,
            self.cargoes,
            self.conditions,
            inputs=inputs,
            notices=notices,
            report=self.report,
            **more,
        )
        return replace(result, conditions_table=self.parts)
