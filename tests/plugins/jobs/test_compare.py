"""Comparing results. Each effect on W is checked against the closed-form working of a ship with that change."""

import json
from copy import deepcopy
from dataclasses import replace
from functools import cache

import pytest
from typer.testing import CliRunner

import holdcheck
from holdcheck.calc.hold.measured import Cargo
from holdcheck.plugins.cli.program import app
from holdcheck.plugins.cli.summaries.comparison import print_comparison
from holdcheck.plugins.results.hold import evaluate
from holdcheck.test_models.hold.design import Change, Design, Insert, Opening, Plating
from holdcheck.test_models.hold.generator import build, ship_file, structure
from holdcheck.test_models.hold.practice import Practice
from holdcheck.test_models.hold.write_ocx import write_ocx

from workings.hold import work

DESIGN = Design(holds=((2.55,) * 4,), outfitted=False, overhang_bays=1, girders_y_m=(0.0, 5.74, 9.02))
# By member, position and end: the change, and what must be listed for it.
CHANGES = {
    ("floor", 105.1, "port"): (
        Change("floor", 105.1, inserts=(Insert(Plating(15.0), u_m=(9.02, 11.48)),)),
        {"thickness at the support": ((13,), (15,)), "thickness at the opening": ((13,), (15,))},
    ),
    ("floor", 107.65, "starboard"): (
        Change("floor", 107.65, openings=(Opening(-10.25, 500, 900),)),
        {"opening height": (750, 900)},
    ),
    ("girder", -5.74, "aft"): (Change("girder", -5.74, span_m=(102.55, 200)), {"counted": (True, False)}),
    ("girder", 9.02, "fwd"): (
        Change("girder", 9.02, closed_m=(108.925,)),
        {"opening": ("500 × 700 mm", None)},
    ),
}
CHANGED = replace(DESIGN, changes=tuple(change for change, _ in CHANGES.values()))
MOVED = Practice(shift_m=(-37.0, 0, 0), units="N-m", up="y", renumber=True)


@cache
def assessed(design, practice):
    return holdcheck.assess(build(design, practice), ship_file(design, practice))


@pytest.fixture(scope="module")
def plain():
    return assessed(DESIGN, Practice(extent="port"))


def ore_t(*changes):
    return work(replace(DESIGN, changes=changes))[0]["cargoes"][0]["W_t"]


def shifted(hold, by_m, number):
    floors = tuple(replace(floor, x_m=floor.x_m + by_m) for floor in hold.floors)
    return replace(
        hold,
        x_aft_m=hold.x_aft_m + by_m,
        x_fwd_m=hold.x_fwd_m + by_m,
        floors=floors,
        girders=(),
        number=number,
    )


def test_cad_against_an_fe_model_on_another_origin(tmp_path):
    write_ocx(tmp_path / "ship.3docx", *structure(DESIGN))
    cad = holdcheck.assess(tmp_path / "ship.3docx", ship_file(DESIGN) | {"model": {}})
    found = holdcheck.compare(cad, assessed(CHANGED, MOVED))

    assert found.x_shift_m == pytest.approx(-37)
    assert [notice.code for notice in found.warnings] == ["origin-differs"]
    (hold,) = found.holds
    ends = {(end.member, round(end.position_m, 2), end.end): end for end in hold.ends}
    assert list(ends) == list(CHANGES)
    for key, (change, listed) in CHANGES.items():
        assert {d.quantity: (d.a, d.b) for d in ends[key].differences} == listed
        assert ends[key].effect_t["iron ore"] == pytest.approx(ore_t(change) - ore_t(), rel=0.01)
    ore = hold.cargoes[0]
    assert ore.from_ends_t == pytest.approx(ore_t(*CHANGED.changes) - ore_t(), abs=2)
    assert ore.change_t == pytest.approx(ore.from_ends_t, abs=5)


def test_a_result_does_not_differ_from_itself_whatever_its_members_are_called(plain):
    renamed = plain.to_dict()
    renamed["holds"][0]["girders"].reverse()
    for number, floor in enumerate(renamed["holds"][0]["floors"]):
        floor["name"] = f"F{3 - number}"
    found = holdcheck.compare(plain, renamed)
    assert (found.differences, found.warnings, found.holds[0].ends, found.holds[0].differences) == ((),) * 4


