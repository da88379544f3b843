"""One unit under one load case: pressures and forces (2, 3), and the strength criteria (4)."""

from collections.abc import Iterator
from typing import NamedTuple

from . import equations as eq
from .results import CaseResult, Heap, LoadCase
from .strength import Band, NetPlate, Strength
from .working import UNRECORDED, Unrecorded


class PlateDemand(NamedTuple):
    """The net thickness that the pressure asks of one plate, from `z_m` up."""

    z_m: float
    plate: NetPlate
    required_mm: float


class Load:
    """The resultant of a load case, on sea water of density `rho`."""

    def __init__(self, case: LoadCase, rho: float, working: Unrecorded = UNRECORDED) -> None:
        self.working = working
        self.water = {"rho": rho, "d_f": working.note("d_f", case.d_f_m, "m", "2.2", "flooding level")}
        self.perm = case.flooded.permeability if case.flooded else 0.0
        self.flooded = case.flooded and self._cargo(case.flooded, "", "flooded")
        self.dry = case.dry and self._cargo(case.dry, ", dry", "dry")

    def _cargo(self, heap: Heap, label: str, hold: str) -> dict[str, float]:
        return {
            "rho_c": self.working.note(
                f"ρ_c{label}", heap.density_t_m3, "t/m³", "2", f"cargo in the {hold} hold"
            ),
            "d1": self.working.note(f"d1{label}", heap.d1_m, "m", "2", "its level above the baseline"),
            "tan2": self.working.work(f"tan²γ{label}", "", "2", eq.pressure_ratio, psi=heap.repose_deg),
        }

    def pressure(self, z: float, symbol: str = "p") -> float:
        """p in kN/m² at a height above the baseline."""
        work, unit = self.working.work, "kN/m²"
        wet = f"{symbol}, flooded side" if self.dry else symbol
        if self.flooded:
            p = work(wet, unit, "2", eq.flooded_pressure, **self.water, **self.flooded, perm=self.perm, z=z)
        else:
            p = work(wet, unit, "2", eq.water_pressure, **self.water, z=z)
        if self.dry:
            dry = work(f"{symbol}, dry side", unit, "2", eq.dry_pressure, **self.dry, z=z)
            return work(symbol, unit, "2.5.1", eq.homogeneous, flooded=p, dry=dry)
        return p

    def force(self, s1: float, z_le: float) -> float:
        """F in kN on one half pitch."""
        work, unit = self.working.work, {"s1": s1, "z_le": z_le}
        F = work("F_f", "kN", "2", eq.water_force, **self.water, **unit)
        if self.flooded:
            F = work(
                "F_c,f",
                "kN",
                "2",
                eq.flooded_force,
                F_f=F,
                **self.water,
                **self.flooded,
                perm=self.perm,
                **unit,
            )
        if self.dry:
            dry = work("F_c", "kN", "2", eq.dry_force, **self.dry, **unit)
            return work("F", "kN", "2.5.1", eq.homogeneous, flooded=F, dry=dry)
        return F


