"""Abaqus and CalculiX input files."""

import numpy as np
import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.beam_shapes import completed
from holdcheck.extractor.readers import as_model

NODES = "*Node, nset=all\n1, 0., 0., 0.\n2, 4., 0., 0.\n3, 4., 3., 0.\n4, 0., 3., 1.\n"
QUAD = "*Element, type=S4R, elset=web\n10, 1, 2, 3, 4\n"
SECTION = "*Shell Section, elset=web, material=AH32\n12.5, 5\n"
STEEL = "*Material, name=AH32\n*Elastic\n206000., 0.3\n*Density\n7.85e-9,\n*Plastic\n315., 0.\n440., .2\n"
MESH = NODES + QUAD + SECTION
CLEAN = MESH + STEEL
VARYING = CLEAN.replace("AH32\n12.5", "AH32, shell thickness=map\n1.")
PART = f"*Part, name=P\n{MESH}*End Part\n"


def assembly(*instances, more=""):
    placed = "".join(
        f"*Instance, name=I{n}, part=P\n{text}*End Instance\n" for n, text in enumerate(instances)
    )
    return f"*Assembly, name=A\n{placed}{more}*End Assembly\n{STEEL}"


@pytest.fixture
def read(tmp_path):
    def read(text, **others):
        for name, content in {"model.inp": text, **others}.items():
            (tmp_path / name).write_bytes(content if isinstance(content, bytes) else content.encode())
        return as_model(tmp_path / "model.inp")

    return read


