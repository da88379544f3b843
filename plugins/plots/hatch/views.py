"""A cover laid flat on a sheet: plans of its two skins, and the elevations of its girders."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from matplotlib.collections import PolyCollection

from ....calc.hatch.members import Girder, Role
from ....extractor.hatch.recognition import Cover
from ....extractor.model import Floats, Ints
from ..drawing_sheet import FULL, GUTTER, MARGIN, Sheet
from ..pen import Pen, to_scale
from ..style import GREY, INK

PLAN_HEIGHT_IN, ELEVATIONS_HEIGHT_IN, NAME_IN = 3.3, 2.9, 0.2
MOST_GIRDERS = 40
GIRDER_PT = 0.6  # thin, or it would hide a narrow flange
TAG = {"weight": "bold", "bbox": {"facecolor": "white", "edgecolor": INK, "linewidth": 0.5, "pad": 1.2}}


@dataclass(frozen=True)
class View:
    """Some shells, and where their corners (shells, 4, 2) lie on a pen's axes."""

    pen: Pen
    shells: Ints
    corners: Floats

    def paint(self, colours: Any) -> None:
        """`colours` has one row for each shell of the cover. The SVG gets one image, however many they are."""
        faces = colours[self.shells]
        patches = PolyCollection(
            list(self.corners), facecolors=faces, edgecolors=faces, linewidths=0.2, rasterized=True
        )
        self.pen.axes.add_collection(patches, autolim=False)

    def outline(self, cover: Cover, label: Ints, **style: Any) -> None:
        """The borders of the patches that `label` numbers."""
        nodes = cover.mesh.shells[self.shells]
        pairs = np.sort(np.stack([nodes, np.roll(nodes, -1, axis=1)], axis=2).reshape(-1, 2), axis=1)
        keys = np.column_stack([np.repeat(label[self.shells], 4), pairs])
        _, first, uses = np.unique(keys, axis=0, return_index=True, return_counts=True)
        sides = np.stack([self.corners, np.roll(self.corners, -1, axis=1)], axis=2).reshape(-1, 2, 2)
        self.pen.lines(sides[first[uses == 1]], **style)

    def middle(self, shells: Ints) -> tuple[float, float] | None:
        """Where some shells lie, if this view shows them."""
        points = self.corners[np.isin(self.shells, shells)].reshape(-1, 2)
        return tuple((points.min(axis=0) + points.max(axis=0)) / 2) if len(points) else None

    def places(self, cover: Cover, shells: Ints, points: Floats) -> Floats | None:
        """(k, 2): where some points (k, 3) lie, as the nearest corners of some shells that this view shows."""
        if not (own := np.isin(self.shells, shells)).any():
            return None
        corners = cover.mesh.corners[self.shells[own]].reshape(-1, 3)
        nearest = np.linalg.norm(corners - points[:, None], axis=2).argmin(axis=1)
        return self.corners[own].reshape(-1, 2)[nearest]


def painted(sheet: Sheet, cover: Cover, colours: np.ndarray, severity: Floats) -> list[View]:
    """The plans and the elevations, with the panels outlined. Both arrays have one row for each shell."""
    views = [*skins(sheet, cover), *elevations(sheet, cover, severity)]
    for view in views:
        view.paint(colours)
        view.outline(cover, cover.panel_of, color=GREY, linewidth=0.35)
    return views


