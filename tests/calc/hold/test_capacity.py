"""Shear strengths, capacities, Z and the critical panels, against workings written out here."""

from math import sqrt

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from holdcheck.calc.hold.evaluation import evaluate_hold
from holdcheck.calc.hold.measured import Cut, MemberEnd, Strip
from holdcheck.calc.hold.rules import Ship
from holdcheck.calc.messages import HoldcheckError

from support.typed_holds import box_volume, cut, end, hold
from workings.hold import loading, tau_a

S20 = Ship(deadweight_t=75_000)
YIELD = 315 / sqrt(3)
BUCKLING = 162 * 315**0.6 / 80**0.8  # s = 800 mm and t_net = 10 mm
ORE = {"name": "iron ore", "density_t_m3": 3.0, "permeability": 0.3}


def middle_end(one, ship=S20):
    """The result of an end, put in the middle floor."""
    return evaluate_hold(hold([(one, one)] * 3), ship).floors[1].ends["port"]


def test_buckling_limits_a_slender_panel():
    result = middle_end(end())
    assert approx(153.5, abs=0.05) == BUCKLING
    assert (result.A_f_mm2, result.A_f_h_mm2) == (18_000, 12_000)
    assert (result.S_f1_kN, result.S_f2_kN) == approx((18 * BUCKLING / 1.1, 12 * BUCKLING / 1.2))
    assert result.cut.strips[0].limit == "buckling"


def test_yield_limits_a_stocky_panel():
    result = middle_end(end(s=500))
    assert result.S_f1_kN == approx(18 * YIELD / 1.1)
    assert result.cut.strips[0].limit == "yield"


def test_the_floors_next_to_the_stools_count_half_and_do_not_buckle_but_girders_do():
    result = evaluate_hold(hold(), S20)
    assert [floor.weight for floor in result.floors] == [0.5, 1, 0.5]
    assert [f.ends["port"].cut.tau_a_mpa for f in result.floors] == approx([YIELD, BUCKLING, YIELD])
    girder = result.girders[0].ends["fwd"]
    assert (girder.S_g1_kN, girder.S_g2_kN) == approx((18 * BUCKLING / 1.1, 12 * BUCKLING / 1.15))


@pytest.mark.parametrize(
    ("rule", "t_c", "t_net", "buckles"),
    [
        ("RS", None, 10, True),
        ("S22", None, 10.5, False),
        ("TL", None, 10.5, False),
        ("S22", 1.0, 11.5, False),
    ],
)
def test_each_edition_has_its_deduction_and_stress(rule, t_c, t_net, buckles):
    result = evaluate_hold(hold(), Ship(rule=rule, t_c_mm=t_c))
    force = 1.8 * t_net * (BUCKLING if buckles else YIELD)
    assert result.floors[1].ends["port"].S_f1_kN == approx(force / 1.1)
    assert result.girders[0].ends["aft"].S_g1_kN == approx(force / 1.1)


def test_a_cut_sums_its_strips_each_with_its_own_plate_and_panel():
    strips = (Strip(600, 10.5, 235, 600), Strip(1200, 16.5, 355, 900))
    result = middle_end(MemberEnd((Cut(strips),), s1_m=0.8))
    force = 600 * 8 * tau_a(235, 600, 8) + 1200 * 14 * tau_a(355, 900, 14)
    assert result.A_f_mm2 == 600 * 8 + 1200 * 14
    assert (result.S_f1_kN, result.cut.tau_a_mpa) == approx((force / 1100, force / 21_600))


def test_the_weakest_cut_is_the_one_of_least_strength_not_of_least_area():
    cuts = (cut(12.5, s=500), cut(13.5, sigma=235))
    assert middle_end(MemberEnd(cuts)).A_f_mm2 == 1800 * 11


def test_of_equal_openings_the_one_nearest_the_support_is_taken():
    holes = tuple(cut(hole_mm=size, centre=y) for size, y in ((500, 9.4), (700, 8.6), (700, 7.8)))
    assert middle_end(MemberEnd((cut(),), holes)).half_breadth_m == 8.6


@pytest.mark.parametrize("t", [2.5, 1.0])
def test_a_plate_that_corrosion_takes_whole_carries_nothing(t):
    result = middle_end(end(t))
    assert (result.A_f_mm2, result.S_f1_kN, result.S_f2_kN) == (0, 0, 0)


def test_eta2_of_an_end_goes_before_that_of_the_ship():
    ship = Ship(eta2_floor=1.15, eta2_girder=1.12)
    result = evaluate_hold(hold([(end(eta2=1.1), end())] * 3), ship)
    assert [e.S_f2_kN for e in result.floors[1].ends.values()] == approx(
        [12 * BUCKLING / k for k in (1.1, 1.15)]
    )
    assert result.girders[0].ends["aft"].S_g2_kN == approx(12 * BUCKLING / 1.12)


@pytest.mark.parametrize(
    ("settings", "words"),
    [
        ({"eta2_floor": 1.05}, "between 1.1 and 1.2"),
        ({"eta2_girder": 1.2}, "between 1.1 and 1.15"),
        ({"t_c_mm": 2.0}, "between 2.5"),
        ({"rule": "S21"}, "S20, S22, RS, TL"),
        ({"sea_water_t_m3": float("nan")}, "sea_water_t_m3"),
    ],
)
def test_what_the_rule_does_not_allow_is_refused_with_the_range(settings, words):
    with pytest.raises(HoldcheckError, match=words):
        Ship(**settings)