def test_other_particulars_and_cargoes_are_listed(plain):
    cargoes = [Cargo("Ore fines", 3.0), Cargo("CEMENT", 1.5), Cargo("salt", 1.1)]
    other = evaluate(plain.measured, replace(plain.ship, rule="S22"), cargoes)
    found = holdcheck.compare(plain, other)
    (hold,) = found.holds
    listed = {d.quantity: (d.a, d.b) for d in (*found.differences, *hold.differences)}
    assert listed["rule"] == ("S20", "S22") and listed["corrosion_deduction_mm"] == (2.5, 2.0)
    assert listed["name of iron ore"] == ("iron ore", "Ore fines")
    assert listed["density_t_m3 of cement"] == (1.3, 1.5)
    assert "not-foremost-hold" in listed["warning"][1]
    present = [(c.name, c.W_a_t is not None, c.W_b_t is not None) for c in hold.cargoes]
    assert present[2:] == [("steel coils", True, False), ("salt", False, True)]
    assert (hold.ends, hold.cargoes[0].from_ends_t) == ((), 0)


@pytest.mark.parametrize(
    ("first", "second", "names", "shift"),
    [
        # Like holds, with the origin moved by one of them: the numbers decide.
        ([(0, 4), (13, 3)], [(13, 4), (26, 3)], [("Hold 4", "Hold 4"), ("Hold 3", "Hold 3")], 13),
        (
            [(0, 4), (13, 3)],
            [(13, 3), (26, 2)],
            [("Hold 4", None), ("Hold 3", "Hold 3"), (None, "Hold 2")],
            0,
        ),
        ([(0, 4)], [(0, 1)], [("Hold 4", "Hold 1")], 0),
        ([(0, 4)], [(0.2, 4)], [("Hold 4", "Hold 4")], 0.2),
        ([(0, 4)], [(50, None)], [("Hold 4", "Hold at x = 155.1 m")], 50),
        ([(0, 4)], [(50, 2)], [("Hold 4", None), (None, "Hold 2")], 0),
    ],
)
def test_holds_are_paired_by_place_and_number(plain, first, second, names, shift):
    a, b = (
        evaluate([shifted(plain.measured[0], *hold) for hold in holds], plain.ship, plain.cargoes)
        for holds in (first, second)
    )
    found = holdcheck.compare(a, b)
    assert [(hold.name_a, hold.name_b) for hold in found.holds] == names
    assert found.x_shift_m == pytest.approx(shift)
    assert not any(hold.ends for hold in found.holds)
    assert ("no-common-hold" in [n.code for n in found.warnings]) == (not any(map(all, names)))


def test_a_floor_that_one_result_lacks_is_worked_with_the_spacings_that_follow(plain):
    hold = plain.measured[0]
    fewer = evaluate([replace(hold, floors=hold.floors[::2])], plain.ship, plain.cargoes)
    for a, b, counted in ((plain, fewer, (True, False)), (fewer, plain, (False, True))):
        (end,) = holdcheck.compare(a, b).holds[0].ends
        assert (end.end, end.differences[0].a, end.differences[0].b) == ("both", *counted)
        assert end.effect_t["iron ore"] == pytest.approx(
            b.holds[0].cargoes[0].W_t - a.holds[0].cargoes[0].W_t
        )


def test_a_result_whose_w_was_edited_is_pointed_out(plain):
    edited = plain.to_dict()
    edited["holds"][0]["cargoes"][0]["W_t"] += 500
    assert [notice.code for notice in holdcheck.compare(plain, edited).warnings] == ["result-not-repeatable"]


