"""Sesam's interface files."""

import numpy as np
import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.readers import as_model

from support.small_model import (
    NODES,
    record,
    sesam,
)


def test_sesam_names_units_and_mechanics(tmp_path):
    (tmp_path / "T1.FEM").write_text(
        sesam().replace("DATE ", record("UNITS", 5, 1, 0.001, 1000, 1) + "DATE ", 1)
    )
    model = as_model(tmp_path / "T1.FEM")
    assert (model.length_unit_m, model.stress_unit_mpa) == (0.001, pytest.approx(1000))
    assert (model.node_ids.tolist(), model.materials[0].name, model.skipped) == (
        list(NODES),
        "AH32",
        {"DATE": 1},
    )
    assert model.groups[model.shell_group[1]].aliases == ("floor",)
    assert tuple(vars(model.groups[model.beam_group[0]].section).values())[:5] == (90, 5, 6, 0, 4)
    mechanics = model.mechanics
    assert (mechanics.beam_orientation.tolist(), mechanics.beam_offsets.tolist()) == (
        [[0, 0, 1]],
        [[[0, 0, -7]] * 2],
    )
    assert (np.argwhere(mechanics.fixed).tolist(), mechanics.unsupported) == ([[1, 2]], {})


@pytest.mark.parametrize(
    ("old", "new", "code"),
    [
        ("IEND", "TEXT", "cut-short"),
        (record("GELTH", 2, 9), "", "missing-property"),
        (record("GCOORD", 5, *NODES[8]), "", "missing-node"),
        ("IEND", record("GELMNT1", 30, 4, 21, 0, *range(1, 9)) + "IEND", "skipped-elements"),
    ],
)
def test_sesam_files_that_are_not_whole(tmp_path, old, new, code):
    (tmp_path / "T1.FEM").write_text(sesam().replace(old, new))
    model = as_model(tmp_path / "T1.FEM")
    assert [notice.code for notice in model.faults + model.notices] == [code]


def test_a_sesam_assembly_is_refused(tmp_path):
    (tmp_path / "T1.FEM").write_text(sesam() * 2)
    with pytest.raises(HoldcheckError, match="assembly of superelements"):
        as_model(tmp_path / "T1.FEM")


def changed(tmp_path, old, new):
    (tmp_path / "T1.FEM").write_text(sesam().replace(old, new))
    return as_model(tmp_path / "T1.FEM")


@pytest.mark.parametrize(
    ("displacements", "fixed"), [("", [0, 1]), (record("BNDISPL", 1, 1, 0, 0, 1, 6, 0, 5, 0, 0, 0, 0), [0])]
)
def test_a_prescribed_freedom_without_a_value_is_fixed(tmp_path, displacements, fixed):
    more = record("BNBCD", 1, 6, 2, 2, 0, 0, 0, 0) + displacements
    mechanics = changed(tmp_path, "IEND", more + "IEND").mechanics
    assert np.flatnonzero(mechanics.fixed[0]).tolist() == fixed
    assert bool(mechanics.unsupported) == bool(displacements)


@pytest.mark.parametrize(("given", "local"), [((1, -7), (0, 0, -7)), ((2, 3, 5, -7), (3, 5, -7))])
def test_an_eccentricity_in_the_beams_own_axes(tmp_path, given, local):
    model = changed(tmp_path, record("GECCEN", 1, 0, 0, -7), record("GECC", 1, *given))
    cos, sin = np.array([1500, 750.5]) / np.hypot(1500, 750.5)
    expected = [local[0] * cos - local[1] * sin, local[0] * sin + local[1] * cos, local[2]]
    np.testing.assert_allclose(model.mechanics.beam_offsets, [[expected] * 2], atol=1e-12)


def test_an_anisotropic_plate_has_no_thickness(tmp_path):
    model = changed(tmp_path, "MISOSEL", "MORSMEL")
    assert [notice.code for notice in model.notices] == ["not-a-steel-plate"]
    assert np.isnan(model.shell_thickness).all()


def test_the_headings_of_a_results_file_are_no_records(tmp_path):
    more = record("UNITS", -4, 0, 1, 0) + record("TDMATER", -4, 1, 1, 0) + record("UNITS", 5, 1, 0.01, 1, 1)
    model = changed(tmp_path, "DATE    ", more + "DATE    ")
    assert (model.length_unit_m, model.materials[0].name) == (0.01, "AH32")


@pytest.mark.parametrize(
    ("more", "code", "words"),
    [
        (record("GELWEAR", 1, 2), "unknown-input", "GELWEAR (1)"),
        ("lost & found\n", "unreadable-line", "(1 in all)"),
        (record("GELMNT1", 30, 4, 67, 0, *range(1, 9)), "skipped-elements", "1 type 67"),
    ],
)
def test_what_is_not_known_reaches_the_user(tmp_path, more, code, words):
    (notice,) = changed(tmp_path, "IEND", more + "IEND").notices
    assert (notice.code, words in notice.message) == (code, True)
