"""Thickness and steel of every shell, from the model and from what the user gives."""

import difflib
import json
import re
from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np

from ...calc.messages import HoldcheckError, Notice
from ..model import Floats, Group, Ints, Material, Model
from ..options import PlateOption, PlatingOptions
from .units import PASCAL_MPA, Units, is_steel

MILD_STEEL_MPA = 235.0
STRONGEST_USUAL_MPA = 390.0
# A yield stress in a model that lies outside this range is an allowable stress, or in other units.
PLAUSIBLE_YIELD_MPA = (150.0, 500.0)
# The usual hull steels, 235 to 390 N/mm², with room for rounding from other units.
_USUAL_YIELD_MPA = (MILD_STEEL_MPA - 1, STRONGEST_USUAL_MPA + 1)
# Without a modulus to go by, a yield stress above this is in pascals, and not in N/mm².
_LEAST_PASCALS = 1e7
# How many groups get lines to paste, materials are named, and names are searched for the nearest.
_MOST_GROUPS, _MOST_MATERIALS, _MOST_NAMES = 30, 8, 5000
_GRADES = {"27": 265.0, "32": 315.0, "36": 355.0, "40": 390.0, "47": 460.0}
# Without an H or a society's mark, a grade must be the whole name: "Hold3_D40" is a place, and A36 may be ASTM's.
_HIGH_TENSILE = re.compile(
    r"(?:(?<![A-Z0-9])(?:(?:NV|VL|LR|AB|K|R|PC)[-_ ]?[ADEF]H?|[ADEF]H|HT)|^(?!A[-_ ]?36)[ADEF](?=[-_ ]?\d\d$))"
    r"[-_ ]?(27|32|36|40|47)(?![\d.])"
)
_FILLER = re.compile(r"(?<![A-Z])(?:STEEL|GRADE|HULL|SHIP|MATERIAL|MAT)(?![A-Z])")
_MILD = re.compile(r"(?:^|(?:GRADE|GR\.?|STEEL|NV|VL|LR)[-_ ]*)[ABDE](?:$|[-_ ]+(?:GRADE|STEEL))|MILD")
# "D32" in a property's name is as likely a deck as a grade.
_UNMISTAKABLE = re.compile(r"(?<![A-Z0-9])[ADEF]H[-_ ]?(27|32|36|40|47)(?![\d.])")


@dataclass(frozen=True)
class Steel:
    """A group's yield stress and its origin: "ship file", "model", "name", "assumed" or "implausible"."""

    yield_mpa: float
    origin: str
    rejected_mpa: float | None = None

    @property
    def is_assumed(self) -> bool:
        """Whether mild steel is taken for want of a yield stress that can be believed."""
        return self.origin in ("assumed", "implausible")


@dataclass(frozen=True)
class Scantlings:
    """Per shell: thickness as modelled (NaN if not given) and yield stress. `steels` is per group."""

    thickness_mm: Floats
    yield_mpa: Floats
    steels: tuple[Steel, ...]


def refuse_faults(model: Model, options: PlatingOptions) -> tuple[Notice, ...]:
    """Refuse a model that was not read whole. Returns the faults that the user has accepted."""
    for fault in model.faults:
        lost_part = fault.code.startswith("cad-") and options.accept_lost_parts
        if not (lost_part or (fault.code == "cut-short" and options.accept_cut_short)):
            raise HoldcheckError(fault.message)
    return model.faults


def resolve_scantlings(model: Model, options: PlatingOptions, units: Units) -> Scantlings:
    """Apply [model.yield_mpa] and each [[model.plate]] that selects by group, layer or colour."""
    given = _given_yields(model, options)
    steels = [_steel(model, group, given, units) for group in model.groups]
    by_group = np.full(len(model.groups), np.nan)
    for plate in options.plate:
        if plate.role is None:
            for index in matching_groups(model, plate):
                by_group[index] = plate.thickness_mm or by_group[index]
                steels[index] = Steel(plate.yield_mpa, "ship file") if plate.yield_mpa else steels[index]
    override = by_group[model.shell_group]
    thickness = np.where(np.isnan(override), model.shell_thickness * (units.length_m * 1000), override)
    yields = np.array([steel.yield_mpa for steel in steels])[model.shell_group]
    return Scantlings(thickness, yields, tuple(steels))


