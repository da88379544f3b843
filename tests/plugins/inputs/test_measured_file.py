"""Holds without a mesh: extracted from a model, or typed from drawings."""

import re
from math import sqrt
from pathlib import Path

import pytest
from pytest import approx

import holdcheck
from holdcheck import HoldcheckError
from holdcheck.plugins.outputs.measured_file import measured_text
from holdcheck.plugins.reports.hold.verdict import verdict
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

from support.named_ships import SMALL

# The manual's own example.
TYPED = re.findall(
    r"```toml\n(.*?)```", (Path(__file__).parents[3] / "docs/without-a-mesh.md").read_text("utf-8"), re.S
)[0]


def assess_text(tmp_path, text, ship=None):
    (tmp_path / "holds.toml").write_text(text, encoding="utf-8")
    return holdcheck.assess(tmp_path / "holds.toml", ship)


def masses(result):
    return [cargo.W_t for hold in result.holds for cargo in hold.cargoes]


def test_the_typed_example_against_a_separate_working(tmp_path):
    tau = 235 / sqrt(3)
    floor_solid, floor_open = 1800 * 12 * tau / 1100, 1000 * 12 * tau / 1200
    girder = min(1800 * 11 * tau / 1100, 1200 * 11 * tau / 1150)
    Z = min(
        (14 * floor_open + 10 * girder) / (8 * 2.4 * 19.6),
        (14 * floor_solid + 10 * girder) / (8 * 2.4 * 21.2),
    )
    X = (Z + 1.025 * 9.81 * (1.8 - 1.82)) / (1 - 0.7 * 1.025 / 3)
    h1 = X / (3 * 9.81)
    hold = assess_text(tmp_path, TYPED).holds[0]
    assert hold.Z_kN_m2 == approx(Z)
    assert hold.cargoes[0].W_t == approx(3 * (2350 + (h1 - 4) / 7 * 4900) / 1.05)
    assert [floor.ends["starboard"].opening_cut.opening.centre_m for floor in hold.floors] == [-9.8] * 8


@pytest.mark.parametrize("practice", [Practice(), Practice(extent="port", openings="patch", noise_mm=0.3)])
def test_an_extracted_file_gives_the_same_answer_and_warnings(tmp_path, practice):
    ship = ship_file(SMALL, practice)
    ship["ship"]["name"] = 'M/V "A" \\ B\n# Işık'
    ship["member"] = [{"member": "floor", "eta2": 1.15}]
    ship["condition"] = [{"name": "c", "cargo": "cement", "mass_t": {3: 100}}]
    first = holdcheck.assess(build(SMALL, practice), ship)
    for again in (
        assess_text(tmp_path, measured_text(first)),
        assess_text(tmp_path, measured_text(first), ship),
    ):
        assert masses(again) == approx(masses(first), rel=1e-6)
        assert (again.ship, again.overrides, again.passed) == (first.ship, first.overrides, True)
        assert [notice.code for notice in again.warnings] == [notice.code for notice in first.warnings]
        assert again.holds[0].floors[0].ends["port"].cut.strips[0].element_ids


def test_a_ship_file_has_the_last_word_on_particulars(tmp_path):
    ship = {
        "ship": {"rule": "TL"},
        "hold": [{"number": 1, "design_mass_t": 500}],
        "cargo": [{"name": "s", "kind": "steel"}],
    }
    result = assess_text(tmp_path, TYPED, ship)
    assert (result.ship.rule, result.ship.deadweight_t, masses(result)) == ("TL", 68000, [500])


def test_an_opening_that_was_not_measured_in_is_refused(tmp_path):
    opening = {"member": "floor", "y_m": [9.8], "width_mm": 600, "height_mm": 900}
    with pytest.raises(HoldcheckError, match="not in these measurements"):
        assess_text(tmp_path, TYPED, {"opening": [opening]})


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("height_mm = 1000", "height_mm = 1800", "1800 mm of strips and 800 mm of opening"),
        ("[-6.4,", "[6.4,", "same y_m"),
        ("x_m = [2.4,", "x_m = [30,", "between its ends"),
        ("[4, 2350]", "[4, 23500]", "rise"),
        ("B_DB_m = 22.0", "B_DB = 22.0", "nearest known one is 'B_DB_m'"),
        ("format_version = 1", "format_version = 9", "newer holdcheck"),
    ],
)
def test_a_slip_is_refused(tmp_path, old, new, said):
    assert old in TYPED
    with pytest.raises(HoldcheckError, match=said):
        assess_text(tmp_path, TYPED.replace(old, new))


def test_a_ship_file_in_the_models_place(tmp_path):
    with pytest.raises(HoldcheckError, match="after --ship"):
        assess_text(tmp_path, '[ship]\nname = "A"')


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("thickness_mm = 14", "thickness_mm = 140", "over 40 mm in F1"),
        ("yield_mpa = 235", "yield_mpa = 490", "over 390"),
        ("[-6.4,", "[-11, -6.4,", "knuckle stand G1."),
        ("centre_m = 9.8", "centre_m = 1.2", "inboard of the outer bay"),
        ("10400]", "104000]", "mean breadth of 275 m"),
    ],
)
def test_a_likely_slip_is_warned_of_first(tmp_path, old, new, said):
    assert "implausible-figure" not in [notice.code for notice in assess_text(tmp_path, TYPED).warnings]
    first = assess_text(tmp_path, TYPED.replace(old, new)).warnings[0]
    assert first.code == "implausible-figure" and said in first.message


def test_a_load_of_a_few_tonnes_is_doubted(tmp_path):
    condition = '[[condition]]\nname = "A"\ncargo = "iron ore"\nmass_t = { 1 = 10.5 }'
    found = verdict(assess_text(tmp_path, TYPED + condition))
    assert found.tone == "warn" and "mistyped" in found.detail and "too high" not in found.detail


def test_conditions_of_one_name_are_all_extracted(tmp_path):
    loads = [{"name": "A", "cargo": "iron ore", "mass_t": {1: mass}} for mass in (90_000, 1000)]
    again = assess_text(tmp_path, measured_text(assess_text(tmp_path, TYPED, {"condition": loads})))
    assert [row.passed for row in again.conditions] == [False, True]


def test_steel_that_changed_since_the_extract_is_refused(tmp_path):
    ship = ship_file(SMALL, Practice())
    text = measured_text(holdcheck.assess(build(SMALL), ship))
    with pytest.raises(HoldcheckError, match=r"2 = 265\) that is not in these measurements"):
        assess_text(tmp_path, text, ship | {"model": {"yield_mpa": {"2": 265}}})


def test_a_given_depth_is_listed(tmp_path):
    result = assess_text(tmp_path, TYPED, {"ship": {"depth_m": 17}})
    assert [override.description for override in result.overrides] == ["depth_m = 17"]


def test_a_design_loading_never_goes_to_the_wrong_hold(tmp_path):
    second = TYPED[TYPED.index("[[hold]]") :].replace("number = 1", "number = 2")
    second = re.sub(r"x_m = \[.*", "x_m = [-15, -10, -5]", second).replace("x_aft_m = 0.0", "x_aft_m = -21.0")
    text = TYPED + second.replace("x_fwd_m = 21.6", "x_fwd_m = -1.0")
    with pytest.raises(HoldcheckError, match="Number the holds alike"):
        assess_text(tmp_path, text, {"hold": [{"number": 2, "x_m": 10, "design_mass_t": 500}]})
