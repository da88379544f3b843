"""Numbers and signs as people type them in TOML files, and the parts of a table that its reader leaves out."""

import openpyxl
import pytest

from holdcheck import HoldcheckError
from holdcheck.plugins.inputs.hold.ship_file import load_ship
from holdcheck.plugins.inputs.table_file import read_table, unread_parts

CONDITION = '[[condition]]\nname = "A"\ncargo = "iron ore"\n'


def load(tmp_path, text):
    (tmp_path / "ship.toml").write_text(text, encoding="utf-8")
    return load_ship(tmp_path / "ship.toml").content


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (CONDITION + "mass_t = { 3 = 10,500 }", r"Write 10500\.$"),
        (CONDITION + "mass_t = { 1 = 9000,3 = 10,500.5 }", r"Write 10500\.5\.$"),
        (CONDITION + 'mass_t = { 3 = "10,500" }', r"Write 10500\.$"),
        (CONDITION + "[condition.mass_t]\n3 = 10,500", r"Write 10500\.$"),
        (CONDITION + "mass_t = { 3 = 10.500,5 }", r"Write 10500\.5,"),
        ("[ship]\nsea_water_t_m3 = 1,025", "or 1.025 if it is a decimal sign"),
        ("[ship]\ndepth_m = 18,2", "Write 18.2,"),
        ("[ship]\ndepth_m ＝ 18.2", "full-width sign '＝'"),
        ("[model.yield_mpa]\n高强钢 = 315", "needs double quotes"),
        ("```toml\n[ship]\n```", "Delete the lines"),
        ('[[cargo]]\nname = ""', "line 2: cargo no. 1 name: it is empty"),
    ],
)
def test_the_advice_gives_the_number_that_was_meant(tmp_path, text, said):
    with pytest.raises(HoldcheckError, match=said):
        load(tmp_path, text)


def test_three_decimals_are_fine_where_they_cannot_be_thousands(tmp_path):
    file = load(tmp_path, f"[ship]\ndepth_m = 18.200\n{CONDITION}mass_t = {{ 1 = 10500.125, 3 = 10.5000 }}")
    assert (file.ship.depth_m, file.conditions[0].mass_t) == (18.2, {1: 10500.125, 3: 10.5})


def test_a_choice_may_be_typed_in_full_width_letters(tmp_path):
    file = load(tmp_path, '[ship]\nrule = "ｓ２２"\nnotation = "ＢＣ－Ａ"')
    assert (file.ship.rule, file.ship.notation) == ("S22", "BC-A")


def test_an_empty_ship_file_is_named(tmp_path):
    (tmp_path / "ship.toml").touch()
    assert [notice.code for notice in load_ship(tmp_path / "ship.toml").notices] == ["empty-file"]


def test_sheets_and_columns_that_are_not_read_are_named(tmp_path):
    book = openpyxl.Workbook()
    for title, heading in (("Read", "gauged"), ("Other", "Dicke"), ("Hidden", "gauged")):
        sheet = book.create_sheet(title)
        sheet.append([heading, "Second reading", "Remark"])
        sheet.append([7.5, 6.1, "pitted"])
    book["Hidden"].sheet_state = "hidden"
    book.save(tmp_path / "a.xlsx")
    table = read_table(tmp_path / "a.xlsx")
    sheets, columns = unread_parts(table, lambda row: {"gauged": 0} if row.cell(0) == "gauged" else {})
    assert sheets.severity == "high" and "'Other'" in sheets.message and "'Hidden'" in sheets.message
    assert "'Second reading'" in columns.message and "Remark" not in columns.message
