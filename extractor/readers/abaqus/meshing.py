"""One part or instance as connected rows, with its sections applied."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ...model import Group, Ints
from .. import assembly
from ..assembly import Index, Rows
from ..sets import split_by_sets
from .keywords import Keyword
from .parts import Contents, Members, Part
from .sections import Materials, Section, beam_section, plate_section


@dataclass
class Meshed:
    """Node numbers are rows of `nodes`, and groups index `groups`. `unsupported` is per group."""

    part: Part
    nodes: Rows
    index: Index
    shells: Rows
    beams: Rows
    groups: list[Group]
    unsupported: list[str]


def mesh_part(part: Part, contents: Contents, has_sections: bool) -> Meshed:
    """`has_sections` tells whether any part of the model has one."""
    report = contents.report
    nodes = assembly.in_order(Rows.join([assembly.no_nodes(), *part.nodes]), "node", report)
    nodes, index = replace(nodes, values=part.position.apply(nodes.values)), Index(nodes.ids)
    shells, beams = (
        assembly.connect(
            assembly.in_order(
                Rows.join([assembly.no_elements(corners, plain=True), *parts]), "element", report
            ),
            index,
            report,
        )
        for corners, parts in ((4, part.shells), (2, part.beams))
    )
    shells, plates = _with_sections(shells, part, contents, plate_section)
    beams, bars = _with_sections(beams, part, contents, beam_section)
    if has_sections:
        beams = assembly.only_stiffeners(beams, beams["section"] > 0, report)
    else:
        beams = assembly.without_outlines(shells, beams, report)
    shells = _with_thickness(shells, plates, part, len(nodes), index)
    beams = _with_axes(beams, bars, part, nodes)

    shell_labels, shell_groups, shell_features = _groups(shells, plates, part, contents)
    beam_labels, beam_groups, beam_features = _groups(beams, bars, part, contents)
    shells, beams = (
        shells.with_columns(group=shell_labels),
        beams.with_columns(group=beam_labels + len(shell_groups)),
    )
    return Meshed(
        part, nodes, index, shells, beams, shell_groups + beam_groups, shell_features + beam_features
    )


def _rows(members: Members, owner: str, index: Index) -> Ints:
    rows = index.rows(
        np.concatenate([np.zeros(0, np.int64), *(ids for name, ids in members if name == owner)])
    )
    return rows[rows >= 0]


def _with_sections(
    elements: Rows, part: Part, contents: Contents, read: Callable[[Keyword, Materials], Section]
) -> tuple[Rows, list[Section]]:
    """Add the column "section". Section 0 stands for none."""
    index, labels, sections = Index(elements.ids), np.zeros(len(elements), np.int64), [Section(Group())]
    for keyword in part.sections if len(elements) else ():
        found = part.sets.get(("ELSET", keyword.need("ELSET").upper()))
        if found is None:
            raise keyword.error(
                f"uses the set {keyword.get('ELSET')!r}, which is not defined in its part. Define it."
            )
        rows = _rows(found.members, "", index)
        if not len(rows):
            continue
        again = elements.ids[rows[labels[rows] > 0]]
        if len(again):
            text = f"{len(again)} elements of {found.name} have a section already. This last one is used."
            contents.report.notice(
                "two-sections", keyword.place, f"{text} Check that it is the right one.", again
            )
        labels[rows] = len(sections)
        sections.append(read(keyword, contents.materials))
        if read is plate_section and np.isnan(sections[-1].thickness) and not sections[-1].nodal:
            text = f"the section of {found.name} gives no one thickness of one isotropic material."
            contents.report.notice(
                "not-a-steel-plate", keyword.place, f"{text} Give it under [[model.plate]]."
            )
    return elements.with_columns(section=labels), sections


def _with_thickness(shells: Rows, plates: list[Section], part: Part, nodes: int, index: Index) -> Rows:
    labels = shells["section"]
    thickness = np.array([plate.thickness for plate in plates])[labels]
    nodal = np.array([plate.nodal for plate in plates])[labels]
    if nodal.any():
        at_nodes = np.full(nodes + 1, np.nan)  # the last takes the nodes that are not defined
        for ids, value in part.nodal_thickness:
            at_nodes[index.rows(ids)] = value
        thickness[nodal] = at_nodes[shells.values[nodal]].min(1)
    offsets = np.array([plate.offset for plate in plates])[labels] * np.nan_to_num(thickness)
    return shells.with_columns(thickness=thickness, offset=offsets)


def _with_axes(beams: Rows, bars: list[Section], part: Part, nodes: Rows) -> Rows:
    """Add the second axis as "orientation", and the "offset" to the centroid."""
    along = np.diff(nodes.values[beams.values], axis=1)[:, 0]
    first_axes = np.array([bar.first_axis for bar in bars]) @ part.position.axes
    second = np.cross(along, first_axes[beams["section"]])
    second = np.nan_to_num(second / np.linalg.norm(second, axis=1, keepdims=True))
    offsets = second * np.array([bar.offset for bar in bars])[beams["section"], None]
    return beams.with_columns(orientation=second, offset=offsets)


def _groups(
    elements: Rows, sections: list[Section], part: Part, contents: Contents
) -> tuple[Ints, list[Group], list[str]]:
    if not len(elements):
        return np.zeros(0, np.int64), [], []
    index = Index(elements.ids)
    owners = [(part, "")] + ([(contents.root, part.name.upper())] if part is not contents.root else [])
    sets = (
        (Group(name=found.name), _rows(found.members, owner, index))
        for scope, owner in owners
        for (kind, _), found in scope.sets.items()
        if kind == "ELSET" and found.shown and any(name == owner for name, _ in found.members)
    )
    labels, groups = split_by_sets(elements["section"], [section.group for section in sections], sets)
    if len(contents.instances) > 1 and part.name:
        # Parts often share set names; the plain name still selects them all.
        groups = [
            replace(
                group, name=f"{part.name}.{group.label}", aliases=(group.label, part.name, *group.aliases)
            )
            for group in groups
        ]
    section_of = np.zeros(len(groups), np.int64)
    section_of[labels] = elements["section"]
    return labels, groups, [sections[at].unsupported for at in section_of]
