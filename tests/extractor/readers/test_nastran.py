"""Decks as pre-processors and people write them read like a clean one, or are refused by file and line."""

import codecs
import gzip
import hashlib

import numpy as np
import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.readers import as_model, limits

GRIDS = "GRID,1,,0.,0.,0.\nGRID,2,,1500.,0.,0.\nGRID,3,,1500.,700.,0.\nGRID,4,,0.,700.,2.5\n"
STEEL = "MAT1,1,206000.,,.3\nPSHELL,7,1,12.5,1\n"
QUAD = "CQUAD4,10,7,1,2,3,4\n"
CLEAN = GRIDS + STEEL + QUAD
NODES = [[0, 0, 0], [1500, 0, 0], [1500, 700, 0], [0, 700, 2.5]]
GRID_2 = "GRID,2,,1500.,0.,0.\n"


def fixed(*fields, width=8):
    return str(fields[0]).ljust(8) + "".join(str(field).rjust(width) for field in fields[1:]) + "\n"


def marked(line, marker):
    return line.rstrip("\n").ljust(72) + marker + "\n"


def whole(bulk):
    return f"SOL 101\nCEND\nBEGIN BULK\n{bulk}ENDDATA\n"


@pytest.fixture
def read(tmp_path):
    def read(text, name="model.bdf", **others):
        for other, content in {name: text, **others}.items():
            (tmp_path / other).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / other).write_bytes(content if isinstance(content, bytes) else content.encode())
        return as_model(tmp_path / name)

    return read


def assert_clean(model):
    np.testing.assert_allclose(model.nodes[:4], NODES, atol=1e-9)
    assert model.node_ids[model.shells].tolist() == [[1, 2, 3, 4]]
    assert (model.shell_ids.tolist(), model.shell_thickness.tolist()) == ([10], [12.5])
    assert model.materials[model.groups[model.shell_group[0]].material].youngs_modulus == 206000
    assert (model.faults, model.notices) == ((), ())


def codes(notices):
    return [notice.code for notice in notices]