def check_unit(
    strength: Strength, case: LoadCase, rho: float, working: Unrecorded = UNRECORDED
) -> CaseResult:
    """Every strength criterion. The steps, if any are recorded, stay with `working`."""
    work, edition, load = working.work, strength.edition, Load(case, rho, working)
    lower, middle, upper = strength.lower, strength.middle, strength.upper
    F = load.force(strength.s1_m, strength.z_le_m)
    M = work("M", "kNm", "3.1", eq.bending_moment, F=F, span=strength.span_m)
    Q = work("Q", "kN", "3.2", eq.lower_shear_force, F=F)

    Z_le = lower.Z_cm3
    if section := strength.at_fittings:
        h_g = strength.credit.height_m
        p_g = load.pressure(strength.z_le_m + h_g / 2, "p_g")
        terms = {"Z_g": section.Z_cm3, "Q": Q, "h_g": h_g, "s1": strength.s1_m, "p_g": p_g}
        limit = work("Z'_le", "cm³", "4.2", eq.lower_modulus_limit, sigma_F=section.sigma_F, **terms)
        Z_le = work("Z_le, used", "cm³", "4.2", eq.lower_modulus, Z=Z_le, Z_limit=limit)
    Z_m = work("Z_m, used", "cm³", "4.2", eq.middle_modulus, Z=middle.Z_cm3, Z_le=Z_le)
    bent = {"M": M, "K": edition.K, "Z_le": Z_le, "sigma_le": lower.sigma_F}
    utilisation = {
        "bending": work("bending", "", "4.2", eq.bending_usage, Z_m=Z_m, sigma_m=middle.sigma_F, **bent)
    }

    Q_u = work("Q_u", "kN", "4.6.2", eq.upper_shear_force, F=F, Q=Q)
    yielding, buckling = [], []
    for end, force, web, tau_c in zip(
        ("le", "u"), (Q, Q_u), (lower.web, upper.web), strength.tau_c, strict=True
    ):
        tau = work(f"τ_{end}", "N/mm²", "4.2", eq.shear_stress, Q=force, d=strength.d_m, t_w=web.t_mm)
        yielding.append(work(f"τ_{end} / τ_a", "", "4.5", eq.shear_usage, tau=tau, sigma_F=web.sigma_F))
        buckling.append(work(f"τ_{end} / τ_c", "", "4.6.2", eq.usage, demand=tau, limit=tau_c))
    utilisation["shear"] = working.pick("shear", "", "4.5", max, yielding)
    utilisation["shear_buckling"] = working.pick("shear buckling", "", "4.6.2", max, buckling)

    shares = [
        work(
            f"t / t_net, {plate.name} from z = {z:.2f}",
            "",
            "4.7",
            eq.usage,
            demand=required,
            limit=plate.t_mm,
        )
        for z, plate, required in plate_demands(strength, load)
    ]
    utilisation["plating"] = working.pick("plate thickness", "", "4.7", max, shares)
    if edition.basis != "S19":
        utilisation["upper_modulus"] = work(
            "upper modulus", "", "4.1", eq.upper_modulus_usage, Z_u=upper.Z_cm3, sigma_u=upper.sigma_F, **bent
        )
    governs = max(utilisation, key=utilisation.__getitem__)
    return CaseResult(
        case, strength.unit.y_m, F, M, Q, Z_le, Z_m, utilisation, governs, utilisation[governs] <= 1
    )


def plate_demands(strength: Strength, load: Load) -> Iterator[PlateDemand]:
    """The local net thickness of every strake (4.7). Of two plates alike, only the wider is given."""
    for band in strength.bands:
        p = load.pressure(band.pressure_z_m, f"p at z = {band.pressure_z_m:.2f}")
        for flange in band.flanges:
            yield from _pair_demands(strength, band, flange, p, load.working)


def _pair_demands(
    strength: Strength, band: Band, flange: NetPlate, p: float, working: Unrecorded
) -> Iterator[PlateDemand]:
    work, load = working.work, {"k": strength.edition.k, "p": p}
    narrow, wide = sorted((flange, band.web), key=lambda plate: plate.width_m)

    def needed(symbol: str, plate: NetPlate, s: float) -> float:
        return work(symbol, "mm", "4.7", eq.plate_thickness, s=s, sigma_F=plate.sigma_F, **load)

    required = {wide: needed("t_1", wide, wide.width_m)}
    if narrow.t_mm != wide.t_mm:
        terms = {"t_1": required[wide], "s_w": wide.width_m, "sigma_F": wide.sigma_F, "t_n": narrow.t_mm}
        required[wide] = work(f"t, {wide.name}", "mm", "4.7", eq.wider_plate_thickness, **terms, **load)
        required[narrow] = needed(f"t, {narrow.name}", narrow, narrow.width_m)
    elif narrow.sigma_F < wide.sigma_F:
        required[narrow] = needed(f"t, {narrow.name}", narrow, wide.width_m)
    for plate, t in required.items():
        if strength.edition.basis == "CSR":
            t = work(f"t, {plate.name}, rounded", "mm", "4.7", eq.nearest_half, t=t)
        yield PlateDemand(band.z_m, plate, t)
