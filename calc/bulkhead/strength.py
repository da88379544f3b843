"""What one unit can carry, whatever the load: its net sections, and the buckling stress of its web."""

from dataclasses import dataclass
from itertools import pairwise
from math import inf
from typing import NamedTuple

from . import equations as eq
from .credit import Credit, credit_of
from .measured import Bulkhead, Plate, Strake, Unit
from .rules import Corrosion, Edition
from .working import UNRECORDED, Unrecorded

# The lower part reaches this share of the span up, and the upper part this share down (4.1).
LOWER_PART = 0.15
UPPER_PART = 0.3
# Heights closer than this are one: a seam drawn at exactly 0.15 l must not fail on rounding.
_SAME_HEIGHT_M = 0.002


class NetPlate(NamedTuple):
    """A flange or web as the rule takes it in one part of the span."""

    name: str
    width_m: float
    t_mm: float
    sigma_F: float


class Section(NamedTuple):
    """A half pitch in one part of the span. `sigma_F` is the lowest of its three plates."""

    Z_cm3: float
    sigma_F: float
    web: NetPlate


class Band(NamedTuple):
    """A stretch without a seam, from `z_m` up. Its plating is checked for the pressure at `pressure_z_m`."""

    z_m: float
    pressure_z_m: float
    flanges: tuple[NetPlate, ...]  # one, if both are alike
    web: NetPlate


@dataclass(frozen=True)
class Strength:
    """A unit, ready to be loaded. `at_fittings` is the section at the top of effective shedders or gussets."""

    unit: Unit
    edition: Edition
    d_m: float
    s1_m: float
    z_le_m: float
    span_m: float
    credit: Credit
    lower: Section
    at_fittings: Section | None
    middle: Section
    upper: Section
    tau_c: tuple[float, float]  # at the lower and at the upper end
    bands: tuple[Band, ...]


def upper_end(unit: Unit, bulkhead: Bulkhead) -> float:
    """z of the span's upper end. An upper stool counts down to 3 d under the deck, or 2 d (Figure 2b)."""
    stool = bulkhead.upper_stool
    if stool is None or unit.under_topside or bulkhead.deck_m is None:
        return unit.z_top_m
    return max(unit.z_top_m, bulkhead.deck_m - (2 if stool.rectangular else 3) * unit.depth_m)


def parts_of(unit: Unit, bulkhead: Bulkhead) -> dict[str, tuple[float, float]]:
    """The heights between which the lower, the middle and the upper part lie."""
    top = upper_end(unit, bulkhead)
    span = top - unit.z_le_m
    lower, upper = unit.z_le_m + LOWER_PART * span, top - UPPER_PART * span
    return {"le": (unit.z_le_m, lower), "m": (lower, upper), "u": (upper, top)}


def strakes_in(plate: Plate, start: float, end: float) -> list[Strake]:
    """The strakes that count between two heights. A seam within its slack of a limit is taken to lie on it."""
    seams = [(strake.z_m, strake.slack_m + _SAME_HEIGHT_M) for strake in plate.strakes[1:]]
    bounds = pairwise([(-inf, 0.0), *seams, (inf, 0.0)])
    found = [
        strake
        for strake, ((foot, foot_slack), (top, top_slack)) in zip(plate.strakes, bounds, strict=True)
        if foot + foot_slack < end and top - top_slack > start
    ]
    # Slack must not hide the very end of the span, nor leave a short part without a plate.
    return [*found, plate.at((start + end) / 2)]


def strength_of(
    unit: Unit, bulkhead: Bulkhead, edition: Edition, corrosion: Corrosion, working: Unrecorded = UNRECORDED
) -> Strength:
    """The net sections of a unit (4.3, 4.4, 4.6)."""
    builder = _Sections(unit, corrosion, working)
    d, c, parts = builder.d, builder.widths["web"], parts_of(unit, bulkhead)
    flanges = {"a_aft": builder.widths["aft flange"], "a_fwd": builder.widths["fwd flange"]}
    s1 = working.work("s1", "m", "2", eq.half_pitch, c=c, d=d, **flanges)
    z_le = working.note("z_le", unit.z_le_m, "m", "2", "baseline to the lower end, at mid-depth")
    span = working.note("l", parts["u"][1] - z_le, "m", "3.1", f"lower end to z = {parts['u'][1]:.3f} m")

    plates = builder.plates("le", *parts["le"], also_at=z_le)
    credit = credit_of(unit, edition, corrosion, {"aft": plates[0].t_mm, "fwd": plates[1].t_mm}, working)
    if unit.web_bracketed:
        e = working.note("e", 1.0, "", "4.3", "the web is bracketed under its lower end")
    else:
        e = working.work("e", "", "4.3", eq.web_share, slope=unit.stool_slope_deg)
    lower, at_fittings = builder.section("le", plates, e, credit.area_cm2), None
    if credit.height_m:
        z = z_le + credit.height_m
        at_fittings = builder.section(
            "g", builder.plates("g", z - _SAME_HEIGHT_M, z + 2 * _SAME_HEIGHT_M, z + _SAME_HEIGHT_M)
        )
    middle = builder.section("m", builder.plates("m", *parts["m"]))
    upper = builder.section("u", builder.plates("u", *parts["u"], also_at=parts["u"][1]))
    tau_c = builder.buckling("le", lower.web), builder.buckling("u", upper.web)
    bands = _bands(unit, corrosion)
    return Strength(unit, edition, d, s1, z_le, span, credit, lower, at_fittings, middle, upper, tau_c, bands)


