"""What the FE tools are given: the model's own shells, a value of each field on each, and named sets of them."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ....calc.hold.critical import CriticalPanel
from ....calc.hold.direct import HoldDirect
from ....calc.hold.evaluation import HoldResult
from ....calc.messages import HoldcheckError
from ....extractor.hold.roles import shell_roles
from ....extractor.hold.structure import Member, Structure
from ....extractor.hold.webs.cuts import bay_panels
from ....extractor.hull.placing import Hull, Placement
from ....extractor.model import Floats, Ints
from ...results.hold import Assessment
from .pieces import Shells, WebShells

# Clear of the set numbers that a deck is likely to have.
FIRST_SET_ID = 90001
_OF_PANELS = ("yield_stress_mpa", "spacing_mm", "critical_rank", "lost_kN", "strength_kN", "tau_a_mpa")
_OF_SOLVED_HOLDS = ("utilisation", "utilisation_rank", "shear_force_kN", "shear_stress_mpa")


@dataclass(frozen=True)
class ShellSet:
    """A member or critical panels. The name may hold a user's text; `rows` index the shells."""

    id: int
    name: str
    rows: Ints


@dataclass(frozen=True)
class Fields:
    """nodes (n, 3) in the model's own axes and units; shells (m, 4), where a triangle repeats its third node.

    Each of `values` is (m,), and NaN where it does not apply. `own_ids` is false where the ids name no single element.
    """

    nodes: Floats
    node_ids: Ints
    shells: Ints
    values: dict[str, np.ndarray]
    sets: tuple[ShellSet, ...]
    own_ids: bool
    placement: Placement

    @property
    def is_triangle(self) -> np.ndarray:
        """(m,)."""
        return self.shells[:, 2] == self.shells[:, 3]


def structure_of(result: Assessment) -> Structure:
    """The recognised model, or a refusal."""
    if result.structure is None:
        raise HoldcheckError(
            "These holds come from a measured-hold file, which has no elements to export. Give the model instead."
        )
    return result.structure


def has_own_ids(result: Assessment) -> bool:
    """Whether each shell has a positive id of its own, as in any Nastran deck and no CAD model."""
    model = structure_of(result).hull.model
    return not model.is_cad and are_distinct(model.shell_ids)


def are_distinct(ids: Ints) -> bool:
    """Whether ids are positive and all differ."""
    return bool(np.diff(np.sort(ids), prepend=0).min() > 0)


def fields_of(result: Assessment) -> Fields:
    """Roles for the whole model, and results for the counted members of every hold."""
    structure = structure_of(result)
    shells = Shells(structure.hull)
    members = [[(member, shells.of(member, hold)) for member in hold.members] for hold in structure.holds]
    values = _of_the_model(structure.hull, shell_roles(structure), shells)
    gains = {cargo.name: _gain_field(number, cargo.name) for number, cargo in enumerate(result.cargoes, 1)}
    solved = _OF_SOLVED_HOLDS if any(hold.direct for hold in result.holds) else ()
    names = (*_OF_PANELS, *gains.values(), *solved)
    values |= {name: np.full(len(shells.source), np.nan, np.float32) for name in names}
    named: list[tuple[str, Ints]] = []
    for hold, own in zip(result.holds, members, strict=True):
        critical: dict[int, tuple[str, Ints]] = {}
        for member, web in own:
            named.append((f"{hold.name} {_title(member)}", web.rows))
            if len(web.rows) and member.bays:
                values["set_id"][web.rows] = FIRST_SET_ID + sum(len(rows) > 0 for _, rows in named) - 1
                _fill_plates(values, member, web)
                for panel, rows in _fill_panels(values, hold, member, web):
                    critical[panel.rank] = f"{hold.name} critical {panel.rank} {panel.panel}", rows
                    for cargo, field in gains.items():
                        values[field][rows] = panel.gain_t_per_mm[cargo]
                if hold.direct:
                    _fill_forces(values, hold.direct, member, web, shells.source)
        ranked = [critical[rank] for rank in sorted(critical)]
        named += [
            (f"{hold.name} critical panels", np.concatenate([shells.source[:0], *(r for _, r in ranked)])),
            *ranked,
        ]
    kept = [(name, np.unique(rows)) for name, rows in named if len(rows)]
    sets = tuple(ShellSet(number, *item) for number, item in enumerate(kept, FIRST_SET_ID))
    return Fields(*shells.mesh(), values, sets, has_own_ids(result), structure.hull.placement)


