"""Small measured holds for testing the rule with no mesh. Every web is 1800 mm deep."""

from holdcheck.calc.hold.measured import Cut, Floor, Girder, Hold, MemberEnd, Opening, Strip, VolumeCurve

PLAN_M2, TOP_M = 400.0, 16.0


def cut(t=12.5, *, hole_mm=0, centre=9.0, sigma=315, s=800, panel="P"):
    opening = Opening(centre, 500, hole_mm) if hole_mm else None
    return Cut((Strip(1800 - hole_mm, t, sigma, s, panel, (int(t * 10), hole_mm + 1)),), centre, opening)


def end(t=12.5, *, hole_mm=600, centre=9.0, s1=0.8, eta2=None, **strip):
    pierced = (cut(t, hole_mm=hole_mm, centre=centre, panel="Q", **strip),) if hole_mm else ()
    return MemberEnd((cut(t, **strip),), pierced, s1, eta2)


def hold(floor_ends=None, girder_ends=None, xs=(2.0, 4.0, 6.0), **more):
    """8 m long and 20 m between the knuckles. Ends come in pairs: one a floor, and one a girder."""
    floor_ends = floor_ends or [(end(), end(centre=-9.0))] * len(xs)
    girder_ends = [(end(), end())] if girder_ends is None else girder_ends
    fields = {
        "x_aft_m": 0.0,
        "x_fwd_m": 8.0,
        "depth_m": 18.0,
        "inner_bottom_height_m": 2.0,
        "floors": tuple(Floor(f"F{i + 1}", xs[i], 20.0, *ends) for i, ends in enumerate(floor_ends)),
        "girders": tuple(Girder(f"G{i + 1}", float(i), *ends) for i, ends in enumerate(girder_ends)),
        "volume": VolumeCurve((0, TOP_M), (0, PLAN_M2 * TOP_M)),
        "number": 3,
    }
    return Hold(**(fields | more))


def box_volume(height):
    return PLAN_M2 * min(height, TOP_M)
