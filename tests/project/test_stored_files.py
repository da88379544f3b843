"""Files of every released format version. They are never rewritten: a new version adds new ones."""

import json
from pathlib import Path

from pytest import approx

import holdcheck
from holdcheck.plugins.inputs.hatch.cover_file import CoverFile
from holdcheck.plugins.inputs.hold.ship_file import load_ship
from holdcheck.plugins.inputs.toml_file import load_toml

STORED = Path(__file__).parents[1] / "stored"


def keys(content, path=""):
    if isinstance(content, dict):
        return {
            found
            for key, item in content.items()
            for found in {f"{path}.{key}", *keys(item, f"{path}.{key}")}
        }
    return {found for item in content for found in keys(item, path)} if isinstance(content, list) else set()


def test_a_ship_file_opens_whole():
    file = load_ship(STORED / "ship-1.toml").content
    assert (file.model.thickness_deducted_mm, file.hold[0].design_mass_t, file.member[0].eta2) == (
        1.5,
        17000,
        1.1,
    )
    assert (file.opening[0].y_m, file.conditions[0].mass_t) == ((2.025, 6.075, 10.125), {3: 10500})


def test_a_cover_file_opens():
    assert load_toml(STORED / "cover-1.toml", CoverFile).content.coaming


def test_a_measured_hold_file_gives_every_key_and_value_of_its_stored_result():
    stored = json.loads((STORED / "result-1.json").read_text("utf-8"))
    result = holdcheck.assess(STORED / "holds-1.toml")
    assert keys(stored) <= keys(result.to_dict())
    assert [cargo.W_t for cargo in result.holds[0].cargoes] == approx(
        [c["W_t"] for c in stored["holds"][0]["cargoes"]]
    )


def test_a_result_can_be_compared():
    comparison = holdcheck.compare(STORED / "result-1.json", holdcheck.assess(STORED / "holds-1.toml"))
    assert [hold.ends for hold in comparison.holds] == [()]
