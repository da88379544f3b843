"""Random ships of plausible proportions, each with a random way of modelling it."""

from dataclasses import replace
from random import Random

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
from holdcheck.test_models.hold.layout import Layout
from holdcheck.test_models.hold.practice import Practice

from support.real_ships import EDITS, FEATURES, HABITS, Case

MANHOLE_MM = 600  # the least height
QUICK_MESH_M = 1.0  # finer meshes are slow, and `random_case` has them


class Dice(Random):
    def between(self, low, high, step=0.05):
        return round(low + step * self.randint(0, round((high - low) / step)), 6)

    def chance(self, share):
        return self.random() < share

    def plating(self):
        return Plating(self.between(10, 20, 0.5), self.choice([235, 315, 355]))


def _bulkhead(dice):
    lean = dice.choice([(0, 0), (0, 1.4), (1.1, 0), (0.5, 0.5), (0.9, 0.9)])
    stool = Stool(dice.between(1.5, 4.5), lean) if dice.chance(0.65) else None
    if not stool and dice.chance(0.4):
        return Bulkhead(0.0, None)
    return Bulkhead(dice.between(0.7, 1.3), stool, dice.choice([0, 0, 2.2]), dice.choice([0, 0, 0.9]))


def _girders(dice, step, count):
    """On longitudinal lines, two to five apart."""
    places = [dice.choice([0, 0, 0, 2])]
    while (line := places[-1] + dice.randint(2, 5)) <= count - 2:
        places.append(line)
    return tuple(round(line * step, 6) for line in places)


def _scantling(dice, depth, panels, panel_m):
    """`panels` are the middles of the panels that have a manhole."""
    width = dice.between(400, min(600, 1000 * panel_m - 100), 50)
    openings = tuple(Opening(round(u, 6), width, dice.between(400, 450 * depth - 25, 50)) for u in panels)
    strakes = (Insert(dice.plating(), z_m=(dice.between(0.3, depth - 0.3), 9)),) if dice.chance(0.25) else ()
    bars = (Horizontal(round(0.2 * depth, 2)),) if dice.chance(0.2) else ()
    return Scantling(dice.plating(), openings, strakes, dice.chance(0.85), bars)


def _hull(dice):
    half = dice.between(11.5, 24)
    step, depth = dice.between(0.7, 0.9, 0.01), round(half * dice.between(1.05, 1.25), 1)
    inner_bottom = round(0.7 + half * dice.between(0.06, 0.08, 0.005), 2)
    double_side = dice.between(1.0, 1.6) if dice.chance(0.3) else 0
    count = int((half - double_side) * dice.between(0.68, 0.8, 0.01) / step)
    knuckle = round(count * step + dice.choice([0, 0, -0.15]), 6)
    hopper = round(inner_bottom + (half - double_side - knuckle) * dice.between(0.85, 1.2), 2)
    if double_side and dice.chance(0.3):
        knuckle, hopper = round(half - double_side, 6), None
        count = int(knuckle / step)
    girders, bay = _girders(dice, step, count), dice.between(2.1, 2.85, 0.15)
    manholes = [(i + 0.5) * step for i in range(count - 1) if dice.chance(0.35) or i == count - 2]

    def spacings():
        uneven = dice.chance(0.3)
        return tuple(bay + (dice.between(0, 0.6, 0.15) if uneven else 0) for _ in range(dice.randint(4, 9)))

    return Design(
        holds=tuple(spacings() for _ in range(dice.choice([1, 1, 1, 2, 3]))),
        bulkheads=(_bulkhead(dice), _bulkhead(dice)),
        overhang_bays=dice.choice([0, 1, 3]),
        x_aft_m=dice.between(-20, 200),
        foremost_number=dice.randint(1, 4),
        breadth_m=2 * half,
        depth_m=depth,
        double_bottom_m=inner_bottom,
        knuckle_y_m=knuckle,
        hopper_top_m=hopper,
        topside_m=round(depth * dice.between(0.7, 0.8, 0.01), 2) if hopper or dice.chance(0.5) else None,
        double_side_m=double_side,
        bilge_radius_m=min(dice.choice([0, 1.2, 1.8]), 0.9 if hopper is None else 9),
        camber_m=dice.choice([0, 0.4, round(half / 25, 2)]),
        hatch_y_m=round(step * round(half * 0.48 / step), 6),
        coaming_m=dice.choice([0, 0.8, 1.5]),
        longitudinal_m=step,
        girders_y_m=girders,
        duct_keel=girders[0] > 0 and dice.chance(0.7),
        brackets=dice.chance(0.25),
        outfitted=dice.chance(0.6),
        floors=_scantling(dice, inner_bottom, manholes, step),
        girders=_scantling(dice, inner_bottom, dice.choice([[0], [0], [bay / 3]]), bay / 3),
        rule=dice.choice(["S20", "S20", "RS", "S22"]),
        deadweight_t=dice.choice([35_000, 80_000]),
    )


