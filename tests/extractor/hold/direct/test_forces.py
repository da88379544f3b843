"""The shear force at each member end, against closed forms, CalculiX, and the same ship modelled otherwise."""

import shutil
import subprocess
from dataclasses import replace
from functools import cache

import numpy as np
import pytest

from holdcheck.calc.fe.connections import GROUND, Springs
from holdcheck.extractor.model import BeamSection
from holdcheck.test_models.hold.calculix import read_shear, write_calculix

from support import barge as box
from support.barge import LINES, PITCH, ROLES, USUAL, areas, barge, notice, solved
from support.model_edits import pulled_away, shells, with_copies, with_plates, with_thickness, without

FLAT_BAR = BeamSection(shape="BAR", dimensions=(20.0, 300.0))
CELL_M2 = (PITCH / 1000) ** 2


@cache
def usual():
    return barge(USUAL)


@cache
def plain():
    return solved(usual())


def assert_alike(result, expected, share):
    assert areas(result) == pytest.approx(expected, abs=share * max(expected.values()))


def test_square_grillage_of_shear_beams():
    """Webs that yield in shear alone, on firm edges: each crossing sinks by w, and 4 w − Σ neighbours = 1.

    By symmetry 4 a − 2 b = 1, 4 b − 2 a − c = 1 and 4 c − 4 b = 1, so a = 11/16 and b = 14/16. The mean shear
    in an end bay is the w of its crossing, times the load on one cell.
    """
    thin_webs = dict(zip(ROLES, (15, 15, 20, 60, 60, 3, 3), strict=True))
    result = solved(barge(thin_webs, floor_cells=8, girder_cells=8))
    middle = ("F2", "G0")
    assert len(areas(result)) == 12
    assert_alike(
        result, {end: CELL_M2 * (14 if end[0] in middle else 11) / 16 for end in areas(result)}, 0.04
    )


def test_first_yield_follows_from_the_forces():
    hold = plain().holds[0]
    direct, floor = hold.direct, hold.floors[1].ends["port"]
    strength = 2000 * (12 - 2.5) * min(162 * 235**0.6 / (2000 / 9.5) ** 0.8, 235 / 3**0.5) / 1.1 / 1000
    assert direct.pressed_area_m2 == pytest.approx(144) and direct.imbalance < 1e-9
    assert (direct.first_end, floor.direct.rank) == ("F2 port", 1)
    assert floor.direct.utilisation == pytest.approx(hold.Z_kN_m2 * floor.direct.loaded_area_m2 / strength)
    assert direct.pressure_kN_m2 == pytest.approx(strength / floor.direct.loaded_area_m2)
    panel = np.isin(direct.web_shear.element_ids, floor.direct.element_ids)
    mean_stress = floor.direct.shear_force_kN * 1000 / (2000 * 12)
    assert panel.sum() == 8 and direct.web_shear.stress_mpa[panel].mean() == pytest.approx(mean_stress)
    assert (usual().shell_ids[direct.web_shear.shells] == direct.web_shear.element_ids).all()
    assert not [found for found in plain().warnings if found.code.startswith("direct-")]


@pytest.mark.skipif(not shutil.which("ccx"), reason="CalculiX is not installed")
def test_against_calculix(tmp_path):
    """One floor is thicker to port, so that no two of its ends are alike."""
    model = barge(USUAL, floor_cells=3, girder_cells=3)
    model = with_thickness(model, shells(model, "floor", x=-3, y=(0, 6)), 20)
    x, y, _ = model.nodes.T
    fixed = np.zeros((len(x), 3), dtype=bool)
    fixed[np.abs(y) == LINES[-1], 2] = fixed[0, :2] = fixed[-1, 1] = True
    webs = np.flatnonzero(shells(model, "floor") | shells(model, "girder"))
    pressure = shells(model, "inner bottom") * 1.0
    write_calculix(model, fixed, [pressure], webs, tmp_path / "peer.inp", second_order=True)
    subprocess.run(["ccx", "peer"], cwd=tmp_path, check=True, capture_output=True)
    flow = read_shear(model, tmp_path / "peer.dat")[0] * model.shell_thickness[:, None]

    def force(role, column, **place):
        return abs(flow[shells(model, role, **place), column].mean()) * box.DEPTH / 1e6

    expected = {}
    for at, floor, girder in zip((-3, 0, 3), ("F1", "F2", "F3"), ("G1S", "G0", "G1P"), strict=True):
        for bay, side, end in (((-6, -3), "starboard", "aft"), ((3, 6), "port", "fwd")):
            expected[floor, side] = force("floor", 1, x=at, y=bay)
            expected[girder, end] = force("girder", 0, x=bay, y=at)
    assert_alike(solved(model), expected, 0.03)


@pytest.mark.parametrize(("sign", "centreline"), [(1, "half"), (-1, "full")])
def test_half_model_against_the_whole(sign, centreline):
    whole = solved(box.stiffened(usual(), FLAT_BAR))
    half = without(usual(), sign * usual().nodes[usual().shells, 1].mean(axis=1) < 0)
    half = box.stiffened(half, FLAT_BAR)
    if centreline == "half":
        half = with_thickness(half, shells(half, "girder", y=0), USUAL["girder"] / 2)
    result = solved(half, centreline_thickness=centreline)
    # The halved model keeps its whole bar on the centreline, which lies on the girder and adds little.
    assert_alike(result, areas(whole), 0.005)
    assert result.holds[0].direct.pressed_area_m2 == pytest.approx(144)