SPELLINGS = {
    "flat": CLEAN,
    "capitals and CRLF": CLEAN.upper().replace("\n", "\r\n"),
    "UTF-16": CLEAN.encode("utf-16"),
    "comments and blank lines": "*Heading\n a * b, c\n" + CLEAN.replace("\n", "\n** *Node, 5\n\n"),
    "trailing commas and tabs": CLEAN.replace("\n", ",\n").replace(", ", ",\t"),
    "keyword on two lines": CLEAN.replace(", material", ",\n material"),
    "element on two lines": CLEAN.replace("10, 1, 2, ", "10, 1, 2,\n"),
    "blank and missing coordinates": CLEAN.replace("1, 0., 0., 0.", "1").replace(
        "2, 4., 0., 0.", "2, .4D1, , 0, 0, 0, 1"
    ),
    "second order": CLEAN.replace("S4R", "S8R").replace("3, 4\n", "3, 4, 5, 6, 7, 8\n"),
    "membrane": CLEAN.replace("S4R", "M3D4").replace("Shell Section", "Membrane Section"),
    "sets of sets": NODES
    + QUAD.replace("=web", '="a, b"')
    + "*Elset, elset=c, generate\n4, 10, 3\n*ELSET,ELSET=WEB\nC, 77\n"
    + SECTION
    + STEEL,
    "layers of one steel": CLEAN.replace("material=AH32\n12.5, 5", "composite\n10., 3, AH32\n2.5, 3, ah32"),
    "nodal thickness": CLEAN.replace("AH32\n12.5", "AH32, nodal thickness\n99")
    + "*Nodal Thickness\nall, 14.\n3, 12.5\n",
    "short keywords and parameters": CLEAN.replace("Shell Section, elset", "shell sect, els")
    .replace("material=", "mat=")
    .replace("*Element, type", "*Elem, ty")
    .replace("*Plastic", "*Plas"),
    "short GENERATE": CLEAN.replace(", elset=web\n", "\n").replace(
        "*Shell", "*Elset,elset=web,gen\n8,12\n*Shell"
    ),
    "blanks in a name": CLEAN.replace("elset=web\n", "elset=w eb\n"),
    "a short flag on the next line": CLEAN.replace("AH32\n12.5", "AH32,\n nodal\n99")
    + "*Nodal Thick\nall, 12.5\n",
    "nodes of an element set": CLEAN.replace("AH32\n12.5", "AH32, nodal thick\n99")
    + "*Nset, nset=n, elset=web\n*Nodal Thickness\nn, 12.5\n",
    "a thinner mid-side node": CLEAN.replace("S4R", "S8R")
    .replace("3, 4\n", "3, 4, 5, 6, 7, 8\n")
    .replace("AH32\n12.5", "AH32, nodal thickness\n99")
    + "*Node\n6, 4., 1.5\n*Nodal Thickness\nall, 20.\n6, 12.5\n",
    "a distribution": VARYING + "*Distribution, name=map, location=element, table=t\n, 20.\nweb, 12.5\n",
    "a distribution's default": VARYING + "*Distribution, name=map, table=t\n, 12.5\n11, 3.\n",
    "a distribution on nodes": VARYING + "*Distribution, name=map, location=node\n, 20.\n3, 12.5\n",
    "a scaled yield stress": CLEAN.replace("*Plastic\n315.", "*Plastic, scalestress=0.5\n630."),
    "a section after the part": f"*Part, name=P\n{NODES}{QUAD}*End Part\n{STEEL}{SECTION}",
    "a section in the assembly": f"*Part, name=P\n{NODES}{QUAD}*End Part\n"
    + assembly("", more="*Elset, elset=web, instance=I0\n10\n" + SECTION),
    "nodal thickness in the assembly": PART.replace("AH32\n12.5", "AH32, nodal thickness\n99")
    + assembly("", more="*Nodal Thickness\nA.I0.all, 12.5\n"),
    "steps, loads and output": CLEAN
    + "*Step, nlgeom\n*Stat\n*Dload\nweb, P, 1.\n*Energy Output\n*End Step\n",
    "a part alone": PART + STEEL,
    "an instance": PART + "*Part, name=unused\n*Node\n1, 9.\n*End Part\n" + assembly(""),
    "a mesh in the instance": "*Part, name=P\n*End Part\n" + assembly(MESH),
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_reads_like_the_clean_file(read, text):
    model = read(text)
    assert model.nodes[model.shells].tolist() == [[[0, 0, 0], [4, 0, 0], [4, 3, 0], [0, 3, 1]]]
    assert (model.shell_ids.tolist(), model.shell_thickness.tolist()) == ([10], [12.5])
    group = model.groups[model.shell_group[0]]
    assert group.name.lower() == "web"
    assert tuple(vars(model.materials[group.material]).values()) == (None, "AH32", 206000, 0.3, 7.85e-9, 315)
    assert (model.notices, model.faults) == ((), ())


def test_includes_may_hold_keywords_or_data(read):
    head, data = NODES.split("\n", 1)
    text = f"{head}\n*Include, input=n.txt\n*Element, type=S4, elset=web, input=e.txt\n"
    text += '*INCLUDE,INPUT="s 1.inp"\n'
    model = read(text, **{"n.txt": data, "e.txt": "10,1,2,3,4", "s 1.inp": SECTION + STEEL})
    assert (len(model.nodes), model.shell_thickness.tolist(), len(model.inputs)) == (4, [12.5], 4)


def test_instances_are_moved_then_turned_and_their_ids_set_apart(read):
    more = "*Elset, elset=aft, instance=I1\n10,\n*Nset, nset=held\nI1.2, I0.all\n"
    model = read(
        PART + assembly("", "10., 0., 0.\n1., 0., 0., 1., 0., 5., 90.\n", more=more) + "*Boundary\nheld, 3\n"
    )
    # (4, 3, 0) moves to (14, 3, 0), which is (13, 3) from the axis; a quarter turn makes that (-3, 13).
    np.testing.assert_allclose(model.nodes[model.shells[:, 2]], [[4, 3, 0], [-2, 13, 0]], atol=1e-12)
    assert (model.shell_ids.tolist(), [notice.code for notice in model.notices]) == (
        [10, 110],
        ["renumbered"],
    )
    assert [(group.name, group.aliases) for group in model.groups] == [
        ("I0.web", ("web", "I0")),
        ("I1.web", ("web", "I1", "aft")),
    ]
    assert np.flatnonzero(model.mechanics.fixed[:, 2]).tolist() == [0, 1, 2, 3, 5]


@pytest.mark.parametrize(
    ("before", "expected"),
    [
        ("*System\n10., 0., 0.\n*Node", [12, 90, 30]),
        ("*System\n10., 0., 0., 10., 1., 7.\n*Node", [-80, 2, 30]),
        ("*System\n0., 0., 0., 0., 0., 1.\n1., 0., 5.\n*Node", [90, 30, 2]),
        ("*System\n10., 0., 0.\n*System\n*Node", [2, 90, 30]),
        ("*System\n10., 0., 0.\n*Node, system=C", [10, 2, 30]),
        ("*Node, sys=S", [0, 3**0.5, 1]),
    ],
)
def test_nodal_systems(read, before, expected):
    np.testing.assert_allclose(read(f"{CLEAN}{before}\n9, 2., 90., 30.\n").nodes[-1], expected, atol=1e-12)


def test_beams_supports_and_offsets(read):
    text = CLEAN.replace("AH32\n12.5", "AH32, offset=SNEG\n12.5") + (
        "*Element, type=B32, elset=bar\n1, 1, 4, 2\n*Element, type=T3D2, elset=rod\n2, 2, 3\n"
        "*Element, type=T3D2\n3, 3, 4\n"
        "*Beam Section, elset=bar, material=AH32, section=RECT\n12., 150.\n0., 1., 0.\n"
        "*Solid Section, elset=rod, material=AH32\n900.\n*Boundary\n1, 1, 3\n2, YSYMM\n*Equation\n"
    )
    model = read(text)
    bar, rod = (model.groups[index].section for index in model.beam_group)
    assert (model.beams.tolist(), bar.dimensions, rod.area) == ([[0, 1], [1, 2]], (12, 150), 900)
    assert [notice.code for notice in model.notices] == ["edges-not-stiffeners"]
    assert np.sign(model.mechanics.beam_orientation).tolist() == [[0, 0, 1], [0, 0, 0]]
    assert model.mechanics.shell_offsets.tolist() == [6.25]
    assert np.argwhere(model.mechanics.fixed).tolist() == [[0, 0], [0, 1], [0, 2], [1, 1], [1, 3], [1, 5]]
    assert (
        list(model.mechanics.unsupported.values()) == [(1,), ()]
        and "*EQUATION" in model.mechanics.unsupported
    )


@pytest.mark.parametrize(
    ("sizes", "up"), [("0., 110., 0., 100., 0., 10., 10.", 1), ("110., 110., 100., 0., 10., 0., 10.", -1)]
)
def test_a_tee_is_offset_to_its_centroid(read, sizes, up):
    beam = "*Element, type=B31, elset=t\n1, 1, 2\n*Beam Section, elset=t, material=AH32, section=I\n"
    model = read(f"{CLEAN}{beam}{sizes}\n0., 1., 0.\n")
    section = model.groups[model.beam_group[0]].section
    assert (section.shape, section.dimensions) == ("T", (100, 110, 10, 10))
    # Web and flange have the same area, with their middles at 50 and 105.
    assert model.mechanics.beam_offsets.tolist() == [[[0, 0, up * 77.5]] * 2]
    assert model.mechanics.beam_orientation.tolist() == [[0, 0, up]]


def test_without_sections_any_set_names_a_group(read):
    model = read(
        NODES + "*Element, type=CPS3, elset=Surface1\n1, 1, 2, 3\n2, 1, 3, 4\n*Elset, elset=floor\n2,\n"
    )
    assert [(group.name, group.aliases) for group in model.groups] == [
        ("Surface1", ()),
        ("floor", ("Surface1",)),
    ]
    assert np.isnan(model.shell_thickness).all()


@pytest.mark.parametrize(
    ("text", "code"),
    [
        (CLEAN + "*Element, type=SC8R\n1, 1, 2, 3, 4,\n5, 6, 7, 8\n", "skipped-elements"),
        (CLEAN + SECTION, "two-sections"),
        (CLEAN.replace("Shell Section,", "Shell General Section, bending only,"), "not-a-steel-plate"),
        (CLEAN + "200., 0., 400.\n", "yield-varies"),
        ("5, 1., 2., 3.\n" + CLEAN, "unreadable-line"),
        (MESH, "missing-material"),
        (CLEAN.replace("*Elastic", "*Elastic, type=LAMINA"), "not-a-steel-plate"),
        (CLEAN.replace("AH32\n12.5", "AH32, shell thickness=map\n1."), "not-a-steel-plate"),
        (CLEAN + "*Element, type=S3\n11, 1, 2, 99\n", "missing-node"),
        (STEEL + "*Part, name=P\n" + MESH, "cut-short"),
    ],
)
def test_what_is_doubtful_is_said(read, text, code):
    model = read(text)
    assert [notice.code for notice in model.notices + model.faults] == [code]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("*Nmap, nset=all, type=scale\n", "line 6: \\*NMAP makes or moves nodes"),
        ("*Ngen\n", "line 6: \\*NGEN makes or moves nodes"),
        ("** c\n5, 1., x\n", "line 7: 'x' stands where a number belongs"),
        ("1, 7.\n", "line 6: node 1 is defined twice"),
        ("*Element, type=S4\n1, 1, 2, 3\n", "line 7: S4 has 4 nodes, but this line gives 3"),
        ("*Element, type=S3\n1, 1, 2, 3, 4\n", "line 7: S3 has 3 nodes, but this line gives 4"),
        ("*Element\n", "line 6: \\*ELEMENT has no TYPE="),
        (QUAD + SECTION.replace("12.5", "<t>"), "line 9: '<t>' .* parameter's value"),
        (QUAD + SECTION.replace("web", "other"), "line 8: .*'other', which is not defined"),
        ("*Elset, elset=a\nb\n", "line 7: the set 'b' is not defined"),
        ("*Instance, name=I, part=Q\n", "line 6: .*'Q', which is not defined"),
        ("*System\n0., 0., 0., 0., 0., 1.\n", "line 6: .*no direction"),
        ("*Include, input=model.inp\n", "line 6: .*cycle"),
        ("*Elset, elset=a, generate\n1, 1000000000000\n", "line 6: .*over 50000000 members"),
        ("*Elset, elset=a\n1\n" + "*Elset, elset=a\na, a\n" * 40, "over 50000000 members"),
        (
            "*Part, name=P\n*Nset, nset=a, generate\n1, 1000000\n*End Part\n" + assembly(*[""] * 40),
            "instances or",
        ),
    ],
)
def test_refusals_name_file_and_line(read, text, message):
    with pytest.raises(HoldcheckError, match=f"model.inp, .*{message}"):
        read(NODES + text)


