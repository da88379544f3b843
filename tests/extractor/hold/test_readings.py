"""Each doubt of the floors and girders: its price, the real ship's W, and the lines that settle it."""

import tomllib
from dataclasses import replace

import pytest
from pytest import approx

import holdcheck
from holdcheck.plugins.outputs.measured_file import measured_text
from holdcheck.test_models.hold.design import Opening
from holdcheck.test_models.hold.generator import build
from holdcheck.test_models.hold.practice import Practice

from support.agreement import assess_webs, codes
from support.model_edits import pulled_away, shells, with_thickness
from support.short_hold import SHORT
from workings.hold import work


def webs(floor_holes, girder_holes):
    floors, girders = (
        replace(SHORT.floors, openings=floor_holes),
        replace(SHORT.girders, openings=girder_holes),
    )
    return replace(SHORT, floors=floors, girders=girders)


PIPES_ONLY = webs((Opening(10.25, 350, 350, kind="pipe"),), (Opening(0.0, 350, 350, kind="pipe"),))
SOLID = webs((), ())
AS_MODELLED = [{"member": member, "openings_as_modelled": True} for member in ("floor", "girder")]


def real_t(design):
    return work(design)[0]["cargoes"][0]["W_t"]


def ore(result):
    return result.holds[0].cargoes[0]


def doubt(result, code, severity):
    (found,) = (notice for notice in result.warnings if (notice.code, notice.severity) == (code, severity))
    return found


def red(result):
    return {notice.code for notice in result.warnings if notice.severity == "high"}


@pytest.mark.parametrize(
    ("form", "code"),
    [("left out", "no-openings"), ("middle row", "deleted-elements"), ("thin panel", "thin-patch")],
)
def test_a_hidden_manhole_is_priced_and_its_lines_settle_it(form, code):
    practice = Practice(openings=form)
    model = build(SHORT, practice)
    result = assess_webs(SHORT, practice, model)
    found = doubt(result, code, "high")
    assert 0.65 * real_t(SHORT) < ore(result).W_least_t <= real_t(SHORT)
    assert ore(result).W_t + found.effect_t["iron ore"] == approx(ore(result).W_least_t)

    settled = assess_webs(SHORT, practice, model, **tomllib.loads(found.settle))
    assert code not in codes(settled) and not red(settled)
    assert ore(settled).W_least_t == ore(settled).W_t >= ore(result).W_least_t


def test_a_thinned_panel_is_deducted_once_when_its_manhole_is_given():
    # In the floors two thinned panels adjoin, so that neither has thicker plating on both sides.
    design = webs((Opening(9.43, 500, 600), Opening(10.25, 500, 750)), SHORT.girders.openings)
    result = assess_webs(design, Practice(openings="thin panel", manholes_given=True))
    assert (ore(result).W_t, ore(result).W_least_t) == approx((real_t(design),) * 2, rel=0.005)
    assert "thickness-restored" in codes(result)


def test_a_pipe_hole_is_no_manhole():
    result = assess_webs(PIPES_ONLY)
    assert red(result) == {"no-openings"}
    assert ore(result).W_t == approx(real_t(PIPES_ONLY), rel=0.005)
    assert ore(result).W_least_t < real_t(SHORT)


def test_webs_that_are_said_to_be_solid_stay_so_in_a_measured_hold_file(tmp_path):
    result = assess_webs(SOLID, member=AS_MODELLED)
    assert not red(result) and ore(result).W_least_t == approx(real_t(SOLID), rel=0.005)

    path = tmp_path / "hold.toml"
    path.write_text(measured_text(result), encoding="utf-8")
    assert not red(holdcheck.assess(path))
    # Without the checksum it is a file of the first version, whose cuts alone must tell.
    lines = [line for line in path.read_text("utf-8").splitlines() if "members_checksum" not in line]
    path.write_text("\n".join(lines), encoding="utf-8")
    assert red(holdcheck.assess(path)) == {"no-openings"}


def test_lumped_longitudinals_cost_what_the_real_spacing_does():
    practice = Practice(lumped=3)
    model = build(SOLID, practice)
    result = assess_webs(SOLID, practice, model, member=AS_MODELLED)
    lines = tomllib.loads(doubt(result, "lumped-longitudinals", "high").settle)
    assert ore(result).W_t > 1.03 * real_t(SOLID)
    assert ore(result).W_least_t == approx(real_t(SOLID), rel=0.005)

    settled = assess_webs(SOLID, practice, model, member=AS_MODELLED + lines["member"])
    assert not red(settled) and ore(settled).W_t == approx(real_t(SOLID), rel=0.005)


def test_web_stiffeners_that_are_left_out_are_a_doubt_on_the_safe_side():
    bare = replace(SHORT, floors=replace(SHORT.floors, verticals=False))
    model = build(bare)
    result = assess_webs(bare, source=model)
    found = doubt(result, "unstiffened-web", "low")
    assert ore(result).W_least_t == ore(result).W_t == approx(real_t(bare), rel=0.005)
    assert ore(result).W_t + found.effect_t["iron ore"] == approx(real_t(SHORT), rel=0.005)

    settled = assess_webs(bare, source=model, **tomllib.loads(found.settle))
    assert "unstiffened-web" not in codes(settled) and ore(settled).W_t == approx(real_t(SHORT), rel=0.005)


def test_a_floor_that_is_left_out_for_its_gaps_is_priced_as_joined(tmp_path):
    model, x = build(SHORT), work(SHORT)[0]["floors"][0]["x_m"]
    for sign in (1, -1):
        half = shells(model, "floor", x=x, y=sorted((0, sign * 12)))
        model = pulled_away(model, half, (0, -20 * sign, 0), y=sign * SHORT.knuckle_y_m)
    result = assess_webs(SHORT, source=model)
    (found,) = (notice for notice in result.warnings if notice.code == "web-gap")
    assert ore(result).W_t != approx(real_t(SHORT), rel=0.01)
    assert ore(result).W_t + found.effect_t["iron ore"] == approx(real_t(SHORT), rel=0.005)

    path = tmp_path / "hold.toml"
    path.write_text(measured_text(result), encoding="utf-8")
    assert doubt(holdcheck.assess(path), "web-gap", found.severity).effect_t == approx(found.effect_t, abs=1)


def test_plating_that_is_too_thick_is_priced_as_the_usual_web():
    model = build(SHORT)
    result = assess_webs(SHORT, source=with_thickness(model, shells(model, "floor", y=(9, 12)), 130.0))
    assert ore(result).W_t > 1.05 * real_t(SHORT) and doubt(result, "implausible-thickness", "high").effect_t
    assert 0.9 * real_t(SHORT) < ore(result).W_least_t < 1.005 * real_t(SHORT)


def test_the_lines_for_webs_that_are_thinned_all_over_settle_them_in_one_step():
    model = build(SOLID)
    model = with_thickness(model, shells(model, "floor"), 8.63)
    lines = tomllib.loads(doubt(assess_webs(SOLID, source=model), "reduced-thickness", "low").settle)
    settled = assess_webs(SOLID, source=model, opening=lines["opening"], member=lines["member"] + AS_MODELLED)
    assert not red(settled) and "thickness-restored" in codes(settled)
