"""Typed figures that are allowed, but are more likely slips which raise W or pass a load."""

from collections.abc import Iterator, Sequence
from itertools import pairwise

from ....calc.hold.measured import Condition, Cut, Floor, Girder, Hold
from ....calc.messages import Notice
from ....extractor.geometry.tolerances import DOUBLE_BOTTOM, SAME_FRAME
from ....extractor.hold.model_check import PLAUSIBLE_WEB_MM

_STRONGEST_MPA = 391
_LIGHTEST_LOAD_T = 100
# The flare of an end hold stays well below this multiple of B_DB.
_WIDEST_HOLD = 3.0
# A girder this near the knuckle is the hopper girder.
_AT_KNUCKLE_M = 0.25


def load_notices(conditions: Sequence[Condition]) -> Iterator[Notice]:
    """A load of 10.5 was meant in thousands of tonnes, and any hold can carry it as it stands."""
    light = [(c.name, mass) for c in conditions for mass in c.mass_t.values() if 0 < mass < _LIGHTEST_LOAD_T]
    if light:
        text = f"Condition {light[0][0]!r} loads a hold with only {light[0][1]:g} t, and is checked as that."
        yield Notice(
            "implausible-mass",
            f"{text} Write masses in tonnes, with no thousands separator.",
            severity="high",
        )


def volume_notices(holds: Sequence[Hold]) -> Iterator[Notice]:
    """A volume table in cubic feet, or with a digit too many."""
    for hold in holds:
        rows = zip(hold.volume.heights_m[1:], hold.volume.volumes_m3[1:], strict=True)
        breadth = max(volume / height for height, volume in rows) / (hold.x_fwd_m - hold.x_aft_m)
        if breadth > _WIDEST_HOLD * max(floor.B_DB_m for floor in hold.floors):
            text = f"its volumes need a mean breadth of {breadth:.0f} m. Check volume_m3 and the hold's ends."
            yield _implausible(hold, text)


def typed_notices(hold: Hold, known: Sequence[Notice]) -> Iterator[Notice]:
    """The check of a hold from a measured-hold file. What the `known` warnings have said is not repeated."""
    said = {notice.code for notice in known}
    members = (*hold.floors, *hold.girders)
    strips = [(member, strip) for member in members for cut in _cuts(member) for strip in cut.strips]
    thickest = PLAUSIBLE_WEB_MM[1]
    half_breadth = max(floor.B_DB_m for floor in hold.floors) / 2
    findings = {
        f"plating over {thickest:g} mm in": [
            m for m, s in strips if s.thickness_mm > thickest and "implausible-thickness" not in said
        ],
        "a yield stress over 390 N/mm² in": [
            m for m, s in strips if s.yield_mpa > _STRONGEST_MPA and "implausible-yield" not in said
        ],
        "hopper girders do not count, and B_DB_m is the whole breadth, but at or past the knuckle stand": [
            g for g in hold.girders if _is_typed(g) and abs(g.y_m) > half_breadth - _AT_KNUCKLE_M
        ],
        "centre_m is y from the centreline, but an opening lies inboard of the outer bay in": [
            f for f in hold.floors if _is_typed(f) and _opens_inboard(f, hold.girders)
        ],
        "hardly any distance from the floor before it to": [
            floor for before, floor in pairwise(hold.floors) if floor.x_m - before.x_m < SAME_FRAME
        ],
    }
    if hold.inner_bottom_height_m > DOUBLE_BOTTOM[1]:
        text = f"an inner bottom {hold.inner_bottom_height_m:g} m high. It is used as typed: check it."
        yield _implausible(hold, text)
    for text, found in findings.items():
        if names := ", ".join(dict.fromkeys(member.name for member in found)):
            yield _implausible(hold, f"{text} {names}. It is used as typed: check it.")


def _implausible(hold: Hold, text: str) -> Notice:
    return Notice("implausible-figure", f"{hold.name}: {text}", severity="high", hold=hold.name)


def _cuts(member: Floor | Girder) -> list[Cut]:
    return [cut for end in member.ends.values() if end for cut in (*end.cuts, *end.opening_cuts)]


def _is_typed(member: Floor | Girder) -> bool:
    """The place of a member that traces to elements was judged on the model, where skewed girders show."""
    return not any(strip.element_ids for cut in _cuts(member) for strip in cut.strips)


def _opens_inboard(floor: Floor, girders: Sequence[Girder]) -> bool:
    inside = [abs(g.y_m) for g in girders if abs(g.y_m) < floor.B_DB_m / 2 - 1]
    return any(cut.opening and abs(cut.opening.centre_m) <= max(inside, default=0) for cut in _cuts(floor))