def matching_groups(model: Model, plate: PlateOption) -> list[int]:
    """The groups that a [[model.plate]] selects. One that selects none is a mistake, and is refused."""

    def names(group: Group) -> set[str]:
        return {_key(name) for name in (group.label, *group.aliases)}

    def selects(text: str | None, group: Group) -> bool:
        return text is None or _key(text) in names(group) or (by_id(text) and text == str(group.id))

    def by_id(text: str) -> bool:
        return _key(text) not in every_name

    every_name = {name for group in model.groups for name in names(group)}
    colour = plate.colour and "#" + _key(plate.colour).lstrip("#")
    found = [
        index
        for index, group in enumerate(model.groups)
        if selects(plate.group, group)
        and selects(plate.layer, group)
        and colour in (None, _key(group.colour))
    ]
    if not found:
        wanted = plate.group or plate.layer or plate.colour or ""
        known = [
            name for group in model.groups for name in (group.label, group.colour, *group.aliases) if name
        ]
        nearest = difflib.get_close_matches(wanted, list(dict.fromkeys(known))[:_MOST_NAMES], n=3, cutoff=0)
        raise HoldcheckError(
            f"[[model.plate]] {wanted!r} selects nothing in {model.name}. The nearest names are "
            f"{', '.join(map(repr, nearest))}; `holdcheck init` lists them all."
        )
    return found


def require_thickness(model: Model, groups: Ints, thickness_mm: Floats) -> None:
    """Refuse shells without a thickness, by group, with the lines to paste. Both arrays are per shell."""
    missing = [model.groups[index].label for index in np.unique(groups[np.isnan(thickness_mm)])]
    if missing:
        labels = [json.dumps(label, ensure_ascii=False) for label in dict.fromkeys(missing)]
        shown = labels[:_MOST_GROUPS]
        lines = "".join(f"\n\n[[model.plate]]\ngroup = {label}\nthickness_mm = ..." for label in shown)
        if len(labels) > len(shown):
            lines += f"\n\nand {len(labels) - len(shown)} more; `holdcheck init` lists them all."
        raise HoldcheckError(
            f"{model.name}: no thickness for {', '.join(shown)}. "
            f"Add these lines to the ship or cover file, with each thickness in mm:{lines}"
        )


def yield_notices(model: Model, scantlings: Scantlings, groups: Iterable[int]) -> list[Notice]:
    """Warn of the yield stresses, among the given groups, that were assumed or not believed."""
    assumed, notices = {}, {}
    for index in groups:
        steel, label = scantlings.steels[index], material_label(model, model.groups[index])
        if steel.is_assumed:
            assumed[label] = model.groups[index]
        if steel.rejected_mpa is not None:
            text = f"{label} gives a yield stress of {steel.rejected_mpa:.7g} N/mm², which no hull steel has."
            cure = f"{steel.yield_mpa:g} is used. Set the right one under [model.yield_mpa]."
            notices[label] = Notice("implausible-yield", f"{text} {cure}")
        elif unusual := unusual_yield(label, steel.yield_mpa):
            notices[label] = unusual[0]
    found = list(notices.values())
    if assumed:
        labels = ", ".join(list(assumed)[:_MOST_MATERIALS])
        if len(assumed) > _MOST_MATERIALS:
            labels += f" and {len(assumed) - _MOST_MATERIALS} more"
        text = f"No yield stress for {labels}: 235 N/mm² is assumed."
        cure = "Set it under [model.yield_mpa] or [[model.plate]]."
        settle = _yield_lines(model, list(assumed.values()))
        found.append(Notice("yield-assumed", f"{text} {cure}", severity="low", settle=settle))
    return found


def _yield_lines(model: Model, groups: list[Group]) -> str:
    """Ship-file lines that give these groups their steel: by material where they have one, else by name."""
    keys, plates = [], []
    for group in groups[:_MOST_GROUPS]:
        material = _material(model, group)
        if key := material.name if material.id is None else str(material.id):
            keys.append(f"{json.dumps(key, ensure_ascii=False)} = ...")
        else:
            plates.append(
                f"[[model.plate]]\ngroup = {json.dumps(group.label, ensure_ascii=False)}\nyield_mpa = ..."
            )
    if keys:
        plates.insert(0, "\n".join(["[model.yield_mpa]", *keys]))
    return "\n\n".join(plates)


