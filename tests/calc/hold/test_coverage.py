"""Which forms of ship each rule covers."""

from dataclasses import replace

import pytest

from holdcheck.calc.hold.coverage import HoldForm, coverage_notices
from holdcheck.calc.hold.rules import Ship

BULKER = HoldForm(breadth_m=32.2, side_width_m=0.0, has_hatch=True)


@pytest.mark.parametrize(
    ("form", "ship", "said"),
    [
        ({}, {}, None),
        ({"side_width_m": None}, {}, None),
        ({"side_width_m": 6.44}, {}, None),  # B/5
        ({"side_width_m": 6.6}, {}, "is 6.44 m"),
        ({"side_width_m": 6.6}, {"breadth_m": 40.0}, None),  # a fore hold is narrower than its ship
        ({"side_width_m": 11.8, "breadth_m": 65.0}, {}, "is 11.50 m"),
        ({"side_width_m": 0.7}, {"rule": "S22"}, None),
        ({"side_width_m": 0.8}, {"rule": "TL"}, "under 0.76 m"),
        ({"side_width_m": 2.0}, {"rule": "CSR"}, None),
        ({"side_width_m": 9.0}, {"rule": "CSR"}, "ore carrier"),
        ({"has_hatch": False}, {}, "tanker"),
        ({"has_longitudinal_bulkhead": True}, {}, "longitudinal bulkhead"),
        ({"false_bottom_m": 4.0}, {}, "z = 4.0 m"),
        ({"breadth_m": 12.0}, {}, "too small"),
        ({"breadth_m": 12.0}, {"length_m": 160.0}, None),
    ],
)
def test_what_is_outside_the_rule_is_named(form, ship, said):
    notices = list(coverage_notices({"Hold 1": replace(BULKER, **form)}, Ship(**ship)))
    assert [(n.code, n.severity, said in n.message) for n in notices] == (
        [("outside-rule", "high", True)] if said else []
    )


def test_like_holds_share_one_warning():
    tank = replace(BULKER, has_hatch=False)
    (notice,) = coverage_notices({"Hold 3": tank, "Hold 2": BULKER, "Hold 1": tank}, Ship())
    assert notice.message.startswith("Hold 3, Hold 1:")