@pytest.mark.parametrize(
    ("text", "name"),
    [
        (CLEAN + "*Plate Wear, elset=web\n2.\n", "*PLATEWEAR (1)"),
        (CLEAN.replace("material=AH32", "material=AH32, wastage=0.2"), "*SHELLSECTION, WASTAGE (1)"),
        (CLEAN.replace("material=AH32", "material=AH32,\nhalved"), "*SHELLSECTION, HALVED (1)"),
        (CLEAN.replace("material=AH32", "material=AH32, s=2"), "*SHELLSECTION, S (1)"),
        (CLEAN.replace("nset=all", "nset=all, scale=2"), "*NODE, SCALE (1)"),
    ],
)
def test_an_unknown_keyword_or_parameter_reaches_the_user_and_the_solver(read, text, name):
    model = read(text)
    (notice,) = model.notices
    assert (notice.code, notice.severity, name in notice.message) == ("unknown-input", "high", True)
    assert list(model.mechanics.unsupported) == [name.removesuffix(" (1)")]


@pytest.mark.parametrize(("later", "kept"), [("", [10]), ("*Model Change, add=strain free\n11\n", [10, 11])])
def test_elements_count_as_the_last_step_leaves_them(read, later, kept):
    more = "*Element, type=S3, elset=web\n11, 1, 2, 3\n*Step\n*Model Change, type=element, remove\n11,\n"
    model = read(CLEAN + more + later)
    assert model.shell_ids.tolist() == kept
    assert [(notice.code, notice.element_ids) for notice in model.notices] == [("model-change", (11,))]


