"""NURBS curves and surfaces, evaluated by scipy in homogeneous coordinates."""

from dataclasses import dataclass

import numpy as np
from scipy.interpolate import BSpline

from ....model import Floats
from .document import Document, Element, Unreadable, attribute, needed, numbers

MAX_DEGREE = 25  # OpenCASCADE's limit too
MAX_CONTROL_POINTS = 200_000  # a hull surface has a few thousand
_WEIGHT_RANGE = (1e-9, 1e9)  # outside it the points lose all their digits


@dataclass(frozen=True)
class Basis:
    """The B-splines of one direction."""

    knots: Floats
    degree: int

    @classmethod
    def of(cls, element: Element, properties: str, vector: str) -> "Basis":
        stated, listed = needed(element, properties), needed(element, vector)
        degree = int(numbers(attribute(stated, "degree"), 1)[0])
        knots = np.array(numbers(attribute(listed, "value") or listed.text or ""))
        if not 1 <= degree <= MAX_DEGREE or len(knots) < 2 * degree:
            raise Unreadable(f"a NURBS has degree {degree} and {len(knots)} knots")
        if attribute(stated, "numCtrlPts") == str(len(knots) - degree + 1):
            knots = np.pad(knots, 1, mode="edge")  # some kernels leave out the idle end knots
        elif attribute(stated, "numCtrlPts") == str(len(knots) - degree - 2):
            knots = knots[:-1]  # CADMATIC writes one too many for a closed direction
        if (np.diff(knots) < 0).any() or knots[degree] >= knots[-degree - 1]:
            raise Unreadable("the knots of a NURBS do not rise")
        return cls(knots, degree)

    @property
    def count(self) -> int:
        """How many control points it takes."""
        return len(self.knots) - self.degree - 1

    @property
    def breaks(self) -> Floats:
        """The parameters at which its polynomial pieces meet, and its ends."""
        return np.unique(self.knots[self.degree : -self.degree])

    def evaluate(self, control: Floats, at: Floats, axis: int = 0) -> Floats:
        # Just inside the end, where a knot repeated too often would give zero.
        first, last = self.knots[self.degree], self.knots[-self.degree - 1]
        at = np.minimum(at, np.nextafter(last, first))
        return BSpline(self.knots, control, self.degree, axis=axis)(at)


def control_points(document: Document, element: Element, count: int) -> Floats:
    """(count, 4): x, y and z times the weight, and the weight."""
    listed = element.findall("{*}ControlPtList/{*}ControlPoint")
    if len(listed) != count or count > MAX_CONTROL_POINTS:
        raise Unreadable(f"a NURBS has {len(listed)} control points and knots for {count}")
    weights: Floats = np.array([numbers(attribute(point, "weight") or "1", 1) for point in listed])
    if not weights.any():  # written by some for a curve that is not rational
        weights += 1
    if not (weights > _WEIGHT_RANGE[0]).all() or weights.max() > _WEIGHT_RANGE[1]:
        raise Unreadable("a NURBS has a weight that is not a positive number")
    return np.hstack([np.array([document.coordinates(point) for point in listed]) * weights, weights])


def cartesian(homogeneous: Floats) -> Floats:
    return homogeneous[..., :3] / homogeneous[..., 3:]
