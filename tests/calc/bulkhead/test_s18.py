"""UR S18 and the CSR's variant, with no mesh. The first example's figures are model-worked from the rule's text."""

import math
from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from holdcheck.calc.bulkhead import equations as eq
from holdcheck.calc.bulkhead.evaluation import check_bulkheads
from holdcheck.calc.bulkhead.measured import Bulkhead, Gusset, LowerStool, Shedder, Steel
from holdcheck.calc.bulkhead.results import usage_text
from holdcheck.calc.bulkhead.rules import flooding_level
from holdcheck.calc.hold.measured import Cargo, Condition

from support.typed_bulkheads import NEW_SHIP, PLAN_M2, box_hold, new_bulkhead
from workings.bulkhead import pressure

ORE, STEEL = Cargo("iron ore", 3.0), Cargo("coils", kind="steel")


def mass(level, density=3.0):
    return density * PLAN_M2 * (level - 1.8)


HOLDS = (box_hold(3, -24.0), box_hold(2, 0.0, design_mass_t=mass(20.6, 1.43)))
CONDITIONS = (
    Condition("homogeneous", "iron ore", dict.fromkeys((1, 2, 3), mass(7.5))),
    Condition("alternate", "iron ore", {2: mass(11.0)}),
)


def checked(bulkhead=None, ship=NEW_SHIP, holds=HOLDS, conditions=(), cargoes=(ORE, STEEL)):
    return check_bulkheads([bulkhead or new_bulkhead()], holds, ship, cargoes, conditions).bulkheads[0]


def case(result, name):
    return next(row for row in result.conditions if row.case.name == name and row.case.hold in ("", "Hold 2"))


def steps(unit):
    return {step.symbol: step.value for step in (*unit.steps, *unit.governing.steps)}


def test_the_sections_of_the_example():
    found = steps(checked().centre)
    expected = {"l": 13.0, "s1": 1.35, "ΔA": 28.55, "τ_E,le": 191.59, "τ_c,le": 138.71, "τ_c,u": 105.14}
    expected |= {
        "β_le": 2.5138,
        "C_e,le": 0.6972,
        "A_t,le": 77.27,
        "A_c,le": 58.20,
        "A_w,le": 46.06,
        "y_le": 55.25,
    }
    expected |= {"Z_le": 6733.7, "Z_g": 7300.5, "Z_m": 6262.0, "Z_u": 4945.7, "p_g": 168.76, "Z'_le": 11091.2}
    assert {symbol: found[symbol] for symbol in expected} == approx(expected, rel=2e-4)


@pytest.mark.parametrize(
    ("name", "d_f", "F", "usages"),
    [
        ("Water alone", 18.0, 1147.1, (0.647, 0.416, 0.473, 0.757, 0.434)),
        ("homogeneous", 18.0, 1145.7, (0.646, 0.416, 0.472, 0.757, 0.433)),
        ("alternate", 18.0, 1294.5, (0.730, 0.470, 0.533, 0.828, 0.555)),
    ],
)
def test_the_load_cases_of_the_example(name, d_f, F, usages):
    bulkhead = replace(new_bulkhead(), homogeneous=("Homogeneous",))
    row = case(checked(bulkhead, conditions=CONDITIONS), name)
    assert (row.case.d_f_m, row.F_kN, row.M_kNm, row.Q_kN) == approx((d_f, F, F * 13 / 8, 0.8 * F), rel=1e-4)
    assert tuple(row.utilisation.values()) == approx(usages, abs=6e-4)


def test_the_filled_hold_governs_the_example():
    result = checked()
    row = result.worst.governing
    assert (result.status, row.case.name, row.case.d_f_m) == ("pass", "Filled hold", 17.0)
    assert tuple(row.utilisation.values()) == approx((0.922, 0.593, 0.674, 0.882, 0.836), abs=6e-4)


