"""The load cases of a cover, and the fittings and coamings that they size."""

import math
from dataclasses import replace

import numpy as np
import pytest

from holdcheck.test_models.hatch.edits import (
    with_second_leaf,
)
from holdcheck.test_models.hatch.generator import cover_model

from support.covers import A_V, MODEL, SPEC, STACK, codes, compared, plain, run


def test_container_forces_reach_the_supports_and_size_the_fittings():
    pads, stoppers = {"area_mm2": 30_000}, {"lengthwise": 2, "athwartships": 4, "area_mm2": 5000}
    model = cover_model(replace(SPEC, bays=1, bay=4800, per_bay=12))
    result = run(
        model,
        cover={"mass_t": 5},
        stack=[STACK],
        pads=pads,
        stoppers=stoppers,
        anti_lifting={"section_mm2": 500},
    )
    half, tilt = 9.81 * 75 / 2 * (1 + A_V), 0.42 * 3.5 / 2.4
    assert [case.load_kN for case in result.load_cases[1:]] == pytest.approx(
        [2 * half, 1.8 * half, 1.8 * half], rel=1e-4
    )
    # Each end girder: feet 1.2 m off the middle of 3.6 m, and B_y = 180 kN at 0.72 m above the stopper.
    tipping = (2 * half * tilt * 1.2 + 180 * 0.72) / 3.6
    assert compared(result, "support_pressure") == ((0.45 * half + tipping) / 30, 1.05 * 25)
    assert compared(result, "anti_lifting") == ((tipping - 0.45 * half) / 0.5, 150)
    assert compared(result, "stopper_pressure") == (0.5 * 9.81 * 80 / 4 / 5, 1.05 * 40)
    assert "above_load_line_m" in result.check("stopper_pressure").reason


def test_partial_mixed_and_point_load_cases():
    narrow = STACK | {"y_m": [-1.2, 0, 1.2], "foot_width_m": 1.2}
    short = narrow | {"size_ft": 20, "x_m": [1.2, 3.6], "foot_length_m": 2.4, "mass_t": 40}
    point = {"name": "crane", "x_m": 1.2, "y_m": [-0.6, 0.6], "force_kN": 100}
    result = run(stack=[narrow, short], cargo={"mixed_stowage": True}, point_load=[point])
    tonnes = {case.name: case.load_kN / 9.81 / (1 + A_V) for case in result.load_cases}
    expected = {
        "crane": 200 / 9.81,
        "40 ft, full, upright": 225,
        "40 ft, port side empty, upright": 150,
        "40 ft, both sides empty, heeled to starboard": 0.9 * 75,
        "20 ft, full, upright": 240,
        "mixed stowage, full, upright": 225 + 120,
    }
    assert {name: tonnes[name] for name in expected} == pytest.approx(expected, rel=1e-4)
    # The stiffener under a point load lies between the propped and the simply supported beam.
    stress, simple = result.check("stiffener_point_load_stress").worst, 116.4 * 2.4 / 4 / 155.05 * 1000
    assert stress.case == "crane" and 0.55 * simple < stress.demand < simple


def test_coamings_of_both_ship_types():
    stay = {"shape": "T", "height_mm": 450, "web_mm": 10, "flange_width_mm": 100, "flange_mm": 12}
    wall = {
        "wall": "front",
        "x_m": 153,
        "above_load_line_m": 6,
        "plate_mm": 11,
        "spacing_m": 0.6,
        "stay": stay,
    }
    wall |= {
        "stay_spacing_m": 1.5,
        "height_m": 1.2,
        "stiffener": {"shape": "flat", "height_mm": 150, "web_mm": 11.5},
    }
    place = {"x_m": 150.6, "breadth_ratio": 0.8, "above_load_line_m": 5.64}
    result = run(ship={"block_coefficient": 0.7}, cover=place, coaming=[wall])
    assert compared(result, "coaming_plating") == (7.809, 9.5)
    assert compared(result, "coaming_stiffener_shear_area") == (7.183, 15)
    assert compared(result, "stay_web") == (6.385, 8.5)
    assert compared(result, "skirt_pressure") == (15.8 * 0.72 * math.sqrt(187.56 / (0.95 * 355)), 10)
    assert result.check("stay_modulus").worst.demand == pytest.approx(907.3, rel=1e-3)
    assert "aft, side" in result.check("coaming_plating").reason
    stoppers = {"lengthwise": 1, "athwartships": 4, "area_mm2": 20_000}
    walls = [wall | {"yield_mpa": 460}]
    bulk = run(ship={"rule": "S21", "type": 2}, cover={"hatch_number": 1}, coaming=walls, stoppers=stoppers)
    assert "yield-capped" in codes(bulk)
    assert compared(bulk, "stay_web") == (2 * 290 * 1.5 * 1.2 / (0.45 * 355), 8.5)
    assert compared(bulk, "coaming_plating") == (9.5, 9.5)
    assert compared(bulk, "stopper_pressure") == (230 * 3.6 * 0.72 / 20, 42)


def test_each_leaf_has_its_own_pressure_and_span():
    narrow = cover_model(replace(SPEC, fields=4, depth=240, web_rows=3))
    result = run(with_second_leaf(MODEL, narrow, np.array([5300.0, 0, 0])), cover={"x_m": 162})
    p = [9.81 * (8.368 * x / 180 - 2.776) for x in (162 - 2.65, 162 + 2.65)]
    assert result.cover.reaction_kN == pytest.approx(4.8 * (3.6 * p[0] + 2.4 * p[1]))
    assert (result.cover.leaves, result.cover.primary_span_m) == (2, 2.4)


def test_a_girder_in_the_forward_quarter_takes_the_pressure_at_its_own_place():
    result = run(cover={"x_m": 162})
    even, varying = result.load_cases
    assert result.cover.p_H_kN_m2 == pytest.approx(46.649, rel=1e-4)
    assert varying.load_kN == pytest.approx(even.load_kN)
    # The gradient of p_H has the moment gradient x breadth x length³ / 12 about mid-length.
    moment = sum(each.forces_kN[1] * (each.position_m[0] - 2.4) for each in result.supports)
    assert moment == pytest.approx(9.81 * 8.368 / 180 * 3.6 * 4.8**3 / 12, rel=0.02)
    assert result.check("deflection").checked == 2 and len(plain().load_cases) == 1


def test_the_models_own_loads_are_not_dropped_silently():
    assert "model-loads-ignored" in codes(run(replace(MODEL, skipped={"PLOAD4": 3})))
    assert "model-loads-ignored" not in codes(plain())


def test_a_load_on_bare_plating_is_not_passed():
    result = run(point_load=[{"x_m": 1.2, "y_m": 0.3, "force_kN": 5}])
    assert "x = 1.20, y = 0.30" in result.check("plating_point_load").reason


def test_a_hull_force_adds_cases_and_relieves_nothing():
    result = run(hull_force=[{"x_m": 2.4, "y_m": 1.8, "z_m": 0, "force_kN": -600}])
    assert [case.name for case in result.load_cases] == ["weather", "weather, with hull forces"]
    assert result.cover.deflection_mm == pytest.approx(plain().cover.deflection_mm)
    assert result.check("stress").worst.case == "weather, with hull forces"
