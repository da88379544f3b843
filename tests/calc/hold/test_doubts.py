"""The price of doubts, against the rule worked here for a hold whose members are all alike."""

from dataclasses import replace

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from holdcheck.calc.hold.evaluation import check_conditions, evaluate_hold
from holdcheck.calc.hold.measured import Cargo, Condition, Doubt, VolumeCurve
from holdcheck.calc.hold.rules import Ship
from holdcheck.calc.messages import Notice
from holdcheck.plugins.inputs.hold.measured_file import load_measured
from holdcheck.plugins.jobs.assess import assess
from holdcheck.plugins.outputs.measured_file import measured_text
from holdcheck.plugins.results.hold import evaluate

from support.typed_holds import PLAN_M2, TOP_M, end, hold
from workings.hold import loading, tau_a

SHIP, ORE = Ship(deadweight_t=80_000, freeboard_type="B"), Cargo("ore", 3.0)


def worked_W(floor_hole=600, girder_hole=600, plan=PLAN_M2, half_breadth=9.0, d_f=16.2):
    """Three floors 2 m apart and one girder, all 12.5 mm thick and 1800 mm deep."""

    def strength(hole, tau, eta2):
        return min(1800 * 10 * tau / 1100, (1800 - hole) * 10 * tau / (1000 * eta2) if hole else 1e9)

    at_yield, buckling = tau_a(315), tau_a(315, 800, 10)
    girders = 2 * strength(girder_hole, buckling, 1.15)
    C_h = 2 * strength(floor_hole, at_yield, 1.2) + 2 * strength(floor_hole, buckling, 1.2) + girders
    C_e = 2 * strength(0, at_yield, 1.2) + 2 * strength(0, buckling, 1.2) + girders
    Z = min(C_h / (6 * (2 * half_breadth if floor_hole else 19.2)), C_e / (6 * 19.2))
    cargo = {"name": "ore", "density_t_m3": 3.0, "permeability": 0.3}
    return loading(Z, "S20", 18, 2, d_f, cargo, lambda height: plan * height)["W_t"]


def reading(floor_hole=600, girder_hole=600, plan=PLAN_M2):
    return hold(
        [(end(hole_mm=floor_hole), end(hole_mm=floor_hole, centre=-9.0))] * 3,
        [(end(hole_mm=girder_hole),) * 2],
        volume=VolumeCurve((0, TOP_M), (0, plan * TOP_M)),
    )


def doubt(code, worst=None, best=None, **more):
    return Doubt(Notice(code, f"Hold 3: {code}.", **more), worst, best)


def priced(*doubts, **more):
    return evaluate_hold(replace(reading(), doubts=doubts, **more), SHIP, [ORE])


def test_with_no_doubt_the_least_w_is_w():
    result = priced()
    assert result.doubts == () and result.cargoes[0].W_least_t == result.cargoes[0].W_t == approx(worked_W())


@given(st.integers(620, 1200), st.integers(620, 1200), st.floats(300, 395))
def test_doubts_are_priced_alone_and_together(floor_hole, girder_hole, plan):
    changes = {"floor_hole": floor_hole, "girder_hole": girder_hole, "plan": plan}
    result = priced(*(doubt(key, reading(**{key: value})) for key, value in changes.items()))
    for notice in result.doubts:
        loss = worked_W(**{notice.code: changes[notice.code]}) - worked_W()
        assert notice.effect_t == approx({"ore": loss})
        assert notice.severity == ("high" if loss < -0.005 * worked_W() else "note")
    dear = [notice.effect_t["ore"] for notice in result.doubts if notice.severity == "high"]
    assert dear == sorted(dear)
    assert result.cargoes[0].W_least_t == approx(worked_W(**changes))


def test_a_safe_side_doubt_gives_its_gain_and_leaves_the_least_w():
    result = priced(doubt("a", best=reading(400)))
    assert [(n.severity, n.effect_t) for n in result.doubts] == [
        ("low", approx({"ore": worked_W(400) - worked_W()}))
    ]
    assert result.cargoes[0].W_least_t == approx(worked_W())


