"""Holding a result against the closed-form working."""

import numpy as np

import holdcheck
from holdcheck.test_models.hold.generator import build, ship_file
from holdcheck.test_models.hold.layout import Layout
from holdcheck.test_models.hold.practice import Practice

from workings.hold import work
from workings.volume import hold_volume

COARSE = Practice()
TOLERANCE, POSITION_M = 0.005, 0.005
POSITIONS = ("x_m", "y_m", "x_aft_m", "x_fwd_m", "s1_m")
# No generated model has any of these.
FAULTS = {"duplicate-plates", "web-gap", "hold-not-closed", "thickness-below-deduction", "implausible-yield"}


def assess(design, practice=COARSE, source=None, **tables):
    """The product's result. Keyword tables replace those of the design's ship file."""
    return holdcheck.assess(source or build(design, practice), ship=ship_file(design, practice) | tables)


def assess_webs(design, practice=COARSE, source=None, **tables):
    """The same for a design of one hold, in half the time: its volume is given, not measured."""
    volume = hold_volume(Layout(design), 0)
    top = design.depth_m + design.camber_m + design.coaming_m - design.double_bottom_m
    table = [(height, volume(height)) for height in np.linspace(0, top, 100).tolist()]
    hold = ship_file(design, practice)["hold"][0] | {"volume_m3": table}
    return assess(design, practice, source, hold=[hold], **tables)


def codes(result):
    return {notice.code for notice in result.warnings}


def expected(design, practice=COARSE, **options):
    """The working, with x as the model has it."""
    holds = work(design, rectangles=practice.openings in ("deleted", "patch"), **options)
    for row in (*holds, *(floor for hold in holds for floor in hold["floors"])):
        row.update({key: row[key] + practice.shift_m[0] for key in row if key.startswith("x_")})
    return holds


def deviations(found, wanted, path="holds"):
    """(path, found, wanted, deviation) of every value wanted: in m for positions, else as a share."""
    if isinstance(wanted, dict) and isinstance(found, dict):
        return [row for key in wanted for row in deviations(found.get(key), wanted[key], f"{path}.{key}")]
    if isinstance(wanted, list):
        if len(found) != len(wanted):
            return [(f"{path} (count)", len(found), len(wanted), 1.0)]
        return [row for i, one in enumerate(wanted) for row in deviations(found[i], one, f"{path}[{i}]")]
    if isinstance(wanted, int | float) and isinstance(found, int | float):
        return [(path, found, wanted, (found - wanted) / (1 if path.endswith(POSITIONS) else wanted or 1))]
    return [(path, found, wanted, float(found != wanted))]


def differences(result, wanted, tolerance=TOLERANCE):
    """The values that are off, in words."""
    return [
        f"{path}: {found}, not {value}"
        for path, found, value, off in deviations(result.to_dict()["holds"], wanted)
        if abs(off) > (POSITION_M if path.endswith(POSITIONS) else tolerance)
    ]
