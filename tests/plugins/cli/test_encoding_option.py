"""Files in legacy code pages, from the command line to the result."""

import json
from pathlib import Path

import pytest
from typer.testing import CliRunner

from holdcheck.plugins.cli.program import app

HOLDS = Path(__file__).parents[2] / "stored" / "holds-1.toml"
SHIP = '[[cargo]]\nname = "铁矿石"\ndensity_t_m3 = 3.0\npermeability = 0.3\n'
SHIP += '[[condition]]\nname = "A"\ncargo = "铁矿石"\nmass_t = { 1 = 900 }\n'


def assess(tmp_path, ship_encoding, *more):
    (tmp_path / "ship.toml").write_bytes(SHIP.encode(ship_encoding))
    (tmp_path / "loads.csv").write_bytes("工况,货物,1号舱\n压载,铁矿石,1000\n".encode("gbk"))
    files = ["--ship", tmp_path / "ship.toml", "--conditions", tmp_path / "loads.csv", "--out", tmp_path]
    arguments = ["assess", HOLDS, *files, "--no-plots", *more]
    CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
    return json.loads((tmp_path / "result.json").read_bytes())


@pytest.mark.parametrize(
    ("ship_encoding", "more", "said"),
    [
        ("utf-8", (), {"encoding-matched"}),
        ("gbk", (), {"encoding-guessed", "encoding-matched"}),
        ("gbk", ("--encoding", "GBK"), set()),
    ],
)
def test_a_code_page_is_stated_matched_or_said_to_be_a_guess(tmp_path, ship_encoding, more, said):
    result = assess(tmp_path, ship_encoding, *more)
    assert (result["conditions"][-1]["name"], result["conditions"][-1]["cargo"]) == ("压载", "铁矿石")
    assert {w["code"] for w in result["warnings"] if w["code"].startswith("encoding")} == said
    assert [(part["file"], part["place"], part["use"]) for part in result["conditions_table"]] == [
        ("loads.csv", "lines 1 to 2", "read")
    ]


@pytest.mark.parametrize(
    "command", ["assess", "hatch", "inspect", "init", "extract", "reinforce", "export", "view"]
)
def test_every_command_that_reads_text_takes_an_encoding(command):
    assert "--encoding" in CliRunner().invoke(app, [command, "--help"]).output
