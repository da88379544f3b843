"""From Z to W, the loading conditions, the scope of the rule and its notices."""

from datetime import date

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from holdcheck.calc.hold.applicability import applicability
from holdcheck.calc.hold.assumptions import rule_notices
from holdcheck.calc.hold.evaluation import check_conditions, evaluate_hold
from holdcheck.calc.hold.loading import allowable_loading, flooding
from holdcheck.calc.hold.measured import Cargo, Condition, VolumeCurve
from holdcheck.calc.hold.rules import Ship
from holdcheck.calc.messages import HoldcheckError

from support.typed_holds import box_volume, end, hold
from workings.hold import flooding_level, loading

S20 = Ship(deadweight_t=75_000)
ORE, STEEL = Cargo("iron ore", 3.0), Cargo("coils", kind="steel")
# For the test hold under S20: d_f = 16.2, h_f = 14.2 and E = 14.4 m, and ρ g = 10.05525 kN/m³.
RHO_G = 1.025 * 9.81


@pytest.mark.parametrize(
    ("rule", "number", "deadweight", "freeboard", "share"),
    [
        ("S20", 1, 50_000, "B", 1.0),
        ("S20", 2, 50_000, "B", 0.9),
        ("S20", 1, 49_999, "B", 0.95),
        ("RS", 2, 49_999, "B", 0.85),
        ("S20", 1, 40_000, "B-60", 1.0),
        ("S20", 4, 40_000, "B-60", 0.9),
        ("S22", 1, 60_000, "B", 1.0),
        ("TL", 1, 40_000, "B", 0.95),
        ("S20", None, None, None, 0.85),
        ("S20", 1, None, None, 0.95),
        ("S20", 3, 60_000, None, 0.9),
    ],
)
def test_flooding_levels(rule, number, deadweight, freeboard, share):
    water = flooding(hold(number=number), Ship(rule=rule, deadweight_t=deadweight, freeboard_type=freeboard))
    assert (water.d_f_m, water.h_f_m, water.E_m) == approx((18 * share, 18 * share - 2, 18 * share - 1.8))


def test_x1_governs_a_heavy_cargo():
    result = allowable_loading(120, hold(), S20, ORE)
    X = (120 + RHO_G * 0.2) / (1 - 0.7 * 1.025 / 3)
    assert (result.governs, result.X_kN_m2, result.h1_m) == ("X1", approx(X), approx(X / 29.43))
    assert result.W_t == approx(3 * 400 * X / 29.43 / 1.1)


def test_x2_governs_a_cargo_that_stands_above_the_water():
    result = allowable_loading(120, hold(), S20, Cargo("cement", 1.5))
    X = 120 + RHO_G * (14.4 - 0.3 * 14.2)
    assert (result.governs, result.X_kN_m2, result.W_t) == ("X2", approx(X), approx(400 * X / 9.81 / 1.1))
    assert result.X1_kN_m2 > X and not result.hold_full


def test_steel_takes_x1_with_no_permeability():
    result = allowable_loading(120, hold(), S20, Cargo("coils", 5.0, 0.3, "steel"))
    X = (120 + RHO_G * 0.2) / (1 - 1.025 / 7.85)
    assert (result.X_kN_m2, result.X2_kN_m2, result.W_t) == (approx(X), None, approx(400 * X / 9.81 / 1.05))
    assert "7.85" in result.notes[0]


@pytest.mark.parametrize(("density", "permeability"), [(0.7, 0.3), (1.025, 0.0)])
def test_x1_sets_no_limit_to_cargo_that_would_float(density, permeability):
    result = allowable_loading(20, hold(), S20, Cargo("light", density, permeability))
    assert (result.X1_kN_m2, result.X_kN_m2) == (None, approx(20 + RHO_G * (14.4 - permeability * 14.2)))
    assert "X1 sets no limit" in result.notes[0]


def test_a_full_hold_gives_its_whole_volume_and_says_so():
    result = allowable_loading(150, hold(), S20, Cargo("grain", 1.0))
    assert (result.governs, result.hold_full, result.W_t) == ("hold full", True, approx(6400 / 1.1))
    assert "whole hold" in result.notes[0]


def test_no_capacity_allows_no_cargo():
    # E − h_f = 1.0 − 1.8 m, which the 5 kN/m² do not make up for.
    result = allowable_loading(5, hold(inner_bottom_height_m=1.0), S20, ORE)
    assert result.X_kN_m2 < 0
    assert (result.governs, result.h1_m, result.W_t) == ("no capacity", 0, 0)


@pytest.mark.parametrize(("design_mass", "governs"), [(5000, "design loading"), (9000, "X1")])
def test_w_never_exceeds_the_design_loading(design_mass, governs):
    free = allowable_loading(120, hold(), S20, ORE).W_t
    result = allowable_loading(120, hold(design_mass_t=design_mass), S20, ORE)
    assert (result.W_t, result.W_flooded_t, result.governs) == (min(free, design_mass), free, governs)


@pytest.mark.parametrize(("rule", "used"), [("RS", 0.3), ("S20", 0.45)])
def test_only_rs_caps_the_permeability(rule, used):
    assert allowable_loading(120, hold(), Ship(rule=rule), Cargo("ore", 3.0, 0.45)).permeability == used


