"""UR S19 with no mesh: gaugings, renewal and coating. The example's figures are model-worked from the rule's text."""

from dataclasses import replace

import pytest
from pytest import approx

from holdcheck.calc.bulkhead.evaluation import check_bulkheads
from holdcheck.calc.bulkhead.gauging import Reading, gauged
from holdcheck.calc.bulkhead.measured import Steel
from holdcheck.calc.hold.measured import Cargo, Condition
from holdcheck.calc.messages import HoldcheckError

from support.typed_bulkheads import OLD_SHIP, box_hold, old_bulkhead

CARGOES = (Cargo("light", 1.78, repose_deg=35), Cargo("ore", 3.0))
HOLDS = (box_hold(2, -24.0, 18.2, 1.7), box_hold(1, 0.0, 18.2, 1.7))
HOMOGENEOUS = Condition("homogeneous", "light", {1: 8500, 2: 8500})
CONDITIONS = (HOMOGENEOUS, Condition("light", "light", {1: 15_000}), Condition("ore", "ore", {1: 15_000}))


def checks(bulkhead=None, conditions=CONDITIONS):
    return check_bulkheads([bulkhead or old_bulkhead()], HOLDS, OLD_SHIP, CARGOES, conditions)


def checked(bulkhead=None, conditions=CONDITIONS):
    return checks(bulkhead, conditions).bulkheads[0]


@pytest.mark.parametrize(
    ("name", "d1", "F", "usages"),
    [
        ("homogeneous", 8.659, 1122.4, (0.748, 0.738, 0.811, 0.898)),
        ("light", 13.384, 1266.1, (0.844, 0.833, 0.915, 0.970)),
        ("ore", 8.950, 1204.5, (0.803, 0.792, 0.870, 0.949)),
    ],
)
def test_the_load_cases_of_the_example(name, d1, F, usages):
    (row,) = (row for row in checked().conditions if row.case.name == name)
    found = row.case.d_f_m, row.case.flooded.d1_m, row.F_kN, row.M_kNm, row.Z_le_cm3, row.Z_m_cm3
    assert found == approx((18.2, d1, F, F * 12.5 / 8, 9384.0, 5282.0), rel=1e-4)
    assert tuple(row.utilisation.values()) == approx(usages, abs=6e-4)


def test_the_example_needs_coating_but_no_renewal():
    result = checked()
    assert (result.passed, result.action) == (True, "coating or annual gauging")
    found = {(repair.part, repair.z_m): repair.t_net_mm for repair in result.repairs}
    assert found == approx({("web", 4.5): 11.13, ("web", 7.5): 10.67}, abs=0.005)


def test_the_limits_of_the_example_are_for_hold_1_only():
    second, first = checks().limits
    assert [limit.W_t for limit in first] == approx([18_813, 20_435], abs=1.5)
    assert [limit.W_t for limit in second] == [None, None]


def test_without_gussets_and_shedders_the_example_fails():
    result = checked(old_bulkhead(gusset=None, shedder=None))
    row = result.worst.governing
    found = row.Z_le_cm3, row.Z_m_cm3, row.utilisation["bending"], row.utilisation["plating"]
    assert found == approx((4301, 1.15 * 4301, 1.186, 1.062), rel=5e-4)
    assert (result.passed, result.action) == (False, "renewal")


def test_a_wasted_strake_is_renewed_with_the_rule_s_margin():
    result = checked(old_bulkhead(webs=(12.5, 11.0, 10.5)))
    (repair,) = result.repairs
    assert (repair.part, repair.z_m, repair.action) == ("web", 7.5, "renewal")
    assert (repair.t_net_mm, repair.renewed_mm, repair.strips_allowed) == (
        approx(10.67, abs=0.005),
        13.5,
        False,
    )
    assert checked(old_bulkhead(webs=(12.5, 12.0, 10.5))).action == "none"


@pytest.mark.parametrize(("side", "status"), [(10.8, "not met"), (10.9, "met")])
def test_a_weak_stool_side_calls_for_gussets(side, status):
    bare = old_bulkhead(gusset=None, support=Steel(side, 235))
    assert checked(bare, [HOMOGENEOUS]).arrangement[0].status == status
    assert checked(old_bulkhead(support=Steel(side, 235))).arrangement[0].status == "met"


def test_water_alone_is_checked_unless_all_loading_is_homogeneous():
    assert checked().conditions[0].case.name == "Water alone"
    assert [row.case.name for row in checked(conditions=[HOMOGENEOUS]).conditions] == ["homogeneous"]


def test_only_the_bulkhead_between_holds_1_and_2_is_covered():
    assert checked(replace(old_bulkhead(), x_m=-24.0)).status == "not assessed"


def test_without_gaugings_nothing_passes():
    result = checked(gauged(old_bulkhead()))
    assert (result.status, result.action) == ("in doubt", None) and "gaugings" in result.verdict


def two_units():
    """They share the forward flange, from y = 0.8 to 1.6 m."""
    one = old_bulkhead().units[0]
    return replace(old_bulkhead(), units=(one, replace(one, y_m=1.8, port_face="aft")))


def test_a_strake_takes_its_thinnest_reading_and_the_rest_the_wastage():
    readings = [
        Reading("flange", 5, 13.0, 1.2),
        Reading("flange", 6, 12.0, 1.0),
        Reading("web", 9, 11.0, 1.8),
    ]
    units = gauged(two_units(), readings, wastage_mm=1.0).units
    assert [[s.steel.gauged_mm for s in unit.fwd.flange.strakes] for unit in units] == [[12, 14, 11.5]] * 2
    assert [unit.aft.flange.strakes[0].steel.gauged_mm for unit in units] == [14.5, 14.5]
    assert [unit.web.strakes[1].steel.gauged_mm for unit in units] == [12.5, 11.0]
    assert (units[0].fwd.gusset.steel.gauged_mm, units[0].aft.gusset.steel.gauged_mm) == (11.5, 14)


@pytest.mark.parametrize(
    "reading",
    [
        Reading("web", 9, 11, 7.0),
        Reading("web", 40, 11),
        Reading("aft flange", 9, 11, 1.2),
        Reading("web", 9, 110),
    ],
)
def test_a_reading_that_fits_no_plate_is_refused(reading):
    with pytest.raises(HoldcheckError, match="row 7"):
        gauged(two_units(), [replace(reading, origin="row 7")])


@pytest.mark.parametrize(("heights", "status"), [((5, 9), "pass"), ((5, 15), "in doubt")])
def test_gaugings_of_the_lower_70_percent_decide(heights, status):
    built = old_bulkhead()  # the upper part starts at z = 13.25 m, and the top strake at 13.5 m
    readings = [Reading(part, z, 13.5) for part in ("flange", "web") for z in heights]
    result = checked(gauged(built, readings))
    assert result.status == status
    assert any("upper 30 %" in text for text in result.not_assessed) == (status == "pass")
