"""How the summary, the plots and the reports speak of bulkheads. Those that are alike are told once."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from ...calc.bulkhead.measured import Bulkhead
from ...calc.bulkhead.results import BulkheadResult, LoadCase, UnitResult
from ...calc.bulkhead.strength import upper_end
from .hold_likeness import grouped
from .wording import in_words


@dataclass(frozen=True)
class BulkheadSummary:
    """What `inspect` says of one. The sizes are those of the unit next to the centreline; `a_m` is its wider flange."""

    x_m: float
    kind: str
    reason: str = ""
    units: int = 0
    a_m: float | None = None
    c_m: float | None = None
    depth_m: float | None = None
    span_m: float | None = None
    thickness_mm: tuple[float, ...] = ()
    parts: tuple[str, ...] = ()  # of "lower stool", "upper stool", "shedders" and "gussets"


def summary_of(bulkhead: Bulkhead) -> BulkheadSummary:
    """Its kind and main sizes."""
    if not bulkhead.units:
        return BulkheadSummary(bulkhead.x_m, bulkhead.kind, bulkhead.reason)
    unit = bulkhead.centre
    faces, strakes = unit.faces.values(), [own for plate in unit.plates.values() for own in plate.strakes]
    parts = {
        "lower stool": bulkhead.lower_stool,
        "upper stool": bulkhead.upper_stool,
        "shedders": any(face.shedder for face in faces),
        "gussets": any(face.gusset for face in faces),
    }
    return BulkheadSummary(
        x_m=bulkhead.x_m,
        kind=bulkhead.kind,
        reason=bulkhead.reason,
        units=len(bulkhead.units),
        a_m=max(face.flange.width_m for face in faces),
        c_m=unit.web.width_m,
        depth_m=unit.depth_m,
        span_m=upper_end(unit, bulkhead) - unit.z_le_m,
        thickness_mm=tuple(sorted({strake.steel.thickness_mm for strake in strakes})),
        parts=tuple(name for name, found in parts.items() if found),
    )


def alike_groups(bulkheads: Sequence[BulkheadResult]) -> list[list[BulkheadResult]]:
    """Bulkheads with the same measurements and outcome. Their load cases may differ."""
    return grouped(bulkheads, _alike)


def _alike(one: BulkheadResult, other: BulkheadResult) -> bool:
    if (one.status, one.arrangement, one.repairs) != (other.status, other.arrangement, other.repairs):
        return False
    if not one.passed and one.status != "fail" and one.verdict != other.verdict:  # each has its own reason
        return False
    return _build(one.measured) == _build(other.measured)


def _build(bulkhead: Bulkhead) -> Bulkhead:
    """Without what only its load cases and its arrangement depend on."""
    units = tuple(unit.with_faces(lambda face: replace(face, support=None)) for unit in bulkhead.units)
    stool = bulkhead.lower_stool and replace(bulkhead.lower_stool, volumes_m3=(0.0, 0.0))
    return replace(bulkhead, x_m=0.0, units=units, lower_stool=stool, foremost=None)


def envelope(group: Sequence[BulkheadResult]) -> BulkheadResult:
    """The most loaded of like bulkheads, with the load cases of all, and each unit at its worst."""
    worst = max(group, key=lambda bulkhead: bulkhead.utilisation or 0)
    cases = {result.case: result for bulkhead in group for result in bulkhead.conditions}
    units = zip(*(bulkhead.units for bulkhead in group), strict=True)
    differ = any(bulkhead.verdict != worst.verdict for bulkhead in group)
    return replace(
        worst,
        verdict=f"{worst.verdict} That is the worst of them, at x = {worst.x_m:.2f} m."
        if differ
        else worst.verdict,
        conditions=tuple(cases.values()),
        units=tuple(max(like, key=lambda unit: unit.utilisation) for like in units),
    )


def group_name(group: Sequence[BulkheadResult]) -> str:
    """Where they lie."""
    places = [f"{bulkhead.x_m:.2f}" for bulkhead in group]
    return f"Bulkheads at x = {in_words(places)} m" if len(group) > 1 else group[0].name


def case_name(case: LoadCase) -> str:
    """With the hold that is flooded."""
    name = f"{case.name}, homogeneous" if case.dry else case.name
    return f"{name}, {case.hold.lower()} flooded" if case.hold else name


def shown_units(bulkhead: BulkheadResult) -> list[tuple[str, UnitResult]]:
    """The units whose working is given, each with what it is."""
    worst, centre = bulkhead.worst, bulkhead.centre
    if worst is None or centre is None:
        return []
    if worst.y_m == centre.y_m:
        return [("the worst unit, which is next to the centreline", worst)]
    return [("the worst unit", worst), ("the unit next to the centreline", centre)]


def limits_of_check(group: Sequence[BulkheadResult]) -> list[str]:
    """What is not assessed in any of them, apart from demands on the arrangement."""
    return list(dict.fromkeys(text for bulkhead in group for text in bulkhead.not_assessed))


def filled_hold_lines(group: Sequence[BulkheadResult]) -> list[str]:
    """What the filled hold allows in each hold beside them. It holds for the greatest mass of any cargo."""
    least: dict[str, float] = {}
    for bulkhead in group:
        for hold, mass in bulkhead.filled_hold_t.items():
            least[hold] = min(mass, least.get(hold, mass))
    return [
        f"{hold} passes as a filled hold if its greatest mass, of any bulk cargo, is at most {int(mass)} t."
        for hold, mass in least.items()
    ]
