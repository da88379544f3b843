"""The result of an assessment, as typed objects whose fields are the keys of result.json."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...calc.bulkhead.results import BulkheadResult
from ...calc.hold.applicability import Applicability, applicability
from ...calc.hold.assumptions import priced_assumptions
from ...calc.hold.direct import SolvedHold, evaluate_direct
from ...calc.hold.doubts import rank
from ...calc.hold.evaluation import (
    ConditionResult,
    HoldResult,
    Verdict,
    check_conditions,
    evaluate_hold,
    with_forces,
)
from ...calc.hold.manholes import with_manhole_doubts
from ...calc.hold.measured import Cargo, Condition, Hold
from ...calc.hold.rules import Ship
from ...calc.messages import HoldcheckError, Notice
from ...extractor.hold.structure import Override, SkippedSpace, Structure
from ...extractor.hull.placing import Placement
from ...extractor.model import InputFile, Model
from ...version import VERSION
from ..inputs.hold.plausibility import load_notices, volume_notices
from ..inputs.hold.ship_file import MeasuringTables
from ..inputs.table_file import TablePart
from .json_text import plain
from .title_block import TitleBlock

SCHEMA_VERSION = 1


@dataclass(frozen=True)
class ModelSummary:
    """The model that was measured."""

    name: str
    format: str
    shells: int
    beams: int
    placement: Placement
    depth_origin: str
    skipped_cards: Mapping[str, int]


@dataclass(frozen=True)
class ExcludedMember:
    """A web, or one end of it, that is not in a hold's capacity."""

    hold: str
    member: str
    name: str
    position_m: float
    status: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class Assessment:
    """Holds run aft to forward. `passed` is None unless a loading condition was checked.

    `passed` holds the conditions against the double bottom's W. `verdict` is that of the whole assessment: it
    also heeds the doubts and the bulkheads, and is None where nothing was checked and nothing is in doubt.

    `measured` (the holds that the rule was given, in the same order), `cargoes`, `structure` (None without a
    model) and `settings` are for scripts, plots and advice, and are not in result.json.
    """

    schema_version: int = SCHEMA_VERSION
    program_version: str = VERSION
    inputs: tuple[InputFile, ...]
    ship: Ship
    rule: str
    applicability: Applicability
    thickness_basis: str
    corrosion_deduction_mm: float
    passed: bool | None
    verdict: Verdict | None = None
    report: TitleBlock = TitleBlock()
    warnings: tuple[Notice, ...]
    overrides: tuple[Override, ...]
    conditions: tuple[ConditionResult, ...]
    conditions_table: tuple[TablePart, ...] = ()
    model: ModelSummary | None
    holds_not_assessed: tuple[SkippedSpace, ...]
    not_counted: tuple[ExcludedMember, ...]
    holds: tuple[HoldResult, ...]
    bulkheads: tuple[BulkheadResult, ...] = ()
    measured: tuple[Hold, ...] = field(repr=False)
    cargoes: tuple[Cargo, ...] = field(repr=False)
    structure: Structure | None = field(repr=False, compare=False)
    settings: MeasuringTables | None = field(default=None, repr=False, compare=False)

    def hold(self, number: int) -> HoldResult:
        """A hold by its number."""
        for hold in self.holds:
            if hold.number == number:
                return hold
        known = ", ".join(hold.name for hold in self.holds)
        raise HoldcheckError(f"No hold {number} was assessed, only: {known}. Number holds under [[hold]].")

    def is_upper_bound(self, hold: HoldResult) -> bool:
        """Whether a hold's floors have no manholes in the model, so that its real W is likely to be less."""
        return any(n.code == "no-openings" and n.message.startswith(f"{hold.name}:") for n in self.warnings)

    def to_dict(self) -> dict[str, Any]:
        """The content of result.json."""
        return plain(self)


