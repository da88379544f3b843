"""What a solved hold adds to the plots, the report, the workbook and the exports."""

import io

import numpy as np
import openpyxl
import pytest
from matplotlib.text import Text

import holdcheck
from holdcheck.plugins.exports.hold.fields import fields_of
from holdcheck.plugins.plots.hold.drawing_set import drafts
from holdcheck.plugins.plots.style import house_style
from holdcheck.plugins.reports.hold.report import describe
from holdcheck.plugins.reports.hold.scene.view import scene_of
from holdcheck.plugins.reports.hold.workbook.book import to_xlsx
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

from support.named_ships import ship
from support.report_cases import page_tree


@pytest.fixture(scope="module")
def result():
    design, practice = ship(), Practice(extent="port")
    return holdcheck.assess(build(design, practice), ship_file(design, practice), direct=True)


def test_the_plan_has_every_ends_utilisation_and_ranks_the_first_four(result):
    with house_style():
        plan = next(draft for draft in drafts(result) if draft.kind == "plan")
    axes, ends = plan.figure.axes[0], result.holds[0].direct.ends
    assert [text.get_text() for text in axes.texts if text.get_bbox_patch()] == ["1", "2", "3", "4"]
    assert {f"{end.utilisation:.2f}" for end in ends} <= {text.get_text() for text in axes.texts}
    assert f"utilisation {ends[0].utilisation:.2f}" in [text.get_text() for text in plan.figure.findobj(Text)]
    assert plan.rendered().svg.count(b"<path") < 1000


def test_the_exported_stress_carries_the_force_of_an_end(result):
    """Shear stress times section, over a panel with no opening, is the force in it."""
    fields, end = fields_of(result), result.holds[0].direct.end("F2", "port")
    rows = np.isin(fields.values["element_id"], end.element_ids)
    assert fields.values["utilisation"][rows] == pytest.approx(end.utilisation)
    force_kN = fields.values["shear_stress_mpa"][rows].mean() * 1800 * 13 / 1000
    assert force_kN == pytest.approx(end.shear_force_kN, rel=0.15)


def test_the_report_says_why_the_first_yield_is_not_w_and_the_view_opens_on_utilisation(result):
    text = page_tree(describe(result)).text_content()
    assert f"is {result.holds[0].direct.first_end}, at" in text and "W stays the rule's" in text
    assert [mode["name"] for mode in scene_of(result)["holds"][0]["modes"][:2]] == [
        "utilisation",
        "shear stress",
    ]


def test_the_workbook_divides_each_force_by_the_strength_on_the_sheet_of_cuts(result):
    book = openpyxl.load_workbook(io.BytesIO(to_xlsx(result, describe(result))), data_only=True)
    rows = [row for row in book["Hold 3 direct"].values if isinstance(row[0], int)]
    assert [row[5] for row in rows] == pytest.approx([end.utilisation for end in result.holds[0].direct.ends])
