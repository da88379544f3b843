"""From a neutral model to a recognised hatch cover with net scantlings."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from scipy.spatial import cKDTree  # pyright: ignore[reportAttributeAccessIssue]

from ...calc.hatch.edition import ShipKind
from ...calc.hatch.members import Girder, Panel, Role, Stiffener, place
from ...calc.hatch.scantlings import HIGHEST_YIELD_MPA
from ...calc.messages import HoldcheckError, Notice
from ..fe.building import Frame, collapsed_last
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
from .cover_mesh import cover_mesh, listed
from .exposure import is_double_skin, parts_of
from .girders import find_girders
from .lines import find_lines
from .notices import cover_notices
from .openings import find_holes
from .options import CoverModelOptions, HingeOption, SupportOption
from .panels import Plates, find_panels
from .roles import recognise_roles
from .stiffeners import Structure, find_stiffeners
from .supports import Supports, find_supports
from .symmetry import Symmetry, whole_cover

STEEL_T_MM3 = 7.85e-9
MAX_DEPTH_MM = 5000.0  # twice the deepest covers
THINNEST_WALL_MM = 4.0  # net; gives a beam of unknown shape its corrosion addition's mass
_GIVEN_ROLES = {"primary": Role.WEB, "stiffener": Role.STIFFENER, "bracket": Role.BRACKET}


@dataclass(frozen=True)
class Cover(Structure):
    """A recognised cover, in the ship's axes and mm. `model` is the whole cover, and gives the elements' order."""

    model: Model
    units: Units
    elasticity: net.Elasticity
    gross: bool
    double_skin: bool
    symmetry: Symmetry
    supports: Supports
    plates: Plates
    stiffeners: tuple[Stiffener, ...]
    girders: tuple[Girder, ...]
    notices: tuple[Notice, ...] = ()

    @property
    def panels(self) -> tuple[Panel, ...]:
        return self.plates.panels

    @property
    def panel_of(self) -> Ints:
        return self.plates.panel_of

    @property
    def frame(self) -> Frame:
        return Frame(self.mesh.axes, self.mesh.mm_per_unit, self.elasticity.stress_mpa)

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
            (beam.section.area or 0)
            * (1 + beam.t_c / (min(beam.profile.t_w, beam.profile.h_w) if beam.profile else THINNEST_WALL_MM))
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
        return tuple(
            dict.fromkeys(of_shells.tolist() + self.model.beam_ids[np.asarray(beams, dtype=int)].tolist())
        )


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
    model, symmetry, more = whole_cover(model, mesh, options.centreline_thickness)
    notices += more
    if symmetry.mirrors:
        nodes = model.nodes @ mesh.axes.T * mesh.mm_per_unit
        mesh = replace(mesh, nodes=nodes, shells=collapsed_last(model.shells), beams=model.beams)
    scantlings = _usable_steel(model, options, units, highest_yield_mpa, notices)
    scantlings = replace(
        scantlings, thickness_mm=scantlings.thickness_mm * symmetry.checked(symmetry.shell_copies)
    )
    roles, steel = (
        recognise_roles(mesh, _given_roles(model, options), model.name),
        net.elasticity(model, units),
    )
    frame = Frame(mesh.axes, mesh.mm_per_unit, steel.stress_mpa)
    held, more = find_supports(model, mesh, roles, frame, symmetry, supports, hinges)
    notices += more

    gross, holes, given = (
        options.thickness != "net",
        find_holes(mesh, roles),
        net.given_profiles(model, options),
    )
    shell_parts, beam_parts = parts_of(mesh, roles, holes)
    shells, beam_t_c = (
        net.net_shells(model, scantlings, shell_parts, ship, gross),
        net.additions(beam_parts, ship),
    )
    beams, beam_kind, more = net.net_beams(
        model, mesh, roles, scantlings, given, beam_t_c, gross, symmetry.checked(symmetry.beam_copies)
    )
    structure = Structure(mesh, roles, find_lines(mesh, roles, held.bearing), shells, beams, beam_kind)
    girders = find_girders(structure, held)
    plates = find_panels(structure, girders, holes)
    by_shell = {
        int(shell): profile.less(float(shells.t_c[shell]) * gross)
        for group, profile in given.items()
        for shell in np.flatnonzero(model.shell_group == group)
    }
    cover = Cover(
        **vars(structure),
        model=model,
        units=units,
        elasticity=steel,
        gross=gross,
        double_skin=is_double_skin(mesh, roles),
        symmetry=symmetry,
        supports=held,
        plates=plates,
        stiffeners=find_stiffeners(
            structure, plates.panels, plates.panel_of, by_shell, options.stiffener_ends or "supported"
        ),
        girders=girders,
    )
    return replace(cover, notices=(*notices, *more, *cover_notices(cover, options)))


def _usable_steel(
    model: Model, options: CoverModelOptions, units: Units, highest: float, notices: list[Notice]
) -> Scantlings:
    scantlings = resolve_scantlings(model, options, units)
    require_thickness(model, model.shell_group, scantlings.thickness_mm)
    used = np.union1d(model.shell_group, model.beam_group).astype(int).tolist()
    notices += [*yield_notices(model, scantlings, used), *unused_yield_keys(model, options)]
    if max(scantlings.steels[group].yield_mpa for group in used) > highest:
        text = f"Yield stresses above {highest:g} N/mm² count as {highest:g}."
        notices.append(
            Notice(
                "yield-capped", f"{text} If the society allows more, set highest_yield_mpa.", severity="low"
            )
        )
    steels = tuple(replace(steel, yield_mpa=min(steel.yield_mpa, highest)) for steel in scantlings.steels)
    return Scantlings(scantlings.thickness_mm, np.minimum(scantlings.yield_mpa, highest), steels)


def _given_roles(model: Model, options: CoverModelOptions) -> Ints:
    given = np.full(len(model.groups), -1)
    for part in options.part:
        given[net.groups_named(model, part.group, "[[model.part]]")] = _GIVEN_ROLES[part.role]
    return given[model.shell_group]
