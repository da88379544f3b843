"""The sketch of a floor that defines the manual's terms, for draw.py. Lengths are in m."""

import numpy as np
import shapely

from holdcheck.plugins.plots.pen import Pen, to_scale
from holdcheck.plugins.plots.style import BLUE, CRITICAL, GREY, INK, house_style, new_figure, render

KNUCKLE, SIDE, DEPTH, SPACING = 6.3, 8.3, 1.8, 0.9
GIRDER, MANHOLE = KNUCKLE - 3 * SPACING, KNUCKLE - 1.5 * SPACING
SIZE_PT = 9


def structure(pen: Pen, side: int) -> None:
    """One half of the section: `side` is -1 on the left."""

    def lines(*parts: list[tuple[float, float]], **style: object) -> None:
        pen.lines([np.multiply(part, (side, 1)) for part in parts], **style)

    hopper = shapely.Polygon([(KNUCKLE, 0), (SIDE, 0), (SIDE, DEPTH + 2), (KNUCKLE, DEPTH)])
    pen.fill([shapely.transform(hopper, lambda points: points * (side, 1))], color="#eeeeee", linewidth=0)
    pen.fill([shapely.box(0, 0, side * GIRDER, DEPTH)], color="#e3eef7", linewidth=0)
    pen.fill([shapely.box(side * GIRDER, 0, side * KNUCKLE, DEPTH)], color="#f5ecb5", linewidth=0)
    hole = shapely.LineString([(side * MANHOLE, 0.78), (side * MANHOLE, 1.02)]).buffer(0.25)
    pen.fill([hole], facecolor="white", edgecolor=INK, linewidth=0.8, zorder=3)
    shell = [(0, 0), (SIDE, 0), (SIDE, DEPTH + 2), (KNUCKLE, DEPTH), (0, DEPTH)]
    lines(shell, *([(y, 0), (y, DEPTH)] for y in (0, GIRDER, KNUCKLE)), color=INK, linewidth=1.6)
    for y in SPACING * np.array([1, 2, 3, 5, 6]):
        lines([(y, 0), (y, DEPTH)], color=GREY, linewidth=0.7, linestyle=(0, (4, 2)))
        for foot, tip in ((0, 0.22), (DEPTH, DEPTH - 0.22)):
            lines([(y, foot), (y, tip)], [(y - 0.08, tip), (y + 0.08, tip)], color=INK, linewidth=1.2)


def labels(pen: Pen) -> None:
    def point(text: str, at: tuple[float, float], to: tuple[float, float], colour: str = INK) -> None:
        pen.lines([[at, to]], color=colour, linewidth=0.6, marker="o", markersize=3, markevery=[0], zorder=5)
        pen.write(text, to, (0, 1), size=SIZE_PT, color=colour)

    panel = shapely.box(-MANHOLE - SPACING / 2, 0, -MANHOLE + SPACING / 2, DEPTH)
    pen.fill([panel], facecolor="#ffc4a0", edgecolor=CRITICAL, linewidth=1.4, zorder=2)
    for y, name in ((KNUCKLE - SPACING / 2, "A_f"), (MANHOLE, "A_f,h")):
        pen.lines([[(y, 0), (y, DEPTH)]], color=BLUE, linewidth=2, zorder=2.5)
        point(f"cut {name}", (y, 1.55), (y - 0.25 if y > MANHOLE else y - 0.7, 3.1), BLUE)
    point("knuckle", (-KNUCKLE, DEPTH), (-KNUCKLE - 0.2, 3.4))
    point("panel", (-MANHOLE - 0.25, 1.5), (-MANHOLE - 0.25, 3.4), CRITICAL)
    point("stiffener", (-2 * SPACING, 1.0), (-2.6, 3.1))
    point("longitudinal", (-SPACING, DEPTH - 0.2), (-0.7, 2.5))
    point("inner bottom", (1.3, DEPTH), (1.2, 3.1))
    point("girder", (GIRDER, 1.2), (2.8, 2.5))
    pen.write("hopper\ntank", (-7.35, 1.2), size=SIZE_PT, color=GREY)
    pen.write("floor", (1.35, 0.9), size=SIZE_PT)
    over = DEPTH + 0.3
    for text, start, end, z, foot in (
        ("s", -MANHOLE - SPACING / 2, -MANHOLE + SPACING / 2, -0.45, 0),
        ("s1", -KNUCKLE, -KNUCKLE + SPACING, over, DEPTH),
        ("outer bay", GIRDER, KNUCKLE, -0.45, 0),
        ("B_DB,h", -MANHOLE, MANHOLE, -1.0, -0.55),
        ("B_DB", -KNUCKLE, KNUCKLE, -1.55, 0),
    ):
        pen.dimension(text, (start, z), (end, z), [(start, foot), (end, foot)])
    pen.lines([[(y, 0), (y, 0.9)] for y in (-MANHOLE, MANHOLE)], color=GREY, linewidth=0.4, linestyle="-.")


def sketch() -> bytes:
    """As a PNG."""
    with house_style():
        figure = new_figure(7.2, 2.55)
        axes = figure.add_axes((0, 0, 1, 1))
        axes.set_axis_off()
        pen = to_scale(axes, (-SIDE - 0.2, SIDE + 0.2), (-1.9, 4.1), ("", ""))
        for side in (-1, 1):
            structure(pen, side)
        labels(pen)
    return render(figure)[0]
