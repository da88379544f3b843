"""The output folder: everything or nothing, and never two runs mixed."""

import io
import json
import pickle
import subprocess
import sys
from pathlib import Path

import lxml.html
import pypdf
import pytest

from holdcheck import HoldcheckError
from holdcheck.plugins.outputs.folder import LEDGER, publish
from holdcheck.plugins.outputs.hold import write_outputs
from holdcheck.plugins.reports.hold.workbook import book as workbook

from support.report_cases import modelled_result, typed_result

FIRST = {"result.json": b"1", "report.pdf": b"1", "plots/a.png": b"1", "plots/b.png": b"1"}


def contents(folder):
    files = (path for path in folder.rglob("*") if path.is_file() and path.name != LEDGER)
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


def test_a_full_run_writes_every_plot_into_both_reports_and_a_bare_one_clears_them(tmp_path):
    result = modelled_result()
    write_outputs(result, tmp_path, more={"sets.bdf": b"SET 1 = 1"})
    files = contents(tmp_path)
    pngs = [name for name in files if name.endswith(".png")]
    plots = {*pngs, *(name.replace(".png", ".svg") for name in pngs)}
    assert set(files) == {"result.json", "report.html", "report.pdf", "calculation.xlsx", "sets.bdf"} | plots
    assert json.loads(files["result.json"]) == result.to_dict()
    sources = lxml.html.document_fromstring(files["report.html"]).xpath("//@src")
    assert len(sources) == len(pngs) >= 5 and all(source.startswith("data:image/") for source in sources)
    assert sum(len(page.images) for page in pypdf.PdfReader(io.BytesIO(files["report.pdf"])).pages) == len(
        pngs
    )

    write_outputs(result, tmp_path, plots=False, reports=False)
    assert [path.name for path in tmp_path.iterdir()] == ["result.json"]


def test_result_json_alone_loads_no_drawing_library(tmp_path):
    script = (
        "import pickle, sys, pathlib\n"
        "from holdcheck.plugins.outputs import write_outputs\n"
        "write_outputs(pickle.load(sys.stdin.buffer), pathlib.Path(sys.argv[1]), plots=False, reports=False)\n"
        "print(*{'matplotlib', 'reportlab', 'jinja2', 'xlsxwriter', 'PIL'} & set(sys.modules))"
    )
    given = pickle.dumps(typed_result())
    done = subprocess.run(
        [sys.executable, "-c", script, tmp_path], input=given, capture_output=True, check=True
    )
    assert done.stdout.strip() == b"" and list(contents(tmp_path)) == ["result.json"]


def test_a_report_that_fails_replaces_nothing(tmp_path, monkeypatch):
    publish(tmp_path, FIRST)
    monkeypatch.setattr(workbook, "to_xlsx", lambda *_: 1 / 0)
    with pytest.raises(ZeroDivisionError):
        write_outputs(typed_result(), tmp_path, plots=False)
    assert contents(tmp_path) == FIRST


def test_a_full_disk_replaces_nothing(tmp_path, monkeypatch):
    publish(tmp_path, FIRST)
    write = Path.write_bytes

    def write_or_fail(path, data):
        write(path, data)
        if path.suffix == ".png":
            raise OSError(28, "No space left on device")

    monkeypatch.setattr(Path, "write_bytes", write_or_fail)
    with pytest.raises(HoldcheckError, match="a.png.*No space"):
        publish(tmp_path, {"result.json": b"2", "report.pdf": b"2", "plots/a.png": b"2"})
    assert contents(tmp_path) == FIRST


def test_a_name_that_cannot_be_replaced_is_found_first(tmp_path):
    publish(tmp_path, FIRST)
    (tmp_path / "report.html").mkdir()
    with pytest.raises(HoldcheckError, match="report.html.*another --out"):
        publish(tmp_path, {"result.json": b"2", "report.html": b"2", "report.pdf": b"2"})
    assert contents(tmp_path) == FIRST


def test_only_our_own_earlier_files_are_removed(tmp_path):
    publish(tmp_path, FIRST)
    (tmp_path / "plots" / "photo.png").write_bytes(b"mine")
    publish(tmp_path, {"result.json": b"2", "plots/a.png": b"2"})
    assert contents(tmp_path) == {"result.json": b"2", "plots/a.png": b"2", "plots/photo.png": b"mine"}


def test_an_output_that_the_user_changed_is_set_aside(tmp_path):
    for signed in (b"signed", b"signed again"):
        publish(tmp_path, {"result.json": b"1", "report.pdf": b"1"})
        (tmp_path / "report.pdf").write_bytes(signed)
    publish(tmp_path, {"result.json": b"2"})
    kept = {"report.earlier.pdf": b"signed", "report.earlier2.pdf": b"signed again"}
    assert contents(tmp_path) == {"result.json": b"2", **kept}


def test_an_input_is_neither_overwritten_nor_removed(tmp_path):
    publish(tmp_path, FIRST)
    with pytest.raises(HoldcheckError, match="an input"):
        publish(tmp_path, {"result.json": b"2", "report.pdf": b"2"}, [tmp_path / "report.pdf"])
    assert contents(tmp_path) == FIRST
    publish(tmp_path, {"result.json": b"2"}, [tmp_path / "report.pdf"])
    assert contents(tmp_path) == {"result.json": b"2", "report.pdf": b"1"}


@pytest.mark.parametrize(
    "ledger", ["{", "[1]", '{"../model.bdf": ""}', '{"MODEL": ""}', '{"": 1, "\\u0000": 2}']
)
def test_a_damaged_list_of_files_touches_nothing(tmp_path, ledger):
    model, folder = tmp_path / "model.bdf", tmp_path / "out"
    model.write_bytes(b"GRID")
    folder.mkdir()
    (folder / LEDGER).write_text(ledger.replace("MODEL", model.as_posix()))
    publish(folder, {"result.json": b"2"})
    assert contents(tmp_path) == {"model.bdf": b"GRID", "out/result.json": b"2"}
