"""Buckling of a cover's plates, flanges and web stiffeners, from model to verdict."""

import math
from dataclasses import replace

import numpy as np
import pytest

from holdcheck.calc.hatch.profile import Profile
from holdcheck.calc.hatch.requirements.buckling import plate_models
from holdcheck.extractor.model import BeamSection
from holdcheck.plugins.jobs.hatch import prepare
from holdcheck.plugins.plots.hatch.utilisation import shell_utilisation
from holdcheck.test_models.hatch.edits import (
    on_pads,
    only_shells,
    with_bars,
)
from holdcheck.test_models.hatch.generator import cover_model
from holdcheck.test_models.hatch.outlines import Part, across, along, level, meshed

from support.covers import MODEL, SHIP, SPEC, codes, plain, run
from workings import hatch as working


def test_buckling_gets_the_shear_and_the_compression_of_beam_theory():
    result = run(cover_model(replace(SPEC, bays=1, bay=1200, fields=16, double_skin=True, per_bay=4)))
    # A box 1.2 m wide and 9.6 m long: skins of 9 and 7 mm, 720 mm apart, on two webs of 10 mm.
    parts = [(1200 * 9, 720, 0), (1200 * 7, 0, 0), (2 * 720 * 10, 360, 720)]
    z = sum(A * c for A, c, _ in parts) / sum(A for A, _, _ in parts)
    inertia, q = sum(A * ((c - z) ** 2 + h * h / 12) for A, c, h in parts), 34.335 * 1.2
    values = result.check("plate_buckling").worst.values
    assert (values["a"], values["b"], values["t"]) == (1200, 600, 9)
    assert values["σ_y"] == pytest.approx(q * 9600**2 / 8 * (720 - z) / inertia, rel=0.08)
    web = next(panel for panel in result.panels if panel.a_mm == 9600)
    # Shear alone, as its mean over three depths from the end, with C_τ = 0.84 / λ.
    tau, sigma_E = q * (4800 - 1080) / (2 * 7200), math.pi**2 * 206_000 / 10.92 * (10 / 720) ** 2
    C_tau = 0.84 / math.sqrt(355 / (3**0.5 * (5.34 + 4 * (720 / 9600) ** 2) * sigma_E))
    assert 1 <= web.utilisations["plate_buckling"] / (3**0.5 * tau / (C_tau * 355) / 0.8) < 2


def test_stiffeners_on_the_webs_of_a_double_skin_are_checked():
    skins = [Part("skin", 9, level(0, 1200, -3000, 3000, z)) for z in (0, 600)]
    webs = [across(x, -3000, 3000, 0, 600) for x in (0, 1200)] + [
        along(0, 1200, y, 0, 600) for y in (-3000, 3000)
    ]
    parts = [*skins, *(Part("web", 8, web) for web in webs), Part("bar", 8, level(0, 80, -3000, 3000, 400))]
    stoppers = [{"x_m": 0, "y_m": -3, "fix": "xy"}, {"x_m": 1.2, "y_m": -3, "fix": "y"}]
    result = run(meshed(parts, 300), support=[{"x_m": [0, 1.2], "y_m": [-3, 3]}, *stoppers])
    check = result.check("stiffener_buckling")
    assert (
        check.checked == 1 and check.worst.where.endswith("flat 76 x 8") and check.worst.values["l"] == 6000
    )


def test_the_walls_of_u_stiffeners_buckle_as_plates():
    result = run(cover_model(replace(SPEC, stiffeners="shell", profile=Profile("U", 150, 6, 100, 6))))
    walls = [panel for panel in result.panels if panel.role.startswith("stiffener")]
    assert len(walls) == 5 * 2 * 3 and all("plate_buckling" in panel.utilisations for panel in walls)
    assert result.check("stiffener_buckling").checked == 5 * 2 * 2
    assert "stiffener_web" not in {check.key for check in result.checks}


def test_an_opening_in_a_web_is_checked_as_such():
    x, y, z = MODEL.nodes[MODEL.shells].mean(axis=1).T
    result = run(only_shells(MODEL, ~((x == 2400) & (abs(y - 1200) < 300) & (abs(z - 360) < 180))))
    values = result.check("opening_buckling").worst.values
    assert (values["a"], values["b"], values["t"]) == pytest.approx((600, 180, 9))
    assert result.check("stress").utilisation > plain().check("stress").utilisation
    assert "opening_buckling" not in {check.key for check in plain().checks}


X, Y, Z = MODEL.nodes.T
FLAT_BAR = BeamSection(shape="BAR", dimensions=(10, 100))


def middle_web(result):
    return sorted((p.a_mm, p.b_mm) for p in result.panels if p.role == "primary web")


