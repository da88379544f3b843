"""The main job, from files to an Assessment."""

from collections.abc import Callable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Any

from ...calc.hold.measured import Hold
from ...calc.hold.rules import RULE_PERMEABILITY, Ship
from ...calc.messages import HoldcheckError, Notice
from ...extractor.hold.recognition import recognise
from ...extractor.hold.structure import Override, Structure
from ...extractor.hull.options import ModelOptions
from ...extractor.model import InputFile, Model
from ...extractor.options import table_text
from ...extractor.readers import as_model
from ..inputs.hold.conditions import read_conditions
from ..inputs.hold.measured_file import is_measured_file, load_measured
from ..inputs.hold.plausibility import typed_notices
from ..inputs.hold.ship_file import ParticularsFile, ShipFile, ShipSource, load_ship
from ..inputs.toml_file import Loaded
from ..results.hold import Assessment, evaluate

Progress = Callable[[str], None]


def assess(
    model: Any,
    ship: ShipSource = None,
    *,
    conditions: str | PathLike[str] | None = None,
    progress: Progress | None = None,
) -> Assessment:
    """The allowable loading of every complete hold. Prints and writes nothing.

    `model` is the path of a model or measured-hold file, a Model, a pyNastran BDF or the live gmsh model.
    `ship` is the path of a ship file, or a dict with the same tables. `conditions` is a CSV or xlsx table.
    Bad input raises HoldcheckError.
    """
    loaded = load_ship(ship)
    table = Path(conditions) if conditions else None
    if isinstance(model, str | PathLike) and is_measured_file(Path(model)):
        return _assess_measured(Path(model), loaded, table)
    file, loads = loaded.content, _Loads(loaded.content, table)
    neutral, particulars, notices = as_model(model, progress), file.ship.particulars(), list(loaded.notices)
    if particulars.deadweight_t is None and neutral.deadweight_t:
        particulars = replace(particulars, deadweight_t=neutral.deadweight_t)
        text = f"The deadweight of {neutral.deadweight_t:.0f} t is from the model file's header."
        notices.append(Notice("deadweight-from-header", f"{text} Confirm it with deadweight_t under [ship]."))
    structure = measure(neutral, file, progress)
    holds, inputs = [hold.hold for hold in structure.holds], (*neutral.inputs, *loaded.inputs)
    return loads.evaluate(holds, particulars, inputs, notices, structure=structure)


def measure(model: Model, file: ShipFile, progress: Progress | None = None) -> Structure:
    """Recognise a model with a ship file's settings."""
    settings = {
        "holds": file.hold,
        "openings": file.opening,
        "members": file.member,
        "depth_m": file.ship.depth_m,
    }
    return recognise(model, file.ship.particulars(), file.model, progress=progress, **settings)


class _Loads:
    """The cargoes and conditions of a file and a table, read before the slow work so that a slip shows at once."""

    def __init__(self, file: ParticularsFile, table: Path | None) -> None:
        self.cargoes, self.conditions, self.inputs, self.notices = file.cargoes, file.conditions, (), ()
        self.report = file.report.title_block()
        if table:
            found = read_conditions(table, file.cargoes)
            self.cargoes, self.conditions = found.cargoes, (*file.conditions, *found.conditions)
            self.inputs, self.notices = found.inputs, found.notices
        unstated = [cargo.name for cargo in file.cargo if cargo.kind == "bulk" and cargo.permeability is None]
        if unstated:
            text = f"{', '.join(unstated)}: the rule's permeability for ore, {RULE_PERMEABILITY}, is assumed."
            self.notices += (Notice("permeability-assumed", f"{text} Set permeability under [[cargo]]."),)

    def evaluate(
        self, holds: list[Hold], ship: Ship, inputs: tuple[InputFile, ...], notices: list[Notice], **more: Any
    ) -> Assessment:
        inputs, notices = (*inputs, *self.inputs), [*notices, *self.notices]
        return evaluate(
            holds,
            ship,
            self.cargoes,
            self.conditions,
            inputs=inputs,
            notices=notices,
            report=self.report,
            **more,
        )


