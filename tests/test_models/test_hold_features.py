"""The mesh and the working agree on each feature and habit. Nothing here runs the product."""

from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from holdcheck.test_models.hold.deck import write_deck
from holdcheck.test_models.hold.design import InnerBottom, Slots, Well
from holdcheck.test_models.hold.generator import build, structure
from holdcheck.test_models.hold.layout import Layout
from holdcheck.test_models.hold.practice import Practice
from holdcheck.test_models.hold.stitching import stitched

from support.mesh_measures import area, cut_area, in_role
from support.named_ships import BOX, PLANE, floors, ship
from workings.hold import Options, Sections
from workings.volume import hold_volume

PORT = Practice(extent="port", halve_centreline=False, rigid_links=False)
# Hold ends at x = 100 and 107.65, and floors at 102.55 and 105.1.
SHORT = ship(holds=((2.55,) * 3,), overhang_bays=0)
RAMP = InnerBottom(rise_m=((102.55, 0), (107.65, 0.6)))


@pytest.mark.parametrize(
    ("changes", "x", "y", "steel_mm2"),
    [
        ({"floors": floors(slots=Slots(320, 80))}, 105.1, 10.62, (1800 - 640) * 10.5),
        ({"floors": floors(slots=Slots(320, 80, "lugs"))}, 105.1, 10.62, (1800 - 640) * 10.5),
        ({"floors": floors(slots=Slots(320, 80, "collars"))}, 105.1, 10.62, 1160 * 10.5 + 640 * 7.5),
        ({"floors": floors(scallop_mm=50)}, 105.1, 11.33, 1700 * 10.5),
        ({"wells": Well(4, 1, 0.7)}, 102.55, 11.0, 1100 * 10.5),
        ({"inner_bottom": RAMP}, 105.1, 10.25, (2100 - 750) * 10.5),
        ({"inner_bottom": InnerBottom(camber_m=0.1)}, 105.1, 2.87, 1875 * 10.5),
    ],
)
def test_a_floor_has_the_steel_that_its_dimensions_give(changes, x, y, steel_mm2):
    design = replace(SHORT, **changes)
    model, layout = build(design, PORT), Layout(design)
    assert cut_area(model, in_role(model, "floor", "collar"), x, y) == approx(steel_mm2, rel=1e-4)
    assert Sections(layout, layout.floors[x], False, Options()).at(y)[0] == approx(steel_mm2, rel=1e-4)


@pytest.mark.parametrize(
    ("form", "y", "steel_mm2"),
    [
        ("left out", 10.25, 1800 * 10.5),
        ("middle row", 10.25, 1200 * 10.5),
        ("thin panel", 10.6, 1050 * 13 - 1800 * 2.5),
        ("thin panel", 11.0, 1800 * 10.5),
        ("thin bay", 11.0, 1050 * 13 - 1800 * 2.5),
    ],
)
def test_a_manhole_is_simplified_as_the_practice_says(form, y, steel_mm2):
    model = build(SHORT, replace(PORT, openings=form))
    assert cut_area(model, in_role(model, "floor"), 105.1, y) == approx(steel_mm2, rel=1e-3)


@pytest.mark.parametrize(
    ("shape", "lowest_m", "solid_m3"),
    [
        (RAMP, 0, 29.52 * 5.1 * 0.6 / 2),
        (InnerBottom(rise_m=((0, 0.4), (200, 0.4))), 0.4, 0),
        (InnerBottom(camber_m=0.1), 0, 29.52 * 7.65 * 0.1 / 2),
        (InnerBottom(tunnel_m=0.3), 0, 3.28 * 7.65 * 0.3),
    ],
)
def test_the_volume_of_a_box_loses_what_stands_above_its_lowest_level(shape, lowest_m, solid_m3):
    box = replace(SHORT, **BOX, bulkheads=(PLANE,), girders_y_m=(1.64, 8.2), duct_keel=True)
    design = replace(box, inner_bottom=shape)
    model = build(design, PORT)
    assert model.nodes[model.shells[in_role(model, "inner bottom")], 2].min() == approx(
        1800 + 1000 * lowest_m
    )
    for height in (1.0, 6.0):
        assert hold_volume(Layout(design), 0)(height) == approx(29.52 * 7.65 * height - solid_m3, rel=2e-4)


def test_a_bent_knuckle_lies_on_its_arc():
    model = build(replace(SHORT, inner_bottom=InnerBottom(knuckle_radius_m=0.6)), PORT)
    _, y, z = model.nodes[np.unique(model.shells[in_role(model, "inner bottom", "hopper")])].T
    tangent = 600 * np.tan(np.arctan2(4.2, 4.62) / 2)
    bend = np.abs(y - 11_480) < tangent + 1
    assert len(np.unique(y[bend])) == 5
    assert np.hypot(y[bend] - (11_480 - tangent), z[bend] - 2400) == approx(600, abs=1)


def test_a_cad_model_is_refused_where_only_a_mesh_has_the_shape():
    with pytest.raises(ValueError, match="meshes only"):
        structure(replace(SHORT, inner_bottom=RAMP))


def test_stitching_splits_a_shell_and_a_beam_at_the_nodes_that_lie_on_them():
    square = [(0, 0, 0), (1, 0, 0), (1, 1, 0), (0, 1, 0)]
    upright = [(0.3, 0, 0), (0.5, 0.6, 0), (0.5, 0.6, 1), (0.3, 0, 1)]
    nodes = np.array(square + upright, dtype=float)
    (shells, source), (beams, _) = stitched(nodes, np.arange(8).reshape(2, 4), np.array([[0, 1]]))
    assert set(shells[source == 0].ravel()) == {0, 1, 2, 3, 4, 5}
    corners = nodes[shells[source == 0]]
    assert np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0])[:, 2].sum() == approx(2)
    assert shells[source == 1].tolist() == [[4, 5, 6, 7]]
    assert beams.tolist() == [[0, 4], [4, 1]]


def test_a_stitched_hold_is_one_piece_with_the_same_plating():
    design = replace(SHORT, floors=floors(slots=Slots()), wells=Well(), access_holes=True, outfitted=True)
    loose, model = build(design, PORT), build(design, replace(PORT, stitched=True))
    assert area(model.nodes[model.shells]).sum() == approx(area(loose.nodes[loose.shells]).sum())
    hopper, stool = (np.unique(model.shells[in_role(model, role)]) for role in ("hopper", "stool"))
    _, y, z = model.nodes[stool].T
    on_hopper = stool[np.abs((y - 11_480) * 4.2 / 4.62 - (z - 1800)) < 0.1]
    assert len(on_hopper) > 10 and np.isin(on_hopper, hopper).all()
    edges = model.shells.ravel(), np.roll(model.shells, 1, axis=1).ravel()
    graph = coo_array((np.ones(model.shells.size), edges), shape=(len(model.nodes),) * 2)
    assert connected_components(graph, directed=False)[0] == 1


def test_pynastran_reads_offsets_laminates_and_dummies_back(tmp_path):
    bdf = pytest.importorskip("pyNastran.bdf.bdf")
    practice = replace(PORT, rows=1, size_m=3.0, offsets=True, smeared=True, dummies=("probes",))
    path = write_deck(build(SHORT, practice), tmp_path / "hold.bdf", practice)
    deck = bdf.read_bdf(str(path), xref=False, debug=None)
    assert sum(card.type == "PCOMP" for card in deck.properties.values()) >= 2
    assert deck.materials[5].e == approx(1.03)
    assert (75, 0, 0) in {tuple(bar.wb) for bar in deck.elements.values() if bar.type == "CBAR"}
