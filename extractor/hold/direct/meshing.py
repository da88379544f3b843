"""The user's model as the solver's mesh: on ship axes, without dummies, and joined where it touches."""

import re
from dataclasses import dataclass, replace

import numpy as np

from ....calc.arrays import Floats, Ints, Mask
from ....calc.fe.connections import GROUND
from ....calc.fe.faults import Unsolvable, place
from ....calc.fe.mechanisms import parts
from ....calc.fe.mesh import Mesh
from ....calc.fe.shells import flatten
from ....calc.messages import Notice, listed
from ...beam_shapes import completed
from ...fe.building import Frame, Properties, Section, section_in_mm, solver_mesh
from ...fe.merging import merged, some_springs, with_only
from ...fe.tying import find_ties
from ...geometry.plating import Y
from ...geometry.tolerances import IN_PLANE, MESH_GAP, NOISE
from ...hull.placing import Hull
from ...hull.units import STEEL_MODULUS_MPA, detect_units, ruling_modulus
from ...model import BeamSection, Model

MM = 1000.0  # in a metre
STEEL_POISSON = 0.3
# Of the plating's area, or of the number of bars. Less than this is a few brackets or lugs, and carries no hold.
_LOOSE_SHARE = 0.01
_MOST_IDS = 200
# The rule takes a centreline plate at once or twice its modelled thickness. This tells the two apart.
_DOUBLED = 1.5
# What the readers do not hold, by their words for it. The deck's own restraints are not used here.
_RESTRAINT = re.compile(r"SPC|SUPORT|restraint|BOUNDARY|BNDISPL|displacement system")
_PLAIN_ENOUGH = re.compile(r"CQUAD|CTRIA6|CSHEAR|second-order|membrane")


@dataclass(frozen=True)
class HullMesh:
    """A half model stays a half. `rows` are the rows of the mesh's shells in the Model.

    `frame` is that of the deck: a model with trim, heel or yaw is written upright.
    `unread` names what has stiffness in the model but is not in the mesh.
    """

    mesh: Mesh
    frame: Frame
    rows: Ints
    is_half: bool
    unread: tuple[str, ...]
    notices: tuple[Notice, ...]

    def shells_of(self, rows: Ints) -> Ints:
        """The mesh's shell for each of some rows of the Model, or -1."""
        found = np.minimum(np.searchsorted(self.rows, rows), len(self.rows) - 1)
        return np.where(self.rows[found] == rows, found, -1)


def hull_mesh(hull: Hull) -> HullMesh:
    """With the thicknesses as modelled, and no supports. Raises Unsolvable."""
    model, is_half = hull.model, hull.placement.extent != "full"
    if model.is_cad:
        raise Unsolvable(f"{model.name}: a CAD model has no mesh to solve. Give the FE model of the hold.")
    frame = _frame(hull)
    nodes = hull.placement.to_ship_vectors(model.nodes - frame.origin) * MM
    mesh = solver_mesh(model, frame, nodes, _properties(hull, frame))
    grounded = (mesh.springs.nodes == GROUND).any(axis=1)
    mesh = replace(mesh, fixed=np.zeros_like(mesh.fixed), springs=some_springs(mesh.springs, ~grounded))
    shells, bars = np.zeros(len(model.shells), dtype=bool), np.zeros(len(model.beams), dtype=bool)
    shells[hull.plating.rows] = bars[hull.stiffener_rows] = True
    notices = _dummy_notices(mesh, shells, bars)
    if is_half:
        mesh = _halved_on_centreline(mesh, hull)

    mesh, gone, whole = merged(with_only(mesh, shells, bars), NOISE * MM)
    mesh = replace(mesh, ties=find_ties(mesh, MESH_GAP * MM), softened=True)
    attached, attached_bars = _attached(mesh)
    notices += _joining_notices(mesh, gone) + _loose_notices(mesh, attached, attached_bars)
    unread, simplified = _unread(model)
    return HullMesh(
        with_only(mesh, attached, attached_bars),
        replace(frame, axes=np.round(frame.axes)),
        np.flatnonzero(shells)[whole][attached],
        is_half,
        unread,
        (*notices, *simplified),
    )


def _frame(hull: Hull) -> Frame:
    """Forces depend only on the ratios of the moduli, so a model without a known unit of stress is steel."""
    model, placement = hull.model, hull.placement
    stress_mpa = detect_units(model, "mm").stress_mpa
    if stress_mpa is None:
        modulus = ruling_modulus(model)
        stress_mpa = STEEL_MODULUS_MPA / modulus if modulus else (MM * placement.length_m) ** -2
    axes = placement.to_ship_vectors(np.eye(3)).T / placement.length_m
    return Frame(axes, MM * placement.length_m, stress_mpa, tuple(placement.to_model(np.zeros(3)).tolist()))


def _properties(hull: Hull, frame: Frame) -> Properties:
    model, sections = hull.model, []
    modulus, poisson = np.tile([[STEEL_MODULUS_MPA], [STEEL_POISSON]], len(model.groups))
    for index, group in enumerate(model.groups):
        if group.material is not None:
            material = model.materials[group.material]
            modulus[index] = (material.youngs_modulus or 0) * frame.mpa_per_unit or STEEL_MODULUS_MPA
            poisson[index] = STEEL_POISSON if material.poisson is None else material.poisson
        section, centroid = completed(section_in_mm(group.section or BeamSection(), frame.mm_per_unit))
        sections.append(Section(section, centroid if section.on_shear_centre else (0.0, 0.0)))
    return Properties(hull.scantlings.thickness_mm, modulus, poisson, sections, model.beam_group)


