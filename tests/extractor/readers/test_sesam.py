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