def test_a_doubt_that_cuts_both_ways_warns_of_both():
    assert [n.severity for n in priced(doubt("a", reading(900), reading(400))).doubts] == ["high", "low"]


def test_a_doubt_with_no_reading_keeps_its_severity_and_comes_first():
    result = priced(doubt("a", reading(900)), doubt("b", severity="high"), doubt("c"))
    assert [(n.code, n.severity, n.effect_t is None) for n in result.doubts] == [
        ("b", "high", True),
        ("a", "high", False),
        ("c", "note", True),
    ]


def test_small_doubts_that_matter_together_are_high():
    assert worked_W(plan=398.4) > 0.995 * worked_W() > worked_W(605, plan=398.4)
    result = priced(doubt("a", reading(plan=398.4)), doubt("b", reading(605)))
    assert [n.severity for n in result.doubts] == ["high", "high"]


def test_a_doubt_under_the_design_loading_is_a_note():
    capped = replace(reading(), doubts=(doubt("a", reading(900)),)).with_particulars(design_mass_t=100)
    assert [n.severity for n in evaluate_hold(capped, SHIP, [ORE]).doubts] == ["note"]


@pytest.mark.parametrize(
    ("mass", "verdict"),
    [(worked_W(900) - 1, "pass"), (worked_W(900) + 1, "in doubt"), (worked_W() + 1, "fail")],
)
def test_a_condition_passes_only_within_the_least_w(mass, verdict):
    (row,) = check_conditions([Condition("c", "ore", {3: mass})], [priced(doubt("a", reading(900)))])
    assert (row.verdict, row.passed) == (verdict, verdict != "fail")


def test_a_doubt_with_no_price_keeps_a_passing_load_in_doubt():
    light = [Condition("c", "ore", {3: 200})]
    for doubts, verdict in (
        ((), "pass"),
        ((doubt("a", reading(900)),), "pass"),
        ((doubt("b", severity="high"),), "in doubt"),
    ):
        assert evaluate([replace(reading(), doubts=doubts)], SHIP, [ORE], light).verdict == verdict


def test_typed_members_with_no_manholes_are_priced_with_one_of_half_the_depth():
    result = evaluate([reading(0, 0)], SHIP, [ORE])
    assert result.warnings[0].code == "no-openings"
    assert result.holds[0].cargoes[0].W_least_t == approx(worked_W(900, 900, half_breadth=9.6))


def test_a_measured_hold_file_carries_the_doubts_and_knows_when_they_are_outdated(tmp_path):
    doubts = (doubt("a", reading(900), reading(400), settle="[[opening]]\n"), doubt("b", reading(plan=350)))
    path = tmp_path / "holds.toml"
    path.write_text(measured_text(evaluate([replace(reading(), doubts=doubts)], SHIP, [ORE])), "utf-8")
    assert [d.notice.settle for d in load_measured(path).content.hold[0].hold().doubts] == [
        "[[opening]]\n",
        "",
    ]
    again = assess(path)
    assert again.holds[0].cargoes[0].W_least_t == approx(worked_W(900, plan=350))
    assert sorted(n.code for n in again.warnings if n.effect_t) == ["a", "a", "b"]
    assert "doubts-outdated" not in [n.code for n in again.warnings]

    path.write_text(path.read_text("utf-8").replace("thickness_mm = 12.5", "thickness_mm = 11", 1), "utf-8")
    assert assess(path).warnings[0].code == "doubts-outdated"


def test_an_assumed_flooding_level_is_priced_by_what_w_could_gain():
    result = evaluate([reading()], Ship(), [ORE])
    (notice,) = (n for n in result.warnings if n.code == "flooding-level-assumed")
    assert notice.effect_t["ore"] == approx(worked_W() - worked_W(d_f=0.85 * 18), abs=1e-6)
    assert notice.severity == "note"  # the water in the hold and the sea under it rise together