def _changes(dice, design):
    """Inserts, a larger manhole and a partial girder, on one side only."""
    layout, step = Layout(design), design.longitudinal_m
    hold, half = dice.choice(layout.holds), design.knuckle_y_m
    hole = design.floors.openings[-1]
    changes = [
        Change(
            "floor", dice.choice(hold[1:-1]), inserts=(Insert(dice.plating(), (half - 2.5 * step, half)),)
        ),
        Change("floor", dice.choice(hold[1:-1]), openings=(replace(hole, height_mm=hole.height_mm + 50),)),
        Change("girder", design.girders_y_m[-1], inserts=(Insert(dice.plating(), (hold[0], hold[1])),)),
        Change("girder", -design.girders_y_m[1], span_m=(hold[dice.randint(1, 3)], 999)),
    ]
    return tuple(change for change in changes if dice.chance(0.6))


def random_case(seed):
    """A design and a practice."""
    dice = Dice(seed)
    design, extent = _hull(dice), dice.choice(["full", "full", "port", "starboard"])
    if dice.chance(0.3):
        skewed = design.girders_y_m[-1:] if dice.chance(0.3) else ()
        narrowing = dice.between(1.0, 2.0 if skewed else 3.5, 0.07)
        taper = Taper(narrowing, dice.choice([0, 0, 0.2]), dice.choice([1, 1.7]), skewed)
        design = replace(design, taper=taper, foremost_number=1)
    if extent == "full" and dice.chance(0.5):
        design = replace(design, changes=_changes(dice, design))
    forward, up = dice.choice(
        [("x", "z")] * 4 + [("x", "y"), ("z", "y"), ("y", "z"), ("y", "-z"), ("z", "x")]
    )
    practice = Practice(
        extent=extent,
        halve_centreline=dice.chance(0.7),
        deducted_mm=dice.choice([0, 0, 1.5]),
        units=dice.choice(["N-mm", "N-mm", "N-m", "kN-m"]),
        forward=forward,
        up=up,
        shift_m=(0, dice.between(-30, 30), dice.between(-12, 12)) if dice.chance(0.3) else (0, 0, 0),
        size_m=dice.choice([0.6, 1.0, 1.0, 3.0]),
        rows=dice.choice([1, 3, 3, 4]),
        fine_floors_m=Layout(design).holds[0][2:3] if dice.chance(0.15) else (),
        triangles=dice.chance(0.2),
        stiffeners=dice.choice(["bar", "bar", "rod", "shell"]),
        openings=dice.choice(["true", "true", "true", "deleted", "ship file"]),
        flip_normals=dice.chance(0.3),
        unmerged=dice.chance(0.2),
        noise_mm=dice.choice([0, 0, 0.05, 0.3]),
        renumber=dice.chance(0.3),
        seed=seed,
    )
    return design, practice


def edited(design, practice, names, seed=0):
    """The case with those of the named edits that it has room for. Each draws its sizes on its own."""
    case = Case(design, practice)
    for name in (name for name in EDITS if name in names):
        if after := EDITS[name](case, Dice(f"{seed} {name}")):
            case = replace(after, edits=(*case.edits, name))
    return case


def _passable(member):
    """With manholes that a person can pass, as a real ship has them."""
    holes = (replace(hole, height_mm=max(hole.height_mm, MANHOLE_MM)) for hole in member.openings)
    return replace(member, openings=tuple(holes))


def random_real_case(seed, names=None):
    """A random ship with real ships' features and modellers' habits: at random, or those named."""
    dice = Dice(f"{seed} edits")
    if names is None:
        names = [dice.choice(list(group)) for group in FEATURES if dice.chance(0.3)]
        names += [
            dice.choice(list(group)) for group in HABITS if dice.chance(0.4 if "patch" in group else 0.2)
        ]
    design, practice = random_case(seed)
    design = replace(
        design,
        floors=_passable(design.floors),
        girders=_passable(design.girders),
        changes=tuple(map(_passable, design.changes)),
    )
    return edited(design, replace(practice, size_m=max(practice.size_m, QUICK_MESH_M)), names, seed)
