"""Net thickness, net beam sections and the steel of every element of a cover."""

import difflib
import math
from dataclasses import dataclass, replace

import numpy as np

from ...calc.hatch.corrosion import corrosion_addition
from ...calc.hatch.edition import ShipKind
from ...calc.hatch.measured import PARTS
from ...calc.hatch.members import ALONG, Role
from ...calc.hatch.profile import Profile
from ...calc.messages import HoldcheckError, Notice
from ..beam_shapes import completed
from ..fe.building import section_in_mm
from ..hull.scantlings import Scantlings
from ..hull.units import STEEL_MODULUS_MPA, Units, steel_unit
from ..model import BeamSection, Floats, Ints, Mask, Model
from .cover_mesh import CoverMesh, dot, listed, unit
from .options import CoverModelOptions
from .roles import Roles

THINNEST_PROFILE_MM = 6.0  # gross; taken for a section known only by its area and inertia
STEEL_POISSON = 0.3
SOLID_BAR = 0.01  # a section whose inertias give its area as closely as this is a flat bar
MOST_SUGGESTED = 5000  # groups that are searched for a name like a wrong one


@dataclass(frozen=True)
class NetShells:
    """Per shell, in mm and N/mm². `part` indexes PARTS."""

    thickness: Floats
    t_c: Floats
    part: Ints
    yield_mpa: Floats


@dataclass(frozen=True)
class NetBeam:
    """A beam's net section in mm, and its profile where the model or the user gives one."""

    section: BeamSection
    profile: Profile | None
    yield_mpa: float
    t_c: float
    centroid: tuple[float, float] = (0.0, 0.0)  # from the beam's line, along its y and z
    is_upright: bool = True  # its y axis stands square to the plate that it stiffens

    @property
    def standing_inertia(self) -> float:
        """Against bending with that plate."""
        return (self.section.i1 if self.is_upright else self.section.i2) or 0.0

    @property
    def is_rod(self) -> bool:
        return self.section.shape == "ROD-ONLY" or not (self.section.i1 or self.section.i2)


@dataclass(frozen=True)
class Elasticity:
    """Per group, in N/mm². `stress_mpa` turns the file's stresses into N/mm²."""

    modulus: Floats
    poisson: Floats
    stress_mpa: float


def additions(part: Ints, ship: ShipKind) -> Floats:
    return np.array([corrosion_addition(ship, name) for name in PARTS])[part]


def net_shells(model: Model, scantlings: Scantlings, part: Ints, ship: ShipKind, gross: bool) -> NetShells:
    t_c = additions(part, ship)
    thickness = np.round(scantlings.thickness_mm - gross * t_c, 6)
    if (gone := thickness <= 0).any():
        raise HoldcheckError(
            f"{model.name}: shells {listed(model.shell_ids[gone])} have no net thickness left. Correct "
            'their thickness, or set thickness = "net" under [model] if the model is net already.'
        )
    return NetShells(thickness, t_c, part, scantlings.yield_mpa)


def groups_named(model: Model, label: str, table: str) -> list[int]:
    """The groups with this name, alias or id."""
    names = [{name.casefold() for name in (g.label, str(g.id), *g.aliases)} for g in model.groups]
    found = [index for index, known in enumerate(names) if label.strip().casefold() in known]
    if not found:
        nearest = difflib.get_close_matches(
            label, [g.label for g in model.groups[:MOST_SUGGESTED]], n=3, cutoff=0
        )
        raise HoldcheckError(
            f"{table}: {model.name} has no group {label!r}. The nearest are {', '.join(map(repr, nearest))}."
        )
    return found


def given_profiles(model: Model, options: CoverModelOptions) -> dict[int, Profile]:
    """[[model.stiffener]] by group index."""
    return {
        index: option.profile
        for option in options.stiffener
        for index in groups_named(model, option.group, "[[model.stiffener]]")
    }


def net_beams(
    model: Model,
    mesh: CoverMesh,
    roles: Roles,
    scantlings: Scantlings,
    given: dict[int, Profile],
    t_c: Floats,
    gross: bool,
    copies: Ints,
) -> tuple[tuple[NetBeam, ...], Ints, list[Notice]]:
    """The distinct net beams, and which of them each beam is. t_c and `copies` are per beam."""
    flanges = np.isin(roles.beam, (Role.FLANGE, Role.STIFFENER_FLANGE))
    table = np.stack([model.beam_group, _are_upright(model, mesh, roles), flanges, t_c, copies], axis=1)
    kinds, kind = np.unique(table, axis=0, return_inverse=True)
    beams, guessed = [], []
    for number, is_upright, is_flange, addition, count in kinds.tolist():
        group = model.groups[int(number)]
        section, centroid = completed(section_in_mm(group.section or BeamSection(), mesh.mm_per_unit))
        profile = _profile(section, bool(is_upright))
        if is_flange and profile and profile.shape == "flat":
            # A face bar lies across its web, whichever way its orientation vector points.
            profile = Profile("flat", *sorted((profile.h_w, profile.t_w)))
        section, profile = _whole(section, profile, count)
        profile = given.get(int(number)) or profile
        if gross:
            ratio = (
                profile.less(addition).area / profile.area if profile else 1 - addition / THINNEST_PROFILE_MM
            )
            guessed += [] if profile else [group.label]
            section, profile = _thinned(section, ratio), profile and profile.less(addition)
        shift = centroid if section.on_shear_centre else (0.0, 0.0)
        beams.append(
            NetBeam(
                section, profile, scantlings.steels[int(number)].yield_mpa, addition, shift, bool(is_upright)
            )
        )
    text = (
        f"The shape of beam group {', '.join(dict.fromkeys(guessed))} is not known, so its net section is "
        f"that of a profile {THINNEST_PROFILE_MM:g} mm thick. Give it under [[model.stiffener]]."
    )
    return (
        tuple(beams),
        kind.ravel(),
        [Notice("net-section-assumed", text, severity="low")] if guessed else [],
    )