def _halved_on_centreline(mesh: Mesh, hull: Hull) -> Mesh:
    """Half of what lies on the centreline belongs to this side. The model may have halved it already."""
    on_line, plating = np.abs(mesh.nodes[:, Y]) <= IN_PLANE * MM, hull.plating
    central = plating.within(Y, -IN_PLANE, IN_PLANE)
    whole, modelled = (
        plating.thickness_mm[central] - hull.added_mm,
        mesh.shells.thickness[plating.rows[central]],
    )
    if np.nansum(whole) > _DOUBLED * np.nansum(modelled):
        return mesh
    plates, bars = (np.where(on_line[kind.nodes].all(axis=1), 0.5, 1) for kind in (mesh.shells, mesh.beams))
    sizes = {name: bars * getattr(mesh.beams, name) for name in ("area", "i1", "i2", "i12", "torsion")}
    shells = replace(mesh.shells, thickness=plates * mesh.shells.thickness)
    return replace(mesh, shells=shells, beams=replace(mesh.beams, **sizes))


def _attached(mesh: Mesh) -> tuple[Mask, Mask]:
    """The shells and the bars of the part that has the most plating. Raises Unsolvable if much is loose."""
    label, area = parts(mesh, springs_join=True), flatten(mesh.nodes, mesh.shells).area
    of_shell = label[mesh.shells.nodes[:, 0]]
    hull = np.bincount(of_shell, area).argmax()
    shells, bars = of_shell == hull, label[mesh.beams.nodes[:, 0]] == hull
    for kind, elements, kept, size in (
        ("shells", mesh.shells, shells, area),
        ("bars", mesh.beams, bars, np.ones(len(bars))),
    ):
        if size[~kept].sum() > _LOOSE_SHARE * size.sum():
            first = mesh.nodes[elements.nodes[np.argmin(kept)]].mean(axis=0)
            raise Unsolvable(
                f"{mesh.name}: {kind} {listed(elements.ids[~kept])} are not joined to the hull. The first is "
                f"at {place(first)}. Join them to the plating, or delete them.",
                first,
                elements.ids[~kept],
            )
    return shells, bars


def _unread(model: Model) -> tuple[tuple[str, ...], list[Notice]]:
    """What the mesh lacks, and a notice of the elements that are solved as plain ones."""
    unread, plain = [], {}
    for name, ids in (model.mechanics.unsupported if model.mechanics else {}).items():
        if ids and _PLAIN_ENOUGH.search(name):
            plain[name] = ids
        elif not _RESTRAINT.search(name):
            unread.append(f"{name} {listed(np.array(ids), 5)}".strip())
    if not plain:
        return tuple(unread), []
    text = f"The direct calculation takes these as plain elements on their corner nodes: {'; '.join(plain)}."
    ids = [number for some in plain.values() for number in some]
    return tuple(unread), [Notice("direct-simplified", text, tuple(ids[:_MOST_IDS]))]


def _dummy_notices(mesh: Mesh, shells: Mask, bars: Mask) -> list[Notice]:
    if shells.all() and bars.all():
        return []
    text = f"The direct calculation leaves out {_counted(shells, bars)}: dummies, strays, or without area."
    return [Notice("direct-dummies", text, _ids_outside(mesh, shells, bars))]


def _loose_notices(mesh: Mesh, shells: Mask, bars: Mask) -> list[Notice]:
    if shells.all() and bars.all():
        return []
    first = np.append(mesh.shells.nodes[~shells, 0], mesh.beams.nodes[~bars, 0])[0]
    text = (
        f"The direct calculation leaves out {_counted(shells, bars)}, which are not joined to the hull. The "
        f"first is at {place(mesh.nodes[first])}. Join them to the plating if they carry load."
    )
    return [
        Notice("direct-loose-parts", text, _ids_outside(mesh, shells, bars), in_metres(mesh.nodes[first]))
    ]


def _joining_notices(mesh: Mesh, gone: Ints) -> list[Notice]:
    notices = []
    for code, nodes, deed in (
        ("direct-merged-nodes", gone, f"merges {len(gone)} nodes with others at the same place"),
        ("direct-tied-nodes", mesh.ties.nodes, f"ties {len(mesh.ties)} nodes to the shells that they lie on"),
    ):
        if len(nodes):
            text = (
                f"The direct calculation {deed}: nodes {listed(mesh.node_ids[nodes])}. The first is at "
                f"{place(mesh.nodes[nodes[0]])}. Check that the ship is welded there."
            )
            notices.append(Notice(code, text, position_m=in_metres(mesh.nodes[nodes[0]])))
    return notices


def _counted(shells: Mask, bars: Mask) -> str:
    counts = {"shells": (~shells).sum(), "bars": (~bars).sum()}
    return " and ".join(f"{count} {kind}" for kind, count in counts.items() if count)


def _ids_outside(mesh: Mesh, shells: Mask, bars: Mask) -> tuple[int, ...]:
    return tuple(np.append(mesh.shells.ids[~shells], mesh.beams.ids[~bars])[:_MOST_IDS].tolist())


def in_metres(point_mm: Floats) -> tuple[float, float, float]:
    """A notice's position."""
    x, y, z = np.round(point_mm / MM, 3).tolist()
    return x, y, z
