"""Slips in a model or ship file that would raise W if they went unseen."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import holdcheck
from holdcheck.extractor.hull.scantlings import grade_yield
from holdcheck.test_models.hold.generator import build, ship_file

from support.agreement import codes, expected
from support.named_ships import SMALL


@pytest.fixture(scope="module")
def model():
    return build(SMALL)


def assess(model, /, **tables):
    ship = ship_file(SMALL)
    return holdcheck.assess(model, ship | tables | {"model": ship["model"] | tables.get("model", {})})


@pytest.mark.parametrize(
    ("name", "stress"),
    [
        *[
            ("AH32", 315),
            ("steel_dh36", 355),
            ("NV A36", 355),
            ("D40", 390),
            ("Grade E36", 355),
            ("Grade A", 235),
        ],
        *[
            ("ASTM A36 Steel", None),
            ("A36", None),
            ("Hold3_D40", None),
            ("AH36 and AH32", 315),
            ("AH320", None),
        ],
    ],
)
def test_a_grade_is_read_only_where_it_is_sure(name, stress):
    assert grade_yield(name) == stress


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"member": [{"member": "floor", "x_m": [102.55, 105.6], "count": False}]}, "at x = 105.6 m"),
        ({"member": [{"member": "girder", "y_m": [2.46, 5.0], "count": False}]}, "at y = 5 m"),
        ({"member": [{"member": "floor", "x_m": [102.55, 1051], "count": False}]}, "at x = 1051 m"),
        ({"model": {"plate": [{"role": "floor", "group": "1", "thickness_mm": 20}]}}, "either by role"),
    ],
)
def test_a_position_that_meets_nothing_is_refused(model, tables, said):
    with pytest.raises(holdcheck.HoldcheckError, match=said):
        assess(model, **tables)


def test_a_table_for_a_cut_hold_is_passed_over(model):
    result = assess(model, model={"plate": [{"role": "floor", "x_m": [97.45], "thickness_mm": 30}]})
    assert result.holds[0].Z_kN_m2 == approx(expected(SMALL)[0]["Z_kN_m2"], rel=1e-3)


def test_doubtful_settings_and_materials_are_named(model):
    soft = replace(model, materials=tuple(replace(m, youngs_modulus=70_000) for m in model.materials))
    settings = {"baseline_m": -1, "plate": [{"role": "floor", "yield_mpa": 690}]}
    result = assess(soft, model=settings, hold=[{"x_aft_m": 101}])
    assert {"not-steel", "implausible-yield"} <= set(codes(result))
    assert [notice.code for notice in result.warnings].count("override-differs") == 2


def test_a_floor_that_is_severed_inboard_needs_a_direct_calculation(model):
    centres = model.nodes[model.shells].mean(axis=1) / 1000
    kept = ~((np.abs(centres[:, 0] - 105.1) < 0.01) & (np.abs(centres[:, 1] - 3.69) < 0.41))
    arrays = {
        name: getattr(model, name)[kept] for name in ("shells", "shell_ids", "shell_group", "shell_thickness")
    }
    assert "direct-calculation" in codes(assess(replace(model, **arrays)))


def test_a_model_slightly_off_its_axis_gives_the_same_capacity():
    design = replace(SMALL, duct_keel=True, girders_y_m=(1.64, 5.74, 9.02))
    model, turn = build(design), np.radians(0.05)
    x, y, z = (model.nodes - [106_000, 0, 0]).T
    turned = replace(model, nodes=np.column_stack([x - turn * y + 106_000, y + turn * x, z]))
    result = holdcheck.assess(turned, ship_file(design))
    assert result.holds[0].Z_kN_m2 == approx(expected(design)[0]["Z_kN_m2"], rel=5e-3)
