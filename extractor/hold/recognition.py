"""From a neutral model to measured holds."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing

import numpy as np

from ...calc.hold.coverage import coverage_notices
from ...calc.hold.rules import Ship
from ...calc.messages import HoldcheckError, Notice
from ...calc.threads import in_threads, threads_for
from ..geometry.plating import X, Z
from ..geometry.tolerances import SAME_FRAME
from ..hull.depth import find_depth
from ..hull.options import HoldOption, ModelOptions
from ..hull.placing import Hull, place
from ..hull.scantlings import refuse_faults, require_thickness
from ..hull.spaces import Space, find_spaces
from ..hull.thickness import CENTRELINE_ASSUMED
from ..model import Model
from ..options import table_text
from .choices import Choices
from .form import hold_form
from .hull_doubts import with_hull_doubts, with_thick_plating_priced
from .measuring import measure_hold
from .model_check import check_hold
from .options import MemberOption, OpeningOption
from .structure import HoldStructure, Override, Structure
from .webs.planes import UPRIGHT


def recognise(
    model: Model,
    ship: Ship | None = None,
    options: ModelOptions | None = None,
    *,
    holds: Sequence[HoldOption] = (),
    openings: Sequence[OpeningOption] = (),
    members: Sequence[MemberOption] = (),
    depth_m: float | None = None,
    progress: Callable[[str], None] | None = None,
    hull: Hull | None = None,
) -> Structure:
    """Find and measure every hold that has both its ends in the model. `hull` is the model, if already placed."""
    ship, options, report = ship or Ship(), options or ModelOptions(), progress or (lambda _: None)
    notices = [*model.notices, *refuse_faults(model, options)]
    report("Finding the axes and the holds")
    hull = hull or place(model, options)
    if not model.is_cad and not any(plate.role for plate in options.plate):
        _require_web_thickness(hull)
    spaces, numbering = find_spaces(hull, holds)
    skipped = [space.skipped(space.obstacle) for space in spaces if space.obstacle]
    if len(skipped) == len(spaces):
        raise HoldcheckError(_no_hold(model, spaces) + hull.left_out)
    depth = find_depth(hull, depth_m)
    # The centreline plates are a doubt of each hold, with a price there.
    notices += [notice for notice in hull.notices if notice != CENTRELINE_ASSUMED]
    notices += [*numbering, *depth.notices]

    choices = Choices(members, openings, options.plate, options.voluntary_addition_mm or 0.0)
    found, forms = [], {}
    for space, (structure, findings) in _measured(hull, spaces, depth.depth_m, choices, report):
        if structure is None:
            skipped.append(space.skipped("no floor in it reaches a hopper girder"))
            continue
        structure, of_steel = with_hull_doubts(structure, hull, depth, choices, ship, options)
        structure, checks = with_thick_plating_priced(structure, list(check_hold(structure, ship)))
        found.append(structure)
        forms[space.name] = hold_form(hull.plating, space, structure.knuckles, depth.depth_m)
        notices += [*findings, *checks, *of_steel]
    if not found:
        raise HoldcheckError(_no_floor(hull, holds))
    notices += coverage_notices(forms, ship)
    low, high = hull.plating.extent(X)

    def elsewhere(x: float) -> bool:
        inside = any(s.hold.x_aft_m + SAME_FRAME < x < s.hold.x_fwd_m - SAME_FRAME for s in found)
        return low - SAME_FRAME <= x <= high + SAME_FRAME and not inside

    overrides = [*_hold_overrides(spaces, depth_m), *_model_overrides(options), *choices.overrides(elsewhere)]
    skipped.sort(key=lambda space: space.x_aft_m)
    return Structure(
        hull, tuple(found), tuple(skipped), depth.origin, tuple(overrides), tuple(dict.fromkeys(notices))
    )


def _measured(
    hull: Hull, spaces: list[Space], depth_m: float, choices: Choices, report: Callable[[str], None]
) -> Iterator[tuple[Space, tuple[HoldStructure | None, list[Notice]]]]:
    """Each space that can be measured, with its measurement. Those of a fine mesh are measured side by side."""
    jobs = [(space, choices.unused()) for space in spaces if not space.obstacle]
    most = threads_for(len(hull.plating))
    with closing(in_threads(lambda job: measure_hold(hull, job[0], depth_m, job[1]), jobs, most)) as found:
        for space, applied in jobs:
            report(f"Measuring {space.name.lower()}")
            measured = next(found)
            choices.take_record(applied)
            yield space, measured


def _require_web_thickness(hull: Hull) -> None:
    """The rule needs no thickness of the skins. Where webs have none, all such groups are asked for at once."""
    unknown = hull.plating.take(np.isnan(hull.plating.thickness_mm))
    groups = hull.model.shell_group[unknown.rows]
    web = (np.abs(unknown.normal[Z]) < UPRIGHT) & (unknown.centre(Z) < hull.inner_bottom_m)
    mostly_webs = np.bincount(groups, np.where(web, unknown.area, -unknown.area)) > 0
    if mostly_webs.any() or len(unknown) == len(hull.plating):
        require_thickness(hull.model, groups, unknown.thickness_mm)


def _no_floor(hull: Hull, holds: Sequence[HoldOption]) -> str:
    text = (
        f"{hull.model.name}: no floor found that runs from bottom to inner bottom and reaches a hopper girder. "
        f"The cargo rests on plating at z = {hull.inner_bottom_m:.2f} m. If that is a false bottom or a deck above "
        "the floors, the rule does not cover the ship. "
        "`holdcheck inspect` shows what was recognised; [[member]] in the ship file can count a web."
    )
    if any(hold.knuckle_y_m for hold in holds):
        text += " Check that knuckle_y_m is half of B_DB."
    return text + hull.left_out


def _no_hold(model: Model, spaces: list[Space]) -> str:
    found = "; ".join(f"x = {s.limits[0]:.2f} to {s.limits[1]:.2f} m: {s.obstacle}" for s in spaces)
    if any(None not in (space.x_aft_m, space.x_fwd_m) for space in spaces):
        return (
            f"{model.name}: has no hold that the rule can be measured on ({found}). If a space with decks is a "
            "hold, name it under [[hold]]. Otherwise type the hold from its drawings, as a measured-hold file."
        )
    return (
        f"{model.name}: has a double bottom but no hold with both hold ends, a stool or bulkhead at each "
        f"({found or 'it is too short'}). Extend the model, or give the ends under [[hold]]: x_aft_m and x_fwd_m. "
        "With no hoppers, sides or deck modelled, also give knuckle_y_m and volume_m3 there, and depth_m under [ship]."
    )


def _hold_overrides(spaces: list[Space], depth_m: float | None) -> list[Override]:
    found = [Override("[ship]", f"depth_m = {depth_m:g}")] if depth_m else []
    for space in spaces:
        if settings := space.option and space.option.measuring_text():
            found.append(Override("[[hold]]", f"{settings}: {space.name}"))
    return found


def _model_overrides(options: ModelOptions) -> list[Override]:
    keys, yields = options.setting_texts()
    found = [Override("[model]", text) for text in keys]
    if yields:
        found.append(Override("[model.yield_mpa]", ", ".join(yields)))
    return found + [
        Override("[[model.plate]]", table_text(plate)) for plate in options.plate if not plate.role
    ]
