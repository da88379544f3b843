"""STEP and IGES: names, layers, colours, units, curves and refusals."""

from math import pi

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.transform import Rotation

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.gmsh_session import gmsh_session, import_gmsh
from holdcheck.extractor.readers import read_model
from holdcheck.extractor.readers.cad.step_iges.marks import END, marked_faces, marker
from holdcheck.test_models.hold.design import Opening, Plating
from holdcheck.test_models.hold.parts import Plate
from holdcheck.test_models.hold.write_cad import write_cad

from support.cad_files import Iges, Step, area, areas, codes, inner_extent, read_text

SUFFIXES = [".step", ".igs"]


def faces(model):
    """Each face's area, name, other names and colour, the smallest first."""
    sizes = areas(model)
    return sorted((round(sizes[g.id], 6), g.name, g.aliases, g.colour) for g in model.groups if g.id in sizes)


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_an_opening_is_true_and_the_kernel_is_silent(tmp_path, capfd, suffix):
    outline = ((10, 0, 0), (10, 6, 0), (10, 6, 2), (10, 0, 2))
    floor = Plate("floor", outline, Plating(12), "yz", (Opening(3, 500, 800, 1),))
    path = write_cad(tmp_path / f"a{suffix}", [floor])
    capfd.readouterr()
    model = read_model(path)
    assert capfd.readouterr() == ("", "")
    low, high = inner_extent(model)
    assert high - low == pytest.approx([0, 0.5, 0.8], rel=0.002)
    assert 12 - area(model) == pytest.approx(pi * 0.0625 + 0.15, rel=0.002)
    assert model.is_cad and np.isnan(model.shell_thickness).all()
    assert (model.groups[0].name, model.groups[0].aliases) == ("floor", ("120315",))


def test_step_faces_of_one_shell_keep_their_own_names_layers_and_colours(tmp_path):
    step = Step("SI_UNIT($,.METRE.)")
    names = ("", r"\X2\0424043B043E0440\X0\ #1; it''s", "hidden")
    plain, named, hidden = (step.face(name, 2, 3 - row, row) for row, name in enumerate(names))
    shell = step.shell(plain, named, hidden)
    step.paint(shell, "DRAUGHTING_PRE_DEFINED_COLOUR('red')")
    step.paint(named, "COLOUR_RGB('',0.,0.2,1.)")
    step.add(f"PRESENTATION_LAYER_ASSIGNMENT('T14','',({named}))")
    step.add(f"INVISIBILITY(({step.paint(hidden, 'COLOUR_RGB($,0.,0.,0.)')}))")
    model = read_text(tmp_path, "a.stp", step.text(shell))
    assert faces(model) == [
        (4, "Флор #1; it's", ("Block 7", "T14"), "#0033ff"),
        (6, "Block 7", (), "#ff0000"),
    ]
    assert codes(model.notices) == ["cad-face-hidden"]


def test_a_step_part_placed_twice_gives_two_faces(tmp_path):
    step = Step()
    origin = step.axes((0, 0, 0))
    part = step.shape(origin, step.shell(step.face("floor", 2000, 1000, 0)))
    mapping = step.add(f"REPRESENTATION_MAP({origin},{part})")
    copies = [step.add(f"MAPPED_ITEM('',{mapping},{step.axes((0, 0, z))})") for z in (1000, 3000)]
    model = read_text(tmp_path, "a.step", step.text(*copies))
    assert [face[:2] for face in faces(model)] == [(2, "floor")] * 2
    assert set(model.nodes[:, 2]) == {1, 3}


def test_metres_labelled_as_millimetres_are_corrected_and_reported(tmp_path):
    step = Step()
    model = read_text(tmp_path, "a.step", step.text(step.face("floor", 20, 2, 0)))
    assert faces(model)[0][:2] == (40, "floor")
    assert codes(model.notices) == ["cad-units-assumed"]


@pytest.mark.parametrize(
    ("name", "places", "notices"),
    [
        ("Stiffener 1", {1}, ["cad-curves-unused"]),
        ("", {1, 2}, ["cad-curves-unused", "cad-stiffeners-assumed"]),
    ],
)
def test_free_curves_are_stiffeners_by_name_or_else_by_place(tmp_path, name, places, notices):
    step = Step("SI_UNIT($,.METRE.)")
    box = [(4, 0.5, 0), (5, 0.5, 0), (5, 1.5, 0), (4, 1.5, 0), (4, 0.5, 0)]
    curves = [
        step.curve(each, (x, 0, 0), (x, 2, 0))
        for each, x in ((name, 1), ("", 2), ("seam", 3), ("", 6), ("", 7))
    ]
    curves += [step.curve("", a, b) for a, b in zip(box, box[1:], strict=False)]
    model = read_text(tmp_path, "a.step", step.text(step.shell(step.face("floor", 6, 2, 0)), *curves))
    assert set(model.nodes[model.beams][..., 0].ravel()) == places
    assert model.skipped == {"free curve": 9 - len(places)}
    assert codes(model.notices) == notices


