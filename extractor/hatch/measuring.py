"""From a recognised cover to the plain data that the rule judges."""

from collections.abc import Sequence

import numpy as np

from ...calc.hatch.measured import Beams, Leaf, MeasuredCover, Shells
from ...calc.hatch.members import Role, Support
from ...calc.hatch.particulars import Gauging
from ...calc.messages import HoldcheckError
from ..model import Floats, Ints
from . import mesh_quality as quality
from .flanges import find_face_bars, find_struts
from .girders import bare_edges
from .net_scantlings import groups_named
from .recognition import Cover


def measure_cover(cover: Cover) -> MeasuredCover:
    mesh, points = cover.mesh, cover.mesh.corners.reshape(-1, 3)
    return MeasuredCover(
        name=cover.model.name,
        double_skin=cover.double_skin,
        bounds=cover.bounds,
        extent=np.array([points.min(axis=0), points.max(axis=0)]),
        plan_area=cover.roles.plan.area,
        mass_t=cover.mass_t,
        nodes=len(mesh.nodes),
        shells=_shells(cover),
        beams=_beams(cover),
        leaves=tuple(_leaf(cover, shells) for shells in cover.leaves),
        panels=cover.panels,
        stiffeners=cover.stiffeners,
        web_stiffeners=cover.plates.web_stiffeners,
        face_bars=find_face_bars(cover, cover.girders, _given_offsets(cover)),
        openings=cover.plates.openings,
        struts=tuple(find_struts(cover)),
        girders=cover.girders,
        supports=_supports(cover),
        bare_edges=bare_edges(cover, cover.girders),
        mirrors=cover.symmetry.mirrors,
    )


def gauged_shells(cover: Cover, gaugings: Sequence[Gauging]) -> list[Ints]:
    """The shells that each gauging names; none for a part outside the model."""
    model, found = cover.model, []
    for number, gauging in enumerate(gaugings, 1):
        label, chosen = f"gauging {gauging.name or number}", model.shell_ids == gauging.element
        if gauging.group is not None:
            chosen = np.isin(model.shell_group, groups_named(model, gauging.group, label))
        if (gauging.element, gauging.group) != (None, None) and not chosen.any():
            raise HoldcheckError(
                f"{label}: {gauging.group or gauging.element} is no shell of {model.name}. Correct it; for a "
                "beam or a part outside the model, give net_mm and part instead."
            )
        found.append(np.flatnonzero(chosen))
    return found


def _shells(cover: Cover) -> Shells:
    mesh, net = cover.mesh, cover.net
    length, width = quality.element_sizes(mesh)
    web_rows = np.full((len(mesh.shells), 2), np.nan)
    for girder in cover.girders:
        web_rows[girder.shells] = np.column_stack(quality.web_rows(mesh, girder.shells, cover.roles.depth))
    return Shells(
        ids=cover.model.shell_ids,
        role=cover.roles.shell,
        panel=cover.panel_of,
        centre=mesh.centre,
        area=mesh.area,
        loaded_area=cover.loaded_area,
        length=length,
        width=width,
        web_rows=web_rows,
        thickness=net.thickness,
        t_c=net.t_c,
        part=net.part,
        yield_mpa=net.yield_mpa,
        at_support=cover.supports.bearing[mesh.shells].any(axis=1),
    )


def _beams(cover: Cover) -> Beams:
    model, kind = cover.model, cover.beam_kind
    return Beams(
        ids=model.beam_ids,
        role=cover.roles.beam,
        middle=cover.mesh.nodes[cover.mesh.beams].mean(axis=1),
        yield_mpa=np.array([beam.yield_mpa for beam in cover.beams])[kind],
        is_rod=np.array([beam.is_rod for beam in cover.beams], dtype=bool)[kind],
        group=tuple(model.groups[group].label for group in model.beam_group),
    )


def _given_offsets(cover: Cover) -> Floats:
    """(k, 2, 3): the offsets of the beams' ends, in the ship's axes and mm."""
    mesh, mechanics = cover.mesh, cover.model.mechanics
    if mechanics is None:
        return np.zeros((len(mesh.beams), 2, 3))
    return mechanics.beam_offsets @ mesh.axes.T * mesh.mm_per_unit


def _leaf(cover: Cover, shells: Ints) -> Leaf:
    x = cover.mesh.corners[shells[cover.roles.shell[shells] == Role.TOP], :, 0]
    return Leaf(shells, float(x.min() + x.max()) / 2, cover.primary_span(shells))


def _supports(cover: Cover) -> tuple[Support, ...]:
    nodes, spots = cover.mesh.nodes, cover.supports.spots
    return tuple(
        Support(
            id=number,
            middle=nodes[spot].mean(axis=0),
            node_ids=tuple(dict.fromkeys(cover.model.node_ids[spot].tolist())),
            is_line=is_line,
        )
        for number, (spot, is_line) in enumerate(zip(spots, cover.supports.are_lines(nodes), strict=True), 1)
    )
