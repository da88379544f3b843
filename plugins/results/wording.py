"""Words that the terminal, the plots and the reports share, so that all three say a thing in the same way."""

import re
from collections.abc import Iterable, Sequence

from ...calc.messages import Notice, Severity
from ...extractor.hull.placing import Placement

SEVERITY_WORDS: dict[Severity, str] = {
    "high": "may be too favourable",
    "low": "may be too cautious",
    "note": "note",
}
SETTLE = "To settle it, put the true values in these lines of the ship file:"
END_NAMES = {"port": "port", "starboard": "starboard", "aft": "aft", "fwd": "forward"}
# More would not fit on a line; result.json has them all.
_CARGOES_PRICED = 4


def tonnes(mass: float) -> str:
    """An allowable mass or a margin, never rounded up."""
    return f"{mass // 1:.0f}"


def describe_placement(placement: Placement) -> str:
    """Units, axes and extent, as they were found."""
    extent = "both sides" if placement.extent == "full" else f"{placement.extent} half, mirrored"
    return (
        f"units {placement.units} ({placement.units_evidence}); forward {placement.forward}, up {placement.up}; "
        f"{extent}; centreline at {placement.centreline_m:.3f} m, baseline at {placement.baseline_m:.3f} m"
    )


def price(notice: Notice) -> str:
    """A sentence on what a doubt could do to W, or nothing where that is unknown or under half a tonne."""
    effects = sorted((notice.effect_t or {}).items(), key=lambda effect: -abs(effect[1]))
    shown = [f"{abs(mass):.0f} t of {name}" for name, mass in effects[:_CARGOES_PRICED] if round(mass)]
    if not shown:
        return ""
    hold = f" of {notice.hold[0].lower()}{notice.hold[1:]}" if notice.hold else ""
    return f"W{hold} could {'fall' if effects[0][1] < 0 else 'rise'} by {in_words(shown)}."


def in_words(items: Sequence[str]) -> str:
    """A list as it is spoken: "a, b and c"."""
    return " and ".join(filter(None, (", ".join(items[:-1]), *items[-1:])))


def name_ends(ends: Iterable[tuple[str, str]]) -> str:
    """Member ends, each given by its member's name and its side, as "F1, F4 (both ends); F2 (port end)"."""
    sides: dict[str, list[str]] = {}
    for name, side in ends:
        sides.setdefault(name, []).append(side)
    members: dict[str, list[str]] = {}
    for name, own in sides.items():
        members.setdefault("both ends" if len(set(own)) > 1 else f"{END_NAMES[own[0]]} end", []).append(name)
    return "; ".join(f"{', '.join(names)} ({which})" for which, names in members.items())


def plain_basis(thickness_basis: str) -> str:
    """The thickness basis without its hint at a key of the ship file, which a signed page must not show."""
    return re.sub(r";[^;()]*\w_mm\b", "", thickness_basis)
