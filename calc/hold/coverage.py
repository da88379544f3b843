"""Whether the rule covers a ship of the form that a model shows."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from ..messages import Notice
from .applicability import SHORTEST_M
from .rules import Ship

# S20.1: some part of an inner side lies within this share of the breadth, and this distance, of the shell.
_BREADTH_SHARE, _WIDEST_SIDE_M = 1 / 5, 11.5
# S22.1: a double side of this width is not covered.
_S22_SIDE_M = 0.76
# No seagoing bulk carrier is longer than this many breadths.
_GREATEST_SLENDERNESS = 10
# Meshes lie on moulded lines or in the middle of the plating. A side this close to a limit is within it.
_PLATE_M = 0.02


@dataclass(frozen=True)
class HoldForm:
    """What a model shows of the kind of ship, in one hold. None: it does not show that.

    `side_width_m` is the least distance from the shell to the hold's side, and 0 for a single side.
    `false_bottom_m` is the height of other plating on which most of the cargo rests.
    """

    breadth_m: float
    side_width_m: float | None
    has_hatch: bool
    has_longitudinal_bulkhead: bool = False
    false_bottom_m: float | None = None


def coverage_notices(forms: Mapping[str, HoldForm], ship: Ship) -> Iterator[Notice]:
    """One warning for all holds that are outside the rule for the same reasons. `forms` are by hold name."""
    holds: dict[tuple[str, ...], list[str]] = {}
    for name, form in forms.items():
        if reasons := tuple(_reasons(form, ship)):
            holds.setdefault(reasons, []).append(name)
    for reasons, names in holds.items():
        text = (
            f"{', '.join(names)}: {ship.edition.title} does not cover the ship that the model shows. "
            f"{' '.join(reasons)} W is for information only: ask the society which rule applies."
        )
        yield Notice("outside-rule", text, severity="high", hold=names[0] if len(names) == 1 else None)


def _reasons(form: HoldForm, ship: Ship) -> Iterator[str]:
    breadth = ship.breadth_m or form.breadth_m
    if ship.length_m is None and breadth * _GREATEST_SLENDERNESS < SHORTEST_M:
        yield f"The breadth of {breadth:.1f} m is too small for a ship of {SHORTEST_M} m or more."
    if form.side_width_m is not None:
        yield from _side_reasons(form.side_width_m, breadth, ship)
    if not form.has_hatch:
        yield "The deck has no cargo hatch, as in a tanker."
    if form.has_longitudinal_bulkhead:
        yield "A longitudinal bulkhead stands on the double bottom, between the hoppers."
    if form.false_bottom_m is not None:
        yield f"The cargo rests on plating at z = {form.false_bottom_m:.1f} m, and not on the inner bottom."


def _side_reasons(width: float, breadth: float, ship: Ship) -> Iterator[str]:
    limit = min(_BREADTH_SHARE * breadth, _WIDEST_SIDE_M)
    found = f"The inner side is {width:.2f} m or more from the shell"
    if ship.edition.basis == "S22":
        if width >= _S22_SIDE_M:
            yield f"{found}, but a double side must be under {_S22_SIDE_M} m wide."
    elif width > limit + _PLATE_M:
        # The CSR takes a double side of any width, but no ore carrier. Only an ore carrier has one this wide.
        yield f"{found}, as in an ore carrier. The lesser of B/5 and {_WIDEST_SIDE_M} m is {limit:.2f} m."
