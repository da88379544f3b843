"""The advice against every possible choice on small typed holds, each worked here from the rule's text."""

from functools import reduce
from itertools import product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import holdcheck
from holdcheck.calc.hold.advice.menu import front
from holdcheck.calc.hold.measured import (
    Cargo,
)
from holdcheck.plugins.results.hold import evaluate

from support.small_hold import B_DB, DEPTH_MM, PLAN_M2, S1, S_MM, SHIP, SPACING, WIDTH_MM, typed
from workings.small_hold import force_kN, ore_t

BAR_KG_M = 0.150 * 12 * 7.85


def every_plan(thickness, openings, weight, buckles, eta2, without):
    """Rows of kg, C_h, C_e and A_DB,h for a pair of ends. A girder has no weight."""
    added = (0,) if "insert" in without else (0, 0.5)
    sizes = [
        [height] + [600] * ("smaller" not in without) + [0] * ("closed" not in without)
        for _, height in openings
    ]
    rows = []
    for ring, at_support, heights, inserts in product(
        (False,) if "reinforced" in without else (False, True),
        added,
        product(*sizes),
        product(added, repeat=len(sizes)),
    ):
        kg, cuts = 7.85 * at_support * S_MM * DEPTH_MM / 1e6, []
        for (centre, before), height, insert in zip(openings, heights, inserts, strict=True):
            kg += (
                7.85
                * (thickness * WIDTH_MM * (before - height) + insert * (S_MM * DEPTH_MM - WIDTH_MM * height))
                / 1e6
            )
            if height:
                kg += ring * BAR_KG_M * 2 * (WIDTH_MM + height) / 1000
                cuts.append(
                    (
                        force_kN(DEPTH_MM - height, thickness + insert, buckles) / (1.1 if ring else eta2),
                        centre,
                    )
                )
        solid = force_kN(DEPTH_MM, thickness + at_support, buckles) / 1.1
        pierced, centre = next((cut for cut in cuts if cut[0] <= min(cuts)[0] * 1.0015), (np.inf, 0))
        lesser, half = min(solid, pierced), centre if pierced < solid else (B_DB - S1) / 2
        rows.append(
            (kg, weight * lesser, weight * solid, SPACING * half) if weight else (kg, lesser, lesser, 0)
        )
    return 2 * np.array(rows)


def every_choice(floors, girder, without=()):
    """The steel in t and the W of every choice."""
    tables = [every_plan(*end, 1 if i == 1 else 0.5, i == 1, 1.2, without) for i, end in enumerate(floors)]
    tables.append(every_plan(*girder, 0, True, 1.15, without))
    kg, C_h, C_e, A_h = (reduce(np.add.outer, [table[:, i] for table in tables]).ravel() for i in range(4))
    return kg / 1000, ore_t(C_h, C_e, A_h)


thicknesses = st.sampled_from([9.0, 10.5, 12.0, 14.0])
heights = st.sampled_from([620, 635, 650])
FLOORS = [(12.0, [(8.8, 650)])] * 3
GIRDER = (13.0, [(1.2, 650)])


@settings(max_examples=12)
@given(
    st.tuples(*[thicknesses] * 4),
    st.tuples(*[heights] * 5),
    st.sets(st.sampled_from(["insert", "closed", "smaller", "reinforced"]), max_size=2),
    st.floats(0.02, 1.15),
)
def test_no_choice_is_lighter_and_none_reaches_further(t, h, without, share):
    # The middle floor has two openings, so that the one that governs, and with it B_DB,i, can switch.
    floors = [(t[0], [(8.8, h[0])]), (t[1], [(8.8, h[1]), (7.2, h[2])]), (t[2], [(8.0, h[3])])]
    girder = (t[3], [(1.2, h[4])])
    steel, W = every_choice(floors, girder, without)
    target = W[0] + share * (W.max() - W[0])
    advice = holdcheck.reinforce(typed(floors, girder), target_t=target, without=without, max_added_mm=0.5)

    assert advice.W_before_t == pytest.approx(W[0])
    assert (advice.status == "out of reach") == (target > W.max()) or abs(target - W.max()) < 0.01
    if advice.status == "out of reach":
        target = np.floor(W.max())
        assert (advice.limit, advice.W_after_t) == ("measures", pytest.approx(W.max(), abs=1))
    least = steel[target <= W].min()
    assert advice.steel_t == pytest.approx(least, rel=1.1e-3)
    assert advice.least_steel_t <= least + 1e-9
    # The W that is advised is that of a real choice with that much steel.
    assert np.abs(W[np.abs(steel - advice.steel_t) < 1e-9] - advice.W_after_t).min() < 1e-6
    assert not any(change.measure.startswith(tuple(without)) for change in advice.changes)


