"""Every example of the README and the manual runs, and the tutorial prints what it quotes."""

import re
import runpy
import shutil
import sys
from dataclasses import replace
from pathlib import Path

import pytest

from holdcheck.test_models.hatch.example import write_example
from holdcheck.test_models.hold.deck import write_deck
from holdcheck.test_models.hold.design import Bulkhead, Design, Opening, Plating, Scantling
from holdcheck.test_models.hold.generator import build, structure
from holdcheck.test_models.hold.practice import Practice
from holdcheck.test_models.hold.write_ocx import write_ocx

from support.manual import PAGES, ROOT, Reader, blocks, one_line
from workings.hold import work

TUTORIAL = ROOT / "docs/tutorial.md"
# Commands and scripts get a small, plain hold, which is several times quicker than the sample.
DESIGN = Design(
    holds=((2.55,) * 4,),
    bulkheads=(Bulkhead(0.0, None),),
    overhang_bays=1,
    outfitted=False,
    girders_y_m=(2.46, 9.02),
    floors=Scantling(Plating(13.0), (Opening(10.25, 500, 750),)),
    girders=Scantling(Plating(28.0), (Opening(0.0, 500, 700),)),  # so that the targets are within reach
    topside_m=None,
    bilge_radius_m=0.0,
)
PRACTICE = Practice(extent="port", size_m=1.7)
SHIP = "[ship]\ndeadweight_t = 75000\n[model.yield_mpa]\n1 = 235\n2 = 315\n[[hold]]\nnumber = 3\nx_m = 105\n"


@pytest.fixture(scope="module")
def models(tmp_path_factory):
    folder = tmp_path_factory.mktemp("models")
    write_deck(build(DESIGN, PRACTICE), folder / "hold.bdf", PRACTICE)
    (folder / "ship.toml").write_text(SHIP)
    write_example(folder)
    return folder


@pytest.fixture(autouse=True)
def in_a_folder_with_the_models(models, tmp_path, monkeypatch):
    shutil.copytree(models, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize(
    "page", [page for page in PAGES if blocks(page) and page != TUTORIAL], ids=lambda page: page.name
)
def test_the_examples_of_a_page_run(page):
    is_of_cad = page.name == "cad.md"
    if is_of_cad:
        write_ocx(Path("hull.3docx"), *structure(DESIGN))
    reader = Reader(has_sample=not is_of_cad)
    for language, text in blocks(page):
        reader.follow(language, text)


def test_the_tutorial_prints_what_it_quotes_and_ends_with_a_report():
    reader, steps = Reader(), blocks(TUTORIAL)
    for number, (language, text) in enumerate(steps, 1):
        reader.draws = number == len(steps)
        reader.follow(language, text)
        for line in text.splitlines() if language == "text" else ():
            assert one_line(line) in reader.printed[-1]
    with_doubts = next(printed for printed in reader.printed if "Least W" in printed)
    prices = re.findall(
        r"^\| `([\w-]+)` \|.*\| It could (\w+) by (\d+ t)\. \|", TUTORIAL.read_text("utf-8"), re.M
    )
    assert len(prices) == 3
    for code, direction, mass in prices:
        assert re.search(rf"\[{code}\].*?could {direction} by [^.]*{mass} of iron ore", with_doubts)
    assert "WARNING" not in reader.printed[-1] and "Caution" not in reader.printed[-1]
    assert "SAMPLE-S20-003" in Path("holdcheck-out/report.html").read_text("utf-8")
    assert all(Path("holdcheck-out", name).exists() for name in ("report.pdf", "calculation.xlsx"))


def test_the_thickness_study_gives_the_gain_of_thicker_floors(monkeypatch, capsys):
    pytest.importorskip("pyNastran")
    monkeypatch.setattr(sys, "argv", ["thickness_study.py", "hold.bdf", "ship.toml"])
    runpy.run_path(str(ROOT / "examples/thickness_study.py"))
    rows = [line.split(",") for line in capsys.readouterr().out.splitlines()[1:]]
    thicker = replace(DESIGN, floors=replace(DESIGN.floors, plating=Plating(14.0)))
    before, after = (work(design)[0]["cargoes"][0]["W_t"] for design in (DESIGN, thicker))
    assert [float(row[-1]) for row in rows if row[1] == "13"] == [pytest.approx(after - before, abs=2)]
