"""The sheets of an assessment: what they say, what they show, and that no label covers another."""

import io
import sys
import warnings
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import combinations
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pytest
from matplotlib.text import Text
from PIL import Image

import holdcheck
from holdcheck.extractor.hold.survey import survey
from holdcheck.plugins.plots.hold.drawing_set import drafts, draw
from holdcheck.plugins.plots.hold.survey import survey_drafts
from holdcheck.plugins.plots.style import CRITICAL, PURPLE, SKY, house_style
from holdcheck.plugins.results.hold import evaluate
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.practice import Practice

from support.named_ships import SHIPS, ship

NAME = "<i>M/V & Co</i> =77+11 $x_$ Волга İğdır 船"
CARGOES = {"$\\frac{ore": 3.0, "_under": 2.95, "Железная руда": 2.2, "Şişli": 1.3, "W" * 90: 0.5}
CASES = {
    "plain": (ship(), Practice()),
    "crowded": (
        replace(SHIPS["partial girders"], brackets=True),
        Practice(extent="port", openings="deleted"),
    ),
    "tapered": (replace(SHIPS["skewed girders"], holds=((2.55,) * 4,)), Practice()),
    "long bays": (ship(girders_y_m=(0, 4.92), changes=SHIPS["partial floors"].changes), Practice()),
}


@cache
def assessed(case):
    design, practice = CASES[case]
    tables = ship_file(design, practice)
    if case == "crowded":
        tables["ship"]["name"] = NAME + "\n\x01"
        tables["cargo"] = [{"name": name, "density_t_m3": rho} for name, rho in CARGOES.items()]
        tables["condition"] = [
            {"name": f"LC {i} $y^$", "cargo": name, "mass_t": {3: 1000 + 600 * i}}
            for i, name in enumerate([*CARGOES] * 4)
        ]
    return holdcheck.assess(build(design, practice), ship=tables)


@cache
def sheets(case):
    with house_style():
        return {draft.stem.split("-", 2)[2]: draft for draft in drafts(assessed(case))}


def typed(case):
    """The same hold, as if typed from drawings."""
    result = assessed(case)
    return evaluate(result.measured, result.ship, result.cargoes)


def words(draft):
    return [text.get_text() for text in draft.figure.findobj(Text)]


def label_faults(figure):
    """Texts that overlap or leave the sheet, by the boxes that matplotlib gives them."""
    with house_style():
        figure.draw_without_rendering()
        texts = [*figure.texts, *(text for legend in figure.legends for text in legend.get_texts())]
        for axes in figure.axes:
            texts += axes.texts
            for axis in (axes.xaxis, axes.yaxis) if axes.axison else ():
                low, high = sorted(axis.get_view_interval())
                ticks = zip(axis.get_majorticklocs(), axis.get_major_ticks(), strict=False)
                texts += [axis.label, *(tick.label1 for at, tick in ticks if low <= at <= high)]
        boxes = [
            (t.get_text(), t.get_window_extent().padded(-0.5))
            for t in texts
            if t.get_visible() and t.get_text()
        ]
    faults = [text for text, box in boxes if figure.bbox.count_contains(box.corners()) < 4]
    return faults + [(a, b) for (a, one), (b, other) in combinations(boxes, 2) if one.overlaps(other)]


def lines_of(axes, colour):
    lines = [line.get_xydata() for line in axes.lines if line.get_color() == colour]
    points = np.concatenate(lines)
    return points[~np.isnan(points[:, 0])]


@pytest.mark.parametrize("case", CASES)
def test_no_label_overlaps_another_or_leaves_the_sheet(case):
    assert {
        stem: faults for stem, draft in sheets(case).items() if (faults := label_faults(draft.figure))
    } == {}


def test_like_members_share_a_sheet_and_every_member_has_one():
    shared = {
        stem: draft.members for stem, draft in sheets("plain").items() if draft.kind in ("floor", "girder")
    }
    girders = ("G3S", "G2S", "G1S", "G0", "G1P", "G2P", "G3P")
    assert shared == {"floor-1": ("F1", "F4"), "floor-2": ("F2", "F3"), "girder-1": girders}
    for case in CASES:
        drawn = [name for draft in sheets(case).values() for name in draft.members]
        assert sorted(drawn) == sorted(member.name for member in assessed(case).structure.holds[0].members)


