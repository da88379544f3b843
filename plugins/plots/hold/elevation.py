"""A floor or girder in elevation: plates, stiffeners and openings, and the breadths of a floor."""

import math
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch

from ....calc.hold.capacity import FloorResult
from ....extractor.hold.webs.web import Plate, Web
from ..pen import Pen, Point, line_key, to_scale
from ..style import GREY, INK

Steel = tuple[float, float]
# Pale enough to write on, and none of them the red of a critical panel.
_TINTS = ("#cfe3f2", "#f5ecb5", "#c5e6d3", "#dcd2ec", "#a8c8e6", "#dfd391", "#9fd1b8", "#c9c9c9")
_UNKNOWN = "#eeeeee"
_OPENINGS: dict[str, dict[str, Any]] = {
    "true shape": {},
    "deleted elements": {"linestyle": (0, (4, 1.5))},
    "suspected thin patch": {"linestyle": (0, (1, 1))},
    "ship file": {"linestyle": (0, (5, 1, 1, 1))},
}
_STIFFENER = {"color": "#555555", "linewidth": 0.6, "linestyle": (0, (4, 1.5))}
_CROSSING = {"color": INK, "linewidth": 1.2}
_MOST_KEYS = 12


def steel_of(plate: Plate) -> Steel:
    """Gross thickness, 0 where it is not known, and yield stress."""
    return 0.0 if math.isnan(plate.thickness_mm) else round(plate.thickness_mm, 2), round(plate.yield_mpa)


def plate_tints(webs: Iterable[Web]) -> dict[Steel, str]:
    """A colour for each thickness and steel, the commonest first."""
    areas: dict[Steel, float] = {}
    for plate in (plate for web in webs for plate in web.plates):
        areas[steel_of(plate)] = areas.get(steel_of(plate), 0) + plate.shape.area
    order = sorted(areas, key=lambda steel: -areas[steel])
    return {steel: _TINTS[i % len(_TINTS)] if steel[0] else _UNKNOWN for i, steel in enumerate(order)}


def web_depth(web: Web) -> Point:
    """The lowest and highest z."""
    return web.field.bounds[1], web.field.bounds[3]


def plot_web(
    axes: Axes, web: Web, across: Point, up: Point | None = None, tints: Mapping[Steel, str] | None = None
) -> Pen:
    """A web between two u, from left to right. Returns the pen, to draw more with."""
    pen = to_scale(axes, across, up or web_depth(web), ("", ""))
    axes.spines[["top", "right"]].set_visible(False)
    tints = tints or plate_tints([web])
    for steel in dict.fromkeys(map(steel_of, web.plates)):
        shapes = [plate.shape for plate in web.plates if steel_of(plate) == steel]
        pen.fill(shapes, facecolor=tints[steel], edgecolor=GREY, linewidth=0.3)
    pen.fill([web.field], facecolor="none", edgecolor=INK, linewidth=0.9, zorder=2)
    pen.lines(web.stiffeners, **_STIFFENER)
    pen.lines(web.crossings, **_CROSSING)
    for kind in dict.fromkeys(opening.kind for opening in web.openings):
        pen.fill([o.shape for o in web.openings if o.kind == kind], zorder=2.2, **_opening_style(kind))
    return pen


def label_plates(pen: Pen, web: Web, with_steel: bool = False) -> None:
    """Write each plate's thickness on it, where there is room."""
    low, high = sorted(pen.axes.get_xlim())
    lines = [line for line in (*web.stiffeners, *web.crossings) if low < line[:, 0].mean() < high]
    for line in lines:
        pen.keep_clear(line, 0)
    for plate in sorted(web.plates, key=lambda plate: -plate.shape.area)[:40]:
        thickness, steel = steel_of(plate)
        texts = [f"t {thickness:g}\nσ_F {steel:g}", f"{thickness:g}"] if with_steel else [f"{thickness:g}"]
        if thickness and plate.shape.bounds[0] < high and plate.shape.bounds[2] > low:
            any(pen.write_inside(text, plate.shape, (0.5, 0.1 if with_steel else 0.5)) for text in texts)


def web_keys(webs: Sequence[Web], tints: Mapping[Steel, str], limits: Point = (-1e4, 1e4)) -> list[Artist]:
    """The legend for what these webs have between two u."""
    shown = shapely.box(min(limits), -1e3, max(limits), 1e3)
    steels = {steel_of(plate) for web in webs for plate in web.plates if plate.shape.intersects(shown)}
    keys: list[Artist] = [
        Patch(facecolor=tints[steel], edgecolor=GREY, linewidth=0.3, label=_describe(steel))
        for steel in sorted([steel for steel in tints if steel in steels][:_MOST_KEYS])
    ]
    kinds = dict.fromkeys(o.kind for web in webs for o in web.openings if o.shape.intersects(shown))
    keys += [Patch(label=f"opening: {kind}", **_opening_style(kind)) for kind in kinds]
    if any(len(web.stiffeners) for web in webs):
        keys.append(line_key("stiffener", **_STIFFENER))
    crossing = sorted({"girder" if web.member == "floor" else "floor" for web in webs if len(web.crossings)})
    if crossing:
        keys.append(line_key(f"crossing {' or '.join(crossing)}", **_CROSSING))
    return keys


def dimension_breadths(pen: Pen, floor: FloorResult, knuckles: Point, depth: Point) -> None:
    """B_DB,h between the openings' centres and B_DB between the knuckles, under the floor."""
    cuts = [end.opening_cut for end in floor.ends.values() if end and end.opening_cut]
    holes = [(cut.opening.centre_m, cut.opening.z_m or sum(depth) / 2) for cut in cuts if cut.opening]
    rows = [(f"B_DB,h = {floor.B_DB_h_m:.3f} m", holes)] if floor.B_DB_h_m is not None else []
    rows.append((f"B_DB = {floor.B_DB_m:.3f} m", [(y, depth[0]) for y in knuckles]))
    for row, (text, feet) in enumerate(rows, 1):
        z = pen.moved((0, depth[0]), up=-13 * row)[1]
        pen.dimension(text, (feet[0][0], z), (feet[1][0], z), feet)


def _opening_style(kind: str) -> dict[str, Any]:
    return {"facecolor": "white", "edgecolor": INK, "linewidth": 0.7, **_OPENINGS[kind]}


def _describe(steel: Steel) -> str:
    return f"t {steel[0]:g} mm gross, σ_F {steel[1]:g} N/mm²" if steel[0] else "thickness not given"
