"""The model in three dimensions, cut open and coloured by role."""

from collections.abc import Sequence

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.colors import to_rgba_array
from matplotlib.patches import Patch
from PIL import Image
from scipy import ndimage

from ....extractor.geometry.plating import Plating, X, Y, Z
from ....extractor.hold.roles import ROLE_NAMES, Role, Roles, hold_reach
from ....extractor.hold.structure import HoldStructure
from ....extractor.model import Floats, Ints, Mask
from ..pen import Pen
from ..raster import clip, nearest_triangles, without_pinholes
from ..style import GREY, ROLE_COLOURS

Box = tuple[tuple[float, float], tuple[float, float], tuple[float, float]]
_ALL = (-np.inf, np.inf)
_UNDER_M = 0.03  # the cut that lifts off the inner bottom
_OVERSAMPLING = 1.5
# A line is drawn where the depth jumps by more than this, and at a fold sharper than those of a meshed bilge.
_BREAK_PX, _FOLD_COSINE = 2.5, np.cos(np.radians(28))
_SPECK_PX = 24  # a shorter line is a crack between unlike meshes, and no edge
# The forward end is shown this far to starboard, in shares of the knuckle's y: short of the wing tanks, whose
# insides would hide the bulkhead.
_STARBOARD_SHARE = 0.55
_LIGHT = np.array([-0.30, -0.52, 0.80])


def double_bottom_box(reach: tuple[float, float], level: float) -> Box:
    """What is left when everything from the inner bottom up is taken off."""
    return reach, _ALL, (-np.inf, level - _UNDER_M)


def shown_reach(hold: HoldStructure, plating: Plating, roles: Roles) -> tuple[float, float]:
    """The x between which a hold is shown: to the far sides of its stools and bulkheads."""
    walls = plating.within(X, *hold_reach(hold)) & np.isin(roles, (Role.STOOL, Role.BULKHEAD))
    walls &= np.abs(plating.normal[X]) > 0.3
    start, end = (
        plating.low[X][walls].min(initial=hold.hold.x_aft_m),
        plating.high[X][walls].max(initial=hold.hold.x_fwd_m),
    )
    return float(start) - _UNDER_M, float(end) + _UNDER_M


def hold_boxes(hold: HoldStructure, reach: tuple[float, float]) -> list[Box]:
    """The double bottom, the port side, the forward end, and the foot of the aft bulkhead."""
    (start, end), measured = reach, hold.hold
    level, length = measured.inner_bottom_height_m, measured.x_fwd_m - measured.x_aft_m
    aft, fwd = measured.x_aft_m + 0.13 * length, measured.x_fwd_m - 0.06 * length
    port, above = (0.27 * float(hold.knuckles[:, 1].max()), np.inf), (level - _UNDER_M, np.inf)
    return [
        double_bottom_box((start, end), level),
        ((start, aft), port, (above[0], level + 0.33 * measured.depth_m)),
        ((aft, fwd), port, above),
        ((fwd, end), (_STARBOARD_SHARE * float(hold.knuckles[:, 2].min()), np.inf), above),
    ]


def plot_cutaway(
    axes: Axes,
    plating: Plating,
    roles: Roles,
    boxes: Sequence[Box],
    elevation_deg: float = 24,
    azimuth_deg: float = 42,
) -> list[Artist]:
    """What lies in the boxes, seen from the starboard quarter in parallel projection. Returns the legend's keys."""
    view = _view(np.radians(elevation_deg), np.radians(azimuth_deg))
    triangles, shell = (
        np.concatenate(part) for part in zip(*(_cut(plating, box) for box in boxes), strict=True)
    )
    axes.set_axis_off()
    if not len(shell):
        return []
    seen = ((triangles - triangles[0, 0]).reshape(-1, 3) @ view.T.astype(np.float32)).T
    size = np.maximum(np.round(axes.bbox.size).astype(int), 8)
    width, height = (size * _OVERSAMPLING).astype(int)
    (left, right), (low, high) = ((float(row.min()), float(row.max())) for row in seen[:2])
    scale = 0.98 * min(width / (right - left + 1e-3), height / (high - low + 1e-3))
    seen[0] = (seen[0] - (left + right) / 2) * scale + width / 2
    seen[1] = ((low + high) / 2 - seen[1]) * scale + height / 2
    nearest, depth = nearest_triangles(seen.T.reshape(-1, 3, 3), width, height)
    nearest, depth = without_pinholes(nearest, depth * scale, _BREAK_PX)

    normal = plating.normal[:, shell].T
    normal = normal * -np.sign(normal @ view[2])[:, None]
    image = _shaded(nearest, depth, roles[shell], normal).resize(tuple(size), Image.Resampling.HAMMING)
    axes.imshow(np.asarray(image), extent=(0, size[0], 0, size[1]), interpolation="none")
    _compass(Pen(axes), view)
    return [
        Patch(facecolor=ROLE_COLOURS[role], edgecolor=GREY, linewidth=0.4, label=ROLE_NAMES[role])
        for role in np.flatnonzero(np.bincount(roles[shell]))
    ]


