"""One cover gets one verdict, however it was modelled."""

import tomllib
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from holdcheck.calc.hatch.profile import Profile
from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.model import BeamSection
from holdcheck.plugins.jobs.hatch import write_load_deck
from holdcheck.test_models.hatch.edits import (
    halved,
    on_pads,
    only_beams,
    renumbered,
    shuffled,
    with_bars,
)
from holdcheck.test_models.hatch.example import COVER_FILE
from holdcheck.test_models.hatch.generator import cover_model, transformed

from support.covers import A_V, MODEL, SHIP, SPEC, STACK, codes, compared, plain, run, utilisations


@settings(max_examples=8, phases=[Phase.generate])
@given(st.integers(0, 23), st.sampled_from([1.0, 0.001]), st.integers(0, 99))
def test_axes_units_origin_and_element_order_change_nothing(turn, scale, seed):
    axes = np.round(Rotation.create_group("O")[turn].as_matrix())
    model = transformed(shuffled(MODEL, seed), axes, scale, np.array([7000, -300, 20_000]) * scale)
    forward = f"{'+' if axes[0].sum() > 0 else '-'}{'xyz'[np.argmax(abs(axes[0]))]}"
    found, expected = (
        {c.key: c.utilisation for c in r.checks if c.worst}
        for r in (run(model, model={"forward": forward}), plain())
    )
    assert found == pytest.approx(expected, rel=1e-4, abs=1e-5)


COARSE = replace(SPEC, per_bay=4, per_field=1, web_rows=3, profile=Profile("flat", 150, 10))
FILE = {
    key: value for key, value in tomllib.loads(COVER_FILE).items() if key in ("pads", "securing", "stoppers")
}


def judged(model, x_m=90, forward="+x", **tables):
    options = {"thickness": "gross", "forward": forward, "centreline_thickness": "half"}
    return run(model, cover={"x_m": x_m}, model=options, **FILE, **tables)


def assert_alike(found, expected):
    assert found.verdict == expected.verdict
    assert [(c.key, c.status) for c in found.checks] == [(c.key, c.status) for c in expected.checks]
    assert utilisations(found) == pytest.approx(utilisations(expected), rel=0.01, abs=0.003)
    assert found.coverage == expected.coverage


@settings(max_examples=6, phases=[Phase.generate])
@given(st.integers(0, 10**6))
def test_a_mirrored_renumbered_or_halved_cover_gets_the_same_verdict(seed):
    random = np.random.default_rng(seed)
    choices = {"double_skin": [False, True], "centre_girder": [False, True], "top_mm": [7.0, 12.0]}
    choices |= {"stiffeners": ["beam", "shell"], "flange": [(400, 20), (600, 8)], "fields": [4, 6]}
    spec = replace(COARSE, **{key: values[random.integers(2)] for key, values in choices.items()})
    model, x_m = cover_model(spec), [90, 165][random.integers(2)]
    whole, part = judged(model, x_m), model
    mirror = transformed(model, np.diag([1.0, -1.0, 1.0]))
    assert_alike(judged(renumbered(mirror, seed), x_m), whole)
    for axis in ([0], [1], [0, 1])[random.integers(3)]:
        part = halved(part, axis, (2400, 0)[axis])
    assert_alike(judged(part, x_m), whole)


def test_a_pad_on_the_plane_of_symmetry_carries_both_halves():
    model = cover_model(replace(COARSE, bays=1))
    x, y, z = model.nodes.T
    pads = ((x == 0) & (abs(y) == 1800) | (x == 2400) & (y == 0)) & (z == 0)
    result = judged(halved(on_pads(model, pads), 1, 0))
    # Three pads: the one on the centreline takes half the load.
    load = 34.335 * 2.4 * 3.6
    assert [each.forces_kN[0] for each in result.supports] == pytest.approx([load / 4, load / 4, load / 2])
    assert compared(result, "support_pressure") == (load / 2 / 40, 1.05 * 50)


def test_the_weather_load_of_the_forward_quarter_is_not_mirrored(tmp_path):
    half = halved(cover_model(COARSE), 0, 2400)
    result = judged(half, 162)
    moment = sum(each.forces_kN[1] * (each.position_m[0] - 2.4) for each in result.supports)
    assert result.cover.p_H_kN_m2 == pytest.approx(46.649, rel=1e-4)
    assert moment == pytest.approx(9.81 * 8.368 / 180 * 3.6 * 4.8**3 / 12, rel=0.05)
    with pytest.raises(HoldcheckError, match="is not symmetric about it"):
        write_load_deck(half, {"ship": SHIP, "cover": {"x_m": 162}}, tmp_path / "deck.bdf")