def unusual_yield(label: str, stress: float) -> list[Notice]:
    """A warning, if a yield stress that is used lies outside the hull steels' range."""
    text = f"{label} has a yield stress of {stress:g} N/mm², outside the usual 235 to 390."
    if _USUAL_YIELD_MPA[0] <= stress <= _USUAL_YIELD_MPA[1]:
        return []
    severity = "high" if stress > MILD_STEEL_MPA else "low"
    return [Notice("implausible-yield", f"{text} It is used: check it with the society.", severity=severity)]


def modulus_notices(model: Model, groups: Iterable[int]) -> list[Notice]:
    """Warn of plates whose Young's modulus is not steel's in any system of units."""
    moduli = {
        material_label(model, model.groups[i]): _material(model, model.groups[i]).youngs_modulus
        for i in groups
    }
    cure = "It is counted as steel. If it is a dummy or stands for an opening, correct the model."
    return [
        Notice(
            "not-steel",
            f"Plating of {label} has E = {modulus:g}, which is not steel's. {cure}",
            severity="high",
        )
        for label, modulus in moduli.items()
        if modulus and not is_steel(modulus)
    ]


def grade_yield(name: str) -> float | None:
    """The yield stress of the hull steel grade in a material's name. Of several grades, the weakest."""
    text = name.strip().upper()
    values = [_GRADES[number] for number in _HIGH_TENSILE.findall(_FILLER.sub("", text).strip(" _-."))]
    return MILD_STEEL_MPA if _MILD.search(text) else min(values, default=None)


def _key(name: str) -> str:
    return name.strip().casefold()


def _material(model: Model, group: Group) -> Material:
    return Material() if group.material is None else model.materials[group.material]


def material_label(model: Model, group: Group) -> str:
    """What messages call a group's material."""
    material = _material(model, group)
    if material.name:
        return f"material {material.name!r}"
    return f"group {group.label!r}" if material.id is None else f"material {material.id}"


def _given_yields(model: Model, options: PlatingOptions) -> dict[str, float]:
    given = {_key(key): value for key, value in options.yield_mpa.items()}
    for material in model.materials:
        by_id, by_name = given.get(str(material.id)), given.get(_key(material.name))
        if by_id and by_name and by_id != by_name:
            raise HoldcheckError(
                f"[model.yield_mpa] gives material {material.id} ({material.name}) both {by_id:g} and "
                f"{by_name:g}. Remove one."
            )
    return given


def unused_yield_keys(model: Model, options: PlatingOptions) -> list[Notice]:
    """Warn of keys under [model.yield_mpa] that name no material."""
    known = {key for m in model.materials for key in (str(m.id), _key(m.name))}
    unused = ", ".join(repr(key) for key in options.yield_mpa if _key(key) not in known)
    text = f"[model.yield_mpa] {unused}: no such material in {model.name}. `holdcheck inspect` lists them."
    return [Notice("unused-setting", text)] if unused else []


def _steel(model: Model, group: Group, given: dict[str, float], units: Units) -> Steel:
    material = _material(model, group)
    if value := given.get(str(material.id)) or given.get(_key(material.name)):
        return Steel(value, "ship file")
    named = grade_yield(material.name) or min(
        (_GRADES[number] for number in _UNMISTAKABLE.findall(group.name.upper())), default=None
    )
    rejected = None
    if material.yield_stress is not None:
        stress = material.yield_stress * (
            units.stress_mpa or (PASCAL_MPA if material.yield_stress > _LEAST_PASCALS else 1)
        )
        if PLAUSIBLE_YIELD_MPA[0] <= stress <= PLAUSIBLE_YIELD_MPA[1]:
            return Steel(round(stress, 3), "model")
        rejected = stress
    if named:
        return Steel(named, "name", rejected)
    return Steel(MILD_STEEL_MPA, "assumed" if rejected is None else "implausible", rejected)
