"""A first-level superelement from GeniE, Patran-Pre or Prefem, in first or second order."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from ...model import BeamSection, Floats, Group, Ints, Material, Model
from .. import assembly
from ..assembly import Index, Report, Rows
from ..includes import Files
from ..number_blocks import whole
from ..sets import split_by_sets
from ..source import Source
from .mechanics import read_mechanics
from .records import File, Records, look_up, read_records
from .vocabulary import ANISOTROPIC, HARMLESS, WANTED

# By element type: the number of nodes, and which of them are the corners or ends.
_SHELLS = {24: (4, (0, 1, 2, 3)), 25: (3, (0, 1, 2, 2)), 28: (8, (0, 2, 4, 6)), 26: (6, (0, 1, 2, 2))}
_SHELLS |= {9: (4, (0, 1, 2, 3)), 3: (3, (0, 1, 2, 2))}  # membranes
_BEAMS = {15: (2, (0, 1)), 23: (3, (0, 2)), 10: (2, (0, 1)), 2: (2, (0, 1))}
_TRUSS, _MASS = 10, 11
_SPRINGS = (16, 17, 18, 19, 40, 70)  # with dampers and matrices: no plating, and no stiffener
_OPTIONS = ("geometry", "hinge", "eccentricity", "axis")  # GELREF1 gives each once, or -1 and one a node
_UNIT_RANGE = (1e-9, 1e12)  # metres or newtons in one unit; a factor outside it is no unit
_REFERENCE_FIELDS = 48  # the most that a GELREF1 record has


def read(source: Source) -> Model:
    """Read a T*.FEM file."""
    files = Files(source)
    files.enter(source)
    report = Report(files.where)
    file = read_records(source.text(), (*WANTED, *ANISOTROPIC), report)
    unknown = [
        name for name in report.skipped if name != assembly.UNREADABLE and not HARMLESS.fullmatch(name)
    ]
    if len(file["IDENT"]) > 1 or "GELMNT2" in report.skipped:
        raise report.error(0, "it holds an assembly of superelements. Export the holds as one superelement.")
    if not len(file["IEND"]):
        assembly.note_cut(report, 0, "IEND")
    assembly.note_unknown(unknown, "records", report)
    points = file["GCOORD"]
    nodes = assembly.in_order(Rows.of(points.integers(0), points.vectors(), points.places), "node", report)
    index = Index(nodes.ids)
    shells, beams = (assembly.connect(rows, index, report) for rows in _elements(file, report))
    shells = shells.with_columns(thickness=_thickness(file, shells, report))
    materials = _materials(file, np.concatenate([shells["material"], beams["material"]]), report)
    shells, plates = _grouped(file, shells, materials)
    beams, bars = _grouped(file, beams, materials)
    length, force = (float(file["UNITS"].reals(field)[0]) if len(file["UNITS"]) else 0.0 for field in (2, 3))
    stated = all(_UNIT_RANGE[0] < factor < _UNIT_RANGE[1] for factor in (length, force))
    external = look_up(file["GNODE"], nodes.ids, file["GNODE"].integers(0), 0, key=1)
    return assembly.build(
        replace(nodes, ids=np.where(external, external, nodes.ids)),
        shells,
        beams.with_columns(group=beams["group"] + len(plates)),
        report,
        name=source.name,
        format="Sesam",
        inputs=(source.input,),
        groups=(*plates, *bars),
        materials=tuple(materials),
        length_unit_m=length if stated else None,
        stress_unit_mpa=force / length**2 / 1e6 if stated else None,
        mechanics=read_mechanics(file, nodes, shells, beams, report, unknown),
    )


def _elements(file: File, report: Report) -> Iterator[Rows]:
    """Shells, then beams. "number" is the internal one, and each option is given for every corner."""
    records, references = file["GELMNT1"], file["GELREF1"]
    numbers, kinds = records.integers(1), records.integers(2)
    others = Counter(f"type {kind}" for kind in kinds[~np.isin(kinds, [*_SHELLS, *_BEAMS, _MASS])].tolist())
    for name in others.keys() & {f"type {kind}" for kind in _SPRINGS}:
        report.skip(name, others.pop(name))
    assembly.note_skipped_elements(others, report)
    reference = look_up(references, numbers, np.arange(len(references)), -1)
    starts = np.append(references.starts, len(references.values))[reference]
    values = np.append(np.nan_to_num(references.values), np.zeros(_REFERENCE_FIELDS))
    for types in (_SHELLS, _BEAMS):
        parts = []
        for kind, (count, corners) in types.items():
            rows = np.flatnonzero(kinds == kind)
            places, start, at = records.places[rows], starts[rows], starts[rows] + 12
            options = {"material": whole(values[start + 1], places, report)}
            for field, option in enumerate(_OPTIONS, 8):
                given = values[start + field]
                per_node = values.take(at[:, None] + corners, mode="clip")
                options[option] = whole(
                    np.where(given[:, None] < 0, per_node, given[:, None]), places, report
                )
                at = at + count * (given < 0)
            nodes = (
                np.stack([records.integers(4 + corner)[rows] for corner in corners], axis=1)
                if len(rows)
                else np.zeros((0, len(corners)), np.int64)
            )
            parts.append(
                Rows.of(records.integers(0)[rows], nodes, places, kind=kind, number=numbers[rows], **options)
            )
        yield assembly.in_order(Rows.join(parts), "element", report)


def _thickness(file: File, shells: Rows, report: Report) -> Floats:
    """The least of the corners'."""
    thickness = look_up(file["GELTH"], shells["geometry"], file["GELTH"].reals(1), np.nan).min(1)
    if np.isnan(thickness).any() and len(file["GELTH"]):
        lost = shells.take(np.isnan(thickness))
        text = f"element {lost.ids[0]} has no GELREF1 or no GELTH record ({len(lost)} in all)."
        report.fault("missing-property", lost.places[0], f"{text} Export the whole model again.", lost.ids)
    anisotropic = np.isin(shells["material"], _anisotropic(file))
    if anisotropic.any():
        odd = shells.take(anisotropic)
        text = f"the material of {len(odd)} shells is anisotropic, so no plate thickness is taken."
        report.notice(
            "not-a-steel-plate", odd.places[0], f"{text} Give it under [[model.plate]].", odd.ids, "low"
        )
    return np.where(anisotropic, np.nan, thickness)


