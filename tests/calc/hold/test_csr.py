"""The flooded hold under the Common Structural Rules, against workings written out here."""

from dataclasses import replace
from datetime import date
from math import sqrt

import pytest
from pytest import approx

from holdcheck import HoldcheckError, compare
from holdcheck.calc.hold.applicability import applicability
from holdcheck.calc.hold.corrosion import corrosion_addition
from holdcheck.calc.hold.evaluation import evaluate_hold
from holdcheck.calc.hold.measured import DEFAULT_CARGOES
from holdcheck.calc.hold.rules import Ship
from holdcheck.plugins.results.hold import evaluate

from support.typed_holds import end, hold


def solid_strength(t_net, buckling=True):
    """In the CSR's own form, with s in metres."""
    tau = min(0.645 * 315**0.6 / (0.8 / t_net) ** 0.8 if buckling else 1e9, 315 / sqrt(3))
    return approx(1e-3 * 1800 * t_net * tau / 1.1, rel=2e-4)


@pytest.mark.parametrize(
    ("spaces", "t_c"),
    [
        (("ballast", "ballast"), 3.0),
        (("ballast", "pipe tunnel"), 2.5),
        (("fresh water", "ballast"), 2.5),
        (("heated fuel oil", "ballast"), 3.5),
        (("heated fuel oil", "heated fuel oil"), 2.0),
        (("dry", "dry"), 2.0),
    ],
)
def test_the_corrosion_addition_follows_the_spaces(spaces, t_c):
    assert corrosion_addition(*spaces) == t_c


@pytest.mark.parametrize("rule", ["CSR-BC", "CSR"])
def test_three_millimetres_come_off_and_the_end_floors_buckle(rule):
    result = evaluate([hold()], Ship(rule=rule), DEFAULT_CARGOES)
    assert [floor.ends["port"].S_f1_kN for floor in result.holds[0].floors] == [solid_strength(9.5)] * 3
    assert "rule-text-unverified" in [notice.code for notice in result.warnings]
    assert {step.clause.split()[0] for step in result.holds[0].steps} == {rule}


def test_only_the_harmonised_rules_take_the_relief_of_the_end_floors():
    floors = evaluate_hold(hold(), Ship(rule="CSR", end_floor_relief=True)).floors
    assert [floor.ends["port"].S_f1_kN for floor in floors] == [solid_strength(9.5, i == 1) for i in range(3)]
    with pytest.raises(HoldcheckError, match="end_floor_relief"):
        Ship(rule="CSR-BC", end_floor_relief=True)


@pytest.mark.parametrize(
    ("ship", "t_net"), [(Ship(rule="CSR"), 10.5), (Ship(rule="CSR", t_c_mm=3.5), 9.0), (Ship(), 10.0)]
)
def test_an_end_has_its_own_addition_under_the_csr_alone(ship, t_net):
    girder = evaluate_hold(hold(girder_ends=[(replace(end(), t_c_mm=2.0), None)]), ship).girders[0]
    assert girder.ends["aft"].S_g1_kN == solid_strength(t_net)


def test_a_stored_result_keeps_each_ends_addition():
    ship, own = Ship(rule="CSR"), hold(girder_ends=[(replace(end(), t_c_mm=2.0), end())])
    a, b = (evaluate([one], ship, DEFAULT_CARGOES) for one in (hold(), own))
    assert b.holds[0].Z_kN_m2 > a.holds[0].Z_kN_m2
    assert "t_c" in str(compare(a.to_dict(), b.to_dict()).to_dict())


@pytest.mark.parametrize(
    ("given", "applies"),
    [
        ({"notation": "BC-A", "double_side_width_m": 12}, True),
        ({"notation": "BC-B"}, True),
        ({"notation": "BC-C"}, False),
        ({}, None),
        ({"notation": "BC-A", "contract_date": date(2010, 1, 1)}, False),
        ({"notation": "BC-A", "contract_date": date(2010, 1, 1), "rule": "CSR-BC"}, True),
    ],
)
def test_applicability_follows_the_notation(given, applies):
    assert applicability(Ship(**{"rule": "CSR", "length_m": 220} | given)).applies is applies
