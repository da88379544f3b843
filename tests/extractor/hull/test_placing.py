"""Dummies, tilt and the thickness basis are settled before anything is looked for."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx

from holdcheck import HoldcheckError
from holdcheck.extractor.hull.options import ModelOptions
from holdcheck.extractor.hull.placing import place
from holdcheck.extractor.hull.spaces import find_spaces
from holdcheck.test_models.hold.design import Bulkhead, InnerBottom, Taper
from holdcheck.test_models.hold.generator import build

from support.model_edits import shells, with_plates, with_thickness
from support.named_ships import SMALL, ship
from support.placed import QUICK

PLAIN = ModelOptions()


@cache
def model():
    return build(SMALL, QUICK)


def holds(hull):
    return [x for space in find_spaces(hull, ())[0] if not space.obstacle for x in space.limits]


def named(hull):
    return {i for notice in hull.notices if notice.code == "not-structure" for i in notice.element_ids}


def test_dummies_are_left_out_and_named():
    dummies = ("end plates", "load surface", "probes")
    source = build(SMALL, replace(QUICK, dummies=dummies))
    hull, dummy_ids = place(source, PLAIN), set(source.shell_ids[shells(source, "dummy")].tolist())
    assert dummy_ids & named(hull) and dummy_ids.isdisjoint(hull.plating.ids.tolist())
    assert len(hull.stiffeners) == 2 * len(model().beams)
    assert holds(hull) == approx([100, 112.75], abs=0.005)


@pytest.mark.parametrize(("thickness_mm", "is_dummy"), [(200.0, True), (20.0, False)])
def test_a_steel_end_plate_is_a_dummy_by_its_thickness(thickness_mm, is_dummy):
    x = model().nodes[model().shells][:, :, 0].max() / 1000
    source = with_plates(model(), [[(x, 0, 1.8), (x, 16.1, 1.8), (x, 16.1, 19), (x, 0, 19)]])
    hull = place(with_thickness(source, source.shell_ids == 10**6, thickness_mm), PLAIN)
    assert (10**6 in named(hull), 10**6 in hull.plating.ids) == (is_dummy, not is_dummy)


def test_an_ordinary_plate_across_a_hatch_at_the_end_of_the_model_is_no_bulkhead():
    source = build(replace(SMALL, overhang_bays=3), QUICK)
    x = source.nodes[source.shells][:, :, 0].max() / 1000
    hull = place(with_plates(source, [[(x, 0, 0), (x, 16.1, 0), (x, 16.1, 19), (x, 0, 19)]]), PLAIN)
    assert holds(hull) == approx([100, 112.75], abs=0.005)
    assert [10**6 in notice.element_ids for notice in find_spaces(hull, ())[1]] == [True]


def test_a_load_surface_of_two_millimetres_is_a_dummy():
    source = with_plates(model(), [[(100, 0, 7), (112, 0, 7), (112, 16.1, 7), (100, 16.1, 7)]])
    assert named(place(with_thickness(source, source.shell_ids == 10**6, 2.0), PLAIN)) == {10**6}


def test_a_refusal_names_the_plating_that_was_taken_for_a_dummy():
    foil = with_thickness(model(), shells(model(), "inner bottom"), 0.02)
    with pytest.raises(HoldcheckError, match="no (double|inner) bottom found.*taken for dummies"):
        place(foil, ModelOptions(up="z"))


def test_a_tapering_side_and_a_rising_bottom_are_no_tilt():
    design = ship(
        foremost_number=1, overhang_bays=0, girders_y_m=(0,), taper=Taper(0.7, 0.1), bilge_radius_m=0
    )
    found = place(build(design, QUICK), PLAIN).placement
    assert (found.trim_deg, found.heel_deg, found.yaw_deg) == (0, 0, 0)


@pytest.mark.parametrize(
    "changes",
    [
        {"inner_bottom": InnerBottom(camber_m=0.15), "bulkheads": (Bulkhead(stool=None, shedder_m=0.9),)},
        {"inner_bottom": InnerBottom(camber_m=0.15)},
        {"inner_bottom": InnerBottom(tunnel_m=0.55), "duct_keel": True, "girders_y_m": (1.64, 5.74, 9.02)},
    ],
    ids=["shedders on camber", "a sloping stool on camber", "a sloping stool over a tunnel"],
)
def test_the_ends_of_a_hold_do_not_move_with_a_raised_inner_bottom(changes):
    assert holds(place(build(ship(**changes), QUICK), PLAIN)) == approx([100, 112.75], abs=0.005)


@pytest.mark.parametrize("angles", [(0, 0.5, 0), (2, 0, 0), (0, 0, 3)])
def test_a_turned_model_is_turned_back(angles):
    hull = place(build(SMALL, replace(QUICK, turn_deg=angles)), PLAIN)
    found = hull.placement
    assert np.abs([found.heel_deg, found.trim_deg, found.yaw_deg]) == approx(angles, abs=0.002)
    assert holds(hull) == approx([100, 112.75], abs=0.005)
    assert hull.inner_bottom_m == approx(1.8, abs=0.001)


@pytest.mark.parametrize(
    ("settings", "gross_mm"),
    [
        ({"thickness_basis": "gross"}, 13.0),
        ({"thickness_basis": "CSR"}, 13.0 + 3.0 / 2),
        ({"voluntary_addition_mm": 1.0}, 12.0),
    ],
)
def test_the_thickness_basis_gives_gross(settings, gross_mm):
    plating = place(model(), ModelOptions(**settings)).plating
    assert plating.thickness_mm[shells(model(), "floor", x=105.1)[plating.rows]] == approx(gross_mm)


@pytest.mark.parametrize("other", ["thickness_deducted_mm", "voluntary_addition_mm"])
def test_a_csr_model_has_no_second_basis(other):
    with pytest.raises(ValidationError, match="thickness_basis"):
        ModelOptions(thickness_basis="csr", **{other: 1.0})
