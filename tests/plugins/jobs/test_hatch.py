"""check_cover from end to end. Expected values are worked here from the generated covers' dimensions."""

import json
import math
import tomllib
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from holdcheck.calc.hatch.profile import Profile
from holdcheck.calc.messages import HoldcheckError
from holdcheck.plugins.jobs.hatch import check_cover
from holdcheck.test_models.hatch.edits import only_shells, shuffled, with_mechanics, with_second_leaf
from holdcheck.test_models.hatch.example import COVER_FILE
from holdcheck.test_models.hatch.generator import GROUPS, CoverSpec, cover_model, transformed
from holdcheck.test_models.hatch.outlines import Part, across, along, level, meshed

# 4.8 m long and 3.6 m wide, with girders at x = 0, 2.4 and 4.8 m.
SPEC = CoverSpec(
    bays=2, fields=6, per_bay=6, per_field=2, stiffeners="beam", profile=Profile("T", 140, 7, 80, 10)
)
MODEL = cover_model(SPEC)
SHIP = {"type": "other", "length_m": 180, "load_line_length_m": 180, "freeboard_type": "B", "speed_kn": 20}
STACK = {
    "x_m": 2.4,
    "y_m": 0,
    "mass_t": 75,
    "centre_height_m": 3.5,
    "foot_length_m": 4.8,
    "foot_width_m": 2.4,
}
A_V = 0.16398


def run(fe_model=MODEL, *, ship=(), cover=(), model=(), **tables):
    fixed = {
        "ship": SHIP | dict(ship),
        "cover": {"x_m": 90, **dict(cover)},
        "model": {"thickness": "net", **dict(model)},
    }
    return check_cover(fe_model, fixed | tables)


@cache
def plain():
    return run()


def compared(result, key):
    worst = next(check.worst for check in result.checks if check.key == key and check.worst)
    return pytest.approx((worst.demand, worst.capacity), rel=2e-3)


def codes(result):
    return {notice.code for notice in result.warnings}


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


def test_what_lacks_input_is_not_made_and_the_cover_does_not_pass():
    result = plain()
    assert result.verdict == "incomplete" and not result.failed
    missing = {check.key for check in result.not_made}
    assert {
        "cargo_loads",
        "skirt_pressure",
        "coaming_plating",
        "securing_area",
        "support_pressure",
        "renewal",
    } <= missing
    assert all(check.reason and check.utilisation is None for check in result.not_made)


def test_with_every_input_a_sound_cover_passes():
    file = tomllib.loads(COVER_FILE)
    walls = [{**file["coaming"][0], "wall": wall} for wall in ("front", "aft", "side")]
    result = check_cover(MODEL, file | {"stack": [STACK | {"mass_t": 20}], "coaming": walls})
    assert (result.verdict, result.failed, result.not_made) == ("pass", (), ())
    assert all(
        check.margin == pytest.approx(1 - check.utilisation) and check.margin >= 0 for check in result.checks
    )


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


def test_buckling_gets_the_shear_and_the_compression_of_beam_theory():
    result = run(cover_model(replace(SPEC, bays=1, bay=1200, fields=16, double_skin=True, per_bay=4)))
    # A box 1.2 m wide and 9.6 m long: skins of 9 and 7 mm, 720 mm apart, on two webs of 10 mm.
    parts = [(1200 * 9, 720, 0), (1200 * 7, 0, 0), (2 * 720 * 10, 360, 720)]
    z = sum(A * c for A, c, _ in parts) / sum(A for A, _, _ in parts)
    inertia, q = sum(A * ((c - z) ** 2 + h * h / 12) for A, c, h in parts), 34.335 * 1.2
    values = result.check("plate_buckling").worst.values
    assert (values["a"], values["b"], values["t"]) == (1200, 600, 9)
    assert values["σ_y"] == pytest.approx(q * 9600**2 / 8 * (720 - z) / inertia, rel=0.08)
    web = next(panel for panel in result.panels if panel.a_mm == 9600)
    # Shear alone, as its mean over three depths from the end, with C_τ = 0.84 / λ.
    tau, sigma_E = q * (4800 - 1080) / (2 * 7200), math.pi**2 * 206_000 / 10.92 * (10 / 720) ** 2
    C_tau = 0.84 / math.sqrt(355 / (3**0.5 * (5.34 + 4 * (720 / 9600) ** 2) * sigma_E))
    assert 1 <= web.utilisations["plate_buckling"] / (3**0.5 * tau / (C_tau * 355) / 0.8) < 2


