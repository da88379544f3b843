"""OP2 files and pyNastran's BDF objects."""

import io
import sys

import numpy as np
import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.readers import as_model

from support.small_model import (
    NODES,
    QUAD,
    assert_the_model,
    nastran,
    write_op2,
)


def test_objects_in_memory():
    bdf = pytest.importorskip("pyNastran.bdf.bdf").BDF(debug=None)
    bdf.read_bdf(io.StringIO(nastran()), punch=True)
    model = as_model(bdf)
    assert_the_model(model)
    assert as_model(model) is model
    with pytest.raises(HoldcheckError, match="A list is no model"):
        as_model([])


def by_pynastran(text, xref=False):
    bdf = pytest.importorskip("pyNastran.bdf.bdf").BDF(debug=None)
    bdf.read_bdf(io.StringIO(text), punch=True, xref=xref, validate=False)
    return bdf


def test_a_bdf_object_keeps_its_names_and_tells_what_is_skipped():
    model = as_model(by_pynastran("GRID,1\n$ Material Record : AH36\nMAT1,1,2.+5\nCONM2,1,1\n"))
    assert (model.materials[0].name, model.skipped) == ("AH36", {"CONM2": 1})


def test_a_bdf_object_that_has_lost_its_grdset_is_refused():
    with pytest.raises(HoldcheckError, match="GRDSET"):
        as_model(by_pynastran("GRID,1\nGRDSET,,5\n"))


def test_without_pynastran_an_op2_file_is_refused_with_the_cure(tmp_path, monkeypatch):
    monkeypatch.setitem(sys.modules, "pyNastran.op2.op2_geom", None)
    (tmp_path / "model.op2").write_bytes(b"\4\0\0\0GEOM1")
    with pytest.raises(HoldcheckError, match="model.op2: .*Give the deck.*pip install pyNastran"):
        as_model(tmp_path / "model.op2")


@pytest.mark.parametrize(
    ("card", "thickness"),
    [
        ("CQUAD4,30,1,1,2,3,5\n,,,1.,1.,1.,1.", 1),
        ("CTRIA3,30,1,1,2,3\n,,,1.,14.,14.", 1),
        ("CTRIAR,30,1,1,2,3\n,,,14.,1.,14.", 1),
        ("CQUAD4,30,1,1,2,3,5\n,,1,1.,1.,1.,1.", 12.5),
        ("CQUAD8,30,1,1,2,3,5", 12.5),
    ],
)
def test_a_corner_thickness_of_one_in_a_bdf_object(card, thickness):
    assert as_model(by_pynastran(f"{nastran()}{card}\n")).shell_thickness.tolist() == [12.5, 9, thickness]


def test_a_bdf_object_tells_of_design_variables_and_unknown_cards():
    cards = "DESVAR,3,T,10.\nDVPREL1,1,PSHELL,1,T\n,3,1.\nPWEAR,1,2.\n"
    notices = as_model(by_pynastran(nastran() + cards)).notices
    assert [notice.code for notice in notices] == ["design-thickness", "unknown-input"]


def test_blank_and_true_corner_thicknesses_in_an_op2_file(tmp_path):
    quad8 = (4701, 47, 326, 30, 1, *QUAD, 0, 0, 0, 0, *[-1.0] * 4, 0.0, 0.0, 0)
    quad4 = (2958, 51, 177, 31, 1, *QUAD, 0.0, 0.0, 0, 0, *[1.0] * 4)
    write_op2(tmp_path / "model.op2", geom2=[quad8, quad4])
    model = as_model(tmp_path / "model.op2")
    assert (model.shell_thickness.tolist(), model.notices) == (pytest.approx([12.5, 9, 12.5, 1]), ())


def test_grids_in_a_turned_system_of_an_op2_file_with_cstm(tmp_path):
    """The system's x, y and z are the basic y, z and x."""
    cord2r = (2101, 21, 8, 5, 1, 2, 0, 100.0, 0.0, 0.0, 101.0, 0.0, 0.0, 100.0, 1.0, 0.0)
    cstm = (5, 1, *map(float, (100, 0, 0, 0, 0, 1, 1, 0, 0, 0, 1, 0)))
    write_op2(tmp_path / "model.op2", system=5, cstm=cstm, geom1=[cord2r])
    expected = [(100 + z, x, y) for x, y, z in NODES.values()]
    np.testing.assert_allclose(as_model(tmp_path / "model.op2").nodes, expected, atol=1e-9)


def test_an_unknown_record_of_an_op2_file_reaches_the_user(tmp_path):
    write_op2(tmp_path / "model.op2", geom2=[(12345, 123, 1, 30, 1, *QUAD)])
    (notice,) = as_model(tmp_path / "model.op2").notices
    assert (notice.code, "GEOM2 record 12345" in notice.message) == ("unknown-input", True)
