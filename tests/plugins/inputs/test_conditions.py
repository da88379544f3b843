"""Loading conditions from tables."""

import contextlib
import itertools
import re
from pathlib import Path

import openpyxl
import pytest

from holdcheck import HoldcheckError
from holdcheck.calc.hold.measured import Cargo
from holdcheck.plugins.inputs.hold.conditions import TableOptions, read_conditions

CARGOES = (Cargo("iron ore", 3.0), Cargo("coils", kind="steel"))
EXPECTED = [("Alternate", "iron ore", {1: 9000, 3: 10500.5}), ("Steel", "coils", {2: 6000})]


def read(tmp_path, text, encoding="utf-8"):
    path = tmp_path / "loads.csv"
    path.write_bytes(text.encode(encoding))
    return read_conditions(path, CARGOES)


def rows(table):
    return [(condition.name, condition.cargo, dict(condition.mass_t)) for condition in table.conditions]


@pytest.mark.parametrize(
    "text",
    [
        "Condition,Cargo,Hold 1,Hold 2,Hold 3\nAlternate,iron ore,9000,,10500.5\nSteel,coils,,6000,\n",
        "Condition,Cargo,Hold,Mass\nAlternate,iron\u00a0ore,,\n,,1,9000\n,,3,10500.5\nSteel,coils,,\n,,2,6000\n",
        "name,cargo,1,2,3\nAlternate,Iron Ore,9000,-,10500.5\nSteel,coils,-,6000,-\n",
        "M/V Example\n\nCONDITION;CARGO;No.1 hold (t);No.2 hold (t);No.3 hold (t);Total\r\n"
        ";;t;t;t;t\r\nAlternate;iron ore;9 000;;10.500,5;19500,5\r\n\r\n"
        "Steel;coils;;6000;;6000\r\nTotal;;9000;6000;10500,5",
        'condition,cargo,hold,mass_t\nAlternate,iron ore,1,9000\n,,3,"10,500.5"\n'
        "Steel,coils,Hold 2,6000 t\nTotal,,,25500",
        "Hold\tMass [t]\tCargo\tLoading condition\n1\t9000\tiron ore\tAlternate\n2\t6000\tcoils\tSteel\n"
        "3\t10500,5\tiron ore\tAlternate\n",
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_layouts_read_alike(tmp_path, text, encoding):
    assert rows(read(tmp_path, text, encoding)) == EXPECTED


def test_a_workbook_with_notes_on_its_first_sheet(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["From the loading manual"])
    sheet = book.create_sheet("Loads")
    for row in (
        ["Condition", "Cargo", 1, 2, 3],
        ["Alternate", "iron ore", 9000, None, 10500.5],
        ["Steel", "coils", None, 6000],
    ):
        sheet.append(row)
    book.save(tmp_path / "loads.xlsx")
    assert rows(read_conditions(tmp_path / "loads.xlsx", CARGOES)) == EXPECTED


@pytest.mark.parametrize("mass", ["10,500", "10.500"])
def test_a_group_separator_never_makes_a_load_light(tmp_path, mass):
    table = read(tmp_path, f"Condition;Cargo;Hold 3\nA;iron ore;{mass}\n")
    assert rows(table) == [("A", "iron ore", {3: 10500})]
    assert [notice.code for notice in table.notices] == ["thousands-assumed"]


@pytest.mark.parametrize(("heading", "cell"), [("Bulk density", 4), ("ρ (t/m³)", 4), ("SF (m3/t)", 0.25)])
def test_a_denser_cargo_is_not_checked_as_the_ship_files(tmp_path, heading, cell):
    table = read(tmp_path, f"Condition,Cargo,{heading},Hold 3\nA,iron ore,{cell},9000\n")
    assert rows(table) == [("A", "iron ore at 4 t/m³", {3: 9000})]


def test_a_formula_without_a_value_is_no_empty_hold(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Condition", "Cargo", "Hold 1", "Hold 2"])
    book.active.append(["A", "iron ore", 9000, "=C2*2"])
    book.save(tmp_path / "loads.xlsx")
    with pytest.raises(HoldcheckError, match="row 2.*has no value"):
        read_conditions(tmp_path / "loads.xlsx", CARGOES)


def test_a_density_column_adds_cargoes(tmp_path):
    table = read(
        tmp_path, "Condition,Cargo,Density,Hold 3\nA,iron ore,3.4,100\nB,bauxite,1.4,100\nC,iron ore,3,1\n"
    )
    assert [(cargo.name, cargo.density_t_m3) for cargo in table.cargoes[2:]] == [
        ("iron ore at 3.4 t/m³", 3.4),
        ("bauxite", 1.4),
    ]
    assert [condition.cargo for condition in table.conditions] == [
        "iron ore at 3.4 t/m³",
        "bauxite",
        "iron ore",
    ]


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("a,b\n1,2\n", "needs a header row"),
        ("Condition,Cargo,Hold 3\nA,coal,100\n", "line 2: no cargo is called 'coal'"),
        ("Condition,Cargo,Hold 3\nA,iron ore,lots\n", "line 2: 'lots' is no mass"),
        ("Condition,Cargo,Hold 3\nA,iron ore,-5\n", "is no mass"),
        ("Condition,Cargo,Hold 3\nA,iron ore,1\nA,coils,2\n", "line 3.*a second time"),
        ("Condition,Cargo,Hold 3,Hold 3\nA,iron ore,1,2\n", "two columns"),
        ("Condition,Cargo,Hold 3,Hold 4 and 5\nA,iron ore,1,2\n", "cannot tell"),
        ("Condition,Cargo,H3,H4 fwd\nA,iron ore,1,2\n", "cannot tell"),
        ("Condition,Cargo,Hold 3 (m³)\nA,iron ore,4000\n", "not in tonnes"),
        ("Condition,Cargo,Hold 3 (%)\nA,iron ore,95\n", "not in tonnes"),
        ("Condition,Cargo,Hold,Mass [1000 t]\nA,iron ore,3,12\n", "not in tonnes"),
        ("Condition,Cargo,SF,Hold 3\nA,HR coils,0.35,9000\n", 'with kind = "steel"'),
        ("Condition,Cargo,SF,Hold 3\nA,iron ore,12,9000\n", "no stowage factor"),
        ("Condition,Cargo,Permeability,Hold 3\nA,iron ore,0.5,9000\n", "permeability of 0.3, not '0.5'"),
        ("Condition,Cargo,Hold,Mass\nA,iron ore,aft,2\n", "no hold number"),
        ("Condition,Cargo,Hold 3\nA,iron ore,10,500\n", "line 2.*more cells"),
    ],
)
def test_a_row_is_never_passed_over(tmp_path, text, said):
    with pytest.raises(HoldcheckError, match=said):
        read(tmp_path, text)


def workbook(tmp_path, sheets, hidden=(), **options):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, lines in sheets.items():
        sheet = book.create_sheet(title)
        sheet.sheet_state = "hidden" if title in hidden else "visible"
        for line in lines:
            sheet.append(line)
    book.save(tmp_path / "loads.xlsx")
    return read_conditions(tmp_path / "loads.xlsx", CARGOES, TableOptions(**options))


@pytest.mark.parametrize(
    "headings",
    [
        "Condition;Cargo;S.G.;Hold III",
        "Loading condition;Type of cargo;Sp. Gr.;No.3 C/H (MT)",
        "Case;Commodity;Bulk density, t/m³;3rd hold",
        "ＣＯＮＤＩＴＩＯＮ;Ｃａｒｇｏ;ρc;Ｈｏｌｄ　Ⅲ",
        "工况;货物;密度;3号货舱",
        "装载工况;货物名称;货物密度（t/m³）;第三货舱（吨）",
        "裝載狀態;貨種;比重;NO.3貨艙",
        "積付状態;貨物名;比重;第3貨物倉",
        "コンディション;積荷;密度;３番ホールド",
        "적재 상태;화물명;비중;3번 화물창",
        "조건;화물;밀도;제3선창 (톤)",
        "Случай загрузки;Груз;Плотность, т/м³;Трюм 3",
        "Вариант;Род груза;Удельный вес;Трюм №3, т",
        "Yükleme Durumu;Yük Cinsi;Yoğunluk;3 No'lu Ambar",
        "DURUM;YÜK;ÖZGÜL AĞIRLIK;AMBAR 3 (TON)",
    ],
)
def test_headings_in_six_languages_down_and_across(tmp_path, headings):
    values = ["A", "iron ore", "3.4", "12000"]
    across = "\n".join(map(";".join, zip(headings.split(";"), values, strict=True)))
    for text in (f"{headings}\n{';'.join(values)}", across):
        assert rows(read(tmp_path, text)) == [("A", "iron ore at 3.4 t/m³", {3: 12000})]


@pytest.mark.parametrize(
    "text",
    [
        "Condition,Alternate,Steel\nCargo,iron ore,coils\nHold 1,9000,\nHold 2,,6000\nHold 3,10500.5,\nTotal,1,2",
        "M/V Example\n,Alternate,Steel\nCargo,iron ore,coils\nI,9000,\nII,,6000\nIII,10500.5,\nDraught,12.2,9",
        "Hold,Unit,Alternate,Steel\n1,t,9000,\n2,t,,6000\n3,t,10500.5,\nCargo,,iron ore,coils",
        "Condition,Alternate\nCargo,iron ore\nH1,9000\nH3,10500.5\n\nCondition,Steel\nCargo,coils\nH2,6000",
        "Condition,Cargo,H1,H3\nAlternate,iron ore,9000,10500.5\n\nCondition,Steel\nCargo,coils\nH2,6000",
        "Condition,Alternate\nCargo,iron ore\nH1,9000\nH3,10500.5\nCondition,Cargo,H2\nSteel,coils,6000",
        "Condition,Cargo,H1,H3,,Condition,Cargo,H2\nAlternate,iron ore,9000,10500.5,,Steel,coils,6000",
        "Condition,Cargo,Mass in hold (t),,\n,,1,2,3\nAlternate,iron ore,9000,,10500.5\nSteel,coils,,6000,",
        "Condition:,Alternate\nCargo:,iron ore\nHold,Mass\n1,9000\n3,10500.5\nTotal,19500.5\n"
        "Condition: Steel,\nCargo: coils,\nHold,Mass\nII,6000",
        "Deadweight,75000\nRev.,2\nNo.,Condition,Cargo,H1,H2,H3,Draft (m),Ballast,Remarks\n"
        "1,Alternate,iron ore,9000,,10500.5,12.2,300,see page 4\n2,Steel,coils,,6000,,9,0,\n3,Ballast,,,,,6,20000,",
        "工况,货物,舱号,重量\nAlternate,iron ore,一,9000吨\n,,三,１０５００.５\nSteel,coils,2号,6000\n合计,,,25500",
    ],
)
def test_other_layouts_read_alike(tmp_path, text):
    assert rows(read(tmp_path, text)) == EXPECTED


GOOD = "Condition,Cargo,Hold 3\nA,iron ore,9000\n"


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("Condition,Cargo,Hold 3,Hodl 5\nA,iron ore,9000,30000", "column 'Hodl 5'.*'30000'"),
        ("Condition,Cargo,Gravity,Hold 3\nA,iron ore,3.4,9000", "column 'Gravity'"),
        ("Condition,Cargo,Hold 3,Total 5\nA,iron ore,9000,30000", "column 'Total 5'"),
        ("Condition,Cargo,Hold 3,V\nA,iron ore,9000,3000", "column 'V'"),
        ("Condition,Cargo,Hold 3,Aft\nA,iron ore,9000,abt. 12 000 MT", "column 'Aft'"),
        ("Condition,Cargo,Hold 3,Aft\nA,iron ore,9000,12000-13000", "column 'Aft'"),
        ("Condition,Cargo,Hold 3,Remarks\nA,iron ore,9000,12000 t on arrival", "column 'Remarks'"),
        ("Condition,Cargo,Hold 3,Remarks\nA,iron ore,9000,density 3.4", "column 'Remarks'"),
        ("Condition,Cargo,Hold 3,Density of slurry\nA,iron ore,9000,1.1", "column 'Density of slurry'"),
        ("Condition,Cargo,Hold 3,Density (lb/ft3)\nA,iron ore,9000,20", "column 'Density"),
        ("Condition,Cargo,Hold 3,SF (%)\nA,iron ore,9000,0.85", "column 'SF"),
        ("Condition,Cargo,Hold 3,Mass\nA,iron ore,9000,12000", "'Mass' stands beside"),
        ("Condition,A\nCargo,iron ore\nHold 3,9000\nHodl 5,30000", "row 'Hodl 5'"),
        ("Condition,A\nCargo,iron ore\nHold 3,9000\n,12000", "'12000' in row 4"),
        ("Condition,Cargo,Volume (m³),\n,,1,2\nA,iron ore,3000,3000", "not in tonnes"),
        ("Lastfall,Ladung,Raum 3\nB,iron ore,12000\n" + GOOD, "line 2: '12000'"),
        ("Gravity,3.4\n" + GOOD, "line 1: '3.4'"),
        ("All masses in long tons\n" + GOOD, "not in tonnes"),
        (GOOD + "\nFall,B\nRaum 3,12000", "line 5: '12000'"),
        (GOOD + "Density,3.4", "line 3: '3.4'"),
        (GOOD + "On arrival hold 3 has 12000 t", "line 3"),
        (GOOD + ",,,,Raum 3,12000", "'12000' in column F"),
        ("Condition,Cargo,SG,Hold 3\nA,iron ore,3.4,9000\nB,iron ore,,9500", "line 3: has no density"),
        ("Condition,Cargo,SG,SF,Hold 3\nA,iron ore,3,0.25,9000", "a denser cargo"),
        ("Condition,Cargo,Hold 3" + "," * 1000 + "Hold 4\nA,iron ore,1", "wider than 1000"),
    ],
)
def test_a_number_that_could_count_is_refused_by_name(tmp_path, text, said):
    with pytest.raises(HoldcheckError, match=said):
        read(tmp_path, text)


