"""The ships and modelling practices that the product is held against, each named for what it varies."""

from dataclasses import replace

from holdcheck.test_models.hold.design import (
    Bulkhead,
    Change,
    Design,
    Horizontal,
    Insert,
    Opening,
    Plating,
    Scantling,
    Stool,
    Taper,
)
from holdcheck.test_models.hold.practice import Practice

# Hold ends at x = 100 and 112.75, and floors at 102.55, 105.1, 107.65 and 110.2.
SMALL = Design(holds=((2.55,) * 5,), overhang_bays=1, outfitted=False)
FLOORS, GIRDERS = SMALL.floors, SMALL.girders
PLANE, CORRUGATED = Bulkhead(0.0, None), Bulkhead(stool=None)
BOX = {"hopper_top_m": None, "topside_m": None, "double_side_m": 1.34, "knuckle_y_m": 14.76}
FORE = {"foremost_number": 1, "bulkheads": (Bulkhead(), PLANE), "holds": ((2.55,) * 7,)}


def ship(**changes):
    return replace(SMALL, **changes)


def floors(**changes):
    return replace(FLOORS, **changes)


def both(member, at_m, **changes):
    """The same change to a girder on each side."""
    return Change(member, at_m, **changes), Change(member, -at_m, **changes)


SHIPS = {
    "panamax": Design(),
    "no cut holds": ship(overhang_bays=0),
    "three holds": ship(holds=((2.55,) * 4, (2.4,) * 5, (2.7,) * 3), overhang_bays=0),
    "upright stools": ship(bulkheads=(Bulkhead(stool=Stool(2.5, (0, 0))),), outfitted=True),
    "one sloping side": ship(bulkheads=(Bulkhead(stool=Stool(4.6, (0, 1.6))),)),
    "upper stools and shedders": ship(
        bulkheads=(Bulkhead(upper_stool_m=2.6, shedder_m=1.1),), outfitted=True
    ),
    "corrugated, no stools": ship(bulkheads=(CORRUGATED,)),
    "shedders on the inner bottom": ship(bulkheads=(replace(CORRUGATED, shedder_m=1.0),)),
    "plane bulkheads": ship(bulkheads=(PLANE,)),
    "double side": ship(double_side_m=1.2, hopper_top_m=5.0, outfitted=True),
    "no hopper": ship(
        **BOX, girders_y_m=(0, 4.1, 8.2, 12.3), floors=floors(openings=(Opening(13.53, 500, 700),))
    ),
    "flat deck, no coaming": ship(camber_m=0, coaming_m=0, bilge_radius_m=0),
    "duct keel": ship(duct_keel=True, girders_y_m=(1.64, 5.74, 9.02)),
    "no centre girder": ship(girders_y_m=(3.28, 8.2)),
    "uneven floors": ship(holds=((1.7, 2.55, 3.3, 2.1, 2.7),)),
    "brackets": ship(brackets=True),
    "partial floors": ship(
        changes=(Change("floor", 105.1, span_m=(-2.46, 99)), Change("floor", 107.65, span_m=(-5.74, 5.74)))
    ),
    "partial girders": ship(
        changes=(*both("girder", 5.74, span_m=(0, 107.65)), *both("girder", 2.46, span_m=(110.2, 999)))
    ),
    "tapering hold": ship(**FORE, taper=Taper(2.87), rule="S22"),
    "curved shell, rising bottom": ship(**FORE, taper=Taper(3.6, 0.45, 1.8), outfitted=True),
    "skewed girders": ship(**FORE, taper=Taper(3.0, skewed_y_m=(9.02,), skew=0.75)),
    "unlike sides": ship(
        starboard_girders_y_m=(3.28, 8.2),
        changes=(
            Change("floor", 105.1, inserts=(Insert(Plating(17.0, 355), (-11.48, -8.2)),)),
            Change("floor", 107.65, openings=(Opening(9.43, 600, 900),), closed_m=(-10.25,)),
            Change("girder", 5.74, openings=(Opening(111.475, 600, 1000),)),
        ),
    ),
    "strakes": ship(
        floors=floors(inserts=(Insert(Plating(16.0, 355), z_m=(1.1, 9)),)),
        girders=replace(GIRDERS, inserts=(Insert(Plating(11.0, 235), z_m=(0, 0.45)),)),
    ),
    "inserts round the openings": ship(
        floors=floors(inserts=(Insert(Plating(24.0, 355), (9.84, 10.66)),)),
        changes=both("girder", 9.02, inserts=(Insert(Plating(20.0), (100.0, 101.7)),)),
    ),
    "a seam within a panel": ship(floors=floors(inserts=(Insert(Plating(11.0, 235), (11.1, 11.48)),))),
    "horizontal stiffeners": ship(
        floors=floors(horizontals=(Horizontal(0.4, (9.02, 11.48)),)),
        girders=Scantling(
            Plating(12.0), (Opening(0, 700, 450),), (), False, (Horizontal(0.6), Horizontal(1.2))
        ),
    ),
    "no web stiffeners": ship(floors=floors(verticals=False), girders=replace(GIRDERS, verticals=False)),
    "smaller openings": ship(
        floors=floors(openings=(Opening(10.25, 400, 600),)),
        girders=replace(GIRDERS, openings=(Opening(0, 400, 500),)),
    ),
    "two openings in the outer bay": ship(
        floors=floors(openings=(Opening(9.43, 500, 850), Opening(10.25, 500, 600))),
        girders=replace(GIRDERS, openings=(Opening(-0.85, 400, 600), Opening(0.85, 500, 800))),
    ),
    "openings one above the other": ship(
        floors=floors(openings=(Opening(10.25, 400, 400, 0.5), Opening(10.25, 600, 400, 1.3)))
    ),
    "an opening in the end panel": ship(floors=floors(openings=(Opening(11.07, 450, 700),))),
    "a tight floor": ship(
        changes=(Change("floor", 105.1, closed_m=tuple(k * o.u_m for o in FLOORS.openings for k in (1, -1))),)
    ),
    "small ship": Design(
        holds=((2.1,) * 6,),
        bulkheads=(Bulkhead(0.8, Stool(1.8, (0.4, 0.4))),),
        breadth_m=23.0,
        depth_m=13.2,
        double_bottom_m=1.35,
        knuckle_y_m=8.4,
        hopper_top_m=4.2,
        topside_m=10.0,
        bilge_radius_m=1.2,
        hatch_y_m=5.6,
        longitudinal_m=0.7,
        girders_y_m=(0, 2.8, 5.6),
        floors=Scantling(Plating(10.5, 235), (Opening(6.65, 400, 600),)),
        girders=Scantling(Plating(11.0, 235), (Opening(0, 400, 600),)),
        deadweight_t=22_000,
        overhang_bays=1,
    ),
}
WHOLE_SHIP = ship(
    holds=((2.55,) * 3,) * 9, overhang_bays=0, foremost_number=1, taper=Taper(1.64), x_aft_m=35.0
)
# The rule does not cover these.
OTHER_TYPES = {
    "tanker": ship(
        bulkheads=(PLANE,), double_side_m=2.2, hopper_top_m=4.4, topside_m=None, hatches=False, outfitted=True
    ),
    "ore carrier": ship(
        breadth_m=52.0, depth_m=26.0, double_side_m=11.5, hopper_top_m=9.0, topside_m=None, bilge_radius_m=2.4
    ),
}

