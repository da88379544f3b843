"""The ends of floors and girders in one form, as every report lists them."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from ....calc.hold.capacity import FloorEndResult, FloorResult, GirderEndResult, GirderResult
from ....calc.hold.critical import CriticalPanel
from ....calc.hold.evaluation import HoldResult
from ....calc.hold.measured import Opening
from ....calc.hold.shear import EQUAL_STRENGTH, CutResult


@dataclass(frozen=True)
class End:
    """`result` is None where the end does not count."""

    member: FloorResult | GirderResult
    side: str
    result: FloorEndResult | GirderEndResult | None
    critical: CriticalPanel | None

    @property
    def kind(self) -> str:
        return "floor" if isinstance(self.member, FloorResult) else "girder"

    @property
    def name(self) -> str:
        return f"{self.member.name} {self.side}"

    @property
    def weight(self) -> float:
        """The share of its strength that counts."""
        return self.member.weight if isinstance(self.member, FloorResult) else 1.0

    @property
    def cuts(self) -> dict[str, CutResult]:
        """By the symbol of their strength: the cut at the support, then that through an opening."""
        found = (self.result.cut, self.result.opening_cut) if self.result else ()
        return {f"S_{self.kind[0]}{number}": cut for number, cut in enumerate(found, 1) if cut}

    def is_like(self, other: "End") -> bool:
        """The same plates, panels and strengths, but for what rounding in a deck does to them."""
        first, second = self._figures(), other._figures()
        return (
            (self.kind, list(self.cuts)) == (other.kind, list(other.cuts))
            and len(first) == len(second)
            and all(math.isclose(a, b, rel_tol=EQUAL_STRENGTH) for a, b in zip(first, second, strict=True))
        )

    def _figures(self) -> list[float]:
        found = [self.weight]
        for cut in self.cuts.values():
            found += [cut.strength_kN, cut.area_mm2, cut.eta]
            for plate in sorted(
                {(s.thickness_mm, s.t_net_mm, s.yield_mpa, s.spacing_mm) for s in cut.strips}
            ):
                found += plate
        return found

    def position(self, position_m: float | None) -> str:
        axis = "y" if self.kind == "floor" else "x"
        return "" if position_m is None else f"{axis} = {position_m:.3f} m"


def ends_of(hold: HoldResult) -> Iterator[End]:
    """Floors first, then girders."""
    critical = {(panel.member, panel.name, panel.end): panel for panel in hold.critical_panels}
    for kind, members in (("floor", hold.floors), ("girder", hold.girders)):
        for member in members:
            for side, result in member.ends.items():
                yield End(member, side, result, critical.get((kind, member.name, side)))


def area_symbol(strength: str) -> str:
    """A_f for S_f1, A_g,h for S_g2."""
    return f"A_{strength[2]},h" if strength.endswith("2") else f"A_{strength[2]}"


def part_key(hold_index: int, name: str) -> str:
    """What links a table row to a panel or a member of the 3-D view."""
    return f"{hold_index}/{name}"


def describe_opening(opening: Opening) -> str:
    size = (
        [f"{opening.width_mm:.0f} × {opening.height_mm:.0f} mm"]
        if opening.width_mm and opening.height_mm
        else []
    )
    return ", ".join([*size, f"centre at {opening.centre_m:.3f} m", opening.kind])
