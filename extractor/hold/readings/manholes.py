"""Manholes that a mesh leaves out, or shows by deleted elements or by thin plating."""

from collections.abc import Iterator, Sequence

import numpy as np
import shapely
from shapely import Polygon

from ....calc.hold import equations as eq
from ....calc.hold.measured import PASSABLE_MM, MemberEnd
from ...geometry.tolerances import NOISE
from ..webs.openings import (
    at_same_place,
    is_passable,
    is_rounded,
    opening_shape,
    size_of,
    skins_touched,
    with_given_openings,
)
from ..webs.thin_patches import (
    HALF_DEPTH,
    MANHOLE_WIDTH_M,
    as_reduced,
    is_made_up,
    is_real_gauge,
    real_thickness,
)
from ..webs.web import ThinPatch, Web
from .site import Finding, Site, without_milder_cuts

# The usual manhole is 800 mm high. A shallow web may have it too, up to this share of its depth.
_USUAL_HEIGHT_M, _MOST_OF_DEPTH = 0.8, 0.6
# The lowest and narrowest manhole: 400 by 600 mm, lying or standing.
_LEAST_M, _LEAST_LONG_M = 0.4, 0.6
# Where a mesh shows a high opening already, the real one is no more than this much higher.
_HIGHER_M = 0.2
# The rules thin a plate for a manhole from this share of the depth upwards.
_LEAST_THINNED = 0.35
# A manhole may stand in each stretch of a panel that is about a frame space wide.
_FRAME_SPACE_M = 0.85
# Plating left above and below even the highest opening.
_LEAST_RIM_M = 0.05


def has_manhole(site: Site) -> bool:
    """Whether the outer bay has a manhole, or something that stands for one. Pipe holes and slots are none."""
    return any(is_made_up(patch.thickness_mm) for patch in site.patches) or any(
        opening.kind == "suspected thin patch"
        or (opening.kind == "deleted elements" and 1000 * max(size_of(opening.shape)) >= PASSABLE_MM[1])
        or (is_passable(opening.shape) and not skins_touched(site.draft, opening.shape))
        for opening in site.openings
    )


