"""The sample and its imperfect model, held against the working of their one ship."""

import tomllib
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

import holdcheck
from holdcheck import test_models
from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.readers import read_model
from holdcheck.plugins.cli.commands.sample import sample
from holdcheck.test_models.hold.sample_hold import SAMPLE

from support.agreement import TOLERANCE, differences, expected

FOLDER = Path(test_models.__file__).with_name("sample")
SHIP = tomllib.loads((FOLDER / "ship.toml").read_text("utf-8"))
MANHOLE = {"width_mm": 500, "height_mm": 700, "shape": "oval"}
OTHER_FLOORS_M = [102.55, 105.1, 107.65, 112.75, 115.3, 117.85]
# What a user takes from drawings.txt.
SETTLED = SHIP | {
    "model": {"yield_mpa": {"1": 235, "2": 315, "3": 355}},
    "opening": [
        MANHOLE | {"member": "floor", "y_m": 10.25, "x_m": OTHER_FLOORS_M},
        MANHOLE | {"member": "floor", "y_m": 10.25, "x_m": 110.2, "width_mm": 600, "height_mm": 950},
        MANHOLE | {"member": "girder", "y_m": [1.64, 5.74, 9.02], "x_m": [101.275, 119.125]},
    ],
    "member": [{"member": "floor", "s1_m": 0.82}],
}


@pytest.fixture(scope="module")
def real():
    return expected(SAMPLE, cargoes=SHIP["cargo"])


@pytest.fixture(scope="module")
def imperfect(tmp_path_factory):
    folder = tmp_path_factory.mktemp("imperfect")
    sample(folder=folder, imperfect=True)
    return folder


def test_the_sample_agrees_and_its_conditions_pass(real):
    result = holdcheck.assess(FOLDER / "hold.bdf", ship=FOLDER / "ship.toml")
    assert differences(result, real) == []
    assert len(result.holds_not_assessed) == 2 and result.passed and not result.warnings
    masses = {cargo["name"]: cargo["W_t"] for cargo in real[0]["cargoes"]}
    assert all(row["mass_t"]["3"] < masses[row["cargo"]] for row in SHIP["condition"])


def test_the_sample_is_small_and_is_one_connected_mesh():
    model = read_model(FOLDER / "hold.bdf")
    sides = np.column_stack([model.shells.ravel(), np.roll(model.shells, 1, axis=1).ravel()])
    graph = coo_array((np.ones(len(sides)), tuple(sides.T)), shape=(len(model.nodes),) * 2)
    assert len(set(connected_components(graph, directed=False)[1][model.shells.ravel()])) == 1
    assert np.isin(model.beams, model.shells).all()
    assert (FOLDER / "hold.bdf").stat().st_size < 3_000_000


def test_the_imperfect_model_comes_with_drawings_and_no_ship_file(imperfect):
    assert sorted(path.name for path in imperfect.iterdir()) == ["drawings.txt", "hold.bdf"]


def test_the_imperfect_model_gives_the_real_ship_once_its_doubts_are_settled(imperfect, real):
    result = holdcheck.assess(imperfect / "hold.bdf", ship=SETTLED)
    assert differences(result, real) == []
    for found, wanted in zip(result.holds[0].cargoes, real[0]["cargoes"], strict=True):
        assert found.W_least_t == approx(wanted["W_t"], rel=TOLERANCE)


def test_the_two_samples_are_not_mixed_in_one_folder(imperfect, tmp_path):
    with pytest.raises(HoldcheckError, match="holds the imperfect sample"):
        sample(imperfect)
    (tmp_path / "hold.bdf").write_text("mine")
    with pytest.raises(HoldcheckError, match=r"another hold\.bdf"):
        sample(tmp_path, imperfect=True)
    with pytest.raises(HoldcheckError, match="Two folders"):
        sample(tmp_path, folder=imperfect)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]
