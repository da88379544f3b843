"""Details of real floors and girders, and each member's own gross thickness."""

from dataclasses import replace

import pytest
from pytest import approx

from holdcheck import HoldcheckError
from holdcheck.extractor.model import BeamSection
from holdcheck.test_models.hold.design import InnerBottom, Opening, Plating, Scantling, Slots, Well
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

from support.agreement import assess_webs, differences, expected
from support.model_edits import shells, with_dummy_rods
from support.short_hold import SHORT

CSR = {"rule": "CSR", "deadweight_t": 75_000, "freeboard_type": "B"}


@pytest.fixture(scope="module")
def plain():
    return build(SHORT)


def doubts(result):
    return [notice.code for notice in result.warnings if notice.severity != "note"]


def test_slots_scallops_rings_and_short_stiffeners_raise_no_doubt():
    # The ring comes within 50 mm of the stiffeners beside it, and still divides no panel.
    floors = Scantling(
        Plating(14.0), (Opening(10.25, 720, 750),), ring_mm=150, scallop_mm=50, flange_to_flange=True
    )
    design = replace(SHORT, floors=replace(floors, slots=Slots(280, 30)))
    result = assess_webs(design, Practice(offsets=True))
    assert differences(result, expected(design)) == []
    assert doubts(result) == []


def test_bars_too_light_to_be_stiffeners_divide_nothing(plain):
    model = with_dummy_rods(plain, shells(plain, "floor"))
    probe = replace(model.groups[-1], section=BeamSection(225.0, shape="ROD-ONLY"))
    result = assess_webs(SHORT, source=replace(model, groups=(*model.groups[:-1], probe)))
    assert differences(result, expected(SHORT)) == []
    (notice,) = (notice for notice in result.warnings if notice.code == "light-stiffeners")
    assert min(notice.element_ids) >= 2 * 10**6


def test_each_floor_under_a_ramp_has_its_own_depth():
    design = replace(SHORT, inner_bottom=InnerBottom(rise_m=((102.55, 0), (110.2, 0.6))))
    floors = assess_webs(design).holds[0].floors
    areas = [floor.ends["port"].A_f_mm2 for floor in floors]
    assert areas == approx([depth * (14 - 2.5) for depth in (1800, 2000, 2200)], rel=0.002)
    assert [floor.ends["port"].s1_m for floor in floors] == approx([0.82] * 3, abs=0.005)


def test_a_floor_that_a_well_cuts_down_still_counts():
    design = replace(SHORT, wells=Well(frames=4, depth_m=0.8), floors=replace(SHORT.floors, slots=Slots()))
    end = assess_webs(design).holds[0].floors[0].ends["port"]
    assert end.A_f_mm2 == approx((1800 - 800) * (14 - 2.5), rel=0.002)


def net_thicknesses(result):
    """Of the first floor's ends, and of the port girder's."""
    hold = result.holds[0]
    ends = (*hold.floors[0].ends.values(), *hold.girders[-1].ends.values())
    return [end.A_f_mm2 / 1800 for end in ends[:2]] + [end.A_g_mm2 / 1800 for end in ends[2:]]


def test_a_csr_model_gets_back_half_of_each_members_own_addition(plain):
    # t_c is 2.0 mm in a void space, 3.0 in ballast, and 3.5 between ballast and heated fuel oil.
    members = [
        {"member": "floor", "side": "port", "spaces": "void"},
        {"member": "girder", "end": "fwd", "spaces": ["ballast", "heated fuel oil"]},
    ]
    model = ship_file(SHORT)["model"] | {"thickness_basis": "csr"}
    result = assess_webs(SHORT, source=plain, ship=CSR, model=model, member=members)
    assert net_thicknesses(result) == approx([14 - 1.0, 14 - 1.5, 15 - 1.5, 15 - 1.75])


def test_a_members_voluntary_addition_takes_the_place_of_the_models(plain):
    members = [
        {"member": "floor", "side": "port", "voluntary_addition_mm": 2},
        {"member": "girder", "end": "aft", "voluntary_addition_mm": 0},
    ]
    plates = [{"role": "girder", "thickness_mm": 16}]
    model = ship_file(SHORT)["model"] | {"voluntary_addition_mm": 0.5, "plate": plates}
    result = assess_webs(SHORT, source=plain, ship=CSR, model=model, member=members)
    assert net_thicknesses(result) == approx([14 - 2 - 3, 14 - 0.5 - 3, 16 - 3, 16 - 0.5 - 3])


@pytest.mark.parametrize(
    ("rule", "model", "member", "words"),
    [
        ("S20", {}, {"spaces": "void"}, "corrosion addition of the CSR"),
        ("CSR", {"thickness_basis": "csr"}, {"voluntary_addition_mm": 1}, "has no voluntary addition"),
    ],
)
def test_settings_that_contradict_the_rule_or_the_basis_are_refused(plain, rule, model, member, words):
    with pytest.raises(HoldcheckError, match=words):
        assess_webs(
            SHORT, source=plain, ship={"rule": rule}, model=model, member=[{"member": "floor"} | member]
        )
