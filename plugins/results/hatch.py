"""What a check of a cover returns, and writes as result.json. Positions are in m, in the ship's axes."""

from dataclasses import dataclass, field
from typing import Any, Literal

from ...calc.hatch.checks import ROUNDING, Check
from ...calc.hatch.coverage import Coverage, Exclusion
from ...calc.hatch.design_loads import Load
from ...calc.hatch.edition import LoadKind
from ...calc.hatch.evaluation import Evaluation
from ...calc.hatch.requirements.renewal import Renewal
from ...calc.messages import HoldcheckError, Notice
from ...extractor.hatch.recognition import Cover
from ...extractor.hatch.solving import Solution
from ...extractor.model import InputFile
from .json_text import plain
from .title_block import TitleBlock

SCHEMA_VERSION = 1
Point = tuple[float, float, float]


@dataclass(frozen=True)
class Analysis:
    """What the result, the plots and the deck are made from. `notices` are those of reading and recognition."""

    cover: Cover
    solution: Solution
    evaluation: Evaluation
    inputs: tuple[InputFile, ...]
    notices: tuple[Notice, ...]
    title_block: TitleBlock


@dataclass(frozen=True)
class ShipSummary:
    """The ship and the cover's place on it, as the checks took them. None stands for what was not given."""

    imo_number: str
    hull_number: str
    type: str | None
    length_m: float
    load_line_length_m: float
    freeboard_type: str | None
    speed_kn: float | None
    block_coefficient: float | None
    hatch_number: int | None
    position: int
    x_m: float
    above_load_line_m: float | None


@dataclass(frozen=True)
class CoverSummary:
    """The cover as recognised, and its response to the weather load.

    The load is even, with its value at mid-length. The span, deflection and limit are those of the leaf
    that is nearest to its limit.
    """

    name: str
    skin: Literal["single", "double"]
    leaves: int
    length_m: float
    breadth_m: float
    depth_m: float
    area_m2: float
    mass_t: float
    p_H_kN_m2: float
    primary_span_m: float
    reaction_kN: float | None
    deflection_mm: float
    deflection_limit_mm: float


@dataclass(frozen=True)
class ModelSummary:
    """How the model was read and solved. `thickness` is its basis; all checks are on net thickness."""

    name: str
    format: str
    units: str
    up: str
    forward: str
    thickness: Literal["gross", "net"]
    shells: int
    beams: int
    supports_from: str
    solver: str
    mirrored_at: tuple[str, ...] = ()  # the planes of symmetry


@dataclass(frozen=True)
class CaseResult:
    """One load case. Its number is the subcase in the Nastran deck. Forces are vertical totals."""

    number: int
    name: str
    kind: LoadKind
    load_kN: float
    reaction_kN: float | None
    stress_mpa: float
    deflection_mm: float


@dataclass(frozen=True)
class Member:
    """`governs` is the key of the check with the greatest utilisation; None where none was made."""

    id: int
    role: str
    position_m: Point
    utilisation: float | None
    governs: str | None
    case: str | None
    utilisations: dict[str, float]
    element_ids: tuple[int, ...]
    not_checked: tuple[str, ...] = field(default=(), kw_only=True)  # the keys of checks that were not made

    @property
    def fails(self) -> bool:
        return (self.utilisation or 0) > 1 + ROUNDING


@dataclass(frozen=True)
class PanelResult(Member):
    a_mm: float
    b_mm: float
    net_thickness_mm: float
    yield_mpa: float


@dataclass(frozen=True)
class StiffenerResult(Member):
    span_m: float
    spacing_m: float
    net_profile: str | None
    modulus_cm3: float | None
    fixed_ends: int


@dataclass(frozen=True)
class PartResult:
    """The shells of one role, net thickness and steel."""

    role: str
    net_thickness_mm: float
    corrosion_mm: float
    yield_mpa: float
    element_ids: tuple[int, ...]


@dataclass(frozen=True)
class GirderResult:
    """A primary member. `skirt` names the edge that it closes, if any."""

    id: int
    skirt: str | None
    position_m: Point
    depth_mm: float
    span_m: float
    element_ids: tuple[int, ...]
    net_web_mm: tuple[float, ...] = ()
    net_flanges_mm: tuple[tuple[float, float], ...] = ()  # each breadth and thickness along it


@dataclass(frozen=True)
class SupportResult:
    """A pad, with its upward force in each load case."""

    id: int
    position_m: Point
    node_ids: tuple[int, ...]
    forces_kN: tuple[float, ...] | None


@dataclass(frozen=True)
class CoverResult:
    """The verdict is "pass" only if every check that applies was made; else "fail" or "incomplete"."""

    schema_version: int
    program_version: str
    inputs: tuple[InputFile, ...]
    ship: str
    rule: str
    edition: str
    ship_type: int
    verdict: Literal["pass", "fail", "incomplete"]
    cover: CoverSummary
    model: ModelSummary
    warnings: tuple[Notice, ...]
    checks: tuple[Check, ...]
    critical_panels: tuple[PanelResult, ...]
    loads: tuple[Load, ...]
    load_cases: tuple[CaseResult, ...]
    supports: tuple[SupportResult, ...]
    renewal: tuple[Renewal, ...]
    parts: tuple[PartResult, ...]
    girders: tuple[GirderResult, ...]
    stiffeners: tuple[StiffenerResult, ...]
    panels: tuple[PanelResult, ...]
    other_members: tuple[Member, ...]  # web stiffeners, flanges of beams, openings and struts
    particulars: ShipSummary
    title_block: TitleBlock
    coverage: tuple[Coverage, ...]
    never_checked: tuple[Exclusion, ...]
    _analysis: Analysis = field(repr=False, compare=False)

    @property
    def failed(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.status == "fail")

    @property
    def not_made(self) -> tuple[Check, ...]:
        return tuple(check for check in self.checks if check.status == "not made")

    def check(self, key: str) -> Check:
        """A check by its key. Of one that was made only in part: the failure, or else the part not made."""
        if found := [check for check in (*self.failed, *self.not_made, *self.checks) if check.key == key]:
            return found[0]
        known = ", ".join(dict.fromkeys(check.key for check in self.checks))
        raise HoldcheckError(f"No check {key!r} applies to this cover. It has {known}.")

    def to_dict(self) -> dict[str, Any]:
        """The content of result.json."""
        return plain(self)
