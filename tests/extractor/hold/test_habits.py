"""Habits of modelling that could mislead recognition into a high answer."""

from dataclasses import replace

import numpy as np
import pytest

from holdcheck import HoldcheckError
from holdcheck.extractor.model import BeamSection
from holdcheck.test_models.hold.design import Change, Insert, Opening, Plating
from holdcheck.test_models.hold.generator import build
from holdcheck.test_models.hold.practice import Practice

from support.agreement import assess, assess_webs, codes, differences, expected
from support.model_edits import shells, small, taking, with_dummy_rods, with_plates, within, without
from support.named_ships import SHIPS, SMALL, floors, ship
from support.short_hold import SHORT

THIN_STRAKE = floors(
    plating=Plating(16.0),
    inserts=(Insert(Plating(11.0), z_m=(0, 0.6)),),
    openings=(Opening(10.25, 820, 600, shape="rectangle"),),
)


def lengthwise(*edges):
    """Plates over the length of the model, each between two points (y, z)."""
    return [[(94.9, *a), (117.85, *a), (117.85, *b), (94.9, *b)] for a, b in edges]


def test_manholes_shown_in_one_floor_only_are_called_out():
    closed = tuple(Change("floor", x, closed_m=(10.25, -10.25)) for x in (102.55, 107.65, 110.2))
    assert "few-openings" in codes(assess_webs(ship(changes=closed)))


@pytest.mark.parametrize("design", [SHIPS["strakes"], ship(floors=THIN_STRAKE)], ids=["across", "beside"])
def test_a_thin_patch_is_found_at_a_seam(design):
    practice = Practice(openings="patch")
    assert differences(assess_webs(design, practice), expected(design, practice)) == []


def test_fittings_stray_shells_and_dummy_rods_change_nothing():
    bulwark = lengthwise(((16.1, 19), (16.1, 20.1)), ((16.1, 20.1), (15.85, 20.1)))
    bilge_keel = lengthwise(((15.63, 0.47), (15.93, 0.17)))
    platform = [(100, 16.1, 19), (103, 16.1, 19), (103, 18.5, 19), (100, 18.5, 19)]
    hatch_cover = [(102.55, -7.38, 20.6), (110.2, -7.38, 20.6), (110.2, 7.38, 20.6), (102.55, 7.38, 20.6)]
    stray = [(0, 0, -1), (1, 0, -1), (1, 1, -1), (0, 1, -1)]
    model = with_dummy_rods(small(), shells(small(), "floor"))
    result = assess(SMALL, source=with_plates(model, [*bulwark, *bilge_keel, platform, hatch_cover, stray]))
    assert differences(result, expected(SMALL)) == []
    assert "stray-shells" in codes(result)


@pytest.mark.parametrize(("side_mm", "code"), [(1.0, "not-structure"), (20.0, "light-stiffeners")])
def test_steel_probes_that_are_given_by_their_profile_divide_no_panel(side_mm, code):
    section = BeamSection(shape="BAR", dimensions=(side_mm, side_mm))
    result = assess_webs(SMALL, source=with_dummy_rods(small(), shells(small(), "floor"), section))
    assert differences(result, expected(SMALL)) == [] and code in codes(result)


def test_floor_stiffeners_end_at_the_flanges_of_longitudinals_that_are_smeared():
    design, practice = (
        replace(SHORT, floors=replace(SHORT.floors, flange_to_flange=True)),
        Practice(smeared=True),
    )
    assert differences(assess_webs(design, practice), expected(design, practice)) == []


def test_a_forecastle_over_the_hold_does_not_pass_for_the_freeboard_deck_unsaid():
    edges = [
        edge
        for k in (1, -1)
        for edge in (((k * 16.1, 19), (k * 16.1, 21.8)), ((k * 16.1, 21.8), (k * 7.38, 21.8)))
    ]
    result = assess_webs(SMALL, source=with_plates(small(), lengthwise(*edges)))
    assert "two-decks" in codes(result)


def test_a_deep_double_bottom_is_found():
    design = replace(SMALL, double_bottom_m=3.3, hopper_top_m=7.5)
    assert differences(assess(design), expected(design)) == []


def test_brackets_that_fill_the_outer_bay_are_no_floors():
    corners = ((9.02, 0), (11.48, 0), (11.48, 1.8), (9.02, 1.8))
    brackets = [[(x, k * y, z) for y, z in corners] for k in (1, -1) for x in (103.4, 105.95, 108.5)]
    assert differences(assess_webs(SMALL, source=with_plates(small(), brackets)), expected(SMALL)) == []


def test_a_ramp_in_the_inner_bottom_is_no_hold_end():
    x, _, z = small().nodes.T / 1000
    lift = np.interp(z, [0, 1.8, 6], [0, 1, 0]) * np.interp(x, [110.2, 112.75], [0, 400])
    (hold,) = assess(SMALL, source=replace(small(), nodes=small().nodes + np.outer(lift, (0, 0, 1)))).measured
    assert (hold.x_aft_m, hold.x_fwd_m) == pytest.approx((100, 112.75), abs=0.02)
    assert len(hold.floors) == 4


def test_a_missing_stool_plate_does_not_lengthen_the_hold():
    with pytest.raises(HoldcheckError, match="forward end"):
        assess(SMALL, source=without(small(), shells(small(), "stool", x=(112, 113.49), z=(0, 4.99))))


def test_a_stringer_at_the_top_of_a_cut_model_is_no_deck():
    design = SHIPS["double side"]
    model = build(design)
    with pytest.raises(HoldcheckError, match="depth_m"):
        assess(design, source=taking(model, within(model.nodes[model.shells].mean(axis=1), z=(-1, 14.01))))