def test_without_its_shedders_the_example_fails():
    result = checked(new_bulkhead(shedder=None))
    row = result.worst.governing
    assert (row.Z_le_cm3, row.utilisation["bending"]) == approx((5330, 1.009), rel=5e-4)
    assert result.passed is False and "heavy_cargo_only" in result.verdict
    assert checked(replace(new_bulkhead(shedder=None), heavy_cargo_only=True)).passed


@pytest.mark.parametrize(
    ("face", "reason"),
    [
        ({"shedder": Shedder(5.9, 42, Steel(15, 315))}, "under 45°"),
        ({"shedder": Shedder(6, 45, Steel(13, 315))}, "75 %"),
        ({"shedder": Shedder(6, 45, Steel(15, 235))}, "weaker steel"),
        ({"shedder": Shedder(6, 45, Steel(15, 315), flat=False)}, "knuckled"),
        ({"shedder": Shedder(6, 45, Steel(15, 315), in_line=False)}, "not in line"),
        ({"gusset": Gusset(5.4, 1.8, Steel(18, 315))}, "lower than half"),
        ({"gusset": Gusset(5.6, 1.8, Steel(17, 315))}, "thinner"),
        ({"gusset": Gusset(5.6, 1.8, Steel(18, 315)), "shedder": None}, "no shedder"),
    ],
)
def test_a_fitting_that_is_not_effective_earns_nothing_and_says_why(face, reason):
    unit = checked(new_bulkhead(**face)).centre
    assert unit.water_alone.Z_le_cm3 == approx(5330, rel=5e-4) and reason in unit.credit


def limits(*bulkheads):
    return check_bulkheads(bulkheads, HOLDS[1:], NEW_SHIP, (ORE, STEEL, Cargo("grain", 0.7))).limits[0]


def test_the_limit_on_cargo_is_the_level_at_which_a_check_turns():
    forward = replace(new_bulkhead(24.0), foremost=False)
    ore, steel, grain = limits(new_bulkhead(), forward)
    assert (ore.d1_m, ore.W_t) == approx((17.364, mass(17.364)), rel=1e-4)
    assert (steel.W_t, steel.known) == (None, True)
    assert grain.W_t == approx(mass(21.0, 0.7))


def test_a_limit_is_not_given_while_the_other_bulkhead_is_unknown():
    for others in ((), (Bulkhead(24.0, kind="unmeasured"),), (Bulkhead(24.0, kind="not modelled"),)):
        ore = limits(new_bulkhead(), *others)[0]
        assert (ore.W_t, ore.known) == (None, False) and "at most 303" in ore.note
    assert "not assessed" in limits(new_bulkhead(), Bulkhead(24.0, kind="plane"))[0].note


def test_a_bulkhead_that_fails_with_water_alone_allows_no_cargo():
    assert [limit.W_t for limit in limits(new_bulkhead(thicknesses=(12, 12, 12)))] == [0, 0, 0]


@pytest.mark.parametrize(("deadweight", "less"), [(75_000, 0), (40_000, 0.05), (None, 0)])
def test_the_eight_flooding_levels(deadweight, less):
    ship = replace(NEW_SHIP, deadweight_t=deadweight)
    found = [
        flooding_level(ship, 1.0, foremost, light) for light in (False, True) for foremost in (True, False)
    ]
    assert found == approx([share - less for share in (1.0, 0.9, 0.95, 0.85)])


def test_a_failure_that_rests_on_an_assumption_is_a_doubt():
    thin = replace(new_bulkhead(thicknesses=(15, 14, 12)), heavy_cargo_only=True)
    assert checked(thin).passed
    result = checked(thin, holds=[box_hold(None, 0.0)])
    assert result.status == "in doubt" and "number under [[hold]]" in result.verdict
    mild = thin.units[0].with_steel(lambda _, strake: replace(strake.steel, yield_mpa=235))
    assert checked(replace(thin, units=(mild,))).status == "fail"
    assert checked(replace(thin, units=(mild,), steel_assumed=True)).status == "in doubt"


