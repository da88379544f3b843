"""Pads that are rigid or springs, and pads that the cover lifts from."""

from dataclasses import replace

import numpy as np
import pytest

from holdcheck.plugins.jobs.hatch import write_load_deck
from holdcheck.test_models.hatch.edits import (
    on_pads,
    with_mechanics,
)
from holdcheck.test_models.hatch.generator import cover_model, write_cover

from support.covers import MODEL, SHIP, SPEC, codes, compared, plain, run


def test_supports_that_flatter_the_cover_are_reported():
    fixed = MODEL.mechanics.fixed
    assert "supports-restrain" in codes(run(with_mechanics(MODEL, fixed=fixed | fixed[:, 2:3])))
    wide = cover_model(replace(SPEC, bays=1, fields=16))
    x, y, z = wide.nodes.T
    wide_pads = wide.mechanics.fixed | np.outer(
        (x % 2400 == 0) & (abs(y) == 4500) & (z == 0), np.arange(6) == 2
    )
    assert "supports-restrain" in codes(run(with_mechanics(wide, fixed=wide_pads)))
    assert "supports-restrain" not in codes(plain())


def test_stoppers_are_added_to_a_model_that_rests_on_lines():
    x, y, z = MODEL.nodes.T
    lines = np.outer((z == 0) & (abs(y) == 1800) & (x >= 0) & (x <= 4800), np.arange(6) == 2)
    stoppers = [{"x_m": 0, "y_m": -1.8, "fix": "xy"}, {"x_m": 4.8, "y_m": -1.8, "fix": "y"}]
    result = run(with_mechanics(MODEL, fixed=lines), support=stoppers)
    assert [each.forces_kN[0] for each in result.supports] == pytest.approx([34.335 * 4.8 * 1.8] * 2)
    assert not {"supports-restrain", "constraints-replaced"} & codes(result)


SPRING_CARDS = {
    "CELAS2": "CELAS2,{id},1.+4,{pad},3,{anchor},3",
    "CELAS2 to the ground": "CELAS2,{id},1.+4,{pad},3",
    "CBUSH": "CBUSH,{id},90,{anchor},{pad},,,,0",
    "CGAP": "CGAP,{id},91,{pad},{anchor},1.,0.,0.",
}
SHORT = cover_model(replace(SPEC, bays=1, per_field=1))


def on_springs(folder, card):
    """A spring of 10 kN/mm under each corner."""
    x, y, z = SHORT.nodes.T
    cards = ["PBUSH,90,K,0.,0.,1.+4", "PGAP,91,,,1.+4"]
    for number, row in enumerate(np.flatnonzero(SHORT.mechanics.fixed[:, 2] & (z == 0)), 50_000):
        cards += [f"GRID,{number},,{x[row]},{y[row]},-50.", f"SPC1,1,123456,{number}"]
        cards.append(card.format(id=number, pad=SHORT.node_ids[row], anchor=number))
    path = write_cover(on_pads(SHORT, False), folder / "cover.bdf")
    path.write_text(path.read_text().replace("ENDDATA", "\n".join([*cards, "ENDDATA"])))
    return path


@pytest.mark.parametrize("card", SPRING_CARDS)
def test_pads_as_springs_carry_the_load_and_sink_under_it(tmp_path, card):
    result, force = run(on_springs(tmp_path, SPRING_CARDS[card])), 34.335 * 2.4 * 3.6 / 4
    assert [each.forces_kN[0] for each in result.supports] == pytest.approx([force] * 4, rel=1e-3)
    solution = result._analysis.solution
    assert solution.displacements[0, result._analysis.cover.supports.bearing, 2] == pytest.approx(
        -force / 10, rel=1e-3
    )
    assert result.check("equilibrium").status == "pass" and "supports-restrain" not in codes(result)


def test_the_deck_keeps_the_springs(tmp_path):
    file = {"ship": SHIP, "cover": {"x_m": 90}, "model": {"thickness": "net"}}
    model = on_springs(tmp_path, SPRING_CARDS["CBUSH"])
    write_load_deck(model, file, tmp_path / "deck.bdf")
    assert run(tmp_path / "deck.bdf").cover.deflection_mm == pytest.approx(
        run(model).cover.deflection_mm, rel=0.01
    )


def test_a_pad_that_would_pull_lets_go():
    model = cover_model(replace(SPEC, bays=1, fields=10, per_field=1))
    x, y, z = model.nodes.T
    # Over a short span beside a long one, a continuous girder lifts from its end support.
    result = run(on_pads(model, (x % 2400 == 0) & np.isin(y, (-3000, 1800, 3000)) & (z == 0)))
    load = 34.335 * 1.2 * 6
    expected = [load * 1.8 / 4.8, load * 3 / 4.8, 0] * 2
    assert [each.forces_kN[0] for each in result.supports] == pytest.approx(expected, abs=0.01)
    assert "pads-lift" in codes(result) and result.check("support_uplift").status == "pass"


def test_a_cover_that_would_tip_fails_and_says_so():
    x, y, z = SHORT.nodes.T
    result = run(on_pads(SHORT, (x % 2400 == 0) & np.isin(y, (-1800, -600)) & (z == 0)))
    # The load's middle lies half the pads' distance outside them.
    assert compared(result, "support_uplift") == (34.335 * 1.2 * 3.6 / 2, 0.01 * 34.335 * 2.4 * 3.6)
    assert result.verdict == "fail" and "supports-pull" in codes(result)