def _title(member: Member) -> str:
    if member.status == "counted":
        return f"{member.web.member} {member.name}"
    return f"{member.name}, {member.status}"


def _gain_field(number: int, cargo: str) -> str:
    """No tool has trouble with letters, digits and underscores. The number tells cargoes apart that have none."""
    return "_".join(["gain_t_per_mm", str(number), *re.findall(r"[A-Za-z0-9]+", cargo)])[:48]


def _of_the_model(hull: Hull, roles: np.ndarray, shells: Shells) -> dict[str, np.ndarray]:
    """The thickness is not called "thickness": read back as a model, it would be made gross a second time."""
    count, own, plating = len(hull.model.shells), shells.is_own, hull.plating
    role, thickness = np.zeros(count, np.int32), np.full(count, np.nan, np.float32)
    role[plating.rows[own]], thickness[plating.rows[own]] = roles[own], plating.thickness_mm[own]
    values = {"role": role, "element_id": hull.model.shell_ids, "gross_thickness_mm": thickness}
    return {name: array[shells.source] for name, array in values.items()} | {
        "set_id": np.zeros(len(shells.source), np.int32)
    }


def _fill_plates(values: dict[str, np.ndarray], member: Member, web: WebShells) -> None:
    """The plates as the rule took them, which the ship file may have changed."""
    values["lost_kN"][web.rows] = 0
    for plate in member.web.plates:
        rows = web.inside(plate.shape)
        values["gross_thickness_mm"][rows], values["yield_stress_mpa"][rows] = (
            plate.thickness_mm,
            plate.yield_mpa,
        )


def _fill_panels(
    values: dict[str, np.ndarray], hold: HoldResult, member: Member, web: WebShells
) -> Iterator[tuple[CriticalPanel, Ints]]:
    """Fill in the panels of the outer bays, and yield the critical ones that have shells."""
    results = hold.floors if member.web.member == "floor" else hold.girders
    ends = next(result.ends for result in results if result.name == member.name)
    critical = {
        p.panel: p for p in hold.critical_panels if (p.member, p.name) == (member.web.member, member.name)
    }
    for name, bay in member.bays.items():
        end = ends[name]
        strips = [strip for cut in (end.cut, end.opening_cut) if cut for strip in cut.strips] if end else []
        for panel in bay_panels(member.web, bay):
            rows = web.inside(panel.shape)
            values["spacing_mm"][rows] = panel.spacing_mm
            values["tau_a_mpa"][rows] = min(
                (s.tau_a_mpa for s in strips if s.panel == panel.name), default=np.nan
            )
            if (found := critical.get(panel.name)) and len(rows):
                values["critical_rank"][rows], values["lost_kN"][rows] = found.rank, found.lost_kN
                values["strength_kN"][rows] = found.strength_kN
                yield found, rows


def _fill_forces(
    values: dict[str, np.ndarray], direct: HoldDirect, member: Member, web: WebShells, source: Ints
) -> None:
    """The stress in each of a member's shells, and each end's force on its whole outer bay."""
    stress = np.full(len(source), np.nan)
    stress[direct.web_shear.shells] = direct.web_shear.stress_mpa
    values["shear_stress_mpa"][web.rows] = stress[source[web.rows]]
    values["utilisation"][web.rows] = 0
    for side, bay in member.bays.items():
        if end := direct.end(member.name, side):
            rows = web.inside(bay.region)
            values["utilisation"][rows], values["utilisation_rank"][rows] = end.utilisation, end.rank
            values["shear_force_kN"][rows] = end.shear_force_kN
