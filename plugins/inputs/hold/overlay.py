"""A ship file laid over a measured-hold file. What changes the measuring cannot be applied to its outcome."""

from dataclasses import dataclass
from pathlib import Path
from typing import Any

from ....calc.hold.measured import Hold
from ....calc.messages import HoldcheckError, Notice
from ....extractor.hold.structure import Override
from ....extractor.hull.options import HoldOption, ModelOptions
from ....extractor.options import table_text
from .measured_file import MeasuredFile
from .plausibility import typed_notices
from .ship_file import MeasuringTables, ParticularsFile, ShipFile

# The keys of [[hold]] that say which hold it is and what it may carry. Any other changes the measuring.
_HOLD_PARTICULARS = {"number", "x_m", "design_mass_t"}


@dataclass(frozen=True)
class Overlaid:
    """The file's holds with the ship file's numbers, depth and design masses, and the particulars of both."""

    holds: list[Hold]
    particulars: ParticularsFile
    overrides: list[Override]
    notices: list[Notice]


def overlay(file: MeasuredFile, given: ShipFile, path: Path) -> Overlaid:
    """The ship file's particulars, cargoes and conditions take the place of those in the measured-hold file."""
    used, notices = file.measuring_tables(), list(file.notices())
    _require_measured_with(given, used, path)
    if changed := _changed_settings(given.model, used.model):
        if file.was_extracted:
            raise _not_measured_with(path, f"[model] with {changed}")
        text = (
            f"[model] of the ship file ({changed}) is not applied, since {path.name} gives gross thicknesses "
            "and steels itself. Make the change there."
        )
        severity = "high" if given.model.model_dump().get("voluntary_addition_mm") else "note"
        notices.append(Notice("unused-setting", text, severity=severity))
    merged = file.overlaid(given)
    holds = sorted((table.hold() for table in file.hold), key=lambda hold: hold.x_aft_m)
    overrides = file.overrides()
    # Of [ship], only the depth is in the measurements. The rest is listed anew with each result.
    depths = [o for o in overrides if o.setting == "[ship]" and o.description.startswith("depth_m")]
    if depth_m := merged.ship.depth_m:
        holds = [hold.with_particulars(depth_m=depth_m) for hold in holds]
        depths = [Override("[ship]", f"depth_m = {depth_m:g}")]
    holds = _with_hold_options(holds, given.hold, path, notices)
    notices += [notice for hold in holds for notice in typed_notices(hold, notices)]
    return Overlaid(holds, merged, [*depths, *(o for o in overrides if o.setting != "[ship]")], notices)


def _require_measured_with(given: MeasuringTables, used: MeasuringTables, path: Path) -> None:
    for asked, applied in zip(given.member_tables(), used.member_tables(), strict=True):
        if missing := [table for table in asked if table not in applied]:
            raise _not_measured_with(path, table_text(missing[0]))
    applied = [_measuring(option) for option in used.hold]
    for option in given.hold:
        if (asked := _measuring(option)) and asked not in applied:
            raise _not_measured_with(path, table_text(option, set(asked)))


def _measuring(option: HoldOption) -> dict[str, Any]:
    return option.model_dump(exclude=_HOLD_PARTICULARS, exclude_defaults=True)


def _changed_settings(given: ModelOptions, used: ModelOptions) -> str:
    """The settings under [model] that the holds were not measured with."""
    asked = given.model_dump(exclude={"plate", "yield_mpa"}, exclude_defaults=True)
    changed = [f"{key} = {str(value).lower()}" for key, value in asked.items() if value != getattr(used, key)]
    stresses = {material.casefold(): stress for material, stress in used.yield_mpa.items()}
    for material, stress in given.yield_mpa.items():
        if stresses.get(material.casefold()) != stress:
            changed.append(f"{material} = {stress:g}")
    return ", ".join(changed)


def _not_measured_with(path: Path, table: str) -> HoldcheckError:
    return HoldcheckError(
        f"{path}: the ship file has a table ({table}) that is not in these measurements. Run `holdcheck "
        "extract` again with it, or make the change in the measured-hold file and remove the table."
    )


def _with_hold_options(
    holds: list[Hold], options: tuple[HoldOption, ...], path: Path, notices: list[Notice]
) -> list[Hold]:
    found = list(holds)
    for option in options:
        index = _chosen(holds, option, len(options) == 1, path)
        if index is None:
            text = f"[[hold]] ({table_text(option)}) meets no hold of {path.name}, and is not applied."
            notices.append(Notice("unused-setting", text))
            continue
        hold = found[index]
        found[index] = hold.with_particulars(
            number=option.number or hold.number, design_mass_t=option.design_mass_t or hold.design_mass_t
        )
    numbers = [hold.number for hold in found if hold.number]
    if len(set(numbers)) < len(numbers):
        raise HoldcheckError(f"{path}: two holds have the same number. Give each its own.")
    return found


def _chosen(holds: list[Hold], option: HoldOption, is_only_table: bool, path: Path) -> int | None:
    """The index of the hold that a [[hold]] table means."""
    x = option.place_m
    by_place = [i for i, hold in enumerate(holds) if x is not None and hold.x_aft_m <= x <= hold.x_fwd_m]
    by_number = [i for i, hold in enumerate(holds) if option.number and hold.number == option.number]
    if by_place and by_number and by_number[0] not in by_place:
        raise HoldcheckError(
            f"{path}: [[hold]] {option.number} of the ship file is at x = {x:g} m, where this file has "
            f"another hold. Number the holds alike in both files, or run `holdcheck extract` again."
        )
    if by_number or by_place:
        return (by_number or by_place)[0]
    return 0 if x is None and is_only_table and len(holds) == 1 else None