def elasticity(model: Model, units: Units) -> Elasticity:
    """Young's modulus and Poisson's ratio as the model gives them; steel's where it gives none."""
    materials = [None if g.material is None else model.materials[g.material] for g in model.groups]
    moduli = np.array([(material and material.youngs_modulus) or np.nan for material in materials])
    poisson = np.array([(material and material.poisson) or STEEL_POISSON for material in materials])
    mpa, known = units.stress_mpa, moduli[model.shell_group]
    if np.isfinite(known).any():
        usual = float(np.nanmedian(known))
        mpa = steel_unit(usual, mpa)
        if mpa is None:
            raise HoldcheckError(
                f"{model.name}: Young's modulus {usual:g} is not that of steel in any usual unit. The rule "
                "covers steel covers only; if this is one, correct the material."
            )
    mpa = mpa or 1.0
    return Elasticity(np.nan_to_num(moduli * mpa, nan=STEEL_MODULUS_MPA), poisson, mpa)


def _are_upright(model: Model, mesh: CoverMesh, roles: Roles) -> Mask:
    """Whether each beam's orientation vector lies in the plane of the stiffener's web, as it usually does."""
    if model.mechanics is None:
        return np.ones(len(mesh.beams), dtype=bool)
    along = np.diff(mesh.nodes[mesh.beams], axis=1)[:, 0]
    across = unit(np.cross(along, model.mechanics.beam_orientation @ mesh.axes.T))
    normal = np.zeros((len(mesh.edges) + 1, 3))
    webs = roles.shells(Role.WEB, Role.SKIRT)[mesh.side_shell]
    normal[mesh.side_edge[webs]] = mesh.normal[mesh.side_shell[webs]]
    normal = normal[mesh.beam_edge] * (roles.beam == Role.BRACKET)[:, None]
    normal[roles.beam == Role.STIFFENER] = (0, 0, 1)
    return np.abs(dot(across, normal)) <= ALONG


def _whole(
    section: BeamSection, profile: Profile | None, copies: float
) -> tuple[BeamSection, Profile | None]:
    """A beam in a plane of symmetry, with its images.

    A flange is at least as thick as its web. One that would be thinner was halved in thickness, not in breadth.
    """
    if profile:
        t_w = copies * profile.t_w
        if profile.t_f < t_w:
            profile = replace(profile, t_w=t_w, t_f=copies * profile.t_f)
        else:
            profile = replace(profile, t_w=t_w, b_f=copies * profile.b_f)
    return replace(_thinned(section, copies), torsion=section.torsion and copies * section.torsion), profile


def _thinned(section: BeamSection, ratio: float) -> BeamSection:
    """Thinner walls of the same outline: area and bending fall with the thickness, torsion with its cube."""
    area, i1, i2 = (value and value * ratio for value in (section.area, section.i1, section.i2))
    torsion = section.torsion and section.torsion * ratio**3
    return replace(section, area=area, i1=i1, i2=i2, i12=section.i12 * ratio, torsion=torsion)


def _profile(section: BeamSection, upright: bool) -> Profile | None:
    """`upright`: the orientation vector lies in the plane of the stiffener's web, as it usually does."""
    sizes = section.dimensions
    if not section.area:
        return None
    if section.shape == "I" and len(sizes) >= 6 and upright:
        # Formats without a T give an I that lacks one flange.
        flanges = [(b, t) for b, t in ((sizes[1], sizes[4]), (sizes[2], sizes[5])) if b > sizes[3] and t > 0]
        return Profile("T", sizes[0] - flanges[0][1], sizes[3], *flanges[0]) if len(flanges) == 1 else None
    if section.shape in ("T", "T2", "L") and len(sizes) >= 4 and (upright or section.shape == "L"):
        b_f, height, t_f, t_w = sizes[:4] if upright else (sizes[1], sizes[0], sizes[3], sizes[2])
        return Profile("angle" if section.shape == "L" else "T", height - t_f, t_w, b_f, t_f)
    if section.shape == "T1" and len(sizes) >= 4 and not upright:
        return Profile("T", sizes[1], sizes[3], sizes[0], sizes[2])
    if section.shape != "BAR" or len(sizes) < 2:
        if not (section.area and section.i1 and section.i2) or min(section.area, section.i1, section.i2) < 0:
            return None
        # Only a solid rectangle has an area equal to the product of these two.
        sizes = tuple(math.sqrt(12 * inertia / section.area) for inertia in (section.i2, section.i1))
        if not math.isclose(sizes[0] * sizes[1], section.area, rel_tol=SOLID_BAR):
            return None
    width, height = sizes[:2] if upright else sizes[1::-1]
    return Profile("flat", height, width)
