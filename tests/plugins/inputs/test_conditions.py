"""Loading conditions from tables."""

import openpyxl
import pytest

from holdcheck import HoldcheckError
from holdcheck.calc.hold.measured import Cargo
from holdcheck.plugins.inputs.hold.conditions import read_conditions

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
