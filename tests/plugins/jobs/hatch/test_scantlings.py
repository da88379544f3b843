"""Least sizes and stresses of a cover. Expected values are worked from its dimensions."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from holdcheck.calc.hatch.profile import Profile
from holdcheck.calc.messages import HoldcheckError
from holdcheck.test_models.hatch.edits import (
    with_mechanics,
)
from holdcheck.test_models.hatch.generator import GROUPS, cover_model

from support.covers import A_V, MODEL, SPEC, compared, plain, run


def test_weather_load_span_and_limits(capsys):
    result = plain()
    cover = json.loads(json.dumps(result.to_dict(), allow_nan=False))["cover"]
    found = [cover[key] for key in ("p_H_kN_m2", "primary_span_m", "reaction_kN", "deflection_limit_mm")]
    assert found == pytest.approx([34.335, 3.6, 34.335 * 4.8 * 3.6, 20.16])
    parts = {part.role: (part.net_thickness_mm, part.yield_mpa) for part in result.parts}
    assert parts == {
        "top plating": (9, 355),
        "primary web": (9, 355),
        "skirt": (10, 355),
        "flange": (20, 355),
    }
    assert compared(result, "top_plating") == (6, 9)
    assert compared(result, "primary_web") == (5, 9)
    assert compared(result, "skirt_minimum") == (8.5 * 0.72, 10)
    assert compared(result, "primary_flange") == (0.4 * 720, 400)
    assert capsys.readouterr() == ("", "")


def test_stiffener_formulas_get_the_measured_span_spacing_and_section():
    # Plating 600 x 9, web 140 x 7 and flange 80 x 10: neutral axis 31.326, I = 19 796 000.
    Z, load = 19_796 / (159 - 31.326), 34.335 * 0.6 * 2.4 / 355
    assert compared(plain(), "stiffener_modulus") == (1.5 * 104 * load * 2.4, Z)
    assert compared(plain(), "stiffener_shear_area") == (10.8 * load, 10.5)
    bracketed = run(
        cover={"bracket_arm_m": 0.3}, model={"stiffener_ends": "clamped"}, cargo={"pressure_kN_m2": 50}
    )
    assert compared(bracketed, "stiffener_modulus") == (94 * 50 * (1 + A_V) * 0.6 * 2.0**2 / 355, Z)


def test_editions_are_cited_and_borrowed_forms_are_labelled():
    old = run(model={"stiffener_ends": "clamped"})
    new = run(ship={"rule": "S21"}, cargo={"pressure_kN_m2": 20})
    assert plain().check("stiffener_modulus").unverified  # its simply supported ends are from Rev.6
    assert old.check("top_plating").unverified and not old.check("stiffener_modulus").unverified
    assert old.check("stiffener_modulus").clause == "RS III 7.10.6.18"
    assert old.check("plate_buckling").clause.startswith("UR S35")
    assert not any(check.unverified or "RS" in check.clause for check in new.checks)
    assert [(case.kind, round(case.load_kN / 17.28, 2)) for case in new.load_cases[1:]] == [
        ("dynamic", 23.28),
        ("static", 20),
    ]
    with pytest.raises(HoldcheckError, match='does not cover bulk carriers.*rule = "S21"'):
        run(ship={"type": "Bulk_Carrier"})


def test_a_thin_panel_fails_and_is_ranked_first():
    centre = MODEL.nodes[MODEL.shells].mean(axis=1)
    thin = (
        (MODEL.shell_group == GROUPS.index("top")) & (centre[:, 0] > 2400) & (abs(centre[:, 1] - 900) < 300)
    )
    result = run(replace(MODEL, shell_thickness=np.where(thin, 4.0, MODEL.shell_thickness)))
    check, first = result.check("top_plating"), result.critical_panels[0]
    assert (result.verdict, check.failed, check.checked, check.margin) == ("fail", 1, 12, -0.5)
    assert set(first.element_ids) == set(check.worst.element_ids) == set(MODEL.shell_ids[thin])
    assert first.position_m == (3.6, 0.9, 0.72)


def test_stiffeners_beside_a_girder_add_its_stress_to_their_own():
    model = cover_model(replace(SPEC, bays=4, fields=4))
    x, _, _ = model.nodes.T
    on_ends = with_mechanics(model, fixed=model.mechanics.fixed & (x % 9600 == 0)[:, None])
    item = run(on_ends, model={"stiffener_ends": "clamped"}).check("stiffener_combined_stress").worst
    # The skirts now span 9.6 m. The plating and three T bars bend with them.
    parts = [(2400 * 9, 0, 0), (2 * 7200, 360, 720), (3 * 1780, 108.2, 0)]
    z = sum(A * c for A, c, _ in parts) / sum(A for A, _, _ in parts)
    inertia = sum(A * ((c - z) ** 2 + h * h / 12) for A, c, h in parts)
    mean_moment = 34.335 * 2.4 * 9600**2 * (1 / 8 + 3 / 32) / 2  # of the middle and the quarter span
    assert -item.values["σ_girder"] == pytest.approx(mean_moment * z / inertia, rel=0.1)
    local = 1000 * 34.335 * 0.6 * 2.4**2 / (12 * 155.05)
    assert item.demand == pytest.approx(local - item.values["σ_girder"], rel=1e-3)
    assert "stiffener_combined_stress" not in {check.key for check in plain().checks}


def test_shell_stiffeners_answer_a_point_load_as_beams_do():
    point = [{"x_m": 1.2, "y_m": 0, "force_kN": 100}]
    models = (cover_model(replace(SPEC, stiffeners=kind, per_bay=22)) for kind in ("beam", "shell"))
    beams, shells = (
        run(model, point_load=point).check("stiffener_point_load_stress").worst for model in models
    )
    assert shells.demand == pytest.approx(beams.demand, rel=0.12)


@pytest.mark.parametrize(
    ("changes", "key"),
    [
        ({"web_rows": 2}, "mesh_web_rows"),
        ({"per_bay": 4}, "mesh_aspect_ratio"),
        ({"stiffeners": "rod"}, "mesh_stiffeners"),
    ],
)
def test_a_mesh_outside_the_rule_fails(changes, key):
    result = run(cover_model(replace(SPEC, **changes)))
    assert result.check(key).status == "fail" and result.check(key).worst.element_ids
    assert plain().check(key).status == "pass"
    assert result.check("stiffener_modulus").status == ("not made" if key == "mesh_stiffeners" else "pass")


def test_a_beam_under_a_load_beside_its_support_is_checked_in_shear():
    model = cover_model(replace(SPEC, bays=1, bay=1200, profile=Profile("T", 200, 5, 200, 20)))
    worst = run(model, point_load=[{"x_m": 0.2, "y_m": 0, "force_kN": 100}]).check(
        "stiffener_point_load_stress"
    )
    # The prop takes a² (3 l − a) / (2 l³) = 17 / 432 of 116.4 kN, and a web of 220 x 5 the rest.
    assert worst.worst.demand == pytest.approx(3**0.5 * 116_400 * 415 / 432 / 1100, rel=1e-3)


def test_a_skirt_needs_a_flange_only_where_it_carries_a_girder():
    model = cover_model(replace(SPEC, bay=3600, fields=4, per_field=1))
    assert "primary_flange" not in {check.key for check in run(model).checks}
    on_corners = with_mechanics(model, fixed=model.mechanics.fixed & (model.nodes[:, :1] != 3600))
    assert compared(run(on_corners), "primary_flange") == (0.4 * 720, 0)


def test_the_skirts_row_shows_the_panel_with_the_greatest_weather_load():
    # So high above the sea, the least pressures govern, and each skirt needs less than 8.5 s.
    item = run(cover={"above_load_line_m": 20}).check("skirt_pressure").worst
    assert "x = 4.80" in item.where and item.values["p"] == 25 + 180 / 10
    assert item.demand == pytest.approx(15.8 * 0.72 * math.sqrt(43 / (0.95 * 355)))
