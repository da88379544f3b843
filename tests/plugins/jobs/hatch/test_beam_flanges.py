"""Girders whose flanges, or whose whole sections, are beams."""

from dataclasses import replace

import numpy as np
import pytest

from holdcheck.extractor.model import BeamSection
from holdcheck.test_models.hatch.edits import on_pads, only_shells, with_bars, with_mechanics
from holdcheck.test_models.hatch.generator import GROUPS, cover_model

from support.covers import SPEC, compared, run
from workings import hatch as working

# Two girders, 9.6 m long, that overhang their pads by 3.6 m.
BARE = cover_model(replace(SPEC, bays=1, fields=16, per_field=1, per_bay=5))
BARE = only_shells(BARE, BARE.shell_group != GROUPS.index("flange"))
X, Y, Z = BARE.nodes.T
GROSS = {"thickness": "gross"}


def with_face_bars(sizes, standing, model=BARE):
    for x in (0, 2400):
        model = with_bars(model, (x == X) & (Z == 0), BeamSection(shape="BAR", dimensions=sizes), standing)
    return on_pads(model, (X % 2400 == 0) & (abs(Y) == 1200) & (Z == 0))


@pytest.mark.parametrize(("sizes", "standing"), [((600, 9), (0, 0, 1)), ((9, 600), (1, 0, 0))])
def test_a_face_bar_loses_the_corrosion_addition_from_its_thickness(sizes, standing):
    result = run(with_face_bars(sizes, standing), model=GROSS)
    item = result.check("flange_buckling").worst
    assert (item.values["b"], item.values["t"]) == (300, 7)
    assert item.demand == pytest.approx(working.outstand(9600, 300, 7, item.values["σ_x"], 0))
    axis, inertia = working.section([(1200, 7, 720), (8, 720, 360), (600, 7, 0)])
    assert item.values["σ_x"] == pytest.approx(34.335 * 1.2 * 3600**2 / 2 * axis / inertia, rel=0.15)


def test_a_face_bar_on_one_side_of_its_web_stands_out_by_its_whole_breadth():
    model = with_face_bars((300, 9), (0, 0, 1))
    offsets = model.mechanics.beam_offsets.copy()
    offsets[len(BARE.beams) :, :, 0] = 150
    item = run(with_mechanics(model, beam_offsets=offsets)).check("flange_buckling").worst
    assert item.demand == pytest.approx(working.outstand(9600, 300, 9, item.values["σ_x"], 0))


def test_a_bar_along_an_opening_is_not_the_flange_of_its_girder():
    x, y, z = BARE.nodes[BARE.shells].mean(axis=1).T
    holed = only_shells(BARE, ~((x == 0) & (abs(y) < 600) & (abs(z - 360) < 180)))
    edge = BeamSection(shape="BAR", dimensions=(100, 10))
    model = with_bars(
        with_face_bars((400, 20), (0, 0, 1), holed), (X == 0) & (abs(Y) <= 600) & (Z == 180), edge, (0, 0, 1)
    )
    result = run(model)
    assert {girder.net_flanges_mm for girder in result.girders if girder.skirt == "aft"} == {((400, 20),)}
    assert compared(result, "primary_flange") == (0.4 * 720, 400)


def test_a_girder_of_beams_is_not_passed_as_a_stiffener():
    model = cover_model(replace(SPEC, bays=1, bay=4800, per_bay=8, per_field=1))
    section = BeamSection(shape="T", dimensions=(200, 450, 16, 10))
    x, _, z = model.nodes.T
    result = run(with_bars(model, np.isclose(x, 2400) & (z == 720), section, (0, 0, -1)))
    (check,) = (check for check in result.not_made if check.key == "primary_web")
    assert len(check.element_ids) == 6 and "webs of shells" in check.reason
