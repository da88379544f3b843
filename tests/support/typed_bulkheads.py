"""Two invented Panamax bulkheads for testing the rule with no mesh: one to UR S18, and one gauged, to UR S19."""

import math
from dataclasses import replace

from holdcheck.calc.bulkhead.measured import (
    Bulkhead,
    Face,
    Gusset,
    LowerStool,
    Plate,
    Shedder,
    Steel,
    Strake,
    Unit,
    UpperStool,
)
from holdcheck.calc.hold.measured import VolumeCurve
from holdcheck.calc.hold.rules import Ship

from .typed_holds import hold

PLAN_M2 = 650.0
NEW_SHIP = Ship(deadweight_t=75_000, freeboard_type="B")
OLD_SHIP = replace(NEW_SHIP, rule="S22", breadth_m=32.2)


def box_hold(number, x_aft, depth=20.0, level=1.8, **more):
    """24 m long, and of one plan area up to 1 m above the deck at side."""
    volume = VolumeCurve((0, depth + 1 - level), (0, PLAN_M2 * (depth + 1 - level)))
    sizes = {"x_aft_m": x_aft, "x_fwd_m": x_aft + 24, "depth_m": depth, "inner_bottom_height_m": level}
    return hold(xs=(x_aft + 8, x_aft + 16), volume=volume, number=number, **sizes, **more)


def new_bulkhead(x=0.0, thicknesses=(17.5, 16.0, 14.0), **face):
    """With both stools, and shedders."""
    strakes = tuple(Strake(z, Steel(t, 315)) for z, t in zip((5.0, 8.0, 14.5), thicknesses, strict=True))
    side = Face(Plate(0.9, strakes), **{"shedder": Shedder(6.0, 45, Steel(15, 315)), **face})
    unit = Unit(0.675, 1.0, 5.0, 18.0, Plate(math.hypot(0.45, 1.0), strakes), side, side)
    stools = {"lower_stool": LowerStool(3.2), "upper_stool": UpperStool(18.0, rectangular=False)}
    return Bulkhead(x, (unit,), deck_m=20.6, breadth_m=32.2, topside_foot_m=14.5, **stools)


def old_bulkhead(flanges=(13.5, 13.0, 10.5), webs=(12.0, 11.5, 10.5), **face):
    """With gussets and shedders. It was built 2 mm thicker than it is gauged."""

    def plate(width, gauged):
        heights = zip((4.5, 7.5, 13.5), gauged, strict=True)
        return Plate(width, tuple(Strake(z, Steel(t + 2, 235, t)) for z, t in heights))

    fitting = Steel(15, 235, 15)
    fittings = {"gusset": Gusset(5.75, 1.6, fitting), "shedder": Shedder(6.65, 45, fitting)}
    side = Face(plate(0.8, flanges), **(fittings | face))
    unit = Unit(0.6, 0.9, 4.5, 16.4, plate(math.hypot(0.4, 0.9), webs), side, side)
    stools = {"lower_stool": LowerStool(2.8, volumes_m3=(0, 150)), "upper_stool": UpperStool(16.4)}
    return Bulkhead(0.0, (unit,), deck_m=18.8, hopper_top_m=5.8, hopper_breadth_m=4.6, **stools)