def test_a_flange_in_compression_buckles_as_an_outstand_and_is_drawn_as_failing():
    model = cover_model(replace(SPEC, bays=1, fields=16, per_field=1, per_bay=5, flange=(600, 7)))
    x, y, z = model.nodes.T
    result = run(on_pads(model, (x % 2400 == 0) & (abs(y) == 1200) & (z == 0)))
    item = result.check("flange_buckling").worst
    a, b, t, sigma, tau = (item.values[name] for name in ("a", "b", "t", "σ_x", "τ"))
    assert (result.verdict, a, b, t) == ("fail", 9600, 300, 7)
    assert item.demand == pytest.approx(working.outstand(a, b, t, sigma, tau))
    # Each girder carries half the load, and overhangs its pads by 3.6 m.
    axis, inertia = working.section([(1200, 9, 720), (10, 720, 360), (600, 7, 0)])
    moment = 34.335 * 1.2 * 3600**2 / 2
    assert sigma == pytest.approx(moment * axis / inertia, rel=0.15)
    drawn = shell_utilisation(result._analysis.evaluation)[np.isin(model.shell_ids, item.element_ids)]
    assert drawn == pytest.approx(item.utilisation, rel=0.01)


@pytest.mark.parametrize(
    "section",
    [BeamSection(1.0, shape="ROD-ONLY"), BeamSection(shape="BAR", dimensions=(5, 20))],
    ids=["rod", "bar"],
)
def test_a_weak_line_on_a_web_holds_nothing_flat(section):
    result = run(with_bars(MODEL, (X == 2400) & (Z == 360), section, (1, 0, 0)))
    assert middle_web(result) == [(3600, 720)] and "web-stiffeners-ignored" in codes(result)


def test_a_stiff_bar_bounds_panels_of_a_single_skin_and_is_checked_itself():
    result = run(with_bars(MODEL, (X == 2400) & (Z == 360), FLAT_BAR, (1, 0, 0)))
    assert middle_web(result) == [(3600, 360)] * 2 and "web-stiffeners-ignored" not in codes(result)
    (bar,) = result.other_members
    assert {"panel_buckling", "stiffener_buckling"} < set(bar.utilisations)
    assert bar.utilisations["stiffener_slenderness"] == pytest.approx(100 / 22 * math.sqrt(355 / 235) / 10)


def test_a_bar_that_lies_flat_on_the_web_is_weak():
    result = run(with_bars(MODEL, (X == 2400) & (Z == 360), FLAT_BAR, (0, 0, 1)))
    assert middle_web(result) == [(3600, 720)]


@pytest.mark.parametrize("bars", [[900], [900, 1500], [1200]], ids=["beside", "between", "into"])
def test_an_opening_that_a_stiffener_touches_is_checked(bars):
    x, y, z = MODEL.nodes[MODEL.shells].mean(axis=1).T
    model = only_shells(MODEL, ~((x == 2400) & (abs(y - 1200) < 300) & (abs(z - 360) < 180)))
    for at in bars:
        for part in (Z >= 540, Z <= 180) if at == 1200 else (True,):
            model = with_bars(model, (X == 2400) & (at == Y) & part, FLAT_BAR, (1, 0, 0))
    item = run(model).check("opening_buckling").worst
    a, b, t, sigma, tau = (item.values[name] for name in ("a", "b", "t", "σ_x", "τ"))
    assert (a, b, t) == pytest.approx((600, 180, 9))
    # A strip in tension is held to its equivalent stress.
    expected = working.outstand(a, b, t, sigma, tau) if sigma > 0 else math.sqrt(sigma**2 + 3 * tau**2) / 355
    assert item.demand == pytest.approx(expected)


def test_u_stiffeners_restrain_the_plating_across_in_their_end_spans():
    spec = replace(SPEC, fields=4, per_field=1, stiffeners="shell", profile=Profile("U", 150, 6, 100, 6))
    cover = prepare(
        cover_model(spec), {"ship": SHIP, "cover": {"x_m": 90}, "model": {"thickness": "net"}}, len
    ).site.cover
    inside = {
        (plate.F_long, round(plate.F_tran, 3))
        for plate in plate_models(cover)
        if (plate.b, plate.t) == (200, 9)
    }
    F_0 = [200 / b_2 + 6 * 200**2 / (math.pi**2 * 150 * (200 + b_2)) * (6 / 9) ** 3 for b_2 in (400, 600)]
    between = [plate.F_tran for plate in plate_models(cover) if (plate.b, plate.t) == (400, 9)]
    assert inside == {(1, round(max(1, 3 - 0.08 * (value - 6) ** 2), 3)) for value in F_0}
    assert max(between) == pytest.approx(
        3 - 0.08 * (2 + 6 * 400**2 / (math.pi**2 * 150 * 600) * (6 / 9) ** 3 - 6) ** 2
    )