def test_stiffeners_on_the_webs_of_a_double_skin_are_checked():
    skins = [Part("skin", 9, level(0, 1200, -3000, 3000, z)) for z in (0, 600)]
    webs = [across(x, -3000, 3000, 0, 600) for x in (0, 1200)] + [
        along(0, 1200, y, 0, 600) for y in (-3000, 3000)
    ]
    parts = [*skins, *(Part("web", 8, web) for web in webs), Part("bar", 8, level(0, 80, -3000, 3000, 400))]
    stoppers = [{"x_m": 0, "y_m": -3, "fix": "xy"}, {"x_m": 1.2, "y_m": -3, "fix": "y"}]
    result = run(meshed(parts, 300), support=[{"x_m": [0, 1.2], "y_m": [-3, 3]}, *stoppers])
    check = result.check("stiffener_buckling")
    assert (
        check.checked == 2 and check.worst.where.endswith("flat 80 x 8") and check.worst.values["l"] == 6000
    )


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


def test_the_walls_of_u_stiffeners_buckle_as_plates():
    result = run(cover_model(replace(SPEC, stiffeners="shell", profile=Profile("U", 150, 6, 100, 6))))
    walls = [panel for panel in result.panels if panel.role.startswith("stiffener")]
    assert len(walls) == 5 * 2 * 3 and all("plate_buckling" in panel.utilisations for panel in walls)
    assert result.check("stiffener_buckling").checked == 5 * 2 * 2
    assert "stiffener_web" not in {check.key for check in result.checks}


def test_an_opening_in_a_web_is_checked_as_such():
    x, y, z = MODEL.nodes[MODEL.shells].mean(axis=1).T
    result = run(only_shells(MODEL, ~((x == 2400) & (abs(y - 1200) < 300) & (abs(z - 360) < 180))))
    values = result.check("opening_buckling").worst.values
    assert (values["a"], values["b"], values["t"]) == pytest.approx((600, 180, 9))
    assert result.check("stress").utilisation > plain().check("stress").utilisation
    assert "opening_buckling" not in {check.key for check in plain().checks}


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


def test_half_a_cover_has_the_span_and_deflection_of_the_whole():
    model = cover_model(replace(SPEC, fields=7))
    half = only_shells(model, model.nodes[model.shells, 1].mean(axis=1) < 0)
    kept, mechanics = model.nodes[model.beams[:, 0], 1] < 0, model.mechanics
    half = replace(
        half, beams=half.beams[kept], beam_ids=half.beam_ids[kept], beam_group=half.beam_group[kept]
    )
    fixed = mechanics.fixed & (np.arange(6) != 1) | np.outer(model.nodes[:, 1] == 0, np.arange(6) % 2 == 1)
    arms = {name: getattr(mechanics, name)[kept] for name in ("beam_orientation", "beam_offsets")}
    half = with_mechanics(half, fixed=fixed, **arms)
    result, whole = run(half), run(model)
    assert result.cover.primary_span_m == pytest.approx(4.2)
    assert result.cover.deflection_mm == pytest.approx(whole.cover.deflection_mm, rel=0.01)
    assert compared(result, "primary_flange") == (0.4 * 720, 400)
    assert "symmetry-plane" in codes(result) and "supports-restrain" not in codes(result)
    with pytest.raises(HoldcheckError, match="not symmetric"):
        run(half, stack=[STACK | {"y_m": -1, "foot_width_m": 1.2}])


