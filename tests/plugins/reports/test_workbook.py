"""calculation.xlsx: its formulas give the program's W, as written and after a reviewer's changes."""

import io
import shutil
import subprocess

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from holdcheck.plugins.reports.hold.report import describe
from holdcheck.plugins.reports.hold.workbook.book import to_xlsx

from support.report_cases import CARGOES, CHECKSUM, SHIP_NAME, modelled_result, typed_hold, typed_result


def workbook(result, values=False):
    return openpyxl.load_workbook(io.BytesIO(to_xlsx(result, describe(result))), data_only=values)


def rows_of(sheet, label):
    return [row for row in sheet.iter_rows() if row[0].value == label]


def loading(book, hold, symbol):
    return [cell.value for cell in rows_of(book[f"{hold.name} loading"], symbol)[-1][4:]]


def assert_agrees(book, result):
    for hold in result.holds:
        assert loading(book, hold, "W") == pytest.approx([cargo.W_t for cargo in hold.cargoes], rel=1e-9)
        assert loading(book, hold, "Governed by") == [cargo.governs for cargo in hold.cargoes]
        assert loading(book, hold, "A_DB,h")[0] == pytest.approx(hold.A_DB_h_m2)
        shown = [row[3].value for row in rows_of(book["Summary"], hold.name)]
        assert shown == [int(cargo.W_t) for cargo in hold.cargoes]


def retype(column, old, new):
    """An edit of every input with this value, at the port end of F2."""

    def edit(book):
        cells = [row[column] for row in rows_of(book["Hold 3 cuts"], "F2 port") if row[column].value == old]
        assert cells
        for cell in cells:
            cell.value = new

    return edit


def set_deduction(book):
    rows_of(book["Inputs"], "t_c")[0][1].value = 10


LOADS = {3: 4000, 4: 100}
UNCHANGED = {
    "typed": lambda: typed_result(loads=LOADS),
    "capped": lambda: typed_result(typed_hold(design_mass_t=3000), rule="RS"),
    "existing_ship": lambda: typed_result(typed_hold(1, None, girders=False), typed_hold(None), rule="S22"),
    "modelled": modelled_result,
}
# The edit in the workbook, and the same change made to the program's input.
EDITS = {
    "thinner": (retype(4, 13.0, 11.0), lambda: typed_result(typed_hold(outer_mm=11.0))),
    "other_opening": (retype(4, 13.0, 16.0), lambda: typed_result(typed_hold(outer_mm=16.0))),
    "tied_openings": (retype(4, 13.0, 13.505), lambda: typed_result(typed_hold(outer_mm=13.505))),
    "support_governs": (retype(3, 525, 1500), lambda: typed_result(typed_hold(hole_mm=-1200))),
    "worn_away": (retype(4, 13.0, 2.0), lambda: typed_result(typed_hold(outer_mm=2.0))),
    "deduction": (set_deduction, lambda: typed_result(t_c_mm=10)),
}


