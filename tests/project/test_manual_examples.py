"""The examples in the manual's pages on advice and plug-ins, and the example script, run on a small hold."""

import re
import runpy
import shlex
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from typer.testing import CliRunner

from holdcheck.plugins.cli.program import app
from holdcheck.test_models.hold.deck import write_deck
from holdcheck.test_models.hold.design import Design, Plating
from holdcheck.test_models.hold.generator import build
from holdcheck.test_models.hold.practice import Practice

from workings.hold import work

ROOT = Path(__file__).parents[2]
DESIGN = Design(holds=((2.55,) * 4,), outfitted=False, overhang_bays=1)
PRACTICE = Practice(extent="port", halve_centreline=False)
SHIP = "[ship]\ndeadweight_t = 75000\n[model.yield_mpa]\n1 = 235\n2 = 315\n[[hold]]\nnumber = 3\nx_m = 105\n"


@pytest.fixture(autouse=True)
def in_a_folder_with_a_hold(tmp_path, monkeypatch):
    write_deck(build(DESIGN, PRACTICE), tmp_path / "hold.bdf", PRACTICE)
    (tmp_path / "ship.toml").write_text(SHIP)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    ("page", "written"),
    [
        ("advice.md", ["holdcheck-out/advice.svg", "after/result.json"]),
        (
            "plug-ins.md",
            ["holdcheck-out/result.json", "holdcheck-out/holdcheck.msh", "from-gmsh/holdcheck.vtu"],
        ),
    ],
)
def test_the_examples_of_a_page_run(page, written):
    text = (ROOT / "docs" / page).read_text("utf-8")
    for language, code in re.findall(r"^```(sh|python)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        if language == "python":
            exec(code, {})
        for line in code.splitlines() if language == "sh" else ():
            assert CliRunner().invoke(app, shlex.split(line)[1:], catch_exceptions=False).exit_code == 0, line
    assert all(Path(name).exists() for name in written)


def test_the_thickness_study_gives_the_gain_of_thicker_floors(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["thickness_study.py", "hold.bdf", "ship.toml"])
    runpy.run_path(str(ROOT / "examples/thickness_study.py"))
    rows = [line.split(",") for line in capsys.readouterr().out.splitlines()[1:]]
    thicker = replace(DESIGN, floors=replace(DESIGN.floors, plating=Plating(14.0)))
    before, after = (work(design)[0]["cargoes"][0]["W_t"] for design in (DESIGN, thicker))
    assert [float(row[-1]) for row in rows if row[1] == "13"] == [pytest.approx(after - before, abs=2)]
