"""The plane geometry under the recognition, against what shapely and plain arithmetic give."""

import numpy as np
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from holdcheck.extractor.geometry.scan import scan
from holdcheck.extractor.geometry.segments import faces, joined, straighten
from holdcheck.extractor.hold.webs.plates import merge_shells

seeds = st.integers(0, 10**6)


@given(seeds, st.sampled_from([0.0, 0.0001, 0.0004]))
def test_a_corrugated_outline_in_noisy_pieces_still_encloses_its_area(seed, noise):
    random = np.random.default_rng(seed)
    y = np.arange(41) * 0.55
    wall = np.column_stack([np.resize([0, 0, 1.2, 1.2], 41), y])
    ring = shapely.Polygon([*wall, (25, 22), (25, 0)])
    points = shapely.get_coordinates(ring.segmentize(random.uniform(0.03, 0.4))) + random.uniform(
        -200, 200, 2
    )
    pieces = random.permutation(np.stack([points[:-1], points[1:]], axis=1))
    pieces += random.uniform(-noise, noise, pieces.shape)
    found = faces(joined(straighten(pieces)[0], 0.03, 0.03))
    assert shapely.area(found).max() == approx(ring.area, rel=3e-4)


@given(seeds)
def test_shells_in_any_order_and_sense_give_one_layer_of_plating(seed):
    random = np.random.default_rng(seed)
    cells = random.integers(0, 5, (30, 2))
    thickness = random.choice([10.0, 12.0], len(cells))
    corners = (cells[:, None] + [(0, 0), (1, 0), (1, 1), (0, 1)]) * 0.5
    corners[::2] = corners[::2, ::-1]
    plates, _ = merge_shells(corners, np.arange(120).reshape(30, 4), thickness, np.full(30, 235.0))
    layers = {tuple(cell): thickness[(cells == cell).all(axis=1)] for cell in cells}
    assert sum(plate.shape.area for plate in plates) == approx(len(layers) / 4)
    for cell, modelled in layers.items():
        (plate,) = (
            plate for plate in plates if shapely.contains_xy(plate.shape, *(np.array(cell) + 0.5) / 2)
        )
        assert plate.thickness_mm in modelled


def test_under_a_doubler_the_web_counts_and_of_two_copies_the_thinner():
    def thicknesses(cells, thickness):
        corners = np.array(cells)[:, None] + [(0.0, 0), (1, 0), (1, 1), (0, 1)]
        nodes = np.arange(4 * len(cells)).reshape(-1, 4)
        plates, _ = merge_shells(corners, nodes, np.array(thickness), np.full(len(cells), 235.0))
        return {plate.thickness_mm for plate in plates}

    assert thicknesses([(0, 0), (1, 0), (1, 0)], [14.0, 14.0, 8.0]) == {14}
    assert thicknesses([(0, 0), (1, 0), (1, 0)], [14.0, 14.0, 20.0]) == {14}
    assert thicknesses([(0, 0), (1, 0), (0, 0), (1, 0)], [14.0, 14.0, 8.0, 8.0]) == {8}


@given(seeds)
def test_a_scan_finds_the_narrowest_cut_at_a_vertex(seed):
    hole = shapely.MultiPoint(np.random.default_rng(seed).uniform(0.2, 1.8, (7, 2)).round(2)).convex_hull
    web = shapely.box(0, 0, 2, 2).difference(hole)
    cuts = scan(np.array([web]), 0, 2)
    ends = np.zeros((len(cuts.intervals), 2))
    np.add.at(ends, cuts.interval, cuts.top - cuts.bottom)
    chords = [hole.intersection(shapely.LineString([(u, 0), (u, 2)])).length for u, _ in hole.exterior.coords]
    assert ends.min() == approx(2 - max(chords))
