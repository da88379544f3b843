"""An assessment in a few lines at the terminal."""

from collections.abc import Iterable

from ....calc.hold.evaluation import HoldResult
from ....extractor.hold.structure import SkippedSpace
from ....extractor.hull.placing import Placement
from ...results.hold import PROMINENT, Assessment
from ..terminal import literal, print_notices, print_table, say

_CRITICAL_SHOWN = 4


def describe_placement(placement: Placement) -> str:
    """Units, axes and extent, as they were found."""
    extent = "both sides" if placement.extent == "full" else f"{placement.extent} half, mirrored"
    return (
        f"units {placement.units} ({placement.units_evidence}); forward {placement.forward}, up {placement.up}; "
        f"{extent}; centreline at {placement.centreline_m:.3f} m, baseline at {placement.baseline_m:.3f} m"
    )


def tonnes(mass: float) -> str:
    """An allowable mass or a margin, never rounded up."""
    return f"{mass // 1:.0f}"


def print_summary(result: Assessment) -> None:
    """W per hold and cargo, what governs, the critical panels, the conditions and the assumptions."""
    say(f"{result.ship.name or 'Unnamed ship'}: {result.rule}", "bold")
    if model := result.model:
        say(f"Model: {model.name}, {model.shells} shells; {describe_placement(model.placement)}")
    say(f"Thickness: {result.thickness_basis}. The rule deducts {result.corrosion_deduction_mm:g} mm.")
    for hold in result.holds:
        _print_hold(hold, result.is_upper_bound(hold))
    if result.conditions:
        say()
        _print_conditions(result)
    say()
    print_skipped(result.holds_not_assessed)
    if overrides := result.overrides:
        shown = "; ".join(f"{override.setting} {override.description}" for override in overrides[:8])
        say(
            f"From the ship file: {shown}"
            + (f"; {len(overrides) - 8} more in result.json" if overrides[8:] else "")
        )
    say(result.applicability.statement)
    print_notices(result.warnings, PROMINENT)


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
    rows = [
        (c.name, f"{c.density_t_m3:.2f}", f"{c.h1_m:.2f}", literal(tonnes(c.W_t), "bold"), c.governs)
        for c in hold.cargoes
    ]
    print_table(
        ("Cargo", "t/m³", "h1, m", "W, t (UPPER BOUND)" if upper_bound else "W, t", "Governed by"),
        rows,
        (1, 2, 3),
    )
    cargo = hold.cargoes[0].name
    rows = [
        (
            f"{p.rank}. {p.panel}",
            f"{p.member} {p.name}, {p.end}",
            p.cause,
            f"{p.lost_kN:.0f}",
            f"{p.gain_t_per_mm[cargo]:.1f}",
        )
        for p in hold.critical_panels[:_CRITICAL_SHOWN]
    ]
    say()
    print_table(
        ("Critical panel", "Member end", "Cause", "Lost, kN", f"t of {cargo} per added mm"), rows, (3, 4)
    )


def _print_conditions(result: Assessment) -> None:
    verdicts = {
        True: literal("pass", "green"),
        False: literal("FAIL", "bold red"),
        None: literal("not checked"),
    }
    rows = [
        (
            *(row.name, row.cargo, str(row.hold), f"{row.mass_t:g}"),
            *("" if value is None else tonnes(value) for value in (row.W_t, row.margin_t)),
            verdicts[row.passed],
        )
        for row in result.conditions
    ]
    print_table(("Condition", "Cargo", "Hold", "Mass, t", "W, t", "Margin, t", "Verdict"), rows, (2, 3, 4, 5))
