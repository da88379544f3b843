"""The flanges of primary members, and struts: breadth and buckling (UR S21 Rev.6, 3.4.1 and 3.6)."""

from collections.abc import Iterator

import numpy as np

from ...arrays import Floats
from .. import scantlings
from ..checks import Item
from ..ledger import Ledger
from ..measured import MeasuredCover
from ..members import FaceBar, FlangeRun, Girder, Member, Outstand, place
from ..plate_buckling import Plate
from ..response import Response
from .buckling import plate_item

NO_WEBS = (
    'No primary members of shells were found. Mark their webs with role = "primary" under [[model.part]].'
)
ONE_RUN = 1.1  # a span within this ratio of a stretch between girders has a pad under each of them
# Of σ_F. Even an outstand 60 thicknesses wide carries this, so below it the shape need not be known.
SLIGHT_COMPRESSION = 0.05
STOCKY_STRUT = 20.0  # length over radius of gyration, below which a column yields before it buckles
_GIVE_SHAPE = "Give it as a flat bar under [[model.stiffener]]."


def check_flanges(ledger: Ledger, cover: MeasuredCover, response: Response) -> None:
    if not cover.girders:
        ledger.skip("primary_flange", NO_WEBS)
    _breadths(ledger, cover)
    outstands = [panel for panel in cover.panels if isinstance(panel, Outstand)]
    found: list[tuple[Member, Item]] = [
        (outstand, item) for outstand in outstands for item in _outstand(cover, response, outstand)
    ]
    unknown = []
    for bar in cover.face_bars:
        if bar.profile:
            found.append((bar, _face_bar(cover, response, bar)))
        elif _is_compressed(cover, response, bar):
            unknown.append(bar)
        else:
            ledger.waive("flange_buckling", bar)
    ledger.members("flange_buckling", found)
    if unknown:
        text = f"The {unknown[0].where} is in compression, and its shape is not known. {_GIVE_SHAPE}"
        ledger.leave("flange_buckling", text, unknown)
    _struts(ledger, cover, response)


def _breadths(ledger: Ledger, cover: MeasuredCover) -> None:
    items, unknown = [], []
    for girder in cover.girders:
        runs = [run for run in girder.runs if run.breadth != 0 or not _only_closes(cover, girder, run)]
        if not runs:
            ledger.waive("primary_flange", girder)
        if any(run.breadth is None for run in runs):
            unknown.append(girder)
        for run in runs:
            if run.breadth is not None:
                needed = scantlings.primary_flange_breadth(run.depth, run.length / 1000)
                where, values = (
                    f"{girder.name} at {place(run.middle)}",
                    {"h": run.depth, "l": run.length / 1000},
                )
                items.append(Item(needed, run.breadth, where, None, cover.ids(run.shells), values))
                for member in (girder, *_flanges_in(cover, girder, run)):
                    ledger.note("primary_flange", member, items[-1])
    ledger.add("primary_flange", items)
    if unknown:
        text = f"The flange of {unknown[0].where} is a rod or beam of unknown breadth. {_GIVE_SHAPE}"
        ledger.leave("primary_flange", text, unknown)


def _only_closes(cover: MeasuredCover, girder: Girder, run: FlangeRun) -> bool:
    """A skirt on which no stiffener ends, with a pad under every girder that meets it, is not primary."""
    beside = [stiffener.is_parallel_to(girder) for stiffener in cover.stiffeners]
    return bool(girder.side and beside and all(beside) and girder.span < ONE_RUN * run.length)


def _flanges_in(cover: MeasuredCover, girder: Girder, run: FlangeRun) -> list[Member]:
    """The members that a run's breadth is of: its flange, or its web where it has none."""
    flanges: list[Member] = [bar for bar in cover.face_bars if bar.girder == girder.id]
    outstands = (panel for panel in cover.panels if isinstance(panel, Outstand) and panel.girder == girder.id)
    flanges += [
        each for each in outstands if abs((run.middle - each.centre) @ girder.direction) <= each.a / 2
    ]
    return flanges or [cover.panels[index] for index in np.unique(cover.shells.panel[run.shells])]


def _outstand(cover: MeasuredCover, response: Response, outstand: Outstand) -> Iterator[Item]:
    """Each section of it, under the greatest mean compression and shear over a length of one width.

    A flange follows the girder's bending moment, whose peak over a support no parabola would catch.
    """
    shells = outstand.shells
    u, area = cover.shells.centre[shells] @ outstand.axes[0], cover.shells.area[shells]
    stress = -response.in_axes(shells, outstand.axes)
    sizes = np.column_stack([outstand.reach.round(), cover.shells.thickness[shells]])
    for b, t in np.unique(sizes, axis=0).tolist():
        own = (sizes == (b, t)).all(axis=1)
        weights = area * (np.abs(u - np.unique(u[own].round(1))[:, None]) <= b / 2 + 1)
        sigma, _, tau = np.einsum("wn,cnk->kcw", weights / weights.sum(axis=1, keepdims=True), stress)
        plate = Plate(max(outstand.a, b), b, t, outstand.yield_mpa, "B", free_edge="long")
        for at in (sigma.argmax(axis=1), np.abs(tau).argmax(axis=1)):
            loads = _lengthwise(*(values[np.arange(len(at)), at] for values in (sigma, tau)))
            yield plate_item(response, plate, loads, outstand.where, cover.ids(shells[own]))


def _face_bar(cover: MeasuredCover, response: Response, bar: FaceBar) -> Item:
    """A flat bar stands out by half its breadth, and by more where it is set off to one side."""
    assert bar.profile is not None
    t, breadth = sorted((bar.profile.h_w, bar.profile.t_w))
    sigma, sigma_F = -response.beam_axial[:, bar.beams].min(axis=1), cover.beams.yield_mpa[bar.beams].min()
    outstand = min(breadth / 2 + bar.aside, breadth)
    plate = Plate(max(bar.length, breadth), outstand, t, float(sigma_F), "B", free_edge="long")
    return plate_item(response, plate, _lengthwise(sigma, 0 * sigma), bar.where, cover.ids_of(bar))


def _lengthwise(sigma: Floats, tau: Floats) -> Floats:
    """Tension is left to the check of stress."""
    return np.column_stack([sigma.clip(0), 0 * sigma, np.abs(tau), np.ones(len(sigma))])


def _is_compressed(cover: MeasuredCover, response: Response, member: Member) -> bool:
    share = -response.beam_axial[:, member.beams] / cover.beams.yield_mpa[member.beams]
    return bool(share.max() > SLIGHT_COMPRESSION)


def _struts(ledger: Ledger, cover: MeasuredCover, response: Response) -> None:
    slender = []
    for strut in cover.struts:
        if strut.slenderness > STOCKY_STRUT and _is_compressed(cover, response, strut):
            slender.append(strut)
        else:
            ledger.waive("strut_buckling", strut)
    if slender:
        text = f"The {slender[0].where} is slender and in compression, and UR S35 has no method for it."
        ledger.leave("strut_buckling", f"{text} Model it with shells, or check it as a column.", slender)