class _Sections:
    """Works one unit's sections. Where its two flanges are alike, one is shown."""

    def __init__(self, unit: Unit, corrosion: Corrosion, working: Unrecorded) -> None:
        self.unit, self.corrosion, self.working = unit, corrosion, working
        self.alike = unit.aft.flange == unit.fwd.flange
        self.labels = {"aft flange": "" if self.alike else ", aft", "fwd flange": ", fwd", "web": ""}
        self.widths: dict[str, float] = {}
        for name, plate in unit.plates.items():
            if name == "fwd flange" and self.alike:
                self.widths[name] = self.widths["aft flange"]
            else:
                symbol = "c" if name == "web" else f"a{self.labels[name]}"
                origin = f"width of the {'web' if name == 'web' else 'flange'}"
                self.widths[name] = working.note(symbol, plate.width_m, "m", "4.1", origin)
        self.d = working.note("d", unit.depth_m, "m", "4.1", "depth of the corrugation")

    def plates(self, part: str, start: float, end: float, also_at: float | None = None) -> list[NetPlate]:
        """The aft flange, the forward flange and the web, each at its thinnest and weakest."""
        found: list[NetPlate] = []
        for name, plate in self.unit.plates.items():
            if name == "fwd flange" and self.alike:
                found.append(found[0])
                continue
            strakes = strakes_in(plate, start, end)
            if also_at is not None:
                strakes.append(plate.at(also_at))
            thinnest = min(strakes, key=lambda strake: self.corrosion.net(strake.steel, strake.z_m))
            t, t_c = self.corrosion.terms(thinnest.steel, thinnest.z_m)
            symbol = f"t_{'w' if name == 'web' else 'f'},{part}{self.labels[name]}"
            net = self.working.work(symbol, "mm", "6", eq.net_thickness, t=t, t_c=t_c)
            found.append(NetPlate(name, self.widths[name], net, min(s.steel.yield_mpa for s in strakes)))
        return found

    def section(self, part: str, plates: list[NetPlate], e: float = 1.0, dA: float = 0.0) -> Section:
        """With each flange in compression in turn, since either hold may flood."""
        (aft, fwd, web), work, clause = plates, self.working.work, "4.3" if part == "le" else "4.4"
        A_w = work(f"A_w,{part}", "cm²", clause, eq.web_area, e=e, c=web.width_m, t_w=web.t_mm)
        moduli = []
        for pressed, pulled in [(aft, fwd)] if self.alike else [(aft, fwd), (fwd, aft)]:
            at = part + self.labels[pressed.name]
            flange = {"a": pressed.width_m, "t_f": pressed.t_mm}
            beta = work(f"β_{at}", "", "4.6.1", eq.slenderness, sigma_F=pressed.sigma_F, **flange)
            C_e = work(f"C_e,{at}", "", "4.6.1", eq.effective_share, beta=beta)
            areas = {
                "A_c": work(f"A_c,{at}", "cm²", clause, eq.flange_area, C_e=C_e, dA=dA, **flange),
                "A_t": work(
                    f"A_t,{at}",
                    "cm²",
                    clause,
                    eq.flange_area,
                    C_e=1.0,
                    a=pulled.width_m,
                    t_f=pulled.t_mm,
                    dA=dA,
                ),
                "A_w": A_w,
            }
            y = work(f"y_{at}", "cm", clause, eq.neutral_axis, d=self.d, **areas)
            moduli.append(work(f"Z_{at}", "cm³", clause, eq.section_modulus, d=self.d, y=y, **areas))
        Z = moduli[0] if self.alike else self.working.pick(f"Z_{part}", "cm³", clause, min, moduli)
        return Section(Z, min(plate.sigma_F for plate in plates), web)

    def buckling(self, part: str, web: NetPlate) -> float:
        """τ_c of the web at one end."""
        work = self.working.work
        tau_E = work(f"τ_E,{part}", "N/mm²", "4.6.2", eq.elastic_shear_stress, t_w=web.t_mm, c=web.width_m)
        return work(
            f"τ_c,{part}", "N/mm²", "4.6.2", eq.critical_shear_stress, tau_E=tau_E, sigma_F=web.sigma_F
        )


def _bands(unit: Unit, corrosion: Corrosion) -> tuple[Band, ...]:
    """The lowest takes its pressure at the top of the shedders, if both faces have one (4.7)."""
    seams = {strake.z_m for plate in unit.plates.values() for strake in plate.strakes[1:]}
    feet = [unit.z_le_m, *sorted(z for z in seams if unit.z_le_m < z < unit.z_top_m)]
    sheltered = max(
        min(face.shedder.top_m if face.shedder else 0.0 for face in unit.faces.values()), unit.z_le_m
    )
    bands = []
    for z in feet:
        aft, fwd, web = (
            NetPlate(
                name,
                plate.width_m,
                corrosion.net(plate.at(z).steel, plate.at(z).z_m),
                plate.at(z).steel.yield_mpa,
            )
            for name, plate in unit.plates.items()
        )
        flanges = (aft._replace(name="flange"),) if aft[1:] == fwd[1:] else (aft, fwd)
        bands.append(Band(z, sheltered if z == unit.z_le_m else z, flanges, web))
    return tuple(bands)
