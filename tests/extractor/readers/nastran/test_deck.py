"""Includes, limits, and decks that are not whole or hold cards that are not read."""

import gzip
import hashlib

import numpy as np
import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.readers import limits

from support.small_deck import (
    CLEAN,
    GRIDS,
    QUAD,
    STEEL,
    assert_clean,
    codes,
    fixed,
    whole,
)


def test_includes(read, tmp_path):
    files = {
        "Mesh/grids.blk": "include 'near.blk'\nINCLUDE steel.blk $ beside the top file\n",
        "Mesh/near.blk": GRIDS,
        "steel.blk.gz": gzip.compress(STEEL.encode()),
        "quads 1.blk": QUAD.encode("utf-16"),
    }
    text = whole("INCLUDE 'mesh\\\n     GRIDS.blk'\nINCLUDE \"C:\\work\\quads 1.blk\"\n")
    model = read(text, **files)
    assert_clean(model)
    assert len(model.nodes) == 4
    assert [file.name for file in model.inputs] == [
        "model.bdf",
        "grids.blk",
        "near.blk",
        "steel.blk.gz",
        "quads 1.blk",
    ]
    assert model.inputs[3].sha256 == hashlib.sha256(files["steel.blk.gz"]).hexdigest()


def test_the_file_beside_the_including_one_wins_and_its_namesake_is_pointed_out(read):
    files = {"sub/a": "INCLUDE 'b'\n", "sub/b": CLEAN, "b": CLEAN.replace("12.5", "20.")}
    model = read(whole("INCLUDE 'sub/a'\n"), **files)
    assert (model.shell_thickness.tolist(), codes(model.notices)) == ([12.5], ["two-includes"])


def test_the_bulk_data_may_begin_and_end_in_an_include(read):
    assert_clean(read("SOL 101\nCEND\nINCLUDE 'a'\n", a=f"BEGIN BULK\n{CLEAN}ENDDATA\n"))
    assert_clean(read(STEEL + "INCLUDE 'a'\n", a=whole(GRIDS + QUAD)))


def test_cards_after_an_included_enddata_are_pointed_out(read):
    model = read(whole("INCLUDE 'a'\nINCLUDE 'b'\n"), a=CLEAN + "ENDDATA\n", b="CTRIA3,11,7,1,2,3\n")
    assert (len(model.shells), codes(model.notices)) == (1, ["after-enddata"])


def test_a_missing_include_lists_the_places_tried(read, tmp_path):
    with pytest.raises(HoldcheckError, match=r"a\.blk, line 2: .*'b\.blk' was not found") as error:
        read(whole("INCLUDE 'sub/a.blk'\n"), **{"sub/a.blk": "$\nINCLUDE 'b.blk'\n"})
    assert f"{tmp_path / 'sub' / 'b.blk'}, {tmp_path / 'b.blk'}" in str(error.value)


def test_a_cycle_of_includes(read):
    with pytest.raises(HoldcheckError, match=r"b, line 1: .*cycle \(model.bdf -> a -> b -> a\)"):
        read("INCLUDE 'a'\n" + CLEAN, a="INCLUDE 'b'", b="INCLUDE './a'")


@pytest.mark.parametrize(
    ("card", "message"),
    [
        ("GRID,5,,1.,2x,3.", "GRID 5 has '2x' in field 5"),
        ("GRID,5,,1.+999", "GRID 5 has '1.\\+999' in field 4"),
        ("GRID,,,1.", "GRID has a blank in field 2"),
        ("GRID,5,,1.+30", "node 5 has no usable position"),
        (fixed("GRID", 5, "", "1. 2."), "'1. 2.' in field 4"),
        (fixed("GRID", 5, "", "1,5"), "decimal comma"),
        ("GRID 5 0 1. 2. 3.", "neither fixed nor free"),
        ("CQUAD4,11,7,1,2,3,4.5", "'4.5' in field 7, where a whole number"),
        ("CQUAD4,11,7,1,2,3,99999999999999999999", "where a whole number"),
        ("PSHELL,8,1,thick\nCTRIA3,11,8,1,2,3", "PSHELL 8 has 'THICK' in field 4"),
        ("GRID,1,,5.", r"GRID 1 is defined twice.*line 1\."),
        ("CTRIA3,10,7,1,2,3", r"shell 10 is defined twice.*line 7\."),
        ("PSHELL,7,1,14.", r"PSHELL 7 is defined twice.*line 6\."),
        ("MAT1,1,70000.", "MAT1 1 is defined twice"),
        ("GRID,5,3", "GRID 5 uses coordinate system 3"),
        ("CORD2R,3,3,0.,0.,0.,0.,0.,1.\n,1.\nGRID,5,3", "CORD2R 3 is defined in terms of itself"),
        ("CORD2R,3,,0.,0.,0.,0.,0.,1.\nGRID,5,3", "no axes"),
        ("CORD1R,3,1,2,77\nGRID,5,3", "uses GRID 77"),
        ("=(3)", "no pattern"),
    ],
)
def test_refusals_name_file_and_line(read, card, message):
    with pytest.raises(HoldcheckError, match=f"model.bdf, line 8: .*{message}"):
        read(CLEAN + card + "\n")


