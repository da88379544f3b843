"""Generated bulkheads, measured on their meshes, against a separate working."""

import math
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

from holdcheck.calc.bulkhead.evaluation import check_bulkheads
from holdcheck.calc.hold.measured import Cargo, Condition
from holdcheck.extractor.bulkhead.csr_model import with_gross_restored
from holdcheck.extractor.bulkhead.measuring import measure_bulkhead
from holdcheck.extractor.hull.options import ModelOptions
from holdcheck.extractor.hull.placing import place
from holdcheck.test_models.hold.design import Bulkhead, Design, Plating, Scantling, Stool
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

from support.model_edits import shells, with_plates, without
from support.typed_bulkheads import NEW_SHIP, PLAN_M2, box_hold
from workings.bulkhead import Corrugation

STRAKES = (
    (0, Plating(19), Plating(18)),
    (8.6, Plating(17), Plating(17)),
    (15.4, Plating(14, 235), Plating(13, 235)),
)
PLAIN = Bulkhead(1.0, widths_m=(0.9, 0.45, 0.9), strakes=STRAKES, fittings=Plating(19))
KINDS = {
    "plain": PLAIN,
    "tapered upper stool": replace(PLAIN, upper_stool_m=2.9, shedder_m=1.1),
    "rectangular upper stool": replace(
        PLAIN, upper_stool_m=2.0, upper_stool_flare=0, stool=Stool(3.0, (0, 1.5))
    ),
    "gussets": replace(PLAIN, gusset_m=0.7, shedder_m=1.0),
    "sloping top": replace(PLAIN, stool=Stool(top_slope_deg=25), gusset_m=1.0, shedder_m=1.2),
    "steep top": replace(PLAIN, stool=Stool(top_slope_deg=45)),
    "bracketed webs": replace(PLAIN, stool=Stool(3.0, (0, 0), web_brackets_m=0.6)),
    "no stool": replace(PLAIN, stool=None, shedder_m=1.0),
    "unequal flanges": replace(PLAIN, widths_m=(1.2, 0.5, 0.7), shedder_m=1.3, fittings=Plating(15)),
}
HALF = Practice(extent="port", size_m=1.3, rows=1, openings="left out")
PRACTICES = {
    "full, in triangles": replace(HALF, extent="full", triangles=True, flip_normals=True),
    "fine": replace(HALF, size_m=0.45),
    "starboard, unmerged, noisy": replace(HALF, extent="starboard", unmerged=True, noise_mm=0.3),
    "net, in m, y up": replace(HALF, deducted_mm=1.5, units="N-m", up="y"),
}


def design(bulkhead, **more):
    """A short hold whose aft end is at x = 100 m."""
    bare = {"floors": Scantling(Plating(19)), "girders": Scantling(Plating(14)), "outfitted": False}
    return Design(((2.55,) * 3,), (bulkhead,), overhang_bays=2, **(bare | more))


@cache
def model(bulkhead, practice=HALF, **more):
    return build(design(bulkhead, **more), practice)


def measured(bulkhead, practice=HALF, edit=lambda model: model, **more):
    options = ModelOptions(**ship_file(design(bulkhead, **more), practice)["model"])
    fwd = 100 - (bulkhead.stool.lean_m[1] if bulkhead.stool else 0)
    hull = place(edit(model(bulkhead, practice, **more)), options)
    return measure_bulkhead(hull, (fwd - bulkhead.corrugation_m, fwd), 1.8, 19.0)


def checked(found):
    ore = Condition("ore", "iron ore", {3: 3.0 * PLAN_M2 * 9.0})
    checks = check_bulkheads([found], [box_hold(3, 100.0, 19.0)], NEW_SHIP, [Cargo("iron ore", 3.0)], [ore])
    return checks.bulkheads[0]


def assert_agrees(bulkhead, practice=HALF, rel=1e-3):
    found = measured(bulkhead, practice)
    assert (len(found.units), found.unmeasured_m) == (22 if bulkhead.widths_m[0] > 1 else 24, ())
    result = checked(replace(found, units=(found.centre,)))
    working = Corrugation(design(bulkhead), bulkhead)
    assert (result.centre.s1_m, result.centre.span_m) == approx((working.s1, working.span), rel=rel)
    for row, cargo in zip(result.conditions, (None, (10.8, 3.0, 35)), strict=False):
        expected = working.worked(0.9 * 19.0, cargo)
        assert {key: (vars(row) | row.utilisation)[key] for key in expected} == approx(expected, rel=rel)


@pytest.mark.parametrize("kind", KINDS)
def test_each_kind_agrees_with_the_working(kind):
    assert_agrees(KINDS[kind])


@pytest.mark.parametrize("practice", PRACTICES)
def test_the_mesh_makes_no_difference(practice):
    assert_agrees(KINDS["sloping top"], PRACTICES[practice], rel=5e-3)


def test_outer_units_end_on_the_wing_tanks():
    found = measured(KINDS["no stool"])
    outer = found.units[-1]
    assert (outer.y_m, outer.on_hopper, outer.under_topside) == (approx(15.525), True, True)
    assert outer.z_le_m == approx(np.interp(15.525, (11.48, 16.1), (1.8, 6.0)), abs=1e-3)
    assert outer.z_top_m == approx(np.interp(15.525, (7.38, 16.1), (18.8, 14.0)), abs=1e-3)
    assert (found.lower_stool, found.upper_stool, found.deck_m) == (None, None, 19.6)
    assert (found.breadth_m, found.hopper_top_m, found.hopper_breadth_m, found.topside_foot_m) == (
        32.2,
        6,
        4.62,
        14,
    )


