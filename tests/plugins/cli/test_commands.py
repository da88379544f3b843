"""The commands, as a user runs them."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
from pytest import approx

import holdcheck
from holdcheck.plugins.cli import program as cli
from holdcheck.test_models.hold.deck import write_deck
from holdcheck.test_models.hold.generator import build
from holdcheck.test_models.hold.practice import Practice

from support.agreement import expected
from support.named_ships import SMALL

PLATE = """GRID,1,,0.,0.,0.\nGRID,2,,2000.,0.,0.\nGRID,3,,2000.,3000.,0.\nGRID,4,,0.,3000.,0.\nGRID,5,,9000.,0.,0.
CQUAD4,1,1,1,2,3,4\nCROD,2,2,1,5\nPSHELL,1,1,10.\nPROD,2,1,500.\nMAT1,1,206000.,,.3\n"""
SHIP = """[ship]\nname = "[bold]M/V & Co \\u001b[2J"\ndeadweight_t = 75000\nfreeboard_type = "B"
[model.yield_mpa]\n1 = 235\n2 = 315\n3 = 355\n[[hold]]\nnumber = 3\nx_m = 105\n"""


@pytest.fixture(scope="module")
def deck(tmp_path_factory):
    return write_deck(build(SMALL), tmp_path_factory.mktemp("deck") / "hold.bdf", Practice())


@pytest.fixture
def run(monkeypatch, capsys, tmp_path):
    monkeypatch.chdir(tmp_path)
    monkeypatch.delenv("HOLDCHECK_DEBUG", raising=False)
    Path("given.toml").write_text(SHIP)

    def command(*arguments):
        monkeypatch.setattr(sys, "argv", ["holdcheck", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return stop.value.code, *capsys.readouterr()

    return command


def result():
    return json.loads(Path("holdcheck-out/result.json").read_text("utf-8"))


def test_assess_prints_and_writes_the_worked_mass(run, deck):
    status, out, _ = run("assess", deck, "--ship", "given.toml", "--no-plots")
    W = expected(SMALL)[0]["cargoes"][0]["W_t"]
    assert status == 0
    assert float(re.search(r"iron ore +3.00 +[\d.]+ +(\d+)", out)[1]) == approx(W, rel=2e-3)
    assert "[bold]M/V & Co" in out and "\x1b" not in out and "Thickness: gross" in out
    assert [path.name for path in Path("holdcheck-out").iterdir()] == ["result.json"]
    assert result()["holds"][0]["cargoes"][0]["W_t"] == approx(W, rel=2e-3)
    assert [file["name"] for file in result()["inputs"]] == ["hold.bdf", "given.toml"]


@pytest.mark.parametrize(("mass", "status", "verdict"), [(100, 0, "pass"), (90000, 1, "FAIL")])
def test_the_status_follows_the_conditions(run, deck, mass, status, verdict):
    Path("loads.csv").write_text(f"Condition;Cargo;Hold 3;Hold 7\nA;iron ore;{mass};5\n")
    code, out, _ = run("assess", deck, "--ship", "given.toml", "--conditions", "loads.csv", "--no-plots")
    assert (code, result()["passed"]) == (status, not status)
    assert verdict in out and "condition-not-checked" in out


def test_with_no_ship_file_the_assumptions_are_stated_and_safe(deck, capsys):
    bare = holdcheck.assess(deck)
    assert capsys.readouterr() == ("", "")
    assert {"flooding-level-assumed", "hold-number-assumed"} <= {notice.code for notice in bare.warnings}
    assert bare.holds[0].d_f_m == approx(0.85 * SMALL.depth_m)


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["missing.bdf"], "missing.bdf"),
        (["plate.bdf"], "no double bottom"),
        (["noise.bin"], "not a model in a known format"),
        (["plate.bdf", "--ship", "plate.bdf"], "plate.bdf, line 1"),
        (["plate.bdf", "--ship", "missing.toml"], "missing.toml"),
    ],
)
def test_a_refusal_is_one_message(run, arguments, said):
    Path("plate.bdf").write_text(PLATE)
    Path("noise.bin").write_bytes(bytes(range(1, 256)) * 9)
    status, out, error = run("assess", *arguments)
    assert (status, out, error.count("\n")) == (2, "", 1)
    assert said in error and not Path("holdcheck-out").exists()


def test_inspect_describes_what_is_no_ship(run):
    Path("plate.bdf").write_text(PLATE)
    status, out, _ = run("inspect", "plate.bdf", "--json")
    found = json.loads(out)
    assert (status, found["shells"], found["beams"], found["double_bottom"]) == (0, 1, 1, None)
    assert found["bounds"] == [[0, 0, 0], [2000, 3000, 0]]
    assert "no double bottom" in run("inspect", "plate.bdf")[1]


def test_inspect_lists_the_members(run, deck):
    found = json.loads(run("inspect", deck, "--json")[1])
    counted = [member["member"] for member in found["holds"][0]["members"] if member["status"] == "counted"]
    # Four floors between the stools; the centre girder and three on each side, and two under the hoppers.
    assert (counted.count("floor"), counted.count("girder"), found["double_bottom"]["girders"]) == (4, 7, 9)
    assert "hopper side girder" in run("inspect", deck)[1]


def test_init_writes_a_file_that_works_and_keeps_an_edited_one(run, deck):
    assert run("init", deck)[0] == 0
    text = Path("ship.toml").read_text("utf-8")
    assert "found from x = 100.000 to 112.750 m" in text and "# depth_m = 19.000" in text
    assert holdcheck.assess(deck, "ship.toml").holds == holdcheck.assess(deck).holds
    Path("ship.toml").write_text("edited")
    assert (run("init", deck)[0], Path("ship.toml").read_text()) == (2, "edited")
    assert run("init", deck, "--out", deck, "--force")[0] == 2


def test_extract_then_assess(run, deck):
    assert run("extract", deck, "--ship", "given.toml")[0] == 0
    assert run("assess", "holds.toml", "--no-plots")[0] == 0
    assert result()["holds"][0]["Z_kN_m2"] == approx(expected(SMALL)[0]["Z_kN_m2"], rel=1e-3)


def test_help_imports_nothing_heavy():
    script = "import sys; from holdcheck.plugins import cli; print(*{'numpy', 'pydantic', 'rich'} & set(sys.modules))"
    assert (
        subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout
        == "\n"
    )


@pytest.mark.parametrize("command", ["init", "extract"])
def test_an_included_file_is_never_overwritten(run, deck, command):
    Path("mesh").mkdir()
    Path("mesh/hold.blk").write_bytes(deck.read_bytes())
    Path("top.bdf").write_text("INCLUDE 'D:\\project\\mesh\\hold.blk'\n")  # as saved on another machine
    status, _, err = run(command, "top.bdf", "--out", "mesh/hold.blk", "--force")
    assert status == 2 and "this is an input" in err
    assert Path("mesh/hold.blk").read_bytes() == deck.read_bytes()


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (("inspect", "given.toml"), "goes after --ship"),
        (("sample", "--out", "given.toml"), "Give --out a folder"),
        (("compare", "x" * 300, "y"), "Check the name"),
    ],
)
def test_a_wrong_path_is_no_fault_of_the_program(run, arguments, said):
    status, _, err = run(*arguments)
    assert status == 2 and said in err


def test_two_yield_stresses_for_one_material_are_refused(run):
    Path("plate.bdf").write_text(PLATE + "MATS1,1,,PLASTIC,0.,1,1,235.\nMATS1,1,,PLASTIC,0.,1,1,355.\n")
    status, _, err = run("inspect", "plate.bdf")
    assert status == 2 and "MATS1 1 is defined twice" in err


@pytest.mark.skipif(sys.platform != "linux", reason="needs a file name that is not UTF-8")
def test_a_model_named_in_a_legacy_code_page(run, deck):
    name = Path(os.fsdecode(b"d\xe9p\xf4t.bdf"))
    name.write_bytes(deck.read_bytes())
    assert run("init", name)[0] == 0
    assert 'name = "d?p?t"' in Path("ship.toml").read_text("utf-8")


def test_a_closed_pipe_is_no_failed_load(tmp_path):
    (tmp_path / "plate.bdf").write_text(PLATE)
    reader, writer = os.pipe()
    os.close(reader)
    code = "from holdcheck.plugins.cli import main; main()"
    done = subprocess.run([sys.executable, "-c", code, "inspect", "plate.bdf"], stdout=writer, cwd=tmp_path)
    os.close(writer)
    assert done.returncode == 0
