"""From a neutral model to a recognised hatch cover with net scantlings."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree  # pyright: ignore[reportAttributeAccessIssue]

from ...calc.hatch.edition import ShipKind
from ...calc.hatch.members import Girder, Panel, Role, Stiffener, place
from ...calc.hatch.scantlings import HIGHEST_YIELD_MPA
from ...calc.messages import HoldcheckError, Notice
from ..hull.scantlings import (
    Scantlings,
    refuse_faults,
    require_thickness,
    resolve_scantlings,
    unused_yield_keys,
    yield_notices,
)
from ..hull.units import Units, detect_units
from ..model import Floats, Ints, Model
from . import mesh_quality as quality
from . import net_scantlings as net
from .cover_mesh import CoverMesh, cover_mesh, listed
from .girders import find_girders
from .lines import find_lines
from .options import CoverModelOptions, HingeOption, SupportOption
from .panels import find_panels
from .roles import recognise_roles
from .stiffeners import Structure, find_stiffeners, u_profiles
from .supports import Supports, find_supports

STEEL_T_MM3 = 7.85e-9
MAX_DEPTH_MM = 5000.0  # twice the deepest covers
_LOAD_CARD = re.compile(r"(PLOAD|FORCE|MOMENT|ACCEL)\d?|GRAV|\*?(CLOAD|DLOAD|DSLOAD)|BEUSLO|BNLOAD")
_GIVEN_ROLES = {"primary": Role.WEB, "stiffener": Role.STIFFENER, "bracket": Role.BRACKET}


@dataclass(frozen=True)
class Cover(Structure):
    """A recognised cover, in the ship's axes and mm. Shells and beams keep the model's order."""

    model: Model
    units: Units
    elasticity: net.Elasticity
    gross: bool
    double_skin: bool
    supports: Supports
    panels: tuple[Panel, ...]
    panel_of: Ints
    stiffeners: tuple[Stiffener, ...]
    girders: tuple[Girder, ...]
    notices: tuple[Notice, ...] = ()

    @property
    def bounds(self) -> Floats:
        """(2, 2): the least and greatest x and y of the top plating."""
        return np.reshape(self.roles.plan.bounds, (2, 2))

    @cached_property
    def loaded_area(self) -> Floats:
        """Per shell: its plan area if it is top plating."""
        return self.mesh.area * np.abs(self.mesh.normal[:, 2]) * (self.roles.shell == Role.TOP)

    @cached_property
    def leaves(self) -> tuple[Ints, ...]:
        """The shells of each panel of a folding or divided cover: parts that only hinges or links join."""
        part = self.mesh.part[self.mesh.shells[:, 0]]
        return tuple(np.flatnonzero(part == label) for label in np.unique(part[self.roles.shell == Role.TOP]))

    def girders_of(self, leaf: Ints) -> list[Girder]:
        return [girder for girder in self.girders if girder.shells[0] in leaf]

    def primary_span(self, leaf: Ints) -> float:
        """l_g. Without primary members, twice the greatest distance from a support."""
        if girders := self.girders_of(leaf):
            return max(girder.span for girder in girders)
        plan = self.mesh.nodes[:, :2]
        return 2 * float(cKDTree(plan[self.supports.bearing]).query(plan[self.mesh.nodes_of(leaf)])[0].max())

    @property
    def mass_t(self) -> float:
        """Of the gross steel that the model holds."""
        areas = [
            (beam.section.area or 0) * (1 + beam.t_c / (beam.profile.t_w if beam.profile else 4))
            for beam in self.beams
        ]
        lengths = np.linalg.norm(np.diff(self.mesh.nodes[self.mesh.beams], axis=1)[:, 0], axis=1)
        shells = self.mesh.area @ (self.net.thickness + self.net.t_c)
        return float(STEEL_T_MM3 * (shells + lengths @ np.array(areas)[self.beam_kind]))

    def where(self, shell: int | np.integer) -> str:
        """A shell, for a message."""
        role, near = Role(self.roles.shell[shell]), self.supports.bearing[self.mesh.shells[shell]].any()
        what = f"{role.label}, at a support" if near else role.label
        return f"element {self.model.shell_ids[shell]} ({what}) at {place(self.mesh.centre[shell])}"

    def ids(self, shells: Ints | Sequence[int] = (), beams: Ints | Sequence[int] = ()) -> tuple[int, ...]:
        """The file's ids of some shells and beams."""
        of_shells = self.model.shell_ids[np.asarray(shells, dtype=int)]
        return (*of_shells.tolist(), *self.model.beam_ids[np.asarray(beams, dtype=int)].tolist())