@pytest.mark.parametrize(
    "heading", ["Density of sea water", "Density (ballast)", "Плотность воды", "密度（海水）", "SF (kN)"]
)
def test_the_density_of_the_sea_is_not_the_cargos(tmp_path, heading):
    text = f"Condition,Cargo,Hold 3,{heading},Remarks\nA,iron ore,9000,1.025,ballast 2000 t"
    assert rows(read(tmp_path, text)) == [("A", "iron ore", {3: 9000})]


def test_a_merged_density_holds_for_the_whole_condition(tmp_path):
    text = "Condition,Cargo,Density (kg/m³),Hold,Mass\nA,iron ore,3400,1,9000\n,,,3,9500\n"
    assert rows(read(tmp_path, text)) == [("A", "iron ore at 3.4 t/m³", {1: 9000, 3: 9500})]


SHEETS = {
    "Departure": [
        ["Condition", "Cargo", "Hold 3", "Ullage"],
        ["A", "iron ore", 9000, 4.5],
        ["Checked", None, "JS"],
    ],
    "Ankunft": [["Lastfall", "Ladung", "Raum 3"], ["B", "iron ore", 12000]],
    "Old": [["Condition", "Cargo", "Hold 3"], ["C", "iron ore", 13000]],
    "Notes": [[1, "From the loading manual"], ["Deadweight", 75000]],
}
SETTINGS = {
    "ignore_headings": "ullage",
    "ignore_rows": ["Departure!3"],
    "headings": {"Lastfall": "condition", "Ladung": "cargo", "Raum 3": "hold 3"},
    "ignore_sheets": ["Old"],
}


