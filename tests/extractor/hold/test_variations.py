"""Every kind of ship and of modelling, alone and combined, against the closed-form working."""

from dataclasses import replace

import pytest
from pytest import approx

from holdcheck.test_models.hold.deck import write_deck
from holdcheck.test_models.hold.generator import build, opening_tables
from holdcheck.test_models.hold.practice import Practice

from support.agreement import FAULTS, assess, assess_webs, codes, differences, expected
from support.named_ships import PRACTICES, SHIPS, SMALL, WHOLE_SHIP
from support.random_ships import random_case

# These differ from a plain model in the deck, so they go through a file.
IN_THE_DECK = ("N and m", "kN and m", "second order", "membranes and rods", "beams")
IN_THE_WEBS = ("net", "net and halved", "membranes and rods", "beams", "fine zones", "kN and m")
KINDS = {"deleted elements": "deleted elements", "thin patches": "suspected thin patch"}
KINDS |= {"openings in the ship file": "ship file"}
UNDER_THE_HOLD = (
    "floors",
    "girders",
    "changes",
    "girders_y_m",
    "starboard_girders_y_m",
    "duct_keel",
    "brackets",
)
NOTICES = {
    "no hopper": {"no-hopper"},
    "partial floors": {"direct-calculation"},
    "no web stiffeners": {"unstiffened-web"},
    "deleted elements": {"deleted-elements"},
    "thin patches": {"thin-patch"},
}


def opening_kinds(hold):
    ends = [end for member in (*hold.floors, *hold.girders) for end in member.ends.values()]
    return {end.opening_cut.opening.kind for end in ends}


@pytest.mark.parametrize("name", SHIPS)
def test_ship(name):
    design = SHIPS[name]
    same_hold = replace(design, **{key: getattr(SMALL, key) for key in UNDER_THE_HOLD}) == SMALL
    result = (assess_webs if same_hold else assess)(design)
    assert differences(result, expected(design)) == []
    assert not codes(result) & FAULTS
    assert codes(result) >= NOTICES.get(name, set())


@pytest.mark.parametrize("name", PRACTICES)
def test_practice(name, tmp_path):
    practice = PRACTICES[name]
    model = build(SMALL, practice)
    source = write_deck(model, tmp_path / "hold.bdf", practice) if name in IN_THE_DECK else model
    result = (assess_webs if name in KINDS or name in IN_THE_WEBS else assess)(SMALL, practice, source)
    assert differences(result, expected(SMALL, practice)) == []
    assert opening_kinds(result.holds[0]) == {KINDS.get(name, "true shape")}
    assert result.thickness_basis.startswith("net" if practice.deducted_mm else "gross")
    placement = result.structure.hull.placement
    found = placement.extent, placement.forward.lstrip("+"), placement.up.lstrip("+"), placement.units
    assert found == (practice.extent, practice.forward, practice.up, practice.units.partition("-")[2])
    assert not codes(result) & FAULTS
    assert codes(result) >= NOTICES.get(name, set())


@pytest.mark.parametrize("seed", [6, 9, 15, 38])
def test_random_combination(seed):
    design, practice = random_case(seed)
    assert differences(assess(design, practice), expected(design, practice)) == []


def test_a_whole_ship_has_nine_holds_and_the_foremost_floods_deepest():
    practice = Practice(extent="port", rows=1, size_m=3.0)
    result = assess(WHOLE_SHIP, practice)
    assert differences(result, expected(WHOLE_SHIP)) == []
    assert [hold.number for hold in result.holds] == list(range(9, 0, -1))
    assert [hold.d_f_m for hold in result.holds[-2:]] == approx([17.1, 19.0])


def test_openings_left_out_give_an_upper_bound_and_say_so():
    practice = PRACTICES["openings in the ship file"]
    result = assess_webs(SMALL, source=build(SMALL, practice))
    assert "no-openings" in codes(result)
    assert result.holds[0].cargoes[0].W_t > 1.2 * expected(SMALL)[0]["cargoes"][0]["W_t"]


@pytest.mark.parametrize("form", ["deleted", "patch"])
def test_the_ship_file_replaces_openings_meshed_at_the_wrong_size(form):
    real = SHIPS["smaller openings"]
    result = assess_webs(SMALL, Practice(openings=form), opening=opening_tables(real))
    assert differences(result, expected(real)) == []
    assert opening_kinds(result.holds[0]) == {"ship file"}


def test_one_table_puts_an_opening_in_every_floor_or_in_every_bay():
    tables = [
        {"member": "floor", "y_m": [10.25], "width_mm": 500, "height_mm": 750},
        {"member": "girder", "y_m": [0, 2.46, 5.74, 9.02], "width_mm": 500, "height_mm": 700},
    ]
    assert (
        differences(assess_webs(SMALL, Practice(openings="ship file"), opening=tables), expected(SMALL)) == []
    )