def recognise_cover(
    model: Model,
    options: CoverModelOptions | None = None,
    *,
    ship: ShipKind = "other",
    supports: Sequence[SupportOption] = (),
    hinges: Sequence[HingeOption] = (),
    highest_yield_mpa: float = HIGHEST_YIELD_MPA,
) -> Cover:
    """Recognise a single or double skin cover. `ship` chooses the corrosion additions."""
    options = options or CoverModelOptions()
    notices = [*model.notices, *refuse_faults(model, options)]
    if model.is_cad:
        raise HoldcheckError(
            f"{model.name}: is CAD geometry. The rule needs an FE mesh: mesh the cover first."
        )
    units = detect_units(model, options.units)
    scantlings = _usable_steel(model, options, units, highest_yield_mpa, notices)
    mesh, more = cover_mesh(model, options, units.length_m)
    notices += more
    if (depth := np.ptp(mesh.corners[:, :, 2])) > MAX_DEPTH_MM:
        raise HoldcheckError(
            f"{model.name}: is {depth / 1000:.1f} m deep, so it is not a hatch cover. Export the cover "
            "alone, or correct units and up under [model]. For a cargo hold, run `holdcheck assess`."
        )
    if len(doubled := quality.doubled_shells(mesh)):
        raise HoldcheckError(
            f"{model.name}: shells {listed(model.shell_ids[doubled])} lie on other shells, which would count "
            "their steel twice. Delete them."
        )
    roles = recognise_roles(mesh, _given_roles(model, options), model.name)
    held, more = find_supports(model, mesh, roles, supports, hinges)
    notices += more

    gross, double_skin = options.thickness != "net", net.is_double_skin(mesh, roles)
    shells = net.net_shells(model, scantlings, net.parts_of(roles.shell, double_skin), ship, gross)
    given = net.given_profiles(model, options)
    beam_t_c = net.additions(net.parts_of(roles.beam, double_skin), ship)
    beams, beam_kind, more = net.net_beams(model, mesh, roles, scantlings, given, beam_t_c, gross)
    lines = find_lines(mesh, roles, held.bearing)
    structure = Structure(mesh, roles, lines, shells, beams, beam_kind)
    panels, panel_of = find_panels(mesh, roles, lines, shells, u_profiles(mesh, roles))
    by_shell = {
        int(shell): profile.less(float(shells.t_c[shell]) * gross)
        for group, profile in given.items()
        for shell in np.flatnonzero(model.shell_group == group)
    }
    cover = Cover(
        **vars(structure),
        model=model,
        units=units,
        elasticity=net.elasticity(model, units),
        gross=gross,
        double_skin=double_skin,
        supports=held,
        panels=panels,
        panel_of=panel_of,
        stiffeners=find_stiffeners(
            structure, panels, panel_of, by_shell, options.stiffener_ends or "supported"
        ),
        girders=find_girders(structure, held),
    )
    return replace(cover, notices=(*notices, *more, *_assumptions(cover, options), *_mesh_notices(cover)))


def _usable_steel(
    model: Model, options: CoverModelOptions, units: Units, highest: float, notices: list[Notice]
) -> Scantlings:
    scantlings = resolve_scantlings(model, options, units)
    require_thickness(model, model.shell_group, scantlings.thickness_mm)
    used = np.union1d(model.shell_group, model.beam_group).astype(int).tolist()
    notices += [*yield_notices(model, scantlings, used), *unused_yield_keys(model, options)]
    if max(scantlings.steels[group].yield_mpa for group in used) > highest:
        text = f"Yield stresses above {highest:g} N/mm² count as {highest:g}."
        notices.append(Notice("yield-capped", f"{text} If the society allows more, set highest_yield_mpa."))
    steels = tuple(replace(steel, yield_mpa=min(steel.yield_mpa, highest)) for steel in scantlings.steels)
    return Scantlings(scantlings.thickness_mm, np.minimum(scantlings.yield_mpa, highest), steels)


def _given_roles(model: Model, options: CoverModelOptions) -> Ints:
    given = np.full(len(model.groups), -1)
    for part in options.part:
        given[net.groups_named(model, part.group, "[[model.part]]")] = _GIVEN_ROLES[part.role]
    return given[model.shell_group]


