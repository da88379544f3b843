"""The bulkheads from the ship file to the verdict, the measured-hold file, the plots and the workbook."""

import io
import json
import re
import tomllib
from dataclasses import replace
from pathlib import Path

import openpyxl
import pytest
from matplotlib.text import Text
from pytest import approx

import holdcheck
from holdcheck.calc.bulkhead.evaluation import check_bulkheads
from holdcheck.extractor.bulkhead.options import BulkheadOption
from holdcheck.plugins.cli.program import app
from holdcheck.plugins.cli.summaries.inspection import print_inspection
from holdcheck.plugins.inputs.bulkhead.gauging_table import read_gaugings
from holdcheck.plugins.inputs.bulkhead.measured_tables import BulkheadTable
from holdcheck.plugins.inputs.bulkhead.options import apply_options
from holdcheck.plugins.outputs.measured_file import measured_text
from holdcheck.plugins.plots.bulkhead.drawing_set import bulkhead_drafts
from holdcheck.plugins.plots.style import house_style
from holdcheck.plugins.reports.hold.report import describe
from holdcheck.plugins.reports.hold.workbook.book import to_xlsx
from holdcheck.plugins.reports.html import to_html
from holdcheck.plugins.results.bulkhead import alike_groups, envelope
from holdcheck.test_models.hold.design import Bulkhead, Design, Plating
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

from workings.bulkhead import Corrugation

BULKHEAD = Bulkhead(
    1.0, upper_stool_m=2.2, widths_m=(0.9, 0.45, 0.9), strakes=((0, Plating(18), Plating(18)),)
)
DESIGN = Design(((2.55,) * 3,), (BULKHEAD,), overhang_bays=1, outfitted=False)
PRACTICE = Practice(extent="port", size_m=1.3, openings="deleted")
NAME = "<b>Ore</b> & $x_1$"
SHIP = ship_file(DESIGN, PRACTICE) | {"condition": [{"name": NAME, "cargo": "iron ore", "mass_t": {3: 2000}}]}


@pytest.fixture(scope="module")
def result():
    return holdcheck.assess(build(DESIGN, PRACTICE), SHIP)


@pytest.fixture(scope="module")
def holds(result, tmp_path_factory):
    path = tmp_path_factory.mktemp("bulkheads") / "holds.toml"
    path.write_text(measured_text(result), "utf-8")
    return path


def test_both_bulkheads_are_assessed_and_each_cargo_has_its_limit(result):
    content = result.to_dict()
    assert [(own["x_m"], own["status"]) for own in content["bulkheads"]] == [(98.75, "pass"), (108.9, "pass")]
    expected = Corrugation(DESIGN, BULKHEAD).worked(0.9 * 19)
    assert content["bulkheads"][0]["centre"]["water_alone"]["M_kNm"] == approx(expected["M_kNm"], rel=1e-4)
    ore, _, steel = result.holds[0].cargoes
    level = 1.8 + next(
        h / 100 for h in range(2000) if 3 * result.holds[0].volume.at(h / 100) > ore.W_bulkhead_t
    )
    at_limit = Corrugation(DESIGN, BULKHEAD).worked(0.9 * 19, (level, 3.0, 35))
    assert max(value for key, value in at_limit.items() if key.islower()) == approx(1, abs=2e-3)
    assert steel.W_bulkhead_t is None


def test_the_measured_hold_file_carries_them(result, holds):
    again = holdcheck.assess(holds)
    assert [own.utilisation for own in again.bulkheads] == approx(
        [own.utilisation for own in result.bulkheads]
    )
    for own, before in zip(again.bulkheads, result.bulkheads, strict=True):
        assert own.arrangement == before.arrangement
        assert [unit.element_ids for unit in own.units] == [unit.element_ids for unit in before.units]
        assert [unit.port_face for unit in own.measured.units] == [u.port_face for u in before.measured.units]


def test_fittings_from_the_ship_file_count_as_if_they_were_modelled(holds):
    plate = {"thickness_mm": 18, "yield_mpa": 315}
    table = {"x_m": 99, "gussets": {"height_m": 0.6, **plate}, "shedders": {"height_m": 1.1, **plate}}
    found = holdcheck.assess(holds, {"bulkhead": [table]})
    fitted = Corrugation(DESIGN, replace(BULKHEAD, gusset_m=0.6, shedder_m=1.1)).worked(0.9 * 19)
    aft, fwd = (own.centre for own in found.bulkheads)
    assert aft.water_alone.Z_le_cm3 == approx(fitted["Z_le_cm3"], rel=1e-4)
    assert fwd.credit == "No shedders or gussets."
    assert [override.setting for override in found.overrides].count("[[bulkhead]]") == 1


def test_a_given_gusset_on_a_sloping_top_counts_from_the_lower_face(result):
    level = result.bulkheads[0].measured
    sloping = replace(level, units=(replace(level.centre, stool_slope_deg=45),))
    option = BulkheadOption(gussets={"height_m": 1.2, "thickness_mm": 18, "yield_mpa": 315})
    (unit,) = apply_options([sloping], [option]).bulkheads[0].units
    assert unit.aft.gusset.top_m - unit.z_le_m == approx(1.2 - 1.0 / 2)