SPELLINGS = {
    "bulk data only": CLEAN,
    "whole": whole(CLEAN),
    "no CEND": f"BEGIN BULK\n{CLEAN}ENDDATA",
    "OptiStruct header": f"SUBCASE 1\n  LABEL a, b\nGRID 1 = 2\nbegin  bulk\n// a\n# b\n{CLEAN}ENDDATA 9f",
    "lost include before the bulk data": "INCLUDE 'alter.dmap'\n" + whole(CLEAN),
    "lower case": whole(CLEAN).lower(),
    "CRLF": whole(CLEAN).replace("\n", "\r\n"),
    "CR": whole(CLEAN).replace("\n", "\r"),
    "blank lines": whole(CLEAN).replace("\n", "\n\n" + " " * 90 + "\n"),
    "comments": whole(CLEAN).replace("\n", " $ a, b = c\n$ INCLUDE 'x'\n"),
    "elements first": QUAD + STEEL + "".join(reversed(GRIDS.splitlines(True))),
    "indented": "".join(" " + line for line in CLEAN.splitlines(True)),
    "deeply indented": "".join(" " * 12 + line for line in CLEAN.splitlines(True)),
    "tabs": CLEAN.replace(",", "\t"),
    "tabs with commas": CLEAN.replace(",", ",\t"),
    "spaces round commas": CLEAN.replace(",", "     ,    "),
    "very wide free fields": CLEAN.replace("1500.", " " * 70 + "1500."),
    "trailing commas": CLEAN.replace("\n", ",,,,,,,,,,,,\n"),
    "integers as reals": CLEAN.replace(".,", ",").replace(".\n", "\n"),
    "reals as integers": CLEAN.replace(QUAD, "CQUAD4,10.,7.,1.,2.0,3,4\n"),
    "short exponents": CLEAN.replace("1500.", "1.5+3").replace("700.", ".7D3").replace("12.5", "125.-1"),
    "remarks past the last column": GRIDS
    + STEEL
    + marked(fixed("CQUAD4", 10, 7, 1, 2, 3, 4), "00000120 and, more"),
    "large field": CLEAN.replace(
        GRID_2, fixed("GRID*", 2, "", "1500.", "0.", width=16) + fixed("*", "0.", width=16)
    ),
    "large free field": CLEAN.replace(QUAD, "CQUAD4*,10,7,1,2\n*,3,4\n"),
    "large field, one line": CLEAN.replace(GRID_2, fixed("GRID*", 2, "", "1500.", "0.", width=16)),
    "detached continuation": "*Q1,3,4\n" + GRIDS + "CQUAD4*,10,7,1,2,*Q1\n" + STEEL,
    "continuations gathered at the end": (
        marked(fixed("CQUAD4*", 10, 7, 1, 2, width=16), "+Q1")
        + CLEAN.replace(QUAD, "").replace("GRID,4,,0.,700.,2.5", "GRID*,4,,0.,700.,*G4")
        + fixed("*Q1", 3, 4, width=16)
        + "*G4,2.5\n"
    ),
    "exact repeats": CLEAN + CLEAN.replace("12.5", "1.25+1").replace("GRID,1,,", "GRID,1,0,"),
    "replication": "GRID,1,,0.,0.,0.\n=,*1,=,*1500.,==\n=,*(1),=,=,*(700.),=\nGRID,4,,0.,=,2.5\n"
    + STEEL
    + QUAD,
    "blank PID": CLEAN.replace("PSHELL,7", "PSHELL,10").replace("10,7,", "10,,"),
    "CQUAD8 on one long line": CLEAN.replace(QUAD, "CQUAD8,10,7,1,2,3,4,,,,,12.5,13.,13.,13.\n").replace(
        "1,12.5", "1,9."
    ),
    "CQUADR": CLEAN.replace("CQUAD4", "CQUADR"),
    "CSHEAR": CLEAN.replace("CQUAD4", "CSHEAR").replace("PSHELL,7,1,12.5,1", "PSHEAR,7,1,12.5"),
    "membrane": CLEAN.replace("12.5,1", "12.5"),
    "modulus from G": CLEAN.replace("206000.,,.3", ",82400.,.25"),
    "an equation": CLEAN + "DEQATN  1       F(A,B)=A+\n        MAX(A,B)\n",
    "byte-order mark": codecs.BOM_UTF8 + CLEAN.encode(),
    "joined files with marks": (GRIDS + "\ufeff" + QUAD + STEEL).encode(),
    "a marker without a sign": GRIDS
    + "PSHELL,7,1,9.\nCQUAD4,10,7,1,2,3,4,,,AB\n+B,,,12.5,13.,13.,13.\nMAT1,1,2.06+5",
    "a line that runs on after a comma": CLEAN.replace("10,7,1,2,", "10,7,1,2,\n"),
    "sequence numbers on every line": "".join(
        marked(fixed(*line.split(",")), f"{at:08}") for at, line in enumerate(CLEAN.splitlines())
    ),
    "UTF-16": CLEAN.encode("utf-16"),
    "UTF-16 unmarked": CLEAN.encode("utf-16-be"),
    "gzip": gzip.compress(CLEAN.encode()),
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_reads_like_the_clean_deck(read, text):
    assert_clean(read(text))


@pytest.mark.parametrize(
    ("name", "encoding"),
    [
        ("Stål", "cp1252"),
        ("Сталь", "cp1251"),
        ("고장력강", "euc_kr"),
        ("高張力鋼", "cp932"),
        ("Çelik ığ", "cp1254"),
    ],
)
def test_legacy_bytes_in_a_comment(read, name, encoding):
    model = read(f"$ Femap Material 1 : {name}\n{CLEAN}".encode(encoding))
    assert_clean(model)
    assert model.materials[0].name == name


def test_a_comment_is_only_a_comment(read, tmp_path):
    header = f"$ pyNastran: code-block=open({str(tmp_path / 'ran')!r}, 'w')\n$ pyNastran: skip_cards=GRID\n"
    assert_clean(read(header + whole(CLEAN)))
    assert [path.name for path in tmp_path.iterdir()] == ["model.bdf"]


@pytest.mark.parametrize(
    ("continuation", "thickness"),
    [
        (",,,,\n,,,9.,10.,11.,12.", 9),
        (",,,+A\n+A,,1,.8,1.,1.,1.", 10),
        (",,,,,9.,10.,11.,12.", 9),
        (",,,+A,+A,,,9.,10.,11.,12.", 9),
        ("\n+,,,14.,15.,,16.", 12.5),
        ("\n,,,14.,15.,14.5,16.", 14),
        ("\n" + fixed("", "", 1, "", ".4"), 5),
        ("\n$ between\n" + fixed("+X", "", "", "3."), 3),
    ],
)
def test_the_least_corner_thickness_counts(read, continuation, thickness):
    model = read(CLEAN.rstrip() + continuation + "\n")
    assert model.shell_thickness.tolist() == [thickness]


@pytest.mark.parametrize(
    "card",
    [
        "CTRIA3,10,7,1,2,3\n,,1,.8",
        "CTRIAR,10,7,1,2,3\n,,,10.",
        "CTRIA6,10,7,1,2,3,4\n,,,.8,,,1",
        "CQUAD4,10,7,1,1,2,3\n,,,10.",
    ],
)
def test_triangles_repeat_their_third_node(read, card):
    model = read(GRIDS + STEEL + card)
    assert (model.shells.tolist(), model.shell_thickness.tolist()) == ([[0, 1, 2, 2]], [10])


def test_elements_without_extent_are_left_out(read):
    model = read(CLEAN + "CQUAD4,11,7,1,2,1,4\nCTRIA3,12,7,1,2,2\n")
    assert model.shell_ids.tolist() == [10]
    assert [(notice.code, notice.element_ids) for notice in model.notices] == [
        ("degenerate-element", (11, 12))
    ]


def test_repeated_replication(read):
    model = read(CLEAN + "GRID,11,,1.,2.\n=,*1,=,*.5,==\n=(2)\n")
    assert model.node_ids[4:].tolist() == [11, 12, 13, 14]
    assert model.nodes[4:].tolist() == [[1, 2, 0], [1.5, 2, 0], [2, 2, 0], [2.5, 2, 0]]


TURNED = "CORD2R,5,,100.,0.,0.,100.,0.,1.\n,100.,1.,0.\n"  # x along the basic y, from x = 100


@pytest.mark.parametrize(
    ("cards", "expected"),
    [
        (TURNED + "GRID,9,5,1.,2.,3.", [98, 1, 3]),
        ("GRID,9,6,2.,90.,3.\nCORD2C,6,5,0.,0.,0.,0.,0.,1.\n,1.,0.,0.\n" + TURNED, [98, 0, 3]),
        ("GRID,9,6,2.,90.,180.\nCORD2S,6,,0.,0.,5.,0.,0.,6.\n,1.,0.,5.", [-2, 0, 5]),
        # The origin is given in cylindrical coordinates: r = 10 on the basic y axis.
        (
            "CORD2C,6,,0.,0.,0.,0.,0.,1.\n,1.\nCORD2R,8,6,10.,90.,0.,10.,90.,1.\n,11.,90.\nGRID,9,8,1.",
            [0, 11, 0],
        ),
        ("CORD1R,4,1,2,3,6,2,3,1\nGRID,9,6,1.,0.,2.", [1499, 2, 0]),
        ("CORD1C,6,1,2,3\nGRID,9,6,5.,90.,2.", [2, 0, 5]),
        (TURNED + "GRID,5,5\nGRID,6,5,0.,0.,1.\nGRID,7,5,1.\nCORD1S,6,5,6,7\nGRID,9,6,2.,90.", [100, 2, 0]),
    ],
)
def test_coordinate_systems(read, cards, expected):
    np.testing.assert_allclose(read(CLEAN + cards).nodes[-1], expected, atol=1e-9)


def test_grdset_fills_blank_fields_only(read):
    model = read(TURNED + "GRID,1,,1.,2.,3.\nGRID,2,0,1.,2.,3.,0,0\nGRDSET,,5,,,,5,1\n")
    np.testing.assert_allclose(model.nodes, [[98, 1, 3], [1, 2, 3]])
    assert np.argwhere(model.mechanics.fixed).tolist() == [[0, 1]]


def test_a_long_chain_of_systems(read):
    chain = "".join(f"CORD2R,{n},{n - 1},1.,0.,0.,1.,0.,1.\n,2.\n" for n in range(1, 1200))
    np.testing.assert_allclose(read(chain + "GRID,1,1199\n").nodes, [[1199, 0, 0]])


@pytest.mark.parametrize(
    "comments",
    [
        ("$ Femap Material 1 : AH32\n", "$ Femap with NX Nastran Property 7 : floor, aft\n", ""),
        (
            "$ Material Record : AH32\n$ Description\n",
            "$ Elements and Element Properties for region : floor, aft\n",
            "",
        ),
        ("", "", '$HMNAME MAT       1"AH32" "MAT1"\n$HMNAME PROP     7"floor, aft" 4\n$HMNAME COMP 7"no"\n'),
        ("$*  NX Material: AH32\n", "$*  NX Property: floor, aft\n", ""),
        ("$*  I-DEAS Material: 1   name: AH32\n", "$*  I-DEAS property: 7   name: floor, aft\n", ""),
        ("", "", "$ANSA_NAME_COMMENT;1;MAT1;AH32;;NO;\n$ANSA_NAME_COMMENT;7;PSHELL;floor, aft;\n"),
    ],
)
def test_names_from_comments(read, comments):
    material, plate, after = comments
    text = f"{GRIDS}MAT1,2,1.\n{material}MAT1,1,206000.\nMAT1,3,1.\n{plate}PSHELL,7,1,12.5\n{after}{QUAD}"
    model = read(text.replace("\n", "\r\n"))
    assert [found.name for found in model.materials] == ["", "AH32", ""]
    assert model.groups[0].name == "floor, aft"


def test_the_name_of_a_skipped_material_goes_to_no_other(read):
    model = read(GRIDS + "$ Material Record : AH40\nMAT4,2,1.\n" + STEEL + QUAD)
    assert model.materials[0].name == ""


@pytest.mark.parametrize(
    ("cards", "stress"),
    [
        ("MATS1,1,,PLASTIC,0.,1,1,315.\n", 315),
        ("MATS1,1,4,PLASTIC\nTABLES1,4\n,0.,0.,.0017,355.,.2,490.,ENDT\n", 355),
        ("MATS1,1,,PLASTIC,0.,3,1,315.,20.\n", None),
        (",400.\n", None),  # MAT1's ST may be an allowable stress
    ],
)
def test_yield_stress(read, cards, stress):
    assert (
        read(GRIDS + QUAD + "PSHELL,7,1,12.5\nMAT1,1,206000.\n" + cards).materials[0].yield_stress == stress
    )


@pytest.mark.parametrize(
    ("cards", "thickness"),
    [
        ("PCOMP,7\n,1,4.,,,,,45.\n,,2.", 10),
        ("PCOMP,7,,,,,,,SYM\n,1,4.", 8),
        ("PCOMPG,7\n,11,1,4.\n,12,1,3.", 7),
        ("PCOMP,7\n,1,4.,,,2,30.\nMAT1,2,100.", None),
        ("PSHELL,7,2,12.\nMAT8,2,1.,1.,.3", None),
        ("PSHELL,7,,12.,1", None),
    ],
)
def test_only_a_solid_plate_has_a_thickness(read, cards, thickness):
    model = read(GRIDS + QUAD + "MAT1,1,206000.\n" + cards)
    np.testing.assert_equal(model.shell_thickness, [thickness or np.nan])
    assert codes(model.notices) == ([] if thickness else ["not-a-steel-plate"])


def test_ids_shared_between_families_are_no_conflict(read):
    model = read(CLEAN + "CROD,10,7,1,2\nPROD,7,1,50.\nCBAR,10,7,2,3,0.,0.,0.\nPBAR,7,1,60.\n")
    assert_clean(model)
    assert sorted(model.groups[index].section.area for index in model.beam_group) == [50, 60]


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
    ("cards", "expected"),
    [
        ("CBAR,1,2,1,2,0.,0.,1.\nPBAR,2,1,10.,20.,30.,40.\n,\n,,,5.", (10, 20, 30, 5, 40, "", ())),
        ("CBEAM,1,2,1,2,0.,0.,1.\nPBEAM,2,1,10.,20.,30.,5.,40.", (10, 20, 30, 5, 40, "", ())),
        (
            "CBAR,1,2,1,2,3\nPBARL,2,1,,T\n,100.,300.,15.,10.,.5",
            (None, None, None, 0, None, "T", (100, 300, 15, 10)),
        ),
        ("CBEAM,1,2,1,2,3\nPBEAML,2,1,,BAR,,,,,12.,150.", (None, None, None, 0, None, "BAR", (12, 150))),
        ("CROD,1,2,1,2\nPROD,2,1,10.,40.", (10, None, None, 0, 40, "ROD-ONLY", ())),
        ("CONROD,1,1,2,1,10.,40.", (10, None, None, 0, 40, "ROD-ONLY", ())),
    ],
)
def test_beam_sections(read, cards, expected):
    model = read(CLEAN + cards)
    group = model.groups[model.beam_group[0]]
    assert tuple(vars(group.section).values())[:7] == expected
    assert group.section.on_shear_centre == ("PBEAML" in cards)
    assert (model.beams.tolist(), group.material, model.mechanics.unsupported) == ([[0, 1]], 0, {})


