"""OCX curves as polylines (n, 3), and contours as closed ones."""

import math
from collections.abc import Callable

import numpy as np

from ....model import Floats
from ..geometry import CURVE_CHORD_M, GAP_M, NOISE_M, Plane, steps, thin, unit
from .document import Document, Element, Unreadable, attribute, children, kind
from .edges import outline
from .nurbs import Basis, cartesian, control_points

JOIN_M = 0.001  # ends this near are one point
MAX_ARC_STEP = math.radians(7.5)  # a circle keeps 99.7 % of its area
MAX_PIECES = 20_000  # curves in one contour
_NO_LENGTH_M = 1e-7  # a shorter curve is a point
_LEVEL = 1e-3  # along an axis on which a conic reaches a smaller share of its size, it has no extreme
_LONGEST_ARC_M = 1e4  # three points that give a longer one lie in a line, but for rounding
_SKEW = 0.02  # the cosine up to which two axes count as at right angles
_NURBS_SAMPLES = 4000  # along a curve, before thinning
_HOLDERS = {"CompositeCurve3D", "OpenCurve", "ClosedCurve", "Contour", "TraceLine", "FreeEdgeCurve3D"}
_NOT_CURVES = {"CurveLength", "Length", "Description", "CustomProperties"}


def polylines(document: Document, holder: Element) -> list[Floats]:
    """Every curve under an element such as OuterContour or TraceLine, in the file's order."""
    return _drawn(document, list(holder.iterchildren("{*}*")))


def trace(document: Document, part: Element) -> list[Floats]:
    """The curves of a stiffener or a seam: in a TraceLine or, in schema 2.8, directly in the part."""
    return _drawn(document, children(part, "TraceLine") or children(part, "CompositeCurve3D", *_CURVES))


def _drawn(document: Document, elements: list[Element]) -> list[Floats]:
    lines = []
    for element in elements:
        name = kind(element)
        if name in _CURVES:
            lines.append(_CURVES[name](document, element))
        elif name in _HOLDERS:
            lines += polylines(document, element)
        elif name not in _NOT_CURVES:
            raise Unreadable(f"{name} is not a curve of OCX 2.8 to 3.2")
    return [line for line in lines if steps(line).sum() > _NO_LENGTH_M]


def chains(lines: list[Floats]) -> list[Floats]:
    """Join curves end to end, whatever their order and sense. A closed chain ends on its first point."""
    if len(lines) > MAX_PIECES:
        raise Unreadable(f"a contour has over {MAX_PIECES} pieces")
    ends = np.array([(line[0], line[-1]) for line in lines]).reshape(-1, 2, 3)
    joined = []
    for first in range(len(lines)):
        if np.isinf(ends[first, 0, 0]):
            continue
        ends[first] = np.inf
        chain = _grow(lines[first], lines, ends)
        if not is_closed(chain):
            chain = _grow(chain[::-1], lines, ends)[::-1]
        joined.append(chain)
    return joined


def _grow(start: Floats, lines: list[Floats], ends: Floats) -> Floats:
    """Add unused lines to the end of `start`; `ends` marks the used ones with infinity."""
    pieces, length = [start], float(steps(start).sum())
    while True:
        tip = pieces[-1][-1]
        gaps = np.linalg.norm(ends - tip, axis=2)
        row, end = np.unravel_index(gaps.round(6).argmin(), gaps.shape)
        home = float(np.linalg.norm(tip - start[0]))
        if home <= min(GAP_M, gaps[row, end] + 1e-6) and length > 3 * GAP_M:
            chain = np.concatenate(pieces)
            return np.vstack([chain[:-1] if home <= JOIN_M else chain, start[:1]])
        if gaps[row, end] > GAP_M:
            return np.concatenate(pieces)
        line = lines[row][::-1] if end else lines[row]
        pieces.append(line[1:] if gaps[row, end] <= JOIN_M else line)
        length += float(steps(line).sum())
        ends[row] = np.inf


def is_closed(line: Floats) -> bool:
    return len(line) > 2 and bool((line[0] == line[-1]).all())


def loops(document: Document, *holders: Element) -> list[Floats]:
    """The closed contours under some elements of one kind; none if they are empty."""
    found = []
    for chain in chains(outline([line for holder in holders for line in polylines(document, holder)])):
        gap = float(np.linalg.norm(chain[0] - chain[-1]))
        if gap > GAP_M:
            raise Unreadable(f"its {kind(holders[0])} is open by {gap * 1e3:.0f} mm")
        if len(chain) > 3:
            found.append(chain if is_closed(chain) else np.vstack([chain, chain[:1]]))
    return found


