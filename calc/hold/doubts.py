"""The price of each doubt in tonnes, and the least W with all of them together."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from ..messages import Notice
from .capacity import capacity, evaluate_floor, evaluate_girder
from .loading import allowable_loading
from .measured import HOLD_SIZES, Cargo, Doubt, Hold, Member, MemberEnd, VolumeCurve
from .rules import Ship

# A doubt that moves W by less than this share is a note: meshing alone moves W by a few tenths of a per cent.
NOTICEABLE = 0.005
Masses = dict[str, float]


@dataclass(frozen=True)
class Prices:
    """The doubts of one hold as warnings, the dearest first, and the least W by cargo."""

    notices: tuple[Notice, ...]
    W_least_t: Mapping[str, float]


def allowable_masses(hold: Hold, ship: Ship, cargoes: Sequence[Cargo]) -> Masses:
    """W by cargo, and nothing else of the rule's working."""
    floors = [evaluate_floor(floor, index, hold, ship) for index, floor in enumerate(hold.floors)]
    Z = capacity(floors, [evaluate_girder(girder, ship) for girder in hold.girders], ship).Z_kN_m2
    return {cargo.name: allowable_loading(Z, hold, ship, cargo).W_t for cargo in cargoes}


def price_doubts(hold: Hold, ship: Ship, cargoes: Sequence[Cargo], W: Masses) -> Prices:
    """Work the rule on each other reading of a hold whose own masses are `W`."""

    def change(reading: Hold | None) -> Masses | None:
        if reading is None:
            return None
        return {name: mass - W[name] for name, mass in allowable_masses(reading, ship, cargoes).items()}

    losses = [change(doubt.worst) for doubt in hold.doubts]
    # The rule has steps, so that all readings together need not be the worst of all.
    changes = [found for found in (*losses, *map(change, joint_readings(hold))) if found]
    least = {name: min([0.0, *(found[name] for found in changes)]) for name in W}
    only_together = _matters(least, W, -1) and not any(_matters(loss, W, -1) for loss in losses)
    notices = [
        replace(notice, hold=hold.name)
        for doubt, loss in zip(hold.doubts, losses, strict=True)
        for notice in _priced(doubt, loss, change(doubt.best), W, only_together)
    ]
    return Prices(tuple(sorted(notices, key=rank)), {name: W[name] + least[name] for name in W})


def rank(notice: Notice) -> tuple[int, float]:
    """The order of warnings: high, low and notes. Of each, those with no price come first, then the dearest."""
    price = max(map(abs, notice.effect_t.values()), default=0) if notice.effect_t else float("inf")
    if notice.severity == "note":
        price = 0
    return ("high", "low", "note").index(notice.severity), -price


def _matters(change: Masses | None, W: Masses, sign: int) -> bool:
    return change is not None and any(sign * change[name] > NOTICEABLE * W[name] for name in W)


def _priced(
    doubt: Doubt, loss: Masses | None, gain: Masses | None, W: Masses, only_together: bool
) -> Iterator[Notice]:
    """A doubt that can move W both ways gives two warnings."""
    notice = doubt.notice
    loss = loss and {name: min(change, 0.0) for name, change in loss.items()}
    gain = gain and {name: max(change, 0.0) for name, change in gain.items()}
    too_high = notice.severity == "high" if loss is None else only_together or _matters(loss, W, -1)
    if too_high:
        yield replace(notice, severity="high", effect_t=loss)
    if _matters(gain, W, 1):
        yield replace(notice, severity="low", effect_t=gain)
    elif loss is None and gain is None:
        if not too_high:
            yield notice
    elif not too_high:
        yield replace(notice, severity="note", effect_t=loss or gain)


def joint_readings(hold: Hold) -> list[Hold]:
    """The hold with all its least favourable readings together; none where there is one reading at most."""
    readings = [doubt.worst for doubt in hold.doubts if doubt.worst]
    if len(readings) < 2 and not hold.worst_members:
        return []
    together = hold
    for reading in readings:
        together = _overlaid(together, reading, hold)
    if not hold.worst_members:
        return [together]
    return [together, _overlaid(together, hold.worst_members, hold)]


def _overlaid(together: Hold, reading: Hold, measured: Hold) -> Hold:
    """`together`, with whatever `reading` has other than `measured`."""
    sizes = {
        key: getattr(reading, key) for key in HOLD_SIZES if getattr(reading, key) != getattr(measured, key)
    }
    floors = _members(together.floors, reading.floors, measured.floors)
    girders = _members(together.girders, reading.girders, measured.girders)
    return replace(
        together,
        floors=tuple(sorted(floors, key=lambda floor: floor.x_m)),
        girders=tuple(girders),
        volume=_volume(together.volume, reading.volume, measured.volume),
        **sizes,
    )


def _volume(together: VolumeCurve, reading: VolumeCurve, measured: VolumeCurve) -> VolumeCurve:
    if reading == measured:
        return together
    if together == measured:
        return reading
    heights = sorted({*together.heights_m, *reading.heights_m})
    return VolumeCurve(tuple(heights), tuple(min(together.at(h), reading.at(h)) for h in heights))


def _members(
    together: Sequence[Member], reading: Sequence[Member], measured: Sequence[Member]
) -> list[Member]:
    before, found = {member.name: member for member in measured}, {member.name: member for member in together}
    for name in before.keys() - {member.name for member in reading}:
        found.pop(name, None)
    for member in reading:
        if member.name not in before:
            found[member.name] = member
        elif member.name in found and member != before[member.name]:
            so_far, plain = found[member.name].ends, before[member.name].ends
            ends = {side: _end(so_far[side], end, plain[side]) for side, end in member.ends.items()}
            found[member.name] = replace(member, **ends)
    return list(found.values())


def _end(
    together: MemberEnd | None, reading: MemberEnd | None, measured: MemberEnd | None
) -> MemberEnd | None:
    """Where two readings change the cuts of one end, the rule chooses from the cuts of both."""
    if reading == measured:
        return together
    if together == measured:
        return reading
    if not (together and reading and measured):
        return together and reading
    changed = {}
    for key, value in vars(reading).items():
        if value != getattr(measured, key):
            both = isinstance(value, tuple) and getattr(together, key) != getattr(measured, key)
            changed[key] = (*value, *getattr(together, key)) if both else value
    return replace(together, **changed)
