"""An inspection at the terminal."""

import math
from collections.abc import Sequence

from ...jobs.inspect import Inspection, MemberSummary
from ...results.bulkhead import BulkheadSummary
from ...results.wording import describe_placement
from ..terminal import print_notices, print_table, say
from .hold import print_skipped


def print_inspection(found: Inspection) -> None:
    """What was read, how the model lies, its members, and what stands in the way of an assessment."""
    kinds = ("plates", "stiffeners") if found.model.is_cad else ("shells", "beams")
    say(f"{found.name}: {found.format}, {found.shells} {kinds[0]}, {found.beams} {kinds[1]}", "bold")
    if found.bounds:
        ranges = (
            f"{axis} {low:.6g} to {high:.6g}" for axis, low, high in zip("xyz", *found.bounds, strict=True)
        )
        say(f"Bounds, in the file's units: {', '.join(ranges)}")
    if found.skipped:
        say(f"Not read: {', '.join(f'{count} {name}' for name, count in found.skipped.items())}")
    if found.placement:
        say(f"Frame: {describe_placement(found.placement)}")
    if found.materials:
        say()
        rows = [
            ("" if m.id is None else str(m.id), m.name, f"{m.yield_mpa:g}" if m.yield_mpa else "", m.origin)
            for m in found.materials
        ]
        print_table(("Material", "Name", "Yield, N/mm²", "From"), rows, (2,))
    if bottom := found.double_bottom:
        counts = f"{bottom.floors} floors, {bottom.girders} girders, {bottom.openings} openings"
        say(f"\nDouble bottom of the whole model, {bottom.height_m:.3f} m high: {counts}", "bold")
        if not found.holds:
            _print_members(bottom.members)
    for hold in found.holds:
        size = f"D = {hold.depth_m:.2f} m, {hold.volume_m3:.0f} m³"
        say(f"\n{hold.name}: x = {hold.x_aft_m:.3f} to {hold.x_fwd_m:.3f} m, {size}", "bold")
        _print_members(hold.members)
    if found.bulkheads:
        say("\nBulkheads, with the sizes next to the centreline", "bold")
    for bulkhead in found.bulkheads:
        say(f"  x = {bulkhead.x_m:.3f} m: {_described(bulkhead)}")
    say()
    print_skipped(found.holds_not_assessed)
    print_notices(found.warnings)
    if found.refusal:
        say(f"Cannot be assessed as it stands: {found.refusal}", "bold")


def _described(bulkhead: BulkheadSummary) -> str:
    parts = [bulkhead.kind]
    if bulkhead.units:
        sizes = {
            "flange": bulkhead.a_m,
            "web": bulkhead.c_m,
            "depth": bulkhead.depth_m,
            "span": bulkhead.span_m,
        }
        parts += [
            f"{bulkhead.units} units",
            ", ".join(f"{name} {size:.3f} m" for name, size in sizes.items()),
            f"gross {', '.join(f'{t:g}' for t in bulkhead.thickness_mm)} mm",
            ", ".join(bulkhead.parts) or "no stools, shedders or gussets",
        ]
    return "; ".join(filter(None, (*parts, bulkhead.reason)))


def _print_members(members: Sequence[MemberSummary]) -> None:
    rows = [
        (
            m.member if m.name.startswith(m.member) else f"{m.member} {m.name}",
            f"{'x' if m.member == 'floor' else 'y'} = {round(m.position_m, 3) + 0.0:.3f}",
            ", ".join("none" if math.isnan(t) else f"{t:g}" for t in m.thickness_mm),
            ", ".join(f"{count} {kind}" for kind, count in m.openings.items()),
            ": ".join(filter(None, (m.status, m.reason))),
        )
        for m in members
    ]
    print_table(
        ("Member", "At, m", "Gross, mm", "Openings", "In the capacity" if members[0].status else ""), rows
    )
