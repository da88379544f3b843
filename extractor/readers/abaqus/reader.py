"""Abaqus and CalculiX input files: the instances joined into one model."""

import re
from collections import defaultdict
from dataclasses import replace

import numpy as np

from ...model import Mask, Mechanics, Model
from .. import assembly
from ..assembly import LISTED_IDS, Report, Rows
from ..includes import Files
from ..source import Source, label
from .elements import WITHOUT_STIFFNESS
from .keywords import keywords, name_key
from .meshing import Meshed, mesh_part
from .parts import Contents
from .vocabulary import STIFF, is_harmless

_RESTRAINTS = {"ENCASTRE": "123456", "PINNED": "123", "XSYMM": "156", "YSYMM": "246", "ZSYMM": "345"}
_RESTRAINTS |= {"XASYMM": "234", "YASYMM": "135", "ZASYMM": "126"}
_NOT_PLAIN = "membrane, second-order element or beam without orientation"
_NOT_AT_REST = {"FIXED", "SUBMODEL", "USER"}  # parameters of *BOUNDARY that give values of their own
_SOLVER = re.compile(rb"(?i)calculix|prepomax|\bccx\b|\bcgx\b")


def read(source: Source) -> Model:
    """Read an input file and the files that it includes."""
    files = Files(source, top_first=True)  # the solvers look in the job's folder
    report = Report(files.where, files.notices)
    contents, place = Contents(report), 0
    with np.errstate(all="ignore"):  # wild coordinates are refused at the end
        for keyword in keywords(files, report):
            contents.take(keyword)
            place = keyword.place
        parts = contents.finish(place)
        has_sections = any(part.sections for part in parts)
        calculix = _is_for_calculix(source, contents)
        meshes = [mesh_part(part, contents, has_sections, calculix) for part in parts]
    unknown = [name for name in _not_harmless(report) if name[0] == "*" and name[1:] not in STIFF]
    assembly.note_unknown(unknown, "keywords or parameters", report)
    assembly.note_skipped_elements(contents.other_elements, report)
    materials = contents.materials
    if missing := [found.name for at, found in enumerate(materials.found) if at not in materials.defined]:
        text = f"the materials {assembly.listed(missing)} are not defined."
        cure = "Include them, or set them under [model.yield_mpa]."
        report.notice("missing-material", 0, f"{text} {cure}", severity="low")
    nodes, shells, beams = _joined(meshes, report)
    return assembly.build(
        nodes,
        shells,
        beams,
        report,
        name=source.name,
        format="Abaqus",
        inputs=tuple(dict.fromkeys(files.inputs)),
        groups=tuple(group for one in meshes for group in one.groups),
        materials=tuple(materials.found),
        mechanics=_mechanics(meshes, shells, beams, contents),
    )


def _is_for_calculix(source: Source, contents: Contents) -> bool | None:
    """By the writer's name, or by what each solver's files usually hold. None if nothing tells."""
    skipped = contents.report.skipped.keys()
    if _SOLVER.search(source.head()):
        return True
    if contents.instances or skipped & {"*PREPRINT", "*RESTART"} or b"abaqus" in source.head().lower():
        return False
    if skipped & {"*NODEFILE", "*ELFILE"} and "*OUTPUT" not in skipped:
        return True
    return False if "*OUTPUT" in skipped else None


def _not_harmless(report: Report) -> list[str]:
    """The skipped keywords, parameters and element types that may carry stiffness or restraint."""
    return [
        name
        for name in report.skipped
        if not (is_harmless(name[1:]) and "," not in name or WITHOUT_STIFFNESS.match(name))
        and name not in ("geometry edges", assembly.UNREADABLE)
    ]