def test_the_command_prints_text_and_json(plain, tmp_path):
    (tmp_path / "a").mkdir()
    content = plain.to_dict()
    content["ship"]["name"] = "[red]Işık\x1b[2J"
    (tmp_path / "a/result.json").write_text(json.dumps(content, ensure_ascii=False), encoding="utf-16")
    (tmp_path / "b.json").write_text(json.dumps(assessed(CHANGED, MOVED).to_dict()))
    arguments = ["compare", str(tmp_path / "a"), str(tmp_path / "b.json")]
    text = CliRunner().invoke(app, arguments)
    assert text.exit_code == 0
    assert "opening height: 750 → 900 mm" in text.output
    assert "[red]Işık" in text.output and "\x1b" not in text.output
    assert len(json.loads(CliRunner().invoke(app, [*arguments, "--json"]).stdout)["holds"][0]["ends"]) == 4


def damaged(content):
    content = deepcopy(content)
    content["holds"][0]["floors"][1]["ends"]["port"]["cut"]["strips"][0]["thickness_mm"] = "thick"
    return json.dumps(content)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        (lambda _: "GRID,1,,0.,0.,0.", "line 1: is not JSON"),
        (lambda content: json.dumps(content)[:5000], "cut short"),
        (lambda _: "[" * 100_000, "nested too deeply"),
        (lambda _: "[1, 2]", "not the result of a flooded-hold"),
        (lambda _: '{"schema_version": 1, "checks": []}', "not the result of a flooded-hold"),
        (lambda content: json.dumps(content | {"schema_version": 99}), "schema version 99.*Upgrade"),
        (lambda content: json.dumps(content | {"holds": []}), "damaged or edited at holds"),
        (damaged, r"holds\[0\].floors\[1\].ends.port.cut.strips\[0\].thickness_mm"),
        (None, "cannot be read"),
    ],
)
def test_what_is_no_result_is_refused(plain, tmp_path, text, words):
    if text:
        (tmp_path / "result.json").write_text(text(plain.to_dict()))
    with pytest.raises(holdcheck.HoldcheckError, match=f"result.json.*{words}"):
        holdcheck.compare(tmp_path, tmp_path)


def test_the_least_w_and_the_bulkheads_are_compared_and_may_be_missing(plain, capsys):
    first, second, old = (plain.to_dict() for _ in range(3))
    first["holds"][0]["cargoes"][0] |= {"W_least_t": 900.0, "W_bulkhead_t": 20_000.0}
    second["holds"][0]["cargoes"][0] |= {"W_least_t": 1150.0, "W_bulkhead_t": 19_000.0}
    first["bulkheads"][0]["status"], second["bulkheads"][0]["status"] = "pass", "fail"
    found = holdcheck.compare(first, second)
    print_comparison(found)
    lines = [" ".join(line.split()) for line in capsys.readouterr().out.splitlines()]
    assert {"iron ore least W 900 1150 +250.0", "iron ore bulkheads 20000 19000 -1000.0"} <= set(lines)
    assert [(d.quantity.split()[0], d.a, d.b) for d in found.differences] == [("bulkhead", "pass", "fail")]

    del old["bulkheads"]
    for key in ("W_least_t", "W_bulkhead_t", "bulkhead_limit_known"):
        del old["holds"][0]["cargoes"][0][key]
    print_comparison(holdcheck.compare(old, second))
    assert "least W not known 1150" in " ".join(capsys.readouterr().out.split())


@pytest.mark.parametrize("rule", ["CSR-BC", "CSR"])
def test_under_the_csr_an_ends_own_corrosion_addition_is_a_difference(plain, rule):
    hold, ship = replace(plain.measured[0], doubts=()), replace(plain.ship, rule=rule)
    floor = replace(hold.floors[1], port=replace(hold.floors[1].port, t_c_mm=4.0))
    other = replace(hold, floors=(hold.floors[0], floor, *hold.floors[2:]))
    found = holdcheck.compare(*(evaluate([one], ship, plain.cargoes) for one in (hold, other)))
    (end,), ore = found.holds[0].ends, found.holds[0].cargoes[0]
    assert [(d.quantity, d.b) for d in end.differences] == [("own t_c", 4.0)]
    assert end.effect_t["iron ore"] == pytest.approx(ore.change_t) and ore.change_t < 0
    assert found.warnings == ()
