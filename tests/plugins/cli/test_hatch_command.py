"""holdcheck hatch as a user runs it, and its manual."""

import hashlib
import json
import re
import sys
from importlib import import_module
from pathlib import Path
from xml.etree import ElementTree

import pytest

import holdcheck
from holdcheck.calc.hatch.clauses import CLAUSES, LOADS
from holdcheck.plugins.cli.program import main
from holdcheck.test_models.hatch.example import write_example
from holdcheck.test_models.hatch.generator import CoverSpec, cover_model, write_cover

ROOT = Path(__file__).parents[3]
NAME = "<i>M/V & Co</i> =77+11 $x_$ Şişli Ж"
COVER = f"""
[ship]
name = "{NAME}"
length_m = 180
speed_kn = 15
imo_number = 9123456
[report]
document_number = "HC-204"
date = 2026-03-02
[cover]
x_m = 90
[model]
thickness = "net"
yield_mpa = {{ 1 = 355 }}
[[point_load]]
name = "{NAME}"
x_m = 2.4
y_m = 0
force_kN = 20
"""


@pytest.fixture
def hatch(tmp_path, monkeypatch, capsys):
    write_cover(cover_model(CoverSpec(bays=2, fields=6, stiffeners="beam")), tmp_path / "cover.bdf")
    monkeypatch.chdir(tmp_path)

    def run(*options, cover=COVER, encoding="utf-8"):
        Path("cover.toml").write_text(cover, encoding=encoding)
        monkeypatch.setattr(
            sys,
            "argv",
            ["holdcheck", "hatch", "cover.bdf", "--cover", "cover.toml", "--out", "out", *options],
        )
        with pytest.raises(SystemExit) as stop:
            main()
        printed = capsys.readouterr()
        return stop.value.code, printed.out + printed.err

    return run


def written():
    return {path.relative_to("out").as_posix() for path in Path("out").rglob("[!.]*.*")}


def test_a_full_run_and_then_a_failing_one(hatch):
    status, text = hatch()
    assert status == 0 and "INCOMPLETE" in text and NAME in text
    plots = {
        f"plots/{name}.{kind}"
        for name in ("utilisation", "stress", "deflection", "structure")
        for kind in ("png", "svg")
    }
    assert written() == {"result.json", "report.html", "report.pdf", "load_cases.bdf", *plots}
    result = json.loads(Path("out/result.json").read_bytes())
    assert result["inputs"][0] == {
        "name": "cover.bdf",
        "sha256": hashlib.sha256(Path("cover.bdf").read_bytes()).hexdigest(),
    }
    assert (result["schema_version"], result["program_version"]) == (1, holdcheck.__version__)
    page = Path("out/report.html").read_text(encoding="utf-8")
    assert "&lt;i&gt;M/V &amp; Co" in page and "<i>M/V" not in page
    front = page[page.index("<body") : page.index("Contents")]
    assert all(text in front for text in ("9123456", "HC-204", "2026-03-02", "wheel loads", "Not made"))
    assert not re.search(r"\b[a-z]+_(m|mm2?|kn|mpa)\b|\[\w+\]", front)
    assert all(text in page for text in ("400 x 20", "b<sub>eff</sub>", "σ<sub>ET</sub>", "M<sub>0</sub>"))
    assert all(check["title"].split("'")[0] in page and check["clause"] in page for check in result["checks"])
    assert NAME in "".join(ElementTree.parse("out/plots/deflection.svg").getroot().itertext())
    assert Path("out/report.pdf").read_bytes().startswith(b"%PDF")

    # The report of the sound cover must not stay beside the result of the overloaded one.
    status, text = hatch(
        "--no-plots", cover=COVER.replace("force_kN = 20", "force_kN = 3000"), encoding="utf-16"
    )
    assert status == 1 and "FAILS" in text and written() == {"result.json"}


def test_deck_only_checks_nothing(hatch):
    status, text = hatch("--deck-only")
    assert status == 0 and "Nothing was checked" in text and written() == {"load_cases.bdf"}


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("speed_kn = 15", 'speed_kn = 15\ntype = "bulk carrier"', 'Set rule = "S21"'),
        ("speed_kn = 15", "", "Add speed_kn"),
        ("length_m", "lenght_m", "nearest known one is 'length_m'"),
        ("x_m = 90", "x_m = 90,5", "decimal comma"),
        ("x_m = 90", "x_m = 190", "within the ship's length"),
        ("x_m = 2.4", "x_m = 24", "off the top plating"),
        ("[model]", '[[support]]\nedge = "port"\n[model]', "is a mechanism"),
    ],
)
def test_bad_input_gets_one_message(hatch, old, new, message):
    status, text = hatch(cover=COVER.replace(old, new))
    assert status == 2 and message in text and "Traceback" not in text and not Path("out").exists()


def test_the_manuals_example(tmp_path):
    result = holdcheck.check_cover(*write_example(tmp_path))
    assert (result.verdict, result.failed, len(result.load_cases)) == ("incomplete", (), 13)
    modulus, buckling = (result.check(key).worst for key in ("stiffener_modulus", "plate_buckling"))
    assert modulus.demand == pytest.approx(1.5 * 104 * 34.335 * 0.625 * 9 / 355)
    manual = (ROOT / "docs/hatch-covers.md").read_text(encoding="utf-8")
    for figure in (
        f"{modulus.capacity:.1f} cm³ fitted",
        f"{result.cover.deflection_mm:.1f} mm of",
        f"η = {buckling.demand:.2f}",
    ):
        assert figure in manual


def test_the_manual_has_every_clause_with_a_function_that_exists():
    text = (ROOT / "docs/hatch-method.md").read_text(encoding="utf-8")
    rows = dict(re.findall(r"^\| `(\w+)` \|(.*)", text, re.MULTILINE))
    assert set(rows) == {*LOADS, *CLAUSES}
    for key, clause in (LOADS | CLAUSES).items():
        assert clause.s21 in rows[key] and ("**u**" in rows[key]) == clause.unverified("S21A")
        for module, name in re.findall(r"`(\w+)\.(\w+)`", rows[key]):
            assert hasattr(import_module(f"holdcheck.calc.hatch.{module}"), name)