def test_c_h_governs_where_the_openings_are_large():
    result = evaluate_hold(hold(), S20)
    girders = 2 * 12 * BUCKLING / 1.15
    C_h, C_e = (2 * area * (YIELD + BUCKLING) + girders for area in (12 / 1.2, 18 / 1.1))
    assert (result.C_h_kN, result.C_e_kN) == approx((C_h, C_e))
    assert (result.A_DB_h_m2, result.A_DB_e_m2) == approx((6 * 18, 6 * 19.2))
    assert (result.Z_kN_m2, result.governs) == (approx(C_h / 108), "C_h")


def test_c_e_governs_where_small_openings_lie_far_inboard():
    one = end(hole_mm=100, centre=7.0)
    result = evaluate_hold(hold([(one, one)] * 3, []), S20)
    assert result.A_DB_h_m2 == approx(6 * 14)
    assert (result.Z_kN_m2, result.governs) == (approx(2 * 18 / 1.1 * (YIELD + BUCKLING) / (6 * 19.2)), "C_e")
    assert {panel.symbol for panel in result.critical_panels} == {"S_f1"}


def test_unlike_ends_each_give_their_half_of_the_breadth():
    reinforced = MemberEnd((cut(),), (cut(25.0, hole_mm=600, centre=-8.5),), s1_m=0.6)
    floor = evaluate_hold(hold([(end(), reinforced)] * 3), S20).floors[1]
    assert [e.governs for e in floor.ends.values()] == ["S_f2", "S_f1"]
    assert (floor.B_DB_i_m, floor.B_DB_h_m, floor.B_DB_e_m) == approx((9 + 9.7, 17.5, 9.6 + 9.7))


def test_with_no_opening_there_is_no_second_strength():
    solid = end(hole_mm=0)
    result = evaluate_hold(hold([(solid, solid)] * 3, [(solid, solid)]), S20)
    floor = result.floors[0]
    assert floor.B_DB_h_m is floor.ends["port"].S_f2_kN is result.girders[0].ends["aft"].S_g2_kN is None
    assert (result.C_h_kN, floor.B_DB_i_m) == approx((result.C_e_kN, 19.2))


def test_a_member_that_runs_out_counts_at_its_attached_end_and_keeps_its_load():
    result = evaluate_hold(hold([(end(), None)] * 3, [(None, end())]), S20)
    assert result.C_h_kN == approx(10 * (YIELD + BUCKLING) + 12 * BUCKLING / 1.15)
    assert (result.A_DB_h_m2, result.A_DB_e_m2) == approx((6 * (9 + 9.6), 6 * 19.2))


def test_a_floor_carries_half_the_distance_between_its_neighbours():
    result = evaluate_hold(hold(xs=(1.0, 3.5, 5.0)), S20)
    assert [floor.spacing_m for floor in result.floors] == [1.75, 2.0, 2.25]


@pytest.mark.parametrize("xs", [(4.0, 2.0, 6.0), (2.0, 4.0, 8.0)])
def test_floors_out_of_order_or_outside_the_hold_are_refused(xs):
    with pytest.raises(HoldcheckError, match="in order"):
        hold(xs=xs)


def test_critical_panels_are_ranked_by_lost_capacity_with_their_cause():
    floors = [(end(), end(hole_mm=0)), (end(hole_mm=900), end(hole_mm=0)), (end(hole_mm=0),) * 2]
    panels = evaluate_hold(hold(floors, [(end(s=500), None)]), S20).critical_panels
    whole = 18 * YIELD / 1.1
    expected = [
        ("F2", "port", "opening and buckling", approx(whole - 9 * BUCKLING / 1.2)),
        ("G1", "aft", "opening", approx(whole - 12 * YIELD / 1.15)),
        ("F1", "port", "opening", approx((whole - 12 * YIELD / 1.2) / 2)),
        ("F2", "starboard", "buckling", approx(whole - 18 * BUCKLING / 1.1)),
        ("F1", "starboard", "yield", approx(0, abs=1e-9)),
    ]
    assert [(p.name, p.end, p.cause, p.lost_kN) for p in panels[:5]] == expected
    assert [p.rank for p in panels] == list(range(1, 8))
    assert (panels[0].panel, panels[0].element_ids) == ("Q", (125, 901))


def test_the_gain_is_that_of_one_more_millimetre_in_the_critical_panel():
    def mass(C_h):
        return loading(C_h / 108, "S20", 18, 2, 16.2, ORE, box_volume)["W_t"]

    C_h = 20 * (YIELD + BUCKLING) + 24 * BUCKLING / 1.15
    added = (1.2 * 11 * tau_a(315, 800, 11) - 12 * BUCKLING) / 1.2
    panel = evaluate_hold(hold(), S20).critical_panels[0]
    assert panel.name == "F2"
    assert panel.gain_t_per_mm["iron ore"] == approx(mass(C_h + added) - mass(C_h))


@given(st.floats(3, 40), st.floats(200, 3000), st.sampled_from([235, 315, 355, 390]), st.integers(1, 1500))
def test_any_panel_agrees_with_the_working(t, s, sigma, hole_mm):
    result = middle_end(end(t, s=s, sigma=sigma, hole_mm=hole_mm))
    flow = (t - 2.5) * tau_a(sigma, s, t - 2.5) / 1000
    assert (result.S_f1_kN, result.S_f2_kN) == approx((1800 * flow / 1.1, (1800 - hole_mm) * flow / 1.2))
