"""Which reader takes a file, and files that none takes."""

import gzip
from pathlib import Path

import pytest

from holdcheck.calc.messages import HoldcheckError
from holdcheck.extractor.readers import as_model


def test_the_manuals_reader_can_be_registered(tmp_path, monkeypatch):
    page = (Path(__file__).parents[3] / "docs" / "formats.md").read_text(encoding="utf-8")
    (tmp_path / "hull_reader.py").write_text(page.split("```python")[1].split("```")[0])
    info = tmp_path / "hull_reader-1.dist-info"
    info.mkdir()
    (info / "METADATA").write_text("Name: hull-reader\nVersion: 1\n")
    (info / "entry_points.txt").write_text(
        "[holdcheck.readers]\nhull = hull_reader:READER\nbroken = not_there:X\n"
    )
    monkeypatch.syspath_prepend(tmp_path)
    for name in ("ship.hull", "ship.json"):
        (tmp_path / name).write_text(
            '{"nodes": [[0,0,0], [1,0,0], [1,1,0]], "quads": [[0,1,2,2]], "thickness": [9]}'
        )
        model = as_model(tmp_path / name)
        assert (model.format, model.shell_thickness.tolist()) == ("Hull", [9])
    (tmp_path / "notes.txt").write_text("no model")
    with pytest.raises(HoldcheckError, match=r"known format.*Hull \(.hull\).*'broken' could not be loaded"):
        as_model(tmp_path / "notes.txt")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (None, "cannot be read"),
        (b" \n", "empty"),
        (b"dear sir,\n", "no nodes were found"),
        (gzip.compress(b"GRID,1\n")[:-6], "damaged gzip"),
        (gzip.compress(bytes(2**20)) * 70, "unpacks to over 200 times"),
    ],
    ids=["missing", "empty", "prose", "torn", "bomb"],
)
def test_files_that_hold_no_model(tmp_path, content, message):
    if content:
        (tmp_path / "model.bdf").write_bytes(content)
    with pytest.raises(HoldcheckError, match=f"model.bdf: .*{message}"):
        as_model(tmp_path / "model.bdf")
