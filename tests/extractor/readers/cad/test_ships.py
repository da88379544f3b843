"""One ship as Nastran, OCX, STEP and IGES gives one answer, and that of the closed-form working."""

from dataclasses import replace

import numpy as np
import pytest

import holdcheck
from holdcheck.test_models.hold.deck import write_deck
from holdcheck.test_models.hold.generator import COARSE, build, ship_file, structure
from holdcheck.test_models.hold.write_cad import plate_tables, write_cad
from holdcheck.test_models.hold.write_ocx import write_ocx

from support.agreement import FAULTS, codes, differences, expected
from support.named_ships import SHIPS

# An opening crosses the seam between two strakes of unlike steel.
DESIGN = replace(SHIPS["strakes"], holds=((2.55,) * 3,), overhang_bays=0)
PLATES, TRACES = structure(DESIGN)
SHIP = {key: table for key, table in ship_file(DESIGN).items() if key != "model"}


def masses(result):
    return [cargo["W_t"] for hold in result.to_dict()["holds"] for cargo in hold["cargoes"]]


@pytest.fixture(scope="module")
def from_the_deck(tmp_path_factory):
    path = tmp_path_factory.mktemp("deck") / "hold.bdf"
    write_deck(build(DESIGN), path, COARSE)
    return masses(holdcheck.assess(path, ship=ship_file(DESIGN)))


def assert_right(result, from_the_deck):
    assert masses(result) == pytest.approx(from_the_deck, rel=0.005)
    assert differences(result, expected(DESIGN)) == []
    assert not codes(result) & {*FAULTS, "yield-assumed", "no-openings"}


@pytest.mark.parametrize(("schema", "openings"), [("3.1.0", "catalogue"), ("2.8.6", "contour")])
def test_ocx(tmp_path, from_the_deck, schema, openings):
    result = holdcheck.assess(
        write_ocx(tmp_path / "a.3docx", PLATES, TRACES, DESIGN, schema, openings), ship=SHIP
    )
    assert_right(result, from_the_deck)
    assert result.model.shells == len(PLATES)
    # FR100 and FR101 are the two feet of the aft stool, and a bay has three frames.
    assert [floor["name"] for floor in result.to_dict()["holds"][0]["floors"]] == ["FR104", "FR107"]


@pytest.mark.parametrize("name", ["a.step", "a.iges"])
def test_surfaces_with_thickness_by_layer(tmp_path, from_the_deck, name):
    path = write_cad(tmp_path / name, PLATES, TRACES)
    assert_right(
        holdcheck.assess(path, ship=SHIP | {"model": {"plate": plate_tables(PLATES)}}), from_the_deck
    )


def test_bare_step_with_thickness_by_role(tmp_path):
    design = replace(SHIPS["no cut holds"], holds=DESIGN.holds)
    path = write_cad(tmp_path / "a.stp", *structure(design), labels=False)
    roles = [
        {"role": role, "thickness_mm": t, "yield_mpa": 315} for role, t in (("floor", 13), ("girder", 14))
    ]
    result = holdcheck.assess(path, ship=SHIP | {"model": {"plate": roles}})
    assert differences(result, expected(design)) == []
    assert "cad-stiffeners-assumed" in codes(result)


def test_sniped_stiffeners_still_bound_their_panels(tmp_path, from_the_deck):
    def sniped(trace):
        start, end = np.array(trace.start), np.array(trace.end)
        short = 0.04 * (end - start) / np.linalg.norm(end - start)
        return replace(trace, start=tuple(start + short), end=tuple(end - short))

    traces = [sniped(trace) if "stiffener" in trace.role else trace for trace in TRACES]
    assert_right(holdcheck.assess(write_ocx(tmp_path / "a.3docx", PLATES, traces), ship=SHIP), from_the_deck)


def test_an_opening_that_cannot_be_read_stops_the_assessment_until_accepted(tmp_path):
    path = write_ocx(tmp_path / "a.3docx", PLATES, TRACES)
    path.write_text(path.read_text().replace("SymmetricalHole", "Keyhole", 2))
    with pytest.raises(holdcheck.HoldcheckError, match="is not cut.*accept_lost_parts"):
        holdcheck.assess(path, ship=SHIP)
    assert "cad-opening-lost" in codes(
        holdcheck.assess(path, ship=SHIP | {"model": {"accept_lost_parts": True}})
    )
