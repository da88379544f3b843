"""Features of real ships and habits of modelling, each a named edit of any design and practice.

An edit gives None where the ship has no room for it.
"""

from dataclasses import dataclass, replace

from holdcheck.test_models.hold.design import Design, Opening, Slots, Well
from holdcheck.test_models.hold.layout import Layout
from holdcheck.test_models.hold.practice import Practice


@dataclass(frozen=True)
class Case:
    design: Design
    practice: Practice
    edits: tuple[str, ...] = ()

    @property
    def faithful(self):
        """Whether the model and its ship file show all that the rule needs."""
        practice = self.practice
        # A thinned bay leaves no plate of the real thickness in sight. So does a panel that no stiffener bounds.
        stiffened = self.design.floors.verticals and self.design.girders.verticals
        hidden = practice.openings == "thin bay" or (practice.openings == "thin panel" and not stiffened)
        given = practice.manholes_given and not hidden
        manholes = (
            given or practice.openings == "ship file" or (practice.openings == "true" and not practice.solid)
        )
        return manholes and practice.lumped == 1 and practice.centreline_known and not self.cautious

    @property
    def cautious(self):
        """Whether the model leaves out something that makes the ship stronger, so that W must be low."""
        return self.practice.web_stiffeners != "all" or not self.practice.grades_known


def _design(case, **changes):
    return replace(case, design=replace(case.design, **changes))


def _floors(case, **changes):
    return _design(case, floors=replace(case.design.floors, **changes))


def _inner_bottom(case, **changes):
    # A raised inner bottom needs the room above the manholes that a rising bottom takes.
    if case.design.taper and case.design.taper.rise_m:
        return None
    return _design(case, inner_bottom=replace(case.design.inner_bottom, **changes))


def _well(bays, frames, spaces):
    def edit(case, dice):
        design = case.design
        if design.taper and len(design.holds) == 1:
            return None
        outer = [y for y in Layout(design).longitudinals if y > max(design.girders_y_m)]
        length = bays * design.frames_per_bay + frames
        return _design(case, wells=Well(length, min(spaces, len(outer)), dice.between(0.4, 0.9, 0.1)))

    return edit


def _slots(closure):
    def edit(case, dice):
        # They stay clear of the manhole beside them.
        margin = (
            1000 * case.design.longitudinal_m - max(o.width_mm for o in case.design.floors.openings)
        ) / 2
        return _floors(case, slots=Slots(dice.choice([280, 320]), min(round(margin) - 20, 100), closure))

    return edit


def _rings(case, dice):
    width = dice.choice([75, 100, 150, 200])
    return _design(_floors(case, ring_mm=width), girders=replace(case.design.girders, ring_mm=width))


def _pipe_holes(case, dice):
    """Beside the manholes of the girders, and in the end panel or the next free one of the floors."""
    design, size = case.design, dice.between(100, 350, 50)
    step, bay = design.longitudinal_m, min(min(hold) for hold in design.holds)
    middles = [design.girders_y_m[-1] + (i + 0.5) * step for i in range(9)]
    free = [
        y
        for y in middles
        if y + size / 2000 + 0.1 < design.knuckle_y_m
        and all(abs(y - hole.u_m) > step / 2 for hole in design.floors.openings)
    ]
    in_floors = [Opening(round(y, 6), size, size, kind="pipe") for y in free[:1]]
    girders = replace(
        design.girders, openings=(*design.girders.openings, Opening(-bay / 3, size, size, kind="pipe"))
    )
    return _design(_floors(case, openings=(*design.floors.openings, *in_floors)), girders=girders)


def _flange_to_flange(case, dice):
    if case.practice.stiffeners == "rod":
        return None
    return _floors(replace(case, practice=replace(case.practice, offsets=True)), flange_to_flange=True)


def _sniped(case, dice):
    return _design(case, girders=replace(case.design.girders, snipe_mm=dice.choice([25, 40, 50])))


def _sniped_floors(case, dice):
    return _floors(case, snipe_mm=dice.choice([25, 40, 50]))


def _ramp_aft(case, dice):
    hold = Layout(case.design).holds[0]
    return _inner_bottom(case, rise_m=((hold[0], dice.between(0.2, 0.7)), (hold[dice.randint(1, 3)], 0)))


def _ramp_next_door(case, dice):
    cut_hold = Layout(case.design).spaces[-1]
    if len(cut_hold) < 2:
        return None
    return _inner_bottom(case, rise_m=((cut_hold[0], 0), (cut_hold[-1], dice.between(0.2, 0.5))))


def _ramp(case, dice):
    hold = Layout(case.design).holds[-1]
    return _inner_bottom(case, rise_m=((hold[-dice.randint(3, 4)], 0), (hold[-1], dice.between(0.1, 1.0))))


