"""What is assumed for want of particulars, and what W could gain once they are given."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..messages import Notice
from .doubts import NOTICEABLE, allowable_masses
from .manholes import manhole_doubts
from .measured import Cargo, Hold
from .rules import SMALL_SHIP_T, Ship


def rule_notices(holds: Sequence[Hold], ship: Ship) -> Iterator[Notice]:
    """What was assumed for want of particulars, and where the holds strain the rule."""
    yield from assumption_notices(holds, ship)
    yield from (doubt.notice for hold in holds for doubt in manhole_doubts(hold))


def assumption_notices(holds: Sequence[Hold], ship: Ship) -> Iterator[Notice]:
    """What was assumed for want of particulars, or of the rule's text."""
    if ship.edition.unverified:
        yield Notice("rule-text-unverified", ship.edition.unverified)
    small = ship.deadweight_t is None or ship.deadweight_t < SMALL_SHIP_T
    missing = [key for key in ("deadweight_t", "freeboard_type") if getattr(ship, key) is None]
    if missing and small and ship.freeboard_type in (None, "B"):
        yield Notice(
            "flooding-level-assumed",
            "The lower flooding level, of a type B ship under 50 000 t, is assumed: it gives the least W. "
            f"Set {' and '.join(missing)} under [ship].",
        )
    unnumbered = [hold.name for hold in holds if hold.number is None]
    if unnumbered and ship.edition.basis != "S22":
        yield Notice(
            "hold-number-assumed",
            f"{', '.join(unnumbered)}: taken as not the foremost hold, which gives the least W. "
            "Give [[hold]] a number and x_m.",
        )
    others = [hold.name for hold in holds if hold.number != 1]
    if others and ship.edition.basis == "S22":
        yield Notice(
            "not-foremost-hold",
            f"{', '.join(others)}: evaluated with the foremost hold's flooding level, since "
            f"{ship.rule} covers that hold only. For any other hold this W has no standing.",
        )
    uncapped = [hold.name for hold in holds if hold.design_mass_t is None]
    if uncapped:
        yield Notice(
            "design-loading-unknown",
            f"{', '.join(uncapped)}: W must not exceed the intact design loading, which was not given. "
            "Set design_mass_t under [[hold]].",
        )


def priced_assumptions(holds: Sequence[Hold], ship: Ship, cargoes: Sequence[Cargo]) -> Iterator[Notice]:
    """The same notices. Those on the safe side have their price in the hold where it is greatest."""
    for notice in assumption_notices(holds, ship):
        if notice.code == "flooding-level-assumed":
            large = replace(ship, deadweight_t=SMALL_SHIP_T)
            yield _with_gain(notice, [(hold, hold, large) for hold in holds], ship, cargoes)
        elif notice.code == "hold-number-assumed":
            foremost = [(hold, replace(hold, number=1), ship) for hold in holds if hold.number is None]
            yield _with_gain(notice, foremost, ship, cargoes)
        else:
            yield notice


def _with_gain(
    notice: Notice, readings: Sequence[tuple[Hold, Hold, Ship]], ship: Ship, cargoes: Sequence[Cargo]
) -> Notice:
    """Each reading is a hold as assumed, and the hold and the ship as they could be."""
    most = 0.0
    for hold, other, other_ship in readings:
        W, W_other = allowable_masses(hold, ship, cargoes), allowable_masses(other, other_ship, cargoes)
        gain = {name: max(W_other[name] - W[name], 0.0) for name in W}
        share = max((gain[name] / max(W[name], 1.0) for name in W), default=0.0)
        if share >= most:
            most, notice = share, replace(notice, effect_t=gain, hold=hold.name)
    return replace(notice, severity="low" if most > NOTICEABLE else "note")