def test_a_beam_under_a_load_beside_its_support_is_checked_in_shear():
    model = cover_model(replace(SPEC, bays=1, bay=1200, profile=Profile("T", 200, 5, 200, 20)))
    worst = run(model, point_load=[{"x_m": 0.2, "y_m": 0, "force_kN": 100}]).check(
        "stiffener_point_load_stress"
    )
    # The prop takes a² (3 l − a) / (2 l³) = 17 / 432 of 116.4 kN, and a web of 220 x 5 the rest.
    assert worst.worst.demand == pytest.approx(3**0.5 * 116_400 * 415 / 432 / 1100, rel=1e-3)


def test_the_models_own_loads_are_not_dropped_silently():
    assert "model-loads-ignored" in codes(run(replace(MODEL, skipped={"PLOAD4": 3})))
    assert "model-loads-ignored" not in codes(plain())


def test_a_skirt_needs_a_flange_only_where_it_carries_a_girder():
    model = cover_model(replace(SPEC, bay=3600, fields=4, per_field=1))
    assert "primary_flange" not in {check.key for check in run(model).checks}
    on_corners = with_mechanics(model, fixed=model.mechanics.fixed & (model.nodes[:, :1] != 3600))
    assert compared(run(on_corners), "primary_flange") == (0.4 * 720, 0)


def test_a_load_on_bare_plating_is_not_passed():
    result = run(point_load=[{"x_m": 1.2, "y_m": 0.3, "force_kN": 5}])
    assert "x = 1.20, y = 0.30" in result.check("plating_point_load").reason


def test_a_hull_force_adds_cases_and_relieves_nothing():
    result = run(hull_force=[{"x_m": 2.4, "y_m": 1.8, "z_m": 0, "force_kN": -600}])
    assert [case.name for case in result.load_cases] == ["weather", "weather, with hull forces"]
    assert result.cover.deflection_mm == pytest.approx(plain().cover.deflection_mm)
    assert result.check("stress").worst.case == "weather, with hull forces"


def test_supports_that_flatter_the_cover_are_reported():
    fixed = MODEL.mechanics.fixed
    assert "supports-restrain" in codes(run(with_mechanics(MODEL, fixed=fixed | fixed[:, 2:3])))
    wide = cover_model(replace(SPEC, bays=1, fields=16))
    x, y, z = wide.nodes.T
    wide_pads = wide.mechanics.fixed | np.outer(
        (x % 2400 == 0) & (abs(y) == 4500) & (z == 0), np.arange(6) == 2
    )
    assert "supports-restrain" in codes(run(with_mechanics(wide, fixed=wide_pads)))
    assert "supports-restrain" not in codes(plain())


def test_stoppers_are_added_to_a_model_that_rests_on_lines():
    x, y, z = MODEL.nodes.T
    lines = np.outer((z == 0) & (abs(y) == 1800) & (x >= 0) & (x <= 4800), np.arange(6) == 2)
    stoppers = [{"x_m": 0, "y_m": -1.8, "fix": "xy"}, {"x_m": 4.8, "y_m": -1.8, "fix": "y"}]
    result = run(with_mechanics(MODEL, fixed=lines), support=stoppers)
    assert [each.forces_kN[0] for each in result.supports] == pytest.approx([34.335 * 4.8 * 1.8] * 2)
    assert not {"supports-restrain", "constraints-replaced"} & codes(result)


@settings(max_examples=8, phases=[Phase.generate])
@given(st.integers(0, 23), st.sampled_from([1.0, 0.001]), st.integers(0, 99))
def test_axes_units_origin_and_element_order_change_nothing(turn, scale, seed):
    axes = np.round(Rotation.create_group("O")[turn].as_matrix())
    model = transformed(shuffled(MODEL, seed), axes, scale, np.array([7000, -300, 20_000]) * scale)
    forward = f"{'+' if axes[0].sum() > 0 else '-'}{'xyz'[np.argmax(abs(axes[0]))]}"
    found, expected = (
        {c.key: c.utilisation for c in r.checks if c.worst}
        for r in (run(model, model={"forward": forward}), plain())
    )
    assert found == pytest.approx(expected, rel=1e-4, abs=1e-5)
