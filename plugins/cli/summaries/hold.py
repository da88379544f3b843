"""An assessment in a few lines at the terminal."""

from collections.abc import Iterable

from rich.text import Text

from ....calc.hold.direct import HoldDirect
from ....calc.hold.evaluation import HoldResult
from ....extractor.hold.structure import SkippedSpace
from ...reports.hold.verdict import UPPER_BOUND, verdict
from ...results.hold import Assessment
from ...results.hold_likeness import like_panels
from ...results.hold_limits import (
    LEAST_HEADING,
    NOT_SOLVED,
    WHY_DIRECT_DIFFERS,
    condition_limits,
    deductions,
    first_yield,
    governed_by,
    other_limits,
)
from ...results.wording import END_NAMES, describe_placement, tonnes
from ..terminal import literal, print_notices, print_table, say
from .bulkhead import print_bulkheads

_CRITICAL_SHOWN, _OVERRIDES_SHOWN = 4, 8
_TONES = {"pass": "bold green", "fail": "bold red", "warn": "bold yellow"}
_OUTCOMES = {
    "pass": ("pass", "green"),
    "in doubt": ("IN DOUBT", "bold yellow"),
    "fail": ("FAIL", "bold red"),
    None: ("not checked", ""),
}


def print_summary(result: Assessment) -> None:
    """The limits of each hold, its critical panels, the conditions, the warnings and the verdict."""
    say(f"{result.ship.name or 'Unnamed ship'}: {result.rule}", "bold")
    if model := result.model:
        say(f"Model: {model.name}, {model.shells} shells; {describe_placement(model.placement)}")
    say(f"Thickness: {result.thickness_basis}. The rule deducts {deductions(result)} mm.")
    for hold in result.holds:
        _print_hold(hold, result.is_upper_bound(hold))
    if any(hold.direct for hold in result.holds):
        say(f"\n{WHY_DIRECT_DIFFERS}")
    if result.conditions:
        say()
        _print_conditions(result)
    print_bulkheads(result)
    say()
    print_skipped(result.holds_not_assessed)
    if overrides := result.overrides:
        shown = [f"{override.setting} {override.description}" for override in overrides[:_OVERRIDES_SHOWN]]
        if more := overrides[_OVERRIDES_SHOWN:]:
            shown.append(f"{len(more)} more in result.json")
        say(f"From the ship file: {'; '.join(shown)}")
    say(result.applicability.statement)
    print_notices(result.warnings, NOT_SOLVED)
    found = verdict(result)
    if found.tone:
        say(f"\n{found.headline}", _TONES[found.tone])
        say(found.detail)


def print_skipped(spaces: Iterable[SkippedSpace]) -> None:
    """The holds that were not assessed, and why."""
    for space in spaces:
        name = f"hold {space.number}, " if space.number else ""
        say(f"Not assessed: {name}x = {space.x_aft_m:.2f} to {space.x_fwd_m:.2f} m: {space.reason}.")


def _print_hold(hold: HoldResult, upper_bound: bool) -> None:
    say()
    say(
        f"{hold.name}: x = {hold.x_aft_m:.2f} to {hold.x_fwd_m:.2f} m, {len(hold.floors)} floors, "
        f"{len(hold.girders)} girders, D = {hold.depth_m:.2f} m, d_f = {hold.d_f_m:.2f} m, "
        f"Z = {hold.Z_kN_m2:.1f} kN/m² ({hold.governs} governs)",
        "bold",
    )
    columns: dict[str, list[str | Text]] = {
        "Cargo": [cargo.name for cargo in hold.cargoes],
        "t/m³": [f"{cargo.density_t_m3:.2f}" for cargo in hold.cargoes],
        "h1, m": [f"{cargo.h1_m:.2f}" for cargo in hold.cargoes],
        f"W, t ({UPPER_BOUND})" if upper_bound else "W, t": [
            literal(tonnes(c.W_t), "bold") for c in hold.cargoes
        ],
    }
    for name, cells in other_limits(hold.cargoes).items():
        columns[f"{name}, t"] = [
            literal(cell, "bold yellow" if name == LEAST_HEADING else "") for cell in cells
        ]
    columns["Governed by"] = list(map(governed_by, hold.cargoes))
    print_table(list(columns), zip(*columns.values(), strict=True), range(1, len(columns) - 1))
    say()
    if hold.direct:
        _print_utilisation(hold.direct)
        say(f"  {first_yield(hold)}")
    else:
        _print_critical_panels(hold)


def _print_critical_panels(hold: HoldResult) -> None:
    cargo = hold.cargoes[0].name
    rows = [
        (
            f"{like.mark}. {like.first.panel}",
            like.ends,
            like.first.cause,
            f"{like.first.lost_kN:.0f}",
            f"{like.first.gain_t_per_mm[cargo]:.1f}",
        )
        for like in like_panels(hold)[:_CRITICAL_SHOWN]
    ]
    headings = ("Critical panel", "Like ends", "Cause", "Lost, kN", f"t of {cargo} per added mm")
    print_table(headings, rows, (3, 4))


def _print_utilisation(direct: HoldDirect) -> None:
    rows = [
        (
            f"{end.rank}. {end.member} {end.name}, {END_NAMES[end.end]}",
            *(f"{end.shear_force_kN:.0f}", f"{end.strength_kN:.0f}", f"{end.utilisation:.2f}"),
        )
        for end in direct.ends[:_CRITICAL_SHOWN]
    ]
    print_table(("Most loaded end", "Shear force at Z, kN", "Strength, kN", "Utilisation"), rows, (1, 2, 3))


def _print_conditions(result: Assessment) -> None:
    limits = condition_limits(result, "")
    rows = [
        (row.name, row.cargo, str(row.hold), f"{row.mass_t:g}", *masses, literal(*_OUTCOMES[row.verdict]))
        for row, *masses in zip(result.conditions, *limits.values(), strict=True)
    ]
    print_table(
        ("Condition", "Cargo", "Hold", "Mass, t", *limits, "Double bottom"), rows, range(2, 4 + len(limits))
    )
