"""The outer bay of a member end, enlarged: its panels, the cuts that the rule used, and the critical panel."""

from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.colors import to_rgba
from matplotlib.patches import Patch

from ....calc.hold.capacity import FloorEndResult, GirderEndResult
from ....calc.hold.shear import CutResult
from ....extractor.hold.webs.cuts import Bay, bay_openings, bay_panels
from ....extractor.hold.webs.web import Web
from ..lettering import figures
from ..pen import Pen, Point, line_key
from ..style import BLUE, CRITICAL, GREY, INK, literal
from .elevation import web_depth
from .wording import metres

End = FloorEndResult | GirderEndResult
_HIGHLIGHT = {"facecolor": to_rgba("#ffc4a0", 0.85), "edgecolor": CRITICAL, "linewidth": 1.6}
_CUTS = {True: {"color": BLUE, "linewidth": 2.2}, False: {"color": BLUE, "linewidth": 0.9}}
_BESIDE_M = 0.3


def bay_limits(web: Web, bay: Bay, *more: float) -> Point:
    """The least and greatest u of a view that holds the bay's panels and some more u."""
    u = [*bay.limits, *more, *(at for panel in bay_panels(web, bay) for at in panel.shape.bounds[::2])]
    return max(min(u), bay.limits[0] - 1.5) - _BESIDE_M, min(max(u), bay.limits[1] + 1.5) + _BESIDE_M


def end_cuts(end: End) -> list[tuple[str, str, CutResult]]:
    """The cuts of an end, each with the symbols of its area and its strength."""
    letter = "f" if isinstance(end, FloorEndResult) else "g"
    cuts = [(f"A_{letter}", f"S_{letter}1", end.cut), (f"A_{letter},h", f"S_{letter}2", end.opening_cut)]
    return [(area, strength, cut) for area, strength, cut in cuts if cut]


def cut_rows(end: End) -> list[list[str]]:
    """The head and the rows of an end's table of cuts."""
    place = "y" if isinstance(end, FloorEndResult) else "x"
    rows = [["cut", f"{place}\n(m)", "net area\n(mm²)", "τ_a\n(N/mm²)", "η", "strength\n(kN)"]]
    for area, strength, cut in end_cuts(end):
        at = "–" if cut.position_m is None else metres(cut.position_m)
        shear = f"{strength} = {figures(cut.strength_kN)}"
        rows.append([area, at, figures(cut.area_mm2), f"{cut.tau_a_mpa:.1f}", f"{cut.eta:.2f}", shear])
    return rows


def bay_keys() -> list[Artist]:
    """The legend for what `mark_end` draws."""
    cuts = [line_key("cut that governs", **_CUTS[True]), line_key("other cut", **_CUTS[False])]
    return [*cuts, Patch(label="critical panel", **_HIGHLIGHT)]


def mark_end(pen: Pen, web: Web, bay: Bay, end: End, symbol: str, panel: str) -> None:
    """Draw the cuts, that of the governing strength `symbol` heavier, and highlight the critical panel."""
    shapes = [found.shape for found in bay_panels(web, bay) if found.name == panel]
    pen.fill(shapes, zorder=2.1, **_HIGHLIGHT)
    seams = [
        plate.shape.intersection(shape)
        for shape in shapes
        for plate in web.plates
        if plate.shape.intersects(shape)
    ]
    pen.fill(seams if len(seams) > 1 else [], facecolor="none", edgecolor=GREY, linewidth=0.5, zorder=2.15)
    for _, strength, cut in end_cuts(end):
        lines = [
            [(cut.position_m, strip.z_m), (cut.position_m, strip.z_m + strip.height_mm / 1000)]
            for strip in cut.strips
            if strip.z_m is not None and cut.position_m is not None
        ]
        pen.lines(lines, zorder=3, **_CUTS[strength == symbol])
        for line in lines:
            pen.keep_clear(line, 2)


def label_end(pen: Pen, web: Web, bay: Bay, end: End, panel: str) -> None:
    """Name the cuts and the panels, and give the size and kind of each opening."""
    names = [
        (cut.position_m, area, {"color": BLUE})
        for area, _, cut in end_cuts(end)
        if cut.position_m is not None
    ]
    pen.name_along(0, names, edge=web_depth(web)[1])
    for opening in bay_openings(web, bay)[:12]:
        u0, z0, u1, z1 = opening.shape.bounds
        size = f"{1000 * (u1 - u0):.0f}", f"{1000 * (z1 - z0):.0f}"
        kind = opening.kind.replace(" ", "\n", 1)
        texts = (
            f"{size[0]}×{size[1]}\n{kind}",
            f"{size[0]}×{size[1]}\n{opening.kind}",
            f"{size[0]}×\n{size[1]}\n{kind}",
            f"{size[0]}×\n{size[1]}",
        )
        if not any(pen.write_inside(text, opening.shape) for text in texts) and min(u1 - u0, z1 - z0) > 0.2:
            pen.write_near(f"{size[0]}×{size[1]}", ((u0 + u1) / 2, z1))
    holes = shapely.union_all(
        [opening.shape for opening in web.openings if opening.shape.intersects(bay.region)]
    )
    for found in sorted(bay_panels(web, bay), key=lambda found: found.name != panel)[:24]:
        name, plated = literal(found.name, 20), found.shape.difference(holes)
        style: dict[str, Any] = (
            {"weight": "bold", "color": "#8f3000"} if found.name == panel else {"color": INK}
        )
        short = name.rpartition("-")[2]
        texts = [f"{text}\ns {found.spacing_mm:.0f}" for text in (name, short)] + [name, short]
        if not any(pen.write_inside(text, plated, (0, 1), **style) for text in texts) and found.name == panel:
            middle = found.shape.point_on_surface()
            pen.write_near(name, (middle.x, middle.y), **style)


def dimension_s1(pen: Pen, web: Web, knuckle: float, s1: float) -> None:
    """s1 from the knuckle inboard, under the floor."""
    bottom, inboard = web_depth(web)[0], knuckle - np.sign(knuckle) * s1
    z = pen.moved((0, bottom), up=-13)[1]
    if s1:
        pen.dimension(f"s1 = {s1:.3f} m", (knuckle, z), (inboard, z), ((knuckle, bottom), (inboard, bottom)))
    else:
        pen.write_near("s1 = 0", (knuckle, z), (0, 4))
