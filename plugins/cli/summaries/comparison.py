"""A comparison at the terminal."""

from collections.abc import Iterator, Sequence
from typing import Any

from ....calc.hold.comparison.differences import Difference
from ...jobs.compare import CargoChange, Comparison, EndChange, HoldChange
from ...results.wording import tonnes
from ..terminal import print_notices, print_table, say


def print_comparison(comparison: Comparison) -> None:
    """W first, hold by hold with the ends that differ, and then the inputs and assumptions."""
    say(f"A: {comparison.a}\nB: {comparison.b}")
    for hold in comparison.holds:
        _print_hold(hold)
    say()
    say(
        "Inputs and assumptions" if comparison.differences else "Inputs and assumptions are the same.", "bold"
    )
    _print_differences(comparison.differences)
    print_notices(comparison.warnings, ("result-not-repeatable", "no-common-hold"))


def _print_hold(hold: HoldChange) -> None:
    say()
    if not (hold.name_a and hold.name_b):
        say(f"{hold.name_a or hold.name_b}: only in {'A' if hold.name_a else 'B'}", "bold")
    else:
        say(_both(hold.name_a, hold.name_b), "bold")
    rows = [
        (
            cargo.name,
            *("" if W is None else tonnes(W) for W in (cargo.W_a_t, cargo.W_b_t)),
            _signed(cargo.change_t, 1),
            _signed(100 * cargo.change_t / cargo.W_a_t, 2)
            if cargo.change_t is not None and cargo.W_a_t
            else "",
            _signed(cargo.from_ends_t, 1),
            _both(cargo.governs_a, cargo.governs_b),
        )
        for cargo in hold.cargoes
    ]
    headings = ("Cargo", "W in A, t", "W in B, t", "Change, t", "%", "From the ends, t", "Governed by")
    print_table(headings, rows, (1, 2, 3, 4, 5))
    if limits := [row for cargo in hold.cargoes for row in _other_limits(cargo)]:
        say()
        print_table(("Cargo", "Other limit", "In A, t", "In B, t", "Change, t"), limits, (2, 3, 4))
    if hold.differences:
        say()
        _print_differences(hold.differences)
    if hold.ends:
        # The cargo that feels the ends most: one that is capped or fills the hold feels nothing.
        names = list(hold.ends[0].effect_t)
        cargo = max(names, key=lambda name: sum(abs(end.effect_t[name]) for end in hold.ends), default="")
        say(f"\n  {len(hold.ends)} member end(s) differ. Each effect is that of this end alone, on A.")
        headings = ("Member end", "What differs: A → B", "Z, kN/m²", f"W of {cargo}, t")
        print_table(headings, [_end_row(end, cargo) for end in hold.ends], (2, 3))
    elif hold.name_a and hold.name_b:
        say("\n  No member end differs.")


def _other_limits(cargo: CargoChange) -> Iterator[tuple[str, ...]]:
    """The least W where a doubt lowers it, and the bulkheads' limit where a result has one."""

    def row(name: str, *limits: tuple[float | None, bool]) -> tuple[str, ...]:
        shown = (tonnes(W) if W is not None else "no limit" if known else "not known" for W, known in limits)
        (a, _), (b, _) = limits
        return cargo.name, name, *shown, _signed(None if a is None or b is None else b - a, 1)

    least = ((cargo.W_least_a_t, cargo.W_a_t), (cargo.W_least_b_t, cargo.W_b_t))
    if any(low is not None and W is not None and low // 1 < W // 1 for low, W in least):
        yield row("least W", (cargo.W_least_a_t, False), (cargo.W_least_b_t, False))
    bulkheads = (
        (cargo.W_bulkhead_a_t, cargo.bulkhead_known_a),
        (cargo.W_bulkhead_b_t, cargo.bulkhead_known_b),
    )
    if any(W is not None for W, _ in bulkheads) or cargo.bulkhead_known_a != cargo.bulkhead_known_b:
        yield row("bulkheads", *bulkheads)


def _end_row(end: EndChange, cargo: str) -> tuple[str, ...]:
    place = f"{'x' if end.member == 'floor' else 'y'} = {end.position_m:.2f}"
    name = f"{end.member} {_both(end.name_a, end.name_b)} ({place}), {end.end}"
    found = (f"{d.quantity}: {_shown(d.a)} → {_shown(d.b)} {d.unit}".rstrip() for d in end.differences)
    return name, "\n".join(found), _signed(end.effect_Z_kN_m2, 2), _signed(end.effect_t.get(cargo), 1)


def _print_differences(differences: Sequence[Difference]) -> None:
    if differences:
        print_table(
            ("Quantity", "A", "B"), [(d.quantity, _shown(d.a, "\n"), _shown(d.b, "\n")) for d in differences]
        )


def _both(a: str | None, b: str | None) -> str:
    return " → ".join(dict.fromkeys(filter(None, (a, b))))


def _signed(value: float | None, digits: int) -> str:
    return "" if value is None else f"{value:+.{digits}f}" if round(value, digits) else "0"


def _shown(value: Any, between: str = " and ") -> str:
    if isinstance(value, tuple):
        return between.join(map(_shown, value)) or "none"
    if isinstance(value, bool):
        return "yes" if value else "no"
    return "none" if value is None else f"{value:.6g}" if isinstance(value, float) else str(value)
