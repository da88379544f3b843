"""The pictures of a double bottom whose holds are not known."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ....calc.messages import listed
from ....extractor.geometry.arrays import covered
from ....extractor.geometry.plating import X
from ....extractor.hold.roles import survey_roles
from ....extractor.hold.structure import Member
from ....extractor.hold.webs.web import Web
from ....extractor.hull.placing import Hull
from ....version import VERSION
from ...results.hold_likeness import grouped
from ..drawing_sheet import FULL, MARGIN, Sheet
from ..pen import Point
from ..picture import Draft, Picture
from ..style import house_style, literal
from .cutaway import double_bottom_box, plot_cutaway
from .likeness import webs_alike
from .member_sheets import WEBS_A_SHEET, webs_sheet
from .plan import plot_survey_plan, survey_limits
from .wording import places

_LONGEST_ROW_M = 45


def draw_survey(hull: Hull, members: Sequence[Member], name: str = "") -> list[Picture]:
    """The plan, the double bottom in three dimensions, and each distinct web. `name` is the ship's."""
    with house_style():
        return [draft.rendered() for draft in survey_drafts(hull, members, name)]


def survey_drafts(hull: Hull, members: Sequence[Member], name: str = "") -> Iterator[Draft]:
    """The same pictures as figures, one at a time. Call it inside `house_style`."""
    facts = [
        literal(name, 60),
        literal(hull.model.name, 60),
        f"thickness: {hull.thickness_basis}",
        f"holdcheck {VERSION}",
    ]

    def draft(sheet: Sheet, stem: str, kind: str, shown: Sequence[Member] = ()) -> Draft:
        names = tuple(dict.fromkeys(member.name for member in shown))
        return Draft(
            f"survey-{stem}", sheet.title, f"{sheet.title}.", kind, None, sheet.finished(facts), names
        )

    if members:
        sheet = Sheet(
            "Plan of the double bottom", "Floors are named with their x and girders with their y, in m."
        )
        sheet.legend(plot_survey_plan(sheet.plan_axes(*survey_limits(members)), members))
        yield draft(sheet, "plan", "plan")

    sheet = Sheet("Recognised structure", "From the starboard quarter, with the inner bottom lifted off.")
    box = double_bottom_box(hull.plating.extent(X), hull.inner_bottom_m)
    axes = sheet.axes(MARGIN, sheet.top, FULL, 4.4)
    sheet.top -= 0.3
    sheet.legend(plot_cutaway(axes, hull.plating, survey_roles(hull, members), [box], 38, 52))
    yield draft(sheet, "cutaway", "cutaway")

    for kind in ("floor", "girder"):
        groups = grouped([m for m in members if m.web.member == kind], lambda a, b: webs_alike(a.web, b.web))
        ends = [float(u) for group in groups for u in group[0].web.runs.ravel()]
        reach = min(ends, default=0) - 0.3, max(ends, default=0) + 0.3
        rows = [(group, across) for group in groups for across in _stretches(group[0].web, reach)]
        for number, first in enumerate(range(0, len(rows), WEBS_A_SHEET), 1):
            chosen = rows[first : first + WEBS_A_SHEET]
            title = f"{kind.capitalize()}s" + (f", sheet {number}" if len(rows) > WEBS_A_SHEET else "")
            sheet = webs_sheet(title, [(_heading(group), group[0].web, across) for group, across in chosen])
            yield draft(sheet, f"{kind}s-{number}", kind, [member for group, _ in chosen for member in group])


def _stretches(web: Web, reach: Point) -> list[Point]:
    """The u, from left to right, of each row that a web takes. A ship's length would be too thin to read."""
    if web.member == "floor":
        return [(reach[1], reach[0])]
    ends = np.linspace(*reach, math.ceil((reach[1] - reach[0]) / _LONGEST_ROW_M) + 1).tolist()
    return [(start, end) for start, end in pairwise(ends) if covered(web.runs, start, end) > 0.02]


def _heading(group: Sequence[Member]) -> str:
    web = group[0].web
    names = [literal(member.name, 20) for member in group if not member.name.startswith(web.member)]
    boxes = [opening.shape.bounds for opening in web.openings]
    sizes = [f"{1000 * (u1 - u0):.0f} × {1000 * (z1 - z0):.0f}" for u0, z0, u1, z1 in boxes]
    counts = [f"{sizes.count(size)} of {size}" for size in dict.fromkeys(sizes)]
    openings = f"Openings: {listed(counts, 8)} mm." if counts else "No openings."
    kind = web.member.capitalize() + ("s" if len(group) > 1 else "")
    return f"{listed(names, 24) or kind} at {places(group)}. {openings}"
