"""Each export, read back by the tool's own library and set against the generator's geometry."""

import shutil
import subprocess
import sys
from dataclasses import replace

import meshio
import numpy as np
import pytest
from PIL import Image
from typer.testing import CliRunner

import holdcheck
from holdcheck.extractor.gmsh_session import gmsh_session
from holdcheck.extractor.hold.roles import Role
from holdcheck.plugins.cli.program import app
from holdcheck.plugins.exports.hold.viewer import copied_export
from holdcheck.test_models.hold.design import Design
from holdcheck.test_models.hold.generator import build, ship_file, structure
from holdcheck.test_models.hold.practice import Practice
from holdcheck.test_models.hold.write_ocx import write_ocx

# Two holds, so that a girder's shells belong to one or the other. The first has floors at 102.55, 105.1, 107.65.
DESIGN = Design(holds=((2.55,) * 4,) * 2, outfitted=False, overhang_bays=1, girders_y_m=(0.0, 9.02))
PRACTICE = Practice(extent="port", units="N-m", up="y", renumber=True, deducted_mm=1.0, shift_m=(-50.0, 0, 0))
NAME = 'a"; System "touch x"; //\n$ pyNastran: Işık\\'
ORE = "gain_t_per_mm_1_iron_ore"


@pytest.fixture(scope="module")
def model():
    return build(DESIGN, PRACTICE)


@pytest.fixture(scope="module")
def result(model):
    """The floor at x = 102.55 has a name from a frame table."""
    return holdcheck.assess(replace(model, frames=((NAME, 52.55),)), ship_file(DESIGN, PRACTICE))


@pytest.fixture(scope="module")
def folder(result, tmp_path_factory):
    return holdcheck.export(result, tmp_path_factory.mktemp("export"))[0].parent


@pytest.fixture(scope="module")
def expected(model):
    """The ids of the aft hold's middle floor, of that floor's panel with the manhole, and of its side girder."""
    x, z, minus_y = model.nodes[model.shells].mean(axis=1).T
    x, y, group = x + 50, -minus_y, np.array([group.name for group in model.groups])[model.shell_group]
    floor = (abs(x - 105.1) < 1e-3) & (y < 11.48) & (z < 1.8) & (np.char.find(group, "floor") == 0)
    girder = (abs(y - 9.02) < 1e-3) & (x > 100) & (x < 110.2) & (np.char.find(group, "girder") == 0)
    chosen = {"floor": floor, "panel": floor & (y > 9.84) & (y < 10.66), "girder": girder}
    return {name: set(model.shell_ids[rows].tolist()) for name, rows in chosen.items()}


def critical(result):
    return next(p for p in result.holds[0].critical_panels if (p.name, p.end) == ("F2", "port"))


def test_pynastran_reads_both_kinds_of_set_with_the_decks_ids(folder, result, expected, tmp_path):
    read_bdf = pytest.importorskip("pyNastran.bdf.bdf").read_bdf
    bulk = {
        number: set(card.ids)
        for number, card in read_bdf(folder / "holdcheck-sets.bdf", debug=None).sets.items()
    }
    text = (folder / "holdcheck-sets.bdf").read_text(encoding="ascii")
    named = {
        line.split(": ", 1)[1]: bulk[int(line[6:11])]
        for line in text.splitlines()
        if line.startswith("$ Set")
    }
    assert named["Hold 4 floor F2"] == expected["floor"]
    assert named["Hold 4 girder G1P"] == expected["girder"]
    assert named[f"Hold 4 critical {critical(result).rank} F2-P2"] == expected["panel"]
    assert named["Hold 4 critical panels"] > expected["panel"]
    assert not any("G1S" in name for name in named)
    assert all(len(line) <= 72 and line.startswith(("$ ", "SET3", "+")) for line in text.splitlines())

    for name in ("holdcheck-sets.bdf", "holdcheck-sets-case.inc"):
        shutil.copy(folder / name, tmp_path)
    deck = "SOL 101\nCEND\nINCLUDE 'holdcheck-sets-case.inc'\nBEGIN BULK\nINCLUDE 'holdcheck-sets.bdf'\nENDDATA\n"
    (tmp_path / "deck.bdf").write_text(deck)
    both = read_bdf(tmp_path / "deck.bdf", debug=None)
    assert {n: set(both.subcases[0].get_parameter(f"SET {n}")[0]) for n in both.sets} == bulk


