"""The ship file has the last word, and each of its settings is listed with the result."""

import pytest
from pytest import approx

import holdcheck
from holdcheck.test_models.hold.design import Change
from holdcheck.test_models.hold.practice import Practice

from support.agreement import assess, assess_webs, differences, expected
from support.model_edits import small
from support.named_ships import SHIPS, SMALL, ship
from workings.hold import tau_a


def listed(result):
    return " ".join(f"{override.setting} {override.description}" for override in result.overrides)


def test_s_s1_and_eta2_reach_only_the_ends_named():
    members = [
        {"member": "floor", "x_m": 105.1, "side": "port", "s_mm": 1000, "s1_m": 0.5, "eta2": 1.1},
        {"member": "girder", "y_m": 5.74, "side": "starboard", "end": "fwd", "s_mm": 400, "eta2": 1.12},
    ]
    result = assess_webs(SMALL, source=small(), member=members)
    floor, girder = result.holds[0].floors[1].ends["port"], result.holds[0].girders[1].ends["fwd"]
    assert (floor.S_f2_kN, floor.s1_m) == approx((1.05 * 10.5 * tau_a(315, 1000, 10.5) / 1.1, 0.5))
    assert girder.S_g2_kN == approx(1.1 * 11.5 * tau_a(315, 400, 11.5) / 1.12)
    (plain,) = expected(SMALL)
    del plain["floors"][1]["ends"]["port"], plain["girders"][1]["ends"]["fwd"]
    assert differences(result, [{key: plain[key] for key in ("floors", "girders")}]) == []
    assert all(word in listed(result) for word in ("s_mm = 1000", "s1_m = 0.5", "eta2 = 1.12"))


def test_the_societys_choices_reach_every_member():
    design = ship(rule="S22", foremost_number=1)
    particulars = {
        "rule": "S22",
        "deadweight_t": 75_000,
        "t_c_mm": 1.0,
        "eta2_floor": 1.15,
        "eta2_girder": 1.1,
    }
    result = assess_webs(design, source=small(), ship=particulars)
    assert differences(result, expected(design, t_c=1.0, eta2_floor=1.15, eta2_girder=1.1)) == []


def test_a_member_left_out_is_as_if_it_did_not_reach_its_support():
    members = [
        {"member": "girder", "y_m": 2.46, "side": "port", "count": False},
        {"member": "floor", "x_m": 105.1, "side": "starboard", "count": False},
    ]
    result = assess_webs(SMALL, source=small(), member=members)
    changes = Change("girder", 2.46, span_m=(102.55, 110.2)), Change("floor", 105.1, span_m=(-9.02, 99))
    assert differences(result, expected(ship(changes=changes))) == []
    assert listed(result).count("count = false") == 2


def test_a_stub_girder_is_listed_and_can_be_counted():
    design, stub = SHIPS["partial girders"], {"member": "girder", "y_m": 2.46, "end": "fwd", "count": True}
    assert sum("stub" in member.reason for member in assess_webs(design).not_counted) == 2
    gained = assess_webs(design, member=[stub]).holds[0].C_h_kN - expected(design)[0]["C_h_kN"]
    assert gained == approx(2 * 1.1 * 11.5 * tau_a(315, 850, 11.5) / 1.15)


def test_hold_ends_can_be_moved():
    result = assess(SMALL, source=small(), hold=[{"number": 3, "x_aft_m": 102.55, "x_fwd_m": 112.75}])
    (shorter,) = expected(ship(x_aft_m=102.55, holds=((2.55,) * 4,)))
    del shorter["cargoes"]
    assert differences(result, [shorter]) == []
    assert "x_aft_m = 102.55" in listed(result)


def test_forward_can_be_the_negative_axis():
    design, practice = SHIPS["tapering hold"], Practice(forward="-x")
    result = assess(design, practice)
    assert differences(result, expected(design)) == []


def test_a_setting_that_meets_no_member_is_refused():
    with pytest.raises(holdcheck.HoldcheckError, match="meets no member"):
        assess_webs(SMALL, source=small(), member=[{"member": "floor", "x_m": 104.0, "count": False}])