def _assess_measured(path: Path, ship: Loaded[ShipFile], table: Path | None) -> Assessment:
    """A ship file's particulars, cargoes and conditions take the place of those in the measured-hold file."""
    loaded = load_measured(path)
    file, given = loaded.content, ship.content
    overrides, notices = file.overrides(), [*loaded.notices, *ship.notices, *loaded.content.notices()]
    _require_measured_in(given, overrides, path)
    if changed := _changed_model_settings(given.model, overrides):
        if "thickness_basis" in file.model_fields_set:  # which `extract` writes
            raise _not_measured_in(path, f"[model] with {changed}")
        text = (
            f"[model] of the ship file is not applied: {path.name} gives gross thicknesses and steels itself."
        )
        notices.append(Notice("unused-setting", text))
    merged = file.overlaid(given)
    holds = _with_hold_options([hold.hold() for hold in file.hold], given, merged.ship.depth_m, path, notices)
    notices += [notice for hold in holds for notice in typed_notices(hold, notices)]
    # The other settings under [ship] are listed anew by `evaluate`.
    depths = [o for o in overrides if o.setting == "[ship]" and "depth_m" in o.description]
    if depth_m := merged.ship.depth_m:
        depths = [Override("[ship]", f"depth_m = {depth_m:g}")]
    return _Loads(merged, table).evaluate(
        holds,
        merged.ship.particulars(),
        (*loaded.inputs, *ship.inputs),
        notices,
        overrides=[*depths, *(override for override in overrides if override.setting != "[ship]")],
        thickness_basis=file.thickness_basis,
    )


def _require_measured_in(given: ShipFile, overrides: list[Override], path: Path) -> None:
    """Settings that change the measuring cannot be applied to its outcome, and must not be dropped in silence."""
    applied = [override.description for override in overrides]
    texts = [table_text(option) for option in (*given.opening, *given.member, *given.model.plate)]
    texts += [text for option in given.hold if (text := option.measuring_text())]
    for text in texts:
        if not any(description.split(": ")[0] == text.split(": ")[0] for description in applied):
            raise _not_measured_in(path, text)


def _not_measured_in(path: Path, table: str) -> HoldcheckError:
    return HoldcheckError(
        f"{path}: the ship file has a table ({table}) that is not in these measurements. Run `holdcheck "
        "extract` again with it, or make the change in the measured-hold file and remove the table."
    )


def _changed_model_settings(options: ModelOptions, overrides: list[Override]) -> str:
    """The settings under [model] that the holds were not measured with."""
    applied = "".join(f", {o.description}, " for o in overrides if o.setting.startswith("[model")).lower()
    keys, yields = options.setting_texts()
    return ", ".join(text for text in keys + yields if f", {text.lower()}, " not in applied)


def _with_hold_options(
    holds: list[Hold], given: ShipFile, depth_m: float | None, path: Path, notices: list[Notice]
) -> list[Hold]:
    holds = sorted(
        (replace(hold, depth_m=depth_m or hold.depth_m) for hold in holds), key=lambda hold: hold.x_aft_m
    )
    numbered = [hold.number for hold in holds]
    for option in given.hold:
        x = option.place_m
        by_place = [i for i, hold in enumerate(holds) if x is not None and hold.x_aft_m <= x <= hold.x_fwd_m]
        by_number = [i for i, number in enumerate(numbered) if option.number and number == option.number]
        if by_place and by_number and by_number[0] not in by_place:
            raise HoldcheckError(
                f"{path}: [[hold]] {option.number} of the ship file is at x = {x:g} m, where this file has "
                f"another hold. Number the holds alike in both files, or run `holdcheck extract` again."
            )
        chosen = by_number or by_place or ([0] if x is None and len(holds) == len(given.hold) == 1 else [])
        if not chosen:
            text = f"[[hold]] ({table_text(option)}) meets no hold of {path.name}, and is not applied."
            notices.append(Notice("unused-setting", text))
        for index in chosen[:1]:
            hold = holds[index]
            mass = option.design_mass_t or hold.design_mass_t
            holds[index] = replace(hold, number=option.number or hold.number, design_mass_t=mass)
    numbers = [hold.number for hold in holds if hold.number]
    if len(set(numbers)) < len(numbers):
        raise HoldcheckError(f"{path}: two holds have the same number. Give each its own.")
    return holds