@pytest.mark.parametrize(
    ("bar", "orientation", "offsets"),
    [
        ("CBAR,1,2,1,2,0.,0.,1.\n,,,0.,0.,5.,0.,0.,6.", [0, 0, 1], [[0, 0, 5], [0, 0, 6]]),
        ("CBAR,1,2,2,1,3", [0, 700, 0], [[0, 0, 0], [0, 0, 0]]),
        ("CBAR,1,2,1,2,0.,0.,2.,GOO\n,,,1.,5.,0.,0.,0.,6.", [0, 0, 2], [[1, 0, 5], [0, -6, 0]]),
        ("CBAR,1,2,9,2,1.,0.,0.\n,,,5.,0.,0.,5.", [0, 1, 0], [[0, 5, 0], [5, 0, 0]]),
        ("CBAR,1,2,9,2,0.,1.,0.,BGG", [0, 1, 0], [[0, 0, 0], [0, 0, 0]]),
        ("CBAR,1,,1,2\nBAROR,,2,,,0.,1.,1.", [0, 1, 1], [[0, 0, 0], [0, 0, 0]]),
    ],
)
def test_beam_axes_and_offsets_are_basic(read, bar, orientation, offsets):
    mechanics = read(f"{CLEAN}{TURNED}GRID,9,,5.,0.,0.,5\nPBAR,2,1,10.\n{bar}\n").mechanics
    np.testing.assert_allclose(mechanics.beam_orientation, [orientation], atol=1e-12)
    np.testing.assert_allclose(mechanics.beam_offsets, [offsets], atol=1e-12)


