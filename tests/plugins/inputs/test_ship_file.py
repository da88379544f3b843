"""The ship file as people type and save it."""

import tomllib

import pytest
from hypothesis import given
from hypothesis import strategies as st

from holdcheck import HoldcheckError
from holdcheck.plugins.inputs.hold.ship_file import load_ship
from holdcheck.plugins.inputs.toml_file import comment, quoted

TEXT = """[ship]
name = "{name}"
deadweight_t = 76000

[[cargo]]
name = "ore"
density_t_m3 = 3.0

[[condition]]
name = "Alternate"
cargo = "Ore"
mass_t = {{ 3 = 10500 }}
"""


def load(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "ship.toml"
    path.write_bytes(text.encode(encoding))
    return load_ship(path)


@pytest.mark.parametrize(
    ("encoding", "name"),
    [
        ("utf-8-sig", "Işık"),
        ("utf-16", "Капитан"),
        ("utf-16-be", "Капитан"),
        ("cp1251", "Капитан Белов"),
        ("cp1252", "Sørlandet"),
        ("cp1254", "Doğan Işık"),
        ("cp932", "大和丸"),
    ],
)
def test_windows_encodings_read_alike(tmp_path, encoding, name):
    loaded = load(tmp_path, TEXT.format(name=name).replace("\n", "\r\n"), encoding)
    assert (loaded.content.ship.name, loaded.content.ship.deadweight_t) == (name, 76000)
    assert loaded.content.conditions[0].mass_t == {3: 10500}
    assert [notice.code for notice in loaded.notices] == ["encoding-guessed"] * encoding.startswith("cp")


def test_keys_and_choices_in_another_case(tmp_path):
    ship = load(tmp_path, '[Ship]\nRule = "s22"\nFreeboard_Type = "b"').content.ship
    assert (ship.rule, ship.freeboard_type) == ("S22", "B")


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("[ship]\ndeadwieght_t = 1000", "line 2.*nearest known one is 'deadweight_t'"),
        ("[ship]\ndepth_m = 19,3", "line 2.*decimal comma. Write 19.3"),
        ('[ship]\ndepth_m = "19,3"', "decimal comma"),
        ("[ship]\ndepth_m = 19300", "depth_m.*60"),
        ("[ship]\ndepth_m = nan", "depth_m"),
        ("[ship]\neta2_floor = 1.0", "between 1.1 and 1.2"),
        ("[ship]\nt_c_mm = 1.0", "t_c_mm under S20"),
        ('[ship]\nrule = "S18"', "S20"),
        ("[ship]\nname = “A”", "typographic quotes"),
        ("[hold]\nnumber = 3", r"double brackets: \[\[hold\]\]"),
        ('[[cargo]]\nname = "ore"', "needs density_t_m3"),
        ('[[cargo]]\nname = "a"\nkind = "steel"\n[[cargo]]\nname = "A"\nkind = "steel"', "two cargoes"),
        ('[[condition]]\nname = "a"\ncargo = "coal"\nmass_t = {1 = 5}', "'coal'.*'iron ore'"),
        ('[[condition]]\nname = "a"\ncargo = "iron ore"\nmass_t = {1 = -5}', "mass_t"),
        ("format_version = 2\nnew_key = 1", "newer holdcheck"),
        ("a = " + "[" * 5000, "ship.toml"),
    ],
)
def test_a_slip_gets_its_cause(tmp_path, text, said):
    with pytest.raises(HoldcheckError, match=said):
        load(tmp_path, text)


def test_no_file_is_iron_ore_and_steel_under_s20():
    file = load_ship(None).content
    assert [(cargo.name, cargo.kind) for cargo in file.cargoes] == [
        ("iron ore", "bulk"),
        ("steel products", "steel"),
    ]
    assert file.ship.particulars().rule == "S20"


@given(st.text())
def test_any_text_is_written_as_text(text):
    assert tomllib.loads(f"{comment(text)}\nname = {quoted(text)}") == {"name": text}
