"""The volume over any inner bottom, and what a gap in the boundary costs."""

import tomllib
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from holdcheck.extractor.hold.volume import read_volume
from holdcheck.extractor.hull.options import HoldOption
from holdcheck.test_models.hold.design import InnerBottom, Well
from holdcheck.test_models.hold.generator import build
from holdcheck.test_models.hold.layout import Layout

from support.model_edits import shells, taking, with_plates, within, without
from support.named_ships import SMALL, ship
from support.placed import QUICK, placed
from workings.volume import hold_volume

HEIGHTS_M = (1.0, 3.0, 6.0, 11.0)
FEATURES = {
    "wells, access holes and a ramp": ship(
        wells=Well(3, 2), access_holes=True, inner_bottom=InnerBottom(rise_m=((107.65, 0), (112.75, 0.6)))
    ),
    "camber and a bent knuckle": ship(inner_bottom=InnerBottom(camber_m=0.1, knuckle_radius_m=0.4)),
    "a raised tunnel": ship(
        duct_keel=True, girders_y_m=(1.64, 5.74, 9.02), inner_bottom=InnerBottom(tunnel_m=0.4)
    ),
}


@cache
def sound():
    return build(SMALL, replace(QUICK, size_m=0.9))


def volume_of(model, design=SMALL):
    return read_volume(*placed(model, design), design.depth_m)


def at_heights(volume):
    return np.array([volume(height) for height in HEIGHTS_M])


def real(design=SMALL):
    return at_heights(hold_volume(Layout(design), 0))


@pytest.mark.parametrize("name", FEATURES)
def test_a_real_ship_is_closed_and_has_its_volume(name):
    design = FEATURES[name]
    volume = volume_of(build(design, replace(QUICK, unmerged=True, noise_mm=0.3)), design)
    assert volume.gap is None
    assert at_heights(volume.curve.at) == approx(real(design), rel=0.002, abs=2)


def test_manholes_in_a_corrugation_and_by_a_corner_are_no_gaps():
    in_corrugation = shells(sound(), "bulkhead", x=(110, 120), y=(3.28, 4.1), z=(7, 8))
    by_corner = shells(sound(), "hopper", x=(100.85, 101.7), z=(2.5, 3.3))
    volume = volume_of(without(sound(), in_corrugation | by_corner))
    assert volume.gap is None
    assert at_heights(volume.curve.at) == approx(real(), rel=0.002)


def test_a_gap_in_the_hopper_between_tight_frames_adds_no_volume():
    frames = [[(x, 11.48, 1.8), (x, 16.1, 1.8), (x, 16.1, 6), (x, 16.1, 6)] for x in (102.55, 110.2)]
    model = with_plates(without(sound(), shells(sound(), "hopper", x=(102.55, 110.2), z=(3, 5))), frames)
    volume = volume_of(model)
    assert volume.gap.code == "hold-not-closed"
    assert (at_heights(volume.curve.at) < 1.001 * real()).all()
    assert (at_heights(volume.most.at) > 0.999 * real()).all()


def test_the_least_volume_loses_a_tank_that_stands_where_the_sections_are_open():
    plan = [(103, 16.1), (103, 12.1), (108, 12.1), (108, 16.1)]
    walls = [[(*a, 8), (*b, 8), (*b, 10), (*a, 10)] for a, b in zip(plan, plan[1:], strict=False)]
    tank = [*walls, *([(*corner, z) for corner in plan] for z in (8, 10))]
    hole = shells(sound(), "bulkhead", x=(110, 120), y=(2, 7), z=(7, 11))
    volume = volume_of(with_plates(without(sound(), hole), tank))
    assert volume.curve.at(11) == approx(real()[-1], rel=0.002)
    assert volume.curve.at(11) - volume.least.at(11) == approx(2 * 5 * 4 * 2, rel=0.02)


def test_walls_that_stop_low_may_go_on_and_the_lines_to_paste_are_a_hold_table():
    model = taking(sound(), within(sound().nodes[sound().shells].mean(axis=1), z=(-1, 12)))
    volume = volume_of(model)
    assert "nothing encloses it above" in volume.gap.message
    assert volume.curve.at(11) < 0.97 * real()[-1]
    assert volume.most.at(11) == approx(real()[-1], rel=0.002)
    table = HoldOption(**tomllib.loads(volume.gap.settle)["hold"][0])
    assert 100 < table.x_m < 112.75 and table.volume_m3


@pytest.mark.parametrize("top", [3.0, 19.6], ids=["casing", "trunk"])
def test_a_box_on_the_inner_bottom_holds_no_cargo_and_is_no_hold_end(top):
    plan = [(100.9, 0), (100.9, 1.2), (104.9, 1.2), (104.9, 0)]
    walls = [[(*a, 1.8), (*b, 1.8), (*b, top), (*a, top)] for a, b in zip(plan, plan[1:], strict=False)]
    model = with_plates(sound(), [*walls, [(*corner, top) for corner in plan]])
    assert placed(model, SMALL)[1].limits == approx((100, 112.75), abs=0.005)
    lost = 4 * 2.4 * np.minimum(HEIGHTS_M, top - 1.8)
    assert real() - at_heights(volume_of(model).curve.at) == approx(lost, rel=0.05, abs=1)


def test_a_long_gap_in_an_inner_side_adds_no_volume_between_the_frames_behind_it():
    def wall(start, end, low, high):
        return [(start, 14.9, low), (end, 14.9, low), (end, 14.9, high), (start, 14.9, high)]

    rest = [wall(97, 116, 4, 7), wall(97, 116, 11, 16), wall(97, 103, 7, 11), wall(110, 116, 7, 11)]
    frames = [[(x, 15.6, 6), (x, 16.1, 6), (x, 16.1, 14), (x, 15.6, 14)] for x in (103, 110)]
    whole = volume_of(with_plates(sound(), [*rest, *frames, wall(103, 110, 7, 11)]))
    volume = volume_of(with_plates(sound(), [*rest, *frames]))
    assert volume.gap.code == "hold-not-closed"
    assert real()[-1] - whole.curve.at(11) > 150
    assert volume.curve.at(11) == approx(whole.curve.at(11), rel=0.002)
