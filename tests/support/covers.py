"""A small generated cover, and short ways to check it."""

from functools import cache

import pytest

from holdcheck.calc.hatch.profile import Profile
from holdcheck.plugins.jobs.hatch import check_cover
from holdcheck.test_models.hatch.generator import CoverSpec, cover_model

# 4.8 m long and 3.6 m wide, with girders at x = 0, 2.4 and 4.8 m.
SPEC = CoverSpec(
    bays=2, fields=6, per_bay=6, per_field=2, stiffeners="beam", profile=Profile("T", 140, 7, 80, 10)
)
MODEL = cover_model(SPEC)
SHIP = {"type": "other", "length_m": 180, "load_line_length_m": 180, "freeboard_type": "B", "speed_kn": 20}
STACK = {
    "x_m": 2.4,
    "y_m": 0,
    "mass_t": 75,
    "centre_height_m": 3.5,
    "foot_length_m": 4.8,
    "foot_width_m": 2.4,
}
A_V = 0.16398


def run(fe_model=MODEL, *, ship=(), cover=(), model=(), **tables):
    fixed = {
        "ship": SHIP | dict(ship),
        "cover": {"x_m": 90, **dict(cover)},
        "model": {"thickness": "net", **dict(model)},
    }
    return check_cover(fe_model, fixed | tables)


@cache
def plain():
    return run()


def compared(result, key):
    worst = next(check.worst for check in result.checks if check.key == key and check.worst)
    return pytest.approx((worst.demand, worst.capacity), rel=2e-3)


def codes(result):
    return {notice.code for notice in result.warnings}


def utilisations(result):
    return {check.key: check.utilisation for check in result.checks if check.worst}
