"""The flooded hold in section, with its levels, and its volume curve."""

from dataclasses import dataclass
from itertools import cycle
from typing import Any

import numpy as np
import shapely
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Patch
from matplotlib.ticker import FuncFormatter, MaxNLocator
from shapely.geometry.base import BaseGeometry

from ....calc.hold.evaluation import HoldResult
from ....calc.hold.loading import CargoResult
from ....extractor.geometry.plating import Plating, X, Y
from ....extractor.geometry.rays import cast
from ....extractor.geometry.sections import outline
from ....extractor.model import Floats
from ..lettering import allowed, figures, shortened
from ..pen import Pen, line_key, to_scale
from ..style import BLUE, DARK_GREEN, DARK_PURPLE, GREY, INK, PALE, VERMILION, literal

WATER, CARGO = "#d5eaf7", "#ecd3a0"
_COLOURS, _DASHES = ("#8a5a00", DARK_GREEN, DARK_PURPLE, VERMILION, INK), ("-", "--", "-.", ":")
_MOST_CARGOES = 20


@dataclass(frozen=True)
class Section:
    """Lines (k, 2, 2) and the cargo space, in y and z. Without `x_m`, the outline comes from the volume curve."""

    lines: Floats
    space: BaseGeometry
    x_m: float | None

    def limits(self, hold: HoldResult) -> tuple[tuple[float, float], tuple[float, float]]:
        """y from left to right, looking forward, and z, with room for the dimensions."""
        half = float(max(np.abs(self.lines[:, :, 0]).max(), *np.abs(self.space.bounds[::2])))
        top = max(hold.depth_m, self.space.bounds[3])
        return (1.24 * half, -1.06 * half), (-0.04 * top, 1.05 * top)


def hold_section(hold: HoldResult, plating: Plating | None = None) -> Section:
    """The section between two floors near the middle of the hold."""
    level, stations = (
        hold.inner_bottom_height_m,
        [hold.x_aft_m, *(floor.x_m for floor in hold.floors), hold.x_fwd_m],
    )
    bay = len(hold.floors) // 2
    x = stations[bay] + 0.16 * (stations[bay + 1] - stations[bay])
    if plating is not None:
        part = plating.take(plating.reaches(X, x, x))
        z = level + np.linspace(0.005, hold.volume.heights_m[-1] - 0.005, 400)
        hits = cast(part, Y, np.array([x]), z)
        sides = hits.take(hits.depth > 0.5).first(), hits.take(hits.depth < -0.5).reversed().first()
        port, starboard = (side.per_ray(side.depth) for side in sides)
        closed = ~np.isnan(port + starboard)
        if closed.mean() > 0.8:
            return Section(outline(part, X, x), _between(port[closed], starboard[closed], z[closed]), x)
    heights, volumes = np.array(hold.volume.heights_m), np.array(hold.volume.volumes_m3)
    half = np.maximum(np.diff(volumes) / np.diff(heights) / (hold.x_fwd_m - hold.x_aft_m) / 2, 0.01)
    # Each step has its breadth in its middle; a long one, as along the side, keeps it nearly to its ends.
    steps = np.diff(heights)
    blend = np.r_[0, np.minimum(steps[:-1], steps[1:]) / 2, 0]
    z = level + np.column_stack([heights[:-1] + blend[:-1], heights[1:] - blend[1:]])
    half, z = np.r_[half[0], np.repeat(half, 2), half[-1]], np.r_[level, z.ravel(), level + heights[-1]]
    space = _between(half, half, z)
    rings = [shapely.get_coordinates(shape) for shape in (space, shapely.box(-half[0], 0, half[0], level))]
    return Section(np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings]), space, None)


def _between(port: Floats, starboard: Floats, z: Floats) -> BaseGeometry:
    ring = np.column_stack([np.r_[port, -starboard[::-1]], np.r_[z, z[::-1]]])
    return shapely.Polygon(ring).simplify(0.005)