@pytest.mark.parametrize(
    ("card", "code", "message"),
    [
        ("CTRIA3,11,7,1,2,99", "missing-node", "CTRIA3 11 uses node 99"),
        ("CTRIA3,11,8,1,2,3", "missing-property", "CTRIA3 11 uses property 8"),
        ("CBAR,11,8,1,2,0.,0.,1.", "missing-property", "CBAR 11 uses property 8"),
        ("BEGIN SUPER=2\nGRID,1,,5.", "unread-part", "a superelement"),
        ("RELOC,1,MOVE,1,2", "unread-part", "1 RELOC"),
    ],
)
def test_faults_name_the_card(read, card, code, message):
    (fault,) = read(CLEAN + card + "\n").faults
    assert fault.code == code
    assert f"model.bdf, line 8: {message}" in fault.message


@pytest.mark.parametrize("end", ["", "CQUAD4,11,7,1,2,3", "GRID,5,,1.E"])
def test_a_deck_that_is_cut_short(read, end):
    model = read("BEGIN BULK\n" + CLEAN + end)
    assert (codes(model.faults), model.shell_ids.tolist()) == (["cut-short"], [10])


def test_skipped_cards_are_counted_and_possible_shells_pointed_out(read):
    model = read(CLEAN + "PLOAD4,1,10,1.\nPLOAD4,2,10,1.\n,,1.\nCONM2,1,1\nCQUADX,11,7,1,2,3,4\n\x01\x02 ?\n")
    assert model.skipped == {"CONM2": 1, "CQUADX": 1, "PLOAD4": 2, "unreadable lines": 1}
    assert codes(model.notices) == ["unreadable-line", "skipped-elements"]
    assert "line 12: 1 CQUADX" in model.notices[1].message


def test_a_missing_material_can_still_be_given_a_yield_stress(read):
    model = read(CLEAN.replace("MAT1,1", "MAT1,2"))
    assert model.materials[model.groups[0].material].id == 1
    assert codes(model.notices) == ["missing-material"]


def test_a_bare_mesh_has_groups_and_its_outlines_are_no_stiffeners(read):
    stiffened = read(GRIDS + QUAD + "CBAR,1,3,1,3,0.,0.,0.\n")
    assert ([group.label for group in stiffened.groups], stiffened.faults) == (["7", "3"], ())
    assert np.isnan(stiffened.shell_thickness).all()
    outlined = read(GRIDS + QUAD + "".join(f"CBAR,{n},{n},{n},{n % 4 + 1}\n" for n in (1, 2, 3, 4)))
    assert (len(outlined.beams), codes(outlined.notices)) == (0, ["edges-not-stiffeners"])


def test_lines_and_cards_survive_the_cut_into_pieces(read):
    grids = "".join(f"GRID*,{n},,{n}.,0.,*A{n}\n$ {'x' * 60}\n*A{n},1.5\n" for n in range(1, 30_001))
    model = read(grids)
    assert (model.nodes[:, 0] == model.node_ids).all() and (model.nodes[:, 2] == 1.5).all()
    with pytest.raises(HoldcheckError, match="line 90001: GRID 0"):
        read(grids + "GRID,0,x\n")


@pytest.mark.parametrize(
    ("files", "message"),
    [
        ({"model.bdf": "GRID,1\n=,*1\n=(999999999999)\n"}, "line 3: replication makes over"),
        (
            {"model.bdf": "INCLUDE '0'\n", **{str(n): f"INCLUDE '{n + 1}'\n" for n in range(40)}},
            "nest over 32",
        ),
        (
            {"model.bdf": "INCLUDE '0'\n", "9": "", **{str(n): f"INCLUDE '{n + 1}'\n" * 9 for n in range(9)}},
            "over 50 files",
        ),
        ({"model.bdf": "GRID,1\n" + "," * 2**24}, "over 1 MB long"),
        ({"model.bdf": gzip.compress(bytes(2**25), 1)}, "over the limit"),
        ({"model.bdf": "INCLUDE 'a'\n" * 3, "a": "$" * 2**23}, "over the limit"),
    ],
)
def test_limits(read, monkeypatch, files, message):
    monkeypatch.setattr(limits, "MAX_INCLUDE_FILES", 50)
    monkeypatch.setattr(limits, "MAX_MODEL_BYTES", 20 * 2**20)
    with pytest.raises(HoldcheckError, match=message):
        read(files.pop("model.bdf"), **files)


@pytest.mark.parametrize(
    "card", ["PWEAR,7,2.", "CPLATE,11,7,1,2,3", "DVGRID,1,1,,1.,1.", "MATEP,1,,315.", "DVPREL1,1,PCOMP,7,T1"]
)
def test_an_unknown_card_reaches_the_user(read, card):
    (notice,) = read(f"{CLEAN}{card}\n").notices
    assert (notice.code, notice.severity) == ("unknown-input", "high")
    assert "line 8: " in notice.message and f"{card.split(',')[0]} (1)" in notice.message


def test_loads_masses_and_links_raise_no_alarm(read):
    names = "PARAM FORCE PLOAD2 GRAV LOAD TEMPD SPCD CONM2 NSM1 MPC RBE1 SUPORT EIGRL NLPARM PLOTEL SET1"
    model = read(CLEAN + "".join(f"{name},1,1\n" for name in names.split()))
    assert (model.notices, model.lost_plating, sorted(model.skipped)) == ((), "", sorted(names.split()))


def test_elements_that_are_not_read_can_be_named_in_a_later_refusal(read):
    assert "1 CHEXA elements are not read" in read(CLEAN + "CHEXA,1,1\n").lost_plating
