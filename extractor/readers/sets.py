"""Groups for formats that name sets of elements, which may overlap, in place of properties."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from ..model import Floats, Group, Ints, Material, Model
from .assembly import Report, Rows, build, distinct

_MOST_ALIASES = 50  # sets that one group is remembered to be in
_ROUNDING = 1e-5  # of a value that was stored in single precision
_SHIP_IN_METRES = 1000  # no ship is as long, and no hold as short in mm
FIELDS = {
    "thickness": ("thickness", "shellthickness", "platethickness", "thick", "thk", "thicknessmm"),
    "yield": ("yield", "yieldstress", "yieldstrength", "yieldmpa", "reh", "fy"),
}


def split_by_sets(
    labels: Ints, bases: list[Group], sets: Iterable[tuple[Group, Ints]]
) -> tuple[Ints, list[Group]]:
    """Split groups until each lies wholly in or out of every set, so that any set's name selects it.

    `labels` index `bases`, and each set comes with its rows. A group that has neither name nor id takes
    those of its last set.
    """
    labels, parts = np.array(labels), [(base, ()) for base in bases]
    for group, rows in sets:
        touched, which = distinct(labels[rows])
        labels[rows] = len(parts) + which
        parts += [(parts[old][0], (group, *parts[old][1][:_MOST_ALIASES])) for old in touched.tolist()]
    used, labels = distinct(labels)
    return labels, [_merged(*parts[index]) for index in used.tolist()]


def _merged(base: Group, sets: tuple[Group, ...]) -> Group:
    if sets and base.id is None and not base.name:
        base = replace(base, id=sets[0].id, name=sets[0].name)
    names = dict.fromkeys((*base.aliases, *(group.label for group in sets)))
    return replace(base, aliases=tuple(name for name in names if name != base.label))


def field_key(name: str) -> str:
    """The name of a data field, without case or punctuation."""
    return "".join(filter(str.isalnum, name.lower()))


def _same(one: Floats, other: Floats) -> bool:
    """Whether two fields agree, in one unit or in two that differ by a power of ten."""
    given = (one > 0) & (other > 0)
    powers = np.log10(one[given] / other[given])
    return bool(np.allclose(powers, np.round(powers[:1]), atol=_ROUNDING))


def plain_model(
    nodes: Rows,
    elements: tuple[Rows, Rows],
    groups: tuple[list[Group], list[Group]],
    data: dict[str, Floats],
    report: Report,
    **rest: object,
) -> Model:
    """A model whose thickness and yield stress, if any, are data fields: a value a shell, by `field_key`.

    `elements` are the connected shells and beams; the column "group" of each indexes its own `groups`.
    """
    shells, beams = elements
    found = {kind: next((key for key in keys if key in data), "") for kind, keys in FIELDS.items()}
    for kind, keys in FIELDS.items():
        if others := [key for key in keys if key in data and not _same(data[key], data[found[kind]])]:
            text = f"the field '{found[kind]}' is used, although '{others[0]}' gives other values for the same thing."
            report.notice("two-fields", 0, f"{text} Remove the one that is not meant.", severity="high")
    thickness, stress = (data.get(key, np.full(len(shells), np.nan)) for key in found.values())
    if found["thickness"] == "thicknessmm" and np.ptp(nodes.values, axis=0).max() < _SHIP_IN_METRES:
        thickness = thickness / 1000
    stresses, steel = np.unique(np.where(np.isfinite(stress) & (stress > 0), stress, 0), return_inverse=True)
    pairs, labels = distinct(shells["group"] * len(stresses) + steel)
    unknown = int(0 in stresses)
    merged = [
        replace(groups[0][base], material=index - unknown if index >= unknown else None)
        for base, index in (divmod(pair, len(stresses)) for pair in pairs.tolist())
    ]
    materials = tuple(
        Material(number, yield_stress=value) for number, value in enumerate(stresses[unknown:].tolist(), 1)
    )
    used, beam_labels = distinct(beams["group"])
    return build(
        nodes,
        shells.with_columns(group=labels, thickness=thickness),
        beams.with_columns(group=beam_labels + len(merged)),
        report,
        groups=(*merged, *(groups[1][index] for index in used)),
        materials=materials,
        **rest,
    )