@pytest.fixture(scope="module")
def recalculated(tmp_path_factory):
    """Every case, worked by LibreOffice. openpyxl saves no values, so none of the program's is left to copy."""
    if not (office := shutil.which("soffice")):
        pytest.skip("LibreOffice (soffice) is not installed")
    folder = tmp_path_factory.mktemp("workbooks")
    books = {name: workbook(make()) for name, make in UNCHANGED.items()}
    for name, (edit, _) in EDITS.items():
        books[name] = workbook(UNCHANGED["typed"]())
        edit(books[name])
    for name, book in books.items():
        book.save(folder / f"{name}.xlsx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = [office, profile, "--headless", "--convert-to", "xlsx", "--outdir", "worked"]
    subprocess.run([*command, *(f"{name}.xlsx" for name in books)], cwd=folder, check=True, timeout=300)
    return {
        name: openpyxl.load_workbook(folder / "worked" / f"{name}.xlsx", data_only=True) for name in books
    }


@pytest.mark.parametrize("name", UNCHANGED)
def test_recalculation_gives_the_programs_w_and_every_stored_value(recalculated, name):
    result = UNCHANGED[name]()
    assert_agrees(recalculated[name], result)
    for sheet in workbook(result, values=True):
        for row in sheet.iter_rows():
            for cell in row:
                worked = recalculated[name][sheet.title][cell.coordinate].value
                stored = pytest.approx(cell.value, rel=1e-9) if isinstance(cell.value, float) else cell.value
                assert worked == stored, (sheet.title, cell.coordinate)


@pytest.mark.parametrize("name", EDITS)
def test_a_changed_input_gives_the_w_of_the_changed_ship(recalculated, name):
    changed = EDITS[name][1]()
    assert changed.holds[0].cargoes[0].W_t != typed_result().holds[0].cargoes[0].W_t
    assert_agrees(recalculated[name], changed)


def test_the_edits_reach_every_switch():
    holds = {name: make().holds[0] for name, (_, make) in EDITS.items()}
    breadths = {name: hold.floors[1].ends["port"].half_breadth_m for name, hold in holds.items()}
    assert [breadths[name] for name in ("thinner", "other_opening", "tied_openings")] == [10.2, 9.4, 10.2]
    assert breadths["support_governs"] == pytest.approx((23 - 0.82) / 2)
    every = [*holds.values(), *(hold for make in UNCHANGED.values() for hold in make().holds)]
    assert {cargo.governs for hold in every for cargo in hold.cargoes} >= {
        "X1",
        "X2",
        "hold full",
        "design loading",
    }


def test_conditions_and_the_change_from_the_report_are_live(recalculated):
    def verdicts(name):
        return [row[6].value for row in rows_of(recalculated[name]["Summary"], CARGOES[1].name)]

    assert verdicts("typed") == ["pass", "not checked"]
    assert verdicts("deduction") == ["FAIL", "not checked"]
    assert rows_of(recalculated["typed"]["Summary"], "Hold 3")[0][5].value == 0
    assert rows_of(recalculated["thinner"]["Summary"], "Hold 3")[0][5].value < 0


@settings(max_examples=8)
@given(
    st.floats(2, 30), st.floats(2, 30), st.floats(-1500, 1800), st.sampled_from(["S20", "S22", "RS", "TL"])
)
def test_stored_values_are_the_programs(outer_mm, inner_mm, hole_mm, rule):
    result = typed_result(typed_hold(outer_mm=outer_mm, inner_mm=inner_mm, hole_mm=hole_mm), rule=rule)
    assert_agrees(workbook(result, values=True), result)


def test_inputs_are_told_from_formulas_and_names_stay_text():
    book = workbook(typed_result(loads=LOADS))
    cells = [cell for sheet in book for row in sheet.iter_rows() for cell in row if cell.value is not None]
    yellow = [cell for cell in cells if cell.fill.fgColor.rgb == "FFFFF9DB"]
    assert {cell.data_type for cell in yellow} == {"n"}
    assert all(
        cell in yellow for cell in cells if cell.parent.title == "Hold 3 cuts" and cell.data_type == "n"
    )
    texts = {cell.value.strip() for cell in cells if cell.data_type == "s"}
    assert {SHIP_NAME, CHECKSUM, *(cargo.name for cargo in CARGOES)} <= texts
    assert not any("77" in cell.value and "$x" in cell.value for cell in cells if cell.data_type == "f")


def test_an_upper_bound_is_marked_beside_w():
    summary = workbook(typed_result(typed_hold(manholes=False)))["Summary"]
    assert [row[7].value for row in rows_of(summary, "Hold 3")] == ["UPPER BOUND"] * len(CARGOES)


def test_holds_of_one_name_get_sheets_of_their_own():
    names = workbook(typed_result(typed_hold(None), typed_hold(None))).sheetnames
    assert {"No. 1 from aft cuts", "No. 2 from aft loading"} <= set(names)