def left_out(site: Site, tight: bool = False) -> Finding:
    """A solid outer bay may have a manhole in any of its panels. In a tight web it is a low one, with a cover."""
    shapes = _manholes(site, *site.bay.limits)
    if len(shapes) > 1:
        # A designer who needs a higher manhole than the usual one keeps it out of the panel at the support.
        shapes[0] = _resized(site, shapes[0], min(size_of(shapes[0])[1], _USUAL_HEIGHT_M))
    if tight:
        shapes = [
            opening_shape(*shape.centroid.coords[0], _LEAST_LONG_M, _LEAST_M, False) for shape in shapes
        ]
    outermost = max(abs(shapes[0].centroid.x), eq.half_loaded_breadth(site.B_DB_m, site.measured.s1_m))
    pierced = _pierced(site, site.draft, shapes)
    if site.kind == "floor" and pierced.opening_cuts:
        pierced = without_milder_cuts(pierced)
    worst = site.least_of([pierced], site.measured, outermost)
    return Finding(
        site, site.member.web.field.intersection(site.bay.region), worst, manholes=[shapes[len(shapes) // 2]]
    )


def deleted_elements(site: Site) -> Finding | None:
    """An element is deleted where most of it lies in the manhole, whose edge is thus within half a row."""
    known = any(o.kind in ("true shape", "ship file") and is_passable(o.shape) for o in site.openings)
    holes = [o.shape for o in site.openings if o.kind == "deleted elements"]
    # Beside a manhole of known size, a small square hole is a pipe's.
    holes = [hole for hole in holes if is_passable(hole) or not known]
    if not holes or site.settings.openings_as_modelled:
        return None
    highest, lowest = zip(*(_range_of(site, hole) for hole in holes), strict=True)
    best = _pierced(site, site.draft, lowest)
    worst = site.least_of([_pierced(site, site.draft, highest)], best, _outermost(holes))
    return Finding(site, shapely.union_all(holes), worst, best, highest)


def thin_patch(site: Site) -> Finding | None:
    """Patches that were read as a plate with a manhole, whose size and place the model does not tell."""
    patches = [patch for patch in site.patches if patch.reduced and not patch.given_m]
    if not patches:
        return None
    strongest, readings, suggested, places = site.draft, [], [], []
    for patch in patches:
        if patch.form == "island":
            highest, lowest = _range_of(site, patch.shape)
            tall, places = [highest], [*places, patch.shape]
            strongest = with_given_openings(strongest, [lowest])
            suggested.append(highest)
        else:
            guess = _guess_in(site, patch)
            tall = _manholes(site, *patch.shape.bounds[::2], at_least_m=size_of(guess)[1])
            places.append(patch.shape if patch.form == "panel" else tall[0])
            strongest = _strongest(site, strongest, patch, guess)
            suggested.append(_resized(site, guess, max(size_of(guess)[1], _LEAST_LONG_M)))
        # A bay's own plate is unknown. There a higher manhole goes with a thicker plate, which is stronger.
        if patch.form != "bay" or is_real_gauge(patch.thickness_mm):
            readings.append(_pierced(site, site.draft, tall))
        readings += _in_thinner_plate(site, patch, tall)
    best = site.measure(strongest)
    place = shapely.union_all([patch.shape for patch in patches])
    worst = site.least_of(readings, best, _outermost(places))
    return Finding(site, place, worst, best, suggested, {"reduced_thickness": True})


def thin_as_modelled(site: Site) -> Finding | None:
    """Thin plating that was taken as real for want of proof, though it may have been thinned for a manhole."""
    patches = [patch for patch in site.patches if not patch.reduced]
    if not patches:
        return None
    draft = site.draft
    for patch in patches:
        draft = as_reduced(draft, patch)
    given = [o.shape for o in site.openings if o.kind == "ship file"]
    place = shapely.union_all([patch.shape for patch in patches])
    best, worst = _pierced(site, draft, given), None
    # Such a patch is all that shows of the manhole, whose edge may then be the weakest place.
    if made_up := [patch for patch in patches if is_made_up(patch.thickness_mm) and not patch.given_m]:
        tall = [_manholes(site, *patch.shape.bounds[::2]) for patch in made_up]
        readings = [
            _in_thinnest_plate(site, patch, shapes, patch.thickness_mm)
            for patch, shapes in zip(made_up, tall, strict=True)
        ]
        worst = site.least_of(readings, site.measured, _outermost([shapes[0] for shapes in tall]))
    guesses = [o.shape for o in draft.openings if o.kind == "suspected thin patch"]
    suggested = [
        _resized(site, guess, max(size_of(guess)[1], _LEAST_LONG_M))
        for guess in guesses
        if any(at_same_place(guess, patch.shape) for patch in patches)
    ]
    return Finding(site, place, worst, best, suggested, {"reduced_thickness": True})


def _pierced(site: Site, draft: Web, shapes: Sequence[Polygon]) -> MemberEnd:
    return site.measure(with_given_openings(draft, shapes))


def _tallest(depth_m: float) -> float:
    """The height of the tallest manhole that a web has without special measures."""
    return max(HALF_DEPTH * depth_m, min(_USUAL_HEIGHT_M, _MOST_OF_DEPTH * depth_m))


def _outermost(places: Sequence[Polygon]) -> float:
    """The greatest |y| of the centre of a manhole in any of these places."""
    return max(abs(place.centroid.x) + max(size_of(place)[0] - MANHOLE_WIDTH_M, 0) / 2 for place in places)


def _manholes(site: Site, start: float, end: float, at_least_m: float = 0.0) -> list[Polygon]:
    """The tallest manhole in each panel between two values of u, from the support inwards."""
    start, end = max(start, site.bay.limits[0]), min(end, site.bay.limits[1])
    spans = np.clip([panel.shape.bounds[::2] for panel in site.panels], start, end)
    wide = spans[np.ptp(spans, axis=1) > _LEAST_M].tolist() or [[start, end]]
    places = []
    for low, high in wide:
        count = max(round((high - low) / _FRAME_SPACE_M), 1)
        places += (low + (np.arange(count) + 0.5) * (high - low) / count).tolist()
    shapes: list[Polygon] = []
    for u in sorted(places, key=lambda u: abs(u - site.bay.support_m)):
        if not shapes or abs(u - shapes[-1].centroid.x) > _LEAST_M:
            bottom, top = site.draft.depth_at(u)
            height = max(_tallest(top - bottom), at_least_m)
            shapes.append(opening_shape(u, (bottom + top) / 2, _LEAST_M, height, False))
    return shapes


def _range_of(site: Site, hole: Polygon) -> tuple[Polygon, Polygon]:
    """The highest and the lowest manhole that some whole elements may stand for."""
    elements, height = site.member.web.elements, size_of(hole)[1]
    _, low, _, high = elements.boxes[:, elements.touching(hole, NOISE)]
    beyond = (high > hole.bounds[3] + NOISE) | (low < hole.bounds[1] - NOISE)
    row = float((high - low)[beyond].max()) if beyond.any() and not is_rounded(hole) else 0.0
    bottom, top = site.draft.depth_at(hole.centroid.x)
    highest = min(height + row, max(_tallest(top - bottom), height + _HIGHER_M))
    return _resized(site, hole, highest), _resized(site, hole, max(height - row, min(height, _LEAST_M)))


def _resized(site: Site, hole: Polygon, height_m: float) -> Polygon:
    """A manhole of another height in the middle of a hole, moved up or down to stay in the web."""
    u0, z0, u1, z1 = hole.bounds
    bottom, top = site.draft.depth_at((u0 + u1) / 2)
    height_m = min(height_m, max(top - bottom - 2 * _LEAST_RIM_M, z1 - z0))
    rim = min(_LEAST_RIM_M, (top - bottom - height_m) / 2) + height_m / 2
    z = min(max((z0 + z1) / 2, bottom + rim), top - rim)
    width = MANHOLE_WIDTH_M if height_m >= _LEAST_LONG_M else _LEAST_LONG_M
    return opening_shape((u0 + u1) / 2, z, max(min(u1 - u0, width), _LEAST_M), height_m, False)


def _guess_in(site: Site, patch: ThinPatch) -> Polygon:
    """The manhole that a panel or bay was read as."""
    guesses = (o.shape for o in site.member.web.openings if o.kind == "suspected thin patch")
    return next(shape for shape in guesses if at_same_place(shape, patch.shape))


def _strongest(site: Site, draft: Web, patch: ThinPatch, guess: Polygon) -> Web:
    """A panel may have been thinned by more than its manhole takes. A bay may be of a thicker plate."""
    if patch.form == "panel":
        height = min(size_of(guess)[1], max(_LEAST_THINNED * patch.depth_m, _LEAST_M))
    else:
        height = HALF_DEPTH * patch.depth_m
        draft = _of_plate(draft, patch, patch.thickness_mm / (1 - HALF_DEPTH))
    return with_given_openings(draft, [_resized(site, guess, height)])


def _in_thinner_plate(site: Site, patch: ThinPatch, tall: Sequence[Polygon]) -> Iterator[MemberEnd]:
    """The patch as a real plate whose manhole was left out, and a bay as the thinnest plate that gives its t1."""
    if patch.form != "island" and is_real_gauge(patch.thickness_mm):
        yield _pierced(site, _of_plate(site.draft, patch, patch.thickness_mm), tall)
    elif patch.form == "bay":
        yield _in_thinnest_plate(site, patch, tall, real_thickness(patch))


def _in_thinnest_plate(site: Site, patch: ThinPatch, tall: Sequence[Polygon], drawn_mm: float) -> MemberEnd:
    """A bay that is drawn at `drawn_mm`, as the thinnest plate and lowest manhole that give its t1.

    The outer bay takes the greatest shear, so its real plate is no thinner than the next bay's.
    """
    plate = max(patch.thickness_mm / (1 - _LEAST_THINNED), min(patch.beside_mm, real_thickness(patch)))
    draft = site.draft.with_scaled_plates(patch.shape, plate / drawn_mm)
    height = (1 - patch.thickness_mm / plate) * patch.depth_m
    return _pierced(site, draft, [_resized(site, shape, height) for shape in tall])


def _of_plate(draft: Web, patch: ThinPatch, thickness_mm: float) -> Web:
    return draft.with_scaled_plates(patch.shape, thickness_mm / real_thickness(patch))