def test_the_deck_of_a_half_model_is_that_half(tmp_path):
    half = halved(cover_model(COARSE), 0, 2400)
    point = [{"x_m": 2.4, "y_m": 0.6, "force_kN": 100, "centreline_force": "full"}]
    file = {"ship": SHIP, "cover": {"x_m": 90}, "model": {"thickness": "net"}, "point_load": point}
    write_load_deck(half, file, tmp_path / "deck.bdf")
    text = (tmp_path / "deck.bdf").read_text()
    assert text.count("CQUAD4") == len(half.shells) and "-5819" in text  # half of 100 kN x 1.164
    again, whole = run(tmp_path / "deck.bdf", point_load=point), run(cover_model(COARSE), point_load=point)
    for found, expected in zip(again.load_cases, whole.load_cases, strict=True):
        assert (found.load_kN, found.deflection_mm) == pytest.approx(
            (expected.load_kN, expected.deflection_mm), rel=0.02
        )


def test_a_plate_in_the_plane_is_doubled_only_on_evidence():
    model = cover_model(replace(COARSE, bays=1, centre_girder=True, web_mm=18))
    half = halved(model, 1, 0)  # 9 mm, beside skirts of 10 mm
    webs = [
        {part.role: part.net_thickness_mm for part in run(half, model=options).parts}["primary web"]
        for options in ({}, {"centreline_thickness": "half"}, {"centreline_thickness": "full"})
    ]
    assert webs == [9, 18, 9]
    assert [n.severity for n in run(half).warnings if n.code == "centreline-thickness-assumed"] == ["high"]
    with pytest.raises(HoldcheckError, match="not symmetric"):
        run(half, stack=[STACK | {"y_m": -1, "foot_width_m": 1.2}])


@pytest.mark.parametrize(("given", "force"), [(None, 400), ("half", 400), ("full", 300)])
def test_a_point_load_on_the_plane_is_half_of_the_real_one_unless_said_otherwise(given, force):
    point = {"x_m": 0, "y_m": [-0.6, 0], "force_kN": 100, "centreline_force": given}
    result = run(
        halved(cover_model(replace(COARSE, bays=1)), 1, 0), point_load=[point], cover={"mass_t": 0.9}
    )
    assert result.load_cases[1].load_kN == pytest.approx(force * (1 + A_V), rel=1e-4)
    assert ("centreline-force-assumed" in codes(result)) == (given is None)
    assert "mass-of-part" in codes(result)


def test_a_half_model_does_not_pass_on_the_hope_that_its_centre_girder_was_halved():
    whole = cover_model(replace(COARSE, fields=16, per_bay=5, top_mm=16, web_mm=7.6))
    half = halved(whole, 0, 2400)
    half = replace(half, shell_thickness=np.where(half.shell_thickness == 3.8, 7.6, half.shell_thickness))
    load = {"pressure_kN_m2": 55}
    real, found = (run(model, cargo=load) for model in (whole, half))
    assert real.check("plate_buckling").status == "fail"
    (check,) = (check for check in found.not_made if check.key == "plate_buckling")
    assert f"{real.check('plate_buckling').utilisation:.2f}" in check.reason
    assert "plate_buckling" not in {check.key for check in found.failed}


def test_a_halved_girder_is_told_beside_the_thinner_webs_of_stiffeners():
    spec = replace(COARSE, stiffeners="shell", profile=Profile("flat", 120, 7), web_mm=14)
    result = run(halved(cover_model(spec), 0, 2400))  # 7 mm, beside skirts of 10 mm
    assert {part.role: part.net_thickness_mm for part in result.parts}["primary web"] == 14


@pytest.mark.parametrize("sizes", [(40, 150, 10, 3.5), (80, 150, 5, 3.5)])
def test_a_tee_in_the_plane_may_be_halved_in_either_size_of_its_flange(sizes):
    spec = replace(COARSE, bays=1, profile=Profile("T", 140, 7, 80, 10))
    whole = cover_model(spec)
    x, y, z = whole.nodes.T
    half = halved(only_beams(whole, y[whole.beams[:, 0]] != 0), 1, 0)
    half = with_bars(
        half, (y == 0) & (z == 720) & (x >= 0), BeamSection(shape="T", dimensions=sizes), (0, 0, -1)
    )
    (middle,) = (each for each in run(half).stiffeners if each.position_m[1] == 0)
    assert middle.net_profile.endswith("x 7 + 80 x 10")