def test_light_cargo_that_may_be_homogeneous_is_checked_both_ways():
    cement = Condition("cement", "cement", dict.fromkeys((1, 2, 3), 9000))
    rows = checked(conditions=[cement], cargoes=[Cargo("cement", 1.3)]).conditions
    found = [
        (r.case.d_f_m, bool(r.case.dry)) for r in rows if (r.case.name, r.case.hold) == ("cement", "Hold 2")
    ]
    assert found == [(17.0, False), (18.0, True)]


def test_packed_cargo_counts_as_an_empty_hold():
    result = checked(holds=HOLDS[:1], conditions=[Condition("coils", "coils", {3: 9000})])
    assert [row.case.name for row in result.conditions] == ["Water alone"]


def test_a_demand_that_is_not_met_fails_the_bulkhead_and_a_departure_does_not():
    low = checked(replace(new_bulkhead(), lower_stool=LowerStool(2.0, 2.5)))
    assert low.passed and [d.found for d in low.arrangement if d.status == "departs"] == ["2.00 m, or 2.00 d"]
    narrow = checked(replace(new_bulkhead(), lower_stool=LowerStool(3.2, 2.4)))
    assert narrow.status == "fail" and "2.5 d wide" in narrow.verdict
    assert checked(replace(new_bulkhead(), lower_stool=None), replace(NEW_SHIP, length_m=200)).passed is False
    assert checked(new_bulkhead(support=Steel(12, 315))).passed is False
    assert any("Welds" in d.demand and d.status == "not assessed" for d in low.arrangement)


@pytest.mark.parametrize(
    ("notation", "lower", "upper"), [("BC-A", 6.5, 5.5), (None, 6.5, 5.5), ("BC-C", 3.5, 2.5)]
)
def test_the_csr_deduct_by_notation_and_height_and_say_what_is_unverified(notation, lower, upper):
    result = checked(ship=replace(NEW_SHIP, rule="CSR-BC", notation=notation))
    found = steps(result.centre)
    assert (found["t_f,le"], found["t_w,u"]) == (17.5 - lower, 14.0 - upper)
    assert result.unverified and all("CSR-BC" in step.clause for step in result.centre.steps)


def test_the_csr_round_the_required_plating_and_heap_the_cargo():
    ship = replace(NEW_SHIP, rule="CSR-BC", notation="BC-C")
    result = checked(ship=ship, conditions=CONDITIONS[1:])
    # 9.46 mm is required at z = 8 m, and 10.36 mm at the shedders' top.
    assert case(result, "Water alone").utilisation["plating"] == approx(max(9.5 / 12.5, 10.5 / 14))
    assert case(result, "alternate").case.flooded.d1_m == approx(
        11 + 32.2 / 16 * math.tan(math.radians(17.5))
    )
    assert case(result, "Filled hold").case.flooded.d1_m == 20.6
    assert case(checked(ship=replace(ship, rule="CSR")), "Filled hold").case.flooded.d1_m == approx(21.0)


@pytest.mark.parametrize(
    ("rule", "floor", "status"), [("S20", 17, "not met"), ("CSR", 14, "departs"), ("CSR", 13.5, "not met")]
)
def test_a_floor_is_held_against_the_flange_above_it(rule, floor, status):
    bulkhead = replace(new_bulkhead(support=Steel(floor, 315)), lower_stool=None)
    demands = checked(bulkhead, replace(NEW_SHIP, rule=rule)).arrangement
    assert [demand.status for demand in demands if demand.demand.startswith("Those floors")] == [status]


levels = st.floats(2, 25)


@given(levels, levels, levels, st.floats(0.7, 3.5), st.floats(20, 45))
def test_the_force_is_the_integral_of_the_pressure(d_f, d1, z_le, density, repose):
    cargo = {"rho_c": density, "d1": d1, "tan2": eq.pressure_ratio(repose), "perm": 0.3}
    force = eq.flooded_force(eq.water_force(1, 1.025, d_f, z_le), 1, 1.025, d_f, z_le=z_le, **cargo)
    zs = sorted(max(z, z_le) for z in (z_le, d_f, d1))
    parts = (
        (high - low) * pressure((low + high) / 2, d_f, (d1, density, repose))
        for low, high in (zs[:2], zs[1:])
    )
    assert force == approx(sum(parts), abs=1e-6)


