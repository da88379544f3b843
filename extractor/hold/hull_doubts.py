"""The doubts of the ship as a whole, as other readings of each hold: its depth, its steel and its thicknesses."""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import replace

import numpy as np

from ...calc.hold.corrosion import USUAL_MM
from ...calc.hold.measured import Cut, Doubt, Hold, Member, MemberEnd, Strip
from ...calc.hold.rules import Ship
from ...calc.messages import Notice
from ..geometry.tolerances import IN_PLANE
from ..hull.depth import Depth
from ..hull.options import ModelOptions
from ..hull.placing import Hull
from ..hull.scantlings import STRONGEST_USUAL_MPA, modulus_notices, unusual_yield, yield_notices
from ..hull.thickness import CENTRELINE_ASSUMED
from .choices import Choices
from .model_check import PLAUSIBLE_WEB_MM
from .structure import HoldStructure

# Floors and girders are seldom of a stronger steel than AH36.
_STRONGEST_WEB_MPA = 355.0


def with_hull_doubts(
    found: HoldStructure, hull: Hull, depth: Depth, choices: Choices, ship: Ship, options: ModelOptions
) -> tuple[HoldStructure, list[Notice]]:
    """The hold with these doubts added, and the warnings about its steel that have no price."""
    hold = replace(found.hold, doubts=(), worst_members=None)
    steel, notices = _steel_doubts(hold, found, hull, choices)
    doubts = (
        *_depth_doubts(hold, depth),
        *steel,
        *_centreline_doubts(hold, hull),
        *_basis_doubts(hold, hull, ship, options),
    )
    named = (replace(d, notice=replace(d.notice, message=f"{hold.name}: {d.notice.message}")) for d in doubts)
    return replace(found, hold=replace(found.hold, doubts=(*found.hold.doubts, *named))), notices


def with_thick_plating_priced(
    found: HoldStructure, notices: Sequence[Notice]
) -> tuple[HoldStructure, list[Notice]]:
    """Plating that is too thick to be true may be as thick as the usual web. Also returns the other notices."""
    low, high = PLAUSIBLE_WEB_MM
    thick = [n for n in notices if (n.code, n.severity) == ("implausible-thickness", "high")]
    plates = (plate for member in found.members if member.bays for plate in member.web.plates)
    usual = [plate.thickness_mm for plate in plates if low <= plate.thickness_mm <= high]
    if not thick or not usual:
        return found, list(notices)
    usual_mm = float(np.median(usual))

    def thinned(strip: Strip) -> Strip:
        return replace(strip, thickness_mm=usual_mm) if strip.thickness_mm > high else strip

    worst = _with_strips(replace(found.hold, doubts=(), worst_members=None), thinned)
    hold = replace(found.hold, doubts=(*found.hold.doubts, Doubt(thick[0], worst)))
    return replace(found, hold=hold), [notice for notice in notices if notice not in thick]


def _depth_doubts(hold: Hold, depth: Depth) -> Iterator[Doubt]:
    """A smaller D raises X1 and lowers X2, so the other depth is the worst reading or the best, by cargo."""
    for notice, other in depth.rivals:
        reading = replace(hold, depth_m=other)
        yield Doubt(notice, reading, reading)


def _steel_doubts(
    hold: Hold, found: HoldStructure, hull: Hull, choices: Choices
) -> tuple[list[Doubt], list[Notice]]:
    """Only the steel of the counted members matters."""
    members = [member for member in found.members if member.bays and not choices.gives_steel(member.web)]
    columns = np.concatenate([np.zeros(0, dtype=int), *(member.web.elements.index for member in members)])
    shell_groups = hull.model.shell_group[hull.plating.rows[columns]]
    groups = np.unique(shell_groups).tolist()
    unknown = [group for group in groups if hull.scantlings.steels[group].is_assumed]
    assumed = set(hull.plating.ids[columns[np.isin(shell_groups, unknown)]].tolist())

    def stronger(strip: Strip) -> Strip:
        return (
            strip if assumed.isdisjoint(strip.element_ids) else replace(strip, yield_mpa=_STRONGEST_WEB_MPA)
        )

    def usual(strip: Strip) -> Strip:
        return replace(strip, yield_mpa=min(strip.yield_mpa, STRONGEST_USUAL_MPA))

    warnings = yield_notices(hull.model, hull.scantlings, groups)
    for plate in choices.plates:
        if plate.role and plate.yield_mpa:
            warnings += unusual_yield("[[model.plate]]", plate.yield_mpa)
    doubts, notices = [], modulus_notices(hull.model, groups)
    for notice in warnings:
        if notice.code == "yield-assumed":
            doubts.append(Doubt(notice, best=_with_strips(hold, stronger)))
        elif notice.severity == "high":
            doubts.append(Doubt(notice, worst=_with_strips(hold, usual)))
        else:
            notices.append(notice)
    return doubts, notices


def _centreline_doubts(hold: Hold, hull: Hull) -> Iterator[Doubt]:
    def doubled(strip: Strip) -> Strip:
        return replace(strip, thickness_mm=max(2 * strip.thickness_mm - hull.added_mm, strip.thickness_mm))

    if CENTRELINE_ASSUMED in hull.notices:
        names = [girder.name for girder in hold.girders if abs(girder.y_m) < IN_PLANE]
        yield Doubt(CENTRELINE_ASSUMED, best=_with_strips(hold, doubled, names))


def _basis_doubts(hold: Hold, hull: Hull, ship: Ship, options: ModelOptions) -> Iterator[Doubt]:
    """Most models of CSR ships are not gross, so there the silence of the ship file is a doubt."""

    def restored(strip: Strip) -> Strip:
        return replace(strip, thickness_mm=strip.thickness_mm + USUAL_MM / 2)

    stated = (options.thickness_basis, options.thickness_deducted_mm, options.voluntary_addition_mm)
    if ship.edition.basis == "CSR" and not hull.model.is_cad and all(value is None for value in stated):
        text = (
            "The model's thicknesses are taken as gross, but most CSR models have gross less half the corrosion "
            "addition. Set thickness_basis under [model]."
        )
        settle = '[model]\nthickness_basis = "csr"  # or "gross"'
        notice = Notice("thickness-basis-assumed", text, severity="low", settle=settle)
        yield Doubt(notice, best=_with_strips(hold, restored))


def _with_strips(hold: Hold, change: Callable[[Strip], Strip], names: Collection[str] | None = None) -> Hold:
    """The hold with every strip changed, in all its members or in those named."""

    def cuts(found: tuple[Cut, ...]) -> tuple[Cut, ...]:
        return tuple(replace(cut, strips=tuple(map(change, cut.strips))) for cut in found)

    def end(found: MemberEnd | None) -> MemberEnd | None:
        return found and replace(found, cuts=cuts(found.cuts), opening_cuts=cuts(found.opening_cuts))

    def member(found: Member) -> Member:
        if names is not None and found.name not in names:
            return found
        return replace(found, **{side: end(one) for side, one in found.ends.items()})

    return replace(hold, floors=tuple(map(member, hold.floors)), girders=tuple(map(member, hold.girders)))