def _step(case, dice):
    """Up or down, within the foot of the foremost hold's aft bulkhead."""
    aft, fwd = Layout(case.design).spaces[-3:-1]
    if fwd[0] - aft[-1] < 0.5:
        return None
    rises = dice.sample([0, dice.between(0.1, 0.7)], 2)
    return _inner_bottom(case, rise_m=((aft[-1], rises[0]), (fwd[0], rises[1])))


def _tunnel(case, dice):
    design = case.design
    if not design.girders_y_m[0]:
        case = _design(case, girders_y_m=design.girders_y_m[1:])
    if case.design.girders_y_m[0] > 2.6 or len(case.design.girders_y_m) < 2:
        return None
    return _inner_bottom(_design(case, duct_keel=True), tunnel_m=dice.between(0.1, 0.7))


def _bent_knuckle(case, dice):
    if case.design.taper or not case.design.hopper_top_m:
        return None
    return _inner_bottom(case, knuckle_radius_m=dice.between(0.1, 0.8, 0.1))


def _practice(**changes):
    return lambda case, dice: replace(case, practice=replace(case.practice, **changes))


def _dummy(name):
    def edit(case, dice):
        if name.endswith("manholes") and case.practice.openings != "true":
            return None
        return _practice(dummies=(*case.practice.dummies, name))(case, dice)

    return edit


def _manholes(form, given=False):
    def edit(case, dice):
        if any(name.endswith("manholes") for name in case.practice.dummies) or case.practice.doubler_mm:
            return None
        return _practice(openings=form, manholes_given=given)(case, dice)

    return edit


def _doublers(case, dice):
    if case.practice.openings != "true":
        return None
    return _practice(doubler_mm=dice.choice([6.0, 8.0, 12.0, 22.0]))(case, dice)


def _longitudinals(**changes):
    # Web stiffeners cannot end at the flange of a longitudinal that the model lacks.
    return lambda case, dice: (
        None if case.design.floors.flange_to_flange else _practice(**changes)(case, dice)
    )


def _ring_bars(case, dice):
    return _practice(ring_bars=True)(_rings(case, dice), dice)


def _centreline_unsaid(case, dice):
    if case.practice.extent == "full" or case.design.girders_y_m[0]:
        return None
    return _practice(centreline_known=False)(case, dice)


def _turned(*axes):
    def edit(case, dice):
        angles = [
            dice.choice([-1, 1]) * dice.choice([0.05, 0.2, 0.5, 1.0, 2.0, 3.0]) if i in axes else 0
            for i in range(3)
        ]
        return _practice(turn_deg=tuple(angles))(case, dice)

    return edit


# The edits of one group exclude each other.
FEATURES = (
    {"small wells": _well(0, 1, 1), "wells over a floor": _well(1, 1, 1), "wells of a bay": _well(1, 0, 2)},
    {"access holes": lambda case, dice: _design(case, access_holes=True)},
    {"tank manholes": lambda case, dice: _design(case, tank_manholes=True)},
    {"slots": _slots("open"), "lugs": _slots("lugs"), "collars": _slots("collars")},
    {"scallops": lambda case, dice: _floors(case, scallop_mm=dice.choice([35, 50, 75]))},
    {"rings": _rings, "ring bars": _ring_bars},
    {"pipe holes": _pipe_holes},
    {"flange to flange": _flange_to_flange, "sniped floors": _sniped_floors},
    {"ramp": _ramp, "ramp aft": _ramp_aft, "ramp next door": _ramp_next_door, "step": _step},
    {
        "camber": lambda case, dice: _inner_bottom(case, camber_m=dice.between(0.02, 0.2, 0.03)),
        "tunnel": _tunnel,
    },
    {"bent knuckle": _bent_knuckle},
    {"sniped": _sniped},
)
HABITS = (
    {form: _manholes(form) for form in ("left out", "middle row", "patch", "thin panel", "thin bay")}
    | {f"{form}, given": _manholes(form, True) for form in ("middle row", "patch", "thin panel", "thin bay")}
    | {f"solid {member}s": _practice(solid=member) for member in ("floor", "girder")},
    {name: _dummy(name) for name in ("soft in manholes", "thin in manholes")},
    {name: _dummy(name) for name in ("end plates", "foil end plates")},
    {name: _dummy(name) for name in ("load surface", "soft load surface", "pressure skin")},
    {name: _dummy(name) for name in ("probes", "wire probes", "upright probes")},
    {"lumped in twos": _longitudinals(lumped=2), "lumped in threes": _longitudinals(lumped=3)}
    | {"lumped with stiffeners": _longitudinals(lumped=2, web_stiffeners="at longitudinals")}
    | {"smeared": _longitudinals(smeared=True)},
    {"no web stiffeners": _practice(web_stiffeners="none"), "no grades": _practice(grades_known=False)}
    | {"centreline unsaid": _centreline_unsaid},
    {"doublers": _doublers},
    {"heel": _turned(0), "trim": _turned(1), "yaw": _turned(2), "turned": _turned(0, 1, 2)},
)
EDITS = {name: edit for group in (*FEATURES, *HABITS) for name, edit in group.items()}
