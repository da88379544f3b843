"""The least work, the ends' own corrosion additions and the doubts, on small typed holds."""

from dataclasses import replace
from functools import reduce
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import holdcheck
from holdcheck.calc.hold.advice.measures import Scope
from holdcheck.calc.hold.direct import EndLoad, SolvedHold, WebShear
from holdcheck.calc.hold.measured import Doubt
from holdcheck.calc.messages import Notice
from holdcheck.plugins.results.hold import evaluate, with_direct

from support.small_hold import B_DB, DEPTH_MM, ORE, S1, S_MM, SHIP, SPACING, WIDTH_MM, typed
from workings.small_hold import force_kN, ore_t

FLOORS, GIRDER = [(12.0, [(8.8, 650)])] * 3, (13.0, [(1.2, 650)])
OUTLINE_M = 2 * (S_MM + DEPTH_MM) / 1000


def every_plan(thickness, opening, weight, buckles, eta2):
    """Rows of work, C_h, C_e and A_DB,h for a pair of ends, with even inserts that add 2 to 5 mm."""
    centre, height = opening
    sizes, rows = [thickness, *(t for t in range(2, 40, 2) if 2 <= t - thickness <= 5)], []
    for at_support, at_opening in product(sizes, sizes):
        areas = (S_MM * DEPTH_MM, S_MM * DEPTH_MM - WIDTH_MM * height)
        inserts = [
            7.85e-6 * a * t for a, t in zip(areas, (at_support, at_opening), strict=True) if t > thickness
        ]
        work = sum(inserts) + 50 * OUTLINE_M * len(inserts) + (1000 if inserts else 0)
        solid = force_kN(DEPTH_MM, at_support, buckles) / 1.1
        pierced = force_kN(DEPTH_MM - height, at_opening, buckles) / eta2
        lesser, half = min(solid, pierced), centre if pierced < solid else (B_DB - S1) / 2
        rows.append(
            (work, weight * lesser, weight * solid, SPACING * half) if weight else (work, lesser, lesser, 0)
        )
    return 2 * np.array(rows)


def every_choice(floors, girder):
    """The work and the W of every choice."""
    tables = [
        every_plan(t, holes[0], 1 if i == 1 else 0.5, i == 1, 1.2) for i, (t, holes) in enumerate(floors)
    ]
    tables.append(every_plan(girder[0], girder[1][0], 0, True, 1.15))
    work, *sums = (reduce(np.add.outer, [table[:, i] for table in tables]).ravel() for i in range(4))
    return work, ore_t(*sums)


def with_each_end(hold, change):
    def changed(member):
        return replace(member, **{side: end and change(end) for side, end in member.ends.items()})

    return replace(hold, floors=tuple(map(changed, hold.floors)), girders=tuple(map(changed, hold.girders)))


def with_each_strip(hold, **values):
    def cuts(some):
        return tuple(replace(cut, strips=tuple(replace(s, **values) for s in cut.strips)) for cut in some)

    return with_each_end(
        hold, lambda end: replace(end, cuts=cuts(end.cuts), opening_cuts=cuts(end.opening_cuts))
    )


def worked_t(advice, height=650):
    """W of FLOORS and GIRDER with the advice's inserts, and with manholes of this height."""

    def strengths(name, end, thickness, buckles, eta2):
        new = {c.panel: c.thickness_mm for c in advice.changes if (c.name, c.end) == (name, end)}
        return (
            force_kN(DEPTH_MM, new.get("at the support", thickness), buckles) / 1.1,
            force_kN(DEPTH_MM - height, new.get("at opening 1", thickness), buckles) / eta2,
        )

    C_h = C_e = 2 * min(strengths("GP", "aft", 13, True, 1.15))
    A_h = 0
    for name, weight in (("F1", 0.5), ("F2", 1), ("F3", 0.5)):
        solid, pierced = strengths(name, "port", 12, name == "F2", 1.2)
        C_h, C_e = C_h + 2 * weight * min(solid, pierced), C_e + 2 * weight * solid
        A_h += SPACING * (2 * 8.8 if pierced < solid else B_DB - S1)
    return ore_t(C_h, C_e, A_h)


