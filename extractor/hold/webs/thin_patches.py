"""Thin plating that may stand for a manhole: finding it, and reading it as the plate and opening that fit best.

A modeller who leaves a manhole of height h0 out of a web of depth h may thin the plate to t1 = t (h − h0) / h,
over the manhole's own elements (an island), over the depth of its panel, or over its whole bay.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import filterfalse, pairwise

import numpy as np
import shapely
from shapely import Polygon, affinity

from ...geometry.segments import lines_of, polygons
from ...geometry.tolerances import IN_PLANE, WIDEST_OPENING
from ...model import Floats
from .openings import (
    at_same_place,
    is_passable,
    is_small,
    opening_shape,
    size_of,
    skins_touched,
    with_given_openings,
)
from .web import FAR_M, HAIR_M, Plate, ThinPatch, Web, band

# Greatest ratio of a patch's thickness to the plating beside it. The lowest manhole takes a fifth of a deep web.
# A real plate is seldom let into the middle of a thicker one, but a whole bay is often thinner than the next.
_THIN_ISLAND, _THIN_PANEL, _THIN_BAY = 0.9, 0.8, 0.7
# Two frame spaces or so: a wider patch is a bay.
_WIDEST_PANEL_M = 1.6 * WIDEST_OPENING
# A plate lies beside a patch if it runs along this share of that side.
_ALONG_A_SIDE = 0.1
# A bay is thin all over if its thin plates take this share of it. Slots take the rest.
_WHOLE_BAY = 0.8
# No floor or girder of a ship under the rule is thinner. Plates are rolled, and additions deducted, in quarters.
_THINNEST_REAL_MM, _GAUGE_MM = 8.0, 0.25
_INCH_GAUGE_MM = 25.4 / 16
# A survey gives the thickness of a worn plate to this. A finer one is surely from a formula.
_READING_MM = 0.1
# A thickness this close to a gauge is that gauge, as written in eight columns.
_ROUNDING_MM = 0.006
# A modeller types t1 to a tenth of a millimetre, and for no manhole higher than this share of the depth.
_TYPED_MM, _MOST_EXPLAINED = 0.051, 0.6
# t1 may exceed its formula by this, where it was worked on net thickness and the deduction was added back.
_NET_SLACK_MM = 1.0
# The plate that t1 and a given manhole imply is the plate beside it, if they differ by less than this share.
_SAME_PLATE = 0.05
# A manhole is seldom higher than this share of the depth, which is where the rules ask for its true shape.
HALF_DEPTH = 0.5
# The usual width of a manhole.
MANHOLE_WIDTH_M = 0.5

# The engineer's word on a place in a web: thinned for a manhole, real plate, or None.
Verdict = Callable[[Polygon], bool | None]


def is_real_gauge(thickness_mm: float) -> bool:
    """Whether a shipyard could have built a web of this thickness."""
    return thickness_mm >= _THINNEST_REAL_MM and _is_gauge(thickness_mm)


def is_made_up(thickness_mm: float) -> bool:
    """Whether a thickness is both too thin for a web and no plate's, so that it must come from a formula."""
    return thickness_mm < _THINNEST_REAL_MM and not _is_gauge(thickness_mm)


def _is_gauge(thickness_mm: float) -> bool:
    return _is_multiple(thickness_mm, _GAUGE_MM) or _is_multiple(thickness_mm, _INCH_GAUGE_MM)


def _is_multiple(thickness_mm: float, step_mm: float) -> bool:
    return (thickness_mm + _ROUNDING_MM) % step_mm < 2 * _ROUNDING_MM


def with_thin_patches(web: Web, given: Sequence[Polygon] = (), verdict: Verdict = lambda _: None) -> Web:
    """The web with its thin patches read, and with the openings of the ship file cut.

    A patch that stands for a manhole gets its real plate back, so that the manhole is deducted once.
    """
    read = []
    for manhole in sorted(filterfalse(is_small, given), key=lambda shape: -size_of(shape)[1]):
        for patch in _explained(web, manhole) if verdict(manhole) is not False else ():
            web = as_reduced(web, patch)
            read.append(patch)
    for patch in _find(web):
        said = verdict(patch.shape)
        inside = [shape for shape in given if not is_small(shape) and at_same_place(shape, patch.shape)]
        patch = replace(patch, given_m=max((size_of(shape)[1] for shape in inside), default=0.0))
        if said or (said is None and _is_reduced(patch)):
            web = as_reduced(web, patch)
            read.append(replace(patch, reduced=True))
        elif said is None and _is_suspect(patch, web):
            read.append(patch)
    return with_given_openings(replace(web, patches=tuple(read)), given)


