"""Faults in the model are named with their elements and place, and never raise W."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

import holdcheck
from holdcheck.test_models.hold.design import Change, Insert, Plating
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

from support.agreement import assess, assess_webs, codes, differences, expected
from support.model_edits import pulled_away, shells, small, with_copies, with_thickness, within, without
from support.named_ships import SMALL, ship

OUTER_BAY = {"x": 105.1, "y": (9.02, 11.48)}


def notice(result, code):
    assert code in codes(result)
    return next(notice for notice in result.warnings if notice.code == code)


def names(found, model, chosen):
    """Whether a notice names some of the chosen shells."""
    return bool(set(found.element_ids) & set(model.shell_ids[chosen].tolist()))


def ore(result):
    return result.holds[0].cargoes[0].W_t


SOUND_T = expected(SMALL)[0]["cargoes"][0]["W_t"]


@pytest.mark.parametrize(("shift_mm", "thickness_mm"), [(0, None), (0, 20.0), (40, None)])
def test_a_floor_meshed_twice_counts_once(shift_mm, thickness_mm):
    model = with_copies(small(), shells(small(), "floor", x=105.1), (shift_mm, 0, 0), thickness_mm)
    result = assess_webs(SMALL, source=model)
    found = notice(result, "duplicate-plates")
    assert differences(result, expected(SMALL)) == []
    assert names(found, model, shells(model, "floor", x=(105, 105.2)))
    assert found.position_m[0] == approx(105.1, abs=0.05)


def test_a_girder_meshed_twice_counts_once():
    result = assess_webs(SMALL, source=with_copies(small(), shells(small(), "girder", y=5.74)))
    assert notice(result, "duplicate-plates").position_m[1] == approx(5.74)
    assert differences(result, expected(SMALL)) == []


@pytest.mark.parametrize(
    ("role", "place", "edge", "shift_mm"),
    [
        ("floor", {"x": 105.1}, {"y": 11.48}, (0, -20, 0)),
        ("floor", OUTER_BAY, {"z": 1.8}, (0, 0, -20)),
        ("girder", {"y": 5.74, "x": (100, 113)}, {"x": 100.0}, (20, 0, 0)),
    ],
)
def test_a_web_that_stops_short_of_its_support_does_not_count_there(role, place, edge, shift_mm):
    model = pulled_away(small(), shells(small(), role, **place), shift_mm, **edge)
    result = assess_webs(SMALL, source=model)
    assert names(notice(result, "web-gap"), model, shells(model, role, **place))
    member = (
        result.holds[0].floors[1].ends["port"] if role == "floor" else result.holds[0].girders[5].ends["aft"]
    )
    assert member is None
    assert ore(result) < SOUND_T


@pytest.mark.parametrize(
    ("role", "place"),
    [
        ("hopper", {"x": (104.2, 106), "y": (12.3, 14)}),
        ("side", {"x": (104.2, 108), "y": (0, 20), "z": (8, 11)}),
        ("bulkhead", {"x": (110, 120), "y": (2, 7), "z": (7, 10)}),
        ("stool", {"x": (112, 113.5), "y": (2, 5), "z": (2, 4.5)}),
    ],
)
def test_a_hold_that_is_not_closed_gains_no_volume(role, place):
    chosen = shells(small(), role, **place)
    result = assess(SMALL, source=without(small(), chosen))
    found = notice(result, "hold-not-closed")
    hole = small().nodes[small().shells[chosen]].mean(axis=(0, 1)) / 1000
    assert found.element_ids and np.linalg.norm(found.position_m - hole) < 4
    for cargo, sound in zip(result.holds[0].cargoes, expected(SMALL)[0]["cargoes"], strict=True):
        assert 0.8 * sound["V_m3"] < cargo.V_m3 < 1.001 * sound["V_m3"]


@pytest.mark.parametrize(
    ("t", "code"),
    [(2.5, "thickness-below-deduction"), (4.0, "implausible-thickness"), (130.0, "implausible-thickness")],
)
def test_an_odd_thickness_is_used_as_it_is_and_named(t, code):
    chosen = shells(small(), "floor", **OUTER_BAY)
    result = assess_webs(SMALL, source=with_thickness(small(), chosen, t))
    design = ship(changes=(Change("floor", 105.1, inserts=(Insert(Plating(t), OUTER_BAY["y"]),)),))
    assert names(notice(result, code), small(), chosen)
    assert differences(result, expected(design)) == []


@pytest.mark.parametrize(("stress", "code"), [(None, "yield-assumed"), (2_304_563.0, "implausible-yield")])
def test_without_a_believable_yield_stress_mild_steel_is_assumed(stress, code):
    materials = tuple(replace(material, name="", yield_stress=stress) for material in small().materials)
    result = assess_webs(SMALL, source=replace(small(), materials=materials), model={})
    floors, girders = (
        replace(s, plating=replace(s.plating, yield_mpa=235)) for s in (SMALL.floors, SMALL.girders)
    )
    assert code in codes(result)
    assert differences(result, expected(ship(floors=floors, girders=girders))) == []


def test_without_any_stiffener_s_is_the_whole_field_and_s1_is_zero():
    none = {name: getattr(small(), name)[:0] for name in ("beams", "beam_ids", "beam_group")}
    result = assess_webs(SMALL, source=replace(small(), mechanics=None, **none))
    assert notice(result, "unstiffened-web").element_ids and "no-longitudinals" in codes(result)
    end = result.holds[0].floors[1].ends["port"]
    assert (end.cut.strips[0].spacing_mm, end.s1_m) == approx((1800, 0))


def test_an_unknown_centreline_thickness_is_taken_as_modelled():
    practice = Practice(extent="port")
    result = assess_webs(SMALL, practice, model={"yield_mpa": {"2": 315}})
    assert "centreline-thickness-assumed" in codes(result)
    assert result.holds[0].girders[3].ends["aft"].A_g_mm2 == approx(1800 * (14 / 2 - 2.5))


def test_a_model_with_one_hold_end_is_refused_with_the_cure():
    model = without(small(), within(small().nodes[small().shells].mean(axis=1), x=(110.2, 200)))
    with pytest.raises(holdcheck.HoldcheckError, match="x_aft_m and x_fwd_m"):
        assess(SMALL, source=model)


def test_units_that_contradict_each_other_are_refused():
    in_metres = build(SMALL, Practice(units="N-m"))
    with pytest.raises(holdcheck.HoldcheckError, match="units"):
        holdcheck.assess(replace(in_metres, shell_thickness=small().shell_thickness), ship=ship_file(SMALL))
