"""[[bulkhead]] of the ship file, laid over measured bulkheads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

from ....calc.bulkhead.gauging import Reading, gauged
from ....calc.bulkhead.measured import Bulkhead, Face, Gusset, Shedder, Steel, Unit
from ....calc.messages import HoldcheckError, Notice
from ....extractor.bulkhead.options import BulkheadOption, FittingOption
from ....extractor.hold.structure import Override
from ....extractor.model import InputFile
from ....extractor.options import table_text
from .gauging_table import read_gaugings

# x_m names the nearest bulkhead within this distance, so that any point on its stool will do.
_NEAR_M = 4.0
# The keys that a Bulkhead has under the same name.
_PARTICULARS = {
    "foremost",
    "homogeneous",
    "heavy_cargo_only",
    "voluntary_addition_mm",
    "draught_reduction_m",
    "hopper_top_m",
    "hopper_breadth_m",
}


@dataclass
class GivenBulkheads:
    """Bulkheads with what the ship file says of them, and what was read and used for that."""

    bulkheads: list[Bulkhead] = field(default_factory=list)
    inputs: list[InputFile] = field(default_factory=list)
    overrides: list[Override] = field(default_factory=list)
    notices: list[Notice] = field(default_factory=list)


def apply_options(
    bulkheads: Sequence[Bulkhead], options: Sequence[BulkheadOption], folder: Path = Path()
) -> GivenBulkheads:
    """Tables for one bulkhead lie on top of those for all. Gauging tables are looked for in `folder`."""
    given, settings = GivenBulkheads(), [{} for _ in bulkheads]
    for option in sorted(options, key=lambda option: option.x_m is not None):
        chosen = range(len(bulkheads)) if option.x_m is None else _nearest(bulkheads, option.x_m)
        if any(bulkheads[index].units for index in chosen):
            given.overrides.append(Override("[[bulkhead]]", table_text(option)))
        else:
            known = ", ".join(f"{bulkhead.x_m:.2f}" for bulkhead in bulkheads if bulkhead.units) or "none"
            text = (
                f"[[bulkhead]] ({table_text(option)}) meets no corrugated bulkhead of an assessed hold, and is "
                f"not applied. x_m of those: {known}."
            )
            # Wastage that is not applied leaves a bulkhead stronger than it is.
            weakens = option.gaugings or option.wastage_mm or option.voluntary_addition_mm
            severity = "high" if weakens and known != "none" else "note"
            given.notices.append(Notice("unused-setting", text, severity=severity))
        for index in chosen:
            settings[index] |= {key: value for key, value in option if value is not None}
    tables = {name: _read(folder / name, given) for own in settings if (name := own.get("gaugings"))}
    for name, rows in tables.items():
        users = [
            bulkhead for bulkhead, own in zip(bulkheads, settings, strict=True) if own.get("gaugings") == name
        ]
        if lost := [reading for x, reading in rows if x is not None and not _nearest(users, x)]:
            text = f"{len(lost)} gaugings have an x_m at none of the bulkheads that name their table."
            text += f" They are not used. The first: {lost[0].origin}."
            # A survey may cover other bulkheads too. If it meets none, its x is likely from another origin.
            severity = "high" if len(lost) == len(rows) else "note"
            given.notices.append(Notice("unused-setting", text, severity=severity))
    for bulkhead, own in zip(bulkheads, settings, strict=True):
        rows = tables.get(own.get("gaugings"), [])
        readings = [reading for x, reading in rows if x is None or _nearest([bulkhead], x)]
        given.bulkheads.append(_with_option(bulkhead, BulkheadOption.model_construct(**own), readings))
    return given


def _nearest(bulkheads: Sequence[Bulkhead], x: float) -> list[int]:
    near = [index for index, bulkhead in enumerate(bulkheads) if abs(bulkhead.x_m - x) <= _NEAR_M]
    return sorted(near, key=lambda index: abs(bulkheads[index].x_m - x))[:1]


def _read(path: Path, given: GivenBulkheads) -> list[tuple[float | None, Reading]]:
    readings, table = read_gaugings(path)
    given.inputs += [file for file in table.inputs if file not in given.inputs]
    given.notices += table.notices
    return readings


def _with_option(bulkhead: Bulkhead, option: BulkheadOption, readings: Sequence[Reading]) -> Bulkhead:
    units = tuple(_fitted(unit, option) for unit in bulkhead.units)
    bulkhead = replace(bulkhead, units=units, **option.model_dump(include=_PARTICULARS, exclude_none=True))
    if units and (option.gaugings or option.wastage_mm is not None):
        return gauged(bulkhead, readings, option.wastage_mm)
    return bulkhead


def _steel(fitting: FittingOption) -> Steel:
    return Steel(fitting.thickness_mm, fitting.yield_mpa)


def _fitted(unit: Unit, option: BulkheadOption) -> Unit:
    """A unit on the hopper has no stool side for a shedder or a gusset to be in line with, and gets none."""

    # On a sloping top the lower face counts, whose plates start this far under the lower end.
    sill = unit.z_le_m - math.tan(math.radians(unit.stool_slope_deg)) * unit.depth_m / 2

    def face(own: Face) -> Face:
        shedder, gusset = own.shedder, own.gusset
        if option.gussets and not unit.on_hopper:
            mouth = 2 * unit.s1_m - own.flange.width_m
            gusset = Gusset(sill + option.gussets.height_m, mouth, _steel(option.gussets))
        if option.shedders and not unit.on_hopper:
            rise = option.shedders.height_m
            top = (gusset.top_m if gusset else sill) + rise
            shedder = Shedder(top, math.degrees(math.atan(rise / unit.depth_m)), _steel(option.shedders))
        if (welded := option.penetration_welds) is not None:
            shedder, gusset = (
                shedder and replace(shedder, welded=welded),
                gusset and replace(gusset, welded=welded),
            )
        if shedder and shedder.top_m >= unit.z_top_m:
            raise HoldcheckError("[[bulkhead]]: the shedders reach above the corrugations. Check height_m.")
        return replace(own, shedder=shedder, gusset=gusset)

    unit = unit.with_faces(face)
    if option.webs_bracketed is None or unit.on_hopper:
        return unit
    return replace(unit, web_bracketed=option.webs_bracketed)