def test_a_nested_include_is_taken_from_the_folder_of_the_job(read, tmp_path):
    (tmp_path / "sub").mkdir()
    files = {
        "sub/mesh": NODES + QUAD + "*Include, input=s\n",
        "s": SECTION,
        "sub/s": SECTION.replace("12.5", "20"),
    }
    model = read("*Include, input=sub/mesh\n" + STEEL, **files)
    assert (model.shell_thickness.tolist(), [each.code for each in model.notices]) == (
        [12.5],
        ["two-includes"],
    )


def beam(section="section=RECT\n12., 200.\n0., 1., 0.\n", more="", aim=""):
    """Along x, with the first axis along y and so the second along z."""
    element = f"*Element, type=B31, elset=b\n1, 1, 2{aim}\n"
    return f"{CLEAN}*Node\n9, 0., 0., 7.\n{element}*Beam Section, elset=b, material=AH32, {section}{more}"


@pytest.mark.parametrize(
    ("text", "orientation", "offset"),
    [
        (beam(aim=", 9"), [0, -1, 0], [0, 0, 0]),
        (beam(aim=", 9").replace("1, 0., 0., 0.", "1, 0., 0., 0., 0., .6, .8"), [0, 0.6, 0.8], [0, 0, 0]),
        (beam(more="*Normal\nb, all, 0., 1., 0.\n"), [0, 1, 0], [0, 0, 0]),
        (beam(more="*Beam Section Offset\n6., 100.\n"), [0, 0, 1], [0, 6, 100]),
        (beam().replace("section=RECT", "section=RECT, offset1=0.5, offset2=-0.5"), [0, 0, 1], [0, -6, 100]),
    ],
    ids=["extra node", "normal of a node", "*NORMAL", "*BEAM SECTION OFFSET", "CalculiX's offsets"],
)
def test_beam_normals_and_offsets(read, text, orientation, offset):
    mechanics = read(text).mechanics
    np.testing.assert_allclose(mechanics.beam_orientation, [orientation], atol=1e-12)
    np.testing.assert_allclose(mechanics.beam_offsets, [[offset, offset]], atol=1e-12)
    assert mechanics.unsupported == {}


@pytest.mark.parametrize(
    ("section", "more", "area", "codes"),
    [
        ("CIRC\n20., 20.\n", "", 100 * np.pi, []),
        ("CIRC\n20., 40.\n", "", 200 * np.pi, []),
        ("CIRC\n20.\n", "*Node File\nU\n", 100 * np.pi, []),
        ("CIRC\n20.\n", "*Output, field\n", 400 * np.pi, []),
        ("CIRC\n20.\n", "", 400 * np.pi, ["radius-assumed"]),
        ("PIPE\n50., 10.\n", "", 900 * np.pi, []),
        ("BOX\n100., 200., 5., 10., 5., 10.\n", "", 100 * 200 - 90 * 180, []),
        ("L\n90., 200., 14., 10.\n", "", 90 * 14 + 186 * 10, []),
    ],
)
def test_areas_of_profiles(read, section, more, area, codes):
    model = read(beam(f"section={section}", more))
    assert completed(model.groups[model.beam_group[0]].section)[0].area == pytest.approx(area)
    assert [notice.code for notice in model.notices] == codes
