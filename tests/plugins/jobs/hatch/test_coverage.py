"""A cover passes only when every member has had every check that the rule asks of it."""

import math
import tomllib
from dataclasses import replace

import numpy as np
import pytest

from holdcheck.calc.hatch.profile import Profile
from holdcheck.calc.hatch.requirements import flanges
from holdcheck.plugins.jobs.hatch import check_cover
from holdcheck.test_models.hatch.edits import (
    on_pads,
    only_shells,
    with_mechanics,
    with_second_leaf,
)
from holdcheck.test_models.hatch.example import COVER_FILE
from holdcheck.test_models.hatch.generator import GROUPS, cover_model

from support.covers import MODEL, SPEC, STACK, plain, run
from workings import hatch as working


def test_what_lacks_input_is_not_made_and_the_cover_does_not_pass():
    result = plain()
    assert result.verdict == "incomplete" and not result.failed
    missing = {check.key for check in result.not_made}
    assert {
        "cargo_loads",
        "skirt_pressure",
        "coaming_plating",
        "securing_area",
        "support_pressure",
        "renewal",
    } <= missing
    assert all(check.reason and check.utilisation is None for check in result.not_made)


def test_with_every_input_a_sound_cover_passes():
    file = tomllib.loads(COVER_FILE)
    walls = [{**file["coaming"][0], "wall": wall} for wall in ("front", "aft", "side")]
    result = check_cover(MODEL, file | {"stack": [STACK | {"mass_t": 20}], "coaming": walls})
    assert (result.verdict, result.failed, result.not_made) == ("pass", (), ())
    assert all(
        check.margin == pytest.approx(1 - check.utilisation) and check.margin >= 0 for check in result.checks
    )


def test_every_member_is_counted():
    found = {each.kind: (each.members, each.not_checked) for each in plain().coverage}
    # Without [pads], [securing] and the skirts' height, those members lack a check.
    assert found == {
        "top plating panel": (12, 0),
        "primary web panel": (1, 0),
        "skirt panel": (6, 6),
        "girder flange": (6, 0),
        "stiffener span": (10, 0),
        "girder": (5, 4),
        "support": (6, 6),
    }


def test_a_check_that_vanishes_is_listed_as_not_made(monkeypatch):
    monkeypatch.setattr(flanges, "check_flanges", lambda *_: None)
    check = run().check("flange_buckling")
    assert check.status == "not made"
    assert set(check.element_ids) == set(MODEL.shell_ids[MODEL.shell_group == GROUPS.index("flange")])


def test_what_the_program_never_checks_is_in_the_result():
    assert any("proportions of girder webs and flanges" in each.subject for each in plain().never_checked)


def test_sniped_ends_fail():
    result = run(model={"stiffener_ends": "sniped"})
    assert [(check.key, check.failed) for check in result.failed] == [("stiffener_ends", 10)]


def test_the_girders_at_a_cross_joint_need_the_stiffness_of_edge_girders():
    spec = replace(SPEC, bays=1, per_field=1, per_bay=4, flange=(100, 10), skirt_mm=16)
    joint = cover_model(spec)
    x = joint.nodes[joint.shells, 0]
    thin = replace(joint, shell_thickness=np.where((x == 0).all(axis=1), 5.0, joint.shell_thickness))
    result = run(with_second_leaf(joint, thin, np.array([2520.0, 0, 0])), securing={"spacing_m": 3})
    check = result.check("edge_girder_inertia")
    _, inertia = working.section([(180, 9, 720), (5, 710.5, 360.25), (100, 10, 0)])
    assert check.checked == 8 and "x = 2.52" in check.worst.where
    assert (check.worst.demand, check.worst.capacity) == pytest.approx(
        (6 * 5 * 3**4, inertia / 1e4), rel=1e-3
    )


def test_an_edge_without_a_girder_is_not_passed():
    x = MODEL.nodes[MODEL.shells, 0]
    model = only_shells(MODEL, (x.min(axis=1) < 4600) | np.isin(MODEL.shell_group, [GROUPS.index("top")]))
    model = on_pads(model, model.mechanics.fixed[:, 2] & (model.nodes[:, 0] < 4800))
    fixed = model.mechanics.fixed | np.outer((model.nodes == (2400, -1800, 0)).all(axis=1), np.arange(6) == 1)
    result = run(with_mechanics(model, fixed=fixed), securing={"spacing_m": 3})
    assert "no girder at x = 4.80" in result.check("edge_girder_inertia").reason


def test_a_wide_flange_is_cut_back_and_does_not_fail():
    result = run(cover_model(replace(SPEC, per_field=1, profile=Profile("T", 140, 7, 200, 7))))
    b_f = 2 * 12 * 7 * math.sqrt(235 / 355)
    axis, inertia = working.section([(600, 9, 4.5), (7, 140, 79), (b_f, 7, 152.5)])
    assert result.check("stiffener_slenderness").status == "pass"
    assert result.check("stiffener_modulus").worst.capacity == pytest.approx(inertia / (156 - axis) / 1000)


def test_members_of_one_size_share_a_rank_and_keep_their_own_utilisation():
    result = run(cover={"x_m": 165})  # the load grows forward
    ranks = [rank for rank in result._analysis.evaluation.ranks if rank.members[0].kind == "stiffener span"]
    assert [len(rank.members) for rank in ranks] == [10]
    found = {member.id: value for member, value in ranks[0].utilisations.items()}
    assert found == {each.id: each.utilisations[ranks[0].key] for each in result.stiffeners}
    assert ranks[0].item.utilisation == max(found.values()) > min(found.values())
