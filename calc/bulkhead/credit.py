"""Which shedders and gussets are effective (4.2), and the flange area that they earn (4.3)."""

from dataclasses import dataclass

from . import equations as eq
from .measured import Face, Steel, Unit
from .rules import Corrosion, Edition
from .working import Unrecorded

LEAST_SLOPE_DEG = 45.0
# A plate drawn at 45° may measure this much flatter on a mesh with rounded coordinates.
ANGLE_NOISE_DEG = 0.25
LEAST_SHEDDER_SHARE = 0.75


@dataclass(frozen=True)
class Credit:
    """ΔA of a whole flange and h_g, both 0 unless both faces have effective plates. `text` says why."""

    area_cm2: float
    height_m: float
    text: str


def credit_of(
    unit: Unit, edition: Edition, corrosion: Corrosion, t_f: dict[str, float], working: Unrecorded
) -> Credit:
    """Both faces take the lesser credit. `t_f` is each face's net flange at the lower end."""
    if not any(face.shedder or face.gusset for face in unit.faces.values()):
        return Credit(0.0, 0.0, "No shedders or gussets.")
    for name, face in unit.faces.items():
        if fault := _fault(face, unit, edition):
            return Credit(0.0, 0.0, f"No credit: on the {name} face, {fault}.")
    faces = (
        {"": unit.aft} if unit.aft == unit.fwd else {f", {name}": face for name, face in unit.faces.items()}
    )
    areas, heights = zip(
        *(
            _earned(face, unit, edition, corrosion, thickness, label, working)
            for (label, face), thickness in zip(faces.items(), t_f.values(), strict=False)
        ),
        strict=True,
    )
    area, height = areas[0], heights[0]
    if len(faces) > 1:
        area, height = (
            working.pick("ΔA", "cm²", "4.3", min, areas),
            working.pick("h_g", "m", "4.2", min, heights),
        )
    kinds = " and ".join(sorted({"gussets" if face.gusset else "shedders" for face in faces.values()}))
    if not area:
        return Credit(0.0, height, "Shedders alone earn no area on a stool top that slopes 45° or more.")
    return Credit(area, height, f"Effective {kinds}: ΔA = {area:.1f} cm², h_g = {height:.2f} m.")


def _earned(
    face: Face,
    unit: Unit,
    edition: Edition,
    corrosion: Corrosion,
    t_f: float,
    label: str,
    working: Unrecorded,
) -> tuple[float, float]:
    """ΔA and h_g of one face."""
    fitting = face.gusset or face.shedder
    assert fitting
    origin = f"lower end to the top of the {'gusset' if face.gusset else 'shedder'}"
    h_g = working.note(f"h_g{label}", fitting.top_m - unit.z_le_m, "m", "4.2", origin)
    built, t_c = corrosion.terms(fitting.steel, 0.0)
    t = working.work(
        f"t_{'gu' if face.gusset else 'sh'}{label}", "mm", "6", eq.net_thickness, t=built, t_c=t_c
    )
    step, a = (f"ΔA{label}", "cm²", "4.3"), face.flange.width_m
    if face.gusset:
        return working.work(*step, eq.gusset_area, h_g=h_g, s_gu=face.gusset.width_m, t_f=t_f, t_gu=t), h_g
    if unit.stool_slope_deg >= LEAST_SLOPE_DEG - ANGLE_NOISE_DEG:
        return 0.0, h_g
    if edition.basis == "S19":
        steels = {"sigma_sh": fitting.steel.yield_mpa, "sigma_F": face.flange.at(unit.z_le_m).steel.yield_mpa}
        return working.work(*step, eq.s19_shedder_area, a=a, t_f=t_f, t_sh=t, **steels), h_g
    return working.work(*step, eq.shedder_area, a=a, t_f=t_f, t_sh=t), h_g


def _fault(face: Face, unit: Unit, edition: Edition) -> str:
    """Why a face's plates are not effective; empty if they are."""
    flange, gusset, s19 = face.flange.at(unit.z_le_m).steel, face.gusset, edition.basis == "S19"
    if gusset is None:
        in_line = face.shedder is None or face.shedder.in_line
        return _shedder_fault(face, unit, flange, s19) or (
            "" if in_line else "the shedder's foot is not in line with a stool side"
        )
    faults = {
        "the gusset is not in line with a stool side": not gusset.in_line,
        "the gusset has no penetration welds": not gusset.welded,
        "the gusset is of weaker steel than the flange": gusset.steel.yield_mpa < flange.yield_mpa,
        "the gusset ends below the lower end": gusset.top_m <= unit.z_le_m,
    }
    if not s19:
        faults["the gusset is thinner than the flange"] = gusset.steel.thickness_mm < flange.thickness_mm
        low = round(gusset.top_m - unit.z_le_m - face.flange.width_m / 2, 3) < 0
        faults["the gusset is lower than half the flange's width"] = low
    fault = next((text for text, found in faults.items() if found), "")
    return fault if fault or s19 else _shedder_fault(face, unit, flange, s19)


def _shedder_fault(face: Face, unit: Unit, flange: Steel, s19: bool) -> str:
    shedder = face.shedder
    if shedder is None:
        return "there is no shedder"
    faults = {
        "the shedder is knuckled": not shedder.flat,
        "the shedder has no penetration welds": not shedder.welded,
        f"the shedder slopes at {shedder.slope_deg:.1f}°, under 45°": shedder.slope_deg
        < LEAST_SLOPE_DEG - ANGLE_NOISE_DEG,
        "the shedder ends below the lower end": shedder.top_m <= unit.z_le_m,
    }
    if not s19:
        thin = shedder.steel.thickness_mm < LEAST_SHEDDER_SHARE * flange.thickness_mm
        faults["the shedder has under 75 % of the flange's thickness"] = thin
        faults["the shedder is of weaker steel than the flange"] = shedder.steel.yield_mpa < flange.yield_mpa
    return next((text for text, found in faults.items() if found), "")