@settings(max_examples=6)
@given(
    st.tuples(*[st.sampled_from([9.0, 10.5, 12.0, 13.0])] * 4),
    st.sampled_from([600, 800]),
    st.floats(0.02, 0.98),
)
def test_no_choice_is_less_work(t, height, share):
    floors, girder = [(own, [(8.8, height)]) for own in t[:3]], (t[3], [(1.2, height)])
    work, W = every_choice(floors, girder)
    target = W[0] + share * (W.max() - W[0])
    advice = holdcheck.reinforce(typed(floors, girder), target_t=target, aim="least-work", max_added_mm=5)

    assert (advice.status, advice.least_steel_t) == ("reached", None)
    advised = 1000 * advice.plate_t + 50 * advice.weld_m + 1000 * advice.ends
    assert advised == pytest.approx(work[target <= W].min(), rel=1.1e-3)
    assert np.abs(W[np.abs(work - advised) < 1e-6] - advice.W_after_t).min() < 1e-6
    assert advice.weld_m == pytest.approx(OUTLINE_M * len(advice.changes))


@pytest.mark.parametrize(
    ("plates", "sizes"),
    [
        ((13.0,), [16, 18, 20]),
        ((13.98,), [16, 18, 20, 22]),
        ((12.0, 15.0), [14, 18, 20]),
        ((14.5,), [18, 20, 22]),
    ],
)
def test_stock_inserts_are_even_and_add_two_millimetres_to_whatever_they_replace(plates, sizes):
    assert Scope(max_added_mm=8, aim="Least work").thicknesses(*plates) == sizes


def test_the_least_work_takes_no_gain_from_a_smaller_breadth():
    result = typed([(12.0, [(8.8, 650), (6.0, 648)])] * 3, GIRDER)
    target = 1.25 * result.holds[0].cargoes[0].W_t
    steel, work = (
        holdcheck.reinforce(result, target_t=target, aim=aim) for aim in ("least-steel", "least-work")
    )
    assert min(floor.B_DB_i_m for floor in steel.after.floors) == pytest.approx(12.0)
    assert min(floor.B_DB_i_m for floor in work.after.floors) == pytest.approx(17.6)
    assert work.W_after_t >= target


def test_a_patch_is_welded_all_round_unless_it_is_part_of_an_insert():
    result = typed(FLOORS, GIRDER)
    patches = holdcheck.reinforce(result, target_t=9000, without="insert,smaller,reinforced")
    assert (patches.ends, patches.weld_m) == (8, pytest.approx(8 * 2 * (0.5 + 0.65)))
    assert patches.plate_t == pytest.approx(7.85e-3 * 0.5 * 0.65 * (6 * 12 + 2 * 13))
    both = holdcheck.reinforce(result, target_t=20_000, without="closed,reinforced", max_added_mm=1)
    inserts = [change for change in both.changes if change.measure == "insert"]
    areas = {"at the support": 0.8 * 1.8, "at opening 1": 0.8 * 1.8 - 0.5 * 0.6}
    assert len(both.changes) == len(inserts) + 8
    assert both.plate_t == pytest.approx(
        sum(7.85e-3 * areas[one.panel] * one.thickness_mm for one in inserts)
    )
    assert both.weld_m == pytest.approx(OUTLINE_M * len(inserts))


@pytest.mark.parametrize("worst", ["F1", "F3", "G"])
def test_with_forces_the_work_starts_at_the_most_utilised_ends(worst):
    result = typed(FLOORS, GIRDER)
    loads = {
        (member.name, side): EndLoad((30 if member.name.startswith(worst) else 10) * (1 + index / 100), ())
        for index, member in enumerate((*result.holds[0].floors, *result.holds[0].girders))
        for side in member.ends
    }
    solved = with_direct(result, [SolvedHold("", loads, 200, 0, 300, 0.04, WebShear(1, *[np.zeros(0)] * 3))])
    advice = holdcheck.reinforce(solved, target_t=result.holds[0].cargoes[0].W_t + 20, aim="least-work")
    assert advice.ends == 2 and all(change.name.startswith(worst) for change in advice.changes)
    assert advice.after.direct.pressure_kN_m2 > 1.5 * advice.before.direct.pressure_kN_m2
    assert "forces-not-solved-again" in {notice.code for notice in advice.reinforced.warnings}


def test_an_end_keeps_its_own_corrosion_addition():
    plain = typed(FLOORS, GIRDER).measured[0]
    own = evaluate(
        [with_each_end(plain, lambda end: replace(end, t_c_mm=4.0))], replace(SHIP, rule="CSR"), [ORE]
    )
    common = evaluate([plain], replace(SHIP, rule="CSR", t_c_mm=4.0), [ORE])
    target = 1.5 * own.holds[0].cargoes[0].W_t
    first, second = (holdcheck.reinforce(one, target_t=target, without="close") for one in (own, common))
    assert (first.changes, first.W_after_t) == (second.changes, pytest.approx(second.W_after_t))
    assert {end.cut.t_c_mm for floor in first.after.floors for end in floor.ends.values()} == {4.0}


