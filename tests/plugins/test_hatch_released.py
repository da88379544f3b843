"""Programs that were written against the inner steps of version 1's check of a cover."""

import numpy as np
import pytest

from holdcheck.calc.hatch.profile import Profile
from holdcheck.extractor.cover.web_stiffeners import web_stiffeners
from holdcheck.extractor.model import BeamSection
from holdcheck.plugins.hatch.analysis import analyse, prepare
from holdcheck.plugins.hatch.elements import assemble
from holdcheck.plugins.hatch.summarise import summarise
from holdcheck.test_models.hatch.edits import with_bars

from support.covers import MODEL, SHIP


@pytest.fixture(scope="module")
def job():
    x, _, z = MODEL.nodes.T
    model = with_bars(
        MODEL, (x == 2400) & (z == 360), BeamSection(shape="BAR", dimensions=(10, 100)), (1, 0, 0)
    )
    return prepare(model, {"ship": SHIP, "cover": {"x_m": 90}, "model": {"thickness": "net"}}, print)


def test_the_steps_give_a_result_with_its_gaugings(job, tmp_path):
    (tmp_path / "survey.csv").write_text("name,group,gauged_mm\ndeck,top,8.0\n")
    result = summarise(analyse(job, None, tmp_path / "survey.csv", print))
    assert result.cover.reaction_kN == pytest.approx(34.335 * 4.8 * 3.6)
    assert result.check("renewal").status == "fail"


def test_the_stiffeners_of_a_web_panel(job):
    found = [each.profile for panel in job.cover.panels for each in web_stiffeners(job.cover, panel)]
    assert found == [Profile("flat", 100, 10)] * 2


def test_the_operators_give_the_stress_of_an_even_stretch(job):
    elements, moves = assemble(job.cover), np.zeros((len(MODEL.nodes), 6))
    moves[:, :3] = 1e-3 * job.cover.mesh.nodes
    stress = (elements.stress @ moves.ravel()).reshape(-1, 3)
    assert np.allclose(stress, [206 / 0.7, 206 / 0.7, 0], atol=1e-6)
    assert abs((elements.end_forces @ moves.ravel())[-6]) == pytest.approx(206 * 1000)
    assert elements.stiffness.shape == (moves.size, moves.size)
