"""A cover's result at the terminal."""

from ...reports.hatch.wording import (
    RANKING_HEADINGS,
    deflection_line,
    figure,
    marked,
    ranking_cells,
    subject,
    usage,
    verdict_line,
)
from ...results.hatch import CoverResult
from ..terminal import literal, print_notices, print_table, say

CLOSEST, RANKED = 5, 3
_STYLES = {"pass": "green", "fail": "bold red", "incomplete": "yellow"}


def print_summary(result: CoverResult) -> None:
    """Every failure, the passed checks with the least margin, and what was not checked."""
    cover, model = result.cover, result.model
    say(f"{subject(result)}: {result.edition}", "bold")
    say(
        f"  {cover.skin.capitalize()} skin, {cover.length_m:.2f} x {cover.breadth_m:.2f} m; "
        f"{model.thickness} model in {model.units}, {model.forward} forward, {model.up} up; "
        f"load cases: {len(result.load_cases)}, solved by {model.solver}"
    )
    say(f"  p_H = {figure(cover.p_H_kN_m2)} kN/m²; deflection {deflection_line(result)}\n")
    made = sorted(result.checks, key=lambda check: -(check.utilisation or 0))
    rows = [
        (
            marked(check.title, check.unverified),
            literal(check.status, _STYLES[check.status]),
            usage(check.utilisation),
            check.worst.where,
        )
        for check in made[: max(len(result.failed), CLOSEST)]
        if check.worst
    ]
    print_table(("Check", "Result", "Used", "Where"), rows, right=(2,))
    say()
    print_table(RANKING_HEADINGS, map(ranking_cells, result._analysis.evaluation.ranks[:RANKED]), (1, 3))
    say()
    for reason in dict.fromkeys(check.reason for check in result.not_made):
        titles = "; ".join(check.title for check in result.not_made if check.reason == reason)
        say(f"  Not made: {titles}. {reason}", "yellow")
    print_notices(result.warnings)
    say(f"\n{verdict_line(result)}", _STYLES[result.verdict])
    say(f"{len(result.never_checked)} demands of the rule are never checked here. The result lists them.")