def evaluate(
    holds: Sequence[Hold],
    ship: Ship,
    cargoes: Sequence[Cargo],
    conditions: Sequence[Condition] = (),
    *,
    structure: Structure | None = None,
    inputs: Sequence[InputFile] = (),
    notices: Sequence[Notice] = (),
    overrides: Sequence[Override] = (),
    thickness_basis: str = "gross, as given",
    report: TitleBlock | None = None,
    settings: MeasuringTables | None = None,
) -> Assessment:
    """Apply the rule to measured holds, whether they come from a structure or from a file."""
    results = tuple(evaluate_hold(with_manhole_doubts(hold), ship, cargoes) for hold in holds)
    checked = check_conditions(conditions, results)
    warnings = [
        *notices,
        *(structure.notices if structure else ()),
        *priced_assumptions(holds, ship, cargoes),
    ]
    warnings += [*volume_notices(holds), *load_notices(conditions)]
    if unchecked := sorted({row.hold for row in checked if row.passed is None and row.mass_t}):
        text = f"The loading conditions also load hold {', '.join(map(str, unchecked))}: not assessed, so not checked."
        warnings.append(Notice("condition-not-checked", text))
    warnings += [notice for result in results for notice in result.doubts]
    warnings.sort(key=rank)
    verdicts = [row.passed for row in checked if row.passed is not None]
    return Assessment(
        inputs=tuple(inputs),
        ship=ship,
        rule=ship.edition.title,
        applicability=applicability(ship, cargoes, outside=any(n.code == "outside-rule" for n in warnings)),
        thickness_basis=structure.hull.thickness_basis if structure else thickness_basis,
        corrosion_deduction_mm=ship.deduction_mm,
        passed=all(verdicts) if verdicts else None,
        verdict=_verdict(checked, warnings),
        report=report or TitleBlock(),
        warnings=tuple(dict.fromkeys(warnings)),
        overrides=(*_rule_overrides(ship), *overrides, *(structure.overrides if structure else ())),
        conditions=checked,
        model=structure and _summary(structure),
        holds_not_assessed=structure.skipped if structure else (),
        not_counted=_excluded(structure) if structure else (),
        holds=results,
        measured=tuple(holds),
        cargoes=tuple(cargoes),
        structure=structure,
        settings=settings,
    )


def with_direct(
    result: Assessment,
    solved: Sequence[SolvedHold | None],
    notices: Sequence[Notice] = (),
    inputs: Sequence[InputFile] = (),
) -> Assessment:
    """With the solved force at each member end. A hold that could not be solved is None, and stays as it is."""
    holds = tuple(
        with_forces(hold, evaluate_direct(forces, measured, hold, result.ship, result.cargoes))
        if forces
        else hold
        for hold, measured, forces in zip(result.holds, result.measured, solved, strict=True)
    )
    warnings = tuple(sorted((*result.warnings, *notices), key=rank))
    verdict = "fail" if result.verdict == "fail" else _verdict(result.conditions, warnings) or result.verdict
    verdict = with_bulkhead_verdict(verdict, result.bulkheads)
    return replace(result, holds=holds, warnings=warnings, verdict=verdict, inputs=(*result.inputs, *inputs))


def with_bulkhead_verdict(verdict: Verdict | None, bulkheads: Sequence[BulkheadResult]) -> Verdict | None:
    """A bulkhead can only make the double bottom's verdict worse."""
    found = {verdict, *(bulkhead.status for bulkhead in bulkheads)}
    if "fail" in found:
        return "fail"
    return "in doubt" if "in doubt" in found else verdict


def _verdict(conditions: Sequence[ConditionResult], warnings: Sequence[Notice]) -> Verdict | None:
    """A load within the least W is clear of every doubt that has a price, but not of one that has none."""
    verdicts = {row.verdict for row in conditions if row.verdict}
    doubts = [notice for notice in warnings if notice.severity == "high"]
    if "fail" in verdicts:
        return "fail"
    if "in doubt" in verdicts or any(notice.effect_t is None or not verdicts for notice in doubts):
        return "in doubt"
    return "pass" if verdicts else None


def _rule_overrides(ship: Ship) -> list[Override]:
    keys = ("t_c_mm", "eta2_floor", "eta2_girder", "sea_water_t_m3")
    changed = [key for key in keys if getattr(ship, key) != getattr(Ship(), key)]
    found = [Override("[ship]", f"{key} = {getattr(ship, key):g}") for key in changed]
    return [*found, Override("[ship]", "end_floor_relief = true")] if ship.end_floor_relief else found


def part_counts(model: Model) -> tuple[int, int]:
    """Shells and beams; of a CAD model its plates and stiffeners, not the pieces that they are cut into."""
    if model.is_cad:
        return len(np.unique(model.shell_ids)), len(np.unique(model.beam_ids))
    return len(model.shells), len(model.beams)


def _summary(structure: Structure) -> ModelSummary:
    model, placement = structure.hull.model, structure.hull.placement
    return ModelSummary(
        model.name, model.format, *part_counts(model), placement, structure.depth_origin, dict(model.skipped)
    )


def _excluded(structure: Structure) -> tuple[ExcludedMember, ...]:
    return tuple(
        ExcludedMember(
            hold.hold.name, member.web.member, member.name, member.position_m, member.status, member.reason
        )
        for hold in structure.holds
        for member in hold.members
        if member.reason
    )
