"""Longitudinals and web stiffeners that a mesh lumps together or leaves out."""

from dataclasses import replace

import numpy as np
from shapely.geometry.base import BaseGeometry

from ....calc.hold.measured import Cut
from ...geometry.tolerances import MERGED
from ...model import Floats
from ..ends import is_unstiffened
from ..knuckles import SIDES
from ..layout import Layout
from .site import Finding, Site

# Real longitudinals and frames lie between these distances apart, and most at the last.
_NARROWEST_M, _WIDEST_M, _USUAL_M = 0.55, 1.1, 0.8
# The first space from the knuckle may be this much wider than the others. Lumping adds half a space or more.
_ODD_SPACE = 1.25
# Two real spaces are never narrower than this.
_NARROWEST_LUMPED_M = 1.0
# A duct keel or a well may leave one or two spaces wide. With this many, all longitudinals are lumped.
_MANY_WIDE = 3
# No longitudinal is welded nearer to the knuckle than this, but where it runs out in a tapering hold.
_NARROWEST_FIRST_M = 0.15


def lumped_longitudinals(site: Site, layout: Layout) -> Finding | None:
    """s1 is wider than the spaces that the web stiffeners and the other longitudinals show."""
    s1 = site.measured.s1_m
    if site.settings.s1_m is not None or s1 <= _NARROWEST_M:
        return None
    space = _real_space(site, layout) or _NARROWEST_M
    wide = _spaces(site, layout.longitudinals_at(site.member.position_m)) > _WIDEST_M
    if s1 <= (space + MERGED if wide.sum() >= _MANY_WIDE else max(_ODD_SPACE * space, _NARROWEST_LUMPED_M)):
        return None
    # The longitudinals that are missing would stand whole spaces apart, so the first may be nearer than one.
    first = (s1 - MERGED) % space + MERGED if _real_space(site, layout) else space
    first = round(min(space, first) if first > _NARROWEST_FIRST_M else space, 3)
    return Finding(site, _bay_of(site), replace(site.measured, s1_m=first), settings={"s1_m": first})


def no_longitudinals(site: Site, layout: Layout) -> Finding | None:
    """s1 was taken as 0, which is the safe side."""
    if site.kind == "girder" or site.measured.s1_m or site.settings.s1_m is not None:
        return None
    space = _real_space(site, layout) or _USUAL_M
    best = replace(site.measured, s1_m=min(space, site.B_DB_m / 2))
    return Finding(site, _bay_of(site), best=best, settings={"s1_m": round(space, 3)})


def unstiffened(site: Site, layout: Layout) -> Finding | None:
    """No stiffener divides the outer bay, or a part of it. It was taken as modelled, which is the safe side."""
    if not is_unstiffened(site.member.web, site.bay):
        return None
    spacing_mm = round(1000 * ((site.kind == "floor" and _real_space(site, layout)) or _USUAL_M))

    def stiffened(cuts: tuple[Cut, ...]) -> tuple[Cut, ...]:
        return tuple(
            replace(
                cut, strips=tuple(replace(s, spacing_mm=min(s.spacing_mm, spacing_mm)) for s in cut.strips)
            )
            for cut in cuts
        )

    end = site.measured
    best = replace(end, cuts=stiffened(end.cuts), opening_cuts=stiffened(end.opening_cuts))
    return Finding(site, _bay_of(site), best=best, settings={"s_mm": spacing_mm})


def _bay_of(site: Site) -> BaseGeometry:
    return site.member.web.field.intersection(site.bay.region)


def _real_space(site: Site, layout: Layout) -> float | None:
    """The lesser of the usual spacings of a floor's stiffeners and of the longitudinals, if a ship could have it."""
    web = site.member.web
    lines = np.concatenate([web.stiffeners, web.crossings])[:, :, 0]
    spaces = []
    for ys in (lines[np.ptp(lines, axis=1) < MERGED, 0], layout.longitudinals_at(site.member.position_m)):
        gaps = _spaces(site, ys)
        real = gaps[(gaps >= _NARROWEST_M) & (gaps <= _WIDEST_M)]
        spaces += [float(np.median(real))] if len(real) else []
    return min(spaces, default=None)


def _spaces(site: Site, ys: Floats) -> Floats:
    """The distances between those of the lines that lie on a floor end's side, inboard of its support."""
    ys = SIDES[site.end] * ys
    return np.diff(np.sort(ys[(ys > -MERGED) & (ys < abs(site.bay.support_m) + MERGED)]))