def plans(sheet: Sheet, cover: Cover, chosen: Sequence[tuple[str, Ints]]) -> list[View]:
    """Titled plans of some shells, side by side and to one scale, with the girders drawn in."""
    plan = cover.mesh.corners[:, :, :2] / 1000
    low, high = plan.min(axis=(0, 1)), plan.max(axis=(0, 1))
    border = 0.04 * (high - low).max()
    low, high = low - border, high + border
    room, size = FULL / len(chosen), high - low
    width, height = size * min((room - GUTTER - 0.1) / size[0], PLAN_HEIGHT_IN / size[1])
    views, top = [], sheet.top
    for column, (title, shells) in enumerate(chosen):
        left = MARGIN + column * room + GUTTER + (room - GUTTER - 0.1 - width) / 2
        sheet.paragraph(title, left, top, MARGIN + (column + 1) * room - left, weight="bold")
        axes = sheet.axes(left, top + 0.3, width, height)
        pen = to_scale(axes, (low[0], high[0]), (low[1], high[1]), ("x, forward (m)", "y, to port (m)"))
        pen.lines(
            [girder.ends[:, :2] / 1000 for girder in cover.girders],
            color=INK,
            linewidth=GIRDER_PT,
            zorder=2.2,
        )
        views.append(View(pen, shells, plan[shells]))
    return views


def skins(sheet: Sheet, cover: Cover) -> list[View]:
    """The top plating, and beside it the lower plating and flanges if there are any."""
    top, lower = (
        np.flatnonzero(cover.roles.shells(*roles)) for roles in ([Role.TOP], [Role.LOWER, Role.FLANGE])
    )
    name = "Lower plating" if cover.double_skin else "Flanges"
    below = [(f"{name}, from above", lower)] if len(lower) else []
    return plans(sheet, cover, [("Top plating", top), *below])


def elevations(sheet: Sheet, cover: Cover, severity: Floats) -> list[View]:
    """Every girder to one scale, in as many columns as make it largest. Of very many, the most severe."""
    worst = sorted(cover.girders, key=lambda girder: -severity[girder.shells].max())[:MOST_GIRDERS]
    girders = sorted(worst, key=lambda girder: (_is_lengthwise(girder), girder.id))
    if not girders:
        return []
    flat = [_developed(cover, girder) for girder in girders]
    length, depth = np.max([corners.max(axis=(0, 1)) for corners in flat], axis=0)

    def scale(columns: int) -> float:
        rows = math.ceil(len(girders) / columns)
        return min((FULL / columns - 0.15) / length, (ELEVATIONS_HEIGHT_IN / rows - NAME_IN) / depth)

    columns = max(range(1, 5), key=scale)
    rows, inches = math.ceil(len(girders) / columns), scale(columns)
    pitch, top = depth * inches + NAME_IN, sheet.top
    shown = f" The {len(girders)} most severe are shown." if len(girders) < len(cover.girders) else ""
    title = f"Webs, to one scale. Starboard or aft is on the left.{shown}"
    top = sheet.paragraph(title, MARGIN, top, FULL, weight="bold")
    axes = sheet.axes(MARGIN, top, FULL, rows * pitch + 0.03)
    axes.set_axis_off()
    pen, placed = to_scale(axes, (-0.01, FULL - 0.01), (-rows * pitch - 0.03, 0), ("", "")), []
    for number, (girder, corners) in enumerate(zip(girders, flat, strict=True)):
        column, row = divmod(number, rows)
        left, head = column * FULL / columns, -row * pitch - NAME_IN
        axis = int(_is_lengthwise(girder))
        name = f"{girder.name}, {'xy'[axis]} = {round(girder.ends[:, axis].mean() / 1000, 2) + 0.0:.2f} m"
        pen.write(name, (left, head), (1, 1), 1, color=GREY)
        placed.append(corners * inches + (left, head - corners[:, :, 1].max() * inches))
    sheet.top = top + rows * pitch + 0.15
    return [View(pen, np.concatenate([girder.shells for girder in girders]), np.vstack(placed))]


def _is_lengthwise(girder: Girder) -> bool:
    return bool(abs(girder.direction[0]) > abs(girder.direction[1]))


def _developed(cover: Cover, girder: Girder) -> Floats:
    corners = cover.mesh.corners[girder.shells] @ cover.mesh.plane_of(girder.shells).T
    return corners - corners.min(axis=(0, 1))