def _view(elevation: float, azimuth: float) -> Floats:
    """Rows: to the right, up, and away from the eye, on ship axes."""
    away = np.array(
        [np.cos(azimuth) * np.cos(elevation), np.sin(azimuth) * np.cos(elevation), -np.sin(elevation)]
    )
    right = np.array([np.sin(azimuth), -np.cos(azimuth), 0])
    return np.stack([right, np.cross(right, away), away])


def _cut(plating: Plating, box: Box) -> tuple[Floats, Ints]:
    """The triangles in a box, and the shell of each."""
    shell = np.flatnonzero(np.logical_and.reduce([plating.reaches(axis, *box[axis]) for axis in (X, Y, Z)]))
    nodes = plating.shells[:, shell].T
    quad = nodes[:, 2] != nodes[:, 3]
    triangles = plating.nodes.astype(np.float32)[np.concatenate([nodes[:, :3], nodes[quad][:, [0, 2, 3]]])]
    shell = np.concatenate([shell, shell[quad]])
    whole = np.logical_and.reduce([plating.within(axis, *box[axis]) for axis in (X, Y, Z)])[shell]
    cut = triangles[~whole], shell[~whole]
    for axis, limits in enumerate(box):
        for sign, limit in zip((1, -1), limits, strict=True):
            cut = clip(*cut, axis, sign, limit) if np.isfinite(limit) else cut
    return np.concatenate([triangles[whole], cut[0]]), np.concatenate([shell[whole], cut[1]])


def _shaded(nearest: Ints, depth: Floats, roles: Roles, normals: Floats) -> Image.Image:
    """Flat light, and a dark line wherever the depth breaks or kinks, or the role changes. Depth is in pixels."""
    levels = 8
    light = np.clip((normals @ _LIGHT + 0.3) / 1.2 * levels, 0, levels - 1).astype(np.uint8)
    # The last entry serves the background, whose triangle is -1.
    role = np.append(roles, np.uint8(len(ROLE_COLOURS)))[nearest]
    tone = np.append(light + 1, np.uint8(levels))[nearest]
    tone[_edges(nearest, depth, role, normals) & (nearest >= 0)] = 0
    shades = np.r_[0.5, np.linspace(0.72, 1, levels)]
    palette = to_rgba_array([*ROLE_COLOURS, "white"])[:, None, :3] * shades[:, None]
    image = Image.fromarray(role * np.uint8(levels + 1) + tone)
    image.putpalette((255 * palette).round().astype(np.uint8).tobytes())
    return image.convert("RGB")


def _edges(nearest: Ints, depth: Floats, role: Roles, normals: Floats) -> Mask:
    """The pixels after which the surface breaks off, folds or changes its role, without the lone ones."""
    edge = np.zeros(nearest.shape, bool)
    for found, triangle, distance, kind in (
        (edge, nearest, depth, role),
        (edge.T, nearest.T, depth.T, role.T),
    ):
        found[1:-1] |= (np.abs(np.diff(distance, 2, axis=0)) > _BREAK_PX) | (kind[1:-1] != kind[2:])
        rows, columns = np.nonzero(triangle[:-1] != triangle[1:])
        cosines = (normals[triangle[rows, columns]] * normals[triangle[rows + 1, columns]]).sum(axis=1)
        found[rows, columns] |= cosines < _FOLD_COSINE
    labels = np.zeros(edge.shape, np.int32)
    ndimage.label(edge, np.ones((3, 3)), output=labels)
    return edge & (np.bincount(labels.ravel()) > _SPECK_PX)[labels]


def _compass(pen: Pen, view: Floats) -> None:
    origin = pen.moved((0, 0), 42, 6)
    for axis, name in enumerate(("forward", "port")):
        right, up = view[:2, axis]
        tip = pen.moved(origin, 20 * right, 20 * up)
        pen.lines([(origin, tip)], color=GREY, linewidth=0.8)
        pen.write(name, tip, (np.sign(right), 0), color=GREY)
