"""One part or instance as connected rows, with its sections applied."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from ...model import Floats, Group, Ints
from .. import assembly
from ..assembly import Index, Rows
from ..sets import split_by_sets
from .beam_axes import with_axes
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


def mesh_part(part: Part, contents: Contents, has_sections: bool, calculix: bool | None = None) -> Meshed:
    """`has_sections` tells whether any part of the model has one, and `calculix` which solver it is for."""
    report = contents.report
    nodes = assembly.in_order(Rows.join([assembly.no_nodes(), *part.nodes]), "node", report)
    nodes, index = replace(nodes, values=part.position.apply(nodes.values)), Index(nodes.ids)
    shells = [assembly.no_elements(4, plain=True), *(block.rows for block in part.blocks if block.is_shell)]
    beams = [
        assembly.no_elements(2, plain=True, aim=0),
        *(one.rows for one in part.blocks if not one.is_shell),
    ]
    shells, beams = (
        assembly.connect(_active(assembly.in_order(Rows.join(rows), "element", report), part), index, report)
        for rows in (shells, beams)
    )
    shells, plates = _with_sections(shells, part, contents, plate_section)
    beams, bars = _with_sections(beams, part, contents, partial(beam_section, calculix=calculix))
    if has_sections:
        beams = assembly.only_stiffeners(beams, beams["section"] > 0, report)
    else:
        beams = assembly.without_outlines(shells, beams, report)
    shells = _with_thickness(shells, plates, part, contents, index, len(nodes))
    beams = with_axes(beams, bars, part, nodes, index)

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


def _active(elements: Rows, part: Part) -> Rows:
    """Without those that *MODEL CHANGE has removed when the last step ends."""
    index, removed = Index(elements.ids), np.zeros(len(elements) + 1, bool)  # the last takes other elements
    touched = removed.copy()
    for ids, keyword in part.changes:
        removed[index.rows(ids)] = "REMOVE" in keyword.parameters
        touched[index.rows(ids)] = True
    for rows, fate in ((removed, "are left out"), (touched & ~removed, "come back later, and are kept")):
        if len(ids := elements.ids[rows[:-1]]):
            first = part.changes[0][1]
            text = f"*MODEL CHANGE removes {len(ids)} elements, which {fate}: {assembly.listed(ids)}."
            first.report.notice(
                "model-change", first.place, f"{text} Check that this is the ship as built.", ids
            )
    return elements.take(~removed[:-1]) if removed.any() else elements


def _with_sections(
    elements: Rows, part: Part, contents: Contents, read: Callable[[Keyword, Materials], Section]
) -> tuple[Rows, list[Section]]:
    """Add the column "section". Section 0 stands for none."""
    index, labels, sections = Index(elements.ids), np.zeros(len(elements), np.int64), [Section(Group())]
    # A section outside the parts may name the elements of an instance.
    scopes = [(part, "")] if part is contents.root else [(part, ""), (contents.root, part.key)]
    given = [(keyword, scope, owner) for scope, owner in scopes for keyword in scope.sections]
    for keyword, scope, owner in given if len(elements) else ():
        members, name = contents.members("ELSET", keyword.key("ELSET"), scope), keyword.get("ELSET")
        if members is None:
            raise keyword.error(f"uses the set {name!r}, which is not defined in its part. Define it.")
        rows = _rows(members, owner, index)
        if not len(rows):
            continue
        again = elements.ids[rows[labels[rows] > 0]]
        if len(again):
            text = f"{len(again)} elements of {name} have a section already. This last one is used."
            contents.report.notice(
                "two-sections", keyword.place, f"{text} Check that it is the right one.", again, "high"
            )
        labels[rows] = len(sections)
        section = read(keyword, contents.materials)
        if owner:  # its axis is the assembly's, and must not turn with the instance
            section = replace(section, first_axis=tuple(part.position.axes @ section.first_axis))
        sections.append(section)
        varies = section.nodal or section.distribution in (part.distributions | contents.root.distributions)
        if read is plate_section and np.isnan(section.thickness) and not varies:
            text = f"the section of {name} gives no one thickness of one isotropic material."
            contents.report.notice(
                "not-a-steel-plate", keyword.place, f"{text} Give it under [[model.plate]].", severity="low"
            )
    return elements.with_columns(section=labels), sections


def _with_thickness(
    shells: Rows, plates: list[Section], part: Part, contents: Contents, index: Index, nodes: int
) -> Rows:
    labels = shells["section"]
    thickness = np.array([plate.thickness for plate in plates])[labels]
    nodal = np.array([plate.nodal for plate in plates])[labels]
    if nodal.any():
        thickness[nodal] = _least_at_nodes(shells, part, _spread(part.nodal_thickness, index, nodes), index)[
            nodal
        ]
    for key in sorted({plate.distribution for plate in plates} - {""}):
        scope = part if key in part.distributions else contents.root
        if keyword := scope.distributions.get(key):
            on_nodes = keyword.get("LOCATION").upper().startswith("NOD")
            default, given = _distribution(keyword, "NSET" if on_nodes else "ELSET", scope, part, contents)
            if on_nodes:
                values = _least_at_nodes(shells, part, _spread(given, index, nodes, default), index)
            else:
                values = _spread(given, Index(shells.ids), len(shells), default)[:-1]
            rows = np.array([plate.distribution == key for plate in plates])[labels]
            thickness[rows] = values[rows]
    offsets = np.array([plate.offset for plate in plates])[labels] * np.nan_to_num(thickness)
    return shells.with_columns(thickness=thickness, offset=offsets)


def _distribution(
    keyword: Keyword, kind: str, scope: Part, part: Part, contents: Contents
) -> tuple[float, list[tuple[Ints, float]]]:
    """The default, which is on a line without a name, and the values that concern one part."""
    default, given, owner = np.nan, [], "" if scope is part else part.key
    for place, words in keyword.lines():
        value = keyword.real(place, words, 1) or np.nan
        if words[0]:
            given += [
                (ids, value) for name, ids in contents.named(kind, words[0], place, scope) if name == owner
            ]
        else:
            default = value
    return default, given


def _spread(given: list[tuple[Ints, float]], index: Index, count: int, default: float = np.nan) -> Floats:
    """A value for each row, and a last one for ids that are not defined."""
    values = np.full(count + 1, default)
    for ids, value in given:
        values[index.rows(ids)] = value
    values[-1] = np.nan
    return values


def _least_at_nodes(shells: Rows, part: Part, at_nodes: Floats, index: Index) -> Floats:
    """Every corner needs a value, and a mid-side node counts if it has one."""
    least, shell_index = np.append(at_nodes[shells.values].min(1), np.nan), Index(shells.ids)
    for block in part.blocks:
        if block.is_shell and block.nodes.shape[1] > 4:
            rows = shell_index.rows(block.rows.ids)
            least[rows] = np.minimum(least[rows], np.fmin.reduce(at_nodes[index.rows(block.nodes)], axis=1))
    return least[:-1]


def _groups(
    elements: Rows, sections: list[Section], part: Part, contents: Contents
) -> tuple[Ints, list[Group], list[str]]:
    if not len(elements):
        return np.zeros(0, np.int64), [], []
    index = Index(elements.ids)
    owners = [(part, "")] + ([(contents.root, part.key)] if part is not contents.root else [])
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