def test_a_utilisation_that_fails_never_reads_as_one():
    assert [usage_text(value) for value in (1.0, 1.0001, 0.853)] == ["1.000", "1.001", "0.853"]


def test_the_first_corrugated_bulkhead_behind_a_plane_one_is_the_foremost():
    def d_f(ahead):
        found = check_bulkheads([new_bulkhead(), ahead], HOLDS, NEW_SHIP).bulkheads[0]
        return case(found, "Water alone").case.d_f_m

    assert [d_f(Bulkhead(24.0, kind="plane")), d_f(new_bulkhead(24.0))] == approx([20.0, 18.0])


def test_the_filled_hold_s_limit_is_given_beside_a_higher_one_for_ore():
    (most,) = {round(mass) for mass in checked().filled_hold_t.values()}
    # Bending governs: 0.95 of the example's 3033.1 kNm, with M = 13 F / 8, and F linear in the density.
    F, water = 0.95 * 3033.1 * 8 / 13, 1.35 * 9.81 * 12**2 / 2 * 1.025 * (1 - 0.7 * 0.40586)
    assert most == approx(mass(20.6, (F - water) / (1.35 * 9.81 * 0.40586 * 15.6**2 / 2)), rel=5e-4)
    ore, steel, grain = limits(new_bulkhead(), replace(new_bulkhead(24.0), foremost=False))
    assert ["filled hold" in limit.note for limit in (ore, steel, grain)] == [True, False, False]
    assert not checked(replace(new_bulkhead(), heavy_cargo_only=True)).filled_hold_t


@pytest.mark.parametrize(("homogeneous", "filled"), [((), True), (("grain",), False)])
def test_heavy_cargo_only_does_not_hold_against_a_light_condition(homogeneous, filled):
    bulkhead = replace(new_bulkhead(), heavy_cargo_only=True, homogeneous=homogeneous)
    found = check_bulkheads(
        [bulkhead], HOLDS, NEW_SHIP, [Cargo("grain", 0.8)], [Condition("grain", "grain", {2: 9000})]
    )
    assert ("Filled hold" in [row.case.name for row in found.bulkheads[0].conditions]) == filled
    assert ("light-cargo-carried" in [notice.code for notice in found.notices]) == filled


def test_an_arrangement_that_fails_on_assumed_steel_alone_is_a_doubt():
    def status(floor, assumed):
        return checked(replace(new_bulkhead(support=floor), lower_stool=None, steel_assumed=assumed)).status

    assert [status(Steel(18, 235), True), status(Steel(18, 235), False)] == ["in doubt", "fail"]
    assert status(Steel(15, 235), True) == "fail"


def test_a_failure_on_an_assumed_angle_of_repose_is_a_doubt():
    # Ore may rise to 17.364 m at 35°. At 25° it presses half as much again.
    bulkhead, full = replace(new_bulkhead(), heavy_cargo_only=True), Condition("c", "x", {2: mass(17, 2.9)})
    cargoes = [Cargo("x", 2.9, repose_deg=angle) for angle in (None, 25, 35)]
    found = [checked(bulkhead, conditions=[full], cargoes=[cargo]) for cargo in cargoes]
    assert [result.status for result in found] == ["in doubt", "fail", "pass"]
    assert "repose_deg" in found[0].verdict


def test_a_condition_that_lists_one_hold_fails_as_non_homogeneous_and_says_so():
    bulkhead, full = replace(new_bulkhead(), heavy_cargo_only=True), Condition("c", "iron ore", {2: mass(18)})
    result = checked(bulkhead, holds=HOLDS[1:], conditions=[full])
    assert result.status == "fail" and "name it under homogeneous" in result.verdict
    assert checked(replace(bulkhead, homogeneous=("c",)), holds=HOLDS[1:], conditions=[full]).passed
