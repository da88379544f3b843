"""Least thicknesses of plating, webs and skirts (UR S21 Rev.6, 3.2 and 3.4)."""

from collections.abc import Callable, Iterable, Iterator
from functools import partial

import numpy as np

from .. import scantlings
from ..checks import Item
from ..edition import LoadKind
from ..ledger import Ledger
from ..measured import MeasuredCover
from ..members import CROSSED_PRIMARY_MM, WIDEST_SPACING_MM, Panel, Role
from ..response import Response
from ..site import Site
from .flanges import NO_WEBS

NO_HEIGHT = "Give above_load_line_m under [cover]: the height of its underside over the summer load line."


def check_plating(ledger: Ledger, site: Site, response: Response) -> None:
    cover, project = site.cover, site.given.cargo.project_cargo
    top, lower = ([panel for panel in cover.panels if panel.role == role] for role in (Role.TOP, Role.LOWER))
    ledger.members("top_plating", ((panel, item) for panel in top for item in _top(site, response, panel)))
    needed = partial(scantlings.lower_plating, project_cargo=project)
    ledger.members("lower_plating", _by_spacing(cover, lower, needed))
    if not cover.girders:
        ledger.skip("primary_web", NO_WEBS)
    inner = [girder for girder in cover.girders if girder.side not in site.exposed]
    webs = [panel for girder in inner for panel in cover.panels_of(girder)]
    ledger.members("primary_web", _by_spacing(cover, webs, scantlings.primary_web))
    _girders_of_beams(ledger, cover)
    _skirts(ledger, site)


def _girders_of_beams(ledger: Ledger, cover: MeasuredCover) -> None:
    """They are measured as stiffeners, but the rule asks of them what only a web of shells can show."""
    found = [
        each
        for each in cover.stiffeners
        if len(each.beams) and each.profile and each.spacing > WIDEST_SPACING_MM
        if each.profile.h_w + each.profile.t_f >= CROSSED_PRIMARY_MM
    ]
    if found:
        text = (
            f"The beams of {found[0].where} are as deep and as far apart as primary members, so their webs "
            "and flanges are not checked as such. The rule asks for webs of shells: model them so."
        )
        ledger.leave("primary_web", text, found)


def design_pressures(site: Site, response: Response, shell: int, x_mm: float) -> Iterator[tuple[int, float]]:
    """The cases of p_H and p_L, with the greater of the pressure at x and the even one that was solved."""
    for number, case in enumerate(response.cases):
        if case.pressures and case.kind != "static":
            local = site.p_H(x_mm) if case.source == "weather" else site.p_L(x_mm)
            yield number, max(local, float(response.pressure[number, shell]) if case.graded is None else 0.0)


def _thickness(
    cover: MeasuredCover, panel: Panel, needed: float, case: str | None = None, **values: float
) -> Item:
    """The thinnest shell of the panel is held against the need."""
    t = float(cover.shells.thickness[panel.shells].min())
    return Item(needed, t, panel.where, case, cover.ids(panel.shells), {"s": panel.spacing / 1000, **values})


def _by_spacing(
    cover: MeasuredCover, panels: Iterable[Panel], needed: Callable[[float], float]
) -> list[tuple[Panel, Item]]:
    return [(panel, _thickness(cover, panel, needed(panel.spacing / 1000))) for panel in panels]


def _top(site: Site, response: Response, panel: Panel) -> Iterator[Item]:
    """All top plating counts as the flange of a primary member, with the greatest stress in the panel."""
    normal = np.abs(response.in_axes(panel.shells, panel.axes)[:, :, :2]).max(axis=(1, 2))
    for number, p in design_pressures(site, response, int(panel.shells[0]), float(panel.centre[0])):
        case, sigma = response.cases[number], float(normal[number])
        # Whether S21A allows 0.9 σ_F here is not known.
        kind: LoadKind = case.kind if site.rule == "S21" else "weather"
        F_p = scantlings.membrane_factor(sigma, scantlings.allowable_stress(panel.yield_mpa, kind))
        needed = scantlings.top_plating(panel.spacing / 1000, p, panel.yield_mpa, F_p)
        yield _thickness(site.cover, panel, needed, case.name, p=p, σ=sigma, F_p=F_p, σ_F=panel.yield_mpa)


def _skirts(ledger: Ledger, site: Site) -> None:
    cover, table = site.cover, site.given.cover
    sides = {
        panel: girder.side
        for girder in cover.girders
        if girder.side and girder.side in site.exposed
        for panel in cover.panels_of(girder)
    }
    ledger.members("skirt_minimum", _by_spacing(cover, sides, lambda s: scantlings.skirt_plating(s, 0, 235)))
    if missing := [side for side in site.exposed if side not in sides.values()]:
        cure = 'Mark it with role = "primary" under [[model.part]], or leave it out of exposed under [cover].'
        ledger.skip("skirt_minimum", f"No skirt was found on these edges: {', '.join(missing)}. {cure}")
    if table.above_load_line_m is None:
        ledger.leave("skirt_pressure", NO_HEIGHT, list(sides))
        return
    items, underside = {}, cover.extent[0, 2]
    for panel, side in sides.items():
        z = table.above_load_line_m + float(panel.centre[2] - underside) / 1000
        p = site.p_A(side, z)
        needed = scantlings.skirt_under_pressure(panel.spacing / 1000, p, panel.yield_mpa)
        items[panel] = _thickness(cover, panel, needed, z=z, p=p, σ_F=panel.yield_mpa)
    ledger.members("skirt_pressure", items.items())
