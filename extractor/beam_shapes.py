"""Area, inertia and centres of Nastran's library sections, built from rectangles."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .model import BeamSection

# Rectangles as (y from, y to, z from, z to), with the shear centre at the origin.
Rectangles = list[tuple[float, float, float, float]]


def _centred(y_0: float, y_1: float, width: float) -> tuple[float, float, float, float]:
    return y_0, y_1, -width / 2, width / 2


def _inverted_t(width: float, height: float, t_f: float, t_w: float) -> Rectangles:
    return [_centred(-t_f / 2, t_f / 2, width), _centred(t_f / 2, height - t_f / 2, t_w)]


def _t(*sizes: float) -> Rectangles:
    return [(-y_1, -y_0, z_0, z_1) for y_0, y_1, z_0, z_1 in _inverted_t(*sizes)]


def _lying_t(width: float, web: float, t_f: float, t_w: float) -> Rectangles:
    return [(z_0, z_1, y_0, y_1) for y_0, y_1, z_0, z_1 in _t(width, web + t_f, t_f, t_w)]


def _angle(width: float, height: float, t_f: float, t_w: float) -> Rectangles:
    return [(-t_f / 2, t_f / 2, -t_w / 2, width - t_w / 2), _centred(t_f / 2, height - t_f / 2, t_w)]


def _i(height: float, b_low: float, b_top: float, t_w: float, t_low: float, t_top: float) -> Rectangles:
    low, top = t_low * b_low**3, t_top * b_top**3
    y = -t_low / 2 - (height - (t_low + t_top) / 2) * top / (low + top or 1)
    web = (y + t_low, y + height - t_top)
    return [_centred(y, web[0], b_low), _centred(*web, t_w), _centred(web[1], y + height, b_top)]


def _even_i(outstands: float, t_w: float, clear: float, height: float) -> Rectangles:
    return _i(height, outstands + t_w, outstands + t_w, t_w, (height - clear) / 2, (height - clear) / 2)


def _channel(width: float, height: float, t_w: float, t_f: float) -> Rectangles:
    b, y = width - t_w / 2, height / 2
    z = 3 * b**2 * t_f / (6 * b * t_f + (height - t_f) * t_w) - t_w / 2
    return [(-y, t_f - y, z, z + width), (t_f - y, y - t_f, z, z + t_w), (y - t_f, y, z, z + width)]


def _box(width: float, height: float, t_f: float, t_w: float) -> Rectangles:
    y, z = height / 2, width / 2
    webs = [(t_f - y, y - t_f, -z, t_w - z), (t_f - y, y - t_f, z - t_w, z)]
    return [_centred(-y, t_f - y, width), _centred(y - t_f, y, width), *webs]


_SHAPES: dict[str, tuple[int, Callable[..., Rectangles]]] = {
    "BAR": (2, lambda width, height: [_centred(-height / 2, height / 2, width)]),
    "T": (4, _t),
    "T1": (4, _lying_t),
    "T2": (4, _inverted_t),
    "L": (4, _angle),
    "I": (6, _i),
    "I1": (4, _even_i),
    "CHAN": (4, _channel),
    "BOX": (4, _box),
}
KNOWN_SHAPES = (*_SHAPES, "ROD", "TUBE", "TUBE2")


def completed(section: BeamSection) -> tuple[BeamSection, tuple[float, float]]:
    """The section with its area and inertias, and y and z of its centroid from its shear centre.

    A section that has its area already, or whose shape is unknown or impossible, comes back as it is.
    """
    sizes, same = section.dimensions, (section, (0.0, 0.0))
    if section.area or not sizes or not min(sizes) >= 0 or not max(sizes) > 0:
        return same
    if section.shape in ("ROD", "TUBE", "TUBE2"):
        outer, inner = (*sizes, 0.0)[:2]
        if section.shape == "TUBE2":  # it gives the wall's thickness
            inner = outer - inner
        if not 0 <= inner < outer:
            return same
        inertia, area = math.pi / 4 * (outer**4 - inner**4), math.pi * (outer**2 - inner**2)
        return replace(section, area=area, i1=inertia, i2=inertia, torsion=2 * inertia), (0.0, 0.0)
    count, build = _SHAPES.get(section.shape, (0, None))
    if build is None or len(sizes) < count or (section.shape != "I" and min(sizes[:count]) <= 0):
        return same
    y_0, y_1, z_0, z_1 = np.array(build(*sizes[:count])).T
    h, b = y_1 - y_0, z_1 - z_0
    if min(h.min(), b.min()) < 0 or not (area := h * b).any():
        return same
    y_c, z_c = (float(np.average((a + c) / 2, weights=area)) for a, c in ((y_0, y_1), (z_0, z_1)))
    y, z = (y_0 + y_1) / 2 - y_c, (z_0 + z_1) / 2 - z_c
    thin, wide = np.minimum(h, b), np.maximum(np.maximum(h, b), 1e-30)
    torsion = float(area @ (thin**2 * (1 / 3 - 0.21 * thin / wide * (1 - (thin / wide) ** 4 / 12))))
    if section.shape == "BOX":  # Bredt's formula
        across, up = sizes[0] - sizes[3], sizes[1] - sizes[2]
        torsion = 2 * (across * up) ** 2 / (across / sizes[2] + up / sizes[3])
    i1, i2, i12 = (float(area @ term) for term in (h**2 / 12 + y**2, b**2 / 12 + z**2, y * z))
    return replace(section, area=float(area.sum()), i1=i1, i2=i2, i12=i12, torsion=torsion), (y_c, z_c)