@given(st.lists(st.tuples(*[st.integers(0, 4)] * 3), min_size=1, max_size=30))
def test_the_front_keeps_exactly_the_rows_that_nothing_beats(rows):
    def beaten(row):
        return any(o != row and o[0] <= row[0] and o[1] >= row[1] and o[2] >= row[2] for o in rows)

    kept = [rows[index] for index in front(*np.array(rows, float).T)]
    assert sorted(kept) == sorted({row for row in rows if not beaten(row)})


def test_closing_the_openings_hands_over_to_C_e_and_warns_of_access():
    result = typed(FLOORS, GIRDER)
    advice = holdcheck.reinforce(result, target_t=9000, without="insert,smaller,reinforced")
    floor = advice.after.floors[1]
    assert result.holds[0].floors[1].B_DB_i_m == pytest.approx(2 * 8.8)
    assert (floor.B_DB_i_m, floor.B_DB_h_m) == (pytest.approx(B_DB - S1), None)
    assert advice.after.C_h_kN == pytest.approx(advice.after.C_e_kN)
    assert {"access-closed", "steel-estimated"} <= {notice.code for notice in advice.warnings}


def test_a_gain_from_a_smaller_breadth_is_told_apart_from_strength():
    # The outer opening governs by a hair. Made lower, it leaves the inner one, which is as weak, to set B_DB,i.
    result = typed([(12.0, [(8.8, 650), (6.0, 648)])] * 3, GIRDER)
    before = result.holds[0].cargoes[0].W_t
    advice = holdcheck.reinforce(result, target_t=1.25 * before, without="insert,closed,reinforced")
    assert min(floor.B_DB_i_m for floor in advice.after.floors) == pytest.approx(12.0)
    message = next(notice.message for notice in advice.warnings if notice.code == "breadth-reduced")
    assert before <= float(message.split("would be ")[1].split()[0]) < 1.03 * before


def test_a_lower_eta2_is_flagged_as_the_societys_decision():
    result = typed(FLOORS, GIRDER)
    target = result.holds[0].cargoes[0].W_t + 50
    advice = holdcheck.reinforce(
        result, target_t=target, without=["Inserts", "close", "smaller_opening"], eta2=1.12
    )
    assert {(change.measure, change.eta2) for change in advice.changes} == {("reinforced-opening", 1.12)}
    assert "society's decision" in next(n.message for n in advice.warnings if n.code == "society-decision")


@pytest.mark.parametrize(
    ("design_mass_t", "target_t", "status", "limit", "words"),
    [
        (None, 1000, "already met", None, "already met"),
        (3000, 3500, "out of reach", "design loading", "intact design loading, 3000 t"),
        (1500, 3500, "out of reach", "design loading", "W stays at 1500 t"),
        (3000, 3000, "reached", None, "to 3000 t"),
        (None, 20_000, "out of reach", "measures", "Even then the hold is full at 10909 t"),
    ],
)
def test_what_stands_in_the_way_is_named(design_mass_t, target_t, status, limit, words):
    advice = holdcheck.reinforce(typed(FLOORS, GIRDER, design_mass_t), target_t=target_t)
    assert (advice.status, advice.limit) == (status, limit)
    assert words in advice.statement
    assert bool(advice.changes) == (advice.W_after_t > advice.W_before_t)


def test_a_full_hold_is_the_limit_for_a_light_cargo():
    result = evaluate(typed(FLOORS, GIRDER).measured, SHIP, [Cargo("coke", 1.2)])
    advice = holdcheck.reinforce(result, target_t=9000)
    assert (advice.limit, advice.W_after_t) == ("hold full", pytest.approx(1.2 * 16 * PLAN_M2 / 1.1))


def test_unlike_sides_are_advised_apart_and_it_is_said():
    advice = holdcheck.reinforce(typed(FLOORS, GIRDER, starboard=(12.0, [(8.8, 1000)])), target_t=3000)
    assert advice.W_after_t >= 3000
    assert "sides-unlike" in {notice.code for notice in advice.warnings}


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"target_t": float("nan")}, "target in tonnes"),
        ({"target_t": -5}, "target in tonnes"),
        ({"hold": 7}, "No hold 7"),
        ({"cargo": "coal"}, "'ore'"),
        ({"without": "doublers"}, "No measure is called 'doublers'"),
        ({"eta2": 1.0}, "between 1.1 and 1.2"),
        ({"max_added_mm": 0}, "insert may add"),
        ({"ship": {}}, "already holds its ship file"),
    ],
)
def test_a_bad_request_is_refused(options, words):
    with pytest.raises(holdcheck.HoldcheckError, match=words):
        holdcheck.reinforce(typed(FLOORS, GIRDER), **{"target_t": 3000} | options)