def test_the_ship_file_maps_and_ignores_and_the_record_says_so(tmp_path):
    table = workbook(tmp_path, SHEETS, ["Old"], **SETTINGS)
    assert rows(table) == [("A", "iron ore", {3: 9000}), ("B", "iron ore", {3: 12000})]
    assert [(part.place, part.use) for part in table.parts] == [
        ("sheet 'Departure', rows 1 to 2", "read"),
        ("sheet 'Departure', rows 1 to 2, column 'Ullage'", "ignored"),
        ("sheet 'Departure', row 3", "ignored"),
        ("sheet 'Ankunft', rows 1 to 2", "read"),
        ("sheet 'Notes'", "ignored"),
        ("sheet 'Old'", "ignored"),
    ]
    assert "'Raum 3' as hold 3" in table.parts[3].detail


@pytest.mark.parametrize(
    ("without", "said"),
    [
        ("ignore_headings", r'ignore_headings = \["Ullage"\]'),
        ("ignore_rows", r'ignore_rows = \["Departure!3"\]'),
        ("headings", "'Ankunft', row 2: '12000'.*conditions_table.headings"),
        ("ignore_sheets", r'hidden.*ignore_sheets = \["Old"\]'),
    ],
)
def test_each_refusal_names_its_setting(tmp_path, without, said):
    with pytest.raises(HoldcheckError, match=said):
        workbook(tmp_path, SHEETS, ["Old"], **{key: SETTINGS[key] for key in SETTINGS if key != without})


