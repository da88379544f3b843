"""The least work on a model, and the calculation of the ship as reinforced."""

import json
from dataclasses import replace
from functools import cache

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import holdcheck
from holdcheck.calc.hold.measured import Condition
from holdcheck.plugins.outputs.advice import write_reinforced
from holdcheck.plugins.results.hold import evaluate
from holdcheck.plugins.results.title_block import TitleBlock
from holdcheck.test_models.hold.design import Design, Opening, Plating, Scantling
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

from support.rebuilding import rebuilt
from support.small_hold import ORE, SHIP, typed
from workings.hold import work

HALF = Practice(extent="port")


def design(floors_mm=12.0):
    return Design(
        holds=((2.55,) * 4,),
        outfitted=False,
        overhang_bays=1,
        girders_y_m=(0.0, 9.02),
        floors=Scantling(Plating(floors_mm), (Opening(10.25, 500, 800, shape="rectangle"),)),
        girders=Scantling(Plating(13.0), (Opening(0.0, 500, 700, shape="rectangle"),)),
    )


@cache
def assessed(ship, practice=HALF):
    return holdcheck.assess(build(ship, practice), ship_file(ship, practice))


def advised(result, rise, **options):
    target = round(rise * result.holds[0].cargo("iron ore").W_t)
    return holdcheck.reinforce(result, cargo="iron ore", target_t=target, aim="least-work", **options)


@settings(max_examples=4)
@given(st.sampled_from([9.5, 12.0]), st.floats(1.02, 2.0))
def test_the_ship_built_to_the_advice_reaches_the_target(floors_mm, rise):
    advice = advised(assessed(design(floors_mm)), rise)
    W = work(rebuilt(design(floors_mm), advice)[0])[0]["cargoes"][0]["W_t"]
    assert advice.W_after_t == pytest.approx(W, rel=1e-3) and advice.W_after_t >= advice.target_t
    assert {change.measure for change in advice.changes} <= {"insert", "stiffener"}
    assert not {"weaker-panel-left", "breadth-reduced"} & {notice.code for notice in advice.warnings}
    for change in (change for change in advice.changes if change.measure == "insert"):
        length, old = (0.82, floors_mm) if change.member == "floor" else (0.85, 13.0)
        holes = (0, 0.5 * (0.8 if change.member == "floor" else 0.7))
        assert change.thickness_mm % 2 == 0 and change.thickness_mm >= old + 2
        assert change.weld_m == pytest.approx(2 * (length + 1.8), abs=0.005)
        weights = [7.85 * change.thickness_mm * (length * 1.8 - hole) for hole in holes]
        assert change.plate_kg in [pytest.approx(kg, abs=0.5) for kg in weights]


def test_a_short_outer_bay_is_not_made_stronger_than_the_web_beyond_it():
    solid = replace(design(), girders_y_m=(0.0, 10.66), floors=Scantling(Plating(12.0), ()))
    result = assessed(solid)
    advice = advised(result, 3)
    assert (advice.limit, {change.member for change in advice.changes}) == ("measures", {"girder"})


def test_the_reinforced_result_is_that_of_the_rebuilt_model_with_its_doubts_and_bulkheads():
    practice = replace(HALF, openings="none")
    result = assessed(design(), practice)
    advice = advised(result, 1.3, without="stiffener")
    fresh, ours = assessed(rebuilt(design(), advice)[0], practice), advice.reinforced
    for new, own in zip(fresh.holds[0].cargoes, ours.holds[0].cargoes, strict=True):
        assert (own.W_t, own.W_least_t) == pytest.approx((new.W_t, new.W_least_t), rel=2e-3)
        assert own.W_bulkhead_t == pytest.approx(new.W_bulkhead_t)
    assert advice.W_least_after_t > 1.1 * result.holds[0].cargo("iron ore").W_least_t
    assert ours.bulkheads == result.bulkheads and len(ours.bulkheads) == 2
    assert ours.verdict == fresh.verdict
    assert {n.code for n in ours.warnings} == {"as-reinforced", *(n.code for n in fresh.warnings)}
    drawn = {plate.thickness_mm for member in ours.structure.holds[0].members for plate in member.web.plates}
    assert {change.thickness_mm for change in advice.changes} <= drawn


def test_the_calculation_is_marked_and_keeps_the_conditions_and_the_title_block(tmp_path):
    holds = typed([(12.0, [(8.8, 650)])] * 3, (13.0, [(1.2, 650)])).measured
    load = Condition("Heavy <ore>", "ore", {3: 3000})
    result = evaluate(holds, replace(SHIP, name="Ada"), [ORE], [load], report=TitleBlock("DOC-7", "B"))
    advice = holdcheck.reinforce(result, target_t=3000, aim="least-work")
    folder = write_reinforced(advice, tmp_path)

    written = json.loads((folder / "result.json").read_text("utf-8"))
    assert (result.passed, written["passed"], written["report"]["document_number"]) == (False, True, "DOC-7")
    assert len(written["reinforcement"][0]["changes"]) == len(advice.changes)
    page = (folder / "report.html").read_text("utf-8")
    for text in ("As reinforced: Ada", "DOC-7", "Heavy &lt;ore&gt;", advice.changes[0].description):
        assert text in page
    book = openpyxl.load_workbook(folder / "calculation.xlsx")
    assert any(advice.changes[0].description in str(row) for row in book["Basis"].values)
    assert all("As reinforced: Ada" in plot.read_text("utf-8") for plot in folder.glob("plots/*.svg"))
    assert holdcheck.compare(result, folder).holds[0].cargoes[0].W_b_t == pytest.approx(advice.W_after_t)


def test_a_target_that_is_met_has_no_calculation_as_reinforced(tmp_path):
    advice = advised(assessed(design()), 0.9)
    assert (advice.ends, write_reinforced(advice, tmp_path), list(tmp_path.iterdir())) == (0, None, [])
