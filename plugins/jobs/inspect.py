"""What a file holds and what is recognised in it. Whatever can be read is described, ship or not."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np

from ...calc.bulkhead.measured import Bulkhead
from ...calc.hold.doubts import rank
from ...calc.hold.evaluation import evaluate_hold
from ...calc.hold.manholes import with_manhole_doubts
from ...calc.messages import HoldcheckError, Notice
from ...extractor.bulkhead.recognition import recognise_bulkheads
from ...extractor.encoding import reading
from ...extractor.hold.structure import Member, Structure
from ...extractor.hold.survey import Survey, survey
from ...extractor.hull.placing import Placement
from ...extractor.hull.scantlings import resolve_scantlings
from ...extractor.hull.spaces import SkippedSpace
from ...extractor.hull.units import detect_units
from ...extractor.model import InputFile, Model
from ...extractor.readers import as_model
from ..inputs.hold.measured_file import is_measured_file
from ..inputs.hold.ship_file import ShipFile, ShipSource, load_ship
from ..results.bulkhead import BulkheadSummary, summary_of
from ..results.hold import part_counts
from ..results.json_text import plain
from .assess import measure


@dataclass(frozen=True)
class MaterialSummary:
    """A material of the shells. `origin` says where its yield stress comes from."""

    id: int | None
    name: str
    yield_mpa: float | None
    origin: str


@dataclass(frozen=True)
class MemberSummary:
    """A floor (at x) or girder (at y). A thickness that nothing gives is None."""

    member: str
    name: str
    position_m: float
    thickness_mm: tuple[float, ...]
    openings: Mapping[str, int]
    status: str | None = None
    reason: str = ""


@dataclass(frozen=True)
class DoubleBottomSummary:
    """Counts over the whole model, with the floors under stools and the hopper girders."""

    floors: int
    girders: int
    openings: int
    height_m: float
    members: tuple[MemberSummary, ...]


@dataclass(frozen=True)
class HoldSummary:
    """A hold that can be assessed."""

    name: str
    number: int | None
    x_aft_m: float
    x_fwd_m: float
    depth_m: float
    volume_m3: float
    members: tuple[MemberSummary, ...]


@dataclass(frozen=True)
class Inspection:
    """`bounds` are in the file's own units. `refusal` is what `assess` would say, if it would refuse."""

    name: str
    format: str
    inputs: tuple[InputFile, ...]
    nodes: int
    shells: int
    beams: int
    bounds: tuple[list[float], list[float]] | None
    skipped: Mapping[str, int]
    materials: tuple[MaterialSummary, ...]
    placement: Placement | None
    double_bottom: DoubleBottomSummary | None
    holds: tuple[HoldSummary, ...]
    holds_not_assessed: tuple[SkippedSpace, ...]
    refusal: str | None
    warnings: tuple[Notice, ...]
    model: Model = field(repr=False, compare=False)
    survey: Survey | None = field(repr=False, compare=False)
    bulkheads: tuple[BulkheadSummary, ...] = ()

    def to_dict(self) -> dict[str, Any]:
        """What `holdcheck inspect --json` prints."""
        return plain(self)