def _explained(web: Web, manhole: Polygon) -> list[ThinPatch]:
    """The plates over and under a given manhole, if the formula makes each of them from another plate of the web.

    This needs no thicker plating beside them, which a row of thinned panels does not have.
    """
    u, height = manhole.centroid.x, size_of(manhole)[1]
    (bottom, top), line = web.depth_at(u), band(u - HAIR_M, u + HAIR_M)
    column = [plate for plate in web.plates if plate.shape.intersects(line)]
    if height > _MOST_EXPLAINED * (top - bottom) or all(_is_gauge(plate.thickness_mm) for plate in column):
        return []
    others, found = np.array([plate.thickness_mm for plate in web.plates]), []
    walls = _walls(web)
    bay = band(walls[walls < u].max(initial=-FAR_M), walls[walls > u].min(initial=FAR_M))
    for plate in column:
        off = np.abs(others * (1 - height / (top - bottom)) - plate.thickness_mm)
        if not off.min() < _TYPED_MM:
            return []
        real = float(others[off.argmin()])
        found += [
            ThinPatch(part, "panel", plate.thickness_mm, real, top - bottom, height, reduced=True)
            for part in polygons(plate.shape.intersection(bay))
        ]
    return found


def _walls(web: Web) -> Floats:
    """The u at which a web's bays end."""
    upright = web.crossings[np.ptp(web.crossings[:, :, 0], axis=1) < IN_PLANE, 0, 0]
    return np.unique(np.r_[upright, web.runs.ravel()])


def as_reduced(web: Web, patch: ThinPatch) -> Web:
    """The web with the real plate in place of a patch and, unless one is given, the manhole that fits."""
    real = real_thickness(patch)
    web = web.with_scaled_plates(patch.shape, real / patch.thickness_mm)
    if patch.given_m:
        return web
    if patch.form == "island":
        return web.with_opening(patch.shape, "suspected thin patch")
    u0, _, u1, _ = patch.shape.bounds
    middle, height = (u0 + u1) / 2, patch.depth_m * (1 - patch.thickness_mm / real)
    shape = opening_shape(middle, sum(web.depth_at(middle)) / 2, min(MANHOLE_WIDTH_M, u1 - u0), height, False)
    return with_given_openings(web, [shape], "suspected thin patch")


def real_thickness(patch: ThinPatch) -> float:
    """The plate that a patch stands for. That of a whole bay need not be the next bay's."""
    if patch.form != "bay":
        return patch.beside_mm
    if not patch.given_m:
        return min(patch.beside_mm or np.inf, patch.thickness_mm / (1 - HALF_DEPTH))
    implied = patch.thickness_mm / _share_left(patch)
    return patch.beside_mm if abs(patch.beside_mm - implied) < _SAME_PLATE * implied else implied


def _share_left(patch: ThinPatch) -> float:
    """(h − h0) / h with the given manhole. The formula is not used for much more than half the depth."""
    return max(1 - patch.given_m / patch.depth_m, (1 - HALF_DEPTH) * _THIN_PANEL)


def _fits(patch: ThinPatch) -> bool:
    """Whether a patch has been thinned by the given manhole at least."""
    return bool(patch.given_m) and patch.thickness_mm <= patch.beside_mm * _share_left(patch) + _NET_SLACK_MM


def _is_suspect(patch: ThinPatch, web: Web) -> bool:
    """Whether a patch that is taken as real is a doubt. A half model may have half of its centreline girder."""
    on_centreline = web.member == "girder" and np.abs(web.path[:, 1]).max() < IN_PLANE
    if on_centreline and not patch.beside_mm and is_real_gauge(2 * patch.thickness_mm):
        return False
    return not is_real_gauge(patch.thickness_mm) or _fits(patch)


def _is_reduced(patch: ThinPatch) -> bool:
    """To restore a plate raises W, so it needs proof: thicker plating beside it, or a manhole that explains it."""
    odd, too_thin = not is_real_gauge(patch.thickness_mm), patch.thickness_mm < _THINNEST_REAL_MM
    if not patch.beside_mm:
        return bool(patch.given_m) and is_made_up(patch.thickness_mm)
    if patch.form == "bay" and not odd:
        return False
    return not patch.given_m or too_thin or _fits(patch) or (odd and patch.form == "island")


@dataclass(frozen=True)
class _Part:
    """A plate's part of one bay, and the thinnest plate on each of its sides, or 0.

    `ends` are those to its left and right, and `inboard` those of them that lie in the same bay.
    """

    plate: Plate
    ends: tuple[float, ...]
    inboard: tuple[float, ...]
    edges: tuple[float, ...]

    @property
    def round_it_mm(self) -> float:
        """The plating on two opposite sides, or on three sides, whichever is thickest."""
        if size_of(self.plate.shape)[0] > _WIDEST_PANEL_M:
            return 0.0
        if min(self.ends) > self.plate.thickness_mm and self.inboard:
            return min(self.inboard)
        return max(min(self.ends), min(self.edges), sorted(self.ends + self.edges)[1])

    @property
    def next_to_it_mm(self) -> float:
        """The much thicker plating on either side."""
        own = self.plate.thickness_mm
        ratio = _THIN_BAY if _is_gauge(own) or _is_multiple(own, _READING_MM) else _THIN_PANEL
        return min((t for t in self.inboard or self.ends if own <= ratio * t), default=0.0)