def test_a_floor_bears_its_dimensions_and_areas():
    # 1800 mm deep and 13 − 2.5 mm thick, with a 500 × 750 manhole at y = 10.25 m; knuckles at 11.48 m.
    expected = {"B_DB = 22.960 m", "B_DB,h = 20.500 m", "s1 = 0.820 m", "18\u202f900", "11\u202f025"}
    draft = sheets("plain")["floor-2"]
    assert expected | {"F2-P2\ns 820", "500×750\ntrue\nshape"} <= set(words(draft))
    for axes, sign in zip(draft.figure.axes[1:], (1, -1), strict=True):
        (panel,) = (p for p in axes.patches if matplotlib.colors.same_color(p.get_edgecolor(), CRITICAL))
        box = panel.get_path().get_extents()
        assert (*sorted(sign * box.intervalx), *box.intervaly) == pytest.approx(
            (9.84, 10.66, 0, 1.8), abs=0.002
        )


def test_drawings_are_to_scale():
    for stem in ("plan", "section", "floor-1", "girder-1"):
        axes = sheets("plain")[stem].figure.axes[0]
        axes.apply_aspect()
        across, up = np.abs(np.diff(axes.transData.transform([(0, 0), (1, 1)]), axis=0)[0])
        assert across == pytest.approx(up, rel=1e-3)


def test_the_plan_tells_half_counted_and_excluded_apart_and_marks_every_end():
    draft = sheets("long bays")["plan"]
    (axes,) = draft.figure.axes
    assert np.unique(lines_of(axes, SKY)[:, 0].round(2)).tolist() == [102.55, 110.2]
    excluded = {tuple(point) for point in lines_of(axes, PURPLE).round(2).tolist()}
    assert {(105.1, -2.46), (107.65, -5.74), (107.65, 5.74)} <= excluded
    assert max(y for x, y in excluded if x == 105.1) == 0
    # Three floors, one of them loose at one end, and three girders. The two end floors are alike.
    marks = Counter(text.get_text() for text in axes.texts if text.get_bbox_patch())
    assert marks.total() == 11 and 1 in marks.values() and len(marks) < 6
    assert "Floor F2, starboard end: does not reach the hopper girder." in " ".join(words(draft))


def test_the_section_bears_the_levels():
    assert {"D = 19.00 m", "d_f = 17.10 m", "h_f = 15.30 m"} <= set(words(sheets("plain")["section"]))


def test_each_cargo_lies_on_its_curve_and_failures_are_marked():
    result, (axes,) = assessed("crowded"), sheets("crowded")["loading"].figure.axes
    curve = np.concatenate([line.get_xydata() for line in axes.lines if line.get_linewidth() == 2])
    for cargo in result.holds[0].cargoes:
        assert np.nanmin(np.hypot(*(curve - (cargo.density_t_m3, cargo.W_t)).T)) < 1e-6
    failed = [[CARGOES[row.cargo], row.mass_t] for row in result.conditions if not row.passed]
    assert 0 < len(failed) < len(result.conditions)
    assert sorted(lines_of(axes, CRITICAL).tolist()) == sorted(failed)


def test_a_doubt_about_w_is_on_every_sheet():
    assert all("W may be too high" in " ".join(words(draft)) for draft in sheets("crowded").values())
    assert not any("W may be too high" in " ".join(words(draft)) for draft in sheets("plain").values())


def test_without_a_model_names_stay_text_and_the_bytes_repeat_whatever_the_users_settings(capfd):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        pictures = draw(typed("crowded"))
    assert capfd.readouterr() == ("", "")
    assert [picture.stem for picture in pictures] == ["hold-3-loading", "hold-3-plan", "hold-3-section"]
    for picture in pictures:
        assert NAME in "".join(ElementTree.fromstring(picture.svg).itertext())
        assert Image.open(io.BytesIO(picture.png)).width > 1400
    had_pyplot = "matplotlib.pyplot" in sys.modules
    with matplotlib.rc_context({"text.usetex": True, "font.size": 30, "axes.facecolor": "black"}):
        assert draw(typed("crowded")) == pictures
        assert matplotlib.rcParams["font.size"] == 30
    assert ("matplotlib.pyplot" in sys.modules) == had_pyplot


def test_a_hold_with_no_capacity_is_drawn():
    result = assessed("plain")
    deep = replace(result.measured[0], depth_m=60)
    wasted = evaluate([deep], replace(result.ship, t_c_mm=10), result.cargoes)
    assert wasted.holds[0].cargoes[0].W_t == 0
    with house_style():
        assert [label_faults(draft.figure) for draft in drafts(wasted)] == [[], [], []]


def test_a_survey_draws_every_web():
    found = survey(build(*CASES["plain"]))
    with house_style():
        drawn = list(survey_drafts(found.hull, found.members))
    assert [draft.kind for draft in drawn] == ["plan", "cutaway", "floor", "girder"]
    assert {name for draft in drawn for name in draft.members} == {member.name for member in found.members}
    assert "Openings: 8 of 500 × 750 mm." in " ".join(words(drawn[2]))
    assert [label_faults(draft.figure) for draft in drawn] == [[]] * 4