def inspect(
    model: Any,
    ship: ShipSource = None,
    *,
    progress: Callable[[str], None] | None = None,
    encoding: str | None = None,
) -> Inspection:
    """Read a model and recognise what can be recognised. Only an unreadable model or ship file is refused.

    `encoding` is that of the files that are not Unicode.
    """
    with reading(encoding, [model, ship]):
        if isinstance(model, str | PathLike) and is_measured_file(Path(model)):
            raise HoldcheckError(
                f"{model}: is no FE or CAD model. A ship file goes after --ship, and a measured-hold file to `assess`."
            )
        loaded = load_ship(ship)
        file, neutral = loaded.content, as_model(model, progress)
    found: Survey | None = None
    structure: Structure | None = None
    refusal = None
    try:
        found = survey(neutral, file.model)
        structure = measure(neutral, file, progress, hull=found.hull)
    except HoldcheckError as error:
        refusal = str(error)
    used = np.zeros(len(neutral.nodes), dtype=bool)
    used[neutral.shells] = True
    corners = neutral.nodes[used]
    shells, beams = part_counts(neutral)
    notices = [*loaded.notices, *neutral.faults, *neutral.notices]
    bulkheads: list[Bulkhead] = []
    if structure:
        bulkheads, assumed = recognise_bulkheads(structure, file.ship.particulars())
        notices += [*_findings(structure, file), *assumed]
    elif found:
        notices += found.hull.notices
    return Inspection(
        name=neutral.name,
        format=neutral.format,
        inputs=neutral.inputs,
        nodes=len(neutral.nodes),
        shells=shells,
        beams=beams,
        bounds=(corners.min(axis=0).tolist(), corners.max(axis=0).tolist()) if len(corners) else None,
        skipped=dict(neutral.skipped),
        materials=_materials(neutral, file, found),
        placement=found and found.hull.placement,
        double_bottom=_double_bottom(found) if found and found.members else None,
        holds=_holds(structure) if structure else (),
        holds_not_assessed=structure.skipped if structure else (),
        refusal=refusal,
        warnings=tuple(sorted(dict.fromkeys(notices), key=rank)),
        model=neutral,
        survey=found,
        bulkheads=tuple(map(summary_of, bulkheads)),
    )


def _findings(structure: Structure, file: ShipFile) -> list[Notice]:
    """What recognition found amiss, and each hold's doubts with their prices."""
    ship, holds = file.ship.particulars(), [with_manhole_doubts(found.hold) for found in structure.holds]
    results = [evaluate_hold(hold, ship, file.cargoes, rank_panels=False) for hold in holds]
    return [*structure.notices, *(notice for result in results for notice in result.doubts)]


def _materials(model: Model, file: ShipFile, ship: Survey | None) -> tuple[MaterialSummary, ...]:
    """Those of the structure. A dummy needs no yield stress."""
    try:
        options = file.model.model_copy(update={"plate": ()})
        steels = resolve_scantlings(model, options, detect_units(model, options.units)).steels
    except HoldcheckError:
        steels = None
    found: dict[int, MaterialSummary] = {}
    for group in np.unique(model.shell_group[ship.hull.plating.rows] if ship else model.shell_group):
        if (index := model.groups[group].material) is not None:
            steel = (steels[group].yield_mpa, steels[group].origin) if steels else (None, "units unknown")
            summary = MaterialSummary(model.materials[index].id, model.materials[index].name, *steel)
            # A property's name can give a grade that its material lacks; the material shows the weakest.
            found[index] = min(found.get(index, summary), summary, key=lambda known: known.yield_mpa or 0)
    return tuple(found[index] for index in sorted(found))


def _member(member: Member, judged: bool) -> MemberSummary:
    web, kinds = member.web, [opening.kind for opening in member.web.openings]
    thickness = tuple(np.unique([round(plate.thickness_mm, 2) for plate in web.plates]).tolist())
    openings = {kind: kinds.count(kind) for kind in dict.fromkeys(kinds)}
    status = member.status if judged else None
    return MemberSummary(
        web.member, member.name, member.position_m, thickness, openings, status, member.reason
    )


def _double_bottom(found: Survey) -> DoubleBottomSummary:
    openings = sum(len(member.web.openings) for member in found.members)
    members = tuple(_member(member, judged=False) for member in found.members)
    counts = len(found.webs("floor")), len(found.webs("girder"))
    return DoubleBottomSummary(*counts, openings, found.hull.inner_bottom_m, members)


def _holds(structure: Structure) -> tuple[HoldSummary, ...]:
    return tuple(
        HoldSummary(
            *(hold.name, hold.number, hold.x_aft_m, hold.x_fwd_m, hold.depth_m, hold.volume.volumes_m3[-1]),
            members=tuple(_member(member, judged=True) for member in members),
        )
        for hold, members in ((found.hold, found.members) for found in structure.holds)
    )