def test_inspect_gives_each_bulkhead_s_kind_and_sizes(capsys):
    found = holdcheck.inspect(build(DESIGN, PRACTICE), SHIP)
    aft, fwd = found.to_dict()["bulkheads"]
    assert (aft["x_m"], fwd["x_m"], aft["kind"]) == (98.75, 108.9, "vertically corrugated")
    assert (aft["a_m"], aft["depth_m"], aft["thickness_mm"]) == (0.9, 1.0, [18])
    print_inspection(found)
    assert "lower stool, upper stool" in " ".join(capsys.readouterr().out.split())


def test_wastage_that_meets_no_bulkhead_is_a_doubt(holds):
    found = holdcheck.assess(holds, {"bulkhead": [{"x_m": 50, "wastage_mm": 6}]})
    assert found.verdict == "in doubt"
    assert [notice.severity for notice in found.warnings if notice.code == "unused-setting"] == ["high"]


def surveyed(folder, rows, encoding="utf-8"):
    (folder / "survey.csv").write_text(rows, encoding)
    (folder / "ship.toml").write_text('[[bulkhead]]\ngaugings = "survey.csv"\n')
    return folder / "ship.toml"


def test_a_survey_that_meets_no_bulkhead_is_a_doubt(holds, tmp_path):
    ship = surveyed(tmp_path, "x_m,z_m,part,gauged_mm\n30,6,web,9\n")
    assert holdcheck.assess(holds, ship).verdict == "in doubt"


def test_a_gauged_bulkhead_that_fails_exits_1_only_with_strict(holds, tmp_path, capsys):
    rows = "Survey 2024\nPoint;X (m);Y (m);Z (m);Part;Gauged [mm]\nP1;109;-2,0;6,5;WEB;9,4\n"
    ship, out = surveyed(tmp_path, rows, "utf-16"), tmp_path / "out"
    command = ["assess", str(holds), "--ship", str(ship), "--out", str(out), "--no-plots"]
    assert [exit_status(command), exit_status([*command, "--strict"])] == [0, 1]
    content = json.loads((out / "result.json").read_text("utf-8"))
    aft, fwd = content["bulkheads"]
    assert (content["passed"], content["verdict"], aft["status"], fwd["status"]) == (
        True,
        "fail",
        "pass",
        "fail",
    )
    assert [(r["y_m"], r["part"], r["action"]) for r in fwd["repairs"]] == [([-2.025], "web", "renewal")]
    assert "survey.csv" in str(content["inputs"]) and "call for renewal" in capsys.readouterr().out


def exit_status(arguments):
    with pytest.raises(SystemExit) as stop:
        app(arguments)
    return stop.value.code


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ("part,z_m,gauged_mm\nweb,6,thin\n", "line 2"),
        ("part,z_m,gauged_mm\nweb,6,12,5\n", "more cells"),
        ("part,z_m,gauged_mm\nstool,6,12\n", "flange"),
        ("part,gauged_mm\nweb,12\n", "no column z_m"),
        ("nothing\n", "holds no gaugings"),
    ],
)
def test_a_bad_gauging_table_is_refused(tmp_path, rows, cause):
    with pytest.raises(holdcheck.HoldcheckError, match=cause):
        read_gaugings(surveyed(tmp_path, rows).with_name("survey.csv"))


def test_the_manual_s_typed_bulkhead_is_assessed(result):
    page = (Path(__file__).parents[3] / "docs" / "bulkheads.md").read_text("utf-8")
    option, typed = (
        tomllib.loads(code)["bulkhead"][0] for code in re.findall(r"```toml\n(.*?)```", page, re.S)
    )
    given = apply_options([BulkheadTable(**typed).bulkhead()], [BulkheadOption(**option)])
    (found,) = check_bulkheads(given.bulkheads, result.measured, result.ship).bulkheads
    assert found.centre.water_alone.F_kN == approx(1.35 * 1.025 * 9.81 * 12.1**2 / 2, rel=1e-3)
    assert found.passed and found.centre.credit.startswith("Effective shedders")


def test_like_bulkheads_share_a_sheet_and_a_part_of_the_report(result):
    with house_style():
        (draft,) = bulkhead_drafts(result)
    assert draft.title == "Bulkheads at x = 98.75 and 108.90 m"
    assert {"a = 0.900 m", "d = 1.000 m"} <= {text.get_text() for text in draft.figure.findobj(Text)}
    page = to_html(describe(result)).decode()
    assert page.count("Net sections") == 1 and NAME not in page and "&lt;b&gt;Ore" in page


def test_like_bulkheads_under_other_loads_are_told_once_at_their_worst(result):
    aft, fwd = (own.measured for own in result.bulkheads)
    both = check_bulkheads([aft, replace(fwd, foremost=True)], result.measured, result.ship).bulkheads
    (group,) = alike_groups(both)
    shown = envelope(group)
    assert shown.verdict.endswith("at x = 108.90 m.")
    assert [row.case.d_f_m for row in shown.conditions] == approx([0.9 * 19, 19])
    assert [unit.utilisation for unit in shown.units] == [unit.utilisation for unit in both[1].units]


def test_the_workbook_works_the_rule_in_formulas(result):
    data = to_xlsx(result, describe(result))
    values, formulas = (
        {
            row[0]: row[1]
            for row in openpyxl.load_workbook(io.BytesIO(data), data_only=only)["Bulkheads"].values
        }
        for only in (True, False)
    )
    expected = Corrugation(DESIGN, BULKHEAD).worked(0.9 * 19)  # water alone is the last case on the sheet
    assert (values["M"], values["bending"]) == approx((expected["M_kNm"], expected["bending"]), rel=1e-4)
    assert formulas["M"].startswith("=B") and formulas["bending"].count("B") == 3
