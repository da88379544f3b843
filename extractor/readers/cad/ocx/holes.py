"""Openings as closed polylines in ship coordinates: catalogue shapes put in place, and inner contours."""

import math

import numpy as np

from ....model import Floats
from ..geometry import thin, unit
from .curves import conic, loops
from .document import Document, Element, Unreadable, attribute, children, kind, needed, numbers

_PLACED = ("Hole2DContour", "SlotContour")
_DRAWN = ("InnerContour", "OuterContour")  # schema 3.1 calls a contour in PlateCutBy an outer one
_U, _V = np.eye(3)[:2]
_EXPONENTS = (0.1, 1000)  # from a thin star to a rectangle; beyond them the powers overflow
_QUADRANTS = ((1, 1), (-1, 1), (-1, -1), (1, -1))


def openings_of(part: Element) -> list[Element]:
    """The openings that a panel, plate or bracket lists."""
    listed = [each for cuts in children(part, "CutBy", "PlateCutBy") for each in cuts.iterchildren("{*}*")]
    listed = [each for each in listed if kind(each) not in ("Description", "CustomProperties")]
    return listed + children(part, *_PLACED, "InnerContour")


def outlines(document: Document, opening: Element) -> list[Floats]:
    """The closed polylines (n, 3) of one listed opening."""
    if kind(opening) not in (*_PLACED, *_DRAWN):
        raise Unreadable("it is not an opening of OCX 2.8 to 3.2")
    if kind(opening) in _DRAWN:
        found = loops(document, opening)
    else:
        frame = needed(opening, "Transformation")
        u = document.direction(frame, "PrimaryAxis")
        normal = unit(np.cross(u, document.direction(frame, "SecondaryAxis")))
        if not normal.any():
            raise Unreadable("its two axes are parallel")
        # The third coordinate counts: some exporters give the shape in ship coordinates and no shift.
        axes = np.array([u, np.cross(normal, u), normal])
        shapes = _shape(document, document.target(needed(opening, "HoleRef")))
        found = [document.point(frame, "Origin") + shape @ axes for shape in shapes]
    if not found:
        raise Unreadable("it has no contour")
    return found


def _shape(document: Document, hole: Element) -> list[Floats]:
    """A catalogue shape about its own origin: width along u, height along v."""
    for shape in hole.iter("{*}*"):
        name = kind(shape)
        if name == "Contour":
            return loops(document, shape)
        if name == "ParametricCircle":
            radius = document.size(shape, "Diameter") / 2
            return [_rounded(radius, radius, radius)]
        if name in ("Ellipse", "SuperElliptical") and children(shape, "MajorDiameter"):
            a, b = (document.size(shape, f"{axis}Diameter") / 2 for axis in ("Major", "Minor"))
            return [_super_ellipse(a, b, numbers(attribute(shape, "exponent") or "2", 1)[0])]
        if name in ("RectangularHole", "SymmetricalHole", "SuperElliptical", "RectangularMickeyMouseEars"):
            a, b = document.size(shape, "Width") / 2, document.size(shape, "Height") / 2
            if name == "SuperElliptical":
                # Up to schema 3.1 the equation is (u / Height)^e + (v / Width)^e = 1: the two are semi-axes.
                return [_super_ellipse(2 * b, 2 * a, numbers(attribute(shape, "exponent") or "2", 1)[0])]
            if name == "RectangularMickeyMouseEars":
                return _with_ears(
                    a, b, document.size(shape, "Radius"), document.optional(shape, "Displacement")
                )
            fillet = document.optional(shape, "FilletRadius")
            return [_rounded(a, b, min(a, b, math.inf if fillet is None else max(fillet, 0)))]
    raise Unreadable("its shape in the hole catalogue is not one of OCX 2.8 to 3.2")


def _rounded(a: float, b: float, radius: float) -> Floats:
    corners = []
    for across, up in _QUADRANTS:
        centre = across * (a - radius) * _U + up * (b - radius) * _V
        arc = conic(centre, across * radius * _U, up * radius * _V, math.pi / 2) if radius else centre[None]
        corners.append(arc[:: across * up])
    return np.vstack([*corners, corners[0][:1]])


def _super_ellipse(a: float, b: float, exponent: float) -> Floats:
    if not _EXPONENTS[0] <= exponent <= _EXPONENTS[1]:
        raise Unreadable(f"its exponent is {exponent:g}")
    angles = np.linspace(0, math.tau, 1441)
    rays = np.column_stack([np.cos(angles), np.sin(angles)])
    rays /= np.abs(rays).max(axis=1, keepdims=True)
    rays /= (np.abs(rays) ** exponent).sum(axis=1, keepdims=True) ** (1 / exponent)
    return thin(rays @ np.array([a * _U, b * _V]))


def _with_ears(a: float, b: float, radius: float, displacement: float | None) -> list[Floats]:
    """A rectangle, and a circle at each corner that passes `displacement` outside it."""
    inset = (radius - (displacement or 0)) / math.sqrt(2)
    centres = [across * (a - inset) * _U + up * (b - inset) * _V for across, up in _QUADRANTS]
    return [_rounded(a, b, 0), *(conic(centre, radius * _U, radius * _V) for centre in centres)]