def _joined(meshes: list[Meshed], report: Report) -> tuple[Rows, Rows, Rows]:
    """Instances number their nodes and elements each for itself. Where ids clash, they are set apart."""
    node_step = _step([one.nodes.ids for one in meshes])
    step = _step([np.concatenate([one.shells.ids, one.beams.ids]) for one in meshes])
    if step:
        shifts = assembly.listed(f"{one.part.name} by {at * step}" for at, one in enumerate(meshes[:-1]))
        report.notice("renumbered", 0, f"instances share element ids, so these are raised: {shifts}.")
    nodes, shells, beams, first_node, first_group = [], [], [], 0, 0
    for at, one in enumerate(meshes):
        nodes.append(replace(one.nodes, ids=one.nodes.ids + at * node_step))
        for rows, joined in ((one.shells, shells), (one.beams, beams)):
            moved = replace(rows, ids=rows.ids + at * step, values=rows.values + first_node) if at else rows
            joined.append(moved.with_columns(group=rows["group"] + first_group))
        first_node, first_group = first_node + len(one.nodes), first_group + len(one.groups)
    return Rows.join(nodes), Rows.join(shells), Rows.join(beams)


def _step(ids: list[np.ndarray]) -> int:
    """A power of ten above every id if two instances share one, else 0."""
    used = [np.unique(some) for some in ids if len(some)] if sum(len(some) > 0 for some in ids) > 1 else []
    if not used or len(np.unique(np.concatenate(used))) == sum(map(len, used)):
        return 0
    return 10 ** min(len(str(max(some[-1] for some in used))), 14)


def _mechanics(meshes: list[Meshed], shells: Rows, beams: Rows, contents: Contents) -> Mechanics:
    unsupported: dict[str, list[int]] = defaultdict(list)
    features = np.array([feature for one in meshes for feature in one.unsupported], object)
    for rows in (shells, beams):
        for feature in sorted(set(features) - {""}):
            unsupported[feature] += rows.ids[(features == feature)[rows["group"]]][:LISTED_IDS].tolist()
        unsupported[_NOT_PLAIN] += rows.ids[~rows["plain"]][:LISTED_IDS].tolist()
    found = {name: tuple(ids) for name, ids in unsupported.items() if ids}
    fixed, plain = _fixed(meshes, contents)
    others = _not_harmless(contents.report)
    found |= dict.fromkeys(others + ([] if plain else ["*BOUNDARY that is not a fixed support"]), ())
    return Mechanics(
        beams["orientation"], np.stack([beams["offset"]] * 2, axis=1), shells["offset"], fixed, (), found
    )


def _fixed(meshes: list[Meshed], contents: Contents) -> tuple[Mask, bool]:
    """The degrees of freedom held at zero, and whether that is all that *BOUNDARY says."""
    firsts = np.cumsum([0, *(len(one.nodes) for one in meshes)])
    owners = {one.part.key: (one.index, first) for one, first in zip(meshes, firsts, strict=False)}
    fixed, plain, done = np.zeros((firsts[-1], 6), bool), True, set()
    for at, keyword in enumerate(contents.boundaries):
        plain &= not (at and keyword.get("OP").upper() == "NEW")
        plain &= not keyword.parameters.keys() & _NOT_AT_REST
        for place, words in keyword.lines():
            if tuple(words) in done:
                continue
            done.add(tuple(words))
            members, kind = (
                contents.members("NSET", name_key(words[0]), contents.root),
                label(b"".join(words[1:2])).upper(),
            )
            if kind.isascii() and kind.isdigit():
                last = keyword.real(place, words, 2) or int(kind)
                dofs = [dof for dof in range(6) if int(kind) <= dof + 1 <= last]
                plain &= not keyword.real(place, words, 3)
            else:
                dofs = [int(digit) - 1 for digit in _RESTRAINTS.get(kind, "")]
                plain &= bool(dofs)
            plain &= members is not None
            for index, first, ids in ((*owners[name], ids) for name, ids in members or () if name in owners):
                rows = index.rows(ids)
                fixed[np.ix_(first + rows[rows >= 0], dofs)] = True
    return fixed, plain