def _assumptions(cover: Cover, options: CoverModelOptions) -> list[Notice]:
    notices = []
    if options.thickness is None:
        text = 'Thicknesses are taken as gross, and corrosion additions deducted. Set thickness = "net" or'
        notices.append(Notice("gross-assumed", f'{text} "gross" under [model].'))
    if options.stiffener_ends is None and any(s.fixed_ends < 2 and not s.sniped for s in cover.stiffeners):
        text = "Where a stiffener stops at a girder, its end is taken as simply supported. If it is bracketed"
        notices.append(
            Notice("stiffener-ends-assumed", f'{text}, set stiffener_ends = "clamped" under [model].')
        )
    heights = cover.mesh.corners[:, :, 2]
    lowest_pad = cover.mesh.nodes[cover.supports.bearing, 2].min()
    if cover.double_skin and options.up is None and lowest_pad > heights.max() - np.ptp(heights) / 4:
        text = "Every support lies at the upper skin. If the model is upside down, set up under [model]."
        notices.append(Notice("axes-assumed", text))
    if sniped := [stiffener for stiffener in cover.stiffeners if stiffener.sniped]:
        text = (
            f"{len(sniped)} stiffener spans are sniped, the first being {sniped[0].where}. They are checked"
        )
        cure = "UR S21 Rev.6, 1.4, does not allow sniped ends: connect them, or ask the society."
        notices.append(Notice("sniped-ends", f"{text} as such, but {cure}"))
    if not cover.girders:
        text = "No primary members modelled as shells were found. Deflection is taken anywhere on the cover,"
        cure = 'Mark webs with role = "primary" under [[model.part]], or set primary_span_m under [cover].'
        notices.append(Notice("no-primary-members", f"{text} and the span from the supports. {cure}"))
    return notices


def _mesh_notices(cover: Cover) -> list[Notice]:
    mesh, model, notices = cover.mesh, cover.model, []
    linked = np.array(
        [node for link in cover.supports.links for node in (link.master, *link.slaves)], dtype=int
    )
    if len(nodes := quality.unjoined_nodes(mesh, linked)):
        text = f"Nodes {listed(model.node_ids[nodes])} lie on other nodes but are not joined to them."
        notices.append(_at("unjoined-nodes", f"{text} Merge them, unless a gap is meant.", mesh, nodes[0]))
    stiffeners = np.flatnonzero(cover.roles.beam == Role.STIFFENER)
    if model.mechanics is not None:
        centred = [
            i
            for i in stiffeners
            if not model.mechanics.beam_offsets[i].any()
            and not any(cover.beam(i).centroid)
            and not cover.beam(i).is_rod
        ]
        if centred:
            text = (
                f"{len(centred)} stiffener beams have no offset, so the solver bends them about the plating."
            )
            notices.append(Notice("beams-not-offset", f"{text} Offset them.", cover.ids(beams=centred)))
    if len(stray := np.flatnonzero(mesh.beam_edge < 0)):
        text = f"Beams {listed(model.beam_ids[stray])} lie on no shell edge, so they stiffen no panel."
        notices.append(Notice("beams-off-mesh", text, cover.ids(beams=stray)))
    if (open_area := cover.roles.plan.area - cover.loaded_area.sum()) > 0.002 * cover.roles.plan.area:
        text = f"The top plating has {open_area / 1e6:.2f} m² of holes, which get no pressure."
        notices.append(Notice("holes-in-top", f"{text} Close them in the model, unless they are open."))
    if loads := [name for name in model.skipped if _LOAD_CARD.fullmatch(name)]:
        text = f"The model's own loads ({', '.join(loads)}) are not used: the rule's are made from the cover file."
        notices.append(Notice("model-loads-ignored", f"{text} Give any cargo there."))
    if model.mechanics is None:
        text = (
            f"Only shells are read from {model.format} files: any constraint, tie or offset in {model.name}"
        )
        notices.append(
            Notice("mechanics-not-read", f"{text} is not used. Export a Nastran deck to keep them.")
        )
    return notices


def _at(code: str, text: str, mesh: CoverMesh, node: int) -> Notice:
    x, y, z = (mesh.nodes[node] / 1000).tolist()
    return Notice(code, f"{text} The first is at {place(mesh.nodes[node])}.", position_m=(x, y, z))