@given(
    Z=st.floats(0, 400),
    rule=st.sampled_from(["S20", "S22", "RS", "TL"]),
    number=st.integers(1, 3),
    deadweight=st.sampled_from([30_000, 90_000]),
    rho=st.floats(1.0, 1.03),
    density=st.floats(0.5, 5),
    permeability=st.floats(0, 0.5),
)
def test_any_cargo_agrees_with_the_working(Z, rule, number, deadweight, rho, density, permeability):
    ship = Ship(rule=rule, deadweight_t=deadweight, freeboard_type="B", sea_water_t_m3=rho)
    d_f = flooding_level(rule, number, deadweight, "B", 18)
    for cargo in (Cargo("bulk", density, permeability), STEEL):
        expected = loading(Z, rule, 18, 2, d_f, vars(cargo), box_volume, rho)
        result = allowable_loading(Z, hold(number=number), ship, cargo)
        assert {key: getattr(result, key) for key in expected} == approx(expected)


@given(st.floats(0, 400), st.floats(0.5, 5))
def test_unknown_particulars_never_give_more_than_known_ones(Z, density):
    cargo = Cargo("bulk", density)
    assumed = allowable_loading(Z, hold(number=None), Ship(), cargo).W_t
    assert all(assumed <= allowable_loading(Z, hold(number=n), S20, cargo).W_t + 1e-6 for n in (1, 2))


def test_the_volume_runs_straight_between_its_points():
    curve = VolumeCurve((0, 2, 10), (0, 600, 4600))
    assert [curve.at(height) for height in (-1, 1, 2, 4, 12)] == [0, 300, 600, 1600, 4600]
    with pytest.raises(HoldcheckError, match="must start at"):
        VolumeCurve((0, 2, 1), (0, 600, 700))


def test_conditions_pass_fail_or_stay_unjudged():
    result = evaluate_hold(hold(design_mass_t=3000), S20)
    conditions = [Condition("at", "Iron Ore", {3: 3000, 5: 100}), Condition("over", "iron ore", {3: 3010})]
    rows = [(row.hold, row.margin_t, row.passed) for row in check_conditions(conditions, [result])]
    assert rows == [(3, 0, True), (5, None, None), (3, -10, False)]


def test_a_condition_needs_a_known_cargo_and_numbered_holds():
    with pytest.raises(HoldcheckError, match="No cargo is called 'salt'"):
        check_conditions([Condition("c", "salt", {3: 1})], [evaluate_hold(hold(), S20)])
    with pytest.raises(HoldcheckError, match="has no number"):
        check_conditions([Condition("c", "iron ore", {3: 1})], [evaluate_hold(hold(number=None), S20)])


@pytest.mark.parametrize(
    ("rule", "floor", "girder"),
    [
        ("S20", "S20.3.1", "S20.3.2"),
        ("S22", "S22.3.1", "S22.3.2"),
        ("RS", "3.2", "3.3"),
        ("TL", "3.1", "3.2"),
    ],
)
def test_each_step_cites_its_edition(rule, floor, girder):
    result = evaluate_hold(hold(), Ship(rule=rule))
    assert result.floors[0].ends["port"].cut.steps[-1].clause.endswith(floor)
    assert result.girders[0].ends["aft"].cut.steps[-1].clause.endswith(girder)
    steps = result.steps + result.cargoes[0].steps
    assert {"d_f", "h_f", "E", "C_h", "C_e", "Z", "X1", "X2", "h1", "V", "W"} <= {s.symbol for s in steps}
    assert all(rule in step.clause and step.unit for step in steps)


_NEW = {"length_m": 220, "breadth_m": 32, "csr": False, "double_side_width_m": 0}
_OLD = {"rule": "S22", "length_m": 220, "double_side_width_m": 0, "contract_date": date(1998, 6, 30)}


@pytest.mark.parametrize(
    ("particulars", "applies"),
    [
        ({}, None),
        (_NEW, True),
        (_NEW | {"length_m": 149}, False),
        (_NEW | {"csr": True}, False),
        (_NEW | {"double_side_width_m": 6.3}, True),
        (_NEW | {"double_side_width_m": 6.5}, False),
        (_NEW | {"double_side_width_m": 11.6, "breadth_m": 65}, False),
        (_NEW | {"double_side_width_m": 1.2, "breadth_m": None}, None),
        (_OLD, True),
        (_OLD | {"contract_date": date(1998, 7, 1)}, False),
        (_OLD | {"double_side_width_m": None}, None),
        (_OLD | {"double_side_width_m": 0.7, "keel_laid_date": date(1999, 6, 30)}, True),
        (_OLD | {"double_side_width_m": 0.7, "keel_laid_date": date(1999, 7, 1)}, False),
        (_OLD | {"double_side_width_m": 0.76, "keel_laid_date": date(1990, 1, 1)}, False),
    ],
)
def test_applicability(particulars, applies):
    assert applicability(Ship(**particulars), [ORE]).applies is applies


def test_applicability_names_what_it_cannot_judge_and_an_earlier_revision():
    assert "1.78 t/m³" in applicability(Ship(**_OLD), [Cargo("cement", 1.3)]).statement
    assert "earlier revision" in applicability(Ship(**_NEW, contract_date=date(2005, 1, 1)), [ORE]).statement


def test_assumptions_are_stated():
    def codes(ship, *ends, **fields):
        return {
            notice.code for notice in rule_notices([hold(*ends, **{"design_mass_t": 9e3} | fields)], ship)
        }

    solid, drained = [(end(hole_mm=0),) * 2], [(end(hole_mm=100),) * 2]
    assert codes(S20) == set()
    assert codes(Ship()) == {"flooding-level-assumed"}
    assert codes(S20, number=None, design_mass_t=None) == {"hold-number-assumed", "design-loading-unknown"}
    assert codes(Ship(rule="S22", deadweight_t=6e4)) == {"not-foremost-hold"}
    assert codes(S20, solid * 3, solid) == codes(S20, drained * 3, drained) == {"no-openings"}
    assert codes(S20, None, solid) == {"no-openings-in-girders"}