def test_the_webs_of_wing_tanks_are_not_taken_for_flanges():
    """With upright stool sides, 12 mm web frames lie in both planes of flanges."""
    found = measured(replace(PLAIN, stool=Stool(2.4, (0, 0))), outfitted=True)
    plates = [face.flange for unit in found.units for face in unit.faces.values()]
    assert {strake.steel.thickness_mm for plate in plates for strake in plate.strakes} == {19, 17, 14}


def test_the_stools_are_measured():
    found = measured(KINDS["tapered upper stool"])
    lower, upper = found.lower_stool, found.upper_stool
    assert (lower.height_m, lower.foot_width_m, lower.straight_sides, lower.on_floors) == (
        3.2,
        2.5,
        True,
        True,
    )
    # Half of a trapezoid, between hoppers that widen by 2.2 m for each metre of height.
    z = (np.arange(1000) + 0.5) * 3.2 / 1000
    assert lower.volumes_m3 == approx(
        [3.2 * np.mean((1.25 - 0.75 * z / 3.2) * (22.96 + 2.2 * z))] * 2, rel=2e-3
    )
    assert (upper.bottom_m, upper.rectangular, upper.top_width_m) == (16.1, False, approx(1 + 2 * 0.2 * 3.5))
    assert (lower.top_plate.thickness_mm, found.centre.aft.support.thickness_mm) == (20, 18)
    assert not [demand for demand in checked(found).arrangement if demand.status == "not met"]


def test_element_ids_are_those_of_the_plate():
    own = model(KINDS["gussets"])
    face = measured(KINDS["gussets"]).centre.aft
    for role, steel in (
        ("bulkhead", face.flange.strakes[1].steel),
        ("gusset", face.gusset.steel),
        ("shedder", face.shedder.steel),
    ):
        assert steel.element_ids and set(steel.element_ids) <= set(own.shell_ids[shells(own, role)])


def test_one_thin_strake_makes_its_units_the_worst():
    def thinned(own):
        chosen = shells(own, "bulkhead", y=(4.9, 5.9), z=(8.5, 12))
        return replace(own, shell_thickness=np.where(chosen, 11.0, own.shell_thickness))

    result = checked(measured(PLAIN, edit=thinned))
    assert abs(result.worst.y_m) in (approx(4.725), approx(6.075))
    assert result.worst.governing.highest > result.centre.governing.highest


def test_a_hole_leaves_the_verdict_in_doubt():
    strong = replace(
        PLAIN, strakes=((0, Plating(30), Plating(30)),), stool=Stool(side=Plating(30), top=Plating(30))
    )
    found = measured(strong, edit=lambda own: without(own, shells(own, "bulkhead", y=(4.9, 5.9), z=(6, 9))))
    result = checked(found)
    assert found.unmeasured_m == ((-6.75, -4.05), (4.05, 6.75))
    assert result.status == "in doubt" and "holes" in result.verdict


def test_a_stringer_does_not_shorten_the_span():
    flat = [[(98.25, 0, 7.0), (99.25, 0, 7.0), (99.25, 16.1, 7.0), (98.25, 16.1, 7.0)]]
    assert measured(PLAIN, edit=lambda own: with_plates(own, flat)).centre.z_le_m == 5.0


def replaced_by(corners):
    """Another bulkhead, from its fold lines as pairs of points."""
    quads = [[a, b, d, c] for (a, b), (c, d) in zip(corners, corners[1:], strict=False)]
    return lambda own: with_plates(without(own, shells(own, "bulkhead")), quads)


def upright(plan, top=19.6):
    return replaced_by([((x, y, 5.0), (x, y, top)) for x, y in plan])


def test_bend_radii_are_ignored_and_square_corrugations_are_measured():
    radius, plan = 0.08, [(98.25, 0.0)]
    for i in range(12):
        y, way = 0.45 + 0.9 * i, 1 - 2 * (i % 2)
        turns = np.linspace(0, math.pi / 2, 4)
        bend = [(-0.5 + radius * (1 - math.cos(t)), radius * (math.sin(t) - 1)) for t in turns]
        plan += [(98.75 + way * u, y + v) for u, v in (*bend, *((-u, -v) for u, v in bend[::-1]))]
    unit = measured(PLAIN, edit=upright(plan)).centre
    assert (unit.aft.flange.width_m, unit.fwd.flange.width_m, unit.web.width_m, unit.angle_deg) == (
        0.9,
        0.9,
        1,
        90,
    )


def test_other_kinds_are_named_and_not_assessed():
    folds = [
        ((98.25 + (i % 4 > 1), 0, 5 + 0.73 * i), (98.25 + (i % 4 > 1), 14, 5 + 0.73 * i)) for i in range(21)
    ]
    zigzag = [(98.25 + i % 2, 0.9 * i) for i in range(16)]
    edits = {
        "plane": upright([(98.75, 0), (98.75, 14)]),
        "horizontally corrugated": replaced_by(folds),
        "unmeasured": upright(zigzag),
    }
    for kind, edit in edits.items():
        result = checked(measured(PLAIN, edit=edit))
        assert (result.kind, result.passed) == (kind, None)
        assert result.status == ("in doubt" if kind == "unmeasured" else "not assessed")


def test_a_csr_model_gets_each_plate_s_own_half_addition_back():
    found = with_gross_restored(measured(PLAIN), 1.5, "BC-A", 19.0)
    thicknesses = [strake.steel.thickness_mm for strake in found.centre.web.strakes]
    assert thicknesses == [18 - 1.5 + 3.25, 17 - 1.5 + 3.25, 13 - 1.5 + 2.75]
