"""A small hold typed as cuts, on which every choice of reinforcement can be tried."""

from holdcheck.calc.hold.measured import (
    Cargo,
    Cut,
    Floor,
    Girder,
    Hold,
    MemberEnd,
    Opening,
    Strip,
    VolumeCurve,
)
from holdcheck.calc.hold.rules import Ship
from holdcheck.plugins.results.hold import evaluate

DEPTH_MM, S_MM, WIDTH_MM, B_DB, S1, SPACING, PLAN_M2 = 1800, 800, 500, 20.0, 0.8, 2.5, 250.0
SHIP, ORE = Ship(deadweight_t=80_000), Cargo("ore", 3.0)


def member_end(thickness, openings, s1=0.0):
    """One panel at the support, and one for each (centre, height) of `openings`."""
    pierced = (
        Cut((Strip(DEPTH_MM - height, thickness, 315, S_MM),), centre, Opening(centre, WIDTH_MM, height))
        for centre, height in openings
    )
    return MemberEnd((Cut((Strip(DEPTH_MM, thickness, 315, S_MM),)),), tuple(pierced), s1)


def typed(floors, girder, design_mass_t=None, starboard=None):
    """Three floors, and a pair of girders that reach the aft stool."""
    members = tuple(
        Floor(f"F{i}", SPACING * i, B_DB, member_end(*end, S1), member_end(*(starboard or end), S1))
        for i, end in enumerate(floors, 1)
    )
    girders = tuple(Girder(name, y, member_end(*girder), None) for name, y in (("GS", -4.0), ("GP", 4.0)))
    volume = VolumeCurve((0, 16), (0, 16 * PLAN_M2))
    return evaluate([Hold(0, 4 * SPACING, 18, 1.8, members, girders, volume, 3, design_mass_t)], SHIP, [ORE])