def test_the_vtu_is_the_models_own_mesh_with_the_results_on_it(folder, model, result, expected):
    mesh = meshio.read(folder / "holdcheck.vtu")
    data = {name: np.concatenate(parts) for name, parts in mesh.cell_data.items()}
    assert sorted(data["element_id"]) == sorted(model.shell_ids)
    first_corner = dict(zip(model.shell_ids, model.nodes[model.shells[:, 0]].tolist(), strict=True))
    corners = mesh.points[np.concatenate([block.data[:, 0] for block in mesh.cells])]
    assert corners.tolist() == [first_corner[i] for i in data["element_id"]]

    floor, panel = (np.isin(data["element_id"], list(expected[key])) for key in ("floor", "panel"))
    found = critical(result)
    assert set(data["role"][floor]) == {Role.FLOOR}
    assert data["gross_thickness_mm"][floor] == pytest.approx(13.0)
    assert data["spacing_mm"][panel] == pytest.approx(820)
    assert data["tau_a_mpa"][panel] == pytest.approx(162 * 315**0.6 / (820 / 10.5) ** 0.8)
    assert data["lost_kN"][panel] == pytest.approx(found.lost_kN)
    assert data[ORE][panel] == pytest.approx(found.gain_t_per_mm["iron ore"])
    assert not data["lost_kN"][floor & ~panel].any()
    assert np.isnan(data["lost_kN"][data["role"] == Role.INNER_BOTTOM]).all()
    # A half model has 3 floor ends and 4 girder ends in each hold, and neither hold may blank the other's.
    ranked = np.isfinite(data["critical_rank"])
    assert len(set(zip(data["set_id"][ranked], data["critical_rank"][ranked], strict=True))) == 14


def test_an_export_is_never_taken_for_a_model_with_net_thicknesses(folder):
    with pytest.raises(holdcheck.HoldcheckError, match="thickness"):
        holdcheck.assess(folder / "holdcheck.vtu")


def test_gmsh_reads_the_groups_and_the_views(folder, model, result, expected, monkeypatch, tmp_path):
    monkeypatch.chdir(tmp_path)
    with gmsh_session() as gmsh:
        gmsh.merge(str(folder / "holdcheck.msh"))

        def elements(tag):
            surfaces = gmsh.model.getEntitiesForPhysicalGroup(2, tag)
            return {
                int(i)
                for surface in surfaces
                for ids in gmsh.model.mesh.getElements(2, surface)[1]
                for i in ids
            }

        groups = {
            gmsh.model.getPhysicalName(2, tag): elements(tag) for _, tag in gmsh.model.getPhysicalGroups(2)
        }
        views = {gmsh.view.option.getString(tag, "Name"): tag for tag in gmsh.view.getTags()}
        shown = [name for name, tag in views.items() if gmsh.view.option.getNumber(tag, "Visible")]
        _, ids, values, *_ = gmsh.view.getHomogeneousModelData(views["critical_rank"], 0)
        node = gmsh.model.mesh.getNode(int(model.node_ids[model.shells[0, 0]]))[0]
    assert groups["Hold 4 floor F2"] == expected["floor"] < groups["floor"]
    assert groups["Hold 4 girder G1P"] == expected["girder"] < groups["girder"]
    assert {"inner bottom", "hopper", "stool"} <= set(groups)
    assert "Hold 4 floor a'; System 'touch x'; // $ pyNastran: Işık'" in groups
    assert shown == ["lost_kN"] and ORE in views
    assert {rank for i, rank in zip(ids, values, strict=True) if i in expected["panel"]} == {
        critical(result).rank
    }
    assert node.tolist() == model.nodes[model.shells[0, 0]].tolist()
    assert "System" not in (folder / "holdcheck.msh.opt").read_text() and not list(tmp_path.iterdir())


def test_a_callers_gmsh_session_is_left_as_it_was(result, tmp_path):
    with gmsh_session() as gmsh:
        gmsh.model.add("mine")
        gmsh.model.geo.addPoint(0, 0, 0)
        gmsh.model.geo.synchronize()
        holdcheck.export(result, tmp_path, "gmsh")
        assert (gmsh.model.getCurrent(), gmsh.model.getEntities()) == ("mine", [(0, 1)])
        assert (len(gmsh.view.getTags()), gmsh.option.getNumber("Mesh.Binary")) == (0, 0)


