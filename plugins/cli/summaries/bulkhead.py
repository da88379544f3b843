"""An assessment's bulkheads in a few lines at the terminal."""

from ....calc.bulkhead.results import BulkheadResult
from ...results.bulkhead import alike_groups, envelope, filled_hold_lines, group_name, limits_of_check
from ...results.hold import Assessment
from ..terminal import print_table, say

_STYLES = {"pass": "", "in doubt": "bold yellow", "fail": "bold red", "not assessed": "yellow"}
_REPAIRS_SHOWN = 6


def print_bulkheads(result: Assessment) -> None:
    """Each one's verdict, what its gaugings call for, and what was not assessed."""
    say()
    if not result.bulkheads:
        say("Bulkheads: none is given, so none is assessed.", "yellow")
    for group in alike_groups(result.bulkheads):
        shown = envelope(group)
        say(f"{group_name(group)} ({shown.rule}). {shown.verdict}", _STYLES[shown.status])
        _print_repairs(shown)
        for text in filled_hold_lines(group):
            say(f"  {text}")
        for demand in shown.arrangement:
            if demand.status == "departs":
                say(f"  Departs from the usual: {demand.demand} Found: {demand.found}.", "yellow")
        for text in limits_of_check(group):
            say(f"  Not assessed: {text}")
        if unseen := sum(demand.status == "not assessed" for demand in shown.arrangement):
            say(
                f"  Not assessed: demands on the arrangement that cannot be seen ({unseen}); the report lists them."
            )
    if any(bulkhead.unverified for bulkhead in result.bulkheads):
        say("  The CSR's formulas for bulkheads are unverified: those of UR S18 are used.", "yellow")


def _print_repairs(bulkhead: BulkheadResult) -> None:
    repairs = sorted(bulkhead.repairs, key=lambda repair: repair.gauged_mm - repair.t_net_mm)
    rows = [
        (
            repair.part,
            f"{repair.y_m[0]:.2f}" + (f" and {len(repair.y_m) - 1} more" if repair.y_m[1:] else ""),
            *(f"{value:.2f}" for value in (repair.z_m, repair.gauged_mm, repair.t_net_mm)),
            repair.action,
        )
        for repair in repairs[:_REPAIRS_SHOWN]
    ]
    if rows:
        print_table(
            ("Plate", "Units at y, m", "From z, m", "Gauged, mm", "t_net, mm", "Needs"), rows, (2, 3, 4)
        )
    if more := len(repairs[_REPAIRS_SHOWN:]):
        say(f"  The report lists {more} more.")
