"""The spellings of a deck, and what its cards mean."""

import codecs
import gzip

import numpy as np
import pytest

from support.small_deck import (
    CLEAN,
    GRIDS,
    QUAD,
    STEEL,
    TURNED,
    assert_clean,
    codes,
    fixed,
    marked,
    whole,
)

GRID_2 = "GRID,2,,1500.,0.,0.\n"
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
        ("PCOMP,7,,,,,,,MEM\n,1,4.", 4),
        ("PCOMP,7,,,,,,,SMEAR\n,1,4.", 4),
        ("PCOMP,7,,,,,,,SYMEM\n,1,4.", 8),
        ("PCOMP,7,,,,,,,SYSMEAR\n,1,4.", 8),
        ("PCOMP,7,,,,,,,SYBEND\n,1,4.", None),
        ("PCOMP,7,,,,,,,SMCORE\n,1,4.,,,1,30.", None),
        ("PCOMP,7,,,,,,,NOVEL\n,1,4.", None),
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


@pytest.mark.parametrize("comment", ["$ Material 1 : AH36", "$Material: AH36", "$ Material name: AH36"])
def test_a_name_from_a_comment_of_no_known_writer(read, comment):
    assert read(f"{GRIDS}{comment}\n{STEEL}{QUAD}").materials[0].name == "AH36"


@pytest.mark.parametrize(
    ("solution", "start", "thickness", "severities"),
    [(200, 4.0, 10, ["low"]), (101, 4.0, 12.5, ["high"]), (200, 6.0, 14, ["high"]), (200, 5.25, 12.5, [])],
)
def test_a_design_variable_sets_the_thickness_in_an_optimisation(
    read, solution, start, thickness, severities
):
    cards = f"DESVAR,3,T,{start}\nDVPREL1,1,PSHELL,7,T,,,2.\n,3,2.\n"  # 2 + 2 * start
    model = read(whole(CLEAN + cards).replace("101", str(solution)))
    assert model.shell_thickness.tolist() == [thickness]
    assert [(each.code, each.severity) for each in model.notices] == [
        ("design-thickness", s) for s in severities
    ]