def in_doubt_of(worst):
    doubt = Doubt(Notice("deleted-elements", "Hold 3: in doubt", severity="high"), worst)
    return evaluate([replace(typed(FLOORS, GIRDER).measured[0], doubts=(doubt,))], SHIP, [ORE])


def test_the_least_w_is_that_of_the_worst_reading_with_the_same_inserts():

    result = in_doubt_of(with_each_end(typed(FLOORS, GIRDER).measured[0], with_higher_manholes))
    advice = holdcheck.reinforce(result, target_t=1.2 * result.holds[0].cargoes[0].W_t, aim="least-work")
    assert advice.W_after_t == pytest.approx(worked_t(advice))
    assert advice.W_least_after_t == pytest.approx(worked_t(advice, height=900))
    prices = {notice.code: notice.effect_t for notice in advice.warnings}
    assert prices["deleted-elements"]["ore"] == pytest.approx(worked_t(advice, 900) - worked_t(advice))
    assert "target-in-doubt" in prices and "least W is" in advice.statement


def with_higher_manholes(end):
    """The end with manholes of 900 mm."""
    cuts = (replace(c, strips=(replace(c.strips[0], height_mm=DEPTH_MM - 900),)) for c in end.opening_cuts)
    return replace(end, opening_cuts=tuple(cuts))


def test_a_closed_manhole_is_in_no_doubt_and_raises_none():
    result = in_doubt_of(with_each_end(typed(FLOORS, GIRDER).measured[0], with_higher_manholes))
    advice = holdcheck.reinforce(result, target_t=9000, without="insert,smaller,reinforced")
    assert advice.W_least_after_t == advice.W_after_t
    assert [notice.code for notice in advice.reinforced.warnings if notice.severity == "high"] == []


def test_a_doubt_of_the_steel_holds_for_the_inserts_too():
    result = in_doubt_of(with_each_strip(typed(FLOORS, GIRDER).measured[0], yield_mpa=235))
    advice = holdcheck.reinforce(result, target_t=1.5 * result.holds[0].cargoes[0].W_t, without="close")
    mild = with_each_strip(replace(advice.measured, doubts=()), yield_mpa=235)
    assert advice.W_least_after_t == pytest.approx(evaluate([mild], SHIP, [ORE]).holds[0].cargoes[0].W_t)


@pytest.mark.parametrize(("limit", "said"), [(2500.0, True), (3000.0, False), (None, False)])
def test_a_target_above_the_bulkheads_limit_is_pointed_out(limit, said):
    result = typed(FLOORS, GIRDER)
    hold = result.holds[0]
    result = replace(result, holds=(replace(hold, cargoes=(replace(hold.cargoes[0], W_bulkhead_t=limit),)),))
    advice = holdcheck.reinforce(result, target_t=3000)
    assert advice.W_bulkhead_t == advice.reinforced.holds[0].cargoes[0].W_bulkhead_t == limit
    assert ("bulkheads allow only 2500 t" in advice.statement) == said
    assert ("target-above-bulkheads" in {n.code for n in advice.warnings if n.severity == "high"}) == said


def test_two_holds_are_reinforced_one_after_the_other():
    first = typed(FLOORS, GIRDER).measured[0]
    result = evaluate([first, replace(first, number=2)], SHIP, [ORE])
    once = holdcheck.reinforce(result, hold=3, target_t=3000, aim="least-work").reinforced
    twice = holdcheck.reinforce(once, hold=2, target_t=3200, aim="least-work").reinforced
    assert [one.hold for one in twice.reinforcement] == ["Hold 3", "Hold 2"]
    assert twice.ship.name == "As reinforced: Unnamed ship"
    assert twice.hold(3).cargoes[0].W_t >= 3000 and twice.hold(2).cargoes[0].W_t >= 3200


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"aim": "cheap"}, "least-steel or least-work"),
        ({"aim": "least-work", "max_added_mm": 1}, "between 2 and 30"),
        ({"direct": True}, "no solved hold"),
        ({"conditions": "loads.csv"}, "already holds its conditions"),
    ],
)
def test_a_bad_request_is_refused(options, words):
    with pytest.raises(holdcheck.HoldcheckError, match=words):
        holdcheck.reinforce(typed(FLOORS, GIRDER), target_t=3000, **options)
