"""Advice as a result, and the assessment of the ship with the advice carried out."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, Literal

from ...calc.hold.advice.details import Detail
from ...calc.hold.advice.measures import Change, Scope, Work
from ...calc.hold.assumptions import assumption_notices
from ...calc.hold.evaluation import HoldResult
from ...calc.hold.measured import Condition, Hold
from ...calc.hold.rules import Ship
from ...calc.messages import Notice
from ...extractor.hold.structure import HoldStructure
from ...extractor.model import InputFile
from ...version import VERSION
from .hold import Assessment, evaluate, with_direct
from .json_text import plain

Status = Literal["reached", "already met", "out of reach"]
# The fields of an Assessment that a reinforcement changes.
_WORKED_AGAIN = ("ship", "passed", "verdict", "warnings", "conditions", "holds", "measured", "structure")


@dataclass(frozen=True)
class Reinforcement:
    """The work in one hold that an assessment takes as done."""

    hold: str
    work: Work
    changes: tuple[Change, ...]
    details: tuple[Detail, ...] = field(repr=False, compare=False)


@dataclass(frozen=True, kw_only=True)
class ReinforcedAssessment(Assessment):
    """An assessment that holds only once the work in `reinforcement` is done. The model itself is without it."""

    reinforcement: tuple[Reinforcement, ...] = ()


@dataclass(frozen=True, kw_only=True)
class Advice:
    """What to change in one hold. The fields are the keys of advice.json.

    `W_after_t` and `after` are the rule's result for the changed hold. Out of reach, the changes give the
    most that can be reached, and `limit` says what stops it: "design loading", "hold full" or "measures".
    `steel_t` is what the ship gains, `plate_t` the new plate that is fitted, `weld_m` the length of the joints, and
    `ends` the number of member ends that change. With the aim of least steel, no choice within `scope` gives as
    much for less than `least_steel_t`. `measured` (the changed hold), `details`, `structure` (as it was) and
    `reinforced` (the whole assessment with the changes; None if there are none) are not in advice.json.
    """

    schema_version: int = 1
    program_version: str = VERSION
    inputs: tuple[InputFile, ...]
    ship: Ship
    hold: str
    cargo: str
    target_t: float
    status: Status
    limit: str | None
    statement: str
    W_before_t: float
    W_after_t: float
    W_least_after_t: float | None = None
    W_bulkhead_t: float | None = None
    steel_t: float
    least_steel_t: float | None
    plate_t: float = 0.0
    weld_m: float = 0.0
    ends: int = 0
    scope: Scope
    warnings: tuple[Notice, ...]
    changes: tuple[Change, ...]
    before: HoldResult
    after: HoldResult
    measured: Hold = field(repr=False)
    details: tuple[Detail, ...] = field(repr=False, compare=False)
    structure: HoldStructure | None = field(repr=False, compare=False)
    reinforced: ReinforcedAssessment | None = field(default=None, repr=False, compare=False)

    def to_dict(self) -> dict[str, Any]:
        """The content of advice.json."""
        return plain(self)


def inherited_notices(result: Assessment, hold: Hold) -> Iterator[Notice]:
    """The assessment's warnings hold for the advice too, but for those about other holds."""
    others = [other.name for other in result.holds if other.name != hold.name]
    of_others = {notice for other in result.holds if other.name in others for notice in other.doubts}
    starts = tuple(f"{name}:" for name in others)
    return (n for n in result.warnings if n not in of_others and not n.message.startswith(starts))


def as_reinforced(
    result: Assessment,
    index: int,
    hold: Hold,
    drawn: HoldStructure | None,
    work: Reinforcement,
    cautions: Sequence[Notice],
) -> ReinforcedAssessment:
    """The whole assessment again, with a changed hold in the place of the index-th.

    The bulkheads do not depend on the double bottom's strength, and stay as they are. So do the solved forces.
    """
    structure = result.structure
    if structure and drawn:
        structure = replace(structure, holds=(*structure.holds[:index], drawn, *structure.holds[index + 1 :]))
    earlier = result.reinforcement if isinstance(result, ReinforcedAssessment) else ()
    name = result.ship.name.strip() or (result.model.name if result.model else "Unnamed ship")
    # The name is on every page and drawing, so that none of them can be taken for the ship as she is.
    ship = result.ship if earlier else replace(result.ship, name=f"As reinforced: {name}")
    new = evaluate(
        (*result.measured[:index], hold, *result.measured[index + 1 :]),
        ship,
        result.cargoes,
        [Condition(row.name, row.cargo, {row.hold: row.mass_t}) for row in result.conditions],
        structure=structure,
        inputs=result.inputs,
        notices=[*_marks(work, result.holds[index]), *_of_hold(cautions, hold), *_unpriced(result)],
        thickness_basis=result.thickness_basis,
        report=result.report,
        settings=result.settings,
    )
    holds = tuple(map(_with_bulkhead_limits, new.holds, result.holds))
    new = replace(new, holds=holds, bulkheads=result.bulkheads)
    # This also gives the verdict with the bulkheads, where nothing was solved.
    new = with_direct(new, [one.direct and one.direct.solved for one in result.holds])
    worked = {key: getattr(new, key) for key in _WORKED_AGAIN}
    kept = {one.name: getattr(result, one.name) for one in fields(Assessment)}
    return ReinforcedAssessment(**kept | worked, reinforcement=(*earlier, work))


def _marks(work: Reinforcement, before: HoldResult) -> Iterator[Notice]:
    text = f"this calculation holds only once the reinforcement is fitted: {work.work.text}."
    yield Notice("as-reinforced", f"{work.hold}: {text} The input files are without it.")
    if before.direct:
        text = (
            "the forces and stresses of the direct calculation are those of the model without the reinforcement, "
            "set against the new strengths. A thicker end takes somewhat more load. Put the work into the model to "
            "solve that."
        )
        yield Notice("forces-not-solved-again", f"{work.hold}: {text}")


def _of_hold(cautions: Sequence[Notice], hold: Hold) -> Iterator[Notice]:
    return (replace(notice, message=f"{hold.name}: {notice.message}") for notice in cautions)


def _unpriced(result: Assessment) -> Iterator[Notice]:
    """The warnings that stay as they are. Doubts and assumptions are priced again."""
    doubts = {notice for hold in result.holds for notice in hold.doubts}
    assumed = {notice.code for notice in assumption_notices(result.measured, result.ship)}
    return (notice for notice in result.warnings if notice not in doubts and notice.code not in assumed)


def _with_bulkhead_limits(new: HoldResult, old: HoldResult) -> HoldResult:
    keys = ("W_bulkhead_t", "W_filled_hold_t", "bulkhead_note", "bulkhead_limit_known")
    pairs = zip(new.cargoes, old.cargoes, strict=True)
    return replace(new, cargoes=tuple(replace(a, **{key: getattr(b, key) for key in keys}) for a, b in pairs))