def conic(centre: Floats, first: Floats, second: Floats, sweep: float = math.tau) -> Floats:
    """centre + first cos(a) + second sin(a) for a from 0 to `sweep`, with a point at each extreme."""
    radius = max(float(np.linalg.norm(first)), float(np.linalg.norm(second)), 1e-9)
    step = min(MAX_ARC_STEP, math.sqrt(8 * CURVE_CHORD_M / radius))
    extremes = np.arctan2(second, first)[np.hypot(first, second) > _LEVEL * radius] % math.pi
    stops = [0.0]
    for angle in sorted([*extremes, *(extremes + math.pi)]):
        if stops[-1] + step / 20 < angle < sweep - step / 20:
            stops.append(float(angle))
    runs = zip(stops, [*stops[1:], sweep], strict=True)
    parts = [np.linspace(a, b, max(1, math.ceil((b - a) / step - 1e-6)), endpoint=False) for a, b in runs]
    angles = np.concatenate([*parts, [sweep]])[:, None]
    return centre + first * np.cos(angles) + second * np.sin(angles)


def _through(start: Floats, middle: Floats, end: Floats, whole: bool) -> Floats:
    """The arc, or the whole circle, through three points."""
    a, b = middle - start, end - start
    normal = np.cross(a, b)
    if np.linalg.norm(normal) <= NOISE_M * (np.linalg.norm(b) + NOISE_M):
        if whole or np.linalg.norm(b) < JOIN_M < np.linalg.norm(a):
            raise Unreadable("three points of a circle lie in one line")
        return np.array([start, end])
    centre = start + np.cross((a @ a) * b - (b @ b) * a, normal) / (2 * normal @ normal)
    first = start - centre
    second = np.cross(unit(normal), first)
    sweep = math.tau if whole else math.atan2((end - centre) @ second, (end - centre) @ first) % math.tau
    if np.linalg.norm(first) * sweep > _LONGEST_ARC_M:
        raise Unreadable("three points of a circle lie in one line")
    line = conic(centre, first, second, sweep)
    line[0], line[-1] = start, start if whole else end
    return line


def _line(document: Document, element: Element) -> Floats:
    return np.array([document.point(element, "StartPoint"), document.point(element, "EndPoint")])


def _polyline(document: Document, element: Element) -> Floats:
    points = [document.coordinates(point) for point in element.iter("{*}Point3D")]
    if len(points) < 2:
        raise Unreadable("PolyLine3D has fewer than two points")
    closed = attribute(element, "isClosed").lower() in ("true", "1") and points[0] != points[-1]
    return np.array(points + points[:1] if closed else points)


def _arc(document: Document, element: Element) -> Floats:
    start, middle, end = (
        document.point(element, f"{name}Point") for name in ("Start", "Intermediate", "End")
    )
    return _through(start, middle, end, whole=False)


def _circle_through(document: Document, element: Element) -> Floats:
    points = [np.array(document.coordinates(at)) for at in element.iter("{*}Point3D")]
    if len(points) != 3:
        raise Unreadable("CircumCircle3D needs three points")
    return _through(points[0], points[1], points[2], whole=True)


def _circle(document: Document, element: Element) -> Floats:
    plane = Plane.normal_to(
        document.point(element, "Center", "Origin"), document.direction(element, "Normal")
    )
    radius = document.size(element, "Diameter") / 2
    return conic(plane.origin, radius * plane.axes[0], radius * plane.axes[1])


def _ellipse(document: Document, element: Element) -> Floats:
    major = document.direction(element, "MajorAxis")
    if children(element, "MinorAxis"):
        minor = document.direction(element, "MinorAxis")
    else:
        minor = unit(np.cross(document.direction(element, "Normal"), major))
    if abs(major @ minor) > _SKEW or not minor.any():
        raise Unreadable("the axes of an ellipse are not at right angles")
    a, b = (document.size(element, f"{name}Diameter") / 2 for name in ("Major", "Minor"))
    return conic(document.point(element, "Center", "Origin"), a * major, b * minor)


def _nurbs(document: Document, element: Element) -> Floats:
    basis = Basis.of(element, "NURBSproperties", "KnotVector")
    control = control_points(document, element, basis.count)
    breaks = basis.breaks
    per_span = 1 if basis.degree == 1 else int(np.clip(_NURBS_SAMPLES // len(breaks), 8, 256))
    at = np.linspace(breaks[:-1], breaks[1:], per_span, endpoint=False).T.ravel()
    return thin(cartesian(basis.evaluate(control, np.append(at, breaks[-1]))))


_CURVES: dict[str, Callable[[Document, Element], Floats]] = {
    "Line3D": _line,
    "PolyLine3D": _polyline,
    "CircumArc3D": _arc,
    "CircumCircle3D": _circle_through,
    "Circle3D": _circle,
    "Ellipse3D": _ellipse,
    "NURBS3D": _nurbs,
}