def _find(web: Web) -> Iterator[ThinPatch]:
    thickest = max(plate.thickness_mm for plate in web.plates)
    thin = [
        plate
        for plate in web.plates
        if plate.thickness_mm <= _THIN_ISLAND * thickest or not is_real_gauge(plate.thickness_mm)
    ]
    # Where a mesh has the hole of a manhole, it has no need to thin the plate for one.
    shown = [
        o.shape.centroid.x for o in web.openings if is_passable(o.shape) and not skins_touched(web, o.shape)
    ]
    for start, end in pairwise(_walls(web).tolist()) if thin else ():
        if not any(start < u < end for u in shown):
            yield from _in_bay(web, [part for plate in thin for part in _parts(web, plate, start, end)])


def _parts(web: Web, plate: Plate, start: float, end: float) -> Iterator[_Part]:
    if plate.shape.bounds[2] < start + IN_PLANE or plate.shape.bounds[0] > end - IN_PLANE:
        return
    shapes = np.array([other.shape for other in web.plates])
    for shape in polygons(plate.shape.intersection(band(start, end))):
        (width, height), sides = size_of(shape), []
        if min(width, height) < IN_PLANE:
            continue
        for du, dz in ((-1, 0), (1, 0), (0, -1), (0, 1)):
            rim = affinity.translate(shape, du * IN_PLANE, dz * IN_PLANE).difference(Polygon(shape.exterior))
            along = shapely.area(shapely.intersection(rim, shapes)) / IN_PLANE
            beside = np.flatnonzero(along > _ALONG_A_SIDE * (height if du else width))
            sides.append(min((web.plates[i].thickness_mm for i in beside), default=0.0))
        inside = (shape.bounds[0] > start + IN_PLANE, shape.bounds[2] < end - IN_PLANE)
        inboard = tuple(t for t, within in zip(sides, inside, strict=False) if within and t)
        yield _Part(replace(plate, shape=shape), tuple(sides[:2]), inboard, tuple(sides[2:]))


def _in_bay(web: Web, parts: list[_Part]) -> Iterator[ThinPatch]:
    """The surest patches first, so that a somewhat thinner strake beside one does not join it."""

    def as_panel(part: _Part) -> float | None:
        return part.round_it_mm if part.plate.thickness_mm <= _THIN_PANEL * part.round_it_mm else None

    def as_island(part: _Part) -> float | None:
        t = part.plate.thickness_mm
        return part.round_it_mm if t <= _THIN_ISLAND * part.round_it_mm and not is_real_gauge(t) else None

    def as_bay(part: _Part) -> float | None:
        # Where every bay is thinned, only its odd thickness gives one away.
        return part.next_to_it_mm or (None if is_real_gauge(part.plate.thickness_mm) else 0.0)

    for beside in (as_panel, as_island, as_bay):
        thin = [(part, t) for part in parts if (t := beside(part)) is not None]
        # A seam across a patch splits it into plates of different thickness.
        for shape in polygons(shapely.union_all([part.plate.shape for part, _ in thin])) if thin else ():
            own = [(part, t) for part, t in thin if shape.contains(part.plate.shape.point_on_surface())]
            if not own or is_small(shape):
                continue
            skins = skins_touched(web, shape)
            if skins == 2 and beside is not as_island and shape.area > _WHOLE_BAY * shape.envelope.area:
                form = "bay" if beside is as_bay else "panel"
            elif beside is not as_bay and (not skins or (skins == 1 and _is_no_collar(web, shape))):
                form = "island"
            else:
                continue
            areas = [part.plate.shape.area for part, _ in own]
            thickness = float(np.average([part.plate.thickness_mm for part, _ in own], weights=areas))
            around = float(np.average([t for _, t in own], weights=areas)) if all(t for _, t in own) else 0.0
            bottom, top = web.depth_at(shape.centroid.x)
            parts = [part for part in parts if not any(part is taken for taken, _ in own)]
            yield ThinPatch(shape, form, thickness, around, top - bottom)


def _is_no_collar(web: Web, shape: Polygon) -> bool:
    """A collar closes the slot of a longitudinal. It is small, or the stiffener on that longitudinal crosses it."""
    if not is_passable(shape) or size_of(shape)[0] > WIDEST_OPENING:
        return False
    core = shape.buffer(-2 * IN_PLANE)
    return not len(web.stiffeners) or not shapely.intersects(core, lines_of(web.stiffeners)).any()