def test_restraints_of_the_selected_set_and_rigid_links(read):
    cards = (
        "SPCADD,3,1,2\nSPC1,1,3,2,THRU,4\nSPC,2,1,12,0.,9,1\nSPC1,4,6,1\nRBE2,1,9,123456,2,3,1.-5\n"
        "CORD2C,5,,0.,0.,0.,0.,0.,1.\n,1.\nGRID,9,,0.,5.,0.,5,6\nCTRIA3,11,7,1,2,3,,4.5\n"
    )
    mechanics = read(f"CEND\nSPC = 3\nBEGIN BULK\n{CLEAN}{cards}ENDDATA\n").mechanics
    # Grid 9 lies on the y axis, so its radial direction is y.
    assert np.argwhere(mechanics.fixed).tolist() == [[0, 0], [0, 1], [1, 2], [2, 2], [3, 2], [4, 1], [4, 5]]
    assert mechanics.rigid_links == ((4, "123456", (1, 2)),)
    assert (mechanics.shell_offsets.tolist(), mechanics.unsupported) == ([0, 4.5], {})


@pytest.mark.parametrize(
    ("cards", "feature"),
    [
        ("RBE3,1,,1,123,1.,123,2", "RBE3"),
        ("CELAS2,1,5.,1,3", "CELAS2"),
        ("SPC1,1,3,1\nSPC1,2,3,2", "several SPC sets"),
        ("SPC,1,1,3,.5", "SPC with an enforced displacement"),
        ("SPC1,1,x,one", "unreadable restraint or link"),
        ("CORD2R,5,,0.,0.,0.,0.,0.,1.\n,1.,1.\nGRID,9,,,,,5,1", "restraint in a skew direction"),
        ("PBAR,2,1,1.\nCBAR,1,2,1,2,0.,0.,1.\n,456", "pin flags"),
        ("PBAR,2,1,1.\nCBAR,1,2,1,2,1.,0.,0.", "beam without orientation"),
        ("CBEAM,1,2,1,2,3\nPBEAML,2,1,,BAR\n,12.,150.,,YES,1.,12.,100.", "tapered beam"),
        ("CBEAM,1,2,1,2,3\nPBEAM,2,1,10.,1.,1.\n,\n,NO,1.,5.", "tapered beam"),
        ("CTRIA3,11,8,1,2,3\nPSHELL,8,1,5.", "PSHELL without bending stiffness"),
        ("CTRIA3,11,7,1,2,3,,TOP", "ZOFFS given as a word"),
    ],
)
def test_what_a_solver_would_miss_is_named(read, cards, feature):
    (found,) = read(CLEAN + cards).mechanics.unsupported
    assert found.startswith(feature)


@pytest.mark.parametrize(
    ("fields", "expected"),
    [("260.,,.3", (260, 0.3)), (",100.,.3", (260, 0.3)), ("260.,100.", (260, 0.3)), ("260.", (260, 0))],
)
def test_a_blank_elastic_constant_follows_from_the_others(read, fields, expected):
    (steel,) = read(CLEAN.replace("206000.,,.3", fields)).materials
    assert (steel.youngs_modulus, steel.poisson) == pytest.approx(expected)
