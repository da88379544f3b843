"""A panel of the 3-D view, and what a click on it tells."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shapely import Polygon

from .....calc.hold import equations as eq
from .....calc.hold.critical import CriticalPanel
from .....calc.hold.direct import EndDirect
from .....extractor.hold.structure import Member
from .....extractor.hold.webs.web import Panel, Plate
from ...document import id_ranges
from ..ends import End, area_symbol, describe_opening

Fact = tuple[str, str]


@dataclass(frozen=True)
class Part:
    """`end` is that in whose outer bay the panel lies; `plating` is each plate's share of the panel.

    `stress_mpa` is the panel's mean shear stress, where the hold was solved.
    """

    member: Member
    panel: Panel
    end: End | None
    plating: Sequence[tuple[Polygon, Plate]]
    stress_mpa: float | None = None

    @property
    def direct(self) -> EndDirect | None:
        return self.end.result.direct if self.end and self.end.result else None

    @property
    def critical(self) -> CriticalPanel | None:
        found = self.end.critical if self.end else None
        return found if found and self.panel.name in found.panels else None


def facts(part: Part, t_c: float) -> Iterator[Fact]:
    """Labels are symbols; values are plain text."""
    member, panel, end = part.member, part.panel, part.end
    if end:
        yield "Member", f"{end.kind} {end.name}"
    elif member.status == "counted":
        yield "In the rule", "; ".join(filter(None, ("no: it is in no outer bay that counts", member.reason)))
    else:
        yield "Not counted", member.reason
    if critical := part.critical:
        yield "Critical", f"rank {critical.rank}: {critical.lost_kN:.0f} kN lost ({critical.cause})"
    if direct := part.direct:
        yield (
            "Utilisation",
            f"{direct.utilisation:.2f}, rank {direct.rank}: {direct.shear_force_kN:.0f} kN at Z",
        )
    if part.stress_mpa is not None:
        yield "Shear stress", f"{part.stress_mpa:.0f} N/mm² at Z, the panel's mean"
    if end and end.result and end.result.cut.t_c_mm is not None:
        t_c = end.result.cut.t_c_mm
    steels = sorted({(p.thickness_mm, p.yield_mpa) for _, p in part.plating if p.thickness_mm > 0})
    yield "t, σ_F", "; ".join(f"{t:.4g} mm, {sigma:.0f} N/mm²" for t, sigma in steels) or "not given"
    if panel.spacing_mm:
        yield "s", f"{panel.spacing_mm:.0f} mm"
    if end:
        stresses = (_stress(end, sigma, panel.spacing_mm, eq.net_thickness(t, t_c)) for t, sigma in steels)
        yield "τ_a", "; ".join(stresses)
        yield from _cut_facts(end, panel.name)
    yield "Elements", id_ranges(member.web.elements.ids_at(panel.shape)) or "none"


def _stress(end: End, sigma_F: float, s: float, t_net: float) -> str:
    at_yield = eq.yield_shear_stress(sigma_F)
    tau = eq.allowable_shear_stress(sigma_F, s, t_net) if end.member.buckling else at_yield
    return f"{tau:.1f} N/mm² ({'buckling' if tau < at_yield else 'yield'})"


def _cut_facts(end: End, panel: str) -> Iterator[Fact]:
    """The cuts through this panel; failing one, those of its end."""
    crossed = {symbol: dict.fromkeys(strip.panel for strip in cut.strips) for symbol, cut in end.cuts.items()}
    here = [symbol for symbol, panels in crossed.items() if panel in panels]
    for symbol in here or crossed:
        cut = end.cuts[symbol]
        place = f"at {end.position(cut.position_m)}" if here else f"in {', '.join(crossed[symbol])}"
        yield area_symbol(symbol), f"{cut.area_mm2:.0f} mm² {place}"
        yield symbol, f"{cut.strength_kN:.1f} kN, η = {cut.eta:.3g}"
        if here and cut.opening:
            yield "Opening", describe_opening(cut.opening)
        if here:
            yield "On the cut", id_ranges(i for strip in cut.strips for i in strip.element_ids)
