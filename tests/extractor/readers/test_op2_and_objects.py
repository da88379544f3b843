"""OP2 files and pyNastran's BDF objects."""

import io
import sys

import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.readers import as_model

from support.small_model import (
    assert_the_model,
    nastran,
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
