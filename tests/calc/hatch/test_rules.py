"""The hatch cover formulas against worked examples. L = L_LL = 180, C_B = 0.7, 20 kn, σ_F = 355, s = 0.6."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from holdcheck.calc.hatch import cargo, closing, coamings, corrosion, scantlings, weather
from holdcheck.calc.hatch.checks import Checklist, Item, verdict
from holdcheck.calc.hatch.edition import Edition
from holdcheck.calc.hatch.profile import Profile, least_flange, least_web_thickness
from holdcheck.calc.messages import HoldcheckError


def near(value):
    return pytest.approx(value, rel=3e-4)


@pytest.mark.parametrize(
    ("length", "r", "position", "options", "expected"),
    [
        (80, 0.5, 1, {}, 30.463),
        (80, 0.9, 1, {}, 37.634),
        (80, 0.5, 2, {}, 22.666),
        (180, 0.5, 1, {}, 34.335),
        (180, 0.9, 1, {}, 46.649),
        (180, 0.9, 1, {"reduced_freeboard": True}, 60.257),
        (180, 0.9, 1, {"raised": True}, 34.335),
        (180, 0.5, 2, {}, 25.506),
        (180, 0.5, 2, {"raised": True}, 20.601),
    ],
)
def test_example_1_vertical_weather_load(length, r, position, options, expected):
    assert weather.vertical_pressure(length, r * length, position, **options) == near(expected)


def test_example_2_horizontal_weather_load():
    def p_A(r, wall):
        return weather.horizontal_pressure(180, r * 180, 6, wall, C_B=0.7, breadth_ratio=0.8)

    assert weather.wave_coefficient(180) == near(9.4355)
    assert weather.breadth_factor(0.8) == near(0.86)
    assert weather.wall_factor(180, 153, "unprotected front") == near(35)
    assert weather.position_factor(180, 153, 0.7, "unprotected front") == near(1.2963)
    assert [p_A(0.85, "unprotected front"), p_A(0.5, "side"), p_A(0.3, "aft")] == near([187.56, 50.87, 21.5])


def test_example_3_acceleration():
    a_v = [cargo.vertical_acceleration(180, r * 180, 20) for r in (0.1, 0.5, 0.85)]
    assert a_v == near([0.21842, 0.16398, 0.38240])
    assert [cargo.dynamic_load(30, a_v[2]), cargo.dynamic_load(100, a_v[2])] == near([41.472, 138.24])
    assert cargo.vertical_acceleration(180, 90, 5) == near(0.11)


def test_example_4_container_stack():
    h_m = cargo.stack_centre_height([30, 25, 20], [1.3, 3.9, 6.5])
    forces = cargo.corner_forces(75, h_m, 2.26, 0.3824)
    assert [h_m, forces.P, forces.A_z, forces.B_z, forces.B_y] == near([3.5533, 254.27, -106.98, 564.67, 180])


def test_example_5_top_plating():
    assert scantlings.pressure_thickness(15.8 * 1.5, 0.6, 46.649, 355) == near(5.289)
    assert scantlings.top_plating(0.6, 46.649, 355) == 6
    F_p = scantlings.membrane_factor(260, 284)
    assert [F_p, scantlings.top_plating(0.6, 46.649, 355, F_p)] == near([1.7394, 6.133])


@pytest.mark.parametrize(
    ("rule", "load", "p", "Z", "A"),
    [
        ("S21A", "weather", 46.649, 73.80, 2.554),
        ("S21", "weather", 46.649, 73.91, 2.572),
        ("S21A", "dynamic", 41.472, 59.30, 2.019),
        ("S21", "dynamic", 41.472, 58.41, 2.033),
    ],
)
def test_example_6_stiffener(rule, load, p, Z, A):
    assert scantlings.stiffener_modulus(rule, load, p, 0.6, 3, 355) == near(Z)
    assert scantlings.stiffener_modulus(rule, load, p, 0.6, 3, 355, clamped=False) == near(1.5 * Z)
    assert scantlings.stiffener_shear_area(rule, load, p, 0.6, 3, 355) == near(A)


def test_example_7_stress_and_deflection():
    assert scantlings.von_mises(220.0, -80.0, 70.0) == near(295.13)
    limits = [scantlings.allowable_stress(355.0, load) for load in ("weather", "dynamic", "static")]
    assert limits == near([284, 319.5, 255.6])
    assert scantlings.deflection_limit_mm(12.6) == near(70.56)


def test_example_8_coaming():
    p = 187.56
    assert coamings.plating(1, 180, 0.6, p, 235) == near(7.809)
    assert coamings.stiffener_modulus(1, p, 0.6, 1.5, 235) == near(89.79)
    assert coamings.stiffener_shear_area(p, 0.6, 1.5, 235) == near(7.183)
    assert coamings.stay_modulus(p, 1.5, 1.2, 235) == near(907.3)
    assert coamings.stay_web(p, 1.5, 1.2, 0.45, 235) == near(6.385)
    assert scantlings.skirt_plating(0.6, p, 235) == near(8.689)


def test_type_2_coaming():
    # 16 × 0.6 × √(290 / 223.25), and 1210 × 220 × 0.6 × 2.25 / (16 × 1.16 × 235)
    assert coamings.plating(2, 180, 0.6, 290, 235) == near(10.941)
    assert coamings.stiffener_modulus(2, 220, 0.6, 1.5, 235) == near(82.394)


def test_example_9_closing_arrangements():
    k_l = closing.material_factor(355, 490)
    assert [k_l, closing.securing_area(6, 2.5, k_l)] == near([0.75306, 3.163])
    assert [closing.edge_girder_inertia(6, 2.5), closing.anti_lifting_stress(k_l)] == near([1406.25, 199.19])
    d = closing.bearing_factor(150)
    assert [d, closing.bearing_limit(d, "hull steel")] == near([1.5, 37.5])
    assert closing.friction_force(600, d) == near(244.95)
    assert closing.mass_forces(400) == near((784.8, 1962))
    assert closing.bearing_factor(150, partial_loading=True) == 2


@pytest.mark.parametrize(
    ("gauged", "t_c", "part", "action"),
    [
        (8.4, 2.0, "single skin", "renew"),
        (8.5, 2.0, "single skin", "coat or gauge yearly"),
        (9.0, 2.0, "single skin", "sound"),
        (7.9, 1.0, "single skin", "renew"),
        (8.2, 1.0, "single skin", "coat or gauge yearly"),
        (8.1, 1.5, "double skin internal", "sound"),
        (7.9, 1.5, "double skin internal", "renew"),
    ],
)
def test_renewal_of_8_mm_net(gauged, t_c, part, action):
    assert corrosion.renewal_action(gauged, 8.0, t_c, part) == action


def test_stowage_patterns_with_a_shared_stack_to_port():
    patterns = cargo.stowage_patterns([-2.5, 0, 2.5, 5], [False, False, False, True])
    assert patterns["full"] == {0, 1, 2, 3}
    assert patterns["shared stacks empty"] == {0, 1, 2}
    assert patterns["port side empty"] == {0, 1}
    assert patterns["starboard side empty"] == {1, 2, 3}
    assert patterns["both sides empty"] == {1}
    assert cargo.stowage_patterns([0], [False]) == {"full": {0}}


def test_section_of_a_t_bar_with_plating():
    # Areas 6000, 1600, 1200 at 5, 110, 216: neutral axis 52.864; own inertias 50000, 5333333, 14400.
    section = Profile("T", 200, 8, 100, 12).with_plating(600, 10)
    inertia = 5_397_733 + 6000 * 47.864**2 + 1600 * 57.136**2 + 1200 * 163.136**2
    assert [section.centroid, section.inertia] == near([52.864, inertia])
    assert section.modulus_cm3 == near(inertia / (222 - 52.864) / 1000)


def test_bulb_flat_has_the_catalogue_area():
    assert Profile("bulb", 200, 9).area == pytest.approx(2360, rel=0.01)


def test_slenderness():
    assert least_web_thickness(Profile("flat", 220, 8), 235) == near(10)
    assert least_flange(Profile("T", 300, 8, 120, 10), 235) == near((5, 60))


def test_s21a_sends_bulk_carriers_to_s21():
    with pytest.raises(HoldcheckError, match='rule = "S21"'):
        Edition("S21A", "bulk")
    assert Edition("S21", "bulk").ship_type == 2


def test_a_cover_outside_the_ship_is_refused():
    with pytest.raises(HoldcheckError, match="from 0 to 1"):
        weather.vertical_pressure(180, 200, 1)


def test_a_check_not_made_or_not_a_number_never_passes():
    checks = Checklist("S21A")
    checks.add("stress", [Item(100, 284)])
    assert verdict(checks.finish()) == "pass"
    checks.skip("renewal", "no gaugings")
    assert verdict(checks.finish()) == "incomplete"
    checks.add("deflection", [Item(1, 2), Item(float("nan"), 2)])
    assert verdict(checks.finish()) == "fail"


@given(st.floats(24, 400), st.floats(0, 1), st.floats(0, 1), st.booleans())
def test_weather_load_does_not_fall_towards_the_bow(length, r_1, r_2, reduced):
    aft, fwd = (
        weather.vertical_pressure(length, r * length, 1, reduced_freeboard=reduced)
        for r in sorted((r_1, r_2))
    )
    assert fwd >= aft * 0.997  # the rule's rounded coefficients step down a little at 0.75 L


@given(st.floats(1, 200), st.floats(0.5, 12), st.floats(0, 0.6))
def test_heeled_feet_carry_nine_tenths_of_the_stack(mass, height, a_v):
    forces = cargo.corner_forces(mass, height, 2.26, a_v)
    assert 2 * (forces.A_z + forces.B_z) == pytest.approx(0.9 * 4 * forces.P)
