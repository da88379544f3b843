"""The kind of ship that a model shows."""

from dataclasses import replace

import pytest
from pytest import approx

from holdcheck.extractor.hold.form import hold_form
from holdcheck.extractor.hull.depth import find_depth
from holdcheck.test_models.hold.generator import build

from support.model_edits import with_plates
from support.named_ships import OTHER_TYPES, SHIPS, SMALL, ship
from support.placed import QUICK, placed

DESIGNS = OTHER_TYPES | {
    "single side with frames": ship(outfitted=True),
    "double side": SHIPS["double side"],
    "no coaming": SHIPS["flat deck, no coaming"],
}


def form_of(model, design):
    hull, space, knuckles = placed(model, design)
    assert find_depth(hull, None).rivals == ()
    return hold_form(hull.plating, space, knuckles, design.depth_m)


@pytest.mark.parametrize("name", DESIGNS)
def test_the_form_is_the_design(name):
    design = DESIGNS[name]
    form = form_of(build(design, replace(QUICK, stiffeners="shell")), design)
    assert (form.breadth_m, form.side_width_m) == approx((design.breadth_m, design.double_side_m), abs=0.01)
    assert form.has_hatch == design.hatches
    assert not form.has_longitudinal_bulkhead and form.false_bottom_m is None


def test_a_covered_hatch_a_centreline_bulkhead_and_a_sloping_false_bottom_are_seen():
    cover = [(102.55, 0, 20.6), (110.2, 0, 20.6), (110.2, 7.38, 20.6), (102.55, 7.38, 20.6)]
    bulkhead = [(100, 0, 1.8), (112.75, 0, 1.8), (112.75, 0, 19.6), (100, 0, 19.6)]
    slope = [(100, 3, 1.9), (112.75, 3, 1.9), (112.75, 13, 4), (100, 13, 4)]
    form = form_of(with_plates(build(SMALL, QUICK), [cover, bulkhead, slope]), SMALL)
    assert form.has_hatch and form.has_longitudinal_bulkhead
    assert 1.9 < form.false_bottom_m < 4
