"""The advised ship, built by the generator from the list of changes, and assessed afresh."""

import json
from collections import Counter
from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from typer.testing import CliRunner

import holdcheck
from holdcheck.plugins.cli.program import app
from holdcheck.plugins.plots.hold.advice import advice_sheet
from holdcheck.plugins.plots.style import house_style, render
from holdcheck.test_models.hold.design import Design, Horizontal, Opening, Plating, Scantling
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

from support.rebuilding import rebuilt, steel_t

HOLES = tuple(Opening(y, 500, 800, shape="rectangle") for y in (6.97, 10.25))
HOLE = (Opening(0.0, 500, 700, shape="rectangle"),)
PLAIN = Design(
    holds=((2.55,) * 4,),
    outfitted=False,
    overhang_bays=1,
    girders_y_m=(0.0, 5.74),
    floors=Scantling(Plating(12.0), HOLES),
    girders=Scantling(Plating(13.0), HOLE),
)
THIN = replace(PLAIN, floors=Scantling(Plating(9.0), HOLES), girders=Scantling(Plating(9.0), HOLE))
LEVEL_BARS = replace(
    PLAIN,
    girders=Scantling(Plating(12.0), HOLE, verticals=False, horizontals=(Horizontal(0.45), Horizontal(1.35))),
)
HALF = Practice(extent="port")
# A ship, its mesh, the rise in W that is asked for, what is ruled out, and what the advice must then use.
CASES = {
    "closed": (PLAIN, HALF, 1.6, ("smaller",), {"closed-opening", "insert"}),
    "anything": (PLAIN, HALF, 1.5, (), {"smaller-opening", "insert"}),
    "stiffeners": (THIN, Practice(), 1.2, ("insert", "closed", "smaller", "reinforced"), {"stiffener"}),
    "level bars": (LEVEL_BARS, Practice(noise_mm=0.2), 1.45, ("closed", "smaller"), {"insert"}),
    "rings": (PLAIN, HALF, 1.04, ("insert", "closed", "smaller", "stiffener"), {"reinforced-opening"}),
}


@cache
def assessed(design, practice):
    return holdcheck.assess(build(design, practice), ship_file(design, practice))


@cache
def advised(case):
    design, practice, rise, without, _ = CASES[case]
    result = assessed(design, practice)
    target = round(rise * result.holds[0].cargo("iron ore").W_t)
    return holdcheck.reinforce(result, cargo="Iron Ore", target_t=target, without=without)


@pytest.mark.parametrize("case", CASES)
def test_the_advised_ship_carries_the_target_and_weighs_what_was_said(case):
    design, *_, expected = CASES[case]
    advice = advised(case)
    assert advice.status == "reached"
    assert expected <= {change.measure for change in advice.changes}
    assert advice.least_steel_t <= advice.steel_t <= 1.02 * advice.least_steel_t

    changed, tables = rebuilt(design, advice)
    model = build(changed)
    hold = holdcheck.assess(model, ship_file(changed) | {"member": tables}).holds[0]
    assert hold.cargo("iron ore").W_t == pytest.approx(advice.W_after_t, rel=5e-4)
    assert advice.W_after_t >= advice.target_t
    assert [f.B_DB_i_m for f in hold.floors] == pytest.approx(
        [f.B_DB_i_m for f in advice.after.floors], abs=0.005
    )
    rings = [change.steel_kg for change in advice.changes if change.measure == "reinforced-opening"]
    assert steel_t(model) - steel_t(build(design)) == pytest.approx(
        advice.steel_t - sum(rings) / 1000, abs=1e-3
    )
    assert all(kg in (pytest.approx(2.6 * 14.13), pytest.approx(2.4 * 14.13)) for kg in rings)


@pytest.mark.parametrize("case", CASES)
def test_the_advice_is_symmetric(case):
    advice = advised(case)
    y = {girder.name: girder.y_m for girder in advice.before.girders}

    def described(change, side):
        floor = change.member == "floor"
        u = side * np.mean(change.u_m) if floor else np.mean(change.u_m)
        member = change.name if floor else round(side * y[change.name], 2)
        return change.measure, member, round(u + 0.001, 2), change.thickness_mm, change.height_mm

    assert Counter(described(c, 1) for c in advice.changes) == Counter(
        described(c, -1) for c in advice.changes
    )


def test_an_insert_names_the_shells_that_it_replaces():
    model, change = (
        build(THIN),
        holdcheck.reinforce(
            assessed(THIN, Practice()), cargo="iron ore", target_t=4000, without="close"
        ).changes,
    )
    insert = next(c for c in change if c.measure == "insert" and c.member == "floor")
    corners = model.nodes[model.shells[np.isin(model.shell_ids, insert.element_ids)]] / 1000
    assert (corners[..., 1].min(), corners[..., 1].max()) == pytest.approx(insert.u_m, abs=1e-3)
    assert np.ptp(corners[..., 0]) < 1e-6


def test_a_panel_that_the_rule_leaves_unchecked_is_pointed_out():
    assert "weaker-panel-left" in {notice.code for notice in advised("closed").warnings}
    assert "weaker-panel-left" not in {notice.code for notice in advised("rings").warnings}


def test_the_sheet_shows_every_detail_and_keeps_names_as_text():
    advice = advised("closed")
    advice = replace(advice, cargo="=77+11 $x_$", ship=replace(advice.ship, name="<i>M/V & Co</i>"))
    with house_style():
        figure = advice_sheet(advice)
        svg = render(figure)[1].decode()
    assert len(figure.axes) == 1 + len(advice.details)
    assert "=77+11 $x_$" in svg and "&lt;i&gt;M/V &amp; Co&lt;/i&gt;" in svg
    assert "Closed manholes take away access." in svg


def test_the_command_takes_a_measured_hold_file_and_exits_1_out_of_reach(tmp_path, capfd):
    from holdcheck.test_models.hold.deck import write_deck

    run, ship = CliRunner().invoke, tmp_path / "ship.toml"
    ship.write_text("[[hold]]\nnumber = 3\nx_m = 105\ndesign_mass_t = 6000\n")
    deck = write_deck(build(PLAIN, HALF), tmp_path / "hold.bdf", HALF)
    assert (
        run(app, ["extract", str(deck), "--ship", str(ship), "--out", str(tmp_path / "holds.toml")]).exit_code
        == 0
    )
    common = [
        "reinforce",
        str(tmp_path / "holds.toml"),
        "--cargo",
        "iron ore",
        "--out",
        str(tmp_path / "out"),
    ]

    done = run(
        app, [*common, "--hold", "3", "--target-t", "5500", "--without", "closed-opening", "--no-reports"]
    )
    assert (done.exit_code, "5500 t is reached" in done.output) == (0, True)
    assert (tmp_path / "out/advice.png").read_bytes().startswith(b"\x89PNG")

    done = run(app, [*common, "--target-t", "7000", "--no-plots"])
    written = json.loads((tmp_path / "out/advice.json").read_text(encoding="utf-8"))
    assert (done.exit_code, written["limit"], written["W_after_t"]) == (1, "design loading", 6000)
    assert "earlier run" in done.output
    assert capfd.readouterr().out == ""
