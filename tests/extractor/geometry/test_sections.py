"""Plane sections, against shapely's cut of the same plate laid flat."""

import numpy as np
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from holdcheck.extractor.geometry.plating import Z, plating_of
from holdcheck.extractor.geometry.sections import outline, section
from holdcheck.extractor.geometry.segments import lengths
from holdcheck.extractor.hull.scantlings import Scantlings
from holdcheck.extractor.model import Group, Model


def plate(corners):
    nodes, one = np.array(corners, dtype=float), np.ones(1)
    shell = np.minimum(np.arange(4), len(nodes) - 1)[None]
    model = Model("plate", "", nodes, np.arange(len(nodes)), shell, one, 0 * one, one, (Group(),))
    return plating_of(model, 1.0, Scantlings(one, one, ()))


@given(st.floats(-2, 2), st.floats(0, 1.4), st.floats(0.01, 2.99), st.booleans())
def test_the_cut_of_a_leaning_plate_lies_in_it_and_has_its_breadth(lean, taper, z, triangle):
    flat = [(100, 0), (103, 0), (103 - taper, 3), (100 + taper, 3)][: 3 if triangle else 4]
    lines = section(plate([(x, 5 + lean * up, up) for x, up in flat]), Z, z)
    wanted = shapely.Polygon(flat).intersection(shapely.LineString([(0, z), (200, z)]))
    assert lengths(lines).sum() == approx(wanted.length, abs=1e-5)
    assert lines[:, :, 1] == approx(5 + lean * z, abs=1e-5)


def test_a_plane_through_a_corner_gives_one_line():
    diamond = plate([(0, 0, 0), (1, 1, 1), (0, 2, 2), (-1, 1, 1)])
    assert outline(diamond, Z, 1.0) == approx(np.array([[(-1, 1), (1, 1)]]), abs=1e-5)
