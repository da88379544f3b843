"""The price of each doubt of the ship as a whole is the difference between two closed-form workings."""

from dataclasses import replace
from functools import cache

import numpy as np
import pytest
from pytest import approx

import holdcheck
from holdcheck.extractor.hold import recognition, survey
from holdcheck.test_models.hold.design import Bulkhead, Change, Insert, Plating
from holdcheck.test_models.hold.generator import build

from support.agreement import assess_webs, codes, expected
from support.model_edits import shells, with_plates, with_thickness
from support.named_ships import ship
from support.placed import QUICK

DESIGN = ship(holds=((2.55,) * 3,), bulkheads=(Bulkhead(0.0, None),))
PRACTICE = replace(QUICK, openings="ship file")
GRADES = {"yield_mpa": {"1": 235, "2": 315, "3": 355}}
KNOWN = GRADES | {"centreline_thickness": "half"}


@cache
def model():
    return build(DESIGN, PRACTICE)


def ore(design, **options):
    return expected(design, **options)[0]["cargoes"][0]["W_t"]


def webs(yield_mpa=315, more_mm=0.0):
    def changed(web):
        return replace(web, plating=Plating(web.plating.thickness_mm + more_mm, yield_mpa))

    return replace(DESIGN, floors=changed(DESIGN.floors), girders=changed(DESIGN.girders))


def price(code, source=None, design=DESIGN, **tables):
    result = assess_webs(design, PRACTICE, source or model(), **tables)
    found = [notice for notice in result.warnings if notice.code == code]
    return {notice.severity: notice.effect_t for notice in found}, found[0].settle


def test_an_assumed_steel_could_be_ah36():
    nameless = tuple(replace(material, name="", yield_stress=None) for material in model().materials)
    effects, settle = price(
        "yield-assumed", replace(model(), materials=nameless), model={"centreline_thickness": "half"}
    )
    assert list(effects) == ["low"] and "[model.yield_mpa]" in settle
    assert effects["low"]["iron ore"] == approx(ore(webs(355)) - ore(webs(235)), rel=0.01)


def test_a_steel_above_the_usual_ones_could_be_ah40():
    effects, _ = price("implausible-yield", model=KNOWN | {"yield_mpa": {"2": 460}})
    assert effects["high"]["iron ore"] == approx(ore(webs(390)) - ore(webs(460)), rel=0.01)


def test_a_centreline_girder_could_be_twice_as_thick():
    halved = replace(DESIGN, changes=(Change("girder", 0.0, inserts=(Insert(Plating(7.0)),)),))
    effects, settle = price("centreline-thickness-assumed", model=GRADES)
    assert effects["low"]["iron ore"] == approx(ore(DESIGN) - ore(halved), rel=0.01)
    assert "centreline_thickness" in settle


def test_a_csr_model_could_lack_half_the_addition():
    # Where no web buckles, the CSR is S20 with t_c = 3.0 mm.
    stout = webs(more_mm=4.0)
    effects, settle = price("thickness-basis-assumed", build(stout, PRACTICE), replace(stout, rule="CSR"))
    gain = ore(webs(more_mm=5.5), t_c=3.0) - ore(stout, t_c=3.0)
    assert effects["low"]["iron ore"] == approx(gain, rel=0.01)
    assert 'thickness_basis = "csr"' in settle


def test_a_forecastle_is_priced_and_the_depth_settles_it():
    edges = [((16.1, 19), (16.1, 21.8)), ((16.1, 21.8), (7.38, 21.8))]
    decked = with_plates(model(), [[(97, *a), (111, *a), (111, *b), (97, *b)] for a, b in edges])
    effects, _ = price("two-decks", decked)
    # The two ships are alike up to the cargo's surface. X1 governs, and rises with the lower deck.
    deeper = replace(DESIGN, depth_m=21.8)
    assert effects["low"]["iron ore"] == approx(ore(DESIGN) - ore(deeper), rel=0.02)
    particulars = {"rule": "S20", "deadweight_t": 75_000, "freeboard_type": "B", "depth_m": 19.0}
    assert not {"two-decks", "depth-differs"} & codes(assess_webs(DESIGN, PRACTICE, decked, ship=particulars))


def test_the_rule_does_not_apply_to_a_tanker():
    tanker = replace(DESIGN, hatches=False)
    result = assess_webs(tanker, PRACTICE)
    assert "outside-rule" in codes(result)
    assert (result.applicability.applies, result.verdict) == (False, "in doubt")


def test_smeared_skins_need_no_thickness_but_webs_do():
    skins = shells(model(), "bottom") | shells(model(), "inner bottom") | shells(model(), "side")
    result = assess_webs(DESIGN, PRACTICE, with_thickness(model(), skins, np.nan))
    assert result.holds[0].cargoes[0].W_t == approx(ore(DESIGN), rel=0.002)
    with pytest.raises(holdcheck.HoldcheckError, match='no thickness for "floor"'):
        assess_webs(DESIGN, PRACTICE, with_thickness(model(), shells(model(), "floor"), np.nan))


def test_inspect_lists_no_material_of_a_dummy():
    with_dummies = holdcheck.inspect(build(DESIGN, replace(PRACTICE, dummies=("end plates",))))
    assert {material.origin for material in with_dummies.materials} == {"name"}


def test_inspect_places_the_model_once(monkeypatch):
    calls, place = [], recognition.place

    def counted(*arguments):
        calls.append(arguments)
        return place(*arguments)

    for module in (recognition, survey):
        monkeypatch.setattr(module, "place", counted)
    assert len(holdcheck.inspect(model()).holds) == len(calls) == 1