def test_other_axes_units_and_a_trim_change_nothing():
    cos, sin = np.cos(0.01), np.sin(0.01)
    nodes = usual().nodes @ np.array([[cos, 0, -sin], [0, 1, 0], [sin, 0, cos]])
    model = replace(
        usual(),
        nodes=nodes[:, [1, 2, 0]] / 1000 + (7, 3, 0),
        shell_thickness=usual().shell_thickness / 1000,
        materials=(replace(usual().materials[0], youngs_modulus=2.06e11),),
    )
    assert_alike(solved(model, forward="z", up="y"), areas(plain()), 1e-4)


def test_triangles_and_flipped_normals():
    model = with_copies(usual(), np.ones(len(usual().shells), dtype=bool))
    halves = np.vstack([usual().shells[:, [0, 1, 2, 2]], usual().shells[:, [3, 2, 0, 0]]])
    assert_alike(solved(replace(model, shells=halves)), areas(plain()), 0.015)


def test_membrane_webs_and_rods():
    webs = shells(usual(), "floor") | shells(usual(), "girder")
    rods = usual().shells[shells(usual(), "bottom"), :2]
    model = box.with_bars(usual(), rods, BeamSection(150.0, shape="ROD-ONLY"))
    assert_alike(solved(box.with_mechanics(model, shell_bending=1.0 - webs)), areas(plain()), 0.02)


def test_rigid_link_is_used_and_the_model_s_own_supports_are_not():
    """A rigid bulkhead is firmer than a plated one, so the girders bring it more."""
    model = box.with_loose_node(usual(), (LINES[0], 0, 5000))
    count, slaves = len(model.nodes), np.flatnonzero(usual().nodes[:, 0] == LINES[0])
    down = np.tile(np.eye(6)[2], (1, 2, 1))
    spring = Springs(
        np.array([9]), np.array([[count // 2, GROUND]]), down, np.array([1e9]), np.array([False])
    )
    held = box.with_mechanics(model, fixed=np.ones((count, 6), dtype=bool), springs=spring)
    assert_alike(solved(held), areas(plain()), 1e-6)
    linked = solved(box.with_mechanics(model, rigid_links=((count - 1, "123456", tuple(slaves)),)))
    assert areas(linked)["G0", "aft"] > 1.05 * areas(plain())["G0", "aft"]
    assert linked.holds[0].direct.imbalance < 1e-9


def test_coincident_nodes_are_merged_and_dummies_left_out():
    model = pulled_away(usual(), shells(usual(), "floor"), (0.4, 0, 0))
    result = solved(with_copies(model, shells(model, "inner bottom"), thickness_mm=0.1))
    assert_alike(result, areas(plain()), 1e-3)
    # Each floor has 17 × 3 nodes, of which the 12 at mid-depth between girders and sides are its own.
    assert f"merges {3 * (51 - 12)} nodes" in notice(result, "direct-merged-nodes").message
    assert "256 shells" in notice(result, "direct-dummies").message


def test_hanging_nodes_are_tied():
    model = box.remeshed(usual(), barge(USUAL, floor_cells=7, rows=3), ["floor"])
    result = solved(model)
    assert_alike(result, areas(plain()), 0.015)
    assert notice(result, "direct-tied-nodes").position_m and result.holds[0].direct.imbalance < 1e-9


def test_pressure_acts_once_on_a_doubler_and_on_a_manhole_s_cover():
    model = without(usual(), shells(usual(), "inner bottom", x=(0.75, 1.5), y=(0.75, 1.5)))
    result = solved(with_copies(model, shells(model, "inner bottom", x=(-2.25, -0.75), y=(0.75, 2.25))))
    assert result.holds[0].direct.pressed_area_m2 == pytest.approx(144)
    assert_alike(result, areas(plain()), 0.01)


def test_small_loose_part_is_left_out_and_named():
    result = solved(with_plates(usual(), [[(1, 1, 1), (1.2, 1, 1), (1.2, 1.2, 1), (1, 1.2, 1)]]))
    assert_alike(result, areas(plain()), 1e-6)
    assert notice(result, "direct-loose-parts").element_ids == (10**6,)


def test_manhole_of_the_ship_file_is_not_in_the_mesh_and_a_note_says_so():
    hole = {"member": "floor", "x_m": [0], "y_m": [4.5], "width_mm": 600, "height_mm": 800}
    result = solved(usual(), box.SHIP | {"opening": [hole]})
    assert_alike(result, areas(plain()), 1e-6)
    assert "F2" in notice(result, "direct-as-modelled").message


def lifted_deck():
    return pulled_away(usual(), shells(usual(), "deck"), (0, 0, 30))


def membrane_inner_bottom():
    return box.with_mechanics(usual(), shell_bending=1.0 - shells(usual(), "inner bottom"))


@pytest.mark.parametrize(
    ("model", "words", "has_place"),
    [
        (lifted_deck, "not joined to the hull", True),
        (membrane_inner_bottom, "a loaded membrane", True),
        (lambda: box.stiffened(usual(), BeamSection()), "stiffeners have no sections", False),
        (lambda: box.with_mechanics(usual(), unsupported={"CHEXA": (7,)}), "CHEXA 7", False),
    ],
)
def test_mesh_that_cannot_be_solved_keeps_its_rule_result(model, words, has_place):
    result = solved(model())
    found = notice(result, "direct-not-solved")
    assert words in found.message and bool(found.position_m) == has_place
    assert result.holds[0].direct is None and result.holds[0].Z_kN_m2 > 0
