"""The bulkheads' part of the flooded-hold job: the ship file's settings, the rule, and the outcome."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ...calc.bulkhead.evaluation import check_bulkheads
from ...calc.bulkhead.measured import Bulkhead
from ...calc.hold.doubts import rank
from ...calc.hold.measured import Condition
from ...calc.messages import Notice
from ...extractor.bulkhead.options import BulkheadOption
from ..inputs.bulkhead.options import apply_options
from ..results.hold import Assessment, with_bulkhead_verdict


def with_bulkheads(
    result: Assessment,
    measured: Sequence[Bulkhead],
    options: Sequence[BulkheadOption],
    conditions: Sequence[Condition],
    folder: Path,
) -> Assessment:
    """The double bottom's assessment with that of its holds' bulkheads. `folder` is the ship file's."""
    given = apply_options(measured, options, folder)
    checks = check_bulkheads(given.bulkheads, result.measured, result.ship, result.cargoes, conditions)
    holds = tuple(
        replace(
            hold,
            cargoes=tuple(
                replace(
                    cargo,
                    W_bulkhead_t=limit.W_t,
                    W_filled_hold_t=limit.filled_t,
                    bulkhead_note=limit.note,
                    bulkhead_limit_known=limit.known,
                )
                for cargo, limit in zip(hold.cargoes, limits, strict=True)
            ),
        )
        for hold, limits in zip(result.holds, checks.limits, strict=True)
    )
    warnings = dict.fromkeys(
        (*result.warnings, *given.notices, *checks.notices, *_unknown_names(options, conditions))
    )
    verdict = result.verdict
    if verdict != "fail" and any(notice.severity == "high" for notice in given.notices):
        verdict = "in doubt"
    return replace(
        result,
        holds=holds,
        bulkheads=checks.bulkheads,
        verdict=with_bulkhead_verdict(verdict, checks.bulkheads),
        warnings=tuple(sorted(warnings, key=rank)),
        inputs=(*result.inputs, *given.inputs),
        overrides=tuple(dict.fromkeys((*result.overrides, *given.overrides))),
    )


def _unknown_names(options: Sequence[BulkheadOption], conditions: Sequence[Condition]) -> Iterator[Notice]:
    known = {condition.name.strip().casefold() for condition in conditions}
    for name in (name for option in options for name in option.homogeneous or ()):
        if name.strip().casefold() not in known:
            text = f"homogeneous under [[bulkhead]] names {name!r}, but no loading condition has that name."
            yield Notice("unused-setting", text)
