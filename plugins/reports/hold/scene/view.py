"""The double bottom as data for the page's 3-D view.

It is drawn from panels and plates, so its size does not grow with the mesh. Lengths are in m, on ship axes.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
import shapely
from shapely import Polygon

from .....calc.hold.direct import WebShear
from .....calc.hold.evaluation import HoldResult
from .....calc.hold.shear import CutResult
from .....extractor.geometry.segments import polygons
from .....extractor.geometry.tolerances import NOISE
from .....extractor.hold.structure import HoldStructure, Member
from .....extractor.hold.webs.cuts import bay_panels
from .....extractor.hold.webs.web import Panel, Web
from ....plots.hold.stress import web_stress
from ....results.hold import Assessment
from ...document import printable
from ..ends import End, ends_of, part_key
from .colours import colour_modes
from .panels import Part, facts

Points = list[list[float]]
# Webs are drawn this far past the knuckles and the hold's ends.
_OVERHANG_M = 0.6


def scene_of(result: Assessment) -> dict[str, Any]:
    """For each hold: its `parts` (panels), the `pieces` of plate that draw them, colour `modes`, `cuts` and `labels`.

    A piece is [its part, its rings, its line in the legend of each mode].
    """
    return {"holds": [make() for make in hold_scenes(result)]}


def hold_scenes(result: Assessment) -> list[Callable[[], dict[str, Any]]]:
    """What makes each hold's part of that scene, here or in a worker."""
    pairs = zip(result.holds, result.structure.holds if result.structure else (), strict=False)
    solved, t_c = any(hold.direct for hold in result.holds), result.corrosion_deduction_mm
    return [partial(_hold, index, *pair, t_c, solved) for index, pair in enumerate(pairs)]


def _hold(index: int, hold: HoldResult, structure: HoldStructure, t_c: float, solved: bool) -> dict[str, Any]:
    ends, parts, cuts, labels = list(ends_of(hold)), [], [], []
    for member in structure.members:
        web, window = member.web, _window(member, structure)
        own = [end for end in ends if (end.kind, end.member.name) == (web.member, member.name)]
        found = list(_parts(member, own, window))
        parts += _with_stress(found, web, hold.direct.web_shear) if hold.direct else found
        cuts += [line for end in own for cut in end.cuts.values() for line in _cut_lines(web, cut)]
        if own:
            first, _, last, top = web.field.intersection(window).bounds
            labels.append(
                [printable(member.name), _points(web, [last if web.member == "floor" else first], [top])[0]]
            )
    modes, shades = colour_modes(parts, solved)
    pieces = [
        (row, _rings(part.member.web, shape)) for row, part in enumerate(parts) for shape, _ in part.plating
    ]
    return {
        "name": hold.name,
        "parts": [_described(index, part, t_c) for part in parts],
        "pieces": [[*piece, *shade] for piece, shade in zip(pieces, shades, strict=True)],
        "modes": modes,
        "cuts": cuts,
        "labels": labels,
    }


def _window(member: Member, structure: HoldStructure) -> Polygon:
    """What is drawn of a web, in its own plane."""
    if member.web.member == "floor":
        x, *sides = structure.knuckles.T
        reach = max(abs(float(np.interp(member.position_m, x, y))) for y in sides)
        low, high = -reach, reach
    else:
        low, high = structure.hold.x_aft_m, structure.hold.x_fwd_m
    return shapely.box(low - _OVERHANG_M, -1e3, high + _OVERHANG_M, 1e3)


def _parts(member: Member, ends: Sequence[End], window: Polygon) -> Iterator[Part]:
    """The panels of the outer bays, then the others. A web that does not count is one panel."""
    web = member.web
    named = [
        (p, end) for end in ends if end.side in member.bays for p in bay_panels(web, member.bays[end.side])
    ]
    taken = {id(panel.shape) for panel, _ in named}
    others = (
        [(p.shape, p.spacing_mm) for p in web.panels if id(p.shape) not in taken]
        if ends
        else [(web.field, 0)]
    )
    clipped = [(Panel(part, s), None) for shape, s in others for part in polygons(shape.intersection(window))]
    plates = np.array([plate.shape for plate in web.plates], dtype=object)
    tree = shapely.STRtree(plates)
    for panel, end in [*named, *clipped]:
        near = tree.query(panel.shape)
        plating = [
            (shape, web.plates[row])
            for row, overlap in zip(near, shapely.intersection(plates[near], panel.shape), strict=True)
            for shape in polygons(overlap)
            if shape.area > NOISE * shape.length
        ]
        if plating:
            yield Part(member, panel, end, plating)


def _with_stress(parts: Sequence[Part], web: Web, shear: WebShear) -> Iterator[Part]:
    """Each panel with the mean stress, by area, of the elements whose centres lie in it."""
    stress, corners = web_stress(web, shear), web.elements.corners
    solved = ~np.isnan(stress)
    stress, areas, centres = (
        stress[solved],
        np.asarray(shapely.area(shapely.polygons(corners[solved]))),
        corners[solved].mean(axis=1),
    )
    for part in parts:
        inside = shapely.intersects_xy(part.panel.shape, centres)
        yield (
            replace(part, stress_mpa=float(np.average(stress[inside], weights=areas[inside])))
            if inside.any()
            else part
        )


def _described(index: int, part: Part, t_c: float) -> dict[str, Any]:
    """`spot` lies on the panel's plating, clear of its openings."""
    web, name = part.member.web, part.panel.name
    largest = max((shape for shape, _ in part.plating), key=shapely.area)
    u, z = shapely.get_coordinates(shapely.maximum_inscribed_circle(largest, 0.02))[:1].T
    return {
        "key": part_key(index, name) if name else "",
        "member": part_key(index, part.member.name),
        "title": printable(f"Panel {name}" if name else f"Part of {part.member.name}"),
        "facts": [(label, printable(value)) for label, value in facts(part, t_c)],
        "floor": web.member == "floor",
        "spot": _points(web, u, z)[0],
        "outline": _rings(web, part.panel.shape)[0],
    }


def _points(web: Web, u: Any, z: Any) -> Points:
    offset = np.interp(u, *web.path.T)
    return np.column_stack((offset, u, z) if web.member == "floor" else (u, offset, z)).round(3).tolist()


def _rings(web: Web, shape: Polygon) -> list[Points]:
    """The outline, then the holes, each closed."""
    simple = shapely.get_parts(shapely.simplify(shape, 2 * NOISE))
    return [_points(web, *shapely.get_coordinates(ring).T) for ring in shapely.get_rings(simple)]


def _cut_lines(web: Web, cut: CutResult) -> Iterator[Points]:
    for strip in cut.strips:
        if cut.position_m is not None and strip.z_m is not None and strip.height_mm > 2:
            yield _points(web, [cut.position_m] * 2, [strip.z_m, strip.z_m + strip.height_mm / 1000])