def test_iges_faces_keep_their_names_levels_colours_and_places(tmp_path):
    iges = Iges()
    name = iges.add(406, 1, "10HFloor, 123", form=15)
    iges.add(406, 2, 7, "6Hfloors", form=3)
    lift = iges.add(124, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 1.0, 5.0)
    iges.patch(1, 1, 0, 0, 1, name, level=7, colour=-iges.add(314, 0.0, 20.0, 100.0), matrix=lift)
    iges.add(402, 1, iges.patch(2, 1, 1, status=20000), form=7, label="GIRDERS", colour=2)
    block = iges.add(308, 0, "5Hstool", 1, iges.patch(3, 1, 0, status=10000), status=200)
    for z in (2.0, 3.0):
        iges.add(408, block, 0.0, 0.0, z, 1.0)
    model = read_text(tmp_path, "a.iges", iges.text())
    assert faces(model) == [
        (1, "Floor, 123", ("floors", "7"), "#0033ff"),
        (2, "GIRDERS", (), "#ff0000"),
        (3, "stool", (), ""),
        (3, "stool", (), ""),
    ]
    assert set(model.nodes[:, 2]) == {5, 1, 2, 3}
    assert not model.notices and not model.faults


def test_the_faces_of_an_iges_shell_keep_their_names(tmp_path):
    iges, listed = Iges(), []
    for z, name in ((0.0, "LOW"), (1.0, "HIGH")):
        corners = [(0.0, 0.0, z), (2.0 + z, 0.0, z), (0.0, 2.0, z)]
        vertices = iges.add(502, 3, *np.ravel(corners), form=1, status=10000)
        lines = [iges.add(110, *corners[n], *corners[(n + 1) % 3], status=10000) for n in range(3)]
        ends = [each for n in range(3) for each in (lines[n], vertices, n + 1, vertices, (n + 1) % 3 + 1)]
        edges = iges.add(504, 3, *ends, form=1, status=10000)
        loop = iges.add(
            508, 3, *(each for n in (1, 2, 3) for each in (0, edges, n, 1, 0)), form=1, status=10000
        )
        listed += [
            iges.add(510, iges.patch(4, 4, z, status=10000), 1, 1, loop, form=1, status=10000, label=name),
            1,
        ]
    iges.add(514, 2, *listed, form=2)
    assert [face[:2] for face in faces(read_text(tmp_path, "a.igs", iges.text()))] == [
        (2, "LOW"),
        (3, "HIGH"),
    ]


@pytest.mark.parametrize("suffix", SUFFIXES)
def test_solid_plates_are_refused(tmp_path, suffix):
    with gmsh_session() as gmsh:
        gmsh.model.occ.addBox(0, 0, 0, 12, 6000, 1800)
        gmsh.model.occ.synchronize()
        gmsh.write(str(tmp_path / f"a{suffix}"))
    with pytest.raises(HoldcheckError, match="solids.*mid-surfaces"):
        read_model(tmp_path / f"a{suffix}")


def test_damaged_files_are_refused_with_the_cause(tmp_path):
    import_gmsh()
    step, iges = Step(), Iges()
    whole = step.text(step.face("floor", 2000, 1000, 0))
    iges.patch(1, 1, 0)
    for name, text, cause in [
        ("a.step", whole[:-60], "cut short"),
        ("a.step", whole.replace("#5=", "#500="), "#5 is used but not defined"),
        ("a.step", "a shopping list", "not a STEP file"),
        ("a.step", whole.replace("DATA;", "DATA;#900=DOCUMENT_FILE('b.step');"), "refers to other files"),
        ("a.igs", iges.text()[:-162], "cut short"),
        ("a.igs", "a shopping list", "not an IGES file"),
    ]:
        with pytest.raises(HoldcheckError, match=cause):
            read_text(tmp_path, name, text)


@given(
    st.integers(1, 2_000_000), st.sampled_from([0.001, 0.0254, 1.0]), st.integers(0, 99), st.floats(0, 500)
)
def test_a_marker_spells_its_number_in_any_unit_and_place(number, metres, seed, shift):
    def triangles(corners):
        return (Rotation.random(random_state=seed).apply(corners) * metres + shift)[[[0, 1, 2], [0, 2, 3]]]

    plate = triangles([(0, 0, 0), (200, 0, 0), (227, 96, 0), (27, 96, 0)])
    assert marked_faces([triangles(marker(number)), plate, triangles(marker(END)), plate]) == [
        (1, number),
        (3, END),
    ]


def test_an_unknown_item_that_could_be_plating_reaches_the_user(tmp_path):
    step, iges = Step(), Iges()
    shell = step.shell(step.face("floor", 2000, 3000, 0))
    iges.patch(2, 3, 0)
    iges.add(5001, 1, 2)
    for name, text, kind in (
        ("a.step", step.text(shell, step.add("NOVEL_SHEET('',$)"), step.axes((0, 0, 0))), "NOVEL_SHEET"),
        ("a.igs", iges.text(), "entity type 5001"),
    ):
        model = read_text(tmp_path, name, text)
        assert (area(model), codes(model.notices), model.skipped) == (
            pytest.approx(6),
            ["unknown-input"],
            {kind: 1},
        )
