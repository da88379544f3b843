"""The generator builds what its design says. Nothing here runs the product."""

from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from holdcheck import test_models
from holdcheck.test_models.hold.deck import write_deck
from holdcheck.test_models.hold.generator import build, structure
from holdcheck.test_models.hold.layout import Layout
from holdcheck.test_models.hold.practice import Practice
from holdcheck.test_models.hold.sample_hold import SAMPLE, SAMPLE_PRACTICE

from support.mesh_measures import area, cut_area, in_role
from support.named_ships import SHIPS, SMALL
from workings.hold import Options, Sections


@pytest.mark.parametrize("name", ["upper stools and shedders", "curved shell, rising bottom", "strakes"])
def test_the_mesh_covers_each_plate_once(name):
    model, plates = (
        build(SHIPS[name], Practice(units="N-m", fine_floors_m=(105.1,))),
        structure(SHIPS[name])[0],
    )
    meshed = area(model.nodes[model.shells])
    for role in {plate.role for plate in plates}:
        faces = [face for plate in plates if plate.role == role for face in plate.faces()]
        drawn = sum(area(outer) - sum(map(area, holes)) for outer, holes in faces)
        assert meshed[in_role(model, role)].sum() == approx(drawn, rel=1e-4), role


@pytest.mark.parametrize("y", [11.3, 10.25, -10.25, -9.3])
def test_a_cut_through_the_mesh_has_the_area_of_the_working(y):
    design = SHIPS["strakes"]
    model, layout = build(design), Layout(design)
    net = cut_area(model, in_role(model, "floor"), 105.1, y)
    assert net == approx(Sections(layout, layout.floors[105.1], False, Options()).at(y)[0], rel=1e-4)


def test_floors_and_girders_share_their_nodes_with_the_plating_and_the_stiffeners():
    model = build(SMALL)
    skins = model.shells[in_role(model, "bottom") | in_role(model, "inner bottom")]
    webs = np.unique(model.shells[in_role(model, "floor") | in_role(model, "girder")])
    assert np.isin(webs[np.isin(model.nodes[webs, 2], (0, 1800))], skins).all()
    assert np.isin(model.beams, model.shells).all()


@pytest.mark.parametrize(
    ("practice", "cards"),
    [
        (Practice(), {"CQUAD4", "CTRIA3", "CBAR"}),
        (
            Practice(field="large", units="N-m", stiffeners="beam", renumber=True),
            {"CQUAD4", "CTRIA3", "CBEAM"},
        ),
        (Practice(field="free", second_order=True, stiffeners="rod"), {"CQUAD8", "CTRIA6", "CROD"}),
    ],
)
def test_pynastran_reads_the_deck_back(tmp_path, practice, cards):
    read_bdf = pytest.importorskip("pyNastran.bdf.bdf").read_bdf
    practice = replace(practice, extent="port", rows=1, size_m=3.0)
    model = build(replace(SMALL, holds=((2.55,) * 2,), overhang_bays=0), practice)
    deck = read_bdf(str(write_deck(model, tmp_path / "hold.bdf", practice)), xref=False, debug=None)
    shells = [deck.elements[i] for i in model.shell_ids]
    assert {element.type for element in deck.elements.values()} == cards
    assert np.array([deck.nodes[i].xyz for i in model.node_ids]) == approx(model.nodes, rel=1e-6, abs=1e-6)
    assert [shell.nodes[:3] for shell in shells] == model.node_ids[model.shells[:, :3]].tolist()
    assert [deck.properties[shell.pid].t for shell in shells] == approx(model.shell_thickness.tolist())
    assert len(deck.rigid_elements) == 2


def test_the_committed_sample_is_the_design():
    path = Path(test_models.__file__).with_name("sample") / "hold.bdf"
    model = build(SAMPLE, SAMPLE_PRACTICE)
    # Another gmsh may fill the webs otherwise, but the stiffeners lie on the design's own lines.
    assert path.read_text().count("\nCBAR,") == len(model.beams)
