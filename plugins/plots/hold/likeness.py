"""Which members are so alike that one drawing stands for them all."""

import numpy as np
import shapely

from ....calc.hold.capacity import FloorResult, GirderResult
from ....calc.hold.shear import EQUAL_STRENGTH
from ....extractor.hold.webs.web import Web
from ....extractor.model import Floats

_SAME_M = 0.012  # less than a line's width in an enlarged bay


def webs_alike(one: Web, other: Web, limits: tuple[float, float] = (-1e4, 1e4)) -> bool:
    """The same plates, openings, stiffeners and crossings between two u."""
    (kinds, boxes), (other_kinds, other_boxes) = _features(one, limits), _features(other, limits)
    if one.member != other.member or sorted(kinds) != sorted(other_kinds):
        return False
    same = np.abs(boxes[:, None] - other_boxes).max(axis=2, initial=0) <= _SAME_M
    same &= np.array(kinds)[:, None] == np.array(other_kinds)
    return bool(same.any(axis=0).all() and same.any(axis=1).all())


def results_alike(one: FloorResult | GirderResult, other: FloorResult | GirderResult) -> bool:
    """The same figures, but for what rounding in a deck does to them."""
    first, second = _figures(one), _figures(other)
    return len(first) == len(second) and np.allclose(first, second, rtol=EQUAL_STRENGTH, atol=0.002)


def _features(web: Web, limits: tuple[float, float]) -> tuple[list[str], Floats]:
    """What each part of the drawing is, and its box."""
    kinds = [f"{plate.thickness_mm:.2f} {plate.yield_mpa:.0f}" for plate in web.plates]
    kinds += [opening.kind for opening in web.openings]
    kinds += ["stiffener"] * len(web.stiffeners) + ["crossing"] * len(web.crossings)
    lines = np.concatenate([web.stiffeners, web.crossings])
    shapes = [part.shape for part in (*web.plates, *web.openings)] + list(map(shapely.LineString, lines))
    boxes = shapely.bounds(np.array(shapes, object)).reshape(-1, 4)
    shown = (boxes[:, 2] > limits[0]) & (boxes[:, 0] < limits[1])
    boxes[:, ::2] = boxes[:, ::2].clip(*limits)
    return [kind for kind, seen in zip(kinds, shown, strict=True) if seen], boxes[shown]


def _figures(member: FloorResult | GirderResult) -> list[float]:
    found: list[float] = [member.buckling]
    if isinstance(member, FloorResult):
        found += [member.weight, member.B_DB_m, member.B_DB_i_m, member.B_DB_e_m, member.B_DB_h_m or 0]
    for end in member.ends.values():
        for cut in (end.cut, end.opening_cut) if end else (None, None):
            found += (
                [cut.area_mm2, cut.strength_kN, cut.eta, cut is end.governing_cut] if end and cut else [-1]
            )
    return found