def plot_section(axes: Axes, hold: HoldResult, section: Section) -> list[Artist]:
    """The first cargo is filled in, and the others are levels. Returns the legend's keys."""
    pen = to_scale(axes, *section.limits(hold), ("y (m), port to the left", "z (m)"))
    level, half = hold.inner_bottom_height_m, float(np.abs(section.lines[:, :, 0]).max())
    keys: list[Artist] = [Patch(color=WATER, label="flood water")]
    pen.fill([_below(section, hold.d_f_m)], facecolor=WATER, linewidth=0)
    for cargo in hold.cargoes[:1]:
        pen.fill([_below(section, _top(hold, cargo))], facecolor=CARGO, linewidth=0)
        keys.append(Patch(color=CARGO, label=f"cargo: {shortened(literal(cargo.name), 110)}"))
    pen.lines(section.lines, color=INK, linewidth=0.9, zorder=3)
    pen.lines([[(0, -1e3), (0, 1e3)]], color=GREY, linewidth=0.4, linestyle="-.")
    pen.lines([[(0, hold.d_f_m), (half, hold.d_f_m)]], color=GREY, linewidth=0.4)
    water = {"color": BLUE, "linewidth": 1.2}
    pen.lines(_surface(section, hold.d_f_m), **water)
    keys.append(line_key(f"flooding level, d_f = {hold.d_f_m:.2f} m", **water))

    for z in (level, hold.d_f_m, *(_top(hold, cargo) for cargo, _ in _styled(hold))):
        pen.keep_clear([(-half, z), (half, z)], 1)

    for share, name, z, colour in ((1.17, "D", hold.depth_m, INK), (1.08, "d_f", hold.d_f_m, BLUE)):
        y, feet = share * half, ((0.0, 0.0), (half, z))
        pen.dimension(f"{name} = {z:.2f} m", (y, 0), (y, z), feet, colour)
    inner = min(floor.B_DB_m for floor in hold.floors) / 2
    pen.dimension(f"h_f = {hold.h_f_m:.2f} m", (0.62 * inner, level), (0.62 * inner, hold.d_f_m), color=BLUE)

    places = [-0.55 * inner, -0.12 * inner, 0.3 * inner]
    for cargo, style in _styled(hold):
        top = _top(hold, cargo)
        pen.lines(_surface(section, top), **style)
        keys.append(line_key(_describe(cargo), **style))
        if places and top > level and not cargo.hold_full:
            y = places.pop()
            pen.dimension(f"h1 = {cargo.h1_m:.2f} m", (y, level), (y, top), color=style["color"])
    return keys


def plot_volume(axes: Axes, hold: HoldResult) -> None:
    """The hold's volume up to each level, with that of each cargo."""
    volumes, z = hold.volume.volumes_m3, hold.inner_bottom_height_m + np.array(hold.volume.heights_m)
    axes.set(xlim=(0, 1.08 * max(volumes[-1], 1)), xlabel="volume below z (m³)", axisbelow=True)
    axes.xaxis.set_major_locator(MaxNLocator(3))
    axes.xaxis.set_major_formatter(FuncFormatter(lambda value, _: figures(value)))
    axes.grid(color=PALE, linewidth=0.5)
    axes.plot(volumes, z, color=INK, linewidth=1.2)
    pen = Pen(axes)
    pen.keep_clear(np.column_stack([volumes, z]))
    for cargo, style in _styled(hold):
        line = [(0, _top(hold, cargo)), (cargo.V_m3, _top(hold, cargo))]
        pen.lines([line], marker="o", markersize=4, markevery=[1], **style)
        pen.keep_clear(line)
    for cargo, style in {cargo.V_m3: (cargo, style) for cargo, style in _styled(hold)}.values():
        pen.write_near(f"V = {figures(cargo.V_m3)} m³", (cargo.V_m3, _top(hold, cargo)), color=style["color"])


def _styled(hold: HoldResult) -> list[tuple[CargoResult, dict[str, Any]]]:
    return [
        (cargo, {"color": colour, "linestyle": dashes, "linewidth": 1.2})
        for cargo, colour, dashes in zip(hold.cargoes[:_MOST_CARGOES], cycle(_COLOURS), cycle(_DASHES))
    ]


def _describe(cargo: CargoResult) -> str:
    remark = " (hold full)" if cargo.hold_full else ""
    capped = " (design loading)" if cargo.W_t < cargo.W_flooded_t else ""
    return f"h1 = {cargo.h1_m:.2f} m{remark}, W = {allowed(cargo.W_t)} t{capped}: {shortened(literal(cargo.name), 110)}"


def _top(hold: HoldResult, cargo: CargoResult) -> float:
    return hold.inner_bottom_height_m + min(cargo.h1_m, hold.volume.heights_m[-1] - 0.01)


def _below(section: Section, z: float) -> BaseGeometry:
    return shapely.clip_by_rect(section.space, -1e3, -1e3, 1e3, z)


def _surface(section: Section, z: float) -> list[Floats]:
    line = section.space.intersection(shapely.LineString([(-1e3, z), (1e3, z)]))
    return [shapely.get_coordinates(part) for part in shapely.get_parts(line)]