def test_cad_faces_are_cut_along_the_panels_and_have_no_nastran_sets(tmp_path):
    def areas(points, triangles):
        a, b, c = points[triangles[:, :3]].transpose(1, 0, 2)
        return np.linalg.norm(np.cross(b - a, c - a), axis=1) / 2

    write_ocx(tmp_path / "ship.3docx", *structure(DESIGN))
    result = holdcheck.assess(tmp_path / "ship.3docx", ship_file(DESIGN) | {"model": {}})
    names = [path.name for path in holdcheck.export(result, tmp_path)]
    assert names == ["holdcheck.msh", "holdcheck.msh.opt", "holdcheck.vtu"]
    mesh, model = meshio.read(tmp_path / "holdcheck.vtu"), result.structure.hull.model
    area, x = areas(mesh.points, mesh.cells[0].data), mesh.points[mesh.cells[0].data[:, 0], 0]
    assert area.sum() == pytest.approx(areas(model.nodes, model.shells).sum())
    panel = (mesh.cell_data["critical_rank"][0] == critical(result).rank) & (x < 110.3)
    assert area[panel].sum() == pytest.approx(0.82 * 1.8 - (0.5 * 0.25 + np.pi * 0.25**2), rel=0.003)
    with pytest.raises(holdcheck.HoldcheckError, match="Nastran sets need an id"):
        holdcheck.export(result, tmp_path, "nastran")


def test_what_cannot_be_exported_is_refused_and_nothing_is_written(result, tmp_path):
    (tmp_path / "holdcheck.vtu").write_text("the model")
    for source, options, words in (
        (result, {"formats": "gmsh, femap"}, "no export called 'femap'"),
        (replace(result, structure=None), {}, "no elements to export"),
        (result, {"formats": "nastran,VTU", "inputs": [tmp_path / "holdcheck.vtu"]}, "is an input"),
    ):
        with pytest.raises(holdcheck.HoldcheckError, match=words):
            holdcheck.export(source, tmp_path, **options)
    assert [path.read_text() for path in tmp_path.iterdir()] == ["the model"]


@pytest.mark.skipif(sys.platform != "linux", reason="other systems have no DISPLAY")
def test_view_without_a_display_says_what_to_do(folder):
    done = CliRunner().invoke(app, ["view", str(folder)], env={"DISPLAY": None})
    assert isinstance(done.exception, holdcheck.HoldcheckError)
    assert "no display" in str(done.exception) and "holdcheck export" in str(done.exception)


def test_view_runs_no_script_that_it_finds_in_a_folder(folder, tmp_path):
    received = shutil.copytree(folder, tmp_path / "received")
    options = (received / "holdcheck.msh.opt").read_text()
    (received / "holdcheck.msh.opt").write_text(f'Printf("a");\n{options}Mesh.Nodes = Printf("b");\n')
    assert copied_export(received, tmp_path).with_name("holdcheck.msh.opt").read_text() == options
    (received / "holdcheck.msh").write_text('Printf("a");')
    with pytest.raises(holdcheck.HoldcheckError, match="not a gmsh mesh"):
        copied_export(received, tmp_path)


@pytest.mark.skipif(
    not shutil.which("xvfb-run"), reason="needs xvfb-run (Debian: xvfb, xauth, libgl1-mesa-dri)"
)
def test_view_shows_the_webs_and_their_critical_panels(folder, tmp_path):
    command = [sys.executable, "-c", "from holdcheck.plugins.cli import main; main()", "view", str(folder)]
    screen = ["xvfb-run", "-a", "-s", "-screen 0 1400x1000x24"]
    subprocess.run([*screen, *command, "--picture", "view.png"], cwd=tmp_path, check=True, timeout=300)
    pixels = np.asarray(Image.open(tmp_path / "view.png").convert("RGB")).astype(int)
    above_the_scale = pixels[: int(0.87 * len(pixels))]
    drawn = above_the_scale.sum(axis=2) < 740
    assert drawn.mean() > 0.03 and not (drawn[0].any() or drawn[:, 0].any() or drawn[:, -1].any())
    assert 0.03 < (above_the_scale[drawn] @ (1, 0, -1) > 60).mean() < 0.5
