"""What must not change the answer, and what may move it one way only."""

from dataclasses import replace
from functools import cache

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx

from holdcheck.test_models.hold.design import Change, Insert, Opening, Plating, Taper
from holdcheck.test_models.hold.generator import build
from holdcheck.test_models.hold.practice import Practice

from support.agreement import assess, assess_webs
from support.named_ships import SHIPS, SMALL

# Unlike fore and aft, and port and starboard, so that a turned or mirrored ship shows.
LOPSIDED = replace(SHIPS["unlike sides"], taper=Taper(0.5), bulkheads=SHIPS["tapering hold"].bulkheads)
AXES = [(forward, sign + up) for forward in "xyz" for up in "xyz" for sign in ("", "-") if up != forward]
few = settings(max_examples=3)


def strengths(result):
    """The strength of each end, by member and end."""
    hold = result.holds[0]
    return {
        (kind, index, side): end.governing_cut.strength_kN
        for kind, members in (("floor", hold.floors), ("girder", hold.girders))
        for index, member in enumerate(members)
        for side, end in member.ends.items()
        if end
    }


def answer(result):
    hold = result.holds[0]
    return strengths(result) | {"Z": hold.Z_kN_m2} | {cargo.name: cargo.W_t for cargo in hold.cargoes}


@cache
def plain(design):
    return assess(design)


def same_as_plain(practice, tolerance=1e-4):
    return answer(assess(LOPSIDED, practice)) == approx(answer(plain(LOPSIDED)), rel=tolerance)


@few
@given(st.integers(0, 1000), st.booleans())
def test_renumbering_and_flipped_normals(seed, flip):
    assert same_as_plain(Practice(renumber=True, flip_normals=flip, seed=seed))


@settings(max_examples=4)
@given(st.sampled_from(AXES), st.sampled_from(["N-mm", "N-m", "kN-m"]))
def test_axes_and_units(axes, units):
    assert same_as_plain(Practice(forward=axes[0], up=axes[1], units=units))


@few
@given(st.tuples(*[st.floats(-300, 300)] * 3))
def test_translation(shift):
    assert same_as_plain(Practice(shift_m=shift))


@few
@given(st.floats(0.55, 3.0), st.integers(1, 6), st.booleans())
def test_refinement(size_m, rows, triangles):
    assert same_as_plain(Practice(size_m=size_m, rows=rows, triangles=triangles), 1e-3)


def test_mirroring_swaps_the_sides_and_nothing_else():
    model, before = build(LOPSIDED), plain(LOPSIDED)
    after = assess(LOPSIDED, source=replace(model, nodes=model.nodes * np.array([1, -1, 1])))
    last, other = len(before.holds[0].girders) - 1, {"port": "starboard", "starboard": "port"}
    swapped = {
        (kind, index, other[side]) if kind == "floor" else (kind, last - index, side): strength
        for (kind, index, side), strength in strengths(before).items()
    }
    assert answer(after) == approx(answer(before) | swapped, rel=1e-4)


@st.composite
def places(draw):
    """A member, and a u in one of its outer bays."""
    if draw(st.booleans()):
        side = draw(st.sampled_from([1, -1]))
        return "floor", draw(st.sampled_from([102.55, 105.1])), side * 10.25
    return "girder", draw(st.sampled_from([0.0, -5.74])), draw(st.sampled_from([101.275, 111.475]))


@settings(max_examples=5)
@given(places(), st.integers(-12, 8), st.integers(1, 12), st.integers(0, 4), st.integers(1, 40))
def test_no_end_loses_strength_when_a_plate_is_thickened(place, start, length, level, half_millimetres):
    member, at_m, u_m = place
    plating = Plating(14 + half_millimetres / 2)
    insert = Insert(plating, (u_m + start / 10, u_m + (start + length) / 10), (level / 3, 9))
    after = strengths(assess_webs(replace(SMALL, changes=(Change(member, at_m, inserts=(insert,)),))))
    assert all(after[end] >= strength * (1 - 1e-6) for end, strength in strengths(plain(SMALL)).items())


@settings(max_examples=5)
@given(places(), st.integers(500, 780), st.integers(760, 1500), st.sampled_from(["oval", "rectangle"]))
def test_no_end_gains_strength_when_an_opening_is_enlarged(place, width_mm, height_mm, shape):
    member, at_m, u_m = place
    change = Change(member, at_m, openings=(Opening(u_m, width_mm, height_mm, shape=shape),))
    before, after = strengths(plain(SMALL)), strengths(assess_webs(replace(SMALL, changes=(change,))))
    assert all(after[end] <= strength * (1 + 1e-6) for end, strength in before.items())
    assert sum(after.values()) < sum(before.values())
