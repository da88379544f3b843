"""Holds and bulkheads that are measured side by side give what they give in turn."""

from holdcheck.calc import threads
from holdcheck.test_models.hold.generator import build
from holdcheck.test_models.hold.practice import Practice

from support.agreement import assess
from support.named_ships import ship


def test_the_result_and_the_record_of_the_ship_file_are_the_same(monkeypatch):
    design = ship(holds=((2.55,) * 3,) * 2)
    model = build(design, Practice())
    # One table reaches a floor of each hold.
    members = [{"member": "floor", "x_m": [102.55, 112.75], "s_mm": 900}]
    in_turn = assess(design, source=model, member=members).to_dict()
    monkeypatch.setattr(threads, "cores", lambda: 3)
    monkeypatch.setattr(threads, "_FEWEST_SHELLS", 0)
    assert assess(design, source=model, member=members).to_dict() == in_turn