def _anisotropic(file: File) -> Ints:
    return np.concatenate([file[name].integers(0) for name in ANISOTROPIC])


def _names(records: Records) -> dict[int, str]:
    return dict(zip(records.integers(1).tolist(), records.texts, strict=True))


def _given(values: Floats, field: int) -> float | None:
    return float(values[field]) if field < len(values) and values[field] > 0 else None


def _materials(file: File, used: Ints, report: Report) -> list[Material]:
    names, records = _names(file["TDMATER"]), file["MISOSEL"]
    found = dict(zip(records.integers(0).tolist(), records.each(), strict=True))
    mids = set(assembly.distinct(used)[0].tolist()) - {0}
    if missing := sorted(mids - found.keys() - set(_anisotropic(file).tolist())):
        text = f"no MISOSEL record defines the materials {assembly.listed(missing)}."
        report.notice("missing-material", 0, f"{text} Set them under [model.yield_mpa].", severity="low")
    return [
        Material(
            mid, names.get(mid, ""), *(_given(found.get(mid, np.zeros(0)), field) for field in (1, 2, 3, 7))
        )
        for mid in sorted({*found, *mids} - {0})
    ]


def _sections(file: File) -> dict[int, BeamSection]:
    """Sesam's local z is the orientation vector, so its IY is i1. GBARM gives a flat bar's sizes."""
    bars = dict(zip(file["GBARM"].integers(0).tolist(), file["GBARM"].each(), strict=True))
    sections = {}
    for number, values in zip(file["GBEAMG"].integers(0).tolist(), file["GBEAMG"].each(), strict=True):
        area, torsion, i1, i2 = (_given(values, field) for field in (2, 3, 4, 5))
        skew = -float(np.nan_to_num(values[6])) if len(values) > 6 else 0.0
        sections[number] = BeamSection(area, i1, i2, skew, torsion)
        if number in bars and bars[number][2] == bars[number][3]:
            sizes = (float(bars[number][2]), float(bars[number][1]))
            sections[number] = replace(sections[number], shape="BAR", dimensions=sizes)
    return sections


def _grouped(file: File, elements: Rows, materials: list[Material]) -> tuple[Rows, list[Group]]:
    """A group for each geometry and material, split by the named sets."""
    geometries, geometry = assembly.distinct(elements["geometry"][:, 0])
    mids, material = assembly.distinct(elements["material"])
    keys, labels = assembly.distinct((geometry * len(mids) + material) * 2 + (elements["kind"] == _TRUSS))
    indices = {found.id: at for at, found in enumerate(materials)}
    is_beam = elements.values.shape[1] == 2
    names, sections, bases = _names(file["TDSECT"]), _sections(file) if is_beam else {}, []
    for key in keys.tolist():
        number, mid = int(geometries[key // 2 // len(mids)]), int(mids[key // 2 % len(mids)])
        section = sections.get(number)
        if section and key % 2:
            section = BeamSection(section.area, shape="ROD-ONLY")
        bases.append(Group(number or None, names.get(number, ""), indices.get(mid), section=section))
    labels, groups = split_by_sets(labels, bases, _sets(file, elements))
    return elements.with_columns(group=labels), groups


def _sets(file: File, elements: Rows) -> Iterator[tuple[Group, Ints]]:
    numbers, rows = np.unique(elements["number"], return_index=True)
    index, names, records = Index(numbers), _names(file["TDSETNAM"]), file["GSETMEMB"]
    members: dict[int, list[Ints]] = {}
    columns = (records.integers(field).tolist() for field in (0, 1, 3))
    for values, place, count, number, kind in zip(
        records.each(), records.places.tolist(), *columns, strict=True
    ):
        if kind == 2 and names.get(number):  # 1 is a set of nodes
            members.setdefault(number, []).append(
                whole(np.nan_to_num(values[5:count]), place, records.report)
            )
    for number, parts in members.items():
        found = index.rows(np.concatenate(parts))
        yield Group(name=names[number]), rows[found[found >= 0]]