def test_a_cell_shown_as_a_percentage_is_no_mass(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Condition", "Cargo", "Hold 1"])
    book.active.append(["A", "iron ore", 0.95])
    book.active["C2"].number_format = "0%"
    book.save(tmp_path / "loads.xlsx")
    with pytest.raises(HoldcheckError, match="'95%' is no mass"):
        read_conditions(tmp_path / "loads.xlsx", CARGOES)


def test_no_load_is_dropped_wherever_it_is_put(tmp_path):
    """A mass in any empty cell in or around a table is either read or refused."""
    down = [
        ["Condition", "Cargo", "Hold 1", "Hold 3"],
        ["A", "iron ore", "", "9000"],
        ["B", "coils", "10", ""],
    ]
    for table in (down, [list(column) for column in zip(*down, strict=True)]):
        for row, column in itertools.product(range(8), repeat=2):
            grid = [[""] * 8 for _ in range(8)]
            for index, line in enumerate(table):
                grid[2 + index][2 : 2 + len(line)] = line
            if grid[row][column]:
                continue
            grid[row][column] = "12345"
            with contextlib.suppress(HoldcheckError):
                found = read(tmp_path, "\n".join(map(",".join, grid)))
                assert any(12345 in condition.mass_t.values() for condition in found.conditions), grid


def test_the_manuals_layouts_and_headings_are_read(tmp_path):
    page = (Path(__file__).parents[3] / "docs" / "conditions.md").read_text("utf-8")
    expected = [("Alternate", "iron ore", {1: 9000, 3: 10500}), ("Part cargo", "iron ore", {3: 6000})]
    assert [rows(read(tmp_path, text)) for text in re.findall(r"```csv\n(.*?)```", page, re.S)] == [
        expected
    ] * 3
    lines = [line.split("|")[2:-1] for line in page.splitlines() if line.startswith("| ")][1:]
    found = [{TableOptions().key(text.strip()) for text in ",".join(line).split(",")} for line in lines]
    keys = ("name", "cargo", 3, "hold", "mass", "density", "stowage", "permeability")
    assert found == [{key} for key in keys]
