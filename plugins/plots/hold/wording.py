"""How the sheets speak of members."""

from collections.abc import Sequence

import numpy as np

from ....calc.messages import listed
from ....extractor.hold.structure import Member
from ...results.wording import END_NAMES
from ..style import literal


def metres(value: float) -> str:
    """To the centimetre, with a true minus sign."""
    return f"{round(value, 2) + 0.0:.2f}".replace("-", "−")


def place(member: Member, between: str = " to ") -> str:
    """x of a floor or y of a girder; from and to, if it is skewed."""
    web = member.web
    offsets = np.interp([web.runs.min(), web.runs.max()], *web.path.T)
    return between.join(map(metres, offsets)) if np.ptp(offsets) > 0.05 else metres(member.position_m)


def places(members: Sequence[Member]) -> str:
    """Where some floors, or some girders, lie."""
    return f"{'x' if members[0].web.member == 'floor' else 'y'} = {listed(list(map(place, members)), 24)} m"


def why_not(member: Member) -> str:
    """Why a member does not count, or why the one end of it does not."""
    return member.reason.removeprefix("aft end: ").removeprefix("fwd end: ") if member.bays else member.reason


def exclusion(members: Sequence[Member]) -> str:
    """A sentence on members that are left out, wholly or at one end, for the same reason."""
    first = members[0]
    kind = first.web.member.capitalize() + ("s" if len(members) > 1 else "")
    if not first.bays:
        return f"{kind} at {places(members)}: {why_not(first)}."
    ends = ("port", "starboard") if first.web.member == "floor" else ("aft", "fwd")
    loose = " and ".join(END_NAMES[end] for end in ends if end not in first.bays)
    return (
        f"{kind} {listed([literal(member.name) for member in members], 24)}, {loose} end: {why_not(first)}."
    )
