"""Which pictures an assessment gets."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import replace
from functools import cache, partial

from ....calc.hold.evaluation import HoldResult
from ....extractor.hold.roles import shell_roles
from ....extractor.hold.structure import HoldStructure, Member
from ...results.hold import Assessment
from ...results.hold_likeness import grouped
from ...workers import Task, Workers
from ..bulkhead.drawing_set import bulkhead_drafts
from ..picture import Draft, Picture
from ..style import house_style
from .likeness import results_alike, webs_alike
from .member_sheets import WEBS_A_SHEET, Counted, shown_limits
from .sheets import HoldSheets, side_view

# With fewer tasks than this, all are done before a worker has started.
_FEWEST_SHARED = 8


def draw(result: Assessment, progress: Callable[[str], None] | None = None) -> list[Picture]:
    """Every picture, hold by hold, in the order of a report."""
    if progress:
        progress("Drawing the plots")
    tasks = picture_tasks(result)
    with Workers(__name__, None if len(tasks) >= _FEWEST_SHARED else 0) as workers:
        return [picture for found in workers.run(tasks) for picture in found]


def picture_tasks(result: Assessment) -> list[Task]:
    """The same pictures as tasks, each of which gives a list of them."""
    tasks = [Task(partial(_rendered, sheet.work), sheet.stays) for sheet in _sheets(result)]
    return [*tasks, Task(partial(_rendered, partial(bulkhead_drafts, _without_model(result))))]


def drafts(result: Assessment) -> Iterator[Draft]:
    """The pictures of the holds as figures, one at a time. Call it inside `house_style`."""
    return (sheet.work() for sheet in _sheets(result))


def _rendered(make: Callable[[], Draft | Iterable[Draft]]) -> list[Picture]:
    with house_style():
        made = make()
        return [draft.rendered() for draft in ([made] if isinstance(made, Draft) else made)]


def _without_model(result: Assessment) -> Assessment:
    return replace(result, structure=None, settings=None)


def _sheets(result: Assessment) -> Iterator[Task]:
    """Those that draw the whole mesh stay with it."""
    light, whole = _without_model(result), result.structure
    if len(result.holds) > 1:
        yield Task(partial(side_view, light))
    find_roles = whole and cache(partial(shell_roles, whole))
    for index, (hold, stem) in enumerate(zip(result.holds, _stems(result), strict=True)):
        sheets, structure = HoldSheets(light, hold, stem), whole and whole.holds[index]
        yield Task(partial(sheets.loading, result.measured[index]))
        yield Task(partial(sheets.plan, structure))
        yield Task(partial(sheets.section, whole and whole.hull.plating), stays=True)
        if whole and structure and find_roles:
            yield Task(partial(sheets.cutaway, structure, whole.hull.plating, find_roles), stays=True)
            yield from map(Task, _elevations(sheets, hold, structure))


def _stems(result: Assessment) -> list[str]:
    stems = [
        f"hold-{hold.number}" if hold.number else f"hold-x{(hold.x_aft_m + hold.x_fwd_m) / 2:.0f}"
        for hold in result.holds
    ]
    return [f"{stem}-{place}" if stems.count(stem) > 1 else stem for place, stem in enumerate(stems, 1)]


def _elevations(
    sheets: HoldSheets, hold: HoldResult, structure: HoldStructure
) -> Iterator[Callable[[], Draft]]:
    def look_alike(one: Member, other: Member) -> bool:
        low, high = sorted(shown_limits(one, structure))
        return one.reason == other.reason and webs_alike(one.web, other.web, (low, high))

    for kind, results in (("floor", hold.floors), ("girder", hold.girders)):
        members = [member for member in structure.members if member.bays and member.web.member == kind]
        counted = list(map(Counted, members, results))
        groups = grouped(
            counted, lambda a, b: results_alike(a.result, b.result) and look_alike(a.member, b.member)
        )
        for number, group in enumerate(groups, 1):
            yield partial(sheets.member, structure, group, number)
    others = grouped([member for member in structure.members if not member.bays], look_alike)
    for number, first in enumerate(range(0, len(others), WEBS_A_SHEET), 1):
        yield partial(sheets.uncounted, structure, others[first : first + WEBS_A_SHEET], number)