PRACTICES = {
    "port side": Practice(extent="port"),
    "starboard side, whole centreline plates": Practice(extent="starboard", halve_centreline=False),
    "net": Practice(deducted_mm=1.5),
    "net and halved": Practice(deducted_mm=2.0, extent="port"),
    "N and m": Practice(units="N-m", field="large"),
    "kN and m": Practice(units="kN-m", field="free"),
    "shifted": Practice(shift_m=(-108.0, 40.0, -9.5)),
    "shifted half": Practice(shift_m=(7.0, -3.0, 2.0), extent="port"),
    "y up": Practice(up="y"),
    "along z": Practice(forward="z", up="y"),
    "along y, z down": Practice(forward="y", up="-z"),
    "triangles": Practice(triangles=True),
    "second order": Practice(second_order=True),
    "membranes and rods": Practice(membranes=True, stiffeners="rod"),
    "beams": Practice(stiffeners="beam", rigid_links=False),
    "shell stiffeners": Practice(stiffeners="shell"),
    "one row": Practice(rows=1, size_m=2.6),
    "fine zones": Practice(fine_floors_m=(105.1,)),
    "flipped normals": Practice(flip_normals=True),
    "unmerged nodes": Practice(unmerged=True),
    "rounding noise": Practice(noise_mm=0.3),
    "deleted elements": Practice(openings="deleted"),
    "thin patches": Practice(openings="patch"),
    "openings in the ship file": Practice(openings="ship file", rows=1),
}
