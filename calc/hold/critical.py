"""Critical panels: where each member end loses strength, and what a thicker plate there would gain."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from . import equations as eq
from .capacity import (
    FloorEndResult,
    FloorResult,
    GirderEndResult,
    GirderResult,
    capacity,
    evaluate_floor,
    evaluate_girder,
)
from .loading import allowable_loading
from .measured import Cargo, Cut, Floor, Girder, Hold, MemberEnd
from .rules import Ship
from .shear import CutResult


@dataclass(frozen=True)
class CriticalPanel:
    """The panel whose cut sets one end's strength in the governing capacity.

    `lost_kN` is weighted as in the capacity. `panels` names every panel that the cut crosses, and
    `gain_t_per_mm` gives, by cargo, the change in W when they are all 1 mm thicker at this end.
    """

    rank: int
    member: str
    name: str
    end: str
    panel: str
    panels: tuple[str, ...]
    symbol: str
    position_m: float | None
    strength_kN: float
    lost_kN: float
    cause: str
    gain_t_per_mm: dict[str, float]
    element_ids: tuple[int, ...]


def critical_panels(
    hold: Hold,
    ship: Ship,
    cargoes: Sequence[Cargo],
    floors: Sequence[FloorResult],
    girders: Sequence[GirderResult],
) -> tuple[CriticalPanel, ...]:
    """One panel for each counted end, the greatest loss first."""
    before = capacity(floors, girders, ship)

    def masses(Z: float) -> dict[str, float]:
        return {cargo.name: allowable_loading(Z, hold, ship, cargo).W_t for cargo in cargoes}

    def gain(index: int, member: Floor | Girder) -> dict[str, float]:
        new_floors, new_girders = list(floors), list(girders)
        if isinstance(member, Floor):
            new_floors[index] = evaluate_floor(member, index, hold, ship)
        else:
            new_girders[index] = evaluate_girder(member, ship)
        after = masses(capacity(new_floors, new_girders, ship).Z_kN_m2)
        return {name: W - base[name] for name, W in after.items()}

    base, found = masses(before.Z_kN_m2), []
    members = [*enumerate(zip(hold.floors, floors, strict=True))]
    for index, (member, result) in members + [*enumerate(zip(hold.girders, girders, strict=True))]:
        for side, end in result.ends.items():
            if end is None or (measured := member.ends[side]) is None:
                continue
            symbol, cut = _governing(end, before.governs)
            panels = tuple(dict.fromkeys(strip.panel for strip in cut.strips))
            weight = result.weight if isinstance(result, FloorResult) else 1.0
            found.append(
                CriticalPanel(
                    rank=0,
                    member="floor" if isinstance(member, Floor) else "girder",
                    name=member.name,
                    end=side,
                    panel=_worst_panel(cut),
                    panels=panels,
                    symbol=symbol,
                    position_m=cut.position_m,
                    strength_kN=cut.strength_kN,
                    lost_kN=weight * max(_unimpaired_kN(cut) - cut.strength_kN, 0),
                    cause=_cause(cut),
                    gain_t_per_mm=gain(index, replace(member, **{side: _thicker(measured, panels)})),
                    element_ids=tuple(sorted({i for strip in cut.strips for i in strip.element_ids})),
                )
            )
    # Rounded, so that like panels keep the order of the members whatever the rounding in the mesh.
    found.sort(key=lambda panel: -round(panel.lost_kN))
    return tuple(replace(panel, rank=rank) for rank, panel in enumerate(found, 1))


def _governing(end: FloorEndResult | GirderEndResult, governs: str) -> tuple[str, CutResult]:
    if isinstance(end, FloorEndResult) and governs == "C_e":
        return "S_f1", end.cut
    return end.governs, end.governing_cut


def _unimpaired_kN(cut: CutResult) -> float:
    """The same plating over the whole depth, at yield."""
    height = sum(strip.height_mm for strip in cut.strips)
    at_yield = sum(
        eq.shear_strength(strip.height_mm * strip.t_net_mm, eq.yield_shear_stress(strip.yield_mpa), eq.ETA1)
        for strip in cut.strips
    )
    return at_yield * cut.depth_mm / height if height else 0.0


def _cause(cut: CutResult) -> str:
    buckles = any(strip.limit == "buckling" for strip in cut.strips)
    if cut.opening:
        return "opening and buckling" if buckles else "opening"
    return "buckling" if buckles else "yield"


def _worst_panel(cut: CutResult) -> str:
    """The panel that holds the opening, or else the one whose stress is cut most."""
    if not cut.strips:
        return ""
    if cut.opening and cut.opening.z_m is not None:
        centre = cut.opening.z_m
        return min(
            cut.strips, key=lambda s: abs((s.z_m or 0) + s.height_mm / 2000 - centre) - s.height_mm / 2000
        ).panel
    return min(cut.strips, key=lambda strip: strip.tau_a_mpa / strip.yield_mpa).panel


def _thicker(end: MemberEnd, panels: tuple[str, ...]) -> MemberEnd:
    def thicken(cut: Cut) -> Cut:
        strips = (replace(s, thickness_mm=s.thickness_mm + 1) if s.panel in panels else s for s in cut.strips)
        return replace(cut, strips=tuple(strips))

    return replace(
        end, cuts=tuple(map(thicken, end.cuts)), opening_cuts=tuple(map(thicken, end.opening_cuts))
    )
